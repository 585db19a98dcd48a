import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.cas import InputError, LimitError, Matrix, Ring, Submodule, isometries
from stabcas.codes import LatticeCode, commutators
from stabcas.constructions.boundaries import Cut, search, segment_ends, segment_strings
from stabcas.constructions.models import bulk
from stabcas.theorems.strategies.boundaries import edges, edges_of
from stabcas.theorems.strategies.lattices import disguises

TABLE_1 = {
    "toric": (2, 6),
    "toric-fish": (2, 6),
    "toric-z4": (3, 22),
    "double-semion": (1, 2),
    "six-semion": (1, 22),
    "color": (6, 270),
    "three-fermion": (0, 6),
}
x, y = Ring(2, "x y").gens


@pytest.mark.parametrize("name", TABLE_1)
def test_every_boundary_and_defect_of_table_1_is_built_and_verified(name):
    families = stabcas.boundaries(name), stabcas.defects(name)
    assert tuple(family.count for family in families) == TABLE_1[name]
    for family in families:
        built = list(itertools.islice(family, 22))
        assert len({each.subgroup for each in built}) == min(22, family.count)
        assert all(each.verified for each in built)


@pytest.mark.slow
def test_all_defects_of_the_colour_code_are_verified_and_72_are_invertible():
    built = list(stabcas.defects("color"))
    assert len({each.subgroup for each in built if each.verified}) == 270
    assert sum(each.invertible for each in built) == 72


@pytest.mark.parametrize("name", ["gross", "bicycle-long-strings"])
@pytest.mark.parametrize("sector", "em")
def test_the_bicycle_codes_condense_e_or_m_with_period_1_and_light_terms(name, sector):
    built = stabcas.boundaries(name).build(sector)
    assert (built.period, built.verified) == (1, True)
    assert max(built.weights) < 6


def test_the_first_boundary_of_a_code_with_long_strings_has_a_short_period_in_disguise_too():
    phase = Matrix(x.ring, [[1, 0, 0, 0], [0, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]])
    assert stabcas.boundaries(stabcas.load("bicycle-long-strings").transform(phase)).build().period == 1


@pytest.mark.slow
def test_a_boundary_of_period_1023_is_built():
    built = stabcas.boundaries("bicycle-long-strings").build(3)
    assert (built.period, built.verified) == (1023, True)


def test_short_strings_alone_fail_verification():
    family = stabcas.boundaries("toric-fish", side="bottom")
    built, frame = family.build("e"), family.algebra.frame
    anyon = frame.anyons.group.apply(frame.from_bulk, built.subgroup.columns)[:, 0].tolist()
    string = frame.strip.unflatten(frame.gauge @ frame.anyons.string(anyon, 1), frame.ring)
    assert replace(built, framed=string).verification.failures == ["complete", "cylinder"]


def test_verification_catches_the_wrong_subgroup_and_clashing_terms():
    e, m = stabcas.boundaries("toric")
    assert replace(e, framed=m.framed).verification.failures == ["condensing", "cylinder"]
    assert replace(e, framed=Matrix.hstack(e.framed, m.framed)).verification.failures == ["commuting"]
    assert replace(e, framed=e.framed.shift([-1, 0])).verification.failures == ["commuting"]


@pytest.mark.parametrize("d", [2, 3, 4, 6, 8, 9])
@settings(max_examples=3)
@given(data=st.data())
def test_boundaries_of_disguised_codes_are_verified(d, data):
    edge = data.draw(edges([d], long_periods=d < 6))
    family = edge.boundaries
    assert family.build(edge.place(family.count)).verified


@settings(max_examples=2)
@given(disguises(bulk.double_semion(2)).flatmap(edges_of))
def test_the_shifted_double_semion_has_its_boundary_and_defects_in_any_disguise(edge):
    assert [each.verified for each in (*edge.boundaries, *edge.defects)] == [True] * 3


def test_the_strategy_reaches_the_hard_cases():
    seen = set()

    @settings(max_examples=40)
    @given(edges(constraints=True, long_periods=True))
    def look(edge):
        seen.update([edge.code.qudit_dimension, edge.normal], ["mixed"] * (not edge.code.is_css))
        seen.update(
            ["ragged"] * (len(set(edge.shifts)) > 1), ["long"] * (edge.code.anyons.periods[0].value > 2)
        )

    look()
    assert {4, 6, 8, 9, (-1, 2), "mixed", "ragged", "long"} <= seen


def violations(operators, terms):
    """The translations of the terms that fail to commute with the operators."""
    return commutators(terms, operators).terms.exponents


@pytest.mark.parametrize("cut", [Cut("top", [1, 0]), Cut((2, -1), [0, 3])])
def test_terms_and_strings_are_right_in_the_codes_own_coordinates(cut):
    code = stabcas.load("color")
    family = stabcas.boundaries(code, side=cut.normal, shifts=cut.shifts)
    built, bulk_terms = family.build(5), family.algebra.bulk_terms
    assert Submodule(bulk_terms) == code.group
    rows, _, cells, _ = Matrix.hstack(built.terms, bulk_terms).terms
    assert (cells @ cut.normal >= np.array(cut.shifts)[rows % 2]).all()
    assert (violations(built.terms, bulk_terms) @ cut.normal < 0).all()
    own = {tuple(move) for move in violations(built.terms, built.terms).tolist()}
    repeats = {tuple(k * np.array(built.step)) for k in range(-20, 21)}
    assert not own & repeats
    string = built.string(built.condensed[0], 20)
    assert not {tuple(move) for move in violations(string, built.terms).tolist()} & repeats
    syndrome = commutators(bulk_terms, string)
    depths = syndrome.terms.exponents @ cut.normal
    assert depths[depths >= 0].min() >= 20
    with pytest.raises(InputError, match="not condensed"):
        built.string(next(a for a in code.anyons.group.elements() if a not in built.subgroup))


def test_a_string_through_an_invertible_defect_changes_type_by_its_permutation():
    code = stabcas.load("toric-z4")
    invertible = [defect for defect in stabcas.defects(code) if defect.invertible]
    permutations = {str(defect.permutation.tolist()) for defect in invertible}
    assert permutations == {str(each.tolist()) for each in isometries(code.anyons.form, code.anyons.form)}
    for defect in invertible:
        image = defect.permutation[:, 0]
        syndrome = code.excitation_map @ defect.string([1, 0, *(-image).tolist()], 8)
        depths = syndrome.terms.exponents[:, 0]
        ends = (
            Matrix.from_terms(code.ring, (2, 1), *syndrome.terms.select(side))
            for side in (depths < -5, depths > 5)
        )
        assert [code.anyons.types(end)[:, 0].tolist() for end in ends] == [[3, 0], image.tolist()]


def test_the_trivial_defect_is_the_bulk():
    code = stabcas.load("gross")
    trivial = stabcas.defects(code).build("trivial")
    assert (set(trivial.weights), trivial.period) == ({6}, 1)
    assert trivial.terms in code.group


def test_a_theory_that_differs_from_its_mirror_image_has_no_invertible_reversing_defect():
    found = {
        name: [(each.invertible, each.verified) for each in stabcas.defects(name, reverse=True)]
        for name in ("double-semion", "twisted-z3")
    }
    assert sorted(found["double-semion"]) == [(False, True), (True, True)]
    assert found["twisted-z3"] == [(False, True)]


@pytest.mark.parametrize(
    ("left", "right", "count"),
    [
        ("toric", "wen-plaquette", 6),
        ("toric", "toric-z4", 10),
        ("twisted-z3", "toric", 2),
        ("three-fermion", "toric", 0),
    ],
)
def test_defects_join_two_codes_of_any_qudit_dimensions(left, right, count):
    built = list(stabcas.defects(left, right))
    assert [each.verified for each in built] == [True] * count


def test_constraints_that_leave_a_transparent_boson_still_have_their_boundary_and_defect():
    toric = stabcas.load("toric").stabilizers
    code = LatticeCode(toric[:, :1], toric[:, 1:])
    assert [each.verified for each in (*stabcas.boundaries(code), *stabcas.defects(code))] == [True, True]


def test_the_period_is_the_least_that_keeps_the_subgroup():
    assert [each.period for each in stabcas.boundaries("wen-plaquette")] == [2, 2]
    assert sorted(each.period for each in stabcas.boundaries("color")) == [1, 1, 1, 3, 3, 3]


@pytest.mark.parametrize("name", ["color", "six-semion", "twisted-z3"])
@pytest.mark.parametrize("place", [2, 3])
def test_each_fallback_start_builds_defects_by_itself(name, place, monkeypatch):
    starts = search._Edge.starts
    monkeypatch.setattr(search._Edge, "starts", lambda edge: itertools.islice(starts(edge), place, place + 1))
    assert stabcas.defects(name).build(3).verified


def test_a_period_past_the_limit_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(search, "MAX_GENERATORS", 2000)
    with pytest.raises(LimitError, match="period 1,023"):
        stabcas.boundaries("bicycle-long-strings").build(3)


def test_the_ends_of_a_twist_segment_commute_with_its_terms_on_a_slanted_cut():
    twist = stabcas.defects("toric", side=(1, 1)).build(6)
    ends = segment_ends(twist, 8)
    line = Matrix.hstack(*(twist.terms.shift(k * np.array(twist.step)) for k in range(5)))
    assert ends
    assert not commutators(Matrix.hstack(line, ends), ends).constant_term()
    with pytest.raises(InputError, match="within one code"):
        segment_ends(stabcas.defects("toric", reverse=True).build(), 8)


def test_only_the_fermion_ends_on_a_twist():
    twist = stabcas.defects("toric").build(6)
    assert set(twist.absorbed.elements()) == {(0, 0), (1, 1)}
    with pytest.raises(InputError, match=r"\[1, 0\] cannot end"):
        segment_strings(twist, 4, [[1, 0]])
