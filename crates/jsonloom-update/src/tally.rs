//! [`Tally`]: the needs of all documents, in bounded memory.

use foldhash::HashMap;
use indexmap::IndexMap;
use jsonloom::Document;
use jsonloom::json::{Kind, Node};

use crate::change::Origin;
use crate::need::{Finding, Fix, Need};

/// The most needs of one round. Any others wait for the next.
const MAX_NEEDS: usize = 20_000;

/// The most new fields of one object, or variants of one union. More are a map, or no tags.
const MAX_NAMED: usize = 200;

/// The most values that are added to one `enum`. More are no vocabulary.
pub(crate) const MAX_VALUES: usize = 32;

/// The bytes of the values that are kept for one need, and for all. Each keeps its first value.
const SAMPLE_BYTES: usize = 4 << 20;
const ALL_BYTES: usize = 64 << 20;

/// The documents that have a need.
pub(crate) struct Demand {
    pub(crate) documents: u64,
    /// The number of the last of them.
    last: u64,
    pub(crate) origin: Origin,
    pub(crate) key: String,
    /// The first values, the distinct ones for an `enum`, or the furthest for a limit.
    pub(crate) values: Vec<Document>,
    bytes: usize,
}

/// In the order in which they first came.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) needs: IndexMap<Need, Demand>,
    /// How many fields and variants each subschema is to get.
    named: HashMap<usize, usize>,
    documents: u64,
    bytes: usize,
}

impl Tally {
    /// Adds the needs of the next document that has any.
    pub(crate) fn add(&mut self, input: &str, findings: Vec<Finding>) {
        self.documents += 1;
        for Finding { mut need, value, key, location } in findings {
            if !self.needs.contains_key(&need) {
                need = self.within_limits(need, value.as_ref());
                if self.needs.len() >= MAX_NEEDS && !self.needs.contains_key(&need) {
                    continue;
                }
            }
            let fix = need.fix.clone();
            let demand = self.needs.entry(need).or_insert_with(|| {
                let origin = Origin { input: input.to_owned(), location };
                Demand { documents: 0, last: 0, origin, key, values: Vec::new(), bytes: 0 }
            });
            demand.documents +=
                u64::from(std::mem::replace(&mut demand.last, self.documents) != self.documents);
            let Some(value) = value else { continue };
            let has_room = demand.bytes < SAMPLE_BYTES && self.bytes < ALL_BYTES;
            let is_kept = match (fix, demand.values.first_mut()) {
                (_, None) => true,
                (Fix::Limit(keyword), Some(furthest)) => {
                    further(keyword, furthest.root(), value.root())
                        .into_iter()
                        .for_each(|it| *furthest = it);
                    false
                }
                (Fix::Values, _) => {
                    demand.values.len() <= MAX_VALUES && !demand.values.contains(&value)
                }
                _ => has_room,
            };
            if is_kept {
                // About what a document takes: its text, its tape and its allocations.
                let bytes = value.to_string().len() + 16 * value.root().size() + 200;
                (demand.bytes, self.bytes) = (demand.bytes + bytes, self.bytes + bytes);
                demand.values.push(value);
            }
        }
    }

    /// A new `need`, or a broader one if its subschema has too many of its kind.
    fn within_limits(&mut self, need: Need, value: Option<&Document>) -> Need {
        let broader = match need.fix {
            Fix::Field(keyword, _) => Fix::Rest(keyword),
            Fix::Variant(keyword, _) => {
                Fix::Branch(keyword, value.map_or(Kind::Object, |it| it.root().kind()))
            }
            Fix::Case(..) => Fix::Fill,
            _ => return need,
        };
        let count = self.named.entry(need.site).or_default();
        *count += 1;
        if *count > MAX_NAMED { Need { fix: broader, ..need } } else { need }
    }
}

/// The limit under `keyword` that admits both numbers.
pub(crate) fn further(keyword: &str, a: Node<'_>, b: Node<'_>) -> Option<Document> {
    let (a, b) = a.as_number().zip(b.as_number())?;
    Some(match keyword {
        "multipleOf" => a.gcd(b)?.as_number().into(),
        _ if keyword.contains("inimum") || keyword.starts_with("min") => a.min(b).into(),
        _ => a.max(b).into(),
    })
}
