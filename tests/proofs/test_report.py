"""A referee reads the report alone, so it holds nothing unverified, and no claim that the solver refuses."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.proofs.registry import REGISTRY
from support.certificates import altered, certificate_of, sealed

MISLEADING = Path(__file__).parent / "misleading"
TORIC = {"kind": "bicycle", "f": "1-x", "g": "1-y"}
CODES = [
    TORIC,
    TORIC | {"torus": [2, 2]},
    TORIC | {"torus": [2, 2], "qudit_dimension": 4},
    {"kind": "bicycle", "f": "1+x", "g": "1+x", "torus": [2, 2]},
    {"kind": "lattice", "variables": ["x"], "stabilizers": [{"z": ["1+x"]}], "torus": [3]},
    {"kind": "stabilizer", "paulis": ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]},
    {"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]},
    {"kind": "css", "hx": [[1, 1]], "hz": [[1, 1]]},
    {"kind": "surface", "faces": [[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]},
    {"kind": "surface", "qubits": "edges", "faces": [[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]},
]
_numbers = st.integers(-1, 4)
_turns = st.sampled_from(["0", "1/2", "2/4", "1/4", "3/2", "1/0", "half"])
VALUES = st.one_of(
    st.none(),
    st.booleans(),
    _numbers,
    st.lists(_numbers, max_size=3),
    st.lists(_turns, max_size=2),
    st.lists(st.lists(_turns, max_size=2), max_size=2),
    st.dictionaries(_turns, _numbers, max_size=3),
)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("spin-counts-twice", "two of these spins are the same"),
        ("z4-toric-refuted", "needs a prime qudit_dimension"),
        ("null-distance", "only the bounds 1 and 18"),
    ],
)
def test_a_misleading_certificate_is_not_valid(name, cause):
    report = stabcas.check(MISLEADING / f"{name}.json", replay=True)
    assert not report.valid
    assert cause in str(report)


def test_a_key_that_was_not_read_is_not_shown():
    report = stabcas.check(MISLEADING / "wrong-group.json")
    assert report.valid
    assert "group" not in report.definition
    assert "a^2" not in str(report)
    assert report.unread == ["code.group"]


def test_a_classical_code_is_called_one():
    report = stabcas.check(MISLEADING / "classical-9-1-9.json")
    assert report.valid
    assert report.to_dict()["classical"]
    assert "a classical code" in str(report)


def test_an_open_distance_is_not_shown_as_null():
    certificate = certificate_of(TORIC | {"torus": [1000, 1000]})
    assert certificate["results"]["distance"] is None
    report = stabcas.check(certificate)
    assert report.valid
    assert "null" not in str(report)


@settings(max_examples=200)
@given(st.sampled_from(CODES), st.sampled_from([*REGISTRY.results, "d"]), VALUES)
def test_the_checker_judges_or_refuses_each_claim_as_the_solver_does(keys, key, value):
    claimed = keys | {"claims": {key: value}}
    try:
        certificate = certificate_of(claimed)
    except stabcas.InputError:
        honest = altered(certificate_of(keys), ("code", "claims"), {key: value})
        for verdict in ("proved", "refuted", "undecided"):
            assert not stabcas.check(sealed(altered(honest, ("results", "claims"), {key: verdict}))).valid
    else:
        assert stabcas.check(certificate).valid
        other = "refuted" if certificate["results"]["claims"][key] == "proved" else "proved"
        assert not stabcas.check(sealed(altered(certificate, ("results", "claims", key), other))).valid
