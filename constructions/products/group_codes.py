"""Balanced products of free modules over a group algebra: lifted products, two-block and Koszul codes."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Polynomial, Ring, Sublattice
from stabcas.cas.complexes import Complex
from stabcas.cas.complexes.symmetry import Symmetry
from stabcas.cas.errors import brief
from stabcas.cas.groups.finite import FiniteGroup
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrix
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.base import Periods
from stabcas.constructions.products.algebraic import balanced_product
from stabcas.constructions.products.code_complex import CodeComplex
from stabcas.constructions.products.factors import ring_within
from stabcas.constructions.sizes import require_qudits, require_terms

MAX_POLYNOMIALS = 16


def lifted_product(a: MatrixLike, b: MatrixLike, torus: Periods | None = None) -> LatticeCode:
    """For matrices `a`, `b` of polynomials: X checks [a ⊗ 1 | 1 ⊗ b], and Z checks [−1 ⊗ b† | a† ⊗ 1].

    Entries that are text are polynomials in x modulo 2, unless another entry has a ring. `torus` gives the
    order of each variable.

    >>> lifted_product([["1 + x"]], [["1 + x^3"]], [9]).k
    2
    """
    ring = ring_within([a, b]) or Ring(2, "x")
    a, b = (m if isinstance(m, Matrix) else as_matrix(m, name, ring) for name, m in (("a", a), ("b", b)))
    if not (a.ring.dimension and min(*a.shape, *b.shape)):
        raise InputError("a lifted product needs two matrices of polynomials, each with a row and a column")
    require_qudits(a.width * b.height + a.height * b.width, _torus(torus, a.ring))
    code = balanced_product(CodeComplex(Complex([a.T])), CodeComplex(Complex([b.T])), degree=1)
    assert isinstance(code, LatticeCode)
    return code.with_torus(torus)


def koszul_code(
    polynomials: Sequence[Polynomial | str], degree: int = 1, torus: Periods | None = None
) -> LatticeCode:
    """The code at this `degree` of the balanced product of the maps R → R that the `polynomials` are.

    Two give a bicycle code, and three a tricycle code. Text is a polynomial in x, y and z modulo 2, unless
    another of them has a ring. `torus` gives the order of each variable.

    >>> koszul_code(["1 + x", "1 + y", "1 + z"], torus=[3, 3, 3]).k
    3
    """
    if isinstance(polynomials, str) or not isinstance(polynomials, Sequence | np.ndarray):
        raise InputError(f"polynomials must be a list, not {brief(polynomials)}")
    if len(polynomials) > MAX_POLYNOMIALS:
        raise LimitError(f"{len(polynomials):,} polynomials are past the limit of {MAX_POLYNOMIALS}")
    if len(polynomials) < 2:
        raise InputError(f"a Koszul code needs at least 2 polynomials, not {len(polynomials)}")
    if not 0 <= degree <= len(polynomials):
        raise InputError(f"the degree must be from 0 to {len(polynomials)}, not {brief(degree)}")
    ring = ring_within(polynomials) or Ring(2, "x y z")
    row = as_matrix([list(polynomials)], "polynomials", ring)
    require_qudits(math.comb(row.width, degree), _torus(torus, ring))
    # Each polynomial stands once for each set of the others.
    require_terms(len(row.terms.rows) * 2 ** (row.width - 1))
    *rest, last = (Complex([row[:, j]]) for j in range(row.width))
    code = balanced_product(CodeComplex(reduce(Complex.tensor, rest)), CodeComplex(last), degree=degree)
    assert isinstance(code, LatticeCode)
    return code.with_torus(torus)


def two_block_code(group: FiniteGroup | str, a: str, b: str, qudit_dimension: int = 2) -> FiniteCode:
    """The two-block code of `a` and `b`, which are sums of elements of `group`, modulo `qudit_dimension`.

    The X check of each g acts on a·g in one block, and on g·b in the other. `group` may be a presentation as
    text.

    >>> group = FiniteGroup.parse("<r, s | r^6, s^2, (r*s)^2>")
    >>> two_block_code(group, "1 + r^4", "1 + s*r^4 + r^3 + r^4 + s*r^2 + r").k
    8
    """
    return group_lifted_product(group, [[a]], [[b]], qudit_dimension)


def group_lifted_product(
    group: FiniteGroup | str, a: Sequence[Sequence[str]], b: Sequence[Sequence[str]], qudit_dimension: int = 2
) -> FiniteCode:
    """The lifted product over any finite group. `a` multiplies from the left, and `b` from the right.

    `group` may be a presentation as text, and each entry is a sum of its elements, modulo `qudit_dimension`.

    >>> group_lifted_product("<r | r^3>", [["1", "r"]], [["1 + r"]]).n
    9
    """
    if isinstance(group, str):
        group = FiniteGroup.parse(group)
    for matrix in (a, b):
        if not (matrix and matrix[0]) or any(len(row) != len(matrix[0]) for row in matrix):
            raise InputError("a lifted product needs two matrices, each with rows of one length, not 0")
    require_qudits(group.order * (len(a[0]) * len(b) + len(a) * len(b[0])))
    ring = Ring(qudit_dimension)
    left, right = _lift(group, a, ring, from_left=True), _lift(group, b, ring, from_left=False)
    central = tuple(_on_copies(left, group.left(element)) for element in group.centre())
    generators = [(_on_copies(left, row), _on_copies(right, group.left(int(row[0])))) for row in group.table]
    code = balanced_product(
        CodeComplex(left, None, central), CodeComplex(right), generators, group=group, degree=1
    )
    return code.on_torus()


def _torus(periods: Periods | None, ring: Ring) -> Sublattice | None:
    return None if periods is None else Sublattice(periods).fitting(ring)


def _lift(group: FiniteGroup, matrix: Sequence[Sequence[str]], ring: Ring, *, from_left: bool) -> Complex:
    """The map that takes g in copy i to matrix[i][j]·g, or to g·matrix[i][j], in each copy j."""
    terms = [
        (i, j, coefficient % ring.modulus, element)
        for i, row in enumerate(matrix)
        for j, entry in enumerate(row)
        for coefficient, element in group.combination(entry)
        if coefficient % ring.modulus
    ]
    require_terms(len(terms) * group.order)
    multiply, order = group.left if from_left else group.right, group.order
    rows = [j * order + multiply(element) for _, j, _, element in terms]
    columns = [i * order + np.arange(order) for i, *_ in terms]
    values = np.repeat(np.array([term[2] for term in terms], object), order)
    return Complex(
        [Matrix.from_terms(ring, (len(matrix[0]) * order, len(matrix) * order), rows, columns, None, values)]
    )


def _on_copies(complex_: Complex, permutation: Array) -> Symmetry:
    """The same permutation in every copy of the group."""
    return {
        n: (np.arange(0, complex_.rank(n), len(permutation))[:, None] + permutation).ravel() for n in (0, 1)
    }
