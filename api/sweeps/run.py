"""Deals out the candidates that are left, and records their rows as they come."""

import bisect
import heapq
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from stabcas.cas import InputError, InputWarning, LimitError
from stabcas.files.families.family import CODE_SUFFIXES, Family, load_family
from stabcas.sweeps.execution.cluster import LostTaskError
from stabcas.sweeps.execution.job import Job
from stabcas.sweeps.execution.pools import Pool, dask_pool, local_pool
from stabcas.sweeps.execution.workers import RowKeys, failure
from stabcas.sweeps.ranking import Ranking
from stabcas.sweeps.results import ResultsFile
from stabcas.sweeps.row import Row, row_from

MAX_WORKERS = 1024
_MAX_BATCH = 2000
_TICK_SECONDS = 0.5


class StoppedWarning(InputWarning):
    """A sweep could not go on, or could not write its rows."""


def sweep(
    family: Family | str | os.PathLike[str] | Mapping[str, Any],
    *,
    output: str | os.PathLike[str] | None = None,
    filters: Mapping[str, Any] | None = None,
    skip_equivalent: bool = True,
    time_limit: float | None = 60,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Ranking], None] | None = None,
) -> Ranking:
    """Certifies the candidates of `family` and ranks them. It is a file, a folder or a table of keys.

    Rows go to `output`, as CSV if its name ends in .csv and otherwise as JSON lines. Candidates that have
    a row there already are not done again. `time_limit` is in seconds for each candidate. The work runs
    on `workers` processes, or on the Dask cluster at `scheduler`. Ctrl-C returns the ranking so far.
    So does a lost scheduler or a full disk, with an `InputWarning`, once a candidate is done.
    `filters` adds to the family's own. With `skip_equivalent`, a candidate that a symmetry takes to an
    earlier one is not certified again. `progress` hears the ranking as it grows.

    >>> keys = {"kind": "bicycle", "f": "1 + x", "g": "1 + y", "torus": ["{l}", 3]}
    >>> best = sweep(keys | {"parameters": {"l": "2..4"}}).best[0]
    >>> best.n, best.k, best.distance, best.parameters
    (18, 2, 3, {'l': 3})
    """
    if (time_limit is not None and not time_limit >= 0) or (workers is not None and workers < 1):
        raise InputError(
            f"time_limit must be at least 0 and workers at least 1, not {time_limit} and {workers}"
        )
    if workers is not None and workers > MAX_WORKERS:
        raise LimitError(f"{workers:,} workers are past the limit of {MAX_WORKERS:,}")
    if workers is not None and scheduler is not None:
        raise InputError("a scheduler has its own workers; give a number of workers or a scheduler, not both")
    family = load_family(family, filters)
    job = Job.of(family, bool(skip_equivalent), time_limit)
    ranking, done = Ranking(candidates=len(family)), _Done()
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        results = None if output is None else stack.enter_context(closing(_opened(Path(output), job)))
        for row in results.resume() if results else ():
            if not (1 <= row.candidate <= len(family) and done.add(row.candidate)):
                raise InputError(f"{output}: the row of candidate {row.candidate} is one too many; delete it")
            ranking._add(_marked(row, family) if ranking._place_for(row) else row)
        if ranking.complete:
            return ranking
        try:
            pool = stack.enter_context(
                local_pool(job, workers) if scheduler is None else dask_pool(job, scheduler)
            )
            for rows in _batches(pool, family, done.gaps(len(family))):
                for row in rows:
                    ranking._add(row)
                if results:
                    results.append(rows)
                if progress:
                    progress(ranking)
        except InputError as error:
            if not any(ranking.counts.values()):
                raise
            ranking._failure = str(error)
    if ranking._failure:
        warnings.warn(ranking._failure, StoppedWarning, stacklevel=2)
    return ranking


def _marked(row: Row, family: Family) -> Row:
    """The first release did not say which rows are of classical codes, so the code itself is asked."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return replace(row, classical=row.classical or family.code(row.candidate).on_torus().classical)


def _opened(path: Path, job: Job) -> ResultsFile:
    family = job.family
    beside = family.keys is None and path.resolve().parent == family.document.folder.resolve()
    if beside and path.suffix.lower() in CODE_SUFFIXES:
        raise InputError(f"{path}: this would count as one of the folder's code files; end it in .jsonl")
    return ResultsFile(path, job.fingerprint, list(family.parameters))


class _Done:
    """Candidates as runs. The earliest are dealt first, so there are about as many runs as open batches."""

    def __init__(self) -> None:
        self.edges = [0, 1]
        """The first of each run, and the first past it."""

    def add(self, candidate: int) -> bool:
        """False if it was there."""
        if bisect.bisect(self.edges, candidate) % 2:
            return False
        for edge in (candidate, candidate + 1):
            place = bisect.bisect_left(self.edges, edge)
            self.edges[place : place + 1] = self._toggled(self.edges[place : place + 1], edge)
        return True

    @staticmethod
    def _toggled(following: list[int], edge: int) -> list[int]:
        return [] if following == [edge] else [edge, *following]

    def gaps(self, last: int) -> list[tuple[int, int]]:
        pairs = zip(self.edges[1::2], [*self.edges[2::2], last + 1], strict=True)
        return [(first, stop) for first, stop in pairs if first < stop]


def _batches(pool: Pool, family: Family, waiting: list[tuple[int, int]]) -> Iterator[list[Row]]:
    """Rows as they arrive, and an empty list now and then. `waiting` is a heap of (first, stop).

    A worker hands back what it did not reach in a moment, so one hard candidate holds up only a few others.
    """
    running: dict[Future[list[RowKeys]], range] = {}
    size = 1
    while waiting or running:
        while waiting and len(running) < 2 * max(1, pool.size()):
            first, stop = heapq.heappop(waiting)
            while waiting and waiting[0][0] == stop:
                stop = heapq.heappop(waiting)[1]
            batch = range(first, min(stop, first + size))
            if batch.stop < stop:
                heapq.heappush(waiting, (batch.stop, stop))
            running[pool.submit(batch)] = batch
        finished = wait(running, _TICK_SECONDS, FIRST_COMPLETED).done
        if not finished:
            pool.size()  # Notices a scheduler that has gone.
            yield []
        for future in finished:
            batch = running.pop(future)
            try:
                found = future.result()
            except LostTaskError:
                found = [failure(batch.start, "its worker died")] if len(batch) == 1 else []
            if len(found) < len(batch):
                heapq.heappush(waiting, (batch.start + len(found), batch.stop))
            size = min(_MAX_BATCH, max(1, 2 * len(found), size if len(found) == len(batch) else 0))
            yield [
                row if row.parameters else replace(row, parameters=family.values(row.candidate))
                for row in map(row_from, found)
            ]
