//! [`text`]: unpacked bytes to UTF-8, by what they start with.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::stream::{BLOCK, Stream};
use crate::error::ErrorKind;
use crate::read::Options;
use crate::read::options::Framing;
use crate::scan::Blanker;

/// The encoding that the options name, if any.
pub(in crate::read) fn encoding(options: &Options) -> Result<Option<&'static Encoding>, ErrorKind> {
    let Some(name) = &options.encoding else { return Ok(None) };
    // Spellings such as `latin-1` and `utf_8` are common, though no standard lists them.
    [name.clone(), name.replace('_', "-"), name.replace(['-', '_'], "")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .map(Some)
        .ok_or_else(|| ErrorKind::UnknownEncoding(name.clone()))
}

/// Decodes a stream, drops its byte-order mark, and blanks what leniency allows.
pub(super) fn text(
    head: &[u8],
    rest: Stream,
    options: &Options,
    framing: Framing,
) -> Result<Stream, ErrorKind> {
    // JSON starts with ASCII, so a zero in the first two bytes is half of a UTF-16 unit.
    let (encoding, mark) = match (Encoding::for_bom(head), encoding(options)?, head) {
        (Some(marked), ..) => marked,
        (None, Some(named), _) => (named, 0),
        (None, None, [0, 1..0x80, ..]) => (UTF_16BE, 0),
        (None, None, [1..0x80, 0, ..]) => (UTF_16LE, 0),
        (None, None, _) => (UTF_8, 0),
    };
    let mut stream: Stream = Box::new(Cursor::new(head[mark..].to_vec()).chain(rest));
    if encoding != UTF_8 {
        stream = Filtered::boxed(stream, encoding.new_decoder_without_bom_handling());
    }
    if options.syntax.lenient && framing == Framing::Json {
        stream = Filtered::boxed(stream, Blanker::default());
    }
    Ok(stream)
}

/// A rewriting of a stream, piece by piece. An empty piece is the end.
trait Filter: Send + 'static {
    fn apply(&mut self, piece: &[u8], out: &mut Vec<u8>) -> Result<(), ErrorKind>;
}

impl Filter for Decoder {
    fn apply(&mut self, piece: &[u8], out: &mut Vec<u8>) -> Result<(), ErrorKind> {
        let room = self.max_utf8_buffer_length_without_replacement(piece.len());
        out.resize(room.ok_or(ErrorKind::TooLarge)?, 0);
        let (result, _, len) =
            self.decode_to_utf8_without_replacement(piece, out, piece.is_empty());
        out.truncate(len);
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ if piece.is_empty() => Err(ErrorKind::CutOff),
            _ => Err(ErrorKind::NotInEncoding(self.encoding().name())),
        }
    }
}

impl Filter for Blanker {
    fn apply(&mut self, piece: &[u8], out: &mut Vec<u8>) -> Result<(), ErrorKind> {
        self.push(piece, out);
        if piece.is_empty() && !self.finish(out) { Err(ErrorKind::CutOff) } else { Ok(()) }
    }
}

/// A stream through a [`Filter`]. An error comes after all the text before it.
struct Filtered<F> {
    inner: BufReader<Stream>,
    filter: F,
    ready: Cursor<Vec<u8>>,
    end: Option<Result<(), ErrorKind>>,
}

impl<F: Filter> Filtered<F> {
    fn boxed(inner: Stream, filter: F) -> Stream {
        let inner = BufReader::with_capacity(BLOCK, inner);
        Box::new(Self { inner, filter, ready: Cursor::default(), end: None })
    }
}

impl<F: Filter> Read for Filtered<F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() {
            if let Some(end) = self.end.clone() {
                return end.map(|()| 0).map_err(io::Error::other);
            }
            self.ready.set_position(0);
            self.ready.get_mut().clear();
            let piece = self.inner.fill_buf()?;
            let (len, result) = (piece.len(), self.filter.apply(piece, self.ready.get_mut()));
            self.inner.consume(len);
            self.end = (len == 0 || result.is_err()).then_some(result);
        }
        self.ready.read(out)
    }
}
