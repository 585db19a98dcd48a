"""One level of a search, split into independent jobs, and the ways to run them."""

from __future__ import annotations

import itertools
import os
import queue
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache, partial
from typing import Any, Literal, NamedTuple, Protocol

from stabcas.cas.deadline import check_time
from stabcas.codes.distance import _native
from stabcas.codes.distance.problem import Problem, Word
from stabcas.codes.distance.windows import Windows

Method = Literal["search", "brouwer-zimmermann", "windows"]
UNLIMITED = (1 << 64) - 1
MAX_LISTED_MODULUS = {1: 4, 2: 3}
"""By the width of a site. Past this, the cluster search leaves values unknown and does not list them."""
VECTOR_BITS = 512
"""The widest vectors to use, where the processor has them. The result does not depend on it."""
_LEAST_PARTS = 4
"""Images prune one part by the parts before it, so they need a few."""
_IN_FLIGHT, _RECORDED_IN_FLIGHT = 1024, 64
_POLL_SECONDS = 0.02


class Executor(Protocol):
    """What a search needs of a `concurrent.futures.Executor`. The calls and their results can be pickled."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]: ...


class JobResult(NamedTuple):
    """What a job reports. `parts` are those that it searched, of the split that `digest` identifies."""

    job: int
    digest: int
    parts: range
    solution: Word | None
    effort: int
    nodes: int
    blocks: list[bytes] | None = None
    """Its steps for a proof, compressed, if they were asked for."""


def compressed(block: bytes) -> bytes:
    """Prices do not repeat, so a search for matches would only cost time. zlib itself takes twice as long."""
    from zlib_ng import zlib_ng

    deflater = zlib_ng.compressobj(1, memLevel=9, strategy=zlib_ng.Z_HUFFMAN_ONLY)
    return deflater.compress(block) + deflater.flush()


@dataclass(frozen=True)
class Level:
    """The question whether a problem has a solution of weight at most `limit`, as `jobs` independent jobs.

    The split depends on these fields alone, so each machine makes its own. `images` and `relaxation` are
    the prunings that pay only in a large search.
    """

    problem: Problem
    symmetries: tuple[tuple[int, ...], ...]
    method: Method
    limit: int
    jobs: int = 1
    images: bool = False
    relaxation: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        return _shared_level, tuple(getattr(self, entry.name) for entry in fields(self))

    @cached_property
    def search(self) -> _native.Search:
        problem, parts = self.problem, max(self.jobs, _LEAST_PARTS) if self.images else self.jobs
        if self.method == "brouwer-zimmermann":
            return problem.information_sets.enumeration(self.limit, self.jobs, check_time)
        if self.method == "windows":
            return Windows(problem, self.symmetries).search(self.limit)
        if not self.lists_values:
            return problem.native.supports(self.symmetries, self.limit, self.jobs)
        return problem.native.clusters(
            self.symmetries, self.limit, parts, self.images, self.relaxation, VECTOR_BITS, check_time
        )

    @property
    def lists_values(self) -> bool:
        """Whether the cluster search chooses sites with their values, and not sites alone."""
        return self.problem.modulus <= MAX_LISTED_MODULUS[self.problem.width]

    def run(
        self, job: int, budget: int = UNLIMITED, check: Callable[[], None] = check_time, room: int = 0
    ) -> JobResult:
        """A job takes parts from all over the split, so that jobs are alike. Past `budget` it claims none.

        With `room` for that many bytes, it records its steps. If they do not fit, it returns none.
        """
        parts, blocks, size = range(job, self.search.parts, self.jobs), list[bytes](), 0

        def write(block: bytes) -> None:
            nonlocal size
            if size <= room:
                blocks.append(compressed(block))
                size += len(blocks[-1])

        solution, finished, effort, nodes = self.search.run(parts, budget, check, write if room else None)
        searched = parts if finished else range(0)
        kept = blocks if room and size <= room else None
        return JobResult(job, self.search.digest, searched, solution, effort, nodes, kept)

    def is_covered_by(self, outcomes: Iterable[JobResult]) -> bool:
        """Whether these jobs searched every part of this very split, once, and found nothing."""
        searched = (o.parts for o in outcomes if o.digest == self.search.digest and o.solution is None)
        return sorted(itertools.chain.from_iterable(searched)) == list(range(self.search.parts))


@lru_cache(maxsize=2)
def _shared_level(*values: Any) -> Level:
    """A worker that gets many jobs of one level splits it once."""
    return Level(*values)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(
    level: Level,
    jobs: list[int],
    threads: int,
    executor: Executor | None,
    room: int = 0,
    in_order: bool = False,
) -> Generator[JobResult, None, None]:
    """Starts the jobs in order, and yields their results as they come, or `in_order`. Closing it stops the
    rest.

    `room` is as for `Level.run`.
    """
    if len(jobs) <= 1 or (threads == 1 and executor is None):
        for job in jobs:
            check_time()
            yield level.run(job, room=room)
    elif executor is not None:
        most = _RECORDED_IN_FLIGHT if room else _IN_FLIGHT
        yield from _submitted(executor, partial(_run_job, level, room), jobs, most, in_order)
    else:
        from concurrent.futures import ThreadPoolExecutor

        def check() -> None:
            if stopped:
                raise CancelledError

        stopped, _ = False, level.search
        with ThreadPoolExecutor(min(threads, len(jobs), _IN_FLIGHT)) as pool:
            try:
                # Results that wait for their turn hold their proofs in memory.
                most = threads + 1 if in_order and room else 4 * threads
                yield from _submitted(pool, partial(level.run, check=check, room=room), jobs, most, in_order)
            finally:
                stopped = True


def _run_job(level: Level, room: int, job: int) -> JobResult:
    return level.run(job, room=room)


def _submitted(
    executor: Executor, run: Callable[[int], JobResult], jobs: list[int], most: int, in_order: bool
) -> Generator[JobResult, None, None]:
    waiting = iter(jobs)
    running: list[Future[JobResult]] = []
    finished: queue.SimpleQueue[object] = queue.SimpleQueue()
    try:
        while True:
            for job in itertools.islice(waiting, most - len(running)):
                check_time()
                running.append(executor.submit(run, job))
                running[-1].add_done_callback(lambda _: finished.put(None))
            if not running:
                return
            check_time()
            if ready := next(
                (future for future in running[: 1 if in_order else most] if future.done()), None
            ):
                running.remove(ready)
                yield ready.result()
            else:
                with suppress(queue.Empty):
                    finished.get(timeout=_POLL_SECONDS)
    finally:
        for future in running:
            future.cancel()
