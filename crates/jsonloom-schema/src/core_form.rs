//! [`Validator::to_core`]: a draft-4 schema in the core grammar of Pezoa et al. (tables 2 to 6).

use std::collections::BTreeSet;
use std::fmt::Write;

use jsonloom_json::{Document, Kind, Node, Number, ObjectWriter, ValueWriter};

use crate::program::{Applicator, ArrayRule, KINDS, Limits, ObjectRule, Rule, RuleId};
use crate::{Draft, Validator};

impl Validator {
    /// The schema rewritten, with the same meaning, into the core grammar of Pezoa et al.,
    /// "Foundations of JSON Schema"; `None` unless it is all in draft 4, asserts no format
    /// and has no tolerated cycle.
    ///
    /// The result is one draft-4 document. Each subschema in it is a `$ref` to a definition, a
    /// `not`, an `allOf`, an `anyOf`, an `enum`, or one `type` with keywords for that type.
    ///
    /// Three things are kept that the paper's grammar cannot say: `minProperties`,
    /// `additionalItems` with a schema, and `additionalProperties` with a schema where
    /// `patternProperties` has back-references or named groups.
    pub fn to_core(&self) -> Option<Document> {
        let rules = &self.program.rules;
        let has_format = |rule: &Rule| rule.string.as_ref().is_some_and(|s| s.format.is_some());
        let is_foreign =
            |rule: &Rule| rule.origin.dialect.draft != Draft::Draft4 || has_format(rule);
        if rules.iter().any(|rule| is_foreign(rule) || rule.closes_cycle()) {
            return None;
        }
        let mut pending = vec![self.program.root];
        let mut seen = BTreeSet::from([self.program.root]);
        Some(Document::build(|out| {
            out.object(|schema| {
                schema.key("$schema").string(Draft::Draft4.uri());
                schema.key("$ref").string(&reference(self.program.root));
                schema.key("definitions").object(|definitions| {
                    while let Some(id) = pending.pop() {
                        let mut used = |id| pending.extend(seen.insert(id).then_some(id));
                        rule(rules, &rules[id])
                            .write(definitions.key(&format!("s{id}")), &mut used);
                    }
                });
            });
        }))
    }
}

fn reference(id: RuleId) -> String {
    format!("#/definitions/s{id}")
}

/// The paper's `JSch`.
enum Core<'p> {
    Ref(RuleId),
    Not(Box<Self>),
    AllOf(Vec<Self>),
    AnyOf(Vec<Self>),
    Enum(Vec<Document>),
    Typed(&'static str, Vec<(&'static str, Argument<'p>)>),
}

/// The value of a keyword beside `type`.
enum Argument<'p> {
    Flag(bool),
    Count(usize),
    Number(Number<'p>),
    Text(&'p str),
    Keys(Vec<&'p str>),
    Schema(RuleId),
    Tuple(&'p [RuleId]),
    Schemas(Vec<(String, RuleId)>),
}

fn not(inner: Core<'_>) -> Core<'_> {
    Core::Not(Box::new(inner))
}

fn having(keys: Vec<&str>) -> Core<'_> {
    Core::Typed("object", vec![("required", Argument::Keys(keys))])
}

fn any_of<'p>(branches: &[RuleId]) -> Core<'p> {
    Core::AnyOf(branches.iter().map(|&id| Core::Ref(id)).collect())
}

/// By halves, so that n branches take n log n references.
fn one_of<'p>(branches: &[RuleId]) -> Core<'p> {
    if branches.len() < 2 {
        return any_of(branches);
    }
    let (left, right) = branches.split_at(branches.len() / 2);
    let only = |one, none| Core::AllOf(vec![one_of(one), not(any_of(none))]);
    Core::AnyOf(vec![only(left, right), only(right, left)])
}

fn rule<'p>(rules: &[Rule], rule: &'p Rule) -> Core<'p> {
    let kinds = KINDS.into_iter().filter(|&kind| rule.typed_kinds().contains(kind));
    let mut kinds: Vec<_> = kinds.map(|kind| typed(rules, rule, kind)).collect();
    if kinds.is_empty() {
        kinds.push(Core::AllOf(vec![Core::Typed("string", vec![]), Core::Typed("array", vec![])]));
    }
    let mut all = vec![Core::AnyOf(kinds)];
    all.extend(
        rule.constants.iter().map(|(_, c)| Core::Enum(c.iter().map(Document::from).collect())),
    );
    for entry in rule.object.iter().flat_map(|object| &object.dependencies) {
        all.push(Core::AnyOf(vec![not(having(vec![&entry.key])), having(vec![&entry.needs])]));
    }
    all.extend(rule.applicators.iter().filter_map(|applicator| match applicator {
        Applicator::Reference(target) => Some(Core::Ref(*target)),
        Applicator::AllOf(all) => {
            Some(Core::AllOf(all.rules.iter().map(|&id| Core::Ref(id)).collect()))
        }
        Applicator::AnyOf(any) => Some(any_of(&any.rules)),
        Applicator::OneOf(one) => Some(one_of(&one.rules)),
        Applicator::Not(inner) => Some(not(Core::Ref(*inner))),
        Applicator::Dependent(key, id) => {
            Some(Core::AnyOf(vec![not(having(vec![key])), Core::Ref(*id)]))
        }
        // A schema with these has no core form.
        Applicator::If(_) | Applicator::Cycle(_) => None,
    }));
    Core::AllOf(all)
}

/// The values of `kind` that meet the rule's keywords for that kind.
fn typed<'p>(rules: &[Rule], rule: &'p Rule, kind: Kind) -> Core<'p> {
    let listing =
        |values: &[serde_json::Value]| Core::Enum(values.iter().map(Document::from).collect());
    match kind {
        Kind::Null => listing(&[serde_json::Value::Null]),
        Kind::Boolean => listing(&[true.into(), false.into()]),
        Kind::Number if let Some(number) = &rule.number => {
            let mut keywords = Vec::new();
            for bound in &number.bounds {
                let flag = if bound.side.is_gt() { "exclusiveMinimum" } else { "exclusiveMaximum" };
                keywords.push((bound.keyword, Argument::Number(bound.limit.as_number())));
                keywords.extend(bound.exclusive.then_some((flag, Argument::Flag(true))));
            }
            let unit = number.multiple_of.as_ref();
            keywords.extend(unit.map(|unit| ("multipleOf", Argument::Number(unit.as_number()))));
            Core::Typed(if number.integer { "integer" } else { "number" }, keywords)
        }
        Kind::String if let Some(string) = &rule.string => {
            let mut keywords = limits(string.length, ["minLength", "maxLength"]);
            keywords
                .extend(string.pattern.as_ref().map(|p| ("pattern", Argument::Text(p.as_str()))));
            Core::Typed("string", keywords)
        }
        Kind::Array if let Some(keywords) = &rule.array => array(rules, keywords),
        Kind::Object if let Some(keywords) = &rule.object => object(rules, keywords),
        _ => Core::Typed(kind.name(), Vec::new()),
    }
}

fn limits<'p>(
    limits: Limits,
    [least, most]: [&'static str; 2],
) -> Vec<(&'static str, Argument<'p>)> {
    let min = (limits.min > 0).then_some((least, Argument::Count(limits.min)));
    min.into_iter()
        .chain((limits.max < usize::MAX).then_some((most, Argument::Count(limits.max))))
        .collect()
}

fn array<'p>(rules: &[Rule], rule: &'p ArrayRule) -> Core<'p> {
    let closed = rule.rest.is_some_and(|id| rules[id].never);
    let max = if closed { rule.length.max.min(rule.prefix.len()) } else { rule.length.max };
    let mut keywords = limits(Limits { max, ..rule.length }, ["minItems", "maxItems"]);
    keywords.extend(rule.unique.then_some(("uniqueItems", Argument::Flag(true))));
    let rest = if rule.prefix.is_empty() {
        "items"
    } else {
        keywords.push(("items", Argument::Tuple(&rule.prefix)));
        "additionalItems"
    };
    let restricts = |&id: &RuleId| !closed && rules[id].free != crate::program::Kinds::ALL;
    keywords.extend(rule.rest.filter(restricts).map(|id| (rest, Argument::Schema(id))));
    Core::Typed("array", keywords)
}

fn object<'p>(rules: &[Rule], rule: &'p ObjectRule) -> Core<'p> {
    let declared = rule.keys.iter().filter_map(|(key, p)| Some((key.to_owned(), p.rule?)));
    let properties: Vec<_> = declared.collect();
    let mut patterns: Vec<_> =
        rule.patterns.iter().map(|(p, id)| (p.as_str().to_owned(), *id)).collect();
    let mut keywords = Vec::new();
    match rule.additional {
        Some(id) if rules[id].never => {
            keywords.push(("additionalProperties", Argument::Flag(false)));
        }
        Some(id) if rule.patterns.iter().any(|(pattern, _)| pattern.refers_to_groups()) => {
            keywords.push(("additionalProperties", Argument::Schema(id)));
        }
        Some(id) => patterns.push((other_keys(&properties, &patterns), id)),
        None => {}
    }
    for (keyword, schemas) in [("properties", properties), ("patternProperties", patterns)] {
        keywords.extend((!schemas.is_empty()).then_some((keyword, Argument::Schemas(schemas))));
    }
    let required = rule.keys.iter().filter(|(_, property)| property.required).map(|(key, _)| key);
    keywords.extend((rule.required > 0).then(|| ("required", Argument::Keys(required.collect()))));
    let at_least = |count| Core::Typed("object", vec![("minProperties", Argument::Count(count))]);
    let mut all = vec![Core::Typed("object", keywords)];
    all.extend((rule.size.min > 0).then(|| at_least(rule.size.min)));
    all.extend(rule.size.max.checked_add(1).map(|too_many| not(at_least(too_many))));
    Core::AllOf(all)
}

/// A pattern for the keys that are none of `properties` and match none of `patterns`.
fn other_keys(properties: &[(String, RuleId)], patterns: &[(String, RuleId)]) -> String {
    let mut text = String::from("^");
    for (key, _) in properties {
        let escape = |c| r"^$\.*+?()[]{}|".contains(c).then_some('\\').into_iter().chain([c]);
        let _ = write!(text, "(?!{}$)", key.chars().flat_map(escape).collect::<String>());
    }
    for (pattern, _) in patterns {
        let _ = write!(text, r"(?![\s\S]*?(?:{pattern}))");
    }
    text
}

impl Core<'_> {
    /// Writes it, and tells `used` of each definition that it refers to.
    fn write(&self, out: ValueWriter<'_>, used: &mut dyn FnMut(RuleId)) {
        if let Self::AllOf(list) | Self::AnyOf(list) = self
            && let [only] = &list[..]
        {
            return only.write(out, used);
        }
        out.object(|schema| match self {
            Self::Ref(id) => {
                used(*id);
                schema.key("$ref").string(&reference(*id));
            }
            Self::Not(inner) => inner.write(schema.key("not"), used),
            Self::AllOf(list) | Self::AnyOf(list) => {
                let keyword = if matches!(self, Self::AllOf(_)) { "allOf" } else { "anyOf" };
                schema
                    .key(keyword)
                    .array(|out| list.iter().for_each(|s| s.write(out.element(), used)));
            }
            Self::Enum(values) => schema.key("enum").array(|out| {
                values.iter().map(Node::from).for_each(|value| out.element().node(value));
            }),
            Self::Typed(name, keywords) => {
                schema.key("type").string(name);
                for (keyword, argument) in keywords {
                    argument.write(schema, keyword, used);
                }
            }
        });
    }
}

impl Argument<'_> {
    fn write(&self, schema: &mut ObjectWriter<'_>, keyword: &str, used: &mut dyn FnMut(RuleId)) {
        let out = schema.key(keyword);
        match self {
            Self::Flag(flag) => out.boolean(*flag),
            Self::Count(count) => out.integer(*count as u64),
            Self::Number(number) => out.number(*number),
            Self::Text(text) => out.string(text),
            Self::Keys(keys) => {
                out.array(|out| keys.iter().for_each(|key| out.element().string(key)));
            }
            Self::Schema(id) => Core::Ref(*id).write(out, used),
            Self::Tuple(ids) => {
                out.array(|out| {
                    ids.iter().for_each(|&id| Core::Ref(id).write(out.element(), used));
                });
            }
            Self::Schemas(entries) => out.object(|out| {
                entries.iter().for_each(|(key, id)| Core::Ref(*id).write(out.key(key), used));
            }),
        }
    }
}
