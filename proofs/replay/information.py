"""Enumeration by information sets, for dense checks.

An operator that commutes with the checks is fixed by its entries on an information set. One that acts on
more than t qudits of every set has weight at least Σ (t + 1 − shared), where `shared` counts a set's qudits
that lie in earlier sets. So it is enough to list those with at most t in some set, for a t that makes this
sum pass the limit.
"""

import itertools
from typing import NamedTuple

from ..algebra.laurent import moved
from ..algebra.packed import Packed, Span
from .problem import Problem
from .tree import Found, bits


class _Set(NamedTuple):
    """`order` lists the qudits as they are packed. `letters` holds the operators on each pivot qudit."""

    order: list[int]
    letters: list[list[int]]
    shared: int


_Node = tuple[_Set, int, int, int]
"""A set, the first of its qudits that is still open, how many more may be taken, and the operator."""


class InformationSets:
    """A packed vector holds a label, then each qudit's powers, then a syndrome. `sets` may be empty."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.span = problem, len(problem.checks[0])
        size, q = len(problem.checks), problem.ring.modulus
        checks = 1 + max((c for paulis in problem.checks for s in paulis for c in s), default=0)
        self.top = problem.logicals + size * self.span
        self.space = Packed(q, self.top + checks, lambda _: None)
        self.start = problem.logicals * self.space.width
        self.sets: list[_Set] = []
        used: set[int] = set()
        while len(self.sets) <= problem.limit and (found := self._next_set(used)):
            self.sets.append(found)

    def _next_set(self, used: set[int]) -> _Set | None:
        """The unused qudits are packed last, so that pivots fall on them if they can."""
        problem, space, low = self.problem, self.space, self.problem.logicals
        order = sorted(range(len(problem.checks)), key=lambda qudit: qudit not in used)
        paulis = (pair for i in order for pair in zip(problem.labels[i], problem.checks[i], strict=True))
        graph = Span(
            space, (space.pack(a | {low + j: 1} | moved(s, self.top)) for j, (a, s) in enumerate(paulis))
        )
        rows = {i: graph.rows[i] for i in sorted(graph.rows) if i < self.top}
        groups: dict[int, list[int]] = {}
        for i in rows:
            for j, c in space.unpack(rows[i]).items():
                if j < i and j in rows:
                    rows[i] = space.add(rows[i], rows[j], -c)
            groups.setdefault(order[(i - low) // self.span], []).append(rows[i])
        if groups.keys() <= used or any(graph.powers[i] > 1 for i in rows):
            return None
        shared = len(groups.keys() & used)
        used.update(groups)
        letters = [
            [
                space.combine(group, dict(enumerate(a)))
                for a in itertools.product(range(space.q), repeat=len(group))
                if any(a)
            ]
            for group in groups.values()
        ]
        return _Set(order, letters, shared)

    def roots(self) -> list[_Node]:
        t = 0
        while sum(max(0, t + 1 - found.shared) for found in self.sets) <= self.problem.limit:
            t += 1
        return [(found, 0, t, 0) for found in self.sets if found.shared <= t]

    def children(self, node: _Node) -> list[_Node]:
        found, first, left, operator = node
        space, (labels, entries) = self.space, (operator % (1 << self.start), operator >> self.start)
        if labels and (nonzero := space.nonzero(entries)).bit_count() <= self.span * self.problem.limit:
            qudits = {found.order[bit // space.width // self.span] for bit in bits(nonzero)}
            if len(qudits) <= self.problem.limit:
                raise Found(sum(1 << qudit for qudit in qudits))
        return [
            (found, i + 1, left - 1, space.add(operator, letter))
            for i in range(first, len(found.letters) if left else 0)
            for letter in found.letters[i]
        ]
