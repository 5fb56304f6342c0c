//! Says from counts whether a rule that has held so far will hold for the next document.
//!
//! A [`Census`] of all places says what is usual in the data. A [`Judge`] then weighs the
//! [`Evidence`] at one place, and gives a [`Verdict`]. It knows no JSON, plan or schema.

mod evidence;
mod judge;
mod verdict;

pub use evidence::{Evidence, Tally};
pub use judge::{Census, Judge};
pub use verdict::{Reason, Verdict};
