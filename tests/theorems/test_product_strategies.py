import numpy as np
import pytest
from hypothesis import Phase, find, settings

from stabcas.cas import kernel
from stabcas.constructions.products import CodeComplex
from stabcas.theorems.strategies.products import (
    GROUPS,
    classical_codes,
    css_codes,
    css_lattice_codes,
    group_actions,
)


def has_relations(code):
    whole = CodeComplex.of(code).complex
    return [bool(kernel(checks)) for checks in (whole.differential(-1), whole.differential(0).dagger)]


def has_fixed_qudit(case):
    return any(
        0 < (np.array(left[0]) == np.arange(len(left[0]))).sum() < len(left[0]) for left, _ in case.generators
    )


@pytest.mark.parametrize(
    ("strategy", "is_hard"),
    [
        (classical_codes(), lambda code: code.qudit_dimension == 6 and any(has_relations(code)) and code.k),
        (css_codes(), lambda code: all(has_relations(code)) and code.logical_dimensions),
        (css_codes(), lambda code: code.qudit_dimension == 4 and code.k is None),
        (css_lattice_codes(), lambda code: any(has_relations(code))),
        (group_actions(groups=GROUPS[2:3]), has_fixed_qudit),
        (group_actions(), lambda case: all(checks for checks in case.left.css_checks)),
    ],
)
def test_the_strategies_reach_the_hard_cases(strategy, is_hard):
    options = settings(max_examples=500, derandomize=True, database=None, phases=[Phase.generate])
    assert is_hard(find(strategy, is_hard, settings=options))
