"""Scores a command that infers a schema, judged by an independent validator.

A dataset's distinct records are split by hash, or as they come: the start of the file is today's data
and the rest is tomorrow's. The command learns from the first share, and its schema is measured with
formats asserted:

    sound   it is a valid schema and accepts every record that it was learned from
    recall  the share of unseen records that it accepts
    catch   of those that it accepts, the share that it rejects once corrupted, averaged over the kinds
    F1      as if good and corrupted records arrived equally often
"""

import hashlib
import json
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import jsonschema_rs
from corruptions import CORRUPTIONS, Json, Judge, Place, corrupt, walk

MIN_TEST = 15
MAX_TEST = 1000
MAX_PER_KIND = 200
MIN_PER_KIND = 10
# The start of these files lacks whole kinds of record, so it says nothing of the rest.
SORTED_BY_KIND = {"yelp-merged", "itunes-search", "github-webhooks", "minecraft-loot-tables"}
TIMEOUT_SECONDS = 300

# A program and its arguments, to which the file of records is added. It prints a schema.
Command = list[str]


@dataclass
class Split:
    lines: list[bytes]
    unseen: list[Json]
    # For each kind of corruption, unseen records with their corrupted copies.
    corrupted: dict[str, list[tuple[Json, Json]]]


@dataclass
class Score:
    sound: bool = False
    recall: float = 0
    f1: float = 0
    size: int = 0


def datasets(corpus: Path, in_order: bool) -> list[Path]:
    folders = sorted(path.parent for path in corpus.glob("*/data.jsonl"))
    return [folder for folder in folders if not (in_order and folder.name in SORTED_BY_KIND)]


def split(folder: Path, share: float, in_order: bool) -> Split:
    def by_hash(line: bytes) -> bytes:
        return hashlib.sha256(line).digest()

    lines = [line for line in dict.fromkeys((folder / "data.jsonl").read_bytes().splitlines()) if line]
    cut = min(max(round(len(lines) * share), 20), len(lines) - MIN_TEST)
    lines = lines[:cut] + sorted(lines[cut:], key=by_hash) if in_order else sorted(lines, key=by_hash)
    records = [json.loads(line) for line in lines]
    test = records[cut:][-MAX_TEST:]

    places: dict[str, Place] = defaultdict(Place)
    for record in records:
        for name, value, _, _ in walk(record):
            places[name].add(value)
    for place in places.values():
        place.settle()

    truth: Judge | None = None
    if (folder / "schema.json").exists():
        schema = json.loads((folder / "schema.json").read_bytes())
        truth = jsonschema_rs.validator_for(schema, validate_formats=False).is_valid
        test = [record for record in test if truth(record)]

    corrupted = {}
    for corruption in CORRUPTIONS:
        rng = random.Random(corruption.__name__)
        tries = ((record, corrupt(record, corruption, places, truth, rng)) for record in test[:MAX_PER_KIND])
        pairs = [(record, broken) for record, broken in tries if broken is not None]
        if len(pairs) >= MIN_PER_KIND:
            corrupted[corruption.__name__] = pairs
    return Split(lines[:cut], test, corrupted)


def infer(command: Command, lines: list[bytes]) -> tuple[Json, Judge]:
    """The schema of some records, and whether it accepts a value."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "records.jsonl")
        path.write_bytes(b"\n".join(lines) + b"\n")
        run = subprocess.run([*command, str(path)], capture_output=True, check=True, timeout=TIMEOUT_SECONDS)
    schema = json.loads(run.stdout)
    return schema, jsonschema_rs.validator_for(schema, validate_formats=True).is_valid


def score(command: Command, data: Split) -> Score:
    """A command that fails, or prints no valid schema, scores nothing."""
    try:
        schema, accepts = infer(command, data.lines)
    except (ValueError, subprocess.SubprocessError) as error:
        print(f"no schema: {str(error)[:200]}", file=sys.stderr)
        return Score()
    recall = sum(map(accepts, data.unseen)) / len(data.unseen)
    rejected = [[not accepts(broken) for good, broken in pairs if accepts(good)] for pairs in data.corrupted.values()]
    catch = sum(sum(kind) / max(len(kind), 1) for kind in rejected) / max(len(rejected), 1)
    return Score(
        sound=all(accepts(json.loads(line)) for line in data.lines),
        recall=recall,
        f1=2 * recall / (1 + recall + (1 - catch)),
        size=len(json.dumps(schema, separators=(",", ":"))),
    )
