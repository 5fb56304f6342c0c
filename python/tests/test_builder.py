import copy
import json

import genson
import pytest

from jsonloom import SchemaBuilder, Validator, infer


def built(kind, uri, *steps):
    builder = kind(uri)
    for method, value in steps:
        getattr(builder, method)(value)
    return builder


@pytest.mark.parametrize(
    "steps",
    [
        [],
        [("add_object", {"a": 1}), ("add_object", {"a": 2.5, "b": [True]})],
        [("add_schema", {"type": "object", "properties": {}}), ("add_object", {"hi": "there"})],
        [("add_schema", {"type": "object", "properties": {"a": {}}}), ("add_object", {"a": 1})],
        [("add_schema", {"type": "object", "title": "T", "required": []}), ("add_object", {})],
        [
            ("add_schema", {"type": "object", "properties": {"a": {"type": "integer"}}}),
            ("add_schema", {"type": "object", "properties": {"a": {"type": "string"}}}),
        ],
    ],
)
def test_plain_cases_are_gensons(steps):
    theirs = built(genson.SchemaBuilder, None, *steps).to_schema()
    theirs = {key: value for key, value in theirs.items() if value != []}
    assert json.loads(built(SchemaBuilder, None, *steps).to_json(indent=1)) == theirs


def test_the_uri_picks_the_draft(records):
    uri = "http://json-schema.org/draft-07/schema#"
    steps = [("add_object", record) for record in records]
    assert built(SchemaBuilder, uri, *steps).to_schema() == infer(records, draft=7)
    assert built(SchemaBuilder, "DEFAULT", ("add_schema", {"$schema": uri})).schema_uri == uri


def test_builders_and_schemas_add_up(records):
    halves = [[("add_object", it) for it in part] for part in (records[:10], records[10:])]
    first, rest = (built(SchemaBuilder, "DEFAULT", *half) for half in halves)
    both = copy.deepcopy(first)
    both.add_schema(rest)
    assert both.to_schema() == infer(records) and first != both

    others = [record | {"amount": "free"} for record in records]
    seeded = built(SchemaBuilder, "DEFAULT", ("add_schema", infer(others)), *halves[0], *halves[1])
    validator = Validator(seeded.to_schema())
    assert all(map(validator.is_valid, records + others)) and not validator.is_valid({})


@pytest.mark.parametrize(
    ("seed", "value"),
    [
        ({"type": "object", "properties": {"a": {"type": "integer"}}, "required": ["a"]}, {}),
        ({"type": "array", "items": []}, [1, "a"]),
        ({"type": "array", "items": {"type": "null"}}, [1, "a", {}, [], None]),
        ({"type": "object", "patternProperties": {"^[0-9]+$": None}}, {"1": 1}),
        ({"type": "object", "properties": {"a": {"enum": ["x"]}}}, {"a": "y"}),
        ({"oneOf": [{"type": "null"}]}, {}),
    ],
)
def test_an_object_is_accepted_whatever_the_seed(seed, value):
    builder = built(SchemaBuilder, "DEFAULT", ("add_schema", seed), ("add_object", value))
    validator = Validator(builder.to_schema())
    assert validator.is_valid(value) and not validator.is_valid(True)
