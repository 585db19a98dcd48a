"""Claims: how they are given, and how they follow their code."""

import pytest

import stabcas
from stabcas.cas import InputWarning
from stabcas.proofs.registry import REGISTRY
from stabcas.results.table import CLAIMS, KEYS

OF_AN_EDGE = {"complete", "condensed", "syndromes", "left_anyons"}
TORIC = {"kind": "bicycle", "f": "1-x", "g": "1-y", "torus": [3, 3]}
FIVE = {"kind": "stabilizer", "paulis": ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]}
REPETITION = {"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]}


def verdict(keys, name, claim, **options):
    result = stabcas.certify(keys, claims={name: claim}, **options)
    report = stabcas.check(result.certificate())
    assert report.valid, str(report)
    return result.claims[name]


def test_the_solver_and_the_checker_know_the_same_results_and_claims():
    assert set(KEYS) == set(REGISTRY.results) - {"undecided", "claims"} - OF_AN_EDGE
    assert set(CLAIMS) == {name for name, rule in REGISTRY.results.items() if rule.claim}


def test_claims_follow_a_code_onto_its_torus():
    code = stabcas.load(TORIC | {"claims": {"k": 3, "distance": 3}})
    assert stabcas.certify(code.on_torus()).claims == {"k": "refuted", "distance": "proved"}
    moved = stabcas.certify(code.with_torus([4, 4]))
    assert moved.claims == {"k": "refuted", "distance": "refuted"}
    assert stabcas.check(moved.certificate()).verified["n"] == 32


@pytest.mark.parametrize(
    ("form", "kept", "dropped"),
    [
        (lambda code: code.on_torus(), "k", "toric_copies"),
        (lambda code: code.with_torus(None), "toric_copies", "k"),
    ],
)
def test_a_claim_that_no_longer_applies_is_not_dropped_in_silence(form, kept, dropped):
    code = form(stabcas.load(TORIC | {"claims": {"k": 2, "toric_copies": 1}}))
    with pytest.warns(InputWarning, match=f"not judged: {dropped}"):
        result = stabcas.certify(code)
    assert result.claims == {kept: "proved"}
    assert "not judged" in str(result)
    assert stabcas.check(result.certificate()).valid


@pytest.mark.parametrize(
    ("keys", "claim", "expected"),
    [
        (FIVE, "[[5,1,3]]", "proved"),
        (FIVE, "$[\\![5, 1, 3]\\!]_2$", "proved"),
        (FIVE, [[5, 1, 3]], "proved"),
        (FIVE, "⟦5,1⟧", "proved"),
        (FIVE, "[[5,1,≤4]]", "proved"),
        (FIVE, "[[5,1,>=3]]", "proved"),
        (FIVE, "[[5,1,\\leq 2]]", "refuted"),
        (FIVE, "[[5,1,4]]", "refuted"),
        (FIVE, "[[5,2,3]]", "refuted"),
        (FIVE, "[[6,1]]", "refuted"),
        (REPETITION, "[3,1,3]", "proved"),
    ],
)
def test_parameters_claim_n_k_and_the_distance(keys, claim, expected):
    assert verdict(keys, "parameters", claim) == expected


def test_parameters_are_undecided_without_the_search():
    assert verdict(FIVE, "parameters", "[[5,1,3]]", distance=False) == "undecided"
    assert verdict(FIVE, "parameters", "[[5,1]]", distance=False) == "proved"


@pytest.mark.parametrize(
    ("keys", "claims", "cause"),
    [
        (REPETITION, {"parameters": "[[3,1,3]]"}, "this code is classical"),
        (FIVE, {"parameters": "[[5,1,3]]_3"}, "qudit_dimension is 2"),
        (FIVE, {"parameters": "5,1,3"}, "text such as"),
        (FIVE, {"distance_witness": "X5"}, "does not fit the code's 5 qudits"),
        (FIVE, {"distance_witness": "XXXX"}, "does not fit the code's 5 qudits"),
        (FIVE, {"d": 3}, "did you mean 'distance'"),
    ],
)
def test_a_claim_that_does_not_fit_is_refused(keys, claims, cause):
    with pytest.raises(stabcas.InputError, match=cause):
        stabcas.certify(keys, claims=claims)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("XXXXX", "proved"),
        (["XXXXX", "Y0*Z1*Y2"], "proved"),
        ("X0", "refuted"),
        ("XZZXI", "refuted"),
        ("IIIII", "refuted"),
    ],
)
def test_a_witness_is_proved_if_it_is_a_logical_operator(claim, expected):
    assert verdict(FIVE, "distance_witness", claim) == expected
    assert verdict(FIVE, "distance_witness", claim, distance=False) == expected


def test_the_search_starts_from_a_claimed_witness():
    other = "X6*X7*X8"
    found = stabcas.certify(TORIC).distance_witness
    witness = next(w for w in (other, "X0*X1*X2") if w != found)
    assert stabcas.certify(TORIC, claims={"distance_witness": witness}).distance_witness == witness


def test_the_bounds_of_one_side_can_be_claimed():
    assert verdict(REPETITION, "distance_x_bounds", [1, 3]) == "proved"
    assert verdict(REPETITION, "distance_z_bounds", [2, 3]) == "refuted"


def test_the_flag_adds_to_the_codes_own_claims(stabcas_command):
    code = 'kind = "css"\nhz = [[1, 1]]\n[claims]\nk = 1\nn = 2'
    words = ["--claim", "parameters=[2,1,2]", "--claim", "n=3", "--claim", "distance_witness=X0*X1"]
    run = stabcas_command("certify", "code.toml", *words, "--json", code=code)
    assert run.json["claims"] == {
        "k": "proved",
        "n": "refuted",
        "parameters": "proved",
        "distance_witness": "proved",
    }
    assert "3 replaces the code's own claim of 2" in run.err


def test_a_witness_is_judged_though_the_search_is_cut_short():
    def stop(_):
        raise KeyboardInterrupt

    witness = stabcas.certify("gross").distance_witness
    result = stabcas.certify("gross", claims={"distance_witness": witness, "distance": 12}, progress=stop)
    assert result.claims == {"distance_witness": "proved", "distance": "undecided"}
