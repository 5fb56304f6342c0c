//! Identification in the limit: a schema comes back from its characteristic set, and from any
//! superset that it accepts.

use jsonloom_gold::{ArrayClass, Class, NumberClass, Plan, StringClass};
use jsonloom_json::Document;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use serde_json::{Value, json};

use crate::fold_values;
use crate::random::{ARRAYS, NUMBERS, STRINGS, below, pick, seeded};

/// A schema of a class, with documents that it accepts.
#[derive(Debug, Default)]
struct Target {
    schema: Value,
    characteristic: Vec<Value>,
    others: Vec<Value>,
}

impl Target {
    fn any(&self, rng: &mut TestRng) -> Value {
        let all = [&self.characteristic[..], &self.others].concat();
        all[below(rng, all.len())].clone()
    }
}

#[derive(Clone, Copy, Debug)]
struct Options {
    numbers: NumberClass,
    multiple_of: bool,
    strings: StringClass,
    arrays: ArrayClass,
}

impl Options {
    fn draw(self, rng: &mut TestRng, depth: u8) -> Target {
        let (first, mut branches) = (if depth == 0 { 2 } else { 0 }, Vec::new());
        let certain = first + below(rng, 6 - first);
        for kind in first..6 {
            if kind != certain && below(rng, 6) > 0 {
                continue;
            }
            branches.push(match kind {
                0 => self.object(rng, depth - 1),
                1 if self.arrays == ArrayClass::List => self.list(rng, depth - 1),
                1 => self.tuple(rng, depth - 1),
                2 => self.string(rng),
                3 => self.number(rng),
                4 => Target {
                    schema: json!({"type": "boolean"}),
                    characteristic: vec![json!(true)],
                    others: vec![json!(false)],
                },
                _ => Target {
                    schema: json!({"type": "null"}),
                    characteristic: vec![Value::Null],
                    others: vec![],
                },
            });
        }
        if branches.len() == 1 {
            return branches.remove(0);
        }
        Target {
            schema: json!({"anyOf": branches.iter().map(|branch| &branch.schema).collect::<Vec<_>>()}),
            characteristic: branches
                .iter()
                .flat_map(|branch| branch.characteristic.clone())
                .collect(),
            others: branches.into_iter().flat_map(|branch| branch.others).collect(),
        }
    }

    fn number(self, rng: &mut TestRng) -> Target {
        let whole = below(rng, 2) == 0;
        let step = if self.multiple_of { pick(rng, &[2, 3, 7]) } else { 1 };
        let value = |n: i32| if whole { json!(n * step) } else { json!(f64::from(n * step) / 4.0) };
        let bound = pick(rng, &[-9, -2, 0, 1, 5]);
        let upward = self.numbers != NumberClass::Max
            && (self.numbers != NumberClass::Either || below(rng, 2) == 0);
        // The bound, its neighbour for the divisor, and a value beyond the bound's mirror image.
        let at = |distance: i32| value(if upward { bound + distance } else { bound - distance });
        let mut schema = json!({"type": if whole { "integer" } else { "number" }});
        if self.numbers != NumberClass::None {
            schema[if upward { "minimum" } else { "maximum" }] = at(0);
        }
        if self.numbers == NumberClass::Range {
            schema["maximum"] = at(20);
        }
        if self.multiple_of {
            schema["multipleOf"] = value(1);
        }
        let far = if self.numbers == NumberClass::Range { 19 } else { 1000 };
        Target { schema, characteristic: vec![at(0), at(1), at(20)], others: vec![at(6), at(far)] }
    }

    fn string(self, rng: &mut TestRng) -> Target {
        let shortest = "é".repeat(below(rng, 4));
        let (characteristic, longer) = (vec![json!(shortest)], json!(shortest.clone() + "z"));
        match self.strings {
            StringClass::Finite => Target {
                schema: json!({"type": "string", "enum": [shortest, longer]}),
                characteristic: vec![longer, json!(shortest)],
                others: vec![],
            },
            StringClass::MinLength => Target {
                schema: json!({"type": "string", "minLength": shortest.chars().count()}),
                characteristic,
                others: vec![longer],
            },
            _ => Target {
                schema: json!({"type": "string"}),
                characteristic,
                others: vec![longer, json!("")],
            },
        }
    }

    fn object(self, rng: &mut TestRng, depth: u8) -> Target {
        let keys = &["a", "b", "c"][..below(rng, 4)];
        let fields: Vec<_> = keys.iter().map(|&key| (key, self.draw(rng, depth))).collect();
        let (required, _) = fields.split_at(below(rng, fields.len() + 1));
        let least: Value =
            required.iter().map(|(key, field)| (*key, field.characteristic[0].clone())).collect();
        let mut target = Target {
            schema: json!({"type": "object", "additionalProperties": false}),
            ..Target::default()
        };
        for (key, field) in &fields {
            target.schema["properties"][key] = field.schema.clone();
            for value in &field.characteristic {
                let mut object = least.clone();
                object[key] = value.clone();
                target.characteristic.push(object);
            }
            target.others.push(fields.iter().map(|(key, field)| (*key, field.any(rng))).collect());
        }
        if !required.is_empty() {
            target.schema["required"] = required.iter().map(|(key, _)| *key).collect();
        }
        target.characteristic.push(least);
        target
    }

    fn list(self, rng: &mut TestRng, depth: u8) -> Target {
        let item = self.draw(rng, depth);
        let unique = below(rng, 2) == 0;
        let min = below(rng, if unique { 2 } else { 4 });
        let mut schema = json!({"type": "array", "items": item.schema, "minItems": min});
        let repeated = |value: &Value, len| json!(vec![value; len]);
        let mut characteristic: Vec<_> =
            item.characteristic.iter().map(|value| repeated(value, min.max(1))).collect();
        characteristic.push(repeated(&item.characteristic[0], min));
        if unique {
            schema["uniqueItems"] = true.into();
        } else {
            characteristic.push(repeated(&item.characteristic[0], min + 2));
        }
        let others = vec![(0..if unique { 1 } else { min + 3 }).map(|_| item.any(rng)).collect()];
        Target { schema, characteristic, others }
    }

    /// A tuple whose first two positions are alike, so that an array can repeat an element.
    fn tuple(self, rng: &mut TestRng, depth: u8) -> Target {
        let (twice, last) = (self.draw(rng, depth), self.draw(rng, depth));
        let items = [&twice, &twice, &last];
        let min = below(rng, 4);
        let first = items.map(|item| item.characteristic[0].clone());
        let mut characteristic = vec![json!(first[..min])];
        for (index, item) in items.iter().enumerate() {
            for value in &item.characteristic {
                let mut array = first.clone();
                array[index] = value.clone();
                characteristic.push(json!(array));
            }
        }
        let mut schema = json!({"type": "array", "minItems": min});
        if self.arrays == ArrayClass::Positional {
            schema["prefixItems"] = json!(items.map(|item| &item.schema));
            schema["maxItems"] = 3.into();
        } else {
            schema["items"] = last.schema.clone();
            if twice.schema != last.schema {
                schema["prefixItems"] = json!([twice.schema, twice.schema]);
            }
        }
        // No longer arrays: for the open class, one of those narrows the tail.
        Target { schema, characteristic, others: vec![json!(items.map(|item| item.any(rng)))] }
    }
}

fn targets() -> impl Strategy<Value = (Options, Target)> {
    Just(()).prop_perturb(|(), mut rng| {
        let rng = &mut rng;
        let options = Options {
            numbers: pick(rng, NUMBERS),
            multiple_of: below(rng, 2) == 0,
            strings: pick(rng, STRINGS),
            arrays: pick(rng, ARRAYS),
        };
        (options, options.draw(rng, 3))
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_schema_is_identified((options, target) in targets()) {
        let class = Class::new().numbers(options.numbers).multiple_of(options.multiple_of);
        let plan = Plan::for_class(class.strings(options.strings).arrays(options.arrays));
        let superset = [&target.others[..], &target.characteristic].concat();
        for examples in [&target.characteristic, &superset] {
            let learned = fold_values(&plan, examples).schema();
            prop_assert_eq!(learned.to_fragment(jsonloom_schema::Draft::default()), Document::from(&target.schema));
        }
    }
}
