"""Computes what applies to a code, in stages that the time limit can cut one at a time."""

import itertools
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, InputWarning, LimitError
from stabcas.cas.deadline import is_interrupted, time_left
from stabcas.certification.proof import write_proof
from stabcas.certification.result import Result
from stabcas.codes import Distances, FiniteCode, find_distance
from stabcas.codes.base import Periods
from stabcas.codes.distance.parts import Executor
from stabcas.codes.distance.recording import recording
from stabcas.codes.lattice import AnyCode
from stabcas.files.checkpoint import Checkpoint
from stabcas.files.claims import read_claims, with_claims
from stabcas.files.document import Document
from stabcas.files.loading import CodeSource, load, plain
from stabcas.files.table import Table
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

_PROOF_GRACE_SECONDS = 1.0
"""What a proof gets after the time limit, for the trees that the search has not recorded."""


def certify(
    code: CodeSource,
    *,
    claims: Mapping[str, object] | None = None,
    torus: Periods | None = None,
    distance: bool = True,
    time_limit: float | None = 60,
    threads: int | None = None,
    progress: Callable[[Distances], None] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    proof: str | os.PathLike[str] | None = None,
) -> Result:
    """Computes the results that apply to a code and judges its claims.

    `code` is anything that `load` takes. `claims` adds to its own, and `torus` replaces a lattice code's own.
    With `distance` false, no distance is sought. After `time_limit` seconds, or on Ctrl-C, what is not yet
    proved is left as a bound or as undecided. If the time runs out while the code is still being loaded, it
    raises `TimeLimitError`. `threads` is all cores by default. `progress` hears the bounds as they tighten.
    The search keeps its progress in the file `checkpoint`, and resumes from it. An `executor`, as in
    `concurrent.futures`, runs the jobs of a long search in place of the threads. The proof of the distance
    goes to the file `proof`, if one is named, and otherwise into the result's certificate.

    >>> result = certify("toric", torus=[4, 4], claims={"parameters": "[[32,2,4]]"})
    >>> result.distance, result.claims
    (4, {'parameters': 'proved'})
    """
    if (time_limit is not None and not time_limit >= 0) or (threads is not None and threads < 1):
        raise InputError(
            f"time_limit must be at least 0 and threads at least 1, not {time_limit} and {threads}"
        )
    file = None if checkpoint is None else Checkpoint(checkpoint)

    def search(finite: FiniteCode, keeps_progress: bool = False, **options: Any) -> Distances | None:
        if file and keeps_progress:
            options |= {"resume": file.load(finite), "save": file.save}
        return find_distance(finite, threads=threads, progress=progress, executor=executor, **options)

    with nullcontext() if proof is None else recording(_folder_for(proof)):
        with cas.time_limit(time_limit):
            findings = _findings(load(code), claims, torus, search if distance else None)
            left = time_left()
        if proof is not None:
            with cas.time_limit(max(left, _PROOF_GRACE_SECONDS)):
                write_proof(findings, proof, threads, executor)
    return Result(findings, has_proof_file=proof is not None)


def _folder_for(proof: str | os.PathLike[str]) -> str | None:
    """The search is recorded on the disk that is to hold its proof, unless that is a device or a pipe."""
    folder = os.path.dirname(os.path.abspath(proof))
    if os.path.isdir(proof) or not os.path.isdir(folder):
        raise InputError(
            f"{os.fspath(proof)}: cannot be written: it is a folder, or its folder does not exist"
        )
    return None if os.path.exists(proof) and not os.path.isfile(proof) else folder


def _findings(
    code: AnyCode,
    claims: Mapping[str, object] | None,
    torus: Periods | None,
    search: Callable[..., Distances | None] | None,
) -> Findings:
    with Document(code.source.path or code.name).at():
        code = code if torus is None else code.with_torus(torus)
        code = with_claims(code, read_claims(Table({"claims": plain(claims)}, Document())))
        if dropped := ", ".join(code.source.dropped):
            cause = "they are about the code in the form in which it was loaded, so certify that"
            warnings.warn(f"these claims are not judged: {dropped}; {cause}", InputWarning, stacklevel=3)
        findings = Findings(code, search)
        settle(findings)
    findings.search, findings.interrupted = None, is_interrupted()
    return findings


def settle(findings: Findings) -> None:
    """Computes every result that applies, and judges the claims."""
    for name, claim in findings.claims.items():
        key = KEYS[name]
        if lacking := key.needs(findings.code):
            raise InputError(f"claims {name}: this claim needs {lacking}")
        parts = key.parts(claim, findings.code) if key.parts else [(key, claim)]
        findings.simple_claims += [(part.name, value) for part, value in parts]
    for stage, keys in itertools.groupby(KEYS.values(), lambda key: key.stage):
        with cas.time_limit(stage.share(findings.code) * time_left()):
            _compute(findings, stage, keys)
            _judge(findings, [name for name in findings.claims if KEYS[name].stage == stage])
    findings.judgements = {name: findings.judgements[name] for name in findings.claims}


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
