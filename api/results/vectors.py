"""Matrices as a certificate holds them."""

import itertools

import numpy as np

from stabcas.cas import LimitError, Matrix, Ring, Submodule
from stabcas.cas.rings.arrays import Array

MAX_TERMS = 5_000_000


def vectors(matrix: Matrix) -> list[list[list[int]]]:
    """Each column as a list of terms [position, exponents..., coefficient]."""
    if len(matrix.terms.rows) > MAX_TERMS:
        raise LimitError(f"a matrix is past the limit of {MAX_TERMS:,} terms")
    terms = matrix.terms.select(np.argsort(matrix.terms.columns, kind="stable"))
    listed = np.column_stack([terms.rows, terms.exponents, terms.coefficients]).tolist()
    cuts = np.searchsorted(terms.columns, np.arange(matrix.width + 1)).tolist()
    return [listed[start:end] for start, end in itertools.pairwise(cuts)]


def integer_vectors(columns: Array, d: int) -> list[list[list[int]]]:
    return vectors(Matrix(Ring(d), columns, columns.shape[1]))


def graph_bases(module: Submodule) -> list[object]:
    """For each prime power, the Gröbner basis that proves both the image and the kernel."""
    return [vectors(basis.elements()) for basis in module.graph_bases]
