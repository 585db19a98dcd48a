"""Verifies each verdict on a family: a counterexample, or every case that decides the claim."""

import ast
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..audit import Audit, Prover, look_up
from ..reading import Invalid, Part, Unchecked, brief, canonical, require
from .cases import NO_END, Cases, Values
from .formulas import Classes, NotPeriodic, value

MAX_SHORT = 64
_LISTED_MEMBERS = 8


def verify(audit: Audit, found: dict[str, Any], prover: Prover | None) -> None:
    cases, stated = Cases(audit, prover), Part(audit.results, "results")
    claims, first = audit.keys.get("claims", {}), cases.first
    found["code"] = f"a family, whose first member is {cases.member(first).code}"
    require(sorted(claims.names()) == sorted(stated["claims"].names()), "each claim needs one verdict")
    for key, given in audit.results.items():
        try:
            if key == "claims":
                for name in claims.names():
                    _verify_verdict(cases, name, claims.value[name], stated)
            elif key == "formulas":
                for name in stated[key].names():
                    _require_everywhere(cases, name, f"{{{stated[key][name].text()}}}")
            elif key == "counterexamples":
                for name in stated[key].names():
                    values = cases.read_case(stated[key][name], list(cases.parameters))
                    is_refuted = (
                        name in claims.names()
                        and cases.verdict(name, claims.value[name], values) == "refuted"
                    )
                    require(is_refuted, f"{brief(name)} is not refuted at {brief(values)}")
            else:
                results = cases.member(first).results if not cases.shape else {}
                require(
                    key in results and canonical(results[key]) == canonical(given),
                    "the family has no such result",
                )
            found["verified"][key] = given
        except (Invalid, Unchecked) as error:
            found["failures" if isinstance(error, Invalid) else "unchecked"][key] = str(error)
        except RecursionError:
            found["unchecked"][key] = "a formula nests past the checker's limit"
    found["unread"] = []
    found["definition"] = {
        key: audit.keys.value[key] for key in ("parameters", "torus", "claims") if key in audit.keys
    }
    for i, member in enumerate(members := audit.keys["members"].items()):
        code = member["code"].as_read(found["unread"])
        if i < _LISTED_MEMBERS:
            found["definition"][f"member {brief(member['values'].value)}" if cases.shape else "member"] = code
    if members[_LISTED_MEMBERS:]:
        found["notes"] = [f"{len(members) - _LISTED_MEMBERS} more members are listed in code.members"]
    found["rests_on_search"] = tuple(dict.fromkeys(map(str, cases.bounds)))


def _verify_verdict(cases: Cases, name: str, claim: Any, stated: Part) -> None:
    """To call a claim undecided states nothing, and a counterexample is verified under its own key."""
    verdict = stated["claims"][name].text()
    require(verdict in ("proved", "refuted", "undecided"), f"{brief(verdict)} is no verdict")
    require((verdict == "refuted") == (name in stated["counterexamples"]), f"{name} has the wrong verdict")
    if verdict == "proved":
        _require_everywhere(cases, name, claim)


def _require_everywhere(cases: Cases, name: str, claim: Any) -> None:
    for values in _deciding(cases, name, claim):
        verdict = cases.verdict(name, claim, values)
        require(verdict == "proved", f"{name} is {verdict} at {brief(values)}")


def _choices(cases: Cases, ranges: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    cases.audit.spend(10 * math.prod(len(values[: 1 << 60]) for values in ranges.values()))
    return (dict(zip(ranges, choice, strict=True)) for choice in itertools.product(*ranges.values()))


def _deciding(cases: Cases, name: str, claim: Any) -> list[Values]:
    rule = look_up(cases.audit.registry.results, name, "result")
    formulas = cases.formulas(claim)
    # A result that a member has without a torus is the same on each.
    has_torus = bool(cases.torus and rule.needs(cases.member(cases.first)))
    nodes = formulas + [entry for row in cases.torus for entry in row if has_torus]
    used = {*cases.shape, *(a.id for node in nodes for a in ast.walk(node) if isinstance(a, ast.Name))}
    ranges = {key: values if key in used else values[:1] for key, values in cases.parameters.items()}
    long = {
        key: a
        for key, a in ranges.items()
        if isinstance(a, range) and a[MAX_SHORT:] and key not in cases.shape
    }
    opened = [key for key, a in ranges.items() if isinstance(a, range) and a.stop == NO_END]
    require(set(opened) <= set(long), f"{name} is called proved for infinitely many codes")
    try:
        found: list[Values] = []
        for short in _choices(cases, {key: a[:1] if key in long else a for key, a in ranges.items()}):
            points = _points(cases, name, formulas, long, short, has_torus) if long else {}
            found += [short | point for point in _choices(cases, points)]
    except (NotPeriodic, Unchecked) as error:
        if opened and isinstance(error, Unchecked):
            raise
        require(not opened, f"no finite set of cases proves {name} for every size")
        return list(_choices(cases, ranges))
    return found


def _points(
    cases: Cases,
    name: str,
    formulas: list[ast.expr],
    long: Mapping[str, range],
    fixed: Values,
    has_torus: bool,
) -> Mapping[str, Sequence[int]]:
    classes = Classes(long, fixed, cases.audit.spend)
    if has_torus:
        if not cases.is_direct(name, fixed):
            raise NotPeriodic
        degree = sum(max(map(classes.degree, row)) for row in cases.torus)
        _require_volume(cases, _grid(long, degree), fixed)
        if name == "n":
            return _grid(long, max(degree, *map(classes.degree, formulas), 0))
        for row in cases.torus:
            is_along_an_axis = any(classes.constant(entry) == 0 for entry in row)
            for entry, period in zip(row, cases.anyon_periods(fixed) or (), strict=True):
                (classes.gcd if is_along_an_axis else classes.residue)(entry, period)
    for formula in formulas:
        classes.whole(formula)
    listed = cases.audit.evidence["primes"]
    primes = cases.audit.prime_divisors(math.prod(listed.integers()), listed)
    return {key: classes.representatives(key, values, primes) for key, values in long.items()}


def _grid(long: Mapping[str, range], degree: int) -> dict[str, range]:
    if degree >= MAX_SHORT:
        raise NotPeriodic
    return {name: values[: degree + 1] for name, values in long.items()}


def _require_volume(cases: Cases, grid: Mapping[str, range], fixed: Values) -> None:
    """The volume, or each side of a box, has differences of one sign at the first size, so is never zero."""
    tori = [
        [[value(entry, {**fixed, **point}, cases.audit.spend) for entry in row] for row in cases.torus]
        for point in _choices(cases, grid)
    ]
    sides = [[rows[i][i] for rows in tori] for i in range(len(cases.torus))] if cases.is_box else []
    for table in [[*map(cases.volume, tori)], *sides]:
        stride = len(table)
        for size in map(len, grid.values()):
            stride //= size
            cases.audit.spend(size * len(table))
            for order in range(1, size):
                table[:] = [
                    a - table[i - stride] if i // stride % size >= order else a for i, a in enumerate(table)
                ]
        if not table[0] or any(table[0] * difference < 0 for difference in table):
            raise NotPeriodic
