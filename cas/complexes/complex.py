"""Cochain complexes of free modules over Z_d or a Laurent ring, and their tensor products."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from stabcas.cas.complexes.pairs import BalancedPairs, CellPairs, Pairs
from stabcas.cas.complexes.product import MAX_RANK, MAX_TERMS, Block
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.modules.quotient import Quotient, quotient
from stabcas.cas.modules.submodule import kernel
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrices
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring

MAX_MAPS = 256
Symmetry = Mapping[int, Array]
"""For each degree, where each basis element goes."""


@dataclass(frozen=True, init=False)
class Complex:
    """Maps that compose to zero. `maps[i]` takes columns of degree start + i to the next degree.

    Every other degree has rank 0. Ends of rank 0 are dropped, so equal complexes have equal data.

    >>> circle = Complex([Matrix(Ring(4), [[1, -1], [-1, 1]])])
    >>> circle.tensor(circle).homology(1).invariant_factors
    (4, 4)
    """

    maps: tuple[Matrix, ...]
    start: int

    def __init__(self, maps: Iterable[MatrixLike], start: int = 0) -> None:
        given = tuple(as_matrices(None, **{f"map {i}": each for i, each in enumerate(maps, 1)}))
        if not given:
            raise InputError("a complex needs at least one map; it may have no rows")
        for i, (first, second) in enumerate(pairwise(given), 1):
            if first.height != second.width:
                raise InputError(
                    f"map {i} has {first.height} rows, so map {i + 1} needs as many columns, "
                    f"not {second.width}"
                )
            if composite := second @ first:
                row, column = int(composite.terms.rows[0]), int(composite.terms.columns[0])
                raise InputError(
                    f"maps {i} and {i + 1} do not compose to zero: row {row + 1} of map {i + 1} times "
                    f"column {column + 1} of map {i} is {composite[row, column]}"
                )
        self._fill(given, start)

    @staticmethod
    def unchecked(maps: Iterable[Matrix], start: int) -> Complex:
        """From maps that compose to zero by their construction."""
        made = Complex.__new__(Complex)
        made._fill(tuple(maps), start)
        return made

    def _fill(self, maps: tuple[Matrix, ...], start: int) -> None:
        if len(maps) > MAX_MAPS:
            raise LimitError(f"a complex of {len(maps):,} maps is past the limit of {MAX_MAPS}")
        ranks = [maps[0].width, *(matrix.height for matrix in maps)]
        used = [i for i, rank in enumerate(ranks) if rank]
        maps = maps[used[0] : used[-1]] if len(used) > 1 else (Matrix.zeros(maps[0].ring, 0, sum(ranks)),)
        object.__setattr__(self, "maps", maps)
        object.__setattr__(self, "start", start + used[0] if used else 0)

    @property
    def ring(self) -> Ring:
        return self.maps[0].ring

    @property
    def degrees(self) -> range:
        """From the first degree whose rank is not 0 to the last."""
        return range(self.start, self.start + len(self.maps) + bool(self.maps[-1].height))

    def differential(self, degree: int) -> Matrix:
        """The map from this degree to the next."""
        if 0 <= degree - self.start < len(self.maps):
            return self.maps[degree - self.start]
        return Matrix.zeros(self.ring, self.rank(degree + 1), self.rank(degree))

    def rank(self, degree: int) -> int:
        if 0 <= degree - self.start < len(self.maps):
            return self.maps[degree - self.start].width
        return self.maps[-1].height if degree == self.start + len(self.maps) else 0

    def homology(self, degree: int) -> Quotient:
        """What the differential kills at this degree, modulo what it reaches."""
        return quotient(kernel(self.differential(degree)), self.differential(degree - 1))

    def dual(self) -> Complex:
        """The adjoint maps, with every degree negated."""
        return Complex.unchecked((m.dagger for m in reversed(self.maps)), -self.start - len(self.maps))

    def shift(self, by: int) -> Complex:
        """C[by], whose degree n is this one's degree n + by. The maps keep their signs."""
        return Complex.unchecked(self.maps, self.start - by)

    def tensor(self, other: Complex) -> Complex:
        """The tensor product over the ring that both share. `TensorProduct` gives its basis."""
        return TensorProduct(self, other).complex

    def apply(self, functor: Callable[[Matrix], Matrix]) -> Complex:
        """The image under a function that respects products, such as `Sublattice.wrap`."""
        return Complex.unchecked(map(functor, self.maps), self.start)

    def __repr__(self) -> str:
        ranks = " → ".join(str(self.rank(degree)) for degree in self.degrees)
        return f"<complex {ranks} over {self.ring}, from degree {self.start}>"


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
