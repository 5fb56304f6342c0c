//! [`Notice`]: what a user should be told beside the schema.

use std::fmt;

use jsonloom_json::Pointer;

use crate::rule::{At, NearRule};

/// Something to tell the user. The schema accepts every document all the same.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Notice {
    /// No key tells the outermost objects apart, so they have one schema.
    #[non_exhaustive]
    NoKey {
        /// Where the objects are: the documents, or the elements of those that are arrays.
        path: Pointer,
    },
    /// A fixed threshold led to a split that looks like one on an id.
    #[non_exhaustive]
    DoubtfulKey {
        /// Where the objects are.
        path: Pointer,
        /// The key, from the objects down.
        key: Pointer,
    },
    /// No dependency has enough support, so the schema is the base schema alone.
    NoRule,
    /// The budget of steps ran out. What was found until then is kept.
    #[non_exhaustive]
    BudgetSpent {
        /// Where the search was cut short.
        path: Pointer,
    },
    /// A rule that holds but for a few outliers. It is not in the schema.
    NearRule(Box<NearRule>),
}

/// Prints one line, which counts a near-rule's outliers and does not list them.
impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoKey { path } => {
                write!(f, "{}: no key passes as a tag, so the objects share one schema", At(path))
            }
            Self::DoubtfulKey { path, key } => write!(
                f,
                "{}: {key} has so many rare values that it is hardly a tag; \
                 try a lower similarity, or `auto`",
                At(path)
            ),
            Self::NoRule => {
                f.write_str("no rule has enough support; this is the base schema alone")
            }
            Self::BudgetSpent { path } => {
                write!(
                    f,
                    "{}: the budget of steps ran out; this is the best found so far",
                    At(path)
                )
            }
            Self::NearRule(near) => near.fmt(f),
        }
    }
}
