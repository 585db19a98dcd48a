import json
import pickle

import pytest

import stabcas
from stabcas.codes import FiniteCode, find_distance
from stabcas.constructions.products import concatenated_code, foliated_code
from stabcas.constructions.surfaces import concatenated_with_422
from stabcas.files.loading import describe
from support.certificates import altered, certificate_of, sealed

FIVE = {
    "kind": "stabilizer",
    "matrix": [
        [1, 0, 0, -1, 0, 0, 1, -1, 0, 0],
        [0, 1, 0, 0, -1, 0, 0, 1, -1, 0],
        [-1, 0, 1, 0, 0, 0, 0, 0, 1, -1],
        [0, -1, 0, 1, 0, -1, 0, 0, 0, 1],
    ],
}
FOUR = {"kind": "css", "hx": [[1, 1, 1, 1]], "hz": [[1, -1, 1, -1]]}
CHAIN = {"kind": "css", "hz": [[1, -1, 0], [0, 1, -1]]}
TORIC = {"kind": "bicycle", "f": "1 - x", "g": "1 - y"}
WEN = {"kind": "lattice", "stabilizers": [{"x": ["1 + x*y"], "z": ["x + y"]}]}
HALF = {"kind": "stabilizer", "matrix": [[2, 0, 0, 0], [0, 0, 0, 2], [0, 2, 0, 0]]}


def concatenated(left, right, **keys):
    return {"kind": "product", "product": "concatenated", "left": left, "right": right, **keys}


def foliated(code, **keys):
    return {"kind": "foliated", "code": code, **keys}


TRANSVERSAL = concatenated(FIVE, FIVE, logical_x=["XXXXX"], logical_z=["ZZZZZ"])


@pytest.mark.parametrize(
    ("keys", "d", "parameters"),
    [
        (TRANSVERSAL, 2, (25, 1, 9)),
        *((concatenated(FIVE, FIVE), d, (25, 1, 9)) for d in (2, 3, 4, 6)),
        (concatenated(FOUR, FIVE), 3, (20, 2, 6)),
        (concatenated(FIVE, CHAIN), 2, (15, 1, 3)),
        (concatenated(CHAIN, FOUR, logical_x=["XXX"], logical_z=["Z__"]), 2, (12, 2, 2)),
        (concatenated(FIVE, TORIC, torus=[2, 2]), 3, (40, 2, 6)),
        (concatenated(WEN | {"torus": [2, 2]}, FIVE), 2, (20, 2, 6)),
        (concatenated(FIVE, {"kind": "surface", "family": "cyclic-toric", "a": 2, "b": 3}), 2, (65, 1, 15)),
        (concatenated({"kind": "css", "hx": [[1, 1]], "hz": [[1, -1]]}, FIVE), 2, (10, 0, None)),
        (concatenated(HALF, FIVE), 4, (10, None, 3)),
        *((foliated(FOUR, layers=5), d, (23, 4, 2)) for d in (2, 3, 4)),
        (foliated(CHAIN, layers=3), 2, (11, 2, 2)),
        (foliated(TORIC | {"torus": [3, 3]}, layers=4), 3, (90, 4, 3)),
        (foliated(TORIC, torus=[2, 2, 2]), 6, (48, 0, None)),
        (foliated(FOUR, torus=[3]), 3, (30, 0, None)),
    ],
)
def test_a_file_gives_its_code_and_the_checker_rebuilds_it(keys, d, parameters):
    code = stabcas.load(keys | {"qudit_dimension": d})
    result = stabcas.certify(code, threads=1)
    assert (result.n, result.k, result.distance) == parameters
    assert stabcas.load(json.loads(json.dumps(describe(code)))).group == code.group
    report = stabcas.check(result.certificate(), replay=True)
    assert report, str(report)


def test_the_five_qubit_code_in_itself_has_distance_9_by_a_plain_search():
    assert find_distance(FiniteCode(stabcas.load(TRANSVERSAL).stabilizers), threads=1).overall.exact == 9


def test_a_code_that_python_concatenates_keeps_its_proof():
    five = stabcas.load(FIVE)
    twice = concatenated_code(five, five)
    for code, distance in ((concatenated_code(five, twice), 27), (concatenated_with_422(twice), 18)):
        result = stabcas.certify(pickle.loads(pickle.dumps(code)), threads=1)
        assert result.distance == distance
        assert stabcas.check(result.certificate(), replay=True)


def test_the_foliated_toric_code_is_the_rbh_state_at_any_size():
    code = foliated_code(stabcas.load(TORIC))
    assert (code.cell_size, code.topological, code.on_torus([2, 3, 4]).k) == (6, True, 0)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("code", "logical_x"), [[1, 0, 0, 0, 0, 0, 0, 0, 0, 0]], "violates a stabilizer"),
        (("code", "logical_x"), [[0] * 5 + [1] * 5], "not in pairs"),
        (("code", "left", "matrix"), FIVE["matrix"][:3], "logical operator is missing"),
        (("code", "product"), "tensor", "only a concatenated code"),
        (("evidence", "distance", "all", "evidence", "left", "all", "lower"), 2, "lower bound 6, not 9"),
    ],
)
def test_a_tampered_certificate_fails(path, value, cause):
    report = stabcas.check(sealed(altered(certificate_of(TRANSVERSAL), path, value)))
    assert not report.valid
    assert cause in str(report)


def test_a_certificate_for_other_layers_fails():
    assert not stabcas.check(sealed(altered(certificate_of(foliated(FOUR, layers=5)), ("code", "layers"), 6)))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (TRANSVERSAL | {"logical_x": ["X____"]}, "logical X 1 does not commute with stabilizer 4"),
        (TRANSVERSAL | {"logical_x": ["ZZZZZ"]}, "logical X 1 and logical Z 1 are a pair"),
        (TRANSVERSAL | {"logical_x": ["XXXX"]}, "does not fit the code's 5 qudits"),
        (TRANSVERSAL | {"logical_x": ["XXXXX"] * 2}, "as many logical X as logical Z"),
        (concatenated(FIVE, FIVE, logical_x=["XXXXX"]), "'logical_z' is missing"),
        (concatenated(FOUR, FIVE, logical_x=["XX__"], logical_z=["Z_Z_"]), "give a pair for each"),
        (concatenated(FOUR, FIVE, logical_x=["XX__", "X_X_"], logical_z=["Z_Z_", "Z__Z"]), "are no pair"),
        (concatenated(FIVE, FIVE, route="layers"), "'route' needs CSS factors"),
        (concatenated(FIVE, FIVE, torus=[2]), "finite already"),
        (concatenated(WEN, FIVE), "has no torus"),
        (TRANSVERSAL | {"product": "tensor"}, "takes no key 'logical_x'"),
        (foliated(FIVE), "not CSS"),
        (foliated(FOUR, layers=2), "from 3 up"),
        (foliated(FOUR, layers=10**12), "past the limit"),
        (foliated(FOUR, layers=3, torus=[2]), "finite already"),
    ],
)
def test_bad_input_is_named(keys, message):
    with pytest.raises(stabcas.InputError, match=message):
        stabcas.load(keys)


def test_infinitely_many_layers_do_not_drop_the_torus_in_silence():
    with pytest.warns(stabcas.cas.InputWarning, match="give layers"):
        stabcas.load(foliated(TORIC | {"torus": [3, 3]}))
