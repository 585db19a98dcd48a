import math
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas.cas import (
    InputError,
    Matrix,
    Ring,
    Submodule,
    TermOrder,
    TimeLimitError,
    cokernel,
    hermite,
    howell,
    image,
    kernel,
    quotient,
    smith,
    solve,
    time_limit,
)
from stabcas.cas.modules.groebner import LocalBasis
from stabcas.cas.rings import backends
from stabcas.cas.rings.integers import prime_powers
from stabcas.theorems.strategies.algebra import MODULI, matrices, rings, tori
from support import all_vectors, span

ORDERS = [
    TermOrder.standard(0),
    TermOrder.standard(1),
    TermOrder.standard(2),
    TermOrder(2, ((0,), (1,)), ((0, 0, 1, 0),)),
    TermOrder(2, ((1,),)),
    TermOrder(2, ((1,), (0,)), ((0, 1, 1, 0), (0, 1, 0, 0)), position_before_degree=True),
]
integer_matrices = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(st.integers(-30, 30), min_size=n, max_size=n), min_size=1, max_size=4)
)


def invertible(matrix):
    return solve(matrix, Matrix.identity(matrix.ring, matrix.height)) is not None


@given(st.sampled_from(ORDERS), st.sampled_from([2, 3, 4, 8, 9]), st.data())
def test_the_kernel_and_the_plain_engine_give_one_reduced_basis(order, d, data):
    ring = Ring(d, "xy"[: order.variables].replace("", " "))
    size = 2 if order.variables else 7
    a, vectors = (data.draw(matrices(ring, size, size + 1, 2)).shift([1] * order.variables) for _ in range(2))
    top = data.draw(st.integers(1, size))
    native, plain = (LocalBasis(a, prime_powers(d)[0], order, top, plain=flag) for flag in (False, True))
    assert native.elements() == plain.elements()
    assert native.leads() == plain.leads()
    assert native.reduce(vectors) == plain.reduce(vectors)


@pytest.mark.parametrize("size", [63, 64, 65, 129])
@pytest.mark.parametrize("d", [2, 3, 8])
def test_elimination_is_right_across_word_boundaries(size, d):
    random = np.random.default_rng(size)
    a = Matrix(Ring(d), random.integers(0, d, (size, 40)) * (random.random((size, 40)) < 0.06))
    native, plain = (LocalBasis(a, prime_powers(d)[0], ORDERS[0], size, plain=flag) for flag in (False, True))
    assert native.elements() == plain.elements()


def test_elimination_is_right_where_pivots_are_stored_sparsely():
    random = np.random.default_rng(0)
    rows = random.choice(random.choice(20_000, 50), 200)
    a = Matrix.from_terms(Ring(2), (20_000, 40), rows, random.integers(0, 40, 200))
    native, plain = (
        LocalBasis(a, prime_powers(2)[0], ORDERS[0], 20_000, plain=flag) for flag in (False, True)
    )
    assert native.elements() == plain.elements()
    assert not native.reduce(a)


@given(rings(moduli=(*MODULI, 2**61 - 1)), st.data())
def test_division_gives_cofactors_and_a_canonical_remainder(ring, data):
    a = data.draw(matrices(ring, data.draw(st.integers(1, 2)), terms=2))
    vectors, multiples = data.draw(matrices(ring, a.height, 2)), data.draw(matrices(ring, a.width, 2))
    module = image(a)
    quotients, remainders = module.divide(vectors)
    assert a @ quotients + remainders == vectors
    assert remainders == module.reduce(vectors + a @ multiples)
    assert a @ module.cofactors == module.basis
    assert not a @ kernel(a)
    assert image(kernel(a)).contains(module.solve(a @ multiples) - multiples)


@given(rings(""), st.data())
def test_kernels_intersections_and_quotients_match_enumeration(ring, data):
    d, a = ring.modulus, data.draw(matrices(ring))
    b = data.draw(matrices(ring, a.height))
    vectors = all_vectors(d, a.width)
    null = {tuple(v) for v in vectors[~(vectors @ a.to_array().T % d).any(axis=1)].tolist()}
    assert span(kernel(a).to_array().T, d) == null
    first, second = span(a.to_array().T, d), span(b.to_array().T, d)
    assert span((image(a) & image(b)).generators.to_array().T, d) == first & second
    assert image(a).size == len(first)
    factors = quotient(a, b).invariant_factors
    for k in range(1, d + 1):
        killed = sum(tuple(k * c % d for c in v) in second for v in first) // len(first & second)
        assert killed == math.prod(math.gcd(k, factor) for factor in factors)


@given(rings(), tori(side=3), st.data())
def test_a_finite_quotient_matches_the_matrix_on_its_torus(ring, torus, data):
    a = data.draw(matrices(ring, 2))
    unit = Matrix.identity(ring, 2)
    relations = Matrix.hstack(a, *(unit * (ring.monomial(period) - 1) for period in torus.periods))
    module = cokernel(relations)
    assert module.invariant_factors == cokernel(torus.wrap(a)).invariant_factors
    generators, rank = module.generators, len(module.invariant_factors)
    assert module.coordinates(generators).tolist() == np.eye(rank, dtype=int).tolist()
    for variable, action in zip(ring.gens, module.actions, strict=True):
        assert image(relations).contains(generators * variable - generators @ Matrix(ring, action, rank))


def test_an_infinite_quotient_says_so():
    module = cokernel(Matrix(Ring(4, "x y"), [["2", "1 + x"]]))
    assert not module.is_finite
    with pytest.raises(InputError, match="infinite"):
        _ = module.invariant_factors


def test_a_half_plane_order_leaves_a_variable_without_its_inverse():
    ring = Ring(2, "x y")
    module = Submodule(Matrix(ring, [["x*y"]]), order=ORDERS[4])
    assert module.contains(Matrix(ring, [["x*y^-4"]]))
    assert not module.contains(Matrix(ring, [["y"]]))


@given(integer_matrices)
def test_smith_and_hermite_forms_over_the_integers(rows):
    from sympy import Matrix as Exact
    from sympy.matrices.normalforms import smith_normal_form

    left, form, right = map(Exact, smith(rows))
    assert left * Exact(rows) * right == form == smith_normal_form(Exact(rows)).applyfunc(abs)
    transform, echelon = map(Exact, hermite(rows))
    assert transform * Exact(rows) == echelon
    assert echelon.is_echelon
    assert abs(left.det()) == abs(right.det()) == abs(transform.det()) == 1


@given(rings("", (*MODULI, 360, 2**70)) | rings("y", (2, 3, 6, 30, 2**89 - 1)), st.data())
def test_smith_form_is_a_chain_of_divisors_with_invertible_transforms(ring, data):
    a = data.draw(matrices(ring))
    left, form, right = smith(a)
    assert left @ a @ right == form
    assert invertible(left)
    assert invertible(right)
    assert (form.terms.rows == form.terms.columns).all()
    for k in range(1, min(a.shape)):
        assert image(form[[k - 1], [k - 1]]).contains(form[[k], [k]])
    assert ring.dimension or all(ring.modulus % c == 0 for c in form.terms.coefficients.tolist())


def test_smith_says_why_it_cannot_answer():
    with pytest.raises(InputError, match="need not have a Smith form"):
        smith(Matrix(Ring(4, "y"), [[2, "1 + y"]]))


@given(rings("", (*MODULI, 36)), st.data())
def test_howell_form_is_canonical_and_spans_every_tail(ring, data):
    d, a = ring.modulus, data.draw(matrices(ring))
    transform, form = howell(a)
    assert transform @ a == form == howell(Matrix.vstack(data.draw(matrices(ring, 2, a.height)) @ a, a)).form
    rows, whole = form.to_array(), span(a.to_array(), d)
    for k in range(a.width + 1):
        assert span(rows[~rows[:, :k].any(axis=1)], d) == {v for v in whole if not any(v[:k])}
    for i, row in enumerate(rows):
        lead = np.flatnonzero(row)[0]
        assert d % row[lead] == 0
        assert (rows[:i, lead] < row[lead]).all()


def test_flint_never_divides_modulo_a_composite():
    with pytest.raises(InputError, match="prime"):
        backends.univariate([1, 2], 4)


def test_pari_works_from_a_second_thread():
    found = []
    thread = threading.Thread(target=lambda: found.append(smith([[2, 4], [6, 8]]).form))
    thread.start()
    thread.join()
    assert found == [[[2, 0], [0, 4]]]


def test_the_time_limit_stops_a_groebner_basis():
    ring = Ring(2, "x y z")
    hard = Matrix(ring, [["1 + x^91*z + y^77", "1 + y^83*x + z^71", "1 + z^97*y + x^89"]])
    with pytest.raises(TimeLimitError), time_limit(0.05):
        kernel(hard)
