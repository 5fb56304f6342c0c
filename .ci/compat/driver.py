"""The Spark driver: each call and each flag of the release's still means the same."""

import inspect
import re
import runpy
import subprocess
import sys
from collections.abc import Iterator
from inspect import Parameter
from pathlib import Path
from typing import Any

PATH = "spark/jsonloom_spark.py"


def breaks(released: Path, current: Path) -> Iterator[str]:
    old, new = public(released), public(current)
    for name, item in old.items():
        if name not in new:
            yield f"{name} is gone"
        elif inspect.isclass(item):
            if issubclass(item, Exception) and not issubclass(new[name], Exception):
                yield f"{name} is no longer an exception"
        elif callable(item) != callable(new[name]):
            yield f"{name} has become another kind of thing"
        elif callable(item):
            yield from (f"{name}: {fault}" for fault in signature_breaks(item, new[name]))
    for words in sorted(job_flags(released) - job_flags(current)):
        yield f"the job has lost `{words}`"


def public(path: Path) -> dict[str, Any]:
    """What the module exports, and the public members of its classes."""
    module = runpy.run_path(str(path))
    items = {name: module[name] for name in module["__all__"]}
    for name, item in list(items.items()):
        if inspect.isclass(item):
            for member, value in inspect.getmembers(item):
                is_public = member == "__init__" or not member.startswith("_")
                if is_public and (inspect.isfunction(value) or isinstance(value, property)):
                    items[f"{name}.{member}"] = value
    return items


def signature_breaks(released: Any, current: Any) -> Iterator[str]:
    old, new = inspect.signature(released).parameters, inspect.signature(current).parameters
    for place, (name, was) in enumerate(old.items()):
        if name not in new:
            yield f"`{name}` is gone"
        elif new[name].kind not in (was.kind, Parameter.POSITIONAL_OR_KEYWORD):
            yield f"`{name}` has become {new[name].kind.description}"
        elif was.kind != Parameter.KEYWORD_ONLY and list(new).index(name) != place:
            yield f"`{name}` has moved"
        elif was.default is not Parameter.empty and new[name].default != was.default:
            yield f"`{name}` has another default, or none"
    for name, added in new.items():
        is_variadic = added.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
        if name not in old and added.default is Parameter.empty and not is_variadic:
            yield f"`{name}` is new and has no default"


def job_flags(path: Path) -> set[str]:
    """Each subcommand of the job, with each of its flags."""

    def help_of(*command: str) -> str:
        return subprocess.check_output([sys.executable, path, *command, "--help"], text=True)

    commands = re.findall(r"\{([\w,-]+)\}", help_of())[0].split(",")
    return {
        f"{command} {flag}"
        for command in commands
        for head in re.findall(r"^  (-\S+(?: \S+)*)", help_of(command), re.MULTILINE)
        for flag in re.findall(r"(?<!\S)--?[\w-]+", head)
    }
