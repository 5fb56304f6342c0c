//! [`Judge`]: estimates each rule's chance of rejecting a good document, and spends the risk.

use std::collections::BTreeMap;

use crate::{Evidence, Reason, Rule, Verdict};

const WELL_OBSERVED: f64 = 3.0;
const CALM_PEERS: f64 = 5.0;
const PP: f64 = 1.0;
const THIN: f64 = 0.5;
const PRICE: f64 = 2.5;

/// Peers are asked about 1, 2, 4 and so on bursts, up to two to this power.
const DOUBLINGS: usize = 24;

/// What all places of the data together say about one kind of rule.
#[derive(Clone, Debug, Default)]
struct Peers {
    count: f64,
    /// The surprises that they would have held after 1, 2, 4 and so on bursts.
    surprises: [f64; DOUBLINGS + 1],
}

/// Names a rule that was put to a [`Judge`]: its index among the verdicts.
pub type Claim = usize;

/// Says which rules have earned their place, all at once, since they share one risk.
#[derive(Clone, Debug)]
pub struct Judge {
    documents: f64,
    peers: BTreeMap<Rule, Peers>,
    claims: Vec<(Evidence, f64)>,
}

impl Judge {
    /// The judge of rules that were learned from so many documents.
    pub fn new(documents: u64) -> Self {
        Self { documents: documents.max(1) as f64, peers: BTreeMap::new(), claims: Vec::new() }
    }

    /// Learns from a place what to expect of others, whether or not the rule holds there.
    pub fn study(&mut self, evidence: &Evidence) {
        if evidence.documents < WELL_OBSERVED {
            return;
        }
        let peers = self.peers.entry(evidence.rule).or_default();
        peers.count +=
            if evidence.rule == Rule::Required { evidence.shares.len() as f64 } else { 1.0 };
        if evidence.variety() > 0.0 {
            for (doubling, surprises) in (0..).zip(&mut peers.surprises) {
                let bursts = f64::from(1 << doubling);
                *surprises += evidence.missed_by(bursts) * bursts;
            }
        }
    }

    /// Puts a rule that has held up for a verdict. It guards this `share`, from 0 to 1, of all in
    /// the documents that could be broken in its way.
    pub fn claim(&mut self, evidence: Evidence, share: f64) -> Claim {
        self.claims.push((evidence, share));
        self.claims.len() - 1
    }

    /// The chance that the next document with this place breaks the rule.
    fn chance(&self, evidence: &Evidence) -> f64 {
        let (rule, bursts) = (evidence.rule, evidence.bursts());
        let mut surprises = 0.0; let [prior, own, others, variety, _] = rule.weights();
        if let Some(peers) = self.peers.get(&rule) {
            let at = bursts.log2().min(DOUBLINGS as f64);
            let (below, above) = (peers.surprises[at as usize], peers.surprises[at.ceil() as usize]);
            let mut usual = (below + (above - below) * at.fract()) / (peers.count + CALM_PEERS);
            if rule == Rule::Required {
                usual *= evidence.shares.iter().filter(|&&share| share == 0.0).count() as f64;
            }
            surprises += others * usual * (1.0 + variety * evidence.variety());
        }
        let thin = if matches!(rule, Rule::Keys | Rule::Values | Rule::Vocabulary | Rule::Format | Rule::Pattern) { THIN / evidence.documents.powi(2) } else { 0.0 };
        (own * evidence.missed_by(bursts) + surprises / bursts + prior / (bursts.powf(PP) * evidence.documents.powf(1.0 - PP)) + thin).min(1.0)
    }

    /// The verdict on each claim, such that the chances of those kept add up to `risk` at most.
    pub fn decide(&self, risk: f64) -> Vec<Verdict> {
        let local: Vec<_> = self.claims.iter().map(|(evidence, _)| self.chance(evidence)).collect();
        let chance = |claim: Claim| {
            local[claim] * (self.claims[claim].0.documents / self.documents).min(1.0)
        };
        let worth = |claim: Claim| self.claims[claim].0.rule.weights()[4] * self.claims[claim].1;
        let mut order: Vec<_> = (0..self.claims.len()).collect();
        let cost = |claim| chance(claim) / worth(claim).max(f64::MIN_POSITIVE);
        order.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));

        let spend = |risk: f64| {
            let (mut left, mut budgets) =
                (risk, vec![(0.0, Reason::Estimate); order.len()]);
            for &claim in &order {
                let own = risk * PRICE * worth(claim);
                let is_crowded_out = chance(claim) > left && chance(claim) <= own;
                budgets[claim] =
                    (own.min(left), if is_crowded_out { Reason::Spent } else { Reason::Estimate });
                if chance(claim) <= own.min(left) {
                    left -= chance(claim);
                }
            }
            budgets
        };
        let (budgets, boldest) = (spend(risk), spend(1.0));
        let verdict = |claim: Claim| {
            let (chance, (budget, reason)) = (chance(claim), budgets[claim]);
            let is_within_reach = chance > budget && chance <= boldest[claim].0;
            Verdict { is_kept: chance <= budget, chance, budget, is_within_reach, reason }
        };
        (0..self.claims.len()).map(verdict).collect()
    }
}
