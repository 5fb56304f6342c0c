//! [`Format`]: the string formats that are inferred.
//!
//! Validators disagree at the edges of each format. These tests accept only the plain middle, on
//! which all agree, and no string passes two of them.

use std::net::{Ipv4Addr, Ipv6Addr};

use wide::u8x16;

/// A format of strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    DateTime,
    /// A date and time without an offset, for which JSON Schema has no format.
    LocalDateTime,
    Date,
    Time,
    Uuid,
    Email,
    Uri,
    Ipv4,
    Ipv6,
}

impl Format {
    pub(crate) const ALL: [Self; 9] = [
        Self::DateTime,
        Self::LocalDateTime,
        Self::Date,
        Self::Time,
        Self::Uuid,
        Self::Email,
        Self::Uri,
        Self::Ipv4,
        Self::Ipv6,
    ];

    pub(crate) fn of(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.matches(text))
    }

    /// Its name; all but the local date and time are those of the `format` keyword.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::DateTime => "date-time",
            Self::LocalDateTime => "local-date-time",
            Self::Date => "date",
            Self::Time => "time",
            Self::Uuid => "uuid",
            Self::Email => "email",
            Self::Uri => "uri",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
        }
    }

    pub(crate) fn matches(self, text: &str) -> bool {
        let bytes = text.as_bytes();
        let after_date_and = |separators: &[u8]| match date(bytes)? {
            [separator, rest @ ..] if separators.contains(separator) => clock(rest),
            _ => None,
        };
        match self {
            Self::DateTime => after_date_and(b"T").is_some_and(is_offset),
            Self::LocalDateTime => after_date_and(b"T ").is_some_and(<[u8]>::is_empty),
            Self::Date => date(bytes).is_some_and(<[u8]>::is_empty),
            Self::Time => clock(bytes).is_some_and(is_offset),
            Self::Uuid => is_uuid(bytes),
            Self::Email => is_email(text),
            Self::Uri => is_uri(bytes),
            Self::Ipv4 => text.parse::<Ipv4Addr>().is_ok(),
            Self::Ipv6 => text.parse::<Ipv6Addr>().is_ok(),
        }
    }
}

/// The value of two digits, if it is at most `max`.
fn two_digits(tens: u8, ones: u8, max: u8) -> Option<u8> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 10 && ones < 10).then(|| tens * 10 + ones).filter(|&value| value <= max)
}

/// What follows a leading `YYYY-MM-DD`.
fn date(text: &[u8]) -> Option<&[u8]> {
    let (&[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2], rest) = text.split_first_chunk()? else {
        return None;
    };
    let (century, year) = (two_digits(c1, c2, 99)?, two_digits(y1, y2, 99)?);
    let leap = (if year == 0 { century } else { year }) % 4 == 0;
    let days = match two_digits(m1, m2, 12)? {
        0 => return None,
        2 => 28 + u8::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    (two_digits(d1, d2, days)? > 0 && (century, year) != (0, 0)).then_some(rest)
}

/// What follows a leading `hh:mm:ss` and its fraction. Leap seconds are left out.
fn clock(text: &[u8]) -> Option<&[u8]> {
    let (&[h1, h2, b':', m1, m2, b':', s1, s2], rest) = text.split_first_chunk()? else {
        return None;
    };
    two_digits(h1, h2, 23).and(two_digits(m1, m2, 59)).and(two_digits(s1, s2, 59))?;
    let Some(fraction) = rest.strip_prefix(b".") else { return Some(rest) };
    let digits = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (1..=9).contains(&digits).then(|| &fraction[digits..])
}

fn is_offset(text: &[u8]) -> bool {
    match *text {
        [b'Z'] => true,
        [b'+' | b'-', h1, h2, b':', m1, m2] => {
            two_digits(h1, h2, 23).and(two_digits(m1, m2, 59)).is_some()
        }
        _ => false,
    }
}

fn is_uuid(text: &[u8]) -> bool {
    let fits = |(at, byte): (usize, &u8)| {
        if matches!(at, 8 | 13 | 18 | 23) { *byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.iter().enumerate().all(fits)
}

fn is_email(text: &str) -> bool {
    let Some((local, domain)) = text.split_once('@') else { return false };
    let is_atom = |atom: &str| {
        !atom.is_empty() && atom.bytes().all(|b| b.is_ascii_alphanumeric() || b"_+-".contains(&b))
    };
    // Two hyphens start an internationalised label, which has rules of its own.
    let is_label = |label: &str| {
        label.len() <= 63
            && label.split('-').all(|part| {
                !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
            })
    };
    let is_top = |top: &str| top.len() >= 2 && top.bytes().all(|byte| byte.is_ascii_alphabetic());
    text.len() <= 254
        && local.len() <= 64
        && local.split('.').all(is_atom)
        && domain.split('.').all(is_label)
        && domain.rsplit_once('.').is_some_and(|(_, top)| is_top(top))
}

/// Whether `text` is a URI of the form `scheme://host/path?query#fragment`.
fn is_uri(text: &[u8]) -> bool {
    let rest = text.strip_prefix(b"https://").or_else(|| {
        let in_scheme = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+.-".contains(byte);
        let scheme = text.iter().take_while(in_scheme).count();
        text.first().filter(|first| first.is_ascii_alphabetic())?;
        text[scheme..].strip_prefix(b"://")
    });
    rest.is_some_and(|rest| is_plain_uri_text(rest) || is_authority_and_path(rest))
}

/// The quick test: whether `text` is a block or longer and has only letters, digits and
/// `&'()*+,-./=?_`, which are allowed anywhere after the scheme.
fn is_plain_uri_text(text: &[u8]) -> bool {
    let plain = |block: &[u8; 16]| {
        let block = u8x16::from_array(*block);
        let within = |bytes: u8x16, low: u8, high: u8| {
            let above = bytes - u8x16::splat(low);
            above.simd_eq(above.min(u8x16::splat(high - low)))
        };
        let letter = within(block | u8x16::splat(0x20), b'a', b'z');
        let query = (block | u8x16::splat(2)).simd_eq(u8x16::splat(b'?'));
        letter | query | within(block, b'&', b'9') | block.simd_eq(u8x16::splat(b'_'))
    };
    text.last_chunk().is_some_and(|last| {
        let all = text.as_chunks().0.iter().fold(plain(last), |all, block| all & plain(block));
        all.to_bitmask() == 0xffff
    })
}

fn is_authority_and_path(text: &[u8]) -> bool {
    let is_escaped = |part: &[u8], also: &[u8]| {
        part.iter().enumerate().all(|(at, byte)| match byte {
            b'%' => {
                part.get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit))
            }
            b'-' | b'.' | b'_' | b'~' | b'!' | b'$' | b'&'..=b',' | b';' | b'=' => true,
            _ => byte.is_ascii_alphanumeric() || also.contains(byte),
        })
    };
    let end = text.iter().position(|byte| b"/?#".contains(byte)).unwrap_or(text.len());
    let (authority, path) = text.split_at(end);
    let mut authority = authority.rsplitn(2, |&byte| byte == b'@');
    let mut host = authority.next().unwrap_or_default().splitn(2, |&byte| byte == b':');
    let is_port = |port: &[u8]| {
        port.iter().all(u8::is_ascii_digit)
            && str::from_utf8(port).is_ok_and(|p| p.parse::<u16>().is_ok())
    };
    !text.is_empty()
        && authority.all(|user| is_escaped(user, b":"))
        && host.next().is_some_and(|name| is_escaped(name, b""))
        && host.all(is_port)
        && path.splitn(2, |&byte| byte == b'#').all(|part| is_escaped(part, b":@/?"))
}
