//! Asks whether two colours in a thousand documents are all that there are.

use jsonloom_judge::{Evidence, Judge, Rule};

fn main() {
    let mut judge = Judge::new(1_000);
    let claim = judge.claim(Evidence::new(Rule::Values, 1_000).things([0.6, 0.4]), 1.0);
    println!("{:?}", judge.decide(0.05)[claim]);
}
