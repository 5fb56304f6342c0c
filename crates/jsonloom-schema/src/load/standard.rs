//! The standard metaschemas, and a validator for each that is compiled on first use.

use std::sync::OnceLock;

use jsonloom_json::Document;
use referencing::meta;

use super::Source;
use crate::{Draft, Validator};

/// The name that GenSON and others give to "whichever draft is current".
pub(super) fn is_unversioned(uri: &str) -> bool {
    name(uri) == Some("schema")
}

fn name(uri: &str) -> Option<&str> {
    let rest = uri.strip_prefix("https://").or_else(|| uri.strip_prefix("http://"))?;
    Some(rest.strip_prefix("json-schema.org/")?.trim_end_matches('#'))
}

/// The standard metaschema of this URI.
pub(super) fn source(uri: &str, default: Draft) -> Option<Source> {
    let value = match name(if is_unversioned(uri) { default.uri() } else { uri })? {
        "draft-04/schema" => &meta::DRAFT4,
        "draft-06/schema" => &meta::DRAFT6,
        "draft-07/schema" => &meta::DRAFT7,
        "draft/2019-09/schema" => &meta::DRAFT201909,
        "draft/2019-09/meta/applicator" => &meta::DRAFT201909_APPLICATOR,
        "draft/2019-09/meta/content" => &meta::DRAFT201909_CONTENT,
        "draft/2019-09/meta/core" => &meta::DRAFT201909_CORE,
        "draft/2019-09/meta/format" => &meta::DRAFT201909_FORMAT,
        "draft/2019-09/meta/meta-data" => &meta::DRAFT201909_META_DATA,
        "draft/2019-09/meta/validation" => &meta::DRAFT201909_VALIDATION,
        "draft/2020-12/schema" => &meta::DRAFT202012,
        "draft/2020-12/meta/applicator" => &meta::DRAFT202012_APPLICATOR,
        "draft/2020-12/meta/content" => &meta::DRAFT202012_CONTENT,
        "draft/2020-12/meta/core" => &meta::DRAFT202012_CORE,
        "draft/2020-12/meta/format-annotation" => &meta::DRAFT202012_FORMAT_ANNOTATION,
        "draft/2020-12/meta/format-assertion" => &meta::DRAFT202012_FORMAT_ASSERTION,
        "draft/2020-12/meta/meta-data" => &meta::DRAFT202012_META_DATA,
        "draft/2020-12/meta/unevaluated" => &meta::DRAFT202012_UNEVALUATED,
        "draft/2020-12/meta/validation" => &meta::DRAFT202012_VALIDATION,
        _ => return None,
    };
    let mut source = Source::new(uri, Document::from(value.as_ref()));
    source.standard = true;
    Some(source)
}

/// The validator of schemas of `draft`.
#[expect(clippy::expect_used, reason = "the metaschemas are fixed, and a test compiles each")]
pub(super) fn validator(draft: Draft) -> &'static Validator {
    static COMPILED: [OnceLock<Validator>; Draft::ALL.len()] = [const { OnceLock::new() }; _];
    COMPILED[draft as usize].get_or_init(|| {
        source(&super::uri::normal(draft.uri()), draft)
            .and_then(|source| Validator::builder().compile(source).ok())
            .expect("a standard metaschema compiles")
    })
}
