"""The verdict on each claim: proved, refuted or undecided."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from stabcas.cas import InputError, LimitError, QuadraticForm, is_isometric
from stabcas.cas.groups.isometry import bases
from stabcas.cas.rings.integers import invariant_factors, is_prime
from stabcas.certification.result import Findings, Verdict
from stabcas.codes import Distance, Distances, FiniteCode, LatticeCode

_ANYON_KEYS = ("fusion_group", "spins", "braiding", "periods")
_OPTIONAL_ANYON_KEYS = ("spin_counts", "toric_copies", "boundaries", "defects")
_FINITE_KEYS = ("n", "degeneracy", "logical_dimensions", "k", "distance", "distance_bounds")
_SIDE_KEYS = ("distance_x", "distance_z")


def anyon_keys(code: LatticeCode) -> list[str]:
    """The keys that this code gets if it is topological, and the further ones that are claimed."""
    claimed = [key for key in _OPTIONAL_ANYON_KEYS if key in code.source.claims]
    return [*_ANYON_KEYS, *claimed] if code.ring.dimension == 2 else []


def require_applicable(code: FiniteCode | LatticeCode) -> None:
    """Refuses a claim that could not hold of any code of this sort."""
    lattice = isinstance(code, LatticeCode)
    for key in code.source.claims:
        need = None
        if key == "topological":
            need = None if lattice else "a lattice code"
        elif key in _ANYON_KEYS + _OPTIONAL_ANYON_KEYS:
            if code.ring.dimension != 2:
                need = "a lattice code in two variables"
            elif key == "toric_copies" and not is_prime(code.qudit_dimension):
                need = "a prime qudit_dimension; claim fusion_group and spin_counts instead"
        elif key in _FINITE_KEYS + _SIDE_KEYS:
            if isinstance(code, LatticeCode) and code.torus is None:
                need = "a torus; add one, as in torus = [12, 6]"
            elif key in _SIDE_KEYS and not code.is_css:
                need = "a CSS code, with each generator of X type or of Z type"
        elif not (isinstance(code, FiniteCode) and key in code.structure.results()):
            need = "another kind of code"
        if need:
            raise InputError(f"claims {key}: this claim needs {need}")


def verdicts(findings: Findings) -> dict[str, Verdict]:
    return {key: _verdict(key, claim, findings) for key, claim in findings.code.source.claims.items()}


def _verdict(key: str, claim: Any, findings: Findings) -> Verdict:
    values = findings.values
    if key.startswith("distance") and findings.distances:
        return _interval_verdict(claim, bounds_for(key, findings.distances))
    if key == "periods" and (multiples := values.get("period_multiples")):
        fits = len(claim) == len(multiples) and all(
            n and m % n == 0 for n, m in zip(claim, multiples, strict=True)
        )
        return "undecided" if fits else "refuted"
    if key in findings.undecided:
        return "undecided"
    if key not in values:
        return "refuted"
    if key in ("spins", "braiding") and claim != values[key]:
        return findings.basis_verdict
    if key in ("fusion_group", "logical_dimensions") and math.prod(claim) == math.prod(values[key]):
        claim = list(invariant_factors(claim))
    return "proved" if claim == values[key] else "refuted"


def bounds_for(key: str, distances: Distances) -> Distance:
    return {"distance_x": distances.x, "distance_z": distances.z}.get(key) or distances.overall


def _interval_verdict(claim: int | list[int] | None, known: Distance) -> Verdict:
    """A claim of bounds holds if the distance lies between them."""
    if claim is None:
        return "refuted"
    low, high = claim if isinstance(claim, list) else (claim, claim)
    if high < known.lower or low > known.upper:
        return "refuted"
    return "proved" if low <= known.lower and known.upper <= high else "undecided"


def refuted_by(claims: Mapping[str, Any], distances: Distances) -> bool:
    """Whether these bounds refute a claim already."""
    on_distance = (key for key in claims if key.startswith("distance"))
    return any(_interval_verdict(claims[key], bounds_for(key, distances)) == "refuted" for key in on_distance)


def match_anyon_basis(findings: Findings) -> None:
    """Spins and braiding depend on the generators, so a claim holds if it does for some choice of them."""
    claims, values = findings.code.source.claims, findings.values
    spins, braiding = claims.get("spins"), claims.get("braiding")
    if not findings.anyons or "braiding" not in values:
        return
    if spins in (None, values["spins"]) and braiding in (None, values["braiding"]):
        return
    form = findings.anyons.form
    try:
        if _could_fit(form, spins, braiding):
            numerators = np.vectorize(lambda turn: Fraction(turn) * form.denominator, [object])
            tables = (claim and numerators(claim) for claim in (spins, braiding))
            findings.claimed_basis = next(bases(form, form.group.orders, *tables), None)
    except LimitError:
        return
    findings.basis_verdict = "refuted" if findings.claimed_basis is None else "proved"


def _could_fit(form: QuadraticForm, spins: list[str] | None, braiding: list[list[str]] | None) -> bool:
    """False if the claims fail for a reason that needs no search."""
    rows = [row for row in (spins, braiding, *(braiding or [])) if row is not None]
    if any(len(row) != form.group.rank for row in rows):
        return False
    if spins is None or braiding is None:
        return braiding is None or braiding == [list(column) for column in zip(*braiding, strict=True)]
    try:
        claimed = QuadraticForm(form.group.orders, spins, braiding)
    except InputError:
        return False
    return is_isometric(claimed, form)
