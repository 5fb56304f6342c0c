//! The claims that rest on Tables 1, 2 and 5.

use anyhow::Result;

use super::trials::Learner::{KReduce, LReduce, Merge, Naive};
use super::trials::Measure::{Entropy, Recall, Time};
use super::trials::{SHARES, Trials};
use crate::repro::report::{Case, Claim, Quoted};
use crate::repro::timing::{self, LINEAR};

/// Why a share of our samples says little of the same share of the paper's.
pub(super) const FEW_RECORDS: &str = "This hangs on the number of records. A hundredth of our \
    samples is 10 to 114, and of the paper's GitHub, Pharma, Twitter and Wikidata 2,400 to 30,000.";

/// `omitted` are the datasets that Tables 1 and 2 leave out.
pub(super) fn of(shown: &[Trials<'_>], omitted: &[Trials<'_>]) -> Result<Vec<Claim>> {
    let with_maps = shown.iter().filter(|run| ["pharma", "synapse"].contains(&run.dataset.folder));
    let recalls = |share, least| {
        move |run: &Trials<'_>| {
            let recall = run.mean(share, Merge, Recall);
            (recall >= least, format!("{recall:.3}"))
        }
    };
    let overhead = worst_overhead()?;
    let mut claims = Vec::new();

    let text = "(i) Bimax-Merge admits fewer types than K-reduce: at 90%, its entropy is lower \
        by 1 or more. Where Table 2 has the two equal, as for Pharma, they are equal";
    let entropies = Quoted::table("jxplain-2")?;
    claims.push(each(text, shown, |run| {
        let theirs = |learner| entropies.get(&format!("{} 90%", run.dataset.name), learner);
        let saved = run.mean(90, KReduce, Entropy) - run.mean(90, Merge, Entropy);
        let is_level = theirs("K-reduce") == theirs("Bimax-Merge");
        (if is_level { saved.abs() < 0.01 } else { saved >= 1.0 }, format!("{saved:.1}"))
    }));

    let text = "(ii) It rejects few good records: from 10%, its recall is 0.99 or more";
    claims.push(each(text, shown, recalls(10, 0.99)).or_unjudged(FEW_RECORDS));

    let text = "Even 1% gives nearly every record (7.1): a recall of 0.97 or more";
    claims.push(each(text, shown, recalls(1, 0.97)).or_unjudged(FEW_RECORDS));

    let text = "Where there are maps, its recall from 1% is above K-reduce's (7.1)";
    claims.push(each(text, with_maps, |run| {
        let [merge, k] = [Merge, KReduce].map(|learner| run.mean(1, learner, Recall));
        (merge > k, format!("{merge:.3} against {k:.3}"))
    }));

    let text = "On the other Yelp tables all but L-reduce have a recall of 1 at every size \
        (Table 1)";
    claims.push(
        each(text, omitted, |run| {
            let all =
                SHARES.map(|share| [KReduce, Merge, Naive].map(|it| run.mean(share, it, Recall)));
            let least = all.into_iter().flatten().fold(1.0, f64::min);
            (least >= 1.0, format!("{least:.3}"))
        })
        .or_unjudged(FEW_RECORDS),
    );

    let text = "L-reduce does not generalise (7.5): at 90% its recall is below Bimax-Merge's";
    claims.push(each(text, shown, |run| {
        let [l, merge] = [LReduce, Merge].map(|learner| run.mean(90, learner, Recall));
        (l < merge, format!("{l:.3}"))
    }));

    let text = "10% gives virtually the whole schema (7.2): the entropy of K-reduce and of \
        Bimax-Merge is within a tenth of that at 90%";
    let cause = "Rare keys keep coming. The paper's own Table 2 misses this too: there \
        Bimax-Merge has 71% on Twitter, 76% on Pharma and 44% on Wikidata.";
    let stays = |run: &Trials<'_>| {
        let share = |it| 100.0 * run.mean(10, it, Entropy) / run.mean(90, it, Entropy);
        let [k, merge] = [KReduce, Merge].map(share);
        ([k, merge].iter().all(|it| (it - 100.0).abs() <= 10.0), format!("{k:.0}% and {merge:.0}%"))
    };
    claims.push(each(text, shown, stays).or_because(cause));

    let text = &format!(
        "(v) The overhead is not prohibitive: at 90%, Bimax-Merge's time \
        over K-reduce's is at most the paper's worst, {overhead:.0}"
    );
    claims.push(
        each(text, shown, |run| {
            let ratio = run.mean(90, Merge, Time) / run.mean(90, KReduce, Time);
            (ratio <= overhead, format!("{ratio:.1}"))
        })
        .timed(),
    );

    let text = &format!(
        "Both scale linearly (7.4): from 10% to 90%, time's exponent is \
        below {LINEAR}"
    );
    claims.push(
        each(text, shown, |run| {
            let [k, merge] = [KReduce, Merge].map(|learner| {
                let point = |share| (f64::from(share), run.mean(share, learner, Time));
                timing::exponent(&[10, 50, 90].map(point))
            });
            (k.max(merge) < LINEAR, format!("{k:.1} and {merge:.1}"))
        })
        .timed(),
    );
    Ok(claims)
}

/// A claim with a case for each dataset, of which `judge` gives the verdict and the evidence.
fn each<'r>(
    text: &str,
    runs: impl IntoIterator<Item = &'r Trials<'r>>,
    judge: impl Fn(&Trials<'_>) -> (bool, String),
) -> Claim {
    let case = |run: &Trials<'_>| {
        let (holds, evidence) = judge(run);
        Case::new(run.dataset, holds, evidence)
    };
    Claim::new(text, runs.into_iter().map(case))
}

/// The highest ratio of Bimax-Merge's time to K-reduce's in the paper's Table 5.
fn worst_overhead() -> Result<f64> {
    let times = Quoted::table("jxplain-5")?;
    let ratio =
        |row| Some(times.number(row, "Bimax-Merge").ok()? / times.number(row, "K-reduce").ok()?);
    Ok(times.rows().filter_map(ratio).fold(0.0, f64::max))
}
