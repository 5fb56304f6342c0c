//! Finds a string for facts that leave no choice.
//!
//! Lengths, excluded values and regular patterns are decided by running the patterns' automata
//! side by side. Formats and other patterns can only be tried on examples.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::ops::Bound;
use std::rc::Rc;

use foldhash::HashSet;
use regex_automata::hybrid::LazyStateID;

use super::automaton::Automaton;
use super::{ENTRY, Facts, MAX_EXAMPLE, Outcome, Solver, format};
use crate::logic::{Key, Scalar, Test};

/// The most transitions that one search makes.
const MAX_STEPS: usize = 1_000_000;

/// How many strings of a regular language are tried on the tests that are not regular.
const TRIES: usize = 8;

/// The strings that meet the regular part of some facts.
struct Language {
    min: u64,
    max: u64,
    /// Each pattern, with whether it has to match.
    patterns: Vec<(Rc<RefCell<Automaton>>, bool)>,
    excluded: BTreeSet<Key>,
}

/// All that bears on how a string may go on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    machines: Vec<LazyStateID>,
    /// The string, as long as an excluded one starts with it.
    prefix: Option<String>,
    /// Its length, up to the least that is allowed.
    length: u64,
}

impl State {
    /// The memory that it takes in a search, which has it in a table and in a queue.
    fn bytes(&self) -> usize {
        2 * (ENTRY + size_of_val(&self.machines[..]) + self.prefix.as_ref().map_or(0, String::len))
    }
}

impl Solver {
    pub(super) fn string(&mut self, facts: &Facts) -> Outcome {
        let (patterns, excluded) = Default::default();
        let mut language = Language { min: facts.min, max: facts.max, patterns, excluded };
        let (mut formats, mut obstacle) = (Vec::new(), None);
        for &test in &facts.tests {
            match &self.graph.term(test).test {
                Test::Among(values) => language.excluded.extend(values.iter().filter_map(text)),
                Test::Format(name) => {
                    formats.push((*name, test.is_positive()));
                    obstacle = Some("a format");
                }
                Test::Pattern(pattern) => match self.automaton(pattern) {
                    Some(automaton) => language.patterns.push((automaton, test.is_positive())),
                    None => obstacle = Some("a pattern that is not plainly regular"),
                },
                _ => {}
            }
        }
        // A pattern that has to match rules out most characters at once.
        language.patterns.sort_by_key(|&(_, wanted)| !wanted);
        let having = |wanted| formats.iter().filter(move |f| f.1 == wanted).map(|&(name, _)| name);
        if having(true).any(|inner| having(false).any(|outer| format::is_within(inner, outer))) {
            return Outcome::Empty;
        }
        if obstacle.is_none() && language.patterns.is_empty() && facts.min > MAX_EXAMPLE as u64 {
            return Outcome::Found(None);
        }

        let is_judged = |test: &Test| {
            !matches!(test, Test::All | Test::One | Test::Opaque { .. } | Test::Unread(_))
        };
        let held = facts.held.iter().copied();
        let goal: Vec<_> = held.filter(|&test| is_judged(&self.graph.term(test).test)).collect();
        let padded =
            |text: &str| format!("{text:a<0$}", facts.min.min(MAX_EXAMPLE as u64) as usize);
        let examples = having(true).flat_map(format::examples).map(|text| padded(&text));
        let guesses = examples.chain(["a"].into_iter().chain(format::ODD_STRINGS).map(padded));
        if let found @ Outcome::Found(_) =
            self.pick(&goal, guesses.map(|g| Scalar::String(g.into())))
        {
            return found;
        }
        for _ in 0..TRIES {
            let before = language.bytes();
            let shortest = self.holding(0, |solver| language.shortest(solver));
            self.keep(language.bytes().saturating_sub(before));
            let candidate: Key = match shortest {
                Some(Some(candidate)) => candidate.into(),
                Some(None) => return Outcome::Empty,
                None => break,
            };
            match self.pick(&goal, [Scalar::String(candidate.clone())]) {
                Outcome::Empty => language.excluded.insert(candidate),
                outcome => return outcome,
            };
        }
        Outcome::Unknown(obstacle.unwrap_or("a pattern with too many states"))
    }

    fn automaton(&mut self, pattern: &Key) -> Option<Rc<RefCell<Automaton>>> {
        if !self.automata.contains_key(pattern) && self.spend(1) {
            let automaton = Automaton::new(pattern);
            self.keep(automaton.as_ref().map_or(0, Automaton::bytes));
            self.automata.insert(pattern.clone(), automaton.map(|new| Rc::new(new.into())));
        }
        self.automata.get(pattern)?.clone()
    }
}

fn text(value: &Scalar) -> Option<Key> {
    if let Scalar::String(text) = value { Some(text.clone()) } else { None }
}

impl Language {
    /// A shortest string if there is one, or `None` if that takes too much.
    #[expect(clippy::option_option)]
    fn shortest(&self, solver: &mut Solver) -> Option<Option<String>> {
        let (alphabet, mut steps, mut bytes) = (self.alphabet(), 0, self.bytes());
        let start =
            |(automaton, _): &(Rc<RefCell<Automaton>>, bool)| automaton.borrow_mut().start();
        let machines = self.patterns.iter().map(start).collect::<Option<_>>()?;
        let start = State { machines, prefix: Some(String::new()), length: 0 };
        // For each state but the first, the number of the one before and the character between.
        let mut trail: Vec<(usize, char)> = vec![(0, '\0')];
        let mut seen = HashSet::from_iter([start.clone()]);
        let mut queue = VecDeque::from([(start, 0, 0)]);
        while let Some((state, number, length)) = queue.pop_front() {
            let is_excluded = state.prefix.as_deref().is_some_and(|s| self.excluded.contains(s));
            let mut fits = length >= self.min && !is_excluded;
            for ((automaton, wanted), &at) in self.patterns.iter().zip(&state.machines) {
                fits &= automaton.borrow_mut().matches(at)? == *wanted;
            }
            if fits {
                let way = std::iter::successors(Some(number), |&at| Some(trail[at].0));
                let backwards: Vec<_> =
                    way.take_while(|&at| at > 0).map(|at| trail[at].1).collect();
                return Some(Some(backwards.into_iter().rev().collect()));
            }
            if length == self.max {
                continue;
            }
            'characters: for &c in &alphabet {
                steps += 1;
                (steps < MAX_STEPS && solver.spend(1)).then_some(())?;
                let mut machines = Vec::new();
                for ((automaton, wanted), &at) in self.patterns.iter().zip(&state.machines) {
                    let next = automaton.borrow_mut().step(at, c)?;
                    if *wanted && next.is_dead() {
                        continue 'characters;
                    }
                    machines.push(next);
                }
                solver.spend(machines.len() / 4);
                let prefix = state.prefix.as_ref().map(|prefix| format!("{prefix}{c}"));
                let prefix = prefix.filter(|prefix| self.leads_to_excluded(prefix));
                let next = State { machines, prefix, length: self.min.min(length + 1) };
                if seen.insert(next.clone()) {
                    let before = std::mem::replace(&mut bytes, self.bytes());
                    solver.hold(next.bytes() + bytes.saturating_sub(before));
                    trail.push((number, c));
                    queue.push_back((next, trail.len() - 1, length + 1));
                }
            }
        }
        Some(None)
    }

    /// The memory of its automata.
    fn bytes(&self) -> usize {
        self.patterns.iter().map(|(automaton, _)| automaton.borrow().bytes()).sum()
    }

    fn leads_to_excluded(&self, prefix: &str) -> bool {
        let mut after = self.excluded.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
        after.next().is_some_and(|next| next.starts_with(prefix))
    }

    /// One character of each class that nothing here tells apart, the most readable first.
    fn alphabet(&self) -> Vec<char> {
        let mut edges = BTreeSet::from([0, '0'.into(), 'a'.into(), 0xe000]);
        for (automaton, _) in &self.patterns {
            edges.extend(&automaton.borrow().edges);
        }
        let spelled = self.excluded.iter().flat_map(|text| text.chars()).map(u32::from);
        edges.extend(spelled.flat_map(|c| [c, c + 1]));
        let mut alphabet: Vec<_> = edges.into_iter().filter_map(char::from_u32).collect();
        alphabet
            .sort_by_key(|c| (!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), c.is_control()));
        alphabet
    }
}
