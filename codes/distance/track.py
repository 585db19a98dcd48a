"""How far the lower bound on one piece has come, and what its next step is."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

from stabcas.cas.deadline import check_time
from stabcas.codes.distance.cycles import Graph, as_graph
from stabcas.codes.distance.parts import JobResult, Level, Method
from stabcas.codes.distance.problem import MAX_MODULUS, Word
from stabcas.codes.distance.sectors import Piece
from stabcas.codes.distance.symmetry import orbits
from stabcas.codes.distance.windows import Windows

JOB_EFFORT = 20_000_000
"""The least effort that is worth a job of its own. Jobs grow with the square root of a level's effort, up to
a size whose proof is easily held in memory."""
MAX_JOBS, _JOBS_PER_ROOT, _MOST_SHARES = 16_384, 4, 3
FIRST_SAMPLING, _MOST_SAMPLING, _SAMPLING_SCALE = 100_000, 2e10, 2e6
_WHOLE_PER_SAMPLING, _SAMPLING_PER_SEARCH, _EAGERNESS, _LONGEST_DRAW = 50, 4, 4, 200_000_000
_LEAST_FOLDED = 5_000_000
"""Less effort than this goes to plain sampling alone."""
_WINDOWS_EFFORT, _PROVABLE_WINDOWS_EFFORT, _WINDOWS_PREMIUM = 10_000_000, 5e9, 4
"""Windows are planned from the first effort on. A proof takes them up to the second, if they save a
factor."""
_MAX_ENUMERATED_PRIME, _MAX_ENUMERATED_COORDINATES = 127, 2048
_IMAGES_EFFORT_PER_SITE, _IMAGES_SITES, _IMAGES_ORBIT = 20_000, 4096, 8
_RELAXATION_EFFORT = 5_000_000
_RELAXATION_LOSS, _RELAXATION_PAUSE = 3, 20
"""If the relaxation makes a level this many times dearer than expected, it waits for one that much dearer."""
_LONG_EFFORT, _PROOF_PREMIUM = 5e8, 30
_ENUMERATIONS = ("brouwer-zimmermann", "windows")
_LAST_LEAP = 8
_FOREVER, _MOST_LEVELS = 1e300, 2000


@dataclass
class Track:
    """No solution of the piece is lighter than `lower`, by `method`.

    `sampled` and `searched` are the efforts spent on each bound. `history` holds the limit and the effort of
    the last levels of cluster search. `level` is under way, and `done` are its jobs that found nothing. The
    relaxation stays on once it has paid, and is otherwise not tried below the effort `relaxation_retry`. A
    track that `leaves_proof` uses the cluster search alone.
    """

    piece: Piece
    lower: int
    method: str = "trivial"
    leaves_proof: bool = False
    symmetries: tuple[tuple[int, ...], ...] = ()
    sampled: int = 0
    searched: int = 0
    history: list[tuple[int, int]] = field(default_factory=list)
    relaxation_paid: bool = False
    relaxation_retry: int = 0
    level: Level | None = None
    done: dict[int, JobResult] = field(default_factory=dict)

    @property
    def searchable(self) -> bool:
        return self.piece.problem.modulus < MAX_MODULUS

    @cached_property
    def graph(self) -> Graph | None:
        return as_graph(self.piece.problem) if self.searchable else None

    def sample(self, effort: int, below: int, enough: int, known: list[int]) -> Word | None:
        """A solution lighter than `below`, if this much more effort finds one. `known` is a light support."""
        seed, self.sampled = self.sampled, self.sampled + effort
        if self.graph:
            return self.graph.solution(exact=False)
        native, folded = self.piece.problem.native, None
        if self.symmetries and effort >= _LEAST_FOLDED:
            effort //= 2
            if folded := native.sample_folded(self.symmetries, seed, effort, below, enough, check_time):
                known = sorted({j % self.piece.problem.sites for j, _ in folded})
                below = len(known)
        return native.sample(seed, effort, below, enough, known, check_time) or folded

    def sampling_due(self, upper: int, is_eager: bool = False) -> int:
        """The effort to spend on upper bounds before the next step.

        While the gap is wide, sampling gets as much as that step, and more if it `is_eager`. As the gap
        closes, its share shrinks, since the search finds any lighter solution by itself.
        """
        if self.level or self.graph:
            return 0 if self.sampled else FIRST_SAMPLING
        effort = self.next_effort(upper)
        due = max(FIRST_SAMPLING, min(effort / 4, math.sqrt(effort * _SAMPLING_SCALE)))
        if effort > _LEAST_FOLDED:
            # An estimate may be far too high, so the share also waits for the effort that is really spent.
            fair = min(effort, _SAMPLING_PER_SEARCH * self.searched) * (_EAGERNESS if is_eager else 1)
            due = max(due, min(fair, self.effort_left(upper) / _WHOLE_PER_SAMPLING))
        due = min(due, max(_MOST_SAMPLING, effort / _WHOLE_PER_SAMPLING))
        # A lighter solution changes the plan, so a long share is spent a little at a time.
        return int(min(due, _LONGEST_DRAW + self.sampled / 4)) if due > self.sampled else 0

    @cached_property
    def windows(self) -> Windows:
        return Windows(self.piece.problem, self.symmetries)

    def windows_effort(self, limit: int, rival: float) -> float | None:
        """The effort of a level by windows, if there is one that is less than the rival's."""
        if rival < _WINDOWS_EFFORT or not Windows.fit(self.piece.problem):
            return None
        plan = self.windows.plan(limit)
        return plan.effort if plan and plan.effort < rival and self.windows.choice(limit) else None

    def last_limit(self, upper: int) -> int:
        """The limit of the level that would show that no solution is lighter than `upper`."""
        return upper - 1 - (upper - 1) % self._step

    def has_provable_windows(self, upper: int) -> bool:
        return self.windows_effort(self.last_limit(upper), _PROVABLE_WINDOWS_EFFORT) is not None

    def is_proved_by_windows(self, upper: int) -> bool:
        """Whether a proof is better served by windows than by the next level of cluster search."""
        rival = min(self.next_effort(upper) / _WINDOWS_PREMIUM, _PROVABLE_WINDOWS_EFFORT)
        return self.windows_effort(self.last_limit(upper), rival) is not None

    def next_level(self, upper: int) -> Level:
        if self.level is None or self.level.limit >= upper:
            method, limit, effort = self._plan(upper)
            problem, shares = self.piece.problem, effort / JOB_EFFORT
            jobs = max(
                1, int(min(shares, max(_JOBS_PER_ROOT * math.sqrt(shares), shares / _MOST_SHARES), MAX_JOBS))
            )
            # Both prunings have a cost that grows with the problem, for each part and for each node.
            images = effort > _IMAGES_EFFORT_PER_SITE * min(problem.sites, _IMAGES_SITES)
            images = images and len(orbits(self.symmetries, problem.sites)) * _IMAGES_ORBIT <= problem.sites
            entries = len(problem.checks.terms.rows) * problem.width
            start = max(2 * entries**2, _RELAXATION_EFFORT, self.relaxation_retry)
            relaxation = problem.modulus == 2 and (self.relaxation_paid or effort > start)
            self.level = Level(problem, self.symmetries, method, limit, jobs, images, relaxation)
            self.done = {}
        return self.level

    def conclude(self) -> None:
        """Raises the bound past the level, whose jobs have all come back empty."""
        level, outcomes = self.level, self.done.values()
        if level is None or not level.is_covered_by(outcomes):
            raise RuntimeError(
                "the jobs do not cover the search; does every worker run this version of stabcas?"
            )
        effort = sum(outcome.effort for outcome in outcomes)
        self.searched += effort
        if level.method == "search":
            if level.relaxation and not self.relaxation_paid:
                self.relaxation_paid = effort <= _RELAXATION_LOSS * self._cluster_effort(
                    level.limit, self.history
                )
                self.relaxation_retry = _RELAXATION_PAUSE * effort
            self.history = [*self.history[-1:], (level.limit, effort)]
        if level.limit >= self.lower:
            self.lower, self.method = self.bound_after(level), level.method
        self.level, self.done = None, {}

    def bound_after(self, level: Level) -> int:
        """The least weight that is left once a level has found nothing."""
        return level.limit + 1 + (level.limit + 1) % self._step

    def is_better_enumerated(self, upper: int) -> bool:
        """Whether the next level of cluster search is long, and far longer than the whole enumeration."""
        effort = self.next_effort(upper)
        is_long = effort > _LONG_EFFORT and self._is_enumerable
        return is_long and effort > _PROOF_PREMIUM * self._enumeration_effort(upper - 1)

    @property
    def _is_enumerable(self) -> bool:
        problem = self.piece.problem
        is_small_field = problem.modulus == problem.prime <= _MAX_ENUMERATED_PRIME
        return is_small_field and problem.checks.width <= _MAX_ENUMERATED_COORDINATES

    def next_effort(self, upper: int) -> float:
        if self.graph:
            return float(20 * self.piece.problem.sites**1.5)
        return self._plan(upper)[2]

    def effort_left(self, upper: int) -> float:
        """An estimate for the whole proof that no solution is lighter than `upper`."""
        if self.graph:
            return self.next_effort(upper)
        history, spent = self.history, sum(outcome.effort for outcome in self.done.values())
        method, limit, effort = self._plan(upper)
        if method == "brouwer-zimmermann":
            return max(0, self._enumeration_effort(upper - 1) - spent)
        if method == "windows" and limit >= self.last_limit(upper):
            return max(0, effort - spent)
        total = self._cluster_effort(limit, history)
        if self.level and self.done:
            # The first jobs tend to be the longest, so the latest ones give only a range for the rest.
            latest = [self.done[job].effort for job in sorted(self.done)[3 * len(self.done) // 4 :]]
            most = (self.level.jobs - len(self.done)) * sum(latest) / len(latest)
            total = spent + min(max(total - spent, most / 4), most)
            history = [*history[-1:], (limit, int(total))]
        later = range(limit + self._step, min(upper, limit + _MOST_LEVELS), self._step)
        total += sum(self._cluster_effort(limit, history) for limit in later)
        return max(0, (self.windows_effort(self.last_limit(upper), total) or total) - spent)

    @property
    def _step(self) -> int:
        return 2 if self.piece.problem.is_even else 1

    def _cluster_effort(self, limit: int, history: list[tuple[int, int]]) -> float:
        problem = self.piece.problem
        check_weight = len(problem.checks.terms.rows) / max(1, problem.checks.height)
        growth = max(1.5, check_weight / 3)
        last, effort = history[-1] if history else (1, 100 * problem.sites)
        if len(history) == 2:
            growth = (max(1, effort) / max(1, history[0][1])) ** (1 / (last - history[0][0]))
            growth = min(max(growth, 1.2), 2 + 2 * check_weight * min(problem.modulus, 4))
        return math.exp(min(math.log(max(1, effort)) + (limit - last) * math.log(growth), math.log(_FOREVER)))

    def _enumeration_effort(self, limit: int) -> float:
        return min(self.piece.problem.information_sets.effort(limit), _FOREVER)

    def _plan(self, upper: int) -> tuple[Method, int, float]:
        """The cheaper method for the next limit, that limit, and the effort expected."""
        problem, step = self.piece.problem, self._step
        limit = min(self.lower + -self.lower % step, upper - 1)
        last = max(limit, self.last_limit(upper))
        # A theorem may give a high bound. The levels under it cost little, and measure the effort.
        reached = self.history[-1][0] if self.history else 0
        cluster_limit = min(limit, reached + 2 * step) if self.method not in _ENUMERATIONS else limit
        effort = self._cluster_effort(limit, self.history)
        size = problem.checks.width
        is_dense = len(problem.checks.terms.rows) > problem.checks.height * max(10 * problem.width, size / 5)
        is_enumerated = self._is_enumerable and (is_dense or effort > size**3)
        for target in () if self.leaves_proof else (last, limit):
            cost = self._enumeration_effort(target) if is_enumerated else math.inf
            if cheaper := self.windows_effort(target, min(cost, effort)):
                return "windows", target, cheaper
            if cost < effort or (is_dense and cost < JOB_EFFORT):
                return "brouwer-zimmermann", target, cost
        # Near the end, the levels in between would cost nearly as much as the last.
        is_measured = self.relaxation_paid and len(self.history) == 2 and effort > JOB_EFFORT
        if is_measured and self._cluster_effort(last, self.history) <= _LAST_LEAP * effort:
            cluster_limit = last
        return "search", cluster_limit, self._cluster_effort(cluster_limit, self.history)
