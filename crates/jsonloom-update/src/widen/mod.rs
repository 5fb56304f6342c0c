//! [`Widener`]: makes the edits that one round's needs call for. Each only widens its subschema.

mod branches;

use foldhash::HashSet;
use jsonloom::json::{Kind, Node, Number, Object};
use jsonloom::schema::{Subschema, Type, Types};
use jsonloom::{Document, Draft, Schema};

use crate::Error;
use crate::graft::Grafter;
use crate::need::Fix;
use crate::tally::{Demand, MAX_VALUES, further};
use crate::text::Edits;
use crate::unions::Unions;

/// The keywords that concern only one kind of value, but for strings and numbers.
const OF_CONTAINERS: &str = "properties patternProperties additionalProperties required \
                             unevaluatedProperties items prefixItems additionalItems minItems \
                             maxItems unevaluatedItems not";

/// The most bytes of a value that a message quotes.
const MAX_QUOTED: usize = 60;

pub(crate) struct Widener<'a, 'v> {
    pub(crate) root: Node<'v>,
    pub(crate) unions: &'a Unions<'v>,
    pub(crate) grafter: Grafter<'a, 'v>,
    pub(crate) edits: Edits,
    /// Whether values of the data may be written.
    pub(crate) allows_values: bool,
    /// The subschemas whose `type` is edited. They take one new type in a round.
    pub(crate) retyped: HashSet<usize>,
}

/// What was done, unless it has to wait for the next round.
type Done = Result<Option<String>, Error>;

fn list<'d>(values: impl IntoIterator<Item = Node<'d>>) -> Document {
    Document::build(|out| out.array(|out| values.into_iter().for_each(|it| out.element().node(it))))
}

fn brief(value: &dyn std::fmt::Display) -> String {
    let text = value.to_string();
    let end = text.floor_char_boundary(MAX_QUOTED);
    format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
}

impl<'v> Widener<'_, 'v> {
    pub(crate) fn apply(&mut self, site: Subschema<'v>, fix: &Fix, demand: &Demand) -> Done {
        let values = &demand.values[..];
        Ok(Some(match *fix {
            Fix::Type(new) => return self.add_type(site, new, demand),
            Fix::Values => self.add_values(site, values),
            Fix::Limit(keyword) if !self.allows_values => self.drop(site, keyword),
            Fix::Limit(keyword) => return Ok(self.move_limit(site, keyword, values)),
            Fix::Drop(keyword) => self.drop(site, keyword),
            Fix::Unlist { keyword, list, element } => {
                let nodes = self.root.descendant(list).zip(self.root.descendant(element));
                return Ok(nodes.map(|(list, element)| self.unlist(site, keyword, list, element)));
            }
            Fix::Field(keyword, ref key) => self.add_field(site, keyword, key, values)?,
            Fix::Rest(keyword) => {
                let schema = self.grafter.learn_bare(values)?;
                let schema = self.plant(schema, site, None);
                site.get(keyword)
                    .into_iter()
                    .for_each(|rest| self.edits.replace(rest, schema.clone()));
                "allowed other keys, which are too many to name".to_owned()
            }
            Fix::Fill if self.edits.replacement(site.node()).is_some() => return Ok(None),
            Fix::Fill => {
                let schema = self.grafter.learn_bare(values)?;
                if site.node().id() == self.root.id() {
                    self.edits.replace(self.root, schema.to_document(site.draft()));
                } else {
                    let schema = self.plant(schema, site, None);
                    self.edits.replace(site.node(), schema);
                }
                "replaced false by a schema".to_owned()
            }
            Fix::Variant(keyword, ref tag) => self.add_variant(site, keyword, tag, values)?,
            Fix::Case(ref key, ref tag) => self.add_case(site, key, tag, values)?,
            Fix::Branch(keyword, kind) => self.add_branch(site, keyword, kind, demand)?,
            Fix::Overlap | Fix::Stuck(..) => return Ok(None),
        }))
    }

    fn plant(&mut self, schema: Schema, site: Subschema<'v>, name: Option<&str>) -> Document {
        self.grafter.plant(schema, (site, name), &mut self.edits)
    }

    fn add_field(
        &mut self,
        site: Subschema<'v>,
        keyword: &str,
        key: &str,
        values: &[Document],
    ) -> Result<String, Error> {
        let schema = if keyword == "unevaluatedProperties" && may_evaluate(site, key) {
            true.into()
        } else {
            self.grafter.learn(key, values)?
        };
        let schema = self.plant(schema, site, None);
        self.edits.add_under(site.node(), "properties", key, schema);
        Ok(format!("added the optional field {}", brief(&Document::build(|out| out.string(key)))))
    }

    fn add_type(&mut self, site: Subschema<'v>, new: Type, demand: &Demand) -> Done {
        let Some(types) = site.get("type").filter(|_| self.retyped.insert(site.id().1)) else {
            return Ok(None);
        };
        let name = Document::build(|out| out.string(new.name()));
        let mut old = site.elements("type").chain([types]);
        if let Some(integer) = old.find(|it| new == Type::Number && it.as_str() == Some("integer"))
        {
            self.edits.replace(integer, name);
            return Ok(Some("allowed fractions".to_owned()));
        } else if types.kind() == Kind::Array {
            self.edits.add(types, None, name);
        } else {
            self.edits.replace(types, list([types, name.root()]));
        }
        // Keywords for a kind that was not allowed can reject nothing that was.
        if matches!(new, Type::Object | Type::Array)
            && let Some(mut own) =
                Some(self.grafter.learn(&demand.key, &demand.values)?.into_keywords())
            && own.types.iter().any(|it| it == new)
            && site.get("$ref").is_none()
        {
            own.types = Types::default();
            let keywords = Schema::from(own.clone()).to_fragment(site.draft());
            let mut keys = keywords.root().as_object().into_iter().flat_map(Object::keys);
            let is_safe = |key| {
                OF_CONTAINERS.split(' ').any(|it| it == key) && site.node().get(key).is_none()
            };
            if keys.all(|key| key == site.draft().defs_keyword() || is_safe(key)) {
                let planted = self.plant(own.into(), site, None);
                for (key, value) in planted.root().as_object().into_iter().flatten() {
                    self.edits.add(site.node(), Some(key), value.into());
                }
            }
        }
        Ok(Some(format!("allowed the type {new}")))
    }

    fn add_values(&mut self, site: Subschema<'v>, values: &[Document]) -> String {
        let (constant, listed) = (site.get("const"), site.get("enum"));
        if values.len() > MAX_VALUES || !self.allows_values {
            constant.into_iter().chain(listed).for_each(|it| self.edits.remove(it));
            return "allowed any value".to_owned();
        }
        let new = values.iter().map(Document::root);
        match (constant, listed) {
            (Some(constant), None) => {
                self.edits.rename(constant, "enum");
                self.edits.replace(constant, list([constant].into_iter().chain(new)));
            }
            (_, Some(listed)) => {
                constant.into_iter().for_each(|it| self.edits.remove(it));
                let missing = new.filter(|&value| site.elements("enum").all(|old| old != value));
                missing.for_each(|value| self.edits.add(listed, None, value.into()));
            }
            (None, None) => {}
        }
        let texts: Vec<_> = values.iter().map(ToString::to_string).collect();
        format!("allowed {}", brief(&texts.join(", ")))
    }

    fn move_limit(
        &mut self,
        site: Subschema<'v>,
        keyword: &'static str,
        values: &[Document],
    ) -> Option<String> {
        let (inclusive, exclusive) = match keyword {
            "minimum" | "exclusiveMinimum" => ("minimum", "exclusiveMinimum"),
            "maximum" | "exclusiveMaximum" => ("maximum", "exclusiveMaximum"),
            _ => (keyword, ""),
        };
        // In draft 4 the exclusive keywords are flags on the others.
        let flag = site.node().get(exclusive).filter(|_| site.draft() == Draft::Draft4);
        flag.into_iter().for_each(|flag| self.edits.remove(flag));
        let keyword = if flag.is_some() { inclusive } else { keyword };
        let old = site.node().get(keyword)?;
        let new = further(keyword, old, values.first()?.root());
        let is_taken = keyword != inclusive && site.node().get(inclusive).is_some();
        let is_finite = |new: &Document| new.root().as_number().is_some_and(Number::is_finite);
        let Some(new) = new.filter(|new| is_finite(new) && !is_taken) else {
            return Some(self.drop(site, keyword));
        };
        if keyword != inclusive {
            self.edits.rename(old, inclusive);
        }
        let was =
            if flag.is_some_and(|it| it.as_bool() == Some(true)) { exclusive } else { keyword };
        let message = format!("changed {was} {} to {inclusive} {}", brief(&old), brief(&new));
        self.edits.replace(old, new);
        Some(message)
    }

    fn drop(&mut self, site: Subschema<'v>, keyword: &'static str) -> String {
        let zero = Document::build(|out| out.integer(0));
        let old = site.node().get(keyword);
        // `contains` also says which elements are evaluated, so it stays where it can.
        if site.draft() >= Draft::Draft2019_09 && matches!(keyword, "contains" | "minContains") {
            match site.get("minContains") {
                Some(least) => self.edits.replace(least, zero),
                None => self.edits.add(site.node(), Some("minContains"), zero),
            }
            return "set minContains to 0".to_owned();
        }
        old.into_iter().for_each(|old| self.edits.remove(old));
        format!("removed {keyword} {}", old.map(|old| brief(&old)).unwrap_or_default())
    }

    fn unlist(
        &mut self,
        site: Subschema<'v>,
        keyword: &str,
        list: Node<'v>,
        element: Node<'v>,
    ) -> String {
        self.edits.remove(element);
        // Draft 4 allows no empty list of keys, and no draft an empty union.
        if list.as_array().into_iter().flatten().all(|it| self.edits.is_removed(it)) {
            self.edits.remove(site.get("not").filter(|_| keyword == "not").unwrap_or(list));
        }
        match element.get("required") {
            Some(keys) => format!("allowed the keys {} together", brief(&keys)),
            None if keyword == "required" => format!("made {} optional", brief(&element)),
            None => format!("removed {} from {keyword}", brief(&element)),
        }
    }
}

/// Whether some branch of `site` may evaluate `key`. A schema for it beside them would narrow that branch.
fn may_evaluate(site: Subschema<'_>, key: &str) -> bool {
    let (mut pending, mut seen) = (site.in_place(), HashSet::default());
    while let Some(part) = pending.pop() {
        let has = |keyword| part.get(keyword).is_some();
        if part.members("properties").any(|field| field.0 == key)
            || has("patternProperties")
            || has("additionalProperties")
            || has("unevaluatedProperties") && part.id() != site.id()
        {
            return true;
        }
        let condition = part.get("if").filter(|_| seen.insert(part.id()));
        pending.extend(condition.into_iter().flat_map(|node| part.inside(node).in_place()));
    }
    false
}
