"""The two things that every kind is rebuilt as. A Pauli is a vector (X | Z), up to phase."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from functools import cached_property

from .algebra.laurent import POSITION, Ring, Vector, bar, transpose
from .algebra.packed import Packed, Span
from .reading import Invalid, Part, Unchecked, brief

MAX_QUDITS = 1_000_000
MAX_TORUS_TERMS = 20_000_000
MAX_MATRIX_BITS = 1 << 33
MAX_PERIOD = 1 << 256


def excitation_map(ring: Ring, operators: Sequence[Vector], size: int) -> list[Vector]:
    """ε = σ†Λ. It takes a Pauli on `size` qudits to its commutators with the operators."""
    rows = [bar(row) for row in transpose(operators, 2 * size)]
    return [ring.scaled(row, -1) for row in rows[size:]] + rows[:size]


class Code:
    """`size` qudits, in all or in each cell, and the `terms` that generate the stabilizer group."""

    classical = False

    def __init__(self, ring: Ring, size: int, terms: list[Vector]) -> None:
        self.ring, self.size, self.terms = ring, size, terms

    @cached_property
    def excitation_map(self) -> list[Vector]:
        return excitation_map(self.ring, self.terms, self.size)

    def syndrome(self, operator: Vector) -> Vector:
        return self.ring.apply(self.excitation_map, operator)

    def types(self, operator: Vector) -> set[str]:
        return {"xz"[t & POSITION >= self.size] for t in operator}

    @cached_property
    def is_css(self) -> bool:
        return all(len(self.types(operator)) < 2 for operator in self.terms)

    def require_commuting(self) -> None:
        for i, operator in enumerate(self.terms):
            for t in self.syndrome(operator):
                raise Invalid(f"generators {i + 1} and {(t & POSITION) + 1} do not commute")


class Finite(Code):
    """A code on `size` qudits, over a ring with no variables. A `classical` one counts X errors alone."""

    def __init__(self, ring: Ring, size: int, terms: list[Vector], classical: bool = False) -> None:
        if size > MAX_QUDITS:
            raise Unchecked(f"{brief(size)} qudits are past the limit of {MAX_QUDITS:,}")
        super().__init__(ring, size, terms)
        self.classical = classical
        self._spans: dict[int, Span] = {}

    def __str__(self) -> str:
        if self.classical:
            checks, symbols = _counted(len(self.terms), "check"), _counted(self.size, "symbol")
            return f"a classical code, with {checks} on {symbols} over Z_{brief(self.ring.modulus)}"
        terms, qudits = _counted(len(self.terms), "commuting generator"), _counted(self.size, "qudit")
        return f"{terms} on {qudits} over Z_{brief(self.ring.modulus)}"

    def space(self, q: int, length: int, count: int) -> Packed:
        """Room for `count` packed vectors."""
        if length * count * (1 if q == 2 else 4 * q.bit_length()) > MAX_MATRIX_BITS:
            raise Unchecked(f"a {count:,} by {length:,} matrix is past the checker's limit of 1 GB")
        return Packed(q, length, self.ring.spend)

    def span(self, q: int) -> Span:
        """The stabilizer group modulo a prime power."""
        if q not in self._spans:
            space = self.space(q, 2 * self.size, min(len(self.terms), 2 * self.size))
            self._spans[q] = Span(space, map(space.pack, self.terms))
        return self._spans[q]

    def require_commuting(self) -> None:
        """Dense generators are multiplied in packed form."""
        if sum(len(column) ** 2 for column in self.excitation_map) > 50 * sum(map(len, self.terms)):
            space = self.space(self.ring.modulus, len(self.terms), sum(map(bool, self.excitation_map)))
            columns = [space.pack(column) for column in self.excitation_map]
            if not any(space.combine(columns, operator) for operator in self.terms):
                return
        super().require_commuting()


class Lattice(Code):
    """All translates of the `terms`: the stabilizers, and then the last `constraints` of them."""

    def __init__(
        self, ring: Ring, size: int, terms: list[Vector], constraints: int = 0, torus: Torus | None = None
    ) -> None:
        super().__init__(ring, size, terms)
        self.constraints, self.torus = constraints, torus

    def __str__(self) -> str:
        ring = f"Z_{brief(self.ring.modulus)}[{', '.join(self.ring.variables)}]"
        terms, qudits = _counted(len(self.terms), "commuting term"), _counted(self.size, "qudit")
        return f"{terms} on cells of {qudits} over {ring}"

    @cached_property
    def on_torus(self) -> Finite:
        """Constraints count as stabilizers here."""
        if self.torus is None:
            raise Invalid("this lattice code has no torus")
        terms = self.torus.wrap(self.ring, self.terms)
        return Finite(Ring(self.ring.modulus, [], self.ring.spend), self.size * self.torus.index, terms)


class Torus:
    """Z^n modulo the periods, which are kept as the rows of their Hermite form.

    The cells are the points of the box whose sides are its diagonal, with the last coordinate fastest.
    """

    def __init__(self, part: Part, dimension: int) -> None:
        rows = []
        for i, entry in enumerate(part.items(dimension)):
            if isinstance(entry.value, list):
                rows.append([a.integer(-MAX_PERIOD, MAX_PERIOD) for a in entry.items(dimension)])
            else:
                rows.append([entry.integer(1, MAX_PERIOD) * (i == j) for j in range(dimension)])
        for i in range(dimension):
            for j in range(i + 1, dimension):
                while rows[j][i]:
                    rows[i], rows[j] = rows[j], _less(rows[i], rows[j], i)
                    if max(map(abs, rows[j])).bit_length() > 100_000:
                        part.fail("reducing these periods is past the limit of 100,000 bits")
            if not rows[i][i]:
                part.fail("the periods are dependent")
            rows[i] = rows[i] if rows[i][i] > 0 else [-a for a in rows[i]]
            rows[:i] = [_less(row, rows[i], i) for row in rows[:i]]
        self.periods, self.sides = rows, [row[i] for i, row in enumerate(rows)]
        self.index = math.prod(self.sides)

    def cell(self, point: list[int]) -> int:
        number = 0
        for i, row in enumerate(self.periods):
            point = point if 0 <= point[i] < row[i] else _less(point, row, i)
            number = number * row[i] + point[i]
        return number

    def wrap(self, ring: Ring, columns: Sequence[Vector]) -> list[Vector]:
        """Every translate of every column. Position or column i of cell c becomes number i·index + c."""
        count = self.index * sum(len(column) or 1 for column in columns)
        if count > MAX_TORUS_TERMS:
            raise Unchecked(f"{brief(self.index)} cells are past the limit of {MAX_TORUS_TERMS:,} terms")
        ring.spend(15 * count)
        wrapped = []
        for column in columns:
            terms = [((t & POSITION) * self.index, ring.exponents(t), c) for t, c in column.items()]
            for origin in itertools.product(*map(range, self.sides)):
                total: Vector = {}
                for start, exponents, c in terms:
                    place = start + self.cell([a + b for a, b in zip(origin, exponents, strict=True)])
                    total[place] = total.get(place, 0) + c
                wrapped.append(ring.scaled(total))
        return wrapped


def _less(point: list[int], row: list[int], axis: int) -> list[int]:
    """The remainder of a point by a row, along one axis."""
    multiple = point[axis] // row[axis]
    return [a - multiple * b for a, b in zip(point, row, strict=True)]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)
