"""Prints the seconds that DuckDB or Polars takes to find the types of all records of a file of JSON Lines.

It exits with 1 if the engine refuses the file or takes too long, and with 2 if it cannot be tried.
"""

import faulthandler
import importlib
import sys
import time
from typing import Any

PATIENCE_SECONDS = 60


def duckdb(module: Any, path: str) -> None:
    query = "DESCRIBE FROM read_ndjson_auto(?, sample_size = -1)"
    module.connect(config={"threads": 2}).execute(query, [path]).fetchall()


def polars(module: Any, path: str) -> None:
    module.scan_ndjson(path, infer_schema_length=None).collect_schema()


def main(engine: str, path: str) -> None:
    try:
        module = importlib.import_module(engine)
    except ImportError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
    start = time.perf_counter()
    {"duckdb": duckdb, "polars": polars}[engine](module, path)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])
