"""Against qLDPC and ldpc, which the tox environment `peers` installs."""

import numpy as np
import pytest
import sympy

import stabcas
from stabcas import convert
from stabcas.cas import InputError, InputWarning, Matrix, Ring

pytestmark = [pytest.mark.peers, pytest.mark.filterwarnings("ignore:Computing the exact distance")]


@pytest.fixture
def codes():
    return pytest.importorskip("qldpc.codes")


def test_a_bicycle_code_of_qldpc_is_ours_qubit_for_qubit(codes):
    x, y = sympy.symbols("x y")
    f, g = x**3 + y + y**2, y**3 + x + x**2
    theirs = convert.from_qldpc(codes.BBCode({x: 12, y: 6}, f, g))
    ours = stabcas.LatticeCode.bicycle(*(convert.from_sympy(p, Ring(2, "x y")) for p in (f, g)), [12, 6])
    assert (theirs.n, theirs.k) == (144, 12)
    assert theirs.stabilizers == ours.on_torus().stabilizers


@pytest.mark.parametrize("d", [2, 3])
def test_qldpc_finds_our_parameters(codes, d):
    five = np.array([np.roll([[1, 0, 0, -1, 0], [0, 1, -1, 0, 0]], i, axis=1).ravel() for i in range(4)])
    toric = stabcas.load({"kind": "bicycle", "qudit_dimension": d, "f": "1-x", "g": "1-y", "torus": [2, 2]})
    classical = stabcas.FiniteCode.css(None, Matrix(Ring(d), [[1, -1, 0], [0, 1, -1]]))
    for code in (stabcas.FiniteCode(Matrix(Ring(d), five).T), toric.on_torus(), classical):
        theirs, result = convert.to_qldpc(code), stabcas.certify(code)
        assert theirs.get_code_params() == (result.n, result.k, result.distance)
        assert convert.from_qldpc(theirs) == code


def test_extension_fields_are_refused(codes):
    with pytest.raises(InputError, match=r"GF\(4\) is not a prime field"):
        convert.from_qldpc(codes.ClassicalCode([[1, 2]], field=4))
    with pytest.raises(InputError, match="Z_4 is none"):
        convert.to_qldpc(stabcas.load("toric-z4"))


def test_subsystem_codes_convert_both_ways(codes):
    ours = convert.from_qldpc(codes.BaconShorCode(3))
    assert str(stabcas.certify(ours)).splitlines()[0].endswith("[[9,1,4,3]]")
    theirs = convert.to_qldpc(stabcas.load("subsystem-toric"))
    assert (len(theirs), theirs.dimension, theirs.gauge_dimension) == (27, 2, 9)


def test_an_alist_of_ldpc_is_not_transposed(tmp_path):
    checks = np.array([[1, 1, 1, 0], [0, 0, 1, 1]])
    pytest.importorskip("ldpc.alist").save_alist(tmp_path / "h.alist", checks)
    with pytest.warns(InputWarning, match="--alist-order"):
        assert stabcas.load(tmp_path / "h.alist", layout="classical").checks[:, 4:] == Matrix(Ring(2), checks)
