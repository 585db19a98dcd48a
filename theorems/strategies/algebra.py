"""Strategies for rings, polynomials, matrices, tori and quadratic forms."""

import math
from collections.abc import Sequence
from fractions import Fraction

from hypothesis import strategies as st

from stabcas.cas import Matrix, Polynomial, QuadraticForm, Ring, Sublattice

MODULI = (2, 3, 4, 5, 6, 8, 9, 12)


def rings(variables: str = "x y", moduli: Sequence[int] = MODULI) -> st.SearchStrategy[Ring]:
    """Rings on these variables, by default with prime, prime-power and mixed moduli."""
    return st.sampled_from(moduli).map(lambda d: Ring(d, variables))


def polynomials(ring: Ring, terms: int = 3, degree: int = 2) -> st.SearchStrategy[Polynomial]:
    """Up to `terms` terms, with exponents in [−degree, degree]."""
    exponents = st.tuples(*[st.integers(-degree, degree)] * ring.dimension)
    found = st.dictionaries(exponents, st.integers(1, ring.modulus - 1), max_size=terms)
    return found.map(lambda chosen: Polynomial(ring, chosen))


@st.composite
def matrices(
    draw: st.DrawFn,
    ring: Ring,
    height: int | None = None,
    width: int | None = None,
    terms: int = 3,
    degree: int = 1,
) -> Matrix:
    """A size that is not given is at most 3."""
    shape = [draw(st.integers(1, 3)) if size is None else size for size in (height, width)]
    entries = (
        polynomials(ring, terms, degree) if ring.dimension else st.integers(0, ring.modulus - 1).map(ring)
    )
    return Matrix(ring, [[draw(entries) for _ in range(shape[1])] for _ in range(shape[0])], shape[1])


@st.composite
def full_matrices(draw: st.DrawFn, ring: Ring, height: int, width: int, terms: int = 3) -> Matrix:
    """Matrices with no zero entry."""
    rows = draw(matrices(ring, height, width, terms)).tolist()
    return Matrix(ring, [[entry or 1 for entry in row] for row in rows], width)


@st.composite
def singular_matrices(draw: st.DrawFn, ring: Ring) -> Matrix:
    """Square matrices of size 2 or 3, with one row a combination of the others, which have no zero entry."""
    size = draw(st.integers(2, 3))
    rows = draw(full_matrices(ring, size - 1, size))
    whole = Matrix.vstack(rows, draw(full_matrices(ring, 1, size - 1, terms=1)) @ rows)
    return whole[draw(st.permutations(range(size))), :]


def tori(dimension: int = 2, side: int = 4) -> st.SearchStrategy[Sublattice]:
    """Twisted or not, with at most side^dimension cells."""
    return _tori([st.integers(1, side)] * dimension, side)


def larger_tori(dimension: int = 2, side: int = 4) -> st.SearchStrategy[Sublattice]:
    """Those of `tori` that have two cells or more."""
    lengths = [st.integers(2, side), *[st.integers(1, side)] * (dimension - 1)]
    return st.permutations(lengths).flatmap(lambda shuffled: _tori(shuffled, side))


@st.composite
def _tori(draw: st.DrawFn, lengths: Sequence[st.SearchStrategy[int]], twist: int) -> Sublattice:
    rows = [
        [*[0] * i, draw(length), *(draw(st.integers(-twist, twist)) for _ in lengths[i + 1 :])]
        for i, length in enumerate(lengths)
    ]
    return Sublattice(draw(st.permutations(rows)))


@st.composite
def quadratic_forms(draw: st.DrawFn, orders: Sequence[int] | None = None) -> QuadraticForm:
    """Any form on a product of up to three small cyclic groups, degenerate or not."""
    if orders is None:
        orders = draw(st.lists(st.sampled_from(MODULI), max_size=3))

    def turn(denominator: int) -> Fraction:
        return Fraction(draw(st.integers(0, denominator - 1)), denominator)

    spins = [turn(n if n % 2 else 2 * n) for n in orders]
    braiding = [[2 * spin] * len(orders) for spin in spins]
    for i, n in enumerate(orders):
        for j in range(i):
            braiding[i][j] = braiding[j][i] = turn(math.gcd(n, orders[j]))
    return QuadraticForm(orders, spins, braiding)
