"""Sparse matrices of Laurent polynomials. Over a ring with no variables they are matrices over Z_d."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.polynomial import Polynomial, Ring
from stabcas.cas.rings.terms import Selection, Terms, canonical_terms, picked

Entry: TypeAlias = Polynomial | int | str
MAX_DENSE_ENTRIES = 400_000_000
_CHUNK = 2_000_000
_SHOWN = 40


class Matrix:
    """An immutable matrix over a `Ring`. A vector is a matrix with one column.

    `terms` is sorted by row, column and exponents, and holds no zero, so equal matrices have equal terms.

    >>> a = Matrix(Ring(4, "x"), [["1 + x", 2]])
    >>> (a @ a.dagger)[0, 0]
    2 + x^-1 + x
    """

    __slots__ = ("ring", "shape", "terms")
    __array_ufunc__ = None
    ring: Ring
    shape: tuple[int, int]
    terms: Terms

    def __init__(self, ring: Ring, rows: Iterable[Iterable[Entry]] | Array, width: int | None = None) -> None:
        """From rows of polynomials, integers or text. `width` is needed only if there are no rows."""
        if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "biu":
            i, j = np.nonzero(rows)
            self._fill(ring, rows.shape, i, j, None, rows[i, j])
            return
        table = [list(row) for row in rows]
        if width is None:
            width = len(table[0]) if table else rows.shape[-1] if isinstance(rows, np.ndarray) else 0
        origin, found = (0,) * ring.dimension, []
        for number, row in enumerate(table):
            if len(row) != width:
                raise InputError(f"row {number + 1} has {len(row)} entries, and the matrix has width {width}")
            for place, entry in enumerate(row):
                if type(entry) is not int:
                    found += [(number, place, m, c) for m, c in ring(entry).terms.items()]
                elif entry:
                    found.append((number, place, origin, entry))
        self._fill(ring, (len(table), width), *(zip(*found, strict=True) if found else ([], [], None, [])))

    @staticmethod
    def from_terms(
        ring: Ring,
        shape: tuple[int, int],
        rows: ArrayLike,
        columns: ArrayLike,
        exponents: ArrayLike | None = None,
        coefficients: ArrayLike = 1,
    ) -> Matrix:
        """The sum of the given terms. Exponents default to zero, and one coefficient may serve for all."""
        matrix = Matrix.__new__(Matrix)
        matrix._fill(ring, shape, rows, columns, exponents, coefficients)
        return matrix

    def _fill(self, ring: Ring, shape: Sequence[int], *data: Any) -> None:
        object.__setattr__(self, "terms", canonical_terms(ring, shape, *data))
        object.__setattr__(self, "shape", (int(shape[0]), int(shape[1])))
        object.__setattr__(self, "ring", ring)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a matrix is immutable")

    def __reduce__(self) -> tuple[object, ...]:
        return Matrix.from_terms, (self.ring, self.shape, *self.terms)

    @staticmethod
    def zeros(ring: Ring, height: int, width: int) -> Matrix:
        return Matrix.from_terms(ring, (height, width), [], [])

    @staticmethod
    def identity(ring: Ring, size: int) -> Matrix:
        return Matrix.from_terms(ring, (size, size), np.arange(size), np.arange(size))

    @staticmethod
    def hstack(*blocks: Matrix) -> Matrix:
        """The blocks side by side."""
        return _joined(blocks, down=False, across=True)

    @staticmethod
    def vstack(*blocks: Matrix) -> Matrix:
        """The blocks one under another."""
        return _joined(blocks, down=True, across=False)

    @staticmethod
    def block_diagonal(*blocks: Matrix) -> Matrix:
        return _joined(blocks, down=True, across=True)

    @property
    def height(self) -> int:
        return self.shape[0]

    @property
    def width(self) -> int:
        return self.shape[1]

    @property
    def T(self) -> Matrix:
        rows, columns, exponents, coefficients = self.terms
        return Matrix.from_terms(self.ring, (self.width, self.height), columns, rows, exponents, coefficients)

    @property
    def dagger(self) -> Matrix:
        """The transpose with every variable inverted."""
        return self.bar().T

    def bar(self) -> Matrix:
        return self._with(exponents=-self.terms.exponents)

    def _with(self, **changes: Array) -> Matrix:
        return Matrix.from_terms(self.ring, self.shape, *self.terms._replace(**changes))

    def shift(self, exponents: ArrayLike) -> Matrix:
        """This matrix times a monomial, or, given one row of exponents for each column, times one each."""
        offsets = np.asarray(exponents, dtype=np.int64)
        offsets = offsets[self.terms.columns] if offsets.ndim == 2 else offsets
        return self._with(exponents=self.terms.exponents + offsets)

    def extents(self) -> tuple[Array, Array]:
        """The least and the greatest exponents in each column, one row for each. A zero column has zeros."""
        low = np.zeros((self.width, self.ring.dimension), np.int64)
        low[self.terms.columns] = self.terms.exponents
        high = low.copy()
        np.minimum.at(low, self.terms.columns, self.terms.exponents)
        np.maximum.at(high, self.terms.columns, self.terms.exponents)
        return low, high

    def over(self, ring: Ring) -> Matrix:
        """The same entries in another ring: variables go by name, and coefficients as integers in [0, d)."""
        if ring == self.ring:
            return self
        images = np.array([[int(a == b) for b in ring.variables] for a in self.ring.variables], np.int64)
        for axis, name in enumerate(self.ring.variables):
            if name not in ring.variables and self.terms.exponents[:, axis].any():
                raise InputError(f"the matrix uses the variable {name}, which {ring} lacks")
        return self.substitute(images, ring)

    def substitute(self, images: ArrayLike, ring: Ring | None = None) -> Matrix:
        """Sends the i-th variable to the monomial of `ring` whose exponents are `images[i]`."""
        ring = ring or self.ring
        table = np.asarray(images, dtype=np.int64).reshape(self.ring.dimension, ring.dimension)
        terms = self.terms._replace(exponents=self.terms.exponents @ table)
        return Matrix.from_terms(ring, self.shape, *terms)

    def constant_term(self) -> Matrix:
        """The matrix over Z_d of the entries' constant terms."""
        rows, columns, _, coefficients = self.terms.select(np.flatnonzero(~self.terms.exponents.any(axis=1)))
        return Matrix.from_terms(Ring(self.ring.modulus), self.shape, rows, columns, None, coefficients)

    def nonzero_columns(self) -> Array:
        return np.flatnonzero(np.bincount(self.terms.columns, minlength=self.width))

    def nonzero_rows(self) -> Array:
        return np.flatnonzero(np.bincount(self.terms.rows, minlength=self.height))

    def to_array(self) -> Array:
        """A matrix of constants, as a dense array of integers in [0, d)."""
        if self.terms.exponents.any():
            raise InputError("only a matrix of constants is an array of integers")
        if self.height * self.width > MAX_DENSE_ENTRIES:
            raise LimitError(f"a dense {self.height:,}×{self.width:,} matrix is past the limit of size")
        array = arrays.zeros(self.shape, self.ring.modulus)
        array[self.terms.rows, self.terms.columns] = self.terms.coefficients
        return array

    def tolist(self) -> list[list[Polynomial]]:
        entries: dict[tuple[int, int], dict[tuple[int, ...], int]] = {}
        for i, j, m, c in zip(*(array.tolist() for array in self.terms), strict=True):
            entries.setdefault((i, j), {})[tuple(m)] = c
        table = [[self.ring(0)] * self.width for _ in range(self.height)]
        for (i, j), terms in entries.items():
            table[i][j] = Polynomial(self.ring, terms)
        return table

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Polynomial: ...
    @overload
    def __getitem__(self, key: tuple[Selection, Selection | int] | tuple[int, Selection]) -> Matrix: ...
    def __getitem__(self, key: tuple[Selection | int, Selection | int]) -> Polynomial | Matrix:
        """An entry, or the submatrix of the chosen rows and columns, in the order given."""
        if not (isinstance(key, tuple) and len(key) == 2):
            raise TypeError("a matrix takes two indices, as in a[0, 1] or a[:, 1]")
        terms, shape = self.terms, list(self.shape)
        for axis, choice in enumerate(key):
            if not (isinstance(choice, slice) and choice == slice(None)):
                terms, shape[axis] = picked(terms, axis, choice, shape[axis])
        result = Matrix.from_terms(self.ring, (shape[0], shape[1]), *terms)
        return result.tolist()[0][0] if all(isinstance(choice, Integral) for choice in key) else result

    def _require(self, other: Matrix, fits: bool, verb: str) -> None:
        if other.ring != self.ring:
            raise InputError(f"cannot {verb} matrices over {self.ring} and {other.ring}")
        if not fits:
            raise InputError(f"cannot {verb} matrices of shapes {self.shape} and {other.shape}")

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        self._require(other, self.shape == other.shape, "add")
        return _joined((self, other), down=False, across=False)

    def __neg__(self) -> Matrix:
        return self._with(coefficients=-self.terms.coefficients)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, scalar: Polynomial | int) -> Matrix:
        if isinstance(scalar, Integral):
            return self._with(coefficients=self.terms.coefficients * (int(scalar) % self.ring.modulus))
        return self.kron(Matrix(self.ring, [[scalar]])) if isinstance(scalar, Polynomial) else NotImplemented

    __rmul__ = __mul__

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        self._require(other, self.width == other.height, "multiply")
        left, right, shape = self.terms, other.terms, (self.height, other.width)
        starts = np.searchsorted(right.rows, left.columns)
        counts = np.searchsorted(right.rows, left.columns, side="right") - starts
        total = int(counts.sum())
        dense = self.width * (self.height + other.width) + self.height * other.width
        if not self.ring.dimension and dense < min(4 * total, MAX_DENSE_ENTRIES // 8):
            product = arrays.matmul(self.to_array(), other.to_array(), self.ring.modulus)
            return Matrix(self.ring, product, other.width)
        # Pairs of terms are expanded a chunk at a time, so that memory follows the size of the result.
        cuts = [0, *np.searchsorted(np.cumsum(counts), range(_CHUNK, total, _CHUNK)).tolist(), len(counts)]
        parts: list[Matrix] = []
        for chunk in map(slice, cuts, cuts[1:]):
            check_time()
            a = left.select(np.repeat(np.arange(chunk.start, chunk.stop), counts[chunk]))
            b = right.select(arrays.ranges(starts[chunk], counts[chunk]))
            sums, products = a.exponents + b.exponents, a.coefficients * b.coefficients
            parts.append(Matrix.from_terms(self.ring, shape, a.rows, b.columns, sums, products))
            if sum(len(part.terms.rows) for part in parts[1:]) > len(parts[0].terms.rows) + _CHUNK:
                parts = [_joined(parts, down=False, across=False)]
        return _joined(parts, down=False, across=False)

    def __pow__(self, power: int) -> Matrix:
        if power < 0 or self.height != self.width:
            raise InputError(f"cannot raise a matrix of shape {self.shape} to the power {power}")
        result = Matrix.identity(self.ring, self.height)
        for bit in bin(power)[2:]:
            result = result @ result @ self if bit == "1" else result @ result
        return result

    def kron(self, other: Matrix) -> Matrix:
        """The Kronecker product: row (i, k) is number i·other.height + k, and likewise for columns."""
        self._require(other, True, "multiply")
        i, j = np.indices((len(self.terms.rows), len(other.terms.rows))).reshape(2, -1)
        a, b = self.terms.select(i), other.terms.select(j)
        return Matrix.from_terms(
            self.ring,
            (self.height * other.height, self.width * other.width),
            a.rows * other.height + b.rows,
            a.columns * other.width + b.columns,
            a.exponents + b.exponents,
            a.coefficients * b.coefficients,
        )

    def __bool__(self) -> bool:
        """Whether any entry is nonzero."""
        return bool(len(self.terms.rows))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        alike = self.ring == other.ring and self.shape == other.shape
        return alike and all(map(np.array_equal, self.terms, other.terms))

    def __hash__(self) -> int:
        places = (array.tobytes() for array in self.terms[:3])
        return hash((self.ring, self.shape, *places, tuple(self.terms.coefficients.tolist())))

    def __repr__(self) -> str:
        if max(self.shape) > _SHOWN or not min(self.shape):
            return f"<{self.height}×{self.width} matrix over {self.ring} with {len(self.terms.rows)} terms>"
        return "[" + ",\n ".join(str(row) for row in self.tolist()) + "]"

    def latex(self) -> str:
        body = r" \\ ".join(" & ".join(entry.latex() for entry in row) for row in self.tolist())
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if max(self.shape) <= _SHOWN else None


def _joined(blocks: Sequence[Matrix], *, down: bool, across: bool) -> Matrix:
    """The sum of the blocks, each placed after the last in the directions asked for."""
    if not blocks:
        raise InputError("stacking needs at least one matrix")
    first, top, left, parts = blocks[0], 0, 0, []
    if len(blocks) == 1:
        return first
    for block in blocks:
        fits = (down or block.height == first.height) and (across or block.width == first.width)
        first._require(block, fits, "stack")
        parts.append(block.terms._replace(rows=block.terms.rows + top, columns=block.terms.columns + left))
        top, left = top + down * block.height, left + across * block.width
    shape = (top if down else first.height, left if across else first.width)
    return Matrix.from_terms(first.ring, shape, *map(np.concatenate, zip(*parts, strict=True)))
