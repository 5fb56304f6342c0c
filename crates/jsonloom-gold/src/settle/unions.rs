//! The schemas of unions, with or without a tag.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use jsonloom_json::{Document, Kind, with_stack};
use jsonloom_schema::{Keywords, Schema, Type, is_quotable};

use super::names::Label;
use super::{Settler, Way, is_kept};
use crate::summary::{Member, PlaceId};
use crate::{Entity, Objects, Tag, Tagged};

/// What a union says about the tag of one of its variants.
#[derive(Clone)]
pub(super) struct Pin<'s> {
    path: &'s [String],
    /// The tag's schema, which is `false` where it is absent.
    tag: Schema,
    required: bool,
}

/// Adds `pins` to the schema of some objects.
fn pin(schema: Schema, pins: &[Pin<'_>]) -> Schema {
    let mut schema = schema.into_keywords();
    let mut pinned = BTreeSet::new();
    for pin in pins {
        let is_absent = pin.tag.as_bool() == Some(false);
        match pin.path {
            [key] if schema.reference.is_none() && pinned.insert(key) => {
                let is_closed = schema.additional_properties == Some(false.into())
                    && schema.pattern_properties.is_empty();
                if !(is_absent && is_closed) {
                    schema.properties.insert(key.clone(), pin.tag.clone());
                }
                schema.required.extend(pin.required.then(|| key.clone()));
            }
            path => schema.all_of.push(path.iter().rfold(pin.tag.clone(), |inner, key| {
                Schema::build(|outer| {
                    outer.properties.insert(key.clone(), inner);
                    if pin.required {
                        outer.types = Type::Object.into();
                        outer.required.insert(key.clone());
                    }
                })
            })),
        }
    }
    schema.into()
}

impl<'s> Settler<'s> {
    pub(super) fn entities(&mut self, entities: &[Entity], way: &Way, pins: &[Pin<'s>]) -> Schema {
        let places = entities.iter().map(|entity| entity.position.0);
        let seen: Vec<_> = places.filter(|&id| self.place(id).seen.count > 0).collect();
        Schema::any_of(seen.into_iter().map(|id| match self.planned_name(id) {
            Some(own) => self.variant(id, Label::new(own), way, pins),
            None => with_stack(|| self.objects(id, way, pins)),
        }))
    }

    /// Adds `pins` to the schema of some objects, and puts their tags first.
    pub(super) fn pin(&self, schema: Schema, pins: &[Pin<'_>]) -> Schema {
        let mut schema = pin(schema, pins);
        if let Some(keywords) = schema.keywords_mut().filter(|_| !self.sort_keys) {
            let tags = pins.iter().rev().filter_map(|pin| pin.path.first());
            tags.for_each(|key| keywords.key_order.lead_with(key));
        }
        schema
    }

    /// Defines the variant at `id` of the union at the end of `way`, and refers to it.
    fn variant(&mut self, id: PlaceId, label: Label, way: &Way, pins: &[Pin<'s>]) -> Schema {
        let way = way.variant(label);
        let body = with_stack(|| self.objects(id, &way, pins));
        self.define(id, |it| &mut it.definition, way, body)
    }

    pub(super) fn tagged(
        &mut self,
        id: PlaceId,
        union: &'s Tagged,
        way: &Way,
        pins: &[Pin<'s>],
    ) -> Schema {
        let place = self.place(id);
        let mut variants: IndexMap<PlaceId, Vec<(Tag, &Member)>> = IndexMap::new();
        for (key, member) in &place.members.named {
            variants.entry(member.place).or_default().extend(Tag::from_key(key).zip(Some(member)));
        }
        let untagged = Some(union.untagged.0).filter(|&id| self.place(id).seen.count > 0);
        if !self.allows_values || !union.path.iter().all(|key| is_quotable(key)) {
            let all = variants.into_keys().chain(place.members.rest).chain(untagged);
            return Schema::any_of(all.map(|id| with_stack(|| self.objects(id, way, pins))));
        }
        let with = |tag, required| [pins, &[Pin { path: &union.path, tag, required }]].concat();

        let mut branches = Vec::new();
        for (&variant, tags) in &mut variants {
            tags.sort_by(|a, b| a.0.cmp(&b.0));
            let pins = with(one_of(tags.iter().map(|(tag, _)| tag)), true);
            let label = Label::of_tags(&union.path, tags.iter().map(|(tag, _)| tag));
            branches.push(self.variant(variant, label, way, &pins));
        }
        let known: BTreeSet<_> = variants.values().flatten().map(|(tag, _)| tag).collect();
        if let Some(rest) = place.members.rest {
            branches.push(self.variant(
                rest,
                Label::new("other"),
                way,
                &with(none_of(&known, false), true),
            ));
        } else if !known.is_empty() && !is_kept(self.verdicts[id].closed) {
            let variants: Vec<_> = variants.keys().copied().collect();
            let way = way.variant(Label::new("other"));
            let other = self.common_part(union, &variants, &way);
            let other = self.pin(other, &with(none_of(&known, true), true));
            branches.push(self.define(id, |it| &mut it.other_variant, way, other));
        }
        match untagged {
            Some(untagged) => {
                let has_tag = |key: &String| self.leaves(untagged).any(|id| self.may_have(id, key));
                let pins = match &union.path[..] {
                    [key] if !has_tag(key) => with(false.into(), false),
                    _ => pins.to_vec(),
                };
                let label = format!("without {}", union.path.join(" "));
                branches.push(self.variant(untagged, Label::new(&label), way, &pins));
                Schema::any_of(branches)
            }
            None if branches.len() == 1 => Schema::any_of(branches),
            None => Schema::build(|schema| schema.one_of = branches),
        }
    }

    /// The records that the objects at `id` end up in.
    fn leaves(&self, id: PlaceId) -> impl Iterator<Item = PlaceId> {
        let (mut pending, mut visited) = (vec![id], BTreeSet::new());
        std::iter::from_fn(move || {
            loop {
                let id = pending.pop()?;
                let members = &self.place(id).members;
                if self.place(id).count(Kind::Object) == 0 || !visited.insert(id) {
                    continue;
                }
                match self.position(id).map(|position| &position.objects) {
                    Some(Objects::Record(_)) | None => return Some(id),
                    Some(Objects::Shared(target)) => pending.push(target.0),
                    Some(Objects::Entities(all)) => {
                        pending.extend(all.iter().map(|e| e.position.0));
                    }
                    Some(Objects::Tagged(union)) => {
                        pending.extend(members.named.values().map(|member| member.place));
                        pending.extend(members.rest.into_iter().chain([union.untagged.0]));
                    }
                }
            }
        })
    }

    fn may_have(&self, id: PlaceId, key: &str) -> bool {
        let members = &self.place(id).members;
        members.rest_count > 0 || members.named.contains_key(key)
    }

    /// What a variant that was never seen is expected to have: the fields that all others share.
    fn common_part(&mut self, union: &Tagged, variants: &[PlaceId], way: &Way) -> Schema {
        let leaves: Vec<_> = variants.iter().flat_map(|&id| self.leaves(id)).collect();
        let mut schema = Keywords::default();
        schema.types = Type::Object.into();
        schema.key_order = leaves.first().map(|&id| self.key_order(id)).unwrap_or_default();
        for (key, field) in union.common.iter().filter(|(key, _)| is_quotable(key)) {
            let has_it = |&&id: &&PlaceId| self.place(id).members.named.contains_key(&**key);
            if leaves.iter().filter(has_it).count() * 2 <= leaves.len() {
                continue;
            }
            if leaves.iter().all(|&id| self.verdicts[id].required_keys.contains(key)) {
                schema.required.insert(key.clone());
            }
            schema.properties.insert(key.clone(), self.schema(field.0, &way.key(key)));
        }
        schema.into()
    }
}

/// The schema of exactly these tags.
fn one_of<'t>(tags: impl Iterator<Item = &'t Tag>) -> Schema {
    Schema::build(|schema| {
        schema.enumeration = tags.map(Tag::to_document).collect();
        if schema.enumeration.len() == 1 {
            schema.constant = schema.enumeration.pop();
        }
    })
}

/// The schema of any tag but the `known`; if `alike`, only of their types.
fn none_of(known: &BTreeSet<&Tag>, alike: bool) -> Schema {
    let type_of = |tag: Document| match tag.root().kind() {
        Kind::Number => Type::Number,
        kind => kind.into(),
    };
    Schema::build(|schema| {
        schema.not = (!known.is_empty()).then(|| one_of(known.iter().copied()));
        if alike {
            schema.types = known.iter().map(|tag| type_of(tag.to_document())).collect();
        }
    })
}
