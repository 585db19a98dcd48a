"""Sage and Singular as a second system. A Laurent ring is there Z_d[x, y, t] modulo x·y·t − 1."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas.cas import (
    AbelianGroup,
    Matrix,
    Polynomial,
    Ring,
    TermOrder,
    annihilator,
    cokernel,
    eliminate,
    ext,
    hermite,
    image,
    kernel,
    quotient,
    saturation,
    smith,
    torsion,
)
from stabcas.theorems.strategies.algebra import matrices, rings

pytestmark = pytest.mark.sage
ORDER = TermOrder.standard(2)
PRIMES = (2, 3, 5, 7)
integer_matrices = st.integers(1, 5).flatmap(
    lambda n: st.lists(st.lists(st.integers(-20, 20), min_size=n, max_size=n), min_size=1, max_size=5)
)


@pytest.fixture(scope="module")
def sage():
    import sage.all__sagemath_modules
    import sage.all__sagemath_singular

    return sage.all__sagemath_singular


def spelled(ring, f):
    return ring({ORDER.spell(m): c for m, c in f.terms.items()})


def laurent(ring, f):
    return sum((ring.monomial(ORDER.laurent(tuple(m)), int(c)) for m, c in f.dict().items()), ring(0))


def sage_ideal(sage, row):
    d = row.ring.modulus
    ring = sage.PolynomialRing(sage.GF(d) if d in PRIMES else sage.Zmod(d), "x,y,t", order="degrevlex")
    x, y, t = ring.gens()
    return ring, ring.ideal([x * y * t - 1, *(spelled(ring, f) for f in row.tolist()[0])])


@given(rings(moduli=PRIMES).flatmap(lambda ring: matrices(ring, 1, 2, 4, 2)))
def test_reduced_groebner_bases_over_a_field_are_singulars(sage, row):
    _, ideal = sage_ideal(sage, row)
    theirs = {laurent(row.ring, g) for g in ideal.groebner_basis()} - {0}
    assert set(image(row).basis.tolist()[0]) == theirs


@given(rings(moduli=(4, 8, 9)).flatmap(lambda ring: matrices(ring, 1, 2, 3, 1)))
def test_strong_groebner_bases_have_singulars_leading_terms(sage, row):
    _, ideal = sage_ideal(sage, row)
    theirs = {
        (tuple(g.lm().exponents()[0]), np.gcd(int(g.lc()), row.ring.modulus)) for g in ideal.groebner_basis()
    }
    leads = image(row).bases[0].leads().terms
    ours = {
        (ORDER.spell(m), c)
        for m, c in zip(leads.exponents.tolist(), leads.coefficients.tolist(), strict=True)
    }
    ours.add(((1, 1, 1), 1))

    def covers(first, second):
        return all(any(c % b == 0 and min(np.subtract(m, n)) >= 0 for n, b in first) for m, c in second)

    assert covers(ours, theirs)
    assert covers(theirs, ours)


@given(rings(moduli=PRIMES).flatmap(lambda ring: matrices(ring, 1, 3, 3, 1)))
def test_syzygies_span_what_singulars_do(sage, row):
    entries = [f if f else row.ring(1) for f in row.tolist()[0]]
    row = Matrix(row.ring, [entries])
    _, ideal = sage_ideal(sage, row)
    found = [[laurent(row.ring, f) for f in syzygy[1:]] for syzygy in ideal.syzygy_module().rows()]
    assert image(kernel(row)) == image(Matrix(row.ring, found, 3).T)


def from_singular(ring, polynomials):
    return image(Matrix(ring, [[laurent(ring, f) for f in polynomials]]))


@given(rings(moduli=PRIMES).flatmap(lambda ring: matrices(ring, 1, 4, 3, 1)))
def test_saturations_eliminations_and_dimensions_over_a_field_are_singulars(sage, entries):
    row, f = entries[:, :2] * entries[0, 2], entries[:, 2:]
    ring, ideal = sage_ideal(sage, row)
    saturated = ideal.saturation(sage_ideal(sage, f)[1])[0]
    assert saturation(image(row), image(f)) == from_singular(row.ring, saturated.gens())
    assert cokernel(row).krull_dimension == ideal.dimension()
    _, y, t = ring.gens()
    kept = sage_ideal(sage, entries[:, :2])[1].elimination_ideal([y, t])
    expected = from_singular(row.ring, kept.gens()).span.over(Ring(row.ring.modulus, "x"))
    assert eliminate(image(entries[:, :2]), "y") == image(expected)


@given(rings(moduli=(4, 8, 9)).flatmap(lambda ring: matrices(ring, 1, 3, 3, 1)))
def test_colons_over_a_prime_power_are_singulars(sage, entries):
    from sage.libs.singular.function import singular_function

    row, f = entries[:, :2], entries[:, 2:]
    theirs = singular_function("quotient")(sage_ideal(sage, row)[1], sage_ideal(sage, f)[1])
    assert annihilator(cokernel(row), f) == from_singular(row.ring, theirs)


@given(rings(moduli=PRIMES).flatmap(lambda ring: matrices(ring, 1, 3, 3, 1)))
def test_ext_and_torsion_follow_singulars_primary_decomposition(sage, entries):
    """The curves' ideal kills Ext^1, and torsion is what vanishes on each component along which x varies."""
    row = entries[:, :2] * entries[0, 2]
    ring, ideal = sage_ideal(sage, row)
    (_, y, t), module, curves, varying = ring.gens(), cokernel(row), ring.ideal(1), ring.ideal(1)
    for primary, prime in ideal.complete_primary_decomposition():
        if prime.dimension() == 1:
            curves = curves.intersection(primary)
        if prime.elimination_ideal([y, t]).is_zero():
            varying = varying.intersection(primary)
    assert annihilator(ext(module, 1)) == from_singular(row.ring, curves.gens())
    assert image(torsion(module, "x").module_generators) + image(row) == from_singular(
        row.ring, varying.gens()
    )


@given(integer_matrices)
def test_smith_and_hermite_forms_over_the_integers_are_sages(sage, rows):
    matrix = sage.matrix(sage.ZZ, rows)
    assert smith(rows).form == [list(row) for row in matrix.smith_form(transformation=False)]
    assert hermite(rows).form == [list(row) for row in matrix.hermite_form()]


@given(rings("y", PRIMES).flatmap(matrices))
def test_smith_forms_over_one_variable_are_sages(sage, matrix):
    ring = sage.PolynomialRing(sage.GF(matrix.ring.modulus), "y")
    rows = [[ring({m[0]: c for m, c in f.terms.items()}) for f in row] for row in matrix.shift([1]).tolist()]
    form = smith(matrix).form
    for k, entry in enumerate(sage.matrix(ring, rows).smith_form()[0].diagonal()):
        monic = entry.shift(-entry.valuation()).monic() if entry else entry
        assert form[k, k] == Polynomial(matrix.ring, {(i,): int(c) for i, c in monic.dict().items()})


@given(integer_matrices, st.sampled_from([2, 4, 6, 9, 12]), st.data())
def test_homology_modulo_d_follows_from_sages_over_the_integers(sage, rows, d, data):
    from sage.homology.chain_complex import ChainComplex

    second = sage.matrix(sage.ZZ, rows)
    cycles = second.right_kernel_matrix().T
    mixing = [data.draw(st.integers(-4, 4)) for _ in range(2 * cycles.ncols())]
    first = cycles * sage.matrix(sage.ZZ, cycles.ncols(), 2, mixing)
    groups = ChainComplex({0: first, 1: second}, base_ring=sage.ZZ)
    # The universal coefficient theorem: H ⊗ Z_d at this degree, and the torsion of the next.
    orders = [*groups.homology(1).invariants(), *(n for n in groups.homology(2).invariants() if n)]
    ring = Ring(d)
    ours = quotient(kernel(Matrix(ring, rows)), Matrix(ring, [[int(a) for a in row] for row in first], 2))
    assert ours.invariant_factors == AbelianGroup(np.gcd(int(n), d) for n in orders).invariant_factors
