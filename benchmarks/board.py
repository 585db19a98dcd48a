"""Bounds the distances of a folder of entries of the qLDPC challenge board, from their checks alone.

Each tool gets each code for the same time, on one thread. benchmarks/peers.py says where peers are looked
for. The COMMAND of --peer gets the X and the Z checks as two Matrix Market files, or one file (X | Z) for a
code that is not CSS. Its last line must start with a lower and an upper bound, and is due within the time.

examples:
  python benchmarks/board.py entries --against old/bin/python --workers 2 --rows rows.jsonl
  python benchmarks/board.py entries --against old/bin/python --only 108-8-12 126-6-16
  python benchmarks/board.py entries --peers --peer "mine=./solver --quiet"
"""

import argparse
import csv
import json
import random
import statistics
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from peers import PEERS, Answer, Command, Job, Tool, Worker

OURS, OTHER = "stabcas", "other stabcas"
Rows = dict[str, Answer]
"""One tool's answers, by the name of the code."""


class Listed(NamedTuple):
    distance: int
    is_exact: bool


def read_listed(path: Path) -> Listed:
    distance = json.loads(path.read_text())["distance"]
    sides = [distance[letter] for letter in "XZP" if letter in distance]
    return Listed(distance["d"], {side.get("confidence") for side in sides} == {"exact"})


def read_job(path: Path, seconds: float, seed: int | None) -> Job:
    entry = json.loads(path.read_text())
    n, checks = entry["n"], entry["checks"]
    if "S" in checks:
        matrices = [[[*term.get("X", []), *(n + j for j in term.get("Z", []))] for term in checks["S"]]]
    else:
        matrices = [checks["X"], checks["Z"]]
    place = list(range(n))
    if seed is not None:
        rng = random.Random(f"{seed} {path.stem}")
        for items in (place, *matrices):
            rng.shuffle(items)
    place += [n + j for j in place]
    return Job(n, [[sorted((place[j], 1) for j in row) for row in rows] for rows in matrices], seconds)


def is_logical(job: Job, support: list[int], weight: int) -> bool:
    """Whether the operator (X | Z) has this weight, commutes with the checks, and is no product of them."""
    n, operator = job.n, sum(1 << j for j in set(support))
    checks = [
        sum(1 << (j + side * n) for j, _ in row) for side, rows in enumerate(job.checks) for row in rows
    ]
    z, x = divmod(operator, 1 << n)
    if (x | z).bit_count() != weight or any((check & (x << n | z)).bit_count() % 2 for check in checks):
        return False
    pivots: dict[int, int] = {}
    for vector in [*checks, operator]:
        while vector.bit_length() in pivots:
            vector ^= pivots[vector.bit_length()]
        if vector:
            pivots[vector.bit_length()] = vector
    return vector != 0


def run(
    paths: list[Path], makers: dict[str, Callable[[], Tool]], options: argparse.Namespace
) -> dict[str, Rows]:
    """The rows of each tool that is installed. Of --rows, only those with the same settings count."""
    team = {name: tool for name, make in makers.items() if (tool := make()).version}
    teams, lock = SimpleQueue[dict[str, Tool]](), threading.Lock()
    teams.put(team)
    for _ in range(options.workers - 1):
        teams.put({name: makers[name]() for name in team})
    results: dict[str, Rows] = {name: {} for name in team}
    settings, codes = {"limit": options.seconds, "shuffle": options.shuffle}, {path.stem for path in paths}
    if options.rows and options.rows.exists():
        for row in map(json.loads, options.rows.read_text().splitlines()):
            if row["tool"] in team and row["code"] in codes and settings.items() <= row.items():
                results[row["tool"]][row["code"]] = row

    def take(number: int, path: Path) -> None:
        job, code, tools = read_job(path, options.seconds, options.shuffle), path.stem, teams.get()
        try:
            for name in reversed(tools) if number % 2 else tools:
                if code in results[name]:
                    continue
                row = (
                    {"tool": name, "code": code, "version": tools[name].version} | settings | tools[name](job)
                )
                if row.get("witness") is not None and not is_logical(job, row["witness"], row["upper"]):
                    raise RuntimeError(f"{code}: {name} gave a false witness, {row['witness']}")
                with lock:
                    results[name][code] = row
                    outcome = row.get("failed") or f"{row['lower']}..{row['upper'] or ''}"
                    print(f"{code}, {name}: {outcome} in {row['seconds']:.2f} s", file=sys.stderr)
                    if options.rows:
                        with options.rows.open("a") as file:
                            print(json.dumps(row), file=file)
        finally:
            teams.put(tools)

    with ThreadPoolExecutor(options.workers) as pool:
        list(pool.map(take, range(len(paths)), paths))
    return results


def is_settled(row: Answer) -> bool:
    return row["lower"] == row["upper"]


def table(results: dict[str, Rows], names: Iterable[str], listed: dict[str, Listed]) -> Iterator[str]:
    yield "| Tool | Version | Settled | Upper bounds worse than listed | Longest run | Peak memory |"
    yield "|---" * 6 + "|"
    for name in names:
        if name not in results:
            yield f"| {name} | not installed | | | | |"
            continue
        rows = results[name].values()
        versions = "; ".join(sorted({row["version"] for row in rows}))
        settled = f"{sum(map(is_settled, rows))} of {len(rows)}"
        if failures := sum(bool(row.get("failed")) for row in rows):
            settled += f"; it failed on {failures}"
        worse = memory = ""
        if name in (OURS, OTHER):
            worse = str(sum(not row["upper"] or row["upper"] > listed[row["code"]].distance for row in rows))
            memory = f"{max(row.get('megabytes', 0) for row in rows):.0f} MB"
        longest = max(row["seconds"] for row in rows)
        yield f"| {name} | {versions} | {settled} | {worse} | {longest:.1f} s | {memory} |"


def findings(results: dict[str, Rows], listed: dict[str, Listed]) -> Iterator[str]:
    beyond, lighter, conflicts = [], [], []
    for code, (distance, is_exact) in listed.items():
        ours, rows = results[OURS][code], [rows[code] for rows in results.values()]
        if is_settled(ours) and not is_exact:
            beyond.append(f"{code} ({ours['upper']})")
        if ours["upper"] and ours["upper"] < distance:
            lighter.append(f"{code} ({ours['upper']} for {distance})")
        if max(row["lower"] for row in rows) > min(distance, *(row["upper"] or distance for row in rows)):
            conflicts.append(code)
    for title, codes in [
        ("Settled, and not listed as exact", beyond),
        ("With a lighter operator than listed", lighter),
        ("With a lower bound above another tool's upper bound or the listed one", conflicts),
    ]:
        yield f"\n{title}: {len(codes)}. {', '.join(codes)}".rstrip()


def speed_up(ours: Rows, other: Rows) -> Iterator[str]:
    yield f"\n| Code | Lower bound that both reached | {OURS} | {OTHER} | Ratio |\n" + "|---" * 5 + "|"
    ratios = []
    for code in sorted(ours):
        rows = ours[code], other[code]
        common = min(row["lower"] for row in rows)
        mine, theirs = (min(at for lower, at in row["reached"] if lower >= common) for row in rows)
        ratios.append(theirs / mine)
        yield f"| {code} | {common} | {mine:.3f} s | {theirs:.3f} s | {ratios[-1]:.2f}× |"
    yield f"| Geometric mean | | | | {statistics.geometric_mean(ratios):.2f}× |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("folder", type=Path, help="holds each entry as NAME.json")
    add("--seconds", type=float, default=10, help="for each tool and code; default: 10")
    add("--against", metavar="PYTHON_COMMAND", help="also run the stabcas of this interpreter")
    add("--peers", action="store_true", help=f"also run {', '.join(PEERS)}, where installed")
    add("--peer", action="append", default=[], metavar="NAME=COMMAND", help="also run this program")
    add("--workers", type=int, default=1, metavar="N", help="measure N codes at a time")
    add(
        "--only", nargs="+", metavar="NAME", help="take these entries, and compare their times with --against"
    )
    add("--shuffle", type=int, metavar="SEED", help="permute the qubits and the checks")
    add("--rows", type=Path, metavar="FILE", help="append each result here as JSON, and resume from it")
    add(
        "--exact",
        type=Path,
        metavar="CSV",
        help="take `listed_as_exact` by `name` from here, not the entries",
    )
    options = parser.parse_args()
    paths = sorted(options.folder.glob("*.json"), key=lambda path: (len(path.stem.split("-")[0]), path.stem))
    if missing := set(options.only or ()) - {path.stem for path in paths}:
        parser.error(f"{options.folder} has no {min(missing)}.json")
    if not paths or options.workers < 1 or not options.seconds > 0:
        parser.error("the folder must hold an entry, and --workers and --seconds must be positive")
    paths = [path for path in paths if not options.only or path.stem in options.only]
    listed = {path.stem: read_listed(path) for path in paths}
    if options.exact:
        for row in csv.DictReader(options.exact.read_text().splitlines()):
            if entry := listed.get(row["name"]):
                listed[row["name"]] = entry._replace(is_exact=row["listed_as_exact"] == "1")

    makers: dict[str, Callable[[], Tool]] = {OURS: partial(Worker, "stabcas")}
    if options.against:
        makers[OTHER] = partial(Worker, "stabcas", options.against)
    if options.peers:
        makers |= PEERS
    for name, _, command in (text.partition("=") for text in options.peer):
        if not command.strip() or name in makers:
            parser.error(f"--peer {name}: write NAME=COMMAND, with a name of its own")
        makers[name] = partial(Command, command)
    results = run(paths, makers, options)
    print(*table(results, makers, listed), *findings(results, listed), sep="\n")
    if options.only and OTHER in results:
        print(*speed_up(results[OURS], results[OTHER]), sep="\n")


if __name__ == "__main__":
    main()
