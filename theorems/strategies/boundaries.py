"""Strategies for cuts, Lagrangian subgroups, and codes with boundaries and defects."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from stabcas.cas import QuadraticForm
from stabcas.codes import LatticeCode
from stabcas.constructions.boundaries import Boundaries, BoundaryAlgebra, Cut, DefectAlgebra, Defects
from stabcas.theorems.strategies.lattices import topological_codes

NORMALS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 2))


class Edge(NamedTuple):
    """A code with a cut, and a number that picks one of the first boundaries or defects on it."""

    code: LatticeCode
    normal: tuple[int, int]
    shifts: tuple[int, ...]
    pick: int

    @property
    def boundaries(self) -> Boundaries:
        return Boundaries(BoundaryAlgebra(self.code, Cut(self.normal, self.shifts)))

    @property
    def defects(self) -> Defects:
        return Defects(DefectAlgebra(self.code, cut=Cut(self.normal, self.shifts)))

    def place(self, count: int) -> int:
        """The picked place in a list of this length."""
        return 1 + self.pick % count


def edges_of(code: LatticeCode, normals: Sequence[tuple[int, int]] = NORMALS) -> st.SearchStrategy[Edge]:
    """Cuts through one code, along axes and diagonals, smooth and ragged."""
    shifts = st.tuples(*[st.integers(0, 1)] * code.cell_size)
    return st.builds(Edge, st.just(code), st.sampled_from(normals), shifts, st.integers(0, 11))


def edges(
    moduli: Sequence[int] = (2, 3, 4, 6, 8, 9),
    normals: Sequence[tuple[int, int]] = NORMALS,
    *,
    long_periods: bool = False,
    constraints: bool = False,
) -> st.SearchStrategy[Edge]:
    """Cuts through models in disguise."""
    codes = topological_codes(moduli, layers=1, long_periods=long_periods, constraints=constraints)
    return codes.flatmap(lambda known: edges_of(known.code, normals))


@st.composite
def doubled_forms(draw: st.DrawFn, largest: int = 256) -> QuadraticForm:
    """Nondegenerate forms of square order: sums of planes, and of pairs of cyclic forms of one order."""
    form = QuadraticForm([], [])
    for _ in range(draw(st.integers(1, 3))):
        orders = [n for n in (2, 3, 4, 5, 6, 8, 9, 16) if form.group.size * n * n <= largest]
        if not orders:
            break
        n = draw(st.sampled_from(orders))
        units = [a for a in range(1, 2 * n) if math.gcd(a, n) == 1 and a * n % 2 == 0]
        a, b = (Fraction(draw(st.sampled_from(units)), 2 * n) for _ in range(2))
        zero = Fraction(0)
        spins, mutual = draw(st.sampled_from([((zero, zero), 1), ((a, -a), 0), ((a, zero), 1), ((a, b), 0)]))
        braiding = [[2 * spins[0], Fraction(mutual, n)], [Fraction(mutual, n), 2 * spins[1]]]
        form += QuadraticForm([n, n], spins, braiding)
    return form
