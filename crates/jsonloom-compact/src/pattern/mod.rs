//! [`learn`] and [`list`]: anchored ECMA-262 patterns for the keys of a cluster.

mod ecma;
mod histogram;
mod xsystem;

use regex::{RegexSet, RegexSetBuilder};

use crate::Compactor;

/// The longest pattern, but for one of a single key. Validators limit what they will compile.
const MAX_BYTES: usize = 32 << 10;
/// The deepest nesting in a pattern, for the same reason.
const MAX_NESTING: u32 = 48;

/// A set of a model's branches, a bit for each.
type Branches = u64;

/// Patterns that match each of `keys` once and none of `siblings`, and may match unseen keys.
///
/// In Python, PCRE and Java, `$` also matches before a final line feed. So a sibling that ends in
/// one must not match without it either.
pub(crate) fn learn<'k>(
    keys: &[&str],
    mut siblings: impl Iterator<Item = &'k str>,
    settings: &Compactor,
) -> Vec<String> {
    let listed = list(keys);
    let limit = MAX_BYTES.min(listed.iter().map(String::len).sum());
    let mut generalise = || {
        let branches: Vec<_> = xsystem::learn(keys, settings)?.iter().map(ecma::print).collect();
        let set = compile(&branches, limit)?;
        let matching = |key: &str| set.matches(key).iter().fold(0, |bits, index| bits | 1 << index);
        let matches: Vec<Branches> = keys.iter().map(|key| matching(key)).collect();
        let kept = needed(&matches, branches.len());
        let general = branches.into_iter().enumerate().filter(|(index, _)| kept & 1 << index != 0);
        let uncovered = keys.iter().zip(&matches).filter(|(_, bits)| **bits == 0);
        let alternatives: Vec<_> = (general.map(|(_, branch)| branch))
            .chain(uncovered.map(|(key, _)| ecma::escape(key)))
            .collect();
        let pattern = anchor(&alternatives);
        let captures = |key: &str| matching(key) & kept != 0;
        let is_safe =
            siblings.all(|key| !captures(key) && !key.strip_suffix('\n').is_some_and(captures));
        (pattern.len() < limit && is_safe).then_some(pattern)
    };
    generalise().map_or(listed, |pattern| vec![pattern])
}

/// The branches that are left when each one whose keys the others match too is dropped, the
/// narrowest first. `matches` holds the branches that match each key.
fn needed(matches: &[Branches], count: usize) -> Branches {
    let keys_of = |branch: Branches| matches.iter().filter(move |&&bits| bits & branch != 0);
    let mut branches: Vec<Branches> = (0..count).map(|index| 1 << index).collect();
    branches.sort_by_cached_key(|&branch| keys_of(branch).count());
    branches.into_iter().fold(Branches::MAX, |kept, branch| {
        let others = kept & !branch;
        if keys_of(branch).all(|bits| bits & others != 0) { others } else { kept }
    })
}

/// Patterns that match each of `keys` once, and nothing else.
pub(crate) fn list(keys: &[&str]) -> Vec<String> {
    let mut patterns = Vec::new();
    let (mut alternatives, mut bytes) = (Vec::new(), 0);
    for literal in keys.iter().map(|key| ecma::escape(key)) {
        if bytes + literal.len() > MAX_BYTES && !alternatives.is_empty() {
            patterns.push(anchor(&std::mem::take(&mut alternatives)));
            bytes = 0;
        }
        bytes += literal.len() + 1;
        alternatives.push(literal);
    }
    patterns.push(anchor(&alternatives));
    patterns
}

fn anchor(alternatives: &[String]) -> String {
    match alternatives {
        [only] => format!("^{only}$"),
        _ => format!("^({})$", alternatives.join("|")),
    }
}

/// Compiles the branches as they are printed, if together they are shorter than `limit`.
fn compile(branches: &[String], limit: usize) -> Option<RegexSet> {
    (branches.iter().map(String::len).sum::<usize>() < limit).then_some(())?;
    let patterns = branches.iter().map(|branch| format!("^{branch}$"));
    RegexSetBuilder::new(patterns).nest_limit(MAX_NESTING).build().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check<K: AsRef<str>>(settings: &Compactor, keys: &[K], siblings: &[&str], expected: &str) {
        let mut keys: Vec<_> = keys.iter().map(AsRef::as_ref).collect();
        keys.sort_unstable();
        assert_eq!(learn(&keys, siblings.iter().copied(), settings), [expected]);
    }

    fn numbered(numbers: impl Iterator<Item = u32>) -> Vec<String> {
        numbers.map(|number| format!("P{number}")).collect()
    }

    #[test]
    fn identifiers_generalise() {
        check(&Compactor::new(), &numbered((6..3000).step_by(7)), &[], "^(P[1-9][0-9]{1,3}|P6)$");
    }

    #[test]
    fn the_test_of_uniformity_decides_on_a_whole_class() {
        let keys = numbered((10..30).filter(|number| number % 10 != 4));
        check(&Compactor::new(), &keys, &[], "^P[12][0-9]$");
        check(&Compactor::new().p_value(1.0).unwrap(), &keys, &[], "^P[12][0-35-9]$");
    }

    #[test]
    fn a_rare_character_is_listed_below_the_capture_threshold() {
        let keys = numbered((100..140).chain([905]));
        check(&Compactor::new(), &keys, &[], "^P[19][0-3][0-9]$");
        let settings = Compactor::new().capture_threshold(0.9).unwrap();
        check(&settings, &keys, &[], "^(P1[0-3][0-9]|P905)$");
    }

    #[test]
    fn a_captured_sibling_forces_a_list() {
        let keys = ["k11", "k12", "k21", "k23", "k33"];
        check(&Compactor::new(), &keys, &["k44"], "^k[1-3]{2}$");
        check(&Compactor::new(), &keys, &["k22"], "^(k11|k12|k21|k23|k33)$");
        check(&Compactor::new(), &keys, &["k22\n"], "^(k11|k12|k21|k23|k33)$");
    }

    #[test]
    fn distant_branches_force_a_list() {
        let keys = ["10", "11", "12", "13", "14", "aa", "ab", "ac", "ad"];
        let one_branch = Compactor::new().max_branches(1).unwrap();
        check(&Compactor::new(), &keys, &[], "^(1[0-4]|a[a-d])$");
        check(&one_branch, &keys, &[], "^(10|11|12|13|14|aa|ab|ac|ad)$");
        check(&one_branch.tau(1.0).unwrap(), &keys, &[], "^[1a][0-4a-d]$");
    }

    #[test]
    fn only_what_ecma_262_allows_is_escaped() {
        assert_eq!(list(&["", "a-b #&~", "$.(é)", "\n😀"]), [r"^(|a-b #&~|\$\.\(é\)|\x0A😀)$"]);
    }

    #[test]
    fn a_long_list_is_split() {
        let keys = numbered(10_000..20_000);
        let patterns = list(&keys.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(patterns.len(), 3);
        assert_eq!(patterns.concat().matches('P').count(), keys.len());
    }
}
