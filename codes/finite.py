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
from stabcas.cas.rings.inputs import MatrixLike, as_matrices, as_matrix
from stabcas.cas.rings.integers import PrimePower, invariant_factors
from stabcas.codes import logicals, paulis
from stabcas.codes.base import Code, Periods, Structure
from stabcas.codes.interval import Sector
from stabcas.codes.sparse import lighter

MAX_QUDITS = 1_000_000


@dataclass(frozen=True, init=False)
class FiniteCode(Code):
    """The code whose stabilizers are the columns (X | Z) of a matrix over Z_d. They may be redundant.

    `stabilizers` is a `Matrix`, a numpy or scipy array, or a list of rows. It is read modulo
    `qudit_dimension`, which is 2 unless a `Matrix` says otherwise. For H_X and H_Z see `FiniteCode.css`, and
    for Pauli strings `stabcas.load`.

    With `phases`, column j is the operator exp(2πi·phases[j])·X^a·Z^b. Without, each is given up to phase.
    `symmetries` are permutations of the qudits that keep the stabilizer group; qudit i goes to entry i.
    A `classical` code has Z checks alone, and its distance counts X-type operators alone.
    The first `x_rows` generators were given as X checks, which a product must know of those that are zero.
    `structure` is what a construction knows of the code, and `gauge` is set by `FiniteCode.subsystem`.

    >>> import numpy as np
    >>> rows = np.array([[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]])
    >>> code = FiniteCode(rows.T)
    >>> code.n, code.k
    (4, 2)
    """

    _: KW_ONLY
    phases: tuple[Fraction, ...] | None = None
    classical: bool = False
    x_rows: int = field(default=0, repr=False, compare=False)
    symmetries: tuple[Array, ...] = field(default=(), repr=False, compare=False)
    torus: ClassVar[None] = None

    def __init__(
        self,
        stabilizers: MatrixLike,
        *,
        structure: Structure | None = None,
        gauge: Matrix | None = None,
        phases: Sequence[Fraction] | None = None,
        classical: bool = False,
        x_rows: int = 0,
        symmetries: Sequence[Array] = (),
        qudit_dimension: int | None = None,
    ) -> None:
        object.__setattr__(self, "phases", None if phases is None else tuple(phases))
        object.__setattr__(self, "classical", classical)
        object.__setattr__(self, "x_rows", x_rows)
        object.__setattr__(self, "symmetries", tuple(symmetries))
        columns = paulis.as_operators(stabilizers, "stabilizers", qudit_dimension)
        super().__init__(columns, structure=structure or Structure(), gauge=gauge)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ring.dimension:
            raise InputError(f"a finite code lies over Z_d, not over {self.ring}; use LatticeCode")
        if self.n > MAX_QUDITS:
            raise LimitError(f"{self.n:,} qudits are past the limit of {MAX_QUDITS:,}")
        if self.classical and paulis.halves(self.stabilizers)[0]:
            raise InputError("a classical code has Z checks alone")
        paulis.require_commuting(
            self.stabilizers, lambda i, j: f"stabilizers {i + 1} and {j + 1}", paulis.GAUGE_ADVICE
        )
        if self.phases is not None:
            if len(self.phases) != self.stabilizers.width:
                raise InputError(
                    f"{self.stabilizers.width} stabilizers cannot have {len(self.phases)} phases"
                )
            paulis.require_code_space(self.stabilizers, self.phases)

    @staticmethod
    def css(
        hx: MatrixLike | None, hz: MatrixLike | None, *, qudit_dimension: int | None = None, **options: Any
    ) -> FiniteCode:
        """The CSS code with the X checks `hx` and the Z checks `hz`, as rows.

        Each is a `Matrix`, a numpy or scipy array, or a list of rows, and is read modulo `qudit_dimension`,
        which is 2 unless a `Matrix` says otherwise. With `hx` None the code is classical. `options` are the
        keywords of `FiniteCode`.

        >>> hamming = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
        >>> FiniteCode.css(hamming, hamming).k
        1
        >>> FiniteCode.css([[1, 1, 1]], [[1, 1, 1]], qudit_dimension=3).logical_dimensions
        (3,)
        """
        if not (named := {name: h for name, h in (("hx", hx), ("hz", hz)) if h is not None}):
            raise InputError("a CSS code needs hx or hz")
        given = as_matrices(qudit_dimension, **named)
        blank = given[0][:0, :]
        x, z = blank if hx is None else given[0], blank if hz is None else given[-1]
        if x.width != z.width:
            raise InputError(f"hx has {x.width} columns and hz has {z.width}; each needs one for every qudit")
        if not x.width:
            raise InputError("the checks have no columns, so there are no qudits")
        stabilizers = Matrix.block_diagonal(x.T, z.T)
        try:
            return FiniteCode(stabilizers, classical=hx is None, x_rows=x.height, **options)
        except paulis.InconsistentCodeError:
            paulis.require_commuting(
                stabilizers,
                lambda i, j: f"row {i + 1} of hx and row {j + 1 - x.height} of hz",
                paulis.GAUGE_ADVICE,
            )
            raise

    @staticmethod
    def subsystem(gauge: MatrixLike, *, qudit_dimension: int | None = None) -> FiniteCode:
        """The subsystem code whose gauge generators are the columns (X | Z) of `gauge`.

        They need not commute. The matrix and `qudit_dimension` are as for `FiniteCode`.

        >>> x = Matrix(Ring(2), [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> z = Matrix(Ring(2), [[1, 0, 1, 0], [0, 1, 0, 1]])
        >>> code = FiniteCode.subsystem(Matrix.block_diagonal(x.T, z.T))
        >>> code.n, code.k, code.gauge_dimensions, code.stabilizers.width
        (4, 1, (2,), 2)
        """
        gauge = paulis.as_operators(gauge, "gauge", qudit_dimension)
        FiniteCode(gauge[:, :0])  # Refuses a bad shape or ring.
        return FiniteCode(lighter(Submodule(paulis.centre(gauge)).basis, paulis.weights), gauge=gauge)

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
        split = paulis.css_split(self.stabilizers) if self.is_css else None
        return split and (split[0].T, split[1].T)

    @cached_property
    def group(self) -> Submodule:
        """The stabilizer group, up to phases."""
        return Submodule(self.stabilizers)

    @property
    def trivial(self) -> Matrix:
        """Generators of the operators that leave the logical qudits alone."""
        return self.stabilizers if self.gauge is None else self.gauge

    @cached_property
    def _local_logicals(self) -> list[tuple[PrimePower, Matrix]]:
        return [(b.part, logicals.local_generators(self.trivial, b)) for b in self.group.bases]

    @cached_property
    def logical_generators(self) -> Matrix:
        """Columns that generate the logical operators. They are cheaper than a basis, and may be redundant.

        For a CSS code, each is of X type or of Z type. Those of a subsystem code commute with its gauge.
        """
        if (known := self.structure.logical_generators()) is not None:
            return known
        return Matrix.hstack(*(lift(columns, self.ring) for _, columns in self._local_logicals))

    @cached_property
    def logical_basis(self) -> logicals.LogicalBasis:
        """Logical operators in conjugate pairs: as columns `x` and `z`, as `strings()` or as `rows()`."""
        return logicals.logical_basis(self._local_logicals, self.ring)

    @cached_property
    def logical_dimensions(self) -> tuple[int, ...]:
        """The dimensions of the logical qudits, each dividing the next."""
        if (known := self.structure.logical_dimensions()) is not None:
            return known
        if self.is_subsystem:
            return logicals.paired_dimensions(self.logical_generators)
        orders: list[int] = []
        for basis in self.group.bases:
            pivots = basis.leads().terms.coefficients
            if (pivots != 1).any():
                return self.logical_basis.dimensions
            orders += [basis.part.modulus] * (self.n - len(pivots))
        return invariant_factors(orders)

    @cached_property
    def gauge_dimensions(self) -> tuple[int, ...]:
        """The same for the gauge qudits of a subsystem code."""
        return logicals.paired_dimensions(self.trivial)

    @property
    def sectors(self) -> tuple[Sector, ...]:
        """The sorts of operator whose least weights make up the distance."""
        return ("x", "z") if self.css_checks else ("all",)

    @property
    def has_distance(self) -> bool:
        """Whether there is any logical operator."""
        return bool(self.logical_dimensions)

    @property
    def degeneracy(self) -> int:
        """The dimension of the code space."""
        return code_space_dimension(self.logical_dimensions)

    @property
    def k(self) -> int | None:
        """The number of logical qudits, or None unless each has dimension d."""
        return logical_count(self.logical_dimensions, self.qudit_dimension)

    def is_logical(self, operator: MatrixLike) -> bool:
        """Whether a column commutes with the stabilizers, and is neither one nor a gauge operator."""
        if isinstance(operator, np.ndarray) and operator.ndim == 1:
            operator = operator[:, None]
        operator = as_matrix(operator, "operator", self.ring)
        if paulis.commutators(self.stabilizers, operator):
            return False
        if self.gauge is None:
            return operator not in self.group
        return bool(paulis.commutators(self.logical_generators, operator))

    def is_symmetry(self, permutation: Array) -> bool:
        """Whether moving qudit i to permutation[i] keeps the group of the generators."""
        if not np.array_equal(np.sort(permutation), np.arange(self.n)):
            return False
        sources = np.argsort(permutation)
        moved = np.concatenate([sources, sources + self.n])
        span = Submodule(self.gauge) if self.gauge else self.group
        return span.contains(self.generators[moved, :])


def code_space_dimension(dimensions: Sequence[int]) -> int:
    return math.prod(dimension**count for dimension, count in Counter(dimensions).items())


def logical_count(dimensions: Sequence[int], d: int) -> int | None:
    return len(dimensions) if set(dimensions) <= {d} else None
