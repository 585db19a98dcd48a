"""Exact arithmetic modulo d on numpy arrays: the dense workspace behind `Matrix`.

Residues are int64 while a product of two fits, and Python integers beyond that.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stabcas.cas.deadline import check_time
from stabcas.cas.rings import backends

Array: TypeAlias = NDArray[Any]
WORD_MODULUS = 1 << 31
"""Moduli below this use machine words, here and in the C++ kernels."""
_PRODUCTS_PER_CHECK = 4_000_000_000


def dtype_for(modulus: int) -> np.dtype[Any]:
    return np.dtype(np.int64 if modulus < WORD_MODULUS else object)


def residues(values: ArrayLike, modulus: int) -> Array:
    """Integers of any size, reduced into [0, modulus)."""
    array = np.asarray(values)
    if modulus < WORD_MODULUS and array.dtype.kind in "bi":
        array = array.astype(np.int64, copy=False)
        return np.asarray(array & 1 if modulus == 2 else array % modulus)
    # numpy reads a list that mixes huge and negative integers as floats, so go back to the source.
    exact = np.array(values, dtype=object) if array.dtype.kind == "f" else array.astype(object)
    return np.asarray(exact % modulus, dtype=object).astype(dtype_for(modulus))


def zeros(shape: int | tuple[int, ...], modulus: int) -> Array:
    return np.zeros(shape, dtype=dtype_for(modulus))


def identity(size: int, modulus: int) -> Array:
    return residues(np.eye(size, dtype=np.int64), modulus)


def exact_floats(factor: Array, length: int, modulus: int) -> Array:
    """The array as floats, if some float type holds exactly any sum of `length` products of residues."""
    largest = max(1, length) * (modulus - 1) ** 2
    if largest >= 1 << 53:
        return factor
    return factor.astype(np.float32 if largest < 1 << 24 else np.float64, copy=False)


def matmul(left: Array, right: Array, modulus: int) -> Array:
    """The product of two matrices whose entries lie in [0, modulus)."""
    if not (left.size and right.size):
        return zeros((left.shape[0], right.shape[1]), modulus)
    left, right = (exact_floats(factor, left.shape[1], modulus) for factor in (left, right))
    if left.dtype.kind == "f":
        step = 1 + _PRODUCTS_PER_CHECK // right.size
        if len(left) <= step:
            return residues((left @ right).astype(np.int64), modulus)
        blocks = []
        for start in range(0, len(left), step):
            check_time()
            blocks.append(residues((left[start : start + step] @ right).astype(np.int64), modulus))
        return np.concatenate(blocks)
    product = backends.matrix_product(left.tolist(), right.tolist())
    return residues(np.array(product, dtype=object), modulus)


def matpow(matrix: Array, power: int, modulus: int) -> Array:
    """A square matrix to a power that is not negative."""
    result = identity(len(matrix), modulus)
    for bit in bin(power)[2:]:
        check_time()
        result = matmul(result, result, modulus)
        if bit == "1":
            result = matmul(result, matrix, modulus)
    return result


def ranges(starts: Array, counts: Array) -> Array:
    """The ranges [start, start + count), joined end to end."""
    ends = np.cumsum(counts)
    return np.asarray(np.repeat(starts - ends + counts, counts) + np.arange(counts.sum()))
