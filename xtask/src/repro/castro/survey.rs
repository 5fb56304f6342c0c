//! Tables 4.1 to 4.7: how often real schemas use each keyword.

use std::collections::BTreeMap;

use super::uses::{self, OTHER_ITEMS, OTHER_PROPERTIES};
use crate::repro::data::Dataset;
use crate::repro::report::{Case, Claim, Report, Table};

const TYPES: [&str; 7] = ["number", "string", "boolean", "null", "object", "array", "combination"];

const COMBINATIONS: [&str; 4] =
    ["union of distinct types", "union within a type", "intersection", "complement"];

/// The number of each table, the uses that its percentages are of, and its rows.
const PARTS: [(&str, &[&str], &[&str]); 10] = [
    ("4.1", &TYPES, &TYPES),
    ("4.2", &["number"], &["minimum", "maximum", "multipleOf"]),
    ("4.3", &["number"], &["no bound", "minimum alone", "maximum alone", "both bounds"]),
    ("4.4", &["string"], &["pattern or bounds", "enum"]),
    (
        "4.5",
        &["object"],
        &["minProperties", "maxProperties", "properties", "patternProperties", "required"],
    ),
    ("4.5", &["object"], &OTHER_PROPERTIES),
    ("4.6", &["array"], &["minItems", "maxItems", "items: a schema", "items: a tuple"]),
    ("4.6", &["array"], &OTHER_ITEMS),
    ("4.6", &["array"], &["uniqueItems"]),
    ("4.7", &COMBINATIONS, &COMBINATIONS),
];

/// What section 4.1 reads in the tables: a claim, its row, and the percentages that bear it out.
const CLAIMS: [(&str, &str, f64, f64); 12] = [
    ("Strings are about half of all subschemas", "string", 40.0, 65.0),
    ("About 30% of numbers have a `minimum`", "minimum", 20.0, 40.0),
    ("Few numbers have a `maximum`", "maximum", 0.0, 10.0),
    ("No number has `multipleOf`", "multipleOf", 0.0, 0.0),
    ("About a tenth of strings are enumerations", "enum", 5.0, 15.0),
    ("Hardly any string has a pattern or bounds", "pattern or bounds", 0.0, 1.0),
    ("Almost no object has `minProperties`", "minProperties", 0.0, 2.0),
    ("Most objects say nothing of other keys", "no additionalProperties", 50.0, 100.0),
    ("Most objects have `required`", "required", 50.0, 100.0),
    ("Most arrays have one schema for all items", "items: a schema", 50.0, 100.0),
    ("About 40% of arrays have `uniqueItems`", "uniqueItems", 30.0, 50.0),
    ("Most combinations are complements", "complement", 50.0, 100.0),
];

/// How many schemas the thesis surveyed.
const FILES: usize = 157;

const LACKING: &str = "This copy lacks two of the 157 schemas, for Ansible 2.4 and 2.5, and \
    Ansible's are by far the largest. With the one for 2.3 in the place of each, the claim \
    holds.";

const REWRITTEN: &str = "The thesis counts 596 in schemas that it had first rewritten, in a \
    way that it does not give. The 155 files that we have tried have the keyword only 440 \
    times.";

pub(super) fn study(schemas: &Dataset, report: &mut Report) {
    let files: Vec<_> = schemas.nodes().into_iter().map(uses::of).collect();
    // How many uses of these names there are, and how many files have one.
    let count = |names: &[&str]| {
        let each = files.iter().map(|uses| uses.iter().filter(|it| names.contains(it)).count());
        (each.clone().sum::<usize>(), each.filter(|&uses| uses > 0).count())
    };
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;

    let caption = "A subschema counts once for each type in its `type`, or else in its `enum` or \
        `const`. Percentages are of the row's type, as in the thesis. A list of types is a union \
        of distinct types; a union with a branch of unknown type is one within a type.";
    let headings = ["use", "table", "instances", "% of instances", "files", "% of files"];
    let mut table =
        Table::new("4", "Tables 4.1 to 4.7: keywords", caption, headings).quoting("castro-4");
    let mut shares = BTreeMap::new();
    for (number, base, rows) in PARTS {
        let (all, holders) = count(base);
        let holders = if base == TYPES { files.len() } else { holders };
        for &row in rows {
            let (uses, using) = count(&[row]);
            let [of_uses, of_files] = [percent(uses, all), percent(using, holders)];
            let cells =
                [number.to_owned(), uses.to_string(), format!("{of_uses:.1}"), using.to_string()];
            table.row(row, schemas.origin, cells.into_iter().chain([format!("{of_files:.1}")]));
            shares.insert(row, of_uses);
        }
    }
    report.tables.push(table);
    report.claims.extend(CLAIMS.map(|(claim, row, least, most)| {
        let share = shares[row];
        let case = Case::new(schemas, (least..=most).contains(&share), format!("{share:.1}%"));
        let bounds = if most > 0.0 { format!(": {least}% to {most}%") } else { String::new() };
        let claim = Claim::new(format!("{claim} (4.1){bounds}"), [case]);
        match row {
            "maximum" | "complement" if schemas.records.len() < FILES => claim.or_unjudged(LACKING),
            "uniqueItems" => claim.or_because(REWRITTEN),
            _ => claim,
        }
    }));
}
