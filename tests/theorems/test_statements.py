import os
import runpy
from pathlib import Path

import pytest

from stabcas.theorems import all_theorems, try_theorem
from support import ROOT

DEPTH = int(os.environ.get("STABCAS_DEPTH", "1"))
SEEDS = 20  # A deep run spends this much of its depth on default runs, and the rest on one long run.
FAULTS = {
    name: fault
    for path in sorted(Path(__file__).parent.glob("faults_*.py"))
    for name, fault in runpy.run_path(str(path))["FAULTS"].items()
}
each_theorem = pytest.mark.parametrize("theorem", all_theorems(), ids=lambda theorem: theorem.name)


def passed(theorem, examples, seed):
    outcome = try_theorem(theorem, examples, seed)
    assert outcome.holds, f"seed {seed}: {outcome.failure or 'no real input'}, on {outcome.counterexample}"
    assert not outcome.unfinished
    return outcome


@each_theorem
def test_the_theorem_holds_and_half_of_its_inputs_are_real(theorem):
    for seed in range(min(DEPTH, SEEDS)):
        outcome = passed(theorem, theorem.examples, seed)
        assert 2 * outcome.real >= outcome.examples, f"seed {seed}"
    if DEPTH > SEEDS:
        passed(theorem, (DEPTH - SEEDS) * theorem.examples, SEEDS)


@each_theorem
def test_a_run_of_one_example_is_a_real_test(theorem):
    assert passed(theorem, 1, 1).real == 1


@each_theorem
def test_the_theorem_catches_a_planted_fault(theorem, monkeypatch):
    FAULTS[theorem.name](monkeypatch)
    assert try_theorem(theorem, 10 * theorem.examples, shrink=False).failure


@each_theorem
def test_the_theorem_is_stated_sourced_and_listed(theorem):
    assert theorem.statement
    assert theorem.source
    assert theorem.real
    assert f"`{theorem.name}`" in (ROOT / "docs" / "statements.md").read_text()


def test_no_two_theorems_share_a_name():
    assert sorted(theorem.name for theorem in all_theorems()) == sorted(FAULTS)
