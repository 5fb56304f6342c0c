"""Runs a command on Python's values, in place of files and a terminal."""

import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from . import _native
from ._errors import UsageError, warn

Path: TypeAlias = str | os.PathLike[str]

#: A schema, or the path of one, which may go on with `#` and a JSON Pointer.
Schema: TypeAlias = Mapping[str, Any] | bool | Path

#: Documents: an iterable of values; a path; or JSON text, as bytes or as an Arrow column.
Data: TypeAlias = Iterable[Any] | bytes | Path

#: The flags that say where a result goes, or how it is printed, which is up to the function.
_OF_THE_TERMINAL = {"out", "output", "in_place", "force", "html", "help", "save", "no_schema"}

#: How much of one text is handed over at a time.
_PIECE = 1 << 20


@dataclass
class Call:
    """One run of a command. Each method adds an argument, in order."""

    command: str
    flags: Mapping[str, Any]
    words: list[str] = field(default_factory=list)
    texts: dict[str, bytes] = field(default_factory=dict)
    documents: tuple[str, Any] | None = None
    #: What it gave, once it has run.
    code: int = 0
    page: str | None = None
    notes: list[str] = field(default_factory=list)

    def text(self, name: str, text: bytes) -> str:
        """Has `name` stand for a file that holds `text`."""
        self.texts[name] = text
        return name

    def schema(self, schema: Schema, name: str = "<schema>") -> "Call":
        is_path = isinstance(schema, str | os.PathLike)
        self.words.append(_path(schema) if is_path else self.text(name, _native.dumps(schema)))
        return self

    def files(self, paths: Iterable[Path]) -> "Call":
        self.words.extend(map(_path, paths))
        return self

    def records(self, records: Iterable[Any]) -> "Call":
        is_table = hasattr(records, "columns") or hasattr(records, "column_names")
        if is_table or isinstance(records, str | bytes | bytearray | Mapping | os.PathLike):
            raise UsageError(
                f"expected an iterable of records, found one {type(records).__name__}\n"
                "help: put one record in a list, and a table's rows in dicts; "
                "infer_files takes paths, and infer_json takes text"
            )
        return self._read("<records>", records)

    def json(self, text: Any) -> "Call":
        if isinstance(text, str | bytes | bytearray | memoryview):
            return self._read("<text>", _pieces(text))
        if hasattr(text, "__arrow_c_array__") and not hasattr(text, "__arrow_c_stream__"):
            import pyarrow  # type: ignore[import-untyped, unused-ignore]

            text = pyarrow.chunked_array([pyarrow.array(text)])
        if hasattr(text, "__arrow_c_stream__"):
            return self._read("<rows>", text)
        return self._read("<text>", _lines(text))

    def data(self, data: Data) -> "Call":
        if isinstance(data, str | os.PathLike):
            return self.files([data])
        is_column = hasattr(data, "__arrow_c_stream__") or hasattr(data, "__arrow_c_array__")
        is_text = is_column or isinstance(data, bytes | bytearray | memoryview)
        return self.json(data) if is_text else self.records(data)

    def _read(self, name: str, documents: object) -> "Call":
        self.words.append(name)
        self.documents = (name, documents)
        return self

    def run(self, *own_flags: str) -> bytes:
        """Runs it, passes on its warnings and notes, and gives its output."""
        flags = [word for name, value in self.flags.items() for word in self._flag(name, value)]
        words = ["jsonloom", self.command, *own_flags, *flags, "--", *self.words]
        lenient = bool(self.flags.get("lenient"))
        self.code, output, self.page, messages, error = _native.call(
            words, self.texts, self.documents, lenient
        )
        for message in messages:
            if message.startswith("warning: "):
                warn(message.removeprefix("warning: "))
            else:
                self.notes.append(message.removeprefix("note: "))
                logging.getLogger("jsonloom").info("%s", self.notes[-1])
        if error:
            raise error
        return output

    def _flag(self, name: str, value: Any) -> list[str]:
        if name in _OF_THE_TERMINAL:
            raise UsageError(f"{name} is for the command alone; a function returns its result")
        flag = "--" + name.replace("_", "-")
        if hasattr(value, "to_json"):
            value = self.text(f"<{name}>", value.to_json().encode())
        elif isinstance(value, Mapping) and name == "resolve":
            value = [f"{uri}={os.fspath(path)}" for uri, path in value.items()]
        elif isinstance(value, Mapping):
            value = self.text(f"<{name}>", _native.dumps(value))
        if value is None or isinstance(value, bool):
            return [flag] if value else []
        return [f"{flag}={it}" for it in (value if isinstance(value, list | tuple) else [value])]


def _path(path: Any) -> str:
    # Standard input is the host program's.
    return "./-" if os.fspath(path) == "-" else os.fsdecode(path)


def _pieces(text: str | bytes | bytearray | memoryview) -> Iterator[bytes]:
    for start in range(0, len(text), _PIECE):
        piece = text[start : start + _PIECE]
        yield piece.encode(errors="surrogatepass") if isinstance(piece, str) else bytes(piece)


def _lines(texts: Iterable[Any]) -> Iterator[bytes]:
    for index, text in enumerate(texts):
        if not isinstance(text, str | bytes | bytearray | None):
            raise UsageError(f"expected JSON text, found {type(text).__name__} at index {index}")
        yield from _pieces(text or b"")
        if not text or text[-1:] not in ("\n", b"\n"):
            yield b"\n"
