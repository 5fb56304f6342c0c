//! Figure 5: the memory that feature vectors take, with and without the paths inside collections.

use std::collections::HashSet;

use anyhow::Result;
use jsonloom::jxplain::Jxplain;

use crate::repro::data::Dataset;
use crate::repro::report::{Case, Claim, Report, Table};

/// The distinct feature vectors of the records themselves.
struct Vectors {
    count: usize,
    /// Their bytes, at four for each path that one has, and at a bit for each path that any has.
    sparse: usize,
    dense: usize,
}

impl Vectors {
    fn of(dataset: &Dataset, method: Jxplain) -> Self {
        let features = method.feature_vectors(&dataset.records);
        let distinct: HashSet<_> = features.vectors().iter().collect();
        let (count, sparse) = (distinct.len(), distinct.iter().map(|it| 4 * it.len()).sum());
        Self { count, sparse, dense: count * features.paths().len().div_ceil(8) }
    }
}

pub(super) fn study(datasets: &[&Dataset], report: &mut Report) -> Result<()> {
    let caption = "The distinct feature vectors of the records themselves, and their bytes \
        when sparse, at four for each path, or dense, at a bit. The paper has only a picture, \
        so none of its figures are quoted.";
    let headings = [
        "dataset",
        "vectors, all paths",
        "sparse",
        "dense",
        "vectors, outside collections",
        "sparse",
        "dense",
    ];
    let mut table = Table::new("figure-5", "Figure 5: memory", caption, headings);
    let (mut yelp, mut pharma) = (Vec::new(), Vec::new());
    for dataset in datasets.iter().filter(|it| it.name.starts_with("Yelp") || it.name == "Pharma") {
        let every_path = Jxplain::new().entropy_threshold(f64::INFINITY)?;
        let [all, outer] = [every_path, Jxplain::new()].map(|method| Vectors::of(dataset, method));
        let cells = [&all, &outer].map(|it| [it.count, it.sparse, it.dense]);
        table.row(
            &dataset.name,
            dataset.origin,
            cells.into_iter().flatten().map(|it| it.to_string()),
        );
        let left = outer.sparse as f64 / all.sparse as f64;
        let case = |most| Case::new(dataset, left <= most, format!("{:.2}% is left", 100.0 * left));
        yelp.extend((dataset.name == "Yelp-Merged").then(|| case(0.5)));
        pharma.extend((dataset.name == "Pharma").then(|| case(0.01)));
    }
    report.tables.push(table);
    report.claims.extend([
        Claim::new(
            "Leaving out the paths inside collections saves memory on Yelp (6.4): half or more",
            yelp,
        ),
        Claim::new("On Pharma it leaves nearly nothing (6.4): at most 1%", pharma),
    ]);
    Ok(())
}

#[test]
fn the_keys_of_a_map_take_no_memory() {
    let record = |n: usize| serde_json::json!({"map": {format!("k{n}"): 1}}).into();
    let (name, origin) = (String::new(), crate::repro::data::Origin::Synthetic);
    let dataset = Dataset {
        name,
        folder: "",
        origin,
        records: (0..20).map(record).collect(),
        labels: Vec::new(),
    };
    let size =
        |method| Some(Vectors::of(&dataset, method)).map(|it| (it.count, it.sparse, it.dense));
    assert_eq!(size(Jxplain::new()), Some((1, 4, 1)));
    assert_eq!(size(Jxplain::new().entropy_threshold(f64::INFINITY).unwrap()), Some((20, 160, 60)));
}
