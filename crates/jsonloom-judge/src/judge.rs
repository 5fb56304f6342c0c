//! [`Judge`]: estimates each rule's chance of rejecting a good document, and spends the risk.

use std::collections::BTreeMap;

use crate::{Evidence, Reason, Rule, Verdict};

/// The documents that a place needs to speak for others. With fewer, all that it has looks rare.
const WELL_OBSERVED: f64 = 3.0;

/// Places without a surprise that are counted among the peers, lest one odd place speak for all.
const CALM_PEERS: f64 = 5.0;

/// The share of the risk that a rule may take for each unit of its worth, however much is left.
/// More keeps rules that catch little, and less leaves risk unspent.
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

    /// The surprises that other places would have held after as many bursts as this one has had.
    fn usual_surprises(&self, evidence: &Evidence) -> f64 {
        let Some(peers) = self.peers.get(&evidence.rule) else { return 0.0 };
        let at = evidence.bursts().log2().min(DOUBLINGS as f64);
        #[expect(clippy::cast_sign_loss, reason = "there is one burst or more")]
        let [below, above] = [at, at.ceil()].map(|at| peers.surprises[at as usize]);
        let usual = (below + (above - below) * at.fract()) / (peers.count + CALM_PEERS);
        match evidence.rule {
            // Each key that was always there may go missing.
            Rule::Required => {
                usual * evidence.shares.iter().filter(|&&it| it == 0.0).count() as f64
            }
            _ => usual,
        }
    }

    /// The chance that the next document breaks the rule.
    fn chance(&self, evidence: &Evidence) -> f64 {
        let (weights, bursts) = (evidence.rule.weights(), evidence.bursts());
        let peers = weights.peers * (1.0 + weights.variety * evidence.variety());
        let where_present = weights.own * evidence.missed_by(bursts)
            + (peers * self.usual_surprises(evidence) + weights.prior) / bursts
            + weights.thin / evidence.documents.powi(2);
        where_present.min(1.0) * (evidence.documents / self.documents).min(1.0)
    }

    /// The verdict on each claim, such that the chances of those kept add up to `risk` at most.
    pub fn decide(&self, risk: f64) -> Vec<Verdict> {
        let bid = |(evidence, share): &(Evidence, f64)| Bid {
            chance: self.chance(evidence),
            worth: evidence.rule.weights().worth * share,
        };
        let bids: Vec<_> = self.claims.iter().map(bid).collect();
        let mut verdicts = spend(&bids, risk);
        for (verdict, boldest) in verdicts.iter_mut().zip(spend(&bids, 1.0)) {
            verdict.is_within_reach = boldest.is_kept && !verdict.is_kept;
        }
        verdicts
    }
}

/// What a rule costs, and what it catches.
struct Bid {
    chance: f64,
    worth: f64,
}

/// Spends `risk` on the rules that catch most for their chance.
fn spend(bids: &[Bid], risk: f64) -> Vec<Verdict> {
    let cost = |claim: Claim| bids[claim].chance / bids[claim].worth.max(f64::MIN_POSITIVE);
    let mut order: Vec<_> = (0..bids.len()).collect();
    order.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    let (mut left, mut verdicts) = (risk, vec![Verdict::by(Reason::Estimate, false); bids.len()]);
    for claim in order {
        let Bid { chance, worth } = bids[claim];
        let (verdict, own) = (&mut verdicts[claim], risk * PRICE * worth);
        (verdict.chance, verdict.budget) = (chance, own.min(left));
        if chance <= verdict.budget {
            verdict.is_kept = true;
            left -= chance;
        } else if chance <= own {
            verdict.reason = Reason::Spent;
        }
    }
    verdicts
}
