//! [`read`]: JSON as a plan, or the first thing that is wrong with it.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_json::{Kind, Node, Object, Pointer, with_stack};

use super::{ANY, ARRAYS, NUMBERS, ROOT, STRINGS};
use crate::store::KINDS;
use crate::store::expect::{self, Fault, Read, each, fault, optional, required, unknown};
use crate::{
    Arrays, Caps, Class, Entity, KeyPattern, Objects, Plan, PlanBuilder, PlanError, Position,
    PositionId, Record, Tagged, Tuple, ValuePattern,
};

/// The caps of a file that gives none. They are the format's, whatever [`Caps::new`] comes to be.
const CAPS: Caps = Caps { keys: 1_000, tags: 100, values: 32 };

/// The keys that any position may have.
const GENERAL: &[&str] =
    &["name", "evidence", "kinds", "enum", "pattern", "burst", "arriving", "grows"];

/// The keys of each way to read objects, and of each way to read arrays.
const OBJECT_FORMS: &[&[&str]] = &[
    &["fields", "optional", "values", "keyPattern", "rivals"],
    &["tag", "common", "variants", "untagged"],
    &["entities"],
    &["objects"],
];
const ARRAY_FORMS: &[&[&str]] = &[&["elements", "tuple"], &["arrayEntities"]];

/// Reads a plan whose format and version are checked, and numbers it canonically.
pub(in crate::store) fn read(file: Node<'_>) -> Read<'_, Plan> {
    let file =
        expect::record(file, &["format", "version", "class", "caps", "bounds", "positions"])?;
    let named = expect::map(required(file, "positions")?)?;
    let mut reader = PlanReader {
        plan: Plan::builder(),
        keys: [&[GENERAL], OBJECT_FORMS, ARRAY_FORMS].concat().concat(),
        names: BTreeMap::new(),
        sources: vec![required(named, ROOT)?],
    };
    let mut defaults = CAPS;
    if let Some(class) = optional(file, "class", class)? {
        reader.plan.class(class);
        defaults = Caps::none();
    }
    reader.plan.caps(optional(file, "caps", |node| caps(node, defaults))?.unwrap_or(defaults));
    reader.plan.bounds(optional(file, "bounds", expect::boolean)?.unwrap_or(false));

    for (key, body) in named.entries() {
        let id = match expect::string(key)? {
            ROOT => PositionId::ROOT,
            name if name.starts_with(ROOT) => reader.add(body),
            _ => return fault(key, format!("a position's name starts with {ROOT:?}")),
        };
        reader.names.insert(expect::string(key)?, id);
    }
    for (name, body) in named {
        let id = reader.names[name];
        reader.plan[id] = reader.in_place(body)?;
    }
    match reader.plan.build() {
        Ok(plan) => Ok(plan.canonical().0),
        Err(error) => {
            let (id, cause) = explained(&error);
            fault(reader.sources[id.0], format!("this position {cause}"))
        }
    }
}

fn explained(error: &PlanError) -> (PositionId, &'static str) {
    match *error {
        PlanError::Dangling(id) => (id, "names one that is not in the plan"),
        PlanError::EmptyUnion(id) => (id, "has a union with no tag key or no entities"),
        PlanError::VariantReused(id) => (id, "is a variant, so only its union may name it, once"),
        PlanError::SharedReused(id) => {
            (id, r#"is named under "objects", so it cannot be the root, a field or an element"#)
        }
        PlanError::Cycle(id) => (id, "hands its values on in a circle"),
    }
}

fn class(node: Node<'_>) -> Read<'_, Class> {
    let class =
        expect::record(node, &["numbers", "multipleOf", "strings", "arrays", "structural"])?;
    Ok(Class {
        numbers: expect::choice(required(class, "numbers")?, &NUMBERS)?,
        multiple_of: expect::boolean(required(class, "multipleOf")?)?,
        strings: expect::choice(required(class, "strings")?, &STRINGS)?,
        arrays: expect::choice(required(class, "arrays")?, &ARRAYS)?,
        structural: expect::boolean(required(class, "structural")?)?,
    })
}

fn caps(node: Node<'_>, defaults: Caps) -> Read<'_, Caps> {
    let caps = expect::record(node, &["keys", "tags", "values"])?;
    let cap = |key, default| match caps.get(key) {
        None => Ok(default),
        Some(cap) if cap.kind() == Kind::Null => Ok(usize::MAX),
        Some(cap) => expect::count(cap).map(|cap| cap.try_into().unwrap_or(usize::MAX)),
    };
    Ok(Caps {
        keys: cap("keys", defaults.keys)?,
        tags: cap("tags", defaults.tags)?,
        values: cap("values", defaults.values)?,
    })
}

struct PlanReader<'d> {
    plan: PlanBuilder,
    /// All keys that a position may have.
    keys: Vec<&'static str>,
    names: BTreeMap<&'d str, PositionId>,
    /// Where each position is written.
    sources: Vec<Node<'d>>,
}

impl<'d> PlanReader<'d> {
    fn add(&mut self, source: Node<'d>) -> PositionId {
        self.sources.push(source);
        self.plan.add(Position::default())
    }

    /// Reads a position where it is used: by name or in place.
    fn position(&mut self, node: Node<'d>) -> Read<'d, PositionId> {
        if let Some(name) = as_name(node) {
            let dangling = || unknown(node, "position", name, self.names.keys().copied());
            return self.names.get(name).copied().ok_or_else(dangling);
        }
        let id = self.add(node);
        self.plan[id] = with_stack(|| self.in_place(node))?;
        Ok(id)
    }

    fn in_place(&mut self, node: Node<'d>) -> Read<'d, Position> {
        match node.kind() {
            Kind::Object => {}
            Kind::String if as_name(node).is_some() => {
                return fault(node, "expected a position written out, not another name for one");
            }
            Kind::String => return Ok(Position { kinds: kinds(node)?, ..Position::default() }),
            _ => return fault(node, "expected a position: an object, its kinds or its name"),
        }
        let at = expect::record(node, &self.keys)?;
        let objects = match form(at, OBJECT_FORMS)? {
            "tag" => Objects::Tagged(self.tagged(at)?),
            "entities" => Objects::Entities(self.entities(required(at, "entities")?)?),
            "objects" => Objects::Shared(self.position(required(at, "objects")?)?),
            _ => Objects::Record(self.record(at)?),
        };
        let arrays = match form(at, ARRAY_FORMS)? {
            "arrayEntities" => Arrays::Entities(self.entities(required(at, "arrayEntities")?)?),
            _ => self.elements(at)?,
        };
        Ok(Position {
            name: optional(at, "name", text)?,
            evidence: each(at, "evidence")?.map(text).collect::<Read<_>>()?,
            reasons: Vec::new(),
            kinds: optional(at, "kinds", kinds)?.unwrap_or_default(),
            enumerate: optional(at, "enum", expect::boolean)?,
            pattern: optional(at, "pattern", value_pattern)?,
            burst: optional(at, "burst", expect::count)?
                .map(|burst| burst.try_into().unwrap_or(u32::MAX)),
            is_arriving: optional(at, "arriving", expect::boolean)?.unwrap_or(false),
            grows: optional(at, "grows", expect::boolean)?.unwrap_or(false),
            objects,
            arrays,
        })
    }

    fn fields(&mut self, at: Object<'d>, key: &str) -> Read<'d, BTreeMap<String, PositionId>> {
        let fields = optional(at, key, expect::map)?.into_iter().flatten();
        fields.map(|(key, field)| Ok((key.to_owned(), self.position(field)?))).collect()
    }

    fn record(&mut self, at: Object<'d>) -> Read<'d, Record> {
        let fields = self.fields(at, "fields")?;
        let mut always: BTreeSet<_> = fields.keys().cloned().collect();
        for node in each(at, "optional")? {
            always.remove(field(node, &fields)?);
        }
        let rest = optional(at, "values", |values| self.position(values))?;
        let rivals = each(at, "rivals")?.map(|node| rivals(node, &fields)).collect::<Read<_>>()?;
        let key_pattern = optional(at, "keyPattern", key_pattern)?;
        let order =
            optional(at, "fields", expect::map)?.into_iter().flat_map(Object::keys).collect();
        Ok(Record { fields, always, rest, key_pattern, rivals, order })
    }

    fn tagged(&mut self, at: Object<'d>) -> Read<'d, Tagged> {
        let path = expect::some(required(at, "tag")?)?.iter().map(text).collect::<Read<_>>()?;
        let mut variants = BTreeMap::new();
        for variant in each(at, "variants")? {
            let variant = expect::record(variant, &["tags", "position"])?;
            let position = self.position(required(variant, "position")?)?;
            for tag in expect::some(required(variant, "tags")?)? {
                if variants.insert(expect::tag(tag)?, position).is_some() {
                    return fault(tag, "this tag already has a variant");
                }
            }
        }
        let untagged = optional(at, "untagged", |untagged| self.position(untagged))?;
        let untagged = untagged.unwrap_or_else(|| self.add(at.node()));
        Ok(Tagged { path, variants, untagged, common: self.fields(at, "common")? })
    }

    fn entities(&mut self, node: Node<'d>) -> Read<'d, Vec<Entity>> {
        let entity = |entity| {
            let entity = expect::record(entity, &["paths", "position"])?;
            let paths = each(entity, "paths")?.map(pointer).collect::<Read<_>>()?;
            Ok(Entity { paths, position: self.position(required(entity, "position")?)? })
        };
        expect::some(node)?.iter().map(entity).collect()
    }

    fn elements(&mut self, at: Object<'d>) -> Read<'d, Arrays> {
        let rest = optional(at, "elements", |elements| self.position(elements))?;
        let Some(items) = optional(at, "tuple", expect::array)? else {
            return Ok(rest.map_or(Arrays::Unplanned, Arrays::List));
        };
        let items = items.iter().map(|item| self.position(item)).collect::<Read<_>>()?;
        Ok(Arrays::Tuple(Tuple { items, rest }))
    }
}

/// The first key of the one form whose keys a position has, or nothing if it has none.
fn form<'d>(at: Object<'d>, forms: &[&[&'static str]]) -> Read<'d, &'static str> {
    let mut found = None;
    for (node, _) in at.entries() {
        let key = expect::string(node)?;
        if let Some(form) = forms.iter().find(|form| form.contains(&key)) {
            let (first, earlier) = *found.get_or_insert((form[0], key));
            if first != form[0] {
                return fault(node, format!("a position cannot have both {earlier:?} and {key:?}"));
            }
        }
    }
    Ok(found.map_or("", |(first, _)| first))
}

fn as_name(node: Node<'_>) -> Option<&str> {
    node.as_str().filter(|text| text.starts_with(ROOT))
}

fn text(node: Node<'_>) -> Read<'_, String> {
    expect::string(node).map(str::to_owned)
}

/// The key at `node`, which must be one of `fields`.
fn field<'d>(node: Node<'d>, fields: &BTreeMap<String, PositionId>) -> Read<'d, &'d str> {
    let key = expect::string(node)?;
    if fields.contains_key(key) {
        Ok(key)
    } else {
        Err(unknown(node, "field", key, fields.keys().map(String::as_str)))
    }
}

fn rivals<'d>(node: Node<'d>, fields: &BTreeMap<String, PositionId>) -> Read<'d, [String; 2]> {
    let keys = expect::array(node)?.iter().map(|key| field(key, fields).map(str::to_owned));
    keys.collect::<Read<Vec<_>>>()?.try_into().or_else(|_| fault(node, "expected two keys"))
}

fn kinds(node: Node<'_>) -> Read<'_, BTreeSet<Kind>> {
    match expect::string(node)? {
        ANY => Ok(BTreeSet::new()),
        words => words.split('|').map(|word| expect::meaning(node, word.trim(), &KINDS)).collect(),
    }
}

fn pointer(node: Node<'_>) -> Read<'_, Pointer> {
    let parsed = expect::string(node)?.parse::<Pointer>();
    parsed.map_err(|error| Fault { at: node, message: error.to_string() })
}

fn key_pattern(node: Node<'_>) -> Read<'_, KeyPattern> {
    let pattern = expect::record(node, &["prefix", "characters"])?;
    let prefix = optional(pattern, "prefix", expect::string)?.unwrap_or_default();
    let node = required(pattern, "characters")?;
    let characters = expect::string(node)?;
    if !characters.chars().all(|c| (' '..='~').contains(&c)) {
        return fault(node, "expected printable ASCII characters only");
    }
    Ok(KeyPattern::new(prefix, characters.chars()))
}

fn value_pattern(node: Node<'_>) -> Read<'_, ValuePattern> {
    ValuePattern::new(expect::string(node)?)
        .map_or_else(|| fault(node, "expected a regular expression"), Ok)
}
