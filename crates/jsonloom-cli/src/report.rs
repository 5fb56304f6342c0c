//! [`warn_of_input`]: what a pass left out or found odd, with the cure.

use std::fmt::Write;

use jsonloom::json::{Occurrences, Report};

use crate::failure::{INCLUDE_FLAG, PREFIX_FLAG};
use crate::messages::{count, name, say, warn};

/// How many lines or files are named.
const MAX_NAMED: usize = 10;
/// From this many objects on, an array is more likely to hold documents than to be one.
const LONG_ARRAY: u64 = 10;

pub(crate) fn warn_of_input(report: &Report) {
    for file in &report.left_out {
        say(format_args!("note: left out {}, which this run writes", name(file)));
    }
    if report.skipped > 0 {
        let lines = list(report.skipped, report.skips.iter().map(ToString::to_string));
        warn(format_args!("skipped {}{lines}", count(report.skipped, "invalid line")));
    }
    if report.ignored > 0 {
        let files = list(report.ignored, report.ignored_files.iter().map(name));
        let ignored = count(report.ignored, "file");
        warn(format_args!(
            "for lack of a JSON extension, ignored {ignored} ({}){files}\nhelp: {INCLUDE_FLAG}, and \
             --exclude GLOB leaves them out without a warning",
            report.list_ignored_kinds()
        ));
    }
    if report.unmatched > 0 {
        let documents = count(report.unmatched, "document");
        warn(format_args!("for lack of an array or object at that path, left out {documents}"));
    }
    // With no document at all, that is what is said.
    if report.documents > 0 {
        let cure = "check that it was written in full, or leave it out";
        warn_of_names(&report.empty_inputs, "empty input", "", cure);
    }
    warn_of_names(
        &report.links,
        "link",
        " in an archive, which is not followed",
        "unpack it, and name the folder",
    );
    let (fault, cure) = (" given twice, and so counted twice", "give each file once");
    warn_of_names(&report.repeated_inputs, "file", fault, cure);
    warn_of_oddities(report);
}

fn warn_of_oddities(report: &Report) {
    let first = |it: &Occurrences| format!("first at {}:{}", name(&it.input), it.location);
    if let Some(keys) = &report.repeated_keys {
        warn(format_args!(
            "{}, {}; only the last value of each is read\n\
             help: remove or rename the duplicates, since other programs may read the first",
            count(keys.count, "repeated key"),
            first(keys),
        ));
    }
    if let Some(lines) = &report.prefixed_documents {
        warn(format_args!(
            "{} to have a prefix before the JSON, {}; a prefix is read as a document of its own\n\
             help: {PREFIX_FLAG}",
            count(lines.count, "line") + if lines.count == 1 { " seems" } else { " seem" },
            first(lines),
        ));
    }
    if let Some(lines) = &report.plain_lines {
        warn(format_args!(
            "left out {} without a document, {}",
            count(lines.count, "line"),
            first(lines)
        ));
    }
    if let Some(tags) = &report.unknown_tags {
        let (tags, first) = (count(tags.count, "unknown YAML tag"), first(tags));
        warn(format_args!("{tags}, {first}; each value is read as if it had no tag"));
    }
}

/// Names `--each` if all that was learned from is one long array of objects.
pub(crate) fn mention_each(report: &Report) {
    if report.documents == 1 && report.listed_objects >= LONG_ARRAY {
        say(format_args!(
            "note: the input is one array; --each takes its objects as the documents"
        ));
    }
}

/// Warns if the input was still changing at its end, in this `share` of its last tenth.
pub(crate) fn warn_of_change(share: Option<f64>) {
    if let Some(share) = share {
        warn(format_args!(
            "the input was still changing at its end ({:.0}% of its last tenth has a new key, tag \
             or type); `jsonloom backtest` shows what later data may break",
            100.0 * share
        ));
    }
}

fn warn_of_names(names: &[String], noun: &str, fault: &str, cure: &str) {
    let total = names.len() as u64;
    if total > 0 {
        let names = list(total, names.iter().map(name));
        warn(format_args!("{}{fault}{names}\nhelp: {cure}", count(total, noun)));
    }
}

/// The first of `total` things, each on a line of its own.
fn list(total: u64, names: impl Iterator<Item = String>) -> String {
    let (mut lines, mut left) = (String::new(), total);
    for name in names.take(MAX_NAMED) {
        let _ = write!(lines, "\n  {name}");
        left -= 1;
    }
    if left > 0 {
        let _ = write!(lines, "\n  and {left} more");
    }
    lines
}
