import random
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given, settings

import stabcas
from stabcas.cas import QuadraticForm, count_lagrangians
from stabcas.cas.rings.integers import prime_powers
from stabcas.proofs.algebra.packed import Packed
from stabcas.proofs.checks import lagrangians
from stabcas.proofs.checks.spins import Form
from stabcas.theorems.strategies.boundaries import doubled_forms
from support.certificates import altered, certificate_of, leaves, sealed, without_claims

SOURCES = {
    "patch": {"kind": "patch", "bulk": "toric-z4", "size": [3, 3], "shifts": {"left": [-1, 0]}},
    "cylinder": {"kind": "cylinder", "bulk": "double-semion", "size": [3, 2], "left": 1, "right": 1},
    "line": {"kind": "defect", "bulk": "three-fermion", "size": [5, 2], "condensed": 2},
    "segment": {"kind": "defect", "bulk": "toric", "size": [3, 6], "condensed": 6, "length": 3},
    "klein": {"kind": "klein-bottle", "bulk": "double-semion", "size": [4, 2], "condensed": 2},
    "interface": {
        "kind": "interface",
        "left": "wen-plaquette",
        "right": "toric-z4",
        "size": [5, 2],
        "condensed": 3,
    },
    "planar": {"kind": "planar", "qudit_dimension": 3, "f": "x^-1 - 1", "g": "1 + y^2", "size": [3, 5]},
}


@pytest.mark.parametrize("name", SOURCES)
def test_the_checker_rebuilds_each_kind_and_no_forgery_passes(name):
    certificate = certificate_of(SOURCES[name])
    assert stabcas.check(certificate, replay=True).verified == certificate["results"]
    choose, parts = random.Random(name), list(leaves(certificate["code"], ("code",)))
    for path, value in choose.sample(parts, min(25, len(parts))):
        other = value + 1 if type(value) is int else choose.choice([..., [], -1, "x", 10**30])
        forged = sealed(altered(certificate, path, other))
        if (report := stabcas.check(forged, replay=True)).valid:
            truth = stabcas.certify(stabcas.load(forged["code"]))
            assert [report.verified[key] for key in ("n", "k", "distance")] == [
                truth.n,
                truth.k,
                truth.distance,
            ]


@pytest.mark.parametrize("name", ["six-semion", "twisted-z3", "three-fermion", "gross"])
def test_a_changed_count_fails(name):
    source = without_claims(name, claims={"boundaries": 1, "defects": 22})
    certificate = certificate_of(source, distance=False)
    assert stabcas.check(certificate)
    for key in ("boundaries", "defects"):
        assert key in stabcas.check(sealed(altered(certificate, ("results", key), 5))).failures


@settings(max_examples=20)
@given(doubled_forms(1 << 24))
def test_the_checkers_counts_agree_with_the_solvers(first):
    extras = [
        QuadraticForm([], []),
        QuadraticForm([2], [0]),
        QuadraticForm([2], ["1/2"]),
        QuadraticForm([4], ["1/4"]),
    ]
    with pytest.MonkeyPatch.context() as patch:
        for form in (first + extra for extra in extras):
            d = 3 * form.denominator
            parts = [(part.prime, part.modulus) for part in prime_powers(d)]
            audit = SimpleNamespace(d=d, prime_powers=parts, facts={}, spend=lambda _: None)
            space = Packed(d, form.group.rank, audit.spend)
            table = [space.pack(dict(enumerate(row))) for row in (3 * form.upper).tolist()]
            patch.setattr(lagrangians, "form", lambda _, theory=Form(space, table): theory)  # noqa: B008
            assert lagrangians.boundaries(audit) == count_lagrangians(form)
            assert lagrangians.defects(audit) == count_lagrangians(form + -form)


def test_a_code_with_no_bulk_term_is_not_presented_as_a_patch_of_its_bulk():
    report = stabcas.check(Path(__file__).parent / "misleading" / "reed-muller-as-toric-patch.json")
    assert report.valid
    assert report.notes[0].startswith("generators that are the bulk's: 0; only listed: 12;")
    assert "holds NO term of the bulk" in str(report)
    assert "toric" not in str(report).split("\n", 1)[1]


@pytest.mark.parametrize("name", SOURCES)
def test_the_report_counts_the_bulks_terms_and_those_only_listed(name):
    code = stabcas.load(SOURCES[name])
    report = stabcas.check(stabcas.certify(code, distance=False).certificate())
    own, listed = map(int, re.findall(r"\d+", report.notes[0])[:2])
    assert (own, own + listed) == (code.structure.bulk_count, code.stabilizers.width)
    assert own > 0
    assert "NO term" not in str(report)
