import collections
import datetime
import enum
import json
import os
import signal
import sqlite3
import threading
import time
import uuid
import weakref
from decimal import Decimal

import numpy
import pytest

import jsonloom
from jsonloom import UnsupportedValueError, Validator


class Colour(enum.Enum):
    RED = "red"


@pytest.mark.parametrize(
    ("value", "same"),
    [
        ((1, [2.5e300]), [1, [2.5e300]]),
        (Decimal("1E+2"), 100),
        (datetime.datetime(2026, 3, 1, tzinfo=datetime.timezone.utc), "2026-03-01T00:00:00+00:00"),
        (uuid.UUID(int=0), "00000000-0000-0000-0000-000000000000"),
        (Colour.RED, "red"),
        (collections.OrderedDict({1: 2, None: 3}), {"1": 2, "null": 3}),
        (numpy.array([[1, 2]]), [[1, 2]]),
        (numpy.float32(0.5), 0.5),
        ('"\\\n\x00é' * 20, '"\\\n\x00é' * 20),
        ("\ud800", "\ufffd"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_is_its_json(value, same):
    assert Validator({"const": same}).is_valid(value)
    assert not Validator({"const": [same]}).is_valid(value)


def test_every_escape_is_found_at_any_place():
    for special in '"\\\n\x1f':
        texts = ["é" + "x" * at + special + "y" * rest for at in range(18) for rest in range(9)]
        assert json.loads(jsonloom._native.dumps([*texts, special])) == [*texts, special]


def test_no_number_is_rounded():
    assert Validator({"const": 10**5000}).is_valid(10**5000)
    assert not Validator({"const": 10**5000}).is_valid(10**5000 + 1)
    assert not Validator({"maximum": 1}).is_valid(Decimal("1.00000000000000000001"))


def test_a_result_keeps_what_a_float_cannot():
    schema = {"maximum": Decimal("0.1234567890123456789012"), "minimum": -0.1}
    assert jsonloom.update(schema, [0]) == schema


def test_a_dict_that_changes_is_refused():
    class Meddler(list):
        def __iter__(self):
            outer["more"] = 1
            return iter(())

    outer = {"a": Meddler(), "b": 1}
    with pytest.raises(UnsupportedValueError, match="changed"):
        jsonloom.infer([outer])


def holding_itself():
    inner = []
    inner.append(inner)
    return inner


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


@pytest.mark.parametrize(
    ("value", "path", "cause"),
    [
        ({1}, "", "type set"),
        (b"1", "", "type bytes"),
        (float("nan"), "", "lenient=True"),
        (Decimal("-Infinity"), "", "-Infinity"),
        ({(1,): 2}, "", "key of type tuple"),
        (holding_itself(), "/0", "list holds itself"),
        (nested(100_000), "/0" * 998, "1000 deep"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_without_json_is_refused_by_name_and_path(value, path, cause):
    with pytest.raises(UnsupportedValueError, match=f"record 1: /a~1b/1.*{cause}") as caught:
        jsonloom.infer([0, {"a/b": [0, value]}])
    assert caught.value.path == "/a~1b/1" + path


def test_lenient_takes_nan_and_a_deep_schema_comes_back():
    assert jsonloom.infer([float("nan")], lenient=True)["type"] == "number"
    assert Validator(jsonloom.infer([nested(990)])).is_valid(nested(990))


def test_a_generator_is_not_held_and_stays_on_its_thread():
    class Record(dict):
        pass

    alive, most = [], 0

    def generate():
        nonlocal most
        for (n,) in sqlite3.connect(":memory:").execute("VALUES " + ",".join(["(1)"] * 400)):
            record = Record(n=n, text="x" * 10_000)
            alive.append(weakref.ref(record))
            most = max(most, sum(it() is not None for it in alive))
            yield record

    assert jsonloom.infer(generate())["required"] == ["n", "text"]
    assert most <= 2


def test_an_error_in_a_generator_saves_no_state(tmp_path):
    def generate():
        yield from [{"a": "x" * 1000}] * 1000
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        jsonloom.infer(generate(), state=tmp_path / "state")
    jsonloom.infer([1], state=tmp_path / "state")
    assert jsonloom.Summary((tmp_path / "state").read_text()).documents == 1


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it takes a named pipe")
def test_ctrl_c_stops_the_work_and_other_threads_run_meanwhile(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    broken = threading.Event()

    def write_without_end():
        try:
            with (tmp_path / "pipe").open("wb", buffering=0) as pipe:
                pipe.write(b"[1]\n" * 100_000)
                os.kill(os.getpid(), signal.SIGINT)
                while pipe.write(b"[1]\n" * 1000):
                    time.sleep(0.001)
        except BrokenPipeError:
            broken.set()

    threading.Thread(target=write_without_end, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        jsonloom.infer_files(tmp_path / "pipe")
    assert broken.wait(120)
