import random
from pathlib import Path

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, LimitError
from stabcas.files.formats.error_model import is_error_model, read, read_circuit, read_model
from support import REFERENCE, needs_reference


@pytest.fixture
def stim():
    return pytest.importorskip("stim")


def columns(model):
    return np.vstack([model.detectors.to_array(), model.observables.to_array()]).T.tolist()


def stims_columns(model):
    found = []
    for step in model.flattened():
        if step.type == "error" and step.args_copy()[0]:
            found.append([0] * (model.num_detectors + model.num_observables))
            for target in step.targets_copy():
                if not target.is_separator():
                    found[-1][target.val + model.num_detectors * target.is_logical_observable_id()] ^= 1
    return found


def random_lines(rng, depth):
    for _ in range(rng.randint(1, 5)):
        tag, comment = rng.choice(["", "", "[a # b {]", r"[\C]"]), rng.choice(["", " # } error(1) D0"])
        parts = (" ".join(rng.choice("DDDL") + str(rng.randrange(4)) for _ in range(3)) for _ in range(2))
        if depth and rng.random() < 0.3:
            yield f"{rng.choice(['repeat', 'REPEAT'])}{tag} {rng.randint(1, 3)} {{{comment}"
            yield from (f"\t{line}" for line in random_lines(rng, depth - 1))
            yield "}" + comment
        line = rng.choice(
            [
                f"error{tag}({rng.choice(['0', '0.0', '1e-3', '0.5', '1'])}) {' ^ '.join(parts)}",
                f"error{tag}( 0.1 ) D{rng.randrange(4)}",
                f"shift_detectors{tag}{rng.choice(['', '(0, 1.5)'])} {rng.randrange(3)}",
                f"detector{tag}(1, -2) D{rng.randrange(9)}",
                f"logical_observable{tag} L{rng.randrange(6)}",
                "",
            ]
        )
        yield (line if tag else rng.choice([line, line.upper(), line.lower()])) + comment


def test_a_model_is_written_out_as_stim_does(stim):
    rng = random.Random(0)
    for _ in range(200):
        text = "\n".join([*random_lines(rng, 3), "error(0.1) D0 L0"])
        assert columns(read_model(text)) == stims_columns(stim.DetectorErrorModel(text)), text


def test_a_fault_is_named_by_its_place_and_what_it_flips():
    text = "error(0) D0\nrepeat 2 {\nrepeat 2 {\nerror(0.1) D1 D0 D1 L0\nshift_detectors 2\n}\n}\nerror(1) D1"
    assert read_model(text).names[2:] == (
        "line 4, round 2, round 1: D4 L0",
        "line 4, round 2, round 2: D6 L0",
        "line 8: D9",
    )


def test_a_repeat_without_faults_costs_nothing():
    assert read_model(f"error(0.1) L0\nrepeat {10**18} {{\nshift_detectors 1\n}}").names == ("line 1: L0",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("error(0.1) D0 D1", "no observable"),
        ("error(0) D0 L0", "no faults"),
        ("error(1.5) L0", "line 1: an error has one probability"),
        ("error L0", "one probability"),
        ("error(nan) L0", "must read as in"),
        ("error(0.1) D0 ^ ^ L0", "must read as in"),
        ("error(0.1) D0 5", "must read as in"),
        ("\neror(0.1) L0", "line 2: .*did you mean 'error'"),
        ("repeat 2 { error(0.1) L0 }", "line of its own"),
        ("repeat 2\nerror(0.1) L0", "must read as in repeat 10 {"),
        ("repeat 2 {\nerror(0.1) L0", "line 1: this repeat is not closed"),
        ("error(0.1) L0\n}", "closes no repeat"),
        ("repeat 99999 {\nrepeat 99999 {\nerror(0.1) L0\n}\n}", "9,999,800,001 faults, past the limit"),
        ("shift_detectors 99999999999\nerror(0.1) D0 L0", "detectors, past the limit"),
        ("repeat 1 {\n" * 1000, "nest past the limit"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_model_gets_one_message(text, cause):
    with pytest.raises(LimitError if "limit" in cause else InputError, match=cause):
        read_model(text)


def test_a_circuit_gives_the_model_that_stim_derives(stim):
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=3, rounds=12, after_clifford_depolarization=0.01
    )
    expected = stims_columns(circuit.detector_error_model(flatten_loops=True))
    assert {*map(tuple, columns(read_circuit(str(circuit))))} == {*map(tuple, expected)}
    assert read_circuit("PAULI_CHANNEL_1(0.1, 0, 0.2) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]").names == ("L0",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]", "no observable"),
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "no faults"),
        ("R 0\nH 0\nM 0\nDETECTOR rec[-1]", r"not deterministic \(D0\)"),
        ("H 0\nM 0\nOBSERVABLE_INCLUDE(2) rec[-1]", r"not deterministic \(L2\)"),
        ("M 0\nDETECTOR rec[-2]", "no error model"),
        ("T 0", "cannot read"),
        ("REPEAT 1000000000000 {\nM 0\n}", "targets, past the limit"),
        ("REPEAT 1500000 {\nMR(0.1) 0\nDETECTOR rec[-1]\n}", "^written out, .* faults, past the limit"),
        ("REPEAT 1 {\n" * 100_000, "nest past the limit"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_circuit_gets_one_message(text, cause, stim):
    with pytest.raises(LimitError if "limit" in cause else InputError, match=cause):
        read_circuit(text)


def test_models_and_circuits_are_told_from_other_files():
    circuit = stabcas.export("toric-z2", format="stim")
    assert is_error_model(Path("a.txt"), circuit) and is_error_model(Path("a.txt"), "error(0.1) D0 L0")
    assert is_error_model(Path("a.stim"), "H 0\nM 0")
    for format in ("paulis", "toml", "text"):
        assert not is_error_model(Path("a.stim"), stabcas.export("toric-z2", format=format))


@needs_reference
def test_a_published_model_is_that_of_its_circuit(stim):
    model, circuit = (REFERENCE / "board" / f"25-1-5.{suffix}" for suffix in ("dem", "stim"))
    found = columns(read(model, model.read_text()))
    assert found == stims_columns(stim.DetectorErrorModel(model.read_text()))
    assert {*map(tuple, found)} == {*map(tuple, columns(read(circuit, circuit.read_text())))}
