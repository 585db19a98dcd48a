from dataclasses import replace

import pytest

from stabcas.sweeps import Ranking, load_family, symmetry
from stabcas.sweeps.symmetry import Symmetries
from support.sweeps import examined


def bicycle(f, g, torus, parameters, **keys):
    return {"kind": "bicycle", "f": f, "g": g, "torus": torus, "parameters": parameters, **keys}


TWISTED = bicycle(
    "1 + x + x^{a}*y^{b}",
    "1 + y + x^{c}*y",
    [[0, 3], ["{l}", "{s}"]],
    {"l": [3, 2], "s": [1, 0, 3], "a": [2, -1, 1], "b": [1, 0, 4], "c": [1, -1]},
)
FAMILIES = {
    "twisted tori": TWISTED,
    "anyons filtered": bicycle(
        "1 + x^{a}", "1 + y^{b}", [3, 3], {"a": "-1..4", "b": "-2..2"}, filters={"anyons": "4.."}
    ),
    "boxes that swap": bicycle(
        "1 + x^{a}", "1 + x^{b}*y", ["{l}", "{m}"], dict.fromkeys("lm", "2..4") | {"a": "1..3", "b": "0..1"}
    ),
    "shared parameters": bicycle(
        "1 + x^{a} + y^{b}", "1 + y^{a} + x^{b}", [3, 3], {"a": "0..4", "b": "0..4"}
    ),
    "a torus in the exponents": bicycle(
        "1 + x^{m}", "1 + y^{a}", ["{l}", "{m}"], dict.fromkeys("lma", "2..4")
    ),
    "coefficients": bicycle(
        "{a} + {b}*x", "1 - y", [2, 3], {"a": "0..3", "b": "-2..2", "d": [3, 4, 6]}, qudit_dimension="{d}"
    ),
    "one variable": bicycle(
        "1 + x^{a} + x^{b}", "1 + x + x^3", [7], {"a": "1..6", "b": "1..8"}, variables=["x"]
    ),
    "three variables": bicycle(
        "1 + x^{a}*z^{b}", "1 + y*z^{c}", [2, 2, 3], dict.fromkeys("abc", "-1..1"), variables=["x", "y", "z"]
    ),
    "terms that need not commute": {
        "kind": "lattice",
        "torus": [2, 3],
        "stabilizers": [{"x": ["1 + x^{a}", "1 + y^{b}"]}, {"z": ["x^{e}*(1 + y^-{c})", "1 + x^-1"]}],
        "parameters": {"a": [1, 3, -1], "b": [1, -1, 4], "c": [4, 1, -1], "e": [2, 0]},
    },
    "constraints": {
        "kind": "lattice",
        "torus": [3, 3],
        "stabilizers": ["{s}"],
        "constraints": ["{c}"],
        "filters": {"anyons": "1.."},
        "parameters": {
            name: [{"x": ["1 + x", "1 + y"]}, {"z": ["1 + y^-1", "1 + x^-1"]}, {"x": ["x + x^2", "x + x*y"]}]
            for name in "sc"
        },
    },
}


def skipped(keys):
    family = load_family(keys)
    symmetries = Symmetries(family)
    return {i: earlier for i in range(1, len(family) + 1) if (earlier := symmetries.earlier(i))}


@pytest.mark.parametrize("keys", FAMILIES.values(), ids=FAMILIES)
def test_skipping_changes_nothing_that_certifying_everything_reports(keys):
    rows, pairs = examined(keys), skipped(keys)
    facts = [
        replace(row, candidate=0, parameters={}, reason=row.reason if row.status == "filtered" else None)
        for row in rows
    ]
    for candidate, earlier in pairs.items():
        assert earlier < candidate and facts[candidate - 1] == facts[earlier - 1]
    assert any(rows[candidate - 1].status == "certified" for candidate in pairs)
    assert Ranking(row for row in rows if row.candidate not in pairs).best == Ranking(rows).best


@pytest.mark.parametrize(
    "f, g, torus",
    [
        ("x^2*y*(1 + x + x*y^2)", "y^-1*(1 - y)", [5, 7]),
        ("2 + 2*x + 2*x*y^2", "1 - y", [5, 7]),
        ("1 - y", "1 + x + x*y^2", [5, 7]),
        ("1 + y + y*x^2", "1 - x", [7, 5]),
        ("1 + x^-1 + x^-1*y^2", "1 - y", [5, 7]),
        ("1 + x^6 + x*y^9", "1 - y", [[5, 7], [0, 7]]),
        ("1 + x^2 + x^2*y^4", "1 - y^2", [5, 7]),
    ],
)
def test_each_symmetry_is_found(f, g, torus):
    parameters = {"t": [[5, 7], torus], "f": ["1 + x + x*y^2", f], "g": ["1 - y", g]}
    assert skipped(bicycle("{f}", "{g}", "{t}", parameters, qudit_dimension=3))[8] == 1


def test_a_candidate_whose_images_lie_outside_the_family_is_kept():
    assert skipped(bicycle("x^5 + x^{a}", "y^4 + y^3", [12, 6], {"a": [11, 9, 8]})) == {}


def test_exponents_are_not_reduced_by_the_torus_when_anyons_are_asked_for():
    keys = bicycle("1 + x^{a}", "1 + y", [3, 3], {"a": [1, 4]})
    assert skipped(keys) == {2: 1}
    assert skipped(keys | {"filters": {"topological": True}}) == skipped(keys | {"claims": {"k": 2}}) == {}


def test_full_tables_skip_fewer_candidates_and_none_wrongly(monkeypatch):
    whole = skipped(TWISTED)
    monkeypatch.setattr(symmetry, "_TABLE_TERMS", 8)
    monkeypatch.setattr(symmetry, "_FRAMES", 2)
    cut = skipped(TWISTED)
    assert cut and cut.keys() < whole.keys()
    assert all(whole.get(earlier, earlier) == whole[candidate] for candidate, earlier in cut.items())
