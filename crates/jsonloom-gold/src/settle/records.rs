//! The schemas of records and maps.

use jsonloom_json::Kind;
use jsonloom_schema::{Keywords, Schema, Type, is_quotable};

use super::Settler;
use super::names::singular;
use crate::summary::PlaceId;
use crate::{Closure, KeyPattern, Objects};

impl<'s> Settler<'s> {
    pub(super) fn record(&mut self, id: PlaceId, name: &str) -> Schema {
        let place = self.place(id);
        let members = &place.members;
        let requires = self.judge.requires(id, place);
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
                if let Some(pattern) = self.key_pattern(id) {
                    schema.pattern_properties.insert(pattern.to_string(), values);
                    schema.additional_properties = Some(false.into());
                } else if values != Keywords::default().into() {
                    schema.additional_properties = Some(values);
                }
            }
            None if members.rest.is_some() && self.class.is_none() => {}
            None => {
                schema.additional_properties = self.judge.closes_record(place).then(|| false.into())
            }
        }
        schema.into()
    }

    /// The planned pattern of a map, if it matches all of the map's keys and none of its fields.
    fn key_pattern(&self, id: PlaceId) -> Option<&'s KeyPattern> {
        let Objects::Record(record) = &self.position(id)?.objects else { return None };
        let pattern = record.rest.and(record.key_pattern.as_ref())?;
        let members = &self.place(id).members;
        // In some engines `$` also matches before a final line feed.
        let captures = |key: &str| pattern.matches(key.strip_suffix('\n').unwrap_or(key));
        (members.misfits == 0
            && members.rest_count > 0
            && self.judge.strictness.closure != Closure::Open
            && !members.named.keys().any(|key| captures(key)))
        .then_some(pattern)
    }
}
