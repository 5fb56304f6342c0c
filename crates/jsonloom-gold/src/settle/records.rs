//! The schemas of records and maps.

use jsonloom_schema::{Keywords, Schema, Type, is_quotable};

use super::{Settler, Way, is_kept};
use crate::Position;
use crate::summary::PlaceId;

impl Settler<'_> {
    pub(super) fn record(&mut self, id: PlaceId, way: &Way) -> Schema {
        let place = self.place(id);
        let members = &place.members;
        let mut schema = Keywords::default();
        schema.types = Type::Object.into();
        schema.key_order = self.key_order(id);
        for (key, member) in members.named.iter().filter(|(key, _)| is_quotable(key)) {
            schema.properties.insert(key.to_string(), self.schema(member.place, &way.key(key)));
            if self.verdicts[id].required_keys.contains(&**key) {
                schema.required.insert(key.to_string());
            }
        }
        if schema.properties.len() < members.named.len() {
            return schema.into();
        }
        if is_kept(self.verdicts[id].apart) {
            schema.not = Some(any_together(&self.verdicts[id].rival_keys));
        }
        match members.rest.filter(|&rest| self.place(rest).seen.count > 0) {
            Some(rest) => {
                let values = self.schema(rest, &way.element());
                if let Some(pattern) = self.position(id).and_then(Position::key_pattern)
                    && is_kept(self.verdicts[id].key_pattern)
                {
                    schema.pattern_properties.insert(pattern.to_string(), values);
                    schema.additional_properties = Some(false.into());
                } else if values != Keywords::default().into() {
                    schema.additional_properties = Some(values);
                }
            }
            None if is_kept(self.verdicts[id].closed) => {
                schema.additional_properties = Some(false.into())
            }
            None => {}
        }
        schema.into()
    }
}

/// The objects that have both keys of some pair. It names its type, since the record may gain others.
fn any_together(pairs: &[[String; 2]]) -> Schema {
    let both = |pair: &[String; 2]| Schema::build(|both| both.required.extend(pair.clone()));
    let mut any = Schema::any_of(pairs.iter().map(both)).into_keywords();
    any.types = Type::Object.into();
    any.into()
}
