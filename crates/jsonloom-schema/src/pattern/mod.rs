//! [`Pattern`]: an ECMA-262 regular expression that cannot run for ever.
//!
//! `regress` judges the syntax, but has no limit on backtracking. So a pattern is translated, and
//! runs in linear time on `regex`, or under a limit on `fancy-regex` if it has to backtrack.

mod stencil;
mod translate;

use std::sync::OnceLock;

use stencil::Stencil;
use translate::{Translation, translate};

use crate::text::printable;

/// The most times that one match may backtrack.
const BACKTRACK_LIMIT: usize = 1_000_000;

/// The most bytes that a compiled pattern may take.
const SIZE_LIMIT: usize = 128 << 20;

/// A regular expression, read and matched as the validator does for `pattern`.
///
/// ```
/// use jsonloom_schema::Pattern;
///
/// let id = Pattern::new(r"^Q\d+$")?;
/// assert_eq!(id.is_match("Q42"), Some(true));
/// assert_eq!(id.is_match("Q٤٢"), Some(false));
/// assert!(Pattern::new("(").is_err());
/// # Ok::<(), jsonloom_schema::PatternError>(())
/// ```
#[derive(Debug)]
pub struct Pattern {
    text: Box<str>,
    translation: Translation,
    /// Both are built on first use, since most runs meet few of a schema's patterns.
    stencil: OnceLock<Option<Stencil>>,
    engine: OnceLock<Result<Engine, String>>,
}

/// Why a text is no ECMA-262 regular expression, or is beyond the engine's limits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", printable(.0))]
pub struct PatternError(pub(crate) String);

#[derive(Debug)]
enum Engine {
    Linear(regex::Regex),
    Backtracking(fancy_regex::Regex),
}

/// Runs a regular-expression compiler, which recurses as deep as groups nest.
fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(4 << 20, 8 << 20, work)
}

/// Checks that `text` is a regular expression under the `u` flag, as JSON Schema asks.
pub(crate) fn check_syntax(text: &str) -> Result<(), String> {
    with_room(|| regress::Regex::with_flags(text, "u").map(drop).map_err(|error| error.text))
}

impl Pattern {
    /// Reads `text` as ECMA-262 does under the `u` flag.
    ///
    /// It also takes what is legal only without the flag, such as `\_`, as real schemas need.
    ///
    /// # Errors
    ///
    /// If `text` is legal in neither way, or is too large to compile.
    pub fn new(text: &str) -> Result<Self, PatternError> {
        let unicode = match check_syntax(text) {
            Ok(()) => true,
            Err(_) if with_room(|| regress::Regex::new(text).is_ok()) => false,
            Err(reason) => return Err(PatternError(reason.to_lowercase())),
        };
        let translation = translate(text, unicode);
        let pattern = Self {
            text: text.into(),
            translation,
            stencil: OnceLock::new(),
            engine: OnceLock::new(),
        };
        if pattern.translation.may_fail {
            pattern.engine().as_ref().map_err(|reason| PatternError(reason.clone()))?;
        }
        Ok(pattern)
    }

    /// The text that it was read from.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The same pattern in the syntax of the `regex` crate, unless it has to backtrack.
    pub fn as_regex(&self) -> Option<&str> {
        (!self.translation.backtracks).then_some(&self.translation.text)
    }

    /// Whether it has groups that are referred to by number or name.
    pub(crate) fn refers_to_groups(&self) -> bool {
        self.translation.refers_to_groups
    }

    /// Whether it matches anywhere in `text`, or `None` if that takes too much backtracking to say.
    #[inline]
    pub fn is_match(&self, text: &str) -> Option<bool> {
        let stencil = self.stencil.get_or_init(|| with_room(|| Stencil::new(self.as_regex()?)));
        if let Some(stencil) = stencil.as_ref().filter(|stencil| stencil.can_judge(text)) {
            return Some(stencil.is_match(text));
        }
        match self.engine().as_ref().ok()? {
            Engine::Linear(regex) => Some(regex.is_match(text)),
            Engine::Backtracking(regex) => regex.is_match(text).ok(),
        }
    }

    #[inline]
    fn engine(&self) -> &Result<Engine, String> {
        self.engine.get_or_init(|| with_room(|| self.build()))
    }

    fn build(&self) -> Result<Engine, String> {
        let text = &self.translation.text;
        let built = if self.translation.backtracks {
            let mut builder = fancy_regex::RegexBuilder::new(text);
            let built =
                builder.backtrack_limit(BACKTRACK_LIMIT).delegate_size_limit(SIZE_LIMIT).build();
            built.map(Engine::Backtracking).map_err(|error| error.to_string())
        } else {
            let built = regex::RegexBuilder::new(text).size_limit(SIZE_LIMIT).build();
            built.map(Engine::Linear).map_err(|error| error.to_string())
        };
        // The lines before the last show the translation, which the user never wrote.
        built.map_err(|error| error.lines().last().unwrap_or_default().replace("error: ", ""))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_property_holds_beside_an_escape_that_the_u_flag_forbids() {
        assert_eq!(Pattern::new(r"^\p{L}\-$").unwrap().is_match("é-"), Some(true));
    }

    #[test]
    fn matches_as_an_ecmascript_engine_does() {
        let patterns = r"^\d+$ ^\w\W ^\s$ ^\S$ ^.$ a\b \Ba [] ^[^]$ [\d-] [^\D] [[] [a&&b] [+--] [~~]
            \cJ \0 [\b] \x61 \u0061 \u{1F600} \uD83D\uDE00 [\uD800-\uDFFF] ^[^\uD800]$ \p{Lu} [\P{L}a]
            ^(a)\1$ ^(?<x>a)\k<x>$ ^(?:(a)|b)\1$ (?<=a)b (?<!a)b ^(?!a).\b a{2} ^a{1,2}?$ \/ (?i:a)b
            \_ \- a{ a{,2} } ] [\w-a] \141 \8 \k \c \e # \p{Script=Greek} (?s:.) ^a|b$
            ^a ^a$ ^a+ ^a*$ ^a*b$ ^a+?$ ^[a-b]{2}$ ^a{2,} ^\w-$ ^a[é]$ ^[aé]+$ ^é+$ a+$ ^$ ^\d{0}$
            ^a+a$ ^a+b$ ^a?b?$ ^a*b*a$ ^\w+-$ ^\w+b ^a{1,2}b ^a?-?b ^[ab]{1,2}a$ ^\d{1,2}$ ^\d?$
            ^.+$ ^.{2}$ ^[^a]*a$ ^\S+ ^a[^b]";
        let texts = [
            "", "a", "aa", "ab", "Ab", "b", "a-", "é", "aé", "٣", "12", "\n", "a\n", "\u{2028}",
            "\u{feff}", "\u{85}", "😀", "\0", "\u{8}", "[", "]", "&", ",", "~", "_", "/", "a{",
            "a{,2}", "}", "8", "k", "\\c", "e", "#", "Ω",
        ];
        for text in patterns.split_whitespace() {
            let pattern = Pattern::new(text).unwrap_or_else(|error| panic!("{text}: {error}"));
            let oracle =
                regress::Regex::with_flags(text, "u").or_else(|_| regress::Regex::new(text));
            let oracle = oracle.unwrap();
            for subject in texts {
                let expected = oracle.find(subject).is_some();
                assert_eq!(pattern.is_match(subject), Some(expected), "{text} on {subject:?}");
            }
        }
    }
}
