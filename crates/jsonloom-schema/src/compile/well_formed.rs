//! [`order`]: the well-formedness check of Pezoa et al. (section 2.3), in linear time.
//!
//! A schema is well formed if no subschema can come back to itself without moving into the value.

use crate::program::{Applicator, Rule, RuleId};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    OnPath,
    Done,
}

/// Every rule, each after those that it applies to the same value; or a cycle that prevents this.
pub(super) fn order(rules: &[Rule]) -> Result<Vec<RuleId>, Vec<RuleId>> {
    let mut edges: Vec<_> =
        rules.iter().map(|rule| rule.applicators.iter().flat_map(Applicator::subschemas)).collect();
    let mut states = vec![State::Unseen; rules.len()];
    let (mut order, mut path) = (Vec::with_capacity(rules.len()), Vec::new());
    for start in 0..rules.len() {
        if states[start] == State::Unseen {
            path.push(start);
        }
        while let Some(&rule) = path.last() {
            states[rule] = State::OnPath;
            match edges[rule].next().map(|next| (next, states[next])) {
                Some((next, State::Unseen)) => path.push(next),
                Some((next, State::OnPath)) => {
                    return Err(path.into_iter().skip_while(|&rule| rule != next).collect());
                }
                Some((_, State::Done)) => {}
                None => {
                    states[rule] = State::Done;
                    order.extend(path.pop());
                }
            }
        }
    }
    Ok(order)
}
