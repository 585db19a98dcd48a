"""Computes what applies to a code, in stages that the time limit can cut one at a time."""

import itertools
import os
from collections.abc import Callable, Iterable
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, LimitError
from stabcas.cas.deadline import time_left
from stabcas.certification.result import Result
from stabcas.codes import Distances, FiniteCode, find_distance
from stabcas.codes.base import Periods
from stabcas.codes.distance.parts import Executor
from stabcas.codes.lattice import AnyCode
from stabcas.files.checkpoint import Checkpoint
from stabcas.files.document import Document
from stabcas.files.loading import load, moved_to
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


def certify(
    code: AnyCode | str | os.PathLike[str],
    *,
    torus: Periods | None = None,
    distance: bool = True,
    time_limit: float | None = 60,
    threads: int | None = None,
    progress: Callable[[Distances], None] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
) -> Result:
    """Computes the results that apply to a code and judges its claims.

    `torus` replaces a lattice code's own. At the time limit, in seconds, or on Ctrl-C, what is not yet
    proved is left as a bound or as undecided. `progress` hears the distance's bounds as they tighten.
    The search keeps its progress in the file `checkpoint`, and resumes from it. An `executor`, as in
    `concurrent.futures`, runs the jobs of a long search in place of the threads.
    """
    code = load(code)
    if (time_limit is not None and not time_limit >= 0) or (threads is not None and threads < 1):
        raise InputError(
            f"time_limit must be at least 0 and threads at least 1, not {time_limit} and {threads}"
        )

    def search(finite: FiniteCode, **options: Any) -> Distances | None:
        if checkpoint is not None:
            file = Checkpoint(checkpoint)
            options |= {"resume": file.load(finite), "save": file.save}
        return find_distance(finite, threads=threads, progress=progress, executor=executor, **options)

    with Document(code.source.path or code.name).at(), cas.time_limit(time_limit):
        findings = Findings(code if torus is None else moved_to(code, torus), search if distance else None)
        settle(findings)
    findings.search = None
    return Result(findings)


def settle(findings: Findings) -> None:
    """Computes every result that applies, and judges the claims."""
    for name in findings.claims:
        if lacking := KEYS[name].needs(findings.code):
            raise InputError(f"claims {name}: this claim needs {lacking}")
    for stage, keys in itertools.groupby(KEYS.values(), lambda key: key.stage):
        _run(findings, stage, list(keys))
    for name, claim in findings.claims.items():
        try:
            findings.judgements[name] = KEYS[name].verdict(findings, claim)
        except STOPS as stop:
            findings.judgements[name] = Judgement("undecided", why_stopped(stop))


def _run(findings: Findings, stage: Stage, keys: Iterable[Key[Any]]) -> None:
    """If the stage is cut short, the results that it has not reached are undecided."""
    code, stopped = findings.code, None
    with cas.time_limit(stage.share(code) * time_left()):
        for key in keys:
            is_claimed = key.name in findings.claims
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
                if isinstance(stop, LimitError) and (
                    stage.is_essential or not (findings.values or code.torus)
                ):
                    raise
                stopped = why_stopped(stop)
            if stopped and key not in findings and (is_claimed or not (key.optional or key.needs(code))):
                findings.undecided[key.name] = stopped
