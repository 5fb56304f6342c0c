//! [`Format`]: the values of `format` that can be asserted.

mod host;
mod time;
mod uri;

use std::net::{Ipv4Addr, Ipv6Addr};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub(crate) name: &'static str,
    check: fn(&str) -> bool,
}

impl Format {
    const ALL: [Self; 19] = [
        Self { name: "date-time", check: time::is_date_time },
        Self { name: "date", check: |text| time::is_date(text.as_bytes()) },
        Self { name: "time", check: |text| time::is_time(text.as_bytes()) },
        Self { name: "duration", check: time::is_duration },
        Self { name: "email", check: |text| text.is_ascii() && host::is_email(text) },
        Self { name: "idn-email", check: host::is_email },
        Self { name: "hostname", check: host::is_hostname },
        Self { name: "idn-hostname", check: host::is_idn_hostname },
        Self { name: "ipv4", check: |text| text.parse::<Ipv4Addr>().is_ok() },
        Self { name: "ipv6", check: |text| text.parse::<Ipv6Addr>().is_ok() },
        Self { name: "uri", check: |text| fluent_uri::Uri::parse(text).is_ok() },
        Self { name: "uri-reference", check: |text| fluent_uri::UriRef::parse(text).is_ok() },
        Self { name: "iri", check: |text| fluent_uri::Iri::parse(text).is_ok() },
        Self { name: "iri-reference", check: |text| fluent_uri::IriRef::parse(text).is_ok() },
        Self { name: "uri-template", check: uri::is_template },
        Self { name: "json-pointer", check: uri::is_pointer },
        Self { name: "relative-json-pointer", check: uri::is_relative_pointer },
        Self { name: "regex", check: |text| crate::pattern::check_syntax(text).is_ok() },
        Self { name: "uuid", check: is_uuid },
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name == name)
    }

    #[inline]
    pub(crate) fn accepts(self, text: &str) -> bool {
        (self.check)(text)
    }
}

fn is_uuid(text: &str) -> bool {
    text.len() == 36
        && text.bytes().enumerate().all(|(at, byte)| match at {
            8 | 13 | 18 | 23 => byte == b'-',
            _ => byte.is_ascii_hexdigit(),
        })
}
