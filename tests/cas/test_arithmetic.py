"""Divisors, factors, ranks, determinants and inverses, against Gröbner bases and the definitions."""

import itertools
import math

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from stabcas.cas import InputError, LimitError, Matrix, Ring, image, solve
from stabcas.theorems.strategies.algebra import MODULI, matrices, polynomials, rings

PRIMES = (2, 3, 5, 2**61 - 1, 2**89 - 1)


def any_rings(moduli):
    return st.sampled_from(["x y", "x", ""]).flatmap(lambda names: rings(names, moduli))


def triples(moduli):
    return any_rings(moduli).flatmap(lambda ring: st.tuples(*[polynomials(ring)] * 3))


def ideal(f):
    return image(Matrix(f.ring, [[f]]))


def leibniz(ring, rows):
    return sum(
        (-1) ** sum(a > b for a, b in itertools.combinations(order, 2))
        * math.prod((row[j] for row, j in zip(rows, order, strict=True)), start=ring(1))
        for order in itertools.permutations(range(len(rows)))
    )


@given(triples((2, 3, 5, 6, 30)))
def test_the_gcd_times_the_lcm_is_the_product(triple):
    f, g = triple[0] * triple[2], triple[1] * triple[2]
    common = f.gcd(g)
    assert ideal(f) + ideal(g) <= ideal(common) <= ideal(triple[2])
    assert image((ideal(f) & ideal(g)).span * common) == ideal(f * g)
    assert common == g.gcd(-f * math.prod(f.ring.gens))


@given(triples((2, 3, 5, 2**31 - 1)))
def test_factors_multiply_back_and_split_a_product(triple):
    assume(all(triple))
    unit, factors = math.prod(triple).factor()
    assert unit.is_unit() and unit * math.prod(f**k for f, k in factors) == math.prod(triple)
    assert sum(k for _, k in factors) >= sum(not f.is_unit() for f in triple)


@pytest.mark.parametrize("p", [2**61 - 1, 2**89 - 1])
def test_a_large_prime_allows_factors_in_one_variable(p):
    x, y = Ring(p, "x y").gens
    assert (x - x * y**4).factor() == (-x, [(y + 1, 1), (y - 1, 1), (y**2 + 1, 1)])
    assert (x**2 - y**2).gcd(y - x) == x - y
    with pytest.raises(LimitError, match="31 bits"):
        (x**2 - y**2).factor()


@given(triples((*MODULI, 2**89 - 1)))
def test_the_remainder_is_zero_just_for_multiples(triple):
    f, g, h = triple
    # Unit coefficients at the two ends make it a divisor for every modulus.
    corner = math.prod(f.ring.gens, start=f.ring(1)) ** 3
    g = g + corner - corner.bar() if f.ring.dimension else f.ring(-1)
    for dividend in (f, f * g, f * g + h):
        quotient, remainder = divmod(dividend, g)
        assert quotient * g + remainder == dividend
        assert (not remainder) == (ideal(dividend) <= ideal(g))
    assert f * g // g == f
    if f.ring.dimension == 1:
        assert (f * g + h) % g == h % g and all(0 <= a < 6 for (a,) in (h % g).terms)


def test_division_by_a_polynomial_in_one_of_the_variables_and_by_a_unit():
    ring = Ring(4, "x y")
    assert ring("x^-1*y^-4 + x^3*y^7") % ring("y^3 - 1") == ring("x^-1*y^2 + x^3*y")
    assert divmod(ring(1), ring("2 + x")) == (ring("2 + x").inverse(), 0)
    assert Ring(12)(8).gcd(6) == 2


@given(any_rings(PRIMES), st.data())
def test_the_rank_is_the_size_of_the_largest_minor_that_is_not_zero(ring, data):
    left = data.draw(matrices(ring, terms=2))
    matrix = left @ data.draw(matrices(ring, left.width, terms=2))
    sizes = [
        size
        for size in range(1, 4)
        for rows in itertools.combinations(range(matrix.height), size)
        for columns in itertools.combinations(range(matrix.width), size)
        if leibniz(ring, matrix[rows, columns].tolist())
    ]
    assert matrix.rank() == max(sizes, default=0)


@given(any_rings((*MODULI, 2**89 - 1, 2**70)), st.integers(1, 4), st.data())
def test_determinants_are_leibnizs_and_inverses_solve(ring, size, data):
    matrix, unit = data.draw(matrices(ring, size, size, 2)), Matrix.identity(ring, size)
    assert matrix.det() == leibniz(ring, matrix.tolist())
    upper = unit + Matrix(
        ring, [[f * (i < j) for j, f in enumerate(row)] for i, row in enumerate(matrix.tolist())]
    )
    invertible = (upper @ upper.dagger)[data.draw(st.permutations(range(size))), :]
    assert invertible.inverse() @ invertible == unit and invertible**-2 @ invertible**2 == unit
    if not ring.dimension:
        assert matrix.det().is_unit() == (solve(matrix, unit) is not None)


@pytest.mark.parametrize("modulus", [2, 4, 2**89 - 1])
def test_empty_matrices(modulus):
    empty = Matrix.zeros(Ring(modulus, "x"), 0, 0)
    assert (empty.det(), empty.inverse()) == (1, empty)
    assert modulus == 4 or [Matrix.zeros(empty.ring, *shape).rank() for shape in ((0, 2), (2, 0))] == [0, 0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Ring(4, "x")("1 + x").gcd(2), "squarefree"),
        (lambda: Ring(6, "x")("1 + x").factor(), "prime modulus"),
        (lambda: Ring(2, "x")(0).factor(), "0 has no"),
        (lambda: Ring(2, "x")(1) % 0, "divide by 0"),
        (lambda: Ring(4, "x")(1) // Ring(4, "x")("1 + x + 2x^2"), "not a unit"),
        (lambda: Ring(4, "x")(1) // Ring(4, "x")("2 + x + x^2"), "not a unit"),
        (lambda: Matrix(Ring(4), [[2]]).rank(), "prime modulus"),
        (lambda: Matrix(Ring(2), [[1, 1]]).det(), "1×2"),
        (lambda: Matrix(Ring(4), [[2]]).inverse(), "determinant 2 is not a unit"),
        (lambda: Matrix(Ring(2), [[0]]).inverse(), "determinant 0 is not a unit"),
        (lambda: Matrix(Ring(2, "x"), [["1 + x"]]).inverse(), r"determinant 1 \+ x is not a unit"),
    ],
)
def test_what_is_not_defined_says_why(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_large_sparse_matrix_has_a_rank_but_is_not_made_dense():
    matrix = Matrix.identity(Ring(3), 5000)
    assert matrix.rank() == 5000
    with pytest.raises(LimitError, match="4,000,000 entries"):
        matrix.det()
