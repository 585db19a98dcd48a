"""Reading a matrix file of a million entries, and drawing the gross code."""

import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from harness import Measurement, run_command, run_python

import stabcas
from stabcas.cas import Matrix, Ring

SUFFIXES = ("mtx", "alist", "npz", "csv")


def write_files(folder):
    rng, height, width = np.random.default_rng(0), 100_000, 200_000
    columns = rng.integers(width // 10, size=(height, 10)) * 10 + np.arange(10)
    sparse = Matrix.from_terms(Ring(2), (height, width), np.repeat(np.arange(height), 10), columns)
    dense = Matrix(Ring(2), rng.integers(2, size=(500, 2000)))
    for suffix in SUFFIXES:
        code = stabcas.FiniteCode.css(None, dense if suffix == "csv" else sparse)
        stabcas.export(code, Path(folder) / f"checks.{suffix}")


def measure():
    with tempfile.TemporaryDirectory() as folder:
        # A child starts with its parent's peak of memory, so the files are made in another process.
        run_python(__file__, folder)
        for suffix in SUFFIXES:
            path = Path(folder) / f"checks.{suffix}"
            seconds, megabytes = run_python("-c", "import sys, stabcas; stabcas.load(sys.argv[1])", path)
            measured = f"{seconds:.1f} s, {megabytes:.0f} MB"
            yield Measurement(f"Load a million entries: {suffix}", measured)
        if find_spec("matplotlib") is None:
            yield Measurement("Draw the gross code", "matplotlib is not installed")
        else:
            seconds = run_command("draw", "gross", "-o", Path(folder) / "gross.svg").seconds
            yield Measurement("Draw the gross code", f"{seconds:.1f} s")


if __name__ == "__main__":
    write_files(sys.argv[1])
