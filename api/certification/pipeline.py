"""`certify`, for one code or for a family."""

import os
import warnings
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, InputWarning
from stabcas.cas.deadline import is_interrupted, time_left
from stabcas.certification.families.result import FamilyResult
from stabcas.certification.proof import write_proof
from stabcas.certification.result import Result
from stabcas.certification.stages import settle
from stabcas.codes import Distances, FiniteCode, find_distance
from stabcas.codes.base import Periods
from stabcas.codes.distance.parts import Executor
from stabcas.codes.distance.recording import recording
from stabcas.codes.lattice import AnyCode
from stabcas.files.checkpoint import Checkpoint
from stabcas.files.claims import read_claims, with_claims
from stabcas.files.document import Document
from stabcas.files.families.family import Family, family_in
from stabcas.files.loading import CodeSource, load, plain
from stabcas.files.table import Table
from stabcas.results.key import (
    Findings,
)

_PROOF_GRACE_SECONDS = 1.0
"""What a proof gets after the time limit, for the trees that the search has not recorded."""


def certify(
    code: CodeSource | Family,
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

    A file or a table with `parameters` is a family, and each claim is judged over all of it.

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

    if (family := family_in(code, claims)) is not None:
        for name, given in (("torus", torus), ("checkpoint", checkpoint), ("proof", proof)):
            if given is not None:
                raise InputError(f"{family.document.label}: this is a family, and --{name} is for one code")
        with cas.time_limit(time_limit):
            return FamilyResult(family, search if distance else None)
    assert not isinstance(code, Family)
    with nullcontext() if proof is None else recording(_folder_for(proof)):
        with cas.time_limit(time_limit):
            findings = _findings(load(code), claims, torus, search if distance else None)
            left = time_left()
        if proof is not None:
            with cas.time_limit(max(left, _PROOF_GRACE_SECONDS)):
                write_proof(findings, proof, threads, executor)
    findings.checkpoint = None if checkpoint is None else os.fspath(checkpoint)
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
            warnings.warn(f"these claims are not judged: {dropped}; {cause}", InputWarning, stacklevel=4)
        findings = Findings(code, search)
        settle(findings)
    findings.search, findings.interrupted = None, is_interrupted()
    return findings
