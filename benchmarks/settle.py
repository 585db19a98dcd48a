"""Settles the distances of bicycle codes that are published only as upper bounds, or not at all.

It prints a Markdown table of the codes in tests/published/bicycle.toml. With --checkpoints, a second run
goes on from where the first one stopped. With --check, each distance that is settled is then proved again
with `certify --proof`, with no time limit, and the checker verifies that proof.

examples:
  python benchmarks/settle.py --check
  python benchmarks/settle.py --n 756 --time-limit 1200 --checkpoints progress
"""

import argparse
import json
import tempfile
import time
from pathlib import Path
from typing import Any

from harness import check_proof, published_rows, run_command

from stabcas.cas import Ring, time_limit
from stabcas.cli.terminal import status_line
from stabcas.codes import LatticeCode, find_distance
from stabcas.codes.interval import duration
from stabcas.files.checkpoint import Checkpoint


def prove(row: dict[str, Any], distance: int, threads: int | None) -> list[str]:
    """The size of the proof, and the checker's time."""
    keys = {"kind": "bicycle", "qudit_dimension": row["q"], "f": row["f"], "g": row["g"]}
    with tempfile.TemporaryDirectory() as folder:
        code, certificate, proof = (Path(folder, name) for name in ("code.json", "certificate.json", "proof"))
        code.write_text(
            json.dumps(keys | {"torus": [row["a1"], row["a2"]], "claims": {"distance": distance}})
        )
        flags = ["--time-limit", "inf", *(["--threads", threads] if threads else [])]
        run_command("certify", code, "-o", certificate, "--proof", proof, *flags)
        return [f"{proof.stat().st_size / 1e6:.3f} MB", f"{check_proof(certificate, proof).seconds:.1f} s"]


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
    cells = [
        row["q"],
        f"[[{code.n},{code.k}]]",
        f"`{row['f']}`",
        f"`{row['g']}`",
        torus,
        published,
        found.overall,
        f"{seconds:.1f} s{rest}",
    ]
    if options.check:
        cells += prove(row, found.overall.exact, options.threads) if found.overall.exact else ["", ""]
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--n", type=int, nargs="+", help="the lengths to take; default: all under 400")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each code; default: none")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")
    parser.add_argument("--checkpoints", type=Path, metavar="FOLDER", help="keep each code's progress here")
    parser.add_argument("--check", action="store_true", help="write and check a proof of each distance")
    options = parser.parse_args()
    if options.checkpoints:
        options.checkpoints.mkdir(parents=True, exist_ok=True)
    rows = sorted(enumerate(published_rows("bicycle", "rows")), key=lambda pair: (pair[1]["q"], pair[1]["n"]))
    columns = ["Qudit dimension", "Code", "f", "g", "Torus", "Published", "Distance", "Time"]
    if options.check:
        columns += ["Proof", "Checked in"]
    print("|", " | ".join(columns), "|\n" + "|---" * len(columns) + "|")
    for number, row in rows:
        if row["d_kind"] not in ("exact", "stated") and row["n"] in (options.n or range(400)):
            checkpoint = options.checkpoints and Checkpoint(options.checkpoints / f"row-{number}.json")
            print("|", " | ".join(map(str, settle(row, options, checkpoint))), "|", flush=True)


if __name__ == "__main__":
    main()
