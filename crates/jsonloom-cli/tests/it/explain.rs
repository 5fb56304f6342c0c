//! `jsonloom explain`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::SHOP;
use crate::folder::{Folder, Run};

#[track_caller]
fn run(arguments: &[&str], stdin: &str) -> String {
    Run::finish(Folder::new().start(arguments.iter().copied()), stdin).success()
}

/// What the page shows.
fn content(flags: &[&str], stdin: &str) -> Value {
    let page = run(&[&["explain", "--html", "-"], flags].concat(), stdin);
    let block = page.split_once(r#"type="application/json">"#).unwrap().1;
    serde_json::from_str(block.split_once("</script>").unwrap().0).unwrap()
}

fn lines(count: usize, document: impl Fn(usize) -> Value) -> String {
    (1..=count).map(|line| document(line).to_string() + "\n").collect()
}

#[test]
fn the_report_on_a_shop() {
    insta::assert_snapshot!(run(&["explain"], SHOP));
}

#[test]
fn dirt_beyond_the_sample_is_located_alike_in_files_and_pipes_on_any_threads() {
    let data = lines(12_000, |line| {
        let id = if line > 11_000 && line % 200 == 0 { json!("none") } else { json!(line) };
        json!({"id": id, "padding": vec![1_000_000; 20]})
    });
    let folder = Folder::with(&[("ids", &data)]);
    let report = folder.run("explain ids --threads 1", "").success();
    let places = [11_200, 11_400, 11_600].map(|line| format!("    ids:{line}:7  \"none\"\n"));
    let dirt =
        format!("/id: a string in 5 of 12,000 values, usually a number\n{}", places.concat());
    assert!(report.ends_with(&dirt), "{report}");
    assert_eq!(run(&["explain", "--threads", "4"], &data), report.replace("ids:", "<stdin>:"));

    let once = folder.run("explain --one-pass", &data);
    assert!(once.stdout.ends_with("usually a number\n"));
    assert!(once.stderr.contains("the dirt has no lines"));
}

#[test]
fn every_hint_overrules_its_decision() {
    let data = lines(120, |line| {
        let mut document = json!({
            "it's *": {format!("k{line}"): line},
            "a/b": [line, "m"],
            "list": vec![line; line % 3 + 1],
            "state": if line % 5 == 0 { "on" } else { "off" },
            "word": format!("w{}", 120 / line),
            "day": "2026-03-02",
            "shape": if line % 2 == 0 {
                json!({"is": "dot", "x": line, "y": line})
            } else {
                json!({"is": "text", "words": [], "size": line})
            },
        });
        if line == 1 {
            document["rare"] = json!({"key": 1});
        }
        if line <= 6 {
            document["void"] = Value::Null;
        }
        document
    });
    let decisions = |content: &Value| -> Vec<(String, Value)> {
        let of_row = |row: &Value| {
            let name = |decision: &Value| format!("{} {}", row["path"], decision["verdict"]);
            let all = row["decisions"].as_array().unwrap().iter();
            all.map(|decision| (name(decision), decision["hint"].clone())).collect::<Vec<_>>()
        };
        content["rows"].as_array().unwrap().iter().flat_map(of_row).collect()
    };
    let (before, mut flags) = (content(&[], &data), BTreeSet::new());
    for (name, hint) in decisions(&before) {
        let Some(hint) = hint.as_str() else { continue };
        let unquote = |word: &str| word.trim_matches('\'').replace(r"'\''", "'");
        let words: Vec<_> = hint.splitn(2, ' ').map(unquote).collect();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let after = content(&words, &data);
        assert!(decisions(&after).iter().all(|(other, _)| *other != name), "{hint} keeps {name}");
        assert_ne!(after["schema"], before["schema"], "{hint}");
        assert_eq!(after["schema"], run(&[&["infer"], &words[..]].concat(), &data), "{hint}");
        flags.insert(words[0].to_owned());
    }
    let all = "--closed --enum --list --map --no-enum --no-formats --no-patterns --no-tag --open \
               --record --tuple";
    assert_eq!(Vec::from_iter(flags).join(" "), all);
}

#[test]
fn no_values_keeps_them_out_of_both_reports() {
    let data = lines(600, |line| match line {
        7 => json!({"kind": "secret-a", "state": "Secret", "n": "secret"}),
        8 => json!({"kind": "secret-A", "state": "secret", "n": 1}),
        _ if line % 2 == 0 => json!({"kind": "secret-a", "state": "secret", "n": 1}),
        _ => json!({"kind": "secret-b", "other": true}),
    });
    for flags in [&[][..], &["--html", "-"], &["--tag", "/kind", "--enum", "/state", "--html", "-"]]
    {
        let report = |more: &[&str]| run(&[&["explain"], flags, more].concat(), &data);
        assert!(report(&[]).contains("secret"));
        let hidden = report(&["--no-values"]);
        assert!(hidden.contains("<stdin>:7:") || hidden.contains(r"\u003cstdin>:7:"), "{hidden}");
        assert!(!hidden.to_lowercase().contains("secret"), "{hidden}");
    }
}

#[test]
fn keys_and_values_cannot_end_the_page_s_script() {
    let text = r#"</script><!--"'"#;
    let content = content(&[], &lines(200, |_| json!({text: text})));
    assert_eq!(content["rows"][1]["label"], text);
    assert_eq!(content["rows"][1]["values"], json!([[json!(text).to_string(), 200]]));
}

#[test]
fn a_failed_run_leaves_the_old_page() {
    let folder = Folder::new();
    assert_eq!(folder.run("explain --html page", SHOP).success(), "");
    let page = folder.read("page");
    assert!(page.ends_with("</html>\n"));
    assert_eq!(folder.run("explain --html page", "{").code, 2);
    assert_eq!((folder.read("page"), folder.count_files()), (page, 1));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder.start(["explain"]);
    drop(child.stdout.take());
    let run = Run::finish(child, SHOP);
    assert_eq!((run.code, &*run.stderr), (0, ""));
}

#[test]
fn dirt_is_found_a_thousand_levels_down() {
    let keys = (0..999).map(|n| format!("{{\"k{n}\":")).collect::<Vec<_>>().concat();
    let document = format!("{keys}[{}null]{}", "1,".repeat(200), "}".repeat(999));
    let report = run(&["explain"], &document);
    assert!(report.contains("/k998/*: null in 1 of 201 values"), "{report}");
    assert!(
        report.lines().count() < 100 && report.lines().all(|line| line.len() < 200),
        "{report}"
    );
}
