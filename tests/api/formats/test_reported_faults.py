"""Faults that users of other tools have met, each with its right answer."""

import json

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputWarning
from stabcas.cli import main


def certify(**keys):
    return stabcas.certify(stabcas.load(keys))


def parameters(result):
    return result.n, result.k, result.distance


def chain(length):
    return (np.eye(length - 1, length, dtype=int) + np.eye(length - 1, length, 1, dtype=int)).tolist()


def hypergraph(left, right):
    factors = ({"kind": "css", "hz": checks} for checks in (left, right))
    return certify(kind="product", product="hypergraph", **dict(zip(("left", "right"), factors, strict=True)))


def test_y_has_weight_one():
    assert parameters(certify(kind="stabilizer", paulis=["YY"])) == (2, 1, 1)


@pytest.mark.parametrize("n", [63, 64, 65, 128, 129])
def test_lengths_around_a_machine_word(n):
    assert parameters(certify(kind="css", hz=chain(n))) == (n, 1, n)
    # The five-qubit code on the last qubits, with the others frozen.
    five = ["_" * (n - 5) + string for string in ("XZZX_", "_XZZX", "X_XZZ", "ZX_XZ")]
    assert parameters(certify(kind="stabilizer", paulis=[*five, *(f"Y{i}" for i in range(n - 5))])) == (
        n,
        1,
        3,
    )


def test_the_distance_is_the_lesser_side():
    result = hypergraph(chain(2), chain(3))
    assert parameters(result) == (8, 1, 2) and {result.distance_x, result.distance_z} == {2, 3}


def test_the_transposed_sector_counts():
    ring = [*chain(3), [1, 0, 1]]
    assert parameters(hypergraph(ring, ring)) == (18, 2, 3)


def test_a_repeated_check_is_harmless():
    assert parameters(hypergraph([*chain(3), [1, 1, 0]], chain(3))) == (15, 1, 3)


def test_a_qudit_sign_is_kept():
    assert parameters(certify(kind="bicycle", qudit_dimension=3, f="1 − x", g="1 − y", torus=[3, 3])) == (
        18,
        2,
        3,
    )


def test_products_of_sums_are_expanded():
    terms = stabcas.load({"kind": "bicycle", "qudit_dimension": 3, "f": "(1+x)*(1+y)", "g": "2*x*y"}).terms
    assert len(terms[0, 0].terms) == 4 and terms[1, 0].terms == {(1, 1): 2}


def test_a_term_that_cancels_is_warned_of():
    with pytest.warns(InputWarning, match=r"x\^2 cancel"):
        code = stabcas.load({"kind": "bicycle", "f": "1 + x^2 + x^2 + y", "g": "1 + x"})
    assert str(code.terms[0, 0]) == "1 + y"


def test_periods_follow_the_variables():
    # 1 + y + y² divides y³ − 1 and is prime to y⁴ − 1.
    keys = {"kind": "bicycle", "f": "1 + y + y^2", "g": "1 + y + y^2", "torus": [4, 3]}
    assert certify(**keys).k == 16
    assert certify(**keys, variables=["y", "x"]).k == 0


@pytest.mark.parametrize(
    ("strings", "status", "told"),
    [
        ("YY\nYX", 1, "stabilizers 1 and 2 do not commute"),
        ("XX, ZZ, YY", 1, "contradict"),
        ("XX, ZZ, -YY", 0, ""),
    ],
)
def test_strings_with_no_code_space_are_refused(strings, status, told, tmp_path, capsys):
    (tmp_path / "a.txt").write_text(strings)
    assert main(["certify", str(tmp_path / "a.txt")]) == status
    assert told in capsys.readouterr().err


def test_a_search_that_is_cut_short_returns_an_interval(tmp_path, capsys):
    path = tmp_path / "hard.json"
    path.write_text(json.dumps({"kind": "bicycle", "f": "x^3 + y^10 + y^17", "g": "y^5 + x^3 + x^19"}))
    assert (
        main(["certify", str(path), "--torus", "21x18", "--time-limit", "1", "--threads", "1", "--json"]) == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert found["distance"] is None and found["distance_bounds"][0] < found["distance_bounds"][1]


def test_bounds_are_reported_as_they_tighten_and_survive_ctrl_c():
    heard = []

    def interrupt(found):
        heard.append(found.overall)
        if found.overall.lower > 2:
            raise KeyboardInterrupt

    result = stabcas.certify("bicycle-288", progress=interrupt, threads=1)
    assert result.distance is None
    assert heard[-1].lower <= result.distance_bounds[0] < 18 <= result.distance_bounds[1] <= heard[-1].upper
