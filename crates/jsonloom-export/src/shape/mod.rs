//! [`Shapes`]: what the values of a schema look like, one level at a time.
//!
//! A table has no `allOf` and no `if`. It needs to know which kinds a value may have, and which
//! keys. A [`Term`] is a subschema or a combination of some, and its [`Shape`] says that much, with
//! a term for each value inside. So recursion costs nothing until it is followed.

mod combine;
mod own;

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;
use indexmap::IndexSet;
use jsonloom_json::{Node, with_stack};
use jsonloom_schema::Subschema;

use crate::keywords::{alias_of, in_force, list, one};
pub(crate) use own::{Field, Shape};

pub(crate) type SiteId = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(usize);

impl Term {
    pub(crate) const ANY: Self = Self(0);
    pub(crate) const NEVER: Self = Self(1);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Site(SiteId),
    /// A subschema without the keywords that apply others to the same value.
    Own(SiteId),
    All(BTreeSet<Term>),
    Any(BTreeSet<Term>),
    /// As `Any`, for the outcomes of a condition. They are no variants of their own.
    Either(Term, Term),
}

/// The keywords that apply other schemas to the same value, and that terms stand for.
const IN_PLACE: [&str; 6] = ["$ref", "$dynamicRef", "$recursiveRef", "allOf", "anyOf", "oneOf"];

pub(crate) struct Shapes<'v> {
    forms: IndexSet<Form>,
    sites: HashMap<SiteId, Subschema<'v>>,
    /// The subschemas that references lead to.
    targets: HashMap<Term, Subschema<'v>>,
    known: HashMap<Term, Rc<Shape<'v>>>,
    splits: HashMap<Term, Option<Vec<Term>>>,
}

impl<'v> Shapes<'v> {
    pub(crate) fn new() -> Self {
        let forms = [Form::All(BTreeSet::new()), Form::Any(BTreeSet::new())].into_iter().collect();
        let (sites, targets, known, splits) = Default::default();
        Self { forms, sites, targets, known, splits }
    }

    fn intern(&mut self, form: Form) -> Term {
        Term(self.forms.insert_full(form).0)
    }

    /// The term of a subschema. One that only refers to another is that other.
    pub(crate) fn of(&mut self, mut site: Subschema<'v>) -> Term {
        // A tolerant validator may hold a cycle of references.
        let mut seen = BTreeSet::new();
        while let Some(target) = alias_of(site)
            && seen.insert(site.id())
        {
            site = target;
        }
        if site.node().as_bool() == Some(false) {
            return Term::NEVER;
        } else if in_force(site).next().is_none() {
            return Term::ANY;
        }
        self.sites.insert(site.id(), site);
        let term = self.intern(Form::Site(site.id()));
        self.targets.extend((!seen.is_empty()).then_some((term, site)));
        term
    }

    /// The subschema that it is, if a reference has led there.
    pub(crate) fn target(&self, term: Term) -> Option<Subschema<'v>> {
        self.targets.get(&term).copied()
    }

    fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let parts = |term: Term| {
            if let Form::All(parts) = &self.forms[term.0] { parts.clone() } else { [term].into() }
        };
        let parts: BTreeSet<_> = terms.into_iter().flat_map(parts).collect();
        match parts.first() {
            Some(&first) if parts.len() == 1 || first == Term::NEVER => first,
            _ => self.intern(Form::All(parts)),
        }
    }

    pub(crate) fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let parts = |term: Term| {
            if let Form::Any(parts) = &self.forms[term.0] { parts.clone() } else { [term].into() }
        };
        let parts: BTreeSet<_> = terms.into_iter().flat_map(parts).collect();
        match parts.first() {
            Some(&first) if parts.len() == 1 || first == Term::ANY => first,
            _ => self.intern(Form::Any(parts)),
        }
    }

    /// A subschema as all that it asks of its value.
    fn expand(&mut self, id: SiteId) -> Term {
        let site = self.sites[&id];
        let is_own = in_force(site).any(|key| !IN_PLACE.contains(&key))
            || site.references().any(|it| it.is_none());
        let mut parts: Vec<_> = is_own.then(|| self.intern(Form::Own(id))).into_iter().collect();
        parts.extend(site.references().flatten().chain(list(site, "allOf")).map(|it| self.of(it)));
        for keyword in ["anyOf", "oneOf"].into_iter().filter(|keyword| site.get(keyword).is_some())
        {
            let branches: Vec<_> = list(site, keyword).into_iter().map(|it| self.of(it)).collect();
            parts.push(self.any(branches));
        }
        if let Some(condition) = one(site, "if") {
            let [then, otherwise] =
                ["then", "else"].map(|key| one(site, key).map_or(Term::ANY, |it| self.of(it)));
            let then = [self.of(condition), then];
            let then = self.all(then);
            parts.push(self.intern(Form::Either(then, otherwise)));
        }
        for (_, node) in site.members("dependentSchemas").chain(site.members("dependencies")) {
            let dependent = self.of(site.inside(node));
            parts.push(self.intern(Form::Either(dependent, Term::ANY)));
        }
        self.all(parts)
    }

    pub(crate) fn shape(&mut self, term: Term) -> Rc<Shape<'v>> {
        if let Some(known) = self.known.get(&term) {
            return Rc::clone(known);
        }
        // Only a cycle that a tolerant validator took comes back to this.
        self.known.insert(term, Rc::new(Shape::any()));
        let shape = with_stack(|| match self.forms[term.0].clone() {
            Form::Site(id) => {
                let expanded = self.expand(id);
                let mut shape = Shape::clone(&self.shape(expanded));
                let description = self.sites[&id].node().get("description").and_then(Node::as_str);
                shape.description = description.or(shape.description);
                shape
            }
            Form::Own(id) => self.own(self.sites[&id]),
            Form::All(parts) => self.meet(parts),
            Form::Any(parts) => self.join(parts),
            Form::Either(a, b) => self.join([a, b]),
        });
        let shape = Rc::new(shape);
        self.known.insert(term, Rc::clone(&shape));
        shape
    }

    /// Its variants, if it is one union. Several unions at once would multiply, so they stay merged.
    pub(crate) fn variants(&mut self, term: Term) -> Option<Vec<Term>> {
        if let Some(known) = self.splits.get(&term) {
            return known.clone();
        }
        self.splits.insert(term, None);
        let variants = with_stack(|| match self.forms[term.0].clone() {
            Form::Site(id) => {
                let expanded = self.expand(id);
                self.variants(expanded)
            }
            Form::Any(parts) => Some(parts.into_iter().collect()),
            Form::All(mut parts) => {
                let unions: Vec<_> =
                    parts.iter().filter_map(|&it| Some((it, self.variants(it)?))).collect();
                let [(union, variants)] = &unions[..] else { return None };
                parts.remove(union);
                Some(
                    variants
                        .iter()
                        .map(|&variant| self.all(parts.iter().copied().chain([variant])))
                        .collect(),
                )
            }
            Form::Own(_) | Form::Either(..) => None,
        });
        self.splits.insert(term, variants.clone());
        variants
    }

    /// The subschemas that it combines, or itself if it is one.
    pub(crate) fn members(&self, term: Term) -> BTreeSet<Term> {
        let (mut pending, mut seen) = (vec![term], BTreeSet::new());
        while let Some(term) = pending.pop() {
            if let (true, Form::All(parts) | Form::Any(parts)) =
                (seen.insert(term), &self.forms[term.0])
            {
                pending.extend(parts);
            }
        }
        seen.retain(|term| matches!(self.forms[term.0], Form::Site(_)));
        seen
    }
}
