//! [`Scalar`]: a value that has no parts.

use std::sync::Arc;

use jsonloom_json::{Document, Kind, Node, NumberBuf, Value};

/// An object's key.
pub(crate) type Key = Arc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Scalar {
    String(Key),
    Number(NumberBuf),
    Boolean(bool),
    Null,
}

impl Scalar {
    pub(crate) fn of(value: Node<'_>) -> Option<Self> {
        match value.value() {
            Value::Null => Some(Self::Null),
            Value::Boolean(boolean) => Some(Self::Boolean(boolean)),
            Value::Number(number) => Some(Self::Number(number.into())),
            Value::String(text) => Some(Self::String(text.into())),
            Value::Array(_) | Value::Object(_) => None,
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::String(_) => Kind::String,
            Self::Number(_) => Kind::Number,
            Self::Boolean(_) => Kind::Boolean,
            Self::Null => Kind::Null,
        }
    }

    /// The length of its text, if that can be long.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::String(text) => text.len(),
            Self::Number(number) => number.as_number().as_str().len(),
            Self::Boolean(_) | Self::Null => 0,
        }
    }

    /// A whole number is written without a fraction, so that it is an integer in draft 4 too.
    pub(crate) fn to_document(&self) -> Document {
        Document::build(|out| match self {
            Self::String(text) => out.string(text),
            Self::Number(number) => match number.as_number().as_i64() {
                Some(whole) => out.number(NumberBuf::from(whole).as_number()),
                None => out.number(number.as_number()),
            },
            Self::Boolean(boolean) => out.boolean(*boolean),
            Self::Null => out.null(),
        })
    }
}
