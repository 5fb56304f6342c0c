//! `jsonloom plan`, `fold`, `merge`, `infer --plan` and `infer --state`, run as a user runs them.
#![cfg(test)]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use jsonloom::Summary;

/// A folder with two days of orders and logins.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let event = |id: usize| match id % 2 {
            0 => format!("{{\"type\": \"order\", \"total\": {id}, \"coin\": \"secret\"}}\n"),
            _ => format!("{{\"type\": \"login\", \"user\": \"secret{id}\", \"ok\": true}}\n"),
        };
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("monday", &(0..60).map(event).collect::<String>());
        folder.write("tuesday", &(60..100).map(event).collect::<String>());
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn documents(&self, name: &str) -> u64 {
        Summary::parse(self.read(name)).unwrap().documents()
    }

    fn start(&self, line: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsonloom"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// Runs a command that ends with `code` and says `message`, or nothing if that is empty.
    #[track_caller]
    fn check(&self, line: &str, code: i32, message: &str) -> String {
        let output = self.start(line).wait_with_output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(said.contains(message) && said.is_empty() == message.is_empty(), "{line}: {said}");
        assert_eq!(output.status.code(), Some(code), "{line}");
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn run(&self, line: &str) -> String {
        self.check(line, 0, "")
    }

    /// Starts to update `state` from a pipe that stays open, and returns once that run is reading.
    fn start_slow_update(&self) -> Child {
        let mut slow = self.start("infer --state state");
        // This is more than a pipe holds.
        let input = self.read("tuesday") + &"\n".repeat(2 << 20);
        slow.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        slow
    }
}

#[test]
fn every_route_gives_the_same_schema_and_summary() {
    let folder = Folder::new();
    folder.run("plan monday -o plan");
    assert_eq!(folder.run("infer --plan plan monday"), folder.run("infer monday"));
    let schema = folder.run("infer --plan plan monday tuesday --open --draft 7");
    folder.run("fold --plan plan monday -o a");
    folder.run("fold --plan plan tuesday -o b");
    folder.check("fold --plan plan -o empty", 0, "no documents");
    assert_eq!(folder.run("merge b empty a --open --draft 7"), schema);
    assert_ne!(folder.run("merge a b --draft 7"), schema);

    folder.run("infer --state state monday");
    assert_eq!(folder.run("infer --state state --plan plan tuesday --open --draft 7"), schema);
    folder.check("infer --state state", 0, "no documents");
    assert_eq!(folder.run("merge a b --save a --no-schema"), "");
    assert_eq!(folder.read("a"), folder.read("state"));
    assert_eq!(folder.run("fold --plan plan tuesday monday"), folder.read("state"));
}

#[test]
fn a_refused_run_leaves_the_state_as_it_was() {
    let folder = Folder::new();
    folder.run("infer --state state monday");
    folder.run("plan monday --map  -o other");
    folder.run("fold --plan other monday -o alien");
    folder.check("fold --plan other -o empty", 0, "no documents");
    let state = folder.read("state");
    folder.write("cut", &state[..state.len() / 2]);
    folder.write("altered", &state.replace("secret", "public"));
    folder.write("newer", &state.replacen(r#""version":1"#, r#""version":2"#, 1));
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
        ("infer --state state --tag /type tuesday", "--tag steers planning"),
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
        assert_eq!(folder.check(line, 2, message), "");
        assert_eq!(folder.read("state"), state);
    }
}

#[test]
fn no_values_keeps_them_out_of_the_files() {
    let folder = Folder::new();
    let has_values = |text: String| ["secret", "order"].iter().any(|value| text.contains(value));
    folder.run("infer --state plain monday");
    assert!(has_values(folder.read("plain")) && has_values(folder.run("plan monday")));

    folder.run("plan --no-values monday -o plan");
    folder.run("infer --state state --no-values monday");
    folder.run("infer --state state tuesday");
    assert!(!has_values(folder.read("plan") + &folder.read("state")));
    assert!(!has_values(folder.run("fold --plan plan tuesday")));
}

#[test]
fn data_of_another_shape_is_learned_with_a_warning() {
    let folder = Folder::new();
    folder.write("new", r#"{"type": "refund", "reason": "late"}"#);
    folder.run("infer --state state monday");
    folder.check("infer --state state new -o schema", 0, "the plan in state no longer fits: 100%");
    folder.check("validate schema monday new", 0, "61 valid");
}

#[test]
fn overlapping_runs_take_turns() {
    let folder = Folder::new();
    folder.run("infer --state state monday");
    let slow = folder.start_slow_update();
    let mut second = folder.start("infer --state state monday");
    let said = BufReader::new(second.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(said.contains("waiting for another run"), "{said}");
    assert!([slow, second].into_iter().all(|run| run.wait_with_output().unwrap().status.success()));
    assert_eq!(folder.documents("state"), 160);
}

#[test]
fn a_killed_run_leaves_the_state_whole_and_free() {
    let folder = Folder::new();
    folder.run("infer --state state monday");
    let mut slow = folder.start_slow_update();
    slow.kill().unwrap();
    slow.wait().unwrap();
    folder.run("infer --state state tuesday");
    assert_eq!(folder.documents("state"), 100);
}

#[test]
fn the_state_is_saved_though_nobody_reads_the_schema() {
    let folder = Folder::new();
    folder.run("infer --state state monday");
    let mut run = folder.start_slow_update();
    drop(run.stdout.take());
    assert!(run.wait().unwrap().success());
    assert_eq!(folder.documents("state"), 100);
}
