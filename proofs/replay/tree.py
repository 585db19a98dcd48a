"""Walks a search tree, and says how long that will take."""

import random
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

_PROBES = 300
_LONG_SECONDS = 5
_UNITS = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60), ("seconds", 1))


class Found(Exception):
    """Ends a search. Its argument is the qudits of a logical operator, as a bit mask."""


class Tree(Protocol):
    def roots(self) -> list[Any]: ...
    def children(self, node: Any) -> list[Any]: ...


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield (i := mask.bit_length() - 1)
        mask ^= 1 << i


def explore(trees: Iterable[Tree], subject: str, progress: Callable[[str], None]) -> list[int] | None:
    """The qudits of a logical operator, if there is one. Each tree would tell, so the quickest is walked."""
    try:
        estimates = []
        for tree in trees:
            estimates.append((*_estimate(tree), tree))
            if not estimates[-1][0]:
                break
        seconds, nodes, tree = min(estimates, key=lambda estimate: estimate[:2])
        if seconds > _LONG_SECONDS:
            progress(
                f"replay: the search for {subject} is long, roughly {_duration(seconds)}; Ctrl-C stops it"
            )
        stack, start, visited, due = tree.roots()[::-1], time.monotonic(), 0, 2.0
        while stack:
            stack += tree.children(stack.pop())
            visited += 1
            if visited % 1024 == 0 and (spent := time.monotonic() - start) > due:
                due += max(2, spent / 10)
                progress(f"replay: {subject}: {visited:,} of roughly {nodes:,} nodes in {spent:.0f} s")
    except Found as found:
        return list(bits(found.args[0]))
    return None


def _estimate(tree: Tree) -> tuple[int, int]:
    """The seconds and the nodes, by Knuth's random descents. No verdict depends on it."""
    roots = tree.roots()
    choose, start, total, steps = random.Random(0).choice, time.process_time(), 0, 1
    for _ in range(_PROBES):
        level, weight = roots, 1
        while level:
            weight *= len(level)
            level, total, steps = tree.children(choose(level)), total + weight, steps + 1
    microseconds = int(1e6 * (time.process_time() - start))
    return total // _PROBES * microseconds // steps // 10**6, total // _PROBES


def _duration(seconds: int) -> str:
    unit, length = next((unit, length) for unit, length in _UNITS if seconds >= 2 * length)
    return f"{seconds // length:,} {unit}" if seconds < 1000 * _UNITS[0][1] else "over a thousand years"
