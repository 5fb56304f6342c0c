"""Saved files: a plan, a summary and a state that the release wrote take more data and lose no count.

Both binaries continue from the release's files. Every count that the release then has, the checkout
must have too. It may store more, and may settle the counts to another schema.
"""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema_rs

# The first data, and a plan to follow in place of a new one. The two plans use all of the format.
CASES = [
    ("shop.jsonl", None),
    ("formats/v1/documents.jsonl", None),
    ("formats/v1/documents.jsonl", "formats/v1/evidence.plan"),
    ("formats/v1/documents.jsonl", "formats/v1/class.plan"),
]

# Each writes `result` and `schema`.
CONTINUATIONS = {
    "plan": ["fold --plan plan first more -o result", "merge result -o schema"],
    "summary": ["fold --plan plan more -o added", "merge summary added --save result -o schema"],
    "state": ["infer --state result more -o schema"],
}


def breaks(released: Path, current: Path, testdata: Path) -> Iterator[str]:
    for data, plan in CASES:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            first = (testdata / data).read_text()
            # Both what the files have counted, and what is new to them.
            more = first.splitlines(keepends=True)[0] + (testdata / "today.jsonl").read_text()
            (folder / "first").write_text(first)
            (folder / "more").write_text(more)
            if plan:
                shutil.copy(testdata / plan, folder / "plan")
            else:
                run(released, folder, "plan first -o plan")
            run(released, folder, "fold --plan plan first -o summary")
            run(released, folder, "infer --state state first" + (" --plan plan" if plan else ""))
            documents = [json.loads(line) for line in (first + more).splitlines()]
            for kind in CONTINUATIONS:
                for fault in continuation_breaks(released, current, folder, kind, documents):
                    yield f"the {kind} from {plan or data}: {fault}"


def continuation_breaks(released: Path, current: Path, folder: Path, kind: str, documents: list[Any]) -> Iterator[str]:
    expected, _ = continued(released, folder, kind)
    try:
        found, schema = continued(current, folder, kind)
    except subprocess.CalledProcessError as error:
        yield error.stderr.strip()
        return
    yield from losses({key: expected[key] for key in ("documents", "places")}, found, "")
    if not all(map(jsonschema_rs.validator_for(schema, validate_formats=True).is_valid, documents)):
        yield "its schema rejects a document"


def continued(binary: Path, folder: Path, kind: str) -> tuple[Any, Any]:
    """The body of the summary, and the schema, once the file of this kind has taken more data."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(folder, Path(scratch, "copy"))
        if kind == "state":
            (copy / "state").rename(copy / "result")
        for line in CONTINUATIONS[kind]:
            run(binary, copy, line)
        return json.loads((copy / "result").read_text().split("\n")[1]), json.loads((copy / "schema").read_text())


def run(binary: Path, folder: Path, line: str) -> None:
    subprocess.run([binary, *line.split()], cwd=folder, capture_output=True, text=True, check=True)


def losses(expected: Any, found: Any, path: str) -> Iterator[str]:
    """Where `found` lacks or alters something of `expected`, in which null is a statistic past its cap."""
    expected, found = by_name(expected), by_name(found)
    if isinstance(expected, dict) and isinstance(found, dict):
        for name, inner in expected.items():
            yield from losses(inner, found.get(name), f"{path}/{name}")
    elif expected is not None and expected != found:
        yield f"{path} is {json.dumps(found)[:80]}, and not {json.dumps(expected)[:80]}"


def by_name(value: Any) -> Any:
    """A list as an object: rows `[key, count, documents, ..., place]` by key, and all else by index."""
    if not isinstance(value, list):
        return value
    if not all(isinstance(row, list) for row in value):
        return dict(enumerate(value))
    return {
        json.dumps(key): {
            "counts": [cell for cell in cells if not isinstance(cell, dict)],
            "place": next((cell for cell in cells if isinstance(cell, dict)), None),
        }
        for key, *cells in value
    }
