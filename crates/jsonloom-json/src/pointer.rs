//! [`Pointer`]: a JSON Pointer in which `*` stands for any element or map key.

use std::fmt;
use std::str::FromStr;

/// One step of a [`Pointer`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Segment {
    /// An object's key, or an array's index in decimal.
    Key(String),
    /// Any element or map key, written `*`.
    Any,
}

/// A path into documents, such as `/items/*/price`. The empty pointer is the document itself.
///
/// In a key, `~` is written `~0` and `/` is written `~1`. The key `*` is written `~2`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pointer(Vec<Segment>);

/// A text that is no [`Pointer`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointerError {
    /// It is neither empty nor starts with `/`.
    #[error(
        "a path starts with `/`, as in `/items/*/price`; the document itself is the empty path"
    )]
    NoLeadingSlash,
    /// It has a `~` that starts no escape.
    #[error("in a path, `~` is written `~0`, a `/` inside a key `~1`, and the key `*` `~2`")]
    BadEscape,
}

impl Pointer {
    /// The pointer to the document itself.
    pub fn root() -> Self {
        Self::default()
    }

    /// Its steps, from the document down.
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    /// Whether it points to the document itself.
    pub fn is_root(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds a step.
    pub fn push(&mut self, segment: Segment) {
        self.0.push(segment);
    }

    /// Takes the last step back.
    pub fn pop(&mut self) -> Option<Segment> {
        self.0.pop()
    }

    /// The pointer one step further down.
    #[must_use]
    pub fn join(&self, segment: impl Into<Segment>) -> Self {
        self.0.iter().cloned().chain([segment.into()]).collect()
    }

    /// It as one word for a shell, unless it has a NUL, which no argument can hold.
    pub fn for_shell(&self) -> Option<String> {
        let path = self.to_string();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "/_-.:@".contains(c);
        if path.contains('\0') {
            None
        } else if path.contains(crate::escape::Escaped::hides) {
            let escape = |byte: u8| match byte {
                b' '..=b'~' if !br"\'!".contains(&byte) => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            Some(format!("$'{}'", path.bytes().map(escape).collect::<String>()))
        } else if !path.is_empty() && path.chars().all(is_plain) {
            Some(path)
        } else {
            Some(format!("'{}'", path.replace('\'', r"'\''")))
        }
    }
}

impl From<&str> for Segment {
    fn from(key: &str) -> Self {
        Self::Key(key.to_owned())
    }
}

impl From<usize> for Segment {
    fn from(index: usize) -> Self {
        Self::Key(index.to_string())
    }
}

impl<S: Into<Segment>> FromIterator<S> for Pointer {
    fn from_iter<I: IntoIterator<Item = S>>(segments: I) -> Self {
        Self(segments.into_iter().map(Into::into).collect())
    }
}

impl FromStr for Pointer {
    type Err = PointerError;

    fn from_str(text: &str) -> Result<Self, PointerError> {
        if text.is_empty() {
            return Ok(Self::root());
        }
        let steps = text.strip_prefix('/').ok_or(PointerError::NoLeadingSlash)?;
        steps.split('/').map(segment).collect()
    }
}

fn segment(text: &str) -> Result<Segment, PointerError> {
    match text {
        "*" => Ok(Segment::Any),
        "~2" => Ok("*".into()),
        _ if text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1'])) => {
            Ok(Segment::Key(text.replace("~1", "/").replace("~0", "~")))
        }
        _ => Err(PointerError::BadEscape),
    }
}

impl fmt::Display for Segment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("*"),
            Self::Key(key) if key == "*" => f.write_str("~2"),
            Self::Key(key) => f.write_str(&key.replace('~', "~0").replace('/', "~1")),
        }
    }
}

impl fmt::Display for Pointer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|segment| write!(f, "/{segment}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_round_trip() {
        let pointer = Pointer::from_iter(["a/b", "~1", "*", ""]).join(Segment::Any).join(3);
        assert_eq!(pointer.to_string(), "/a~1b/~01/~2//*/3");
        assert_eq!(pointer.to_string().parse(), Ok(pointer));
    }

    #[test]
    fn refuses_what_is_no_pointer() {
        assert_eq!("a".parse::<Pointer>(), Err(PointerError::NoLeadingSlash));
        assert_eq!("/a~".parse::<Pointer>(), Err(PointerError::BadEscape));
    }
}
