"""What the checks on real data share."""

import json
import time
from collections.abc import Callable
from typing import Any

import jsonschema_rs


def accepts(schema: str | bytes) -> Callable[[Any], bool]:
    """Whether an independent validator accepts a document, with formats asserted."""
    return jsonschema_rs.validator_for(json.loads(schema), validate_formats=True).is_valid


def report(checks: object) -> int:
    """Runs each `check_` method, prints the faults that it yields, and gives the exit code."""
    faults = 0
    for name in [name for name in vars(type(checks)) if name.startswith("check_")]:
        print(name.removeprefix("check_").replace("_", " "), flush=True)
        start = time.monotonic()
        for fault in getattr(checks, name)():
            print(f"  FAILED: {fault}", flush=True)
            faults += 1
        print(f"  {time.monotonic() - start:.0f} s", flush=True)
    return min(faults, 1)
