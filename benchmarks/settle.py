"""Settles the distances of bicycle codes that are published only as upper bounds, or not at all.

It prints a Markdown table of the codes in tests/published/bicycle.toml. With --checkpoints, a second run
goes on from where the first one stopped.

examples:
  python benchmarks/settle.py
  python benchmarks/settle.py --n 756 --time-limit 1200 --checkpoints progress
"""

import argparse
import time
from pathlib import Path
from typing import Any

from harness import published_rows

from stabcas.cas import Ring, time_limit
from stabcas.cli.terminal import status_line
from stabcas.codes import LatticeCode, find_distance
from stabcas.codes.interval import duration
from stabcas.files.checkpoint import Checkpoint


def settle(row: dict[str, Any], options: argparse.Namespace, checkpoint: Checkpoint | None) -> list[object]:
    ring, torus = Ring(row["q"], "x y"), [row["a1"], row["a2"]]
    code = LatticeCode.bicycle(ring(row["f"]), ring(row["g"])).on_torus(torus)
    start = time.perf_counter()
    with status_line() as status, time_limit(options.time_limit):
        found = find_distance(
            code,
            threads=options.threads,
            resume=checkpoint and checkpoint.load(code),
            save=checkpoint and checkpoint.save,
            progress=lambda found: status(f"n = {code.n}: {found.status}"),
        )
    seconds = time.perf_counter() - start
    rest = f"; about {duration(found.seconds_left)} more for the proof" if found.seconds_left else ""
    published = f"≤ {row['d']}" if row["d"] else "none"
    return [
        row["q"],
        f"[[{code.n},{code.k}]]",
        f"`{row['f']}`",
        f"`{row['g']}`",
        torus,
        published,
        found.overall,
        f"{seconds:.1f} s{rest}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--n", type=int, nargs="+", help="the lengths to take; default: all under 400")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each code; default: none")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")
    parser.add_argument("--checkpoints", type=Path, metavar="FOLDER", help="keep each code's progress here")
    options = parser.parse_args()
    if options.checkpoints:
        options.checkpoints.mkdir(parents=True, exist_ok=True)
    rows = sorted(enumerate(published_rows("bicycle", "rows")), key=lambda pair: (pair[1]["q"], pair[1]["n"]))
    print("| Qudit dimension | Code | f | g | Torus | Published | Distance | Time |\n" + "|---" * 8 + "|")
    for number, row in rows:
        if row["d_kind"] not in ("exact", "stated") and row["n"] in (options.n or range(400)):
            checkpoint = options.checkpoints and Checkpoint(options.checkpoints / f"row-{number}.json")
            print("|", " | ".join(map(str, settle(row, options, checkpoint))), "|", flush=True)


if __name__ == "__main__":
    main()
