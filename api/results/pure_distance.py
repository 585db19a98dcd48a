"""The least weight of an operator other than 1 that commutes with the stabilizers."""

from collections.abc import Iterator

from stabcas.cas.deadline import time_left
from stabcas.codes import Distances, FiniteCode
from stabcas.codes.distance.proof import Searched
from stabcas.codes.lattice import AnyCode
from stabcas.codes.pure import pure
from stabcas.results import distances, forms
from stabcas.results.key import (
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
from stabcas.results.size import finite, needs_torus

NAME = "pure_distance"


def _needs(code: AnyCode) -> str | None:
    return needs_torus(code) or ("a quantum stabilizer code" if code.classical or code.is_subsystem else None)


@shared
def _found(findings: Findings) -> tuple[FiniteCode, Distances]:
    if NAME not in findings.claims or findings.search is None:
        raise NotAsked("no search was asked for")
    if not (built := finite(findings)):
        raise Unsettled("the qudits are too many for a search")
    code, claim = pure(built), findings.claims[NAME]
    found = findings.search(
        code, enough=lambda so_far: not so_far.overall.lower <= claim <= so_far.overall.upper
    )
    assert found
    return code, found


def _compute(findings: Findings) -> int | None:
    if not (exact := _found(findings)[1].overall.exact):
        findings.undecided[NAME] = "the search was cut short" if time_left() else why_stopped()
    return exact


def _judge(findings: Findings, key: Key[int | None], claim: int) -> Judgement | None:
    if key not in findings:
        return None
    code, found = _found(findings)
    verdict, reason = distances.judge_bounds(claim, found.overall, code)
    return Judgement(
        verdict, reason.replace("is a logical operator of", "commutes with the stabilizers and has")
    )


def _show(findings: Findings) -> Lines:
    return [("pure distance", str(_found(findings)[1].overall))] if PURE_DISTANCE in findings else []


def _evidence(findings: Findings) -> object:
    code, found = _found(findings)
    return distances.evidence_of(code, distances.by_sector(found, code))


def _searches(findings: Findings) -> Iterator[Searched]:
    return distances.searches_of(*_found(findings))


# It is searched before the distance, which keeps half of the time.
_STAGE = Stage("pure search", share=lambda _: 0.5)
PURE_DISTANCE: Key[int | None] = Key(
    NAME, _STAGE, _needs, _compute, forms.COUNT, _judge, _show, {NAME: _evidence}, _searches, optional=True
)
