//! Asks whether two colours in a thousand documents are all that there are.

use jsonloom_judge::{Census, Evidence, Judge, Tally};

fn main() {
    let colours = [Tally::new(600, 600), Tally::new(400, 400)];
    let judge = Judge::new(Census::new(1_000), 0.05);
    println!(
        "{:?}",
        judge.no_other_values(Evidence::new(Tally::new(1_000, 1_000), 1_000, &colours))
    );
}
