"""A lower bound modulo 2 from windows of sites, for checks too dense for the cluster search.

Say that m windows hold, between them, under a share m·(p + 1)/t of each orbit of sites. Averaged over the
symmetries, a word of weight t or less then has under m·(p + 1) ones in all the windows. So some image of it
has at most p ones in some window, and the C++ lists all such words.
"""

from __future__ import annotations

import itertools
import math
import random
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from stabcas.cas.deadline import check_time
from stabcas.codes.distance import _native
from stabcas.codes.distance.problem import Problem
from stabcas.codes.distance.symmetry import orbits

MAX_SITES, MAX_WINDOW, MAX_WINDOWS = 1024, 255, 6
MAX_KEY_BITS, MAX_LISTED = 16, 5_000_000
_PARTS, _MIDDLES = range(5), range(1, 5)
_REST_BITS, _SPARE_ROWS, _ATTEMPTS, _LIGHT_CHECK = 56, 4, 20, 7
_EFFORT_PER_PART, _EFFORT_PER_JOIN, _EFFORT_PER_SUM, _EFFORT_PER_WINDOW = 50, 10, 0.7, 3_000_000


class Plan(NamedTuple):
    """Each of `windows` windows is searched for sets of up to 2·part + middle sites."""

    effort: float
    windows: int
    part: int
    middle: int
    key_bits: int


class Windows:
    def __init__(self, problem: Problem, symmetries: Sequence[Sequence[int]]) -> None:
        self.problem, n = problem, problem.sites
        self.columns = [0] * n
        for row, site in zip(
            problem.checks.terms.rows.tolist(), problem.checks.terms.columns.tolist(), strict=True
        ):
            self.columns[site] |= 1 << row
        self.rank = len(self._pivots(range(n)))
        self.orbits = orbits(symmetries, n)
        self._plans: dict[int, Plan | None] = {}
        self._choices: dict[int, list[list[int]] | None] = {}

    @staticmethod
    def fit(problem: Problem) -> bool:
        """On light checks the cluster search is always the quicker."""
        is_heavy = len(problem.checks.terms.rows) > _LIGHT_CHECK * problem.checks.height
        return (problem.modulus, problem.width) == (2, 1) and problem.sites <= MAX_SITES and is_heavy

    def _reduced(self, site: int, pivots: dict[int, tuple[int, int]]) -> tuple[int, int]:
        """What is left of a column, and the sites that add up to that."""
        column, word = self.columns[site], 1 << site
        for bit, (other, others) in pivots.items():
            if column & bit:
                column, word = column ^ other, word ^ others
        return column, word

    def _pivots(self, sites: Sequence[int]) -> dict[int, tuple[int, int]]:
        pivots: dict[int, tuple[int, int]] = {}
        for site in sites:
            column, word = self._reduced(site, pivots)
            if column:
                pivots[column & -column] = (column, word)
        return pivots

    @staticmethod
    def _quota(size: int, limit: int, windows: int, ones: int) -> int:
        """The most sites of an orbit that the windows may hold between them."""
        return min(windows * size, (windows * (ones + 1) * size - 1) // limit)

    def plan(self, limit: int) -> Plan | None:
        """The cheapest way, if there is any."""
        if limit not in self._plans:
            sizes, plans = Counter(map(len, self.orbits)), []
            shapes = itertools.product(range(1, MAX_WINDOWS + 1), _PARTS, _MIDDLES)
            for windows, part, middle in shapes:
                ones = 2 * part + middle
                held = sum(count * self._quota(size, limit, windows, ones) for size, count in sizes.items())
                size = held // windows
                rows, listed = (
                    size - (self.problem.sites - self.rank),
                    sum(math.comb(size, i) for i in range(part + 1)),
                )
                if rows < _SPARE_ROWS or size >= MAX_WINDOW or windows * listed > MAX_LISTED:
                    continue
                joins = _EFFORT_PER_JOIN * (size + math.comb(size, middle))
                sums = _EFFORT_PER_SUM * math.comb(size, ones)
                bits = min(rows, MAX_KEY_BITS, max(0, round(math.log2(max(1, sums) / joins) / 2)))
                effort = _EFFORT_PER_WINDOW + _EFFORT_PER_PART * listed + joins * 2**bits + sums / 2**bits
                plans.append(Plan(windows * effort, windows, part, middle, bits))
            self._plans[limit] = min(plans, default=None)
        return self._plans[limit]

    def choice(self, limit: int) -> list[list[int]] | None:
        """The plan's windows. The columns outside each must be independent, and a few seeded draws are
        tried."""
        if limit not in self._choices:
            rng, self._choices[limit] = random.Random(limit), None
            for _ in range(_ATTEMPTS if (plan := self.plan(limit)) else 0):
                check_time()
                assert plan
                windows: list[list[int]] = [[] for _ in range(plan.windows)]
                turns = itertools.cycle(windows)
                for orbit in sorted(self.orbits, key=lambda _: rng.random()):
                    quota = self._quota(len(orbit), limit, plan.windows, 2 * plan.part + plan.middle)
                    sites = sorted(orbit, key=lambda _: rng.random())
                    for i in range(quota):
                        next(turns).append(sites[i // plan.windows])
                if all(
                    len(self._pivots(self._outside(each))) + len(each) == len(self.columns)
                    for each in windows
                ):
                    self._choices[limit] = [*map(sorted, windows)]
                    break
        return self._choices[limit]

    def _outside(self, window: list[int]) -> list[int]:
        return sorted(set(range(self.problem.sites)) - set(window))

    def search(self, limit: int) -> _native.Search:
        plan, windows, tables = self.plan(limit), self.choice(limit), []
        assert plan
        assert windows
        for window in windows:
            outside = self._outside(window)
            pivots = self._pivots(outside)
            reduced = [self._reduced(site, pivots) for site in window]
            # Where the window's columns are reduced in their turn, the pivots are independent rows.
            rows = list(self._pivots(outside + window))[len(outside) :]
            table = []
            for site, (column, word) in zip(window, reduced, strict=True):
                ones = [column & row for row in rows] + [word >> other & 1 for other in outside]
                bits = sum(1 << i for i, one in enumerate(ones) if one)
                key, rest = bits % (1 << plan.key_bits), (bits >> plan.key_bits) % (1 << _REST_BITS)
                table.append((site, key, rest, [other for other in outside if word >> other & 1]))
            tables.append(table)
        return self.problem.native.windows(tables, limit, plan.key_bits, plan.part, plan.middle, check_time)
