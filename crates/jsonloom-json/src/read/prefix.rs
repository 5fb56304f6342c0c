//! [`find_document`]: the JSON in a line of a log.

use crate::error::ErrorKind;
use crate::node::{Kind, Node};
use crate::scan::{Fault, Scanner, skip_space};
use crate::tape::Tape;

/// Scans the document of the line that starts at `start` and ends the tape's text, and says
/// whether there is one.
///
/// It is the object or array that ends the line. Brackets that hold no JSON are prefix, and so is
/// one number in brackets, which is a process or a count. An object with a key has to be the
/// document: else a line that was cut off would give a part of one.
pub(super) fn find_document(
    scanner: &mut Scanner,
    tape: &mut Tape<'_>,
    start: usize,
) -> Result<bool, Fault> {
    let mut from = start;
    while let Some(len) = memchr::memchr2(b'{', b'[', &tape.text.as_bytes()[from..]) {
        let opener = from + len;
        let result = scanner.value(tape, opener);
        let text = tape.text.as_bytes();
        let (fault, is_broken) = match result.map(|end| skip_space(text, end)) {
            Ok(end) if end == text.len() => {
                let mut elements = Node::new(tape, 0).as_array().into_iter().flatten();
                let is_count =
                    tape.slots.len() == 2 && elements.any(|it| it.kind() == Kind::Number);
                return Ok(!is_count || skip_space(text, start) == opener);
            }
            Ok(at) => (Fault { kind: ErrorKind::Expected("the end of the line"), at }, false),
            Err(Fault { kind: ErrorKind::CutOff, at }) => {
                (Fault { kind: ErrorKind::Unclosed, at }, tape.slots.len() > 2)
            }
            Err(fault) => {
                let is_too_deep = matches!(fault.kind, ErrorKind::TooDeep(_));
                (fault, is_too_deep || text[opener..].starts_with(b"[\""))
            }
        };
        if is_broken || has_key(&text[opener..]) {
            return Err(fault);
        }
        from = fault.at.max(opener + 1);
    }
    Ok(false)
}

/// Whether, after any square brackets, a brace opens before a key or the end of the line.
fn has_key(text: &[u8]) -> bool {
    let tokens = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    let mut tokens = tokens.skip_while(|&&it| it == b'[');
    tokens.next() == Some(&b'{')
        && matches!(
            tokens.find(|&&it| !it.is_ascii_alphanumeric() && it != b'_'),
            None | Some(b'"' | b'\'' | b':')
        )
}
