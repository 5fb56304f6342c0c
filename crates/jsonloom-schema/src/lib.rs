//! JSON Schema as a syntax tree that prints in any draft.

mod ast;
mod draft;

pub use ast::{Keywords, Reference, Schema, Type, Types};
pub use draft::{Draft, UnknownDraft};
