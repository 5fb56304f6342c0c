//! Soundness and the merge laws, under any plan.

use jsonloom_gold::{Class, Closure, Fold, LReduce, Plan, Strictness};
use jsonloom_json::{Document, Item, Reader};
use jsonloom_schema::Draft;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::random::{documents, plans, seeded};
use crate::{fold, fold_values, oracle};

fn strictnesses() -> impl Strategy<Value = Strictness> {
    let closures = select(&[Closure::ByEvidence, Closure::Closed, Closure::Open][..]);
    (select(&[0.0, 0.05, 1.0][..]), closures, prop::bool::weighted(0.8)).prop_map(
        |(risk, closure, values)| Strictness::new().risk(risk).closure(closure).values(values),
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_plan_makes_a_schema_unsound(
        plan in plans(), documents in documents(), strictness in strictnesses(), draft in select(Draft::ALL),
    ) {
        let schema = fold_values(&plan, &documents).settle(strictness);
        let validator = oracle(&schema, draft);
        for document in &documents {
            prop_assert!(validator.is_valid(document), "{document} against {schema}");
        }
    }

    #[test]
    fn any_split_and_order_give_one_summary(plan in plans(), documents in documents(), cuts: [Index; 2]) {
        let mut cuts = cuts.map(|cut| cut.index(documents.len() + 1));
        cuts.sort_unstable();
        let [a, b, c] = [0..cuts[0], cuts[0]..cuts[1], cuts[1]..documents.len()]
            .map(|part| fold_values(&plan, &documents[part]));
        let whole = fold_values(&plan, &documents);
        for merged in [a.merge(&b)?.merge(&c)?, c.merge(&b)?.merge(&a)?, b.merge(&a.merge(&c)?)?] {
            prop_assert_eq!(&merged, &whole);
            prop_assert_eq!(merged.schema().to_string(), whole.schema().to_string());
        }
    }

    #[test]
    fn known_layouts_change_no_summary(plan in plans(), documents in documents()) {
        // A reader learns layouts as they recur, and a list has several at one place.
        let documents = [&documents[..], &[documents.clone().into()]].concat();
        let documents: Vec<_> = documents.iter().cycle().take(160).cloned().collect();
        let text = documents.iter().map(|it| it.to_string() + "\n").collect::<String>();
        let step = |(fold, foreseen): &mut (Fold, Vec<_>), item: Item<'_>| foreseen.push(fold.add(item.node()));
        let (mut folds, _) = Reader::new(text.into_bytes()).threads(1).fold(|| (Fold::new(&plan), Vec::new()), step)?;
        let ((quick, foreseen), mut slow) = (folds.remove(0), Fold::new(&plan));
        prop_assert!(documents.iter().map(|it| slow.add(Document::from(it).root())).eq(foreseen));
        prop_assert_eq!(quick.finish(), slow.finish());
    }

    #[test]
    fn lreduce_is_sound_and_merges(documents in documents(), cut: Index) {
        let learn = |part: &[serde_json::Value]| {
            let mut learner = LReduce::new();
            part.iter().for_each(|value| learner.add(Document::from(value).root()));
            learner
        };
        let (a, b) = documents.split_at(cut.index(documents.len()));
        let schema = learn(b).merge(learn(a)).schema();
        prop_assert_eq!(&schema, &learn(&documents).schema());
        let validator = oracle(&schema, Draft::default());
        prop_assert!(documents.iter().all(|document| validator.is_valid(document)));
    }
}

#[test]
fn summaries_of_different_plans_do_not_merge() {
    assert!(fold(&Plan::default(), "1").merge(&fold(&Plan::for_class(Class::new()), "1")).is_err());
}

#[test]
fn a_thousand_levels_fit_a_small_stack() {
    let learn = || {
        let summary = fold(&Plan::default(), &(r#"{"a":["#.repeat(500) + &"]}".repeat(500)));
        summary.merge(&summary).unwrap().schema().to_string().matches(r#""type""#).count()
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(learn).unwrap();
    assert_eq!(thread.join().unwrap(), 1000);
}
