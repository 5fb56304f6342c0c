"""The Python values that the native part does not write itself. A `TypeError` refuses one."""

import json
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from enum import Enum
from uuid import UUID


def plain(value: object) -> object:
    """The value as one of Python's own JSON types. Bytes are the digits of a number."""
    match value:
        case Enum():
            return _no_bytes(value.value)
        case int():
            # Unlike `str`, this takes any number of digits.
            return str(Decimal(value)).encode()
        case Decimal():
            if value.is_finite():
                return str(value).encode()
            return float("nan") if value.is_nan() else float(value)
        case float():
            return float.__float__(value)
        case str():
            return str.__str__(value)
        case Mapping():
            return dict(value.items())
        case list() | tuple():
            return list(value)
        # pandas has a missing time that is a `datetime`, and is not equal to itself.
        case date() | time() if value == value:
            return value.isoformat()
        case UUID():
            return str(value)
    if type(value).__module__ == "numpy" and (to_list := getattr(value, "tolist", None)):
        listed = to_list()
        if getattr(value, "dtype").kind in "biufUO" and type(listed) is not type(value):  # noqa: B009
            return _no_bytes(listed)
    raise TypeError(f"a value of type {type(value).__name__} has no form in JSON")


def _no_bytes(value: object) -> object:
    return plain(value) if isinstance(value, bytes) else value


def key(value: object) -> str:
    """A key that is no plain string, as `json.dumps` writes it."""
    if isinstance(value, str):
        return str.__str__(value)
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    raise TypeError(f"a key of type {type(value).__name__} has no form in JSON")


def number(text: str) -> int | float | Decimal:
    """A JSON number, as a `Decimal` only if a float would print as another."""
    exact = Decimal(text)
    if text.lstrip("-").isdigit():
        return int(exact)
    return float(text) if Decimal(repr(float(text))) == exact or exact.is_nan() else exact
