#!/usr/bin/env python3
"""Compares the rules of `jsonloom infer --method cfd` with those of Klessinger et al.'s own tool.

Usage: cfd_rules.py BINARY CORPUS

CORPUS has a folder for each of the paper's datasets, with `data.json` and the authors' output in
`expected/threshold-N.json`. Both must have the same paths, tags, values and siblings, and our type
must be theirs or a deeper one. Exits with 1 on any difference, and with 2 if a run fails.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

Schema = dict[str, Any]

# The number of rules at each support, in percent: Table 2 of the paper.
TABLE_2: dict[str, dict[int, int]] = {
    "topojson-germany": {50: 4, 35: 5, 15: 6},
    "topojson-eu": {50: 3, 35: 3, 15: 4},
    "geojson-berlin": {50: 4, 35: 5, 15: 8},
    "geojson-us-house": {50: 2, 35: 2, 15: 2},
}


class Rule(NamedTuple):
    path: str
    tag: str
    value: str
    sibling: str

    def __str__(self) -> str:
        return f"at {self.path or 'the root'}: [{self.tag} = {self.value}] -> {self.sibling}"


def walk(schema: Schema, path: str) -> Iterator[tuple[Rule, Schema]]:
    """Yields each rule in `schema` with the type that it implies."""
    for keyword, value in schema.items():
        if keyword == "if":
            [(tag, pinned)] = value["properties"].items()
            for sibling, implied in schema["then"]["properties"].items():
                yield Rule(path, tag, json.dumps(pinned["const"]), sibling), implied
        elif keyword == "else":
            yield from walk(value, path)
        elif keyword == "allOf":
            for part in value:
                yield from walk(part, path)
        elif keyword == "properties":
            for key, inner in value.items():
                yield from walk(inner, f"{path}/{key}")
        elif keyword == "items":
            yield from walk(value, f"{path}/*")
        elif keyword != "then":
            raise ValueError(f"unexpected `{keyword}` among the rules at {path or 'the root'}")


def rules(composite: Schema) -> dict[Rule, Schema]:
    """The rules of a composite schema, which are the second member of its `allOf`."""
    return dict(walk(composite["allOf"][1], "")) if "allOf" in composite else {}


def refines(ours: Any, theirs: Any) -> bool:
    """Whether our type says all that theirs does, in the same words."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return all(key in ours and refines(ours[key], value) for key, value in theirs.items())
    return bool(ours == theirs)


def differences(ours: dict[Rule, Schema], theirs: dict[Rule, Schema], count: int) -> Iterator[str]:
    if len(theirs) != count:
        yield f"the expected output has {len(theirs)} rules, and the paper {count}"
    for rule in sorted(ours.keys() | theirs.keys()):
        if rule not in ours:
            yield f"missing: {rule}"
        elif rule not in theirs:
            yield f"extra: {rule}"
        elif not refines(ours[rule], theirs[rule]):
            yield f"{rule}: {json.dumps(ours[rule])} does not refine {json.dumps(theirs[rule])}"


def compare(binary: str, folder: Path, percent: int, count: int) -> bool:
    """Prints how one run compares, and returns whether it agrees."""
    command = [binary, "infer", str(folder / "data.json"), "--method", "cfd"]
    command += ["--min-support", str(percent / 100)]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=60)
    ours = rules(json.loads(run.stdout))
    theirs = rules(json.loads((folder / "expected" / f"threshold-{percent}.json").read_bytes()))
    found = list(differences(ours, theirs, count))
    deeper = sum(ours.get(rule) != implied for rule, implied in theirs.items())
    verdict = "DIFFERENT" if found else f"the same, {deeper} with a deeper type"
    print(f"{folder.name} at {percent}%: {len(ours)} rules, {verdict}")
    for line in found:
        print(f"  {line}")
    return not found


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare cfd's rules with the authors' output.")
    parser.add_argument("binary", help="the jsonloom binary")
    parser.add_argument("corpus", type=Path, help="the folder of datasets")
    arguments = parser.parse_args()
    try:
        agreed = [
            compare(arguments.binary, arguments.corpus / name, percent, count)
            for name, counts in TABLE_2.items()
            for percent, count in counts.items()
        ]
    except (OSError, ValueError, subprocess.SubprocessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
