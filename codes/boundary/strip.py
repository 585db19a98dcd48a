"""Operators near the edge of the half-plane x ≥ 0, as columns over the ring Z_d[y^±] of the edge."""

from typing import NamedTuple

import numpy as np

from stabcas.cas import LimitError, Matrix, Ring, Submodule, TermOrder
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array

MAX_STRIP_QUDITS = 20_000
HALF_PLANE = TermOrder(2, ((1,),), ((1, 0, 0),))
"""Spans are taken over Z_d[x, y^±], and the deeper term is the greater."""
_OUTSIDE_FIRST = TermOrder(2, ((0,), (1,)), ((0, 0, 1, 0),))


class Strip(NamedTuple):
    """The layers [0, width), with `period` cells along the edge as one unit of translation."""

    width: int
    period: int = 1

    def flatten(self, operators: Matrix) -> Matrix:
        """The parts of the columns in the strip. Row i at (x, y) becomes row (i·width + x)·period + y."""
        height = operators.height * self.width * self.period
        if height > 2 * MAX_STRIP_QUDITS:
            raise LimitError(
                f"a strip of width {self.width:,} and period {self.period:,} is past the limit of "
                f"{MAX_STRIP_QUDITS:,} qudits"
            )
        depths = operators.terms.exponents[:, 0]
        rows, columns, exponents, values = operators.terms.select((depths >= 0) & (depths < self.width))
        units, cells = np.divmod(exponents[:, 1], self.period)
        rows = (rows * self.width + exponents[:, 0]) * self.period + cells
        edge = Ring(operators.ring.modulus, operators.ring.variables[1:])
        return Matrix.from_terms(edge, (height, operators.width), rows, columns, units, values)

    def spread(self, operators: Matrix) -> Matrix:
        """Every translate within one period, flattened. Column j at y becomes column j·period + y."""
        return self.flatten(translates(operators, self.period))

    def unflatten(self, columns: Matrix, ring: Ring) -> Matrix:
        places, numbers, units, values = columns.terms
        rows, depths, cells = places // self.period // self.width, places // self.period, places % self.period
        exponents = np.column_stack([depths % self.width, units[:, 0] * self.period + cells])
        shape = (columns.height // self.period // self.width, columns.width)
        return Matrix.from_terms(ring, shape, rows, numbers, exponents, values)


def translates(operators: Matrix, counts: int | Array, step: tuple[int, int] = (0, 1)) -> Matrix:
    """Each column moved by 0, 1, …, count − 1 steps."""
    counts = np.maximum(0, np.broadcast_to(counts, operators.width))
    moves = arrays.ranges(0 * counts, counts)
    return operators[:, np.repeat(np.arange(operators.width), counts)].shift(np.outer(moves, step))


def depth(operators: Matrix) -> int:
    """The least width of a strip that holds the columns, and at least 1."""
    return int(operators.terms.exponents[:, 0].max(initial=0)) + 1


def inside(operators: Matrix, width: int) -> Matrix:
    """The columns' inward translates that lie within the strip."""
    return translates(operators, width - operators.extents()[1][:, 0], (1, 0))


def truncated(operators: Matrix) -> Matrix:
    kept = operators.terms.select(operators.terms.exponents[:, 0] >= 0)
    return Matrix.from_terms(operators.ring, operators.shape, *kept)


def at_edge(operators: Matrix) -> Matrix:
    """The columns, each moved to start at x = 0."""
    return operators.shift(-operators.extents()[0] * [1, 0])


def outward(operators: Matrix) -> Matrix:
    """The columns' outward translates that still meet the half-plane."""
    return translates(operators, operators.extents()[1][:, 0], (-1, 0)).shift([-1, 0])


def within_half_plane(columns: Matrix) -> Matrix:
    """Generators over Z_d[x, y^±] of the elements of the columns' span that have no negative power of x."""
    basis = Submodule(columns, order=_OUTSIDE_FIRST).basis
    return basis[:, np.flatnonzero(basis.extents()[0][:, 0] >= 0)]


def centred(columns: Matrix) -> Matrix:
    """Flattened columns, each moved along the edge to lie around the origin."""
    low, high = columns.extents()
    return columns.shift(-((low + high) // 2))
