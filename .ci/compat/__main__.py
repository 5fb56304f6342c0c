"""Checks that the checkout breaks nothing that a release in `.ci/releases.txt` offered.

    python .ci/compat BINARY

BINARY is the checkout's `jsonloom`. Each release is unpacked and built once, under `.cache/`.
"""

import os
import subprocess
import sys
from pathlib import Path

import driver
import flags
import libraries
import saved

ROOT = Path(__file__).resolve().parents[2]
CACHE = ROOT / ".cache" / "compat"


def releases() -> list[str]:
    lines = (ROOT / ".ci" / "releases.txt").read_text().splitlines()
    commits = [line for line in lines if line and not line.startswith("#")]
    return commits or sys.exit("no release is listed")


def unpacked(commit: str) -> Path:
    folder = CACHE / commit
    if not folder.exists():
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE, check=False)
        if archive.returncode:
            sys.exit(f"git cannot give {commit}; a shallow clone needs `git fetch --unshallow`")
        partial = folder.with_suffix(".partial")
        partial.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", partial], input=archive.stdout, check=True)
        partial.rename(folder)
    return folder


def cargo_variables(release: Path) -> dict[str, str]:
    """Has Cargo reuse the dependencies that the checkout has built, and keep the release's crates apart.

    They have the names and versions of the checkout's, and Cargo would take one for the other. It
    tells apart what was built through a wrapper, by the wrapper's path.
    """
    wrapper = release / "wrapper"
    wrapper.write_text('#!/bin/sh\nexec "$@"\n')
    wrapper.chmod(0o755)
    return {
        "CARGO_BUILD_BUILD_DIR": str(ROOT / "target"),
        "CARGO_TARGET_DIR": str(release / "target"),
        "RUSTC_WORKSPACE_WRAPPER": str(wrapper),
    }


def built(release: Path, variables: dict[str, str]) -> Path:
    # With `--workspace`, the dependencies have the features that they have in the other checks.
    command = ["cargo", "build", "--quiet", "--locked", "--workspace", "--bin", "jsonloom"]
    subprocess.run(command, cwd=release, env=os.environ | variables, check=True)
    return release / "target" / "debug" / "jsonloom"


def main() -> int:
    [binary] = [Path(argument).resolve() for argument in sys.argv[1:]]
    api = libraries.api(ROOT, {})
    faults = 0
    for commit in releases():
        release = unpacked(commit)
        variables = cargo_variables(release)
        released = built(release, variables)
        parts = {
            "the crates": libraries.breaks(libraries.api(release, variables), api),
            "the command line": flags.breaks(released, binary),
            "the Spark driver": driver.breaks(release / driver.PATH, ROOT / driver.PATH),
            "saved files": saved.breaks(released, binary, release / "testdata"),
        }
        for name, breaks in parts.items():
            print(f"{name} of {commit[:7]}", flush=True)
            for fault in breaks:
                print(f"  FAILED: {fault}", flush=True)
                faults += 1
    return min(faults, 1)


if __name__ == "__main__":
    sys.exit(main())
