"""What `certify` prints, the checker verifies."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from published import MODELS, published_model
from stabcas.certification import certificate as evidence
from stabcas.theorems.strategies.algebra import tori
from stabcas.theorems.strategies.lattices import bicycle_codes, lattice_codes, topological_codes
from support import ROOT
from support.certificates import certificate_of, finite_codes, without_claims

SAMPLES = sorted((Path(__file__).parent / "samples").glob("*.json"))


def verified(code, replay=False, **options):
    result = stabcas.certify(code if hasattr(code, "ring") else stabcas.load(code), **options)
    report = stabcas.check(result.certificate(), replay)
    assert report.valid, str(report)
    assert report.verified == result.to_dict()
    return report


@pytest.mark.parametrize("name", MODELS)
def test_every_reference_model_certifies_and_checks(name):
    quick = name != "bicycle-288"
    verified(published_model(name), replay=quick, distance=quick)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_stored_certificate_of_format_1_stays_valid(path):
    assert stabcas.check(path, replay=True).valid


@given(finite_codes())
def test_generated_finite_codes_check(code):
    assert not verified(code, replay=True).rests_on_search


@settings(max_examples=25)
@given(topological_codes(constraints=True), tori(side=3))
def test_generated_topological_codes_check(known, torus):
    assert verified(known.code, torus=torus, distance=False).verified["topological"]


@settings(max_examples=25)
@given(st.sampled_from(["x", "x y", "x y z"]).flatmap(lambda names: lattice_codes(variables=names)))
def test_generated_lattice_codes_check_in_any_dimension(code):
    verified(code, time_limit=5)


@settings(max_examples=20)
@given(bicycle_codes(), tori(side=3))
def test_generated_bicycle_files_check(code, torus):
    f, g = (str(code.stabilizers[i, 0]) for i in range(2))
    keys = {"kind": "bicycle", "qudit_dimension": code.qudit_dimension, "f": f, "g": g}
    verified(keys, replay=True, torus=torus)


@settings(max_examples=25)
@given(topological_codes(constraints=True, depth=1), tori(side=6))
def test_the_anyons_and_the_rows_give_a_torus_the_same_logical_qudits(known, torus):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("stabcas.results.size.MAX_REDUCED_TORUS", 0)
        certificate = stabcas.certify(known.code, torus=torus, distance=False).certificate()
    assert certificate["evidence"]["size"]["method"] == "anyons"
    assert stabcas.check(certificate).valid


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "stabilizer", "paulis": ["-XZZX_", "_XZZX", "X_XZZ", "ZX_XZ", "-ZZX_X"]},
        {"kind": "stabilizer", "paulis": ["XX", "ZZ", "-YY"]},
        {"kind": "stabilizer", "paulis": ["X0*X1", "-Z0*Z1*Z2"]},
        {"kind": "stabilizer", "qudit_dimension": 12, "paulis": ["iXX_", "-__Z", "iXX_"]},
        {"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]},
        {"kind": "css", "hx": [[1, 1, 0]]},
        {"kind": "css", "hx": [], "hz": {"shape": [1, 3], "entries": [[0, 0, 1], [0, 2, -1]]}},
        {"kind": "css", "qudit_dimension": 4, "hx": [[2, 0]], "hz": [[2, 0]]},
        {
            "kind": "bicycle",
            "f": "(1 + a)**3*b^-1",
            "g": "1 + b²",
            "variables": ["a", "b"],
            "torus": [[2, 1], [-1, 3]],
        },
        {"kind": "bicycle", "f": 1, "g": "x", "torus": [2, 2]},
        {"kind": "lattice", "variables": ["x"], "stabilizers": [{"z": ["1 + x"]}], "torus": [5]},
        {"kind": "lattice", "stabilizers": [{"x": ["1"], "z": ["x + x^-1"]}], "torus": [2, 2]},
    ],
)
def test_each_way_to_write_a_code_checks(keys):
    verified(keys, replay=True)


def test_a_torus_of_10_to_the_20_qudits_checks_by_its_anyons():
    assert verified("gross", torus=[12 * 10**9, 6 * 10**9]).verified["k"] == 16
    assert verified("three-fermion", torus=[10**9, 10**9]).verified["k"] == 4


def test_a_group_of_rank_172_checks_with_its_long_periods():
    keys = {"kind": "bicycle", "f": "x^9 + y + y^2 + 1 + x^-1*y^3", "g": "y^8 + x + x^2*y^-1"}
    assert verified(keys).verified["toric_copies"] == 86


def test_a_prime_too_large_to_prove_is_named():
    keys = {"kind": "bicycle", "qudit_dimension": 2**127 - 1, "f": "1 - 3*x", "g": "1 - 5*y"}
    report = verified(keys)
    assert report.probable_primes == (2**127 - 1,)
    assert "probable prime" in str(report)


@pytest.mark.parametrize(
    ("name", "claims", "verdict"),
    [
        ("toric-z2", {"k": 3, "topological": False, "periods": [2, 1], "distance": 4}, "refuted"),
        ("toric-z2", {"spins": ["1/2", "0"], "braiding": [["0", "1/2"], ["1/2", "0"]]}, "proved"),
        ("toric-z2", {"spins": ["1/2", "1/2"]}, "refuted"),
        ("toric-z2", {"spins": ["1/4", "0"], "spin_counts": {"0": 4}}, "refuted"),
        ("toric-z2", {"braiding": [["0", "0"], ["0", "0"]]}, "refuted"),
        ("toric-z2", {"distance_bounds": [2, 9], "distance_x": 3}, "proved"),
        ("toric-z4", {"fusion_group": [4, 1, 4], "spins": ["1/4", "0"]}, "proved"),
        ("toric-z4", {"fusion_group": [2, 8], "logical_dimensions": [16]}, "refuted"),
        ("three-fermion", {"toric_copies": 1}, "refuted"),
        ("color-not-topological", {"fusion_group": [2, 2], "toric_copies": 1}, "refuted"),
    ],
)
def test_verdicts_are_recomputed(name, claims, verdict):
    assert verified(without_claims(name, claims=claims)).verified["claims"] == dict.fromkeys(claims, verdict)


def test_results_cut_short_by_the_time_limit_check():
    report = verified(without_claims("gross", claims={"distance": 12, "periods": [12, 12]}), time_limit=0)
    assert set(report.verified["claims"].values()) == {"undecided"}


def test_a_multiple_of_a_period_that_resists_factoring_checks(monkeypatch):
    from collections import Counter

    unfactored = lambda k, p: (Counter(), Counter({p**k - 1: 1} if p**k > 2 else {}))  # noqa: E731
    monkeypatch.setattr("stabcas.cas.groups.periods._cyclotomic_factors", unfactored)
    keys = {"kind": "bicycle", "f": "1 + x^2 + x^5", "g": "1 + y", "claims": {"periods": [31, 1]}}
    assert verified(keys).verified["period_multiples"] == [31, 1]


def test_evidence_that_cannot_be_written_leaves_its_results_unchecked(monkeypatch):
    monkeypatch.setattr("stabcas.results.vectors.MAX_TERMS", 3)
    with pytest.warns(stabcas.cas.InputWarning, match="omits"):
        report = stabcas.check(certificate_of("toric-z2", distance=False))
    assert (report.valid, report.status, report.exit_code) == (False, "incomplete", 2)
    assert "fusion_group" in report.unchecked
    assert report.verified["k"] == 2
    assert "INCOMPLETE" in str(report)


def test_the_bytes_do_not_depend_on_the_threads(stabcas_command):
    for threads in (1, 3):
        run = stabcas_command(
            "certify", "gross", "--torus=6x6", "--threads", threads, "-o", threads, "--json"
        )
    assert Path("1").read_bytes() == Path("3").read_bytes()
    assert json.loads(Path("1").read_text())["results"] == run.json


def test_the_report_says_what_rests_on_a_search(stabcas_command):
    stabcas_command("certify", "double-semion", "--torus", "3x3", "-o", "c.json", "--proof", "c.proof")
    plain, replayed = (stabcas_command("check", "c.json", "--json", *more) for more in ([], ["--replay"]))
    assert (plain.status, replayed.status) == (0, 0)
    assert "below 3" in plain.json["rests_on_search"][0]
    assert replayed.json["rests_on_search"] == []
    assert "search is trusted" in stabcas_command("check", "c.json").out


@pytest.mark.parametrize("output", ["nowhere/c.json", ".", "code.toml"])
def test_a_slip_in_the_output_path_is_refused_before_the_work(stabcas_command, output):
    run = stabcas_command("certify", "code.toml", "-o", output, code='kind = "css"\nhz = [[1, 1]]')
    assert (run.status, run.out) == (2, "")
    assert Path("code.toml").read_text().startswith("kind")


@pytest.mark.parametrize("words", [["referee"], ["-m", "referee"]])
def test_a_copy_of_the_checker_runs_on_a_bare_python(tmp_path, words):
    shutil.copytree(ROOT / "proofs", tmp_path / "referee")
    (tmp_path / "c.json").write_text(evidence.certificate_text(certificate_of("double-semion")))
    command = [sys.executable, "-S", "-E", *words, "c.json", "--replay"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "c.json: valid")


def test_the_command_loads_nothing_of_the_solver():
    script = "import sys, stabcas.cli; assert not stabcas.cli.main(sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, "check", SAMPLES[0]], text=True).split()
    assert "stabcas.proofs.checker" in loaded
    assert not {"numpy", "stabcas.cas", "stabcas.codes", "stabcas.files"} & set(loaded)
