import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, Matrix, Ring, is_isometric
from stabcas.codes import FiniteCode, LatticeCode, commutators
from stabcas.constructions import condensation
from stabcas.constructions.condensation import condense
from stabcas.constructions.models import bulk
from stabcas.constructions.switching import complete, switch
from support import span


@pytest.mark.parametrize("d", [2, 3, 4, 6])
@pytest.mark.parametrize("seed", range(3))
def test_a_switch_keeps_exactly_what_commutes(d, seed):
    random, ring = np.random.default_rng(seed), Ring(d)
    square = random.integers(0, d, (3, 3))
    code = FiniteCode(Matrix(ring, np.vstack([np.eye(3, dtype=int), square + square.T])))
    term = Matrix(ring, random.integers(0, d, (6, 1)))
    members = Matrix(ring, np.array(sorted(span(code.checks.to_array(), d)))).T
    kept = members.T.to_array()[commutators(term, members).to_array()[0] == 0]
    assert span(switch(code, term).checks.to_array(), d) == span(np.vstack([term.T.to_array(), kept]), d)


def test_the_double_semion_is_the_z4_toric_code_switched():
    semion = bulk.double_semion()
    assert switch(bulk.toric_code(4), semion.stabilizers[:, 2:]).group == semion.group
    condensed = condense(bulk.toric_code(4), [(2, 2)])
    assert condensed.cell_size == 2
    assert is_isometric(condensed.anyons.form, semion.anyons.form)


def test_the_six_semions_come_from_two_z4_toric_codes():
    pair, six = bulk.toric_code(4).stack(bulk.toric_code(4)), bulk.six_semion()
    assert switch(pair, six.stabilizers[:, :4]).group == six.group
    # The syndromes of the stars and plaquettes of the two layers are e₁, m₁, e₂ and m₂.
    bosons = pair.anyons.types(Matrix(pair.ring, [[2, 2, 0, 0], [2, 0, 2, 2]]).T).T.tolist()
    assert is_isometric(condense(pair, bosons).anyons.form, six.anyons.form)


def test_a_switch_may_need_completing():
    ring = Ring(4, "x y")
    switched = switch(bulk.toric_code(4), Matrix(ring, [[0, 0, "2 + 2*x", 0]]).T)
    assert not switched.topological
    completed = complete(switched)
    assert completed.topological
    assert switched.group <= completed.group


def test_ancillas_serve_where_the_qudits_do_not(monkeypatch):
    dressing = condensation._dressing
    monkeypatch.setattr(
        condensation, "_dressing", lambda a, b, margin: None if margin else dressing(a, b, margin)
    )
    for code, boson in (
        (bulk.toric_code(4), (2, 2)),
        (bulk.toric_code(9), (3, 3)),
        (bulk.toric_code(6), (2, 3)),
    ):
        condensed, form = condense(code, [boson]), code.anyons.form
        assert condensed.cell_size == 3
        assert is_isometric(condensed.anyons.form, form.condense(form.group.subgroup([boson])))


def test_the_cell_grows_until_translations_keep_the_boson():
    wen = stabcas.load("wen-plaquette").with_torus([4, 4])
    boson = next(a for a in wen.anyons.group.elements() if any(a) and not wen.anyons.form.spin(a))
    condensed = condense(wen, [boson])
    assert (condensed.anyons.fusion_group, condensed.torus.sides, condensed.on_torus().k) == ((), (2, 2), 0)


def test_what_cannot_be_switched_or_condensed_is_named():
    toric = bulk.toric_code()
    with pytest.raises(InputError, match="no boson: its spin is 1/2"):
        condense(toric, [(1, 1)])
    with pytest.raises(InputError, match="braiding is 1/2"):
        condense(toric, [(1, 0), (0, 1)])
    with pytest.raises(stabcas.InconsistentCodeError, match="term 1 and its translates do not commute"):
        switch(toric, Matrix(toric.ring, [[1, 0, "x", 0]]).T)
    with pytest.raises(InputError, match="violates constraint"):
        switch(bulk.three_fermion(), Matrix.identity(toric.ring, 8)[:, :1])
    with pytest.raises(InputError, match="do not fit"):
        switch(LatticeCode(toric.stabilizers), Matrix.identity(toric.ring, 2))
