"""The targets for `certify`: start-up, anyons and degeneracy."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, run_command, run_python, timed


def _anyon_seconds(f: str, g: str, d: int = 2, repeats: int = 3) -> float:
    """The time for every anyon result, from the polynomials' text."""
    import stabcas

    keys = {"kind": "bicycle", "qudit_dimension": d, "f": f, "g": g}
    return timed(lambda: stabcas.certify(stabcas.load(keys)), repeats)


def _command_rows() -> Iterator[Row]:
    gross = min(run_command("certify", "gross") for _ in range(3))
    measured = f"{gross.seconds:.2f} s, {gross.megabytes:.0f} MB"
    yield Row(
        "`certify gross`, start to exit", "1 s, 200 MB", measured, gross.seconds < 1 and gross.megabytes < 200
    )

    seconds = min(run_python("-c", "import stabcas").seconds for _ in range(3))
    yield Row("`import stabcas`, with Python's start", "0.2 s", f"{seconds:.3f} s", seconds < 0.2)

    seconds = run_command("certify", "gross", "--torus", f"{10**18}x{10**18}").seconds
    yield Row("Degeneracy on a torus of side 10^18, start to exit", "1 s", f"{seconds:.2f} s", seconds < 1)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.toml")
        path.write_text('kind = "bicycle"\nf = "x^3 + y + y^2"\ng = "y^3 + x + x^2"\ntorus = [100, 50]\n')
        large = run_command("certify", path, "--no-distance")
    measured = f"{large.seconds:.2f} s, {large.megabytes:.0f} MB"
    met = large.seconds < 2 and large.megabytes < 500
    yield Row("k by rank at n = 10,000, start to exit", "2 s, 500 MB", measured, met)


def measure() -> Iterator[Row]:
    yield from _command_rows()

    family = [(f"x + x^2 + y^{b}", f"y + y^2 + x^{a}") for a in range(-3, 4) for b in range(-3, 4)]
    seconds = max(_anyon_seconds(f, g, repeats=2) for f, g in family)
    yield Row("Anyons of the slowest of the 49 (a, b) bicycle codes", "1 s", f"{seconds:.3f} s", seconds < 1)

    plain = _anyon_seconds("1 + x", "1 + y", repeats=20)
    for p in (1009, 1000003):
        ratio = _anyon_seconds("1 - 11*x", "1 - 11*y", p, repeats=20) / plain
        yield Row(
            f"Anyons of a long-period Z_{p} toric code", "2× the toric code", f"{ratio:.2f}×", ratio <= 2
        )

    seconds = _anyon_seconds("x^3 + y^10 + y^17", "y^5 + x^3 + x^19")
    yield Row(
        "Anyons of the [[756,16]] polynomials: 616 generators", "0.5 s", f"{seconds:.2f} s", seconds < 0.5
    )
