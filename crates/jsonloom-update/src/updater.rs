//! [`Updater`]: the options, and the rounds of an update.

use std::ops::ControlFlow;
use std::path::PathBuf;

use foldhash::HashSet;
use jsonloom::diff::{Answer, Diff, Direction, Version};
use jsonloom::json::{Item, Report, Syntax};
use jsonloom::schema::{SchemaWarning, SchemaWarningKind, Subschema, Validator, ValidatorBuilder};
use jsonloom::{Document, Reader, Strictness};

use crate::atlas::{Atlas, path_of};
use crate::graft::Grafter;
use crate::need::{Diagnosis, Fix, Need};
use crate::tally::Tally;
use crate::text::Edits;
use crate::transcribe::transcribe;
use crate::unions::{Unions, is_disjoint};
use crate::widen::Widener;
use crate::{Change, Error, Origin};

/// The most passes over the input. Each mends all that the validator can see; a few are usual.
const MAX_ROUNDS: usize = 200;

/// How many violations of one document are mended in a round.
const MAX_VIOLATIONS: usize = 10_000;

const BREAKS_REFERENCE: &str = "an edit would rename or remove a keyword that a `$ref` points into";

/// Widens schemas.
#[derive(Clone, Debug)]
pub struct Updater {
    options: ValidatorBuilder,
    strictness: Strictness,
    file: Option<PathBuf>,
}

/// A schema that was widened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Update {
    /// Its text, which is the old one if there are no changes.
    pub text: String,
    /// What was changed, in the order that it was found.
    pub changes: Vec<Change>,
    /// What in the old schema is unlikely to do what was meant.
    pub warnings: Vec<SchemaWarning>,
    /// What was read and what was left out.
    pub report: Report,
}

impl Default for Updater {
    fn default() -> Self {
        Self::new()
    }
}

impl Updater {
    /// The updater that takes formats for constraints, and infers at the default strictness.
    pub fn new() -> Self {
        let options = Validator::builder().assert_formats(true).tolerant_of_annotations(true);
        Self { options, strictness: Strictness::new(), file: None }
    }

    /// Sets how schemas are read: their syntax, default draft and references, and whether formats count.
    #[must_use]
    pub fn options(self, options: ValidatorBuilder) -> Self {
        Self { options, ..self }
    }

    /// Sets how strict the schemas of new fields and variants are.
    #[must_use]
    pub fn strictness(self, strictness: Strictness) -> Self {
        Self { strictness, ..self }
    }

    /// Sets the file that the text is from, so that its references may lead to the files around it.
    #[must_use]
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        Self { file: Some(path.into()), ..self }
    }

    /// Widens `schema` for the reader's documents. They are read once if all are valid, and else
    /// several times, for which a pipe is spooled.
    ///
    /// # Errors
    /// If the schema or the documents cannot be read, or the schema cannot be widened precisely.
    pub fn update(&self, schema: &str, reader: &mut Reader) -> Result<Update, Error> {
        let (mark, text) =
            schema.split_at(schema.len() - schema.trim_start_matches('\u{feff}').len());
        let written = self.compile(text)?;
        if written.warnings().iter().any(|it| *it.kind() == SchemaWarningKind::OpenApi) {
            return Err(Error::NotWhole);
        }
        let value = written.root().node();
        let is_json =
            Document::parse_with(text, Syntax::new().max_depth(Validator::MAX_DEPTH)).is_ok();
        let json = if is_json { text.to_owned() } else { format!("{value:#}") };
        let old = if is_json { written.clone() } else { self.compile(&json)? };
        let mut revision = Revision {
            text: json,
            validator: old.clone(),
            changes: Vec::new(),
            unions: Vec::new(),
        };
        let report = reader.restoring(|reader| {
            reader.set_spooling(true);
            reader.set_parts(None);
            self.rounds(&mut revision, reader)
        })?;
        self.keep_apart(&mut revision, &old)?;
        let Revision { text: mut new, changes, .. } = revision;
        if !is_json {
            let syntax = self.options.syntax(self.file.as_deref());
            new = transcribe(text, syntax, value, self.compile(&new)?.root().node())
                .ok_or(Error::Layout)?;
        }
        Ok(Update { text: format!("{mark}{new}"), changes, warnings: written.warnings(), report })
    }

    fn compile(&self, text: &str) -> Result<Validator, Error> {
        Ok(match &self.file {
            Some(path) => self.options.parse_at(text, path)?,
            None => self.options.parse(text)?,
        })
    }

    fn rounds(&self, revision: &mut Revision, reader: &mut Reader) -> Result<Report, Error> {
        let mut round = 0;
        loop {
            let validator = revision.validator.clone();
            let atlas = Atlas::new(validator.root());
            let unions = Unions::new(&atlas);
            let (tally, report) =
                tally(&validator, &Diagnosis { atlas: &atlas, unions: &unions }, reader)?;
            let Some((need, demand)) = tally.needs.first() else { return Ok(report) };
            let root = atlas.root.node();
            let path = path_of(root, root.descendant(need.site).unwrap_or(root));
            let stuck = |reason| Error::stuck(&path, reason, &demand.origin);
            if round == 0 && validator.warnings().iter().any(is_repeat_in_text) {
                return Err(stuck("the schema has a repeated key, which an edit would lose"));
            }
            let text = self.widen(revision, (&atlas, &unions), &tally)?;
            round += 1;
            if text == revision.text || round == MAX_ROUNDS {
                return Err(stuck("no edit was found that is enough"));
            }
            revision.validator = self.compile(&text).map_err(|_| stuck(BREAKS_REFERENCE))?;
            revision.text = text;
        }
    }

    /// The text with one round's needs met.
    fn widen<'v>(
        &self,
        revision: &mut Revision,
        (atlas, unions): (&Atlas<'v>, &Unions<'v>),
        tally: &Tally,
    ) -> Result<String, Error> {
        let (root, mut seen) = (atlas.root.node(), HashSet::default());
        let grafter = Grafter::new(atlas, self.strictness);
        let ((edits, retyped), allows_values) =
            (Default::default(), self.strictness.allows_values());
        let mut widener = Widener { root, unions, grafter, edits, allows_values, retyped };
        for (Need { site, fix }, demand) in &tally.needs {
            let site = atlas.site(root.descendant(*site).unwrap_or(root));
            let path = path_of(root, site.node());
            let stuck = |reason| Err(Error::stuck(&path, reason, &demand.origin));
            let message = match fix {
                Fix::Stuck(path, reason) => return Err(Error::stuck(path, reason, &demand.origin)),
                Fix::Variant(..) | Fix::Case(..) if !allows_values => {
                    return stuck("a new variant would quote its tag");
                }
                Fix::Field(keyword, _)
                    if tally
                        .needs
                        .contains_key(&Need { site: site.id().1, fix: Fix::Rest(keyword) }) =>
                {
                    None
                }
                Fix::Overlap => Some(loosen(site, &path, &demand.origin, &mut widener.edits)?),
                fix => widener.apply(site, fix, demand)?,
            };
            let Some(message) = message else { continue };
            let change = |schema_path, message| Change {
                schema_path,
                message,
                documents: demand.documents,
                origin: demand.origin.clone(),
            };
            let is_grown = matches!(fix, Fix::Variant("oneOf", _) | Fix::Branch("oneOf", _));
            for (user, keyword) in
                atlas.uses(site, &mut seen).into_iter().chain(is_grown.then_some((site, "oneOf")))
            {
                match keyword {
                    "not" | "if" => {
                        return stuck("it is also used under `not` or `if`");
                    }
                    "contains" if user.get("maxContains").is_some() => {
                        return stuck("it is also counted by `maxContains`");
                    }
                    "oneOf" if user.id().0 == 0 => {
                        revision.unions.push(change(path_of(root, user.node()), String::new()))
                    }
                    "oneOf"
                        if !is_disjoint(user)
                            || user.in_place().iter().any(|it| it.id() == site.id()) =>
                    {
                        return stuck("a `oneOf` in another file uses it");
                    }
                    _ => {}
                }
            }
            revision.changes.push(change(path, message));
        }
        Ok(widener.edits.apply(&revision.text, root))
    }

    /// A wider branch of a `oneOf` may overlap another, which would reject what was valid. Unless
    /// that is ruled out, the union becomes an `anyOf`.
    fn keep_apart(&self, revision: &mut Revision, old: &Validator) -> Result<(), Error> {
        let validator = revision.validator.clone();
        let (atlas, mut seen) = (Atlas::new(validator.root()), HashSet::default());
        let unions = std::mem::take(&mut revision.unions).into_iter().filter_map(|change| {
            let site = atlas.site(atlas.trail(&change.schema_path)?.pop()?);
            (seen.insert(site.id()) && !is_disjoint(site)).then_some((site, change))
        });
        let unions: Vec<_> = unions.collect();
        if unions.is_empty() {
            return Ok(());
        }
        let [old, new] = [old, &validator].map(|it| Version::from(it.clone()));
        if Diff::new(&old, &new).answer(Direction::Narrower) == Answer::No {
            return Ok(());
        }
        let mut edits = Edits::default();
        for (site, change) in unions {
            let message = loosen(site, &change.schema_path, &change.origin, &mut edits)?;
            revision.changes.push(Change { message, ..change });
        }
        revision.text = edits.apply(&revision.text, atlas.root.node());
        match (self.compile(&revision.text), revision.changes.last()) {
            (Err(_), Some(last)) => {
                Err(Error::stuck(&last.schema_path, BREAKS_REFERENCE, &last.origin))
            }
            _ => Ok(()),
        }
    }
}

/// The schema as the rounds so far have left it.
struct Revision {
    text: String,
    validator: Validator,
    changes: Vec<Change>,
    /// The `oneOf`s that have a wider branch, each with what made it wider.
    unions: Vec<Change>,
}

fn is_repeat_in_text(warning: &SchemaWarning) -> bool {
    matches!(warning.kind(), SchemaWarningKind::RepeatedKey) && warning.document().is_none()
}

/// Makes the `oneOf` of `site` an `anyOf`.
fn loosen(
    site: Subschema<'_>,
    path: &str,
    origin: &Origin,
    edits: &mut Edits,
) -> Result<String, Error> {
    match site.get("oneOf").filter(|_| site.node().get("anyOf").is_none()) {
        Some(branches) => edits.rename(branches, "anyOf"),
        None => {
            return Err(Error::stuck(
                path,
                "the branches of its `oneOf` overlap, and it has an `anyOf` too",
                origin,
            ));
        }
    }
    Ok("changed oneOf to anyOf, since its branches may now overlap".to_owned())
}

/// The needs of the reader's documents.
fn tally(
    validator: &Validator,
    diagnosis: &Diagnosis<'_, '_>,
    reader: &mut Reader,
) -> Result<(Tally, Report), Error> {
    let examine = |(): &mut (), item: Item<'_>| match validator.explain_first(item, MAX_VIOLATIONS)
    {
        Ok(violations) if violations.is_empty() => None,
        Ok(violations) => {
            Some(Ok((item.input().to_owned(), diagnosis.of(item.node(), &violations))))
        }
        Err(error) => Some(Err(error)),
    };
    let (mut tally, mut failure) = (Tally::default(), None);
    let report = reader.map(
        || (),
        examine,
        |outcome| {
            match outcome {
                Ok((input, findings)) => tally.add(&input, findings),
                Err(error) => failure = Some(error),
            }
            if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        },
    )?;
    failure.map_or(Ok((tally, report)), |error| Err(error.into()))
}
