//! Says what is in a heap of JSON and why it got its schema, as text or as a web page.
//!
//! An [`Explanation`] is made from a [`Summary`]. It has a tree of paths, each decision with its
//! evidence and the hint that would overrule it, and the likely dirt.
//!
//! ```
//! use jsonloom_explain::Explanation;
//! use jsonloom_explain::gold::{Plan, Strictness, Summary};
//! use jsonloom_explain::json::Reader;
//!
//! let lines = r#"{"port": 80}"#.repeat(200) + "\n" + r#"{"port": "80"}"#;
//! let mut reader = Reader::new(lines.into_bytes());
//! let summary = Summary::of(&Plan::default(), &reader.documents()?.0);
//! let mut explanation = Explanation::new(&summary, Strictness::new());
//! explanation.locate_dirt(&mut reader)?;
//! let text = explanation.text().to_string();
//! assert!(text.contains("a string in 1 of 201 values") && text.contains(":2:10"));
//! # Ok::<(), jsonloom_json::Error>(())
//! ```

mod decisions;
mod dirt;
mod page;
mod rows;
mod sightings;
mod survey;
mod text;
mod trail;
mod walk;
mod words;

use jsonloom_gold::view::View;
use jsonloom_gold::{Strictness, Summary};
use jsonloom_json::{Pointer, Reader};
use jsonloom_schema::Schema;

use dirt::Dirt;
pub use page::Page;
use rows::Row;
use survey::Survey;
pub use text::Text;
pub use {jsonloom_gold as gold, jsonloom_json as json, jsonloom_schema as schema};

/// What a summary holds, and why it settles to its schema.
#[derive(Debug)]
pub struct Explanation<'s> {
    summary: &'s Summary,
    view: View<'s>,
    survey: Survey,
    /// The path that the rows start from.
    focus: Pointer,
    rows: Vec<Row>,
    dirt: Vec<Dirt>,
}

/// A path at which the documents have nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the documents have nothing at {}", words::path(path.segments()))]
#[non_exhaustive]
pub struct NothingAt {
    /// The shortest start of the path that leads nowhere.
    pub path: Pointer,
}

impl<'s> Explanation<'s> {
    /// Explains the schema that `summary` settles to at this strictness.
    ///
    /// If the strictness allows no values, the explanation quotes none either.
    pub fn new(summary: &'s Summary, strictness: Strictness) -> Self {
        let (view, settled) = (View::new(summary), summary.settle_with_verdicts(strictness));
        let survey = Survey::new(view.root(), settled, strictness.allows_values());
        let rows = rows::build(&survey, &[view.root()], &Pointer::root());
        let dirt = dirt::suspect(&survey, view.root());
        Self { summary, view, survey, focus: Pointer::root(), rows, dirt }
    }

    /// Narrows it to the values at `path`, in every variant that has any.
    ///
    /// # Errors
    /// If there are none.
    pub fn focus(&mut self, path: &Pointer) -> Result<(), NothingAt> {
        self.rows = rows::build(&self.survey, &rows::find(self.view.root(), path)?, path);
        self.focus = path.clone();
        Ok(())
    }

    /// Reads the summary's documents again, to find the first few lines of each kind of dirt, and
    /// the strings that miss a format which nearly all others have. Inside shared definitions, it
    /// also gives each hint a path that the documents are sure to have.
    ///
    /// A reader of a pipe must have [spooled](Reader::set_spooling) it.
    ///
    /// # Errors
    /// If the documents cannot be read. The explanation is then as it was.
    pub fn locate_dirt(&mut self, reader: &mut Reader) -> Result<(), jsonloom_json::Error> {
        let root = self.view.root();
        (self.dirt, self.survey.sightings) =
            dirt::locate(&self.survey, self.summary.plan(), root, reader)?;
        if let Ok(tops) = rows::find(root, &self.focus) {
            self.rows = rows::build(&self.survey, &tops, &self.focus);
        }
        Ok(())
    }

    /// The schema that it explains.
    pub fn schema(&self) -> &Schema {
        self.survey.settled.schema()
    }

    /// The explanation for a terminal.
    pub fn text(&self) -> Text<'_> {
        Text::new(self)
    }

    /// The explanation as one web page that needs no network.
    pub fn page(&self) -> Page<'_> {
        Page::new(self)
    }

    /// Such as `30 documents, 2 definitions`.
    fn totals(&self) -> String {
        let documents = words::count(self.summary.documents(), "document");
        match self.schema().keywords().map_or(0, |root| root.defs.len() as u64) {
            0 => documents,
            definitions => format!("{documents}, {}", words::count(definitions, "definition")),
        }
    }

    /// The dirt within the focus, rarest first, each with the row that shows its place.
    fn dirt(&self) -> Vec<(&Dirt, usize)> {
        let mut row_of = foldhash::HashMap::default();
        for (index, row) in self.rows.iter().enumerate().rev() {
            row_of.extend(row.places.iter().map(|&place| (place, index)));
        }
        self.dirt.iter().filter_map(|dirt| Some((dirt, *row_of.get(&dirt.place)?))).collect()
    }
}
