//! The `console` blocks of the READMEs and the manual, run in a shell.
//!
//! A line that starts with `$ ` is a command, and the lines after it are what it prints. A line of
//! `...` stands for any number of lines, and `[exit N]` for an exit code other than 0.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::SHOP;
use crate::folder::{BINARY, Folder};

const README: &str = include_str!("../../../../README.md");
const COMMANDS: &str = include_str!("../../../../docs/commands.md");

/// The texts of a page's code blocks in this language.
fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let code = page.split("```").skip(1).step_by(2);
    let blocks: Vec<_> =
        code.filter_map(|code| code.strip_prefix(language)?.strip_prefix('\n')).collect();
    assert!(!blocks.is_empty(), "no block is in {language}");
    blocks
}

/// A folder that looks like the checkout, as far as the manual's commands go.
fn checkout() -> Folder {
    let folder = Folder::new();
    let testdata = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata");
    std::os::unix::fs::symlink(testdata, folder.path("testdata")).unwrap();
    folder
}

fn shell(folder: &Folder, line: &str) -> String {
    let script = format!("exec 2>&1; HOME=$PWD; jsonloom() {{ \"$0\" \"$@\"; }}; {line}");
    let output =
        Command::new("sh").args(["-c", &script, BINARY]).current_dir(folder.path("")).output();
    let output = output.unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    match output.status.code().unwrap() {
        0 => printed,
        code => format!("{printed}[exit {code}]\n"),
    }
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn check_console(page: &str) {
    let folder = checkout();
    for block in blocks(page, "console") {
        for step in format!("\n{block}").split("\n$ ").skip(1) {
            let shown: Vec<_> = step.lines().collect();
            let printed = shell(&folder, shown[0]);
            let lines: Vec<_> = printed.lines().collect();
            assert!(matches(&shown[1..], &lines), "$ {}\n{printed}", shown[0]);
        }
    }
}

#[test]
fn every_command_of_the_manual_is_run_and_prints_what_is_shown() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = [".", "../..", "../../docs", "../../docs/methods"].map(|it| here.join(it));
    let files = folders.iter().flat_map(|it| it.read_dir().unwrap()).map(|it| it.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|it| it == "md"));
    let mut checked = 0;
    for page in pages.map(|file| std::fs::read_to_string(file).unwrap()) {
        // Any other block of code would escape the check.
        let code = page.split("```").skip(1).step_by(2).flat_map(str::lines);
        let mut lines = code.chain(page.lines().filter_map(|line| line.strip_prefix("    ")));
        assert_eq!(lines.find(|line| line.starts_with("jsonloom ") && !line.contains(" = ")), None);
        if page.contains("```console") {
            check_console(&page);
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
fn the_readme_shows_its_example_and_that_schema() {
    assert!(SHOP.starts_with(blocks(README, "jsonl")[0]));
    let line = README.lines().find_map(|line| line.strip_prefix("cargo run --release -q --bin "));
    let printed = shell(&checkout(), &line.unwrap().replace(" -- ", " "));
    let parse = |text| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parse(blocks(README, "json")[0]), parse(&printed));
}

#[test]
fn the_page_on_the_command_line_names_every_command_and_flag() {
    let help = |line: &str| Folder::new().run(line, "").success();
    let overview = help("--help");
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(names.contains(&"infer"));
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').map(str::to_owned).collect()
    };
    let known = words(COMMANDS);
    for name in names {
        assert!(COMMANDS.contains(&format!("jsonloom {name}")), "{name}");
        for flag in words(&help(&format!("{name} -h"))).iter().filter(|it| it.starts_with("--")) {
            assert!(known.contains(flag), "{name} {flag}");
        }
    }
}
