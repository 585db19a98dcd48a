"""Resolutions, ideals, torsion and cokernels on tori, each against another route."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stabcas
from stabcas.cas import (
    InputError,
    LimitError,
    Matrix,
    Ring,
    annihilator,
    cokernel,
    colon,
    eliminate,
    ext,
    free_resolution,
    image,
    killing_polynomial,
    quotient,
    saturation,
    torsion,
    torus_cokernel,
)
from stabcas.cas.rings.integers import prime_powers
from stabcas.theorems.strategies.algebra import matrices, polynomials, rings, tori
from support import all_vectors

presentations = rings().flatmap(lambda ring: matrices(ring, terms=2))


def periodic(matrix, *sides):
    """The matrix with the relations of a small torus, so that its cokernel can be listed."""
    ideal = Matrix(matrix.ring, [[x**n - 1 for x, n in zip(matrix.ring.gens, sides, strict=True)]])
    return Matrix.hstack(matrix, Matrix.identity(matrix.ring, matrix.height).kron(ideal))


def outside(submodule, vectors):
    return set(submodule.reduce(vectors).nonzero_columns().tolist())


@given(rings(moduli=(2, 3, 4, 6)), st.data())
def test_colons_annihilators_and_elimination_agree_with_a_list_of_all_elements(ring, data):
    x, y = ring.gens
    relations, ideal = periodic(data.draw(matrices(ring, 1, 1)), 2, 2), data.draw(matrices(ring, 1, 2))
    every = Matrix(ring, [[1, x, y, x * y]]) @ Matrix(ring, all_vectors(ring.modulus, 4).T)
    span, (f, g) = image(relations), ideal.tolist()[0]
    survivors = outside(span, every * f) | outside(span, every * g)
    assert outside(colon(span, image(ideal)), every) == survivors
    assert outside(annihilator(quotient(ideal, relations)), every) == survivors
    assert outside(saturation(span, f), every) == outside(span, every * f**8)
    in_x = Matrix(ring, [[1, x]]) @ Matrix(ring, all_vectors(ring.modulus, 2).T)
    smaller = eliminate(span, "y")
    assert outside(smaller, in_x.over(smaller.ring)) == outside(span, in_x)


@given(presentations)
def test_a_resolution_is_exact_and_presents_the_module(matrix):
    resolution = free_resolution(cokernel(matrix), 3)
    assert resolution.differential(-1) == matrix
    for degree in (-1, -2):
        assert not resolution.differential(degree) @ resolution.differential(degree - 1)
        assert resolution.homology(degree).size == 1


@given(presentations)
def test_the_first_ext_that_is_not_zero_is_at_the_codimension(matrix):
    module = cokernel(matrix)
    degrees = [degree for degree in range(4) if ext(module, degree).krull_dimension >= 0]
    assert 3 not in degrees and module.krull_dimension == 2 - min(degrees, default=3)


@given(presentations)
def test_a_finite_module_has_the_group_of_its_top_ext(matrix):
    module = cokernel(periodic(matrix[:2, :], 2, 1))
    assert [ext(module, degree).invariant_factors for degree in range(3)] == [
        (),
        (),
        module.invariant_factors,
    ]


def test_ext_into_a_module_and_the_side_on_which_variables_act():
    two = cokernel(Matrix(Ring(4), [[2]]))
    assert [ext(two, degree, two).invariant_factors for degree in range(5)] == [(2,)] * 5
    assert [ext(two, degree).invariant_factors for degree in range(3)] == [(2,), (), ()]
    assert ext(cokernel(Matrix(Ring(5, "x"), [["x - 2"]])), 1).actions[0].tolist() == [[2]]


@given(rings(), st.sampled_from("xy"), st.data())
def test_torsion_is_all_that_a_polynomial_in_one_variable_kills(ring, name, data):
    f = Matrix(Ring(ring.modulus, name), [[data.draw(polynomials(Ring(ring.modulus, name), 3, 1))]]).over(
        ring
    )
    relations = data.draw(matrices(ring, data.draw(st.integers(1, 2)), 2, 2))
    module = cokernel(Matrix.hstack(relations[:, :1] @ f, relations[:, 1:]))
    found = torsion(module, name).module_generators
    killer = killing_polynomial(module, found, name)
    assert found * killer in module.denominator
    assert all(Matrix(ring, [[killer]]).over(Ring(p, name)) for p, _, _ in prime_powers(ring.modulus))
    span = image(found) + module.denominator
    for vector in (relations[:, :1], module.module_generators[:, :1]):
        assert (vector in span) == (killing_polynomial(module, vector, name) is not None)
    assert colon(span, ring(f"{name}^12 - 1")) == span


@pytest.mark.parametrize(
    ("modulus", "rows", "generators"),
    [
        (4, [["2 + 2*x"]], [[2]]),
        (4, [["2"]], [[]]),
        (6, [["2 + 2*x"]], [[4]]),
        (2, [["1 + x + y + x*y"], ["1 + x^2"]], [["1 + y"], ["1 + x"]]),
        (2, [[1, "x"], ["x", "1 + x"]], [[1, 0], [0, 1]]),
    ],
)
def test_torsion_in_x_of_known_modules(modulus, rows, generators):
    ring = Ring(modulus, "x y")
    module = cokernel(Matrix(ring, rows))
    found = image(torsion(module, "x").module_generators)
    assert found + module.denominator == image(Matrix(ring, generators)) + module.denominator


@pytest.mark.parametrize(
    ("name", "dimensions"),
    [("toric-3d", [0, 0]), ("rbh", [-1, -1]), ("x-cube", [1, -1]), ("haah-cubic", [1, -1])],
)
def test_the_excitations_of_codes_in_three_dimensions(name, dimensions):
    module = cokernel(stabcas.load(name).terms)
    assert [ext(module, degree).krull_dimension for degree in (1, 2)] == dimensions
    assert bool(torsion(ext(module, 1), "x").module_generators) == (name in ("toric-3d", "x-cube"))


@given(st.integers(1, 3), st.data())
def test_the_cokernel_on_a_torus_is_that_of_the_wrapped_matrix(dimension, data):
    ring = data.draw(rings(" ".join("xyz"[:dimension]), (2, 3, 4, 8, 12, 36)))
    matrix, torus = data.draw(matrices(ring, terms=2)), data.draw(tori(dimension, 3))
    matrix = Matrix.block_diagonal(matrix * data.draw(st.sampled_from([1, 2, 3])), matrix[:1, :])
    found, expected = torus_cokernel(matrix, torus), cokernel(torus.wrap(matrix))
    listed = itertools.chain.from_iterable([factor] * count for factor, count in found.counts.items())
    assert (tuple(listed), found.size) == (expected.invariant_factors, expected.size)


def test_the_degeneracies_of_fracton_codes_on_large_tori():
    haah, x_cube = (stabcas.load(name).excitation_map for name in ("haah-cubic", "x-cube"))
    assert [torus_cokernel(haah, [side] * 3).counts[2] for side in (63, 64, 127, 200)] == [242, 254, 2, 30]
    assert torus_cokernel(x_cube, [1000] * 3).counts == {2: 1000**3 + 6 * 1000 - 3}


def test_what_makes_no_sense_is_refused():
    matrix = Matrix(Ring(2, "x"), [["1 + x"], [0]])
    for call, cause in [
        (lambda: torsion(cokernel(matrix), "y"), "'y' is not a variable"),
        (lambda: eliminate(image(matrix), "y"), "'y' is not a variable"),
        (lambda: colon(image(matrix), image(matrix)), "one row"),
        (lambda: ext(cokernel(matrix), -1), "from 0 up"),
        (lambda: free_resolution(cokernel(matrix), 0), "from 1 to"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()
    with pytest.raises(LimitError, match="side of the torus"):
        torus_cokernel(matrix, [2**40])
