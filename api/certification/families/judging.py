"""Which cases decide a claim over a whole family, and what they say."""

import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from stabcas.cas import LimitError
from stabcas.cas.deadline import check_time
from stabcas.certification.families.cases import Cases, Values, named, volume
from stabcas.certification.families.classes import (
    MAX_CASES,
    MAX_SHORT,
    NoFiniteProof,
    Periodicity,
    choices,
    grid,
    keeps_its_sign,
)
from stabcas.files.families import template
from stabcas.files.families.values import is_open
from stabcas.results.key import STOPS, Verdict, why_stopped
from stabcas.results.table import KEYS
from stabcas.text import plural
from stabcas.text.formula import Expression

_TRIES, _DIRECT_TRIES, _FARTHEST_BITS = 100, 10_000, 64
"""How far a counterexample is sought where no finite proof is known."""


class Outcome(NamedTuple):
    verdict: Verdict
    reason: str
    tried: int = 0
    counterexample: Values | None = None


class Plan(NamedTuple):
    cases: Iterable[Values]
    is_proof: bool
    words: str
    """How the cases prove the claim, or why they do not."""


def plan(cases: Cases, name: str, claim: object) -> Plan:
    has_torus = bool(cases.torus) and not KEYS[name].stage.is_of_lattice
    names = {*cases.shape, *cases.used(claim), *(cases.used(cases.written_torus) if has_torus else ())}
    ranges = {key: values if key in names else values[:1] for key, values in cases.parameters.items()}
    long = {
        key: values
        for key, values in ranges.items()
        if isinstance(values, range) and values[MAX_SHORT:] and key not in cases.shape
    }
    try:
        if opened := [key for key in cases.shape if is_open(ranges[key])]:
            raise NoFiniteProof(f"{opened[0]} changes more than the key torus")
        if long:
            short = {key: values for key, values in ranges.items() if key not in long}
            found: list[Values] = []
            for fixed in rising(short):
                points = _deciding(cases, name, claim, long, cases.first | dict(fixed), has_torus)
                if len(found) + math.prod(map(len, points.values())) > MAX_CASES:
                    raise NoFiniteProof(f"its period has over {MAX_CASES:,} cases")
                found += [cases.first | dict(fixed) | point for point in choices(points)]
            found.sort(key=lambda values: sum(ranges[key].index(values[key]) for key in ranges))
            return Plan(found, True, "as polynomials" if name == "n" and has_torus else "by periodicity")
    except NoFiniteProof as why:
        if any(map(is_open, ranges.values())):
            return Plan(_search(cases, name, ranges), False, str(why))
    return Plan(rising(ranges), True, "case by case" if names else "")


def _deciding(
    cases: Cases, name: str, claim: object, long: Mapping[str, range], fixed: Values, has_torus: bool
) -> Mapping[str, Sequence[int]]:
    """For one choice of the short parameters, the values of each long one that decide the claim."""
    periodicity, formulas = Periodicity(long, fixed), template.formulas(claim, cases.parameters)
    if has_torus:
        assert cases.torus
        with cases.at(fixed):
            if name == "parameters":
                raise NoFiniteProof("claim n and k each by itself")
            if not cases.is_direct(name, fixed):
                raise NoFiniteProof("periodicity needs the logical qudits of a 2D topological code")
            degree = _degree_of_volume(cases, periodicity, long, fixed)
        if name == "n":
            return grid(long, max(degree, *map(periodicity.degree, formulas), 0))
        for row in cases.torus:
            # Along an axis, a period and its multiples by units fix the same anyons.
            fix = periodicity.fix_gcd if 0 in map(periodicity.constant, row) else periodicity.fix_residue
            for entry, period in zip(row, cases.member(fixed).periods or (), strict=True):
                fix(entry, period)
    for formula in formulas:
        periodicity.fix_value(formula)
    return {
        key: classes.representatives(long[key], cases.primes) for key, classes in periodicity.classes.items()
    }


def _degree_of_volume(
    cases: Cases, periodicity: Periodicity, long: Mapping[str, range], fixed: Values
) -> int:
    """Also shows that no torus of the family is flat."""
    assert cases.torus
    with suppress(NoFiniteProof):
        degree = sum(max(map(periodicity.degree, row)) for row in cases.torus)
        sides = [[[row[i]]] for i, row in enumerate(cases.torus) if cases.is_box]
        if all(_is_never_flat(block, grid(long, degree), fixed) for block in [cases.torus, *sides]):
            return degree
    raise NoFiniteProof("the torus is not shown to have a volume at every size")


def _is_never_flat(rows: Collection[list[Expression]], points: Mapping[str, range], fixed: Values) -> bool:
    return keeps_its_sign(
        lambda point: volume([[a.at({**fixed, **point}) for a in row] for row in rows]), points
    )


def rising(ranges: Mapping[str, Sequence[Any]]) -> Iterator[Values]:
    """Every choice of values, in order of the sum of their places."""
    lasts = [(a[-1] - a[0]) // a.step if isinstance(a, range) else len(a) - 1 for a in ranges.values()]

    def places(total: int, rest: Sequence[int]) -> Iterator[tuple[int, ...]]:
        if not rest:
            yield ()
            return
        for place in range(max(0, total - sum(rest[1:])), min(total, rest[0]) + 1):
            yield from ((place, *others) for others in places(total - place, rest[1:]))

    for total in range(sum(lasts) + 1):
        for choice in places(total, lasts):
            yield {name: values[place] for (name, values), place in zip(ranges.items(), choice, strict=True)}


def _search(cases: Cases, name: str, ranges: Mapping[str, Sequence[Any]]) -> Iterator[Values]:
    """The first cases, and then, if a case costs little, larger ones along each axis and the diagonal."""
    opened = [key for key, values in ranges.items() if is_open(values)]
    is_cheap = not set(opened) & set(cases.shape) and cases.is_direct(name, cases.first)
    near = list(itertools.islice(rising(ranges), _DIRECT_TRIES if is_cheap else _TRIES))
    yield from near
    seen = {repr(values) for values in near}
    places = sorted({*range(_DIRECT_TRIES // 2), *(1 << bits for bits in range(_FARTHEST_BITS))})
    for place in places if is_cheap else ():
        for far in dict.fromkeys([*zip(opened), tuple(opened)]):
            if repr(values := cases.first | {key: ranges[key][place] for key in far}) not in seen:
                yield values


def judge(cases: Cases, name: str, claim: object, planned: Plan) -> Outcome:
    tried, last, stopped = 0, cases.first, ""
    try:
        for values in planned.cases:
            check_time()
            verdict, reason = cases.judge(name, claim, values)
            if verdict == "refuted":
                return Outcome(
                    verdict, f"at {named(values)}" + (f", {reason}" if reason else ""), tried, values
                )
            if verdict == "proved":
                tried, last = tried + 1, dict(values)
            elif not stopped:
                stopped = f"it is open at {named(values)}"
                if not planned.is_proof:
                    break
    except STOPS as stop:
        if isinstance(stop, LimitError) and not tried:
            raise
        stopped = stopped or why_stopped(stop).removeprefix(f"{cases.family.document.label}: ")
    if planned.is_proof and not stopped:
        return Outcome("proved", planned.words and f"{planned.words}, from {plural(tried, 'case')}", tried)
    reach = f"it holds in {plural(tried, 'case')}, the last at {named(last)}" if tried else ""
    no_proof = "" if planned.is_proof else f"no finite proof is known: {planned.words}"
    return Outcome("undecided", "; ".join(filter(None, [reach, stopped, no_proof])), tried)


def require_volume(cases: Cases) -> None:
    """Names a flat torus among the first sizes, whatever is claimed."""
    names = cases.used(cases.written_torus) if cases.torus else []
    for values in itertools.islice(rising({name: cases.parameters[name] for name in names}), _DIRECT_TRIES):
        try:
            with cases.at(values):
                cases.periods(values)
        except LimitError:
            return
