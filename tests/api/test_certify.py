import json
import subprocess
import sys
from pathlib import Path

import pytest

import stabcas
from published import MODELS, published_model
from stabcas.cas.deadline import check_time
from stabcas.constructions.models import models
from stabcas.files.loading import describe

TORIC = 'kind = "bicycle"\nf = "1 + x"\ng = "1 + y"\ntorus = [3, 3]\n'
LATTICE = 'kind = "lattice"\n[[stabilizers]]\nx = ["1", "1"]\n[[stabilizers]]\n'


def bicycle(f, g, torus=None, **keys):
    return stabcas.load({"kind": "bicycle", "f": f, "g": g, "torus": torus, **keys})


@pytest.mark.parametrize("name", MODELS)
def test_every_claim_of_a_reference_model_is_proved(name):
    assert set(stabcas.certify(published_model(name)).claims.values()) == {"proved"}


def test_the_gross_code_is_144_12_12_with_eight_toric_codes(stabcas_command):
    run = stabcas_command("certify", "gross", "--json")
    assert run.status == 0
    assert [run.json[key] for key in ("n", "k", "distance", "toric_copies", "periods")] == [
        144,
        12,
        12,
        8,
        [12, 12],
    ]


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("distance = 3", "proved"),
        ("distance = 4", "refuted"),
        ("distance = 2", "refuted"),
        ("distance_bounds = [2, 5]", "proved"),
        ("distance_bounds = [4, 5]", "refuted"),
        ('degeneracy = "4"', "proved"),
        ("fusion_group = [4]", "refuted"),
        ("topological = false", "refuted"),
        ('spins = ["0", "1/2"]', "proved"),
        ('spins = ["1/2", "1/2"]', "refuted"),
        ('spins = ["0", "1/4"]', "refuted"),
        ('braiding = [["0", "0"], ["0", "0"]]', "refuted"),
        ('braiding = [[0, "-1/2"], ["2/4", 0]]', "proved"),
        ('spin_counts = { "0" = 3, "2/4" = 1, "1/4" = 0 }', "proved"),
        ("periods = [2, 2]", "refuted"),
    ],
)
def test_each_claim_gets_its_verdict_and_exit_code(stabcas_command, claim, verdict):
    run = stabcas_command("certify", "code.toml", "--json", code=f"{TORIC}[claims]\n{claim}")
    assert (list(run.json["claims"].values()), run.status) == ([verdict], int(verdict == "refuted"))
    assert verdict in stabcas_command("certify", "code.toml").out


def test_spins_and_braiding_are_claims_about_one_choice_of_generators():
    claims = {"spins": ["0", "1/2"], "braiding": [["0", "0"], ["0", "0"]]}
    verdicts = stabcas.certify(bicycle("1 + x", "1 + y", claims=claims)).claims
    assert verdicts == {"spins": "refuted", "braiding": "refuted"}


def test_a_claim_on_anyons_is_refuted_where_there_are_none_of_that_sort():
    keys = describe(stabcas.load("three-fermion")) | {"claims": {"toric_copies": 1}}
    result = stabcas.certify(stabcas.load(keys))
    assert (result.claims, result.toric_copies) == ({"toric_copies": "refuted"}, None)
    assert "three fermions" in str(result)
    result = stabcas.certify(bicycle("1 + x", "1 + x^2", claims={"fusion_group": []}))
    assert (result.topological, result.claims) == (False, {"fusion_group": "refuted"})


def test_a_claim_that_was_not_searched_is_undecided(stabcas_command):
    run = stabcas_command(
        "certify", "code.toml", "--no-distance", "--json", code=TORIC + "[claims]\ndistance = 3"
    )
    assert (run.status, run.json["claims"]) == (3, {"distance": "undecided"})


def test_algebra_that_meets_the_time_limit_is_undecided_and_the_torus_is_still_answered():
    keys = {"variables": ["x", "y", "z"], "torus": [2, 2, 2], "claims": {"topological": True, "n": 16}}
    code = bicycle("1 + x^9101*z + y^7703 + z^-6007*x^1301", "1 + y^8311*x + z^7103 + x^-5501*y^907", **keys)
    result = stabcas.certify(code, time_limit=0.6)
    assert result.claims == {"topological": "undecided", "n": "proved"}
    assert result.undecided == ["topological", "charge_groups", "mobility"]
    assert result.k == code.on_torus().k


def test_a_limit_on_the_spins_leaves_the_fusion_group(monkeypatch):
    monkeypatch.setattr("stabcas.codes.spins.MAX_JUNCTION_ENTRIES", 1)
    result = stabcas.certify(bicycle("1 + x", "1 + y", claims={"fusion_group": [2, 2], "toric_copies": 1}))
    assert result.claims == {"fusion_group": "proved", "toric_copies": "undecided"}
    assert "past the limit" in str(result)
    assert stabcas.check(result.certificate()).valid


def test_ctrl_c_in_a_factors_search_stops_the_products_search_too(monkeypatch):
    steps = []

    def step(run):
        check_time()
        steps.append(run.threads)
        raise KeyboardInterrupt

    monkeypatch.setattr("stabcas.codes.distance.search._Run.step", step)
    result = stabcas.certify("hypergraph-surface", threads=5)
    assert steps == [5]
    assert (result.k, result.distance) == (1, None)
    assert "interrupted" in str(result)
    assert stabcas.check(result.certificate()).valid


def test_a_huge_torus_gets_its_degeneracy_and_honest_bounds(stabcas_command):
    side = 12 * 10**17
    found = stabcas_command("certify", "gross", "--torus", f"{side}x{side}", "--json").json
    assert (found["n"], found["k"], found["distance"]) == (str(2 * side**2), 16, None)


def test_a_degeneracy_of_thousands_of_digits_is_printed_whole(stabcas_command):
    code = json.dumps({"kind": "css", "hx": {"shape": [0, 20000], "entries": []}})
    found = stabcas_command("certify", "code.toml", "--json", "--no-distance", code=code).json
    assert (len(found["degeneracy"]), int(found["degeneracy"][-20:])) == (6021, pow(2, 20000, 10**20))


def test_a_period_that_resists_factoring_is_reported_as_a_multiple():
    result = stabcas.certify(bicycle("1 + x^12 + x^257", "1 + x^16*y", claims={"periods": [2**257 - 1] * 2}))
    assert (result.periods, result.period_multiples, result.exit_code) == (None, [2**257 - 1] * 2, 3)


@pytest.mark.parametrize(
    ("keys", "parameters"),
    [
        ({"kind": "stabilizer", "paulis": ["YY"]}, (2, 1, 1)),
        ({"kind": "stabilizer", "paulis": ["xzzx_", "+IXZZX", "X0*X2*Z3*Z4", "-Z X _ X Z"]}, (5, 1, 3)),
        ({"kind": "bicycle", "qudit_dimension": 3, "f": "1 - x", "g": "1 - y", "torus": [3, 3]}, (18, 2, 3)),
        ({"kind": "bicycle", "variables": ["x"], "f": "1 + x", "g": "1 + x^2", "torus": [5]}, (10, 2, 3)),
        ({"kind": "css", "hz": [[1, 1, 0], [0, 1, 1], [1, 0, 1]]}, (3, 1, 3)),
        ({"kind": "css", "hx": [], "hz": [[1, 1, 0], [0, 1, 1]]}, (3, 1, 1)),
        ({"kind": "css", "hx": [[1, 1]], "hz": [[1, 1]]}, (2, 0, None)),
    ],
)
def test_small_codes_have_their_known_parameters(keys, parameters):
    result = stabcas.certify(stabcas.load(keys))
    assert (result.n, result.k, result.distance) == parameters


def test_periods_follow_the_order_of_the_variables():
    assert stabcas.certify(bicycle("1 + y + y^2", "0", [4, 3])).k == 16
    assert stabcas.certify(bicycle("1 + y + y^2", "0", [4, 3], variables=["y", "x"])).k == 0


def test_a_term_that_cancels_gets_a_warning_with_its_place(stabcas_command):
    run = stabcas_command("certify", "code.toml", "--json", code=TORIC.replace("1 + y", "1 + x^2 + x^2 + y"))
    assert run.json["k"] == 2
    assert run.err.startswith("warning: code.toml, line 3, g: ")
    assert run.err.count("\n") == 1


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ('kind = "stabilizer"\npaulis = ["YY", "YX"]', "code.toml: stabilizers 1 and 2 do not commute"),
        ('kind = "css"\nhx = [[1, 1], [1, 0]]\nhz = [[1, 1]]', "row 2 of hx and row 1 of hz do not commute"),
        (
            LATTICE + 'z = ["x^-1", "y"]',
            "stabilizers 1 and 2 do not commute: their commutator is x^-1 + y, not 0",
        ),
        ('kind = "lattice"\n[[stabilizers]]\nx = ["1"]\nz = ["x"]', "stabilizer 1 and its translates"),
    ],
)
def test_stabilizers_that_do_not_commute_are_refused_by_name(stabcas_command, code, message):
    run = stabcas_command("certify", "code.toml", code=code)
    assert (run.status, message in run.err) == (1, True)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (TORIC + "f =", "broken TOML"),
        ('kind = "bicycle"\nf = 1 + x', "need quotes"),
        ('{"kind": "css", "hx": [[1]', "broken JSON at line 1"),
        ('{"kind": "css", "kind": "css"}', "given twice"),
        (TORIC.replace("torus", "tours"), "line 4, tours: unknown key 'tours'; did you mean 'torus'?"),
        (TORIC.replace("bicycle", "bycicle"), "did you mean 'bicycle'?"),
        (TORIC.replace("kind", "knd"), "did you mean 'kind'?"),
        (TORIC + "[claims]\ndistnace = 3", "line 6, claims distnace: unknown claim 'distnace'; did you mean"),
        (TORIC + "[claims]\nk = true", "claims k: this must be an integer"),
        (TORIC.replace("torus", "[claims]\ntorus"), "belongs above"),
        (TORIC.replace("torus = [3, 3]", "[claims]\nk = 2"), "needs a torus"),
        (TORIC.replace("1 + y", "1 + z"), "line 3, g: in '1 + z' at character 5: unknown variable 'z'"),
        (TORIC.replace("1 + y", "__import__('os').system('true')"), "line 3, g: "),
        (TORIC.replace("1 + y", "(1+x+y)^99999999999"), "past the degree limit"),
        (TORIC + "qudit_dimension = 1", "line 5, qudit_dimension: this must be an integer from 2 up"),
        (
            TORIC.replace("[3, 3]", "[[2, 4], [1, 2]]"),
            "line 4, torus: the periods [[2, 4], [1, 2]] are dependent",
        ),
        (TORIC.replace("[3, 3]", "[3]"), "need 2 periods"),
        (TORIC.replace("[3, 3]", "[3, 0]"), "must be positive"),
        (TORIC.replace("[3, 3]", '[3, "a"]'), "torus: periods are"),
        (TORIC.replace("1 + y", "1 + x").replace("[3, 3]", "[9999999999, 9]"), "past the limit"),
        (LATTICE + 'z = ["1"]', "line 5, stabilizers #2 z: the rows are ragged"),
        ('kind = "css"\nhx = [[1, 1], [1]]', "row 2 has 1 entries and row 1 has 2"),
        ('kind = "css"\nhx = [[1, 0.5]]', "hx #1 #2: an entry must be an integer"),
        ('kind = "css"\nhx = [[1, 1]]\nhz = [[1, 1, 0]]', "hx has 2 columns and hz has 3"),
        ('kind = "css"', "needs hx or hz"),
        ('kind = "stabilizer"\npaulis = ["XX", "ZZZ"]', "ragged"),
        ('kind = "stabilizer"\npaulis = ["XQ"]', "paulis #1: in 'XQ', letter 2"),
        ("a = " + "[" * 5000, "nest past the limit"),
        ("a" + ".a" * 50000 + " = 1", "nest past the limit"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
    ],
)
def test_bad_input_gets_one_message_with_the_file_the_place_and_the_cause(stabcas_command, code, message):
    run = stabcas_command("certify", "code.toml", code=code)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert run.err.startswith("code.toml")
    assert message in run.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_code_file_reads_the_same_however_it_was_saved(stabcas_command, encoding):
    saved = TORIC.replace('"1 + x"', "“1 + x¹”").replace("\n", "\r\n").encode(encoding)
    clean = stabcas_command("certify", "code.toml", code=TORIC)
    assert stabcas_command("certify", "code.toml", code=saved) == clean


def test_a_name_cannot_drive_the_terminal(stabcas_command):
    assert stabcas_command("certify", "code.toml", code='name = "\\u001b[2J"\n' + TORIC).out.startswith(
        "\\x1b[2J"
    )


def test_every_built_in_code_is_listed_and_survives_its_own_description(stabcas_command):
    assert [row["name"] for row in stabcas_command("list", "--json").json["codes"]] == list(models())
    for name in models():
        code = stabcas.load(name)
        assert stabcas.load(describe(code)).terms == code.terms, name
    assert "did you mean 'gross'?" in stabcas_command("certify", "gros").err


def test_importing_the_package_loads_no_solver():
    script = "import stabcas, sys; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parent / "samples" / "code-files").iterdir()), ids=lambda path: path.stem
)
def test_a_code_file_of_the_first_release_still_proves_its_claims(path):
    assert set(stabcas.certify(path).claims.values()) == {"proved"}
