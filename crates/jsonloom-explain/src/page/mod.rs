//! [`Page`]: an explanation as one web page.
//!
//! All that comes from the data is in one block of JSON, which the script shows as text.

use std::fmt;

use serde::Serialize;

use crate::dirt::Dirt;
use crate::rows::Row;
use crate::{Explanation, words};

/// Each uses what those before it define.
const SCRIPTS: [&str; 5] = [
    include_str!("base.js"),
    include_str!("union.js"),
    include_str!("details.js"),
    include_str!("tree.js"),
    include_str!("main.js"),
];

/// An [`Explanation`] as an HTML document that loads nothing.
#[derive(Clone, Copy, Debug)]
pub struct Page<'e> {
    explanation: &'e Explanation<'e>,
    title: &'e str,
}

#[derive(Serialize)]
struct Content<'e> {
    title: String,
    totals: String,
    rows: &'e [Row],
    /// Each with the index of its row.
    dirt: Vec<(&'e Dirt, usize)>,
    schema: String,
}

impl<'e> Page<'e> {
    pub(crate) fn new(explanation: &'e Explanation<'e>) -> Self {
        Self { explanation, title: "JSON documents" }
    }

    /// Sets its heading, such as the name of the input.
    #[must_use]
    pub fn title(self, title: &'e str) -> Self {
        Self { title, ..self }
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (schema, rows) = (self.explanation.schema(), &self.explanation.rows);
        let content = Content {
            title: words::visible(self.title),
            totals: self.explanation.totals(),
            rows,
            dirt: self.explanation.dirt(),
            schema: format!("{schema:#}\n"),
        };
        // Without a `<`, nothing can end the block or open a comment in it.
        let content = serde_json::to_string(&content).or(Err(fmt::Error))?.replace('<', r"\u003c");
        write!(
            f,
            include_str!("page.html"),
            style = include_str!("page.css"),
            content = content,
            script = SCRIPTS.join("\n"),
        )
    }
}
