//! [`Diff`]: the comparison of two versions of a schema.

use jsonloom_json::Document;

use crate::change::{Answer, Change, Direction, Effect};
use crate::logic::merge;
use crate::notes::{self, Note};
use crate::report::report;
use crate::solve::{Outcome, Solver};
use crate::version::Version;

/// The changes from an old schema to a new one.
#[derive(Clone, Debug)]
pub struct Diff {
    effect: Effect,
    examples: [Option<Document>; 2],
    changes: Vec<Change>,
    notes: Vec<Note>,
}

/// How two schemas are compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct DiffOptions {
    examples: bool,
    declared_keys: bool,
}

impl DiffOptions {
    /// Sets whether to seek an [example](Change::example) for each of the first 200 changes.
    #[must_use]
    pub fn examples(self, examples: bool) -> Self {
        Self { examples, ..self }
    }

    /// Sets whether a schema's documents are taken to use only the keys that it declares. Then an
    /// optional field that is added to an open object is no change.
    #[must_use]
    pub fn declared_keys(self, declared_keys: bool) -> Self {
        Self { declared_keys, ..self }
    }

    /// Compares two schemas, as [`Diff::new`] does.
    pub fn compare(self, old: &Version, new: &Version) -> Diff {
        let mut diff = if self.declared_keys {
            let lost = self.run(&old.declared(), new, Effect::NARROWER);
            lost.and(self.run(old, &new.declared(), Effect::WIDER))
        } else {
            self.run(old, new, Effect::NARROWER.or(Effect::WIDER))
        };
        if old.has_unknown_format || new.has_unknown_format {
            diff.notes = notes::find([old, new].map(|version| version.validator.root()));
        }
        diff
    }

    /// The changes in the `wanted` directions.
    fn run(self, old: &Version, new: &Version, wanted: Effect) -> Diff {
        let (graph, [was, is]) = merge([(&old.graph, old.root), (&new.graph, new.root)]);
        let mut solver = Solver::new(graph);
        if was != is {
            solver.simplify_unions();
        }
        let confirm = |direction, example: &Document| {
            let verdicts = [old, new].map(|version| version.validator.is_valid(example).ok());
            verdicts
                == [Some(direction == Direction::Narrower), Some(direction == Direction::Wider)]
        };
        let mut ask = |direction, goal: [_; 2]| {
            if wanted.answer(direction) == Answer::No {
                return (Answer::No, None);
            }
            solver.refuel();
            let outcome = solver.solve(&goal);
            let Outcome::Found(Some(example)) = &outcome else { return (outcome.answer(), None) };
            let example = Some(example.to_document()).filter(|it| confirm(direction, it));
            (if example.is_some() { Answer::Yes } else { Answer::Undecided }, example)
        };
        let (narrower, lost) = ask(Direction::Narrower, [was, !is]);
        let (wider, gained) = ask(Direction::Wider, [is, !was]);
        let effect = Effect { narrower, wider };
        solver.refuel();
        let mut changes = report(solver, [was, is], effect, self.examples);
        for change in &mut changes {
            for direction in [Direction::Narrower, Direction::Wider] {
                change.examples[direction as usize].take_if(|it| !confirm(direction, it));
            }
        }
        Diff { effect, examples: [lost, gained], changes, notes: Vec::new() }
    }
}

impl Diff {
    /// Compares two schemas. Steps and memory are bounded, and what needs more is undecided.
    pub fn new(old: &Version, new: &Version) -> Self {
        DiffOptions::default().compare(old, new)
    }

    /// Joins the changes that are `wider` to these narrower ones.
    fn and(mut self, wider: Self) -> Self {
        let narrower = self.changes.len();
        for mut change in wider.changes {
            let is_same =
                |own: &&mut Change| own.place == change.place && own.message == change.message;
            match self.changes[..narrower].iter_mut().find(is_same) {
                Some(own) => {
                    own.effect = own.effect.or(change.effect);
                    own.examples[1] = change.examples[1].take();
                }
                None => self.changes.push(change),
            }
        }
        self.changes.sort_by(|a, b| a.place.cmp(&b.place));
        let ([lost, _], [_, gained]) = (self.examples, wider.examples);
        Self { effect: self.effect.or(wider.effect), examples: [lost, gained], ..self }
    }

    /// The differences that change no verdict but may matter, ordered by path.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether the schema as a whole moved in `direction`. It is the strongest answer of any change.
    pub fn answer(&self, direction: Direction) -> Answer {
        self.effect.answer(direction)
    }

    /// A document that shows the move: one that only the old schema accepts if it is narrower, and
    /// one that only the new does if it is wider.
    ///
    /// There is one whenever the answer is yes, unless it would be huge.
    pub fn example(&self, direction: Direction) -> Option<&Document> {
        self.examples[direction as usize].as_ref()
    }

    /// The changes, ordered by path. There are none if the schemas accept the same documents.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}
