//! [`print()`]: a regular expression in the syntax that ECMA-262 and the `regex` crate share.
//!
//! The printer of `regex-syntax` will not do: it writes `\-` and `\#`, which ECMA-262 refuses in
//! Unicode mode.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

/// Prints an expression made of literals, classes, concatenations and bounded repetitions.
pub(super) fn print(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Literal(literal) => escape(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => print_class(class),
        HirKind::Concat(parts) => parts.iter().map(print).collect(),
        HirKind::Repetition(repetition) => print_repetition(repetition),
        _ => String::new(),
    }
}

/// An expression that matches just `text`.
pub(super) fn escape(text: &str) -> String {
    let mut out = String::new();
    text.chars().for_each(|c| push(c, r"\^$.|?*+()[]{}", &mut out));
    out
}

fn print_class(class: &ClassUnicode) -> String {
    const SPECIAL: &str = r"\^-[]";
    let mut out = String::from("[");
    for range in class.iter() {
        push(range.start(), SPECIAL, &mut out);
        if range.len() > 2 {
            out.push('-');
        }
        if range.len() > 1 {
            push(range.end(), SPECIAL, &mut out);
        }
    }
    out + "]"
}

fn print_repetition(Repetition { min, max, sub, .. }: &Repetition) -> String {
    let atom = match sub.kind() {
        HirKind::Class(_) => print(sub),
        HirKind::Literal(literal) if literal.0.len() == 1 => print(sub),
        _ => format!("({})", print(sub)),
    };
    match (*min, max.unwrap_or(*min)) {
        (0, 1) => format!("{atom}?"),
        (min, max) if min == max => format!("{atom}{{{min}}}"),
        (min, max) => format!("{atom}{{{min},{max}}}"),
    }
}

fn push(c: char, special: &str, out: &mut String) {
    if c.is_ascii_control() {
        out.extend(format!(r"\x{:02X}", u32::from(c)).chars());
    } else {
        out.extend(special.contains(c).then_some('\\').into_iter().chain([c]));
    }
}
