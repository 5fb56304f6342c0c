//! URIs as schemas use them: resolved against a base, and turned into paths and back.

use std::path::{Path, PathBuf};

use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// The base of a schema that has neither a file nor an `$id`.
pub(crate) const ANONYMOUS: &str = "jsonloom:///";

/// What people write in references although no URI may hold it.
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

const NOT_IN_PATH: &AsciiSet = &ILLEGAL.add(b'%').add(b'#').add(b'?').add(b'[').add(b']');

/// A reference's part before the `#`, and its fragment.
pub(crate) fn split_fragment(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

pub(crate) fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// The normal form of `reference`, which has no fragment, resolved against `base`.
pub(crate) fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = utf8_percent_encode(reference, ILLEGAL).to_string();
    let base = Uri::parse(base).ok()?;
    let uri = UriRef::parse(reference.as_str()).ok()?.resolve_against(&base).ok()?;
    Some(uri.normalize().into_string())
}

/// The normal form of a URI that the user gave, without its fragment.
pub(crate) fn normal(uri: &str) -> String {
    let (uri, _) = split_fragment(uri);
    resolve(ANONYMOUS, uri).unwrap_or_else(|| uri.to_owned())
}

/// A URI as messages show it.
pub(crate) fn display(uri: &str) -> &str {
    uri.strip_prefix(ANONYMOUS).unwrap_or(uri)
}

pub(crate) fn from_path(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let text = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    normal(&format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), NOT_IN_PATH)))
}

pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let path = decode(uri.strip_prefix("file:///")?);
    Some(if cfg!(windows) { path.into() } else { Path::new("/").join(path) })
}

/// The path that leads from the folder of `base` to `target`, if they are on one host.
pub(crate) fn relative_path(base: &str, target: &str) -> Option<PathBuf> {
    let (base, target) = (Uri::parse(base).ok()?, Uri::parse(target).ok()?);
    let host = |uri: &Uri<&'_ str>| uri.authority().map(|host| host.as_str().to_owned());
    if base.scheme() != target.scheme() || host(&base)? != host(&target)? {
        return None;
    }
    let (folder, _) = base.path().as_str().rsplit_once('/').unwrap_or_default();
    let steps = target.path().as_str().split('/');
    let shared = folder.split('/').zip(steps.clone()).take_while(|(a, b)| a == b).count();
    let up = folder.split('/').skip(shared).map(|_| "..".to_owned());
    Some(up.chain(steps.skip(shared).map(decode)).collect())
}
