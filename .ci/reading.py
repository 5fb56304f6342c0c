#!/usr/bin/env python3
"""Checks that a jsonloom binary reads real data in every form, and real OpenAPI documents.

    reading.py BINARY SHARED
"""

import bz2
import functools
import io
import json
import lzma
import random
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from faults import report
from openapi_schema_validator import OAS30Validator, OAS31Validator
from referencing import Registry
from referencing.jsonschema import DRAFT4, DRAFT202012

SAMPLES = 40
PLAIN = re.compile(r"(?!(null|true|false)$)[a-z][\w./-]*( [\w./-]+)*", re.ASCII | re.IGNORECASE)
SCALARS = [None, True, 0, -1, 1, 3, 101, 2.5, "", "text", "x" * 300]


class Digits(str):
    """A number as it was written."""


def to_yaml(value: Any, margin: str = "\n") -> str:
    """What follows a key or a dash, in block style. PyYAML would take minutes, and round numbers."""
    inner = margin + "  "
    if value and isinstance(value, dict):
        return "".join(f"{margin}{name(key)}:{to_yaml(it, inner)}" for key, it in value.items())
    if value and isinstance(value, list):
        return "".join(f"{margin}-{to_yaml(it, inner)}" for it in value)
    return " " + scalar(value)


def scalar(value: Any) -> str:
    is_plain = isinstance(value, Digits) or (isinstance(value, str) and PLAIN.fullmatch(value))
    return value if is_plain else json.dumps(value)


name = functools.cache(scalar)


def forms(data: Path) -> Iterator[tuple[str, bytes]]:
    """The same documents under other names."""
    text = data.read_bytes()
    texts = text.splitlines() if data.suffix == ".jsonl" else [text]
    documents = (json.loads(it, parse_int=Digits, parse_float=Digits) for it in texts)
    yield "a.yaml", "".join(f"---{to_yaml(it)}\n" for it in documents).encode()
    yield "a.xz", lzma.compress(text, preset=0)
    yield "a.bz2", bz2.compress(text, 1)
    halves = [texts[: len(texts) // 2], texts[len(texts) // 2 :]]
    members = [(f"d/{9 - n}.json", b"\n".join(half)) for n, half in enumerate(halves) if half]
    tarred, zipped = io.BytesIO(), io.BytesIO()
    with tarfile.open(fileobj=tarred, mode="w:gz", compresslevel=1) as tar:
        for name, content in members:
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members:
            archive.writestr(name, content)
    yield "a.tar.gz", tarred.getvalue()
    yield "a.zip", zipped.getvalue()


def load(path: Path) -> Any:
    return yaml.load(path.read_bytes(), yaml.CSafeLoader)


def schemas(value: Any, pointer: str = "") -> Iterator[str]:
    """The pointers to the schemas of an OpenAPI document, named or not."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            step = str(key).replace("~", "~0").replace("/", "~1").replace("%", "%25")
            if key == "schema" or pointer in ("/components/schemas", "/definitions"):
                yield f"{pointer}/{step}"
            else:
                yield from schemas(inner, f"{pointer}/{step}")


def sample(schema: Any, resolver: Any, chance: random.Random) -> Any:
    """A document that is mostly as the schema asks."""
    if chance.random() < 0.08:
        return chance.choice([*SCALARS, [], {}])
    if "$ref" in schema:
        target = resolver.lookup(schema["$ref"])
        return sample(target.contents, target.resolver, chance)
    if "allOf" in schema:
        parts = [sample(part, resolver, chance) for part in schema["allOf"]]
        return {key: it for part in parts if isinstance(part, dict) for key, it in part.items()}
    if "enum" in schema:
        return chance.choice(schema["enum"])
    if "items" in schema:
        return [sample(schema["items"], resolver, chance) for _ in range(chance.choice([0, 3, 3]))]
    if "properties" in schema or schema.get("type") == "object":
        fields = [it for it in schema.get("properties", {}).items() if chance.random() < 0.9]
        return {key: sample(inner, resolver, chance) for key, inner in fields}
    kind = {"string": str, "integer": int, "number": float, "boolean": bool}.get(schema.get("type"))
    return chance.choice([it for it in SCALARS if kind in (None, type(it))])


class Checks:
    """Each `check_` method yields what is wrong."""

    def __init__(self, binary: str, shared: Path) -> None:
        self.binary = binary
        self.shared = shared.resolve()

    def run(self, *arguments: str | Path, stdin: str = "") -> subprocess.CompletedProcess[str]:
        command = [self.binary, *map(str, arguments)]
        return subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)

    def check_every_form_gives_the_same_schema(self) -> Iterator[str]:
        datasets = sorted((self.shared / "corpus").glob("*/data.json*"))
        if not datasets:
            yield "there are no datasets"
        with tempfile.TemporaryDirectory() as folder:
            for data in datasets:
                expected = self.run("infer", data).stdout
                for name, content in forms(data):
                    Path(folder, name).write_bytes(content)
                    if not expected or self.run("infer", Path(folder, name)).stdout != expected:
                        yield f"{data.parent.name} as {name}"

    def check_openapi_schemas_agree_with_another_validator(self) -> Iterator[str]:
        verdicts: list[bool] = []
        files = sorted((self.shared / "suites" / "openapi").rglob("*.[jy]*"))
        documents_of = {path: load(path) for path in files}
        for path, api in documents_of.items():
            version = str(api.get("openapi", api.get("swagger", "")))
            is_old = version < "3.1"
            draft = DRAFT4 if is_old else DRAFT202012
            resources = [(at.as_uri(), draft.create_resource(it)) for at, it in documents_of.items()]
            registry: Any = Registry().with_resources(resources)
            for pointer in schemas(api) if version else ():
                schema = {"$ref": f"{path.as_uri()}#{pointer}"}
                peer = (OAS30Validator if is_old else OAS31Validator)(schema, registry=registry)
                chance = random.Random(0)
                documents = [sample(schema, registry.resolver(), chance) for _ in range(SAMPLES)]
                theirs = [peer.is_valid(document) for document in documents]
                lines = "\n".join(map(json.dumps, documents))
                run = self.run("validate", f"{path}#{pointer}", "--output", "json", stdin=lines)
                rejected = {json.loads(line)["line"] for line in run.stdout.splitlines()}
                if run.returncode > 1 or theirs != [n + 1 not in rejected for n in range(SAMPLES)]:
                    yield f"{path}#{pointer}: {run.stderr}"
                verdicts += theirs
        print(f"  {len(verdicts) // SAMPLES} schemas, {sum(verdicts)} of {len(verdicts)} valid")
        if len(set(verdicts)) < 2:
            yield "the samples do not have both verdicts"


if __name__ == "__main__":
    sys.exit(report(Checks(sys.argv[1], Path(sys.argv[2]))))
