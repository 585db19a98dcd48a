"""The search by windows against the other searches, its proofs, and the upper bounds that use symmetry."""

import numpy as np
import pytest

import stabcas
from stabcas.cas import time_limit
from stabcas.codes import find_distance
from stabcas.codes.distance import proof, windows
from stabcas.codes.distance.parts import Level
from stabcas.codes.distance.sectors import pieces_of
from stabcas.codes.distance.symmetry import find_symmetry
from stabcas.proofs.checks.distance import by_search
from stabcas.proofs.registry import REGISTRY
from support import random_codes as codes
from support.proofs import checked, written


def shapes(piece, symmetries, limit, monkeypatch):
    """A level for each size of the parts and of the middle that has windows."""
    for part, middle in [(0, 1), (0, 3), (1, 1), (1, 2), (2, 1), (2, 2), (3, 1)]:
        monkeypatch.setattr(windows, "_PARTS", [part])
        monkeypatch.setattr(windows, "_MIDDLES", [middle])
        if windows.Windows(piece.problem, symmetries).choice(limit):
            yield Level(piece.problem, symmetries, "windows", limit, 3)


@pytest.mark.parametrize("family", [codes.css_code, codes.classical_code, codes.bicycle_code])
def test_windows_find_a_word_at_the_distance_and_prove_that_none_is_lighter(family, monkeypatch, tmp_path):
    rng, tried = np.random.default_rng(1), 0
    while tried < 30:
        code = family(rng, 2, 2 * int(rng.integers(6, 20)), int(rng.integers(8, 12)))
        if (
            not code.k
            or (distance := codes.brute_force(code, "x") if code.n < 18 else find_distance(code).x.exact) < 2
        ):
            continue
        (piece,) = pieces_of(code, "x")
        symmetries = tuple(map(tuple, find_symmetry(code).automorphisms))
        for level in shapes(piece, symmetries, distance, monkeypatch):
            (word, *_) = filter(None, (level.run(job).solution for job in range(level.jobs)))
            assert len(word) == distance
            assert code.is_logical(piece.operator(word, code.ring))
        certificate = stabcas.certify(code).certificate()
        for level in shapes(piece, symmetries, distance - 1, monkeypatch):
            assert level.is_covered_by([level.run(job) for job in range(level.jobs)])
            assert checked(
                certificate, written(proof._Prover(None, 1, None).tree(piece, level)), tmp_path
            ).valid
            tried += 1
        false = certificate | {"evidence": certificate["evidence"] | {"proof": None}}
        for level in shapes(piece, symmetries, distance, monkeypatch):
            report = checked(false, written(proof._Prover(None, 1, None).tree(piece, level)), tmp_path)
            assert "there is a logical operator" in report.failures["distance_x"]


def test_a_dense_code_with_symmetry_is_settled_by_windows_with_a_proof():
    # The binary quadratic residue code [79,40,15].
    residues = {a * a % 79 for a in range(1, 79)}
    word = np.array([1] + [int(a in residues) for a in range(1, 79)])
    result = stabcas.certify(stabcas.FiniteCode.css(None, np.array([np.roll(word, i) for i in range(79)])))
    assert (result.k, result.distance) == (40, 15)
    assert "windows" in str(result)
    report = stabcas.check(result.certificate())
    assert report.valid
    assert not report.rests_on_search


def test_the_solver_writes_a_proof_for_each_method_that_the_checker_takes_for_a_search():
    searches = {name for name, check in REGISTRY.distance_methods.items() if check is by_search}
    assert searches == set(proof._SEARCHED_METHODS)


@pytest.mark.parametrize("family", [codes.bicycle_code, codes.cyclic_code])
@pytest.mark.parametrize("d", [2, 3, 4])
def test_a_folded_problem_gives_logical_operators(family, d):
    rng, found = np.random.default_rng(d), 0
    for seed in range(12):
        code = family(rng, d, 24, 6)
        for piece in pieces_of(code, code.sectors[0]) if code.logical_dimensions else ():
            symmetries = [g for g in find_symmetry(code).automorphisms if piece.keeps(g)]
            if symmetries and (
                word := piece.problem.native.sample_folded(symmetries, seed, 10**6, 99, 0, lambda: None)
            ):
                assert code.is_logical(piece.operator(word, code.ring))
                found += 1
    assert found


def test_a_false_distance_of_a_dense_code_is_refuted_by_an_operator_with_symmetry():
    f = "1+x+x^2+x^4+x^12+x^33+x^56+x^84+x^89+x^97+x^145+x^176+x^265+x^270+x^287+x^310"
    g = "1+x^2+x^44+x^64+x^84+x^99+x^121+x^132+x^168+x^190+x^231+x^261+x^275+x^283+x^301+x^319"
    code = stabcas.load({"kind": "bicycle", "f": f, "g": g, "torus": [341]}).on_torus()
    with time_limit(120):
        found = find_distance(
            code, enough=lambda so_far: so_far.overall.upper < 79, grace=0, upper_first=True
        )
    assert found.overall.upper < 79
    assert code.is_logical(found.overall.witness)
