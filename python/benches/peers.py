"""Measures the package beside its peers, as ratios within one run.

    python python/benches/peers.py CORPUS [python] [spark]

CORPUS has `NAME/data.jsonl` for the datasets below. The package must be an optimised build.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import genson
import jsonschema
import jsonschema_rs

import jsonloom

DATASETS = ["github-events", "wikidata", "openweather-current"]


def seconds(work: Callable[[], object], runs: int = 3) -> float:
    """The least of some runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def repeated(data: Path, megabytes: int) -> bytes:
    text = data.read_bytes()
    return text * (megabytes * 10**6 // len(text) + 1)


def by_genson(records: list[Any]) -> object:
    builder = genson.SchemaBuilder()
    for record in records:
        builder.add_object(record)
    return builder.to_schema()


def each(judge: Callable[[Any], bool], documents: list[Any]) -> None:
    if not all(map(judge, documents)):
        sys.exit("a validator rejects the data of its schema")


def measure_python(data: Path, file: Path) -> list[float]:
    """How many times faster than each peer."""
    lines = repeated(data, 100).splitlines()
    records = [json.loads(line) for line in lines]
    file.write_bytes(repeated(data, 200))
    command = [str(shutil.which("jsonloom")), "infer", str(file)]
    schema = jsonloom.infer_files(data)
    ours, native = jsonloom.Validator(schema), jsonschema_rs.validator_for(schema)
    few = records[: len(records) // 100]
    pairs: list[tuple[Callable[[], object], Callable[[], object]]] = [
        (partial(by_genson, records), partial(jsonloom.infer, records)),
        (
            partial(subprocess.run, command, capture_output=True, check=True),
            partial(jsonloom.infer_files, file),
        ),
        (
            partial(each, lambda line: native.is_valid(json.loads(line)), lines),
            partial(each, ours.is_valid, lines),
        ),
        (
            partial(each, jsonschema.Draft202012Validator(schema).is_valid, few),
            partial(each, ours.is_valid, few),
        ),
        (partial(each, native.is_valid, records), partial(each, ours.is_valid, records)),
    ]
    return [seconds(theirs) / seconds(own) for theirs, own in pairs]


def measure_spark(data: Path, file: Path) -> list[float]:
    """MB/s for each core of the package and of the driver for a binary, and their ratio."""
    from pyspark.sql import SparkSession

    from jsonloom import spark as package

    sys.path.append(str(Path(__file__).parents[2] / "spark"))
    from jsonloom_spark import Loom

    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    spark = builder.config("spark.ui.enabled", "false").getOrCreate()
    size = file.write_bytes(repeated(data, 500))
    plan, driver = jsonloom.Plan.of(data), Loom(spark)
    # The driver goes first, and its first run warms the JVM for both.
    theirs = seconds(partial(driver.fold, str(file), plan.to_json()))
    own = seconds(partial(package.fold, str(file), plan))
    return [size / own / 2e6, size / theirs / 2e6, theirs / own]


PARTS = {
    "python": (measure_python, "GenSON | command | jsonschema-rs, text | jsonschema | -rs, values"),
    "spark": (measure_spark, "MB/s a core | the driver's | ratio"),
}

if __name__ == "__main__":
    for part in sys.argv[2:] or PARTS:
        measure, heading = PARTS[part]
        print(f"| data | {heading} |")
        for name in DATASETS:
            with tempfile.TemporaryDirectory() as folder:
                row = measure(Path(sys.argv[1], name, "data.jsonl"), Path(folder, f"{name}.jsonl"))
            print(f"| `{name}` |", " | ".join(f"{it:.3g}" for it in row), "|", flush=True)
