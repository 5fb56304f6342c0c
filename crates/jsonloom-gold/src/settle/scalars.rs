//! The schemas of strings and numbers.

use std::collections::BTreeSet;

use jsonloom_json::{Document, NumberBuf};
use jsonloom_schema::{Schema, Type};

use super::Settler;
use crate::stats::Format;
use crate::summary::PlaceId;
use crate::{NumberClass, StringClass};

/// The start of a date and time. It is left open, so that a fraction or an offset may follow.
const LOCAL_DATE_TIME: &str = "^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}";

impl Settler<'_> {
    fn is_pinned_enum(&self, id: PlaceId) -> bool {
        self.position(id).is_some_and(|position| position.enumerate == Some(true))
    }

    pub(super) fn strings(&self, id: PlaceId) -> Schema {
        let place = self.place(id);
        let format = place.strings.format();
        let listed = place.strings.values.all().filter(|values| match self.class {
            _ if !self.judge.strictness.values => false,
            _ if self.is_pinned_enum(id) => true,
            Some(class) => class.strings == StringClass::Finite,
            None => format.is_none() && self.judge.lists(place, values),
        });
        Schema::build(|schema| {
            schema.types = Type::String.into();
            schema.min_length = place.strings.min_length;
            if let Some(values) = listed {
                let quote = |(text, _)| Document::build(|out| out.string(text));
                schema.enumeration = values.into_iter().map(quote).collect();
                return;
            }
            match format.filter(|_| self.judge.formats(place)) {
                Some(Format::LocalDateTime) => schema.pattern = Some(LOCAL_DATE_TIME.to_owned()),
                format => schema.format = format.map(|format| format.name().to_owned()),
            }
        })
    }

    pub(super) fn numbers(&self, id: PlaceId) -> Schema {
        let numbers = &self.place(id).numbers;
        let whole = numbers.fractions == 0 && self.class.is_none_or(|class| !class.structural);
        Schema::build(|schema| {
            schema.types = if whole { Type::Integer } else { Type::Number }.into();
            let Some(detail) = numbers.detail.as_ref().filter(|detail| !detail.non_finite) else {
                return;
            };
            (schema.minimum, schema.maximum) = (detail.min.clone(), detail.max.clone());
            if self.class.is_some_and(|class| class.numbers == NumberClass::Either) {
                let sum_is_negative = detail.min.iter().zip(&detail.max).any(|(min, max)| {
                    let (min, max) = (min.as_number(), max.as_number());
                    max.is_negative() || min.is_negative() && min.abs() > max
                });
                *(if sum_is_negative { &mut schema.minimum } else { &mut schema.maximum }) = None;
            }
            let is_implied = |gcd: &NumberBuf| whole && *gcd == NumberBuf::from(1_u64);
            schema.multiple_of = detail.gcd.clone().filter(|gcd| !is_implied(gcd));
            if self.judge.strictness.values {
                let texts = detail.values.all().unwrap_or_default();
                let mut values = BTreeSet::<NumberBuf>::new();
                // One by one, so that the first way to write each value is the one kept.
                values.extend(texts.into_iter().filter_map(|(text, _)| text.parse().ok()));
                schema.enumeration = values.iter().map(|value| value.as_number().into()).collect();
            }
        })
    }
}
