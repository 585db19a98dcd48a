import functools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas import load
from stabcas.cas import Matrix, Ring
from stabcas.codes import FiniteCode, InconsistentCodeError, LatticeCode, commutators
from stabcas.codes.paulis import css_split
from stabcas.theorems.strategies.algebra import MODULI, matrices, rings, tori
from stabcas.theorems.strategies.lattices import clifford_circuits, lattice_codes
from support import all_vectors, reference_rows, span


@st.composite
def small_codes(draw, moduli=MODULI, qudits=2):
    """Powers X^a and Z^b that commute on each qudit, mixed and scrambled."""
    ring = draw(rings("", moduli))
    d = ring.modulus
    divisors = [a for a in range(1, d + 1) if d % a == 0]
    xs = [draw(st.sampled_from(divisors)) for _ in range(qudits)]
    zs = [d // a * draw(st.sampled_from(divisors)) for a in xs]
    mixed = Matrix(ring, np.diag(xs + zs)) @ draw(matrices(ring, 2 * qudits))
    return FiniteCode(draw(clifford_circuits(ring, qudits, 5)) @ mixed)


@given(small_codes() | small_codes((2, 3, 4), 3))
def test_logical_dimensions_match_the_enumerated_group_of_logical_operators(code):
    d, n, rows = code.qudit_dimension, code.n, code.checks.to_array()
    paulis, group = all_vectors(d, 2 * n), span(rows, d)
    commuting = paulis[~((paulis[:, :n] @ rows[:, n:].T - paulis[:, n:] @ rows[:, :n].T) % d).any(axis=1)]
    assert code.degeneracy * len(group) == d**n
    for k in range(1, d + 1):
        killed = sum(tuple(v) in group for v in (k * commuting % d).tolist()) // len(group)
        assert killed == math.prod(math.gcd(k, m) for m in code.logical_dimensions) ** 2
    assert len(span(Matrix.hstack(code.stabilizers, code.logical_generators).T.to_array(), d)) == len(
        commuting
    )


@given(small_codes((*MODULI, 72), 4) | st.builds(LatticeCode.on_torus, lattice_codes(), tori(side=3)))
def test_the_logical_basis_is_in_conjugate_pairs(code):
    dimensions, x, z = code.logical_basis
    assert dimensions == code.logical_dimensions
    assert not commutators(code.stabilizers, Matrix.hstack(x, z))
    assert not commutators(x, x)
    assert not commutators(z, z)
    assert (
        commutators(x, z).to_array().tolist()
        == np.diag([code.qudit_dimension // m for m in dimensions]).tolist()
    )
    if code.is_css:
        assert not x[code.n :, :]
        assert not z[: code.n, :]
        assert css_split(code.logical_generators)
    assert all(map(code.is_symmetry, code.symmetries))


def operator(column, phase, d):
    shift, clock = np.roll(np.eye(d), 1, axis=0), np.diag(np.exp(2j * np.pi * np.arange(d) / d))
    powers = zip(*np.split(column, 2), strict=True)
    factors = [np.linalg.matrix_power(shift, a) @ np.linalg.matrix_power(clock, b) for a, b in powers]
    return np.exp(2j * np.pi * float(phase)) * functools.reduce(np.kron, factors)


@given(small_codes((2, 3, 4, 6)), st.data())
def test_signs_are_accepted_exactly_when_the_matrices_fix_a_state(code, data):
    d, rows = code.qudit_dimension, code.checks.to_array()
    phases = tuple(Fraction(data.draw(st.integers(0, 2 * d - 1)), 2 * d) for _ in rows)
    conditions = np.vstack(
        [operator(row, phase, d) - np.eye(d**2) for row, phase in zip(rows, phases, strict=True)]
    )
    fixed = d**2 - np.linalg.matrix_rank(conditions, tol=1e-8)
    if fixed:
        assert FiniteCode(code.stabilizers, phases=phases).degeneracy == fixed
    else:
        with pytest.raises(InconsistentCodeError):
            FiniteCode(code.stabilizers, phases=phases)


def test_y_is_i_times_x_z():
    assert load({"kind": "stabilizer", "paulis": ["XX", "ZZ", "-YY"]}).degeneracy == 1
    with pytest.raises(InconsistentCodeError, match="product of stabilizers 1, 2, 3 is -1"):
        load({"kind": "stabilizer", "paulis": ["XX", "ZZ", "YY"]})
    with pytest.raises(InconsistentCodeError, match="stabilizer 1 fixes no state"):
        load({"kind": "stabilizer", "paulis": ["iXX"]})


def test_k_is_none_where_a_logical_qudit_is_smaller_than_d():
    code = FiniteCode.css(Matrix(Ring(4), [[2, 0], [0, 2]]), Matrix(Ring(4), [[0, 0]]))
    assert (code.logical_dimensions, code.k, code.degeneracy) == ((2, 2), None, 4)


@pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
def test_n_and_k_match_every_published_bicycle_code():
    for row in reference_rows("bicycle", "rows"):
        ring = Ring(row["q"], "x y")
        code = LatticeCode.bicycle(ring(row["f"]), ring(row["g"])).on_torus([row["a1"], row["a2"]])
        assert (code.n, code.k) == (row["n"], row["k"]), row
