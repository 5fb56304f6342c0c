//! [`Class`]: a class of schemas that can be identified in the limit (chapter 3 of the thesis).

/// The bounds that number schemas have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberClass {
    /// No bound.
    None,
    /// `minimum`.
    #[default]
    Min,
    /// `maximum`.
    Max,
    /// Both.
    Range,
    /// One of the two, whichever lies nearer to zero (Algorithm 7).
    Either,
}

/// What string schemas say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StringClass {
    /// Only that they are strings.
    #[default]
    Plain,
    /// `minLength`.
    MinLength,
    /// The strings seen, as an `enum`.
    Finite,
}

/// What array schemas say about elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArrayClass {
    /// One schema for all.
    #[default]
    List,
    /// One for each position, and a greatest length (Algorithm 8).
    Positional,
    /// One for each position, the last standing for all later ones too (Algorithm 9).
    PositionalOpen,
}

/// A class of schemas. The learner gives the tightest one in it that accepts the examples.
///
/// In every class, objects are closed and require the keys that all examples have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class {
    pub(crate) numbers: NumberClass,
    pub(crate) multiple_of: bool,
    pub(crate) strings: StringClass,
    pub(crate) arrays: ArrayClass,
    /// Whether to leave out `integer`, `uniqueItems` and a list's `minItems`.
    pub(crate) structural: bool,
}

impl Class {
    /// The thesis's own class (section 4.2): numbers with `minimum`, plain strings, and lists with
    /// `minItems` and `uniqueItems`.
    pub fn new() -> Self {
        Self {
            numbers: NumberClass::default(),
            multiple_of: false,
            strings: StringClass::default(),
            arrays: ArrayClass::default(),
            structural: false,
        }
    }

    /// Kinds and keys alone. Under the empty plan, this is K-reduce.
    pub fn structural() -> Self {
        Self { numbers: NumberClass::None, structural: true, ..Self::new() }
    }

    /// Sets the bounds that numbers have.
    #[must_use]
    pub fn numbers(self, numbers: NumberClass) -> Self {
        Self { numbers, ..self }
    }

    /// Sets whether numbers have `multipleOf`, their greatest common divisor.
    #[must_use]
    pub fn multiple_of(self, multiple_of: bool) -> Self {
        Self { multiple_of, ..self }
    }

    /// Sets what string schemas say.
    #[must_use]
    pub fn strings(self, strings: StringClass) -> Self {
        Self { strings, ..self }
    }

    /// Sets how the arrays that a plan leaves open are read.
    #[must_use]
    pub fn arrays(self, arrays: ArrayClass) -> Self {
        Self { arrays, ..self }
    }
}

impl Default for Class {
    fn default() -> Self {
        Self::new()
    }
}
