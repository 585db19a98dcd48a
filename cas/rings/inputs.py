"""Matrices as people have them: numpy arrays, scipy's sparse matrices and lists of rows."""

import sys
import warnings
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Annotated, Protocol, SupportsIndex, TypeAlias

import numpy as np

from stabcas.cas.errors import InputError, InputWarning, brief
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime
from stabcas.cas.rings.matrix import Entry, Matrix
from stabcas.cas.rings.parser import letters_of
from stabcas.cas.rings.polynomial import Polynomial, Ring

_EXACT_FLOAT = 1 << 53
_USUAL_VARIABLES = ("x", "y", "z", "w")


class Sparse(Protocol):
    """A sparse matrix of scipy."""

    def tocoo(self) -> object: ...


MatrixLike: TypeAlias = Annotated[
    Matrix | Array | Sparse | Sequence[Sequence[Entry | float] | Array],
    "a matrix (a Matrix, a numpy or scipy array, or a list of rows)",
    "matrices",
]


def as_matrix(value: object, name: str, ring: Ring | int | None = None) -> Matrix:
    """`value` as a matrix over `ring`, which may be a modulus. Errors call it `name`.

    With no `ring`, it is the value's own if it has one, and otherwise Z_2. The letters in entries that are
    text are then its variables, in alphabetical order.

    >>> as_matrix([[1, -1]], "checks", 3).to_array().tolist()
    [[1, 2]]
    """
    if isinstance(value, Matrix) and ring is None:
        return value
    given = ring if ring is None or isinstance(ring, Ring) else Ring(ring)
    try:
        own = _own_ring(value)
        # A modulus says nothing of the variables.
        if own and given and own != given and (isinstance(ring, Ring) or own.modulus != ring):
            raise InputError(f"it lies over {own}, not over {given}")
        if not (own or isinstance(ring, Ring)) and (letters := _letters([value])):
            given = Ring(2 if ring is None else ring, sorted(letters))
        return _converted(value, own or given, name)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def as_matrices(modulus: int | None = None, /, **named: object) -> list[Matrix]:
    """Several arguments over one ring: that of the first that has its own, or else as for `as_matrix`."""
    ring = _first_ring(named, modulus)
    if ring is None and (letters := _letters(named.values())):
        ring = Ring(2 if modulus is None else modulus, sorted(letters))
    return [as_matrix(value, name, ring or modulus) for name, value in named.items()]


def lattice_ring(
    named: dict[str, object], modulus: int | None, variables: str | Iterable[str] | None, periods: int | None
) -> Ring:
    """The ring of some matrices of polynomials, for a torus with so many periods if there is one.

    Unless they have their own or `variables` says otherwise, the variables are x and y, then z and w as far
    as the periods or the entries need them. With one period and one letter, that letter is the variable.
    """
    own = _first_ring(named, modulus)
    if variables is not None:
        return Ring(own.modulus if own else 2 if modulus is None else modulus, variables)
    if own:
        return own
    letters = _letters(named.values())
    count = periods or max([2, *(i for i, name in enumerate(_USUAL_VARIABLES, 1) if name in letters)])
    names = tuple(letters) if count == len(letters) == 1 else _USUAL_VARIABLES[:count]
    if unknown := sorted(letters - set(names)):
        raise InputError(
            f"the letter {unknown[0]} is not among the variables {', '.join(names)}; name one variable for "
            'each direction, as in variables="a b"'
        )
    return Ring(2 if modulus is None else modulus, names)


def _first_ring(named: dict[str, object], modulus: int | None) -> Ring | None:
    for name, value in named.items():
        if own := _own_ring(value):
            if modulus not in (None, own.modulus):
                raise InputError(f"{name}: it lies over {own}, and the modulus was given as {brief(modulus)}")
            return own
    return None


def _letters(values: Iterable[object]) -> set[str]:
    texts = {
        entry for value in values for row in _rows(value) or () for entry in row if isinstance(entry, str)
    }
    return {letter for text in texts for letter in letters_of(text)}


def _own_ring(value: object) -> Ring | None:
    if isinstance(value, Matrix):
        return value.ring
    if isinstance(value, np.ndarray) and isinstance(order := getattr(type(value), "order", None), int):
        # An array of `galois`.
        if not is_prime(order):
            raise InputError(f"GF({order}) is not Z_{order}, since {order} is not prime")
        return Ring(order)
    rows = _rows(value) or ()
    return next((entry.ring for row in rows for entry in row if isinstance(entry, Polynomial)), None)


def _rows(value: object) -> list[list[object]] | None:
    """The rows of nested lists, or of an array of Python objects."""
    if isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 2:
        return [list(row) for row in np.asarray(value)]
    if isinstance(value, list | tuple) and all(
        isinstance(row, list | tuple) or _is_row(row) for row in value
    ):
        return [list(row) for row in value]
    return None


def _is_row(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 1


def _converted(value: object, ring: Ring | None, name: str) -> Matrix:
    if isinstance(value, Matrix):
        return value
    if table := _rows(value):
        entries = [[_entry(entry) for entry in row] for row in table]
        matrix = Matrix(ring or Ring(2), entries)
        large = [entry for row in entries for entry in row if isinstance(entry, int) and abs(entry) > 1]
    else:
        shape, rows, columns, values = _listed(value)
        matrix = Matrix.from_terms(ring or Ring(2), shape, rows, columns, None, values)
        large = values[(values > 1) | (values < -1)][:1].tolist()
    if large and not ring:
        warnings.warn(
            f"{name} has the entry {brief(large[0])} and is read modulo 2; for another d, give "
            "qudit_dimension=d to a code, modulus=d to the algebra, or Matrix(Ring(d), rows) to either",
            InputWarning,
            stacklevel=1,
        )
    return matrix


def _listed(value: object) -> tuple[tuple[int, int], Array, Array, Array]:
    """The shape of an array, and the rows, columns and values of its entries."""
    # Nobody holds a sparse matrix unless scipy is loaded, and loading it is slow.
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(value) and np.ndim(value) == 2:  # type: ignore[arg-type]
        listed = sparse.coo_array(value, copy=True)
        if listed.dtype == bool:
            listed.sum_duplicates()  # Repeated booleans join by "or", and not modulo d.
        return listed.shape, listed.row, listed.col, _integers(listed.data)
    if not isinstance(value, np.ndarray):
        raise InputError(f"give a Matrix, a numpy or scipy array, or a list of rows, not {brief(value)}")
    if value.ndim != 2:
        raise InputError(f"a matrix has 2 axes, and this array has {value.ndim}")
    array = np.asarray(value)
    rows, columns = np.nonzero(array)
    return array.shape, rows, columns, _integers(array[rows, columns])


def _integers(values: Array) -> Array:
    if values.dtype.kind in "biu":
        return values.astype(object if values.dtype == np.uint64 else np.int64)
    distinct, places = np.unique(values, return_inverse=True)
    if len(distinct) and values.dtype.kind != "f":
        raise InputError(f"the entry {brief(distinct.tolist()[0])} is not an integer")
    return np.array([_entry(entry) for entry in distinct.tolist()], np.int64)[places]


def _entry(value: object) -> Entry:
    if isinstance(value, SupportsIndex | np.bool_) and not isinstance(value, np.ndarray):
        return int(value)
    if isinstance(value, Polynomial | str):
        return value
    if isinstance(value, Real) and abs(float(value)) <= _EXACT_FLOAT and value == int(float(value)):
        return int(float(value))
    raise InputError(f"the entry {brief(value)} is not an exact integer")
