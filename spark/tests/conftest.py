"""A real cluster of two executors on this machine, and the binary that JSONLOOM names."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

from jsonloom_spark import Loom

os.environ.update(
    SPARK_LOCAL_IP="127.0.0.1",
    SPARK_LOCAL_HOSTNAME="127.0.0.1",
    SPARK_HOME=str(Path(pyspark.__file__).parent),
    PYSPARK_PYTHON=sys.executable,
    # The JVMs live for seconds, which the optimising compiler would only take from the tests.
    JAVA_TOOL_OPTIONS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
)


@pytest.fixture(scope="session")
def settings() -> dict[str, str]:
    return {
        "spark.master": "local-cluster[2,1,1024]",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.task.maxFailures": "2",
        # Small files are split too.
        "spark.sql.files.maxPartitionBytes": "16384",
    }


@pytest.fixture(scope="session")
def binary() -> Path:
    return Path(os.environ["JSONLOOM"])


@pytest.fixture(scope="module")
def spark(settings: dict[str, str]) -> Iterator[SparkSession]:
    with SparkSession.builder.config(map=dict(settings)).getOrCreate() as session:
        yield session


@pytest.fixture(scope="module")
def loom(spark: SparkSession, binary: Path) -> Loom:
    return Loom(spark, binary)
