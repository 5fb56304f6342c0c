//! [`Records`]: what a [`Selection`] takes from files.

use std::collections::HashSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use jsonloom::json::{Document, Node, Pointer, Reader, Segment, ValueWriter};

use super::manifest::{Label, Selection};
use crate::files;

#[derive(Default)]
pub(super) struct Records {
    pub(super) lines: Vec<String>,
    pub(super) labels: Vec<String>,
    seen: HashSet<Document>,
}

impl Records {
    pub(super) fn read_all(&mut self, files: &[PathBuf], selection: &Selection) -> Result<()> {
        let mut files = files.iter().step_by(selection.every_file.map_or(1, NonZero::get));
        files.try_for_each(|file| self.read(file, selection))
    }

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

        let mut values: Vec<_> =
            documents.iter().flat_map(|document| select(document.root(), &at)).collect();
        if let Some(key) = &selection.under {
            std::mem::take(&mut values)
                .into_iter()
                .for_each(|it| elements_under(it, key, selection, &mut values));
        }
        let records = values.into_iter().filter(|&value| has_keys(value, &selection.having));
        let records = records.step_by(selection.every.map_or(1, NonZero::get));
        for record in records.take(selection.limit.unwrap_or(usize::MAX)) {
            let record = trimmed(record, selection);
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

/// Adds the outermost elements under `key` that are small enough, in the order of the text.
fn elements_under<'a>(
    value: Node<'a>,
    key: &str,
    selection: &Selection,
    found: &mut Vec<Node<'a>>,
) {
    for (name, member) in value.as_object().into_iter().flatten() {
        for element in member.as_array().into_iter().flatten() {
            let fits = |most| trimmed(element, selection).to_string().len() <= most;
            if name == key && selection.max_bytes.is_none_or(fits) {
                found.push(element);
                // What a record is without is not part of it, and may hold more.
                if selection.without.as_deref() != Some(key) {
                    continue;
                }
            }
            elements_under(element, key, selection, found);
        }
        elements_under(member, key, selection, found);
    }
}

/// The record without the keys that are not wanted.
fn trimmed(record: Node<'_>, selection: &Selection) -> Document {
    fn copy(out: ValueWriter<'_>, value: Node<'_>, here: Option<&str>, anywhere: Option<&str>) {
        if let Some(object) = value.as_object() {
            let kept = object.iter().filter(|&(key, _)| ![here, anywhere].contains(&Some(key)));
            out.object(|out| {
                kept.for_each(|(key, member)| copy(out.key(key), member, None, anywhere))
            });
        } else if let Some(array) = value.as_array() {
            out.array(|out| array.iter().for_each(|it| copy(out.element(), it, None, anywhere)));
        } else {
            out.node(value);
        }
    }
    Document::build(|out| {
        copy(out, record, selection.without.as_deref(), selection.strip.as_deref())
    })
}
