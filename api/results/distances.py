"""The distance, and for a CSS code that of each type."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from stabcas.cas import LimitError, TimeLimitError, time_limit
from stabcas.cas.deadline import time_left
from stabcas.cas.errors import brief
from stabcas.codes import Distance, Distances, FiniteCode, commutators
from stabcas.codes.distance.proof import Searched, searches
from stabcas.codes.error_model import ErrorModel
from stabcas.codes.interval import Sector
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import sparse_pauli
from stabcas.results import forms, witnesses
from stabcas.results.key import (
    STOPS,
    Absent,
    Findings,
    Judgement,
    Key,
    Lines,
    NotAsked,
    Stage,
    Unsettled,
    shared,
    why_stopped,
)
from stabcas.results.size import LOGICAL_DIMENSIONS, N, finite, needs_finite, needs_torus
from stabcas.results.vectors import vectors
from stabcas.text import abridged, number, plural

SEARCH = Stage("search")
_PARTNER_SECONDS = 10
_CUT_SHORT = "the search was cut short"
_NO_FAULTS = "no faults flip an observable unseen"
_METHODS = {
    "fewer detectors": "the detectors of one basis",
    "search": "an exhaustive search",
    "windows": "a search in windows of qubits",
    "cycle": "a shortest cycle",
    "brouwer-zimmermann": "a Brouwer–Zimmermann search",
}


def _needs_css(code: AnyCode) -> str | None:
    return needs_torus(code) or (
        None if code.is_css else "a CSS code, with each generator of X type or of Z type"
    )


@shared
def distances(findings: Findings) -> Distances | None:
    """The bounds that the search reaches, or None if nothing is encoded."""
    if findings.search is None:
        raise NotAsked("no search was asked for")
    if reason := findings.undecided.get(LOGICAL_DIMENSIONS.name):
        raise Unsettled(reason)
    if findings.get(LOGICAL_DIMENSIONS) == []:
        return None
    try:
        if code := finite(findings):
            witnesses.judgement(findings)
            enough = partial(_refutes_a_claim, findings)
            return findings.search(
                code,
                keeps_progress=True,
                enough=enough,
                witnesses=witnesses.claimed(findings),
                upper_first=any(name in _BOUNDED for name, _ in findings.simple_claims),
            )
    except STOPS as stop:
        why_stopped(stop)
        if findings.code.is_error_model:
            raise  # It is not even known that there is a distance.
    unknown = Distance(1, findings[N])
    return Distances(unknown, unknown, unknown) if findings.code.is_css else Distances(unknown)


def _side(name: str, found: Distances) -> Distance:
    return {"distance_x": found.x, "distance_z": found.z}.get(name.removesuffix("_bounds")) or found.overall


def _exact(name: str, findings: Findings) -> int | None:
    if not (found := distances(findings)):
        return None
    if not finite(findings):
        findings.undecided[name] = f"{brief(findings[N])} qudits are too many for a search"
    elif not _side(name, found).exact:
        findings.undecided[name] = _CUT_SHORT if time_left() else why_stopped()
    return _side(name, found).exact


def _bounds(name: str, findings: Findings) -> list[int] | None:
    if name != BOUNDS.name and name not in findings.claims:
        raise NotAsked
    return [_side(name, found).lower, _side(name, found).upper] if (found := distances(findings)) else None


def _witness(findings: Findings) -> str | list[str]:
    if not (found := distances(findings)) or found.overall.witness is None:
        raise Absent("no logical operator was found")
    if isinstance(model := findings.code, ErrorModel):
        return [*map(model.flipped_by, found.overall.witness.terms.rows.tolist())]
    return sparse_pauli(found.overall.witness)


def _judge(findings: Findings, key: Key[Any], claim: int | list[int] | None) -> Judgement | None:
    if key not in findings:
        return None
    if found := distances(findings):
        return judge_bounds(claim, _side(key.name, found), findings.code)
    return (
        None
        if claim is None
        else Judgement("refuted", _NO_FAULTS if findings.code.is_error_model else "nothing is encoded")
    )


def judge_bounds(claim: int | list[int] | None, known: Distance, code: AnyCode) -> Judgement:
    """A claim of bounds holds if the distance lies between them."""
    low, high = claim if isinstance(claim, list) else (claim or 0, claim or 0)
    if low > known.upper and known.witness is not None:
        if code.is_error_model:
            return Judgement("refuted", f"the {known.upper} faults above flip an observable and no detector")
        witness = abridged(sparse_pauli(known.witness))
        return Judgement("refuted", f"{witness} is a logical operator of weight {known.upper}")
    if high < known.lower or low > known.upper:
        return Judgement("refuted", f"it is {_in_words(known)}")
    return Judgement("proved" if low <= known.lower and known.upper <= high else "undecided")


def _refutes_a_claim(findings: Findings, found: Distances) -> bool:
    claims = ((name, claim) for name, claim in findings.simple_claims if name in _BOUNDED)
    return any(
        judge_bounds(claim, _side(name, found), findings.code).verdict == "refuted" for name, claim in claims
    )


def _in_words(known: Distance) -> str:
    return str(known.exact or f"between {known.lower} and {number(known.upper)}")


def _show(findings: Findings) -> Lines:
    code = findings.code
    if isinstance(code, ErrorModel):
        counts = (
            (code.n, "fault"),
            (code.detectors.height, "detector"),
            (code.observables.height, "observable"),
        )
        yield "error model", ", ".join(plural(*count) for count in counts)
    if DISTANCE not in findings or not (found := distances(findings)):
        yield from (
            [("distance", f"none: {_NO_FAULTS}")] if code.is_error_model and DISTANCE in findings else []
        )
        return
    text, method = _in_words(found.overall), found.overall.method
    if found.x and found.z:
        text += f" (X: {_in_words(found.x)}, Z: {_in_words(found.z)})"
    if method != "trivial":
        text += f"; the lower bound is by {_METHODS.get(method, f'theorem ({method})')}"
    yield "distance", text
    if findings.undecided.get(DISTANCE.name, _CUT_SHORT) != _CUT_SHORT and finite(findings):
        yield "unfinished", found.status.partition("; ")[2] or "the search had only begun"
        if findings.checkpoint:
            yield "", f"the same command resumes from {findings.checkpoint}"
        else:
            yield "", "to go on for longer, and resume after a stop, add --time-limit inf --checkpoint FILE"
    if (witness := found.overall.witness) is None:
        return
    if isinstance(code, ErrorModel):
        for i, fault in enumerate(witness.terms.rows.tolist()):
            yield "" if i else "faults", code.places[fault] if code.places else code.flipped_by(fault)
    else:
        yield "witness", abridged(sparse_pauli(witness))


def by_sector(found: Distances, code: AnyCode) -> dict[Sector, Distance]:
    if found.x and found.z:
        return {"x": found.x, "z": found.z}
    return {"x" if code.is_error_model else "all": found.overall}


def searches_of(code: FiniteCode, found: Distances) -> Iterator[Searched]:
    for sector, side in by_sector(found, code).items():
        if "duality" not in side.evidence:
            yield from searches(code, sector, side)


def _searches(findings: Findings) -> Iterator[Searched]:
    if (found := distances(findings)) and (code := finite(findings)):
        yield from searches_of(code, found)


def _evidence(findings: Findings) -> object:
    if not (found := distances(findings)):
        return None
    return evidence_of(finite(findings), by_sector(found, findings.code))


def evidence_of(code: FiniteCode | None, sectors: dict[Sector, Distance]) -> dict[Sector, object]:
    if code is None or all(side.lower == 1 and side.witness is None for side in sectors.values()):
        return {}
    return {sector: _sector_evidence(code, side) for sector, side in sectors.items()}


def _sector_evidence(code: FiniteCode, found: Distance) -> dict[str, object]:
    evidence = {"lower": found.lower, "method": found.method, "evidence": dict(found.evidence)}
    if found.witness is not None:
        evidence["witness"] = vectors(found.witness)[0]
    if found.witness is not None and not code.is_error_model:
        # Without a partner, the checker divides the witness by the stabilizers.
        with suppress(TimeLimitError, LimitError), time_limit(_PARTNER_SECONDS):
            logicals = code.logical_generators
            first = int(commutators(found.witness, logicals).terms.columns[0])
            evidence["partner"] = vectors(logicals[:, first])[0]
    return evidence


_CLAIM = forms.or_null(forms.COUNT)
DISTANCE: Key[int | None] = Key(
    "distance",
    SEARCH,
    needs_finite,
    partial(_exact, "distance"),
    _CLAIM,
    _judge,
    _show,
    {"distance": _evidence},
    _searches,
)
DISTANCE_X = Key("distance_x", SEARCH, _needs_css, partial(_exact, "distance_x"), _CLAIM, _judge)
DISTANCE_Z = Key("distance_z", SEARCH, _needs_css, partial(_exact, "distance_z"), _CLAIM, _judge)
_INTERVAL = forms.or_null(forms.INTERVAL)
BOUNDS: Key[list[int] | None] = Key(
    "distance_bounds", SEARCH, needs_finite, partial(_bounds, "distance_bounds"), _INTERVAL, _judge
)
X_BOUNDS, Z_BOUNDS = (
    Key(name, SEARCH, _needs_css, partial(_bounds, name), _INTERVAL, _judge, optional=True)
    for name in ("distance_x_bounds", "distance_z_bounds")
)
WITNESS = Key(witnesses.NAME, SEARCH, needs_finite, _witness, witnesses.FORM, witnesses.judge, optional=True)
_BOUNDED = {key.name for key in (DISTANCE, DISTANCE_X, DISTANCE_Z, BOUNDS, X_BOUNDS, Z_BOUNDS)}
