"""A row is a document: what a task makes of its rows, with the binary and no cluster."""

import json
import random
from pathlib import Path

import pytest

from jsonloom_spark import JsonloomError, _validate

# Every document fails it once, so the errors are the documents that were read.
NOTHING = '{"not": {}}'


def read(binary: Path, rows: list[str], *flags: str) -> tuple[list[str], list[str]]:
    """The rows that were taken for documents, and the warnings."""
    warnings: list[str] = []
    records = [(row.encode(), "file:/data") for row in rows]
    errors = _validate(binary, warnings.append, NOTHING, flags, records)
    return [document for _, document, *_ in errors], warnings


def is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def test_random_rows_are_read_if_and_only_if_they_are_json(binary: Path) -> None:
    rng = random.Random(1)
    tokens = [*'{}[]",: \n\\', "1", "null", '"a"', '"a":', '"]"', '"\\""', '"\\\\"', "{}", "[]"]
    rows = ["".join(rng.choices(tokens, k=rng.randint(1, 6))) for _ in range(20_000)]
    rows += [f"[{row}]" for row in rows]
    rng.shuffle(rows)
    valid = [row for row in rows if is_json(row)]
    assert len(valid) > 2000

    documents, warnings = read(binary, rows, "--skip-invalid")
    assert documents == valid
    skipped = sum(int(text.split()[2]) for text in warnings if text.startswith("warning: skipped"))
    assert skipped == sum(not row.isspace() for row in rows) - len(valid)


@pytest.mark.parametrize("flags", [[], ["--lenient"]])
@pytest.mark.parametrize(
    "rows",
    [
        ['{"a":', "1}"],
        ["[1,", "2]"],
        ["[1 /* ]", "[ */ ]"],
        ["1 2"],
        ["{}{}"],
        ['"a""b"'],
        ["[1]\n[2]"],
        ["[", "] 1"],
    ],
)
def test_rows_that_a_stream_would_accept_are_refused(
    binary: Path, rows: list[str], flags: list[str]
) -> None:
    with pytest.raises(JsonloomError, match="a record of file:/data"):
        read(binary, ["0", *rows, "0"], *flags)
    assert read(binary, ["0", *rows, "0"], *flags, "--skip-invalid")[0] == ["0", "0"]


def test_a_comment_ends_with_its_line_or_its_row(binary: Path) -> None:
    rows = ['[1, // "]\n2,]', '"/*" # */', '```json\n{"a": NaN}\n```', "/* [\n */ -Infinity"]
    assert read(binary, ["// no document", *rows], "--lenient")[0] == rows
    with pytest.raises(JsonloomError, match="--lenient accepts this"):
        read(binary, rows[:1])
