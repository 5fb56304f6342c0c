//! [`Generators`]: draws synthetic records from the templates in `xtask/data/generators.jsonc`.
//!
//! A template is JSON that stands for itself, but for these forms:
//!
//! | form | draws |
//! |---|---|
//! | `"$text"`, `"$int"`, `"$real"`, `"$flag"` | a string, an integer, a fraction, a boolean |
//! | `"genre#24"` | one of `genre1` to `genre24`, the first ones more often |
//! | `"@name"` | from the template of that name |
//! | `["$any", a, b]`, `["$one", 3, a, 1, b]` | from one of them: evenly, or by weight |
//! | `["$list", 0, 4, item]`, `["$map", 0, 4, key, value]` | 0 to 4 elements, or members |
//! | `{"a b?30": value}` | a value for `a`, and 30% of the time another for `b` |
//! | `{"...": object}` | the members of that object, for any key that starts with the dots |

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use jsonloom::json::{Document, Node, Object, Syntax};
use serde_json::{Map, Value};

pub(super) struct Generators(Document);

impl Generators {
    pub(super) fn built_in() -> Result<Self> {
        let text = include_str!("../../data/generators.jsonc");
        Ok(Self(Document::parse_with(text, Syntax::new().lenient(true))?))
    }

    fn find(&self, section: &str, name: &str) -> Result<Node<'_>> {
        let found = self.0.root().get(section).and_then(|section| section.get(name));
        found.with_context(|| format!("the generators' {section} lack `{name}`"))
    }

    /// A dataset's records and their labels, the same on every run.
    pub(super) fn draw(&self, dataset: &str) -> Result<(Vec<Document>, Vec<String>)> {
        let mut dice = Dice { generators: self, rng: Rng::with_seed(1) };
        let (mut records, mut labels) = (Vec::new(), Vec::new());
        for (name, count) in self.find("datasets", dataset)?.as_object().into_iter().flatten() {
            for _ in 0..whole(count)? {
                records.push(dice.value(self.find("templates", name)?)?.into());
                labels.push(name.to_owned());
            }
        }
        Ok((records, labels))
    }
}

struct Dice<'g> {
    generators: &'g Generators,
    rng: Rng,
}

impl Dice<'_> {
    fn value(&mut self, template: Node<'_>) -> Result<Value> {
        if let Some(text) = template.as_str() {
            self.scalar(text)
        } else if let Some(array) = template.as_array() {
            self.form(&array.iter().collect::<Vec<_>>())
        } else if let Some(object) = template.as_object() {
            self.object(object)
        } else {
            Ok(template.to_string().parse()?)
        }
    }

    fn scalar(&mut self, text: &str) -> Result<Value> {
        if let Some(name) = text.strip_prefix('@') {
            return self.value(self.generators.find("templates", name)?);
        }
        let rng = &mut self.rng;
        if let Some((prefix, count)) = text.split_once('#') {
            // Nearly Zipf's law: the rank is drawn below a bound whose length in bits is uniform.
            let count: u32 = count.parse()?;
            let bound = count.min(2 << rng.u32(..=count.ilog2()));
            return Ok(format!("{prefix}{}", rng.u32(1..=bound)).into());
        }
        Ok(match text {
            "$text" => (0..rng.u32(4..20)).map(|_| rng.lowercase()).collect::<String>().into(),
            "$int" => rng.u32(..100_000).into(),
            "$real" => (f64::from(rng.i32(-900_000..900_000)) / 1e4).into(),
            "$flag" => rng.bool().into(),
            _ => text.into(),
        })
    }

    fn form(&mut self, parts: &[Node<'_>]) -> Result<Value> {
        match (parts.first().and_then(|head| head.as_str()), parts) {
            (Some("$any"), [_, options @ ..]) => {
                let chosen = self.rng.u32(..options.len() as u32);
                self.value(options[chosen as usize])
            }
            (Some("$one"), [_, pairs @ ..]) => {
                let weights = pairs.iter().step_by(2).map(|&weight| whole(weight));
                let mut ticket = self.rng.u64(..weights.sum::<Result<u64>>()?);
                for pair in pairs.chunks_exact(2) {
                    match ticket.checked_sub(whole(pair[0])?) {
                        Some(rest) => ticket = rest,
                        None => return self.value(pair[1]),
                    }
                }
                bail!("a weight has no template")
            }
            (Some("$list"), &[_, least, most, item]) => {
                (0..self.rng.u64(whole(least)?..=whole(most)?)).map(|_| self.value(item)).collect()
            }
            (Some("$map"), &[_, least, most, key, value]) => {
                let mut map = Map::new();
                for _ in 0..self.rng.u64(whole(least)?..=whole(most)?) {
                    let key = self.value(key)?.as_str().context("a key is no string")?.to_owned();
                    map.insert(key, self.value(value)?);
                }
                Ok(map.into())
            }
            _ => parts.iter().map(|&part| self.value(part)).collect(),
        }
    }

    fn object(&mut self, template: Object<'_>) -> Result<Value> {
        let mut object = Map::new();
        for (keys, member) in template {
            for key in keys.split(' ') {
                let (key, percent) = key.split_once('?').unwrap_or((key, "100"));
                if self.rng.u32(..100) >= percent.parse()? {
                    continue;
                }
                match self.value(member)? {
                    Value::Object(members) if key.starts_with("...") => object.extend(members),
                    value => object.extend([(key.to_owned(), value)]),
                }
            }
        }
        Ok(object.into())
    }
}

fn whole(number: Node<'_>) -> Result<u64> {
    let whole = number.as_number().and_then(jsonloom::json::Number::as_u64);
    whole.with_context(|| format!("{number} is no count"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_draws_what_it_says() {
        let generators = r#"{"datasets": {"d": {"t": 1}}, "templates": {"u": {"c": ["$any", null]}, "t": {
            "a never?0 b": ["$list", 2, 2, "x#1"],
            "...": "@u",
            "d": ["$map", 1, 1, "k#1", ["$one", 0, false, 5, [1, "y"]]]
        }}}"#;
        let (records, labels) = Generators(generators.parse().unwrap()).draw("d").unwrap();
        let expected =
            r#"{"a": ["x1", "x1"], "b": ["x1", "x1"], "c": null, "d": {"k1": [1, "y"]}}"#;
        assert_eq!((records, labels), (vec![expected.parse().unwrap()], vec!["t".to_owned()]));
    }
}
