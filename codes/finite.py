"""A stabilizer code on finitely many qudits."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Submodule
from stabcas.cas.modules.submodule import lift
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import PrimePower, invariant_factors
from stabcas.codes import logicals, paulis
from stabcas.codes.base import Code, Periods

MAX_QUDITS = 1_000_000


@dataclass(frozen=True)
class FiniteCode(Code):
    """The code whose stabilizers are the columns (X | Z) of a matrix over Z_d. They may be redundant.

    With `phases`, column j is the operator exp(2πi·phases[j])·X^a·Z^b. Without, each is given up to phase.
    `symmetries` are permutations of the qudits that keep the stabilizer group; qudit i goes to entry i.
    A `classical` code has Z checks alone, and its distance counts X-type operators alone.
    The first `x_rows` generators were given as X checks, which a product must know of those that are zero.

    >>> code = FiniteCode.css(Matrix(Ring(2), [[1, 1, 1, 1]]), Matrix(Ring(2), [[1, 1, 1, 1]]))
    >>> code.n, code.k
    (4, 2)
    """

    _: KW_ONLY
    phases: tuple[Fraction, ...] | None = None
    classical: bool = False
    x_rows: int = field(default=0, repr=False, compare=False)
    symmetries: tuple[Array, ...] = field(default=(), repr=False, compare=False)
    torus: ClassVar[None] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ring.dimension:
            raise InputError(f"a finite code lies over Z_d, not over {self.ring}; use LatticeCode")
        if self.n > MAX_QUDITS:
            raise LimitError(f"{self.n:,} qudits are past the limit of {MAX_QUDITS:,}")
        if self.classical and paulis.halves(self.stabilizers)[0]:
            raise InputError("a classical code has Z checks alone")
        paulis.require_commuting(self.stabilizers, lambda i, j: f"stabilizers {i + 1} and {j + 1}")
        if self.phases is not None:
            if len(self.phases) != self.stabilizers.width:
                raise InputError(
                    f"{self.stabilizers.width} stabilizers cannot have {len(self.phases)} phases"
                )
            paulis.require_code_space(self.stabilizers, self.phases)

    @staticmethod
    def css(hx: Matrix | None, hz: Matrix | None, **options: Any) -> FiniteCode:
        """From the X and the Z checks, as rows. With `hx` None the code is classical."""
        given = hz if hx is None else hx
        if given is None:
            raise InputError("a CSS code needs hx or hz")
        x, z = (given[:0, :] if h is None else h for h in (hx, hz))
        if x.width != z.width:
            raise InputError(f"hx has {x.width} columns and hz has {z.width}; each needs one for every qudit")
        if not x.width:
            raise InputError("the checks have no columns, so there are no qudits")
        stabilizers = Matrix.block_diagonal(x.T, z.T)
        try:
            return FiniteCode(stabilizers, classical=hx is None, x_rows=x.height, **options)
        except paulis.InconsistentCodeError:
            paulis.require_commuting(
                stabilizers, lambda i, j: f"row {i + 1} of hx and row {j + 1 - x.height} of hz"
            )
            raise

    @property
    def n(self) -> int:
        return self.stabilizers.height // 2

    @property
    def qudit_count(self) -> int:
        return self.n

    @property
    def constraints(self) -> Matrix:
        return self.stabilizers[:, :0]

    def with_torus(self, periods: Periods | None) -> FiniteCode:
        """A finite code takes no periods, and without them is its own result."""
        if periods is not None:
            raise InputError("this code is finite already; only a lattice code takes a torus")
        return self

    def on_torus(self, periods: Periods | None = None) -> FiniteCode:
        return self.with_torus(periods)

    @property
    def checks(self) -> Matrix:
        """The stabilizers as rows [X | Z]."""
        return self.stabilizers.T

    @cached_property
    def css_checks(self) -> tuple[Matrix, Matrix] | None:
        """(hx, hz), without zero rows, if each generator is of X type or of Z type."""
        split = paulis.css_split(self.stabilizers)
        return split and (split[0].T, split[1].T)

    @cached_property
    def group(self) -> Submodule:
        """The stabilizer group, up to phases."""
        return Submodule(self.stabilizers)

    @cached_property
    def _local_logicals(self) -> list[tuple[PrimePower, Matrix]]:
        return [(b.part, logicals.local_generators(self.stabilizers, b)) for b in self.group.bases]

    @cached_property
    def logical_generators(self) -> Matrix:
        """Columns that generate the logical operators. They are cheaper than a basis, and may be redundant.

        For a CSS code, each is of X type or of Z type.
        """
        if (known := self.structure.logical_generators()) is not None:
            return known
        return Matrix.hstack(*(lift(columns, self.ring) for _, columns in self._local_logicals))

    @cached_property
    def logical_basis(self) -> logicals.LogicalBasis:
        """Logical operators in conjugate pairs."""
        return logicals.logical_basis(self._local_logicals, self.ring)

    @cached_property
    def logical_dimensions(self) -> tuple[int, ...]:
        """The dimensions of the logical qudits, each dividing the next."""
        if (known := self.structure.logical_dimensions()) is not None:
            return known
        orders: list[int] = []
        for basis in self.group.bases:
            pivots = basis.leads().terms.coefficients
            if (pivots != 1).any():
                return self.logical_basis.dimensions
            orders += [basis.part.modulus] * (self.n - len(pivots))
        return invariant_factors(orders)

    @property
    def degeneracy(self) -> int:
        """The dimension of the code space."""
        return code_space_dimension(self.logical_dimensions)

    @property
    def k(self) -> int | None:
        """The number of logical qudits, or None unless each has dimension d."""
        return logical_count(self.logical_dimensions, self.qudit_dimension)

    def is_logical(self, operator: Matrix) -> bool:
        """Whether a column commutes with the stabilizers and is not one."""
        return not paulis.commutators(self.stabilizers, operator) and operator not in self.group

    def is_symmetry(self, permutation: Array) -> bool:
        """Whether moving qudit i to permutation[i] keeps the stabilizer group."""
        if not np.array_equal(np.sort(permutation), np.arange(self.n)):
            return False
        sources = np.argsort(permutation)
        return self.group.contains(self.stabilizers[np.concatenate([sources, sources + self.n]), :])


def code_space_dimension(dimensions: Sequence[int]) -> int:
    return math.prod(dimension**count for dimension, count in Counter(dimensions).items())


def logical_count(dimensions: Sequence[int], d: int) -> int | None:
    return len(dimensions) if set(dimensions) <= {d} else None
