//! [`unpack`]: takes the layers of compression off a stream, by what it starts with.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::GzDecoder;
#[cfg(feature = "archives")]
use {bzip2::bufread::BzDecoder, liblzma::bufread::XzDecoder};

use super::stream::{BLOCK, Stream, read_some};
use crate::error::ErrorKind;

/// How many layers of compression are unpacked. An archive can be made to contain itself.
const MAX_LAYERS: usize = 4;

/// The bytes that tell every format but tar, and the length of tar's header.
const MAGIC: usize = 4;
const TAR_HEADER: usize = 512;

type Packed = BufReader<Stream>;

/// A stream without its compression.
pub(super) enum Unpacked {
    /// Its first bytes, and the rest.
    Text(Vec<u8>, Stream),
    Archive(Container, Stream),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    Tar,
    Zip,
}

impl Container {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Tar { "tar" } else { "zip" }
    }

    fn of(head: &[u8]) -> Option<Self> {
        if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head[..257].contains(&0) {
            Some(Self::Tar)
        } else {
            matches!(head, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]).then_some(Self::Zip)
        }
    }
}

pub(super) fn unpack(mut stream: Stream) -> Result<Unpacked, ErrorKind> {
    for layer in 0..=MAX_LAYERS {
        let head = head(&mut stream)?;
        let whole = |head, rest| {
            BufReader::with_capacity(BLOCK, Box::new(Cursor::new(head).chain(rest)) as Stream)
        };
        stream = match head[..] {
            // A tar starts with a name, which may look like any format's mark.
            _ if let Some(container) = Container::of(&head) => {
                // A zip is read from its end, so a compressed one would have to be unpacked to disk.
                return if container == Container::Zip && layer > 0 {
                    Err(ErrorKind::Unsupported("compressed zip"))
                } else {
                    Ok(Unpacked::Archive(container, Box::new(whole(head, stream))))
                };
            }
            [0x1f, 0x8b, ..] => Members::<GzDecoder<Packed>>::boxed(whole(head, stream))?,
            // A frame of data, or one to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                Members::<zstd::Decoder<'_, Packed>>::boxed(whole(head, stream))?
            }
            #[cfg(feature = "archives")]
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                Members::<BzDecoder<Packed>>::boxed(whole(head, stream))?
            }
            #[cfg(feature = "archives")]
            [0xfd, b'7', b'z', b'X', ..] => {
                Members::<XzDecoder<Packed>>::boxed(whole(head, stream))?
            }
            _ => {
                return match unsupported(&head) {
                    Some(format) => Err(ErrorKind::Unsupported(format)),
                    None => Ok(Unpacked::Text(head, stream)),
                };
            }
        };
    }
    Err(ErrorKind::Unsupported("repeatedly compressed"))
}

/// Enough of a stream's start to tell its format. A live pipe of JSON is not waited on for more.
fn head(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let (mut head, mut len) = (vec![0; TAR_HEADER], 0);
    // A tar starts with a file's name and a run of zeros, which no text in UTF-8 or UTF-16 has.
    let may_be_tar = |head: &[u8]| {
        let is_name = head.iter().all(|byte| !b"{\"\r\n\x1f".contains(byte)) && head[0] != b'[';
        is_name || head.ends_with(&[0; 3]) || head.windows(4).any(|run| run == [0; 4])
    };
    while len < MAGIC || (len < TAR_HEADER && may_be_tar(&head[..len])) {
        match read_some(stream, &mut head[len..])? {
            0 => break,
            more => len += more,
        }
    }
    head.truncate(len);
    Ok(head)
}

fn unsupported(head: &[u8]) -> Option<&'static str> {
    Some(match head.first_chunk::<MAGIC>()? {
        [0, 0, 0xfe, 0xff] | [0xff, 0xfe, 0, 0] | [0, 0, 0, 1..0x80] | [1..0x80, 0, 0, 0] => {
            "UTF-32"
        }
        [b'B', b'Z', b'h', b'1'..=b'9'] => "bzip2",
        [0xfd, b'7', b'z', b'X'] => "xz",
        [b'7', b'z', 0xbc, 0xaf] => "7z",
        [0x04, 0x22, 0x4d, 0x18] => "LZ4",
        b"PAR1" => "Parquet",
        _ => return None,
    })
}

/// A decompressor of one member of a stream, which reads no byte beyond it.
trait Member: Read + Send + Sized + 'static {
    const FORMAT: &'static str;

    fn start(packed: Packed) -> io::Result<Self>;

    fn finish(self) -> Packed;
}

impl Member for GzDecoder<Packed> {
    const FORMAT: &'static str = "gzip";

    fn start(packed: Packed) -> io::Result<Self> {
        Ok(Self::new(packed))
    }

    fn finish(self) -> Packed {
        self.into_inner()
    }
}

impl Member for zstd::Decoder<'static, Packed> {
    const FORMAT: &'static str = "zstd";

    fn start(packed: Packed) -> io::Result<Self> {
        let mut decoder = Self::with_buffer(packed)?.single_frame();
        // Archives made with `--long` are refused by default.
        decoder.window_log_max(if cfg!(target_pointer_width = "64") { 31 } else { 30 })?;
        Ok(decoder)
    }

    fn finish(self) -> Packed {
        self.finish()
    }
}

#[cfg(feature = "archives")]
impl Member for BzDecoder<Packed> {
    const FORMAT: &'static str = "bzip2";

    fn start(packed: Packed) -> io::Result<Self> {
        Ok(Self::new(packed))
    }

    fn finish(self) -> Packed {
        self.into_inner()
    }
}

#[cfg(feature = "archives")]
impl Member for XzDecoder<Packed> {
    const FORMAT: &'static str = "xz";

    fn start(packed: Packed) -> io::Result<Self> {
        // It goes on to the end by itself, and cannot be had to stop before.
        Ok(Self::new_multi_decoder(packed))
    }

    fn finish(self) -> Packed {
        self.into_inner()
    }
}

/// The members of a stream, one after another. Its errors name the format.
///
/// Tapes and block devices pad a file with zeros, so those may follow a member.
struct Members<M>(Option<M>);

impl<M: Member> Members<M> {
    fn boxed(packed: Packed) -> io::Result<Stream> {
        Ok(Box::new(Self(Some(M::start(packed)?))))
    }

    fn read_on(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let len = member.read(out)?;
            if len > 0 || out.is_empty() {
                return Ok(len);
            }
            if let Some(mut packed) = self.0.take().map(M::finish)
                && skip_zeros(&mut packed)?
            {
                self.0 = Some(M::start(packed)?);
            }
        }
        Ok(0)
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.read_on(out).map_err(|error| io::Error::other(ErrorKind::in_archive(M::FORMAT, error)))
    }
}

/// Passes over zeros, and says whether anything follows them.
fn skip_zeros(packed: &mut Packed) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!bytes.is_empty());
        }
        packed.consume(zeros);
    }
}
