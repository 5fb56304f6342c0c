//! One schema object, from any draft to OpenAPI 3.1 or 3.0.

use indexmap::{IndexMap, IndexSet};
use jsonloom_json::{Kind, Node, with_stack};
use jsonloom_schema::{Subschema, Type};

use super::{Writer, annotations};
use crate::json::{Json, Members, members, object};
use crate::keywords::{self, ENDS, in_force, name, one};
use crate::note::below;

/// The keywords that both versions take as they are.
const PLAIN: &str = "format pattern minLength maxLength multipleOf minItems maxItems uniqueItems minProperties maxProperties";

/// The keywords that only 3.1 has, and that no other function here writes.
const NEW: &str = "if then else contains minContains maxContains propertyNames dependencies dependentRequired \
                   dependentSchemas unevaluatedItems unevaluatedProperties contentSchema";

/// A schema object in the making.
pub(super) struct Sketch<'p, 'v> {
    pub(super) site: Subschema<'v>,
    pub(super) path: &'p str,
    out: Members<'v>,
    /// What goes into its `allOf`.
    parts: Vec<Json<'v>>,
}

impl<'v> Sketch<'_, 'v> {
    /// Adds a keyword, in a part of its own if it has that one already.
    pub(super) fn add(&mut self, keyword: &str, value: Json<'v>) {
        if self.out.contains_key(keyword) {
            self.parts.push(object([(keyword, value)]));
        } else {
            self.out.insert(keyword.to_owned(), value);
        }
    }
}

impl<'v> Writer<'v> {
    pub(super) fn schema(&mut self, site: Subschema<'v>, path: &str) -> Members<'v> {
        let values = keywords::values(site);
        if site.node().as_bool() == Some(false) || values.as_ref().is_some_and(Vec::is_empty) {
            return members([("not", object([]))]);
        }
        let mut sketch = Sketch { site, path, out: Members::new(), parts: Vec::new() };
        annotations::copy(site, self.is_old, &mut sketch.out);
        self.types(&mut sketch, values);
        for keyword in PLAIN.split(' ') {
            site.get(keyword).into_iter().for_each(|value| sketch.add(keyword, value.into()));
        }
        for (keyword, limit) in keywords::bounds(site) {
            let flagged = ENDS.into_iter().find(|end| self.is_old && end[1] == keyword);
            sketch.add(flagged.map_or(keyword, |end| end[0]), limit.into());
            flagged.into_iter().for_each(|_| sketch.add(keyword, true.into()));
        }
        self.array(&mut sketch);
        self.object(&mut sketch);
        self.in_place(&mut sketch);
        for keyword in in_force(site).filter(|key| NEW.split_whitespace().any(|it| it == *key)) {
            self.newer(&mut sketch, keyword);
        }
        let Sketch { mut out, mut parts, .. } = sketch;
        // Beside an `allOf`, OpenAPI's tools ask that each required key be a listed one.
        if !parts.is_empty() && !out.contains_key("properties") {
            parts.extend(out.shift_remove("required").map(|keys| object([("required", keys)])));
        }
        if self.is_old && out.len() + parts.len() > 1 {
            parts.splice(..0, out.shift_remove("$ref").map(|target| object([("$ref", target)])));
        }
        out.extend((!parts.is_empty()).then(|| ("allOf".to_owned(), Json::List(parts))));
        out
    }

    /// The subschema at `node`, which these steps lead to.
    fn inner(&mut self, sketch: &Sketch<'_, 'v>, node: Node<'v>, steps: &[&str]) -> Json<'v> {
        let site = sketch.site.inside(node);
        self.users.entry(site.id()).or_default().push(sketch.site.id());
        let path = steps.iter().fold(sketch.path.to_owned(), |path, step| below(&path, step));
        Json::Map(with_stack(|| self.schema(site, &path)))
    }

    pub(super) fn list(&mut self, sketch: &Sketch<'_, 'v>, keyword: &str) -> Vec<Json<'v>> {
        let elements = sketch.site.elements(keyword).enumerate();
        elements
            .map(|(index, node)| self.inner(sketch, node, &[keyword, &index.to_string()]))
            .collect()
    }

    fn named(&mut self, sketch: &Sketch<'_, 'v>, keyword: &str) -> Members<'v> {
        let schemas = sketch.site.members(keyword).filter(|(_, node)| node.kind() != Kind::Array);
        schemas
            .map(|(key, node)| (key.to_owned(), self.inner(sketch, node, &[keyword, key])))
            .collect()
    }

    /// The subschema under a keyword that takes `true` and `false` as they are.
    fn rest(&mut self, sketch: &Sketch<'_, 'v>, keyword: &str) -> Option<Json<'v>> {
        let node = sketch.site.get(keyword)?;
        Some(node.as_bool().map_or_else(|| self.inner(sketch, node, &[keyword]), Json::from))
    }

    fn types(&mut self, sketch: &mut Sketch<'_, 'v>, values: Option<Vec<Node<'v>>>) {
        let mut types = sketch.site.types();
        // Generators make more of an enum that has its type.
        if types.is_empty()
            && values.as_ref().is_some_and(|all| all.iter().all(|it| it.kind() == Kind::String))
        {
            types = Type::String.into();
        }
        let named: Vec<_> = types.iter().filter(|&it| !self.is_old || it != Type::Null).collect();
        let branch = |(index, it): (usize, &Type)| {
            let mut schema = members([("type", it.name().into())]);
            schema.extend(
                (self.is_old && index == 0 && types.contains(Type::Null))
                    .then(|| ("nullable".to_owned(), true.into())),
            );
            schema.extend(
                (self.is_old && *it == Type::Array && named.len() > 1)
                    .then(|| ("items".to_owned(), object([]))),
            );
            schema
        };
        match named[..] {
            _ if types.is_empty() => {}
            // Null alone is a nullable type that has no other value.
            [] => {
                sketch.out.extend(branch((0, &Type::String)));
                sketch.add("enum", Json::List(vec![Json::Null]));
            }
            [only] => sketch.out.extend(branch((0, &only))),
            _ if self.is_old => {
                sketch.add("anyOf", named.iter().enumerate().map(branch).map(Json::Map).collect())
            }
            _ => sketch.add("type", named.iter().map(|it| it.name()).collect()),
        }
        match values.as_deref() {
            Some(&[only]) if !self.is_old && sketch.site.get("const").is_some() => {
                sketch.add("const", only.into())
            }
            Some(_) => sketch.add(
                "enum",
                values.into_iter().flatten().collect::<IndexSet<_>>().into_iter().collect(),
            ),
            None => {}
        }
    }

    fn array(&mut self, sketch: &mut Sketch<'_, 'v>) {
        let [prefix, rest] = keywords::item_keywords(sketch.site);
        let mut first = self.list(sketch, prefix);
        if !self.is_old {
            let rest = self.rest(sketch, rest);
            if !first.is_empty() {
                sketch.add("prefixItems", Json::List(first));
            }
            return rest.into_iter().for_each(|rest| sketch.add("items", rest));
        }
        let mut items = self.rest(sketch, rest).filter(|it| !matches!(it, Json::Boolean(true)));
        let most = sketch.site.get("maxItems").and_then(|it| it.as_number()?.as_u64());
        let is_closed = matches!(items, Some(Json::Boolean(false)));
        if is_closed && most.is_none_or(|most| most > first.len() as u64) {
            sketch.out.insert("maxItems".into(), Json::Count(first.len()));
        }
        let is_closed = is_closed || most.is_some_and(|most| most <= first.len() as u64);
        if !first.is_empty() {
            self.loosen(
                sketch.site,
                sketch.path,
                "a tuple is a list, in which any element may have any of its schemas",
            );
            items = (is_closed || items.is_some()).then(|| {
                first.extend(items.take().filter(|_| !is_closed));
                any_of(first)
            });
        }
        let items = items.filter(|it| !matches!(it, Json::Boolean(_)));
        if items.is_some()
            || matches!(sketch.out.get("type"), Some(Json::Text(name)) if name == "array")
        {
            sketch.add("items", items.unwrap_or(object([])));
        }
    }

    fn object(&mut self, sketch: &mut Sketch<'_, 'v>) {
        let (properties, patterns) =
            (self.named(sketch, "properties"), self.named(sketch, "patternProperties"));
        let mut others = self.rest(sketch, "additionalProperties");
        if !properties.is_empty() {
            sketch.add("properties", Json::Map(properties));
        }
        if self.is_old && !patterns.is_empty() {
            self.loosen(
                sketch.site,
                sketch.path,
                "`patternProperties` is left out, and any key may have such values",
            );
            others = others.filter(|it| !matches!(it, Json::Boolean(true))).map(|others| {
                any_of(
                    patterns
                        .into_values()
                        .chain(Some(others).filter(|it| !matches!(it, Json::Boolean(_))))
                        .collect(),
                )
            });
        } else if !patterns.is_empty() {
            sketch.add("patternProperties", Json::Map(patterns));
        }
        let required: Vec<_> = sketch.site.required().collect();
        if !required.is_empty() {
            sketch.add("required", required.into_iter().collect());
        }
        others.into_iter().for_each(|others| sketch.add("additionalProperties", others));
    }

    fn in_place(&mut self, sketch: &mut Sketch<'_, 'v>) {
        let site = sketch.site;
        for target in site.references() {
            match target {
                Some(target) => {
                    sketch.add("$ref", Json::Text(self.reference(site, target, || name(target))))
                }
                None => self.loosen(site, sketch.path, "a dynamic reference is left out"),
            }
        }
        let parts = self.list(sketch, "allOf");
        sketch.parts.extend(parts);
        for keyword in ["anyOf", "oneOf"].into_iter().filter(|keyword| site.get(keyword).is_some())
        {
            self.union(sketch, keyword);
        }
        match one(site, "not") {
            Some(negated) if self.looser.contains(&negated.id()) => {
                self.leave_out(site, sketch.path, "not")
            }
            Some(negated) => {
                let negated = self.inner(sketch, negated.node(), &["not"]);
                sketch.add("not", negated);
            }
            None => {}
        }
    }

    /// Writes one of the keywords that only 3.1 has.
    fn newer(&mut self, sketch: &mut Sketch<'_, 'v>, keyword: &str) {
        let site = sketch.site;
        let is_looser = |key| one(site, key).is_some_and(|it| self.looser.contains(&it.id()));
        let would_narrow = match keyword {
            "if" | "then" | "else" => is_looser("if"),
            "maxContains" => is_looser("contains"),
            "unevaluatedItems" | "unevaluatedProperties" => self.looser.contains(&site.id()),
            _ => false,
        };
        if self.is_old || would_narrow {
            return self.leave_out(site, sketch.path, keyword);
        }
        match keyword {
            "minContains" | "maxContains" => {
                site.get(keyword).into_iter().for_each(|it| sketch.add(keyword, it.into()))
            }
            "dependencies" | "dependentRequired" | "dependentSchemas" => {
                let lists = site.members(keyword).filter(|(_, it)| it.kind() == Kind::Array);
                let lists: Members<'_> =
                    lists.map(|(key, it)| (key.to_owned(), it.into())).collect();
                for (keyword, map) in [
                    ("dependentRequired", lists),
                    ("dependentSchemas", self.named(sketch, keyword)),
                ] {
                    if !map.is_empty() {
                        sketch.add(keyword, Json::Map(map));
                    }
                }
            }
            _ => self.rest(sketch, keyword).into_iter().for_each(|it| sketch.add(keyword, it)),
        }
    }
}

/// The schema that accepts what any of these does, each of them once.
fn any_of(branches: Vec<Json<'_>>) -> Json<'_> {
    let distinct: IndexMap<_, _> = branches.into_iter().map(|it| (it.to_document(), it)).collect();
    let mut branches: Vec<_> = distinct.into_values().collect();
    if branches.len() == 1 { branches.remove(0) } else { object([("anyOf", Json::List(branches))]) }
}
