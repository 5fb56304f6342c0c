"""The command line: each subcommand, flag and value in the release's help is still accepted.

The binary is asked and its help is not compared, so an old name may live on as a hidden alias.
"""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

# A flag whose help has neither values nor a default gets the first of these that the release takes.
GUESSES = ["1", "0.5", "/a", "urn:a=."]


def breaks(released: Path, current: Path) -> Iterator[str]:
    for words in uses(released):
        if not accepts(current, words):
            yield f"`jsonloom {' '.join(words)}` is refused"


def accepts(binary: Path, words: list[str]) -> bool:
    """The words are parsed in order, so `--help` is reached only if all before it is right."""
    return subprocess.run([binary, *words, "--help"], capture_output=True, check=False).returncode == 0


def uses(binary: Path, command: tuple[str, ...] = ()) -> Iterator[list[str]]:
    """Words for everything that the help of a command and its subcommands lists."""
    text = subprocess.check_output([binary, *command, "--help"], text=True)
    yield [*command]
    for head, description in entries(text):
        values = listed_values(description)
        names = re.findall(r"(?<!\S)--?[\w-]+", head) or [""]
        for name in names:
            start = [*command, name] if name else [*command]
            if values:
                lines = [[*start, value] for value in values]
            elif name and "<" in head:
                guesses = [[*start, value] for value in re.findall(r"\[default: (\S+)\]", description) + GUESSES]
                lines = [next((words for words in guesses if accepts(binary, words)), start)]
            else:
                lines = [start] if name else []
            for words in lines:
                if not accepts(binary, words):
                    raise ValueError(f"the release refuses `{' '.join(words)}`, so its help was misread")
                yield words
    for section in re.findall(r"^Commands:\n((?: .*\n)+)", text, re.MULTILINE):
        for name in re.findall(r"^  (\S+)", section, re.MULTILINE):
            if name != "help":
                yield from uses(binary, (*command, name))


def entries(text: str) -> Iterator[tuple[str, str]]:
    """The head, such as `-o, --out <FILE>`, and the description of each flag and argument."""
    head = r"^(?:  [-<\[]|      --)\S*(?: \S+)*"
    for found in re.finditer(rf"({head})(.*(?:\n(?: {{7}}.*)?$)*)", text, re.MULTILINE):
        yield found[1], found[2]


def listed_values(description: str) -> list[str]:
    """The values that clap lists, or that the help names as in `How rules are written: if-then or any-of`."""
    if inline := re.search(r"\[possible\s+values:([^\]]+)\]", description):
        return inline[1].replace(",", " ").split()
    if named := re.search(r": ([\w-]+) or ([\w-]+)$", description, re.MULTILINE):
        return list(named.groups())
    return re.findall(r"^ +- ([^\s:]+)", description.partition("Possible values:")[2], re.MULTILINE)
