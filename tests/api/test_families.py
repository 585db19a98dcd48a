"""Claims over families, against ranks on finite tori, and their certificates."""

import itertools
import json
import random
import subprocess
import sys
import tomllib

import pytest

import stabcas
from stabcas import InputError, LimitError
from stabcas.certification.families.classes import NoFiniteProof, Periodicity
from stabcas.files.samples import SAMPLES
from stabcas.proofs.families import formulas as checker
from stabcas.sweeps import load_family
from stabcas.text.formula import parse_formula
from support import ROOT
from support.certificates import altered, sealed

TORIC = {"kind": "bicycle", "f": "1 + x", "g": "1 + y"}
BOX = {"torus": ["{L}", "{M}"], "parameters": {"L": "1..", "M": "1.."}}
TWISTED = {"torus": [[0, "{M}"], ["{L}", "{s}"]], "parameters": {"L": "1..", "M": "1..", "s": "0.."}}
SKEW = {"torus": [["{L + 1}", "{-L}"], ["{L*M}", "{2*M + 1}"]], "parameters": {"L": "0..", "M": "1.. step 2"}}


def checked(family, **options):
    result = stabcas.certify(family, **options)
    report = stabcas.check(json.dumps(result.certificate()))
    assert report.valid, report
    assert not report.rests_on_search
    return result


def called_proved(result, name):
    certificate = altered(result.certificate(), ("results", "claims", name), "proved")
    certificate["results"]["counterexamples"].pop(name, None)
    return stabcas.check(sealed(certificate))


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples" / "families").iterdir()), ids=lambda path: path.stem
)
def test_the_examples_are_proved(path):
    assert set(checked(path).claims.values()) == {"proved"}


@pytest.mark.parametrize("shape", [BOX, TWISTED, SKEW], ids=["box", "twisted", "skew"])
@pytest.mark.parametrize("d", [2, 3, 4, 5, 6])
def test_derived_formulas_agree_with_ranks(d, shape):
    rng, derived = random.Random(d), 0
    while derived < 2:
        f, g = (f"1 + {rng.randrange(1, d)}*{a} + {rng.randrange(d)}*x*y" for a in "xy")
        keys = {"kind": "bicycle", "qudit_dimension": d, "f": f, "g": g}
        code = stabcas.load(keys)
        if not code.topological or max(period.value for period in code.anyons.periods) not in range(2, 13):
            continue
        formulas = checked(keys | shape).formulas
        derived, family = derived + 1, keys | shape | {"parameters": {a: [1] for a in shape["parameters"]}}
        for _ in range(12):
            values = {
                name: rng.choice([1, 3] if shape is SKEW else [1, 2, 3, 4, 6]) for name in shape["parameters"]
            }
            finite = load_family(family | {"parameters": values}).code(1).on_torus()
            assert (
                formulas["degeneracy"](**values)
                == formulas["degeneracy"].sympy().subs(values)
                == finite.degeneracy
            )
            assert "k" not in formulas or formulas["k"](**values) == finite.k


def test_constraints_count_as_stabilizers_at_every_size():
    keys = {"kind": "lattice", "stabilizers": [{"x": ["1 + x + xy", "1 + y + xy"]}]}
    keys["constraints"] = [{"z": ["1 + y^-1 + x^-1*y^-1", "1 + x^-1 + x^-1*y^-1"]}]
    result = checked(keys | BOX)
    assert str(result.formulas["k"]) == "4 if L % 3 == 0 and M % 3 == 0 else 0"
    assert stabcas.load(keys | {"torus": [3, 6]}).on_torus().k == 4
    path = ("evidence", "members", 0, "unconstrained", "periods")
    assert stabcas.check(altered(result.certificate(), path, [1, 3])).status == "invalid"


@pytest.mark.parametrize(
    "name", ["generalized-bicycle", "coprime-bicycle", "tricycle", "lifted-product", "fracton"]
)
def test_a_case_is_the_code_that_its_own_file_gives(name):
    keys = {key: value for key, value in tomllib.loads(SAMPLES[name]).items() if key != "claims"}
    sides = keys["torus"]
    values = {a: stabcas.load(keys | {"torus": [a, *sides[1:]]}).k for a in (2, 3, 5, 6)}
    claim = "".join(f"{k} if L == {a} else " for a, k in values.items()) + "0"
    family = keys | {"torus": ["{L}", *sides[1:]], "parameters": {"L": list(values)}}
    assert checked(family, claims={"k": claim}).exit_code == 0


def test_the_colour_codes_formula_is_brief():
    result = stabcas.certify(ROOT / "examples" / "families" / "colour.toml")
    assert "k = 4 if 3 divides L and M, and 0 otherwise" in str(result)
    assert result.formulas["k"].latex() == (
        r"\begin{cases} 4 & \text{if } 3 \mid L \text{ and } 3 \mid M \\ 0 & \text{otherwise} \end{cases}"
    )


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["L", "L", "M", str(rng.randrange(1, 7))])
    a, b, m = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth)), rng.randrange(2, 7)
    forms = [f"{a} % {m}", f"{a} % {m} == 0", f"gcd({a}, {b}, {m})", f"gcd({a}, {b})", f"{a} // {m}", f"-{a}"]
    forms += [f"{a} {sign} {b}" for sign in "+-*"] + [
        f"{a}^2",
        f"{a} < {m}",
        f"lcm({a}, {b})",
        f"{a} if {b} else 1",
    ]
    return f"({rng.choice(forms + forms[:3])})"


def test_the_representatives_meet_every_value_of_a_periodic_formula():
    rng, periodic, ranges = random.Random(0), 0, {"L": range(-3, 10**9), "M": range(2, 10**9, 3)}
    while periodic < 150:
        formula = parse_formula(text := random_formula(rng, 3))
        ours, theirs, primes = Periodicity(ranges, {}), checker.Classes(ranges, {}, lambda _: None), set()
        try:
            ours.fix_value(formula)
        except NoFiniteProof:
            with pytest.raises(checker.NotPeriodic):
                theirs.whole(checker.parse(text))
            continue
        theirs.whole(checker.parse(text))
        periodic += 1
        points = [ours.classes[name].representatives(values, primes) for name, values in ranges.items()]
        assert points == [theirs.representatives(name, values, primes) for name, values in ranges.items()]
        met = {formula.at({"L": a, "M": b}) for a, b in itertools.product(*points)}
        for _ in range(100):
            values = {name: rng.choice(each[:400]) for name, each in ranges.items()}
            assert checker.value(checker.parse(text), values, lambda _: None) == formula.at(values) in met, (
                text
            )


@pytest.mark.parametrize(
    ("code", "claim", "least"),
    [
        (TORIC, "2 if L <= 1000 else 3", {"L": 1001, "M": 1}),
        (TORIC, "2 if (L*M) % 1009 else 0", {"L": 1009, "M": 1}),
        (TORIC, "2 + L // 4097", {"L": 4097, "M": 1}),
        ({"kind": "bicycle", "f": "1 + x^3 + x^10", "g": "1 + y"}, 0, {"L": 1023, "M": 1}),
    ],
)
def test_a_formula_that_fails_only_far_out_is_refuted(code, claim, least):
    result = checked(code | BOX, claims={"k": claim})
    assert (result.exit_code, result.counterexamples) == (1, {"k": least})
    assert not called_proved(result, "k")


@pytest.mark.parametrize(
    "claims",
    [
        {"k": "2 + (gcd(L, M) % 3) // 3"},
        {"k": "2 + L - L"},
        {"n": "2*L*M + L % 1"},
        {"distance": "min(L, M)"},
    ],
)
def test_many_cases_prove_nothing(claims):
    result = checked(TORIC | BOX, claims=claims, time_limit=1 if "distance" in claims else 60)
    (name,) = claims
    assert (result.exit_code, result.counterexamples) == (3, {})
    assert f"holds in {result.to_dict()['tried'][name]}" in str(result).replace(",", "")
    assert called_proved(result, name).status == "invalid"


def test_a_formula_that_goes_below_zero_is_refuted():
    result = checked(TORIC | BOX, claims={"k": "L\N{NO-BREAK SPACE}- 5", "topological": True})
    assert result.claims == {"k": "refuted", "topological": "proved"}
    assert not called_proved(result, "k")


def test_a_polynomial_that_agrees_at_the_first_sizes_is_refuted():
    result = checked(TORIC | BOX, claims={"n": "2*L*M + (L-1)*(L-2)*(L-3)*(L-4)"})
    assert result.counterexamples == {"n": {"L": 5, "M": 1}}
    assert not called_proved(result, "n")


def test_a_finite_family_of_any_kind_is_proved_case_by_case():
    family = {
        "kind": "bicycle",
        "qudit_dimension": "{d}",
        "f": "1 - x^{a + 1}",
        "g": "1 - y",
        "torus": ["{L}", 3],
    }
    family |= {"parameters": {"d": [2, 6], "a": "0..1", "L": "4..6"}}
    claims = {"k": "2*gcd(a + 1, L)", "fusion_group": ["d", "d"], "distance": "min(3, L // gcd(a + 1, L))"}
    result = checked(
        family, claims=claims | {"parameters": "[[{6*L}, {2*gcd(a + 1, L)}]]", "topological": True}
    )
    assert result.counterexamples == {"fusion_group": {"d": 2, "a": 1, "L": 4}}
    assert list(result.claims.values()).count("proved") == 4
    certificate = result.certificate()
    assert stabcas.check(altered(certificate, ("evidence", "cases", -1), ...)).status == "incomplete"
    assert not stabcas.check(sealed(altered(certificate, ("code", "parameters", "L"), "4..7")))
    assert not stabcas.check(sealed(altered(certificate, ("code", "parameters", "a"), "0..")))
    assert not stabcas.check(sealed(altered(certificate, ("code", "members", 0, "code", "f"), "1 + x^2")))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("code", "claims", "k"), "{4 if L % 3 == 0 else 0}"),
        (("code", "torus", 0), "{L + 1}"),
        (("code", "torus", 0), "{3*L - 9}"),
        (("code", "parameters", "L"), "0.."),
        (("results", "formulas", "k"), "4 if L % 3 == 0 and M % 6 == 0 else 0"),
        (("results", "periods"), [1, 1]),
        (("evidence", "members", 0, "results", "periods"), [1, 1]),
        (("evidence", "primes"), []),
        (("results", "claims", "k"), "refuted"),
        (("results", "counterexamples", "k"), {"L": 3, "M": 3}),
    ],
)
def test_a_false_statement_of_a_family_is_rejected(path, value):
    certificate = stabcas.certify(ROOT / "examples" / "families" / "colour.toml").certificate()
    assert not stabcas.check(sealed(altered(certificate, path, value)))


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"claims": {"k": "2*Q"}}, InputError, "claims k: unknown parameter 'Q'"),
        ({"claims": {"k": "2 + 0 // (L - 1)"}}, InputError, "divides by zero.*L = 1"),
        ({"claims": {"k": "9^9^9^9"}}, LimitError, "a power is past the limit"),
        ({"claims": {"k": "(L + 1)^(10^9)"}}, LimitError, "a power is past the limit"),
        ({"claims": {"k": "(" * 500 + "L" + ")" * 500}}, LimitError, "nests"),
        ({"claims": {"k": "-" * 9000 + "L"}}, LimitError, "nests"),
        ({"claims": {"k": "6L - 3"}}, InputError, r"write 6\*L"),
        ({"claims": {"k": "L / 2"}}, InputError, "write //"),
        ({"claims": {"k": "4 if L = 2 else 0"}}, InputError, "write =="),
        ({"claims": {"k": "exit(L, 0)"}}, InputError, "unknown function 'exit'"),
        ({"claims": {"k": "L.real"}}, InputError, "has the character"),
        ({"torus": ["{L}", "{7 - M}"]}, InputError, r"has no volume \(at L = 1, M = 7\)"),
        ({"torus": [["{L}", 2], [3, "{M}"]]}, InputError, r"has no volume \(at L = 2, M = 3\)"),
        ({"parameters": {"L": "..9", "M": "1.."}}, InputError, "parameters L: .* no lower end"),
    ],
)
def test_bad_input_is_named(change, error, words):
    with pytest.raises(error, match=words):
        stabcas.certify(TORIC | BOX | change)


def test_a_sweep_reads_the_same_formulas_and_needs_an_end():
    family = TORIC | {"torus": ["{L}", "{L + 1}"], "claims": {"n": "2*L*(L + 1)"}}
    assert load_family(family | {"parameters": {"L": "2..3"}}).code(2).source.claims == {"n": 24}
    with pytest.raises(InputError, match="a sweep needs an upper end"):
        load_family(family | {"parameters": {"L": "2.."}})


def test_the_command_gives_the_counterexample():
    path = ROOT / "examples" / "families" / "wen.toml"
    command = [sys.executable, "-m", "stabcas", "certify", path, "--claim", "k=2", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, json.loads(done.stdout)["counterexamples"]) == (1, {"k": {"L": 2, "M": 3}})
