//! [`ValueWriter`]: builds a [`Document`](crate::Document) in code.
//!
//! A writer stands for a `null` that is already on the tape, and replaces it. So the tape is
//! whole at every step, whatever the caller leaves out.

use crate::node::{Node, Value};
use crate::number::{Number, NumberBuf};
use crate::stack::with_stack;
use crate::tape::{Slot, Tag, Tape};

/// Writes one value. If it is dropped unused, the value is `null`.
#[derive(Debug)]
pub struct ValueWriter<'w> {
    tape: &'w mut Tape<'static>,
}

impl<'w> ValueWriter<'w> {
    pub(crate) fn new(tape: &'w mut Tape<'static>) -> Self {
        Self { tape }
    }

    fn append(tape: &'w mut Tape<'static>) -> Self {
        tape.slots.push(Slot::new(Tag::Null, 0, 0, 0));
        Self { tape }
    }

    fn set(&mut self, tag: Tag, len: usize, link: usize) -> usize {
        let index = self.tape.slots.len() - 1;
        debug_assert!(self.tape.slots[index].tag == Tag::Null, "a writer replaces its own null");
        self.tape.slots[index] = Slot::new(tag, 0, len, link);
        index
    }

    fn text(mut self, tag: Tag, text: &str) {
        self.set(tag, text.len(), self.tape.text.len());
        self.tape.text.to_mut().push_str(text);
    }

    /// Writes `null`.
    pub fn null(self) {}

    /// Writes `true` or `false`.
    pub fn boolean(mut self, boolean: bool) {
        self.set(if boolean { Tag::True } else { Tag::False }, 0, 0);
    }

    /// Writes a number as it was written.
    pub fn number(self, number: Number<'_>) {
        let tag = if number.is_written_as_integer() { Tag::Integer } else { Tag::Decimal };
        self.text(tag, number.as_str());
    }

    /// Writes a count.
    pub fn integer(self, integer: u64) {
        self.number(NumberBuf::from(integer).as_number());
    }

    /// Writes a string.
    pub fn string(self, string: &str) {
        self.text(Tag::Plain, string);
    }

    /// Writes an array with the elements that `write` adds.
    pub fn array(mut self, write: impl FnOnce(&mut ArrayWriter<'_>)) {
        let index = self.set(Tag::Array, 0, 0);
        let mut array = ArrayWriter { tape: self.tape, len: 0 };
        with_stack(|| write(&mut array));
        array.tape.close(index, array.len);
    }

    /// Writes an object with the members that `write` adds. Of a repeated key, the last wins.
    pub fn object(mut self, write: impl FnOnce(&mut ObjectWriter<'_>)) {
        let index = self.set(Tag::Object, 0, 0);
        let mut object = ObjectWriter { tape: self.tape, len: 0 };
        with_stack(|| write(&mut object));
        object.tape.close(index, object.len);
        if object.len > 1 {
            object.tape.drop_repeated_keys(index);
        }
    }

    /// Writes a copy of a value.
    pub fn node(self, node: Node<'_>) {
        match node.value() {
            Value::Null => self.null(),
            Value::Boolean(boolean) => self.boolean(boolean),
            Value::Number(number) => self.number(number),
            Value::String(string) => self.string(string),
            Value::Array(array) => {
                self.array(|out| array.iter().for_each(|element| out.element().node(element)));
            }
            Value::Object(object) => {
                // Its keys are distinct already, so the search for repeated ones is left out.
                let mut this = self;
                let index = this.set(Tag::Object, 0, 0);
                let mut out = ObjectWriter { tape: this.tape, len: 0 };
                with_stack(|| object.iter().for_each(|(key, value)| out.key(key).node(value)));
                out.tape.close(index, out.len);
            }
        }
    }

    pub(crate) fn serde(self, value: &serde_json::Value) {
        use serde_json::Value as Serde;
        match value {
            Serde::Null => self.null(),
            Serde::Bool(boolean) => self.boolean(*boolean),
            Serde::Number(number) => self.number(Number::classify(&number.to_string())),
            Serde::String(string) => self.string(string),
            Serde::Array(array) => self.array(|out| {
                for element in array {
                    out.element().serde(element);
                }
            }),
            Serde::Object(object) => self.object(|out| {
                for (key, value) in object {
                    out.key(key).serde(value);
                }
            }),
        }
    }
}

/// Adds elements to an array.
#[derive(Debug)]
pub struct ArrayWriter<'w> {
    tape: &'w mut Tape<'static>,
    len: usize,
}

impl ArrayWriter<'_> {
    /// Adds an element.
    pub fn element(&mut self) -> ValueWriter<'_> {
        self.len += 1;
        ValueWriter::append(self.tape)
    }
}

/// Adds members to an object.
#[derive(Debug)]
pub struct ObjectWriter<'w> {
    tape: &'w mut Tape<'static>,
    len: usize,
}

impl ObjectWriter<'_> {
    /// Adds a member under `key`.
    pub fn key(&mut self, key: &str) -> ValueWriter<'_> {
        self.len += 1;
        ValueWriter::append(self.tape).string(key);
        ValueWriter::append(self.tape)
    }
}
