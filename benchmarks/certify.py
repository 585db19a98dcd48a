"""`certify`: start-up, anyons and degeneracy."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Measurement, run_command, run_python, timed


def _anyon_seconds(f: str, g: str, d: int = 2, repeats: int = 3) -> float:
    """The time for every anyon result, from the polynomials' text."""
    import stabcas

    keys = {"kind": "bicycle", "qudit_dimension": d, "f": f, "g": g}
    return timed(lambda: stabcas.certify(stabcas.load(keys)), repeats)


def _command_rows() -> Iterator[Measurement]:
    gross = min(run_command("certify", "gross") for _ in range(3))
    yield Measurement("`certify gross`, start to exit", str(gross))

    seconds = min(run_python("-c", "import stabcas").seconds for _ in range(3))
    yield Measurement("`import stabcas`, with Python's start", f"{seconds:.3f} s")

    seconds = run_command("certify", "gross", "--torus", f"{10**18}x{10**18}").seconds
    yield Measurement("Degeneracy on a torus of side 10^18, start to exit", f"{seconds:.2f} s")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.toml")
        path.write_text('kind = "bicycle"\nf = "x^3 + y + y^2"\ng = "y^3 + x + x^2"\ntorus = [100, 50]\n')
        large = run_command("certify", path, "--no-distance")
    yield Measurement("k by rank at n = 10,000, start to exit", str(large))


def measure() -> Iterator[Measurement]:
    yield from _command_rows()

    family = [(f"x + x^2 + y^{b}", f"y + y^2 + x^{a}") for a in range(-3, 4) for b in range(-3, 4)]
    seconds = max(_anyon_seconds(f, g, repeats=2) for f, g in family)
    yield Measurement("Anyons of the slowest of the 49 (a, b) bicycle codes", f"{seconds:.3f} s")

    plain = _anyon_seconds("1 + x", "1 + y", repeats=20)
    for p in (1009, 1000003):
        ratio = _anyon_seconds("1 - 11*x", "1 - 11*y", p, repeats=20) / plain
        yield Measurement(f"Anyons of a long-period Z_{p} toric code", f"{ratio:.2f}× the toric code")

    seconds = _anyon_seconds("x^3 + y^10 + y^17", "y^5 + x^3 + x^19")
    yield Measurement("Anyons of the [[756,16]] polynomials: 616 generators", f"{seconds:.2f} s")
