"""What a matrix file holds, before it is known which code that is."""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime

MAX_MATRIX_SIDE = 4_000_000
MAX_DENSE_CELLS = 100_000_000
LAYOUTS = ("classical", "xz", "interleaved", "css", "generator")
ALIST_ORDERS = ("columns", "rows")
_NUMERAL = re.compile(r"[-+]?(?:[0-9]{1,400}(?:\.[0-9]{0,400})?|\.[0-9]{1,400})(?:[eE][-+]?[0-9]{1,3})?")


@dataclass(frozen=True)
class Reading:
    """The choices that settle what a file leaves open. Each is a flag of the commands."""

    qudit_dimension: int | None = None
    layout: str | None = None
    alist_order: str | None = None
    select: int | str | None = None
    first_qudit: int | None = None

    def __post_init__(self) -> None:
        if self.qudit_dimension is not None:
            Ring(self.qudit_dimension)
        if self.first_qudit not in (None, 0, 1):
            raise InputError(f"first_qudit is 0 or 1, not {brief(self.first_qudit)}")
        for name, known in (("layout", LAYOUTS), ("alist_order", ALIST_ORDERS)):
            if (word := getattr(self, name)) is not None:
                if str(word).lower() not in known:
                    raise InputError(f"unknown {name} {brief(word)}; {suggestion(str(word), known)}")
                object.__setattr__(self, name, word.lower())


class Entries(NamedTuple):
    """Integers as a file lists them, before a modulus is known."""

    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array

    @staticmethod
    def of(shape: Sequence[int], rows: ArrayLike, columns: ArrayLike, values: Iterable[object]) -> "Entries":
        require_shape(shape)
        i, j = (np.asarray(index, np.int64) for index in (rows, columns))
        return Entries((int(shape[0]), int(shape[1])), i, j, integers(values))

    @staticmethod
    def of_array(array: Array) -> "Entries":
        if array.ndim != 2:
            raise InputError(f"a matrix has 2 axes, and this array has {array.ndim}")
        if array.dtype.kind == "O":
            array = integers(array.ravel()).reshape(array.shape)
        elif array.dtype.kind not in "biuf":
            raise InputError(f"the entries must be integers, not of type {array.dtype}")
        rows, columns = np.nonzero(array)
        return Entries.of(array.shape, rows, columns, array[rows, columns])

    def over(self, ring: Ring) -> Matrix:
        return Matrix.from_terms(ring, self.shape, self.rows, self.columns, None, self.values)

    def transposed(self) -> "Entries":
        return Entries((self.shape[1], self.shape[0]), self.columns, self.rows, self.values)


class Parameters(NamedTuple):
    """The n and k that a file states. A heading n,k,d has no brackets, and so does not give the `sort`."""

    text: str
    n: int
    k: int
    sort: Literal["classical", "quantum"] | None


@dataclass(frozen=True)
class Contents:
    """One matrix, or the X and the Z checks, with what the file says about them."""

    matrices: tuple[Entries, ...]
    layout: str | None = None
    qudit_dimension: int | None = None
    phases: tuple[Fraction, ...] | None = None
    unoriented: bool = False
    """Whether the file may as well mean the transpose."""
    often_quantum: bool = False
    """Whether this format holds stabilizers without saying so."""
    parameters: tuple[Parameters, ...] = ()
    may_generate: bool = False
    """Whether a title hints that the rows span a classical code, and are not its checks."""
    skipped: tuple[int, ...] = ()
    """The lines that were not read as data."""
    names: tuple[str, ...] = ()
    """The names of the arrays that were read."""
    first_qudit: int | None = None
    """For sparse Pauli strings, the number that the first qudit was taken to have."""


def require_shape(shape: Sequence[int]) -> None:
    if min(shape) < 0:
        raise InputError(f"a matrix cannot have the shape {brief(tuple(shape))}")
    if max(shape) > MAX_MATRIX_SIDE:
        raise LimitError(
            f"a matrix of shape {brief(tuple(map(int, shape)))} is past the limit of "
            f"{MAX_MATRIX_SIDE:,} rows or columns"
        )


def integers(values: Iterable[Any]) -> Array:
    """A flat array of exact integers. Floats must be whole, and small enough to be exact."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biu":
        return values if values.dtype == np.uint64 else values.astype(np.int64)
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        wrong = ~(np.abs(values.astype(np.float64)) <= 1 << 53) | (values != np.floor(values))
        if wrong.any():
            raise InputError(f"the entry {values[wrong][0]} is not an exact integer")
        return values.astype(np.int64)
    exact = list(values)
    if not set(map(type, exact)) <= {int}:
        exact = [_integer(value) for value in exact]
    fits = not exact or max(max(exact), -min(exact)) < 1 << 62
    return np.array(exact, np.int64 if fits else object)


def _integer(value: Any) -> int:
    if isinstance(value, float | np.floating):
        return int(integers(np.array([value]))[0])
    if not hasattr(value, "__index__"):
        raise InputError(f"the entry {brief(value)} is not an integer")
    return int(value)


@lru_cache(maxsize=1024)
def numeral(cell: str) -> int | Decimal | None:
    """The number that a cell spells, as in 1, −1, 1.0, 1,0, 1.000e+00 or TRUE. A whole one is an int."""
    plain = cell.replace("−", "-").replace("–", "-").replace(",", ".")
    if not _NUMERAL.fullmatch(plain):
        return {"true": 1, "false": 0}.get(cell.lower())
    number = Decimal(plain)
    return int(number) if number == int(number) else number


def whole(cell: str, line: int) -> int:
    number = numeral(cell)
    if not isinstance(number, int):
        raise InputError(f"line {line}: {brief(cell)} is not an integer")
    return number


def field_dimension(size: int, name: str) -> int:
    """The qudit dimension of a field, which must be prime."""
    if size < 2 or not is_prime(Ring(size).modulus):
        raise InputError(
            f"{name} is not a prime field: an extension field is not the integers modulo {size}, "
            "and only codes over Z_d are supported"
        )
    return size


def skipped_lines(text: str, used: Container[int]) -> tuple[int, ...]:
    """The numbers of the other lines that have a letter or a digit."""
    lines = enumerate(text.split("\n"), 1)
    return tuple(number for number, line in lines if number not in used and re.search(r"\w", line))


def dense(matrix: Matrix) -> Array:
    """The array of a matrix that is to be written out in full, in the smallest type that holds it."""
    if matrix.height * matrix.width > MAX_DENSE_CELLS:
        raise LimitError(
            f"a dense {matrix.height:,}×{matrix.width:,} matrix is past the limit of {MAX_DENSE_CELLS:,} "
            "entries; MatrixMarket (.mtx) is sparse"
        )
    array = np.zeros(matrix.shape, np.min_scalar_type(matrix.ring.modulus - 1))
    array[matrix.terms.rows, matrix.terms.columns] = matrix.terms.coefficients
    return array
