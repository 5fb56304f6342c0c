//! [`Style`]: how a text lays out its JSON, so that what is added looks like the rest.

use jsonloom::Document;
use jsonloom::json::{Kind, Node, Object, with_stack};

/// Deeper levels are indented no further, so that the text stays linear in the value.
const MAX_INDENT: usize = 256;

pub(crate) struct Style<'t> {
    newline: &'static str,
    /// One level of indentation, unless the text is on one line.
    unit: Option<&'t str>,
    /// What follows a colon, and a comma within a line.
    pub(crate) space: &'static str,
    /// What follows the brace of an object on one line, if the text has any such.
    padding: Option<&'static str>,
    /// Whether every array has a line for each element.
    spreads_arrays: bool,
}

impl<'t> Style<'t> {
    pub(crate) fn of(text: &'t str, root: Node<'_>) -> Self {
        let nodes = (root.id()..root.id() + root.size()).filter_map(|id| root.descendant(id));
        let gaps: Vec<_> =
            nodes.filter_map(|node| Some((node.kind(), opening(text, node)?))).collect();
        let inline = |kind| gaps.iter().find(|it| it.0 == kind && !it.1.contains('\n'));
        let first = root.as_object().and_then(|object| object.entries().next());
        let is_dense = first.is_some_and(|(_, value)| text[..value.offset()].ends_with(':'));
        let unit = opening(text, root).and_then(|gap| Some(gap.rsplit_once('\n')?.1));
        Self {
            newline: if text.contains("\r\n") { "\r\n" } else { "\n" },
            unit: unit.or(first.is_none().then_some("  ")),
            space: if is_dense { "" } else { " " },
            padding: inline(Kind::Object).map(|(_, gap)| if gap.is_empty() { "" } else { " " }),
            spreads_arrays: inline(Kind::Array).is_none()
                && gaps.iter().any(|it| it.0 == Kind::Array),
        }
    }

    /// What stands before the first item of a container whose line has `indent`, and after its last.
    pub(crate) fn margins(&self, indent: Option<&str>) -> Option<[String; 2]> {
        let (unit, indent) = self.unit.zip(indent)?;
        let unit = if indent.len() < MAX_INDENT { unit } else { "" };
        Some([format!("{}{indent}{unit}", self.newline), format!("{}{indent}", self.newline)])
    }

    pub(crate) fn key(&self, key: &str, out: &mut String) {
        out.extend([&Document::build(|out| out.string(key)).to_string(), ":", self.space]);
    }

    /// Writes `value` on a line that has `indent`, or within its line if there is none.
    pub(crate) fn write(&self, value: Node<'_>, indent: Option<&str>, out: &mut String) {
        let items = items(value);
        if items.is_empty() {
            return out.push_str(&value.to_string());
        }
        let is_object = value.kind() == Kind::Object;
        let allows_line = if is_object { self.padding.is_some() } else { !self.spreads_arrays };
        let fits = allows_line && !format!("{value:#}").contains('\n');
        let margins = self.margins(indent).filter(|_| !fits);
        let padding = self.padding.filter(|_| is_object).unwrap_or_default();
        let [before, after] = margins.as_ref().map_or([padding; 2], |[a, b]| [a, b]);
        let inner = before.rsplit_once('\n').map(|(_, indent)| indent);
        out.push(if is_object { '{' } else { '[' });
        for (index, (key, item)) in items.into_iter().enumerate() {
            let gap = if index == 0 || inner.is_some() { before } else { self.space };
            out.extend([if index == 0 { "" } else { "," }, gap]);
            key.and_then(Node::as_str).into_iter().for_each(|key| self.key(key, out));
            with_stack(|| self.write(item, inner, out));
        }
        out.extend([after, if is_object { "}" } else { "]" }]);
    }
}

/// The members of an object with their keys, or the elements of an array.
pub(crate) fn items(node: Node<'_>) -> Vec<(Option<Node<'_>>, Node<'_>)> {
    let members = node.as_object().into_iter().flat_map(Object::entries);
    let elements = node.as_array().into_iter().flatten().map(|element| (None, element));
    members.map(|(key, value)| (Some(key), value)).chain(elements).collect()
}

/// The white space after the bracket of a container that is not empty.
pub(crate) fn opening<'t>(text: &'t str, node: Node<'_>) -> Option<&'t str> {
    let rest = text.get(node.offset() + 1..).filter(|_| node.size() > 1)?;
    Some(&rest[..rest.len() - rest.trim_ascii_start().len()])
}
