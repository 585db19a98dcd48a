"""Writes and checks a proof of each distance that benchmarks/board.py settled, from the quickest search on.

usage: python benchmarks/board_proofs.py FOLDER ROWS NAME...

FOLDER holds the entries, and ROWS is the file of --rows. With no NAME, every settled entry is taken.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from board import OURS, is_settled, read_job

import stabcas
from stabcas.cas import Matrix, Ring


def processor_seconds() -> float:
    """Those of the checker's worker processes too."""
    return sum(os.times()[:4])


def prove(entry: Path, distance: int) -> str:
    job, matrices = read_job(entry, 0, None), []
    for rows in job.checks:
        numbers, columns = zip(*((i, j) for i, row in enumerate(rows) for j, _ in row), strict=True)
        matrices.append(
            Matrix.from_terms(Ring(2), (len(rows), job.n * (3 - len(job.checks))), numbers, columns)
        )
    code = stabcas.FiniteCode.css(*matrices) if matrices[1:] else stabcas.FiniteCode(matrices[0].T)
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof")
        certificate = stabcas.certify(code, time_limit=None, threads=1, proof=proof).certificate()
        start = processor_seconds()
        report = stabcas.check(certificate, proof=proof)
        if not report.valid or report.verified["distance"] != distance:
            raise RuntimeError(f"{entry.stem}: {report}")
        cost = f"{proof.stat().st_size / 1e6:.3f} MB | {processor_seconds() - start:.1f} s"
    return "none | " if report.rests_on_search else cost


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    folder, file, *names = sys.argv[1:]
    rows = [row for row in map(json.loads, Path(file).read_text().splitlines()) if row["tool"] == OURS]
    print("| Entry | Distance | Proof | Checked in |\n|---|---|---|---|")
    for row in sorted(filter(is_settled, rows), key=lambda row: row["seconds"]):
        if not names or row["code"] in names:
            cost = prove(Path(folder, f"{row['code']}.json"), row["upper"])
            print(f"| {row['code']} | {row['upper']} | {cost} |", flush=True)


if __name__ == "__main__":
    main()
