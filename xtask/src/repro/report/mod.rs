//! [`Report`]: what a paper's experiments found, and its forms as Markdown, CSV and SVG.

mod claim;
mod figure;
mod quoted;
mod table;

use anyhow::Result;

use super::data::Dataset;
pub(super) use claim::{Case, Claim};
pub(super) use figure::{Figure, Panel};
pub(super) use quoted::Quoted;
pub(super) use table::{Cell, Table};

pub(super) const LEGEND: &str = "A figure in *(brackets)* is quoted from the paper; every other is \
    from this run. † marks a run that the authors could not finish. Synthetic data that stands \
    in for a real dataset judges no claim.";

/// What holds times has a name that ends in this. Nothing else differs between two runs.
const TIMES: &str = "-times";

#[derive(Default)]
pub(super) struct Report {
    pub(super) claims: Vec<Claim>,
    pub(super) tables: Vec<Table>,
    pub(super) figures: Vec<Figure>,
    /// Texts to show as they are, each with its title.
    pub(super) listings: Vec<(String, String)>,
}

impl Report {
    /// The report with tables of its claims and of its datasets in front.
    pub(super) fn about(mut self, datasets: &[Dataset]) -> Self {
        let mut data =
            Table::new("data", "Data", "", ["dataset", "folder or generator", "records"]);
        for Dataset { name, folder, origin, records, .. } in datasets {
            data.row(name, origin, [(*folder).to_owned(), records.len().to_string()]);
        }
        let claims = claim::tables(&self.claims);
        self.tables.splice(..0, claims.into_iter().chain([data]));
        self
    }

    /// The claims that do not hold, and have no cause.
    pub(super) fn unexplained(&self) -> Vec<&str> {
        self.claims.iter().filter(|claim| claim.lacks_cause()).map(|claim| &*claim.text).collect()
    }

    /// The report under headings of the third level. The plots are in `folder`.
    pub(super) fn markdown(&self, paper: &str, folder: &str) -> Result<String> {
        let tables = self.tables.iter().map(Table::markdown).collect::<Result<Vec<_>>>()?;
        let listings = self
            .listings
            .iter()
            .map(|(title, text)| format!("### {title}\n\n```text\n{text}\n```\n"));
        let figures = self.figures.iter().map(|Figure { name, title, caption, .. }| {
            format!("### {title}\n\n{caption}\n\n![{title}]({folder}{paper}-{name}.svg)\n")
        });
        Ok(tables.into_iter().chain(listings).chain(figures).collect::<Vec<_>>().join("\n"))
    }

    /// The name and text of a CSV file for each table, and for the points of each figure.
    pub(super) fn tables(&self) -> Result<Vec<(String, String)>> {
        let tables = self.tables.iter().map(|table| (table.name, table.records()));
        let points = self.figures.iter().map(|figure| (figure.name, Ok(figure.records())));
        tables.chain(points).map(|(name, rows)| Ok((format!("{name}.csv"), csv(rows?)?))).collect()
    }

    /// The name and text of an SVG file for each figure.
    pub(super) fn plots(&self) -> Result<Vec<(String, String)>> {
        self.figures
            .iter()
            .map(|figure| Ok((format!("{}.svg", figure.name), figure.svg()?)))
            .collect()
    }

    /// All that two runs must agree in.
    pub(super) fn without_times(&self) -> Result<String> {
        let files = self.tables()?.into_iter().chain(self.plots()?);
        let files = files.map(|(name, text)| if name.contains(TIMES) { name } else { text });
        let listings = self.listings.iter().map(|(_, text)| text.clone());
        Ok(files.chain(listings).collect::<Vec<_>>().join("\n"))
    }
}

fn csv(records: Vec<[String; 6]>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    records.into_iter().try_for_each(|record| writer.write_record(record))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}

#[test]
fn only_times_may_differ_between_runs() {
    let run = |name, figure: &str| {
        let mut table = Table::new(name, "", "", ["row", "column"]);
        table.row("a", "synthetic", [figure.to_owned()]);
        Report { tables: vec![table], ..Report::default() }.without_times().unwrap()
    };
    assert_eq!(run("search-times", "1"), run("search-times", "2"));
    assert_ne!(run("search", "1"), run("search", "2"));
}
