//! [`Edits`]: changes to the values of a JSON text that leave all its other bytes as they are.

use std::collections::BTreeMap;

use jsonloom::Document;
use jsonloom::json::{Kind, Node, with_stack};

use crate::style::{Style, items};

/// What happens to some values, by their ids.
#[derive(Default)]
pub(crate) struct Edits(BTreeMap<usize, Edit>);

#[derive(Default)]
struct Edit {
    is_removed: bool,
    key: Option<&'static str>,
    value: Option<Document>,
    /// New members or elements for its end.
    added: Vec<(Option<String>, Document)>,
}

impl Edits {
    fn of(&mut self, node: Node<'_>) -> &mut Edit {
        self.0.entry(node.id()).or_default()
    }

    /// Takes a value out of its array, or with its key out of its object.
    pub(crate) fn remove(&mut self, value: Node<'_>) {
        self.of(value).is_removed = true;
    }

    pub(crate) fn is_removed(&self, value: Node<'_>) -> bool {
        self.0.get(&value.id()).is_some_and(|edit| edit.is_removed)
    }

    /// Gives a member's value another key.
    pub(crate) fn rename(&mut self, value: Node<'_>, key: &'static str) {
        self.of(value).key = Some(key);
    }

    pub(crate) fn replace(&mut self, value: Node<'_>, with: Document) {
        self.of(value).value = Some(with);
    }

    pub(crate) fn replacement(&self, value: Node<'_>) -> Option<&Document> {
        self.0.get(&value.id())?.value.as_ref()
    }

    pub(crate) fn add(&mut self, container: Node<'_>, key: Option<&str>, value: Document) {
        self.of(container).added.push((key.map(str::to_owned), value));
    }

    /// Adds a member to the object under `keyword` of `schema`, which is made if it is missing.
    pub(crate) fn add_under(
        &mut self,
        schema: Node<'_>,
        keyword: &str,
        key: &str,
        value: Document,
    ) {
        if let Some(members) = schema.get(keyword) {
            return self.add(members, Some(key), value);
        }
        let added = &mut self.of(schema).added;
        let earlier = added.extract_if(.., |it| it.0.as_deref() == Some(keyword)).next();
        let members = Document::build(|out| {
            out.object(|out| {
                let earlier = earlier.iter().filter_map(|it| it.1.root().as_object()).flatten();
                earlier.chain([(key, value.root())]).for_each(|(key, it)| out.key(key).node(it));
            });
        });
        added.push((Some(keyword.to_owned()), members));
    }

    /// The edited `text`, which `root` was parsed from.
    pub(crate) fn apply(&self, text: &str, root: Node<'_>) -> String {
        let mut out = text[..root.offset()].to_owned();
        let writer = Rewriter { edits: self, text, style: Style::of(text, root) };
        writer.value(root, Some(""), &mut out);
        out + &text[writer.end(root)..]
    }
}

struct Rewriter<'a> {
    edits: &'a Edits,
    text: &'a str,
    style: Style<'a>,
}

impl Rewriter<'_> {
    /// Where the text of `node` ends.
    fn end(&self, node: Node<'_>) -> usize {
        let (start, bytes) = (node.offset(), self.text.as_bytes());
        let find = |from: usize, test: &mut dyn FnMut(u8) -> bool| {
            (from..bytes.len()).find(|&at| test(bytes[at])).unwrap_or(bytes.len())
        };
        match node.kind() {
            Kind::Object | Kind::Array => {
                let last = items(node).last().map(|&(_, last)| with_stack(|| self.end(last)));
                find(last.unwrap_or(start), &mut |byte| b"]}".contains(&byte)) + 1
            }
            Kind::String => {
                let mut is_escaped = false;
                let mut closes = |byte| {
                    let closes = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    closes
                };
                find(start + 1, &mut closes) + 1
            }
            _ => find(start, &mut |byte| byte.is_ascii_whitespace() || b",]}".contains(&byte)),
        }
    }

    /// The white space before `at`.
    fn gap(&self, at: usize) -> &str {
        &self.text[self.text[..at].trim_ascii_end().len()..at]
    }

    /// Writes `node`, which starts a line that has `indent`, if it does.
    fn value(&self, node: Node<'_>, indent: Option<&str>, out: &mut String) {
        let own = self.edits.0.get(&node.id());
        if let Some(value) = own.and_then(|edit| edit.value.as_ref()) {
            return self.style.write(value.root(), indent, out);
        }
        let added = own.map_or(&[][..], |edit| &edit.added);
        let inside = self.edits.0.range(node.id() + 1..node.id() + node.size());
        if added.is_empty() && inside.take(1).count() == 0 {
            return out.push_str(&self.text[node.offset()..self.end(node)]);
        }
        with_stack(|| self.container(node, added, indent, out));
    }

    fn container(
        &self,
        node: Node<'_>,
        added: &[(Option<String>, Document)],
        indent: Option<&str>,
        out: &mut String,
    ) {
        let (items, end) = (items(node), self.end(node) - 1);
        let start = |&(key, value): &(Option<Node<'_>>, Node<'_>)| key.unwrap_or(value).offset();
        let [first, last] = match items.first() {
            Some(first) => [self.gap(start(first)), self.gap(end)].map(str::to_owned),
            None => self.style.margins(indent).unwrap_or_default(),
        };
        let usual = match &items[..] {
            [_, .., last] => self.gap(start(last)),
            _ if first.contains('\n') => &first,
            _ => self.style.space,
        };
        let (bracket, mut is_empty) = (&self.text[node.offset()..=node.offset()], true);
        out.push_str(bracket);
        let mut separate = |gap: &str, out: &mut String| {
            let parts = if std::mem::take(&mut is_empty) { ["", &first] } else { [",", gap] };
            out.extend(parts);
            parts[1].rsplit_once('\n').map(|(_, indent)| indent.to_owned())
        };
        for item @ &(key, value) in items.iter().filter(|it| !self.edits.is_removed(it.1)) {
            let indent = separate(self.gap(start(item)), out);
            match self.edits.0.get(&value.id()).and_then(|edit| edit.key) {
                Some(key) => self.style.key(key, out),
                None => out.extend(key.map(|key| &self.text[key.offset()..value.offset()])),
            }
            self.value(value, indent.as_deref(), out);
        }
        for (key, value) in added {
            let indent = separate(usual, out);
            key.iter().for_each(|key| self.style.key(key, out));
            self.style.write(value.root(), indent.as_deref(), out);
        }
        out.extend([if is_empty { "" } else { &last }, &self.text[end..=end]]);
    }
}
