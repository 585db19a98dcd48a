import pytest

from stabcas.codes import find_distance
from support import random_codes as codes
from support import reference_rows

ROWS = [
    pytest.param(row, id=f"{row['n']},{row['k']},{row['d']}", marks=[pytest.mark.slow] * (row["d"] > 20))
    for row in reference_rows("bicycle", "rows")
    if row["d_kind"] in ("exact", "stated")
]


@pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
@pytest.mark.parametrize("row", ROWS)
def test_published_distances_hold(row):
    code = codes.bicycle(row["q"], row["f"], row["g"], [row["a1"], row["a2"]])
    found = find_distance(code)
    codes.assert_witnessed(code, found)
    assert (code.n, code.k, found.x.exact, found.z.exact) == (row["n"], row["k"], row["d"], row["d"])
