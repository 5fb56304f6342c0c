//! Says from counts whether a rule that has held so far will hold for the next document.
//!
//! A [`Judge`] studies all places, to know what is usual in the data. It then weighs the
//! [`Evidence`] for each [`Rule`] that is claimed, and spends one risk over all of them. Each gets a
//! [`Verdict`]. It knows no JSON, plan or schema.

mod evidence;
mod judge;
mod rule;
mod verdict;

pub use evidence::Evidence;
pub use judge::{Claim, Judge};
pub use rule::Rule;
pub use verdict::{Reason, Verdict};
