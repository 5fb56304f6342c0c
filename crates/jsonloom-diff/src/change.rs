//! [`Change`]: one difference between two schemas, its place and its effect.

use std::fmt;

use jsonloom_json::{Document, Escaped, Pointer};

/// A way in which the set of accepted documents can move. A change may go both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The new schema rejects something that the old one accepts.
    Narrower,
    /// The new schema accepts something that the old one rejects.
    Wider,
}

/// Whether a schema moved in a [`Direction`]. A stronger answer compares greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Answer {
    /// It did not.
    #[default]
    No,
    /// It could be shown neither that it did nor that it did not.
    Undecided,
    /// It did.
    Yes,
}

impl Answer {
    /// `no`, `undecided` or `yes`.
    pub fn name(self) -> &'static str {
        match self {
            Self::No => "no",
            Self::Undecided => "undecided",
            Self::Yes => "yes",
        }
    }

    pub(crate) fn when(sure: bool) -> Self {
        if sure { Self::Yes } else { Self::No }
    }
}

/// An answer for each direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub(crate) narrower: Answer,
    pub(crate) wider: Answer,
}

impl Effect {
    pub(crate) const NONE: Self = Self { narrower: Answer::No, wider: Answer::No };
    pub(crate) const NARROWER: Self = Self { narrower: Answer::Yes, wider: Answer::No };
    pub(crate) const WIDER: Self = Self { narrower: Answer::No, wider: Answer::Yes };

    pub(crate) fn answer(self, direction: Direction) -> Answer {
        match direction {
            Direction::Narrower => self.narrower,
            Direction::Wider => self.wider,
        }
    }

    /// The stronger answer in each direction.
    pub(crate) fn or(self, other: Self) -> Self {
        Self { narrower: self.narrower.max(other.narrower), wider: self.wider.max(other.wider) }
    }

    /// The weaker answer in each direction.
    pub(crate) fn within(self, other: Self) -> Self {
        Self { narrower: self.narrower.min(other.narrower), wider: self.wider.min(other.wider) }
    }

    /// The answers that are stronger than those of `other`.
    pub(crate) fn beyond(self, other: Self) -> Self {
        let excess = |own, other| if own > other { own } else { Answer::No };
        Self {
            narrower: excess(self.narrower, other.narrower),
            wider: excess(self.wider, other.wider),
        }
    }
}

/// What a [`Change`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the new schema declares the field.
    FieldAdded,
    /// Only the old schema declares the field.
    FieldRemoved,
    /// Only the new schema has the variant.
    VariantAdded,
    /// Only the old schema has the variant.
    VariantRemoved,
    /// A field became required, or optional.
    Required,
    /// The types that a value may have.
    Type,
    /// The values that are listed, or excluded.
    Enum,
    /// The undeclared keys that an object may have.
    Keys,
    /// A range, a `multipleOf`, a length or a count.
    Bounds,
    /// The format of strings.
    Format,
    /// The pattern of strings.
    Pattern,
    /// A list became a tuple, or a tuple a list.
    Tuple,
    /// Whether elements must differ.
    Unique,
    /// Anything else.
    Other,
}

impl ChangeKind {
    /// Its name in lower case, such as `field-added`.
    pub fn name(self) -> &'static str {
        match self {
            Self::FieldAdded => "field-added",
            Self::FieldRemoved => "field-removed",
            Self::VariantAdded => "variant-added",
            Self::VariantRemoved => "variant-removed",
            Self::Required => "required",
            Self::Type => "type",
            Self::Enum => "enum",
            Self::Keys => "keys",
            Self::Bounds => "bounds",
            Self::Format => "format",
            Self::Pattern => "pattern",
            Self::Tuple => "tuple",
            Self::Unique => "unique",
            Self::Other => "other",
        }
    }
}

/// A place in the data: a path, in some variant of each union on the way.
///
/// It prints as `/payload/size (type = "PushEvent")`, with control characters escaped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub(crate) path: Pointer,
    pub(crate) variant: Vec<String>,
}

impl Place {
    /// The path, in which `*` stands for any element or map key.
    pub fn path(&self) -> &Pointer {
        &self.path
    }

    /// The variant of each union on the way, the outermost first, in words for people.
    pub fn variant(&self) -> &[String] {
        &self.variant
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = if self.path.is_root() { "(root)".to_owned() } else { self.path.to_string() };
        write!(f, "{}", Escaped(&path))?;
        if self.variant.is_empty() { Ok(()) } else { write!(f, " ({})", self.variant.join("; ")) }
    }
}

/// One difference between two schemas. It prints as its first place and its message.
#[derive(Clone, Debug)]
pub struct Change {
    pub(crate) place: Place,
    pub(crate) also: Vec<Place>,
    pub(crate) kind: ChangeKind,
    pub(crate) effect: Effect,
    pub(crate) message: String,
    pub(crate) examples: [Option<Document>; 2],
}

impl Change {
    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Up to 100 other places with the same change: the same path in other variants, and the
    /// other uses of a shared definition.
    pub fn also(&self) -> &[Place] {
        &self.also
    }

    /// What it is about.
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// Whether it moves the schema in `direction`.
    pub fn answer(&self, direction: Direction) -> Answer {
        self.effect.answer(direction)
    }

    /// What changed, in one line without control characters.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A document that differs at its place, and that only the old schema accepts if it is narrower,
    /// or only the new if it is wider. These are sought under [`DiffOptions::examples`](crate::DiffOptions::examples).
    pub fn example(&self, direction: Direction) -> Option<&Document> {
        self.examples[direction as usize].as_ref()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}
