//! [`Scopes`]: dynamic scopes, reduced to what each dynamic anchor is bound to.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::load::{Registry, SchemaAt};

pub(super) type ScopeId = usize;

/// For each anchor name, the outermost resource in scope that has it.
type Bindings<'a> = BTreeMap<&'a str, usize>;

#[derive(Default)]
pub(super) struct Scopes<'a> {
    bindings: HashMap<ScopeId, Bindings<'a>>,
    ids: HashMap<Bindings<'a>, ScopeId>,
    /// The scope after entering a resource from a scope.
    entered: HashMap<(ScopeId, usize), ScopeId>,
}

impl<'a> Scopes<'a> {
    pub(super) const EMPTY: ScopeId = 0;

    pub(super) fn enter(
        &mut self,
        outer: ScopeId,
        resource: usize,
        registry: &Registry<'a>,
    ) -> ScopeId {
        let anchors = &registry.resources[resource].dynamic_anchors;
        if anchors.is_empty() {
            return outer;
        }
        *self.entered.entry((outer, resource)).or_insert_with(|| {
            let mut bindings = self.bindings.get(&outer).cloned().unwrap_or_default();
            for &(name, _) in anchors {
                bindings.entry(name).or_insert(resource);
            }
            let next = self.ids.len() + 1;
            let id = *self.ids.entry(bindings.clone()).or_insert(next);
            self.bindings.insert(id, bindings);
            id
        })
    }

    /// Where a dynamic reference to `name` leads, given that as a plain one it leads to `initial`.
    pub(super) fn redirect(
        &self,
        scope: ScopeId,
        name: &str,
        initial: SchemaAt<'a>,
        registry: &Registry<'a>,
    ) -> Option<SchemaAt<'a>> {
        let anchor = |resource: usize| {
            let anchors = &registry.resources[resource].dynamic_anchors;
            let &(_, node) = anchors.iter().find(|&&(anchor, _)| anchor == name)?;
            Some(SchemaAt { resource, node })
        };
        anchor(initial.resource).filter(|place| place.node.id() == initial.node.id())?;
        anchor(*self.bindings.get(&scope)?.get(name)?)
    }
}
