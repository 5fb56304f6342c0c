//! Builds an object for facts that leave no choice.

use super::{Facts, Outcome, Shape, Solver, TOO_HARD, Wanted};
use crate::logic::{Formula, Key, Test};

/// The most members that are added to reach `minProperties`.
const MAX_PADDING: u64 = 500;

impl Solver {
    pub(super) fn object(&mut self, facts: &Facts) -> Outcome {
        let negated = facts.tests.iter().map(|&test| self.graph.term(test));
        let wanted = negated.filter(|term| term.test == Test::Members);
        let wanted: Vec<_> = wanted.map(|term| (term.parts[0], !term.parts[1])).collect();
        if self.lacks_a_value(facts) { Outcome::Empty } else { self.house(facts.clone(), &wanted) }
    }

    /// Whether a required key can have no value.
    pub(super) fn lacks_a_value(&mut self, facts: &Facts) -> bool {
        facts.required.iter().any(|key| {
            let goal = self.field(facts, key);
            self.solve(&goal).is_empty()
        })
    }

    /// Finds a key for each member that is `wanted`, by a set of keys and what its value meets.
    fn house(&mut self, facts: Facts, wanted: &[(Formula, Formula)]) -> Outcome {
        if facts.required.len() as u64 > facts.max {
            return Outcome::Empty;
        }
        let Some((&(keys, value), rest)) = wanted.split_first() else { return self.fill(facts) };
        let later: Vec<_> = rest.iter().map(|&(keys, _)| keys).collect();
        let homes = match self.homes(&facts, keys, value, &later) {
            Ok(homes) => homes,
            Err(unknown) => return unknown,
        };
        Outcome::first(homes.into_iter().map(|home| match home {
            Ok(key) if self.try_case(facts.held.len()) => {
                let mut facts = facts.clone();
                facts.put(&key, value);
                self.holding(facts.bytes(), |solver| solver.house(facts, rest))
            }
            Ok(_) => TOO_HARD,
            Err(unknown) => unknown,
        }))
    }

    /// The keys among `keys` whose value may meet `value`: each one that the facts name, and one of
    /// each class that neither they nor `sets` tell apart.
    pub(super) fn homes(
        &mut self,
        facts: &Facts,
        keys: Formula,
        value: Formula,
        sets: &[Formula],
    ) -> Result<Vec<Result<Key, Outcome>>, Outcome> {
        let mut homes = self.new_keys(facts, keys, value, sets)?;
        for key in facts.keys() {
            let belongs = self.meets(&crate::logic::Scalar::String(key.clone()), keys);
            if belongs != Some(false) && self.admits(facts, &key, value) {
                homes.push(
                    belongs.map(|_| key).ok_or(Outcome::Unknown("a key that cannot be judged")),
                );
            }
        }
        Ok(homes)
    }

    fn admits(&mut self, facts: &Facts, key: &Key, value: Formula) -> bool {
        let mut goal = self.field(facts, key);
        goal.push(value);
        !self.solve(&goal).is_empty()
    }

    fn new_keys(
        &mut self,
        facts: &Facts,
        keys: Formula,
        value: Formula,
        sets: &[Formula],
    ) -> Result<Vec<Result<Key, Outcome>>, Outcome> {
        let mut within = vec![keys, self.graph.other_than(&facts.keys())];
        // No need to divide the keys whose values are ruled out by one set alone.
        for &(keys, own) in &facts.members {
            within.extend(self.solve(&[own, value]).is_empty().then_some(!keys));
        }
        // Members that are housed later may need the keys of the loosest regions for themselves.
        let wanted = if sets.is_empty() { Wanted::Loosest } else { Wanted::All };
        let sets: Vec<_> =
            facts.members.iter().map(|&(keys, _)| keys).chain(sets.to_vec()).collect();
        let mut found = Vec::new();
        for region in self.regions(within, &sets, wanted).ok_or(TOO_HARD)? {
            if !self.solve(&[region.values(facts), vec![value]].concat()).is_empty() {
                found.push(region.name().ok_or(match region.key {
                    Outcome::Found(_) => Outcome::Unknown("a very long key"),
                    unknown => unknown,
                }));
            }
        }
        Ok(found)
    }

    /// Adds members until there are enough, and finds their values.
    fn fill(&mut self, mut facts: Facts) -> Outcome {
        if facts.min > facts.required.len() as u64 + MAX_PADDING {
            return Outcome::Unknown("a large minProperties");
        }
        while (facts.required.len() as u64) < facts.min {
            let others = self.graph.other_than(&facts.required);
            let homes = self.homes(&facts, others, Formula::TRUE, &[]);
            // A key whose value is in doubt serves only if there is no better.
            let rank = |home: &Result<Key, Outcome>| {
                let goal = self.field(&facts, home.as_ref().ok()?);
                Some(self.solve(&goal).answer())
            };
            match homes
                .and_then(|homes| homes.into_iter().max_by_key(rank).ok_or(Outcome::Empty)?)
            {
                Ok(key) => facts.required.insert(key),
                Err(outcome) => return outcome,
            };
        }
        let mut value = |key| {
            let goal = self.field(&facts, key);
            self.solve(&goal)
        };
        let values: Vec<_> = facts.required.iter().map(&mut value).collect();
        Outcome::container(Shape::Object(Vec::from_iter(facts.required)), &values)
    }
}
