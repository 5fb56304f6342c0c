//! `validate --summary`: errors grouped by cause.

use std::collections::HashMap;
use std::io::{self, Write};

use jsonloom::Document;
use jsonloom::json::NumberBuf;
use jsonloom::schema::{Blame, InvalidDocument, Violation};

use super::{Format, describe, place};
use crate::messages::count;

/// How many causes the text shows.
const MAX_SHOWN: usize = 10;

/// How many keys of one keyword are causes of their own. Any others are one cause together.
const MAX_KEYS: usize = 20;

/// A keyword of the schema, and for one that is about keys, which key.
struct Cause {
    errors: u64,
    documents: u64,
    /// The number of the last of those documents.
    last: u64,
    input: String,
    first: Violation,
}

#[derive(Default)]
pub(super) struct Causes {
    /// How many documents were invalid.
    pub(super) documents: u64,
    /// In the order in which they came.
    all: Vec<Cause>,
    by_keyword: HashMap<String, Vec<usize>>,
}

impl Causes {
    pub(super) fn add(&mut self, InvalidDocument { input, violations, .. }: InvalidDocument) {
        self.documents += 1;
        for violation in violations {
            let path = violation.schema_path();
            let names_key =
                matches!(violation.blame(), Blame::Key { .. }) || path.ends_with("/required");
            let known = self.by_keyword.entry(path.to_owned()).or_default();
            // A suggestion follows the semicolon, and depends on the other keys.
            let gist = |it: &Violation| it.message().split("; did you").next().map(str::to_owned);
            let own = names_key.then(|| gist(&violation));
            let is_same =
                |&&at: &&usize| own.as_ref().is_none_or(|own| *own == gist(&self.all[at].first));
            let index =
                known.iter().find(is_same).or(known.get(MAX_KEYS)).copied().unwrap_or_else(|| {
                    known.push(self.all.len());
                    let input = input.clone();
                    self.all.push(Cause {
                        errors: 0,
                        documents: 0,
                        last: 0,
                        input,
                        first: violation,
                    });
                    self.all.len() - 1
                });
            let cause = &mut self.all[index];
            cause.errors += 1;
            cause.documents += u64::from(cause.last != self.documents);
            cause.last = self.documents;
        }
    }

    /// Writes the causes, with their shares of so many `documents`.
    pub(super) fn write(
        mut self,
        out: &mut dyn Write,
        format: Format,
        documents: u64,
    ) -> io::Result<()> {
        self.all.sort_by_key(|cause| std::cmp::Reverse((cause.documents, cause.errors)));
        let share = |cause: &Cause| cause.documents as f64 / documents.max(1) as f64;
        if matches!(format, Format::Json) {
            return self
                .all
                .iter()
                .try_for_each(|cause| writeln!(out, "{}", cause.to_json(share(cause))));
        } else if !self.all.is_empty() {
            writeln!(out, "documents   share  cause, as it first came")?;
        }
        for cause @ Cause { documents, input, first, .. } in self.all.iter().take(MAX_SHOWN) {
            let percent = match 100.0 * share(cause) {
                ..0.1 => "<0.1".to_owned(),
                percent => format!("{:.1}", (percent * 10.0 + 1e-9).floor() / 10.0),
            };
            writeln!(
                out,
                "{documents:9}  {percent:>5}%  {first}\n{:19}{}",
                "",
                place(input, first)
            )?;
        }
        match self.all.len().saturating_sub(MAX_SHOWN) {
            0 => Ok(()),
            more => writeln!(
                out,
                "and {}; --output json has them all",
                count(more as u64, "more cause")
            ),
        }
    }
}

impl Cause {
    fn to_json(&self, share: f64) -> Document {
        Document::build(|out| {
            out.object(|out| {
                out.key("count").integer(self.errors);
                out.key("documents").integer(self.documents);
                if let Ok(share) = share.to_string().parse::<NumberBuf>() {
                    out.key("share").number(share.as_number());
                }
                describe(out, &self.input, &self.first);
            });
        })
    }
}
