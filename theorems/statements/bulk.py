"""The anyon theory of a two-dimensional topological code."""

import itertools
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
from stabcas.theorems.strategies.algebra import larger_tori, matrices, tori
from stabcas.theorems.strategies.lattices import (
    KnownCode,
    clifford_circuits,
    entangling_circuits,
    generator_changes,
    mixing_changes,
    topological_codes,
    toric_theory,
)
from stabcas.theorems.theorem import Theorem, agree, require, theorem

T = TypeVar("T")
_PAPER = "arXiv:2312.11170"
_PRIMES = (2, 3, 5, 7, 1009)
_CODES = topological_codes(constraints=True)
_ANYONS = "the code has a nontrivial anyon"


def with_anyons(codes: st.SearchStrategy[KnownCode]) -> st.SearchStrategy[KnownCode]:
    """Leaves out the few codes that are in the trivial phase."""
    return codes.filter(lambda known: known.theory.group.size > 1)


def about_anyons(
    cases: Callable[[LatticeCode], st.SearchStrategy[T]],
    codes: st.SearchStrategy[KnownCode] = _CODES,
    wider: Callable[[LatticeCode], st.SearchStrategy[T]] | None = None,
    **options: Any,
) -> Callable[[Callable[[T], object]], Theorem[T]]:
    """`theorem` for cases that are made from a topological code, be it a generated one or a user's.

    `wider` makes the cases of the wider strategy, if they are not those of `cases`.
    """
    return theorem(
        with_anyons(codes).flatmap(lambda known: cases(known.code)),
        wider=codes.flatmap(lambda known: (wider or cases)(known.code)),
        on=lambda code: cases(code) if code.has_anyons else None,
        **options,
    )


def _require_same(first: QuadraticForm, second: QuadraticForm) -> None:
    require(is_isometric(first, second), f"{first} and {second} are one theory")


@theorem(with_anyons(_CODES), wider=_CODES, real=_ANYONS, source=f"{_PAPER}, Table II", examples=60)
def known_theories(case: KnownCode) -> bool:
    """A stack of models in disguise is topological, and has the anyons of those models."""
    require(case.code.topological, "the code is topological")
    _require_same(case.code.anyons.form, case.theory)
    return case.theory.group.size > 1


@about_anyons(
    lambda code: st.tuples(st.just(code), entangling_circuits(code.ring, code.cell_size)),
    wider=lambda code: st.tuples(st.just(code), clifford_circuits(code.ring, code.cell_size)),
    real=f"{_ANYONS}, and the circuit changes the stabilizer group",
    source=f"{_PAPER}, Sec. II",
)
def clifford_invariance(case: tuple[LatticeCode, Matrix]) -> bool:
    """A Clifford circuit leaves the anyon theory and its periods as they were."""
    code, moved = case[0], case[0].transform(case[1])
    before, after = code.anyons, moved.anyons
    _require_same(before.form, after.form)
    agree(before.periods, after.periods, "the periods")
    return before.group.size > 1 and moved.group != code.group


@about_anyons(
    lambda code: st.tuples(st.just(code), mixing_changes(code.ring, code.stabilizers.width)),
    wider=lambda code: st.tuples(st.just(code), generator_changes(code.ring, code.stabilizers.width)),
    real=f"{_ANYONS}, and some new generator is a product of several old ones",
    source=f"{_PAPER}, Sec. III A",
)
def generator_invariance(case: tuple[LatticeCode, Matrix]) -> bool:
    """The anyon theory depends on the stabilizer group alone, not on its generators, redundant or not."""
    code, change = case
    _require_same(code.anyons.form, LatticeCode(code.stabilizers @ change, code.constraints).anyons.form)
    return code.anyons.group.size > 1 and len(change.terms.columns) > len(change.nonzero_columns())


@about_anyons(
    lambda code: st.tuples(st.just(code), larger_tori(side=2)),
    wider=lambda code: st.tuples(st.just(code), tori(side=2)),
    real=f"{_ANYONS}, and the new cell holds two old ones or more",
    source=f"{_PAPER}, Sec. III A",
)
def coarse_graining(case: tuple[LatticeCode, Sublattice]) -> bool:
    """A larger unit cell gives the same anyon theory, or its mirror image if the cell's axes are reversed."""
    code, cell = case
    (a, b), (c, d) = cell.periods
    _require_same(
        code.coarse_grain(cell).anyons.form, code.anyons.form if a * d > b * c else -code.anyons.form
    )
    return code.anyons.group.size > 1 and cell.index > 1


def _with_layer(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    def renamed(known: KnownCode) -> LatticeCode:
        return LatticeCode(known.code.stabilizers.substitute(np.eye(2), code.ring))

    return st.tuples(
        st.just(code), with_anyons(topological_codes([code.qudit_dimension], layers=1)).map(renamed)
    )


@about_anyons(_with_layer, source=f"{_PAPER}, Sec. V C", real="each layer has a nontrivial anyon")
def stacking(case: tuple[LatticeCode, LatticeCode]) -> bool:
    """The anyon theory of a stack is the orthogonal sum of its layers' theories."""
    first, second = case
    _require_same(first.stack(second).anyons.form, first.anyons.form + second.anyons.form)
    return first.anyons.group.size > 1 and second.anyons.group.size > 1


class Strings(NamedTuple):
    """Two anyons of a code."""

    code: LatticeCode
    a: Element
    b: Element


def _anyons(code: LatticeCode) -> st.SearchStrategy[Element]:
    # The first values drawn are the simplest, and the trivial anyon would show nothing.
    return st.tuples(*(st.integers(1, order) for order in code.anyons.fusion_group))


def _any_strings(code: LatticeCode) -> st.SearchStrategy[Strings]:
    return st.builds(Strings, st.just(code), _anyons(code), _anyons(code))


def _nearest(anyon: Element, phase: Callable[[Element], Fraction]) -> Element:
    """The anyon plus at most two generators, so that its phase is not 0, if that can be.

    A quadratic function that is 0 on all of those is 0 everywhere.
    """
    steps = np.eye(len(anyon) + 1, len(anyon), -1, dtype=object)
    moves = itertools.combinations_with_replacement(steps, 2)
    return next(filter(phase, (tuple(anyon + first + second) for first, second in moves)), anyon)


@st.composite
def _strings(draw: st.DrawFn, code: LatticeCode) -> Strings:
    """If the code allows it, a is no boson, and b braids with it."""
    form = code.anyons.form
    a = _nearest(draw(_anyons(code)), form.spin)
    return Strings(code, a, _nearest(draw(_anyons(code)), lambda b: form.braiding(a, b)))


class Junction(NamedTuple):
    """An anyon, and a column for each of its three legs: the operator by which that leg is multiplied."""

    code: LatticeCode
    a: Element
    dressings: Matrix


@st.composite
def _junctions(draw: st.DrawFn, code: LatticeCode) -> Junction:
    """Each dressing is a stabilizer near the anyon. The first has a term that the anyon violates."""
    a, count = draw(_strings(code)).a, code.terms.width
    rows, columns, places, _ = code.anyons.syndrome(a).terms
    violated = Matrix.from_terms(code.ring, (count, 3), rows[:1], columns[:1], places[:1])
    return Junction(code, a, code.terms @ (violated + draw(matrices(code.ring, count, 3, terms=1))))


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


@about_anyons(
    _strings, wider=_any_strings, real="one of the two anyons is no boson", source=f"{_PAPER}, Eqs. 6 and 7"
)
def spins_are_quadratic(case: Strings) -> bool:
    """The T-junction of each anyon's own strings gives a quadratic form, whose braiding is nondegenerate
    unless there are constraints."""
    code, a, b = case
    form = code.anyons.form
    for anyon in (a, b, tuple(i + j for i, j in zip(a, b, strict=True)), tuple(-2 * i for i in a)):
        agree(_spin(code, anyon), form.spin(anyon), f"the spin of {anyon}")
    require(form.is_nondegenerate or code.constraints.width, "the braiding is nondegenerate")
    return bool(form.spin(a) or form.spin(b))


@about_anyons(
    _junctions,
    real="the anyon is no boson, and some dressing does not commute with the legs",
    source=f"{_PAPER}, Sec. IV D",
)
def spins_ignore_the_strings(case: Junction) -> bool:
    """The spin is the same if the junction is turned, its legs are bent, and each is multiplied by a
    stabilizer of its own near the junction."""
    code, a, dressings = case
    # The anyons at the far ends must lie clear of the dressings.
    reach = int(abs(code.anyons.syndromes.terms.exponents).max(initial=0))
    far, string = _far(code) + 2 * reach, code.anyons.string
    legs = [
        string(a, (0, -far), (far, -far)),
        string(a, (far, 0), (0, far)),
        string(a, (0, 2 * far), (-far, 0)),
    ]
    spin = code.anyons.form.spin(a)
    agree(_exchange(*(leg + dressings[:, j] for j, leg in enumerate(legs))), spin, f"the spin of {a}")
    return bool(spin) and any(_phase(dressings[:, j], legs[j - 1]) for j in range(3))


@about_anyons(
    _strings, wider=_any_strings, real="the two anyons braid nontrivially", source=f"{_PAPER}, Appendix A"
)
def braiding_of_crossing_strings(case: Strings) -> bool:
    """The commutator of two strings that cross is θ(a + b) − θ(a) − θ(b)."""
    code, a, b = case
    far, string = _far(code), code.anyons.string
    across, up = string(a, (far, 0)) - string(a, (-far, 0)), string(b, (0, far)) - string(b, (0, -far))
    agree(_phase(across, up), code.anyons.form.braiding(a, b), f"the braiding of {a} and {b}")
    return bool(code.anyons.form.braiding(a, b))


@about_anyons(
    st.just,
    topological_codes(_PRIMES),
    hypotheses=lambda code: is_prime(code.qudit_dimension) and not code.constraints.width,
    source=f"{_PAPER}, Sec. V C",
    real=_ANYONS,
)
def prime_codes_are_toric_codes(code: LatticeCode) -> bool:
    """For prime d and no constraints, some basis of the anyons splits them into e–m pairs."""
    anyons, pairs = code.anyons, code.anyons.toric_pairs()
    require(pairs is not None, "the anyons split into pairs")
    basis = anyons.group.columns(anyon for pair in pairs or () for anyon in pair)
    stack = toric_theory(code.qudit_dimension, anyons.group.rank // 2)
    agree(anyons.form.pullback(stack.group, basis), stack, "the theory in that basis")
    agree(anyons.toric_copies, anyons.group.rank // 2, "the number of toric codes")
    return anyons.group.size > 1
