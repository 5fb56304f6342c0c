//! Says from counts whether a rule that has held so far will hold for the next document.
//!
//! A [`Census`] of all places says what is usual in the data. A [`Judge`] then weighs the
//! [`Evidence`] at one place, and gives a [`Verdict`]. It knows no JSON, plan or schema.

mod evidence;
mod judge;
mod rule;
mod verdict;

pub use evidence::Evidence;
pub use judge::{Claim, Judge};
pub use rule::Rule;
pub use verdict::{Reason, Verdict};
