//! [`Outline`]: all subschemas that may apply at one path in the documents, in whichever variant.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_json::Kind;
use jsonloom_schema::Subschema;

/// The most outlines of one schema that are looked at. Recursion through unions can make many.
pub(crate) const MAX_OUTLINES: usize = 50_000;

pub(crate) struct Outline<'v>(Vec<Subschema<'v>>);

impl<'v> Outline<'v> {
    pub(crate) fn new(sites: impl IntoIterator<Item = Subschema<'v>>) -> Self {
        let all = sites.into_iter().flat_map(Subschema::in_place).map(|site| (site.id(), site));
        Self(all.collect::<BTreeMap<_, _>>().into_values().collect())
    }

    pub(crate) fn id(&self) -> Vec<(usize, usize)> {
        self.0.iter().map(|site| site.id()).collect()
    }

    pub(crate) fn sites(&self) -> &[Subschema<'v>] {
        &self.0
    }

    /// The keys that any of them names.
    pub(crate) fn fields(&self) -> BTreeMap<&'v str, Self> {
        let mut fields = BTreeMap::<_, Vec<_>>::new();
        for &site in &self.0 {
            for (key, node) in site.members("properties") {
                fields.entry(key).or_default().push(site.inside(node));
            }
            for key in site.elements("required").filter_map(jsonloom_json::Node::as_str) {
                fields.entry(key).or_default();
            }
        }
        fields.into_iter().map(|(key, sites)| (key, Self::new(sites))).collect()
    }

    fn under(&self, keywords: &[&str]) -> Vec<Subschema<'v>> {
        let of = |site: &Subschema<'v>| {
            let nodes = keywords.iter().flat_map(|key| site.elements(key).chain(site.get(key)));
            let schemas =
                nodes.filter(|it| it.kind() == Kind::Object || it.as_bool() == Some(true));
            schemas.map(|node| site.inside(node)).collect::<Vec<_>>()
        };
        self.0.iter().flat_map(of).collect()
    }

    pub(crate) fn elements(&self) -> Self {
        Self::new(self.under(&[
            "prefixItems",
            "items",
            "additionalItems",
            "unevaluatedItems",
            "contains",
        ]))
    }

    /// The values of the keys that none of them names, as far as any says that there are such.
    pub(crate) fn others(&self) -> Self {
        let patterns = self
            .0
            .iter()
            .flat_map(|&site| site.members("patternProperties").map(move |it| site.inside(it.1)));
        Self::new(patterns.chain(self.under(&["additionalProperties", "unevaluatedProperties"])))
    }

    pub(crate) fn formats(&self) -> BTreeSet<&'v str> {
        self.0.iter().filter_map(|site| site.get("format")?.as_str()).collect()
    }
}
