"""Submodules of R^n: membership, solving, kernels, images and intersections."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from stabcas.cas.errors import InputError
from stabcas.cas.modules.groebner import LocalBasis
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrices, as_matrix
from stabcas.cas.rings.integers import prime_powers
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring


class Submodule:
    """The span of the columns of `generators` and of `modulo`. Cofactors refer to `generators` alone.

    Gröbner bases are computed on first use and kept. Cofactors and syzygies come from the basis of the
    graph {(generators·v, v)}, which keeps each cofactor reduced modulo the syzygies.

    >>> ring = Ring(4, "x")
    >>> ideal = Submodule(Matrix(ring, [["2", "1 + x"]]))
    >>> ideal.contains(Matrix(ring, [["1 - x"]])), ideal.contains(Matrix(ring, [["1"]]))
    (True, False)
    """

    def __init__(
        self, generators: MatrixLike, *, modulo: MatrixLike | None = None, order: TermOrder | None = None
    ) -> None:
        if modulo is None:
            generators = as_matrix(generators, "generators")
        else:
            generators, modulo = as_matrices(generators=generators, modulo=modulo)
        self.generators, self.ring = generators, generators.ring
        self.order = order or TermOrder.standard(self.ring.dimension)
        if self.order.variables != self.ring.dimension:
            raise InputError(f"an order on {self.order.variables} variables does not fit {self.ring}")
        self.span = generators if modulo is None else Matrix.hstack(generators, modulo)

    @cached_property
    def bases(self) -> tuple[LocalBasis, ...]:
        """The Gröbner basis modulo each prime power of d."""
        return self._completed(self.span)

    @cached_property
    def graph_bases(self) -> tuple[LocalBasis, ...]:
        """The same for the graph, whose first rows are this module's and whose others are cofactors."""
        tracked = np.arange(self.generators.width)
        cofactors = Matrix.from_terms(self.ring, (len(tracked), self.span.width), tracked, tracked)
        return self._completed(Matrix.vstack(self.span, cofactors))

    def _completed(self, columns: Matrix) -> tuple[LocalBasis, ...]:
        if self.order.groups:
            columns = columns.shift(-_centres(self.span, self.order))
        parts = prime_powers(self.ring.modulus)
        return tuple(LocalBasis(columns, part, self.order, self.span.height) for part in parts)

    def _leading_in_top(self, bases: Iterable[LocalBasis]) -> Matrix:
        return Matrix.hstack(*(lift(b.elements(0, b.top), self.ring) for b in bases))

    @cached_property
    def basis(self) -> Matrix:
        """The reduced strong Gröbner bases, side by side, each times its prime power's idempotent."""
        return self._leading_in_top(self.bases)

    @cached_property
    def cofactors(self) -> Matrix:
        """A matrix with generators·cofactors = basis, up to the span of `modulo`."""
        return self._leading_in_top(self.graph_bases)[self.span.height :, :]

    @cached_property
    def syzygies(self) -> Matrix:
        """Columns that span {v : generators·v lies in the span of `modulo`}. Some may be redundant."""
        return join((b.elements(b.top) for b in self.graph_bases), self.ring)[self.span.height :, :]

    @cached_property
    def size(self) -> int:
        """The number of elements, over a ring with no variables."""
        if self.ring.dimension:
            raise InputError(f"a submodule over {self.ring} has no finite size")
        total = 1
        for basis in self.bases:
            powers, counts = np.unique(basis.leads().terms.coefficients, return_counts=True)
            orders = (basis.part.modulus // int(power) for power in powers)
            total *= math.prod(map(pow, orders, counts.tolist()))
        return total

    def reduce(self, vectors: Matrix) -> Matrix:
        """The normal form of each column. Two are equal exactly if their columns differ by a member."""
        self._require(vectors)
        return join((basis.reduce(vectors) for basis in self.bases), self.ring)

    def divide(self, vectors: Matrix) -> tuple[Matrix, Matrix]:
        """Q and the normal forms N, with vectors = generators·Q + N up to the span of `modulo`."""
        self._require(vectors)
        reduced = join((basis.reduce(vectors) for basis in self.graph_bases), self.ring)
        return -reduced[vectors.height :, :], reduced[: vectors.height, :]

    def solve(self, vectors: Matrix) -> Matrix | None:
        """Q with generators·Q = vectors up to the span of `modulo`, or None if some column has none."""
        quotients, remainders = self.divide(vectors)
        return None if remainders else quotients

    def contains(self, vectors: Matrix) -> bool:
        """Whether every column is a member."""
        return not self.reduce(vectors)

    __contains__ = contains

    def _require(self, vectors: Matrix) -> None:
        if (vectors.ring, vectors.height) != (self.ring, self.span.height):
            raise InputError(
                f"vectors of length {vectors.height} over {vectors.ring} do not fit a submodule "
                f"of length {self.span.height} over {self.ring}"
            )

    def __le__(self, other: Submodule) -> bool:
        return other.contains(self.span)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Submodule):
            return NotImplemented
        alike = (self.ring, self.span.height) == (other.ring, other.span.height)
        return alike and self <= other and other <= self

    def __add__(self, other: Submodule) -> Submodule:
        return Submodule(Matrix.hstack(self.span, other.span), order=self.order)

    def __and__(self, other: Submodule) -> Submodule:
        """The intersection."""
        relations = Submodule(self.span, modulo=other.span, order=self.order).syzygies
        return Submodule(prune(self.span @ relations, order=self.order), order=self.order)

    def __repr__(self) -> str:
        return f"<submodule of ({self.ring})^{self.span.height} with {self.span.width} generators>"


def lift(matrix: Matrix, ring: Ring) -> Matrix:
    """The matrix over `ring` that is `matrix` modulo its prime power, and zero modulo the others."""
    if matrix.ring == ring:
        return matrix
    part = next(part for part in prime_powers(ring.modulus) if part.modulus == matrix.ring.modulus)
    return matrix.over(ring) * part.idempotent


def join(parts: Iterable[Matrix], ring: Ring) -> Matrix:
    """The Chinese remainder join of one matrix for each prime power, padded with zero columns."""
    lifted = [lift(matrix, ring) for matrix in parts]
    width = max(matrix.width for matrix in lifted)
    padded = [m if m.width == width else Matrix.from_terms(ring, (m.height, width), *m.terms) for m in lifted]
    return sum(padded[1:], padded[0])


def _centres(columns: Matrix, order: TermOrder) -> Array:
    low, high = columns.extents()
    centres: Array = (low + high) // 2
    centres[:, order.uninverted] = 0
    return centres


def prune(columns: Matrix, *, modulo: Matrix | None = None, order: TermOrder | None = None) -> Matrix:
    """Translates of some of the columns, with the same span up to `modulo`.

    They are taken by increasing number of terms, each only if the earlier ones do not span it.
    """
    order = order or TermOrder.standard(columns.ring.dimension)
    rest = columns.shift(-_centres(columns, order))
    low, high = rest.extents()
    sizes = np.bincount(rest.terms.columns, minlength=rest.width)
    rest = rest[:, np.lexsort(((high - low).sum(axis=1), sizes))]
    kept = rest[:, :0]
    while True:
        rest = rest[:, Submodule(kept, modulo=modulo, order=order).reduce(rest).nonzero_columns()]
        if not rest.width:
            return kept
        kept, rest = Matrix.hstack(kept, rest[:, :1]), rest[:, 1:]


def image(matrix: MatrixLike, *, modulus: int | None = None) -> Submodule:
    """The span of the columns. `matrix` and `modulus` are as for `kernel`.

    >>> image([[1, 0], [1, 2]], modulus=4).size
    8
    """
    return Submodule(as_matrix(matrix, "matrix", modulus))


def kernel(
    matrix: MatrixLike,
    *,
    modulo: MatrixLike | None = None,
    order: TermOrder | None = None,
    modulus: int | None = None,
) -> Matrix:
    """Columns that span {v : matrix·v = 0}, or, with `modulo`, {v : matrix·v lies in its span}.

    `matrix` is a `Matrix`, a numpy or scipy array, or a list of rows, whose entries may be polynomials as
    text. Unless it has a ring of its own, it is read modulo `modulus`, or 2. `order` is the term order.

    >>> kernel([[1, 1, 0], [0, 1, 1]]).T
    [[1, 1, 1]]
    >>> kernel(Matrix(Ring(2, "x y"), [["1 + x", "1 + y"]])).T
    [[1 + y, 1 + x]]
    """
    if modulo is None:
        matrix = as_matrix(matrix, "matrix", modulus)
    else:
        matrix, modulo = as_matrices(modulus, matrix=matrix, modulo=modulo)
    syzygies = Submodule(matrix, modulo=modulo, order=order).syzygies
    return prune(syzygies, order=order) if matrix.ring.dimension else syzygies


def solve(matrix: MatrixLike, vectors: MatrixLike, *, modulus: int | None = None) -> Matrix | None:
    """A matrix Q with matrix·Q = vectors, or None if there is none.

    `matrix` and `modulus` are as for `kernel`. `vectors` is another matrix, or a flat array for one column.

    >>> solve([[2]], [[1]], modulus=3), solve([[2]], [[1]], modulus=4)
    ([[-1]], None)
    """
    if isinstance(vectors, np.ndarray) and vectors.ndim == 1:
        vectors = vectors[:, None]
    matrix, vectors = as_matrices(modulus, matrix=matrix, vectors=vectors)
    return Submodule(matrix).solve(vectors)
