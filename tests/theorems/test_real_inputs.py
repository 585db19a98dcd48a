"""The checks can fail, their two sides are independent, and their inputs are hard and still shrink."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, find, settings

from stabcas.cas import Matrix
from stabcas.codes import Distances, weights
from stabcas.constructions import surfaces
from stabcas.constructions.models.bulk import toric_code
from stabcas.theorems import Refuted, try_theorem
from stabcas.theorems.statements import bulk, products, searches
from stabcas.theorems.statements.surfaces import distances
from stabcas.theorems.strategies.surfaces import wide_checkerboardable_maps
from support import distort

QUICK = settings(max_examples=300, derandomize=True, database=None, phases=[Phase.generate])


def test_a_leg_dressed_with_what_is_no_stabilizer_changes_the_spin():
    code = toric_code(3)
    paulis, nothing = Matrix.identity(code.ring, 4), Matrix.zeros(code.ring, 4, 2)
    refuted = 0
    for j in range(4):
        try:
            bulk.spins_ignore_the_strings.check(
                bulk.Junction(code, (1, 1), Matrix.hstack(paulis[:, j], nothing))
            )
        except Refuted:
            refuted += 1
    assert refuted


def test_the_dressings_catch_strings_that_start_with_different_syndromes(monkeypatch):
    """The fault multiplies each string that sets out to the right by an operator that commutes with the
    other two legs, so the bare T-junction does not see it."""
    code = toric_code(3)
    anyons, string = code.anyons, code.anyons.string
    stray = string((1, 0), (1, 0)).shift((3, 3))

    def faulty(anyon, *legs):
        return string(anyon, *legs) + stray if legs[0][0] > 0 else string(anyon, *legs)

    monkeypatch.setattr(anyons, "string", faulty)
    check = bulk.spins_ignore_the_strings.check
    check(bulk.Junction(code, (1, 1), Matrix.zeros(code.ring, 4, 3)))
    rows, _, places, _ = (code.excitation_map @ stray).terms
    violated = Matrix.from_terms(code.ring, (2, 3), rows[:1], [0], places[:1])
    with pytest.raises(Refuted):
        check(bulk.Junction(code, (1, 1), code.terms @ violated))


def test_a_fault_in_both_the_systole_and_the_search_is_caught(monkeypatch):
    distort(surfaces, "homological_systole", lambda length: length + 2)(monkeypatch)
    distort(distances, "searched_distance", lambda distance: distance + 1)(monkeypatch)
    with pytest.raises(Refuted, match="the systole"):
        distances.checkerboard_distance.check(surfaces.rotated_toric_code([6, 8]))


def test_a_search_that_misses_the_lightest_operator_is_caught(monkeypatch):
    code = surfaces.rotated_toric_code([3, 11])

    def heavier(found):
        others = [found.overall.witness + code.stabilizers[:, j] for j in range(code.stabilizers.width)]
        witness = others[np.argmax([weights(other)[0] for other in others])]
        weight = int(weights(witness)[0])
        return Distances(replace(found.overall, lower=weight, upper=weight, witness=witness))

    assert searches.searched_distance(code) == 3
    distort(searches, "find_distance", heavier)(monkeypatch)
    with pytest.raises(Refuted, match="no logical operator is lighter"):
        searches.searched_distance(code)


@pytest.mark.parametrize(
    "is_hard",
    [
        lambda graph: not graph.orientable,
        lambda graph: graph.orientable and graph.genus > 1,
        lambda graph: graph.degrees.max() == 6,
    ],
    ids=["non-orientable", "genus 2", "degree 6"],
)
def test_wide_maps_reach_distance_3_on_the_hard_surfaces(is_hard):
    def is_both(graph):
        return is_hard(graph) and searches.searched_distance(surfaces.surface_code(graph)) >= 3

    assert find(wide_checkerboardable_maps(), is_both, settings=QUICK).checkerboardable


def test_real_inputs_shrink(monkeypatch):
    distort(surfaces, "face_width", lambda width: width and width + (width > 2))(monkeypatch)
    assert try_theorem(distances.face_width_bound).counterexample.n <= 16
    distort(products, "searched_distance", lambda distance: distance + (distance > 2))(monkeypatch)
    assert try_theorem(products.hypergraph_distance).counterexample[0].n == 2
