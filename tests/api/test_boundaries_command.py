import itertools
import math
from pathlib import Path
from types import SimpleNamespace

import pytest

import stabcas
from published import MODELS, published_model
from stabcas.cas import QuadraticForm, deadline, is_isometric
from stabcas.constructions.boundaries import Boundary, Verification

PATCH = 'kind = "patch"\nbulk = "toric"\nsize = [3, 3]\n'


def test_boundaries_prints_the_count_the_edges_anyons_and_what_it_built(stabcas_command):
    run = stabcas_command("boundaries", "twisted-z3", "--build", "--json")
    assert (run.status, run.json["count"]) == (0, 1)
    assert is_isometric(QuadraticForm(*run.json["boundary_anyons"].values()), QuadraticForm([9], ["1/9"]))
    (built,) = run.json["built"]
    assert (built["condensed"], built["period"], built["verified"]) == ([[3]], 1, True)
    assert len(built["terms"]) == len(built["weights"]) > 0


def test_defects_says_which_are_invertible(stabcas_command):
    built = stabcas_command("defects", "toric", "--build", "--strings", "--segment", 4, "--json").json[
        "built"
    ]
    assert [each["permutation"] for each in built if each["invertible"]] == [
        [[1, 0], [0, 1]],
        [[0, 1], [1, 0]],
    ]
    assert all(each["verified"] and len(each["strings"]) == 2 for each in built)
    assert (built[-1]["absorbed"], len(built[-1]["end_strings"])) == ([[1, 1]], 2)


def test_a_huge_count_is_printed_and_building_asks_for_a_choice(stabcas_command):
    assert stabcas_command("boundaries", "bicycle-long-strings", "--json").json["count"] == 167448083323950
    assert isinstance(stabcas_command("defects", "gross", "--json", "--limit", 1).json["count"], str)
    run = stabcas_command("boundaries", "bicycle-long-strings", "--build")
    assert (run.status, "167448083323950" in run.out, "--limit" in run.err) == (2, True, True)


def test_a_boundary_that_fails_verification_exits_with_1(stabcas_command, monkeypatch):
    monkeypatch.setattr(Boundary, "verification", Verification(True, False))
    run = stabcas_command("boundaries", "toric", "--build", "--limit", 1, "-o", "c.json")
    assert (run.status, "FAILED: complete" in run.out, Path("c.json").exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["boundaries", "color-not-topological"], "color-not-topological: this code is not topological"),
        (["defects", "toric", "haah-cubic"], "haah-cubic: boundaries and defects need a two-dimensional"),
        (["boundaries", "triangle"], "this code is finite"),
        (["boundaries", "toric", "--condense", "[[1,1]]"], "[1, 1] has spin 1/2"),
        (["boundaries", "toric", "--condense", "[[1,0],[0,1]]"], "have braiding 1/2"),
        (["boundaries", "toric", "--condense", "[[1]]"], "is 2 integers"),
        (["boundaries", "toric", "--condense", "3"], "from 1 to 2"),
        (["boundaries", "three-fermion", "--condense", "1"], "no Lagrangian subgroup"),
        (["boundaries", "toric", "--shifts", "-1,0,0"], "3 shifts"),
        (["boundaries", "toric", "--normal", "0,0"], "no common factor"),
        (["defects", "toric", "--segment", "4"], "needs --build"),
        (["boundaries", "toric", "-o", "c.json"], "-o needs --build"),
        (["boundaries", "toric", "--build", "-o", "c.json"], "choose it with one --condense"),
        (["boundaries", "toric", "--build", "--limit", "1", "-o", "no/c.json"], "folder does not exist"),
        (["boundaries", "three-fermion", "--build", "-o", "c.json"], "no Lagrangian subgroup"),
    ],
)
def test_bad_input_gets_its_reason(stabcas_command, words, message):
    run = stabcas_command(*words)
    assert run.status == 2
    assert message in run.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PATCH + 'left = "f"', "left: no boundary here is named 'f'"),
        (PATCH + "left = [1, 0]", "an anyon's coordinates"),
        (PATCH + "left = true", "a name such as"),
        (PATCH + "shifts = { up = [0, 0] }", "unknown key 'up'"),
        (PATCH + "shifts = { top = [3, 0] }", "no room"),
        (PATCH + "qudit_dimension = 3", "dimension 2"),
        (PATCH + 'left = "e"\nterms = []', "not both"),
        (PATCH + "terms = [[[0, 3, 0, 1, 0]]]", "outside the code"),
        (PATCH + "terms = [[[0, 0, 0]]]", "five integers"),
        (PATCH.replace("toric", "torik"), "did you mean 'toric'"),
        (PATCH.replace("[3, 3]", "[3]"), "two positive"),
        (PATCH.replace("patch", "cylinder"), "'left' is missing"),
        ('kind = "planar"\nf = "1 + x^4"\ng = "1 + y"\nsize = [3, 3]', "cannot hold a tile"),
    ],
)
def test_a_bad_file_gets_its_place_and_cause(stabcas_command, text, message):
    run = stabcas_command("certify", "code.toml", code=text)
    assert (run.status, run.err.startswith("code.toml")) == (2, True)
    assert message in run.err


def test_a_definition_holds_the_terms_and_gives_the_same_code():
    bulk = {"kind": "bicycle", "qudit_dimension": 4, "f": "1 - x", "g": "1 - y"}
    code = stabcas.load({"kind": "defect", "bulk": bulk, "size": [5, 8], "condensed": 9, "length": 4})
    assert set(code.source.definition) == {"kind", "bulk", "size", "terms", "qudit_dimension"}
    assert stabcas.load(code.source.definition).stabilizers == code.stabilizers


def test_the_reference_claims_of_boundaries_and_defects_are_proved():
    codes = (published_model(name) for name, keys in MODELS.items() if "boundaries" in keys["claims"])
    verdicts = [stabcas.certify(code, distance=False).claims for code in codes]
    assert {claims[key] for claims in verdicts for key in claims.keys() & {"boundaries", "defects"}} == {
        "proved"
    }


def stop_at(monkeypatch, poll, stop):
    """From this poll of the clock on, `stop` answers for it. Returns the counter of polls."""
    polls = itertools.count()
    clock = SimpleNamespace(monotonic=lambda: 0.0 if next(polls) < poll else stop())
    monkeypatch.setattr(deadline, "time", clock)
    return polls


def press_ctrl_c():
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    "command", ["boundaries toric-fish --algebra --limit 1 -o c.json", "defects toric --limit 2 --segment 4"]
)
@pytest.mark.parametrize(("stop", "status"), [(press_ctrl_c, 130), (lambda: math.inf, 3)])
def test_a_stop_at_any_point_is_no_verdict(stabcas_command, monkeypatch, command, stop, status):
    words = [*command.split(), "--build", "--strings", "--json"]
    stabcas_command(*words)
    polls = stop_at(monkeypatch, math.inf, stop)
    whole, total = stabcas_command(*words).json["built"], next(polls)
    for poll in range(1, total, total // 6):
        stop_at(monkeypatch, poll, stop)
        run = stabcas_command(*words)
        finished = run.json.get("built", [])
        assert (run.status, "error" in run.json, finished) == (status, True, whole[: len(finished)])
