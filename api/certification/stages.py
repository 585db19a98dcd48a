"""Computes what applies to a code, in stages that the time limit can cut one at a time."""

import itertools
from collections.abc import Container, Iterable
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, LimitError
from stabcas.cas.deadline import time_left
from stabcas.results.key import (
    STOPS,
    Absent,
    Findings,
    Judgement,
    Key,
    NotAsked,
    Stage,
    Unsettled,
    why_stopped,
)
from stabcas.results.table import KEYS


def settle(findings: Findings, stages: Container[Stage] | None = None) -> None:
    """Computes every result that applies, and judges the claims, in these stages or in all."""
    findings.simple_claims = []
    for name, claim in findings.claims.items():
        key = KEYS[name]
        if lacking := key.needs(findings.code):
            raise InputError(f"claims {name}: this claim needs {lacking}")
        parts = key.parts(claim, findings.code) if key.parts else [(key, claim)]
        findings.simple_claims += [(part.name, value) for part, value in parts]
    for stage, keys in itertools.groupby(KEYS.values(), lambda key: key.stage):
        if stages is None or stage in stages:
            with cas.time_limit(stage.share(findings.code) * time_left()):
                _compute(findings, stage, keys)
                _judge(findings, [name for name in findings.claims if KEYS[name].stage == stage])
    judged = findings.judgements
    findings.judgements = {name: judged[name] for name in findings.claims if name in judged}


def _compute(findings: Findings, stage: Stage, keys: Iterable[Key[Any]]) -> None:
    """If the stage is cut short, the results that it has not reached are undecided."""
    code, stopped = findings.code, None
    for key in keys:
        is_claimed = any(name == key.name for name, _ in findings.simple_claims)
        try:
            if stopped is None:
                findings[key]
        except Absent as absence:
            findings.absent[key.name] = str(absence)
        except Unsettled as cause:
            if is_claimed or not (key.optional or isinstance(cause, NotAsked)):
                findings.undecided[key.name] = str(cause)
        except STOPS as stop:
            # A limit of the algebra does not take away what is known already, or the answers on a torus.
            if isinstance(stop, LimitError) and (stage.is_essential or not (findings.values or code.torus)):
                raise
            stopped = why_stopped(stop)
        if stopped and key not in findings and (is_claimed or not (key.optional or key.needs(code))):
            findings.undecided[key.name] = stopped


def _judge(findings: Findings, names: Iterable[str]) -> None:
    for name in names:
        try:
            findings.judgements[name] = KEYS[name].verdict(findings, findings.claims[name])
        except STOPS as stop:
            findings.judgements[name] = Judgement("undecided", why_stopped(stop))
