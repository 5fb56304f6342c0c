//! [`FormulaReader::keywords`]: the keywords of one schema object, in any draft, as formulas.

use jsonloom_json::{Kind, Node};
use jsonloom_schema::{Subschema, Type};

use super::FormulaReader;
use crate::logic::{Formula, Key, Scalar, Test};
use crate::solve::format;

/// The keywords for the least and the most of what each kind is made of.
const COUNTS: [(Kind, &str, &str); 3] = [
    (Kind::String, "minLength", "maxLength"),
    (Kind::Array, "minItems", "maxItems"),
    (Kind::Object, "minProperties", "maxProperties"),
];

impl<'a> FormulaReader<'a> {
    /// The formulas that a value has to meet.
    pub(super) fn keywords(&mut self, site: Subschema<'a>) -> Vec<Formula> {
        let mut all: Vec<_> = tests(site).into_iter().map(|test| self.graph.test(test)).collect();
        all.extend(self.types(site));
        all.extend(site.get("const").map(|value| self.graph.constant(value)));
        all.extend(site.get("enum").map(|_| self.enumeration(site)));
        self.array(site, &mut all);
        self.object(site, &mut all);
        self.applicators(site, &mut all);
        all.extend(site.references().map(|target| self.target(target)));
        all.extend(self.unevaluated(site, Kind::Object));
        all.extend(self.unevaluated(site, Kind::Array));
        all
    }

    pub(super) fn one(&mut self, site: Subschema<'a>, keyword: &str) -> Option<Formula> {
        site.get(keyword).map(|node| self.schema(site.inside(node)))
    }

    fn list(&mut self, site: Subschema<'a>, keyword: &str) -> Option<Vec<Formula>> {
        Some(
            site.get(keyword)?
                .as_array()?
                .iter()
                .map(|node| self.schema(site.inside(node)))
                .collect(),
        )
    }

    fn types(&mut self, site: Subschema<'a>) -> Option<Formula> {
        site.get("type")?;
        let types = site.types().iter().map(|named| {
            let kind = self.graph.test(Test::Is(named.kind()));
            let whole = if named == Type::Integer { self.graph.whole() } else { Formula::TRUE };
            self.graph.all([kind, whole])
        });
        let types: Vec<_> = types.collect();
        Some(self.graph.any(types))
    }

    fn enumeration(&mut self, site: Subschema<'a>) -> Formula {
        let containers = site.elements("enum").filter(|&value| Scalar::of(value).is_none());
        let mut any: Vec<_> = containers.map(|value| self.graph.constant(value)).collect();
        any.push(self.graph.among(site.elements("enum").filter_map(Scalar::of)));
        self.graph.any(any)
    }

    fn array(&mut self, site: Subschema<'a>, all: &mut Vec<Formula>) {
        let (prefix, rest) = match self.list(site, "items") {
            Some(prefix) => (prefix, "additionalItems"),
            None => (self.list(site, "prefixItems").unwrap_or_default(), "items"),
        };
        for (index, &element) in prefix.iter().enumerate() {
            all.push(self.graph.add(Test::Element(index), [element]));
        }
        all.extend(self.one(site, rest).map(|rest| match rest {
            Formula::FALSE => self.graph.test(Test::AtMost(Kind::Array, prefix.len() as u64)),
            rest => self.graph.add(Test::Elements(prefix.len()), [rest]),
        }));

        let Some(wanted) = self.one(site, "contains") else { return };
        let counts = (count(site, "minContains").unwrap_or(1), count(site, "maxContains"));
        if counts.0 > 0 {
            let array = self.graph.test(Test::Is(Kind::Array));
            let lacking = self.graph.add(Test::Elements(0), [!wanted]);
            all.push(!self.graph.all([array, lacking]));
        }
        if counts.0 > 1 || counts.1.is_some() {
            let (keyword, detail) = ("minContains or maxContains", format!("{counts:?}"));
            all.push(
                self.graph.add(Test::Opaque { keyword, kind: Some(Kind::Array), detail }, [wanted]),
            );
        }
    }

    fn object(&mut self, site: Subschema<'a>, all: &mut Vec<Formula>) {
        for (key, node) in site.members("properties") {
            let value = self.schema(site.inside(node));
            all.push(self.graph.add(Test::Field(key.into()), [value]));
        }
        for (pattern, node) in site.members("patternProperties") {
            let parts =
                [self.graph.test(Test::Pattern(pattern.into())), self.schema(site.inside(node))];
            all.push(self.graph.add(Test::Members, parts));
        }
        if let Some(value) = self.one(site, "additionalProperties") {
            let keys = self.undeclared(&[site]);
            all.push(self.graph.add(Test::Members, [keys, value]));
        }
        if let Some(keys) = self.one(site, "propertyNames") {
            all.push(self.graph.add(Test::Members, [!keys, Formula::FALSE]));
        }
        for keyword in ["dependencies", "dependentRequired", "dependentSchemas"] {
            for (key, node) in site.members(keyword) {
                let needed = match node.as_array() {
                    Some(keys) => required(keys.iter()).map(|test| self.graph.test(test)).collect(),
                    None => vec![self.schema(site.inside(node))],
                };
                let needed = self.graph.all(needed);
                let absent = self.graph.add(Test::Field(key.into()), [Formula::FALSE]);
                all.push(self.graph.any([absent, needed]));
            }
        }
    }

    /// The keys that the `properties` and `patternProperties` of `sites` leave.
    pub(super) fn undeclared(&mut self, sites: &[Subschema<'a>]) -> Formula {
        let keys = |keyword| sites.iter().flat_map(move |site| site.members(keyword));
        let names: Vec<Key> = keys("properties").map(|(key, _)| key.into()).collect();
        let mut all = vec![self.graph.other_than(&names)];
        for (pattern, _) in keys("patternProperties") {
            all.push(!self.graph.test(Test::Pattern(pattern.into())));
        }
        self.graph.all(all)
    }

    fn applicators(&mut self, site: Subschema<'a>, all: &mut Vec<Formula>) {
        all.extend(self.list(site, "allOf").into_iter().flatten());
        all.extend(self.list(site, "anyOf").map(|branches| self.graph.any(branches)));
        all.extend(self.list(site, "oneOf").map(|branches| self.graph.add(Test::One, branches)));
        all.extend(self.one(site, "not").map(|inner| !inner));
        if let Some(condition) = self.one(site, "if") {
            all.extend(self.one(site, "then").map(|then| self.graph.any([!condition, then])));
            all.extend(self.one(site, "else").map(|other| self.graph.any([condition, other])));
        }
    }
}

/// The keywords that have no subschemas.
fn tests(site: Subschema<'_>) -> Vec<Test> {
    let is_set = |keyword| site.get(keyword).and_then(Node::as_bool) == Some(true);
    let number = |keyword| site.get(keyword).and_then(Node::as_number).map(Into::into);
    let text = |keyword| site.get(keyword).and_then(Node::as_str);
    let mut tests: Vec<_> = site.required().map(|key| Test::Required(key.into())).collect();
    // In draft 4 the exclusive keywords are flags on the others.
    for (keyword, exclusive) in
        [("minimum", is_set("exclusiveMinimum")), ("exclusiveMinimum", true)]
    {
        tests.extend(number(keyword).map(|limit| Test::Minimum { limit, exclusive }));
    }
    for (keyword, exclusive) in
        [("maximum", is_set("exclusiveMaximum")), ("exclusiveMaximum", true)]
    {
        tests.extend(number(keyword).map(|limit| Test::Maximum { limit, exclusive }));
    }
    tests.extend(number("multipleOf").map(Test::MultipleOf));
    for (kind, least, most) in COUNTS {
        tests.extend(count(site, least).filter(|&n| n > 0).map(|n| Test::AtLeast(kind, n)));
        tests.extend(count(site, most).map(|n| Test::AtMost(kind, n)));
    }
    tests.extend(text("pattern").map(|pattern| Test::Pattern(pattern.into())));
    tests.extend(text("format").and_then(format::known).map(Test::Format));
    tests.extend(is_set("uniqueItems").then_some(Test::Unique));
    tests
}

fn required<'a>(keys: impl Iterator<Item = Node<'a>>) -> impl Iterator<Item = Test> {
    keys.filter_map(Node::as_str).map(|key| Test::Required(key.into()))
}

/// No value is large enough to tell the counts beyond `u64` apart.
fn count(site: Subschema<'_>, keyword: &str) -> Option<u64> {
    Some(site.get(keyword)?.as_number()?.as_u64().unwrap_or(u64::MAX))
}
