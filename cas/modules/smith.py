"""Smith form with transforms over Z, over Z_d, and over Z_d[y^±] for squarefree d."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar, overload

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError
from stabcas.cas.modules.howell import integer_rows
from stabcas.cas.modules.submodule import join
from stabcas.cas.rings import arrays, backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.backends import Rows, Univariate
from stabcas.cas.rings.integers import PrimePower, is_squarefree, prime_powers
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Polynomial, Ring

M = TypeVar("M")


class Smith(NamedTuple, Generic[M]):
    """left·A·right = form, which is diagonal with each entry dividing the next. The transforms invert."""

    left: M
    form: M
    right: M


class LocalSmith(NamedTuple):
    left: Array
    left_inverse: Array
    diagonal: list[int]
    right: Array


@overload
def smith(matrix: Matrix) -> Smith[Matrix]: ...
@overload
def smith(matrix: Sequence[Sequence[int]] | Array) -> Smith[Rows]: ...
def smith(matrix: Matrix | Sequence[Sequence[int]] | Array) -> Smith[Matrix] | Smith[Rows]:
    """The Smith form of `matrix`: over its ring if it is a `Matrix`, and over Z if it is a list or an array.

    Over Z_d the diagonal divides d. Over Z_d[y^±] it is monic with a constant term, modulo each prime.

    >>> smith([[2, 4], [6, 8]]).form
    [[2, 0], [0, 4]]
    """
    if not isinstance(matrix, Matrix):
        return _over_integers(integer_rows(matrix))
    ring = matrix.ring
    if ring.dimension > 1 or (ring.dimension and not is_squarefree(ring.modulus)):
        example = (
            "(1 + x, 1 + y)" if ring.dimension > 1 else "(p, 1 + y) for a prime p whose square divides d"
        )
        raise InputError(
            f"a matrix over {ring} need not have a Smith form: the row {example} has none. "
            "Use image(matrix).basis for its Gröbner basis, and cokernel(matrix) for its quotient"
        )
    lefts, rights = [], []
    for part in prime_powers(ring.modulus):
        local = matrix.over(Ring(part.modulus, ring.variables))
        if ring.dimension:
            left, right = _over_laurent_field(local)
        else:
            found = local_smith(local.to_array(), part)
            left, right = Matrix(local.ring, found.left), Matrix(local.ring, found.right)
        lefts.append(left)
        rights.append(right)
    left, right = join(lefts, ring), join(rights, ring)
    if not ring.dimension:
        left = _normalizer(left @ matrix @ right) @ left
    return Smith(left, left @ matrix @ right, right)


def _normalizer(form: Matrix) -> Matrix:
    """The diagonal of units that turns each joined entry into a divisor of d."""
    d, units = form.ring.modulus, [1] * form.height
    for row, entry in zip(form.terms.rows.tolist(), form.terms.coefficients.tolist(), strict=True):
        divisor = np.gcd(entry, d, dtype=object)
        units[row] = sum(
            part.idempotent * (divisor // (entry % part.modulus) if entry % part.modulus else 1)
            for part in prime_powers(d)
        )
    index = np.arange(form.height)
    return Matrix.from_terms(
        form.ring, (form.height, form.height), index, index, None, np.array(units, object)
    )


def local_smith(matrix: Array, part: PrimePower) -> LocalSmith:
    """Smith form over Z_{p^e}, where an entry of least valuation divides every other."""
    q, work = part.modulus, matrix.copy()
    height, width = work.shape
    left, inverse, right = (arrays.identity(size, q) for size in (height, height, width))
    diagonal, power = [], 1
    for k in range(min(height, width)):
        check_time()
        while power < q and not len(found := np.argwhere(work[k:, k:] % (power * part.prime))):
            power *= part.prime
        if power == q:
            break
        i, j = found[0] + k
        for array, other in ((work, i), (left, i), (inverse.T, i), (work.T, j), (right.T, j)):
            array[[k, other]] = array[[other, k]]
        unit = int(work[k, k]) // power
        work[k], left[k] = work[k] * pow(unit, -1, q) % q, left[k] * pow(unit, -1, q) % q
        inverse[:, k] = inverse[:, k] * unit % q
        rows, columns = (k + 1 + np.flatnonzero(line[k + 1 :]) for line in (work[:, k], work[k]))
        down, across = work[rows, k] // power, work[k, columns] // power
        inverse[:, k] = (inverse[:, k] + arrays.matmul(inverse[:, rows], down.reshape(-1, 1), q)[:, 0]) % q
        for array in (work, left):
            array[rows] = (array[rows] - np.outer(down, array[k])) % q
        right[:, columns] = (right[:, columns] - np.outer(right[:, k], across)) % q
        diagonal.append(power)
    return LocalSmith(left, inverse, diagonal + [0] * (min(height, width) - len(diagonal)), right)


def _over_integers(rows: Rows) -> Smith[Rows]:
    height, width = len(rows), len(rows[0]) if rows else 0
    if not (height and width):
        return Smith(np.eye(height, dtype=int).tolist(), rows, [])
    left, right = backends.smith_transforms(rows)
    form = backends.matrix_product(backends.matrix_product(left, rows), right)
    # PARI lists the entries from the largest down, so they are moved to the usual places.
    entries = sorted((abs(a), i, j) for i, row in enumerate(form) for j, a in enumerate(row) if a)
    row_order = list(dict.fromkeys([*(i for _, i, _ in entries), *range(height)]))
    column_order = list(dict.fromkeys([*(j for _, _, j in entries), *range(width)]))
    left = [[-a if sum(form[i]) < 0 else a for a in left[i]] for i in row_order]
    right = [[row[j] for j in column_order] for row in right]
    return Smith(left, [[abs(form[i][j]) for j in column_order] for i in row_order], right)


def _over_laurent_field(matrix: Matrix) -> tuple[Matrix, Matrix]:
    """The two transforms over Z_p[y^±], by Euclid's algorithm on a multiple with no negative powers."""
    ring, (height, width) = matrix.ring, matrix.shape
    lowest = int(matrix.terms.exponents.min(initial=0))

    def to_flint(entry: Polynomial) -> Univariate:
        check_time()
        terms = {m[0]: c for m, c in entry.terms.items()}
        return backends.univariate([terms.get(k, 0) for k in range(max(terms, default=0) + 1)], ring.modulus)

    def from_flint(entry: Univariate) -> Polynomial:
        check_time()
        return Polynomial(ring, {(k,): c for k, c in enumerate(map(int, entry.coeffs())) if c})

    # In the bordered matrix [[A, I], [I, 0]], row and column operations on A also build the transforms.
    bordered = Matrix.vstack(
        Matrix.hstack(matrix.shift([-lowest]), Matrix.identity(ring, height)),
        Matrix.hstack(Matrix.identity(ring, width), Matrix.zeros(ring, width, height)),
    )
    work = [[to_flint(entry) for entry in row] for row in bordered.tolist()]
    for k in range(min(height, width)):
        while not _isolate_pivot(work, k, height, width):
            check_time()
    left = Matrix(ring, [map(from_flint, row[width:]) for row in work[:height]], height)
    right = Matrix(ring, [map(from_flint, row[:width]) for row in work[height:]], width)
    form, units = (left @ matrix @ right).tolist(), Matrix.identity(ring, height).tolist()
    for k in range(min(height, width)):
        if terms := form[k][k].terms:
            units[k][k] = ring.monomial(min(terms), terms[max(terms)]).inverse()
    return Matrix(ring, units, height) @ left, right


def _isolate_pivot(work: list[list[Univariate]], k: int, height: int, width: int) -> bool:
    """One round of division by the least entry. True once entry (k, k) stands alone and divides the rest."""
    block = [
        (work[i][j].degree(), i, j) for i in range(k, height) for j in range(k, width) if work[i][j] != 0
    ]
    if not block:
        return True
    _, i, j = min(block)
    work[k], work[i] = work[i], work[k]
    for row in work:
        row[k], row[j] = row[j], row[k]
    pivot = work[k][k]
    for i in range(k + 1, height):
        factor = work[i][k] // pivot
        work[i] = [a - factor * b for a, b in zip(work[i], work[k], strict=True)]
    for j in range(k + 1, width):
        factor = work[k][j] // pivot
        for row in work:
            row[j] = row[j] - factor * row[k]
    if any(a != 0 for a in [*work[k][k + 1 : width], *(row[k] for row in work[k + 1 : height])]):
        return False
    for row in work[k + 1 : height]:
        if any(entry % pivot != 0 for entry in row[k + 1 : width]):
            work[k] = [a + b for a, b in zip(work[k], row, strict=True)]
            return False
    return True
