"""The command line, under spark-submit."""

import json
import os
import subprocess
from pathlib import Path

import pytest

import jsonloom_spark


def submit(settings: dict[str, str], binary: Path, folder: Path, line: str) -> int:
    program = Path(os.environ["SPARK_HOME"], "bin", "spark-submit")
    options = [f"--conf={key}={value}" for key, value in settings.items()]
    command = [program, *options, jsonloom_spark.__file__, *line.split(), "--binary", binary]
    return subprocess.run(command, cwd=folder, timeout=300).returncode


def test_infer_writes_the_schema_and_the_summary(
    settings: dict[str, str], binary: Path, tmp_path: Path
) -> None:
    (tmp_path / "data").mkdir()
    for number in range(3):
        (tmp_path / f"data/{number}.json").write_text(json.dumps({"id": number}, indent=2))
    line = "infer data --whole-files -o schema --save summary --flags=--closed"
    assert submit(settings, binary, tmp_path, line) == 0
    for command in (["infer", "data"], ["merge", "summary"]):
        schema = subprocess.check_output([binary, *command, "--closed"], cwd=tmp_path)
        assert schema == (tmp_path / "schema").read_bytes()


def test_validate_writes_the_errors_and_exits_with_1(
    settings: dict[str, str], binary: Path, tmp_path: Path, capfd: pytest.CaptureFixture[str]
) -> None:
    (tmp_path / "schema").write_text('{"type": "integer"}')
    (tmp_path / "data").write_text("1 // one\n{\ntrue\n")
    # A second cluster would cost more than it shows.
    local = {**settings, "spark.master": "local[1]"}
    line = "validate schema data -o errors --lenient --skip-invalid"
    assert submit(local, binary, tmp_path, line) == 1
    printed = "".join(capfd.readouterr())
    assert f"a record of {(tmp_path / 'data').as_uri()} is not one document: '{{'" in printed
    assert "invalid rows skipped in all: 1" in printed
    [part] = (tmp_path / "errors").glob("part-*.json")
    error = json.loads(part.read_text())
    assert (error["source"], error["document"]) == ((tmp_path / "data").as_uri(), "true")
