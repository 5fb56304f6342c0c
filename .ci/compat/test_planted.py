"""Each part of the check fails on a planted break, and lets an addition pass.

JSONLOOM names a binary, which plays the release.
"""

import os
from pathlib import Path

import driver
import flags
import libraries
import pytest
import saved

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ["JSONLOOM"]).resolve()

POINT = "#[derive(Clone)] pub struct Point; impl Point { pub fn norm(&self) {} }"


def api(folder: Path, **sources: str) -> libraries.Rustdoc:
    """Of a workspace with these crates, each of which depends on those before it."""
    dependencies = ""
    for name, source in sources.items():
        (folder / name / "src").mkdir(parents=True)
        (folder / name / "src" / "lib.rs").write_text(source)
        package = f'[package]\nname = "{name}"\nversion = "0.1.0"\nedition = "2024"\n'
        (folder / name / "Cargo.toml").write_text(f"{package}[dependencies]\n{dependencies}")
        dependencies += f'{name}.path = "../{name}"\n'
    (folder / "Cargo.toml").write_text(f'[workspace]\nresolver = "3"\nmembers = {list(sources)}')
    return libraries.api(folder, {"CARGO_TARGET_DIR": str(folder / "target")})


def test_an_item_may_move_to_a_new_crate_if_it_is_re_exported(tmp_path: Path) -> None:
    released = api(tmp_path / "old", part=POINT, top="pub use part::Point;")
    current = api(tmp_path / "new", new=POINT, part="pub use new::Point;", top="pub use part::Point; pub fn f() {}")
    assert list(libraries.breaks(released, current)) == []


def test_a_dropped_re_export_and_what_a_moved_item_lost_are_found(tmp_path: Path) -> None:
    released = api(tmp_path / "old", part=POINT, top="pub use part::Point; pub use {part as kept, part as lost};")
    current = api(tmp_path / "new", new="pub struct Point;", part="pub use new::Point;", top="pub use part as kept;")
    [report] = libraries.breaks(released, current)
    assert "workspace::top::lost" in report
    assert "workspace::top::kept" not in report
    assert "struct workspace::top::Point" in report
    assert "Point::norm" in report
    assert "no longer derives Clone" in report


def altered(folder: Path, script: str) -> Path:
    path = folder / "altered"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def test_a_lost_subcommand_flag_and_value_are_found(tmp_path: Path) -> None:
    lost = ["fold --lenient", "infer -o 1", "infer --method cfd", "merge --draft 4", "generate zsh"]
    patterns = "|".join(f'"{words} --help"' for words in lost)
    current = altered(tmp_path, f'case "$*" in {patterns}|check*) exit 2;; esac')
    refused = {fault.split("`")[1].removeprefix("jsonloom ") for fault in flags.breaks(BINARY, current)}
    assert {words for words in refused if not words.startswith("check")} == set(lost)
    assert "check --help" in refused


@pytest.mark.parametrize("words", ["fould", "fold --lenent", "infer --method cdf", "generate zhs", "fold --plan"])
def test_the_binary_refuses_wrong_words_before_it_gives_help(words: str) -> None:
    assert not flags.accepts(BINARY, words.split())


def test_changed_signatures_and_a_lost_flag_of_the_job_are_found(tmp_path: Path) -> None:
    source = (ROOT / driver.PATH).read_text()
    for old, new in [
        ("def infer(", "def learn("),
        ("summary: str, *,", "summary: str, draft: str, *, added: int = 0,"),
        ("data: str | DataFrame, plan: str,", "plan: str, data: str | DataFrame,"),
        ("whole_files: bool = False", "whole_files: bool = True"),
        ('"--save"', '"--keep"'),
    ]:
        source = source.replace(old, new)
    (tmp_path / "driver.py").write_text(source)
    assert sorted(driver.breaks(ROOT / driver.PATH, tmp_path / "driver.py")) == [
        "Loom.__init__: `whole_files` has another default, or none",
        "Loom.fold: `data` has moved",
        "Loom.fold: `plan` has moved",
        "Loom.infer is gone",
        "Loom.schema: `draft` is new and has no default",
        "the job has lost `infer --save`",
    ]


def test_a_state_that_starts_afresh_and_a_refused_summary_are_found(tmp_path: Path) -> None:
    script = f'case "$1 $2" in "infer --state") rm "$3";; "merge summary") echo >summary;; esac; exec "{BINARY}" "$@"'
    faults = "\n".join(saved.breaks(BINARY, altered(tmp_path, script), ROOT / "testdata"))
    assert "the state from shop.jsonl: /documents is" in faults
    assert "the summary from shop.jsonl: error:" in faults
    assert "the plan" not in faults


def test_a_summary_may_gain_statistics_and_lose_none() -> None:
    released = {"values": None, "members": [["a", 2, 1, {"null": 2}]]}
    grown = {"runs": 1, "values": [["x", 1, 1]], "members": [["a", 2, 1, 9, {"null": 2, "runs": 1}]]}
    assert list(saved.losses(released, grown, "")) == []
    shrunk = {"members": [["a", 2, 0, {}]]}
    assert list(saved.losses(released, shrunk, "")) == [
        '/members/"a"/counts/1 is 0, and not 1',
        '/members/"a"/place/null is null, and not 2',
    ]
