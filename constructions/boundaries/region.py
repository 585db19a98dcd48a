"""A finite piece of a lattice, and the finite code that a lattice code and further terms make on it."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring, Subgroup
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import brief
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.base import Structure

MAX_QUDITS = 200_000


@dataclass(frozen=True, eq=False)
class Region:
    """Qudit i of the cell lies on sides[i] cells from low[i] on. A `closed` axis wraps around.

    Qudits are numbered by i, then x, then y.
    """

    low: Array
    sides: Array
    closed: tuple[bool, bool]

    @staticmethod
    def box(
        cell_size: int, size: Sequence[int], closed: tuple[bool, bool], margins: Array | int = 0
    ) -> Region:
        """`margins` has the cells to leave out of each qudit's box: on the left, right, bottom and top."""
        if len(size) != 2 or not all(type(side) is int and side >= 1 for side in size):
            raise InputError(f"a size is two positive integers, not {brief(list(size))}")
        left, right, bottom, top = np.broadcast_to(margins, (4, cell_size)).astype(object)
        sides = np.column_stack([size[0] - left - right, size[1] - bottom - top])
        if (sides < 1).any():
            raise InputError("the shifts leave no room for one of the cell's qudits")
        if (count := sides.prod(axis=1).sum()) > MAX_QUDITS:
            raise LimitError(f"{brief(count)} qudits are past the limit of {MAX_QUDITS:,}")
        return Region(np.column_stack([left, bottom]).astype(np.int64), sides.astype(np.int64), closed)

    @cached_property
    def positions(self) -> Array:
        """(i, x, y) for each qudit."""
        grids = (np.indices((1, *sides)).reshape(3, -1).T for sides in self.sides.tolist())
        return np.concatenate([grid + np.array([i, *self.low[i]]) for i, grid in enumerate(grids)])

    def numbers(self, qudits: Array, cells: Array) -> Array:
        """The number of each qudit of the cell at each position. −1 outside the region."""
        sides, places = self.sides[qudits], cells - self.low[qudits]
        places = np.where(self.closed, places % sides, places)
        starts = np.cumsum([0, *self.sides.prod(axis=1)])[qudits]
        inside = ((places >= 0) & (places < sides)).all(axis=1)
        return np.where(inside, starts + places[:, 0] * sides[:, 1] + places[:, 1], -1)

    def wrap(self, operators: Matrix) -> Matrix:
        """Operators of the plane as columns over Z_d, without their parts outside the region."""
        check_time()
        rows, columns, cells, values = operators.terms
        halves, qudits = np.divmod(rows, len(self.low))
        numbers, n = self.numbers(qudits, cells), len(self.positions)
        kept, ring = numbers >= 0, Ring(operators.ring.modulus)
        shape = (2 * n, operators.width)
        return Matrix.from_terms(ring, shape, (numbers + n * halves)[kept], columns[kept], None, values[kept])

    def lift(self, columns: Matrix, ring: Ring) -> Matrix:
        """The inverse of `wrap`."""
        halves, numbers = np.divmod(columns.terms.rows, len(self.positions))
        places, q = self.positions[numbers], len(self.low)
        rows, (_, index, _, values) = places[:, 0] + q * halves, columns.terms
        return Matrix.from_terms(ring, (2 * q, columns.width), rows, index, places[:, 1:], values)

    def translates(self, operators: Matrix, steps: Sequence[int] = (1, 1)) -> Matrix:
        """The columns' translates by multiples of the steps that lie in the region. A step may be 0."""
        operators = operators[:, operators.nonzero_columns()]
        rows, columns, cells, _ = operators.terms
        qudits, shape = rows % len(self.low), (operators.width, 2)
        first, last = np.full(shape, -(1 << 40)), np.full(shape, 1 << 40)
        np.maximum.at(first, columns, self.low[qudits] - cells)
        np.minimum.at(last, columns, (self.low + self.sides - 1)[qudits] - cells)
        first, last = np.where(self.closed, 0, first), np.where(self.closed, self.sides[0] - 1, last)
        moving, strides = np.array(steps) > 0, np.maximum(steps, 1)
        first = -(-np.where(moving, first, np.maximum(first, 0)) // strides)
        last = np.where(moving, last, np.minimum(last, 0)) // strides
        counts = np.maximum(0, last - first + 1)
        totals = counts.prod(axis=1)
        which, number = np.repeat(np.arange(operators.width), totals), arrays.ranges(0 * totals, totals)
        moves = first[which] + np.column_stack(np.divmod(number, counts[which, 1]))
        return operators[:, which].shift(moves * strides)

    def near(self, centre: Sequence[float], radii: Array) -> Array:
        """The qudits whose cells lie within the radii of a point."""
        gaps = np.abs(self.positions[:, 1:] - centre)
        gaps = np.where(self.closed, np.minimum(gaps % self.sides[0], -gaps % self.sides[0]), gaps)
        return np.flatnonzero((gaps <= radii).all(axis=1))


@dataclass(frozen=True, eq=False)
class Layout(Structure):
    """Where a finite code lies on its lattice. It is the `structure` of the codes built here."""

    bulk: LatticeCode
    region: Region
    terms: Matrix
    """The stabilizers other than the bulk's, as operators of the plane."""
    positions: Array
    """For each qudit of the code: its number in the cell, and the cell's x and y."""
    bulk_count: int
    """How many of the code's stabilizers are bulk terms. They come first."""
    condensed: Mapping[str, Subgroup] = field(default_factory=dict)
    """What each side condenses, where the code was built from that."""


def stabilizers_on(bulk: LatticeCode, region: Region, terms: Matrix) -> Matrix:
    """The bulk terms in the region that commute with the further terms, and then those."""
    candidates = region.wrap(region.translates(bulk.terms))
    kept = np.setdiff1d(np.arange(candidates.width), paulis.commutators(terms, candidates).nonzero_columns())
    return Matrix.hstack(candidates[:, kept], terms)


def assemble(
    bulk: LatticeCode,
    region: Region,
    terms: Matrix,
    period: int | None = None,
    condensed: Mapping[str, Subgroup] | None = None,
) -> FiniteCode:
    """The code of `stabilizers_on`, without the qudits that terms of weight 1 freeze.

    With a `period`, that many cells along y are a symmetry.
    """
    paulis.require_commuting(terms, lambda i, j: f"terms {i + 1} and {j + 1}")
    stabilizers, live = stabilizers_on(bulk, region, terms), np.arange(len(region.positions))
    first_term = stabilizers.width - terms.width
    while 0 < len(frozen := _frozen(stabilizers)) < len(live):
        kept = np.delete(np.arange(len(live)), frozen)
        stabilizers, live = stabilizers[np.concatenate([kept, kept + len(live)]), :], live[kept]
    used, positions = stabilizers.nonzero_columns(), region.positions[live]
    symmetries: tuple[Array, ...] = ()
    if period:
        moved = region.numbers(positions[:, 0], positions[:, 1:] + [0, period])
        symmetries = (np.searchsorted(live, moved),)
    layout = Layout(
        bulk,
        region,
        region.lift(terms, bulk.ring),
        positions,
        int((used < first_term).sum()),
        condensed or {},
    )
    return FiniteCode(stabilizers[:, used], symmetries=symmetries, structure=layout)


def _frozen(stabilizers: Matrix) -> list[int]:
    """The qudits on which the stabilizers of weight 1 generate a group of order d."""
    d, n = stabilizers.ring.modulus, stabilizers.height // 2
    check_time()
    rows, columns = stabilizers.terms[:2]
    one_qudit = np.zeros(stabilizers.width, np.int64)
    one_qudit[columns] = rows % n
    single = stabilizers.terms.select(~np.isin(columns, columns[rows % n != one_qudit[columns]]))
    found: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(lambda: [0, 0]))
    for row, column, value in zip(
        single.rows.tolist(), single.columns.tolist(), single.coefficients.tolist(), strict=True
    ):
        found[row % n][column][row // n] = value

    def index(generators: Sequence[list[int]]) -> int:
        check_time()
        pairs = itertools.combinations([*generators, [d, 0], [0, d]], 2)
        return math.gcd(*(a * z - b * x for (a, b), (x, z) in pairs))

    return sorted(qudit for qudit, on_it in found.items() if index(list(on_it.values())) == d)
