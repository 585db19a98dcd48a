"""numpy arrays and scipy's sparse matrices."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import as_matrix
from stabcas.convert.common import refuse, settle_ring
from stabcas.files.formats.contents import field_dimension


def from_numpy(array: ArrayLike, ring: Ring | None = None) -> Matrix:
    """From an array or rows of integers, booleans or whole floats. An array of `galois` has its own ring."""
    order = getattr(type(array), "order", None)
    ring = settle_ring(ring, field_dimension(order, f"GF({order})") if isinstance(order, int) else None)
    if not isinstance(array, np.ndarray | list | tuple):
        refuse(array, "a numpy array or a list of rows", "array")
    return as_matrix(np.asarray(array) if isinstance(array, np.ndarray) else array, "array", ring)


def to_numpy(matrix: Matrix) -> Array:
    """A matrix of constants, with entries in [0, d)."""
    return _constant(matrix).to_array()


def from_scipy(matrix: Any, ring: Ring) -> Matrix:
    """From a sparse matrix or array in any of scipy's formats."""
    from scipy import sparse

    if not sparse.issparse(matrix) or matrix.ndim != 2:
        refuse(matrix, "a sparse matrix of scipy", "matrix")
    return as_matrix(matrix, "matrix", settle_ring(ring, None))


def to_scipy(matrix: Matrix) -> Any:
    """A `csr_matrix`, which is what decoders such as `ldpc` and PyMatching take."""
    from scipy import sparse

    rows, columns, _, values = _constant(matrix).terms
    if matrix.ring.modulus > 1 << 63:
        raise LimitError("scipy's integers are too small for this modulus")
    return sparse.csr_matrix((values.astype(np.int64), (rows, columns)), shape=matrix.shape)


def _constant(matrix: Matrix) -> Matrix:
    if matrix.terms.exponents.any():
        raise InputError("this matrix has variables in it; put a lattice code on a torus first")
    return matrix
