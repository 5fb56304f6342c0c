//! [`Clue`]: what an input seems to be, when it is not JSON.

use std::collections::BTreeMap;
use std::fmt;

use crate::escape::Escaped;

/// How far back the start of a line is looked for, and how many lines of comments may open an input.
const MAX_LINE: usize = 4096;
const MAX_LINES: usize = 200;

/// A guess at what lies behind an [`Error`](super::Error). It prints as advice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clue {
    /// The input looks like YAML.
    Yaml,
    /// The input looks like a table of comma-separated values or the like.
    Csv,
    /// The line looks like HTML or XML.
    Markup,
    /// The line looks like a value that Python printed.
    Python,
    /// The line looks like JSON after a prefix.
    Prefix,
    /// There were only files of these [kinds](crate::Report::ignored_kinds), which are ignored.
    Ignored(BTreeMap<String, u64>),
    /// There were only files that a pattern left out.
    Excluded,
    /// There were only this many [plain lines](crate::Report::plain_lines).
    PlainLines(u64),
}

impl Clue {
    /// A guess for a fault at `at` in `text`, which may be the start of its input.
    pub(crate) fn of(text: &[u8], at: usize, is_start: bool) -> Option<Self> {
        let before = &text[at.saturating_sub(MAX_LINE)..at];
        let start = at - before.iter().rev().take_while(|byte| !b"\r\n".contains(byte)).count();
        let line = lines(&text[start..]).next()?;
        let is_comment = |line: &[u8]| line.starts_with(b"#");
        let is_first = is_start && lines(&text[..start]).all(is_comment);
        let mut opening = lines(text).take(MAX_LINES).filter(|line| !is_comment(line));
        let (first, second) = (opening.next().filter(|_| is_first), opening.next());
        if matches!(line, [b'<', b'!' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..]) {
            Some(Self::Markup)
        } else if is_python(&text[at..], line) {
            Some(Self::Python)
        } else if first.is_some_and(is_yaml) && !has_prefix(line) {
            Some(Self::Yaml)
        } else if first.zip(second).is_some_and(is_table) && !has_prefix(line) {
            Some(Self::Csv)
        } else {
            has_prefix(line).then_some(Self::Prefix)
        }
    }
}

/// The lines that are not blank, trimmed.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty())
}

fn is_python(rest: &[u8], line: &[u8]) -> bool {
    let has = |word: &&str| memchr::memmem::find(line, word.as_bytes()).is_some();
    rest.starts_with(b"'")
        && ["': True", "': False", "': None", "datetime.", "Decimal('"].iter().any(has)
}

/// Whether it is a marker, a directive, an element, or a word and a colon.
fn is_yaml(line: &[u8]) -> bool {
    let word = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    matches!(word, b"---" | b"-" | b"%YAML" | b"%TAG")
        || (word.ends_with(b":") && !matches!(word[0], b'{' | b'['))
}

/// Whether two lines have as many fields as each other, and more than one.
fn is_table((header, row): (&[u8], &[u8])) -> bool {
    let separators = |line: &[u8], separator: u8| -> usize {
        let unquoted = line.split(|&byte| byte == b'"').step_by(2);
        unquoted.map(|part| memchr::memchr_iter(separator, part).count()).sum()
    };
    !header.iter().any(|byte| b"{}[]".contains(byte))
        && b",;\t|"
            .iter()
            .any(|&it| separators(header, it) > 0 && separators(header, it) == separators(row, it))
}

fn has_prefix(line: &[u8]) -> bool {
    let object = memchr::memmem::find(line, b"{\"").filter(|_| line.ends_with(b"}"));
    object.is_some_and(|at| {
        at > 0 && !line[..at].contains(&b'"') && line[..at].iter().any(u8::is_ascii_alphanumeric)
    })
}

impl fmt::Display for Clue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yaml => "this looks like YAML, and is read as JSON",
            Self::Csv => {
                "this looks like CSV; convert it to JSON Lines first, as `mlr --c2l cat` does"
            }
            Self::Markup => {
                "this looks like HTML or XML, such as a server's error page; check the request \
                 that fetched it"
            }
            Self::Python => {
                "this looks like a Python repr; write it with json.dumps, not print or str"
            }
            Self::Prefix => "this looks like a log line, with a prefix before its JSON",
            Self::Excluded => "the patterns for files left out every one",
            Self::PlainLines(count) => {
                return write!(f, "no line of {count} ends with an object or array");
            }
            Self::Ignored(kinds) => {
                return write!(f, "ignored for lack of a JSON extension: {}", list_kinds(kinds));
            }
        })
    }
}

/// Such as `3 .yaml, 1 .md`, the most frequent first.
pub(crate) fn list_kinds(kinds: &BTreeMap<String, u64>) -> String {
    const SHOWN: usize = 8;
    let mut kinds: Vec<_> = kinds.iter().collect();
    kinds.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let shown = kinds.iter().take(SHOWN).map(|(kind, count)| match kind.as_str() {
        "" => format!("{count} without one"),
        _ => format!("{count} {}", Escaped(kind)),
    });
    let others = (kinds.len() > SHOWN).then(|| "and others".to_owned());
    shown.chain(others).collect::<Vec<_>>().join(", ")
}
