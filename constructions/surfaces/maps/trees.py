"""Breadth-first trees of a graph with loops and multiple edges."""

from collections.abc import Collection
from typing import NamedTuple, TypeAlias

from stabcas.constructions.polling import polled

Neighbours: TypeAlias = list[list[tuple[int, int]]]
"""For each vertex, the other end and the number of each of its edges."""


class Tree(NamedTuple):
    """For each vertex, its parent, the edge to it and its depth. The root has the edge −1."""

    parents: list[int]
    edges: list[int]
    depths: list[int]

    def path(self, u: int, v: int) -> list[int]:
        edges = []
        while u != v:
            if self.depths[u] < self.depths[v]:
                u, v = v, u
            edges.append(self.edges[u])
            u = self.parents[u]
        return edges


def spanning_tree(neighbours: Neighbours, root: int = 0, avoided: Collection[int] = ()) -> Tree:
    """A breadth-first tree that has none of the avoided edges."""
    parents, edges, depths = ([-1] * len(neighbours) for _ in range(3))
    depths[root], queue = 0, [root]
    for u in polled(queue):
        for v, edge in neighbours[u]:
            if depths[v] < 0 and edge not in avoided:
                parents[v], edges[v], depths[v] = u, edge, depths[u] + 1
                queue.append(v)
    return Tree(parents, edges, depths)
