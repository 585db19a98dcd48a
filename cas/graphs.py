"""Breadth-first search in a graph that is given by a function from a node to its neighbours."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from stabcas.cas.deadline import check_time

Node = TypeVar("Node", bound=Hashable)
_NODES_PER_CHECK = 256


def tree_edges(root: Node, neighbours: Callable[[Node], Iterable[Node]]) -> Iterator[tuple[Node, int, Node]]:
    """Lazily, the edges (parent, i, child) of the breadth-first tree. The child is the i-th neighbour."""
    queue, seen = [root], {root}
    for count, parent in enumerate(queue):
        if count % _NODES_PER_CHECK == 0:
            check_time()
        for i, child in enumerate(neighbours(parent)):
            if child not in seen:
                seen.add(child)
                queue.append(child)
                yield parent, i, child


def reachable(root: Node, neighbours: Callable[[Node], Iterable[Node]]) -> Iterator[Node]:
    """Lazily, the root and then the other nodes, as the search meets them.

    >>> list(reachable(1, lambda n: [2 * n % 7, 3 * n % 7]))
    [1, 2, 3, 4, 6, 5]
    """
    yield root
    yield from (child for _, _, child in tree_edges(root, neighbours))
