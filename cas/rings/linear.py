"""The rank, determinant and inverse of a matrix that is given by its terms."""

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.kernels import _algebra
from stabcas.cas.rings import arrays, long_calls
from stabcas.cas.rings.child import in_child
from stabcas.cas.rings.integers import is_prime
from stabcas.cas.rings.polynomial import Polynomial, Ring
from stabcas.cas.rings.terms import Terms

MAX_ENTRIES = 4_000_000
"""Of a matrix that goes to FLINT."""
Shape = tuple[int, int]


def rank(ring: Ring, shape: Shape, terms: Terms) -> int:
    d = ring.modulus
    if not is_prime(d):
        raise InputError(
            f"a rank needs a prime modulus, since over {ring} a span need not have a basis. Use "
            "cokernel(matrix) for its structure, or matrix.over(ring) to reduce it modulo a prime"
        )
    if terms.exponents.any() or d >= arrays.WORD_MODULUS:
        return _eliminated(ring, shape, terms, invert=False)[0]
    # Check matrices are large and sparse, and there the echelon form of our kernel is far quicker.
    rows = (shape[0], terms.rows, terms.columns, terms.exponents[:, :0], terms.coefficients)
    try:
        return _algebra.Basis(d, 1, shape[1], shape[1], 0, (), (), False, rows, check_time).leads()[0]
    except _algebra.TooLarge as error:
        raise LimitError(f"{error} is past the limit of 4 GB") from None


def determinant(ring: Ring, shape: Shape, terms: Terms) -> Polynomial:
    _require_square(shape, "a determinant")
    return _eliminated(ring, shape, terms, invert=False)[1]


def inverse(ring: Ring, shape: Shape, terms: Terms) -> list[list[Polynomial]]:
    _require_square(shape, "an inverse")
    _, det, adjugate = _eliminated(ring, shape, terms, invert=True)
    if not det.is_unit():
        raise InputError(f"this matrix has no inverse: its determinant {brief(det)} is not a unit of {ring}")
    scale = det.inverse()
    return [[entry * scale for entry in row] for row in adjugate]


def _require_square(shape: Shape, what: str) -> None:
    if shape[0] != shape[1]:
        raise InputError(f"only a square matrix has {what}, and this one is {shape[0]}×{shape[1]}")


def _eliminated(
    ring: Ring, shape: Shape, terms: Terms, *, invert: bool
) -> tuple[int, Polynomial, list[list[Polynomial]]]:
    """The rank, determinant and adjugate. For composite d the work is over Z, where FLINT can divide."""
    height, width = shape
    if height * width > MAX_ENTRIES:
        raise LimitError(f"a dense {height:,}×{width:,} matrix is past the limit of {MAX_ENTRIES:,} entries")
    p, origin = ring.modulus if is_prime(ring.modulus) else None, (0,) * ring.dimension
    if not terms.exponents.any():
        array = arrays.zeros(shape, ring.modulus)
        array[terms.rows, terms.columns] = terms.coefficients
        found, det, rows = in_child(long_calls.eliminate_constants, array.tolist(), width, p, invert)
        return found, ring(det), [[ring.monomial(origin, entry) for entry in row] for row in rows]
    low = terms.exponents.min(axis=0)
    table: list[list[long_calls.Terms]] = [[{} for _ in range(width)] for _ in range(height)]
    for i, j, m, c in zip(
        *map(np.ndarray.tolist, terms._replace(exponents=terms.exponents - low)), strict=True
    ):
        table[i][j][tuple(m)] = c
    found, minor, adjugate = in_child(long_calls.eliminate_polynomials, table, ring.dimension, p, invert)
    whole, part = (ring.monomial((low * size).tolist()) for size in (height, height - 1))
    return (
        found,
        Polynomial(ring, minor) * whole,
        [[Polynomial(ring, f) * part for f in row] for row in adjugate],
    )
