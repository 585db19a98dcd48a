import os
import runpy
from pathlib import Path

import pytest

from stabcas.theorems import all_theorems, try_theorem
from support import ROOT

DEPTH = int(os.environ.get("STABCAS_DEPTH", "1"))
FAULTS = {
    name: fault
    for path in sorted(Path(__file__).parent.glob("faults_*.py"))
    for name, fault in runpy.run_path(str(path))["FAULTS"].items()
}
each_theorem = pytest.mark.parametrize("theorem", all_theorems(), ids=lambda theorem: theorem.name)


@each_theorem
def test_the_theorem_holds(theorem):
    outcome = try_theorem(theorem, DEPTH * theorem.examples)
    assert outcome.holds, f"{outcome.failure} on {outcome.counterexample}"
    assert not outcome.unfinished


@each_theorem
def test_the_theorem_catches_a_planted_fault(theorem, monkeypatch):
    FAULTS[theorem.name](monkeypatch)
    assert try_theorem(theorem, 10 * theorem.examples, shrink=False).failure


@each_theorem
def test_the_theorem_is_stated_sourced_and_listed(theorem):
    assert theorem.statement
    assert theorem.source
    assert f"`{theorem.name}`" in (ROOT / "docs" / "statements.md").read_text()


def test_no_two_theorems_share_a_name():
    assert sorted(theorem.name for theorem in all_theorems()) == sorted(FAULTS)
