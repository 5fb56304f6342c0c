"""Prints a peer's schema for a file of JSON Lines.

    peers.py genson FILE
    peers.py QUICKTYPE FILE
"""

import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path


def genson(lines: list[bytes]) -> str:
    builder = importlib.import_module("genson").SchemaBuilder(schema_uri="http://json-schema.org/draft-07/schema#")
    for line in lines:
        builder.add_object(json.loads(line))
    return json.dumps(builder.to_schema())


def quicktype(script: str, lines: list[bytes]) -> str:
    """It takes the files of a subfolder as samples of one type."""
    with tempfile.TemporaryDirectory() as scratch:
        samples = Path(scratch, "Record")
        samples.mkdir()
        for number, line in enumerate(lines):
            (samples / f"{number:06}.json").write_bytes(line)
        return subprocess.check_output(["node", script, "--lang", "schema", "--src", scratch], encoding="utf-8")


if __name__ == "__main__":
    peer, records = sys.argv[1], Path(sys.argv[2]).read_bytes().splitlines()
    sys.stdout.buffer.write((genson(records) if peer == "genson" else quicktype(peer, records)).encode())
