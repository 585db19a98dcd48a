import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stabcas
from stabcas import convert
from stabcas.cas import InputError, Matrix, Ring
from stabcas.codes import FiniteCode, InconsistentCodeError

stim = pytest.importorskip("stim")
FIVE = {"kind": "stabilizer", "paulis": ["XZZX_", "_XZZX", "X_XZZ", "-ZX_XZ"]}


@st.composite
def groups(draw):
    """Commuting signed strings, with redundant products among them."""
    n, circuit = draw(st.integers(2, 5)), stim.Circuit()
    for gate in draw(st.lists(st.sampled_from(["H", "S", "X", "CX", "CY"]), min_size=8, max_size=30)):
        circuit.append(gate, draw(st.permutations(range(n)))[: len(gate)])
    circuit.append("I", range(n))
    strings = circuit.to_tableau().to_stabilizers()[: draw(st.integers(1, n))]
    for _ in range(draw(st.integers(0, 4))):
        strings.append(draw(st.sampled_from(strings)) * draw(st.sampled_from(strings)))
    return strings


def has_code_space(strings):
    try:
        stim.Tableau.from_stabilizers(strings, allow_redundant=True, allow_underconstrained=True)
    except ValueError:
        return False
    return True


@given(groups())
def test_strings_come_back_with_their_signs(strings):
    code = convert.from_stim(strings)
    assert convert.to_stim(code) == strings
    assert (code.checks.to_array() == [np.concatenate(string.to_numpy()) for string in strings]).all()


@given(groups(), st.sampled_from([1, -1, 1j]))
def test_we_and_stim_refuse_the_same_signs(strings, sign):
    strings[-1] = strings[-1] * sign
    if sign != 1j and has_code_space(strings):
        convert.from_stim(strings)
    else:
        with pytest.raises(InconsistentCodeError):
            convert.from_stim(strings)


@given(groups())
def test_a_code_up_to_phase_gets_signs_that_stim_accepts(strings):
    assert has_code_space(convert.to_stim(FiniteCode(convert.from_stim(strings).stabilizers)))


def test_xx_zz_and_yy_get_one_minus_sign():
    code = FiniteCode(Matrix(Ring(2), [[1, 1, 0, 0], [0, 0, 1, 1], [1, 1, 1, 1]]).T)
    assert np.prod([string.sign for string in convert.to_stim(code)]) == -1


@pytest.mark.parametrize("text", ["X0*Z3", "-x0*y2", "xzzx_", "+XYZI", "-_Y", "iXZ", "-iY"])
def test_text_means_what_it_means_to_stim(text):
    from stabcas.text.pauli_text import dense_pauli, parse_pauli, pauli_columns

    string = parse_pauli(text)
    ours = dense_pauli(pauli_columns([string], Ring(2)), string.phase)
    assert stim.PauliString(ours) == stim.PauliString(text)


def test_short_strings_are_padded():
    assert convert.from_stim([stim.PauliString("Z0*Z1"), stim.PauliString("Z1*Z2")]).n == 3


@pytest.mark.parametrize(
    ("keys", "observables", "distance"),
    [(FIVE, 2, 3), ("toric-z2", 4, 3), ({"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]}, 1, 3)],
)
def test_the_circuit_has_the_distance_of_the_code(keys, observables, distance):
    circuit = convert.to_stim_circuit(stabcas.load(keys), rounds=2)
    assert circuit.num_observables == observables
    errors = circuit.search_for_undetectable_logical_errors(
        dont_explore_detection_event_sets_with_size_above=6,
        dont_explore_edges_with_degree_above=6,
        dont_explore_edges_increasing_symptom_degree=False,
    )
    assert len(errors) == distance


@given(groups())
def test_without_noise_no_detector_or_observable_fires(strings):
    code = convert.from_stim(strings)
    circuit = convert.to_stim_circuit(code, rounds=2, noise=0)
    assert circuit.num_detectors == 3 * sum(string.weight > 0 for string in strings)
    assert circuit.num_observables == 2 * code.k
    circuit.detector_error_model()
    assert not circuit.compile_detector_sampler(seed=0).sample(8, append_observables=True).any()


def test_the_toric_circuit_splits_into_a_matching_graph():
    circuit = stim.Circuit(stabcas.export("toric", torus=[4, 4], format="stim"))
    assert len(circuit.detector_error_model(decompose_errors=True).shortest_graphlike_error()) == 4


def test_qudits_are_refused():
    for function in (convert.to_stim, convert.to_stim_circuit):
        with pytest.raises(InputError, match="dimension 4"):
            function(stabcas.load("toric-z4"))
