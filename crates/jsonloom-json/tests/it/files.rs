//! Which files a folder or a pattern gives.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use jsonloom_json::{Clue, ErrorKind, Reader, Report};
use tempfile::TempDir;

fn tree() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "a.json",
        "b.log",
        "c.json.xz",
        "[x].json",
        ".hid/d.json",
        "old/e.json",
        "sub/old/f.log",
        "README",
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "1").unwrap();
    }
    folder
}

fn names(root: &Path, mut reader: Reader) -> (String, Report) {
    let mut names = Vec::new();
    let name = |input: &str| Path::new(input).strip_prefix(root).unwrap().display().to_string();
    let keep = |name: String| {
        names.push(name.replace('\\', "/"));
        ControlFlow::Continue(())
    };
    let report = reader.map(|| (), |(), item| Some(name(item.input())), keep).unwrap();
    (names.join(" "), report)
}

#[test]
fn patterns_choose_among_a_folders_files() {
    let tree = tree();
    let with = |set: fn(Reader) -> Reader| names(tree.path(), set(Reader::new(tree.path())));
    let (all, report) = with(|reader| reader);
    assert_eq!(all, ".hid/d.json [x].json a.json old/e.json");
    assert_eq!(report.list_ignored_kinds(), "2 .log, 1 without one, 1 .json.xz");
    let (logs, report) = with(|reader| reader.include("*.{log,txt}"));
    assert_eq!((&*logs, report.ignored, report.excluded), ("b.log sub/old/f.log", 0, 6));
    assert_eq!(
        with(|reader| reader.include("*.log").include("?.json").exclude("old")).0,
        ".hid/d.json a.json b.log"
    );
    assert_eq!(with(|reader| reader.include("old/*")).0, "old/e.json");
    assert_eq!(with(|reader| reader.include("*.log").exclude("/sub")).0, "b.log");
}

#[test]
fn no_documents_comes_with_what_was_left_out() {
    let tree = tree();
    let error = |mut reader: Reader| reader.documents().unwrap_err();
    let ignored = error(Reader::new(tree.path().join("sub")));
    assert_eq!(ignored.clue(), Some(&Clue::Ignored([(".log".into(), 1)].into())));
    assert_eq!(error(Reader::new(tree.path()).include("*.toml")).clue(), Some(&Clue::Excluded));
    assert!(matches!(error(Reader::new(tree.path()).exclude("[")).kind(), ErrorKind::BadGlob(_)));
}

#[test]
fn a_pattern_that_names_no_file_is_expanded() {
    let tree = tree();
    let given = |pattern: &str| Reader::new(tree.path().join(pattern));
    for (pattern, files) in [
        ("*.json", "[x].json a.json"),
        ("[x].json", "[x].json"),
        ("**/*.log", "b.log sub/old/f.log"),
        ("[ob]*/", "old/e.json"),
        ("{.hid,x}/*", ".hid/d.json"),
        (".h*/*", ".hid/d.json"),
    ] {
        assert_eq!(names(tree.path(), given(pattern)).0, files);
    }
    assert!(matches!(given("*.none").documents().unwrap_err().kind(), ErrorKind::Io(..)));
}
