//! No command writes over what the user has, or leaves anything behind.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::SHOP;
use crate::folder::Folder;

const FILES: [&str; 7] = ["a.jsonl", "b.jsonl", "dump.gz", "dir/one.json", "schema", "plan", "sum"];

fn folder() -> Folder {
    let folder = Folder::with(&[("a.jsonl", SHOP), ("b.jsonl", SHOP), ("dump.gz", "packed")]);
    let script = "mkdir dir; head -1 a.jsonl > dir/one.json; ln -s a.jsonl soft; ln a.jsonl hard
        jsonloom infer a.jsonl -o schema; jsonloom plan a.jsonl -o plan
        jsonloom fold --plan plan a.jsonl -o sum";
    folder.shell(script).success();
    folder
}

/// Checks that each line is refused with `message`, and changes no file.
#[track_caller]
fn check_refused(lines: &[&str], message: &str) {
    let folder = folder();
    let before = FILES.map(|name| folder.read(name));
    for line in lines {
        let run = folder.shell(&format!("jsonloom {line}"));
        assert!(run.code == 2 && run.stderr.contains(message), "{line}: {}", run.stderr);
        assert!(FILES.map(|name| folder.read(name)) == before, "{line}");
    }
}

#[test]
fn an_input_is_never_an_output() {
    let lines = [
        "infer a.jsonl -o a.jsonl",
        "infer b.jsonl a.jsonl -o ./dir/../a.jsonl --force",
        "infer a.jsonl -o soft",
        "infer hard -o a.jsonl --method gold",
        "infer -o hard < a.jsonl",
        "infer a.jsonl >> a.jsonl",
        "infer dir -o dir/one.json --force",
        "infer schema -o schema",
        "infer --plan plan a.jsonl -o plan",
        "infer --state sum sum",
        "explain a.jsonl --html hard --force",
        "plan a.jsonl -o hard",
        "fold --plan plan a.jsonl -o hard",
        "fold --plan plan a.jsonl -o plan",
        "merge sum -o sum",
        "merge - -o sum < sum",
        "validate schema a.jsonl >> a.jsonl",
    ];
    check_refused(&lines, "is also");
    check_refused(&["infer --state sum a.jsonl -o sum", "merge sum --save x -o x"], "cannot hold");
}

#[test]
fn what_looks_like_data_is_replaced_only_by_force() {
    let lines = [
        "infer -o *.jsonl",
        "infer b.jsonl -o soft",
        "infer a.jsonl -o dump.gz",
        "explain --html *.jsonl",
        "explain a.jsonl --html schema",
        "plan -o *.jsonl",
        "fold --plan plan -o *.jsonl",
        "merge sum -o a.jsonl",
        "merge sum --save a.jsonl",
        "compact schema -o a.jsonl",
        "generate bash -o a.jsonl",
    ];
    check_refused(&lines, "--force");
    let folder = folder();
    folder.shell("jsonloom infer --force -o *.jsonl").success();
    assert_eq!(folder.read("a.jsonl"), folder.read("schema"));
}

#[test]
fn a_file_is_replaced_by_its_own_kind() {
    let script = "set -e; cp sum other; cp sum old.jsonl
        jsonloom compact schema -o schema; jsonloom merge sum other --save sum
        jsonloom fold --plan plan a.jsonl -o old.jsonl
        jsonloom merge other --no-schema --save saved > saved
        jsonloom explain a.jsonl --html page; jsonloom explain b.jsonl --html page";
    let folder = folder();
    folder.shell(script).success();
    assert_eq!(jsonloom::Summary::parse(folder.read("sum")).unwrap().documents(), 60);
}

#[test]
fn a_run_leaves_its_own_outputs_out_of_a_folder() {
    for (line, file) in [
        ("infer dir -o dir/out.json", "dir/out.json"),
        ("infer dir > dir/out.json", "dir/out.json"),
        ("plan dir -o dir/out.json", "dir/out.json"),
        ("fold --plan own dir -o dir/out.json", "dir/out.json"),
        ("explain dir --html dir/out.html", "dir/out.html"),
        ("infer dir --state dir/state.json -o out --closed --risk 1", "out"),
    ] {
        let (folder, line) = (folder(), format!("jsonloom --deny-warnings {line}"));
        folder.shell(&format!("jsonloom plan dir -o own && {line}")).success();
        let first = folder.read(file);
        let again = folder.shell(&line);
        assert!(
            again.code == 0 && again.stderr.contains("note: left out dir/"),
            "{}",
            again.stderr
        );
        assert!(folder.read(file) == first || file == "out" && !folder.read(file).contains("xxh3"));
    }
}

#[test]
fn an_open_stream_is_added_to() {
    let folder = folder();
    let script = "echo old > log; jsonloom infer a.jsonl -o /dev/stdout >> log
        jsonloom infer a.jsonl -o /dev/fd/3 3>> log
        (echo old; jsonloom infer a.jsonl -o /dev/stdout; echo new) > other";
    folder.shell(script).success();
    let schema = folder.read("schema");
    assert_eq!(folder.read("log"), format!("old\n{schema}{schema}"));
    assert_eq!(folder.read("other"), format!("old\n{schema}new\n"));
}

#[test]
fn a_dangling_link_is_followed_and_generate_makes_its_folder() {
    let folder = folder();
    folder.shell("ln -s ../new dir/link; jsonloom infer a.jsonl -o dir/link").success();
    assert!(folder.path("dir/link").is_symlink());
    assert_eq!(folder.read("new"), folder.read("schema"));
    folder.run("generate man -o man/man1/jsonloom.1", "").success();
    assert!(folder.read("man/man1/jsonloom.1").contains("INFER"));
}

#[test]
fn a_state_and_its_lock_keep_the_owner_and_the_rights_of_the_state() {
    let folder = folder();
    fs::set_permissions(folder.path("sum"), Permissions::from_mode(0o664)).unwrap();
    // Only root can give it away. For others, the owner that must stay is their own.
    let _ = std::os::unix::fs::chown(folder.path("sum"), Some(1234), Some(4321));
    let rights = |name| fs::metadata(folder.path(name)).map(|it| (it.uid(), it.gid(), it.mode()));
    let before = rights("sum").unwrap();
    folder.shell("umask 077; jsonloom infer --state sum b.jsonl").success();
    assert_eq!([rights("sum").unwrap(), rights("sum.lock").unwrap()], [before; 2]);
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    // Its schema takes long to write.
    let keys: Vec<_> = (0..30_000).map(|key| format!(r#""k{key}": [[[1]]]"#)).collect();
    let folder = Folder::with(&[("wide", &format!("{{{}}}", keys.join(",")))]);
    let is_writing = || {
        let mut names = fs::read_dir(folder.path(".")).unwrap().map(|it| it.unwrap().file_name());
        names.any(|name| name.to_string_lossy().starts_with(".jsonloom-"))
    };
    let interrupts = |_: &usize| {
        let mut child = folder.start("infer wide --method gold -o out".split(' '));
        while !is_writing() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        if child.try_wait().unwrap().is_none() {
            Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
        }
        let was_killed = child.wait().unwrap().signal() == Some(15);
        assert!(!is_writing());
        was_killed && fs::remove_file(folder.path("out")).is_err()
    };
    assert!((0..20).any(|attempt| interrupts(&attempt)), "no run was caught while it wrote");
}
