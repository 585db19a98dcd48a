"""The solver's proofs of distance pass the checker: for each sort of code, each pruning and each way to
run."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputWarning, Matrix, Ring
from stabcas.certification import proof as certification
from stabcas.codes import FiniteCode
from stabcas.codes.distance import proof, track
from stabcas.codes.distance.parts import Level
from stabcas.codes.distance.sectors import pieces_of
from stabcas.codes.distance.symmetry import find_symmetry
from stabcas.constructions.products import hypergraph_product
from stabcas.constructions.surfaces import concatenated_with_422
from support import ROOT
from support import random_codes as codes
from support.proofs import checked, claiming, written

LARGER = {"kind": "bicycle", "f": "x^3 + y^2 + y^7", "g": "y^3 + x + x^2", "torus": [12, 12]}
CODES = {
    "bicycle-72": lambda: stabcas.load("gross").on_torus([6, 6]),
    "hyperbolic-32": lambda: stabcas.load("hyperbolic-32"),
}
PRUNINGS = [
    {"symmetries": ()},
    {"jobs": 5},
    {"jobs": 1, "images": True},
    {"symmetries": (), "relaxation": True},
    {"jobs": 9, "images": True, "relaxation": True},
]


def assert_proved(report):
    assert report.valid, str(report)
    assert not report.rests_on_search


def assert_proved_with_each_pruning(code, folder):
    certificate = stabcas.certify(code).certificate()
    assert_proved(stabcas.check(certificate))
    certificate["evidence"].pop("proof", None)
    symmetries = find_symmetry(code).automorphisms
    sides = {name: side["lower"] for name, side in certificate["evidence"]["distance"].items()}
    pieces = [(piece, lower) for name, lower in sides.items() for piece in pieces_of(code, name) if lower > 1]
    for options in PRUNINGS:
        frames = []
        for piece, lower in pieces:
            kept = tuple(tuple(g) for g in symmetries if piece.keeps(g))
            level = replace(Level(piece.problem, kept, "search", lower - 1), **options)
            frames += proof._Prover(None, 1, None).tree(piece, level)
        assert_proved(checked(certificate, written(frames), folder))
    return max(sides.values())


@pytest.fixture
def one_core(monkeypatch):
    monkeypatch.setattr("stabcas.proofs.tree.stream._cores", lambda: 1)


@pytest.mark.usefixtures("one_core")
@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 4, 6, 7, 9])
def test_generated_codes_have_a_checked_proof_with_each_pruning(family, d, tmp_path):
    rng, bounds = np.random.default_rng(d), []
    for _ in range(40):
        code = family(rng, d, 2 * int(rng.integers(5, 13 if d == 2 else 7)), int(rng.integers(4, 8)))
        found = stabcas.codes.find_distance(code)
        if found and max(side.lower for side in codes.sides(found).values()) > 1:
            bounds.append(assert_proved_with_each_pruning(code, tmp_path))
        if len(bounds) == 3:
            break
    assert bounds


@pytest.mark.usefixtures("one_core")
@pytest.mark.parametrize("d", [2, 3, 5, 1009])
def test_a_code_that_is_css_only_after_local_cliffords_has_a_checked_proof(d, tmp_path):
    code = codes.disguised(
        np.random.default_rng(d), codes.bicycle(d, "1 + x - y - x*y^2", "1 + y - x^2*y - x", [3, 3])
    )
    assert not code.is_css
    assert assert_proved_with_each_pruning(code, tmp_path) > 2


@pytest.mark.parametrize("name", ["bicycle-72", "hyperbolic-32"])
def test_a_published_code_has_a_checked_proof_with_each_pruning(name, tmp_path):
    assert assert_proved_with_each_pruning(CODES[name](), tmp_path) > 3


def test_a_bound_that_rests_on_other_codes_has_their_proofs():
    hamming = Matrix(Ring(2), [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
    classical, five = FiniteCode.css(None, hamming), {"kind": "cyclic", "s": 0, "t": 1}
    factor = {"kind": "css", "hz": hamming.to_array().tolist()}
    product = {"kind": "product", "product": "hypergraph", "left": factor, "right": factor}
    for code in (
        product,
        hypergraph_product(classical, classical),
        concatenated_with_422(stabcas.load(five)),
    ):
        certificate = stabcas.certify(code).certificate()
        assert_proved(stabcas.check(certificate))
        del certificate["evidence"]["proof"]
        assert stabcas.check(certificate).rests_on_search


def test_a_shortest_cycle_is_confirmed_with_no_proof():
    certificate = stabcas.certify("toric-z4", torus=[12, 9]).certificate()
    assert "proof" not in certificate["evidence"]
    assert_proved(stabcas.check(certificate))
    ring = {"kind": "css", "hz": [[1, 1, 0, 0], [0, 0, 1, 1]]}
    assert "there is an X-type logical operator" in str(stabcas.check(claiming(ring, 3)))


def interrupting_at(bound):
    def progress(found):
        if found.overall.lower >= bound:
            raise KeyboardInterrupt

    return progress


def test_an_open_interval_has_a_proof_of_the_bound_that_was_reached(tmp_path):
    for path in (None, tmp_path / "proof"):
        result = stabcas.certify(LARGER, progress=interrupting_at(12), proof=path)
        assert result.distance_bounds[0] == 12 < result.distance_bounds[1]
        assert_proved(stabcas.check(result.certificate(), proof=path))


def test_the_bytes_are_the_same_however_the_search_is_run(tmp_path, monkeypatch):
    monkeypatch.setattr(track, "JOB_EFFORT", 2_000_000)
    paths = [tmp_path / name for name in ("one", "three", "workers", "resumed", "settled")]
    result = stabcas.certify(LARGER, threads=1, proof=paths[0])
    stabcas.certify(LARGER, threads=3, proof=paths[1])
    with ProcessPoolExecutor(2) as pool:
        stabcas.certify(LARGER, executor=pool, proof=paths[2])
    original, calls = Level.run, []

    def run(level, job, *arguments, **options):
        calls.append(level.limit)
        if calls.count(16) == 3:
            raise KeyboardInterrupt
        return original(level, job, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Level, "run", run)
        assert stabcas.certify(LARGER, threads=1, checkpoint=tmp_path / "progress").interrupted
    for path in paths[3:]:
        stabcas.certify(LARGER, checkpoint=tmp_path / "progress", proof=path)
    assert len({path.read_bytes() for path in paths}) == 1
    assert sorted(os.listdir(tmp_path)) == sorted(["progress", *(path.name for path in paths)])
    assert stabcas.check(result.certificate()).rests_on_search
    assert_proved(stabcas.check(result.certificate(), proof=paths[0]))


def test_a_proof_that_does_not_fit_is_said_to_be_missing_and_a_replay_streams_one(
    stabcas_command, monkeypatch
):
    monkeypatch.setattr(certification, "MAX_INLINE_BYTES", 100_000)
    run = stabcas_command("certify", "code.toml", "-o", "c.json", code=json.dumps(LARGER))
    assert run.status == 0
    assert "--proof FILE" in run.err
    assert stabcas_command("check", "c.json").out.startswith("c.json: valid, if its search is trusted")
    monkeypatch.delattr("stabcas.proofs.tree.bounds.replay")
    assert stabcas_command("check", "c.json", "--replay").out.startswith("c.json: valid\n")
    assert sorted(os.listdir()) == ["c.json", "code.toml"]


def test_a_bare_copy_of_the_checker_takes_a_proof(stabcas_command, tmp_path):
    assert stabcas_command("certify", "gross", "-o", "c.json", "--proof", "c.proof").status == 0
    assert "proof" not in json.loads((tmp_path / "c.json").read_text())["evidence"]
    shutil.copytree(ROOT / "proofs", tmp_path / "referee")
    words = [sys.executable, "-I", "-S", "referee", "c.json", "--proof", "c.proof", "--json"]
    printed = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    assert (printed["valid"], printed["rests_on_search"]) == (True, [])


def test_a_full_disk_costs_the_proof_and_not_the_results():
    with pytest.warns(InputWarning, match="proof of the lower bound is missing.*no space left"):
        assert stabcas.certify("gross", proof="/dev/full").distance == 12


def test_a_proof_with_no_time_left_is_said_to_be_missing(tmp_path, monkeypatch):
    stabcas.certify(LARGER, checkpoint=tmp_path / "progress")
    monkeypatch.setattr("stabcas.certification.pipeline._PROOF_GRACE_SECONDS", 0)
    monkeypatch.setattr("stabcas.certification.pipeline.time_left", lambda: 0)
    with pytest.warns(InputWarning, match="missing: the time limit"):
        result = stabcas.certify(LARGER, checkpoint=tmp_path / "progress", proof=tmp_path / "proof")
    assert result.distance == 18
    assert os.listdir(tmp_path) == ["progress"]


def test_dense_checks_are_left_to_a_replay(monkeypatch):
    monkeypatch.setattr(track, "_LONG_EFFORT", 0)
    monkeypatch.setattr(track, "_PROOF_PREMIUM", 0)
    checks = Matrix(Ring(3), np.random.default_rng(0).integers(0, 3, (14, 22)))
    with pytest.warns(InputWarning, match="too dense"):
        certificate = stabcas.certify(FiniteCode.css(None, checks)).certificate()
    assert stabcas.check(certificate).rests_on_search
    assert_proved(stabcas.check(certificate, replay=True))
