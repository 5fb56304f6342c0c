//! [`LReduce`]: the baseline that lists every distinct shape of document.

use std::collections::BTreeSet;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, Value, with_stack};
use jsonloom_schema::{Schema, Type, is_quotable};

/// L-reduce, as section 2.1 of the JXPLAIN paper has it: the union of the documents' exact types.
///
/// An object's type names each key, and an array's each element. Memory grows with the number of
/// distinct types.
#[derive(Clone, Debug, Default)]
pub struct LReduce {
    /// Each distinct type, with the text that sorts it.
    types: HashMap<String, Schema>,
}

impl LReduce {
    /// A learner that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a document.
    pub fn add(&mut self, document: Node<'_>) {
        let mut spelling = String::new();
        spell(document, &mut spelling);
        self.types.entry(spelling).or_insert_with(|| exact_type(document));
    }

    /// The learner of the documents of both.
    #[must_use]
    pub fn merge(mut self, other: Self) -> Self {
        self.types.extend(other.types);
        self
    }

    /// The schema that accepts exactly the types seen.
    pub fn schema(&self) -> Schema {
        let sorted: BTreeSet<_> = self.types.keys().collect();
        Schema::any_of(sorted.into_iter().map(|spelling| self.types[spelling].clone()))
    }
}

/// Appends a text that is the same for values of the same type, and only for those.
fn spell(value: Node<'_>, out: &mut String) {
    out.push(char::from(b'a' + value.kind() as u8));
    with_stack(|| match value.value() {
        Value::Array(array) => array.iter().for_each(|element| spell(element, out)),
        Value::Object(object) => {
            let mut members: Vec<_> = object.iter().collect();
            members.sort_unstable_by_key(|&(key, _)| key);
            for (key, member) in members {
                out.extend([&key.len().to_string(), ":", key]);
                spell(member, out);
            }
        }
        _ => {}
    });
    if matches!(value.kind(), Kind::Array | Kind::Object) {
        out.push('.');
    }
}

fn exact_type(value: Node<'_>) -> Schema {
    Schema::build(|schema| {
        schema.types = Type::from(value.kind()).into();
        with_stack(|| match value.value() {
            Value::Array(array) => {
                schema.prefix_items = array.iter().map(exact_type).collect();
                schema.min_items = Some(array.len() as u64).filter(|&len| len > 0);
                schema.max_items = Some(array.len() as u64);
            }
            Value::Object(object) => {
                for (key, member) in object.iter().filter(|(key, _)| is_quotable(key)) {
                    schema.properties.insert(key.to_owned(), exact_type(member));
                    schema.required.insert(key.to_owned());
                }
                schema.additional_properties = object.keys().all(is_quotable).then(|| false.into());
            }
            _ => {}
        });
    })
}
