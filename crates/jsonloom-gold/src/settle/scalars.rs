//! The schemas of strings and numbers.

use std::collections::BTreeSet;

use jsonloom_json::{Document, NumberBuf};
use jsonloom_schema::{Schema, Type};

use super::{Settler, bounds, is_kept};
use crate::NumberClass;
use crate::stats::Format;
use crate::summary::PlaceId;

/// The start of a date and time. It is left open, so that a fraction or an offset may follow.
const LOCAL_DATE_TIME: &str = "^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}";

impl Settler<'_> {
    pub(super) fn strings(&mut self, id: PlaceId) -> Schema {
        let pattern = self.position(id).and_then(|position| position.pattern.as_ref());
        let (strings, verdicts) = (&self.place(id).strings, &mut self.verdicts[id]);
        Schema::build(|schema| {
            schema.types = Type::String.into();
            schema.min_length = strings.min_length.filter(|_| self.class.is_some());
            if let Some(values) = strings.values.all().filter(|_| is_kept(verdicts.listed)) {
                let quote = |(text, _)| Document::build(|out| out.string(text));
                schema.enumeration = values.into_iter().map(quote).collect();
            }
            verdicts.values.clone_from(&schema.enumeration);
            match strings.format().filter(|_| is_kept(verdicts.format)) {
                Some(Format::LocalDateTime) => schema.pattern = Some(LOCAL_DATE_TIME.to_owned()),
                format => schema.format = format.map(|format| format.name().to_owned()),
            }
            if let Some(pattern) = pattern.filter(|_| is_kept(verdicts.pattern)) {
                schema.pattern = Some(pattern.as_str().to_owned());
            }
            let is_described =
                [verdicts.listed, verdicts.format, verdicts.pattern].into_iter().any(is_kept);
            if let Some((min, max)) = strings.min_length.zip(strings.max_length)
                && is_kept(verdicts.bounds)
                && !is_described
            {
                (schema.min_length, schema.max_length) = bounds::of_lengths(min, max);
            }
        })
    }

    pub(super) fn numbers(&mut self, id: PlaceId) -> Schema {
        let numbers = &self.place(id).numbers;
        let whole =
            is_kept(self.verdicts[id].whole) && self.class.is_none_or(|class| !class.structural);
        Schema::build(|schema| {
            schema.types = if whole { Type::Integer } else { Type::Number }.into();
            let Some(detail) = numbers.detail.as_ref().filter(|detail| !detail.non_finite) else {
                return;
            };
            if self.class.is_some() {
                (schema.minimum, schema.maximum) = (detail.min.clone(), detail.max.clone());
            } else if let Some((min, max)) = detail.min.as_ref().zip(detail.max.as_ref())
                && is_kept(self.verdicts[id].bounds)
            {
                (schema.minimum, schema.maximum) = bounds::of_numbers(min, max).unzip();
            }
            if self.class.is_some_and(|class| class.numbers == NumberClass::Either) {
                let sum_is_negative = detail.min.iter().zip(&detail.max).any(|(min, max)| {
                    let (min, max) = (min.as_number(), max.as_number());
                    max.is_negative() || min.is_negative() && min.abs() > max
                });
                *(if sum_is_negative { &mut schema.minimum } else { &mut schema.maximum }) = None;
            }
            let is_implied = |gcd: &NumberBuf| whole && *gcd == NumberBuf::from(1_u64);
            schema.multiple_of = detail.gcd.clone().filter(|gcd| !is_implied(gcd));
            if self.allows_values {
                let texts = detail.values.all().unwrap_or_default();
                let mut values = BTreeSet::<NumberBuf>::new();
                // One by one, so that the first way to write each value is the one kept.
                values.extend(texts.into_iter().filter_map(|(text, _)| text.parse().ok()));
                schema.enumeration = values.iter().map(|value| value.as_number().into()).collect();
                // A place that is written out twice is listed once.
                let listed = &mut self.verdicts[id].values;
                listed.retain(|value| value.root().as_number().is_none());
                listed.extend_from_slice(&schema.enumeration);
            }
        })
    }
}
