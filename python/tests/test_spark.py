"""On a real cluster of two executors, and through a Connect server, both on this machine."""

import json
import os
import signal
import socket
import sys

import pytest
from pyspark.sql import SparkSession

import jsonloom
from jsonloom import spark as loom

os.environ.update(
    SPARK_LOCAL_IP="127.0.0.1",
    SPARK_LOCAL_HOSTNAME="127.0.0.1",
    PYSPARK_PYTHON=sys.executable,
    SPARK_HOME=os.path.dirname(sys.modules["pyspark"].__file__),  # noqa: PTH120
    JAVA_TOOL_OPTIONS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
)


@pytest.fixture(scope="module")
def cluster():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = {
        "spark.master": "local-cluster[2,1,1024]",
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": str(port),
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.task.maxFailures": "2",
    }
    with SparkSession.builder.config(map=settings).getOrCreate() as session:
        yield session, port


@pytest.fixture(scope="module", params=["cluster", "connect"])
def spark(request, cluster):
    from pyspark.sql.connect.session import SparkSession as Remote

    session, port = cluster
    if request.param == "connect":
        os.environ["SPARK_CONNECT_MODE_ENABLED"] = "1"
        session = Remote.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
    session.conf.set("spark.sql.files.maxPartitionBytes", "1000")
    yield session
    if request.param == "connect":
        session.stop()
        os.environ.pop("SPARK_CONNECT_MODE_ENABLED", None)


def test_the_schema_is_one_machines_and_reads_the_data(spark, shop):
    plan = loom.plan(str(shop))
    assert loom.fold(str(shop), plan) == plan.fold(shop)
    schema = loom.infer(str(shop), draft=7, map=["/items"])
    assert schema == jsonloom.infer_files(shop, draft=7, map=["/items"])
    with pytest.warns(jsonloom.JsonloomWarning):
        frame = spark.read.schema(loom.struct_type(schema)).json(str(shop), mode="FAILFAST")
    assert frame.first()["items"] == json.loads(shop.read_text().splitlines()[0])["items"]


def test_a_killed_task_changes_nothing(spark, shop, tmp_path):
    mark = tmp_path / "killed"

    def die_once(batches):
        from pyspark import TaskContext

        for batch in batches:
            yield batch
            if (TaskContext.get().partitionId(), TaskContext.get().attemptNumber()) == (1, 0):
                mark.touch()
                os.kill(os.getpid(), signal.SIGKILL)

    frame, plan = spark.read.text(str(shop)), jsonloom.Plan.of(shop)
    assert loom.fold(frame.mapInArrow(die_once, frame.schema), plan) == plan.fold(shop)
    assert mark.exists()


def test_a_row_is_one_document(spark):
    rows = [('{"a":\n1}',), (None,), ("[1,",), ("2]",), ('{"a": "x"}',)]
    frame = spark.createDataFrame(rows, "body string")
    with pytest.raises(jsonloom.InputError, match="a row, column 4: the text is cut off"):
        loom.infer(frame, column="body")
    with pytest.warns(jsonloom.JsonloomWarning, match="skipped 2 invalid rows"):
        assert loom.infer(frame, column="body", skip_invalid=True)["required"] == ["a"]
    errors = loom.validate(frame, {"properties": {"a": {"type": "integer"}}}, column="body")
    found = [(row.document, row.instance_path) for row in errors.collect()]
    assert found == [("[1,", ""), ("2]", ""), ('{"a": "x"}', "/a")]
