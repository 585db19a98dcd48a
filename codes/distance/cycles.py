"""Shortest cycles with a nonzero label, and the problems that come down to one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError, LimitError, Matrix
from stabcas.cas.deadline import check_time
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.codes.distance import _native
from stabcas.codes.distance.problem import MAX_MODULUS, Problem, Word, packed


def shortest_cycle(tails: ArrayLike, heads: ArrayLike, labels: Matrix, *, exact: bool = True) -> Word | None:
    """A shortest cycle whose labels do not add up to zero, or None if there is none.

    Edge e runs from vertex tails[e] to heads[e], and its label is column e of `labels`, over Z_d. Loops and
    multiple edges are welcome. The cycle comes as pairs (edge, ±1 modulo d). Without `exact` it takes linear
    time, and may not be the shortest.

    >>> from stabcas.cas import Ring
    >>> sorted(shortest_cycle([0, 0, 1, 2], [1, 1, 2, 0], Matrix(Ring(2), [[0, 0, 1, 0]])))
    [(0, 1), (2, 1), (3, 1)]
    """
    tails, heads = np.asarray(tails, np.int64), np.asarray(heads, np.int64)
    if not tails.shape == heads.shape == (labels.width,):
        raise InputError(f"{labels.width} edges need {labels.width} tails and as many heads")
    if labels.ring.modulus >= MAX_MODULUS:
        raise LimitError("the labels of a cycle must have a modulus below 2^62")
    vertices, ends = np.unique(np.stack([tails, heads]), return_inverse=True)
    starts, stops = ends.reshape(2, -1).tolist()
    return _native.shortest_cycle(
        labels.ring.modulus, len(vertices), starts, stops, packed(labels), exact, check_time
    )


class Graph(NamedTuple):
    """A problem whose site e, times `scales[e]`, is the edge from `tails[e]` to `heads[e]`.

    The words with no syndrome are then the flows. Over any Z_d a flow is a sum of multiples of cycles within
    its support, and if it has a label then so has one of those. So the lightest solution is a cycle.
    """

    tails: Array
    heads: Array
    scales: Array
    labels: Matrix

    def solution(self, exact: bool) -> Word | None:
        cycle = shortest_cycle(self.tails, self.heads, self.labels, exact=exact)
        return cycle and [(e, sign * int(self.scales[e]) % self.labels.ring.modulus) for e, sign in cycle]


def as_graph(problem: Problem) -> Graph | None:
    """The problem as a graph, if rescaling its checks and sites turns each column into (1, −1), (1) or ()."""
    q, n = problem.modulus, problem.sites
    if problem.width != 1:
        return None
    checks = _without_repeats(problem.checks)
    rows, columns, _, values = checks.terms
    degrees = np.bincount(columns, minlength=n)
    if degrees.max() > 2 or not (values % problem.prime).all():
        return None
    # A missing end goes to one virtual check. That is minus the sum of the others, so it asks nothing new.
    order = np.argsort(columns, kind="stable")
    places = (arrays.ranges(0 * degrees, degrees), columns[order])
    ends, entries = np.full((2, n), checks.height), arrays.zeros((2, n), q) + 1
    ends[places], entries[places] = rows[order], values[order]
    if q == 2:
        return Graph(ends[0], ends[1], entries[0], problem.labels)
    ratios = -entries[0] * inverses(entries[1], q) % q
    both = degrees == 2
    factors = potentials(checks.height + 1, ends[0, both], ends[1, both], ratios[both], q)
    if factors is None:
        return None
    scales = inverses(factors[ends[0]] * entries[0] % q, q)
    i, j, _, labels = problem.labels.terms
    scaled = Matrix.from_terms(checks.ring, problem.labels.shape, i, j, None, labels * scales[j])
    return Graph(ends[0], ends[1], scales, scaled)


def inverses(units: Array, modulus: int) -> Array:
    distinct, index = np.unique(units, return_inverse=True)
    table = np.array([pow(unit, -1, modulus) for unit in distinct.tolist()], arrays.dtype_for(modulus))
    return np.asarray(table[index])


def potentials(vertices: int, tails: Array, heads: Array, ratios: Array, modulus: int) -> Array | None:
    """A unit for each vertex, such that each head's is its tail's times the edge's ratio, if there is one."""
    arcs: list[list[tuple[int, int]]] = [[] for _ in range(vertices)]
    columns = (tails, heads, ratios, inverses(ratios, modulus))
    for tail, head, ratio, inverse in zip(*(column.tolist() for column in columns), strict=True):
        arcs[tail].append((head, ratio))
        arcs[head].append((tail, inverse))
    found = [0] * vertices
    for start in range(vertices):
        queue = [] if found[start] else [start]
        found[start] = found[start] or 1
        for vertex in queue:
            check_time()
            for other, ratio in arcs[vertex]:
                value = found[vertex] * ratio % modulus
                if not found[other]:
                    found[other] = value
                    queue.append(other)
                elif found[other] != value:
                    return None
    return np.array(found, arrays.dtype_for(modulus))


def _without_repeats(checks: Matrix) -> Matrix:
    """Drops repeated rows, where these alone could keep the matrix from being a graph's."""
    rows, columns, _, values = checks.terms
    if np.bincount(columns, minlength=1).max() <= 2:
        return checks
    starts = np.searchsorted(rows, np.arange(checks.height + 1))
    sums = np.bincount(rows, np.sqrt(columns + 2.0), checks.height)
    if len(np.unique(sums)) == checks.height:
        return checks
    entries = list(zip(columns.tolist(), values.tolist(), strict=True))
    distinct = {tuple(entries[starts[i] : starts[i + 1]]): i for i in range(checks.height)}
    return checks[sorted(distinct.values()), :]
