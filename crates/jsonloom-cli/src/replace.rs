//! [`replace`]: puts a file in the place of another in one step, and leaves nothing else behind.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::signals;

/// How many symbolic links are followed, as in Linux.
const MAX_LINKS: usize = 40;

/// What a path that is written to stands for.
pub(crate) enum Target {
    /// A file that is there or is to be, by its one name.
    File(PathBuf),
    /// A device, a pipe or an open descriptor such as `/dev/stdout`, which cannot be replaced.
    Stream,
}

/// Follows the links in `path`, even one that leads to nothing yet.
pub(crate) fn target(path: &Path) -> io::Result<Target> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        let folder = fs::canonicalize(folder)?;
        // A descriptor's link leads to the file that a shell has opened, perhaps to append to.
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok(Target::Stream);
        }
        path = folder.join(name);
        match fs::symlink_metadata(&path) {
            Ok(metadata) if metadata.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(metadata) if !metadata.is_file() => break,
            _ => return Ok(Target::File(path)),
        }
    }
    // If it is a folder or a circle of links, opening it says so.
    Ok(Target::Stream)
}

/// The one name of a file, which need not exist.
pub(crate) fn identity(path: &Path) -> PathBuf {
    if let Ok(Target::File(file)) = target(path) { file } else { path.to_owned() }
}

/// The file beside `path` that runs lock while they update it.
pub(crate) fn lock_of(path: &Path) -> PathBuf {
    let mut name = identity(path).into_os_string();
    name.push(".lock");
    name.into()
}

/// Replaces the file at `path` in one step, so that it is never seen half written.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let Target::File(target) = target(path)? else { return write_to_stream(path, write) };
    let folder = target.parent().unwrap_or(&target);
    let (mut new, _cleanup) = signals::removing(|| {
        tempfile::Builder::new().prefix(".jsonloom-").make_in(folder, |path| File::create_new(path))
    })?;
    if let Ok(old) = fs::metadata(&target) {
        inherit(new.as_file(), &old)?;
    }
    buffered(&mut new, write)?;
    new.as_file().sync_all()?;
    new.persist(target).map(drop).map_err(|failed| failed.error)
}

fn write_to_stream(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // Opened anew, these would not move on the shell's offset, and its next line would land on ours.
    match path.to_str() {
        Some("/dev/stdout" | "/dev/fd/1" | "/proc/self/fd/1") => buffered(io::stdout(), write),
        Some("/dev/stderr" | "/dev/fd/2" | "/proc/self/fd/2") => buffered(io::stderr(), write),
        _ => buffered(File::options().append(true).open(path)?, write),
    }
}

/// Gives `file` the permissions of `old`, and its owner and group as far as that is allowed.
pub(crate) fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but any member of a group may give it to that group.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

pub(crate) fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}
