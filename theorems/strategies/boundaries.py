"""Strategies for cuts, Lagrangian subgroups, and codes with boundaries and defects."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from stabcas.cas import Matrix, QuadraticForm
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

    def has_secondary(self) -> bool:
        return self.boundaries.algebra.secondary.width > 0

    def place(self, count: int) -> int:
        """The picked place in a list of this length."""
        return 1 + self.pick % count

    def later_place(self, count: int) -> int:
        """The same, but not the first if there is another. A list of defects starts with the trivial one."""
        return min(count, 2 + self.pick % max(1, count - 1))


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
    depth: int = 3,
    anyons: bool = False,
    secondary: bool = False,
) -> st.SearchStrategy[Edge]:
    """Cuts through models behind up to `depth` layers of gates. With `anyons`, each model has some. With
    `secondary`, each cut has secondary gauge operators."""
    depth = 1 if secondary else depth
    codes = topological_codes(
        moduli, layers=1, depth=depth, long_periods=long_periods, constraints=constraints
    )
    if anyons:
        codes = codes.filter(lambda known: known.theory.group.size > 1)
    cuts = codes.flatmap(lambda known: edges_of(known.code, normals))
    return with_secondary(cuts) if secondary else cuts


def with_secondary(cuts: st.SearchStrategy[Edge]) -> st.SearchStrategy[Edge]:
    """The same cuts, with their codes behind gates that give them secondary gauge operators."""
    return cuts.flatmap(_with_tails).filter(Edge.has_secondary)


@st.composite
def _with_tails(draw: st.DrawFn, edge: Edge) -> Edge:
    """The code after gates that reach two or three layers across the cut, to two neighbours along it.

    A truncated term then acts on both neighbours, and the part on one of them is usually a gauge operator.
    """
    ring, q, cut = edge.code.ring, edge.code.cell_size, Cut(edge.normal)
    layers = draw(st.sampled_from([2, -2, 3]))
    tail = ring.monomial([layers * a for a in cut.inward]) * (1 - ring.monomial(cut.along))
    unit, i, j = Matrix.identity(ring, 2 * q), 0, q - 1
    if q > 1 and draw(st.booleans()):
        gate = unit[:, j] @ unit[i, :] * tail - unit[:, q + i] @ unit[q + j, :] * tail.bar()
    else:
        gate = unit[:, q + i] @ unit[j, :] * tail + unit[:, q + j] @ unit[i, :] * tail.bar()
    return edge._replace(code=edge.code.transform(unit + gate))


@st.composite
def doubled_forms(draw: st.DrawFn, largest: int = 256, *, gappable: bool = False) -> QuadraticForm:
    """Nondegenerate forms of square order: sums of planes, and of pairs of cyclic forms of one order.

    With `gappable`, each summand has a Lagrangian subgroup, and the first has two.
    """
    form = QuadraticForm([], [])
    for _ in range(draw(st.integers(1, 3))):
        orders = [n for n in (2, 3, 4, 5, 6, 8, 9, 16) if form.group.size * n * n <= largest]
        if not orders:
            break
        n = draw(st.sampled_from(orders))
        units = [a for a in range(1, 2 * n) if math.gcd(a, n) == 1 and a * n % 2 == 0]
        a, b = (Fraction(draw(st.sampled_from(units)), 2 * n) for _ in range(2))
        zero = Fraction(0)
        summands = [((zero, zero), 1), ((a, -a), 0), ((a, zero), 1), ((a, b), 0)]
        if gappable:
            summands = summands[:3] if form.group.rank else summands[:1]
        spins, mutual = draw(st.sampled_from(summands))
        braiding = [[2 * spins[0], Fraction(mutual, n)], [Fraction(mutual, n), 2 * spins[1]]]
        form += QuadraticForm([n, n], spins, braiding)
    return form
