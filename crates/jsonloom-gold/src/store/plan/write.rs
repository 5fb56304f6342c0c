//! [`write()`]: a plan as JSON.

use std::collections::BTreeMap;

use jsonloom_json::{ObjectWriter, ValueWriter};
use jsonloom_schema::KeyOrder;

use super::names::{Names, variants};
use super::{ANY, ARRAYS, NUMBERS, STRINGS};
use crate::store::{KINDS, PLAN, word};
use crate::{Arrays, Caps, Class, Entity, Objects, Plan, Position, PositionId, Record, Tagged};

pub(in crate::store) fn write(out: ValueWriter<'_>, plan: &Plan) {
    let writer = PlanWriter { plan, names: Names::new(plan) };
    out.object(|out| {
        PLAN.write(out);
        if let Some(Class { numbers, multiple_of, strings, arrays, structural }) = plan.class() {
            out.key("class").object(|out| {
                out.key("numbers").string(word(&NUMBERS, &numbers));
                out.key("multipleOf").boolean(multiple_of);
                out.key("strings").string(word(&STRINGS, &strings));
                out.key("arrays").string(word(&ARRAYS, &arrays));
                out.key("structural").boolean(structural);
            });
        }
        let Caps { keys, tags, values } = plan.caps();
        out.key("caps").object(|out| {
            for (key, cap) in [("keys", keys), ("tags", tags), ("values", values)] {
                if cap == usize::MAX {
                    out.key(key).null()
                } else {
                    out.key(key).integer(cap as u64)
                }
            }
        });
        if plan.measures_bounds() {
            out.key("bounds").boolean(true);
        }
        out.key("positions").object(|out| {
            for (name, id) in writer.names.sorted() {
                writer.in_place(out.key(name), id);
            }
        });
    });
}

struct PlanWriter<'p> {
    plan: &'p Plan,
    names: Names,
}

impl PlanWriter<'_> {
    /// Writes a position where it is used: its name if it has one.
    fn position(&self, out: ValueWriter<'_>, id: PositionId) {
        match self.names.get(id) {
            Some(name) => out.string(name),
            None => self.in_place(out, id),
        }
    }

    fn in_place(&self, out: ValueWriter<'_>, id: PositionId) {
        let Some(position) = self.plan.get(id) else { return };
        let Position {
            name,
            evidence,
            reasons: _,
            kinds,
            objects,
            arrays,
            enumerate,
            pattern,
            burst,
            is_arriving,
            grows,
        } = position;
        let words = KINDS.iter().filter(|(_, kind)| kinds.contains(kind)).map(|&(word, _)| word);
        let words = words.collect::<Vec<_>>().join("|");
        if *position == (Position { kinds: kinds.clone(), ..Position::default() }) {
            return out.string(if kinds.is_empty() { ANY } else { &words });
        }
        out.object(|out| {
            name.iter().for_each(|name| out.key("name").string(name));
            strings(out, "evidence", evidence);
            if !kinds.is_empty() {
                out.key("kinds").string(&words);
            }
            enumerate.iter().for_each(|&pinned| out.key("enum").boolean(pinned));
            pattern.iter().for_each(|pattern| out.key("pattern").string(pattern.as_str()));
            burst.iter().for_each(|&burst| out.key("burst").integer(burst.into()));
            for (key, _) in [("arriving", is_arriving), ("grows", grows)].iter().filter(|it| *it.1)
            {
                out.key(key).boolean(true);
            }
            match objects {
                Objects::Record(record) => self.record(out, record),
                Objects::Tagged(union) => self.tagged(out, union),
                Objects::Entities(entities) => self.entities(out.key("entities"), entities),
                Objects::Shared(target) => self.position(out.key("objects"), *target),
            }
            match arrays {
                Arrays::Unplanned => {}
                Arrays::List(items) => self.position(out.key("elements"), *items),
                Arrays::Tuple(tuple) => {
                    out.key("tuple").array(|out| {
                        tuple.items.iter().for_each(|&item| self.position(out.element(), item));
                    });
                    tuple.rest.iter().for_each(|&rest| self.position(out.key("elements"), rest));
                }
                Arrays::Entities(entities) => self.entities(out.key("arrayEntities"), entities),
            }
        });
    }

    fn fields(
        &self,
        out: &mut ObjectWriter<'_>,
        key: &str,
        fields: &BTreeMap<String, PositionId>,
        order: &KeyOrder,
    ) {
        if !fields.is_empty() {
            let fields = order.arrange(fields, |(key, _)| key);
            out.key(key).object(|out| {
                fields.into_iter().for_each(|(key, &to)| self.position(out.key(key), to))
            });
        }
    }

    fn record(&self, out: &mut ObjectWriter<'_>, record: &Record) {
        let Record { fields, always, rest, key_pattern, rivals, order } = record;
        self.fields(out, "fields", fields, order);
        strings(out, "optional", fields.keys().filter(|&key| !always.contains(key)));
        if !rivals.is_empty() {
            out.key("rivals").array(|out| {
                for pair in rivals {
                    out.element()
                        .array(|out| pair.iter().for_each(|key| out.element().string(key)));
                }
            });
        }
        if let Some(pattern) = key_pattern {
            out.key("keyPattern").object(|out| {
                out.key("prefix").string(pattern.prefix());
                out.key("characters").string(&pattern.characters().collect::<String>());
            });
        }
        rest.iter().for_each(|&rest| self.position(out.key("values"), rest));
    }

    fn tagged(&self, out: &mut ObjectWriter<'_>, union: &Tagged) {
        let Tagged { path, variants: _, untagged, common } = union;
        strings(out, "tag", path);
        self.fields(out, "common", common, &KeyOrder::default());
        out.key("variants").array(|out| {
            for (variant, tags) in variants(union) {
                out.element().object(|out| {
                    out.key("tags").array(|out| {
                        tags.iter().for_each(|tag| out.element().node(tag.to_document().root()));
                    });
                    self.position(out.key("position"), variant);
                });
            }
        });
        self.position(out.key("untagged"), *untagged);
    }

    fn entities(&self, out: ValueWriter<'_>, entities: &[Entity]) {
        out.array(|out| {
            for Entity { paths, position } in entities {
                out.element().object(|out| {
                    strings(out, "paths", paths.iter().map(ToString::to_string));
                    self.position(out.key("position"), *position);
                });
            }
        });
    }
}

/// Writes an array of strings, unless it would be empty.
fn strings(out: &mut ObjectWriter<'_>, key: &str, strings: impl IntoIterator<Item: AsRef<str>>) {
    let mut strings = strings.into_iter().peekable();
    if strings.peek().is_some() {
        out.key(key).array(|out| strings.for_each(|string| out.element().string(string.as_ref())));
    }
}
