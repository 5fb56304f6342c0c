//! [`copy`]: the keywords that constrain nothing.

use jsonloom_json::Kind;
use jsonloom_schema::Subschema;

use crate::json::Members;
use crate::shape::Shapes;

/// Identifiers and definitions, whose place the components take.
const REPLACED: &str =
    "$schema $id id $anchor $dynamicAnchor $recursiveAnchor $vocabulary $defs definitions";

/// Copies them. One that the version lacks, or that has no effect where it stands, becomes an
/// extension, so that it keeps having none.
pub(super) fn copy<'v>(
    site: Subschema<'v>,
    shapes: &mut Shapes<'v>,
    is_old: bool,
    out: &mut Members<'v>,
) {
    for (key, value) in site.node().as_object().into_iter().flatten() {
        if site.get(key).is_some() || REPLACED.split(' ').any(|it| it == key) {
            continue;
        }
        let stays = match (key, value.kind()) {
            ("title" | "description", Kind::String)
            | ("deprecated" | "readOnly" | "writeOnly", Kind::Boolean)
            | ("xml" | "externalDocs", Kind::Object)
            | ("example", _) => true,
            // OpenAPI's tools ask that a default be a valid value, which JSON Schema only recommends.
            ("default", _) => {
                let term = shapes.of(site);
                shapes.admits(term, value)
            }
            ("examples", Kind::Array)
            | ("$comment" | "contentEncoding" | "contentMediaType", Kind::String) => !is_old,
            _ => key.starts_with("x-"),
        };
        out.insert(
            if stays { key.to_owned() } else { format!("x-{}", key.trim_start_matches('$')) },
            value.into(),
        );
    }
}
