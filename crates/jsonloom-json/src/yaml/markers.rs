//! [`is_boundary`]: where a stream of YAML can be cut, told without parsing it.

use crate::scan::BOM;

/// The most bytes after a place that bear on whether it is a boundary.
pub(crate) const MARKER: usize = BOM.len() + "--- ".len();

/// Whether the texts before and after `at`, where a line starts, are streams by themselves.
///
/// At the start of a line `---` opens a document and `...` closes one, even within a scalar. Only
/// directives bind a `---` to what is before it.
pub(crate) fn is_boundary(text: &[u8], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let rest = after.strip_prefix(BOM).unwrap_or(after).strip_prefix(b"---");
    let mut lines = before.rsplit(|byte| matches!(byte, b'\n' | b'\r'));
    if rest.and_then(<[u8]>::first).is_some_and(u8::is_ascii_whitespace) {
        let last = lines.find(|line| !matches!(line.trim_ascii_start(), [] | [b'#', ..]));
        last.is_some_and(|line| !line.starts_with(b"%"))
    } else {
        [&b"\n...\n"[..], b"\n...\r\n"].iter().any(|end| before.ends_with(end))
    }
}
