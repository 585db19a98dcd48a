"""What may become a verdict: neither a trivial input, nor a check that was cut short."""

import os
import subprocess
import sys
import weakref

import pytest
from hypothesis import strategies as st

from stabcas import load
from stabcas.cas import deadline
from stabcas.codes import find_distance
from stabcas.codes.distance import search
from stabcas.testing import theorem_tests
from stabcas.theorems import Outcome, Theorem, agree, runner, theorem, try_theorem


@theorem(st.integers(0, 9), real="n is 7 or more", on=lambda code: st.just(code.qudit_dimension))
def doubling(n):
    agree(n + n, 2 * n, "twice n")
    return n >= 7


@theorem(st.integers(0, 3), real="n is 7 or more")
def never_real(n):
    return n >= 7


@pytest.fixture
def own_theorems(monkeypatch):
    """Makes them the built-in ones."""
    for module in ("stabcas.theorems.runner", "stabcas.cli.commands.theorems"):
        monkeypatch.setattr(f"{module}.all_theorems", lambda: (doubling, never_real))


def test_real_inputs_are_counted_and_a_theorem_with_none_is_undecided(stabcas_command, own_theorems):
    run = stabcas_command("theorems", "--json")
    assert run.status == 3
    assert run.json["theorems"] == [
        {"name": "doubling", "examples": 10, "real": 3, "holds": True},
        {"name": "never-real", "examples": 4, "real": 0, "holds": False},
    ]
    text = stabcas_command("theorems").out
    assert "undecided    never-real  4 examples, 0 real; in a real test, n is 7 or more" in text
    assert "n is 7 or more" in stabcas_command("theorems", "doubling", "--list").out
    with pytest.raises(pytest.fail.Exception, match="only trivial cases"):
        theorem_tests(theorems=[never_real])(None, never_real)


def test_a_users_code_may_be_a_trivial_case(stabcas_command, own_theorems):
    run = stabcas_command("theorems", "--on", "gross", "--json")
    assert (run.status, run.json["trivial"]) == (0, ["doubling"])
    assert run.json["skipped"] == ["doubling", "never-real"]
    assert "only on trivial cases" in stabcas_command("theorems", "--on", "gross").out
    assert stabcas_command("theorems", "doubling", "--on", "gross").status == 3
    with pytest.raises(pytest.skip.Exception, match="n is 7 or more"):
        theorem_tests("gross", theorems=[doubling])("gross", doubling)


def test_a_third_of_the_inputs_come_from_the_wider_strategy():
    mixed = theorem(st.integers(1), wider=st.integers(max_value=0), real="n is positive")(lambda n: n > 0)
    assert [try_theorem(mixed, count).real for count in (1, 2, 3, 30)] == [1, 2, 2, 20]
    false = theorem(st.integers(1), wider=st.integers(0))(lambda n: agree(n > 0, True, "being positive"))
    assert try_theorem(false).counterexample == 0


def test_a_trivial_input_can_still_refute():
    false = theorem(st.just(0), real="n is not 0")(lambda n: agree(n, 1, "n"))
    assert try_theorem(false).failure


def test_without_a_condition_every_input_is_real_whatever_the_check_returns():
    plain = Theorem(
        "plain", "", "", st.integers(0, 3), lambda n: False, lambda n: True, lambda _: None, 9, None
    )
    assert try_theorem(plain) == Outcome(plain, 4)
    assert (Outcome(plain, 4).real, Outcome(plain, 4).holds) == (4, True)


def press_ctrl_c(*_):
    raise KeyboardInterrupt


def gross_distance():
    return find_distance(load("gross").on_torus(), threads=1).overall


CUT_SHORT = {
    "judged false": theorem(st.none())(lambda _: agree(gross_distance().exact, 12, "the distance")),
    "judged true": theorem(st.none())(lambda _: gross_distance()),
    "taken for a limit": theorem(st.none())(lambda _: (gross_distance(), deadline.check_time())),
    "in the hypotheses": theorem(st.none(), hypotheses=lambda _: gross_distance().exact)(lambda _: None),
    "in the strategy": theorem(st.builds(gross_distance))(lambda found: agree(found.exact, 12, "d")),
}


@pytest.mark.parametrize("case", CUT_SHORT)
def test_ctrl_c_that_a_search_swallowed_is_raised(case, monkeypatch):
    monkeypatch.setattr(search._Run, "step", press_ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        try_theorem(CUT_SHORT[case])
    assert try_theorem(doubling).holds


def test_ctrl_c_that_python_drops_in_a_callback_is_raised():
    hook = sys.unraisablehook
    # The set is freed at once, which runs the finalizer.
    dropping = theorem(st.none())(lambda _: weakref.finalize(set(), press_ctrl_c))
    with pytest.raises(KeyboardInterrupt):
        try_theorem(dropping)
    assert sys.unraisablehook is hook


@pytest.mark.parametrize("name", ["concatenation", "surface-distance"])
def test_ctrl_c_in_a_search_ends_the_command_with_no_verdict(name, stabcas_command, monkeypatch):
    monkeypatch.setattr(search._Run, "step", press_ctrl_c)
    run = stabcas_command("theorems", name)
    assert (run.status, run.out) == (130, "")


@pytest.mark.parametrize("case", list(CUT_SHORT)[:-1])
def test_bounds_that_the_time_limit_cut_short_count_neither_way(case, monkeypatch):
    monkeypatch.setattr(runner, "SECONDS_FOR_AN_INPUT", 0)
    assert try_theorem(CUT_SHORT[case]) == Outcome(CUT_SHORT[case], unfinished=1)


def test_bounds_that_a_share_of_the_time_cut_short_refute_nothing():
    @theorem(st.none())
    def shared(_):
        with deadline.time_limit(0):
            found = gross_distance()
        agree(found.exact, 12, "the distance")

    assert try_theorem(shared) == Outcome(shared, unfinished=1)


def test_running_out_of_memory_refutes_nothing():
    greedy = theorem(st.just(2**60))(lambda size: bytearray(size))
    assert try_theorem(greedy) == Outcome(greedy, unfinished=1)


def test_the_command_leaves_nothing_in_the_current_folder(tmp_path):
    # Hypothesis caches what it reads from any module outside site-packages, such as this one.
    (tmp_path / "host.py").write_text("from stabcas.cli import main\nmain(['theorems', 'smith-form'])\n")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("HYPOTHESIS")}
    subprocess.run([sys.executable, "host.py"], cwd=tmp_path, env=environment, check=True)
    assert os.listdir(tmp_path) == ["host.py"]
