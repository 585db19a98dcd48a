"""Normal forms, kernels and quotients."""

import itertools
import math

import numpy as np
from hypothesis import strategies as st

from stabcas import cas
from stabcas.cas import Matrix, Polynomial, Ring, Sublattice, Submodule, TermOrder
from stabcas.cas.rings.integers import invariant_factors, prime_powers
from stabcas.theorems.strategies.algebra import (
    full_matrices,
    larger_tori,
    matrices,
    polynomials,
    rings,
    singular_matrices,
    tori,
)
from stabcas.theorems.theorem import agree, require, selective_theorem, theorem

_BULK, _BOUNDARY = "arXiv:2312.11170", "arXiv:2410.11942"
_constant_matrices, _singular_matrices = rings("").flatmap(matrices), rings("").flatmap(singular_matrices)
_principal_rings, _mixed_rings = rings("") | rings("y", (2, 3, 5, 6, 10)), rings("", (6, 10, 12, 18, 36, 60))


def _combinations(matrix: Matrix) -> np.ndarray:
    """Every combination of the rows, with the coefficients in lexicographic order."""
    d = matrix.ring.modulus
    return np.array(list(itertools.product(range(d), repeat=matrix.height)), np.int64).reshape(
        d**matrix.height, matrix.height
    ) @ matrix.to_array() % d  # fmt: skip


def _row_span(matrix: Matrix) -> set[tuple[int, ...]]:
    return set(map(tuple, _combinations(matrix).tolist()))


def _determinant(rows: list[list[Polynomial]]) -> Polynomial:
    if len(rows) == 1:
        return rows[0][0]
    minors = (_determinant([row[:j] + row[j + 1 :] for row in rows[1:]]) for j in range(len(rows)))
    return sum(((-1) ** j * rows[0][j] * minor for j, minor in enumerate(minors)), rows[0][0].ring(0))


def _minors(matrix: Matrix, size: int) -> Submodule:
    rows, columns = (itertools.combinations(range(side), size) for side in matrix.shape)
    found = [_determinant(matrix[i, j].tolist()) for i, j in itertools.product(rows, columns)]
    return cas.image(Matrix(matrix.ring, [found]))


@theorem(
    _principal_rings.flatmap(lambda ring: singular_matrices(ring) | full_matrices(ring, 2, 3)),
    wider=_principal_rings.flatmap(matrices),
    real="the matrix has two rows and two columns, and is not in that form already",
    source=f"{_BULK}, Sec. IV C",
)
def smith_form(matrix: Matrix) -> bool:
    """Invertible transforms make a matrix diagonal, and the product of the first k entries generates the
    ideal of the k×k minors."""
    left, form, right = cas.smith(matrix)
    agree(left @ matrix @ right, form, "the Smith form")
    require((form.terms.rows == form.terms.columns).all(), "the form is diagonal")
    require(all(_determinant(t.tolist()).is_unit() for t in (left, right)), "the transforms are invertible")
    for k in range(1, min(matrix.shape) + 1):
        require(_minors(form[:k, :k], k) == _minors(matrix, k), f"the first {k} entries give the minors")
    return min(matrix.shape) > 1 and form != matrix


@theorem(
    _singular_matrices,
    wider=_constant_matrices,
    real="the matrix has two rows that are not zero, and is not in that form already",
    source=f"{_BULK}, Theorems 1 to 4",
)
def howell_form(matrix: Matrix) -> bool:
    """The Howell form's rows from any column on span the combinations that are zero before it, and it is
    the Hermite form over Z of the matrix with d times the identity under it."""
    d, (transform, form) = matrix.ring.modulus, cas.howell(matrix)
    agree(transform @ matrix, form, "the Howell form")
    whole = _row_span(matrix)
    for k in range(matrix.width):
        tail = form[np.flatnonzero(~form.to_array()[:, :k].any(axis=1)), :]
        agree(_row_span(tail), {v for v in whole if not any(v[:k])}, f"the rows that start with {k} zeros")
    hermite = cas.hermite([*matrix.to_array().tolist(), *(d * np.eye(matrix.width, dtype=int)).tolist()]).form
    kept = [row for row in hermite if next((a for a in row if a), d) < d]
    agree(Matrix(matrix.ring, kept, matrix.width), form, "the echelon form")
    return len(matrix.T.nonzero_columns()) > 1 and form != matrix


@theorem(
    _singular_matrices,
    wider=_constant_matrices,
    real="the rows have a relation, and span neither nothing nor everything",
    source=f"{_BULK}, Theorems 2 and 3",
)
def relations_among_rows(matrix: Matrix) -> bool:
    """Elimination modulo d finds every relation among the rows, and decides membership in their span."""
    vectors = _combinations(Matrix.identity(matrix.ring, matrix.height))
    relations = set(map(tuple, vectors[~_combinations(matrix).any(axis=1)].tolist()))
    agree(_row_span(cas.kernel(matrix.T).T), relations, "the relations")
    targets = _combinations(Matrix.identity(matrix.ring, matrix.width))
    members = ~cas.image(matrix.T).reduce(Matrix(matrix.ring, targets.T)).to_array().any(axis=0)
    agree(set(map(tuple, targets[members].tolist())), _row_span(matrix), "the members")
    return len(relations) > 1 and 1 < members.sum() < len(targets)


def _torus_relations(matrix: Matrix, torus: Sublattice) -> Matrix:
    unit = Matrix.identity(matrix.ring, matrix.height)
    return Matrix.hstack(*(unit * (matrix.ring.monomial(period) - 1) for period in torus.periods))


@st.composite
def _singular_on_tori(draw: st.DrawFn) -> tuple[Matrix, Sublattice]:
    """The first row vanishes at x = y = 1, so the matrix has a kernel and a quotient on every torus."""
    ring = draw(rings())
    matrix = draw(full_matrices(ring, 2, draw(st.integers(2, 3)), terms=2))
    first = matrix[:1, :] * (1 - draw(st.sampled_from(ring.gens)))
    return Matrix.vstack(first, matrix[1:, :]), draw(larger_tori(side=3))


_not_zero_on_tori = _singular_on_tori().filter(lambda case: case[1].wrap(case[0]))
_on_tori = st.tuples(rings().flatmap(lambda ring: matrices(ring, 2, terms=2)), tori(side=3))


@theorem(
    _not_zero_on_tori,
    wider=_on_tori,
    real="the torus has two cells or more, and the kernel is neither nothing nor everything",
    source=f"{_BULK}, Sec. III A",
)
def kernels_on_a_torus(case: tuple[Matrix, Sublattice]) -> bool:
    """The syzygies of a matrix modulo a torus's periods wrap to the kernel of its finite matrix."""
    matrix, torus = case
    syzygies = torus.wrap(cas.kernel(matrix, modulo=_torus_relations(matrix, torus)))
    finite = torus.wrap(matrix)
    require(not finite @ syzygies, "each syzygy lies in the finite kernel")
    count = math.prod(math.gcd(int(a), matrix.ring.modulus) for a in _smith_diagonal(finite, finite.width))
    agree(cas.image(syzygies).size, count, "the size of the kernel")
    return torus.index > 1 and count > 1 and bool(finite)


def _smith_diagonal(finite: Matrix, length: int) -> list[int]:
    return [*np.diagonal(cas.smith(finite).form.to_array()).tolist(), *[0] * length][:length]


@theorem(
    _not_zero_on_tori,
    wider=_on_tori,
    real="the torus has two cells or more, and the quotient is neither nothing nor everything",
    source=f"{_BULK}, Sec. IV C",
)
def quotients_on_a_torus(case: tuple[Matrix, Sublattice]) -> bool:
    """A matrix's quotient modulo a torus's periods has the invariant factors of its finite matrix."""
    matrix, torus = case
    module, finite = cas.cokernel(Matrix.hstack(matrix, _torus_relations(matrix, torus))), torus.wrap(matrix)
    orders = [a or matrix.ring.modulus for a in _smith_diagonal(finite, finite.height)]
    agree(module.invariant_factors, tuple(n for n in orders if n > 1), "the invariant factors")
    return torus.index > 1 and max(orders) > 1 and bool(finite)


@theorem(
    _mixed_rings.flatmap(singular_matrices),
    wider=_mixed_rings.flatmap(matrices),
    real="the matrix is not zero, and has a quotient at two primes",
    source=f"{_BOUNDARY}, Appendix B",
)
def chinese_remainder_split(matrix: Matrix) -> bool:
    """A quotient over Z_d is the product of the quotients modulo each prime power of d."""
    d = matrix.ring.modulus
    stacked = np.hstack([matrix.to_array(), d * np.eye(matrix.height, dtype=int)])
    whole = tuple(n for n in np.diagonal(cas.smith(stacked.tolist()).form).tolist() if n > 1)
    parts = [cas.cokernel(matrix.over(Ring(part.modulus))).invariant_factors for part in prime_powers(d)]
    agree(invariant_factors([n for part in parts for n in part]), whole, "the product of the parts")
    agree(cas.cokernel(matrix).invariant_factors, whole, "the joined quotient")
    return bool(matrix) and sum(map(bool, parts)) > 1


def _starts_with_zero_divisor(f: Polynomial) -> bool:
    return len(f.terms) > 1 and math.gcd(f.terms[min(f.terms)], f.ring.modulus) > 1


@selective_theorem(
    rings("x").flatmap(lambda ring: polynomials(ring, 4)),
    "there are two terms or more, and the lowest coefficient is no unit",
    _starts_with_zero_divisor,
    source=f"{_BOUNDARY}, Lemmas 18 and 19",
)
def laurent_series_units(f: Polynomial) -> None:
    """A polynomial is invertible as a Laurent series exactly if its coefficients generate Z_d."""
    ring, x = f.ring, f.ring.gens[0]
    lowest, highest = (pick([m[0] for m in f.terms], default=0) for pick in (min, max))
    # It is a unit if a multiple is x^n·(1 + O(x)). Its nilpotent low terms cost one span of degrees each.
    n = (highest - lowest) * max(part.exponent for part in prime_powers(ring.modulus))
    series = Submodule(Matrix(ring, [[f / x**lowest, x ** (n + 1)]]), order=TermOrder(1, ()))
    agree(
        series.contains(Matrix(ring, [[x**n]])),
        math.gcd(ring.modulus, *f.terms.values()) == 1,
        "being a unit",
    )
