//! Host names (RFC 1123, and IDNA2008 of RFC 5890 to 5893) and mailboxes (RFC 5321 and 6531).

use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::LazyLock;

use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use regex::Regex;

pub(super) fn is_hostname(text: &str) -> bool {
    text.len() <= 253
        && text.split('.').all(|label| {
            (1..=63).contains(&label.len())
                && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
                && !label.starts_with('-')
                && !label.ends_with('-')
                && (!label.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("xn--"))
                    || is_idn_hostname(label))
        })
}

pub(super) fn is_idn_hostname(text: &str) -> bool {
    let (idna, denied) = (Uts46::new(), AsciiDenyList::STD3);
    let Ok(ascii) = idna.to_ascii(text.as_bytes(), denied, Hyphens::Check, DnsLength::Verify)
    else {
        return false;
    };
    let (unicode, _) = idna.to_unicode(ascii.as_bytes(), denied, Hyphens::Check);
    unicode.split('.').all(|label| label.is_ascii() || obeys_idna2008(label))
}

/// What RFC 5892 asks of a label beyond UTS 46: its repertoire, and the rules of its appendix A.
fn obeys_idna2008(label: &str) -> bool {
    static FORBIDDEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(
            r"(?x)
              [^\p{L}\p{Mn}\p{Mc}\p{Nd}\-\u06fd\u06fe\u0f0b\u3007\u200c\u200d\u00b7\u0375\u05f3\u05f4\u30fb]
            | [\u0640\u07fa\u302e\u302f\u3031-\u3035\u303b]
            | (^|[^l])\u00b7 | \u00b7([^l]|$)
            | \u0375(\P{Greek}|$)
            | (^|\P{Hebrew})[\u05f3\u05f4]
            | ^[^\p{Hiragana}\p{Katakana}\p{Han}]*\u30fb[^\p{Hiragana}\p{Katakana}\p{Han}]*$
            | [\u0660-\u0669].*[\u06f0-\u06f9] | [\u06f0-\u06f9].*[\u0660-\u0669]",
        )
        .ok()
    });
    FORBIDDEN.as_ref().is_some_and(|forbidden| !forbidden.is_match(label))
}

/// Whether it is a mailbox, in which characters beyond ASCII count as letters.
pub(super) fn is_email(text: &str) -> bool {
    text.rsplit_once('@').is_some_and(|(local, domain)| is_local_part(local) && is_domain(domain))
}

fn is_local_part(text: &str) -> bool {
    let Some(quoted) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        let is_legal = |b: u8| {
            b.is_ascii_alphanumeric() || !b.is_ascii() || b"!#$%&'*+-/=?^_`{|}~".contains(&b)
        };
        return text.split('.').all(|atom| !atom.is_empty() && atom.bytes().all(is_legal));
    };
    let mut bytes = quoted.bytes();
    while let Some(byte) = bytes.next() {
        let is_legal = match byte {
            b'\\' => matches!(bytes.next(), Some(b' '..=b'~')),
            _ => byte != b'"' && !byte.is_ascii_control(),
        };
        if !is_legal {
            return false;
        }
    }
    true
}

fn is_domain(text: &str) -> bool {
    match text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(literal) => match literal.strip_prefix("IPv6:") {
            Some(address) => address.parse::<Ipv6Addr>().is_ok(),
            None => literal.parse::<Ipv4Addr>().is_ok(),
        },
        None if text.is_ascii() => is_hostname(text),
        None => is_idn_hostname(text),
    }
}
