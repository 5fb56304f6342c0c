import doctest
import gzip
import json
import pickle
import re
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest

import jsonloom
from jsonloom import InputError, JsonloomWarning, Plan, SchemaError, Summary, UsageError, Validator


def test_every_source_gives_the_commands_schema(shop, records, command):
    flags = {"draft": "7", "map": ["/items"], "no_enums": True, "closed": False}
    expected = json.loads(command("infer", shop, "--draft=7", "--map=/items", "--no-enums"))
    lines = shop.read_text().splitlines()
    texts = [shop.read_bytes(), gzip.compress(shop.read_bytes()), shop.read_text(), iter(lines)]
    texts += [pyarrow.array([None, *lines]), pyarrow.chunked_array([lines[:3], [], lines[3:]])]
    texts += [pyarrow.array(["x", *lines], pyarrow.large_binary())[1:]]
    texts += [polars.Series(lines), pandas.Series(lines), pyarrow.table({"a": lines})]
    assert jsonloom.infer(iter(records), **flags) == expected
    assert jsonloom.infer_files(shop, **flags) == jsonloom.infer_files([shop], **flags) == expected
    for text in texts:
        assert jsonloom.infer_json(text, **flags) == expected, type(text)


def test_errors_are_typed_and_have_their_place(tmp_path):
    (tmp_path / "a.json").write_text("1\n[2,]")
    with pytest.raises(InputError) as caught:
        jsonloom.infer_files(tmp_path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(tmp_path / "a.json"), 2, 3)
    with pytest.raises(InputError, match="<rows>:2:"):
        jsonloom.infer_json(pyarrow.array(["1", "[1,", "2]"]))
    with pytest.raises(SchemaError) as caught:
        jsonloom.diff({"type": "object"}, {"minimum": "1"})
    assert caught.value.path == "/minimum"
    for wrong in [
        lambda: jsonloom.infer([1], drft="7"),
        lambda: jsonloom.infer([1], out="x"),
        lambda: jsonloom.infer({"one": "record"}),
        lambda: jsonloom.infer(pandas.DataFrame({"a": [1]})),
        lambda: jsonloom.infer_files([]),
        lambda: jsonloom.infer_json([{"a": 1}]),
        lambda: jsonloom.infer_json(pyarrow.array([1])),
    ]:
        with pytest.raises(UsageError):
            wrong()


def test_a_warning_is_at_the_callers_line():
    with pytest.warns(JsonloomWarning, match="skipped 1 invalid") as caught:
        jsonloom.infer_json("1\nx\n", skip_invalid=True)
    assert caught[0].filename == __file__


def test_a_schema_is_updated_compared_and_exported(tmp_path):
    old = {"type": "object", "properties": {"n": {"type": "integer"}}, "required": ["n"]}
    new = jsonloom.update(old, [{"n": 1.5}])
    assert new["properties"] == {"n": {"type": "number"}}
    assert not jsonloom.diff(old, new).is_breaking
    back = jsonloom.diff(new, old)
    assert (back.is_breaking, [it["path"] for it in back.changes]) == (True, ["/n"])
    (tmp_path / "s.yaml").write_text("type: string\n")
    assert jsonloom.update(tmp_path / "s.yaml", b"null") == {"type": ["string", "null"]}
    with pytest.warns(JsonloomWarning, match="not loaded"):
        assert '"n" DOUBLE NOT NULL' in jsonloom.export(new, "duckdb", name="t")


def test_data_is_backtested_and_explained(shop, records):
    assert jsonloom.backtest(records, learn=0.8)["tested"] == 6
    explanation = jsonloom.explain([*records, {"kind": '"><script>'}])
    assert str(explanation).startswith("31 documents")
    assert re.fullmatch(r'<iframe [^<>]*srcdoc="[^"<]+"></iframe>', explanation._repr_html_())


def test_summaries_pickle_and_merge(shop, records, command, tmp_path):
    plan = pickle.loads(pickle.dumps(Plan.of(shop)))
    first, rest = (pickle.loads(pickle.dumps(plan.fold(it))) for it in (records[:9], records[9:]))
    assert first + rest == rest.merge(first) == plan.fold(shop)
    assert (first + rest).documents == 30
    assert (first + rest).schema(draft=7) == jsonloom.infer(records, plan=plan, draft=7)
    (tmp_path / "plan").write_text(plan.to_json())
    assert Summary(command("fold", "--plan", tmp_path / "plan", shop).decode()) == first + rest
    with pytest.raises(jsonloom.JsonloomError, match="plan"):
        first + Plan.of([1]).fold([1])


def test_a_validator_takes_values_and_text():
    schema = {"properties": {"at": {"format": "date"}, "n": {"type": "integer"}}}
    validator = pickle.loads(pickle.dumps(Validator(schema, assert_formats=True)))
    assert validator.is_valid({"n": 10**30}) and not validator.is_valid(b'{"at": "soon"}')
    [error] = validator.iter_errors(b'{\n"n": "1"}')
    assert (error.path, error.schema_path, error.line) == ("/n", "#/properties/n/type", 2)
    with pytest.raises(jsonloom.ValidationError, match="/n: expected integer"):
        validator.validate({"n": None})
    with pytest.raises(InputError):
        validator.is_valid(b"{")
    with pytest.warns(JsonloomWarning, match="did you mean"):
        Validator({"type": "object", "requierd": ["a"]})


def test_the_examples_run(monkeypatch):
    root = Path(__file__).parents[2]
    monkeypatch.chdir(root)
    assert doctest.testmod(jsonloom) == (0, 2)
    for page in ["README.md", "python/README.md", "docs/python.md"]:
        blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
        assert blocks
        exec("\n".join(blocks), {})
