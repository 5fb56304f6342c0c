//! The yes/no checks of the keywords that apply subschemas to the value itself.

use jsonloom_json::Node;

use super::{Failure, Run};
use crate::program::{Applicator, Chain, RuleId};

impl<'p> Run<'p> {
    #[inline(never)]
    pub(crate) fn applies(&mut self, applicator: &'p Applicator, value: Node<'_>) -> bool {
        // A list of branches holds if `wanted` of them give the `counted` answer.
        let (branches, counted, wanted, most) = match applicator {
            Applicator::AllOf(all) => (all, false, 0, 1),
            Applicator::AnyOf(any) => (any, true, 1, 1),
            Applicator::OneOf(one) => (one, true, 1, 2),
            Applicator::Reference(target) => return self.accepts_apart(*target, value),
            Applicator::Not(inner) => return !self.accepts_apart(*inner, value),
            Applicator::If(chain) => {
                return self.follow(chain, value).1.is_none_or(|id| self.accepts_apart(id, value));
            }
            Applicator::Dependent(key, rule) => {
                return value.get(key).is_none() || self.accepts_apart(*rule, value);
            }
            Applicator::Cycle(paths) => {
                self.failure.get_or_insert((Failure::Cycle(paths), value.id()));
                return false;
            }
        };
        let mut count = 0;
        for id in branches.candidates(value) {
            count += usize::from(self.accepts(id, value) == counted);
            if count == most {
                break;
            }
        }
        count == wanted
    }

    /// [`Self::accepts`], kept out of the loops where it is seldom needed.
    #[inline(never)]
    fn accepts_apart(&mut self, id: RuleId, value: Node<'_>) -> bool {
        self.accepts(id, value)
    }

    /// The first condition that `value` meets, and the `then` or `else` that it must meet too.
    pub(crate) fn follow(
        &mut self,
        chain: &Chain,
        value: Node<'_>,
    ) -> (Option<RuleId>, Option<RuleId>) {
        let conditions = &chain.conditions.rules;
        let (candidates, _) = chain.conditions.select(value);
        match candidates.iter().find(|&&at| self.accepts(conditions[at], value)) {
            Some(&at) => (Some(conditions[at]), chain.consequences[at]),
            None => (None, chain.otherwise),
        }
    }
}
