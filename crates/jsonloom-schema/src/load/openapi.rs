//! OpenAPI documents: what their schemas mean, and where they are.

use jsonloom_json::{Node, Object};

use super::Dialect;
use crate::Draft;
use crate::path::step;

/// The dialect of the schemas in `root`, if it is an OpenAPI or Swagger document.
pub(crate) fn dialect(root: Node<'_>) -> Option<Dialect> {
    let version = root
        .get("openapi")
        .or_else(|| root.get("swagger"))
        .filter(|_| root.get("info").is_some())?;
    // In YAML a version without quotes is a number.
    let version = version.as_str().or_else(|| Some(version.as_number()?.as_str()))?;
    let mut numbers = version.split('.');
    Some(match (numbers.next()?, numbers.next().unwrap_or("0")) {
        ("2", _) => Dialect::SWAGGER,
        ("3", "0") => Dialect::OPENAPI_3_0,
        _ => {
            let named =
                root.get("jsonSchemaDialect").and_then(Node::as_str).and_then(Draft::from_uri);
            named.unwrap_or(Draft::Draft2020_12).into()
        }
    })
}

/// Whether a `$schema` value names OpenAPI's own dialect, which adds only notes to draft 2020-12.
pub(super) fn is_base_dialect(uri: &str) -> bool {
    uri.strip_prefix("https://spec.openapis.org/oas/")
        .is_some_and(|rest| rest.contains("/dialect/"))
}

/// The named schemas of a document of any kind, each with its JSON Pointer.
pub(crate) fn named_schemas(root: Node<'_>) -> impl Iterator<Item = (String, Node<'_>)> {
    ["/components/schemas", "/definitions", "/$defs"].into_iter().flat_map(move |path| {
        let holder = path.split('/').skip(1).try_fold(root, Node::get).and_then(Node::as_object);
        holder
            .into_iter()
            .flat_map(Object::iter)
            .map(move |(name, it)| (format!("{path}{}", step(name)), it))
    })
}
