"""Whether an inferred schema tells identifiers, vocabularies and tags apart, as a reader would.

The command learns from a whole dataset. Its schema is then probed, with formats asserted, at the
places that the dataset's meaning.json names (model-labelled). A place is the last keys of a path.

    free    an identifier, a name, an address or free text: a new value of the same shape must pass,
            and no `const` or `enum` under that key may spell out the old ones
    closed  a fixed vocabulary: a misspelt value must fail
    shaped  a code, a hash, or a time or number written as text: a word in its place must fail
    tags    PLACE:PATH, a value that says which variant the object at PLACE is: another variant's
            value must fail. PLACE is empty for the document and * for any object.

A label holds if 95% of its probes get the right verdict.
"""

import json
import random
import string
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from corruptions import Json, Judge, Outline, outline
from score import Command, infer

Keys = tuple[str, ...]
Site = tuple[Keys, Json, Json, Json]
# Each site of each record, after its record.
Everything = list[tuple[Json, Keys, Json, Json, Json]]
# A record, a container in it, and what to put at which of its slots.
Change = tuple[Json, Json, Json, str]
Probe = Callable[[str, Everything, random.Random], Iterator[Change]]

MAX_PROBES = 200
SUPPORT = 20  # objects before a variant's outline is believed
CLASSES = [string.digits, "abcdef", "ABCDEF", string.ascii_lowercase, string.ascii_uppercase]


def sites(value: Json, path: Keys = (), parent: Json = None, slot: Json = None) -> Iterator[Site]:
    """Yield (keys that lead here, value, parent, slot)."""
    yield path, value, parent, slot
    if isinstance(value, dict):
        for key, child in value.items():
            yield from sites(child, (*path, key), value, key)
    elif isinstance(value, list):
        for index, child in enumerate(value):
            yield from sites(child, path, value, index)


def strings_at(label: str, everything: Everything) -> list[tuple[Json, str, Json, Json]]:
    keys = tuple(label.split("/"))
    return [(record, value, parent, slot) for record, path, value, parent, slot in everything
            if isinstance(value, str) and path[-len(keys):] == keys]


def free(label: str, everything: Everything, rng: random.Random) -> Iterator[Change]:
    found = strings_at(label, everything)
    seen = {value for _, value, _, _ in found}
    for record, value, parent, slot in {site[1]: site for site in found}.values():
        variations = (value[:at] + other + value[at + 1:]
                      for at in reversed(range(len(value)))
                      for other in next((chars for chars in CLASSES if value[at] in chars), ""))
        if new := next((text for text in variations if text not in seen), None):
            yield record, parent, slot, new


def closed(label: str, everything: Everything, rng: random.Random) -> Iterator[Change]:
    for record, value, parent, slot in strings_at(label, everything):
        yield record, parent, slot, value + value[-1:] + "x"


def shaped(label: str, everything: Everything, rng: random.Random) -> Iterator[Change]:
    for record, _, parent, slot in strings_at(label, everything):
        yield record, parent, slot, "undefined"


def tags(label: str, everything: Everything, rng: random.Random) -> Iterator[Change]:
    place, path = label.split(":")
    *inner, key = path.split("/")
    found = []
    outlines: dict[str, list[Outline]] = defaultdict(list)
    for record, at, value, _, _ in everything:
        if isinstance(value, dict) and (place == "*" or (at[-1] if at else "") == place):
            holder = value.get(inner[0]) if inner else value
            if isinstance(holder, dict) and isinstance(holder.get(key), str):
                found.append((record, value, holder))
                outlines[holder[key]].append(outline(value))
    needs = {tag: set.intersection(*seen) for tag, seen in outlines.items() if len(seen) >= SUPPORT}
    for record, value, holder in found:
        if others := sorted(tag for tag, keys in needs.items() if keys - outline(value)):
            yield record, holder, key, rng.choice(others)


def spelt_out(label: str, everything: Everything, schema: Json) -> set[str]:
    """The values at a place that the schema lists under its key, as an enum or as a union's tags."""
    key = label.split("/")[-1]
    listed = {value for path, value, _, _ in sites(schema)
              if isinstance(value, str) and key in path[-4:] and path[-1] in ("const", "enum")}
    return listed & {value for _, value, _, _ in strings_at(label, everything)}


def share_right(probe: Probe, label: str, everything: Everything, accepts: Judge) -> float:
    rng = random.Random(label)
    probes = list(probe(label, everything, rng))
    if not probes:
        raise SystemExit(f"{probe.__name__} {label}: nothing to probe")
    right = []
    for record, parent, slot, new in rng.sample(probes, min(len(probes), MAX_PROBES)):
        old, parent[slot] = parent[slot], new
        right.append(accepts(record) == (probe is free))
        parent[slot] = old
    return sum(right) / len(right)


def verdicts(command: Command, corpus: Path) -> dict[str, list[bool]]:
    """For each kind of label, whether each of those in the corpus holds."""
    results = defaultdict(list)
    for file in sorted(corpus.glob("*/meaning.json")):
        lines, labels = file.with_name("data.jsonl").read_bytes().splitlines(), json.loads(file.read_bytes())
        everything = [(record, *site) for record in map(json.loads, lines) for site in sites(record)]
        schema, accepts = infer(command, lines)
        for probe in (free, closed, shaped, tags):
            for label in labels.get(probe.__name__, []):
                is_listed = probe is free and spelt_out(label, everything, schema)
                results[probe.__name__].append(share_right(probe, label, everything, accepts) >= 0.95 and not is_listed)
    return results
