//! The keywords that constrain nothing.

use foldhash::HashSet;
use jsonloom_json::{Kind, with_stack};
use jsonloom_schema::{Subschema, Validator};

use crate::json::{Json, Members, object};
use crate::note::below;

/// Identifiers and definitions, whose place the components take.
const REPLACED: &str =
    "$schema $id id $anchor $dynamicAnchor $recursiveAnchor $vocabulary $defs definitions";

/// Copies them. One that the version lacks, or that has no effect where it stands, becomes an
/// extension, so that it keeps having none.
pub(super) fn copy<'v>(site: Subschema<'v>, is_old: bool, out: &mut Members<'v>) {
    for (key, value) in site.node().as_object().into_iter().flatten() {
        if site.get(key).is_some() || REPLACED.split(' ').any(|it| it == key) {
            continue;
        }
        let stays = match (key, value.kind()) {
            ("title" | "description", Kind::String)
            | ("deprecated" | "readOnly" | "writeOnly", Kind::Boolean)
            | ("xml" | "externalDocs", Kind::Object)
            | ("example" | "default", _) => true,
            ("examples", Kind::Array)
            | ("$comment" | "contentEncoding" | "contentMediaType", Kind::String) => !is_old,
            _ => key.starts_with("x-"),
        };
        out.insert(
            if stays { key.to_owned() } else { format!("x-{}", key.trim_start_matches('$')) },
            if key == "default" { Json::Default(value) } else { value.into() },
        );
    }
}

/// Makes an extension of each `default` in the document `api` that its own schema rejects.
/// OpenAPI's tools refuse those, where JSON Schema only advises against them.
pub(super) fn demote_invalid_defaults(api: &mut Json<'_>) {
    let (mut references, mut values) = (Vec::new(), Vec::new());
    for_each_default(api, "", &mut |schema, path| {
        references
            .push(object([("$ref", Json::Text(format!("urn:api#{}", path.replace('%', "%25"))))]));
        values.push(schema["default"].clone());
    });
    if values.is_empty() {
        return;
    }
    // One array has them all, so that the document is compiled once.
    let options = Validator::builder()
        .assert_formats(true)
        .tolerant(true)
        .document("urn:api", api.to_document());
    let validator =
        options.build(object([("prefixItems", Json::List(references))]).to_document()).ok();
    let violations = validator.and_then(|it| it.explain(&Json::List(values).to_document()).ok());
    let invalid: Option<HashSet<usize>> = violations.map(|all| {
        all.iter().filter_map(|it| it.instance_path().split('/').nth(1)?.parse().ok()).collect()
    });
    let mut index = 0;
    for_each_default(api, "", &mut |schema, _| {
        if invalid.as_ref().is_none_or(|invalid| invalid.contains(&index)) {
            let value = schema.shift_remove("default");
            schema.extend(value.map(|value| ("x-default".to_owned(), value)));
        }
        index += 1;
    });
}

/// Visits each schema that has a default, with its JSON Pointer.
fn for_each_default<'v>(
    json: &mut Json<'v>,
    path: &str,
    visit: &mut dyn FnMut(&mut Members<'v>, &str),
) {
    let inner: Vec<_> = match json {
        Json::List(list) => (0..).map(|index: usize| index.to_string()).zip(list).collect(),
        Json::Map(map) => {
            if matches!(map.get("default"), Some(Json::Default(_))) {
                visit(map, path);
            }
            map.iter_mut().map(|(key, value)| (key.clone(), value)).collect()
        }
        _ => return,
    };
    for (key, value) in inner {
        with_stack(|| for_each_default(value, &below(path, &key).replace("~2", "*"), visit));
    }
}
