//! [`dataset`]: turns the files of a dataset's sources into its folder.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jsonloom::json::{Document, Node, Pointer, Reader, Segment};

use super::git;
use super::manifest::{Dataset, Label, Selection};
use crate::files;

/// Creates `folder` and fills it.
pub(super) fn dataset(dataset: &Dataset, folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    let mut records = Records::default();
    for source in &dataset.sources {
        let checkout = tempfile::tempdir()?;
        let files = git::check_out(source, checkout.path())?;
        match &source.copy {
            Some(target) => copy(&files, folder, target)?,
            None => files.iter().try_for_each(|file| records.read(file, &source.records))?,
        }
    }

    let Records { lines, labels, .. } = records;
    if let Some(expected) = dataset.lines {
        ensure!(lines.len() == expected, "expected {expected} records, found {}", lines.len());
    }
    for (name, lines) in [("data.jsonl", lines), ("labels.txt", labels)] {
        if !lines.is_empty() {
            fs::write(folder.join(name), lines.join("\n") + "\n")?;
        }
    }
    if dataset.is_own() {
        dataset.verify(files::read(&folder.join("data.json"))?.as_bytes())?;
    }
    Ok(())
}

fn copy(sources: &[PathBuf], folder: &Path, target: &str) -> Result<()> {
    for source in sources {
        let name = if target.ends_with('/') { files::name(source) } else { String::new() };
        let destination = folder.join(format!("{target}{name}"));
        ensure!(!destination.exists(), "several files would be copied to {target}{name}");
        fs::create_dir_all(destination.parent().unwrap_or(folder))?;
        fs::copy(source, destination)?;
    }
    Ok(())
}

#[derive(Default)]
struct Records {
    lines: Vec<String>,
    labels: Vec<String>,
    seen: HashSet<Document>,
}

impl Records {
    fn read(&mut self, file: &Path, selection: &Selection) -> Result<()> {
        let documents = match Reader::new(file).documents() {
            Err(error) if selection.skip_invalid => {
                eprintln!("left out: {error}");
                return Ok(());
            }
            read => read?.0,
        };
        let at: Pointer = selection.at.parse().context("`at` is no pointer")?;
        let label = selection.label.map(|label| match label {
            Label::File => files::name(&file.with_extension("")),
            Label::Folder => files::name(&file.with_file_name("")),
        });

        let values = documents.iter().flat_map(|document| select(document.root(), &at));
        let records = values.filter(|&value| has_keys(value, &selection.having));
        for record in records.take(selection.limit.unwrap_or(usize::MAX)) {
            let record = without(record, selection.without.as_deref());
            let line = record.to_string();
            if !selection.distinct || self.seen.insert(record) {
                self.lines.push(line);
                self.labels.extend(label.clone());
            }
        }
        Ok(())
    }
}

fn select<'a>(root: Node<'a>, at: &Pointer) -> Vec<Node<'a>> {
    let step = |value: Node<'a>, segment: &Segment| -> Vec<_> {
        if let Segment::Key(key) = segment {
            return value.get(key).into_iter().collect();
        }
        let members = value.as_object().into_iter().flatten().map(|(_, member)| member);
        members.chain(value.as_array().into_iter().flatten()).collect()
    };
    at.segments().iter().fold(vec![root], |values, segment| {
        values.into_iter().flat_map(|value| step(value, segment)).collect()
    })
}

fn has_keys(record: Node<'_>, keys: &[String]) -> bool {
    keys.iter().all(|key| match record.as_array() {
        Some(array) => !array.is_empty() && array.iter().all(|entry| entry.get(key).is_some()),
        None => record.get(key).is_some(),
    })
}

fn without(record: Node<'_>, unwanted: Option<&str>) -> Document {
    let (Some(object), Some(unwanted)) = (record.as_object(), unwanted) else {
        return record.into();
    };
    Document::build(|root| {
        root.object(|copy| {
            let kept = object.iter().filter(|&(key, _)| key != unwanted);
            kept.for_each(|(key, member)| copy.key(key).node(member));
        })
    })
}
