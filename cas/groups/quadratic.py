"""Finite abelian groups with a quadratic form into Q/Z: the data of an abelian anyon theory."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import TypeAlias

import numpy as np

from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.groups.abelian import AbelianGroup, Subgroup
from stabcas.cas.groups.gauss import GaussSum, gauss_sum
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array

Turn: TypeAlias = Fraction | int | str
MAX_LISTED = 1 << 22
"""The largest group whose elements are listed one by one."""


class QuadraticForm:
    """The form θ(a) = aᵀ·upper·a / denominator on `group`, in turns, with braiding θ(a+b) − θ(a) − θ(b).

    `upper` is upper triangular and `denominator` is the least possible, so equal forms have equal data.

    >>> semion = QuadraticForm([2], ["1/4"])
    >>> semion.gauss_sum().phase, (semion + -semion).gauss_sum().phase
    (Fraction(1, 8), Fraction(0, 1))
    """

    group: AbelianGroup
    upper: Array
    denominator: int

    def __init__(
        self, orders: Iterable[int], spins: Sequence[Turn], braiding: Sequence[Sequence[Turn]] | None = None
    ) -> None:
        """From the generators' orders, spins and braiding. With no braiding they are orthogonal."""
        group = AbelianGroup(orders)
        rank, theta = group.rank, [as_turn(spin) for spin in spins]
        if braiding is None:
            braiding = [[2 * spin * (i == j) for j in range(rank)] for i, spin in enumerate(theta)]
        table = [[as_turn(entry) for entry in row] for row in braiding]
        if len(theta) != rank or len(table) != rank or any(len(row) != rank for row in table):
            raise InputError(f"{rank} generators need {rank} spins and a {rank}×{rank} matrix of braidings")
        for i in range(rank):
            if table[i][i] != 2 * theta[i] % 1 or any(table[i][j] != table[j][i] for j in range(i)):
                raise InputError(
                    f"braiding is symmetric with twice the spins on its diagonal; see row {i + 1}"
                )
            table[i][i] = theta[i]
        denominator = math.lcm(*(entry.denominator for row in table for entry in row))
        numerators = np.array([[int(entry * denominator) for entry in row] for row in table], dtype=object)
        self._fill(group, np.triu(numerators.reshape(rank, rank)), denominator)

    @staticmethod
    def from_bilinear(group: AbelianGroup, matrix: Array, denominator: int) -> QuadraticForm:
        """The form aᵀ·matrix·a / denominator."""
        form = QuadraticForm.__new__(QuadraticForm)
        form._fill(group, matrix, denominator)
        return form

    def _fill(self, group: AbelianGroup, matrix: Array, denominator: int) -> None:
        matrix = arrays.residues(matrix, denominator)
        upper = arrays.residues(np.triu(matrix) + np.tril(matrix, -1).T, denominator)
        common = math.gcd(denominator, *np.unique(upper).tolist())
        self.group, self.denominator = group, denominator // common
        self.upper = arrays.residues(upper // common, self.denominator)
        self.upper.flags.writeable = False
        orders = arrays.residues(np.array(group.orders, dtype=object), self.denominator)
        squares = np.diagonal(self.upper) * orders % self.denominator * orders % self.denominator
        if len(bad := np.flatnonzero((self.gram * orders % self.denominator).any(axis=0) | (squares != 0))):
            i = bad[0]
            raise InputError(
                f"the spin or braiding of generator {i + 1} does not fit its order {group.orders[i]}"
            )

    @cached_property
    def gram(self) -> Array:
        """The numerators of the generators' braiding, over `denominator`."""
        return arrays.residues(self.upper + self.upper.T, self.denominator)

    @property
    def spins(self) -> tuple[Fraction, ...]:
        """The generators' spins."""
        return tuple(Fraction(a, self.denominator) for a in np.diagonal(self.upper).tolist())

    @property
    def braidings(self) -> tuple[tuple[Fraction, ...], ...]:
        """The generators' braiding."""
        turns = {a: Fraction(a, self.denominator) for a in np.unique(self.gram).tolist()}
        return tuple(tuple(turns[a] for a in row) for row in self.gram.tolist())

    def spin_numerators(self, columns: Array) -> Array:
        """The spin of each column, over `denominator`."""
        table, n = arrays.residues(columns, self.denominator), self.denominator
        return np.asarray((table * arrays.matmul(self.upper, table, n) % n).sum(axis=0) % n)

    def braiding_numerators(self, left: Array, right: Array) -> Array:
        """The braiding of each column of `left` with each column of `right`, over `denominator`."""
        n = self.denominator
        rows = arrays.matmul(arrays.residues(left.T, n), self.gram, n)
        return arrays.matmul(rows, arrays.residues(right, n), n)

    def spin(self, a: Sequence[int]) -> Fraction:
        return Fraction(int(self.spin_numerators(self.group.columns([a]))[0]), self.denominator)

    def braiding(self, a: Sequence[int], b: Sequence[int]) -> Fraction:
        numerator = self.braiding_numerators(self.group.columns([a]), self.group.columns([b]))
        return Fraction(int(numerator[0, 0]), self.denominator)

    def all_columns(self) -> Array:
        """Every element of the group, as columns."""
        if self.group.size > MAX_LISTED:
            raise LimitError(f"listing {brief(self.group.size)} elements is past the limit of {MAX_LISTED:,}")
        return np.indices(self.group.orders).reshape(self.group.rank, self.group.size)

    def spin_counts(self) -> dict[Fraction, int]:
        """How many elements have each spin, by increasing spin."""
        spins, counts = np.unique(self.spin_numerators(self.all_columns()), return_counts=True)
        return {
            Fraction(a, self.denominator): n for a, n in zip(spins.tolist(), counts.tolist(), strict=True)
        }

    def gauss_sum(self) -> GaussSum:
        """The sum of exp(2πi·θ). For a nondegenerate form its phase is the central charge over 8."""
        return gauss_sum(self.upper, self.denominator, self.group.size)

    def orthogonal(self, subgroup: Subgroup) -> Subgroup:
        """The elements that braid trivially with all of `subgroup`."""
        rows = self.braiding_numerators(subgroup.columns, self.group.identity())
        return self.group.kernel(rows, AbelianGroup([self.denominator] * len(rows)))

    @cached_property
    def radical(self) -> Subgroup:
        """The elements that braid trivially with everything."""
        return self.group.kernel(self.gram, AbelianGroup([self.denominator] * self.group.rank))

    @property
    def is_nondegenerate(self) -> bool:
        return self.radical.size == 1

    def is_isotropic(self, subgroup: Subgroup) -> bool:
        """Whether every element of `subgroup` is a boson."""
        return self.restrict(subgroup).denominator == 1

    def pullback(self, source: AbelianGroup, homomorphism: Array) -> QuadraticForm:
        """The form a ↦ θ(homomorphism·a) on `source`."""
        columns, n = arrays.residues(homomorphism, self.denominator), self.denominator
        matrix = arrays.matmul(columns.T, arrays.matmul(self.upper, columns, n), n)
        return QuadraticForm.from_bilinear(source, matrix, n)

    def restrict(self, subgroup: Subgroup) -> QuadraticForm:
        """The form on `subgroup`, in the coordinates of its generators."""
        return self.pullback(AbelianGroup(subgroup.invariant_factors), subgroup.columns)

    def condense(self, bosons: Subgroup) -> QuadraticForm:
        """The form on bosons^⊥ / bosons."""
        if not self.is_isotropic(bosons):
            raise InputError("only a subgroup whose every spin is 0 can be condensed")
        module = self.orthogonal(bosons).modulo(bosons)
        return self.pullback(AbelianGroup(module.invariant_factors), module.generators.to_array())

    def __add__(self, other: QuadraticForm) -> QuadraticForm:
        """The orthogonal sum, with this form's coordinates first."""
        n, split = math.lcm(self.denominator, other.denominator), self.group.rank
        matrix = arrays.zeros((split + other.group.rank,) * 2, n)
        for form, block in ((self, slice(split)), (other, slice(split, None))):
            matrix[block, block] = arrays.residues(form.upper, n) * (n // form.denominator)
        return QuadraticForm.from_bilinear(AbelianGroup(self.group.orders + other.group.orders), matrix, n)

    def __neg__(self) -> QuadraticForm:
        """The mirror image."""
        return QuadraticForm.from_bilinear(self.group, -self.upper, self.denominator)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QuadraticForm):
            return NotImplemented
        alike = (self.group, self.denominator) == (other.group, other.denominator)
        return alike and np.array_equal(self.upper, other.upper)

    def __hash__(self) -> int:
        return hash((self.group, self.spins))

    def __repr__(self) -> str:
        return f"<quadratic form on {self.group} with spins {brief([str(spin) for spin in self.spins])}>"


def as_turn(value: Turn) -> Fraction:
    """A fraction of a turn, in [0, 1)."""
    if isinstance(value, Fraction | Integral) or (
        isinstance(value, str) and re.fullmatch(r"\s*-?[0-9]{1,400}(/0*[1-9][0-9]{0,400})?\s*", value)
    ):
        return Fraction(value) % 1
    raise InputError(f"a fraction of a turn is written as in '3/4', not as {brief(value)}")
