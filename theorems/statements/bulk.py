"""The anyon theory of a two-dimensional topological code."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, QuadraticForm, Sublattice, is_isometric
from stabcas.cas.groups.abelian import Element
from stabcas.cas.rings.integers import is_prime
from stabcas.codes import LatticeCode, commutators
from stabcas.codes.spins import DOWN, LEFT, RIGHT, UP
from stabcas.theorems.strategies.algebra import matrices, tori
from stabcas.theorems.strategies.lattices import (
    KnownCode,
    clifford_circuits,
    generator_changes,
    topological_codes,
    toric_theory,
)
from stabcas.theorems.theorem import Theorem, agree, require, theorem

T = TypeVar("T")
_PAPER = "arXiv:2312.11170"
_PRIMES = (2, 3, 5, 7, 1009)


def has_anyons(code: LatticeCode) -> bool:
    return code.has_anyons


def about_anyons(
    cases: Callable[[LatticeCode], st.SearchStrategy[T]],
    codes: st.SearchStrategy[KnownCode] | None = None,
    **options: Any,
) -> Callable[[Callable[[T], object]], Theorem[T]]:
    """`theorem` for cases that are made from a topological code, be it a generated one or a user's."""
    generated = (topological_codes(constraints=True) if codes is None else codes).flatmap(
        lambda known: cases(known.code)
    )
    return theorem(generated, on=lambda code: cases(code) if code.has_anyons else None, **options)


def _require_same(first: QuadraticForm, second: QuadraticForm) -> None:
    require(is_isometric(first, second), f"{first} and {second} are one theory")


@theorem(topological_codes(constraints=True), source=f"{_PAPER}, Table II", examples=60)
def known_theories(case: KnownCode) -> None:
    """A stack of models in disguise is topological, and has the anyons of those models."""
    require(case.code.topological, "the code is topological")
    _require_same(case.code.anyons.form, case.theory)


@about_anyons(
    lambda code: st.tuples(st.just(code), clifford_circuits(code.ring, code.cell_size)),
    source=f"{_PAPER}, Sec. II",
)
def clifford_invariance(case: tuple[LatticeCode, Matrix]) -> None:
    """A Clifford circuit leaves the anyon theory and its periods as they were."""
    before, after = case[0].anyons, case[0].transform(case[1]).anyons
    _require_same(before.form, after.form)
    agree(before.periods, after.periods, "the periods")


@about_anyons(
    lambda code: st.tuples(st.just(code), generator_changes(code.ring, code.stabilizers.width)),
    source=f"{_PAPER}, Sec. III A",
)
def generator_invariance(case: tuple[LatticeCode, Matrix]) -> None:
    """The anyon theory depends on the stabilizer group alone, not on its generators, redundant or not."""
    code, change = case
    _require_same(code.anyons.form, LatticeCode(code.stabilizers @ change, code.constraints).anyons.form)


@about_anyons(lambda code: st.tuples(st.just(code), tori(side=2)), source=f"{_PAPER}, Sec. III A")
def coarse_graining(case: tuple[LatticeCode, Sublattice]) -> None:
    """A larger unit cell gives the same anyon theory, or its mirror image if the cell's axes are reversed."""
    code, cell = case
    (a, b), (c, d) = cell.periods
    _require_same(
        code.coarse_grain(cell).anyons.form, code.anyons.form if a * d > b * c else -code.anyons.form
    )


def _with_layer(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    def renamed(known: KnownCode) -> LatticeCode:
        return LatticeCode(known.code.stabilizers.substitute(np.eye(2), code.ring))

    return st.tuples(st.just(code), topological_codes([code.qudit_dimension], layers=1).map(renamed))


@about_anyons(_with_layer, source=f"{_PAPER}, Sec. V C")
def stacking(case: tuple[LatticeCode, LatticeCode]) -> None:
    """The anyon theory of a stack is the orthogonal sum of its layers' theories."""
    first, second = case
    _require_same(first.stack(second).anyons.form, first.anyons.form + second.anyons.form)


class Strings(NamedTuple):
    """Two anyons, and a local operator with which to dress an end."""

    code: LatticeCode
    a: Element
    b: Element
    dressing: Matrix


def _strings(code: LatticeCode) -> st.SearchStrategy[Strings]:
    # The first values drawn are the simplest, and the trivial anyon would show nothing.
    anyons = st.tuples(*(st.integers(1, order) for order in code.anyons.fusion_group))
    local = matrices(code.ring, 2 * code.cell_size, 1, terms=1)
    # Under constraints, only operators that commute with them may be used.
    dressings = local if not code.constraints.width else st.just(code.stabilizers[:, :1])
    return st.builds(Strings, st.just(code), anyons, anyons, dressings)


def _far(code: LatticeCode) -> int:
    """A length past which the hops of two strings cannot meet."""
    reaches = (code.anyons.hop(step).operators.terms.exponents for step in (LEFT, DOWN, RIGHT, UP))
    return 3 + 2 * max(int(abs(exponents).max(initial=0)) for exponents in reaches)


def _phase(first: Matrix, second: Matrix) -> Fraction:
    return Fraction(commutators(first, second)[0, 0].constant_term, first.ring.modulus)


def _exchange(u1: Matrix, u2: Matrix, u3: Matrix) -> Fraction:
    return (_phase(u1, u2) + _phase(u2, u3) + _phase(u3, u1)) % 1


def _spin(code: LatticeCode, a: Element) -> Fraction:
    far = _far(code)
    return _exchange(*(code.anyons.string(a, [far * s for s in step]) for step in (LEFT, DOWN, RIGHT)))


@about_anyons(_strings, source=f"{_PAPER}, Eqs. 6 and 7")
def spins_are_quadratic(case: Strings) -> None:
    """The T-junction of each anyon's own strings gives a quadratic form, whose braiding is nondegenerate
    unless there are constraints."""
    code, a, b, _ = case
    form = code.anyons.form
    for anyon in (a, b, tuple(i + j for i, j in zip(a, b, strict=True)), tuple(-2 * i for i in a)):
        agree(_spin(code, anyon), form.spin(anyon), f"the spin of {anyon}")
    require(form.is_nondegenerate or code.constraints.width, "the braiding is nondegenerate")


@about_anyons(_strings, source=f"{_PAPER}, Sec. IV D")
def spins_ignore_the_strings(case: Strings) -> None:
    """The spin is the same if the junction is turned, its legs are bent, and its end is dressed."""
    code, a, _, dressing = case
    far, string = _far(code), code.anyons.string
    legs = [
        string(a, (0, -far), (far, -far)),
        string(a, (far, 0), (0, far)),
        string(a, (0, 2 * far), (-far, 0)),
    ]
    agree(_exchange(*(leg + dressing for leg in legs)), code.anyons.form.spin(a), f"the spin of {a}")


@about_anyons(_strings, source=f"{_PAPER}, Appendix A")
def braiding_of_crossing_strings(case: Strings) -> None:
    """The commutator of two strings that cross is θ(a + b) − θ(a) − θ(b)."""
    code, a, b, _ = case
    far, string = _far(code), code.anyons.string
    across, up = string(a, (far, 0)) - string(a, (-far, 0)), string(b, (0, far)) - string(b, (0, -far))
    agree(_phase(across, up), code.anyons.form.braiding(a, b), f"the braiding of {a} and {b}")


@about_anyons(
    st.just,
    topological_codes(_PRIMES),
    hypotheses=lambda code: is_prime(code.qudit_dimension) and not code.constraints.width,
    source=f"{_PAPER}, Sec. V C",
)
def prime_codes_are_toric_codes(code: LatticeCode) -> None:
    """For prime d and no constraints, some basis of the anyons splits them into e–m pairs."""
    anyons, pairs = code.anyons, code.anyons.toric_pairs()
    require(pairs is not None, "the anyons split into pairs")
    basis = anyons.group.columns(anyon for pair in pairs or () for anyon in pair)
    stack = toric_theory(code.qudit_dimension, anyons.group.rank // 2)
    agree(anyons.form.pullback(stack.group, basis), stack, "the theory in that basis")
    agree(anyons.toric_copies, anyons.group.rank // 2, "the number of toric codes")
