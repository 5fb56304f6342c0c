#!/usr/bin/env python3
"""Hands what a jsonloom binary exports to the real tools, with every record of real data.

    export.py BINARY SHARED [--thorough]

With `--thorough`, openapi-schema-validator gets every record too, and not a sample of them.
Node must find the package `openai`.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
from faults import report
from google.cloud.bigquery import SchemaField, SqlTypeNames, StandardSqlTypeNames
from openapi_schema_validator import OAS30Validator, OAS31Validator
from openapi_spec_validator import OpenAPIV30SpecValidator, OpenAPIV31SpecValidator
from pyspark.sql import SparkSession, functions
from pyspark.sql.types import StructType

KEYS = ['a"b', "it's", "x`y", '"); DROP TABLE data; --', "a.b", "a b", "é", "$ref", "~/%", "*", "1"]
CLASHING = ["", "id", "ID", "line\nbreak", "x" * 400, "_TABLE_x"]

ROOT = "#/components/schemas/Root"
SAMPLE = 30_000

# It prints each file that the check refuses or would change.
STRICT = """
const { toStrictJsonSchema } = require("openai/lib/transform");
const sorted = (schema) => JSON.parse(JSON.stringify(schema), (key, it) =>
  key === "required" && Array.isArray(it) ? it.sort() : it);
for (const file of process.argv.slice(1)) {
  const schema = JSON.parse(require("fs").readFileSync(file));
  try { require("assert").deepStrictEqual(sorted(toStrictJsonSchema(schema)), sorted(schema)); }
  catch (error) { console.log(file, error.message.split("\\n")[0]); }
}
"""


@dataclass
class Case:
    name: str
    schema: Path
    data: Path
    #: A schema that people wrote may leave keys of the data unlisted.
    table_flags: tuple[str, ...] = ()

    def records(self) -> list[Any]:
        return [json.loads(line) for line in self.data.read_bytes().splitlines()]


def sample(lines: list[bytes]) -> list[bytes]:
    """Evenly spread short lines, of about `SAMPLE` bytes."""
    short = [line for line in lines if len(line) <= SAMPLE // 10] or [min(lines, key=len)]
    return short[:: sum(map(len, short)) // SAMPLE + 1]


def instant(text: str) -> datetime:
    time = datetime.fromisoformat(text)
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def difference(read: Any, written: Any, path: str = "") -> str | None:
    """Where a value that was read back is not what was written. An absent key is null."""
    if read == written:
        return None
    if isinstance(read, dict) and isinstance(written, dict):
        keys = (key for key in read.keys() | written.keys() if read.get(key) != written.get(key))
        found = (difference(read.get(key), written.get(key), f"{path}/{key}") for key in keys)
        return next(filter(None, found), None)
    if isinstance(read, list) and isinstance(written, list) and len(read) == len(written):
        found = (difference(*pair, f"{path}/*") for pair in zip(read, written, strict=True))
        return next(filter(None, found), None)
    if isinstance(read, str) and isinstance(written, str):
        if re.fullmatch("[-0-9a-f]{36}", read) and read == written.lower():
            return None
        if read.endswith("+00") and instant(read) == instant(written):
            return None
    return f"{path}: {written!r:.80} came back as {read!r:.80}"


def compare(case: Case, rows: list[str], is_whole: bool) -> Iterator[str]:
    read = [json.loads(row).get("json") if is_whole else json.loads(row) for row in rows]
    if found := difference(read, case.records()):
        yield f"{case.name}: {found}"


def bigquery_faults(fields: list[SchemaField], level: int = 1) -> Iterator[str]:
    if level > 15 or not fields:
        yield f"level {level} has {len(fields)} fields"
    if len({field.name.lower() for field in fields}) < len(fields):
        yield "names differ only in case"
    for field in fields:
        if not re.fullmatch(r"(?!_TABLE_|_FILE_|_PARTITION)[A-Za-z_]\w{0,299}", field.name, re.ASCII):
            yield f"{field.name!r} is no name"
        if field.field_type == "RECORD":
            yield from bigquery_faults(list(field.fields), level + 1)
        elif field.field_type not in {*SqlTypeNames, *StandardSqlTypeNames}:
            yield f"{field.field_type} is no type"


class Checks:
    """Each `check_` method yields what is wrong."""

    def __init__(self, binary: str, shared: Path, folder: Path, is_thorough: bool) -> None:
        self.is_thorough = is_thorough
        self.binary = binary
        self.folder = folder
        self.cases: list[Case] = []
        for data in [*self.hostile(), *sorted((shared / "corpus").glob("*/data.jsonl"))]:
            name = data.parent.name
            inferred = folder / f"{name}.json"
            subprocess.run([binary, "infer", data, "-o", inferred], capture_output=True, check=True)
            self.cases.append(Case(name, inferred, data))
            if (written := data.with_name("schema.json")).exists():
                self.cases.append(Case(f"{name}-written", written, data, ("--keep-unknown",)))

    def hostile(self) -> Iterator[Path]:
        plain, clashing = (dict.fromkeys(keys, 1) for keys in (KEYS, CLASHING))
        records = {"quotes": {**plain, "in": plain, "out": clashing}, "clashes": clashing}
        for name, record in records.items():
            (self.folder / name).mkdir()
            (self.folder / name / "data.jsonl").write_text(json.dumps(record) + "\n")
            yield self.folder / name / "data.jsonl"

    def export(self, case: Case, target: str, *flags: str) -> subprocess.CompletedProcess[str]:
        command = [self.binary, "export", str(case.schema), "--to", target, *flags]
        return subprocess.run(command, capture_output=True, text=True, check=target != "openai")

    def invalid_lines(self, schema: str | Path, case: Case) -> set[int]:
        command = [self.binary, "validate", str(schema), str(case.data), "--output", "json"]
        run = subprocess.run(command, capture_output=True, check=False)
        if run.returncode > 1:
            sys.exit(run.stderr.decode())
        return {json.loads(line)["line"] for line in run.stdout.splitlines()}

    def check_there_is_real_data(self) -> Iterator[str]:
        if not any(case.table_flags for case in self.cases):
            yield "no dataset has a schema that people wrote"

    def check_openapi(self) -> Iterator[str]:
        file = self.folder / "api.json"
        for case in self.cases:
            # What people wrote may itself reject a record.
            invalid = self.invalid_lines(case.schema, case) if case.table_flags else set()
            lines = enumerate(case.data.read_bytes().splitlines(), 1)
            valid = [line for number, line in lines if number not in invalid]
            records = [json.loads(line) for line in (valid if self.is_thorough else sample(valid))]
            for version, spec, peer in [
                ("3.1", OpenAPIV31SpecValidator, OAS31Validator),
                ("3.0", OpenAPIV30SpecValidator, OAS30Validator),
            ]:
                file.write_text(self.export(case, f"openapi-{version}").stdout)
                api = json.loads(file.read_bytes())
                for error in spec(api).iter_errors():
                    yield f"{case.name}, {version}: {error.message:.200}"
                root = peer({"$ref": ROOT, "components": api["components"]})
                if rejected := sum(not root.is_valid(record) for record in records):
                    yield f"{case.name}, {version}: {rejected} records are rejected"
                if lost := self.invalid_lines(f"{file}{ROOT}", case) - invalid:
                    yield f"{case.name}, {version}: jsonloom rejects {len(lost)} records"

    def check_openai(self) -> Iterator[str]:
        files = []
        for case in self.cases:
            run = self.export(case, "openai")
            if run.returncode == 0:
                files.append(self.folder / f"{case.name}.openai.json")
                files[-1].write_text(run.stdout)
            elif past := re.search(r"would have (\d+) .* at most (\d+)", run.stderr):
                print(f"  {case.name} is refused: it {past[0]}")
            else:
                yield f"{case.name}: {run.stderr}"
        if len(files) < 0.9 * len(self.cases):
            yield f"only {len(files)} of {len(self.cases)} are within the limits"
        yield from subprocess.check_output(["node", "-e", STRICT, *files], text=True).splitlines()

    def check_bigquery(self) -> Iterator[str]:
        for case in self.cases:
            listed = json.loads(self.export(case, "bigquery").stdout)
            faults = bigquery_faults([SchemaField.from_api_repr(field) for field in listed])
            yield from (f"{case.name}: {fault}" for fault in faults)

    def check_duckdb(self) -> Iterator[str]:
        for case in self.cases:
            sql = self.export(case, "duckdb", *case.table_flags).stdout
            options = re.match(r"-- Fill it by COPY with (.*)\.", sql)
            with duckdb.connect(config={"threads": 1}) as database:
                database.execute("SET TimeZone = 'UTC'").execute(sql)
                database.execute(f"COPY data FROM '{case.data}' {options[1] if options else ''}")
                rows = database.execute("SELECT to_json(row_) FROM data AS row_").fetchall()
            yield from compare(case, [row for (row,) in rows], bool(options))

    def check_spark(self) -> Iterator[str]:
        os.environ.update(SPARK_LOCAL_IP="127.0.0.1", JAVA_TOOL_OPTIONS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        builder = SparkSession.builder.master("local[1]").config("spark.driver.memory", "3g")
        with builder.config("spark.ui.enabled", "false").config("spark.ui.showConsoleProgress", "false").getOrCreate() as spark:
            for case in self.cases:
                run = self.export(case, "spark", *case.table_flags)
                spark.conf.set("spark.sql.caseSensitive", "caseSensitive" in run.stderr)
                reader = spark.read.schema(StructType.fromJson(json.loads(run.stdout)))
                if is_whole := "singleVariantColumn" in run.stderr:
                    reader = reader.option("singleVariantColumn", "json")
                frame = reader.json(str(case.data), mode="FAILFAST")
                rows = frame.select(functions.to_json(functions.struct("*"))).collect()
                yield from compare(case, [row for (row,) in rows], is_whole)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(Checks(sys.argv[1], Path(sys.argv[2]), Path(scratch), "--thorough" in sys.argv)))
