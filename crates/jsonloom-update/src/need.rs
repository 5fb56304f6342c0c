//! [`Need`]: the least change to a schema that would mend a violation.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use jsonloom::Document;
use jsonloom::json::{Array, Kind, Location, Node, NumberBuf, Object};
use jsonloom::schema::{Blame, Pattern, Subschema, Type, Violation};

use crate::atlas::{Atlas, trail};
use crate::unions::{Unions, condition_key, constants, is_false};

/// The keywords that are moved out to the furthest value.
const LIMITS: &str = "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength \
                      maxLength minItems maxItems minProperties maxProperties";

/// The keywords that have no wider form.
const OUTRIGHT: &str = "pattern format uniqueItems propertyNames contains minContains maxContains";

/// A change to the subschema that has this id in the text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Need {
    pub(crate) site: usize,
    pub(crate) fix: Fix,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Fix {
    Type(Type),
    /// More values in its `enum` or `const`.
    Values,
    Limit(&'static str),
    Drop(&'static str),
    /// One element less in a list: a required key, or keys that may not stand together.
    Unlist {
        keyword: &'static str,
        list: usize,
        element: usize,
    },
    /// A property for a key that this keyword rejects.
    Field(&'static str, String),
    /// A schema for all keys that this keyword rejects, since they are too many to name.
    Rest(&'static str),
    /// A schema in place of `false`.
    Fill,
    /// A branch for a new tag.
    Variant(&'static str, Document),
    /// One more `if` for the tag under this key, in place of the `else: false` that ends a chain.
    Case(String, Document),
    /// A branch for values of a kind.
    Branch(&'static str, Kind),
    /// `anyOf` in place of `oneOf`.
    Overlap,
    /// Nothing can be done about the keyword at this path, for this reason.
    Stuck(String, &'static str),
}

/// A need of one document.
pub(crate) struct Finding {
    pub(crate) need: Need,
    /// What the schema must come to accept: a value, or its measure for a limit.
    pub(crate) value: Option<Document>,
    /// The nearest key above that.
    pub(crate) key: String,
    pub(crate) location: Option<Location>,
}

pub(crate) struct Diagnosis<'a, 'v> {
    pub(crate) atlas: &'a Atlas<'v>,
    pub(crate) unions: &'a Unions<'v>,
}

/// One violation, with what it is about.
struct Case<'a, 'v, 'd> {
    violation: &'a Violation,
    site: Subschema<'v>,
    /// Empty if the site is `false`.
    keyword: &'a str,
    /// The subschema around the site, and the keyword that holds it.
    outer: Option<(Node<'v>, &'a str)>,
    /// The value, or the object whose key or tag is at fault.
    value: Node<'d>,
    key: Option<&'d str>,
}

type Needs = Vec<(Need, Option<Document>)>;

fn need(site: Subschema<'_>, fix: Fix, value: Option<Node<'_>>) -> (Need, Option<Document>) {
    (Need { site: site.id().1, fix }, value.map(Document::from))
}

fn among(words: &'static str, word: &str) -> Option<&'static str> {
    words.split(' ').find(|known| *known == word)
}

impl<'v> Diagnosis<'_, 'v> {
    pub(crate) fn of(&self, document: Node<'_>, violations: &[Violation]) -> Vec<Finding> {
        let cases: Vec<_> = violations.iter().map(|it| (it, self.case(document, it))).collect();
        let branch = |case| self.new_variant(document, case).or_else(|| self.new_entity(case));
        let branches: Vec<_> = cases.iter().map(|(_, case)| branch(case.as_ref()?)).collect();
        let mut findings = Vec::new();
        // The values that get a branch were held to the nearest old one, which must stay as it is.
        let mut new: BTreeMap<_, _> =
            branches.iter().flatten().map(|it| (it.1.id(), it.1)).collect();
        let mut end = 0;
        new.retain(|&id, value| {
            let is_outermost = id >= end;
            end = end.max(id + value.size());
            is_outermost
        });
        let mut waiting = new.clone();
        let is_inside = |value: Node<'_>| {
            new.range(..=value.id())
                .next_back()
                .is_some_and(|it| it.1.descendant(value.id()).is_some())
        };
        for ((violation, case), own) in cases.iter().zip(branches) {
            let needs = match (case, own) {
                (_, Some((need, value))) if waiting.remove(&value.id()).is_some() => {
                    vec![(need, Some(value.into()))]
                }
                (Some(case), _) if is_inside(case.value) => continue,
                (Some(case), _) => self.needs(case),
                (None, _) => {
                    let fix =
                        Fix::Stuck(violation.schema_path().to_owned(), "it is in another file");
                    vec![need(self.atlas.root, fix, None)]
                }
            };
            let mut steps = violation.instance_path().rsplit('/');
            let key = steps.find(|step| step.parse::<usize>().is_err()).unwrap_or_default();
            let (key, location) = (key.to_owned(), violation.location());
            findings.extend(needs.into_iter().map(|(need, value)| Finding {
                need,
                value,
                key: key.clone(),
                location,
            }));
        }
        findings
    }

    fn case<'a, 'd>(
        &self,
        document: Node<'d>,
        violation: &'a Violation,
    ) -> Option<Case<'a, 'v, 'd>> {
        let (value, key) = match violation.blame() {
            Blame::Key { object, key } => (object, document.descendant(key)?.as_str()),
            Blame::Value(id) | Blame::Overlap(id) | Blame::Tag { object: id, .. } => (id, None),
            _ => return None,
        };
        let mut nodes = self.atlas.trail(violation.schema_path())?;
        let (last, outer) = (nodes.pop()?, nodes.pop());
        let step = violation.schema_path().rsplit('/').next()?;
        let outer = outer.map(|outer| (outer, step));
        let is_keyword = outer.is_some_and(|(outer, step)| {
            last.as_bool() != Some(false)
                || self.atlas.has(outer) && (step == "not" || among(OUTRIGHT, step).is_some())
        });
        let (site, keyword) = outer.filter(|_| is_keyword).unwrap_or((last, ""));
        let (site, value) = (self.atlas.site(site), document.descendant(value)?);
        Some(Case { violation, site, keyword, outer, value, key })
    }

    /// The need for a variant and the value that has it, if the case comes from a tag that no branch has.
    fn new_variant<'d>(
        &self,
        document: Node<'d>,
        case: &Case<'_, 'v, 'd>,
    ) -> Option<(Need, Node<'d>)> {
        let own = among("anyOf oneOf", case.keyword).and_then(|it| self.unions.at(case.site, it));
        let (union, value) = match (own, case.key) {
            _ if matches!(case.violation.blame(), Blame::Overlap(_)) => return None,
            (Some(union), _) => (union, case.value),
            (None, Some(key)) => {
                let around = || self.unions.guarded_by(self.atlas.site(case.outer?.0));
                let (union, _) = self.unions.guarded_by(case.site).or_else(around)?;
                (union.path == [key]).then_some((union, case.value))?
            }
            (None, None) => {
                let (union, depth) =
                    self.unions.guarded_by(case.site).filter(|it| it.1 == it.0.path.len())?;
                (union, *trail(document, case.violation.instance_path())?.iter().nth_back(depth)?)
            }
        };
        let fix = Fix::Variant(union.keyword, union.new_tag(value)?.into());
        Some((Need { site: union.host.id().1, fix }, value))
    }

    /// The same for an object that was held to a branch of a union without a tag, though it lacks a
    /// key of that branch and most of its own are unknown there.
    fn new_entity<'d>(&self, case: &Case<'_, 'v, 'd>) -> Option<(Need, Node<'d>)> {
        let object = case.value.as_object().filter(|_| case.keyword == "required")?;
        let (host, keyword) = self.atlas.only_union(case.site)?;
        let fields = case.site.get("properties")?;
        let known = object.keys().filter(|key| fields.get(key).is_some()).count();
        let is_stranger = 2 * known < object.len() && self.unions.at(host, keyword).is_none();
        is_stranger.then(|| {
            (Need { site: host.id().1, fix: Fix::Branch(keyword, Kind::Object) }, case.value)
        })
    }

    fn needs(&self, case: &Case<'_, 'v, '_>) -> Needs {
        let Case { site, keyword, value, .. } = *case;
        let fix = match keyword {
            "" => return self.of_false(case),
            "not" if is_false(site) => Fix::Drop("not"),
            "not" => return of_not(case),
            "propertyNames" if let needs @ [_, ..] = &of_key(case)[..] => return needs.to_vec(),
            "type" => Fix::Type(match value.as_number() {
                Some(number) if number.is_written_as_integer() => Type::Integer,
                Some(_) => Type::Number,
                None => value.kind().into(),
            }),
            "enum" | "const" => Fix::Values,
            "required" | "dependentRequired" | "dependencies" => return missing(site, value),
            "oneOf" if matches!(case.violation.blame(), Blame::Overlap(_)) => Fix::Overlap,
            _ if let Some(union) = among("anyOf oneOf", keyword) => {
                Fix::Branch(union, value.kind())
            }
            _ if let Some(limit) = among(LIMITS, keyword) => {
                return vec![need(site, Fix::Limit(limit), Some(measure(value).root()))];
            }
            _ if let Some(keyword) = among(OUTRIGHT, keyword) => Fix::Drop(keyword),
            _ => stuck(case, "that keyword cannot be widened"),
        };
        let has_sample = matches!(fix, Fix::Type(_) | Fix::Values | Fix::Branch(..));
        vec![need(site, fix, has_sample.then_some(value))]
    }

    fn of_false(&self, case: &Case<'_, 'v, '_>) -> Needs {
        let Case { site, value, key, outer, .. } = *case;
        let outer =
            outer.filter(|it| self.atlas.has(it.0)).map(|(at, step)| (self.atlas.site(at), step));
        let fill = |value| need(site, Fix::Fill, Some(value));
        match (key, outer) {
            (Some(key), Some((outer, step)))
                if let Some(rest) = among("additionalProperties unevaluatedProperties", step)
                    && outer.members("properties").all(|field| field.0 != key) =>
            {
                vec![need(outer, Fix::Field(rest, key.to_owned()), value.get(key))]
            }
            (Some(key), _) => value.get(key).map(fill).into_iter().collect(),
            // Surplus elements are held against their array.
            (None, Some((outer, "items" | "additionalItems"))) => {
                let prefix = outer.elements("prefixItems").chain(outer.elements("items")).count();
                value.as_array().into_iter().flatten().skip(prefix).map(fill).collect()
            }
            (None, Some((outer, "else")))
                if let Some(key) = condition_key(outer)
                    && let Some(tag) = value.get(key).filter(|tag| tag.size() == 1) =>
            {
                vec![need(site, Fix::Case(key.to_owned(), tag.into()), Some(value))]
            }
            _ => vec![fill(value)],
        }
    }
}

fn stuck(case: &Case<'_, '_, '_>, reason: &'static str) -> Fix {
    Fix::Stuck(case.violation.schema_path().to_owned(), reason)
}

/// A number itself, or the length of anything else.
fn measure(value: Node<'_>) -> Document {
    let length = value.as_str().map(|text| text.chars().count());
    let length = length.or(value.as_array().map(Array::len)).or(value.as_object().map(Object::len));
    length.map_or_else(|| value.into(), |length| NumberBuf::from(length as u64).as_number().into())
}

/// The needs of an `object` that lacks keys which `site` requires, outright or beside others.
fn missing(site: Subschema<'_>, object: Node<'_>) -> Needs {
    let dependent = ["dependentRequired", "dependencies"].into_iter().flat_map(|keyword| {
        site.members(keyword).filter(|it| object.get(it.0).is_some()).map(move |it| (keyword, it.1))
    });
    let mut needs = Vec::new();
    for (keyword, list) in
        site.get("required").map(|it| ("required", it)).into_iter().chain(dependent)
    {
        for key in list.as_array().into_iter().flatten() {
            if key.as_str().is_some_and(|key| object.get(key).is_none()) {
                needs.push(need(
                    site,
                    Fix::Unlist { keyword, list: list.id(), element: key.id() },
                    None,
                ));
            }
        }
    }
    needs
}

/// The needs of a key that breaks the plain keywords under `propertyNames`.
fn of_key(case: &Case<'_, '_, '_>) -> Needs {
    let Some((names, key)) = case.site.get("propertyNames").zip(case.key) else {
        return Vec::new();
    };
    let (site, text) = (case.site.inside(names), Document::build(|out| out.string(key)));
    let (text, length) = (text.root(), measure(text.root()));
    let exceeds = |keyword, side| {
        let limit = site.get(keyword).and_then(Node::as_number);
        limit.zip(length.root().as_number()).is_some_and(|(limit, own)| own.cmp(&limit) == side)
    };
    let pattern = site.get("pattern").and_then(|pattern| Pattern::new(pattern.as_str()?).ok());
    let faults = [
        (constants(site).is_some_and(|all| !all.contains(&text)), Fix::Values, text),
        (exceeds("minLength", Ordering::Less), Fix::Limit("minLength"), length.root()),
        (exceeds("maxLength", Ordering::Greater), Fix::Limit("maxLength"), length.root()),
        (pattern.is_some_and(|it| it.is_match(key) == Some(false)), Fix::Drop("pattern"), text),
    ];
    faults
        .into_iter()
        .filter(|it| it.0)
        .map(|(_, fix, value)| need(site, fix, Some(value)))
        .collect()
}

/// Of all that may stand under `not`, only the keys that inference keeps apart can be taken out.
fn of_not(case: &Case<'_, '_, '_>) -> Needs {
    let is_pair = |node: Node<'_>, others: usize| {
        node.as_object().is_some_and(|it| it.len() == 1 + others)
            && node.get("required").is_some_and(|keys| keys.size() == 3)
    };
    let is_met = |pair: &Node<'_>| {
        let keys = pair.get("required").and_then(Node::as_array).into_iter().flatten();
        keys.filter_map(Node::as_str).all(|key| case.value.get(key).is_some())
    };
    let not =
        case.site.get("not").filter(|not| not.get("type").and_then(Node::as_str) == Some("object"));
    let list = not
        .filter(|not| not.as_object().is_some_and(|it| it.len() == 2))
        .and_then(|not| not.get("anyOf")?.as_array());
    match list {
        Some(list) if list.iter().all(|pair| is_pair(pair, 0)) => {
            let unlist = |pair: Node<'_>| Fix::Unlist {
                keyword: "not",
                list: list.node().id(),
                element: pair.id(),
            };
            list.iter().filter(is_met).map(|pair| need(case.site, unlist(pair), None)).collect()
        }
        _ if not.is_some_and(|not| is_pair(not, 1)) => {
            vec![need(case.site, Fix::Drop("not"), None)]
        }
        _ => vec![need(
            case.site,
            stuck(case, "what `not` forbids cannot be narrowed precisely"),
            None,
        )],
    }
}
