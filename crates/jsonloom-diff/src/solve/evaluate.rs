//! Whether a formula holds for a given scalar, or for every value of a kind.

use jsonloom_json::{Document, Kind, with_stack};
use jsonloom_schema::Validator;

use super::{ENTRY, Outcome, Solver};
use crate::logic::{Formula, KINDS, Scalar, Term, Test};

impl Solver {
    /// The verdict of `formula` on all values of `kind`, if it is plainly the same for them.
    pub(crate) fn settled(&mut self, formula: Formula, kind: Kind) -> Option<bool> {
        let signed = |holds| holds == formula.is_positive();
        if self.settled.len() <= formula.index() {
            self.settled.resize(formula.index() + 1, Default::default());
        }
        if let Some(known) = self.settled[formula.index()][kind as usize] {
            return known.map(signed);
        }
        let term = self.graph.term(formula);
        let verdict = match &term.test {
            Test::All | Test::One => combine(&term, |part| self.settled(part, kind)),
            Test::Is(only) => Some(*only == kind),
            Test::Among(values) => values.iter().all(|v| v.kind() != kind).then_some(false),
            test => test.kind().is_some_and(|only| only != kind).then_some(true),
        };
        self.settled[formula.index()][kind as usize] = Some(verdict);
        verdict.map(signed)
    }

    /// The values of `kind` that meet `formula`. If it allows no others that is `formula` itself,
    /// about which much may be known already.
    pub(crate) fn restricted(&mut self, formula: Formula, kind: Kind) -> Formula {
        let mut is_excluded = |kind| self.settled(formula, kind) == Some(false);
        if is_excluded(kind) {
            Formula::FALSE
        } else if KINDS.into_iter().all(|other| other == kind || is_excluded(other)) {
            formula
        } else {
            let only = self.graph.test(Test::Is(kind));
            self.graph.all([formula, only])
        }
    }

    /// Whether `value` meets `formula`, if that can be told.
    pub(crate) fn meets(&mut self, value: &Scalar, formula: Formula) -> Option<bool> {
        if let Some(verdict) = self.settled(formula, value.kind()) {
            return Some(verdict);
        }
        self.spend(1);
        let term = self.graph.term(formula);
        let holds = match (&term.test, value) {
            (Test::Among(values), _) => values.contains(value),
            (Test::Minimum { limit, exclusive }, Scalar::Number(number)) => {
                number > limit || (!exclusive && number == limit)
            }
            (Test::Maximum { limit, exclusive }, Scalar::Number(number)) => {
                number < limit || (!exclusive && number == limit)
            }
            (Test::MultipleOf(unit), Scalar::Number(number)) => {
                number.as_number().is_multiple_of(unit.as_number())
            }
            (Test::AtLeast(_, least), Scalar::String(text)) => {
                text.chars().count() as u64 >= *least
            }
            (Test::AtMost(_, most), Scalar::String(text)) => text.chars().count() as u64 <= *most,
            _ => self.remembered(value, formula.signed(formula.is_positive()), &term)?,
        };
        Some(holds == formula.is_positive())
    }

    /// The verdict of a term that is costly to work out.
    fn remembered(&mut self, value: &Scalar, formula: Formula, term: &Term) -> Option<bool> {
        if let Some(&known) = self.verdicts.get(value).and_then(|known| known.get(&formula)) {
            return known;
        }
        if !self.spend(4) {
            return None;
        }
        let verdict = match &term.test {
            Test::All | Test::One => combine(term, |part| self.meets(value, part)),
            Test::Pattern(pattern) => self.validate(value, formula, "pattern", pattern),
            Test::Format(name) => self.validate(value, formula, "format", name),
            _ => None,
        };
        let verdicts = self.verdicts.entry(value.clone()).or_default();
        let own = if verdicts.is_empty() { 2 * ENTRY + value.bytes() } else { 0 };
        verdicts.insert(formula, verdict);
        self.keep(own + ENTRY / 8);
        verdict
    }

    /// Leaves a keyword to the validator, so that the two cannot disagree.
    fn validate(&mut self, value: &Scalar, id: Formula, keyword: &str, text: &str) -> Option<bool> {
        let validator = self.validators.entry(id).or_insert_with(|| {
            let schema = Document::build(|out| out.object(|only| only.key(keyword).string(text)));
            Validator::builder().assert_formats(true).build(schema).ok()
        });
        validator.as_ref()?.is_valid(&value.to_document()).ok()
    }

    /// The first of `candidates` that meets all of `goal`.
    pub(super) fn pick(
        &mut self,
        goal: &[Formula],
        candidates: impl IntoIterator<Item = Scalar>,
    ) -> Outcome {
        Outcome::first(candidates.into_iter().map(|value| {
            match all(goal.iter().map(|&formula| self.meets(&value, formula))) {
                Some(true) => Outcome::of(&value),
                Some(false) => Outcome::Empty,
                None => Outcome::Unknown("a value that cannot be judged"),
            }
        }))
    }
}

/// The verdict of an `All` or a `One`, from those of its parts.
fn combine(term: &Term, mut verdict: impl FnMut(Formula) -> Option<bool>) -> Option<bool> {
    with_stack(|| {
        let verdicts = term.parts.iter().map(|&part| verdict(part));
        if term.test == Test::All {
            return all(verdicts);
        }
        let (sure, open) = verdicts.fold((0, 0), |(sure, open), verdict| {
            (sure + usize::from(verdict == Some(true)), open + usize::from(verdict.is_none()))
        });
        (sure > 1 || open == 0).then_some(sure == 1)
    })
}

fn all(verdicts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut all = Some(true);
    for verdict in verdicts {
        match verdict {
            Some(false) => return verdict,
            Some(true) => {}
            None => all = None,
        }
    }
    all
}
