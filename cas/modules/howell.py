"""Row echelon forms with transforms: Hermite's over Z and Howell's over Z_d."""

import math
from collections.abc import Sequence
from numbers import Integral
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError
from stabcas.cas.modules.submodule import Submodule, lift
from stabcas.cas.rings import backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.backends import Rows
from stabcas.cas.rings.inputs import MatrixLike, as_matrix
from stabcas.cas.rings.matrix import Matrix

M = TypeVar("M")


class Echelon(NamedTuple, Generic[M]):
    """transform·A = form."""

    transform: M
    form: M


def integer_rows(rows: Sequence[Sequence[int]] | Array) -> Rows:
    is_flat = isinstance(rows, np.ndarray) and rows.ndim != 2
    if is_flat or any(
        len(row) != len(rows[0]) or not all(isinstance(a, Integral) for a in row) for row in rows
    ):
        raise InputError("a matrix over Z is a list of rows of integers, all of one length")
    return [[int(a) for a in row] for row in rows]


def hermite(rows: Sequence[Sequence[int]] | Array) -> Echelon[Rows]:
    """The row Hermite form over Z of some `rows`, with zero rows last and a unimodular transform.

    >>> hermite([[2, 4], [6, 8]]).form
    [[2, 0], [0, 4]]
    """
    table = integer_rows(rows)
    if not (table and table[0]):
        return Echelon(np.eye(len(table), dtype=int).tolist(), table)
    form, transform = backends.hermite_transform(table)
    return Echelon(transform, form)


def howell(matrix: MatrixLike, *, modulus: int | None = None) -> Echelon[Matrix]:
    """The Howell form over Z_d, without zero rows. Two matrices have the same one if they span the same rows.

    Pivots divide d, entries above a pivot are less than it, and the rows from any pivot on span every
    combination that is zero before it. `matrix` and `modulus` are as for `kernel`.

    >>> howell([[2, 1]], modulus=4).form.to_array().tolist()
    [[2, 1], [0, 2]]
    """
    matrix = as_matrix(matrix, "matrix", modulus)
    if matrix.ring.dimension:
        raise InputError(
            f"the Howell form is for matrices over Z_d; over {matrix.ring} use image(matrix).basis"
        )
    d, span = matrix.ring.modulus, Submodule(matrix.T)
    local: dict[int, list[tuple[int, int, list[int]]]] = {}
    for basis in span.bases:
        for row in lift(basis.elements(), matrix.ring).T.to_array().tolist():
            lead = next(j for j, a in enumerate(row) if a)
            local.setdefault(lead, []).append((basis.part.modulus, row[lead] % basis.part.modulus, row))
    rows: list[Array] = []
    for lead, found in sorted(local.items()):
        check_time()
        # A prime power with no pivot here contributes its whole modulus to the joint pivot.
        pivot = d // math.prod(modulus // power for modulus, power, _ in found)
        joint = np.sum([np.array(row, object) * (pivot // power) for _, power, row in found], axis=0) % d
        rows = [(row - row[lead] // pivot * joint) % d for row in rows] + [joint]
    form = Matrix(matrix.ring, [row.tolist() for row in rows], matrix.width)
    return Echelon(span.divide(form.T)[0].T, form)
