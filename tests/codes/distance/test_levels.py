"""Each method, with each pruning, must find a solution at the distance and none just under it."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from stabcas.cas import Matrix
from stabcas.codes import FiniteCode, weights
from stabcas.codes.distance import parts
from stabcas.codes.distance.parts import Level
from stabcas.codes.distance.plain import logical_within
from stabcas.codes.distance.sectors import pieces_of, sectors_of
from stabcas.codes.distance.symmetry import find_symmetry
from support import random_codes as codes


def levels(code, sector, symmetric=True, stabilizers=True, **options):
    automorphisms = find_symmetry(code).automorphisms if symmetric else []
    for piece in pieces_of(code, sector):
        problem = (
            piece.problem if stabilizers else replace(piece.problem, trivial=piece.problem.trivial[:0, :])
        )
        kept = tuple(tuple(g) for g in automorphisms if piece.keeps(g))
        yield piece, Level(problem, kept, **{"method": "search", "limit": 1, **options})


def solutions(code, pairs, limit):
    for piece, level in pairs:
        level = replace(level, limit=limit)
        outcomes = [level.run(job) for job in range(level.jobs)]
        found = [piece.operator(o.solution, code.ring) for o in outcomes if o.solution]
        assert level.is_covered_by(outcomes) == (not found)
        yield from found


def assert_sharp(code, sector, distance, **options):
    pairs = list(levels(code, sector, **options))
    assert distance == 1 or not list(solutions(code, pairs, distance - 1))
    found = list(solutions(code, pairs, distance))
    assert found
    assert code.is_logical(found[0])
    assert set(weights(Matrix.hstack(*found)).tolist()) == {distance}


def sectors_with_logicals(family, d, sizes, count):
    rng = np.random.default_rng([d, *sizes])
    for _ in range(count):
        code = family(rng, d, 2 * int(rng.integers(*sizes)), int(rng.integers(4, 9)))
        if code.logical_dimensions:
            yield code, sectors_of(code)[0]


PRUNINGS = {
    "prices alone": {"symmetric": False, "stabilizers": False},
    "stabilizers and ties": {"symmetric": False},
    "orbits": {"stabilizers": False},
    "parts": {"jobs": 7},
    "images": {"jobs": 30, "images": True},
    "relaxation": {"symmetric": False, "stabilizers": False, "relaxation": True},
    "all": {"jobs": 9, "images": True, "relaxation": True},
}


@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 4])
def test_each_pruning_agrees_with_brute_force(family, d):
    for code, sector in sectors_with_logicals(family, d, (3, 8) if d == 2 else (2, 4), 8):
        distance = codes.brute_force(code, sector)
        for options in PRUNINGS.values():
            assert_sharp(code, sector, distance, **options)


def enumerated_distance(code, sector):
    pairs = list(levels(code, sector, method="brouwer-zimmermann"))
    return next(limit for limit in range(1, code.n + 1) if any(solutions(code, pairs, limit)))


@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3])
def test_each_pruning_agrees_with_enumeration_on_codes_past_brute_force(family, d):
    largest = (30 if d == 2 else 14) // (2 if family in (codes.stabilizer_code, codes.cyclic_code) else 1)
    for code, sector in sectors_with_logicals(family, d, (largest // 2, largest), 8):
        distance = enumerated_distance(code, sector)
        for options in PRUNINGS.values() if distance < 12 else []:
            assert_sharp(code, sector, distance, **options)


@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 5])
def test_enumeration_agrees_with_brute_force(family, d):
    for code, sector in sectors_with_logicals(family, d, (3, 8) if d == 2 else (2, 4), 6):
        for jobs in (1, 5):
            assert_sharp(
                code, sector, codes.brute_force(code, sector), method="brouwer-zimmermann", jobs=jobs
            )


@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 4, 8, 9])
def test_unknown_values_agree_with_the_plain_search(family, d, monkeypatch):
    monkeypatch.setattr(parts, "MAX_LISTED_MODULUS", {1: 0, 2: 0})
    for code, sector in sectors_with_logicals(family, d, {2: (4, 9), 3: (3, 5)}.get(d, (2, 4)), 4):
        distance = next(limit for limit in range(1, code.n + 1) if logical_within(code, sector, limit))
        for jobs in (1, 40):
            assert_sharp(code, sector, distance, jobs=jobs)


def test_every_instruction_set_visits_the_same_nodes(monkeypatch):
    outcomes = []
    for bits in (0, 256, 512):
        monkeypatch.setattr(parts, "VECTOR_BITS", bits)
        ((_, level),) = levels(codes.gross(), "x", images=True, relaxation=True)
        outcomes.append([replace(level, limit=limit).run(0) for limit in (11, 12)])
    assert outcomes[0] == outcomes[1] == outcomes[2]
    assert [bool(outcome.solution) for outcome in outcomes[0]] == [False, True]


def test_each_pruning_saves_nodes():
    def nodes(**options):
        ((_, level),) = levels(codes.gross(), "x", limit=11, **options)
        return level.run(0).nodes

    counts = [nodes(symmetric=False, stabilizers=False), nodes(stabilizers=False), nodes()]
    counts += [nodes(images=True), nodes(images=True, relaxation=True)]
    assert counts == sorted(set(counts), reverse=True)


def test_jobs_cover_a_level_only_if_each_comes_once_from_the_same_split():
    ((_, level),) = levels(codes.gross(), "x", limit=8, jobs=5)
    outcomes = [pickle.loads(pickle.dumps(level)).run(job) for job in range(5)]
    assert level.is_covered_by(outcomes)
    assert not level.is_covered_by(outcomes[1:])
    assert not level.is_covered_by([*outcomes, outcomes[0]])
    assert not level.is_covered_by([replace(level, images=True).run(0), *outcomes[1:]])
    assert not level.is_covered_by([level.run(0, budget=1), *outcomes[1:]])


def test_a_lone_lightest_operator_is_found_wherever_it_lies():
    """With no symmetry and one solution, a pruning that loses any branch loses the answer."""
    rng = np.random.default_rng(0)
    for _ in range(20):
        checks = codes.sparse_rows(rng, 2, 28, 44, 7)
        code = FiniteCode.css(None, checks[:, checks.nonzero_columns()])
        assert_sharp(code, "x", enumerated_distance(code, "x"), jobs=3, relaxation=True)
