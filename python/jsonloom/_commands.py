"""A function for each command."""

import html
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._call import Call, Data, Path, Schema
from ._errors import UsageError, warn


def _object(text: bytes) -> dict[str, Any]:
    value: dict[str, Any] = _native.loads(text)
    return value


def infer(records: Iterable[Any], /, **flags: Any) -> dict[str, Any]:
    """Learns a schema from Python values. It goes through them once, and does not hold them."""
    return _object(Call("infer", flags).records(records).run())


def infer_files(path: Path | Iterable[Path], /, *more: Path, **flags: Any) -> dict[str, Any]:
    """Learns a schema from files, folders, archives or patterns, as the command does."""
    first = [path] if isinstance(path, str) or not isinstance(path, Iterable) else list(path)
    if not first and not more:
        raise UsageError("expected at least one path")
    return _object(Call("infer", flags).files([*first, *more]).run())


def infer_json(text: Any, /, **flags: Any) -> dict[str, Any]:
    """Learns a schema from JSON text.

    A `str` or `bytes` is read as a file would be, and an iterable of them as that file's lines.
    Each row of a column from PyArrow, Polars or pandas is one document, or none if it is null.
    """
    return _object(Call("infer", flags).json(text).run())


def update(schema: Schema, data: Data, /, **flags: Any) -> Any:
    """The schema, widened just enough to accept `data`. Each change goes to the logger."""
    text = Call("update", flags).schema(schema).data(data).run()
    # A schema from a file comes back in that file's language.
    name = os.fspath(schema) if isinstance(schema, str | os.PathLike) else None
    return _native.loads(text, name)


def backtest(data: Data, /, **flags: Any) -> dict[str, Any]:
    """Learns from the start of `data`, and says how much of the rest that schema accepts."""
    return _object(Call("backtest", flags).data(data).run("--output=json"))


@dataclass(frozen=True)
class Diff:
    """What changed between two schemas."""

    #: Each as `jsonloom diff --output json` prints it.
    changes: list[dict[str, Any]]
    #: Whether a change breaks, or may, in the direction of the flag `breaking`.
    is_breaking: bool


def diff(old: Schema, new: Schema, /, **flags: Any) -> Diff:
    """Compares two schemas."""
    call = Call("diff", flags).schema(old, "<old>").schema(new, "<new>")
    lines = call.run("--output=json").splitlines()
    return Diff([_object(line) for line in lines], call.code != 0)


def export(schema: Schema, /, to: str, **flags: Any) -> Any:
    """The schema in another tool's form: SQL for `duckdb`, and else a dict or a list.

    What the target cannot say comes as warnings.
    """
    call = Call("export", {"to": to, **flags}).schema(schema)
    text = call.run()
    if call.notes:
        warn("\n".join(call.notes))
    return text.decode() if to == "duckdb" else _native.loads(text)


@dataclass(frozen=True)
class Explanation:
    """What is in the data, and why it gets its schema. A notebook shows the page."""

    #: The report for a terminal.
    text: str
    #: The report as a web page that needs nothing else.
    html: str = field(repr=False)

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 600px; border: 0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.html)}"></iframe>'


def explain(data: Data, /, **flags: Any) -> Explanation:
    """Shows what is in `data`, the evidence for each decision, and what looks like dirt."""
    call = Call("explain", flags).data(data)
    return Explanation(call.run().decode(), call.page or "")
