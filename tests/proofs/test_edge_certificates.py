"""Certificates of boundaries and defects. False ones have honest Gröbner bases and a fresh digest."""

import itertools
import json
import random
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

import stabcas
from stabcas import cuts
from stabcas.cas import Matrix, Ring
from stabcas.codes import LatticeCode
from stabcas.constructions.boundaries.evidence import evidence, least_evidence, listed_terms
from stabcas.constructions.models.bulk import toric_code
from stabcas.theorems.strategies.boundaries import edges
from support.certificates import altered, leaves, sealed

x, y = Ring(2, "x y").gens
TORIC = toric_code(2).stabilizers
BUILT = {
    "secondary operators": lambda: stabcas.boundaries("toric-fish", side="bottom").build("e"),
    "period 3": lambda: stabcas.boundaries("color").build(4),
    "slanted and ragged": lambda: stabcas.boundaries("wen-plaquette", side=(2, -3), shifts=[5]).build(2),
    "two primes": lambda: stabcas.boundaries(toric_code(12), side="top").build(4),
    "long strings": lambda: stabcas.boundaries("gross").build(3),
    "no anyons": lambda: stabcas.boundaries(LatticeCode(Matrix(x.ring, [[1], [x + x**-1]]))).build(),
    "twist": lambda: stabcas.defects(toric_code(3), side=(-1, 1), shifts=[1, 0]).build(8),
    "constraints": lambda: stabcas.defects("three-fermion").build(6),
    "transparent boson": lambda: stabcas.defects(LatticeCode(TORIC[:, :1], TORIC[:, 1:])).build(),
    "reversed": lambda: stabcas.defects("double-semion", reverse=True, side=(1, 2)).build(2),
    "two codes": lambda: stabcas.defects("toric", "toric-z4").build(5),
    "coprime codes": lambda: stabcas.defects("twisted-z3", "toric", side="bottom").build(),
}


def forged(built, framed=None, width=None):
    """What an honest solver would write of other terms."""
    width = width or least_evidence(built, listed_terms(built)).width
    other = built if framed is None else replace(built, framed=framed)
    listed = listed_terms(other)
    return cuts.certificate_of(other, listed, evidence(other, listed, width))


def naming(certificate, anyons):
    return sealed(altered(certificate, ("results", "condensed"), [*map(list, anyons)]))


@pytest.mark.parametrize("name", BUILT)
def test_a_true_certificate_is_valid_and_states_what_was_built(name):
    built = BUILT[name]()
    report = stabcas.check(json.dumps(built.certificate()))
    assert report.valid, str(report)
    assert (report.verified["complete"], report.unread) == (True, [])
    assert report.verified["condensed"] == [*map(list, built.condensed)]
    assert report.verified["spins"] == [*map(str, built.algebra.code.anyons.form.spins)]


@pytest.mark.parametrize("name", ["period 3", "two primes", "twist", "constraints", "reversed", "two codes"])
def test_no_other_subgroup_passes(name):
    built = BUILT[name]()
    certificate, group = built.certificate(), built.subgroup.group
    outside = next(a for a in group.elements() if a not in built.subgroup)
    others = [each.generators for each in built.family.subgroups() if each != built.subgroup]
    for anyons in (*others[-2:], [*built.condensed, outside]):
        assert "cannot end" in stabcas.check(naming(certificate, anyons)).failures["condensed"]
    p = next(p for p in (2, 3) if built.subgroup.size % p == 0)
    smaller = [[p * a for a in anyon] for anyon in built.condensed]
    assert "condenses too" in stabcas.check(naming(certificate, smaller)).failures["condensed"]
    assert stabcas.check(naming(certificate, built.subgroup.elements()))


@pytest.mark.parametrize(
    "name", ["secondary operators", "period 3", "two primes", "constraints", "two codes"]
)
def test_an_incomplete_boundary_fails(name):
    built = BUILT[name]()
    assert "is no product" in stabcas.check(forged(built, built.framed[:, 1:])).failures["complete"]
    with pytest.raises(stabcas.InputError, match="fail the checks complete"):
        replace(built, framed=built.framed[:, 1:]).certificate()


def test_terms_that_condense_the_right_anyons_may_still_be_incomplete():
    built = BUILT["secondary operators"]()
    frame = built.algebra.frame
    anyon = frame.anyons.group.apply(frame.from_bulk, built.subgroup.columns)[:, 0].tolist()
    string = frame.strip.unflatten(frame.gauge @ frame.anyons.string(anyon, 1), frame.ring)
    assert list(stabcas.check(forged(built, string)).failures) == ["complete"]


def test_a_term_that_does_not_commute_or_lies_beyond_the_cut_fails():
    e, m = stabcas.boundaries("toric")
    one_x = Matrix(x.ring, [[x], [0], [0], [0]])
    for term, cause in ((m.framed, "translate of term 2"), (one_x, "translate of a bulk term")):
        assert cause in stabcas.check(forged(e, Matrix.hstack(e.framed, term))).failures["code"]
    beyond = sealed(altered(e.certificate(), ("code", "terms", 0, "z", 1), "1 + x^-1"))
    assert "beyond the cut" in stabcas.check(beyond).failures["code"]


def test_a_strip_that_misses_a_gauge_operator_proves_nothing():
    built = stabcas.boundaries("toric").build("e")
    assert stabcas.check(forged(built, width=2))
    assert "does not hold the terms" in stabcas.check(forged(built, width=1)).failures["complete"]
    # With no bulk term on the first two layers, any operator there is a gauge operator.
    built.algebra.frame.margin = 2
    listed = built.framed
    certificate = cuts.certificate_of(built, listed, evidence(built, listed, 2))
    assert "not shown to hold the gauge operators" in stabcas.check(certificate).failures["complete"]


@pytest.mark.parametrize("key", ["complete", "condensed", "syndromes", "left_anyons"])
def test_no_result_of_the_edge_can_be_left_out(key):
    assert not stabcas.check(sealed(altered(BUILT["two codes"]().certificate(), ("results", key), ...)))


def test_a_boundary_is_no_bulk():
    certificate = stabcas.boundaries("toric").build().certificate()
    patch = {"kind": "patch", "bulk": certificate["code"], "size": [2, 2], "terms": []}
    assert "no part of another code" in str(stabcas.check(sealed(certificate | {"code": patch})))


@pytest.mark.parametrize("name", ["twist", "two codes"])
def test_a_changed_statement_fails_and_never_crashes(name):
    built = BUILT[name]()
    certificate, choose = built.certificate(), random.Random(name)
    places = [("code", "period"), ("code", "margin"), ("code", "normal", 0), ("code", "shifts", 0)]
    for path in (*places, ("evidence", "edge", "width"), ("results", "syndromes", 0, 0, 1)):
        value = dict(leaves(certificate))[path]
        assert not stabcas.check(sealed(altered(certificate, path, value + 1))), path
    parts = [path for path, _ in leaves(certificate) if 2 <= len(path) <= 4 and path[1] != "digest"]
    for path in choose.sample(parts, 30):
        report = stabcas.check(sealed(altered(certificate, path, choose.choice([..., [], -1, "x", 10**30]))))
        assert not report.valid or built.family.choose(report.verified["condensed"]) == built.subgroup, path


@settings(max_examples=5)
@given(edges(constraints=True))
def test_the_checker_agrees_with_the_solver_on_disguised_codes(edge):
    call = stabcas.defects if edge.pick % 2 or edge.code.constraints else stabcas.boundaries
    family = call(edge.code, side=edge.normal, shifts=edge.shifts)
    built = family.build(edge.place(family.count))
    certificate = built.certificate()
    for subgroup in (built.subgroup, *itertools.islice(family.subgroups(), 1)):
        assert stabcas.check(naming(certificate, subgroup.generators)).valid == (subgroup == built.subgroup)


def test_a_bare_copy_of_the_checker_verifies_what_the_command_wrote(stabcas_command):
    assert (
        stabcas_command("defects", "toric", "color", "--build", "--condense", 9, "-o", "c.json").status == 0
    )
    shutil.copytree(Path(stabcas.proofs.__file__).parent, "proofs")
    run = subprocess.run([sys.executable, "-S", "-m", "proofs", "c.json"], capture_output=True, text=True)
    assert (run.returncode, "complete = true" in run.stdout) == (0, True)
