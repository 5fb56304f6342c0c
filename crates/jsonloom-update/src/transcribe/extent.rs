//! [`Text`]: where the values of a text in YAML or JSON5 end, of which the parser tells the start.

use std::ops::Range;

use jsonloom::json::{Node, with_stack};

use super::Item;
use crate::style::items;

#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub(super) text: &'t str,
    pub(super) is_yaml: bool,
}

impl<'t> Text<'t> {
    /// The byte at `at`, or 0 past the end.
    pub(super) fn byte(self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn find(self, from: usize, test: impl Fn(usize) -> bool) -> usize {
        (from..self.text.len()).find(|&at| test(at)).unwrap_or(self.text.len())
    }

    fn starts(self, at: usize, word: &str) -> bool {
        self.text.as_bytes().get(at..).is_some_and(|rest| rest.starts_with(word.as_bytes()))
    }

    pub(super) fn line_end(self, at: usize) -> usize {
        self.find(at, |at| matches!(self.byte(at), b'\n' | b'\r'))
    }

    pub(super) fn next_line(self, at: usize) -> usize {
        let end = self.line_end(at);
        (end + if self.starts(end, "\r\n") { 2 } else { 1 }).min(self.text.len())
    }

    pub(super) fn skip_blanks(self, at: usize) -> usize {
        self.find(at, |at| !matches!(self.byte(at), b' ' | b'\t'))
    }

    pub(super) fn column(self, at: usize) -> usize {
        self.text.as_bytes()[..at].iter().rev().take_while(|byte| !b"\r\n".contains(byte)).count()
    }

    /// What stands before `at` on its line, if that is blank.
    pub(super) fn indent(self, at: usize) -> Option<&'t str> {
        self.text.get(at - self.column(at)..at).filter(|it| it.trim_ascii().is_empty())
    }

    fn is_line_comment(self, at: usize) -> bool {
        self.starts(at, "#") || (!self.is_yaml && self.starts(at, "//"))
    }

    /// Whether at most a comment follows `at` on its line.
    pub(super) fn ends_line(self, at: usize) -> bool {
        let at = self.skip_blanks(at);
        at == self.line_end(at) || self.is_line_comment(at)
    }

    fn next_token(self, mut at: usize) -> usize {
        loop {
            at = self.find(at, |at| !self.byte(at).is_ascii_whitespace());
            if self.is_line_comment(at) {
                at = self.line_end(at);
            } else if !self.is_yaml && self.starts(at, "/*") {
                at = self.find(at + 4, |at| self.starts(at - 2, "*/"));
            } else {
                return at;
            }
        }
    }

    /// The comma that is the next token after `at`.
    pub(super) fn comma(self, at: usize) -> Option<usize> {
        Some(self.next_token(at)).filter(|&at| self.byte(at) == b',')
    }

    pub(super) fn key_end(self, key: Node<'_>) -> usize {
        let start = key.offset();
        self.quoted_end(start).unwrap_or_else(|| self.find(start, |at| self.byte(at) == b':'))
    }

    fn quoted_end(self, start: usize) -> Option<usize> {
        let quote = Some(self.byte(start)).filter(|byte| b"\"'".contains(byte))?;
        let (doubles, mut at) = (self.is_yaml && quote == b'\'', start + 1);
        while at < self.text.len() {
            match self.byte(at) {
                b'\\' if !doubles => at += 2,
                b'\'' if doubles && self.byte(at + 1) == quote => at += 2,
                byte if byte == quote => return Some(at + 1),
                _ => at += 1,
            }
        }
        None
    }

    /// Where a value ends. `in_flow` says whether it is within brackets.
    pub(super) fn end(self, node: Node<'_>, in_flow: bool) -> usize {
        let (start, last) = (node.offset(), items(node).pop());
        match (self.byte(start), last) {
            (b'{' | b'[', last) => {
                let inside =
                    last.map_or(start + 1, |(_, last)| with_stack(|| self.end(last, true)));
                let closer = self.next_token(self.comma(inside).map_or(inside, |comma| comma + 1));
                (closer + 1).min(self.text.len())
            }
            (first, Some(last)) if first != b'*' => self.block_item(last).end,
            _ => self.quoted_end(start).unwrap_or_else(|| {
                let stops = |at: usize| match self.byte(at) {
                    b'\n' | b'\r' => true,
                    b',' | b']' | b'}' => in_flow,
                    b'#' => !self.is_yaml || self.byte(at - 1).is_ascii_whitespace(),
                    b'/' => !self.is_yaml,
                    _ => false,
                };
                self.text.as_bytes()[..self.find(start + 1, stops)]
                    .trim_ascii_end()
                    .len()
                    .max(start)
            }),
        }
    }

    /// From the key or dash of an item that is not in brackets to the end of its last line.
    pub(super) fn block_item(self, (key, value): Item<'_>) -> Range<usize> {
        let is_dash = |at: usize| self.byte(at) == b'-' && self.byte(at + 1).is_ascii_whitespace();
        let dash = || (0..value.offset()).rfind(|&at| is_dash(at)).unwrap_or(0);
        let start = key.map_or_else(dash, Node::offset);
        let (column, mut end) = (self.column(start), self.line_end(start));
        let mut line = self.next_line(start);
        while line < self.text.len() {
            let first = self.skip_blanks(line);
            // A sequence need not be indented under its key, nor a bracket that closes.
            let goes_on = (key.is_some() && is_dash(first)) || b"]}".contains(&self.byte(first));
            if first - line > column || (first - line == column && goes_on) {
                end = Some(self.line_end(first)).filter(|&it| it > first).unwrap_or(end);
            } else if !self.ends_line(first) {
                break;
            }
            line = self.next_line(first);
        }
        start..end
    }
}
