"""Runs jsonloom on Spark: learns a JSON Schema from a cluster's data, and validates against one.

The main item is `Loom`. It plans on a sample on the driver, folds each partition with the
jsonloom binary on the executors, and merges the summaries as a tree. Every task is a pure
function of its partition, so one that is retried counts nothing twice.

Run this file with spark-submit for the command line.
"""

import argparse
import bisect
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from py4j.protocol import Py4JJavaError
from pyspark import RDD, SparkFiles
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession, functions

__all__ = ["JsonloomError", "Loom"]

#: The most partitions that are sampled, and the bytes that the driver takes from them in all.
SAMPLED_PARTITIONS = 256
SAMPLE_BYTES = 64 << 20

#: The bytes that are validated in one run of the binary.
BATCH_BYTES = 16 << 20

#: The levels of merging. With three, the driver merges 100 summaries for a million partitions.
MERGE_DEPTH = 3

#: The columns of `Loom.validate`'s result.
ERRORS = "source string, document string, instance_path string, schema_path string, message string"

#: A document's text, and the file that it is from, which is empty if there is none.
Record = tuple[bytes, str]

# A tab is white space where a line break is, and as invalid inside a string.
_ONE_LINE = bytes.maketrans(b"\r\n", b"\t\t")
_BOM = b"\xef\xbb\xbf"


class JsonloomError(Exception):
    """The binary failed. The message is its own."""


class Loom:
    """The jsonloom binary, shipped to the executors of a session.

    Its methods take `data`: a path that Spark reads as JSON Lines, or a DataFrame whose `column`
    has one JSON text in each row. Rows that are NULL or blank are no documents.
    """

    def __init__(
        self, spark: SparkSession, binary: str | Path = "jsonloom", *, whole_files: bool = False
    ) -> None:
        """Ships `binary`, a path or a name on PATH, which must run on driver and executors.

        With `whole_files`, each file under a path is one document, and not JSON Lines.
        """
        found = shutil.which(binary)
        if found is None:
            raise JsonloomError(f"{binary} is no executable file, nor the name of one on PATH")
        self._spark = spark
        self._whole_files = whole_files
        self._binary = Path(found).absolute()
        spark.sparkContext.addFile(str(self._binary))
        if __name__ != "__main__":
            spark.sparkContext.addPyFile(__file__)

    def plan(
        self, data: str | DataFrame, *, column: str = "value", flags: Sequence[str] = ()
    ) -> str:
        """A plan from the start of evenly spread partitions. `flags` are for `jsonloom plan`."""
        records = self._records(data, column)
        count = records.getNumPartitions()
        chosen = sorted({i * count // SAMPLED_PARTITIONS for i in range(SAMPLED_PARTITIONS)})
        head = partial(_head, size=SAMPLE_BYTES // len(chosen))
        sample = records.context.runJob(records, head, chosen) if count else []
        return _run([self._binary, "plan", *flags], sample or records.take(1000))

    def fold(self, data: str | DataFrame, plan: str, *, column: str = "value") -> str:
        """The summary of all the data under `plan`, as `jsonloom fold` would write it."""
        records = self._records(data, column)
        if records.getNumPartitions() == 0:
            records = records.context.parallelize([], 1)
        name = self._binary.name
        summaries = records.mapPartitions(lambda part: [_fold(_shipped(name), plan, part)])
        return summaries.treeReduce(lambda a, b: _merge(_shipped(name), a, b), MERGE_DEPTH)

    def schema(self, summary: str, *, flags: Sequence[str] = ()) -> str:
        """The schema of a summary. `flags` are for `jsonloom merge`."""
        return _run([self._binary, "merge", "summary", *flags], files={"summary": summary})

    def infer(self, data: str | DataFrame, *, column: str = "value") -> str:
        """Plans, folds and gives the schema, all with the default options."""
        return self.schema(self.fold(data, self.plan(data, column=column), column=column))

    def validate(
        self,
        data: str | DataFrame,
        schema: str,
        *,
        column: str = "value",
        flags: Sequence[str] = (),
    ) -> DataFrame:
        """A row for each error against `schema`. `flags` are for `jsonloom validate`."""
        name = self._binary.name
        # A broken schema fails here, and not once in each task.
        list(_validate(self._binary, schema, flags, [(b"null", "")]))
        errors = self._records(data, column).mapPartitions(
            lambda part: _validate(_shipped(name), schema, flags, part)
        )
        return self._spark.createDataFrame(errors, ERRORS)

    def _records(self, data: str | DataFrame, column: str) -> "RDD[Record]":
        if isinstance(data, str):
            frame = self._spark.read.text(data, wholetext=self._whole_files)
            source = functions.input_file_name()
        else:
            frame, source = data, functions.lit("")
        # As bytes, so that the binary judges the encoding and Python decodes nothing.
        return frame.select(frame[column].cast("binary"), source).rdd.mapPartitions(_documents)


def _shipped(name: str) -> Path:
    """Where this process, on an executor or the driver, has the binary."""
    return Path(SparkFiles.get(name)).absolute()


def _documents(rows: Iterable[Sequence[object]]) -> Iterator[Record]:
    for text, source in rows:
        if isinstance(text, bytes | bytearray) and text and not text.isspace():
            yield bytes(text).removeprefix(_BOM), str(source)


def _head(records: Iterable[Record], size: int) -> list[Record]:
    """The next records, until they have `size` bytes."""
    head = []
    for record in records:
        head.append(record)
        size -= len(record[0])
        if size <= 0:
            break
    return head


def _fold(binary: Path, plan: str, records: Iterable[Record]) -> str:
    return _run([binary, "fold", "--plan", "plan", "--threads", "1"], records, {"plan": plan})


def _merge(binary: Path, a: str, b: str) -> str:
    command = [binary, "merge", "a", "b", "--no-schema", "--save", "out"]
    return _run(command, files={"a": a, "b": b})


def _validate(
    binary: Path, schema: str, flags: Sequence[str], records: Iterable[Record]
) -> Iterator[tuple[str, ...]]:
    command = [binary, "validate", "schema", "--output", "json", "--threads", "1", *flags]
    records = iter(records)
    while batch := _head(records, BATCH_BYTES):
        # Not splitlines: JSON leaves U+2028 unescaped.
        for line in _run(command, batch, {"schema": schema}).split("\n")[:-1]:
            error = json.loads(line)
            text, source = batch[error["line"] - 1]
            yield (
                source,
                text.decode(),
                error["instancePath"],
                error["schemaPath"],
                error["message"],
            )


def _run(
    command: Sequence[object], records: Iterable[Record] = (), files: dict[str, str] | None = None
) -> str:
    """Runs the binary on `records` in a folder with `files`, and gives its output."""
    # The line at which each source starts.
    starts: list[tuple[int, str]] = []
    with tempfile.TemporaryDirectory(prefix="jsonloom-") as name:
        folder = Path(name)
        for file, content in (files or {}).items():
            (folder / file).write_text(content, encoding="utf-8")
        with (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
            process = subprocess.Popen(
                [str(word) for word in command],
                cwd=folder,
                stdin=subprocess.PIPE,
                stdout=out,
                stderr=err,
            )
        assert process.stdin is not None
        try:
            # If it stops reading, its exit code says why.
            with suppress(BrokenPipeError), process.stdin as pipe:
                for line, (text, source) in enumerate(records, 1):
                    if not starts or starts[-1][1] != source:
                        starts.append((line, source))
                    pipe.write(text.translate(_ONE_LINE) + b"\n")
        finally:
            code = process.wait()
        if code not in (0, 1):
            message = (folder / "err").read_text(encoding="utf-8").strip()
            raise JsonloomError(_located(message, starts) or f"jsonloom ended with code {code}")
        return (folder / "out").read_text(encoding="utf-8")


def _located(message: str, starts: Sequence[tuple[int, str]]) -> str:
    """Names the record's file in place of its line in the pipe, which nobody could look up."""

    def place(found: re.Match[str]) -> str:
        index = bisect.bisect_right(starts, int(found[1]), key=lambda start: start[0])
        source = starts[index - 1][1]
        return f"a record{' of ' + source if source else ''}, column {found[2]}"

    return re.sub(r"<stdin>:(\d+):(\d+)", place, message, count=1)


def _arguments() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--binary", default="jsonloom", help="the jsonloom binary to ship")
    common.add_argument("--whole-files", action="store_true", help="each file is one document")
    common.add_argument("--flags", type=shlex.split, default=[], help="for merge or validate")
    parser = argparse.ArgumentParser(description="Runs jsonloom on Spark.")
    commands = parser.add_subparsers(dest="command", required=True)

    infer = commands.add_parser("infer", parents=[common], help="learn a schema")
    infer.add_argument("path", help="any path that Spark reads")
    infer.add_argument("-o", "--out", type=Path, required=True, help="the schema's local file")
    infer.add_argument("--save", type=Path, help="also write the summary to this local file")
    planning = infer.add_mutually_exclusive_group()
    planning.add_argument("--plan", type=Path, help="follow this plan, and make none")
    planning.add_argument("--plan-flags", type=shlex.split, default=[], help="for jsonloom plan")

    validate = commands.add_parser("validate", parents=[common], help="find invalid documents")
    validate.add_argument("schema", type=Path, help="a local file")
    validate.add_argument("path", help="any path that Spark reads")
    validate.add_argument("-o", "--out", required=True, help="a new folder for the errors")
    return parser.parse_args()


def _job(spark: SparkSession, args: argparse.Namespace) -> int:
    loom = Loom(spark, args.binary, whole_files=args.whole_files)
    data = args.path
    if args.command == "validate":
        errors = loom.validate(data, args.schema.read_text("utf-8"), flags=args.flags)
        errors.write.json(args.out)
        count = spark.read.text(args.out).count()
        print(f"errors: {count}", file=sys.stderr)
        return 1 if count else 0
    plan = args.plan.read_text("utf-8") if args.plan else loom.plan(data, flags=args.plan_flags)
    summary = loom.fold(data, plan)
    if args.save:
        args.save.write_text(summary, "utf-8")
    args.out.write_text(loom.schema(summary, flags=args.flags), "utf-8")
    return 0


def main() -> int:
    """The command line. Its exit codes are jsonloom's."""
    args = _arguments()
    with SparkSession.builder.appName("jsonloom").getOrCreate() as spark:
        try:
            return _job(spark, args)
        except (JsonloomError, OSError, PySparkException, Py4JJavaError) as error:
            print(f"error: {str(error).removeprefix('error: ')}", file=sys.stderr)
            return 2


if __name__ == "__main__":
    sys.exit(main())
