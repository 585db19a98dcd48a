"""Exhaustive searches. No proper part of a lightest logical operator commutes with the checks, or it or the
rest would be a lighter one. So the operator grows from one qudit, mending a violated check at each step.

Sets of qudits are bit masks. Once a qudit has been tried, it is closed to its later siblings.
"""

import itertools
import math
from functools import reduce
from operator import or_

from ..algebra.laurent import Vector, moved
from ..algebra.packed import Packed, Span
from .problem import Problem
from .tree import Found, bits

_Cluster = tuple[int, int, int]
"""The qudits that an operator holds, those that it may still take, and its packed label and syndrome."""


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.limit, self.orbits, self.size = problem.limit, problem.orbits, len(problem.checks)
        used = sorted({c for paulis in problem.checks for syndrome in paulis for c in syndrome})
        lanes = {c: lane for lane, c in enumerate(used)}
        self.checks = [[{lanes[c]: a for c, a in s.items()} for s in paulis] for paulis in problem.checks]
        self.space = Packed(problem.ring.modulus, problem.logicals + len(used), lambda _: None)
        self.touching = [0] * len(used)
        for qudit, paulis in enumerate(self.checks):
            for check in itertools.chain(*paulis):
                self.touching[check] |= 1 << qudit
        # Labels take the low entries, so a vector has no syndrome exactly if it is below `1 << start`.
        self.start = problem.logicals * self.space.width
        self.columns = [
            [self.space.pack(label | moved(s, problem.logicals)) for s, label in zip(*pair, strict=True)]
            for pair in zip(self.checks, problem.labels, strict=True)
        ]

    def starts(self) -> list[tuple[int, int]]:
        """Each orbit's first qudit, with the qudits that may join it."""
        found, free = [], (1 << self.size) - 1
        for orbit in self.orbits:
            found.append((orbit[0], free ^ 1 << orbit[0]))
            free ^= sum(1 << qudit for qudit in orbit)
        return found


class Clusters(_Search):
    """Tries every Pauli on each qudit."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        space, q = self.space, self.space.q
        powers = [
            dict(enumerate(a)) for a in itertools.product(range(q), repeat=len(self.columns[0])) if any(a)
        ]
        self.letters = [[space.combine(columns, a) for a in powers] for columns in self.columns]
        # A unit multiple of a logical operator is one, so the first qudit's first power may divide q.
        self.first = [i for i, a in enumerate(powers) if q % next(filter(None, a.values())) == 0]
        self.reach = max(len(set().union(*paulis)) for paulis in self.checks)
        # If the checks add up to all ones, every operator that commutes with them has even weight.
        if q == 2 and all(len(paulis) == 1 and len(paulis[0]) % 2 for paulis in self.checks):
            self.limit -= self.limit % 2

    def roots(self) -> list[_Cluster]:
        starts = self.starts() if self.limit else []
        grown = (
            self._grown(0, free, 0, qudit, [self.letters[qudit][i] for i in self.first])
            for qudit, free in starts
        )
        return [*itertools.chain(*grown)]

    def children(self, node: _Cluster) -> list[_Cluster]:
        held, free, state = node
        violated = self.space.nonzero(state >> self.start)
        menders = (self.touching[bit // self.space.width] & free for bit in bits(violated))
        found = []
        for qudit in bits(min(menders, key=int.bit_count)):
            free ^= 1 << qudit
            found += self._grown(held, free, state, qudit, self.letters[qudit])
        return found

    def _grown(self, held: int, free: int, state: int, qudit: int, letters: list[int]) -> list[_Cluster]:
        held, found = held | 1 << qudit, []
        mendable = self.reach * (self.limit - held.bit_count())
        for letter in letters:
            after = self.space.add(state, letter)
            violated = self.space.nonzero(after >> self.start).bit_count()
            if after and not violated:
                raise Found(held)
            if 0 < violated <= mendable:
                found.append((held, free, after))
        return found


class Supports(_Search):
    """Tries sets of qudits, and solves for the powers. Its cost does not grow with the qudits' dimension."""

    def roots(self) -> list[tuple[int, int]]:
        return [(1 << qudit, free) for qudit, free in self.starts()]

    def children(self, node: tuple[int, int]) -> list[tuple[int, int]]:
        held, free = node
        rows = Span(self.space, (column for qudit in bits(held) for column in self.columns[qudit])).rows
        if any(row >> self.start == 0 for row in rows.values()):
            raise Found(held)
        if held.bit_count() == self.limit:
            return []
        entries: dict[int, Vector] = {}
        for qudit in bits(held):
            for syndrome in self.checks[qudit]:
                for check, a in syndrome.items():
                    entries.setdefault(check, {})[qudit] = a
        # A check that sees a single power of the cluster, times a unit, is violated whatever that power is.
        sure = (
            self.touching[check] & free
            for check, seen in entries.items()
            if len(self.columns[0]) == len(seen) == 1 and math.gcd(*seen.values(), self.space.q) == 1
        )
        near = reduce(or_, (self.touching[check] for check in entries), 0) & free
        return [
            (held | 1 << qudit, free := free ^ 1 << qudit)
            for qudit in bits(min(sure, key=int.bit_count, default=near))
        ]
