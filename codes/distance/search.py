"""Tightens the bounds on each sector of a code, one step at a time."""

from __future__ import annotations

import itertools
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import BrokenExecutor
from contextlib import closing, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

from stabcas.cas import InputError, InputWarning, Matrix, TimeLimitError, time_limit
from stabcas.cas.deadline import check_time, interrupt, is_interrupted
from stabcas.codes.distance import recording, saved
from stabcas.codes.distance.parts import Executor, JobResult, available_cores, run_jobs
from stabcas.codes.distance.sectors import sectors_of
from stabcas.codes.distance.side import Side
from stabcas.codes.distance.symmetry import exchanged, find_symmetry
from stabcas.codes.distance.track import FIRST_SAMPLING, Track
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Distance, Distances, LevelProgress
from stabcas.codes.lattice import AnyCode

EFFORT_PER_SECOND = 1e9
_PROGRESS_SECONDS, _SAVE_SECONDS = 0.25, 2.0
_OUT_OF_TURN = 8
"""A side goes out of turn if its next step is this many times cheaper."""
_threads: ContextVar[int | None] = ContextVar("threads", default=None)
"""A construction's bounds may search its factors. Those searches get the outer one's threads."""


def find_distance(
    code: AnyCode,
    *,
    threads: int | None = None,
    progress: Callable[[Distances], None] | None = None,
    enough: Callable[[Distances], bool] | None = None,
    grace: float = 0.5,
    executor: Executor | None = None,
    resume: Mapping[str, Any] | None = None,
    save: Callable[[Mapping[str, Any]], None] | None = None,
    witnesses: Iterable[Matrix] = (),
    upper_first: bool = False,
) -> Distances | None:
    """The distance of `code`, or None if nothing is encoded. A lattice code is put on its torus.

    A `time_limit` block or Ctrl-C returns the bounds reached. Unless that happens, the result and its
    witnesses are the same on any number of `threads`, which is all cores by default.
    `progress` hears each tightening, and the time left during a long step. Once `enough` accepts the bounds,
    the search goes on for a counted effort of about `grace` seconds. An `executor` runs the jobs of long
    steps in place of the threads. `save` is handed the progress now and then, as values fit for JSON, and
    `resume` takes it back. The search starts from those columns (X | Z) in `witnesses` that are logical.
    With `upper_first`, upper bounds get most of the time while the gap is wide.

    >>> from stabcas.cas import Matrix, Ring
    >>> hamming = Matrix(Ring(2), [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
    >>> find_distance(FiniteCode.css(hamming, hamming)).overall.exact
    3
    """
    if (threads is not None and threads < 1) or not grace >= 0:
        raise InputError(f"threads must be at least 1 and grace at least 0, not {threads} and {grace}")
    code = code.on_torus()
    if resume is not None:
        saved.require_fit(resume, code)
    if not code.has_distance:
        return None
    sides = [Side(code, sector) for sector in sectors_of(code)]
    run = _Run(
        code,
        sides,
        threads or _threads.get() or available_cores(),
        executor,
        progress,
        enough,
        grace,
        save,
        upper_first,
    )
    inherited = _threads.set(run.threads)
    # The block lets this search hear of a Ctrl-C that falls in the search of a product's factor.
    with time_limit(None):
        try:
            with suppress(TimeLimitError):
                run.prepare(resume, witnesses)
                while run.step():
                    run.report()
        except KeyboardInterrupt:
            interrupt()
        except BrokenExecutor as error:
            warnings.warn(f"{error}; the search ends at the bounds that it had reached", InputWarning, 2)
        finally:
            _threads.reset(inherited)
        run.checkpoint()
        return replace(run.distances(), interrupted=is_interrupted())


def distance_upper_bound(code: AnyCode, *, below: int = 0, effort: float = 0.001) -> Distance | None:
    """A quick upper bound with its witness, or None if nothing is encoded. This is a heuristic.

    It draws seeded random information sets for a counted `effort` of about that many seconds in each
    sector, and stops at the first logical operator that is lighter than `below`.
    """
    code = code.on_torus()
    if not code.has_distance:
        return None
    sides = [Side(code, sector) for sector in sectors_of(code)]
    with suppress(TimeLimitError):
        for side in sides:
            side.start()
        for side in sides[: 1 if code.classical else 2]:
            side.open()
            for track in side.unsettled:
                if side.ceiling >= below:
                    side.sample(track, max(1, int(min(effort, 1e9) * EFFORT_PER_SECOND)), below - 1)
            if side.ceiling < below:
                break
    return Distances.of_sectors({side.sector: side.known for side in sides}, code.classical).overall


@dataclass
class _Run:
    code: FiniteCode
    sides: list[Side]
    threads: int
    executor: Executor | None
    progress: Callable[[Distances], None] | None
    enough: Callable[[Distances], bool] | None
    grace: float
    save: Callable[[Mapping[str, Any]], None] | None
    upper_first: bool
    duality: list[int] | None = None
    budget: int | None = None
    """The effort left, once the bounds are enough."""
    identity: str | None = None
    """The code's fingerprint, once there is progress to save."""
    effort: int = 0
    seconds: float = 0
    reported: float = field(default_factory=time.monotonic)
    stored: float = field(default_factory=time.monotonic)

    @property
    def searched(self) -> list[Side]:
        return self.sides[:1] if self.duality else self.sides

    def prepare(self, resume: Mapping[str, Any] | None, witnesses: Iterable[Matrix]) -> None:
        for side in self.sides:
            side.start()
        for operator, side in itertools.product(witnesses, self.sides):
            side.offer_part(operator)
        for side in self.sides:
            side.open()
        if any(not track.graph for side in self.sides for track in side.unsettled):
            automorphisms, duality = find_symmetry(self.code)
            for side in self.sides:
                side.use(automorphisms)
            # A bound from a theorem is not carried over, since its evidence belongs to its own side.
            x, z = self.sides[0], self.sides[-1]
            if duality and x.tracks and z.tracks and x.known.lower <= z.known.lower:
                if witness := z.known.witness:
                    inverse = sorted(range(self.code.n), key=duality.__getitem__)
                    x.offer(exchanged(witness, inverse))
                self.duality = duality
        if resume is not None:
            for side in self.sides:
                saved.restore(resume, side)
        if self.save:
            self.identity = saved.fingerprint(self.code)
            self.checkpoint()

    def bounds(self) -> Distances:
        found = {side.sector: side.distance for side in self.sides}
        if self.duality:
            x, z = found["x"], found["z"]
            if x.witness and x.upper < self.sides[1].ceiling:
                z = replace(z, upper=x.upper, witness=exchanged(x.witness, self.duality))
            if x.lower > z.lower:
                z = replace(
                    z,
                    lower=x.lower,
                    method=x.method,
                    evidence={**x.evidence, "duality": self.duality},
                    premises=(),
                )
            found["z"] = z
        return Distances.of_sectors(found, self.code.classical)

    def distances(self) -> Distances:
        """The bounds, and the time left at the speed measured so far."""
        if not self.effort or not any(side.unsettled for side in self.searched):
            return self.bounds()
        left = 0.0
        with suppress(TimeLimitError, KeyboardInterrupt):
            left = sum(t.effort_left(side.ceiling) for side in self.searched for t in side.unsettled)
        running = ((t.level, len(t.done)) for side in self.searched for t in side.unsettled if t.level)
        level = next((LevelProgress(each.limit, done, each.jobs) for each, done in running), None)
        return replace(self.bounds(), seconds_left=left * self.seconds / self.effort or None, level=level)

    def report(self) -> None:
        self.reported = time.monotonic()
        if self.progress:
            self.progress(self.distances())
        if self.reported > self.stored + _SAVE_SECONDS:
            self.checkpoint()

    def checkpoint(self) -> None:
        if self.save and self.identity:
            self.save(saved.dumped(self.identity, self.sides))
            self.stored = time.monotonic()

    def choose(self) -> tuple[Side, Track] | None:
        """The lowest bound goes first, since the overall distance waits for it."""
        tracks = [(side, track) for side in self.searched for track in side.unsettled]
        if fresh := [pair for pair in tracks if not pair[1].sampled]:
            return fresh[0]
        if len(tracks) < 2:
            return tracks[0] if tracks else None
        if due := [(s, track) for s, track in tracks if track.sampling_due(s.ceiling, self.upper_first)]:
            least = min(due, key=lambda pair: pair[1].sampled)
            if least[1].sampled < max(track.sampled for _, track in tracks):
                return least
        lowest = min(tracks, key=lambda pair: pair[1].lower)
        cheapest = min(tracks, key=lambda pair: pair[1].next_effort(pair[0].ceiling))
        costs = [track.next_effort(side.ceiling) for side, track in (lowest, cheapest)]
        return cheapest if costs[1] * _OUT_OF_TURN < costs[0] else lowest

    def step(self) -> bool:
        """Takes one step, unless the search is over."""
        check_time()
        if not (chosen := self.choose()):
            return False
        side, track = chosen
        if self.budget is None and self.enough and self.enough(self.bounds()):
            self.budget = int(min(self.grace, 1e9) * EFFORT_PER_SECOND)
        sampling = track.sampling_due(side.ceiling, self.upper_first) if track.sampled else FIRST_SAMPLING
        if self.budget is not None and (sampling or track.next_effort(side.ceiling)) > self.budget:
            return False
        if sampling:
            side.sample(track, sampling, 0)
            self.budget = self.budget and self.budget - sampling
        elif track.graph:
            cycle = track.graph.solution(exact=True)
            side.offer_word(track, cycle)
            track.lower, track.method = len(cycle) if cycle else self.code.n + 1, "cycle"
        else:
            return self.run_level(side, track)
        return True

    def run_level(self, side: Side, track: Track) -> bool:
        """Of the jobs that find a solution the first one counts, so those before it must finish."""
        level = track.next_level(side.ceiling)
        jobs = [job for job in range(level.jobs) if job not in track.done]
        recordings = recording.current.get()
        room = recordings.room(level) if recordings else 0
        if self.budget is None:
            outcomes = run_jobs(level, jobs, self.threads, self.executor, room)
        else:
            outcomes = (level.run(job, self.budget, room=room) for job in jobs)
        first: JobResult | None = None
        # The speed is measured mostly on the latest level.
        start, self.effort, self.seconds = time.monotonic(), self.effort // 4, self.seconds / 4
        try:
            with closing(outcomes):
                for outcome in outcomes:
                    now = time.monotonic()
                    self.effort += outcome.effort
                    self.seconds, start = self.seconds + now - start, now
                    if outcome.solution is None and self.budget is not None:
                        self.budget -= outcome.effort
                        if self.budget < 0:
                            return False
                    if outcome.solution is None:
                        if recordings:
                            recordings.add(level, outcome)
                        track.done[outcome.job] = outcome._replace(blocks=None)
                    elif first is None or outcome.job < first.job:
                        first = outcome
                    if first and all(job in track.done for job in range(first.job)):
                        break
                    if now > self.reported + _PROGRESS_SECONDS:
                        self.report()
        finally:
            if first:
                side.offer_word(track, first.solution)
                track.level, track.done = None, {}
        if not first:
            track.conclude()
            if recordings:
                recordings.finish(level)
        return True
