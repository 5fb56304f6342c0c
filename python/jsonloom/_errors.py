"""The exceptions and the warning."""

import sys
import warnings
from types import FrameType


class JsonloomError(Exception):
    """Anything that jsonloom refuses. What is not known of the place is `None`."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        path: str | None = None,
    ) -> None:
        super().__init__(message)
        #: The cause, and any lines of help.
        self.message = message
        #: The file, or a name such as `<records>`.
        self.file = file
        #: The line, from 1. Among records or rows it is the number of one.
        self.line = line
        #: The column, from 1.
        self.column = column
        #: The JSON Pointer to the value at fault.
        self.path = path


class UsageError(JsonloomError, ValueError):
    """An argument is unknown, or has a wrong value."""


class InputError(JsonloomError, ValueError):
    """Documents cannot be read, are not JSON, or there are none."""


class SchemaError(JsonloomError, ValueError):
    """A schema cannot be used."""


class UnsupportedValueError(JsonloomError, TypeError):
    """A Python value has no form in JSON."""


class ValidationError(JsonloomError, ValueError):
    """One way in which a document breaks a schema."""

    #: Where the keyword is in the schema, such as `#/properties/port/type`.
    schema_path: str = ""

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class JsonloomWarning(UserWarning):
    """Something was left out, or is unlikely to do what was meant."""


def warn(message: str) -> None:
    """Warns at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, JsonloomWarning, stacklevel=level)
