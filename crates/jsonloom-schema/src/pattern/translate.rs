//! [`translate`]: a valid ECMA-262 pattern in the syntax of `regex` and `fancy-regex`.

use std::fmt::Write;

const DIGIT: &str = "0-9";
const WORD: &str = "0-9A-Za-z_";
const SPACE: &str = r"\x{9}-\x{d}\x{20}\x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";
const LINE_END: &str = r"\n\r\x{2028}\x{2029}";
const EVERYTHING: &str = r"\x{0}-\x{10ffff}";

/// A pattern whose length times its repeat counts is below this is within every limit.
const SURELY_SMALL: usize = 20_000;

#[derive(Debug, Default)]
pub(super) struct Translation {
    pub(super) text: String,
    /// Whether it has look-around or back-references.
    pub(super) backtracks: bool,
    pub(super) refers_to_groups: bool,
    /// Whether the engine might refuse it.
    pub(super) may_fail: bool,
}

/// `unicode` says whether the pattern is read under the `u` flag.
pub(super) fn translate(pattern: &str, unicode: bool) -> Translation {
    // The first pass finds out what the second must know from the start.
    let survey = Translator::new(pattern, unicode, &[], false).run();
    let backtracks = survey.out.backtracks || survey.out.refers_to_groups;
    let Translator { mut out, weight, groups, .. } =
        Translator::new(pattern, unicode, &survey.groups, backtracks).run();
    out.refers_to_groups |= groups.iter().any(|name| !name.is_empty());
    out.may_fail |= out.backtracks || weight > SURELY_SMALL || pattern.matches('(').count() > 20;
    out
}

struct Translator<'a> {
    rest: &'a str,
    unicode: bool,
    /// The name, or nothing, of each capturing group so far, and of all of them.
    groups: Vec<&'a str>,
    all_groups: Vec<&'a str>,
    /// For each open group, whether `.` matches a line's end inside it.
    dot_all: Vec<bool>,
    weight: usize,
    out: Translation,
}

/// What an escape or a member of a class stands for.
enum Atom {
    Point(u32),
    /// In a form that is legal both inside a class and outside.
    Set(String),
}

impl<'a> Translator<'a> {
    fn new(rest: &'a str, unicode: bool, all_groups: &[&'a str], backtracks: bool) -> Self {
        let out = Translation { backtracks, ..Translation::default() };
        let (groups, all_groups, dot_all) = (Vec::new(), all_groups.to_vec(), Vec::new());
        Self { rest, unicode, groups, all_groups, dot_all, weight: rest.len(), out }
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// The text up to `end`, which is passed over.
    fn until(&mut self, end: char) -> &'a str {
        let (before, after) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        self.rest = after;
        before
    }

    fn emit(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn run(mut self) -> Self {
        while let Some(next) = self.next() {
            match next {
                '^' | '$' | '|' | '*' | '+' | '?' => self.out.text.push(next),
                '.' if self.dot_all.last() == Some(&true) => self.emit(&format!("[{EVERYTHING}]")),
                '.' => self.emit(&format!("[^{LINE_END}]")),
                '(' => self.group(),
                ')' => {
                    self.dot_all.pop();
                    self.emit(")");
                }
                '[' => self.class(),
                '{' if self.count() => {}
                '\\' => self.escape(),
                literal => self.atom(Atom::Point(literal.into())),
            }
        }
        self
    }

    fn atom(&mut self, atom: Atom) {
        match atom {
            Atom::Set(set) => self.emit(&set),
            Atom::Point(point) if char::from_u32(point).is_none() => {
                self.emit(&format!("[^{EVERYTHING}]"));
            }
            Atom::Point(point) => self.emit(&format!(r"\x{{{point:x}}}")),
        }
    }

    /// Copies `{n}`, `{n,}` or `{n,m}`, if that is what the brace opens.
    fn count(&mut self) -> bool {
        let length = self.rest.bytes().take_while(|&b| b.is_ascii_digit() || b == b',').count();
        let (inside, after) = self.rest.split_at(length);
        let is_count = after.starts_with('}')
            && inside.starts_with(|c: char| c.is_ascii_digit())
            && inside.matches(',').count() <= 1;
        if is_count {
            let most = inside.trim_end_matches(',').rsplit(',').next().and_then(|n| n.parse().ok());
            self.weight = self.weight.saturating_mul(most.unwrap_or(usize::MAX).max(1));
            self.rest = &after[1..];
            self.emit(&format!("{{{inside}}}"));
        }
        is_count
    }

    fn group(&mut self) {
        let mut dot_all = self.dot_all.last() == Some(&true);
        if let Some(look) = ["?=", "?!", "?<=", "?<!"].into_iter().find(|look| self.eat(look)) {
            self.out.backtracks = true;
            self.emit(&format!("({look}"));
        } else if self.eat("?<") {
            let name = self.until('>');
            self.groups.push(name);
            self.emit("(");
        } else if self.eat("?") {
            let flags = self.until(':');
            let (on, off) = flags.split_once('-').unwrap_or((flags, ""));
            dot_all = (dot_all || on.contains('s')) && !off.contains('s');
            self.emit(&format!("(?{}:", flags.trim_end_matches('-')));
        } else {
            self.groups.push("");
            self.emit("(");
        }
        self.dot_all.push(dot_all);
    }

    fn escape(&mut self) {
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let number =
            self.rest[..digits].parse::<usize>().ok().filter(|_| !self.rest.starts_with('0'));
        let named = self.all_groups.iter().any(|name| !name.is_empty());
        if let Some(group) = number.filter(|&group| group <= self.all_groups.len()) {
            self.rest = &self.rest[digits..];
            self.back_reference(group);
        } else if named && self.eat("k<") {
            let name = self.until('>');
            let groups = self.all_groups.clone().into_iter().zip(1..);
            self.emit("(?:");
            groups.filter(|&(other, _)| other == name).for_each(|(_, at)| self.back_reference(at));
            self.emit(")");
        } else if self.eat("b") {
            self.boundary(true);
        } else if self.eat("B") {
            self.boundary(false);
        } else {
            // The survey cannot tell these from plain escapes, and must assume the worse.
            self.out.backtracks |= number.is_some() || self.rest.starts_with("k<");
            let atom = self.escaped();
            self.atom(atom);
        }
    }

    /// A reference to a group that took no part in the match matches the empty string.
    fn back_reference(&mut self, group: usize) {
        self.out.refers_to_groups = true;
        if group <= self.groups.len() {
            self.emit(&format!(r"(?:(?({group})\k<{group}>|))"));
        } else {
            self.emit("(?:)");
        }
    }

    fn boundary(&mut self, wanted: bool) {
        if self.out.backtracks {
            let (after_word, after_other) = if wanted { ('!', '=') } else { ('=', '!') };
            let word = format!("[{WORD}]");
            self.emit(&format!(
                "(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{after_other}{word}))"
            ));
        } else {
            self.emit(if wanted { r"(?-u:\b)" } else { r"(?-u:\B)" });
        }
    }

    /// What follows a backslash, where it means the same inside a class and outside.
    fn escaped(&mut self) -> Atom {
        let before = self.rest;
        let letter = self.next().unwrap_or('\\');
        let set = |members| {
            Atom::Set(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
        };
        Atom::Point(match letter {
            'd' | 'D' => return set(DIGIT),
            'w' | 'W' => return set(WORD),
            's' | 'S' => return set(SPACE),
            'p' | 'P' if self.unicode || self.rest.starts_with('{') => {
                self.out.may_fail = true;
                return Atom::Set(format!(r"\{letter}{}}}", self.until('}')));
            }
            'b' => 8,
            't' => 9,
            'n' => 10,
            'v' => 11,
            'f' => 12,
            'r' => 13,
            'c' if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                self.next().map_or(0, u32::from) % 32
            }
            'c' => {
                self.rest = before;
                '\\'.into()
            }
            'x' => self.hex(2).unwrap_or('x'.into()),
            'u' => self.code_point().unwrap_or('u'.into()),
            '0'..='7' => {
                let most = if letter <= '3' { 3 } else { 2 };
                let digits =
                    before.bytes().take(most).take_while(|b| (b'0'..=b'7').contains(b)).count();
                self.rest = &before[digits..];
                u32::from_str_radix(&before[..digits], 8).unwrap_or(0)
            }
            other => other.into(),
        })
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let (text, rest) = self.rest.split_at_checked(digits)?;
        let value = u32::from_str_radix(text, 16).ok().filter(|_| !text.starts_with('+'))?;
        self.rest = rest;
        Some(value)
    }

    /// What follows `\u`.
    fn code_point(&mut self) -> Option<u32> {
        if self.unicode && self.eat("{") {
            return u32::from_str_radix(self.until('}'), 16).ok();
        }
        let high = self.hex(4)?;
        let before = self.rest;
        if (0xd800..0xdc00).contains(&high)
            && self.eat(r"\u")
            && let Some(low @ 0xdc00..0xe000) = self.hex(4)
        {
            return Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        }
        self.rest = before;
        Some(high)
    }

    fn class(&mut self) {
        let negated = self.eat("^");
        let mut members = String::new();
        while let Some(first) = self.member() {
            let is_range = !self.rest.starts_with("-]") && self.eat("-");
            match (first, is_range.then(|| self.member()).flatten()) {
                (Atom::Point(low), Some(Atom::Point(high))) => push_range(&mut members, low, high),
                (first, second) => {
                    let dash = is_range.then_some(Atom::Point('-'.into()));
                    for atom in [first].into_iter().chain(dash).chain(second) {
                        match atom {
                            Atom::Point(point) => push_range(&mut members, point, point),
                            Atom::Set(set) => members.push_str(&set),
                        }
                    }
                }
            }
        }
        let (negated, members) =
            if members.is_empty() { (!negated, EVERYTHING) } else { (negated, &*members) };
        self.emit(&format!("[{}{members}]", if negated { "^" } else { "" }));
    }

    fn member(&mut self) -> Option<Atom> {
        match self.next()? {
            ']' => None,
            '\\' => Some(self.escaped()),
            literal => Some(Atom::Point(literal.into())),
        }
    }
}

/// Leaves out the surrogates, which no string holds.
fn push_range(members: &mut String, low: u32, high: u32) {
    for (low, high) in [(low, high.min(0xd7ff)), (low.max(0xe000), high)] {
        if low <= high {
            let _ = write!(members, r"\x{{{low:x}}}-\x{{{high:x}}}");
        }
    }
}
