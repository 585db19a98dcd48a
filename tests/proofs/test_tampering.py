"""One part of a true certificate is altered at a time. No false statement passes, and nothing crashes."""

import json
import random
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from support.certificates import altered, certificate_of, leaves, sealed, without_claims

SOURCES = {
    "semion": without_claims("double-semion", torus=[2, 2], claims={"degeneracy": 4, "distance": 9}),
    "fermions": without_claims("three-fermion"),
    "not topological": without_claims("color-not-topological"),
    "z6": {"kind": "bicycle", "qudit_dimension": 6, "f": "1 + x", "g": "1 - y", "torus": [2, 3]},
    "qutrits": {"kind": "bicycle", "qudit_dimension": 3, "f": "1 + x^2", "g": "1 - y"},
    "five": {"kind": "stabilizer", "paulis": ["XZZX_", "-_XZZX", "X_XZZ", "ZX_XZ"], "claims": {"k": 1}},
    "css": {"kind": "css", "qudit_dimension": 4, "hx": [[1, 1, 1, 1]], "hz": [[2, 2, 0, 0], [1, 3, 1, 3]]},
}
JUNK = [..., None, True, -1, 0, 10**30, 1.5, "", "x", "9" * 5000, "9" * 50_000, [], [[]], {}, {"omitted": 1}]
INVARIANTS = [
    "topological",
    "fusion_group",
    "spin_counts",
    "periods",
    "toric_copies",
    "n",
    "logical_dimensions",
]


@cache
def true_certificate(name):
    return certificate_of(SOURCES[name])


def near(value):
    """Other values of the same type."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, 2 * value + 2]
    if isinstance(value, str):
        others = ["0", "1/2", "1/3", "proved", "refuted", value + " + x", value.replace("X", "Z", 1)]
        return [other for other in others if other != value]
    return [[*value, value[-1]]] if isinstance(value, list) and value else []


def changes(name, section):
    certificate = true_certificate(name)
    return [
        (path, other)
        for path, value in leaves(certificate[section], (section,))
        for other in near(value) + JUNK
        if other is ... or json.dumps(other) != json.dumps(value)
    ]


@pytest.mark.parametrize("name", SOURCES)
def test_any_change_to_the_code_or_a_result_fails(name):
    everything = changes(name, "code") + changes(name, "results")
    for path, other in random.Random(0).sample(everything, 60):
        assert not stabcas.check(altered(true_certificate(name), path, other)), (path, other)


@pytest.mark.parametrize("name", SOURCES)
def test_a_changed_result_fails_under_a_fresh_digest(name):
    """Only to drop a result that `certify` need not print leaves every statement true."""
    certificate = true_certificate(name)
    for path, value in leaves(certificate["results"], ("results",)):
        optional = path[1] in ("spin_counts", "toric_copies", "distance_witness") and len(path) == 2
        for other in [*near(value)[:2], *[...] * (not optional)] if path[1] != "local_logical" else []:
            assert not stabcas.check(sealed(altered(certificate, path, other))), (path, other)


@settings(max_examples=300)
@given(
    st.sampled_from(sorted(SOURCES)),
    st.sampled_from(["code", "results", "evidence"]),
    st.randoms(use_true_random=True),
)
def test_whatever_passes_under_a_fresh_digest_is_true(name, section, choose):
    path, value = choose.choice(list(leaves(true_certificate(name)[section], (section,))))
    other = choose.choice(choose.choice([near(value) or JUNK, JUNK]))
    certificate = sealed(altered(true_certificate(name), path, other))
    report = stabcas.check(certificate, replay=True)
    assert str(report).isascii()
    if report.valid:
        truth = stabcas.certify(stabcas.load(certificate["code"])).to_dict()
        for key in {*INVARIANTS, "distance", "claims"} & report.verified.keys():
            assert report.verified[key] == truth[key], (path, other)


@pytest.mark.parametrize("name", SOURCES)
def test_each_part_of_the_evidence_is_needed(name):
    certificate = true_certificate(name)
    for part in certificate["evidence"]:
        for other in (..., {"omitted": "too long"}):
            report = stabcas.check(altered(certificate, ("evidence", part), other))
            assert not report or (part == "proof" and report.rests_on_search), part


def test_an_unknown_result_or_kind_fails():
    certificate = true_certificate("css")
    for path in (("results", "threshold"), ("code", "kind")):
        report = stabcas.check(sealed(altered(certificate, path, "high")))
        assert report.exit_code == 1
        assert "does not know" in str(report)
