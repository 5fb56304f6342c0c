//! Which file a URI stands for, by the rules that the validator follows.

use std::path::{Path, PathBuf};

use fluent_uri::{Uri, UriRef};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, percent_encode_byte};

/// The base of a schema that has neither a file nor an `$id`.
pub(super) const NOWHERE: &str = "jsonloom:///";

/// A document that was read from a file.
pub(super) struct Origin {
    pub(super) file: PathBuf,
    /// The URI of the document, which its `$id` may have set.
    pub(super) uri: String,
}

pub(super) fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// `address`, which has no fragment, as a normal absolute URI.
pub(super) fn join(base: &str, address: &str) -> Option<String> {
    let mut legal = String::new();
    for byte in address.bytes() {
        if byte.is_ascii_graphic() && !br#""<>\^`{|}"#.contains(&byte) {
            legal.push(byte.into());
        } else {
            legal.push_str(percent_encode_byte(byte));
        }
    }
    let joined = UriRef::parse(legal).ok()?.resolve_against(&Uri::parse(base).ok()?).ok()?;
    Some(joined.normalize().into_string())
}

pub(super) fn uri_of(file: &Path) -> Option<String> {
    let path = std::path::absolute(file).ok()?;
    let path = path.to_string_lossy();
    let steps = path.split(std::path::is_separator).filter(|step| !step.is_empty());
    let steps = steps.map(|step| percent_encoding::utf8_percent_encode(step, NON_ALPHANUMERIC));
    join(NOWHERE, &steps.fold("file://".to_owned(), |uri, step| format!("{uri}/{step}")))
}

/// The file that the user mapped `uri` to. A prefix may be relative to `main`.
pub(super) fn mapped(uri: &str, paths: &[(String, PathBuf)], main: &str) -> Option<PathBuf> {
    let candidates = paths.iter().filter_map(|(prefix, path)| {
        let prefix = prefix.split('#').next()?;
        let rest =
            [NOWHERE, main].iter().find_map(|base| uri.strip_prefix(&join(base, prefix)?))?;
        let rest = decoded(rest.trim_start_matches('/'));
        let file = if rest.is_empty() { path.clone() } else { path.join(&rest) };
        file.is_file().then_some((rest.len(), file))
    });
    candidates.min_by_key(|&(rest, _)| rest).map(|(_, file)| file)
}

impl Origin {
    /// The file that lies to this one as `uri` does to its URI, or else the one that `uri` names.
    pub(super) fn neighbour(&self, uri: &str) -> Option<PathBuf> {
        let beside = || {
            let (mut base, mut folder) = (&*self.uri, self.file.parent()?.to_owned());
            loop {
                base = &base[..base.rfind('/')?];
                if let Some(rest) = uri.strip_prefix(base).and_then(|rest| rest.strip_prefix('/')) {
                    return (!base.ends_with(['/', ':']) || base == "file://")
                        .then(|| folder.join(decoded(rest)));
                }
                folder.push("..");
            }
        };
        let named = || {
            let path = uri.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" })?;
            Some(PathBuf::from(decoded(path)))
        };
        beside().into_iter().chain(named()).find(|file| file.is_file())
    }
}
