"""The shortest nontrivial cycle, for codes whose checks are vertices and whose qudits are edges."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..algebra.laurent import Vector
from ..algebra.packed import Packed
from .problem import Problem

_STEPS_PER_VERTEX = 5
_LOOSE = -1
"""The vertex at which every loose end lies."""


class _Edge(NamedTuple):
    qudit: int
    syndrome: Vector
    label: Vector


class Graph:
    """An operator that commutes with the checks is a flow, and so a sum of multiples of cycles within it.

    If it is logical, one of those cycles is. `arcs` holds each vertex's (neighbour, qudit, packed label).
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.space = problem, Packed(problem.ring.modulus, problem.logicals, lambda _: None)
        self.arcs: dict[int, list[tuple[int, int, int]]] = {}

    @staticmethod
    def of(problem: Problem) -> Graph | None:
        """None unless units rescale the checks and the Paulis so that each syndrome is (1, −1), (1) or ()."""
        q, graph = problem.ring.modulus, Graph(problem)
        edges = [edge for qudit in range(len(problem.checks)) for edge in _edges(problem, qudit)]
        if len(edges) < sum(map(len, problem.checks)):
            return None
        scales, components = _rescaled(edges, q)
        seen = set()
        for qudit, syndrome, label in edges:
            values = [a * scales[check] % q for check, a in syndrome.items()]
            tail, head, *_ = *syndrome, _LOOSE, _LOOSE
            # A qudit's two edges must lie in different components, or one Pauli could stand for both.
            if (len(values) == 2 and sum(values) % q) or (values and (qudit, components[tail]) in seen):
                return None
            seen.add((qudit, components.get(tail)))
            forward = graph.space.add(0, graph.space.pack(label), pow(values[0], -1, q) if values else 1)
            graph.arcs.setdefault(tail, []).append((head, qudit, forward))
            graph.arcs.setdefault(head, []).append((tail, qudit, graph.space.add(0, forward, -1)))
        return graph

    def short_cycle(self, spend: Callable[[int], None]) -> list[int] | None:
        """Some shortest cycle holds the first qudit of an orbit, and each holds a qudit with a label."""
        firsts = {orbit[0] for orbit in self.problem.orbits}
        ends = [(min(u, v), qudit, label) for u, arcs in self.arcs.items() for v, qudit, label in arcs]
        roots = min({u for u, i, _ in ends if i in firsts}, {u for u, _, label in ends if label}, key=len)
        done: set[int] = set()
        for root in sorted(roots):
            if found := self._through(root, done, spend):
                return list(found)
            done.add(root)
        return None

    def _through(self, root: int, done: set[int], spend: Callable[[int], None]) -> set[int] | None:
        """If a nontrivial cycle passes the root, one of its edges closes a walk no longer that is so too."""
        reached, queue, limit = {root: (0, 0, root, 0)}, [root], self.problem.limit

        def path(vertex: int) -> Iterator[int]:
            while vertex != root:
                _, _, vertex, qudit = reached[vertex]
                yield qudit

        for u in queue:
            depth, label, _, _ = reached[u]
            if 2 * depth >= limit:
                break
            for v, qudit, step in self.arcs[u]:
                after = self.space.add(label, step) if step else label
                if v in reached:
                    if after != reached[v][1] and depth + 1 + reached[v][0] <= limit:
                        return {qudit, *path(u), *path(v)}
                elif v not in done:
                    reached[v] = (depth + 1, after, u, qudit)
                    queue.append(v)
        spend(_STEPS_PER_VERTEX * len(queue))
        return None


def _edges(problem: Problem, qudit: int) -> list[_Edge]:
    """Generators of a qudit's Paulis that each violate at most two checks, and those by units."""
    ring, q = problem.ring, problem.ring.modulus
    checks, labels = problem.checks[qudit], problem.labels[qudit]
    choices = [(1, 0), (0, 1)][: len(checks)]
    if len(checks) == 2 and len(touched := {*checks[0], *checks[1]}) <= 4:
        choices += [(checks[1].get(check, 0), -checks[0].get(check, 0)) for check in sorted(touched)]
    fitting = []
    for choice in choices:
        powers = dict(enumerate(choice[: len(checks)]))
        syndrome = ring.apply(checks, powers)
        if len(syndrome) <= 2 and all(math.gcd(a, q) == 1 for a in syndrome.values()):
            fitting.append((choice, _Edge(qudit, syndrome, ring.apply(labels, powers))))
    if len(checks) == 1:
        return [edge for _, edge in fitting]
    for ((a, b), first), ((c, d), second) in itertools.combinations(fitting, 2):
        if math.gcd(a * d - b * c, q) == 1 and not first.syndrome.keys() & second.syndrome:
            return [first, second]
    return []


def _rescaled(edges: list[_Edge], q: int) -> tuple[dict[int, int], dict[int, int]]:
    """A unit for each check that balances a spanning forest, and the first check of its component."""
    incident: dict[int, list[Vector]] = {}
    for edge in edges:
        for check in edge.syndrome:
            incident.setdefault(check, []).append(edge.syndrome)
    scales, components = dict[int, int](), dict[int, int]()
    for first in incident:
        queue = [] if first in scales else [first]
        scales.setdefault(first, 1)
        for check in queue:
            components[check] = first
            for syndrome in incident[check]:
                for other in [other for other in syndrome if other not in scales]:
                    scales[other] = -scales[check] * syndrome[check] * pow(syndrome[other], -1, q) % q
                    queue.append(other)
    return scales, components
