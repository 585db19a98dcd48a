"""Bases of V ⊗ W and of V ⊗_G W, for modules V and W whose bases a group permutes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import LimitError
from stabcas.cas.graphs import tree_edges
from stabcas.cas.rings.arrays import Array

MAX_PAIRS = 50_000_000
_CHUNK = 1_000_000


class Pairs:
    """The basis v ⊗ w, with w running fastest."""

    def __init__(self, left: int, right: int) -> None:
        self.left, self.right, self.size = left, right, left * right

    def index(self, v: Array, w: Array) -> Array:
        """The number of each v ⊗ w."""
        return np.asarray(v * self.right + w)

    @cached_property
    def representatives(self) -> tuple[Array, Array]:
        """A v and a w for each basis element, in order."""
        v, w = np.indices((self.left, self.right)).reshape(2, -1)
        order = np.argsort(self.index(v, w), kind="stable")
        return v[order], w[order]


class CellPairs(Pairs):
    """The same for two modules on tori, numbered as their product is on the product of the tori."""

    def __init__(self, left: int, right: int, cells: tuple[int, int]) -> None:
        super().__init__(left, right)
        self.cells = cells

    def index(self, v: Array, w: Array) -> Array:
        p, q = self.cells
        return np.asarray(((v // p * (self.right // q) + w // q) * p + v % p) * q + w % q)


class BalancedPairs(Pairs):
    """The classes of v ⊗ w under v·g ⊗ w = v ⊗ g·w: a basis of the coinvariants.

    `generators` holds the permutations v ↦ v·g and w ↦ g·w. Each class has one representative whose w is
    the least of its orbit and whose v is then least; classes are numbered by that v, then that w.
    Knowing the group's `order` spares the search for stabilizers on an orbit of that size.
    """

    def __init__(
        self, left: int, right: int, generators: Sequence[tuple[Array, Array]], order: int | None = None
    ) -> None:
        super().__init__(left, right)
        self._grow_trees(generators)
        if left * len(self._roots) > MAX_PAIRS:
            raise LimitError(f"{len(self._roots):,} layers of {left:,} are past the limit of {MAX_PAIRS:,}")
        pinned = np.flatnonzero(np.bincount(self._orbit)[self._orbit] != order)
        if left * len(pinned) > MAX_PAIRS:
            raise LimitError(
                f"{left * len(pinned):,} pairs to balance are past the limit of {MAX_PAIRS:,}; "
                "for a free action, naming the group lifts this limit"
            )
        # A point of `_least` is a v in the layer of an orbit, numbered v·layers + orbit.
        self._least = np.arange(left * len(self._roots))
        for moves_v, moves_w in generators:
            for w in np.array_split(pinned, 1 + left * len(pinned) // _CHUNK):
                v, w = np.tile(np.arange(left), len(w)), np.repeat(w, left)
                self._identify(self._point(moves_v[v], w), self._point(v, moves_w[w]))
        self._points = np.flatnonzero(self._least == np.arange(len(self._least)))
        self.size = len(self._points)

    def _grow_trees(self, generators: Sequence[tuple[Array, Array]]) -> None:
        """A tree on each orbit of the w, in which w = g·parent. Powers of the generators keep it shallow."""
        steps = []
        for moves_v, moves_w in generators:
            for _ in range(self.right.bit_length()):
                steps.append((moves_v, moves_w.tolist()))
                moves_v, moves_w = moves_v[moves_v], moves_w[moves_w]
                if np.array_equal(moves_w, np.arange(self.right)):
                    break
        orbit, parent, label = ([-1] * self.right for _ in range(3))
        roots: list[int] = []
        for root in (w for w in range(self.right) if orbit[w] < 0):
            orbit[root] = len(roots)
            for w, g, image in tree_edges(root, lambda w: [images[w] for _, images in steps]):
                orbit[image], parent[image], label[image] = len(roots), w, g
            roots.append(root)
        self._moves = np.array([moves for moves, _ in steps], np.int64).reshape(len(steps), self.left)
        self._roots, self._orbit, self._parent, self._label = (
            np.array(values, np.int64) for values in (roots, orbit, parent, label)
        )

    def _point(self, v: Array, w: Array) -> Array:
        """Moves the group element from each w over to its v, until w is the root of its orbit."""
        v, w = v.copy(), w.copy()
        active = np.arange(len(w))
        while len(active := active[self._parent[w[active]] >= 0]):
            check_time()
            v[active] = self._moves[self._label[w[active]], v[active]]
            w[active] = self._parent[w[active]]
        return np.asarray(v * len(self._roots) + self._orbit[w])

    def _identify(self, first: Array, second: Array) -> None:
        least = self._least
        while (apart := least[first] != least[second]).any():
            check_time()
            first, second = least[first[apart]], least[second[apart]]
            np.minimum.at(least, np.maximum(first, second), np.minimum(first, second))
            while not np.array_equal(shorter := least[least], least):
                least[:] = shorter

    def index(self, v: Array, w: Array) -> Array:
        return np.asarray(np.searchsorted(self._points, self._least[self._point(v, w)]))

    @cached_property
    def representatives(self) -> tuple[Array, Array]:
        v, orbit = np.divmod(self._points, max(1, len(self._roots)))
        return v, self._roots[orbit]
