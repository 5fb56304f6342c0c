"""Learns a JSON Schema from example documents, and validates documents against a schema.

    >>> schema = infer([{"port": 80}, {"port": 443}])
    >>> Validator(schema).is_valid({"port": "80"})
    False

The keyword arguments of each function are the flags of its command, with `_` for `-`: `True` gives
a flag, and a list gives one several times. `jsonloom COMMAND --help` describes them.
"""

from ._builder import SchemaBuilder
from ._call import Data, Schema
from ._commands import (
    Diff,
    Explanation,
    backtest,
    diff,
    explain,
    export,
    infer,
    infer_files,
    infer_json,
    update,
)
from ._errors import (
    InputError,
    JsonloomError,
    JsonloomWarning,
    SchemaError,
    UnsupportedValueError,
    UsageError,
    ValidationError,
)
from ._native import __version__
from ._saved import Plan, Summary
from ._validator import Validator

__all__ = [
    "Data",
    "Diff",
    "Explanation",
    "InputError",
    "JsonloomError",
    "JsonloomWarning",
    "Plan",
    "Schema",
    "SchemaBuilder",
    "SchemaError",
    "Summary",
    "UnsupportedValueError",
    "UsageError",
    "ValidationError",
    "Validator",
    "__version__",
    "backtest",
    "diff",
    "explain",
    "export",
    "infer",
    "infer_files",
    "infer_json",
    "update",
]
