"""The library, on the cluster, against the binary on one machine."""

import gzip
import json
import random
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

import pytest
from pyspark import TaskContext
from pyspark.errors import PythonException
from pyspark.sql import DataFrame, SparkSession

from jsonloom_spark import WARNINGS_OF_A_KIND, JsonloomError, Loom


def events(count: int) -> list[dict[str, object]]:
    """A tagged union with a map inside, sorted by tag so that partitions differ."""
    rng = random.Random(7)

    def event(number: int) -> dict[str, object]:
        if number < count // 2:
            stock = {f"P{rng.randrange(10_000)}": rng.random() for _ in range(3)}
            return {"type": "order", "id": number, "stock": stock}
        return {"type": "login", "id": number, "user": {"name": rng.choice(["Åsa", "李"])}}

    return [event(number) for number in range(count)]


def lines(documents: Iterable[object]) -> bytes:
    return "".join(json.dumps(one, ensure_ascii=False) + "\n" for one in documents).encode()


def column(spark: SparkSession, texts: list[str | None], partitions: int) -> DataFrame:
    rows = spark.sparkContext.parallelize([(text,) for text in texts], partitions)
    return spark.createDataFrame(rows, "body string")


def alone(binary: Path, *args: str | Path, stdin: bytes = b"") -> str:
    return subprocess.check_output([binary, *args], input=stdin).decode()


def counted(summary: str) -> int:
    return int(json.loads(summary.split("\n")[1])["documents"])


def warnings(caplog: pytest.LogCaptureFixture) -> list[str]:
    return [record.getMessage() for record in caplog.records if record.name == "jsonloom"]


def test_files_give_the_bytes_of_one_machine(
    spark: SparkSession, loom: Loom, binary: Path, tmp_path: Path
) -> None:
    data, plan, documents = tmp_path / "data", tmp_path / "plan", events(2000)
    data.mkdir()
    (data / "a.jsonl").write_bytes(lines(documents[:1800]))
    (data / "b.jsonl.gz").write_bytes(gzip.compress(lines(documents[1800:])))
    assert spark.read.text(str(data)).rdd.getNumPartitions() > 8

    plan.write_text(loom.plan(str(data)), "utf-8")
    summary = loom.fold(str(data), plan.read_text("utf-8"))
    assert summary == alone(binary, "fold", "--plan", plan, data)
    schema = loom.schema(summary, flags=["--draft", "7"])
    assert schema == alone(binary, "infer", "--plan", plan, "--draft", "7", data)
    assert len(json.loads(schema)["oneOf"]) == 2


def test_a_column_may_have_indented_texts_nulls_and_empty_partitions(
    spark: SparkSession, loom: Loom, binary: Path, caplog: pytest.LogCaptureFixture
) -> None:
    documents = events(2)
    texts = [*(json.dumps(one, indent=2) for one in documents), None, " "]
    schema = loom.infer(column(spark, texts, 5), column="body")
    assert schema == alone(binary, "infer", stdin=lines(documents))
    assert warnings(caplog) == []


def test_a_retried_task_counts_nothing_twice(
    spark: SparkSession, loom: Loom, binary: Path, tmp_path: Path
) -> None:
    def fail_once(rows: Iterable[tuple[str]]) -> Iterator[tuple[str]]:
        yield from rows
        task = TaskContext.get()
        if task is not None and task.attemptNumber() == 0:
            (tmp_path / f"failed-{task.partitionId()}").touch()
            raise RuntimeError("lost after its last row")

    documents = events(2000)
    rows = spark.sparkContext.parallelize([(json.dumps(one),) for one in documents], 2)
    frame = spark.createDataFrame(rows.mapPartitions(fail_once), "value string")
    summary = loom.fold(frame, alone(binary, "plan", stdin=lines(documents)))
    assert len(list(tmp_path.glob("failed-*"))) == 2
    assert counted(summary) == len(documents)


def test_a_bad_record_fails_the_job_with_its_error(
    loom: Loom, binary: Path, tmp_path: Path
) -> None:
    path = tmp_path / "bad.jsonl"
    path.write_bytes(lines(events(300)) + b'{"id": oops}\n' + lines(events(10)))
    with pytest.raises(PythonException) as failure:
        loom.fold(str(path), alone(binary, "plan", stdin=b"{}"))
    assert f"a record of {path.as_uri()}, column 8" in str(failure.value)
    assert '{"id": oops}' in str(failure.value)


def test_validation_gives_a_row_for_each_error(spark: SparkSession, loom: Loom) -> None:
    schema = json.dumps({"properties": {"id": {"type": "integer"}}, "required": ["id"]})
    texts = ['{\n"id": 1}', None, '{\n"id": "\u2028"}', '{"id": 2}', "{}"]
    errors = loom.validate(column(spark, texts, 2), schema, column="body").collect()
    assert [(row.document, row.instance_path) for row in errors] == [(texts[2], "/id"), ("{}", "")]
    assert errors[0].message.startswith("expected integer")
    assert errors[1].schema_path.endswith("/required")


def test_what_cannot_work_fails_before_any_task(spark: SparkSession, loom: Loom) -> None:
    with pytest.raises(JsonloomError, match="type"):
        loom.validate(column(spark, ["1"], 1), '{"type": "strnig"}', column="body")
    with pytest.raises(JsonloomError, match="no executable file"):
        Loom(spark, "no/such/binary")


def test_subfolders_are_read(loom: Loom, binary: Path, tmp_path: Path) -> None:
    names = ["a.jsonl", "inner/b.jsonl", "inner/day=1/c.jsonl"]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text('"text"\n')
    errors = loom.validate(str(tmp_path), '{"type": "integer"}').collect()
    assert {row.source for row in errors} == {f"file://{tmp_path / name}" for name in names}
    assert counted(loom.fold(str(tmp_path), alone(binary, "plan", tmp_path))) == len(names)


def test_a_folder_with_nothing_to_read_is_warned_of(
    loom: Loom, tmp_path: Path, caplog: pytest.LogCaptureFixture
) -> None:
    (tmp_path / "_hidden.json").write_text("1")
    loom.validate(str(tmp_path), '{"type": "string"}')
    assert warnings(caplog) == [f"warning: Spark finds nothing to read in {tmp_path}"]


def test_two_rows_are_not_one_document_nor_one_row_two(spark: SparkSession, loom: Loom) -> None:
    with pytest.raises(PythonException, match="a record, column"):
        loom.validate(column(spark, ['{"a":', "1}"], 1), '{"minimum": 0}', column="body").collect()
    with pytest.raises(JsonloomError, match="a record is not one document: '17 "):
        loom.plan(column(spark, ["{}", "17 {}"], 1), column="body")


def test_whole_files_may_have_comments(spark: SparkSession, binary: Path, tmp_path: Path) -> None:
    (tmp_path / "a.jsonc").write_text('// "one\n{\n  "url": "a://b", // }\n  "n": 1,\n}\n# end')
    (tmp_path / "b.jsonc").write_text('{"url": "c://d" /* a\nb */}')
    loom = Loom(spark, binary, whole_files=True, lenient=True)
    assert loom.infer(str(tmp_path)) == alone(binary, "infer", "--lenient", tmp_path)
    [error] = loom.validate(str(tmp_path), '{"required": ["n"]}', flags=["--lenient"]).collect()
    assert error.document == (tmp_path / "b.jsonc").read_text()


def test_skipped_rows_are_counted_and_the_first_are_logged(
    spark: SparkSession, binary: Path, caplog: pytest.LogCaptureFixture
) -> None:
    loom = Loom(spark, binary, skip_invalid=True)
    # Each has a partition to itself.
    bad: list[str | None] = ['{"a":', "1}", "1 2", *["{oops}"] * WARNINGS_OF_A_KIND]
    frame = column(spark, [*bad, "1"], len(bad) + 1)
    assert counted(loom.fold(frame, alone(binary, "plan", stdin=b"1"), column="body")) == 1
    assert loom.skipped == len(bad)
    *shown, last = warnings(caplog)
    assert len(shown) == WARNINGS_OF_A_KIND
    assert all(warning.startswith("warning: skipped 1 invalid") for warning in shown)
    assert last.endswith("more warnings of this kind are not shown")

    caplog.clear()
    frame = column(spark, ["{oops}", "{oops}", "1 2", "true"], 2)
    [error] = loom.validate(frame, '{"type": "integer"}', column="body").collect()
    assert error.document == "true"
    assert loom.skipped == len(bad) + 3
    assert "a record, column 2" in "".join(warnings(caplog))


def test_a_plan_that_does_not_fit_is_warned_of(
    spark: SparkSession, loom: Loom, binary: Path, caplog: pytest.LogCaptureFixture
) -> None:
    plan = alone(binary, "plan", stdin=b'{"old": 1}')
    loom.fold(column(spark, ['{"new": 1}'], 1), plan, column="body")
    [warning] = warnings(caplog)
    assert "no longer fits" in warning
    assert "\nhelp: " in warning
