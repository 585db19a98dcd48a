"""The linear algebra that the C++ sees: no Paulis, and one prime power."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from stabcas.cas import Matrix, Submodule
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import prime_powers
from stabcas.codes.distance import _native

Word: TypeAlias = list[tuple[int, int]]
"""A sparse vector, as pairs (coordinate, value)."""
MAX_MODULUS = 1 << 62
"""The C++ takes prime powers below this."""
_MAX_PARITY_SITES = 5000


def packed(matrix: Matrix) -> tuple[int, Array, Array, Array]:
    rows, columns, _, values = matrix.terms
    return matrix.height, rows, columns, values.astype(np.int64, copy=False)


@dataclass(frozen=True)
class Problem:
    """Find the lightest v over Z_{p^e} with checks·v = 0 and labels·v ≠ 0.

    Coordinate j lies at site j mod `sites`, and the weight counts sites. Both matrices send the rows of
    `trivial` to zero.
    """

    sites: int
    checks: Matrix
    labels: Matrix
    trivial: Matrix

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.sites, self.checks, self.labels, self.trivial)

    @property
    def modulus(self) -> int:
        return self.checks.ring.modulus

    @property
    def prime(self) -> int:
        return prime_powers(self.modulus)[0].prime

    @property
    def width(self) -> int:
        """The number of coordinates at a site."""
        return self.checks.width // self.sites

    @cached_property
    def native(self) -> _native.Problem:
        matrices = packed(self.checks), packed(self.labels), packed(self.trivial)
        return _native.Problem(self.prime, self.modulus, self.sites, self.width, *matrices)

    @cached_property
    def information_sets(self) -> _native.InformationSets:
        return self.native.information_sets(check_time)

    @cached_property
    def is_even(self) -> bool:
        """True only if every solution has even weight, because the checks span the row of ones."""
        if (self.modulus, self.width) != (2, 1):
            return False
        degrees = np.bincount(self.checks.terms.columns, minlength=self.sites)
        if (degrees % 2).all():
            return True
        if self.sites > _MAX_PARITY_SITES:
            return False
        return Matrix(self.checks.ring, np.ones((self.sites, 1), np.int64)) in Submodule(self.checks.T)
