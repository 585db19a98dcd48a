import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas import load
from stabcas.cas import InputError, Matrix, QuadraticForm, Ring, Sublattice, is_isometric
from stabcas.codes import LatticeCode, commutators
from stabcas.constructions.models.bulk import bicycle_family
from stabcas.theorems.strategies.lattices import lattice_codes, topological_codes

# arXiv:2312.11170: the e–m pairs of Tables III, IV and VII to X, and the rows of Table VI.
PAIRS = {
    "color": [(1, 2), (3, 4)],
    "double-semion-css": [(1, 3), (2, 4)],
    "color-a": [(1, 8), (2, 4), (3, 6), (5, 7)],
    "color-b": [(1, 9), (2, 11), (3, 13), (4, 12), (5, 14), (6, 10), (7, 15), (8, 16)],
    "color-c": [(1, 4), (2, 6), (3, 7), (5, 8)],
    "color-d": [(1, 4), (2, 9), (3, 7), (5, 10), (6, 11), (8, 12)],
}
FIXED = {
    "color": [0, 0, 4, 0, 0, 4, 0, 0],
    "color-a": [0, 0, 0, 0, 8, 0, 0, 0],
    "color-b": [4, 8, 8, 12, 4, 12, 4, 12],
    "color-c": [2, 4, 2, 8, 2, 4, 2, 8],
    "color-d": [4, 8, 4, 12, 4, 8, 4, 12],
    "double-semion-css": [4] * 8,
    "six-semion": [2] * 8,
    "double-semion": [2] * 8,
}
# arXiv:2410.11942, Table 2: (anyon generators, period in y), for a and b from −3 to 3.
BICYCLES = [
    [(18, 42), (12, 63), (6, 7), (8, 3), (14, 127), (20, 341), (26, 762)],
    [(12, 21), (8, 15), (0, 1), (8, 15), (12, 21), (16, 217), (20, 889)],
    [(6, 7), (0, 1), (6, 7), (8, 15), (10, 31), (12, 21), (14, 127)],
    [(8, 3)] * 7,
    [(14, 127), (12, 9), (10, 31), (8, 15), (0, 1), (6, 7), (6, 7)],
    [(20, 1023), (16, 217), (12, 9), (8, 15), (6, 7), (0, 1), (10, 31)],
    [(26, 762), (20, 889), (14, 127), (8, 3), (6, 7), (10, 31), (16, 12)],
]


@pytest.mark.parametrize("name", PAIRS)
def test_the_tables_of_spins_and_braiding_hold_in_the_basis_of_pairs(name):
    anyons, rank = load(name).anyons, 2 * len(PAIRS[name])
    table = [
        ["1/2" if tuple(sorted((i + 1, j + 1))) in PAIRS[name] else 0 for j in range(rank)]
        for i in range(rank)
    ]
    basis = {}
    for labels, pair in zip(PAIRS[name], anyons.toric_pairs(), strict=True):
        basis |= zip(labels, pair, strict=True)
    columns = anyons.group.columns(basis[i + 1] for i in range(rank))
    assert anyons.form.pullback(anyons.group, columns) == QuadraticForm([2] * rank, [0] * rank, table)


def test_the_semion_models_have_the_spins_of_tables_2_and_5():
    six = QuadraticForm([4, 4], ["3/4", "3/4"], [["1/2", "1/4"], ["1/4", "1/2"]])
    assert is_isometric(load("six-semion").anyons.form, six)
    assert is_isometric(load("double-semion").anyons.form, QuadraticForm([2, 2], ["1/4", "3/4"]))
    assert not load("color-not-topological").topological


@pytest.mark.parametrize("name", FIXED)
def test_translations_fix_the_anyons_of_table_6(name):
    anyons = load(name).anyons
    for direction in np.eye(2, dtype=int):
        assert [len(anyons.fixed(n * direction).invariant_factors) for n in range(1, 9)] == FIXED[name]


@pytest.mark.parametrize("a", range(-3, 4))
def test_the_bicycle_family_has_the_anyons_and_periods_of_table_2(a):
    theories = [bicycle_family(a, b).anyons for b in range(-3, 4)]
    assert [(anyons.group.rank, anyons.periods[1].value) for anyons in theories] == BICYCLES[a + 3]


def test_the_twisted_z3_model_fixes_the_sign_of_spins():
    spins = load("twisted-z3").anyons.form.spin_counts()
    assert spins == {0: 3, Fraction(1, 9): 2, Fraction(4, 9): 2, Fraction(7, 9): 2}


def test_a_torus_can_hold_fewer_states_than_there_are_anyons():
    wen = load("wen-plaquette")
    assert (wen.anyons.group.size, wen.on_torus([4, 5]).degeneracy, wen.on_torus([4, 6]).degeneracy) == (
        4,
        2,
        4,
    )


@given(topological_codes(constraints=True), st.tuples(st.integers(-6, 6), st.integers(-6, 6)))
def test_a_string_makes_its_anyon_at_the_two_ends_and_nothing_between(known, end):
    code, anyons = known.code, known.code.anyons
    anyon = [1] * anyons.group.rank
    far = code.excitation_map @ anyons.string(anyon, end) + anyons.syndrome(anyon)
    assert anyons.types(far)[:, 0].tolist() == anyon
    home = far.shift([-a for a in end])
    assert {*map(tuple, home.terms.exponents.tolist())} <= {
        *map(tuple, anyons.syndromes.terms.exponents.tolist())
    }


@given(lattice_codes() | lattice_codes(variables="x") | lattice_codes((2, 3, 4), "x y z"))
def test_a_code_that_is_not_topological_comes_with_its_local_logical_operator(code):
    if code.topological:
        assert code.group.contains(code.local_syndromes.syzygies)
    else:
        assert not commutators(code.terms, code.local_logical)
        assert code.group.solve(code.local_logical) is None


@pytest.mark.parametrize("p", [1000003, 2**61 - 1])
def test_a_long_period_costs_nothing(p):
    from sympy import n_order

    x, y = Ring(p, "x y").gens
    anyons = LatticeCode.bicycle(1 - 11 * x, 1 - 2 * y).anyons
    assert [period.value for period in anyons.periods] == [n_order(11, p), n_order(2, p)]
    assert anyons.toric_copies == 1
    assert anyons.torus_logical_dimensions(Sublattice([p - 1, 10**18 * (p - 1)])) == (p, p)
    assert anyons.torus_logical_dimensions(Sublattice([p, p - 1])) == ()


def test_anyons_need_a_topological_code_in_two_variables():
    with pytest.raises(InputError, match="two variables"):
        _ = load("haah-cubic").anyons
    with pytest.raises(InputError, match="not topological"):
        _ = load("color-not-topological").anyons


@pytest.mark.parametrize(("name", "depth"), [("gross", 12), ("twisted-z3", 10), ("toric-z1009", 14)])
def test_cofactors_do_not_swell_behind_a_deep_circuit(name, depth):

    rng, plain = random.Random(depth), load(name)
    code, ring = plain, plain.ring
    for _ in range(depth):
        gate, (i, j) = Matrix.identity(ring, 4).tolist(), rng.sample(range(2), 2)
        f = ring.monomial([rng.randint(-1, 1), rng.randint(-1, 1)], rng.randrange(1, ring.modulus))
        (a, b), (c, d), sign = rng.choice(
            [((j, i), (2 + i, 2 + j), -1), ((2 + i, j), (2 + j, i), 1), ((i, 2 + j), (j, 2 + i), 1)]
        )
        gate[a][b], gate[c][d] = f, sign * f.bar()
        code = code.transform(Matrix(ring, gate))
    assert is_isometric(code.anyons.form, plain.anyons.form)
