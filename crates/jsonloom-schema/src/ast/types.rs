//! [`Type`] and [`Types`]: the values of the `type` keyword.

use std::fmt;

use jsonloom_json::Kind;

/// A name that the `type` keyword takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    /// `object`.
    Object,
    /// `array`.
    Array,
    /// `string`.
    String,
    /// `integer`.
    Integer,
    /// `number`, which includes the integers.
    Number,
    /// `boolean`.
    Boolean,
    /// `null`.
    Null,
}

impl Type {
    /// Every type, in the order that they are printed in.
    pub const ALL: [Self; 7] = [
        Self::Object,
        Self::Array,
        Self::String,
        Self::Integer,
        Self::Number,
        Self::Boolean,
        Self::Null,
    ];

    /// The kind of its values.
    pub fn kind(self) -> Kind {
        match self {
            Self::Object => Kind::Object,
            Self::Array => Kind::Array,
            Self::String => Kind::String,
            Self::Integer | Self::Number => Kind::Number,
            Self::Boolean => Kind::Boolean,
            Self::Null => Kind::Null,
        }
    }

    /// Its name in a schema.
    pub fn name(self) -> &'static str {
        if self == Self::Integer { "integer" } else { self.kind().name() }
    }

    /// The type of this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|candidate| candidate.name() == name)
    }
}

impl From<Kind> for Type {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Object => Self::Object,
            Kind::Array => Self::Array,
            Kind::String => Self::String,
            Kind::Number => Self::Number,
            Kind::Boolean => Self::Boolean,
            Kind::Null => Self::Null,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of [`Type`] names. The empty set stands for no `type` keyword.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Types(u8);

impl Types {
    pub(crate) const NONE: Self = Self(0);

    /// Whether it lists this very name.
    #[inline]
    pub fn contains(self, member: Type) -> bool {
        self.0 & Self::from(member).0 != 0
    }

    /// Whether it lists no name.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many names it lists.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The names, in the order of [`Type::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Type> + Clone {
        Type::ALL.into_iter().filter(move |&member| self.contains(member))
    }

    /// The names in either set.
    #[must_use]
    pub fn union(self, other: impl Into<Self>) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl From<Type> for Types {
    #[inline]
    fn from(member: Type) -> Self {
        Self(1 << member as u8)
    }
}

impl FromIterator<Type> for Types {
    fn from_iter<I: IntoIterator<Item = Type>>(members: I) -> Self {
        members.into_iter().fold(Self::default(), Self::union)
    }
}

impl fmt::Debug for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
