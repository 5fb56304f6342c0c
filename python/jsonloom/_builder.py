"""GenSON's interface."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from . import _native
from ._commands import infer_json
from ._errors import UsageError
from ._seeds import merged, without_steering

_DRAFTS = {"draft-04": "4", "draft-06": "6", "draft-07": "7", "2019-09": "2019-09"}
#: The most of the objects' text that is kept in memory, and not in a temporary file.
_IN_MEMORY = 16 << 20


class SchemaBuilder:
    """Takes the place of `genson.SchemaBuilder`.

    Its schema is learned from all objects at once, so it keeps their text until it is dropped.
    """

    DEFAULT_URI = "https://json-schema.org/draft/2020-12/schema"
    NULL_URI = "NULL"

    def __init__(self, schema_uri: str | Literal[False] | None = "DEFAULT", **flags: Any) -> None:
        """`schema_uri` is the `$schema` and picks the draft; with `None` there is no `$schema`.

        Further keywords are those of `infer`.
        """
        self.schema_uri = None if schema_uri == "DEFAULT" else schema_uri or self.NULL_URI
        self._flags = flags
        self._seeds: list[dict[str, Any]] = []
        self._objects = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115

    def __del__(self) -> None:
        self._objects.close()

    def add_object(self, obj: object) -> None:
        """Adds a document, as it is now."""
        self._add_text(_native.dumps(obj, bool(self._flags.get("lenient"))) + b"\n")

    def add_schema(self, schema: "Mapping[str, Any] | SchemaBuilder") -> None:
        """Adds a schema, or all that another builder has been given."""
        if isinstance(schema, SchemaBuilder):
            self.schema_uri = self.schema_uri or schema.schema_uri
            self._seeds = self._seeds + schema._seeds
            for piece in schema._text():
                self._add_text(piece)
        else:
            seed = without_steering(_native.loads(_native.dumps(schema)))
            if not isinstance(seed, dict):
                raise UsageError("expected a dict or a SchemaBuilder")
            uri = seed.pop("$schema", None)
            self.schema_uri = self.schema_uri or uri
            self._seeds.append(seed)

    def to_schema(self) -> dict[str, Any]:
        """The schema of all that has been added."""
        uri, learned = self.schema_uri or self.DEFAULT_URI, None
        if self._objects.seek(0, 2):
            draft = next((draft for mark, draft in _DRAFTS.items() if mark in uri), None)
            learned = infer_json(self._text(), **{"draft": draft, **self._flags})
            inferred_uri = learned.pop("$schema")
            uri = self.schema_uri or inferred_uri
        return ({} if uri == self.NULL_URI else {"$schema": uri}) | merged(self._seeds, learned)

    def to_json(self, *args: Any, **kwargs: Any) -> str:
        """That schema as text. The arguments are those of `json.dumps`."""
        return json.dumps(self.to_schema(), *args, **kwargs)

    def __len__(self) -> int:
        """As in GenSON, it is 0 if nothing has been added."""
        return int(bool(self._seeds or self._objects.seek(0, 2)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SchemaBuilder) and self.to_schema() == other.to_schema()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_objects": b"".join(self._text())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        SchemaBuilder.__init__(self)
        vars(self).update(state, _objects=self._objects)
        self._add_text(state["_objects"])

    def _add_text(self, text: bytes) -> None:
        self._objects.seek(0, 2)
        self._objects.write(text)

    def _text(self) -> Iterator[bytes]:
        """The objects so far, some whole lines at a time."""
        start, end = 0, self._objects.seek(0, 2)
        while start < end:
            self._objects.seek(start)
            piece = (self._objects.read(1 << 18) + self._objects.readline())[: end - start]
            start += len(piece)
            yield piece
