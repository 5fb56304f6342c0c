"""Runs jsonloom on Spark: learns a JSON Schema from a cluster's data, and validates against one.

The main item is `Loom`. It plans on a sample on the driver, folds each partition with the
jsonloom binary on the executors, and merges the summaries as a tree. Every task is a pure
function of its partition, so one that is retried counts nothing twice.

Run this file with spark-submit for the command line.
"""

import argparse
import bisect
import json
import logging
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate
from pathlib import Path

from py4j.protocol import Py4JJavaError
from pyspark import RDD, AccumulatorParam, SparkFiles, TaskContext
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

#: How many of the tasks' warnings of one kind are logged, for one call.
WARNINGS_OF_A_KIND = 5

#: The columns of `Loom.validate`'s result.
ERRORS = "source string, document string, instance_path string, schema_path string, message string"

#: A document's text, and the file that it is from, which is empty if there is none.
Record = tuple[bytes, str]

#: Takes a warning, with the lines that belong to it.
Warn = Callable[[str], None]

# A tab is white space where a line break is, and as invalid inside a string.
_ONE_LINE = bytes.maketrans(b"\r\n", b"\t\t")
_BOM = b"\xef\xbb\xbf"
# RFC 7464's record separator has a line after each row, so that the binary never skips a good row
# as the rest of a bad one.
_ROW_END = b"\n\x1e\n"
_GAP = b" \t\x1e"

# What `--lenient` passes over. The groups stay: a string, and the start of an unclosed comment.
_COMMENT = re.compile(
    rb'("[^"\\]*(?:\\.[^"\\]*)*"?)|(?://|#)[^\r\n]*|```[`A-Za-z0-9]*|/\*.*?\*/|(/\*).*', re.DOTALL
)
_ESCAPE = re.compile(rb'\\["\\]')
_WORD = re.compile(rb"[\w.+-]+")
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NO_STRUCTURE = bytes(byte for byte in range(256) if byte not in b'"[{]}')

_WARNING = re.compile(r"^warning: .*(?:\n(?: |help: ).*)*", re.MULTILINE)


class JsonloomError(Exception):
    """The binary failed. The message is its own."""


class Loom:
    """The jsonloom binary, shipped to the executors of a session.

    Its methods take `data`: a path that Spark reads as JSON Lines, subfolders included, or a
    DataFrame whose `column` has JSON text. Each line or row is one document, or none if it is NULL
    or blank. The binary's warnings go to the driver's logger `jsonloom`.
    """

    def __init__(
        self,
        spark: SparkSession,
        binary: str | Path = "jsonloom",
        *,
        whole_files: bool = False,
        lenient: bool = False,
        skip_invalid: bool = False,
    ) -> None:
        """Ships `binary`, a path or a name on PATH, which must run on driver and executors.

        With `whole_files`, each file under a path is one document, and not JSON Lines. `lenient`
        and `skip_invalid` are the binary's flags of those names, for every step that reads data.
        """
        found = shutil.which(binary)
        if found is None:
            raise JsonloomError(f"{binary} is no executable file, nor the name of one on PATH")
        self._spark = spark
        self._whole_files = whole_files
        self._reading = ["--lenient"] if lenient else []
        self._reading += ["--skip-invalid"] if skip_invalid else []
        self._skipped = spark.sparkContext.accumulator(0)
        self._binary = Path(found).absolute()
        spark.sparkContext.addFile(str(self._binary))
        if __name__ != "__main__":
            spark.sparkContext.addPyFile(__file__)

    @property
    def skipped(self) -> int:
        """How many invalid rows `fold` and `validate` have skipped, each time that they ran."""
        return self._skipped.value

    def plan(
        self, data: str | DataFrame, *, column: str = "value", flags: Sequence[str] = ()
    ) -> str:
        """A plan from the start of evenly spread partitions. `flags` are for `jsonloom plan`."""
        records = self._records(data, column)
        count = records.getNumPartitions()
        chosen = sorted({i * count // SAMPLED_PARTITIONS for i in range(SAMPLED_PARTITIONS)})
        head = partial(_head, size=SAMPLE_BYTES // len(chosen))
        sample = records.context.runJob(records, head, chosen) if count else []
        command = [self._binary, "plan", *self._with_reading(flags)]
        return _run(command, _log, sample or records.take(1000))

    def fold(self, data: str | DataFrame, plan: str, *, column: str = "value") -> str:
        """The summary of all the data under `plan`, as `jsonloom fold` would write it."""
        records = self._records(data, column)
        if records.getNumPartitions() == 0:
            records = records.context.parallelize([], 1)
        name, flags, warn = self._binary.name, self._reading, self._relay()
        summaries = records.mapPartitions(
            lambda part: [_fold(_shipped(name), warn, plan, flags, part)]
        )
        return summaries.treeReduce(lambda a, b: _merge(_shipped(name), warn, a, b), MERGE_DEPTH)

    def schema(self, summary: str, *, flags: Sequence[str] = ()) -> str:
        """The schema of a summary. `flags` are for `jsonloom merge`."""
        return _run([self._binary, "merge", "summary", *flags], _log, files={"summary": summary})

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
        name, flags = self._binary.name, self._with_reading(flags)
        # A broken schema fails here, and a doubtful one is warned of here, not once in each task.
        of_schema: list[str] = []
        list(_validate_batch(self._binary, of_schema.append, schema, flags, []))
        for warning in of_schema:
            _log(warning)
        warn = self._relay(known=of_schema)
        errors = self._records(data, column).mapPartitions(
            lambda part: _validate(_shipped(name), warn, schema, flags, part)
        )
        return self._spark.createDataFrame(errors, ERRORS)

    def _with_reading(self, flags: Sequence[str]) -> list[str]:
        return [*(flag for flag in self._reading if flag not in flags), *flags]

    def _relay(self, known: Sequence[str] = ()) -> Warn:
        """What tasks call to have a warning logged on the driver, unless it is `known`."""
        warnings = self._spark.sparkContext.accumulator([], _TaskWarnings())
        skipped = self._skipped

        def warn(warning: str) -> None:
            skipped.add(_skipped_in(warning))
            if warning not in known:
                warnings.add([warning])

        return warn

    def _records(self, data: str | DataFrame, column: str) -> "RDD[Record]":
        if isinstance(data, str):
            frame = self._spark.read.text(
                data, wholetext=self._whole_files, recursiveFileLookup=True
            )
            source = functions.input_file_name()
        else:
            frame, source = data, functions.lit("")
        # As bytes, so that the binary judges the encoding and Python decodes nothing.
        rows = frame.select(frame[column].cast("binary"), source).rdd
        if isinstance(data, str) and rows.getNumPartitions() == 0:
            _log(f"warning: Spark finds nothing to read in {data}")
        return rows.mapPartitions(_documents)


class _TaskWarnings(AccumulatorParam[list[str]]):
    """Gathers the warnings of a task, and logs them when they arrive at the driver.

    There is no later moment at which to do that, since `Loom.validate` returns before tasks run.
    """

    def __init__(self) -> None:
        self._kinds: Counter[str] = Counter()

    def zero(self, value: list[str]) -> list[str]:
        return []

    def addInPlace(self, value1: list[str], value2: list[str]) -> list[str]:
        if TaskContext.get() is not None:
            return value1 + value2
        for warning in value2:
            # What stands before the first number or file.
            kind = re.split(r"\d|\w+:/|\n", warning, maxsplit=1)[0]
            self._kinds[kind] += 1
            if self._kinds[kind] <= WARNINGS_OF_A_KIND:
                _log(warning)
            elif self._kinds[kind] == WARNINGS_OF_A_KIND + 1:
                _log(f"{warning}\nnote: more warnings of this kind are not shown")
        return []


def _skipped_in(warning: str) -> int:
    """How many rows the warning says were skipped."""
    found = re.match(r"warning: skipped (\d+) invalid ", warning)
    return int(found[1]) if found else 0


def _log(warning: str) -> None:
    logging.getLogger("jsonloom").warning("%s", warning)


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


def _fold(
    binary: Path, warn: Warn, plan: str, flags: Sequence[str], records: Iterable[Record]
) -> str:
    command = [binary, "fold", "--plan", "plan", "--threads", "1", *flags]
    return _run(command, warn, records, {"plan": plan})


def _merge(binary: Path, warn: Warn, a: str, b: str) -> str:
    command = [binary, "merge", "a", "b", "--no-schema", "--save", "merged"]
    return _run(command, warn, files={"a": a, "b": b}, result="merged")


def _validate(
    binary: Path, warn: Warn, schema: str, flags: Sequence[str], records: Iterable[Record]
) -> Iterator[tuple[str, ...]]:
    records = iter(records)
    while batch := _head(records, BATCH_BYTES):
        yield from _validate_batch(binary, warn, schema, flags, batch)


def _validate_batch(
    binary: Path, warn: Warn, schema: str, flags: Sequence[str], batch: Sequence[Record]
) -> Iterator[tuple[str, ...]]:
    command = [binary, "validate", "schema", "--output", "json", "--threads", "1", *flags]
    # The binary refuses an input with no document, which a batch of skipped rows would be.
    output = _run(command, warn, [*batch, (b"null", "")], {"schema": schema})
    # Not splitlines: JSON leaves U+2028 unescaped.
    for line in output.split("\n")[:-1]:
        error = json.loads(line)
        row = _row_at(error["line"])
        if row < len(batch):
            text, source = batch[row]
            document = text.decode(errors="replace")
            yield source, document, error["instancePath"], error["schemaPath"], error["message"]


def _run(
    command: Sequence[object],
    warn: Warn,
    records: Iterable[Record] | None = None,
    files: dict[str, str] | None = None,
    result: str = "out",
) -> str:
    """Runs the binary on `records` in a folder with `files`, and gives its output or `result`."""
    feed = _Feed(lenient="--lenient" in command, skip_invalid="--skip-invalid" in command)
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
                pipe.writelines(feed.lines(records or ()))
        finally:
            code = process.wait()
        messages = feed.located((folder / "err").read_text(encoding="utf-8").strip())
        if code not in (0, 1):
            raise JsonloomError(messages or f"jsonloom ended with code {code}")
        if feed.refused and not feed.skip_invalid:
            raise JsonloomError(feed.first_refused)
        if feed.refused:
            rows = "row" if feed.refused == 1 else "rows"
            warn(f"warning: skipped {feed.refused} invalid {rows}\n  {feed.first_refused}")
        warnings = _WARNING.findall(messages)
        if records is not None and feed.sent == sum(map(_skipped_in, warnings)):
            # The binary warns of an input with no document, but such a partition is nothing amiss.
            warnings = list(filter(_skipped_in, warnings))
        for warning in warnings:
            warn(warning)
        return (folder / result).read_text(encoding="utf-8")


class _Feed:
    """Turns rows into the binary's input, so that each is one document or is refused.

    The binary reads a stream, in which a document may span lines and a line may hold several.
    """

    def __init__(self, *, lenient: bool, skip_invalid: bool) -> None:
        self.lenient = lenient
        self.skip_invalid = skip_invalid
        self.sent = 0
        self.refused = 0
        self.first_refused = ""
        # The row at which each source starts.
        self._starts: list[tuple[int, str]] = []

    def lines(self, records: Iterable[Record]) -> Iterator[bytes]:
        for row, (text, source) in enumerate(records):
            if not self._starts or self._starts[-1][1] != source:
                self._starts.append((row, source))
            line = (_COMMENT.sub(_blanked, text) if self.lenient else text).translate(_ONE_LINE)
            value = line.strip(_GAP)
            if not value:
                yield _ROW_END
            elif _is_one_value(value):
                self.sent += 1
                yield line + _ROW_END
            else:
                self._refuse(text, source)
                if not self.skip_invalid:
                    # As the end of the input, it gets the binary's own words for what is wrong.
                    yield line
                    return
                yield _ROW_END

    def _refuse(self, text: bytes, source: str) -> None:
        if not self.refused:
            excerpt = text[:80].decode(errors="replace")
            self.first_refused = f"{_record_of(source)} is not one document: {excerpt!r}"
        self.refused += 1

    def located(self, messages: str) -> str:
        """Names each record's file in place of its line in the pipe, which nobody could look up."""

        def place(found: re.Match[str]) -> str:
            row = _row_at(int(found[1]))
            index = bisect.bisect_right(self._starts, row, key=lambda start: start[0])
            source = self._starts[index - 1][1] if index else ""
            return _record_of(source) + (f", column {found[2]}" if found[2] else "")

        return re.sub(r"<stdin>:(\d+)(?::(\d+))?", place, messages)


def _row_at(line: int) -> int:
    """The index of the row that is on this line of the binary's input."""
    return (line - 1) // _ROW_END.count(b"\n")


def _record_of(source: str) -> str:
    return f"a record of {source}" if source else "a record"


def _blanked(found: re.Match[bytes]) -> bytes:
    """Spaces for a comment, which would reach to the end of a row that is put on one line."""
    return found[1] or found[2] or b" " * len(found[0].decode(errors="replace"))


def _is_one_value(text: bytes) -> bool:
    """Whether the value that starts the text ends where it does. All else is the binary's to judge.

    Every row comes here, so no step takes a turn of Python's loop for each token.
    """
    if text[0] not in b'"[{':
        return _WORD.fullmatch(text) is not None
    plain = _ESCAPE.sub(b"__", text) if b"\\" in text else text
    if text[0] in b'"':
        return plain.find(b'"', 1) == len(plain) - 1
    # Quotes go in pairs, so what was outside of strings stays outside.
    pieces = plain.translate(_DEPTH_STEPS, _NO_STRUCTURE).replace(b'""', b"").split(b'"')
    if len(pieces) % 2 == 0 or text[-1] not in b"]}":
        return False
    *inner, last = accumulate(memoryview(b"".join(pieces[::2])).cast("b"))
    return last == 0 and all(inner)


def _arguments() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--binary", default="jsonloom", help="the jsonloom binary to ship")
    common.add_argument("--whole-files", action="store_true", help="each file is one document")
    common.add_argument("--lenient", action="store_true", help="accept comments and the like")
    common.add_argument("--skip-invalid", action="store_true", help="go on past rows of bad JSON")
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
    loom = Loom(
        spark,
        args.binary,
        whole_files=args.whole_files,
        lenient=args.lenient,
        skip_invalid=args.skip_invalid,
    )
    code = (
        _validate_job(spark, loom, args) if args.command == "validate" else _infer_job(loom, args)
    )
    if loom.skipped:
        _log(f"warning: invalid rows skipped in all: {loom.skipped}")
    return code


def _validate_job(spark: SparkSession, loom: Loom, args: argparse.Namespace) -> int:
    errors = loom.validate(args.path, args.schema.read_text("utf-8"), flags=args.flags)
    errors.write.json(args.out)
    count = spark.read.text(args.out).count()
    print(f"errors: {count}", file=sys.stderr)
    return 1 if count else 0


def _infer_job(loom: Loom, args: argparse.Namespace) -> int:
    data = args.path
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
