"""How a sparse matrix is stored: its terms as parallel arrays, in one canonical order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError
from stabcas.cas.kernels import _algebra
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.polynomial import Ring

Selection: TypeAlias = slice | Sequence[int] | Array
MAX_EXPONENT = 1 << 30


class Terms(NamedTuple):
    """A matrix as parallel arrays, one place for each term: coefficient · x^exponents at (row, column)."""

    rows: Array
    columns: Array
    exponents: Array
    coefficients: Array

    def select(self, which: Array | slice) -> Terms:
        return Terms(self.rows[which], self.columns[which], self.exponents[which], self.coefficients[which])


def canonical_terms(
    ring: Ring,
    shape: Sequence[int],
    rows: ArrayLike,
    columns: ArrayLike,
    exponents: ArrayLike | None,
    coefficients: ArrayLike,
) -> Terms:
    """Read-only terms, sorted by row, column and exponents, with like ones added and zeros dropped."""
    rows, columns = np.asarray(rows, dtype=np.int64).ravel(), np.asarray(columns, dtype=np.int64).ravel()
    layout = (len(rows), ring.dimension)
    exponents = np.zeros(layout, np.int64) if exponents is None else np.asarray(exponents).reshape(layout)
    native = ring.modulus < arrays.WORD_MODULUS
    if not (native and isinstance(coefficients, np.ndarray) and coefficients.dtype == np.int64):
        coefficients = arrays.residues(coefficients, ring.modulus)
    if coefficients.size != len(rows):
        coefficients = np.full(len(rows), coefficients, coefficients.dtype)
    if native and exponents.dtype == np.int64:
        found = _algebra.collected(
            shape[0], shape[1], MAX_EXPONENT, ring.modulus, rows, columns, exponents, coefficients, check_time
        )
        if found:
            return Terms(*found)
    if exponents.size and (exponents.max() >= MAX_EXPONENT or exponents.min() <= -MAX_EXPONENT):
        raise LimitError(f"an exponent in a matrix is past the limit of {MAX_EXPONENT:,}")
    for index, size in zip((rows, columns), shape, strict=True):
        if len(index) != len(rows) or (len(index) and not (index.min() >= 0 and index.max() < size)):
            raise InputError(f"a term has no place in a matrix of shape {tuple(shape)}")
    given = Terms(
        rows, columns, exponents.astype(np.int64), arrays.residues(coefficients, ring.modulus).ravel()
    )
    terms = _collected(given, shape, ring.modulus)
    for array in terms:
        array.flags.writeable = False
    return terms


def _collected(terms: Terms, shape: Sequence[int], modulus: int) -> Terms:
    """Sorts the terms, adds like ones and drops zeros. The result shares no memory with the input."""
    if len(terms.rows) > 1:
        low = terms.exponents.min(axis=0)
        sizes = (terms.exponents.max(axis=0) - low + 1).tolist()
        if math.prod([int(shape[0]), int(shape[1]), *sizes]) < 1 << 62:
            key = terms.rows * shape[1] + terms.columns
            for axis, size in enumerate(sizes):
                key = key * size + (terms.exponents[:, axis] - low[axis])
        else:
            table = np.column_stack([terms.rows, terms.columns, terms.exponents])
            key = np.unique(table, axis=0, return_inverse=True)[1].ravel()
        if not (key[1:] > key[:-1]).all():
            order = np.argsort(key, kind="stable")
            key = key[order]
            starts = np.flatnonzero(np.concatenate([[True], key[1:] != key[:-1]]))
            sums = np.add.reduceat(terms.coefficients[order], starts) % modulus
            terms = terms.select(order[starts])._replace(coefficients=sums)
    return terms.select(np.flatnonzero(terms.coefficients))


def picked(terms: Terms, axis: int, choice: Selection | int, size: int) -> tuple[Terms, int]:
    """The terms in the chosen rows (axis 0) or columns (axis 1), renumbered, and how many were chosen."""
    index, field = terms[axis], Terms._fields[axis]
    if isinstance(choice, slice) and choice.step in (None, 1):
        start, stop, _ = choice.indices(size)
        kept = terms.select(np.flatnonzero((index >= start) & (index < stop)))
        return kept._replace(**{field: kept[axis] - start}), max(0, stop - start)
    wanted = list(choice) if isinstance(choice, tuple | range) else choice
    chosen = np.atleast_1d(np.arange(size)[wanted])
    order = np.argsort(index, kind="stable")
    starts = np.searchsorted(index[order], chosen)
    counts = np.searchsorted(index[order], chosen, side="right") - starts
    kept = terms.select(order[arrays.ranges(starts, counts)])
    return kept._replace(**{field: np.repeat(np.arange(len(chosen)), counts)}), len(chosen)
