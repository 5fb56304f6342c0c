"""Prints the tables of quality in docs/benchmarks.md. `cargo xtask quality` installs the peers and runs it.

    figures.py BINARY QUICKTYPE CORPUS
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean

import meaning
from score import Command, Score, datasets, score, split

# The share that is learned from, and whether it is the first. The peers get the tenths.
SPLITS = {"first 10%": (0.1, True), "first 50%": (0.5, True), "shuffled 10%": (0.1, False), "shuffled 90%": (0.9, False)}
TENTHS = ["first 10%", "shuffled 10%"]


def scores(commands: dict[str, Command], folder: Path, share: float, in_order: bool) -> dict[str, Score]:
    data = split(folder, share, in_order)
    return {tool: score(command, data) for tool, command in commands.items()}


def cell(all_: list[Score]) -> str:
    return f"{mean(it.f1 for it in all_):.3f} / {mean(it.recall for it in all_):.3f}" if all_ else ""


def table(columns: list[str], rows: dict[str, list[str]]) -> None:
    print(f"| F1 / recall | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for name, cells in rows.items():
        print(f"| {name} | {' | '.join(cells)} |")
    print()


def main(binary: str, quicktype: str, corpus: Path) -> int:
    ours = {"jsonloom": [binary, "infer"]}
    peer = [sys.executable, str(Path(__file__).with_name("peers.py"))]
    tools = ours | {"GenSON": [*peer, "genson"], "quicktype": [*peer, quicktype]}
    with ProcessPoolExecutor() as pool:
        jobs = {
            (column, folder.name): pool.submit(scores, tools if column in TENTHS else ours, folder, share, in_order)
            for column, (share, in_order) in SPLITS.items()
            for folder in datasets(corpus, in_order)
        }
    results = {key: job.result() for key, job in jobs.items()}

    def of(tool: str, column: str, name: str | None = None) -> list[Score]:
        return [it[tool] for key, it in results.items() if key[0] == column and name in (None, key[1])]

    names = [folder.name for folder in datasets(corpus, False)]
    rows = {name: [cell(of("jsonloom", column, name)) for column in SPLITS] for name in names}
    table([*SPLITS], rows | {"mean": [cell(of("jsonloom", column)) for column in SPLITS]})
    table(TENTHS, {tool: [cell(of(tool, column)) for column in TENTHS] for tool in tools})
    for tool in tools:
        learned = [it[tool] for it in results.values() if tool in it]
        size = sum(it.size for it in of(tool, TENTHS[1])) / 1000
        print(f"{tool}: {sum(it.sound for it in learned)} of {len(learned)} sound; {size:.0f} kB from a shuffled 10%")
    labels = meaning.verdicts(ours["jsonloom"], corpus)
    held = ", ".join(f"{kind} {sum(holds)} of {len(holds)}" for kind, holds in labels.items())
    print(f"labels of meaning: {held or 'not measured, since no dataset has a meaning.json'}")
    return int(not all(it["jsonloom"].sound for it in results.values()))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2], Path(sys.argv[3])))
