"""Writes rows of integers as plain text, as CSV and as a block of codetables.de."""

import numpy as np

from stabcas.cas import InputError, Matrix
from stabcas.cas.rings.integers import is_prime
from stabcas.files.formats.contents import dense


def _rows(matrix: Matrix, separator: str, bar: str) -> list[str]:
    """A matrix with no rows gets a row of zeros, to give its width."""
    half, array = matrix.width // 2, dense(matrix) if matrix.height else np.zeros((1, matrix.width), int)
    parts = (slice(half), slice(half, None)) if bar else (slice(None),)
    return [bar.join(separator.join(map(str, row[part].tolist())) for part in parts) for row in array]


def _text(lines: list[str], matrix: Matrix) -> str:
    d = matrix.ring.modulus
    return "\n".join([f"# qudit dimension: {d}"] * (d != 2) + lines) + "\n"


def write_text(matrix: Matrix, layout: str | None) -> str:
    """The layout is a comment, so that `numpy.loadtxt` reads the file."""
    return _text([f"# layout: {layout}"] * bool(layout) + _rows(matrix, " ", ""), matrix)


def write_csv(matrix: Matrix, layout: str | None) -> str:
    titles = [",".join(f"{letter}{i}" for letter in "XZ" for i in range(matrix.width // 2))]
    return _text(titles * (layout == "xz") + _rows(matrix, ",", ""), matrix)


def write_codetables(matrix: Matrix, layout: str | None) -> str:
    d = matrix.ring.modulus
    if layout != "xz" or not is_prime(d):
        raise InputError("a codetables block holds a whole quantum code of prime qudit dimension")
    rows = "".join(f"      [{row}]\n" for row in _rows(matrix, " ", "|"))
    return f"quantum code over GF({d}^2)\n\n    stabilizer matrix:\n\n{rows}"
