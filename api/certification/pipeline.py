"""Computes what applies to a code, in stages that the time limit can cut one at a time."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

import numpy as np

from stabcas import cas
from stabcas.cas import InputError, LimitError, TimeLimitError
from stabcas.cas.deadline import interrupt, is_interrupted, time_left
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import is_prime
from stabcas.certification import claims
from stabcas.certification.result import Findings, Result
from stabcas.codes import Distance, Distances, FiniteCode, LatticeCode, find_distance
from stabcas.codes.base import Periods
from stabcas.codes.distance.parts import Executor
from stabcas.codes.finite import code_space_dimension, logical_count
from stabcas.files.checkpoint import Checkpoint
from stabcas.files.document import Document
from stabcas.files.kinds.lattice import describe_operators
from stabcas.files.loading import load, moved_to
from stabcas.files.pauli_text import sparse_pauli

MAX_COUNTED_ANYONS = 65_536
MAX_BUILT_TORUS = 50_000
"""On more qudits than this, a topological code's torus is not built: its anyons give the degeneracy."""
_SIZE_KEYS = ("degeneracy", "logical_dimensions", "k")


def certify(
    code: FiniteCode | LatticeCode | str | os.PathLike[str],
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
    if not isinstance(code, FiniteCode | LatticeCode):
        code = load(code)
    if (time_limit is not None and not time_limit >= 0) or (threads is not None and threads < 1):
        raise InputError(
            f"time_limit must be at least 0 and threads at least 1, not {time_limit} and {threads}"
        )
    with Document(code.source.path or code.name).at():
        findings = Findings(code if torus is None else moved_to(code, torus))
        claims.require_applicable(findings.code)
        with cas.time_limit(time_limit):
            _Run(findings, distance, threads, progress, checkpoint, executor).everything()
    return Result(findings)


def _why_stopped() -> str:
    return "interrupted" if is_interrupted() else "the time limit was reached"


class _Run:
    def __init__(
        self,
        findings: Findings,
        search: bool,
        threads: int | None,
        progress: Callable[[Distances], None] | None,
        checkpoint: str | os.PathLike[str] | None,
        executor: Executor | None,
    ) -> None:
        self.findings, self.code, self.values = findings, findings.code, findings.values
        self.search, self.threads, self.progress = search, threads, progress
        self.checkpoint, self.executor = None if checkpoint is None else Checkpoint(checkpoint), executor

    @contextmanager
    def stage(self, *keys: str, share: float = 1) -> Iterator[None]:
        """If the block is cut short, the keys that it has not yet set are undecided."""
        try:
            with cas.time_limit(share * time_left()):
                yield
            return
        except (TimeLimitError, KeyboardInterrupt) as stop:
            if isinstance(stop, KeyboardInterrupt):
                interrupt()
            reason = _why_stopped()
        except LimitError as error:
            # A limit of the algebra does not take away what is known already, or the answers on a torus.
            if "k" in keys or not (self.values or (isinstance(self.code, LatticeCode) and self.code.torus)):
                raise
            reason = str(error)
        self.findings.undecided.update({key: reason for key in keys if key not in self.values})

    def everything(self) -> None:
        code = self.code
        if isinstance(code, LatticeCode):
            # Half the time is kept for the torus, which does not wait on the algebra.
            with self.stage("topological", *claims.anyon_keys(code), share=0.5 if code.torus else 1):
                self.lattice(code)
        if isinstance(code, FiniteCode) or code.torus:
            with self.stage(*_SIZE_KEYS):
                self.size()
            self.distance()
        with self.stage():
            claims.match_anyon_basis(self.findings)
        if self.findings.undecided:
            self.values["undecided"] = list(self.findings.undecided)
        self.values["claims"] = claims.verdicts(self.findings)

    def lattice(self, code: LatticeCode) -> None:
        values = self.values
        self.findings.local_logical = witness = code.local_logical
        values["topological"] = witness is None
        if witness is not None:
            values["local_logical"] = describe_operators(witness)[0]
        if witness is not None or code.ring.dimension != 2:
            return
        self.findings.anyons = anyons = code.anyons
        values["fusion_group"] = list(anyons.fusion_group)
        form = anyons.form
        numerators = np.unique(form.gram)
        turns = np.array([str(Fraction(a, form.denominator)) for a in numerators.tolist()], dtype=object)
        values["spins"] = [str(spin) for spin in form.spins]
        values["braiding"] = turns[np.searchsorted(numerators, form.gram)].tolist()
        if anyons.group.size <= MAX_COUNTED_ANYONS or "spin_counts" in code.source.claims:
            values["spin_counts"] = {str(spin): count for spin, count in form.spin_counts().items()}
        if is_prime(code.qudit_dimension) and anyons.toric_copies is not None:
            values["toric_copies"] = anyons.toric_copies
        periods = [period.value for period in anyons.periods]
        if all(period.exact for period in anyons.periods):
            values["periods"] = periods
        else:
            values["period_multiples"] = periods
            self.findings.undecided["periods"] = "a number in their computation is too hard to factor"
        if "boundaries" in code.source.claims:
            values["boundaries"] = cas.count_lagrangians(form)
        if "defects" in code.source.claims:
            values["defects"] = cas.count_lagrangians(form + -form)

    def size(self) -> None:
        code, values = self.code, self.values
        if isinstance(code, FiniteCode):
            values |= {"n": code.n, **code.structure.results()}
            self.findings.finite = code
        else:
            assert code.torus is not None
            values["n"] = code.cell_size * code.torus.index
            if values["n"] <= MAX_BUILT_TORUS or self.findings.anyons is None:
                self.findings.finite = self._built_torus(code)
        if self.findings.finite:
            dimensions = self.findings.finite.logical_dimensions
        else:
            assert isinstance(code, LatticeCode)
            assert code.torus is not None
            dimensions = code.unconstrained.anyons.torus_logical_dimensions(code.torus)
        values["degeneracy"] = code_space_dimension(dimensions)
        values["logical_dimensions"] = list(dimensions)
        values["k"] = logical_count(dimensions, code.qudit_dimension)

    def _built_torus(self, code: LatticeCode) -> FiniteCode:
        try:
            return code.on_torus()
        except LimitError as error:
            if "fusion_group" in self.findings.undecided:
                raise TimeLimitError from None
            raise LimitError(
                f"torus: {error}, and only a 2D topological code gets its degeneracy without them"
            ) from None

    def distance(self) -> None:
        findings, values, finite = self.findings, self.values, self.findings.finite
        keys = ["distance", *(["distance_x", "distance_z"] if self.code.is_css else [])]
        if not self.search or "logical_dimensions" not in values:
            reason = findings.undecided.get("k", "") if self.search else "no search was asked for"
            claimed = [
                key for key in [*keys, "distance_bounds"] if self.search or key in self.code.source.claims
            ]
            findings.undecided.update(dict.fromkeys(claimed, reason))
            return
        if not values["logical_dimensions"]:
            values |= dict.fromkeys([*keys, "distance_bounds"])
            return
        unknown = Distance(1, values["n"])
        found = Distances(unknown, *[unknown] * (len(keys) - 1))
        reason = f"{brief(values['n'])} qudits are too many for a search"
        if finite:
            with self.stage():
                refutes = partial(claims.refuted_by, self.code.source.claims)
                found = (
                    find_distance(
                        finite,
                        threads=self.threads,
                        progress=self.progress,
                        enough=refutes,
                        executor=self.executor,
                        resume=self.checkpoint.load(finite) if self.checkpoint else None,
                        save=self.checkpoint.save if self.checkpoint else None,
                    )
                    or found
                )
            reason = "the search was cut short" if time_left() else _why_stopped()
        findings.distances = found
        sides = dict(zip(keys, [found.overall, found.x, found.z], strict=False))
        values |= {key: side and side.exact for key, side in sides.items()}
        values["distance_bounds"] = [found.overall.lower, found.overall.upper]
        if found.overall.witness is not None:
            values["distance_witness"] = sparse_pauli(found.overall.witness)
        findings.undecided.update({key: reason for key in keys if values[key] is None})
