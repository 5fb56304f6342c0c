"""Learns a schema from a cluster's data, and validates that data.

It needs PySpark 4 and PyArrow, and this package on every executor. It uses only DataFrames, so it
runs on Spark Connect too. Every task is a pure function of its partition, so one that is retried
counts nothing twice.

`data` is a DataFrame whose `column` has JSON text, or a path that the active session reads as JSON
Lines, subfolders included. Each row is one document, or none if it is NULL or blank.
"""

import json
import os
import re
import warnings
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import pyarrow  # type: ignore[import-untyped, unused-ignore]
from pyspark import TaskContext
from pyspark.sql import DataFrame, SparkSession, functions
from pyspark.sql.types import StructType

from ._call import Path, Schema
from ._commands import export
from ._errors import InputError, JsonloomWarning, UsageError, warn
from ._saved import Plan, Summary
from ._validator import Validator

__all__ = ["fold", "infer", "plan", "struct_type", "validate"]

_T = TypeVar("_T")

#: All of the first partitions are sampled, and of the later ones ever fewer: 660 of 780,000.
_SAMPLED = 64
#: The bytes from the start of the first partition. Later ones give less, down to the second figure.
_SAMPLE_BYTES = (8 << 20, 128 << 10)
#: The bytes that are folded at a time.
_FOLD_BYTES = 16 << 20
#: How many of the tasks' warnings of one kind are passed on.
_WARNINGS_OF_A_KIND = 5

_READING = ("lenient", "skip_invalid")
_HINTS = ("map", "record", "tuple", "list", "tag", "no_tag", "enum", "no_enum")
_ERRORS = ("source", "document", "instance_path", "schema_path", "message")


def infer(data: DataFrame | Path, /, *, column: str = "value", **flags: Any) -> dict[str, Any]:
    """Plans, folds and gives the schema. The flags are those of the three steps, and `plan`."""
    reading = {name: flags.pop(name) for name in _READING if name in flags}
    hints = {name: flags.pop(name) for name in list(flags) if name in _HINTS}
    shared = {name: flags[name] for name in ("bounds", "no_values") if name in flags}
    chosen = flags.pop("plan", None)
    if chosen and hints:
        raise UsageError("a plan has its own hints; give these to `plan`")
    # A wrong flag should not come to light after all the work.
    Plan.of([None], **shared).fold([None]).schema(**flags)
    chosen = chosen or plan(data, column=column, **reading, **hints, **shared)
    return fold(data, chosen, column=column, **reading).schema(**flags)


def struct_type(schema: Schema, /, **flags: Any) -> StructType:
    """The type to read documents of `schema` by. The flags are those of `jsonloom export`."""
    return StructType.fromJson(export(schema, "spark", **flags))


def plan(data: DataFrame | Path, /, *, column: str = "value", **flags: Any) -> Plan:
    """A plan from the starts of some partitions. The flags are those of `jsonloom plan`."""

    def head(batches: Iterable[Any]) -> Iterator[Any]:
        index = _partition()
        if zlib.crc32(str(index).encode()) % (index + 1) >= _SAMPLED:
            return
        room = max(_SAMPLE_BYTES[0] // (index + 1), _SAMPLE_BYTES[1])
        for batch in batches:
            taken = batch.slice(0, 1 + batch.num_rows * room // (batch.nbytes + 1))
            yield taken
            room -= batch.nbytes
            if room <= 0:
                return

    rows = _rows(data, column)
    with _small_batches(rows.sparkSession):
        sample = rows.mapInArrow(head, rows.schema).toArrow()
    with warnings.catch_warnings():
        # The fold comes to the same rows, and warns of them.
        warnings.simplefilter("ignore", JsonloomWarning)
        return _located(lambda texts: Plan.of(texts, **flags), sample)


def fold(data: DataFrame | Path, plan: Plan, /, *, column: str = "value", **flags: Any) -> Summary:
    """The summary of all the data under `plan`. The flags are `lenient` and `skip_invalid`."""

    def fold_partition(batches: Iterable[Any]) -> Iterator[Any]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            summaries = [
                _located(lambda texts: plan.fold(texts, threads=1, **flags), table).to_json()
                for table in _tables(batches)
            ]
        said = [str(it.message) for it in caught if it.category is JsonloomWarning]
        yield from _result(summaries, map(_counted, said))

    def merge_partition(batches: Iterable[Any]) -> Iterator[Any]:
        summaries: list[str] = []
        said: list[Any] = []
        for batch in batches:
            summaries = [Summary(*summaries, *batch["summary"].to_pylist()).to_json()]
            said += [it for text in batch["warnings"].to_pylist() for it in json.loads(text)]
        yield from _result(summaries, said)

    columns = "part long, summary string, warnings string"
    parts = _rows(data, column).mapInArrow(fold_partition, columns)
    with _small_batches(parts.sparkSession):
        results = parts.repartition("part").mapInArrow(merge_partition, columns).collect()
    for message, count in _tally(it for row in results for it in json.loads(row.warnings)):
        warn(f"skipped {count} invalid row{'s' * (count != 1)}{message}" if count else message)
    return Summary(*(row.summary for row in results)) if results else plan.fold(b"")


def validate(
    data: DataFrame | Path, schema: Schema, /, *, column: str = "value", **flags: Any
) -> DataFrame:
    """A row for each error, and for each text that is not JSON. The flags are a `Validator`'s.

    The columns are `source`, `document`, `instance_path`, `schema_path` and `message`. A schema
    that is a path must be there on every executor.
    """
    validator = Validator(schema, **flags)

    def check(batches: Iterable[Any]) -> Iterator[Any]:
        for batch in batches:
            errors = [
                (batch["source"][row].as_py(), _shown(batch, row), path, schema_path, message)
                for row, (message, path, schema_path, _) in validator._compiled.errors_of_rows(
                    batch.select(["text"])
                )
            ]
            if errors:
                yield pyarrow.record_batch(list(map(list, zip(*errors, strict=True))), _ERRORS)

    return _rows(data, column).mapInArrow(check, ", ".join(f"{name} string" for name in _ERRORS))


def _rows(data: DataFrame | Path, column: str) -> DataFrame:
    if isinstance(data, str | os.PathLike):
        frame = SparkSession.active().read.text(os.fspath(data), recursiveFileLookup=True)
        text, source = frame["value"], functions.input_file_name()
    else:
        frame, text, source = data, data[column], functions.lit("")
    # As bytes, so that jsonloom judges the encoding.
    return frame.select(text.cast("binary").alias("text"), source.alias("source"))


@contextmanager
def _small_batches(spark: SparkSession) -> Iterator[None]:
    """Has the JVM send batches that fit a cache, unless the user has chosen their size."""
    name = "spark.sql.execution.arrow.maxBytesPerBatch"
    if spark.conf.get(name, None) is not None:
        yield
        return
    spark.conf.set(name, "2m")
    try:
        yield
    finally:
        spark.conf.unset(name)


def _partition() -> int:
    context = TaskContext.get()
    return context.partitionId() if context else 0


def _tables(batches: Iterable[Any]) -> Iterator[Any]:
    held, size = [], 0
    for batch in batches:
        held.append(batch)
        size += batch.nbytes
        if size >= _FOLD_BYTES:
            yield pyarrow.Table.from_batches(held)
            held, size = [], 0
    if held:
        yield pyarrow.Table.from_batches(held)


def _shown(table: Any, row: int) -> str:
    return bytes(table["text"][row].as_py()).decode(errors="replace")


def _located(read: Callable[[Any], _T], table: Any) -> _T:
    """Reads a table's texts. An error names the row's file, since its number would say nothing."""
    try:
        return read(table["text"])
    except InputError as error:
        if error.line is None:
            raise
        source = table["source"][error.line - 1].as_py() or None
        place = f"a row of {source}" if source else "a row"
        message = error.message.replace(f"<rows>:{error.line}:", f"{place}, column ", 1)
        raise InputError(message, source, None, error.column) from None


def _counted(warning: str) -> tuple[str, int]:
    """A warning of skipped rows as an example and their count, and any other with 0."""
    found = re.match(r"skipped (\d+) invalid lines?(\n.*)", warning)
    return (found[2], int(found[1])) if found else (warning, 0)


def _tally(said: Iterable[Any]) -> list[tuple[str, int]]:
    """All skipped rows as one warning, and the first few others of each kind."""
    kinds: Counter[str] = Counter()
    others, skipped, example = [], 0, ""
    for message, count in said:
        skipped += count
        example = example or (message if count else "")
        kind = re.sub(r"\d+|\n.*", "", message)
        kinds[kind] += 1
        # A partition with no documents is nothing amiss.
        if not count and kinds[kind] <= _WARNINGS_OF_A_KIND and "has no documents" not in message:
            others.append((message, 0))
    return others + ([(example, skipped)] if skipped else [])


def _result(summaries: list[str], said: Iterable[Any]) -> Iterator[Any]:
    if summaries:
        row = [_partition(), Summary(*summaries).to_json(), json.dumps(_tally(said))]
        yield pyarrow.record_batch([[it] for it in row], ["part", "summary", "warnings"])
