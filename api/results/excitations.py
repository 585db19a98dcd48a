"""The excitations of a topological code in three or more dimensions."""

import math
from typing import Any, TypeAlias

from stabcas.cas import AbelianGroup, InputError, Matrix, Quotient, Submodule, killing_polynomial
from stabcas.cas.modules.torsion import coefficient_order, regular_factors
from stabcas.cas.rings.integers import invariant_factors
from stabcas.codes import Excitations
from stabcas.codes.lattice import AnyCode
from stabcas.results import forms
from stabcas.results.key import Absent, Findings, Judgement, Key, Lines, Stage, Unsettled
from stabcas.results.order import TOPOLOGICAL
from stabcas.results.vectors import graph_bases, vectors

Groups: TypeAlias = list[list[int] | None]
# Most of the time is kept for the search on a torus.
EXCITATIONS = Stage("excitations", share=lambda code: 0.25 if code.torus else 1, is_of_lattice=True)
INFINITE = "infinite"
"""A claim's word for null, which TOML lacks."""
_SHARES = {"all": "every point charge moves", "some": "only some point charges move", "none": "none moves"}
_NOUNS = ("point charge", "loop", "membrane")
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def _needs_space(code: AnyCode) -> str | None:
    if code.ring.dimension < 3:
        return "a lattice code in three or more variables"
    return "a stabilizer code with no constraints" if code.constraints.width or code.is_subsystem else None


def _theory(findings: Findings) -> Excitations:
    if reason := findings.undecided.get(TOPOLOGICAL.name):
        raise Unsettled(reason)
    if not findings[TOPOLOGICAL]:
        raise Absent("the code is not topological")
    return findings.lattice.excitations


def _charge_groups(findings: Findings) -> Groups:
    return [None if orders is None else list(orders) for orders in _theory(findings).charge_groups]


def _read_groups(claim: object) -> list[list[int] | str]:
    if not isinstance(claim, list):
        raise TypeError
    return [INFINITE if group in (None, INFINITE) else forms.COUNTS.read(group) for group in claim]


def _fit_groups(claim: list[Any], code: AnyCode) -> list[Any]:
    count = code.ring.dimension - 1
    if len(claim) != count and not _needs_space(code):
        raise InputError(
            f"this must have {count} groups, for the dimensions 0 to {count - 1}, not {len(claim)}"
        )
    return claim


def _judge_groups(findings: Findings, key: Key[Groups], claim: list[Any]) -> Judgement | None:
    def holds(claimed: Any, orders: list[int] | None) -> bool:
        if orders is None or claimed == INFINITE:
            return orders is None and claimed == INFINITE
        return math.prod(claimed) == math.prod(orders) and [*invariant_factors(claimed)] == orders

    return Judgement("proved") if key in findings and all(map(holds, claim, findings[key])) else None


def _read_mobility(claim: object) -> object:
    words = list(claim.values()) if isinstance(claim, dict) else claim
    if not isinstance(words, list) or not all(word in list(_SHARES) for word in words):
        raise TypeError
    return claim


def _fit_mobility(claim: list[str] | dict[str, str], code: AnyCode) -> object:
    names = code.ring.variables
    if _needs_space(code):
        return claim
    if len(claim) != len(names) or (isinstance(claim, dict) and set(claim) != set(names)):
        raise InputError(f"this must have one word for each of the variables {', '.join(names)}")
    return claim if isinstance(claim, dict) else dict(zip(names, claim, strict=True))


def _judge_mobility(findings: Findings, key: Key[dict[str, str]], claim: dict[str, str]) -> Judgement | None:
    """Where there is no nontrivial point charge, it is as true that none moves as that all do."""
    if key in findings and findings[CHARGE_GROUPS][0] == []:
        return (
            Judgement("refuted", "there is no point charge")
            if "some" in claim.values()
            else Judgement("proved")
        )
    return None


def _listed(words: list[str], conjunction: str = "and") -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else words[0]


def _show_groups(findings: Findings) -> Lines:
    counted, groups = [], []
    for p, orders in enumerate(findings.known(CHARGE_GROUPS) or []):
        noun = _NOUNS[p] if p < len(_NOUNS) else f"{p}-dimensional excitation"
        if orders is None:
            counted.append(f"infinitely many {noun}s")
            continue
        count = _NUMBERS[len(orders)] if len(orders) < len(_NUMBERS) else len(orders)
        counted.append(f"{count} {noun}s" if len(orders) > 1 else f"{count} {noun}")
        if orders:
            groups.append(f"{noun}s: {AbelianGroup(orders)}")
    if counted:
        yield "excitations", _listed(counted) + (f" ({'; '.join(groups)})" if groups else "")


def _show_mobility(findings: Findings) -> Lines:
    if MOBILITY not in findings or findings[CHARGE_GROUPS][0] == []:
        return
    axes = {word: [name for name, share in findings[MOBILITY].items() if share == word] for word in _SHARES}
    if not axes["all"] and not axes["some"]:
        yield "mobility", "fractons: no charge moves along any axis"
        return
    clauses = (
        f"{_SHARES[word]} along {_listed(names, 'or' if word == 'none' else 'and')}"
        for word, names in axes.items()
        if names
    )
    yield "mobility", "; ".join(clauses)


def _resolution_evidence(findings: Findings) -> object:
    theory = _theory(findings)
    return [
        {"relations": vectors(span.generators), "basis": graph_bases(span), "adjoint": graph_bases(adjoint)}
        for span, adjoint in zip(theory.resolution, theory.adjoints, strict=True)
    ]


def _mobility_evidence(findings: Findings) -> object:
    """Finitely many charges all move, which needs no evidence."""
    if findings[CHARGE_GROUPS][0] is not None:
        return None
    return [_axis_evidence(mobile, name) for name, mobile in _theory(findings).mobile_charges.items()]


def _axis_evidence(mobile: Quotient, variable: str) -> object:
    ring, axis = mobile.ring, mobile.ring.variables.index(variable)
    polynomial = killing_polynomial(mobile, mobile.module_generators, variable)
    assert polynomial is not None
    syndromes, parts = Matrix.hstack(mobile.module_generators, mobile.denominator.span), []
    for basis in Submodule(syndromes, order=coefficient_order(ring.dimension, axis)).bases:
        factor = math.prod(set(regular_factors(basis, axis)), start=basis.ring(1))
        multiples = Matrix.identity(basis.ring, syndromes.height) * factor
        [colon] = graph_bases(Submodule(multiples, modulo=syndromes.over(basis.ring)))
        parts.append({"basis": vectors(basis.elements()), "colon": colon})
    return {"polynomial": vectors(Matrix(ring, [[polynomial]]))[0], "parts": parts}


CHARGE_GROUPS: Key[Groups] = Key(
    "charge_groups",
    EXCITATIONS,
    _needs_space,
    _charge_groups,
    forms.Form(f'a list of groups such as [[2, 2], []] or ["{INFINITE}", []]', _read_groups, _fit_groups),
    _judge_groups,
    _show_groups,
    {"resolution": _resolution_evidence},
)
MOBILITY: Key[dict[str, str]] = Key(
    "mobility",
    EXCITATIONS,
    _needs_space,
    lambda findings: _theory(findings).mobility,
    forms.Form(
        '"all", "some" or "none" for each variable, in a table or a list', _read_mobility, _fit_mobility
    ),
    _judge_mobility,
    _show_mobility,
    {"mobility": _mobility_evidence},
)
