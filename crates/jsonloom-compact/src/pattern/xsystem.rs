//! [`learn`]: XSYSTEM (Ilyas et al., 2017), made deterministic.
//!
//! A model is a few branches. A branch is a sequence of tokens, and a token is a histogram for
//! each of its positions. Every token but the first begins with its delimiter.

use regex_syntax::hir::{Class, Hir, Repetition};

use super::histogram::Histogram;
use crate::Compactor;

/// The longest key that is modelled.
const MAX_KEY_BYTES: usize = 128;

/// An expression for each branch of the model of the short ASCII keys among `keys`.
///
/// There is none if there are no such keys, or if two branches further apart than τ had to merge.
pub(super) fn learn(keys: &[&str], settings: &Compactor) -> Option<Vec<Hir>> {
    let mut branches = Vec::<Branch>::new();
    for key in keys.iter().filter(|key| key.is_ascii() && key.len() <= MAX_KEY_BYTES) {
        let key = Branch::of(key);
        match least(branches.iter().map(|branch| branch.score(&key)).enumerate()) {
            Some((best, score)) if score < settings.branching_threshold => {
                branches[best].merge(&key);
            }
            _ => branches.push(key),
        }
        if branches.len() > settings.max_branches {
            let pairs = (0..branches.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            let distances = pairs.map(|(i, j)| ((i, j), branches[i].distance(&branches[j])));
            let ((i, j), _) = least(distances).filter(|(_, distance)| *distance <= settings.tau)?;
            let absorbed = branches.remove(j);
            branches[i].merge(&absorbed);
        }
    }
    (!branches.is_empty()).then(|| branches.iter().map(|branch| branch.hir(settings)).collect())
}

/// The first candidate with the lowest score.
fn least<T>(scored: impl Iterator<Item = (T, f64)>) -> Option<(T, f64)> {
    scored.min_by(|a, b| a.1.total_cmp(&b.1))
}

struct Branch {
    tokens: Vec<Vec<Histogram>>,
    /// How many keys it stands for.
    keys: usize,
}

impl Branch {
    fn of(key: &str) -> Self {
        let mut tokens = Vec::new();
        let mut token = Vec::new();
        for character in key.bytes() {
            if !character.is_ascii_alphanumeric() {
                tokens.push(std::mem::take(&mut token));
            }
            let mut position = Histogram::default();
            position.add(character, 1);
            token.push(position);
        }
        tokens.push(token);
        Self { tokens, keys: 1 }
    }

    fn merge(&mut self, other: &Self) {
        self.keys += other.keys;
        self.tokens.resize(self.tokens.len().max(other.tokens.len()), Vec::new());
        for (mine, theirs) in self.tokens.iter_mut().zip(&other.tokens) {
            mine.resize(mine.len().max(theirs.len()), Histogram::default());
            mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| mine.merge(theirs));
        }
    }

    /// How badly the keys of `other` fit here, as a cost for each character. A character past the
    /// end of a token costs 1, and so does each one that all keys here have and they lack.
    fn score(&self, other: &Self) -> f64 {
        let (mut cost, mut characters) = (0.0, 0);
        for index in 0..self.tokens.len().max(other.tokens.len()) {
            let (mine, theirs) = (self.token(index), other.token(index));
            for (at, position) in theirs.iter().enumerate() {
                let each = mine.get(at).map_or(1.0, |mine| mine.cost(position));
                cost += each * position.total() as f64;
                characters += position.total();
            }
            let lacked = mine.iter().skip(theirs.len()).take_while(|p| p.total() == self.keys);
            cost += (lacked.count() * other.keys) as f64;
        }
        cost / characters.max(1) as f64
    }

    /// How badly the better of the two fits the other, from 0 to 1.
    fn distance(&self, other: &Self) -> f64 {
        self.score(other).min(other.score(self)).min(1.0)
    }

    fn token(&self, index: usize) -> &[Histogram] {
        self.tokens.get(index).map_or(&[], Vec::as_slice)
    }

    fn hir(&self, settings: &Compactor) -> Hir {
        // Only the first token can be empty, so the first position of another counts its keys.
        let tokens = self.tokens.iter().enumerate().map(|(index, token)| {
            let keys = token.first().filter(|_| index > 0).map_or(self.keys, Histogram::total);
            let class = |position: &Histogram| Hir::class(Class::Unicode(position.class(settings)));
            (sequence(token.iter().map(|p| (class(p), p.total())), keys), keys)
        });
        sequence(tokens, self.keys)
    }
}

/// Joins `parts`, each given with how many of `keys` keys reach it, so that the match may stop
/// wherever a key did. Optional parts nest, which leaves a backtracking matcher no choices.
fn sequence(parts: impl Iterator<Item = (Hir, usize)>, keys: usize) -> Hir {
    let parts: Vec<_> = parts.collect();
    let Some((last, _)) = parts.last() else { return Hir::empty() };
    // A final run of one part is a counted repetition, and may stop anywhere.
    let run = parts.iter().rev().take_while(|(part, _)| part == last).count();
    let (head, tail) = parts.split_at(parts.len() - run);
    let mut reach = head.last().map_or(keys, |&(_, reach)| reach);
    let certain = tail.iter().take_while(|&&(_, count)| count == reach).count();
    let mut hir = repeat(last.clone(), certain, run);

    let runs: Vec<_> = head.chunk_by(|a, b| a == b).collect();
    for (index, same) in runs.iter().enumerate().rev() {
        let (part, count) = &same[0];
        hir = Hir::concat(vec![repeat(part.clone(), same.len(), same.len()), hir]);
        reach = index.checked_sub(1).map_or(keys, |before| runs[before][0].1);
        if *count < reach {
            hir = repeat(hir, 0, 1);
        }
    }
    hir
}

fn repeat(part: Hir, min: usize, max: usize) -> Hir {
    if min == max && part.properties().is_literal() {
        return Hir::concat(vec![part; min]);
    }
    let (min, max) = (min as u32, Some(max as u32));
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(part) })
}
