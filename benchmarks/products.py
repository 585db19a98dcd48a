"""Building products, comparing the two routes, and the distances of hypergraph products."""

import json
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from harness import Measurement, published_rows, run_command, timed

import stabcas
from stabcas.cas import Matrix, Ring
from stabcas.constructions.products import hypergraph_product


def gallager(bits: int) -> Any:
    """A seeded check matrix with three checks on each bit and four bits in each check."""
    random, band = np.random.default_rng(0), np.kron(np.eye(bits // 4, dtype=int), np.ones(4, int))
    return np.vstack([band[:, random.permutation(bits)] for _ in range(3)])


def published_checks(row: dict[str, Any]) -> Any:
    if "H" in row:
        return np.array([[*map(int, text)] for text in row["H"]])
    first, terms = np.zeros(row["length"], int), Ring(row["q"], "x")(row["h"]).terms
    first[[power for (power,) in terms]] = list(terms.values())
    return np.array([np.roll(first, i) for i in range(row["length"] - (not row["periodic"]) * max(terms)[0])])


def write(folder: str, checks: Any, d: int = 2) -> Path:
    factor, path = {"kind": "css", "hz": checks.tolist()}, Path(folder) / "product.json"
    keys = {"kind": "product", "product": "hypergraph", "qudit_dimension": d, "left": factor, "right": factor}
    path.write_text(json.dumps(keys))
    return path


def ours(checks: Any) -> int | None:
    factor = stabcas.FiniteCode.css(None, Matrix(Ring(2), checks))
    return hypergraph_product(factor, factor).k


def beside_qldpc(bits: int) -> Measurement:
    checks = gallager(bits)
    work, seconds = (
        f"Building a hypergraph product with n = {bits**2 * 25 // 16:,}, and its k",
        timed(lambda: ours(checks)),
    )
    if not find_spec("qldpc"):
        return Measurement(work, f"{seconds:.3f} s; qLDPC is not installed")
    from qldpc.codes import HGPCode

    found = [HGPCode(gallager(8)).dimension]  # The first call compiles.
    theirs = timed(lambda: found.append(HGPCode(checks).dimension))
    assert found[-1] == ours(checks)
    return Measurement(work, f"{seconds:.3f} s; qLDPC {theirs:.3f} s")


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        used = run_command("certify", write(folder, gallager(256)), "--no-distance")
        yield Measurement(
            "Building a hypergraph product with n = 102,400, and its k",
            f"{used.seconds:.2f} s, {used.megabytes:.0f} MB",
        )
        used = run_command("routes", write(folder, gallager(36)))
        yield Measurement("Comparing the two routes at n = 2,025", f"{used.seconds:.2f} s")
        work = "The exact distance of each published hypergraph product"
        times = []
        for row in published_rows("products", "hypergraph"):
            path = write(folder, published_checks(row), row["q"])
            times.append(run_command("certify", path).seconds if stabcas.certify(path).distance else np.inf)
        yield Measurement(work, f"{max(times):.2f} s for the slowest of {len(times)}")
    yield from map(beside_qldpc, (36, 60))
