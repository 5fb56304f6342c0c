//! [`Compiler::rule`]: the keywords of one schema object, in any draft, as a [`Rule`].
//!
//! The schema has passed its metaschema, so each keyword's value has the right form.

use std::cmp::Ordering::{Greater, Less};
use std::sync::{Arc, OnceLock};

use foldhash::HashSet;
use jsonloom_json::{Kind, Node};

use super::scope::Scopes;
use super::{Compiler, Task};
use crate::error::{SchemaError, SchemaErrorKind};
use crate::format::Format;
use crate::load::{Dialect, RECURSIVE_ANCHOR, SchemaAt};
use crate::pattern::{Pattern, PatternError};
use crate::program::{
    Applicator, ArrayRule, Bound, Branches, Chain, Dependency, Limits, NumberRule, ObjectRule,
    Origin, Property, Rule, RuleId, StringRule,
};
use crate::{Type, Types, uri};

impl Compiler<'_> {
    pub(super) fn rule(&mut self, id: RuleId) -> Result<Rule, SchemaError> {
        let task = self.tasks[id];
        let SchemaAt { resource, node } = task.place;
        let resource = &self.registry.resources[resource];
        let dialect = resource.dialect;
        let origin = Origin { source: resource.source, node: node.id(), dialect };
        let members = node.as_object().into_iter().flatten();
        let keywords = members.filter(|&(key, _)| dialect.is_in_force(key, node)).collect();
        let mut schema = Schema { compiler: self, task, dialect, keywords };
        if origin.source == 0 {
            // Definitions that nothing uses must be sound too.
            for (_, definition) in schema.members("definitions").chain(schema.members("$defs")) {
                schema.subschema(definition);
            }
        }
        let types = dialect.types(node);
        let constant = schema.get("const").map(|value| ("const", [value].into_iter().collect()));
        let listed = schema.get("enum").map(|_| ("enum", schema.elements("enum").collect()));
        Ok(Rule {
            origin,
            never: node.as_bool() == Some(false),
            types,
            constants: constant.into_iter().chain(listed).collect(),
            number: schema.number(types),
            string: schema.string()?,
            array: schema.array(id),
            object: schema.object(id)?,
            applicators: schema.applicators()?,
            unevaluated_items: schema.one("unevaluatedItems"),
            unevaluated_properties: schema.one("unevaluatedProperties"),
            ..Rule::default()
        })
    }
}

/// The schema object being compiled.
struct Schema<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    task: Task<'a>,
    dialect: Dialect,
    /// Those that are in force.
    keywords: Vec<(&'a str, Node<'a>)>,
}

impl<'a> Schema<'_, 'a> {
    fn get(&self, keyword: &str) -> Option<Node<'a>> {
        self.keywords.iter().find(|&&(key, _)| key == keyword).map(|&(_, value)| value)
    }

    fn elements(&self, keyword: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.get(keyword).and_then(Node::as_array).into_iter().flatten()
    }

    fn members(&self, keyword: &str) -> impl Iterator<Item = (&'a str, Node<'a>)> + use<'a> {
        self.get(keyword).and_then(Node::as_object).into_iter().flatten()
    }

    fn is_set(&self, keyword: &str) -> bool {
        self.get(keyword).and_then(Node::as_bool) == Some(true)
    }

    /// A count too large for memory reads as the largest there is, which means the same.
    fn count(&self, keyword: &str) -> Option<usize> {
        let count = self.get(keyword)?.as_number()?.as_u64();
        Some(count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX))
    }

    fn limits(&self, min: &str, max: &str) -> Limits {
        Limits { min: self.count(min).unwrap_or(0), max: self.count(max).unwrap_or(usize::MAX) }
    }

    fn subschema(&mut self, node: Node<'a>) -> RuleId {
        let place = self.compiler.registry.inside(self.task.place, node);
        self.compiler.request(place, self.task.scope)
    }

    fn one(&mut self, keyword: &str) -> Option<RuleId> {
        self.get(keyword).map(|node| self.subschema(node))
    }

    fn list(&mut self, keyword: &str) -> Vec<RuleId> {
        self.elements(keyword).map(|node| self.subschema(node)).collect()
    }

    fn pattern(&mut self, text: &'a str, at: Node<'a>) -> Result<Arc<Pattern>, SchemaError> {
        if let Some(pattern) = self.compiler.patterns.get(text) {
            return Ok(Arc::clone(pattern));
        }
        let pattern = Pattern::new(text).map(Arc::new).map_err(|PatternError(reason)| {
            let kind = SchemaErrorKind::BadPattern { pattern: text.to_owned(), reason };
            self.compiler.error(SchemaAt { node: at, ..self.task.place }, kind)
        })?;
        self.compiler.patterns.insert(text, Arc::clone(&pattern));
        Ok(pattern)
    }

    fn number(&self, types: Types) -> Option<Box<NumberRule>> {
        // In draft 4 the exclusive keywords are flags on the others.
        let bounds: Vec<_> = [
            ("minimum", Greater, self.is_set("exclusiveMinimum")),
            ("maximum", Less, self.is_set("exclusiveMaximum")),
            ("exclusiveMinimum", Greater, true),
            ("exclusiveMaximum", Less, true),
        ]
        .into_iter()
        .filter_map(|(keyword, side, exclusive)| {
            Some(Bound { keyword, limit: self.get(keyword)?.as_number()?.into(), side, exclusive })
        })
        .collect();
        let integer = types.contains(Type::Integer) && !types.contains(Type::Number);
        let multiple_of = self.get("multipleOf").and_then(Node::as_number).map(Into::into);
        (integer || !bounds.is_empty() || multiple_of.is_some())
            .then(|| Box::new(NumberRule { integer, bounds, multiple_of }))
    }

    fn string(&mut self) -> Result<Option<Box<StringRule>>, SchemaError> {
        let length = self.limits("minLength", "maxLength");
        let pattern = self.get("pattern").and_then(|at| Some(self.pattern(at.as_str()?, at)));
        let pattern = pattern.transpose()?;
        let asserted = self.compiler.assert_formats || self.dialect.asserts_formats();
        let name = self.get("format").filter(|_| asserted).and_then(Node::as_str);
        let format = name.and_then(Format::named);
        Ok((length != Limits::NONE || pattern.is_some() || format.is_some())
            .then(|| Box::new(StringRule { length, pattern, format })))
    }

    fn array(&mut self, owner: RuleId) -> Option<Box<ArrayRule>> {
        let (prefix, rest) = if self.get("items").is_some_and(|items| items.kind() == Kind::Array) {
            (self.list("items"), self.one("additionalItems"))
        } else {
            (self.list("prefixItems"), self.one("items"))
        };
        let contains = self.one("contains").map(|rule| {
            let min = self.count("minContains").unwrap_or(1);
            (rule, Limits { min, ..self.limits("minContains", "maxContains") })
        });
        let (length, unique) = (self.limits("minItems", "maxItems"), self.is_set("uniqueItems"));
        let has_items = !prefix.is_empty() || rest.is_some() || contains.is_some();
        (has_items || unique || length != Limits::NONE)
            .then(|| Box::new(ArrayRule { owner, length, unique, prefix, rest, contains }))
    }

    fn object(&mut self, owner: RuleId) -> Result<Option<Box<ObjectRule>>, SchemaError> {
        let listed = self.dialect.required(self.task.place.node).collect::<Vec<_>>();
        let mut undeclared: HashSet<_> = listed.iter().copied().collect();
        let required = undeclared.len();
        let mut keys = Vec::new();
        for (key, node) in self.members("properties") {
            let required = undeclared.remove(key);
            keys.push((key, Property { rule: Some(self.subschema(node)), required }));
        }
        let only_required = listed.into_iter().filter(|key| undeclared.remove(key));
        keys.extend(only_required.map(|key| (key, Property { rule: None, required: true })));

        let mut patterns = Vec::new();
        for (text, node) in self.members("patternProperties") {
            patterns.push((self.pattern(text, node)?, self.subschema(node)));
        }
        let mut dependencies = Vec::new();
        for keyword in ["dependencies", "dependentRequired"] {
            for (key, list) in self.members(keyword) {
                let needed = list.as_array().into_iter().flatten().filter_map(Node::as_str);
                let entry =
                    |needs: &str| Dependency { keyword, key: key.into(), needs: needs.into() };
                dependencies.extend(needed.map(entry));
            }
        }
        let (additional, names) = (self.one("additionalProperties"), self.one("propertyNames"));
        let size = self.limits("minProperties", "maxProperties");
        let listless = keys.is_empty() && patterns.is_empty() && dependencies.is_empty();
        if listless && additional.or(names).is_none() && size == Limits::NONE {
            return Ok(None);
        }
        let keys = keys.into_iter().collect();
        let rule = ObjectRule {
            owner,
            size,
            keys,
            required,
            patterns,
            additional,
            names,
            dependencies,
            speller: OnceLock::new(),
        };
        Ok(Some(Box::new(rule)))
    }

    fn applicators(&mut self) -> Result<Vec<Applicator>, SchemaError> {
        let mut all = Vec::new();
        for keyword in ["$ref", "$dynamicRef", "$recursiveRef"] {
            if let Some(reference) = self.get(keyword).filter(|uri| uri.kind() == Kind::String) {
                all.push(Applicator::Reference(self.reference(keyword, reference)?));
            }
        }
        let mut branches = |keyword| self.get(keyword).map(|_| Branches::new(self.list(keyword)));
        all.extend(branches("allOf").map(Applicator::AllOf));
        all.extend(branches("anyOf").map(Applicator::AnyOf));
        all.extend(branches("oneOf").map(Applicator::OneOf));
        all.extend(self.one("not").map(Applicator::Not));
        if let Some(condition) = self.one("if") {
            all.push(Applicator::If(Chain {
                conditions: Branches::new(vec![condition]),
                consequences: vec![self.one("then")],
                otherwise: self.one("else"),
            }));
        }
        for (key, node) in self.members("dependencies").chain(self.members("dependentSchemas")) {
            if node.kind() != Kind::Array {
                all.push(Applicator::Dependent(key.into(), self.subschema(node)));
            }
        }
        Ok(all)
    }

    fn reference(&mut self, keyword: &str, reference: Node<'a>) -> Result<RuleId, SchemaError> {
        let Task { place, scope } = self.task;
        let Compiler { registry, scopes, targets, .. } = &mut *self.compiler;
        let initial = registry.resolve(place.resource, reference)?;
        let (_, fragment) = uri::split_fragment(reference.as_str().unwrap_or_default());
        let anchor = match keyword {
            "$dynamicRef" if !fragment.is_empty() => Some(fragment),
            "$recursiveRef" => Some(RECURSIVE_ANCHOR),
            _ => None,
        };
        let target = anchor.and_then(|name| scopes.redirect(scope, name, initial, registry));
        let target = target.unwrap_or(initial);

        let [from, to] = [place, target].map(|at| &registry.resources[at.resource]);
        // The dynamic anchors in scope may extend a metaschema.
        let is_extended = registry.sources[to.source].standard && scope != Scopes::EMPTY;
        let lead = (!is_extended).then_some(((to.source, target.node.id()), to.dialect));
        let known = targets.entry((from.source, reference.id())).or_insert(lead);
        if *known != lead {
            *known = None;
        }
        Ok(self.compiler.request(target, scope))
    }
}
