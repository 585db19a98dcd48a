"""The anyons of a two-dimensional topological code."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from stabcas.cas import AbelianGroup, QuadraticForm, count_lagrangians
from stabcas.cas.rings.integers import invariant_factors, is_prime
from stabcas.codes import Anyons
from stabcas.codes.lattice import AnyCode
from stabcas.results import anyon_claims, anyon_evidence, forms
from stabcas.results.key import Absent, Findings, Judgement, Key, Lines, NotAsked, Unsettled
from stabcas.results.order import ALGEBRA, TOPOLOGICAL
from stabcas.text import number, plural

T = TypeVar("T")
MAX_COUNTED_ANYONS = 65_536
_LISTED_GENERATORS, _LISTED_SPINS = 4, 8


def needs_plane(code: AnyCode) -> str | None:
    return None if code.ring.dimension == 2 else "a lattice code in two variables"


def _needs_prime(code: AnyCode) -> str | None:
    advice = "a prime qudit_dimension; claim fusion_group and spin_counts instead"
    return needs_plane(code) or (None if is_prime(code.qudit_dimension) else advice)


def theory(findings: Findings) -> Anyons:
    if not findings[TOPOLOGICAL]:
        raise Absent("the code is not topological")
    return findings.lattice.anyons


def _of_anyons(compute: Callable[[Anyons], T]) -> Callable[[Findings], T]:
    return lambda findings: compute(theory(findings))


def judge_group(findings: Findings, key: Key[list[int]], claim: list[int]) -> Judgement | None:
    """A claim of a group holds if the two products of cyclic groups are isomorphic."""
    orders = findings.known(key)
    if orders is not None and math.prod(claim) == math.prod(orders) and [*invariant_factors(claim)] == orders:
        return Judgement("proved")
    return None


def _braiding(anyons: Anyons) -> list[list[str]]:
    form, numerators = anyons.form, np.unique(anyons.form.gram)
    turns = np.array([str(Fraction(a, form.denominator)) for a in numerators.tolist()], dtype=object)
    return list(turns[np.searchsorted(numerators, form.gram)].tolist())


def _spin_counts(findings: Findings) -> dict[str, int]:
    if theory(findings).group.size > MAX_COUNTED_ANYONS and SPIN_COUNTS.name not in findings.claims:
        raise NotAsked
    return {str(spin): count for spin, count in theory(findings).form.spin_counts().items()}


def _toric_copies(anyons: Anyons) -> int:
    if anyons.toric_copies is None:
        raise Absent("the anyons are no stack of toric codes")
    return anyons.toric_copies


def _periods(anyons: Anyons) -> list[int]:
    if not all(period.exact for period in anyons.periods):
        raise Unsettled("a number in their computation is too hard to factor")
    return [period.value for period in anyons.periods]


def _period_multiples(anyons: Anyons) -> list[int]:
    if all(period.exact for period in anyons.periods):
        raise NotAsked
    return [period.value for period in anyons.periods]


def _judge_periods(findings: Findings, key: Key[list[int]], claim: list[int]) -> Judgement | None:
    multiples = findings.known(PERIOD_MULTIPLES)
    if multiples is None or (
        len(claim) == 2 and all(n and multiples[i] % n == 0 for i, n in enumerate(claim))
    ):
        return None
    return Judgement("refuted", "it divides no multiple found")


def _show(findings: Findings) -> Lines:
    if not (orders := findings.known(FUSION_GROUP)):
        yield from [("anyons", "only the trivial one")] if FUSION_GROUP in findings else []
        return
    yield "anyons", str(AbelianGroup(orders)) + (f": {_name(findings)}" if SPINS in findings else "")
    if counts := [f"{count} with spin {spin}" for spin, count in (findings.known(SPIN_COUNTS) or {}).items()]:
        more = f", and {len(counts) - _LISTED_SPINS} more spins" if counts[_LISTED_SPINS:] else ""
        yield "spins", ", ".join(counts[:_LISTED_SPINS]) + more
    if BRAIDING in findings and len(orders) <= _LISTED_GENERATORS:
        rows = "; ".join(" ".join(row) for row in findings[BRAIDING])
        yield "generators", f"spins {', '.join(findings[SPINS])}; braiding [{rows}]"


def _name(findings: Findings) -> str:
    anyons, d = theory(findings), findings.code.qudit_dimension
    if TORIC_COPIES in findings:
        return "those of " + plural(findings[TORIC_COPIES], "toric code" if d == 2 else f"Z_{d} toric code")
    if not (form := anyons.form).is_nondegenerate:
        return f"{form.radical.size} of them braid trivially with all, so this is no stack of toric codes"
    charge = f"central charge {8 * form.gauss_sum().phase} mod 8"
    if not is_prime(d):
        return f"{number(anyons.group.size)} types, {charge}"
    # A nondegenerate form over a field is toric codes and a core of rank 1 or 2 with no boson.
    copies = (anyons.group.rank - 1) // 2
    rest = AbelianGroup([d] * (anyons.group.rank - 2 * copies))
    core = "three fermions" if d == 2 else f"a chiral theory on {rest}"
    return f"{core} and {plural(copies, 'toric code')}, {charge}" if copies else f"{core}, {charge}"


def _show_periods(findings: Findings) -> Lines:
    for key, words in ((PERIODS, ""), (PERIOD_MULTIPLES, "a divisor of ")):
        if key in findings:
            pairs = zip(findings.code.ring.variables, findings[key], strict=True)
            yield "periods", ", ".join(f"{words}{number(period)} in {name}" for name, period in pairs)


def _key(name: str, compute: Callable[[Anyons], T], claim: forms.Form | None, **more: Any) -> Key[T]:
    return Key(name, ALGEBRA, more.pop("needs", needs_plane), _of_anyons(compute), claim, **more)


def _lagrangians(name: str, form_of: Callable[[QuadraticForm], QuadraticForm]) -> Key[int]:
    """The number of Lagrangian subgroups of a form, which is counted only when it is claimed."""

    def compute(findings: Findings) -> int:
        if name not in findings.claims:
            raise NotAsked
        return count_lagrangians(form_of(theory(findings).form))

    def show(findings: Findings) -> Lines:
        return [(name, number(findings[key]))] if key in findings else []

    key = Key(name, ALGEBRA, needs_plane, compute, forms.COUNT, show=show, optional=True)
    return key


_PERIOD_EVIDENCE = {"periods": _of_anyons(anyon_evidence.periods)}
FUSION_GROUP: Key[list[int]] = _key(
    "fusion_group",
    lambda anyons: list(anyons.fusion_group),
    forms.COUNTS,
    judge=judge_group,
    show=_show,
    evidence={"anyons": _of_anyons(anyon_evidence.anyon_evidence)},
)
SPINS = _key("spins", lambda anyons: [*map(str, anyons.form.spins)], forms.TURNS, judge=anyon_claims.judge)
BRAIDING = _key(
    "braiding",
    _braiding,
    forms.TURN_MATRIX,
    judge=anyon_claims.judge,
    evidence={"claimed_generators": anyon_claims.evidence},
)
SPIN_COUNTS = Key("spin_counts", ALGEBRA, needs_plane, _spin_counts, forms.SPIN_COUNTS, optional=True)
TORIC_COPIES = _key(
    "toric_copies",
    _toric_copies,
    forms.COUNT,
    needs=_needs_prime,
    evidence={"toric_pairs": _of_anyons(anyon_evidence.toric_pairs)},
    optional=True,
)
PERIODS = _key(
    "periods", _periods, forms.COUNTS, judge=_judge_periods, show=_show_periods, evidence=_PERIOD_EVIDENCE
)
PERIOD_MULTIPLES = _key("period_multiples", _period_multiples, None, evidence=_PERIOD_EVIDENCE, optional=True)
BOUNDARIES = _lagrangians("boundaries", lambda form: form)
DEFECTS = _lagrangians("defects", lambda form: form + -form)
