"""Quotients of submodules, and the structure of the finite ones."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.graphs import reachable
from stabcas.cas.modules import staircase
from stabcas.cas.modules.groebner import LocalBasis
from stabcas.cas.modules.smith import local_smith
from stabcas.cas.modules.submodule import Submodule, join, prune
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrices, as_matrix
from stabcas.cas.rings.matrix import Matrix

MAX_RANK = 4096
"""The most standard terms that a finite quotient may have."""


class Quotient:
    """The module (numerator + denominator) / denominator. With no numerator, the whole free module's.

    Coordinates are columns of integers, the i-th taken modulo `invariant_factors[i]`.

    >>> ring = Ring(4, "x")
    >>> module = Quotient(None, Matrix(ring, [["2 + 2*x", "1 - x^2"]]))
    >>> module.invariant_factors
    (2, 4)
    """

    def __init__(self, numerator: Submodule | Matrix | None, denominator: Submodule | Matrix) -> None:
        self.denominator = denominator if isinstance(denominator, Submodule) else Submodule(denominator)
        self.ring = self.denominator.ring
        span = self.denominator.span
        self._numerator = numerator.span if isinstance(numerator, Submodule) else numerator
        self.module_generators = Matrix.identity(self.ring, span.height)
        if self._numerator is not None:
            self.module_generators = self._numerator
            self._cover = Submodule(self._numerator, modulo=span, order=self.denominator.order)

    @cached_property
    def relations(self) -> Submodule:
        """The presentation: this module is R^s / relations, where `module_generators` has s columns."""
        if self._numerator is None:
            return self.denominator
        return Submodule(self._cover.syzygies, order=self.denominator.order)

    @cached_property
    def krull_dimension(self) -> int:
        """The dimension of the module's support. It is 0 for a finite module, but −1 for the zero module."""
        return max(map(staircase.krull_dimension, self.relations.bases))

    @property
    def is_finite(self) -> bool:
        return self.krull_dimension <= 0

    @cached_property
    def _parts(self) -> list[_Part]:
        if not self.is_finite:
            raise InputError("this quotient is infinite, so it has no invariant factors")
        return [_Part.of(basis) for basis in self.relations.bases]

    @cached_property
    def invariant_factors(self) -> tuple[int, ...]:
        """The orders of `generators`, each dividing the next."""
        rank = max(len(part.orders) for part in self._parts)
        padded = [[1] * (rank - len(part.orders)) + part.orders for part in self._parts]
        return tuple(map(math.prod, zip(*padded, strict=True)))

    @property
    def size(self) -> int:
        return math.prod(self.invariant_factors)

    @cached_property
    def _presented_generators(self) -> Matrix:
        rank = len(self.invariant_factors)
        padded = (
            Matrix.hstack(Matrix.zeros(g.ring, g.height, rank - g.width), g)
            for g in (part.generators for part in self._parts)
        )
        return join(padded, self.ring)

    @cached_property
    def generators(self) -> Matrix:
        """Columns whose classes are independent generators of the abelian group."""
        return self.module_generators @ self._presented_generators

    @cached_property
    def actions(self) -> tuple[Array, ...]:
        """For each variable, the matrix whose j-th column is the coordinates of variable · generator j."""
        steps = np.eye(self.ring.dimension, dtype=np.int64)
        found = tuple(self._coordinates(self._presented_generators.shift(step)) for step in steps)
        for action in found:
            action.flags.writeable = False
        return found

    def coordinates(self, vectors: Matrix) -> Array:
        """The coordinates of each column's class, as the columns of an array."""
        presented = vectors if self._numerator is None else self._cover.solve(vectors)
        if presented is None:
            raise InputError("a vector does not lie in the numerator of this quotient")
        return self._coordinates(presented)

    def _coordinates(self, presented: Matrix) -> Array:
        d, factors = self.ring.modulus, self.invariant_factors
        if len(self._parts) == 1 and set(factors) <= {d}:
            return self._parts[0].coordinates(presented)
        total = arrays.zeros((len(factors), presented.width), d)
        for part in self._parts:
            local = arrays.residues(part.coordinates(presented), d)
            total[len(factors) - len(local) :] += local * part.basis.part.idempotent % d
        return np.asarray(total % np.array(factors, dtype=total.dtype).reshape(-1, 1))

    def __repr__(self) -> str:
        return f"<quotient module over {self.ring} with {self.module_generators.width} generators>"


def quotient(numerator: Submodule | MatrixLike, denominator: Submodule | MatrixLike) -> Quotient:
    """(numerator + denominator) / denominator, presented on few generators."""
    span, relations = as_matrices(
        numerator=numerator.span if isinstance(numerator, Submodule) else numerator,
        denominator=denominator.span if isinstance(denominator, Submodule) else denominator,
    )
    divisor = denominator if isinstance(denominator, Submodule) else Submodule(relations)
    if span.ring.dimension:
        return Quotient(prune(span, modulo=divisor.span, order=divisor.order), divisor)
    return Quotient(Submodule(divisor.reduce(span)).basis, divisor)


def cokernel(matrix: MatrixLike, *, modulus: int | None = None) -> Quotient:
    """The free module modulo the span of the columns. `matrix` and `modulus` are as for `kernel`.

    >>> cokernel([[2, 0], [0, 3]], modulus=12).invariant_factors
    (6,)
    """
    return Quotient(None, as_matrix(matrix, "matrix", modulus))


def _standard_terms(basis: LocalBasis) -> dict[tuple[int, ...], int]:
    """Each (position, *exponents) that normal forms can hold, with the bound on its coefficient."""
    found = {}
    for position, leads in enumerate(staircase.leads_by_position(basis)):
        for exponents, bound in _standard_monomials(leads, basis):
            found[(position, *exponents)] = bound
            if len(found) > MAX_RANK:
                raise LimitError(f"a finite quotient is past the limit of {MAX_RANK:,} generators")
    return found


def _standard_monomials(
    leads: list[staircase.Lead], basis: LocalBasis
) -> Iterator[tuple[tuple[int, ...], int]]:
    order = basis.order
    steps = [order.laurent(letter) for letter in np.eye(order.letters, dtype=int).tolist()]
    words = np.array([word for word, _ in leads], np.int64).reshape(len(leads), order.letters)

    @cache
    def bound(exponents: tuple[int, ...]) -> int:
        divisors = np.flatnonzero((words <= order.spell(exponents)).all(axis=1)).tolist()
        return min((leads[i][1] for i in divisors), default=basis.part.modulus)

    def multiples(exponents: tuple[int, ...]) -> list[tuple[int, ...]]:
        return sorted(tuple(map(operator.add, exponents, step)) for step in steps if bound(exponents) > 1)

    # A divisor of a standard monomial is standard, so they are all reached letter by letter from 1.
    return ((m, bound(m)) for m in reachable((0,) * order.variables, multiples) if bound(m) > 1)


class _Part(NamedTuple):
    """The p-part of a finite quotient. `change` takes a normal form's coefficients to coordinates."""

    basis: LocalBasis
    places: dict[tuple[int, ...], int]
    change: Array | None
    orders: list[int]
    generators: Matrix

    @staticmethod
    def of(basis: LocalBasis) -> _Part:
        terms, modulus = _standard_terms(basis), basis.part.modulus
        table = np.array(list(terms), np.int64).reshape(len(terms), 1 + basis.ring.dimension)
        shape, numbers = (basis.size, len(terms)), np.arange(len(terms))
        monomials = Matrix.from_terms(basis.ring, shape, table[:, 0], numbers, table[:, 1:])
        bounds = list(terms.values())
        free = _Part(basis, {term: i for i, term in enumerate(terms)}, None, bounds, monomials)
        if all(bound == modulus for bound in bounds):
            return free
        # The relations among the standard terms are bound·term = its normal form.
        scaled = arrays.residues(np.diag(np.array(bounds, dtype=object)), modulus)
        carries = free.coordinates(monomials @ Matrix(basis.ring, scaled))
        smith = local_smith((scaled - carries) % modulus, basis.part)
        orders = [int(entry) or modulus for entry in smith.diagonal]
        kept = [i for i, order in enumerate(orders) if order > 1]
        generators = monomials @ Matrix(basis.ring, smith.left_inverse[:, kept], len(kept))
        return _Part(basis, free.places, smith.left[kept], [orders[i] for i in kept], generators)

    def coordinates(self, vectors: Matrix) -> Array:
        terms, modulus = self.basis.reduce(vectors).terms, self.basis.part.modulus
        keys = np.column_stack([terms.rows, terms.exponents]).tolist()
        table = arrays.zeros((len(self.places), vectors.width), modulus)
        table[[self.places[tuple(key)] for key in keys], terms.columns] = terms.coefficients
        return table if self.change is None else arrays.matmul(self.change, table, modulus)
