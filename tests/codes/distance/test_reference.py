import pytest

from published import published_rows
from stabcas.codes import find_distance
from stabcas.codes.distance.track import Track
from support import random_codes as codes

pytestmark = pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")


def rows(kinds, quick):
    """Those with a distance over `quick` are slow."""
    return [
        pytest.param(
            row, id=f"{row['n']},{row['k']},{row['d']}", marks=[pytest.mark.slow] * (row["d"] > quick)
        )
        for row in published_rows("bicycle", "rows")
        if row["d_kind"] in kinds and row["d"] <= 24
    ]


@pytest.mark.parametrize("row", rows(("exact", "stated", "upper_bound"), 16))
def test_the_search_finds_a_witness_with_no_help_from_sampling(row, monkeypatch):
    """A pruning that lost the lightest operators would prove too high a bound."""
    monkeypatch.setattr(Track, "sample", lambda self, *_: setattr(self, "sampled", 10**18))
    code = codes.bicycle(row["q"], row["f"], row["g"], [row["a1"], row["a2"]])
    assert find_distance(code).x.exact == row["d"]


@pytest.mark.parametrize("row", rows(("exact", "stated"), 20))
def test_published_distances_hold(row):
    code = codes.bicycle(row["q"], row["f"], row["g"], [row["a1"], row["a2"]])
    found = find_distance(code)
    codes.assert_witnessed(code, found)
    assert (code.n, code.k, found.x.exact, found.z.exact) == (row["n"], row["k"], row["d"], row["d"])
