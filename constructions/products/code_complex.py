"""CSS codes as complexes: X checks at degree −1, qudits at 0, Z checks at 1, and metachecks beyond."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring, Sublattice
from stabcas.cas.complexes import Complex, TensorProduct
from stabcas.cas.complexes.relations import extend
from stabcas.cas.complexes.symmetry import Symmetry, induced
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.sublattice import MAX_UNFOLDED_TERMS
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.base import Periods
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.kunneth import Kunneth, Origin
from stabcas.constructions.sizes import require_qudits


@dataclass(frozen=True)
class CodeComplex:
    """A complex read as a code, finite or on a lattice (Secs. I.1 and I.2 of arXiv:2603.08711).

    >>> chain = CodeComplex.of(FiniteCode.css(None, Matrix(Ring(2), [[1, 1, 0], [0, 1, 1]])))
    >>> chain.complex, chain.gauge().complex
    (<complex 3 → 2 over Z_2, from degree 0>, <complex 3 → 2 over Z_2, from degree -1>)
    """

    complex: Complex
    torus: Sublattice | None = None
    symmetries: tuple[Symmetry, ...] = field(default=(), repr=False, compare=False)
    origin: Origin[CodeComplex] | None = field(default=None, repr=False, compare=False)

    @staticmethod
    def of(code: AnyCode | CodeComplex) -> CodeComplex:
        """The checks as given, redundant ones too. A code made from a complex gives that complex back."""
        if isinstance(code, CodeComplex):
            return code
        if isinstance(code.structure, FromComplex):
            whole = code.structure.whole
            return replace(whole, torus=code.torus) if code.ring.dimension else whole
        x, z = paulis.halves(code.terms)
        if len(mixed := np.intersect1d(x.nonzero_columns(), z.nonzero_columns())):
            raise InputError(
                f"this code is not CSS: generator {mixed[0] + 1} has both an X part and a Z part, "
                "and a complex needs each to be of one type"
            )
        is_x = np.isin(np.arange(x.width), x.nonzero_columns())
        x_rows, symmetries = (code.x_rows, code.symmetries) if isinstance(code, FiniteCode) else (0, ())
        is_x[:x_rows] = True
        complex_ = Complex.unchecked([x[:, is_x], z[:, ~is_x].dagger], -1)
        return CodeComplex(complex_, code.torus, acting_on(complex_, ({0: p} for p in symmetries)))

    @property
    def ring(self) -> Ring:
        return self.complex.ring

    def shift(self, degree: int) -> CodeComplex:
        """The complex with its qudits moved to this degree."""
        if not degree:
            return self
        origin = self.origin and replace(
            self.origin, offset=self.origin.offset + (-degree if self.origin.dual else degree)
        )
        symmetries = tuple({n - degree: p for n, p in symmetry.items()} for symmetry in self.symmetries)
        return CodeComplex(self.complex.shift(degree), self.torus, symmetries, origin)

    def hadamard(self) -> CodeComplex:
        """X and Z exchanged: the dual complex."""
        origin = self.origin and replace(self.origin, dual=not self.origin.dual)
        symmetries = tuple({-n: p for n, p in symmetry.items()} for symmetry in self.symmetries)
        return CodeComplex(self.complex.dual(), self.torus, symmetries, origin)

    def gauge(self) -> CodeComplex:
        """Gauges the X symmetries: the Z checks become the qudits, and their metachecks the Z checks."""
        return self.shift(1)

    def ungauge(self) -> CodeComplex:
        """The X checks become the qudits."""
        return self.shift(-1)

    def transpose(self) -> CodeComplex:
        """The Hadamard of the gauged code. Of a classical code, this transposes the check matrix."""
        return self.gauge().hadamard()

    def with_metachecks(self, weight: int) -> CodeComplex:
        """Extended by the relations of at most this weight, and by theirs in turn (Sec. VI.1)."""
        longer = extend(self.complex, weight)[0]
        inner = ({n: p for n, p in symmetry.items() if abs(n) <= 1} for symmetry in self.symmetries)
        return CodeComplex(longer, self.torus, acting_on(longer, inner))

    def on_torus(self, periods: Periods | None = None) -> CodeComplex:
        """The finite complex. A finite one is its own."""
        if not self.ring.dimension and periods is None:
            return self
        torus = self.torus if periods is None else Sublattice(periods).fitting(self.ring)
        if torus is None:
            raise InputError("this lattice code has no torus; give one, such as 12x6")
        require_qudits(self.complex.rank(0) * torus.index)
        if (largest := max(len(m.terms.rows) for m in self.complex.maps) * torus.index) > MAX_UNFOLDED_TERMS:
            raise LimitError(f"a map of {largest:,} terms is past the limit of {MAX_UNFOLDED_TERMS:,}")
        wrapped, cells = self.complex.apply(torus.wrap), torus.index

        def unfolded(in_cell: Symmetry, step: list[int]) -> Symmetry:
            check_time()
            moved = torus.translation(step)
            return {n: (cells * p[:, None] + moved).ravel() for n, p in in_cell.items()}

        fixed = {n: np.arange(self.complex.rank(n)) for n in self.complex.degrees}
        symmetries = [unfolded(fixed, step) for step in np.eye(torus.dimension, dtype=int).tolist()]
        symmetries += [unfolded(symmetry, [0] * torus.dimension) for symmetry in self.symmetries]
        return CodeComplex(wrapped, None, tuple(symmetries), self._origin_on(torus))

    def _origin_on(self, torus: Sublattice) -> Origin[CodeComplex] | None:
        """If each factor has variables and periods of its own, the product on the torus is a product too."""
        if not (origin := self.origin):
            return None
        split, form = origin.left.ring.dimension, np.array(torus.hermite)
        if split + origin.right.ring.dimension != torus.dimension or form[:split, split:].any():
            return None
        factors, cells = [], []
        for factor, periods in ((origin.left, form[:split, :split]), (origin.right, form[split:, split:])):
            try:
                factors.append(factor.on_torus(periods.tolist() or None))
            except LimitError:
                return None
            cells.append(int(np.prod(np.diagonal(periods))))
        left, right = (qudits_of(f.complex) if origin.concatenated else f.complex for f in factors)
        product = TensorProduct(left, right, cells=(cells[0], cells[1]))
        return replace(origin, left=factors[0], right=factors[1], product=product)

    def code(self) -> AnyCode:
        """The code at degree 0. A finite one with no X checks is classical."""
        if self.ring.dimension:
            return LatticeCode(self.stabilizers(), torus=self.torus, structure=FromComplex(self))
        return self.finite_code(0, classical=not self.complex.rank(-1))

    def finite_code(self, degree: int, classical: bool = False) -> FiniteCode:
        if (degree, classical) not in self._codes:
            whole = self.shift(degree)
            self._codes[degree, classical] = FiniteCode(
                whole.stabilizers(),
                classical=classical,
                symmetries=tuple(symmetry[0] for symmetry in whole.symmetries),
                structure=FromComplex(whole),
                x_rows=whole.complex.rank(-1),
            )
        return self._codes[degree, classical]

    @cached_property
    def _codes(self) -> dict[tuple[int, bool], FiniteCode]:
        return {}

    def stabilizers(self) -> Matrix:
        """The X checks, then the Z checks, as columns (X | Z)."""
        if not self.complex.rank(0):
            ends = self.complex.degrees[0], self.complex.degrees[-1]
            raise InputError(f"there are no qudits: the complex runs from degree {ends[0]} to {ends[1]}")
        require_qudits(self.complex.rank(0))
        return Matrix.block_diagonal(self.complex.differential(-1), self.complex.differential(0).dagger)

    @property
    def metachecks(self) -> Mapping[str, Matrix]:
        """Under "x" and "z", the complex's relations among the checks of that type, as rows."""
        return {"x": self.complex.differential(-2).T, "z": self.complex.differential(1).bar()}


class FromComplex(Kunneth):
    """The `structure` of a code that keeps its complex, for further products and for its torus."""

    def __init__(self, whole: CodeComplex) -> None:
        super().__init__(whole.complex, whole.origin)
        self.whole = whole

    def on_torus(self, torus: Sublattice) -> FiniteCode:
        return self.whole.on_torus(torus).finite_code(0)


def acting_on(complex_: Complex, symmetries: Iterable[Symmetry]) -> tuple[Symmetry, ...]:
    """Those that extend to the whole complex. One may keep the group and not permute the checks."""
    found = []
    for symmetry in symmetries:
        check_time()
        with suppress(InputError):
            found.append(induced(complex_, symmetry))
    return tuple(found)


def qudits_of(complex_: Complex) -> Complex:
    """Degree 0 alone."""
    return Complex([Matrix.zeros(complex_.ring, 0, complex_.rank(0))])
