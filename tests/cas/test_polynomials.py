import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas.cas import InputError, InputWarning, LimitError, Matrix, Ring, Sublattice
from stabcas.theorems.strategies.algebra import MODULI, matrices, polynomials, rings, tori

WIDE = (*MODULI, 2**31 - 1, 2**31, 2**64 + 13, 3 * (2**61 - 1))
R = Ring(5, "x y")
x, y = R.gens


@given(rings(moduli=WIDE), st.data())
def test_printing_parses_back(ring, data):
    f = data.draw(polynomials(ring, 6, 9))
    assert ring(str(f)) == f == pickle.loads(pickle.dumps(f))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(1+x)*(1+y)", 1 + x + y + x * y),
        ("2*x*y", 2 * x * y),
        ("2xy", 2 * x * y),
        ("y(1 + y)", y + y * y),
        ("x³ + y⁻¹²", x**3 + y**-12),
        ("x^{-1} − y**(-2)", 1 / x - y**-2),
        ("x·y + 3 × x", x * y + 3 * x),
        ("x̄ + ȳ^2", 1 / x + y**-2),
        (r"$\bar{x}\bar y + \overline{1 + x}$", 1 / (x * y) + 1 + 1 / x),
        ("xy^2", x * y**2),
        ("-x^2 + -y", -(x**2) - y),
        ("(2x)^-1", 3 / x),
        ("𝑥\u00a0+ 1\n", x + 1),
    ],
)
def test_polynomials_read_as_people_write_them(text, value):
    assert R(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 + z", "character 5: unknown variable 'z'"),
        ("x2", r"a power is written x\^2"),
        ("x 2", "a sign is missing"),
        ("__import__('os')", "cannot stand"),
        ("(1 + x", "not closed"),
        ("1 +", "found the end"),
        ("", "found the end"),
        ("x^y", "must be an integer"),
        ("x^2^3", "needs brackets"),
        ("1/x", r"x\^-1"),
        ("(1 + x)^-1", "negative power"),
    ],
)
def test_a_bad_polynomial_gets_its_place_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        R(text)


@pytest.mark.parametrize(
    "text", ["(1+x+y)^99999999999", "(1+x+y)^999999", "(" * 200 + "x" + ")" * 200, "9" * 5000, "x^999999*x^9"]
)
def test_a_polynomial_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        Ring(1009, "x y")(text)


def test_run_together_variables_with_two_readings_are_refused():
    with pytest.raises(InputError, match="could be"):
        Ring(2, "a b ab")("aab")


def test_a_term_that_cancels_is_dropped_with_a_warning():
    ring = Ring(2, "x y")
    with pytest.warns(InputWarning, match=r"x\^2 cancel"):
        assert ring("1 + x^2 + x^2 + y") == ring("1 + y")


@given(rings(moduli=WIDE), st.data())
def test_flint_and_matrix_products_agree_with_the_sum_of_terms(ring, data):
    box = sum(ring.monomial((i, j), i * j + 1) for i in range(-5, 5) for j in range(-4, 5))
    f, g = (box + data.draw(polynomials(ring, 5, 9)) for _ in range(2))
    assert f * g == sum(ring.monomial(m, c) * g for m, c in f.terms.items())
    assert Matrix(ring, [[f]]) @ Matrix(ring, [[g]]) == Matrix(ring, [[f * g]])


def test_a_unit_need_not_be_a_monomial():
    ring = Ring(72, "x")
    unit = ring("9*x + 8*x^-3 + 6*x^5")
    assert unit * unit.inverse() == 1
    assert not ring("1 + 2*x").is_unit()


@given(st.sampled_from(["", "x", "x y z"]).flatmap(lambda v: rings(v, WIDE)), st.data())
def test_matrix_operations_follow_their_entries(ring, data):
    a = data.draw(matrices(ring))
    b = data.draw(matrices(ring, a.width))
    entries = [
        [sum(a[i, k] * b[k, j] for k in range(a.width)) for j in range(b.width)] for i in range(a.height)
    ]
    assert a @ b == Matrix(ring, entries) == (b.dagger @ a.dagger).dagger
    assert a.kron(b) @ b.kron(b.T) == (a @ b).kron(b @ b.T)
    assert not a - a
    assert a[::-1, [0, 0]].tolist() == [[row[0]] * 2 for row in a.tolist()[::-1]]
    assert pickle.loads(pickle.dumps(a)) == a


@given(rings(), tori(), st.data())
def test_wrapping_and_coarse_graining_keep_products_and_adjoints(ring, torus, data):
    a = data.draw(matrices(ring))
    b = data.draw(matrices(ring, a.width))
    for unfold in (torus.wrap, torus.coarse_grain):
        assert unfold(a @ b) == unfold(a) @ unfold(b)
        assert unfold(a.dagger) == unfold(a).dagger
    period = Matrix(ring, [[ring.monomial(torus.periods[0])]])
    assert torus.coarse_grain(period) == Matrix.identity(ring, torus.index) * ring.gens[0]


@given(st.lists(st.tuples(st.integers(0, 3), *[st.integers(0, 2)] * 2, st.integers(-9, 9)), max_size=30))
def test_the_kernel_collects_terms_as_the_plain_version_does(terms):
    rows, columns, exponents, values = np.array(terms, np.int64).reshape(-1, 4).T
    native, plain = (
        Matrix.from_terms(Ring(6, "x"), (4, 3), rows, columns, exponents.astype(kind), values)
        for kind in (np.int64, object)
    )
    assert native == plain
    assert not native.terms.rows.flags.writeable
    with pytest.raises(InputError, match="no place"):
        Matrix.from_terms(Ring(6), (4, 3), [4], [0])


def test_bad_shapes_and_tori_are_refused():
    with pytest.raises(InputError, match="row 2 has 1 entries"):
        Matrix(R, [[1, 2], [3]])
    with pytest.raises(InputError, match="dependent"):
        Sublattice([[2, 4], [1, 2]])
    with pytest.raises(InputError, match="from 2 up"):
        Ring(1)


def test_huge_unsigned_entries_are_reduced_exactly():
    assert Matrix(Ring(7), np.array([[2**64 - 1]], np.uint64))[0, 0] == (2**64 - 1) % 7
    assert Matrix(Ring(7), [[2**63 + 1, -1]]).to_array().tolist() == [[(2**63 + 1) % 7, 6]]
