import shlex

import pytest
from hypothesis import find, settings
from hypothesis import strategies as st

from stabcas import load
from stabcas.codes import anyons
from stabcas.constructions.models.bulk import toric_code
from stabcas.testing import claim_tests, theorem_tests
from stabcas.theorems import agree, all_theorems, theorem, try_theorem
from stabcas.theorems.runner import select
from stabcas.theorems.strategies.boundaries import Edge
from stabcas.theorems.strategies.lattices import lattice_codes, topological_codes
from support import distort


@theorem(st.integers(0, 1000), examples=50)
def numbers_are_small(n):
    """Every number is under 17."""
    agree(n < 17, True, "being small")


def test_a_counterexample_is_shrunk():
    outcome = try_theorem(numbers_are_small)
    assert (outcome.holds, outcome.counterexample) == (False, 17)


def test_only_inputs_that_meet_the_hypotheses_count():
    seen = []
    even = theorem(st.integers(0, 9), hypotheses=lambda n: n % 2 == 0)(lambda n: seen.append(n))
    assert try_theorem(even, 100).examples == len(seen) == 5
    assert not try_theorem(theorem(st.integers(), hypotheses=lambda n: False)(lambda n: None)).holds


def test_the_seed_decides_the_inputs():
    runs = [[], [], []]
    for seen, seed in zip(runs, (1, 1, 2), strict=True):
        try_theorem(theorem(st.integers())(lambda n, seen=seen: seen.append(n)), 20, seed)
    assert runs[0] == runs[1] != runs[2]


def test_there_are_at_least_thirty_theorems():
    assert sum(not t.conjecture for t in all_theorems()) >= 30


@pytest.mark.parametrize(
    "hard",
    [
        lambda code: code.qudit_dimension == 12,
        lambda code: not code.is_css,
        lambda code: code.constraints.width,
        lambda code: code.anyons.relations.width,
        lambda code: code.anyons.periods[0].value > 50,
        lambda code: len(set(code.anyons.fusion_group)) > 1,
    ],
    ids=["composite", "not CSS", "constraints", "relations", "long period", "mixed orders"],
)
def test_topological_codes_reach_the_hard_cases(hard):
    quick = settings(max_examples=500, phases=["generate"])
    assert find(
        topological_codes(constraints=True), lambda known: hard(known.code), settings=quick
    ).code.topological


def test_lattice_codes_reach_both_sides_of_the_topological_order_condition():
    quick = settings(max_examples=300, phases=["generate"])
    assert not find(
        lattice_codes(), lambda code: not code.topological and not code.is_css, settings=quick
    ).is_css
    assert find(
        lattice_codes(), lambda code: code.topological and code.anyons.group.size > 16, settings=quick
    )


def test_a_failure_prints_a_code_file_and_the_command_that_repeats_it(stabcas_command, monkeypatch):
    distort(anyons, "t_junction", lambda table: 0 * table)(monkeypatch)
    first = stabcas_command("theorems", "prime-codes-are-toric-codes", "--examples", 5, "--json")
    (row,) = first.json["theorems"]
    assert (first.status, row["holds"]) == (1, False)
    again = stabcas_command(*shlex.split(row["repeat"])[1:], code=row["counterexample"])
    assert again.status == 1
    assert row["counterexample"].strip() in again.out
    assert load("code.toml").stabilizers.shape == (4, 2)


def test_on_a_code_the_command_says_what_it_skipped(stabcas_command):
    run = stabcas_command("theorems", "bulk", "algebra", "--on", "twisted-z3", "--examples", 2, "--json")
    assert run.status == 0
    assert {"name": "stacking", "examples": 2, "real": 2, "holds": True} in run.json["theorems"]
    assert {"smith-form", "prime-codes-are-toric-codes"} <= set(run.json["skipped"])
    named = stabcas_command("theorems", "prime-codes-are-toric-codes", "--on", "twisted-z3", "--json")
    assert (named.status, named.json["theorems"][0]["holds"]) == (3, False)


def test_an_unknown_theorem_gets_the_nearest_name(stabcas_command):
    run = stabcas_command("theorems", "stackng")
    assert (run.status, "did you mean 'stacking'" in run.err) == (2, True)


def test_a_users_tests_fail_on_a_false_theorem_or_claim():
    with pytest.raises(pytest.fail.Exception, match="input = 17"):
        theorem_tests(theorems=[numbers_are_small])(None, numbers_are_small)
    code = load({"kind": "stabilizer", "paulis": ["YY"], "claims": {"k": 2}})
    with pytest.raises(pytest.fail.Exception, match="refuted"):
        claim_tests(code)(code)


def test_primary_strings_move_anyons_that_translations_permute(stabcas_command):
    run = stabcas_command("theorems", "strings-of-primary-operators", "--on", "gross", "--examples", 2)
    assert run.status == 0


def test_a_finite_code_that_is_not_css_meets_some_theorem(stabcas_command):
    five = 'kind = "stabilizer"\npaulis = ["XZZX_", "_XZZX", "X_XZZ", "ZX_XZ"]'
    run = stabcas_command("theorems", "--on", "code.toml", "--json", code=five)
    assert {row["holds"] for row in run.json["theorems"]} == {True}


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("defect-line-degeneracy", 'f = "1 + x + x^2"'),
        ("boson-condensation", f'f = "1 - x"\nqudit_dimension = {2**61 - 1}'),
    ],
)
def test_a_theorem_holds_with_long_periods_and_large_qudits(stabcas_command, name, keys):
    code = f'kind = "bicycle"\ng = "1 - y"\n{keys}'
    assert stabcas_command("theorems", name, "--on", "code.toml", "--examples", 6, code=code).status == 0


def test_the_inputs_that_a_deep_run_refuted_hold():
    primary, defect, metachecks = select(
        ["strings-of-primary-operators", "defect-line-degeneracy", "metachecks"]
    )
    primary.check(Edge(load("color"), (1, 0), (0, 0), 0))
    defect.check(Edge(toric_code(3), (1, 0), (1, 0), 6))
    hx = [[1, 2, 0, 0], [0, 1, 2, 0], [0, 0, 1, 2], [2, 0, 0, 1], [1, 2, 2, 1]]
    endless = load({"kind": "css", "qudit_dimension": 3, "hx": hx, "hz": [[2] * 4, [1] * 4]})
    metachecks.check((endless, endless))
