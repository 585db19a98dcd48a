"""The finite quotients of a presented group that extend a given one by an elementary abelian group.

Let N be the kernel of the given quotient. Such an extension is a subspace of Hom(N, F_p) that conjugation
keeps, and Hom(N, F_p) is the space of weights on the Cayley graph's edges that vanish on a spanning tree
and add up to zero round each relator.
"""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.modules.submodule import kernel, solve
from stabcas.cas.presentations.cayley import loops, spanning_steps, standardized
from stabcas.cas.presentations.words import Word
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring


def abelian_covers(table: Array, relators: Sequence[Word], limit: int) -> Iterator[Array]:
    """Quotients of order up to `limit`, among them all with a minimal abelian kernel over this one."""
    order = table.shape[1]
    if 2 * order > limit:
        return
    steps = spanning_steps(table)
    free = np.setdiff1d(np.arange(table.size), [row * order + element for element, row, _ in steps])
    edges = np.concatenate([np.empty((0, order), np.int64), *(loops(table, word) for word in relators)])
    signs = np.repeat([1 - 2 * (letter & 1) for word in relators for letter in word], order)
    rows = np.add.outer([i * order for i, word in enumerate(relators) for _ in word], np.arange(order))
    shape = (len(relators) * order, table.size)
    for p in filter(is_prime, range(2, limit // order + 1)):
        basis = kernel(Matrix.from_terms(Ring(p), shape, rows, edges, None, signs)[:, free])
        if not basis.width:
            continue
        weights = np.zeros((table.size, basis.width), np.int64)
        weights[free] = basis.to_array()
        actions = []
        for generator in table[:, 0].tolist():
            moved = _translated(table, steps, weights, generator)[free]
            action = solve(basis, Matrix(basis.ring, moved % p))
            assert action is not None
            actions.append(action.to_array().astype(np.int64))
        rank = max(d for d in range(1, limit.bit_length()) if order * p**d <= limit)
        for subspace in _SmallSubmodules(actions, p, rank).all():
            yield _cover(table, weights @ subspace.T % p, p)


def _translated(table: Array, steps: list[tuple[int, int, int]], weights: Array, by: int) -> Array:
    """The weights moved by left multiplication, and made to vanish on the tree again."""
    left, by_row = np.full(table.shape[1], by), weights.reshape(*table.shape, -1)
    potential = np.zeros_like(by_row[0])
    for element, row, reached in steps:
        left[reached] = table[row, left[element]]
        potential[reached] = potential[element] + by_row[row, left[element]]
    moved: Array = by_row[:, left] + potential - potential[table]
    return moved.reshape(weights.shape)


def _cover(table: Array, weights: Array, p: int) -> Array:
    """Pairs (element, vector), where a generator adds its edge's weights to the vector."""
    sides = (p,) * weights.shape[1]
    vectors = np.indices(sides).reshape(len(sides), 1, -1)
    sums = np.ravel_multi_index(tuple((vectors + weights.T[:, :, None]) % p), sides)
    return standardized((table.reshape(-1, 1) * sums.shape[1] + sums).reshape(len(table), -1))


class _SmallSubmodules:
    """The subspaces of dimension up to `rank` that the matrices spin out from one vector.

    Spinning a vector v applies each matrix to each vector found so far, and the product is either new or
    a combination of those. The search branches on this, and keeps the space of all v that agree.
    """

    def __init__(self, actions: list[Array], p: int, rank: int) -> None:
        self.actions, self.p, self.rank, self.ring = actions, p, rank, Ring(p)

    def all(self) -> list[Array]:
        spun = map(self.spin, self.seeds(np.eye(len(self.actions[0]), dtype=np.int64)[None], 0))
        return list({rows.tobytes(): rows for rows in spun if rows is not None}.values())

    def kernel(self, matrix: Array) -> Array:
        return kernel(Matrix(self.ring, matrix % self.p)).to_array().astype(np.int64)

    def seeds(self, found: Array, step: int) -> Iterator[Array]:
        """Column j of found[i] is the i-th vector found from the j-th basis vector of the space."""
        check_time()
        count, _, dimension = found.shape
        index, action = divmod(step, len(self.actions))
        if not dimension or self.kernel(found.reshape(count, -1).T).size:
            return
        if index == count or dimension <= count + 1:
            for first in range(dimension):
                for rest in product(range(self.p), repeat=dimension - first - 1):
                    yield found[0][:, first:] @ [1, *rest] % self.p
            return
        image = self.actions[action] @ found[index] % self.p
        for coefficients in product(range(self.p), repeat=count):
            agreeing = self.kernel(image - np.tensordot(coefficients, found, 1))
            yield from self.seeds(found @ agreeing % self.p, step + 1)
        if count < self.rank:
            yield from self.seeds(np.concatenate([found, image[None]]), step + 1)

    def spin(self, seed: Array) -> Array | None:
        """The rows of the reduced echelon form, or None if they are too many."""
        check_time()
        p, rows, pending = self.p, dict[int, Array](), [seed]
        for vector in pending:
            for pivot, row in rows.items():
                vector = (vector - vector[pivot] * row) % p
            if vector.any():
                if len(rows) == self.rank:
                    return None
                pivot = int(vector.nonzero()[0][0])
                vector = vector * pow(int(vector[pivot]), -1, p) % p
                rows = {i: (row - row[pivot] * vector) % p for i, row in rows.items()} | {pivot: vector}
                pending += [action @ vector % p for action in self.actions]
        return np.array([rows[pivot] for pivot in sorted(rows)])
