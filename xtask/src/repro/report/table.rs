//! [`Table`]: our figures, each with the paper's of the same row and column.

use std::fmt::{Display, Write};

use anyhow::Result;

use super::Quoted;

pub(crate) struct Table {
    pub(super) name: &'static str,
    title: String,
    caption: String,
    /// The heading of the rows' names, then those of the cells.
    headings: Vec<String>,
    rows: Vec<Row>,
    quotes: Option<&'static str>,
}

struct Row {
    name: String,
    /// What data it is from.
    origin: String,
    cells: Vec<Cell>,
}

/// One figure of ours; it is empty where there is only the paper's.
#[derive(Default)]
pub(crate) struct Cell {
    text: String,
    deviation: String,
}

impl Cell {
    /// The mean of some trials, with their standard deviation.
    pub(crate) fn mean(trials: &[f64], decimals: usize) -> Self {
        let count = trials.len() as f64;
        let mean = trials.iter().sum::<f64>() / count;
        let deviation = (trials.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / count).sqrt();
        Self { text: format!("{mean:.decimals$}"), deviation: format!("{deviation:.decimals$}") }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl Table {
    pub(crate) fn new<'h>(
        name: &'static str,
        title: &str,
        caption: &str,
        headings: impl IntoIterator<Item = &'h str>,
    ) -> Self {
        let headings = headings.into_iter().map(str::to_owned).collect();
        let (title, caption) = (title.to_owned(), caption.to_owned());
        Self { name, title, caption, headings, rows: Vec::new(), quotes: None }
    }

    /// Sets the table of `papers.toml` whose figures go beside ours.
    pub(crate) fn quoting(self, table: &'static str) -> Self {
        Self { quotes: Some(table), ..self }
    }

    pub(crate) fn row(
        &mut self,
        name: &str,
        origin: impl Display,
        cells: impl IntoIterator<Item = impl Into<Cell>>,
    ) {
        let cells = cells.into_iter().map(Into::into).collect();
        self.rows.push(Row { name: name.to_owned(), origin: origin.to_string(), cells });
    }

    fn quoted(&self) -> Result<Quoted> {
        self.quotes.map_or_else(|| Ok(Quoted::default()), Quoted::table)
    }

    pub(super) fn markdown(&self) -> Result<String> {
        let (quoted, columns) = (self.quoted()?, &self.headings[1..]);
        let mut text = format!("### {}\n\n", self.title);
        if !self.caption.is_empty() {
            writeln!(text, "{}\n", self.caption)?;
        }
        writeln!(text, "| {} | data | {} |", self.headings[0], columns.join(" | "))?;
        let alignment = |column: usize| {
            let is_prose = |row: &Row| row.cells[column].text.contains(char::is_alphabetic);
            let is_empty = self.rows.iter().all(|row| row.cells[column].text.is_empty());
            if is_empty || self.rows.iter().any(is_prose) { "---|" } else { "--:|" }
        };
        writeln!(text, "|---|---|{}", (0..columns.len()).map(alignment).collect::<String>())?;
        for Row { name, origin, cells } in &self.rows {
            let cells = cells.iter().zip(columns).map(|(cell, column)| {
                let theirs = quoted.get(name, column).map(|figure| format!(" *({figure})*"));
                format!("{}{}", escape(&cell.text), theirs.unwrap_or_default()).trim().to_owned()
            });
            let cells = cells.collect::<Vec<_>>().join(" | ");
            writeln!(text, "| {} | {origin} | {cells} |", escape(name))?;
        }
        Ok(text)
    }

    /// A heading, then a record for each cell.
    pub(super) fn records(&self) -> Result<Vec<[String; 6]>> {
        let quoted = self.quoted()?;
        let heading = [&self.headings[0], "data", "column", "ours", "our deviation", "paper's"];
        let mut records = vec![heading.map(str::to_owned)];
        for Row { name, origin, cells } in &self.rows {
            for (Cell { text, deviation }, column) in cells.iter().zip(&self.headings[1..]) {
                let theirs = quoted.get(name, column).unwrap_or_default();
                records.push([name, origin, column, text, deviation, theirs].map(str::to_owned));
            }
        }
        Ok(records)
    }
}

fn escape(text: &str) -> String {
    text.replace('|', "\\|").replace('*', "\\*")
}

#[test]
fn the_papers_figure_stands_beside_ours_and_is_marked() {
    let mut table = Table::new("t", "Sizes", "", ["dataset", "gold", "DetGeo"]).quoting("castro-6");
    table.row("GitHub", "synthetic", [Cell::mean(&[1.0, 3.0], 1), "a|b".to_owned().into()]);
    assert_eq!(
        table.markdown().unwrap(),
        "### Sizes\n\n| dataset | data | gold | DetGeo |\n|---|---|--:|---|\n\
         | GitHub | synthetic | 2.0 *(1627)* | a\\|b |\n"
    );
    assert_eq!(table.records().unwrap()[1], ["GitHub", "synthetic", "gold", "2.0", "1.0", "1627"]);
}
