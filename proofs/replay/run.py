"""Proves again that no logical operator of a sector is lighter than a bound."""

import math
from collections.abc import Callable, Iterator

from ..algebra.laurent import Ring, Vector, moved
from ..algebra.packed import Packed, Span
from ..audit import Bound
from ..codes import Finite, excitation_map
from ..reading import Invalid
from .clusters import Clusters, Supports
from .cycles import Graph
from .information import InformationSets
from .problem import Problem
from .tree import Tree, explore

MAX_LETTERS = 80
"""With more Paulis than this on a qudit, the search is over supports and not over operators."""
MAX_DENSE_QUDITS = 1000


def replay(bound: Bound, q: int, progress: Callable[[str], None]) -> None:
    problem = _problem(bound, q, _logicals(bound.code, q))
    if graph := Graph.of(problem):
        _require_none(bound, graph.short_cycle(lambda _: None))
    else:
        _require_none(
            bound, explore(_trees(problem), f"{bound.subject}s below weight {bound.lower}", progress)
        )


def by_cycles(bound: Bound, q: int) -> bool:
    """Proves the bound if the code is a graph, within the budget of work. That is seen without the labels."""
    if not Graph.of(_problem(bound, q, [])):
        return False
    graph = Graph.of(_problem(bound, q, _logicals(bound.code, q)))
    _require_none(bound, graph.short_cycle(bound.code.ring.spend) if graph else None)
    return graph is not None


def _require_none(bound: Bound, qudits: list[int] | None) -> None:
    if qudits:
        raise Invalid(bound.refuted_on(sorted(qudits)))


def _problem(bound: Bound, q: int, logicals: list[Vector]) -> Problem:
    code, ring = bound.code, bound.code.ring.over(q)
    halves = {"x": [0], "z": [code.size], "all": [0, code.size]}[bound.sector]
    checks, labels = (
        [[columns[i + half] for half in halves] for i in range(code.size)]
        for columns in (
            excitation_map(ring, rows, code.size) for rows in (_distinct(ring, code.terms), logicals)
        )
    )
    return Problem(ring, checks, labels, len(logicals), _orbits(code.size, bound.symmetries), bound.lower - 1)


def _trees(problem: Problem) -> Iterator[Tree]:
    if problem.ring.modulus ** len(problem.checks[0]) - 1 > MAX_LETTERS:
        yield Supports(problem)
        return
    yield Clusters(problem)
    if len(problem.checks) <= MAX_DENSE_QUDITS and (enumeration := InformationSets(problem)).sets:
        yield enumeration


def _distinct(ring: Ring, terms: list[Vector]) -> list[Vector]:
    """The generators, but for those that repeat another up to a unit."""
    kept = {}
    for operator in filter(None, map(ring.scaled, terms)):
        unit = next((c for _, c in sorted(operator.items()) if math.gcd(c, ring.modulus) == 1), 1)
        kept[frozenset(ring.scaled(operator, pow(unit, -1, ring.modulus)).items())] = operator
    return list(kept.values())


def _logicals(code: Finite, q: int) -> list[Vector]:
    """With the stabilizers, these generate all that commutes with the stabilizers.

    Stabilizers clear any operator's entries at their unit pivots, so the others are enough.
    """
    start, powers = 2 * code.size, code.span(q).powers
    free = [i for i in range(start) if powers.get(i) != 1]
    space = Packed(q, start + len(code.terms), code.ring.spend)
    graph = Span(space, (space.pack(moved(code.excitation_map[i], start) | {i: 1}) for i in free))
    return [space.unpack(row) for i, row in graph.rows.items() if i < start and code.span(q).remainder(row)]


def _orbits(size: int, symmetries: list[list[int]]) -> list[list[int]]:
    orbits, seen = [], set()
    for first in range(size):
        if first not in seen:
            seen.add(first)
            orbits.append(orbit := [first])
            for qudit in orbit:
                fresh = sorted({images[qudit] for images in symmetries} - seen)
                seen.update(fresh)
                orbit += fresh
    return orbits
