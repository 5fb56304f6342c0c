//! [`text`]: stored bytes to UTF-8, by what they start with.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::bufread::MultiGzDecoder;

use crate::error::ErrorKind;
use crate::read::Options;
use crate::scan::Blanker;

pub(in crate::read) type Stream = Box<dyn Read + Send>;

/// The bytes that a decoder takes at a time.
const BLOCK: usize = 64 << 10;
/// How many layers of compression are unpacked. An archive can be made to contain itself.
const MAX_LAYERS: usize = 4;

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

/// Unpacks and decodes a stream, drops its byte-order mark, and blanks what leniency allows.
pub(super) fn text(stored: Stream, options: &Options) -> Result<Stream, ErrorKind> {
    let (head, rest) = unpack(stored)?;
    if let Some(format) = unsupported(&head) {
        return Err(ErrorKind::Unsupported(format));
    }
    // JSON starts with ASCII, so a zero in the first two bytes is half of a UTF-16 unit.
    let (encoding, mark) = match (Encoding::for_bom(&head), encoding(options)?, &head[..]) {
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
    if options.syntax.lenient {
        stream = Filtered::boxed(stream, Blanker::default());
    }
    Ok(stream)
}

/// The first four bytes of the unpacked stream, and the rest.
fn unpack(mut stream: Stream) -> Result<(Vec<u8>, Stream), ErrorKind> {
    for _ in 0..=MAX_LAYERS {
        let mut head = Vec::with_capacity(4);
        stream.by_ref().take(4).read_to_end(&mut head)?;
        let whole = |head, rest| BufReader::with_capacity(BLOCK, Cursor::new(head).chain(rest));
        stream = match head[..] {
            [0x1f, 0x8b, ..] => Box::new(Archive("gzip", MultiGzDecoder::new(whole(head, stream)))),
            // A frame of data, or one to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
                let mut decoder = zstd::Decoder::with_buffer(whole(head, stream))?;
                // Archives made with `--long` are refused by default.
                decoder.window_log_max(if cfg!(target_pointer_width = "64") { 31 } else { 30 })?;
                Box::new(Archive("zstd", decoder))
            }
            _ => return Ok((head, stream)),
        };
    }
    Err(ErrorKind::Unsupported("repeatedly compressed"))
}

fn unsupported(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [0, 0, 0xfe, 0xff] | [0xff, 0xfe, 0, 0] | [0, 0, 0, 1..0x80] | [1..0x80, 0, 0, 0] => {
            "UTF-32"
        }
        [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] => "zip",
        [b'B', b'Z', b'h', b'1'..=b'9'] => "bzip2",
        [0xfd, b'7', b'z', b'X'] => "xz",
        [b'7', b'z', 0xbc, 0xaf] => "7z",
        [0x04, 0x22, 0x4d, 0x18] => "LZ4",
        b"PAR1" => "Parquet",
        _ => return None,
    })
}

/// A decompressor whose errors name its format.
struct Archive<R>(&'static str, R);

impl<R: Read> Read for Archive<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.1.read(out).map_err(|error| {
            io::Error::other(match error.downcast::<ErrorKind>() {
                Ok(from_below) => from_below,
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    ErrorKind::CutOffArchive(self.0)
                }
                Err(error) => ErrorKind::DamagedArchive(self.0, error.to_string()),
            })
        })
    }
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
