"""Merges schemas as GenSON's `add_schema` does: a key that any of them lists is listed."""

import copy
from functools import partial, reduce
from typing import Any

_NOTES = {"title", "description", "default", "examples", "$comment", "$id", "id", "deprecated"}
_PLAIN = {"type", "properties", "required", "items"}
#: What a merge can drop and only accept more. Anything else makes a union.
_DROPPABLE = {"format", "pattern", "enum", "const", "minimum", "maximum", "minLength", "maxLength"}
_DROPPABLE |= {"minItems", "maxItems", "multipleOf", "exclusiveMinimum", "exclusiveMaximum"}
_DEFINITIONS = ("$defs", "definitions")


def without_steering(seed: Any) -> Any:
    """The seed without what asks GenSON for a tuple or a key pattern, and is no schema."""
    if not isinstance(seed, dict):
        return seed
    kept = {key: without_steering(it) for key, it in seed.items() if (key, it) != ("items", [])}
    patterns = kept.get("patternProperties")
    if isinstance(patterns, dict) and None in patterns.values():
        del kept["patternProperties"]
    return kept


def merged(seeds: list[dict[str, Any]], learned: dict[str, Any] | None) -> dict[str, Any]:
    """One schema for all that these describe, with the definitions of each."""
    schemas = seeds if learned is None else [*seeds, learned]
    if len(schemas) < 2:
        return copy.deepcopy(schemas[0]) if schemas else {}
    holder = next((key for key in _DEFINITIONS for it in schemas if key in it), "$defs")
    definitions: dict[str, Any] = {}
    roots = [_hoisted(schema, holder, definitions) for schema in schemas]
    root: dict[str, Any] = reduce(partial(_merge, is_learned=False), roots[: len(seeds)])
    root = root if learned is None else _merge(root, roots[-1], is_learned=True)
    return root | ({holder: definitions} if definitions else {})


def _hoisted(schema: dict[str, Any], holder: str, definitions: dict[str, Any]) -> dict[str, Any]:
    """The schema without its definitions, which are added to the others under free names."""
    names = {}
    for key in _DEFINITIONS:
        for name in schema.get(key, ()):
            free = name
            while free in definitions:
                free += "_"
            definitions[free] = None
            names[key, name] = free

    def renamed(value: Any) -> Any:
        if isinstance(value, list):
            return [renamed(it) for it in value]
        if not isinstance(value, dict):
            return value
        steps = value["$ref"].split("/") if isinstance(value.get("$ref"), str) else []
        if steps[:1] == ["#"] and (name := names.get(tuple(steps[1:3]))):
            value = value | {"$ref": "/".join(["#", holder, name, *steps[3:]])}
        return {key: renamed(it) for key, it in value.items()}

    root: dict[str, Any] = renamed(schema)
    definitions.update((free, root[key][name]) for (key, name), free in names.items())
    return {key: it for key, it in root.items() if key not in _DEFINITIONS}


def _types(schema: dict[str, Any]) -> list[str]:
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else list(types)


def _is_plain(schema: dict[str, Any]) -> bool:
    others = {key for key in schema if not key.startswith("x-")} - _NOTES - _PLAIN - _DROPPABLE
    is_closed = schema.get("additionalProperties") is False
    is_tuple = isinstance(schema.get("items"), list)
    is_untyped_enum = "type" not in schema and bool({"enum", "const"} & schema.keys())
    allowed = {"additionalProperties"} if is_closed else set()
    return others <= allowed and not is_tuple and not is_untyped_enum


def _merge(a: Any, b: Any, is_learned: bool) -> Any:
    """What `b` accepts stays accepted if it `is_learned`. A seed leaves unsaid what it lacks."""
    if a == b or not isinstance(a, dict) or not isinstance(b, dict):
        return a if a == b or b is False else b if a is False else {}
    notes = {key: it for key, it in (b | a).items() if key in _NOTES or key.startswith("x-")}
    for seed, other in [(a, b)] if is_learned else [(a, b), (b, a)]:
        # A seed such as {"type": "object", "properties": {}} only says what is to come.
        said = {key for key, it in seed.items() if key not in notes and it not in ({}, [])}
        if not said or (said == {"type"} and "type" not in other and seed["type"] == "object"):
            return notes | {key: it for key, it in other.items() if key not in notes}
    if not (_is_plain(a) and _is_plain(b)):
        branches = [{key: it for key, it in part.items() if key not in notes} for part in (a, b)]
        return notes | {"anyOf": branches}
    both = notes | {key: a[key] for key in a if key not in _PLAIN and a[key] == b.get(key)}
    if _types(a) and _types(b):
        types = list(dict.fromkeys(_types(a) + _types(b)))
        types = [it for it in types if it != "integer" or "number" not in types]
        both["type"] = types[0] if len(types) == 1 else types
    if properties := a.get("properties", {}) | b.get("properties", {}):
        for key in a.get("properties", {}).keys() & b.get("properties", {}).keys():
            properties[key] = _merge(a["properties"][key], b["properties"][key], is_learned)
        both["properties"] = properties
    lists = [it["required"] for it in (a, b) if "required" in it]
    if is_learned and "required" not in b and "object" in (_types(b) or ["object"]):
        lists = []
    if lists and (required := [key for key in lists[0] if key in lists[-1]]):
        both["required"] = required
    if "items" in a and "items" in b:
        both["items"] = _merge(a["items"], b["items"], is_learned)
    elif "items" in b or ("items" in a and not (is_learned and "array" in _types(b))):
        both["items"] = (a | b)["items"]
    return both
