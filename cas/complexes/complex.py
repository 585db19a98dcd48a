"""Cochain complexes of free modules over Z_d or a Laurent ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.modules.quotient import Quotient, quotient
from stabcas.cas.modules.submodule import kernel
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring

MAX_MAPS = 256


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

    def __init__(self, maps: Iterable[Matrix], start: int = 0) -> None:
        given = tuple(maps)
        if not given:
            raise InputError("a complex needs at least one map; it may have no rows")
        for i, (first, second) in enumerate(pairwise(given), 1):
            if first.ring != second.ring:
                raise InputError(f"map {i} lies over {first.ring}, and map {i + 1} over {second.ring}")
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
        from stabcas.cas.complexes.product import TensorProduct

        return TensorProduct(self, other).complex

    def apply(self, functor: Callable[[Matrix], Matrix]) -> Complex:
        """The image under a function that respects products, such as `Sublattice.wrap`."""
        return Complex.unchecked(map(functor, self.maps), self.start)

    def __repr__(self) -> str:
        ranks = " → ".join(str(self.rank(degree)) for degree in self.degrees)
        return f"<complex {ranks} over {self.ring}, from degree {self.start}>"
