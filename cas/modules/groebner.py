"""The strong Gröbner basis of a matrix's columns over one factor Z_{p^e} of the coefficients."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.kernels import _algebra
from stabcas.cas.modules import buchberger
from stabcas.cas.modules.buchberger import PackedTerms
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.rings import arrays
from stabcas.cas.rings.integers import PrimePower
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring


class LocalBasis:
    """The reduced strong Gröbner basis of the columns of `generators`, modulo `part`.

    Every term in the first `top` rows outranks every term in the others. So the elements that lead in
    the others have nothing in the first `top` rows, and are a basis of all such vectors in the span.
    Matrices that come out lie over Z_{p^e}; with no variables this is the Howell form.
    """

    def __init__(
        self, generators: Matrix, part: PrimePower, order: TermOrder, top: int, *, plain: bool = False
    ) -> None:
        self.part, self.order, self.size, self.top = part, order, generators.height, top
        self.ring = Ring(part.modulus, generators.ring.variables)
        self._generators, self._plain = generators, plain
        self._built: _algebra.Basis | buchberger.Basis | None = None

    def __getstate__(self) -> dict[str, object]:
        """A copy computes its basis again when it is used, and finds the same one."""
        return vars(self) | {"_built": None}

    @property
    def _engine(self) -> _algebra.Basis | buchberger.Basis:
        if self._built is None:
            check_time()
            native = self.part.modulus < arrays.WORD_MODULUS and not self._plain
            with _size_limit():
                self._built = (_algebra.Basis if native else buchberger.Basis)(
                    self.part.prime,
                    self.part.exponent,
                    self.size,
                    self.top,
                    self.order.variables,
                    self.order.groups,
                    self.order.weights,
                    self.order.position_before_degree,
                    self._pack(self._generators),
                    check_time,
                )
        return self._built

    def elements(self, first: int = 0, last: int | None = None) -> Matrix:
        """As columns, by increasing lead: the elements that lead in a row of [first, last)."""
        with _size_limit():
            return self._unpack(self._engine.elements(first, self.size if last is None else last, check_time))

    def leads(self) -> Matrix:
        """As columns, the leading term of each element. Its coefficient is a power of p."""
        return self._unpack(self._engine.leads())

    def reduce(self, vectors: Matrix) -> Matrix:
        """The canonical normal form of each column. Missing rows at the bottom count as zero."""
        with _size_limit():
            return self._unpack(self._engine.reduce(self._pack(vectors), check_time))

    def _pack(self, vectors: Matrix) -> PackedTerms:
        terms = vectors.over(self.ring).terms
        for v in self.order.uninverted:
            if (terms.exponents[:, v] < 0).any():
                raise InputError(f"this term order has no inverse for the variable {self.ring.variables[v]}")
        terms = terms.select(np.argsort(terms.columns, kind="stable"))
        return vectors.width, terms.columns, terms.rows, terms.exponents, terms.coefficients

    def _unpack(self, packed: PackedTerms) -> Matrix:
        count, columns, rows, exponents, coefficients = packed
        return Matrix.from_terms(self.ring, (self.size, count), rows, columns, exponents, coefficients)


@contextmanager
def _size_limit() -> Iterator[None]:
    try:
        yield
    except _algebra.TooLarge as error:
        raise LimitError(f"{error} is past the limit of 4 GB") from None
