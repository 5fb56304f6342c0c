//! A [`Schema`] in the words of one [`Draft`].

use std::collections::BTreeMap;
use std::fmt::Write;

use jsonloom_json::{Document, ObjectWriter, Segment, ValueWriter};

use super::read::is_cancelled_by_reference;
use super::{KeyOrder, Keywords, Reference, Schema};
use crate::Draft;

impl Schema {
    /// The schema as a document of `draft` that names it in `$schema`.
    ///
    /// What an older draft lacks is said in its own words: `const` as `enum`, `if` as `anyOf`.
    /// A `$schema` in the root's [`Keywords::other`] is printed in place of the draft's.
    pub fn to_document(&self, draft: Draft) -> Document {
        Document::build(|out| {
            out.object(|out| {
                match self.keywords().and_then(|root| root.other.get("$schema")) {
                    Some(custom) => out.key("$schema").node(custom.root()),
                    None => out.key("$schema").string(draft.uri()),
                }
                Printer(draft).members(self, Some("$schema"), out);
            });
        })
    }

    /// The schema in the words of `draft`, without `$schema`, to embed in another.
    pub fn to_fragment(&self, draft: Draft) -> Document {
        Document::build(|out| Printer(draft).schema(self, out))
    }
}

#[derive(Clone, Copy)]
struct Printer(Draft);

impl Printer {
    fn schema(self, schema: &Schema, out: ValueWriter<'_>) {
        match schema.as_bool() {
            Some(accepts) if self.0 >= Draft::Draft6 => out.boolean(accepts),
            _ => out.object(|out| self.members(schema, None, out)),
        }
    }

    /// Writes the schema of the remaining keys or elements, which may be a boolean in any draft.
    fn rest(self, name: &str, schema: Option<&Schema>, out: &mut ObjectWriter<'_>) {
        match schema.and_then(Schema::as_bool) {
            Some(accepts) => out.key(name).boolean(accepts),
            None => self.one(name, schema, out),
        }
    }

    fn one(self, name: &str, schema: Option<&Schema>, out: &mut ObjectWriter<'_>) {
        if let Some(schema) = schema {
            self.schema(schema, out.key(name));
        }
    }

    fn list(self, name: &str, schemas: &[Schema], out: &mut ObjectWriter<'_>) {
        each(name, schemas.iter(), out, |schema, out| self.schema(schema, out));
    }

    fn named(
        self,
        name: &str,
        schemas: &BTreeMap<String, Schema>,
        order: &KeyOrder,
        out: &mut ObjectWriter<'_>,
    ) {
        if !schemas.is_empty() {
            out.key(name).object(|out| {
                for (key, schema) in order.arrange(schemas, |(key, _)| key) {
                    self.schema(schema, out.key(key));
                }
            });
        }
    }

    /// Writes the keywords of `schema`, but for the one that is `written` already.
    fn members(self, schema: &Schema, written: Option<&str>, out: &mut ObjectWriter<'_>) {
        let Some(keywords) = schema.keywords() else {
            if schema.as_bool() == Some(false) {
                out.key("not").object(|_| {});
            }
            return;
        };
        text("title", keywords.title.as_deref(), out);
        for (name, value) in
            keywords.other.iter().filter(|(name, _)| Some(name.as_str()) != written)
        {
            out.key(name).node(value.root());
        }
        self.values(keywords, out);
        self.arrays(keywords, out);
        self.objects(keywords, out);
        self.applicators(keywords, out);
        self.named(self.0.defs_keyword(), &keywords.defs, &KeyOrder::default(), out);
    }

    fn values(self, keywords: &Keywords, out: &mut ObjectWriter<'_>) {
        let mut types = keywords.types.iter();
        if keywords.types.len() == 1 {
            text("type", types.next().map(super::Type::name), out);
        } else {
            each("type", types, out, |member, out| out.string(member.name()));
        }
        let mut listed: Vec<_> = keywords.enumeration.iter().collect();
        match &keywords.constant {
            Some(constant) if self.0 >= Draft::Draft6 => out.key("const").node(constant.root()),
            Some(constant) if listed.is_empty() => listed.push(constant),
            // With both, `applicators` says the constant.
            _ => {}
        }
        each("enum", listed.into_iter(), out, |value, out| out.node(value.root()));
        for (name, bound) in [
            ("minimum", &keywords.minimum),
            ("maximum", &keywords.maximum),
            ("multipleOf", &keywords.multiple_of),
        ] {
            if let Some(bound) = bound {
                out.key(name).number(bound.as_number());
            }
        }
        text("format", keywords.format.as_deref(), out);
        counts([("minLength", keywords.min_length), ("maxLength", keywords.max_length)], out);
        text("pattern", keywords.pattern.as_deref(), out);
    }

    fn arrays(self, keywords: &Keywords, out: &mut ObjectWriter<'_>) {
        if self.0 >= Draft::Draft2020_12 || keywords.prefix_items.is_empty() {
            self.list("prefixItems", &keywords.prefix_items, out);
            self.one("items", keywords.items.as_ref(), out);
        } else {
            self.list("items", &keywords.prefix_items, out);
            self.rest("additionalItems", keywords.items.as_ref(), out);
        }
        counts([("minItems", keywords.min_items), ("maxItems", keywords.max_items)], out);
        if keywords.unique_items {
            out.key("uniqueItems").boolean(true);
        }
    }

    fn objects(self, keywords: &Keywords, out: &mut ObjectWriter<'_>) {
        self.named("properties", &keywords.properties, &keywords.key_order, out);
        self.named("patternProperties", &keywords.pattern_properties, &KeyOrder::default(), out);
        let required = keywords.key_order.arrange(&keywords.required, |key| key);
        each("required", required.into_iter(), out, |key, out| out.string(key));
        self.rest("additionalProperties", keywords.additional_properties.as_ref(), out);
        let (min, max) = (keywords.min_properties, keywords.max_properties);
        counts([("minProperties", min), ("maxProperties", max)], out);
    }

    fn applicators(self, keywords: &Keywords, out: &mut ObjectWriter<'_>) {
        let mut reworded = Vec::new();
        match &keywords.reference {
            // Up to draft 7, the siblings of a `$ref` are ignored.
            Some(reference) if self.0 <= Draft::Draft7 && !is_only_reference(keywords) => {
                reworded.push(reference.clone().into());
            }
            Some(reference) => out.key("$ref").string(&self.uri(reference)),
            None => {}
        }
        if self.0 < Draft::Draft6 && keywords.constant.is_some() && !keywords.enumeration.is_empty()
        {
            reworded.push(Schema::build(|only| only.constant.clone_from(&keywords.constant)));
        }
        if self.0 >= Draft::Draft7 {
            self.one("if", keywords.condition.as_ref(), out);
            self.one("then", keywords.then.as_ref(), out);
            self.one("else", keywords.otherwise.as_ref(), out);
        } else if let Some(condition) = &keywords.condition {
            let fails = Schema::build(|fails| fails.not = Some(condition.clone()));
            for (unless, branch) in [(&fails, &keywords.then), (condition, &keywords.otherwise)] {
                reworded.extend(branch.iter().map(|b| Schema::any_of([unless.clone(), b.clone()])));
            }
        }
        let all = reworded.iter().chain(&keywords.all_of);
        each("allOf", all, out, |schema, out| self.schema(schema, out));
        self.list("anyOf", &keywords.any_of, out);
        self.list("oneOf", &keywords.one_of, out);
        self.one("not", keywords.not.as_ref(), out);
    }

    fn uri(self, reference: &Reference) -> String {
        match reference {
            Reference::Root => "#".to_owned(),
            Reference::Uri(uri) => uri.clone(),
            Reference::Def(name) => {
                let mut uri = format!("#/{}/", self.0.defs_keyword());
                let token = if name == "*" { Segment::Any } else { name.as_str().into() };
                for byte in token.to_string().bytes() {
                    if byte.is_ascii_alphanumeric() || b"-._~$".contains(&byte) {
                        uri.push(byte.into());
                    } else {
                        // Writing to a string cannot fail.
                        let _ = write!(uri, "%{byte:02X}");
                    }
                }
                uri
            }
        }
    }
}

/// Whether nothing but annotations stands beside the `$ref`.
fn is_only_reference(keywords: &Keywords) -> bool {
    let annotated = Keywords {
        reference: keywords.reference.clone(),
        title: keywords.title.clone(),
        other: keywords.other.clone(),
        ..Keywords::default()
    };
    *keywords == annotated && !keywords.other.keys().any(|name| is_cancelled_by_reference(name))
}

fn text(name: &str, text: Option<&str>, out: &mut ObjectWriter<'_>) {
    if let Some(text) = text {
        out.key(name).string(text);
    }
}

fn counts(bounds: [(&str, Option<u64>); 2], out: &mut ObjectWriter<'_>) {
    for (name, bound) in bounds {
        if let Some(bound) = bound {
            out.key(name).integer(bound);
        }
    }
}

/// Writes `items` as an array, unless there are none.
fn each<T>(
    name: &str,
    items: impl Iterator<Item = T>,
    out: &mut ObjectWriter<'_>,
    write: impl Fn(T, ValueWriter<'_>),
) {
    let mut items = items.peekable();
    if items.peek().is_some() {
        out.key(name).array(|out| items.for_each(|item| write(item, out.element())));
    }
}
