//! What is known about the values of `format`: examples, and which format lies within which.

/// Each format that the validator asserts, with a string of it in which `#` is any digit.
const EXAMPLES: [(&str, &str); 19] = [
    ("date-time", "200#-01-01T00:00:00Z"),
    ("date", "200#-01-01"),
    ("time", "00:00:0#Z"),
    ("duration", "P#D"),
    ("email", "a#@example.com"),
    ("idn-email", "é#@example.com"),
    ("hostname", "a#.example.com"),
    ("idn-hostname", "é#.example.com"),
    ("ipv4", "192.0.2.#"),
    ("ipv6", "2001:db8::#"),
    ("uri", "https://example.com/#"),
    ("uri-reference", "/a#"),
    ("iri", "https://example.com/é#"),
    ("iri-reference", "/é#"),
    ("uri-template", "/{a#}"),
    ("json-pointer", "/a #"),
    ("relative-json-pointer", "#/a"),
    ("regex", "^a#$"),
    ("uuid", "00000000-0000-4000-8000-00000000000#"),
];

/// Pairs of which every string of the first format is one of the second.
const WITHIN: [(&str, &str); 6] = [
    ("uri", "uri-reference"),
    ("uri", "iri"),
    ("uri", "iri-reference"),
    ("uri-reference", "iri-reference"),
    ("iri", "iri-reference"),
    ("email", "idn-email"),
];

/// Strings that fail most formats and patterns.
pub(super) const ODD_STRINGS: [&str; 8] = ["", "a", "0", "A", " ", "\\(", "( {", "\n"];

/// The format of this name, unless the name is a mere note.
pub(crate) fn known(name: &str) -> Option<&'static str> {
    EXAMPLES.iter().map(|&(known, _)| known).find(|&known| known == name)
}

pub(super) fn examples(name: &str) -> impl Iterator<Item = String> {
    let shapes = EXAMPLES.iter().filter(move |&&(known, _)| known == name);
    shapes.flat_map(|(_, shape)| (0..10).map(|digit| shape.replace('#', &digit.to_string())))
}

pub(super) fn is_within(inner: &str, outer: &str) -> bool {
    WITHIN.contains(&(inner, outer))
}

#[cfg(test)]
mod tests {
    use jsonloom_schema::Validator;
    use serde_json::json;

    use super::*;

    #[test]
    fn the_validator_agrees_with_the_tables() {
        let accepts = |name: &str, text: &str| {
            let validator =
                Validator::builder().assert_formats(true).build(json!({"format": name}));
            validator.unwrap().is_valid(&json!(text)).unwrap()
        };
        for (inner, outer) in EXAMPLES.iter().map(|&(name, _)| (name, name)).chain(WITHIN) {
            assert!(examples(inner).all(|text| accepts(outer, &text)), "{inner} in {outer}");
            assert!(ODD_STRINGS.iter().any(|text| !accepts(outer, text)), "{outer}");
        }
    }
}
