//! `jsonloom plan`, `fold`, `merge`, `infer --plan` and `infer --state`.

use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use jsonloom::Summary;

use crate::folder::Folder;

/// A folder with two days of orders and logins.
fn two_days() -> Folder {
    let event = |id: usize| match id % 2 {
        0 => format!("{{\"type\": \"order\", \"total\": {id}, \"coin\": \"secret\"}}\n"),
        _ => format!("{{\"type\": \"login\", \"user\": \"secret{id}\", \"ok\": true}}\n"),
    };
    let [monday, tuesday] = [0..60, 60..100].map(|ids| ids.map(event).collect::<String>());
    Folder::with(&[("monday", &monday), ("tuesday", &tuesday)])
}

fn documents(folder: &Folder) -> u64 {
    Summary::parse(folder.read("state")).unwrap().documents()
}

/// Runs a command that ends with `code` and says `message`, or nothing if that is empty.
#[track_caller]
fn check(folder: &Folder, line: &str, code: i32, message: &str) -> String {
    let run = folder.run(line, "");
    let said = run.stderr;
    assert!(said.contains(message) && said.is_empty() == message.is_empty(), "{line}: {said}");
    assert_eq!(run.code, code, "{line}");
    run.stdout
}

#[track_caller]
fn run(folder: &Folder, line: &str) -> String {
    check(folder, line, 0, "")
}

/// Starts to update `state` from a pipe that stays open, and returns once that run is reading.
fn start_slow_update(folder: &Folder) -> Child {
    let mut slow = folder.start(["infer", "--state", "state"]);
    // This is more than a pipe holds.
    let input = folder.read("tuesday") + &"\n".repeat(2 << 20);
    slow.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    slow
}

#[test]
fn every_route_gives_the_same_schema_and_summary() {
    let folder = two_days();
    run(&folder, "plan monday -o plan");
    assert_eq!(run(&folder, "infer --plan plan monday"), run(&folder, "infer monday"));
    let schema = run(&folder, "infer --plan plan monday tuesday --open --draft 7");
    run(&folder, "fold --plan plan monday -o a");
    run(&folder, "fold --plan plan tuesday -o b");
    check(&folder, "fold --plan plan -o empty", 0, "no documents");
    assert_eq!(run(&folder, "merge b empty a --open --draft 7"), schema);
    assert_ne!(run(&folder, "merge a b --draft 7"), schema);

    run(&folder, "infer --state state monday");
    assert_eq!(run(&folder, "infer --state state --plan plan tuesday --open --draft 7"), schema);
    check(&folder, "infer --state state --risk 0.05 --draft 2020-12", 0, "no documents");
    assert_eq!(run(&folder, "merge a b --save a --no-schema"), "");
    assert_eq!(folder.read("a"), folder.read("state"));
    assert_eq!(run(&folder, "fold --plan plan tuesday monday"), folder.read("state"));
}

#[test]
fn a_refused_run_leaves_the_state_as_it_was() {
    let folder = two_days();
    run(&folder, "infer --state state monday");
    run(&folder, "plan monday --map  -o other");
    run(&folder, "fold --plan other monday -o alien");
    check(&folder, "fold --plan other -o empty", 0, "no documents");
    let state = folder.read("state");
    folder.write("cut", &state[..state.len() / 2]);
    folder.write("altered", &state.replace("secret", "public"));
    folder.write("newer", &state.replacen(r#""version":2"#, r#""version":3"#, 1));
    folder.write("typo", &folder.read("other").replace(r#""caps""#, r#""cap""#));
    folder.write("broken", "{}\n{");
    for (line, message) in [
        ("infer --state cut tuesday", "cut: this summary is cut off"),
        ("merge altered", "altered: this summary is altered"),
        ("merge newer", "upgrade jsonloom"),
        ("merge other", "other: this is a plan, not a summary"),
        ("merge state alien --save state", "alien was made under another plan than state"),
        ("merge state ./state --save state", "named twice"),
        ("merge empty", "no documents"),
        ("fold --plan typo monday", r#"typo:4:3: unknown key "cap"; the nearest is "caps""#),
        ("infer --state state --plan other tuesday", "another plan"),
        ("infer --state state --no-tag /type tuesday", "--no-tag steers planning"),
        ("infer --plan other --enum /type tuesday", "--enum steers planning"),
        ("infer --state state --method gold tuesday", "applies only to --method auto"),
        ("infer --state state tuesday broken", "broken:2"),
        ("infer --state state tuesday -o missing/schema", "cannot write"),
        ("infer --state state tuesday -o state", "cannot hold both"),
        ("infer --state state tuesday --no-values", "planned without it"),
        ("merge state --no-values --save copy", "planned without it"),
        ("infer --state new monday --no-values --enum /coin", "--no-values forbids"),
        ("plan monday --no-values --tag /type", "cannot be used with"),
    ] {
        assert_eq!(check(&folder, line, 2, message), "");
        assert_eq!(folder.read("state"), state);
    }
}

#[test]
fn no_values_keeps_them_out_of_the_files() {
    let folder = two_days();
    let has_values = |text: String| ["secret", "order"].iter().any(|value| text.contains(value));
    run(&folder, "infer --state plain monday");
    assert!(has_values(folder.read("plain")) && has_values(run(&folder, "plan monday")));

    run(&folder, "plan --no-values monday -o plan");
    run(&folder, "infer --state state --no-values monday");
    run(&folder, "infer --state state tuesday");
    assert!(!has_values(folder.read("plan") + &folder.read("state")));
    assert!(!has_values(run(&folder, "fold --plan plan tuesday")));
}

#[test]
fn data_of_another_shape_is_learned_with_a_warning() {
    let folder = two_days();
    folder.write("new", r#"{"type": "refund", "reason": "late"}"#);
    run(&folder, "infer --state state monday");
    check(
        &folder,
        "infer --state state new -o schema",
        0,
        "the plan in state no longer fits: 100%",
    );
    check(&folder, "validate schema monday new", 0, "61 valid");
}

#[test]
fn overlapping_runs_take_turns() {
    let folder = two_days();
    run(&folder, "infer --state state monday");
    let slow = start_slow_update(&folder);
    let mut second = folder.start("infer --state state monday".split(' '));
    let said = BufReader::new(second.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(said.contains("waiting for another run"), "{said}");
    assert!([slow, second].into_iter().all(|run| run.wait_with_output().unwrap().status.success()));
    assert_eq!(documents(&folder), 160);
}

#[test]
fn a_killed_run_leaves_the_state_whole_and_free() {
    let folder = two_days();
    run(&folder, "infer --state state monday");
    let mut slow = start_slow_update(&folder);
    slow.kill().unwrap();
    slow.wait().unwrap();
    run(&folder, "infer --state state tuesday");
    assert_eq!(documents(&folder), 100);
}

#[test]
fn the_state_is_saved_though_nobody_reads_the_schema() {
    let folder = two_days();
    run(&folder, "infer --state state monday");
    let mut run = start_slow_update(&folder);
    drop(run.stdout.take());
    assert!(run.wait().unwrap().success());
    assert_eq!(documents(&folder), 100);
}
