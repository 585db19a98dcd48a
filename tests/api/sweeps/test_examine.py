import math

import pytest

import stabcas
from stabcas.sweeps import Ranking, Row, load_family
from support.sweeps import RINGS, SMALL, examined

TINY = SMALL | {"parameters": {"l": [2, 3], "s": [0, 1], "a": [-1, 1], "b": "0..1"}}
pytestmark = pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")


@pytest.fixture(scope="module")
def certified():
    family = load_family(TINY)
    return [stabcas.certify(family.code(i + 1), threads=1) for i in range(len(family))]


@pytest.mark.parametrize(
    "filters, passes",
    [
        ({}, lambda r: True),
        ({"n": "..12"}, lambda r: r.n <= 12),
        ({"k": [1, "3.."]}, lambda r: r.k >= 3),
        ({"distance": "3.."}, lambda r: r.distance >= 3),
        ({"distance": [1, 2]}, lambda r: r.distance <= 2),
        ({"merit": "1.4.."}, lambda r: r.k * r.distance**2 / r.n >= 1.4),
        (
            {"topological": True, "anyons": "..16"},
            lambda r: r.topological and math.prod(r.fusion_group) <= 16,
        ),
        ({"fusion_group": [2, 2, 2, 2]}, lambda r: r.fusion_group == [2, 2, 2, 2]),
    ],
)
def test_filters_keep_just_the_codes_that_certify_says_pass(certified, filters, passes):
    rows = examined(TINY | {"filters": filters})
    expected = [(r.n, r.k, r.distance) if r.k and passes(r) else None for r in certified]
    assert [(r.n, r.k, r.distance) if r.status == "certified" else None for r in rows] == expected
    assert any(expected) and {row.status for row in rows} == {"certified", "filtered"}


def test_a_cheap_filter_spares_the_work_after_it():
    (row,) = examined(RINGS | {"parameters": {"l": 10**9}, "filters": {"n": "..150"}})
    assert (row.status, row.reason, row.n, row.k) == ("filtered", "n", 6 * 10**9, None)


def test_a_candidate_that_is_invalid_or_past_a_limit_costs_only_itself():
    rows = examined(RINGS | {"parameters": {"l": [0, 10**9, 3]}})
    assert [row.status for row in rows] == ["invalid", "invalid", "certified"]
    assert "must be positive" in rows[0].reason and "past the limit" in rows[1].reason


def test_a_distance_cut_short_is_an_interval_and_the_ranking_says_so():
    hard = {"kind": "bicycle", "f": "x^3 + y^10 + y^17", "g": "y^5 + x^3 + x^19", "torus": [21, 18]}
    (row,) = examined(hard, time_limit=1.5)
    lower, upper = row.distance_bounds
    assert (row.status, row.k) == ("unsettled", 16) and lower < upper
    assert not {"distance", "merit"} & row.to_dict().keys()
    assert f"[[756,16,{lower}..{upper}]]" in str(Ranking([row])) and "lower bound" in str(Ranking([row]))


def test_a_code_on_the_plane_reports_its_anyons():
    plane = {"kind": "bicycle", "f": "1 + x", "g": "{g}", "parameters": {"g": ["1 + y^2", "1 + x"]}}
    assert [(r.topological, r.fusion_group) for r in examined(plane)] == [(True, [2] * 4), (False, None)]
    assert {row.status for row in examined(plane | {"filters": {"n": "1.."}})} == {"filtered"}


def test_logical_qudits_smaller_than_d_count_in_part():
    (row,) = examined({"kind": "css", "qudit_dimension": 4, "hx": [[2, 2]], "hz": [[1, 1]]})
    assert (row.k, row.logical_dimensions, row.merit) == (None, [2], 0.5 * row.distance**2 / 2)


def test_claims_are_judged_and_a_refuted_one_does_not_cut_the_search():
    rows = examined(RINGS | {"claims": {"distance": "{l}"}})
    assert [row.claims["distance"] for row in rows] == ["proved"] * 2 + ["refuted"] * 3
    assert [row.distance for row in rows] == [2, 3, 3, 3, 3]
    assert Ranking(rows).exit_code == 1 and "distance is refuted" in str(Ranking(rows))


def test_a_claim_is_judged_even_where_nothing_is_encoded():
    (row,) = examined({"kind": "stabilizer", "paulis": ["XX", "ZZ"], "claims": {"k": 1}})
    assert (row.status, row.claims, Ranking([row]).exit_code) == ("filtered", {"k": "refuted"}, 1)


def test_a_light_logical_operator_spares_the_search(monkeypatch):
    monkeypatch.setattr("stabcas.sweeps.examine.find_distance", None)
    (row,) = examined(RINGS | {"parameters": {"l": 6}, "filters": {"distance": "5.."}})
    assert (row.status, row.reason, row.distance_bounds) == ("filtered", "distance", None)


def point(candidate, n, k, lower, upper=None, d=2):
    status = "unsettled" if upper else "certified"
    return Row(candidate, status, {}, n, d, [d] * k, [lower, upper or lower])


def test_the_front_is_what_nothing_beats_in_whatever_order_rows_come():
    rows = [point(i + 1, 20 + 7 * i % 11, 1 + 5 * i % 7, 1 + 3 * i % 5) for i in range(60)]
    sizes = {(row.n, -row.k, -row.distance) for row in rows}
    unbeaten = {a for a in sizes if not any(b != a and all(map(int.__le__, b, a)) for b in sizes)}
    ranking = Ranking(rows)
    assert [(row.n, -row.k, -row.distance) for row in ranking.front] == sorted(unbeaten)
    assert [row.merit for row in ranking.best] == sorted((-k * d * d / n for n, k, d in sizes), reverse=True)
    assert Ranking(rows[::-1]).to_dict(100) == ranking.to_dict(100)


def test_an_unsettled_row_ranks_by_its_lower_bound_and_is_beaten_only_above_its_upper():
    rows = [point(1, 50, 2, 6), point(2, 50, 2, 4, 9), point(3, 50, 2, 5, 6), point(4, 60, 1, 2, d=3)]
    assert [row.candidate for row in Ranking(rows).best] == [1, 3, 2, 4]
    assert [row.candidate for row in Ranking(rows).front] == [1, 2, 4]
