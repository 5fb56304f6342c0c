#!/usr/bin/env python3
"""Checks a schema's later life on real data: updating it, its names, and loading it in Ajv.

    life.py BINARY SHARED

SHARED holds `corpus/`. Python must find the scorers in `xtask/quality`, and Node the packages `ajv` and `ajv-formats`.
"""

import difflib
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from faults import accepts, report
from score import split

# An updated schema should reject this share of the corruptions that one inferred from all data does.
# It cannot where the first half already gave a looser schema; docs/benchmarks.md names those datasets.
MIN_CATCH = 0.9
MAX_SHORT_OF_IT = 5

# The share of all names that must stay, and of those whose definition keeps its keys.
MIN_NAMES_KEPT = (0.86, 0.95)
MAX_NUMBERED = 0.05

# The recipe of the guide. It prints whatever Ajv logs or throws.
AJV = """
const Ajv = require("ajv/dist/2020");
const addFormats = require("ajv-formats");
for (const file of process.argv.slice(1)) {
  const say = (...words) => console.log(file, ...words);
  const ajv = new Ajv({ allowUnionTypes: true, strictTuples: false, logger: { log: say, warn: say, error: say } });
  addFormats(ajv);
  try { ajv.compile(require(file)); } catch (error) { say(error.message); }
}
"""


class Checks:
    """Each `check_` method yields what is wrong."""

    def __init__(self, binary: str, shared: Path, scratch: Path) -> None:
        self.binary = binary
        self.scratch = scratch
        self.folders = sorted(path.parent for path in shared.glob("corpus/*/data.jsonl"))
        assert self.folders, "there are no datasets"

    def run(self, *arguments: str | Path, lines: list[bytes]) -> str:
        done = subprocess.run([self.binary, *arguments], input=b"\n".join(lines), capture_output=True, check=False)
        assert done.returncode == 0, f"{arguments}: {done.stdout.decode()[:500]}{done.stderr.decode()}"
        return done.stdout.decode()

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def check_the_second_half_widens_a_described_schema(self) -> Iterator[str]:
        short = []
        for folder in self.folders:
            lines = records(folder)
            first = json.loads(self.run("infer", lines=lines[: len(lines) // 2]))
            notes = describe(first)
            old = self.write("old.json", json.dumps(first, indent=4))
            text = self.run("update", old, lines=lines[len(lines) // 2 :])
            if not all(map(accepts(text), map(json.loads, lines))):
                yield f"{folder.name}: the update is unsound"
            if text.count('"description": "Note ') != notes:
                yield f"{folder.name}: a description is lost"
            changes = [self.binary, "diff", str(old), str(self.write("new.json", text)), "--output", "json"]
            listed = subprocess.run(changes, capture_output=True, text=True, check=False)
            if listed.returncode != 0:
                yield f"{folder.name}: diff says {listed.stderr.strip()}"
            corrupted = split(folder, 0.1, False).corrupted
            own, whole = (catch(schema, corrupted) for schema in (text, self.run("infer", lines=lines)))
            print(f"  {folder.name:24} catches {own:.3f}, against {whole:.3f}", flush=True)
            if own < MIN_CATCH * whole:
                short.append(folder.name)
        if len(short) > MAX_SHORT_OF_IT:
            yield f"the update catches too little in {short}"

    def check_one_odd_record_alters_a_few_lines_of_a_written_schema(self) -> Iterator[str]:
        folders = [folder for folder in self.folders if (folder / "schema.json").exists()]
        assert folders, "no dataset has a schema"
        for folder in folders:
            path = folder / "schema.json"
            old, is_valid = path.read_bytes().decode(), accepts(path.read_text())
            valid = [record for record in map(json.loads, records(folder)) if is_valid(record)]
            if self.run("update", path, lines=[json.dumps(record).encode() for record in valid]) != old:
                yield f"{folder.name}: valid records change it"
            for record in [odd for odd in oddities(valid[0]) if not is_valid(odd)]:
                new = self.run("update", path, lines=[json.dumps(record).encode()])
                # A union whose branches come to overlap has to be loosened, wherever it is.
                texts = (text.replace('"oneOf"', '"anyOf"').splitlines() for text in (old, new))
                edits = difflib.SequenceMatcher(None, next(texts), next(texts), autojunk=False)
                altered = sum(end - start for tag, start, end, _, _ in edits.get_opcodes() if tag != "equal")
                print(f"  {folder.name:24} {altered} lines altered", flush=True)
                if altered > 3 or not accepts(new)(record):
                    yield f"{folder.name}: {altered} lines are altered, or the record is rejected"

    def check_names_stay(self) -> Iterator[str]:
        kept: list[bool] = []
        kept_by_same: list[bool] = []
        numbered: list[bool] = []
        for folder in self.folders:
            lines = records(folder)
            parts = (lines[: len(lines) * 9 // 10], lines)
            old, new = (json.loads(self.run("infer", lines=part)).get("$defs", {}) for part in parts)
            outlines = [outline(definition) for definition in new.values()]
            kept += [name in new for name in old]
            kept_by_same += [name in new for name in old if outline(old[name]) in outlines]
            numbered += [name[-1].isdigit() and re.sub(r"\d+$", "", name) in new for name in new]
        shares = (mean(kept), mean(kept_by_same))
        print(f"  {shares[0]:.1%} of {len(kept)} names stay, {shares[1]:.1%} of the {len(kept_by_same)} with the same keys")
        print(f"  {mean(numbered):.1%} of {len(numbered)} are numbered")
        if any(share < least for share, least in zip(shares, MIN_NAMES_KEPT)) or mean(numbered) >= MAX_NUMBERED:
            yield "too few names stay, or too many are numbered"

    def check_ajv_loads_every_schema_in_silence(self) -> Iterator[str]:
        files = [self.write(f"{it.name}.json", self.run("infer", lines=records(it))) for it in self.folders]
        yield from subprocess.check_output(["node", "-e", AJV, *map(str, files)], text=True).splitlines()


def records(folder: Path) -> list[bytes]:
    return (folder / "data.jsonl").read_bytes().splitlines()


def outline(definition: Any) -> Any:
    """A definition's keys with their tags, or else the keywords that it has."""
    fields = definition.get("properties", {})
    return {key: field and field.get("const") for key, field in fields.items()} or sorted(definition)


def catch(schema: str, corrupted: dict[str, list[Any]]) -> float:
    is_valid = accepts(schema)
    return mean(mean(not is_valid(broken) for _, broken in pairs) for pairs in corrupted.values())


def describe(schema: Any) -> int:
    """Gives the schema, its definitions and all their fields a description, and counts them."""
    parts = [schema, *schema.get("$defs", {}).values()]
    parts += [field for part in parts for field in part.get("properties", {}).values() if field is not False]
    for number, part in enumerate(parts):
        part["description"] = f"Note {number}"
    return len(parts)


def oddities(record: Any) -> Iterator[Any]:
    """The record with a new key, and with one of its values turned into a boolean."""
    yield record | {"brandNew": 1}
    for key in list(record)[:3]:
        yield record | {key: True}


def main() -> int:
    binary, shared = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        return report(Checks(binary, Path(shared), Path(scratch)))


if __name__ == "__main__":
    sys.exit(main())
