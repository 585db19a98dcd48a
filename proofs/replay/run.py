"""Proves again that no logical operator of a sector is lighter than a bound."""

from ..algebra.laurent import Vector, moved
from ..algebra.packed import Packed, Span
from ..audit import Audit
from ..checks.distance import SECTORS
from ..codes import Finite, excitation_map
from ..reading import Invalid
from .clusters import Clusters, Supports
from .cycles import Graph
from .problem import Problem
from .tree import explore

MAX_LETTERS = 80
"""With more Paulis than this on a qudit, the search is over supports and not over operators."""


def replay(audit: Audit, code: Finite, sector: str, lower: int, symmetries: list[list[int]]) -> None:
    """Some multiple of a logical operator is logical modulo one prime power, and is no heavier."""
    halves = {"x": [0], "z": [code.size], "all": [0, code.size]}[sector]
    for _, q in audit.prime_powers if lower > 1 else []:
        logicals = _logicals(code, q)
        ring = code.ring.over(q)
        checks = [[ring.scaled(code.excitation_map[i + h]) for h in halves] for i in range(code.size)]
        pairing = excitation_map(ring, logicals, code.size)
        labels = [[pairing[i + h] for h in halves] for i in range(code.size)]
        problem = Problem(ring, checks, labels, len(logicals), _orbits(code.size, symmetries), lower - 1)
        if graph := Graph.of(problem):
            found = graph.short_cycle()
        else:
            tree = Clusters(problem) if q ** len(halves) - 1 <= MAX_LETTERS else Supports(problem)
            found = explore(tree, f"{SECTORS[sector]}s below weight {lower}", audit.progress)
        if found:
            raise Invalid(
                f"there is a {SECTORS[sector]} of weight below {lower}, on the qudits {sorted(found)}"
            )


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
