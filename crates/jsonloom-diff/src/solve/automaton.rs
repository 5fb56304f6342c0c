//! [`Automaton`]: a pattern as a machine that can be stepped one character at a time.

use std::collections::BTreeSet;
use std::fmt::Write;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind};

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
        let hir =
            regex_syntax::parse(&format!("(?s:.)*(?:{})(?s:.)*$", translate(pattern)?)).ok()?;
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

/// `pattern` in the syntax of `regex`, if it has only constructs that are sure to mean the same.
fn translate(pattern: &str) -> Option<String> {
    let (mut out, mut chars, mut in_class) = (String::new(), pattern.chars(), false);
    while let Some(c) = chars.next() {
        let rest = chars.as_str();
        match c {
            '\\' => out.push_str(&escape(&mut chars)?),
            ']' if in_class => {
                in_class = false;
                out.push(c);
            }
            '-' if in_class && rest.starts_with('-') => return None,
            '[' | '&' | '~' if in_class => write!(out, r"\{c}").ok()?,
            _ if in_class => out.push(c),
            '[' if rest.starts_with(']') || rest.starts_with("^]") => return None,
            '[' => {
                in_class = true;
                out.push(c);
            }
            '(' if rest.starts_with('?') && !rest.starts_with("?:") => return None,
            '{' if !is_count(rest.split_once('}')?.0) => return None,
            '.' => out.push_str(r"[^\n\r\u2028\u2029]"),
            _ => out.push(c),
        }
    }
    Some(out)
}

fn is_count(text: &str) -> bool {
    !text.starts_with(',') && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b',')
}

/// What follows a backslash, in a form that is legal both inside a class and outside.
fn escape(chars: &mut std::str::Chars<'_>) -> Option<String> {
    let c = chars.next()?;
    let class = |members| format!("[{}{members}]", if c.is_uppercase() { "^" } else { "" });
    Some(match c {
        // Beside a hyphen, the two syntaxes read a class differently.
        'd' | 'D' | 'w' | 'W' | 's' | 'S' if is_range_start(chars.as_str()) => return None,
        'd' | 'D' => class("0-9"),
        'w' | 'W' => class("0-9A-Z_a-z"),
        's' | 'S' => class(r"\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff"),
        'n' | 'r' | 't' | 'f' | 'v' => format!(r"\{c}"),
        'x' | 'u' if !chars.as_str().starts_with('{') => format!(r"\{c}"),
        _ if c.is_ascii_punctuation() || c == ' ' => format!(r"\x{:02x}", u32::from(c)),
        _ => return None,
    })
}

/// Whether `rest` starts with a hyphen that is inside a class and not at its end.
fn is_range_start(rest: &str) -> bool {
    let in_class = rest.find(']').is_some_and(|end| !rest[..end].contains('['));
    in_class && rest.starts_with('-') && !rest.starts_with("-]")
}

#[cfg(test)]
mod tests {
    use jsonloom_schema::Validator;
    use serde_json::json;

    use super::*;

    #[test]
    fn it_matches_as_the_validator_does() {
        let patterns = r"^\d+$ ^\w\W ^\s$ ^\S$ ^.$ [\d-] [^\D] [[] [a&&b] [~~] \x61 \u0061 a{2}
            ^a{1,2}?$ \/ \- ] ^a|b$ ^(?:a|)$ ^[^a-c]*$ ^\d-\d$ [\]] ^$ é [a^] [-a] [[:alpha:]]";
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
    fn what_may_mean_something_else_is_refused() {
        for pattern in r"(?=a) (a)\1 \b \p{L} [] [^] a{,2} [+--] [\w-a] (?i:a) \uD83D".split(' ') {
            assert!(Automaton::new(pattern).is_none(), "{pattern}");
        }
    }
}
