"""The validator."""

import os
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from ._call import Path, Schema
from ._errors import ValidationError, warn


class Validator:
    """A schema of draft 4, 6, 7, 2019-09 or 2020-12, compiled to judge documents.

    A document is a Python value, or `bytes` of JSON text. Threads can share a validator, and it
    can be pickled; one from a path reads that again.
    """

    def __init__(
        self,
        schema: Schema,
        *,
        draft: str | int = "2020-12",
        assert_formats: bool = False,
        lenient: bool = False,
        resolve: Mapping[str, Path] | None = None,
    ) -> None:
        """The keywords are the flags of `jsonloom validate`. `resolve` maps URIs to paths."""
        is_path = isinstance(schema, str | os.PathLike)
        source = os.fsdecode(schema) if is_path else _native.dumps(schema)  # type: ignore[arg-type]
        self.__setstate__((source, str(draft), assert_formats, lenient, [*(resolve or {}).items()]))
        for warning in self._compiled.warnings():
            warn(warning)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._arguments

    def __setstate__(self, arguments: tuple[Any, ...]) -> None:
        self._arguments = arguments
        self._compiled = _native.Validator(*arguments)

    def is_valid(self, document: object) -> bool:
        """Whether the schema accepts `document`. It builds no message."""
        return self._compiled.is_valid(document)

    def iter_errors(self, document: object) -> Iterator[ValidationError]:
        """What is wrong with `document`, in its own order. Only text has lines and columns."""
        return iter(self._errors(document, sys.maxsize))

    def validate(self, document: object) -> None:
        """Raises the first `ValidationError` of `document`, if it has any."""
        for error in self._errors(document, 1):
            raise error

    def _errors(self, document: object, limit: int) -> list[ValidationError]:
        errors = []
        for message, path, schema_path, place in self._compiled.errors(document, limit):
            line, column = place if place and isinstance(document, bytes) else (None, None)
            errors.append(ValidationError(message, None, line, column, path))
            errors[-1].schema_path = schema_path
        return errors
