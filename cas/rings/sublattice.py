"""Sublattices of finite index in Z^n: the periods of a torus, or a larger unit cell."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.rings import backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring
from stabcas.cas.rings.terms import Terms

MAX_UNFOLDED_TERMS = 20_000_000
MAX_PERIOD_BITS = 256
_CHUNK = 1_000_000


@dataclass(frozen=True, init=False)
class Sublattice:
    """The span of n independent period vectors. A list of integers stands for a box.

    Its cells are the points of the box whose sides are the diagonal of the row Hermite form, numbered
    with the last coordinate running fastest.

    >>> Sublattice([[0, 12], [6, 4]]).sides
    (6, 12)
    """

    periods: tuple[tuple[int, ...], ...]
    hermite: tuple[tuple[int, ...], ...] = field(repr=False, compare=False)
    _transform: backends.Rows = field(repr=False, compare=False)

    def __init__(self, periods: Sublattice | Sequence[int] | Sequence[Sequence[int]]) -> None:
        rows: list[Any] = list(periods.periods if isinstance(periods, Sublattice) else periods)
        size = len(rows)
        if all(map(_is_integer, rows)):
            if any(side < 1 for side in rows):
                raise InputError(f"the sides of a box must be positive, and these are {brief(rows)}")
            rows = [[side if i == j else 0 for j in range(size)] for i, side in enumerate(rows)]
        if not rows or not all(_is_vector(row, size) for row in rows):
            raise InputError(f"periods are n integers, or n vectors of n integers, not {brief(periods)}")
        rows = [[int(a) for a in row] for row in rows]
        if any(a.bit_length() > MAX_PERIOD_BITS for row in rows for a in row):
            raise LimitError(f"a period is past the limit of {MAX_PERIOD_BITS} bits")
        if all((a > 0) if i == j else (a == 0) for i, row in enumerate(rows) for j, a in enumerate(row)):
            form, transform = rows, np.eye(size, dtype=int).tolist()
        else:
            form, transform = backends.hermite_transform(rows)
        if not form[-1][-1]:
            raise InputError(f"the periods {brief(rows)} are dependent, so they span no torus")
        object.__setattr__(self, "periods", tuple(map(tuple, rows)))
        object.__setattr__(self, "hermite", tuple(map(tuple, form)))
        object.__setattr__(self, "_transform", transform)

    @property
    def dimension(self) -> int:
        return len(self.periods)

    @property
    def sides(self) -> tuple[int, ...]:
        return tuple(row[i] for i, row in enumerate(self.hermite))

    @property
    def index(self) -> int:
        """The number of cells."""
        return math.prod(self.sides)

    def fitting(self, ring: Ring) -> Sublattice:
        """Itself, if it has one period for each variable."""
        if self.dimension != ring.dimension:
            names = ", ".join(ring.variables)
            raise InputError(f"the variables {names} need {ring.dimension} periods, not {self.dimension}")
        return self

    def cells(self) -> Array:
        """The cells' coordinates, one row for each."""
        return np.indices(self.sides).reshape(self.dimension, -1).T

    def locate(self, points: Array) -> tuple[Array, Array]:
        """Each row of `points` as a cell's number plus multiples of the rows of `hermite`."""
        rest, multiples = np.array(points, dtype=np.int64), []
        for axis, row in enumerate(self.hermite):
            multiples.append(rest[:, axis] // row[axis])
            rest -= np.outer(multiples[-1], row)
        return np.ravel_multi_index(tuple(rest.T), self.sides), np.column_stack(multiples)

    def translation(self, vector: Sequence[int]) -> Array:
        """The permutation of the cells by a translation: cell i goes to entry i."""
        return self.locate(self.cells() + np.asarray(vector))[0]

    def coarse_grain(self, matrix: Matrix) -> Matrix:
        """The same map with the periods as unit translations. Row i of cell c becomes row i·index + c."""
        rows, columns, multiples, coefficients = self._unfolded(matrix)
        exponents = multiples @ np.array(self._transform)
        return Matrix.from_terms(matrix.ring, self._shape(matrix), rows, columns, exponents, coefficients)

    def wrap(self, matrix: Matrix) -> Matrix:
        """The map on the torus, as a matrix over Z_d, numbered as in `coarse_grain`."""
        rows, columns, _, coefficients = self._unfolded(matrix)
        ring = Ring(matrix.ring.modulus)
        return Matrix.from_terms(ring, self._shape(matrix), rows, columns, None, coefficients)

    def _shape(self, matrix: Matrix) -> tuple[int, int]:
        return matrix.height * self.index, matrix.width * self.index

    def _unfolded(self, matrix: Matrix) -> Terms:
        self.fitting(matrix.ring)
        size = max(1, len(matrix.terms.rows), *matrix.shape) * self.index
        if size > MAX_UNFOLDED_TERMS:
            raise LimitError(f"{brief(self.index)} cells are past the limit of {MAX_UNFOLDED_TERMS:,} terms")
        cells, parts = self.cells(), list[Terms]()
        for chunk in np.array_split(np.arange(len(matrix.terms.rows) * self.index), 1 + size // _CHUNK):
            if parts:
                check_time()
            term, cell = np.divmod(chunk, self.index)
            terms = matrix.terms.select(term)
            target, multiples = self.locate(terms.exponents + cells[cell])
            rows, columns = terms.rows * self.index + target, terms.columns * self.index + cell
            parts.append(Terms(rows, columns, multiples, terms.coefficients))
        return Terms(*map(np.concatenate, zip(*parts, strict=True)))

    def __str__(self) -> str:
        if self.periods == self.hermite and all(sum(map(bool, row)) == 1 for row in self.periods):
            return "×".join(map(str, self.sides))
        return ", ".join("(" + ", ".join(map(str, row)) + ")" for row in self.periods)


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _is_vector(row: object, size: int) -> bool:
    return isinstance(row, list | tuple | np.ndarray) and len(row) == size and all(map(_is_integer, row))
