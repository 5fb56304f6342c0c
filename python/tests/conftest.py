import json
import subprocess
import sys
from pathlib import Path

import pytest

TESTDATA = Path(__file__).parents[2] / "testdata"


@pytest.fixture(scope="session")
def shop():
    return TESTDATA / "shop.jsonl"


@pytest.fixture
def records(shop):
    return [json.loads(line) for line in shop.read_text().splitlines()]


@pytest.fixture(scope="session")
def command():
    def run(*words):
        return subprocess.check_output([sys.executable, "-m", "jsonloom", *map(str, words)])

    return run
