"""Subsystem codes, error models and the pure distance, against brute force, and their certificates."""

import itertools
import json

import numpy as np
import pytest

import stabcas
from stabcas import InputError
from stabcas.cas import Matrix, Ring
from stabcas.codes import FiniteCode
from support import REFERENCE, all_vectors, needs_reference, span
from support.certificates import altered, sealed


def checked(code, **options):
    result = stabcas.certify(code, **options)
    report = stabcas.check(result.certificate())
    assert report.valid, report
    assert not report.rests_on_search
    return result


def dressed_distance(gauge, d):
    n, group = len(gauge) // 2, span(gauge.T, d)
    turned = lambda rows: np.hstack([rows[:, n:], -rows[:, :n]])  # noqa: E731
    elements, operators = np.array(sorted(group)), all_vectors(d, 2 * n)
    centre = elements[~(turned(elements) @ gauge % d).any(axis=1)]
    commuting = operators[~(turned(operators) @ centre.T % d).any(axis=1)]
    logical = [row for row in commuting if tuple(row) not in group]
    return min((int(((row[:n] != 0) | (row[n:] != 0)).sum()) for row in logical), default=None)


@pytest.mark.parametrize(("d", "n"), [(2, 7), (3, 4), (4, 4), (6, 3)])
@pytest.mark.parametrize("is_css", [False, True])
def test_the_dressed_distance_is_that_of_brute_force(d, n, is_css):
    rng = np.random.default_rng([d, n, is_css])
    for _ in range(6):
        gauge = rng.integers(0, d, (2 * n, rng.integers(2, n + 1))) * rng.choice([1, 1, 1, 2])
        if is_css:
            gauge[n:, ::2] = gauge[:n, 1::2] = 0
        result = checked(FiniteCode.subsystem(Matrix(Ring(d), gauge)))
        assert result.distance == dressed_distance(gauge % d, d)


@pytest.mark.parametrize("d", [2, 3, 4])
def test_a_gauge_qudit_mixed_into_the_five_qudit_code_keeps_its_distance(d):
    five = np.array([np.roll([[1, 0, 0, -1, 0], [0, 1, -1, 0, 0]], i, axis=1) for i in range(4)])
    rows = np.pad(five, [(0, 2), (0, 0), (0, 1)])
    rows[4, 0, 5] = rows[5, 1, 5] = 1
    rows[0] += rows[4]
    code = FiniteCode.subsystem(Matrix(Ring(d), rows.reshape(6, 12).T))
    assert str(checked(code)).startswith("code: [[6,1,1,3]]")


@pytest.mark.parametrize(
    ("name", "torus", "title"),
    [
        ("bacon-shor", [3, 3], "[[9,1,4,3]]"),
        ("bacon-shor", [6, 4], "[[24,1,15,4]]"),
        ("subsystem-toric", [4, 4], "[[48,2,16,4]]"),
    ],
)
def test_built_in_codes_have_their_published_parameters(name, torus, title):
    result = checked(name, torus=torus, claims={"parameters": title})
    assert (result.exit_code, result.topological) == (0, name == "subsystem-toric")


@pytest.mark.parametrize("d", range(2, 7))
def test_the_honeycomb_model_has_one_anyon_of_spin_minus_one_over_d(d):
    name = "honeycomb" if d == 2 else f"honeycomb-z{d}"
    result = checked(name, claims={"fusion_group": [d], "spins": [f"-1/{d}"]})
    assert result.exit_code == 0
    assert result.transparent_anyons == ([] if d % 2 else [2])
    assert (result.central_charge is None) == (d % 4 == 2)


def test_generators_that_do_not_commute_point_to_the_flag():
    with pytest.raises(stabcas.InconsistentCodeError, match="--subsystem"):
        stabcas.load(["XXI", "IZZ"])
    assert stabcas.load(["XXI", "IZZ"], subsystem=True).gauge_dimensions == (2,)


@pytest.mark.parametrize(
    "use",
    [
        stabcas.boundaries,
        stabcas.defects,
        stabcas.draw,
        lambda code: stabcas.constructions.condense(code, [(1, 0)]),
        lambda code: stabcas.export(code, format="stim"),
    ],
)
def test_what_needs_a_stabilizer_code_says_so(use):
    with pytest.raises(InputError, match="cannot take a subsystem code"):
        use(stabcas.load("subsystem-toric"))


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("bacon-shor", ("results", "gauge_dimensions"), [2, 2, 2]),
        ("bacon-shor", ("evidence", "size", "stabilizers", 0), ...),
        ("bacon-shor", ("code", "subsystem"), False),
        ("bacon-shor", ("results", "topological"), True),
        ("honeycomb-z4", ("results", "transparent_anyons"), []),
        ("honeycomb-z4", ("results", "central_charge"), 1),
        ("honeycomb", ("results", "central_charge"), 4),
    ],
)
def test_a_false_statement_of_a_subsystem_code_is_rejected(name, path, value):
    assert not stabcas.check(sealed(altered(stabcas.certify(name).certificate(), path, value)))


def random_model(rng):
    """Two bases with a chain of detectors each, and faults that flip in one basis or in both."""
    simple = [
        [{f"D{basis * 4 + i}" for i in rng.choice(4, rng.integers(1, 4), replace=False)} for _ in range(5)]
        for basis in (0, 1)
    ]
    for basis, faults in enumerate(simple):
        faults[0].add(f"L{basis}")
        faults[1].add(f"L{rng.integers(2)}")
    return [*simple[0], *simple[1], *(simple[0][i] | simple[1][j] for i, j in rng.integers(2, 5, (3, 2)))]


def fewest_faults(faults):
    for count in range(1, len(faults) + 1):
        for chosen in itertools.combinations(faults, count):
            flipped = set()
            for fault in chosen:
                flipped ^= fault
            if flipped and all(name[0] == "L" for name in flipped):
                return count
    return None


@pytest.mark.parametrize("seed", range(40))
def test_the_distance_of_an_error_model_is_that_of_brute_force(seed, tmp_path):
    faults = random_model(np.random.default_rng(seed))
    (path := tmp_path / "model.dem").write_text(
        "".join(f"error(0.1) {' '.join(sorted(f))}\n" for f in faults)
    )
    result = checked(path)
    assert result.distance == fewest_faults(faults)
    if result.distance:
        named = [set(name.split()) for name in result.distance_witness]
        assert all(fault in faults for fault in named)
        assert fewest_faults(named) == result.distance


def test_a_false_distance_of_an_error_model_is_rejected(tmp_path):
    stim = pytest.importorskip("stim")
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=3, after_clifford_depolarization=0.01
    )
    circuit.to_file(path := tmp_path / "memory.stim")
    certificate = checked(path, claims={"distance": 3}).certificate()
    assert certificate["results"]["claims"] == {"distance": "proved"}
    assert "error model" in str(stabcas.check(certificate))
    text = json.dumps(certificate)
    assert "fewer detectors" in text
    raised = json.loads(text.replace('"lower": 3', '"lower": 4'))
    assert not stabcas.check(raised)
    assert not stabcas.check(sealed(altered(certificate, ("results", "distance_witness", 0), ...)))


@pytest.mark.parametrize(
    "code",
    [["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"], {"kind": "bicycle", "f": "1+x", "g": "1+y", "torus": [4, 4]}],
)
def test_the_exported_circuit_has_the_distance_of_the_code(code, tmp_path):
    pytest.importorskip("stim")
    stabcas.export(code := stabcas.load(code), path := tmp_path / "memory.stim")
    assert checked(path).distance == stabcas.certify(code).distance


@needs_reference
def test_a_model_from_the_board_is_settled():
    assert checked(REFERENCE / "board" / "25-1-5.dem").distance == 5


@pytest.mark.parametrize(
    ("paulis", "true"),
    [
        (["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ", "ZZZZZ"], 3),
        (
            [
                "ZZIIIIIII",
                "IZZIIIIII",
                "IIIZZIIII",
                "IIIIZZIII",
                "IIIIIIZZI",
                "IIIIIIIZZ",
                "XXXXXXIII",
                "IIIXXXXXX",
            ],
            2,
        ),
    ],
)
def test_the_pure_distance_counts_stabilizers(paulis, true):
    for claim in (true - 1, true, true + 1):
        result = checked(stabcas.load(paulis), claims={"pure_distance": claim})
        assert result.claims["pure_distance"] == ("proved" if claim == true else "refuted")
    certificate = stabcas.certify(stabcas.load(paulis), claims={"pure_distance": true}).certificate()
    for place in (("results", "pure_distance"), ("code", "claims", "pure_distance")):
        certificate = altered(certificate, place, true + 1)
    assert not stabcas.check(sealed(certificate))
