//! [`check_out`]: some files of one commit, without the rest of the repository.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::manifest::Source;
use crate::process;

/// Fetches the source's files into the empty `folder`, and lists them: path by path, each sorted.
pub(super) fn check_out(source: &Source, folder: &Path) -> Result<Vec<PathBuf>> {
    let Source { repository, commit, paths, .. } = source;
    let run = |args: &[&str]| process::output(git(folder).args(args));
    run(&["init", "--quiet"])?;
    run(&["remote", "add", "--", "origin", repository])?;
    let patterns = paths.iter().map(|path| format!("/{path}"));
    process::run(git(folder).args(["sparse-checkout", "set", "--no-cone"]).args(patterns))?;
    run(&["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", commit])
        .with_context(|| format!("cannot fetch {commit} from {repository}"))?;
    run(&["checkout", "--quiet", "--detach", commit])?;

    let mut files = Vec::new();
    for path in paths {
        let listed = run(&["ls-files", "-z", "--", &format!(":(glob){path}")])?;
        ensure!(!listed.is_empty(), "{repository} has no {path} at {commit}");
        files.extend(listed.split_terminator('\0').map(|file| folder.join(file)));
    }
    Ok(files)
}

/// Git in `folder`. It asks nothing, and writes plain files with their own bytes.
pub(super) fn git(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(folder).env("GIT_TERMINAL_PROMPT", "0");
    git.args(["-c", "core.autocrlf=false", "-c", "core.symlinks=false"]);
    // In a hook, these name the repository that the hook runs for.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        git.env_remove(variable);
    }
    git
}
