"""The cokernel of a matrix on a torus, from a Gröbner basis and with no matrix of the torus's size."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stabcas.cas.errors import LimitError
from stabcas.cas.graphs import reachable
from stabcas.cas.modules import staircase
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.modules.submodule import Submodule
from stabcas.cas.rings.inputs import MatrixLike, as_matrix, lattice_ring
from stabcas.cas.rings.integers import prime_powers
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring
from stabcas.cas.rings.sublattice import Sublattice
from stabcas.cas.rings.terms import MAX_EXPONENT


class InvariantFactors(NamedTuple):
    """A finite abelian group that may be huge. `counts` has each invariant factor, from the least, with the
    number of times that it occurs."""

    counts: dict[int, int]

    @property
    def size(self) -> int:
        return math.prod(map(pow, self.counts, self.counts.values()))


def torus_cokernel(
    matrix: MatrixLike, torus: Sublattice | Sequence[int] | Sequence[Sequence[int]]
) -> InvariantFactors:
    """The abelian group `cokernel(torus.wrap(matrix))`. `torus` is a `Sublattice` or its periods.

    >>> torus_cokernel(Matrix(Ring(4, "x y"), [["2 + 2*x", "1 + x^2"]]), [1000, 1000]).counts
    {2: 1000, 4: 1000}
    """
    torus = Sublattice(torus)
    matrix = as_matrix(matrix, "matrix", lattice_ring({"matrix": matrix}, None, None, torus.dimension))
    torus = torus.fitting(matrix.ring)
    if max(abs(a) for period in torus.hermite + torus.periods for a in period) >= MAX_EXPONENT:
        raise LimitError(f"a side of the torus is past the limit of {MAX_EXPONENT:,}")
    # The torus is its own mirror image, so a block may be reflected. Lower degrees are much faster.
    blocks = [min(_cleared(block), _cleared(block.bar()), key=_degree) for block in _blocks(matrix)]
    # If M/p^j is p^r times as large as M/p^(j−1), then p^j divides just the r greatest invariant factors.
    ranks: list[tuple[int, int]] = []
    for p, e, _ in prime_powers(matrix.ring.modulus):
        lengths = [0]
        for j in range(1, e + 1):
            ring = Ring(p**j, matrix.ring.variables)
            lengths.append(sum(_length(block.over(ring), torus) for block in blocks))
            ranks.append((p, lengths[-1] - lengths[-2]))
    counts, above = dict[int, int](), 0
    for rank in sorted({rank for _, rank in ranks} - {0}):
        counts[math.prod(p for p, r in ranks if r >= rank)] = rank - above
        above = rank
    return InvariantFactors(dict(sorted(counts.items())))


def _blocks(matrix: Matrix) -> Iterator[Matrix]:
    """The matrix as a direct sum: sets of rows that no column joins."""
    pattern = np.zeros(matrix.shape, bool)
    pattern[matrix.terms.rows, matrix.terms.columns] = True
    rest = set(range(matrix.height))
    while rest:
        rows = sorted(reachable(min(rest), lambda row: np.flatnonzero(pattern @ pattern[row]).tolist()))
        rest -= set(rows)
        yield matrix[rows, np.flatnonzero(pattern[rows].any(axis=0))]


def _cleared(matrix: Matrix) -> Matrix:
    """The least translates of the columns that have no negative power."""
    return matrix.shift(-matrix.extents()[0])


def _degree(matrix: Matrix) -> int:
    return int(matrix.terms.exponents.sum())


def _length(block: Matrix, torus: Sublattice) -> int:
    """Over Z_{p^j}, the n for which the cokernel has p^n elements.

    The Hermite form's rows have no negative entry, and their relations make every variable a unit. So the
    term order needs no letter for an inverse, which would make the basis far larger.
    """
    span = Submodule(block, order=TermOrder(block.ring.dimension, ()))
    for period in dict.fromkeys(torus.periods + torus.hermite):
        first, second = (_translates(span, [max(0, sign * a) for a in period]) for sign in (1, -1))
        span = Submodule(Matrix.hstack(span.basis, first - second), order=span.order)
    return staircase.length(span.bases[0])


def _translates(span: Submodule, exponents: list[int]) -> Matrix:
    """Each unit vector times a monomial, up to the span. Squaring the matrix of them doubles the step."""
    columns = Matrix.identity(span.ring, span.span.height)
    for bit in reversed(range(max(exponents).bit_length())):
        columns = span.reduce((columns @ columns).shift([a >> bit & 1 for a in exponents]))
    return columns
