//! [`infer`]: conditional dependencies, with the file and line of each outlier.

use std::ops::ControlFlow;

use jsonloom_json::{Document, Escaped, Item, Reader, Report};
use jsonloom_schema::Schema;
use jsonloom_variants::{Cfd, Notice};

use crate::Error;

pub(crate) fn infer(
    cfd: &Cfd,
    reader: &mut Reader,
    notes: &mut Vec<String>,
) -> Result<(Schema, Report), Error> {
    let (mut documents, mut origins) = (Vec::new(), Vec::new());
    let copy = |(): &mut (), item: Item<'_>| Some((Document::from(item.node()), origin(item)));
    let report = reader.map(
        || (),
        copy,
        |(document, origin)| {
            documents.push(document);
            origins.push(origin);
            ControlFlow::Continue(())
        },
    )?;
    let found = cfd.infer(&documents);
    notes.extend(found.notices().iter().map(|notice| with_outliers(notice, &origins)));
    Ok((found.schema().clone(), report))
}

/// Where a document starts, as `file:line`.
fn origin(item: Item<'_>) -> String {
    let line = item.locate(item.node()).map(|location| format!(":{}", location.line));
    format!("{}{}", Escaped(item.input()), line.unwrap_or_default())
}

/// The notice, with a line for each of its outliers.
fn with_outliers(notice: &Notice, origins: &[String]) -> String {
    let outliers = if let Notice::NearRule(near) = notice { &near.outliers[..] } else { &[] };
    let lines = outliers.iter().map(|outlier| {
        format!("\n  {}: {}", origins[outlier.document], Escaped(&outlier.pointer.to_string()))
    });
    std::iter::once(notice.to_string()).chain(lines).collect()
}
