"""Finite abelian groups in coordinates, with their subgroups and homomorphisms.

An element is a tuple of integers. A homomorphism is an array whose j-th column is the image of the
j-th generator.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, brief
from stabcas.cas.graphs import reachable
from stabcas.cas.modules.quotient import Quotient, quotient
from stabcas.cas.modules.submodule import Submodule, kernel
from stabcas.cas.rings import arrays, integers
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring

Element: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, init=False)
class AbelianGroup:
    """The product of the cyclic groups of the given orders.

    >>> sum(1 for _ in AbelianGroup([2, 4]).subgroups())
    8
    """

    orders: tuple[int, ...]

    def __init__(self, orders: Iterable[int]) -> None:
        given = tuple(orders)
        if not all(isinstance(order, Integral) and order >= 1 for order in given):
            raise InputError(f"the orders of cyclic groups are positive integers, not {brief(given)}")
        object.__setattr__(self, "orders", tuple(map(int, given)))

    @property
    def rank(self) -> int:
        """The number of coordinates."""
        return len(self.orders)

    @property
    def size(self) -> int:
        return math.prod(self.orders)

    @cached_property
    def exponent(self) -> int:
        return math.lcm(*self.orders)

    @property
    def invariant_factors(self) -> tuple[int, ...]:
        return integers.invariant_factors(self.orders)

    @cached_property
    def ring(self) -> Ring:
        """A ring Z_N over which this group is a module."""
        return Ring(max(2, self.exponent))

    @cached_property
    def relations(self) -> Matrix:
        """The group is the cokernel of this matrix over `ring`."""
        index, orders = np.arange(self.rank), np.array(self.orders, dtype=object)
        return Matrix.from_terms(self.ring, (self.rank, self.rank), index, index, None, orders)

    def reduce(self, columns: ArrayLike) -> Array:
        """Columns of coordinates, each brought into its range."""
        table = arrays.residues(columns, self.ring.modulus)
        if self.orders.count(self.ring.modulus) == self.rank:
            return table
        return np.asarray(table % np.array(self.orders, dtype=table.dtype).reshape(-1, 1))

    def columns(self, elements: Iterable[Sequence[int]]) -> Array:
        """The elements as the columns of an array."""
        rows = [list(element) for element in elements]
        for row in rows:
            if len(row) != self.rank or not all(type(a) is int or isinstance(a, Integral) for a in row):
                raise InputError(f"an element of {self} is {self.rank} integers, not {brief(row)}")
        return self.reduce(np.array(rows, dtype=object).reshape(len(rows), self.rank).T)

    def elements(self) -> Iterator[Element]:
        return itertools.product(*map(range, self.orders))

    def order_of(self, element: Sequence[int]) -> int:
        return math.lcm(*(n // math.gcd(n, a) for n, a in zip(self.orders, element, strict=True)))

    def identity(self) -> Array:
        """The identity automorphism."""
        return self.reduce(np.eye(self.rank, dtype=np.int64))

    def apply(self, homomorphism: Array, columns: Array) -> Array:
        """The images of columns under a homomorphism into this group. This also composes homomorphisms."""
        modulus = self.ring.modulus
        return self.reduce(
            arrays.matmul(self.reduce(homomorphism), arrays.residues(columns, modulus), modulus)
        )

    def inverse(self, automorphism: Array) -> Array:
        cover = Submodule(Matrix(self.ring, self.reduce(automorphism), self.rank), modulo=self.relations)
        solution = cover.solve(Matrix.identity(self.ring, self.rank))
        if solution is None:
            raise InputError("this homomorphism is not invertible")
        return self.reduce(solution.to_array())

    def power(self, automorphism: Array, n: int) -> Array:
        base = self.inverse(automorphism) if n < 0 else self.reduce(automorphism)
        return self.reduce(arrays.matpow(base, abs(n), self.ring.modulus))

    def subgroup(self, generators: Iterable[Sequence[int]]) -> Subgroup:
        return Subgroup(self, self.columns(generators))

    def kernel(self, homomorphism: Array, target: AbelianGroup) -> Subgroup:
        ring = Ring(math.lcm(self.ring.modulus, target.exponent))
        orders = Matrix(ring, np.diag(np.array(target.orders, dtype=object)), target.rank)
        return Subgroup(self, kernel(Matrix(ring, homomorphism, self.rank), modulo=orders).to_array())

    def fixed(self, *automorphisms: Array) -> Subgroup:
        """The elements that every one of the automorphisms fixes."""
        moves = [self.reduce(automorphism - self.identity()) for automorphism in automorphisms]
        stacked = np.concatenate([self.identity()[:0], *moves])
        return self.kernel(stacked, AbelianGroup(self.orders * len(moves)))

    def subgroups(self) -> Iterator[Subgroup]:
        """Every subgroup once, lazily."""

        def larger(subgroup: Subgroup) -> Iterator[Subgroup]:
            for element in self.elements():
                check_time()
                yield self.subgroup([*subgroup.generators, element])

        return reachable(self.subgroup([]), larger)

    def __str__(self) -> str:
        runs = ((order, len(list(run))) for order, run in itertools.groupby(self.orders))
        return " × ".join(f"Z_{order}" + (f"^{count}" if count > 1 else "") for order, count in runs) or "0"


class Subgroup:
    """The subgroup of `group` that the columns generate. Equal subgroups have equal `generators`."""

    def __init__(self, group: AbelianGroup, columns: Array) -> None:
        self.group = group
        spanning = Matrix(group.ring, group.reduce(columns), columns.shape[1])
        self._span = Submodule(spanning, modulo=group.relations)

    @cached_property
    def _structure(self) -> Quotient:
        return quotient(self._span.basis, self.group.relations)

    @property
    def invariant_factors(self) -> tuple[int, ...]:
        return self._structure.invariant_factors

    @cached_property
    def size(self) -> int:
        return self._span.size * self.group.size // int(self.group.ring.modulus**self.group.rank)

    @property
    def columns(self) -> Array:
        """Independent generators, as columns. Their orders are `invariant_factors`."""
        return self.group.reduce(self._structure.generators.to_array())

    @property
    def generators(self) -> tuple[Element, ...]:
        return tuple(map(tuple, self.columns.T.tolist()))

    def elements(self) -> Iterator[Element]:
        columns = self.columns
        for multiples in AbelianGroup(self.invariant_factors).elements():
            column = np.array(multiples, dtype=object).reshape(-1, 1)
            yield tuple(self.group.apply(columns, column)[:, 0].tolist())

    def image(self, endomorphism: Array) -> Subgroup:
        return Subgroup(self.group, self.group.apply(endomorphism, self._span.generators.to_array()))

    def modulo(self, other: Subgroup) -> Quotient:
        """(self + other) / other. Its generators and coordinates refer to columns over `group.ring`."""
        return quotient(self._span.basis, other._span)

    def __contains__(self, element: Sequence[int]) -> bool:
        return self._span.contains(Matrix(self.group.ring, self.group.columns([element]), 1))

    def __le__(self, other: Subgroup) -> bool:
        return self._span <= other._span

    def __add__(self, other: Subgroup) -> Subgroup:
        return Subgroup(self.group, (self._span + other._span).span.to_array())

    def __and__(self, other: Subgroup) -> Subgroup:
        common = self._span.span @ kernel(self._span.span, modulo=other._span.span)
        return Subgroup(self.group, common.to_array())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subgroup):
            return NotImplemented
        return self.group == other.group and self._span.basis == other._span.basis

    def __hash__(self) -> int:
        return hash(self._span.basis)

    def __repr__(self) -> str:
        return f"<subgroup of {self.group} generated by {list(self.generators)}>"
