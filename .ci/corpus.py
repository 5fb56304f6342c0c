#!/usr/bin/env python3
"""Checks a jsonloom binary on real data, judged by an independent validator.

    corpus.py BINARY SHARED

SHARED holds `corpus/` and `suites/valid-json/`. Python must find the scorers in `xtask/quality`.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

import jsonschema_rs
import meaning
from faults import accepts, report
from score import datasets, score, split

METHODS = ["auto", "gold", "compact", "kreduce", "lreduce", "jxplain", "tree", "cfd"]

# The least mean F1 and recall of the default method, by the share of records that it learns from and
# whether those are the first.
# They stand just under the figures in docs/benchmarks.md, so that a fall is noticed.
FLOORS = {
    (0.1, True): (0.914, 0.920),
    (0.5, True): (0.940, 0.971),
    (0.1, False): (0.931, 0.970),
    (0.9, False): (0.967, 0.986),
}
MAX_BYTES_AT_A_TENTH = 222_000

# How many of the model-labelled places of each kind must be told apart as a reader would.
MEANING_FLOORS = {"free": 77, "closed": 18, "shaped": 12, "tags": 12}


class Checks:
    """Each `check_` method yields what is wrong."""

    def __init__(self, binary: str, shared: Path) -> None:
        self.binary = binary
        self.shared = shared
        self.corpus = shared / "corpus"

    def infer(self, path: Path, *flags: str, stdin: bytes | None = None) -> bytes:
        command = [self.binary, "infer", str(path), *flags]
        return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout

    def schema(self, dataset: str, method: str) -> Any:
        return json.loads(self.infer(self.corpus / dataset / "data.jsonl", "--method", method))

    def check_every_valid_file_is_read(self) -> Iterator[str]:
        files = sorted((self.shared / "suites" / "valid-json").glob("*.json"))
        if not files:
            yield "there are no files"
        for path in files:
            if not accepts(self.infer(path))(json.loads(path.read_bytes())):
                yield f"the schema of {path.name} rejects it"

    def check_every_method_is_sound(self) -> Iterator[str]:
        files = sorted(self.corpus.glob("*/data.json*"))
        if not files:
            yield "there are no datasets"
        for path in files:
            text = path.read_bytes()
            documents = [json.loads(part) for part in (text.splitlines() if path.suffix == ".jsonl" else [text])]
            for method in METHODS:
                # One branch for each document makes this quadratic, so it gets the first few.
                if method == "lreduce":
                    part = documents[:50]
                    schema = self.infer(Path("-"), "--method", method, stdin=to_lines(part))
                else:
                    part, schema = documents, self.infer(path, "--method", method)
                if not all(map(accepts(schema), part)):
                    yield f"{method} is unsound on {path.parent.name}"

    def check_scores(self) -> Iterator[str]:
        for (share, in_order), (least_f1, least_recall) in FLOORS.items():
            splits = (split(folder, share, in_order) for folder in datasets(self.corpus, in_order))
            rows = [score([self.binary, "infer"], data) for data in splits]
            f1, recall = mean(row.f1 for row in rows), mean(row.recall for row in rows)
            figures = f"from {share:.0%}, in order {in_order}: F1 {f1:.3f}, recall {recall:.3f}"
            print(f"  {figures}")
            if f1 < least_f1 or recall < least_recall or not all(row.sound for row in rows):
                yield f"{figures}, or a schema is unsound"
            if share == 0.1 and sum(row.size for row in rows) >= MAX_BYTES_AT_A_TENTH:
                yield "the schemas are too large"

    def check_meaning(self) -> Iterator[str]:
        labels = meaning.verdicts([self.binary, "infer"], self.corpus)
        for kind, least in MEANING_FLOORS.items():
            if sum(labels[kind]) < least:
                yield f"fewer than {least} labels of the kind {kind} hold"

    def check_compaction(self) -> Iterator[str]:
        gold, compact = self.schema("wikidata", "gold"), self.schema("wikidata", "compact")
        if len(json.dumps(compact)) > 0.05 * len(json.dumps(gold)):
            yield "wikidata shrinks by less than 95%"
        if "patternProperties" not in json.dumps(compact["properties"]["claims"])[:200]:
            yield "wikidata's claims have no pattern"

    def check_jxplain(self) -> Iterator[str]:
        if score([self.binary, "infer", "--method", "jxplain"], split(self.corpus / "pharma", 0.01, False)).recall < 1:
            yield "pharma's map is not found in a hundredth of the records"
        entities = self.schema("yelp-merged", "jxplain")["anyOf"]
        if len(entities) > 8:
            yield f"yelp-merged has {len(entities)} entities"
        folder = self.corpus / "yelp-merged"
        records = [json.loads(line) for line in (folder / "data.jsonl").read_bytes().splitlines()]
        labels = (folder / "labels.txt").read_text().split()
        for entity in map(jsonschema_rs.validator_for, entities):
            tables = {label for record, label in zip(records, labels, strict=True) if entity.is_valid(record)}
            if len(tables) != 1:
                yield f"an entity of yelp-merged has the tables {sorted(tables)}"

    def check_sorted_input(self) -> Iterator[str]:
        """Sorted by type and grown far past the sample, from a pipe, the root has the same variants."""
        for dataset, times in [("yelp-merged", 40), ("github-events", 5)]:
            path = self.corpus / dataset / "data.jsonl"
            records = [json.loads(line) for line in path.read_bytes().splitlines()]
            groups: dict[str, list[Any]] = {}
            for record in records:
                groups.setdefault(record.get("type") or " ".join(sorted(record)), []).append(record)
            grown = b"".join(to_lines(group) * times for group in groups.values())
            root = json.loads(self.infer(Path("-"), stdin=grown))
            # Types that come last were still arriving, so there may be a branch for others.
            variants = [it for it in root.get("oneOf") or root.get("anyOf") or [] if it != {"$ref": "#/$defs/Other"}]
            if len(variants) != len(groups):
                yield f"{dataset} has {len(variants)} variants for {len(groups)} types"

    def check_code_generators(self) -> Iterator[str]:
        """Each value of a tag becomes a named type in Python and in TypeScript."""
        generators = [
            ("datamodel-codegen --disable-warnings --input-file-type jsonschema --input", r"class (\w+)"),
            ("json2ts --input", r"export (?:interface|type) (\w+)"),
        ]
        for dataset, tags in [("github-events", ["type"]), ("itunes-search", ["kind", "wrapperType"])]:
            path = self.corpus / dataset / "data.jsonl"
            records = map(json.loads, path.read_bytes().splitlines())
            values = {next(record[tag] for tag in tags if tag in record) for record in records}
            with tempfile.TemporaryDirectory() as scratch:
                schema = Path(scratch, "schema.json")
                self.infer(path, "-o", str(schema))
                for command, declaration in generators:
                    code = subprocess.check_output([*command.split(), schema], text=True)
                    types = {name.lower() for name in re.findall(declaration, code)}
                    for value in sorted(values):
                        if value.replace("-", "").lower() not in types:
                            yield f"{command.split()[0]} has no type for {value}"


def to_lines(documents: list[Any]) -> bytes:
    return "".join(json.dumps(document) + "\n" for document in documents).encode()


def main() -> int:
    binary, shared = sys.argv[1:]
    return report(Checks(binary, Path(shared)))


if __name__ == "__main__":
    sys.exit(main())
