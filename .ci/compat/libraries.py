"""The library crates, by cargo-semver-checks.

It reads one crate at a time and follows no re-export into another. So it would report an item that
moved and is re-exported as missing, and would miss a re-export that was dropped. It is therefore
given rustdoc's JSON of all the libraries joined into one crate, in which each is a module.
"""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Rustdoc = dict[str, Any]

RUSTDOC_FLAGS = "-Zunstable-options --output-format=json --document-private-items --document-hidden-items -Awarnings"


def api(workspace: Path, variables: dict[str, str]) -> Rustdoc:
    """All that the libraries of a workspace offer. Cargo runs with these further variables."""
    rustdoc = {"RUSTDOC": str(Path(__file__).with_name("rustdoc")), "RUSTDOCFLAGS": RUSTDOC_FLAGS}

    def cargo(line: str) -> bytes:
        return subprocess.check_output(["cargo", *line.split()], cwd=workspace, env=os.environ | rustdoc | variables)

    cargo("doc --quiet --workspace --exclude jsonloom-python --lib --all-features --no-deps")
    metadata = json.loads(cargo("metadata --no-deps --format-version 1"))
    files = [
        Path(metadata["target_directory"], "doc", f"{target['name']}.json")
        for package in metadata["packages"]
        for target in package["targets"]
        if "lib" in target["kind"] and package["publish"] != []
    ]
    return joined([json.loads(file.read_bytes()) for file in files])


def joined(crates: list[Rustdoc]) -> Rustdoc:
    """One crate, in which an item has one id whichever crate speaks of it."""
    ids: dict[object, int] = {"the root": 0}
    index: dict[int, Any] = {}
    paths: dict[int, Any] = {}
    modules = []
    # Items of other crates are told apart by their paths, so one entry stands for all those crates.
    external = {"1": next(iter(crates[0]["external_crates"].values()))}
    for number, crate in enumerate(map(without_blanket_impls, crates)):
        new = {}
        for old in crate["index"] | crate["paths"]:
            known = crate["paths"].get(old)
            identity = (known["kind"], *known["path"]) if known else (number, old)
            new[int(old)] = ids.setdefault(identity, len(ids))
        for whole, part in [(index, renumbered(crate["index"], new)), (paths, crate["paths"])]:
            for old, item in part.items():
                if item["crate_id"] == 0:
                    whole[new[int(old)]] = item
                else:
                    whole.setdefault(new[int(old)], item | {"crate_id": 1})
        modules.append(new[crate["root"]])
        index[modules[-1]]["inner"]["module"]["is_crate"] = False
    root = {"module": {"is_crate": True, "items": modules, "is_stripped": False}}
    index[0] = index[modules[0]] | {"id": 0, "name": "workspace", "inner": root}
    return crates[0] | {"root": 0, "index": index, "paths": paths, "external_crates": external}


def without_blanket_impls(crate: Rustdoc) -> Rustdoc:
    """Rustdoc copies each to every type that it covers. The copies are most of the items, and of the time."""
    items = crate["index"].values()
    copies = {item["id"] for item in items if item["inner"].get("impl", {}).get("blanket_impl")}
    for item in items:
        for kind in item["inner"].keys() & {"struct", "enum", "union"}:
            item["inner"][kind]["impls"] = [one for one in item["inner"][kind]["impls"] if one not in copies]
    return crate | {"index": {key: item for key, item in crate["index"].items() if item["id"] not in copies}}


def renumbered(value: Any, new: dict[int, int], key: str = "") -> Any:
    """Every integer in an item is an id, but for those of its span, attributes and crate."""
    if key in ("span", "attrs", "crate_id"):
        return value
    if key == "links":
        return {}
    if isinstance(value, dict):
        return {name: renumbered(inner, new, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [renumbered(inner, new) for inner in value]
    if type(value) is int:
        # An id that the crate does not describe must not come to mean another crate's item.
        return new.get(value, 2**32 - 1)
    return value


def aliases(rustdoc: Rustdoc) -> dict[tuple[str, str, str], int]:
    """The id of each re-export of a whole library, by the library that has it, its name and its target."""
    index = rustdoc["index"]
    names = {library: index[library]["name"] for library in index[0]["inner"]["module"]["items"]}
    found = {}
    for library, name in names.items():
        for item in index[library]["inner"]["module"]["items"]:
            use = index[item]["inner"].get("use")
            if use and use["id"] in names and not use["is_glob"] and index[item]["visibility"] == "public":
                found[name, use["name"], names[use["id"]]] = item
    return found


def hiding(rustdoc: Rustdoc, items: set[int]) -> Rustdoc:
    index = rustdoc["index"]
    return rustdoc | {"index": index | {item: index[item] | {"visibility": "crate"} for item in items}}


def breaks(released: Rustdoc, current: Rustdoc) -> Iterator[str]:
    # An alias that both sides have breaks only where its library does, and would have each item
    # checked under dozens of paths.
    old, new = aliases(released), aliases(current)
    released = hiding(released, {old[alias] for alias in old if alias in new})
    current = hiding(current, {new[alias] for alias in new if alias in old})
    with tempfile.TemporaryDirectory() as scratch:
        # Whatever the versions say, the change may only add.
        command = ["cargo-semver-checks", "semver-checks", "--release-type", "minor"]
        for side, rustdoc in [("baseline", released), ("current", current)]:
            path = Path(scratch, f"{side}.json")
            path.write_text(json.dumps(rustdoc))
            command += [f"--{side}-rustdoc", str(path)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode:
        yield run.stdout + run.stderr
