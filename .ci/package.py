#!/usr/bin/env python3
"""Checks the installed Python package on real data, and on the official test suite.

    package.py BINARY SHARED
"""

import json
import subprocess
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import jsonloom
from faults import report


class Checks:
    """Each `check_` method yields what is wrong."""

    def __init__(self, binary: str, shared: Path) -> None:
        self.binary = binary
        self.shared = shared

    def check_records_give_the_commands_schema(self) -> Iterator[str]:
        datasets = sorted((self.shared / "corpus").glob("*/data.json*"))
        if not datasets:
            yield "there are no datasets"
        for data in datasets:
            texts = data.read_bytes().splitlines() if data.suffix == ".jsonl" else [data.read_bytes()]
            printed = subprocess.run([self.binary, "infer", data], capture_output=True, check=True)
            if jsonloom.infer(map(json.loads, texts)) != json.loads(printed.stdout):
                yield data.parent.name

    def check_the_official_suite(self) -> Iterator[str]:
        suite, count = self.shared / "suites" / "json-schema-test-suite", 0
        resolve = {"http://localhost:1234/": suite / "remotes"}
        for file in sorted(suite.glob("tests/draft*/*.json")):
            draft = file.parent.name.removeprefix("draft")
            for group in json.loads(file.read_bytes()):
                validator = jsonloom.Validator(group["schema"], draft=draft, resolve=resolve)
                for test in group["tests"]:
                    count += 1
                    verdicts = [validator.is_valid(test["data"]), not [*validator.iter_errors(test["data"])]]
                    if verdicts != [test["valid"]] * 2:
                        yield f"{draft}, {group['description']}: {test['description']}"
        print(f"  {count} tests")
        if not count:
            yield "there are no tests"


if __name__ == "__main__":
    warnings.simplefilter("ignore", jsonloom.JsonloomWarning)
    sys.exit(report(Checks(sys.argv[1], Path(sys.argv[2]))))
