"""Corrupts records by rule.

Where a dataset has a schema that people wrote, a corruption counts only if that schema rejects it.
Elsewhere it counts only if it breaks a regularity that holds throughout the whole dataset.
"""

import json
import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

Json = Any
Judge = Callable[[Json], bool]
Site = tuple[str, Json, Json, Json]
Tag = tuple[str, str]
Outline = set[tuple[str, ...]]

TAG_NAMES = {"type", "kind", "wrappertype", "condition", "function", "trigger", "op",
             "action", "datatype", "snaktype", "msgtype"}
STAND_INS = {"string": "x", "number": 7, "boolean": True, "array": [7], "object": {"x": 7}}
SUPPORT = 50  # observations before a regularity is believed
MAX_RECORD_KEYS = 100  # a place with more distinct keys may be a map


def kind(value: Json) -> str:
    names: dict[type, str] = {type(None): "null", bool: "boolean", str: "string", list: "array", dict: "object"}
    return names.get(type(value), "number")


def walk(value: Json, place: str = "", parent: Json = None, slot: Json = None) -> Iterator[Site]:
    """Yield (place, value, parent, slot); a place is the nearest key plus array depth."""
    yield place, value, parent, slot
    if isinstance(value, dict):
        for key, child in value.items():
            yield from walk(child, key, value, key)
    elif isinstance(value, list):
        for index, child in enumerate(value):
            yield from walk(child, place + "[]", value, index)


def outline(obj: dict[str, Json]) -> Outline:
    """An object's keys, and those of the objects directly in it."""
    inner: Outline = {(k, j) for k, v in obj.items() if isinstance(v, dict) for j in v}
    return inner | {(k,) for k in obj}


def tags(obj: dict[str, Json]) -> list[Tag]:
    return [(k, v) for k, v in obj.items() if k.lower() in TAG_NAMES and isinstance(v, str)]


class Place:
    """What the whole dataset shows at one place."""

    def __init__(self) -> None:
        self.kinds: Counter[str] = Counter()
        self.keys: Counter[str] = Counter()
        self.key_sets: set[frozenset[str]] = set()
        self.lengths: Counter[int] = Counter()
        self.example: dict[str, Json] = {}
        self.tag_counts: Counter[Tag] = Counter()
        self.tag_outlines: dict[Tag, Outline] = {}
        self.always: list[str] = []
        self.never_with: dict[str, list[str]] = {}

    def add(self, value: Json) -> None:
        self.kinds[kind(value)] += 1
        if isinstance(value, list):
            self.lengths[len(value)] += 1
        elif isinstance(value, dict):
            self.keys.update(value.keys())
            self.key_sets.add(frozenset(value))
            for key, child in value.items():
                self.example.setdefault(key, child)
            for tag in tags(value):
                self.tag_counts[tag] += 1
                self.tag_outlines[tag] = self.tag_outlines.get(tag, outline(value)) & outline(value)

    def settle(self) -> None:
        objects = self.kinds["object"]
        is_record = objects >= SUPPORT and len(self.keys) <= MAX_RECORD_KEYS
        self.always = sorted(k for k, n in self.keys.items() if is_record and n == objects)
        common = sorted(k for k, n in self.keys.items() if is_record and n >= max(SUPPORT, objects / 10))
        self.never_with = {
            a: [b for b in common if not any(a in s and b in s for s in self.key_sets)] for a in common
        }


# Each corruption lists the replacements it could make for one value.
# With `loose`, a true schema does the judging, so no regularity is needed.

def retype(value: Json, place: Place, loose: bool) -> list[Json]:
    # A place that only ever held null says nothing of its type.
    if not loose and (sum(place.kinds.values()) < SUPPORT or set(+place.kinds) == {"null"}):
        return []
    return [v for k, v in STAND_INS.items() if not place.kinds[k]]


def drop(value: Json, place: Place, loose: bool) -> list[Json]:
    if not isinstance(value, dict):
        return []
    return [{k: v for k, v in value.items() if k != gone} for gone in (value if loose else place.always)]


def stray(value: Json, place: Place, loose: bool) -> list[Json]:
    if not isinstance(value, dict) or not value or not (loose or len(place.always) >= 2):
        return []
    key = next(iter(value))
    return [{**value, key + "_x": value[key]}]


def mix(value: Json, place: Place, loose: bool) -> list[Json]:
    if not isinstance(value, dict):
        return []
    foreign = sorted({b for a in value for b in place.never_with.get(a, [])})
    return [{**value, key: place.example[key]} for key in foreign]


def retag(value: Json, place: Place, loose: bool) -> list[Json]:
    if not isinstance(value, dict):
        return []
    return [
        {**value, key: other}
        for key, own in tags(value)
        for (name, other), count in place.tag_counts.items()
        if name == key and other != own
        and (loose or (count >= SUPPORT and place.tag_outlines[name, other] - outline(value)))
    ]


def resize(value: Json, place: Place, loose: bool) -> list[Json]:
    if not isinstance(value, list) or len(value) < 2:
        return []
    fixed = len(place.lengths) == 1 and place.kinds["array"] >= 2 * SUPPORT
    return [value[:-1], value + value[-1:]] if fixed else []


Corruption = Callable[[Json, Place, bool], list[Json]]
CORRUPTIONS: list[Corruption] = [retype, drop, stray, mix, retag, resize]


def corrupt(
    record: Json, corruption: Corruption, places: dict[str, Place], truth: Judge | None, rng: random.Random
) -> Json:
    """One corrupted copy of a record, or None."""
    sites = list(walk(record))
    for name, value, parent, slot in rng.sample(sites, min(len(sites), 200)):
        options = corruption(value, places[name], truth is not None)
        if not options:
            continue
        replacement = rng.choice(options)
        if parent is None:
            broken = replacement
        else:
            parent[slot] = replacement
            broken = json.loads(json.dumps(record))
            parent[slot] = value
        if truth is None or not truth(broken):
            return broken
    return None
