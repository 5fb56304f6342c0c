//! [`documents`]: the parser's events as values on a tape, with each alias replaced by a copy.

use std::ops::Range;

use foldhash::HashMap;
use granit_parser::{Event, Marker, Parser, ScalarStyle, StructureStyle};

use super::merge::{MERGE, settle};
use super::scalar::{mismatch, resolve};
use super::{UnknownTags, Visit};
use crate::error::ErrorKind;
use crate::scan::{Fault, Syntax, diagnose};
use crate::tape::{Slot, Tag, Tape};

/// The most bytes that a document's aliases may stand for, each value counting as its text and a
/// slot. Nine aliases nested nine deep would stand for gigabytes.
const MAX_EXPANSION: u64 = 32 << 20;

/// Hands over each document in `range` of `bytes`, which is a stream by itself. `whole` is those
/// bytes as they are scanned.
pub(crate) fn documents(
    bytes: &[u8],
    whole: &str,
    range: Range<usize>,
    syntax: Syntax,
    visit: &mut Visit<'_>,
) -> Result<(), Fault> {
    let text = whole[range.clone()].trim_start_matches('\u{feff}');
    let start = range.end - text.len();
    // What is not UTF-8 has become a control character too.
    if let Some(len) = text.bytes().position(|byte| byte < b' ' && !b"\t\n\r".contains(&byte)) {
        return Err(diagnose(Fault { kind: ErrorKind::ControlCharacter, at: start + len }, bytes));
    }
    let offset = |marker: &Marker| marker.byte_offset().map_or(text.len(), |at| at.min(text.len()));
    let options = granit_parser::options! {
        flow_nesting_limit: syntax.max_depth,
        block_nesting_limit: syntax.max_depth,
    };
    let mut composer = Composer::new(whole, syntax);
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| Fault {
            kind: match error.kind() {
                granit_parser::ErrorKind::RecursionLimitExceeded => {
                    ErrorKind::TooDeep(syntax.max_depth)
                }
                _ => ErrorKind::Yaml(format!("not valid YAML: {}", error.info())),
            },
            at: start + offset(error.marker()),
        })?;
        let at = start + composer.start_of(&event, text, offset(&span.start));
        if let Event::DocumentEnd { .. } = event {
            let Composer { mut tape, unknown, .. } =
                std::mem::replace(&mut composer, Composer::new(whole, syntax));
            settle(&mut tape, syntax.max_depth)?;
            if visit(&tape, unknown).is_break() {
                break;
            }
        } else {
            let tag_at = span.tag_start().map_or(at, |marker| start + offset(&marker));
            composer.add(&event, at, tag_at).map_err(|kind| Fault { kind, at })?;
        }
    }
    Ok(())
}

/// A sequence or mapping whose end has not been reached.
struct Open {
    slot: usize,
    children: usize,
    anchor: usize,
    /// The weight of all that came before it.
    weight: u64,
}

/// What an anchor stands for.
#[derive(Clone, Copy)]
enum Anchor {
    /// As a value, and as a key. The text of a key may be no valid value, as `.inf` is not.
    Scalar(Option<Slot>, Slot),
    /// Its first slot, and the bytes that it stands for.
    Collection(usize, u64),
}

/// One document in the making. Until it is settled, its mappings have every key as it was written.
struct Composer<'t> {
    syntax: Syntax,
    tape: Tape<'t>,
    open: Vec<Open>,
    anchors: HashMap<usize, Anchor>,
    /// The bytes that its values stand for, and the share of its aliases in that.
    weight: u64,
    expansion: u64,
    unknown: Option<UnknownTags>,
}

impl<'t> Composer<'t> {
    fn new(text: &'t str, syntax: Syntax) -> Self {
        let (open, anchors) = Default::default();
        let tape = Tape { text: text.into(), ..Tape::default() };
        Self { syntax, tape, open, anchors, weight: 0, expansion: 0, unknown: None }
    }

    /// Where a person would say that an event starts. The parser puts a sequence that is not
    /// indented under its key after its first dash.
    fn start_of(&self, event: &Event<'_>, text: &str, at: usize) -> usize {
        if !matches!(event, Event::SequenceStart { style: StructureStyle::Block, .. })
            || self.open.last().is_none_or(|open| self.tape.slots[open.slot].tag != Tag::Object)
        {
            return at;
        }
        match text.as_bytes()[..at].trim_ascii_end() {
            [before @ .., b'-'] if matches!(before.last(), Some(b' ' | b'\n' | b'\r')) => {
                before.len()
            }
            _ => at,
        }
    }

    fn add(&mut self, event: &Event<'_>, at: usize, tag_at: usize) -> Result<(), ErrorKind> {
        let tag = event.tag().and_then(|tag| match tag.core_suffix() {
            Some(core) => Some(core),
            None if matches!(tag.parts(), ("", "!") | ("!", "")) => event.scalar().and(Some("str")),
            None => {
                self.unknown.get_or_insert(UnknownTags { count: 0, first: tag_at }).count += 1;
                None
            }
        });
        let anchor = event.anchor_id().unwrap_or(0);
        match event {
            Event::Scalar { value, style, .. } => {
                let text = if matches!(style, ScalarStyle::Plain { implicit: true, .. }) {
                    ""
                } else {
                    value
                };
                self.scalar(text, matches!(style, ScalarStyle::Plain { .. }), tag, anchor, at)
            }
            Event::Alias { anchor_id, .. } => self.alias(*anchor_id, at),
            Event::SequenceStart { .. } => {
                self.open(Tag::Array, tag.filter(|&it| it != "seq"), anchor, at)
            }
            Event::MappingStart { .. } => {
                self.open(Tag::Object, tag.filter(|&it| it != "map"), anchor, at)
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                if let Some(Open { slot, children, anchor, weight }) = self.open.pop() {
                    let is_object = self.tape.slots[slot].tag == Tag::Object;
                    self.tape.close(slot, if is_object { children / 2 } else { children });
                    self.anchors.insert(anchor, Anchor::Collection(slot, self.weight - weight));
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Counts a new child of the open collection, and says whether it is a key.
    fn next_is_key(&mut self) -> bool {
        let Some(open) = self.open.last_mut() else { return false };
        open.children += 1;
        self.tape.slots[open.slot].tag == Tag::Object && open.children % 2 == 1
    }

    fn string(&mut self, at: usize, content: &str) -> Slot {
        self.tape.decoded.extend_from_slice(content.as_bytes());
        Slot::new(Tag::Decoded, at, content.len(), self.tape.decoded.len() - content.len())
    }

    fn scalar(
        &mut self,
        text: &str,
        is_plain: bool,
        tag: Option<&str>,
        anchor: usize,
        at: usize,
    ) -> Result<(), ErrorKind> {
        let (is_key, string) = (self.next_is_key(), self.string(at, text));
        let value = match tag {
            Some("str") => Ok(string),
            None if !is_plain || (is_key && anchor == 0) => Ok(string),
            _ => resolve(text, tag, self.syntax.lenient).and_then(|(tag, content)| match tag {
                Tag::Decoded => Ok(string),
                Tag::Decimal => self.tape.respelled(at, &content).ok_or(ErrorKind::TooLarge),
                _ => Ok(Slot::new(tag, at, 0, 0)),
            }),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, Anchor::Scalar(value.as_ref().ok().copied(), string));
        }
        self.tape.slots.push(match (is_key, is_plain && tag.is_none(), text) {
            (true, true, "<<") => Slot::new(MERGE, at, 0, 0),
            (true, ..) => string,
            (false, ..) => value?,
        });
        self.weight += weight(string);
        if self.tape.decoded.len() > Tape::MAX_TEXT { Err(ErrorKind::TooLarge) } else { Ok(()) }
    }

    fn open(
        &mut self,
        tag: Tag,
        other: Option<&str>,
        anchor: usize,
        at: usize,
    ) -> Result<(), ErrorKind> {
        if self.next_is_key() {
            return Err(complex_key());
        } else if let Some(other) = other {
            return Err(mismatch(other));
        }
        self.open.push(Open {
            slot: self.tape.slots.len(),
            children: 0,
            anchor,
            weight: self.weight,
        });
        let slot = Slot::new(tag, at, 0, 0);
        self.tape.slots.push(slot);
        self.weight += weight(slot);
        Ok(())
    }

    /// Copies what an anchor stands for. What is inside the copy keeps the places where it is written.
    fn alias(&mut self, anchor: usize, at: usize) -> Result<(), ErrorKind> {
        let endless =
            || ErrorKind::Yaml("this alias is inside its own anchor, so it has no end".into());
        let anchor = *self.anchors.get(&anchor).ok_or_else(endless)?;
        let weight = match anchor {
            Anchor::Scalar(_, key) => weight(key),
            Anchor::Collection(_, weight) => weight,
        };
        (self.weight, self.expansion) = (self.weight + weight, self.expansion + weight);
        if self.expansion > MAX_EXPANSION {
            return Err(ErrorKind::AliasLimit(MAX_EXPANSION));
        }
        let (is_key, slots) = (self.next_is_key(), &mut self.tape.slots);
        let copy = slots.len();
        match anchor {
            Anchor::Scalar(_, key) if is_key => slots.push(key),
            Anchor::Scalar(value, _) => slots.push(value.ok_or(ErrorKind::NonFinite)?),
            Anchor::Collection(..) if is_key => return Err(complex_key()),
            Anchor::Collection(first, _) => {
                slots.extend_from_within(first..first + slots[first].span())
            }
        }
        slots[copy].at = at as u32;
        Ok(())
    }
}

fn weight(slot: Slot) -> u64 {
    size_of::<Slot>() as u64 + u64::from(slot.len)
}

fn complex_key() -> ErrorKind {
    let cause =
        "a sequence or mapping cannot be a key in JSON; is this a template, as in {{ name }}?";
    ErrorKind::Yaml(cause.into())
}
