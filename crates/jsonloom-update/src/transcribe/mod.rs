//! [`transcribe`]: carries a change of a schema's value over to its text in YAML or JSON5.
//!
//! The rounds edit plain JSON. Here the difference is spliced into the text that the user wrote, so
//! that comments and layout stay. The result is parsed again, and counts only if it is the new value.

mod extent;
mod yaml;

use std::ops::Range;

use jsonloom::Document;
use jsonloom::json::{Kind, Node, Syntax, with_stack};

use crate::style::items;
use extent::Text;

/// The keywords that an update gives another name.
const RENAMED: [(&str, &str); 2] = [("oneOf", "anyOf"), ("const", "enum")];

/// A member with its key, or an element.
type Item<'a> = (Option<Node<'a>>, Node<'a>);

/// `text`, which holds `old` in this syntax, edited to hold `new`.
pub(crate) fn transcribe(
    text: &str,
    syntax: Syntax,
    old: Node<'_>,
    new: Node<'_>,
) -> Option<String> {
    let is_yaml = syntax == syntax.format(jsonloom::json::Format::Yaml);
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let mut splicer = Splicer { text: Text { text, is_yaml }, newline, splices: Vec::new() };
    splicer.value(old, new, false);
    splicer.splices.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut out, mut at) = (String::new(), 0);
    for (range, with) in &splicer.splices {
        out.extend([text.get(at..range.start)?, with]);
        at = range.end;
    }
    out.push_str(text.get(at..)?);
    Document::parse_with(&out, syntax).is_ok_and(|parsed| parsed.root() == new).then_some(out)
}

struct Splicer<'t> {
    text: Text<'t>,
    newline: &'static str,
    splices: Vec<(Range<usize>, String)>,
}

impl Splicer<'_> {
    fn value(&mut self, old: Node<'_>, new: Node<'_>, in_flow: bool) {
        if old == new {
            return;
        }
        let (kept, added) = align(old, new);
        let opener = self.text.byte(old.offset());
        if old.kind() != new.kind() || opener == b'*' || kept.iter().all(|(_, it)| it.is_none()) {
            let with = self.inline(new);
            return self.splices.push((old.offset()..self.text.end(old, in_flow), with));
        }
        let has_brackets = matches!(opener, b'{' | b'[');
        for &((key, value), new) in &kept {
            let Some((new_key, new)) = new else { continue };
            if let Some((key, new_key)) = key.zip(new_key).filter(|(old, new)| old != new) {
                let with = self.inline(new_key);
                self.splices.push((key.offset()..self.text.key_end(key), with));
            }
            with_stack(|| self.value(value, new, has_brackets));
        }
        if has_brackets { self.flow(&kept, &added) } else { self.block(&kept, &added) }
    }

    fn inline(&self, value: Node<'_>) -> String {
        yaml::inline(value, self.text.is_yaml)
    }

    /// Removes and adds the items of a collection in brackets.
    fn flow(&mut self, old: &[(Item<'_>, Option<Item<'_>>)], added: &[Item<'_>]) {
        let text = self.text;
        let Some(last) = old.iter().rposition(|(_, new)| new.is_some()) else { return };
        let ends_with_comma =
            old.last().is_some_and(|(it, _)| text.comma(text.end(it.1, true)).is_some());
        for (index, &((key, value), new)) in old.iter().enumerate() {
            let (start, end) = (key.unwrap_or(value).offset(), text.end(value, true));
            let comma = text.comma(end);
            let after = comma.map_or(end, |comma| comma + 1);
            let indent = text.indent(start).filter(|_| text.ends_line(after));
            if new.is_none() {
                let range = match indent {
                    Some(indent) => start - indent.len()..text.next_line(after),
                    None if index > last => text.text[..start].trim_end_matches(' ').len()..after,
                    None => start..text.skip_blanks(after),
                };
                self.splices.push((range, String::new()));
            } else if index == last {
                let gap =
                    indent.map_or(" ".to_owned(), |indent| format!("{}{indent}", self.newline));
                let written = added.iter().map(|&it| gap.clone() + &yaml::item(it, text.is_yaml));
                let mut written = written.collect::<Vec<_>>().join(",");
                written.extend((ends_with_comma && !added.is_empty()).then_some(','));
                match (comma, ends_with_comma || !added.is_empty()) {
                    (None, true) => self.splices.push((end..end, ",".into())),
                    (Some(comma), false) => self.splices.push((comma..after, String::new())),
                    _ => {}
                }
                let at = if indent.is_some() { text.line_end(after) } else { after };
                self.splices.push((at..at, written));
            }
        }
    }

    /// Removes and adds the items of a collection that YAML lays out by indenting.
    fn block(&mut self, old: &[(Item<'_>, Option<Item<'_>>)], added: &[Item<'_>]) {
        let text = self.text;
        let Some(last) = old.iter().rposition(|(_, new)| new.is_some()) else { return };
        for (index, &(item, new)) in old.iter().enumerate() {
            let Range { start, end } = text.block_item(item);
            if new.is_none() {
                let range = match (text.indent(start), old.get(index + 1)) {
                    (None, Some(&(next, _))) => start..text.block_item(next).start,
                    (indent, _) => start - indent.map_or(0, str::len)..text.next_line(end),
                };
                self.splices.push((range, String::new()));
            } else if index == last {
                let mut written = String::new();
                let margin = format!("{}{}", self.newline, " ".repeat(text.column(start)));
                added.iter().for_each(|&item| yaml::block(item, &margin, &mut written));
                self.splices.push((end..end, written));
            }
        }
    }
}

/// Each item of `old` with what it becomes, and the items of `new` that are left.
fn align<'o, 'n>(
    old: Node<'o>,
    new: Node<'n>,
) -> (Vec<(Item<'o>, Option<Item<'n>>)>, Vec<Item<'n>>) {
    let (old_items, mut rest) = (items(old), items(new).into_iter().peekable());
    let mut left = old_items.len();
    let kept = old_items.into_iter().map(|item @ (key, value)| {
        left -= 1;
        let must_match = rest.len() > left;
        let becomes = |&(new_key, new_value): &Item<'n>| match key.zip(new_key) {
            Some((old, new)) => {
                old == new || old.as_str().zip(new.as_str()).is_some_and(|it| RENAMED.contains(&it))
            }
            None => old.kind() == Kind::Array && (must_match || value == new_value),
        };
        (item, rest.next_if(becomes))
    });
    (kept.collect(), rest.collect())
}
