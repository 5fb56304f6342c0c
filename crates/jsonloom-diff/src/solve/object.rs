//! Builds an object for facts that leave no choice.

use jsonloom_json::{Document, Kind, with_stack};

use super::{Facts, Outcome, Solver, TOO_HARD};
use crate::logic::{Formula, Key, Test};

/// The most classes that sets of keys may cut the keys into.
const MAX_REGIONS: usize = 500;

/// The most members that are added to reach `minProperties`.
const MAX_PADDING: u64 = 500;

/// Keys that no set tells apart.
pub(crate) struct Region {
    /// Each set, or its negation.
    pub(crate) sets: Vec<Formula>,
    /// One of the keys.
    pub(crate) key: Outcome,
}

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
                with_stack(|| self.house(facts, rest))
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
        let sets: Vec<_> =
            facts.members.iter().map(|&(keys, _)| keys).chain(sets.to_vec()).collect();
        let mut found = Vec::new();
        for region in self.regions(within, &sets).ok_or(TOO_HARD)? {
            if !self.solve(&[region.values(facts), vec![value]].concat()).is_empty() {
                found.push(region.name().ok_or(match region.key {
                    Outcome::Found(_) => Outcome::Unknown("a very long key"),
                    unknown => unknown,
                }));
            }
        }
        Ok(found)
    }

    /// The classes that `sets` cut the keys `within` some sets into, unless there are too many.
    pub(crate) fn regions(
        &mut self,
        mut within: Vec<Formula>,
        sets: &[Formula],
    ) -> Option<Vec<Region>> {
        within.push(self.graph.test(Test::Is(Kind::String)));
        let mut region = |sets: Vec<Formula>| {
            let key = self.solve(&sets);
            (!key.is_empty()).then_some(Region { sets, key })
        };
        let mut regions = Vec::from_iter(region(within));
        for &set in sets {
            let halves = regions
                .iter()
                .flat_map(|whole| [set, !set].map(|half| [&whole.sets[..], &[half]].concat()));
            regions = halves.filter_map(&mut region).collect();
            (regions.len() <= MAX_REGIONS).then_some(())?;
        }
        Some(regions)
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
        Outcome::container(&values, |values| {
            let members = facts.required.iter().zip(values);
            Document::build(|out| {
                out.object(|out| members.for_each(|(key, value)| out.key(key).node(value.root())));
            })
        })
    }
}

impl Region {
    pub(crate) fn name(&self) -> Option<Key> {
        let Outcome::Found(Some(key)) = &self.key else { return None };
        key.root().as_str().map(Key::from)
    }

    /// What `facts` ask of the values under these keys.
    pub(crate) fn values(&self, facts: &Facts) -> Vec<Formula> {
        let applying = facts.members.iter().filter(|(keys, _)| self.sets.contains(keys));
        applying.map(|&(_, value)| value).collect()
    }
}
