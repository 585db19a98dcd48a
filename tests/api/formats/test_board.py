"""Entries of the qLDPC challenge board, read as claims and written from a search."""

import gzip
import json

import pytest

import stabcas
from stabcas.cas import InputError
from support import REFERENCE, needs_reference

SUPPORTS = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]


def steane(x_confidence, z_confidence, **changes):
    sides = {"X": x_confidence, "Z": z_confidence}
    listed = {key: {"value": 3, "confidence": word, "witness": [0, 1, 2]} for key, word in sides.items()}
    checks = {"X": SUPPORTS, "Z": SUPPORTS}
    entry = {"code_type": "CSS", "n": 7, "k": 1, "checks": checks, "distance": {"d": 3, **listed}}
    return entry | {"provenance": {"authors": ["A. Steane"]}} | changes


def test_what_an_entry_lists_is_claimed():
    code = stabcas.load(steane("exact", "upper_bound"))
    assert code.source.claims == {
        "n": 7,
        "k": 1,
        "distance_bounds": [1, 3],
        "distance_x": 3,
        "distance_z_bounds": [1, 3],
        "distance_witness": ["X0*X1*X2", "Z0*Z1*Z2"],
    }
    assert code.source.reading == "lists of supports on 7 qubits; skipped provenance"
    assert set(stabcas.certify(code).claims.values()) == {"proved"}
    assert stabcas.load(steane("exact", "exact")).source.claims["distance"] == 3


def test_a_false_entry_is_refuted():
    entry = steane("upper_bound", "exact", k=2)
    entry["distance"]["X"] |= {"value": 2, "witness": [0, 1]}
    claims = stabcas.certify(stabcas.load(entry)).claims
    refuted = {name for name, verdict in claims.items() if verdict == "refuted"}
    assert refuted == {"k", "distance_x_bounds", "distance_witness"}


@pytest.mark.parametrize("name", ["toric-z2", "wen-plaquette"])
def test_a_written_entry_proves_its_claims(name, stabcas_command, tmp_path):
    words = ["export", name, "--torus", "3x4", "--format", "Board", "-o", "entry.json"]
    assert "--author" in stabcas_command(*words).err
    assert stabcas_command(*words, "--author", "A. One", "--author", "B. Two").status == 0
    entry = json.loads((tmp_path / "entry.json").read_text())
    assert entry["provenance"]["authors"] == ["A. One", "B. Two"] and entry["name"] == name
    assert stabcas.load(entry).checks == stabcas.load(name).on_torus([3, 4]).checks
    run = stabcas_command("certify", "entry.json", "--json", "-o", "proof.json")
    assert run.status == 0 and {"distance", "distance_witness"} <= run.json["claims"].keys()
    assert stabcas_command("check", "proof.json").status == 0


def test_a_distance_that_is_not_proved_is_written_as_an_upper_bound():
    entry = json.loads(stabcas.export("bicycle-288", format="board", authors=["A"], time_limit=0))
    for side in map(entry["distance"].get, "XZ"):
        assert side["confidence"] == "upper_bound" and side["value"] == len(side["witness"]) >= 18
    assert stabcas.certify(stabcas.load(entry), time_limit=0.5).claims["distance_witness"] == "proved"


def test_the_board_takes_qubits_alone():
    with pytest.raises(InputError, match="on qubits"):
        stabcas.export("toric-z4", format="board", authors=["A"])


@needs_reference
@pytest.mark.parametrize("step", [30, pytest.param(1, marks=pytest.mark.slow)])
def test_published_entries_give_their_n_and_k(step):
    with gzip.open(REFERENCE / "board" / "entries.jsonl.gz") as lines:
        for entry in [json.loads(line)["entry"] for line in lines][::step]:
            code = stabcas.load(entry)
            assert (code.n, code.k) == (entry["n"], entry["k"])
