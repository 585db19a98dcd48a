"""The tensor product of two complexes, over their ring or balanced over a finite group."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stabcas.cas.complexes.complex import Complex
from stabcas.cas.complexes.pairs import BalancedPairs, CellPairs, Pairs
from stabcas.cas.complexes.symmetry import Symmetry
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.matrix import Matrix

MAX_RANK = 4_000_000
"""Basis elements in one degree of a product."""
MAX_TERMS = 30_000_000
"""Terms in all the maps of a product."""


class Block(NamedTuple):
    """The summand left^i ⊗ right^j, which starts at `offset` in the basis of degree i + j."""

    i: int
    j: int
    offset: int
    pairs: Pairs

    def place(self, v: Array, w: Array) -> Array:
        return np.asarray(self.offset + self.pairs.index(v, w))


class TensorProduct:
    """left ⊗ right, with δ(v ⊗ w) = δv ⊗ w + (−1)^i v ⊗ δw for v of degree i.

    The blocks of one degree go by decreasing i. With `action`, a pair of symmetries (v ↦ v·g, w ↦ g·w) for
    each generator of a group of this `order`, it is the balanced product. `cells` numbers the basis of
    two complexes on tori as on the product of the tori. Nothing large is built before `complex` is read.
    """

    def __init__(
        self,
        left: Complex,
        right: Complex,
        action: Sequence[tuple[Symmetry, Symmetry]] = (),
        order: int | None = None,
        cells: tuple[int, int] | None = None,
    ) -> None:
        if left.ring != right.ring:
            raise InputError(f"the factors lie over {left.ring} and {right.ring}, and must share one ring")
        self.left, self.right, self.action, self.order, self.cells = left, right, tuple(action), order, cells
        self.degrees = range(left.start + right.start, left.degrees[-1] + right.degrees[-1] + 1)
        self._blocks: dict[int, dict[int, Block]] = {}

    def blocks(self, degree: int) -> dict[int, Block]:
        """The blocks of this degree that are not zero, by their i."""
        if degree not in self._blocks:
            found, offset = {}, 0
            for i in reversed(self.left.degrees):
                if self.left.rank(i) and self.right.rank(degree - i):
                    found[i] = Block(i, degree - i, offset, self._pairs(i, degree - i))
                    offset += found[i].pairs.size
            self._blocks[degree] = found
        return self._blocks[degree]

    def _pairs(self, i: int, j: int) -> Pairs:
        sizes = self.left.rank(i), self.right.rank(j)
        if self.action:
            return BalancedPairs(*sizes, [(on_v[i], on_w[j]) for on_v, on_w in self.action], self.order)
        return CellPairs(*sizes, self.cells) if self.cells else Pairs(*sizes)

    def rank(self, degree: int) -> int:
        return sum(block.pairs.size for block in self.blocks(degree).values())

    @cached_property
    def complex(self) -> Complex:
        self._require_small()
        return Complex.unchecked(map(self._differential, self.degrees), self.degrees.start)

    def _require_small(self) -> None:
        for degree in self.degrees:
            if (rank := self.rank(degree)) > MAX_RANK:
                raise LimitError(
                    f"the product would have rank {rank:,} at degree {degree}, past the limit of {MAX_RANK:,}"
                )
        terms = 0
        for i, j, _, pairs in (block for degree in self.degrees for block in self.blocks(degree).values()):
            for factor, degree in ((self.left, i), (self.right, j)):
                # Symmetries keep the weight of a column, so a free action makes this count exact.
                terms += len(factor.differential(degree).terms.rows) * pairs.size // factor.rank(degree)
        if terms > MAX_TERMS:
            raise LimitError(f"the product would have {terms:,} terms, past the limit of {MAX_TERMS:,}")

    def _differential(self, degree: int) -> Matrix:
        shape, targets = (self.rank(degree + 1), self.rank(degree)), self.blocks(degree + 1)
        parts = [Matrix.zeros(self.left.ring, *shape).terms]
        for i, j, offset, pairs in self.blocks(degree).values():
            check_time()
            v, w = pairs.representatives
            if i + 1 in targets:
                terms = self.left.differential(i)[:, v].terms
                rows = targets[i + 1].place(terms.rows, w[terms.columns])
                parts.append(terms._replace(rows=rows, columns=terms.columns + offset))
            if i in targets:
                terms = (self.right.differential(j) * (-1) ** (i % 2))[:, w].terms
                rows = targets[i].place(v[terms.columns], terms.rows)
                parts.append(terms._replace(rows=rows, columns=terms.columns + offset))
        return Matrix.from_terms(self.left.ring, shape, *map(np.concatenate, zip(*parts, strict=True)))

    def vectors(self, block: Block, left: Matrix, right: Matrix) -> Matrix:
        """The class of u ⊗ v, for each column u of `left` and v of `right`."""
        if (count := len(left.terms.rows) * len(right.terms.rows)) > MAX_TERMS:
            raise LimitError(f"{count:,} terms of product vectors are past the limit of {MAX_TERMS:,}")
        product = left.kron(right)
        rows = block.place(*np.divmod(product.terms.rows, right.height))
        shape = (self.rank(block.i + block.j), product.width)
        return Matrix.from_terms(product.ring, shape, *product.terms._replace(rows=rows))

    def symmetry(self, on_left: Symmetry | None, on_right: Symmetry | None) -> Symmetry:
        """The symmetry that comes from the factors'. They must commute with the action."""
        found = {}
        for degree in self.degrees:
            images = [np.arange(0)]
            for block in self.blocks(degree).values():
                v, w = block.pairs.representatives
                images.append(
                    block.place(
                        on_left[block.i][v] if on_left else v, on_right[block.j][w] if on_right else w
                    )
                )
            found[degree] = np.concatenate(images)
        return found
