//! [`Automaton`]: a pattern as a machine that can be stepped one character at a time.

use std::collections::BTreeSet;

use jsonloom_schema::Pattern;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// The most bytes for the compiled pattern, and for the states that have been visited.
const MAX_SIZE: usize = 16 << 20;

pub(super) struct Automaton {
    dfa: DFA,
    cache: Cache,
    /// The code points at which the pattern may start to treat characters differently.
    pub(super) edges: BTreeSet<u32>,
}

impl Automaton {
    /// The machine for an ECMA-262 pattern, unless that uses more than classes, groups, choice,
    /// repetition and anchors.
    pub(super) fn new(pattern: &str) -> Option<Self> {
        let pattern = Pattern::new(pattern).ok()?;
        // A Unicode property has so many edges that a search could try few strings.
        let regex =
            pattern.as_regex().filter(|regex| !regex.contains(r"\p") && !regex.contains(r"\P"))?;
        let hir = regex_syntax::parse(&format!("(?s:.)*(?:{regex})(?s:.)*$")).ok()?;
        // The boundary of a word or a line tells characters apart where there is no edge.
        if !hir.properties().look_set().remove(Look::Start).remove(Look::End).is_empty() {
            return None;
        }
        let mut edges = BTreeSet::new();
        collect_edges(&hir, &mut edges);
        let limits = thompson::Config::new().nfa_size_limit(Some(MAX_SIZE));
        let nfa = thompson::Compiler::new().configure(limits).build_from_hir(&hir).ok()?;
        // Clearing the cache would void the states that a search holds.
        let config = DFA::config().match_kind(MatchKind::All).minimum_cache_clear_count(Some(0));
        let dfa =
            DFA::builder().configure(config.cache_capacity(MAX_SIZE)).build_from_nfa(nfa).ok()?;
        Some(Self { cache: dfa.create_cache(), dfa, edges })
    }

    /// The memory of the compiled pattern and of the states that have been visited.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.dfa.get_nfa().memory_usage() + self.cache.memory_usage()
    }

    pub(super) fn start(&mut self) -> Option<LazyStateID> {
        self.dfa.start_state(&mut self.cache, &start::Config::new().anchored(Anchored::Yes)).ok()
    }

    pub(super) fn step(&mut self, state: LazyStateID, next: char) -> Option<LazyStateID> {
        (next.encode_utf8(&mut [0; 4]).bytes())
            .try_fold(state, |state, byte| self.dfa.next_state(&mut self.cache, state, byte).ok())
    }

    pub(super) fn matches(&mut self, state: LazyStateID) -> Option<bool> {
        Some(self.dfa.next_eoi_state(&mut self.cache, state).ok()?.is_match())
    }
}

fn collect_edges(hir: &Hir, edges: &mut BTreeSet<u32>) {
    let mut range = |first: u32, last: u32| edges.extend([first, last + 1]);
    match hir.kind() {
        HirKind::Literal(bytes) => {
            String::from_utf8_lossy(&bytes.0).chars().for_each(|c| range(c.into(), c.into()));
        }
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().for_each(|each| range(each.start().into(), each.end().into()));
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().for_each(|each| range(each.start().into(), each.end().into()));
        }
        other => other.subs().iter().for_each(|sub| collect_edges(sub, edges)),
    }
}

#[cfg(test)]
mod tests {
    use jsonloom_schema::Validator;
    use serde_json::json;

    use super::*;

    #[test]
    fn it_matches_as_the_validator_does() {
        let patterns = r"^\d+$ ^\w\W ^\s$ ^\S$ ^.$ [\d-] [^\D] [[] [a&&b] [~~] \x61 \u0061 a{2}
            ^a{1,2}?$ \/ \- ] ^a|b$ ^(?:a|)$ ^[^a-c]*$ ^\d-\d$ [\]] ^$ é [a^] [-a] [[:alpha:]]
            [] [^] a{,2} [+--] [\w-a] (?i:A) \uD83D (?<x>a)";
        let texts = [
            "", "a", "aa", "ab", "b", "a-", "é", "٣", "12", "1-2", "\n", "a\n", "\u{2028}",
            "\u{feff}", "\u{85}", "😀", "[", "]", "&", "~", "/", "^", "a]", "z]",
        ];
        for pattern in patterns.split_whitespace() {
            let mut automaton = Automaton::new(pattern).expect(pattern);
            let validator = Validator::new(json!({"pattern": pattern})).unwrap();
            for text in texts {
                let start = automaton.start().unwrap();
                let end = text.chars().fold(start, |state, c| automaton.step(state, c).unwrap());
                let expected = validator.is_valid(&json!(text)).ok();
                assert_eq!(automaton.matches(end), expected, "{pattern} on {text:?}");
            }
        }
    }

    #[test]
    fn what_is_beyond_classes_and_anchors_is_refused() {
        for pattern in r"(?=a) (a)\1 \b \p{L} [\P{L}] (?m:^a)".split(' ') {
            assert!(Automaton::new(pattern).is_none(), "{pattern}");
        }
    }
}
