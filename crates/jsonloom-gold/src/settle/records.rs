//! The schemas of records and maps.

use jsonloom_json::Kind;
use jsonloom_schema::{Keywords, Schema, Type, is_quotable};

use super::names::singular;
use super::{Settler, is_kept};
use crate::Position;
use crate::summary::PlaceId;

impl Settler<'_> {
    pub(super) fn record(&mut self, id: PlaceId, name: &str) -> Schema {
        let place = self.place(id);
        let members = &place.members;
        let requires = is_kept(self.verdicts[id].required);
        let mut schema = Keywords::default();
        schema.types = Type::Object.into();
        for (key, member) in members.named.iter().filter(|(key, _)| is_quotable(key)) {
            schema.properties.insert(key.to_string(), self.schema(member.place, key));
            if requires && member.seen.count == place.count(Kind::Object) {
                schema.required.insert(key.to_string());
            }
        }
        if schema.properties.len() < members.named.len() {
            return schema.into();
        }
        match members.rest.filter(|&rest| self.place(rest).seen.count > 0) {
            Some(rest) => {
                let values = self.schema(rest, &singular(name));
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
