//! What chapter 5 reads in its learned schemas, looked for in ours.

use jsonloom::Schema;
use jsonloom::schema::{Keywords, Type};

use super::Learned;
use crate::repro::report::{Case, Claim};

pub(super) fn of(
    github: &Learned<'_>,
    weather: &Learned<'_>,
    twitter: [&Learned<'_>; 2],
) -> Vec<Claim> {
    let claim = |text: &str, on: &[&Learned<'_>], test: fn(&Schema) -> Option<bool>| {
        let case = |it: &&Learned<'_>| Case::new(it.dataset, test(&it.schema) == Some(true), "");
        Claim::new(text, on.iter().map(case))
    };
    vec![
        claim("`rain` and `snow` are optional (5.1)", &[weather], |schema| {
            let root = object(schema, &[])?;
            Some(["rain", "snow"].iter().all(|key| optional(root).any(|it| it == key)))
        }),
        claim("They may also be empty (5.1)", &[weather], |schema| {
            let may_be_empty = |key| Some(object(schema, &[key])?.required.is_empty());
            Some(may_be_empty("rain")? && may_be_empty("snow")?)
        })
        .or_unjudged("The thesis asked for forecasts, and our records are of the current weather."),
        claim(
            "A response is an object, or an array of objects with fewer keys (5.2)",
            &[github],
            |schema| {
                let file = &object(schema, &[])?.properties;
                let entry = &object(branch(schema, Type::Array)?.items.as_ref()?, &[])?.properties;
                Some(entry.len() < file.len() && entry.keys().all(|key| file.contains_key(key)))
            },
        ),
        claim("A folder has at least one file (5.2)", &[github], |schema| {
            Some(branch(schema, Type::Array)?.min_items? >= 1)
        }),
        claim("Retweets nest one level deep (5.3)", &twitter, |schema| {
            Some(
                !object(schema, &["retweeted_status"])?.properties.contains_key("retweeted_status"),
            )
        }),
        Claim::new("A search may have no tweets and no `next_results` (5.3)", [])
            .or_because("Our records are the tweets of one response, not whole responses."),
        claim("Each API has optional fields (5.4)", &[github, weather, twitter[0]], |schema| {
            Some(anywhere(schema, |it| optional(it).next().is_some()))
        }),
        claim(
            "GitHub and Twitter have nullable fields (Figure 5.4)",
            &[github, twitter[0]],
            |schema| {
                let is_nullable = |it: &Keywords| {
                    (it.types.contains(Type::Null) && it.types.len() > 1)
                        || it.any_of.iter().any(|one| branch(one, Type::Null).is_some())
                };
                Some(anywhere(schema, is_nullable))
            },
        ),
        claim("OpenWeather's coordinates are `lat` and `lon` (Figure 5.5)", &[weather], |schema| {
            Some(object(schema, &["coord"])?.required.iter().eq(["lat", "lon"]))
        }),
        claim("Twitter's are an array of at least two (Figure 5.5)", &twitter[1..], |schema| {
            let pair = object(schema, &["coordinates"])?.properties.get("coordinates")?;
            Some(branch(pair, Type::Array)?.min_items? == 2)
        }),
    ]
}

/// The part of a schema that describes values of this type.
fn branch(schema: &Schema, wanted: Type) -> Option<&Keywords> {
    let own = schema.keywords()?;
    let branches = own.any_of.iter().filter_map(Schema::keywords);
    [own].into_iter().chain(branches).find(|it| it.types.contains(wanted))
}

/// The part that describes the objects under these keys.
pub(super) fn object<'s>(schema: &'s Schema, keys: &[&str]) -> Option<&'s Keywords> {
    let inner = |outer: &'s Keywords, &key| branch(outer.properties.get(key)?, Type::Object);
    keys.iter().try_fold(branch(schema, Type::Object)?, inner)
}

fn optional(object: &Keywords) -> impl Iterator<Item = &String> {
    object.properties.keys().filter(|&key| !object.required.contains(key))
}

fn anywhere(schema: &Schema, test: fn(&Keywords) -> bool) -> bool {
    let mut pending = vec![schema];
    while let Some(next) = pending.pop() {
        if next.keywords().is_some_and(test) {
            return true;
        }
        pending.extend(next.keywords().into_iter().flat_map(Keywords::subschemas));
    }
    false
}
