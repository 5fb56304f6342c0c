//! Values to JSON text: `{}` on one line, `{:#}` indented for people.

use std::fmt::{self, Write};

use crate::escape::{Escaped, write_escaped};
use crate::node::{Kind, Node, Value};
use crate::stack::with_stack;

/// A value without inner objects stays on its line if it ends before this column.
const WIDTH: usize = 100;

/// Deeper levels are indented no further, so that the text stays linear in the value.
const MAX_INDENT: usize = 64;

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { indented(f, *self, 0, 0) } else { one_line(f, *self, "") }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        one_line(f, *self, "")
    }
}

fn one_line(out: &mut dyn Write, node: Node<'_>, space: &str) -> fmt::Result {
    match node.value() {
        Value::Null => out.write_str("null"),
        Value::Boolean(boolean) => write!(out, "{boolean}"),
        Value::Number(number) => out.write_str(number.as_str()),
        Value::String(text) => string(out, text),
        Value::Array(array) => with_stack(|| {
            out.write_char('[')?;
            for (index, element) in array.iter().enumerate() {
                if index > 0 {
                    write!(out, ",{space}")?;
                }
                one_line(out, element, space)?;
            }
            out.write_char(']')
        }),
        Value::Object(object) if object.is_empty() => out.write_str("{}"),
        Value::Object(object) => with_stack(|| {
            for (index, (key, value)) in object.iter().enumerate() {
                write!(out, "{}{space}", if index == 0 { '{' } else { ',' })?;
                string(out, key)?;
                write!(out, ":{space}")?;
                one_line(out, value, space)?;
            }
            write!(out, "{space}}}")
        }),
    }
}

/// Writes `node`, which starts `taken` columns after the indentation of `depth`.
fn indented(out: &mut dyn Write, node: Node<'_>, depth: usize, taken: usize) -> fmt::Result {
    let room = WIDTH.saturating_sub(2 * depth + taken);
    let fits = node.size() <= room && is_flat(node) && one_line(&mut Room(room), node, " ").is_ok();
    match node.value() {
        Value::Array(array) if !fits && !array.is_empty() => with_stack(|| {
            for (index, element) in array.iter().enumerate() {
                out.write_char(if index == 0 { '[' } else { ',' })?;
                new_line(out, depth + 1)?;
                indented(out, element, depth + 1, 0)?;
            }
            new_line(out, depth)?;
            out.write_char(']')
        }),
        Value::Object(object) if !fits && !object.is_empty() => with_stack(|| {
            for (index, (key, value)) in object.iter().enumerate() {
                out.write_char(if index == 0 { '{' } else { ',' })?;
                new_line(out, depth + 1)?;
                string(out, key)?;
                out.write_str(": ")?;
                indented(out, value, depth + 1, key.len() + r#""": "#.len())?;
            }
            new_line(out, depth)?;
            out.write_char('}')
        }),
        _ => one_line(out, node, " "),
    }
}

/// Whether no object lies inside `node`.
fn is_flat(node: Node<'_>) -> bool {
    let flat = |child: Node<'_>| child.kind() != Kind::Object && is_flat(child);
    match node.value() {
        Value::Array(array) => array.iter().all(flat),
        Value::Object(object) => object.iter().all(|(_, value)| flat(value)),
        _ => true,
    }
}

fn new_line(out: &mut dyn Write, depth: usize) -> fmt::Result {
    write!(out, "\n{:1$}", "", 2 * depth.min(MAX_INDENT))
}

fn string(out: &mut dyn Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    write_escaped(out, text, |c| c == '"' || c == '\\' || Escaped::hides(c))?;
    out.write_char('"')
}

/// A sink that fails once it has been given this many bytes.
struct Room(usize);

impl Write for Room {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.len()).filter(|&left| left > 0).ok_or(fmt::Error)?;
        Ok(())
    }
}
