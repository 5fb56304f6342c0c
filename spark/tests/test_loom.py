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

from jsonloom_spark import JsonloomError, Loom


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
    spark: SparkSession, loom: Loom, binary: Path
) -> None:
    documents = events(2)
    texts = [*(json.dumps(one, indent=2) for one in documents), None, " "]
    schema = loom.infer(column(spark, texts, 5), column="body")
    assert schema == alone(binary, "infer", stdin=lines(documents))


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
    assert json.loads(summary.split("\n")[1])["documents"] == len(documents)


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
