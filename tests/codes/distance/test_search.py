import numpy as np
import pytest

from stabcas.codes import find_distance
from support import random_codes as codes

FAMILIES = [
    codes.css_code,
    codes.classical_code,
    codes.stabilizer_code,
    codes.bicycle_code,
    codes.cyclic_code,
]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 4, 5, 6, 9, 12])
def test_the_distance_agrees_with_brute_force(family, d):
    rng = np.random.default_rng(d)
    for _ in range(6):
        n = 2 * int(rng.integers(2, 8 if d == 2 else 5 if d <= 4 else 3))
        code = family(rng, d, n, int(rng.integers(4, 9)))
        if found := find_distance(code):
            codes.assert_witnessed(code, found)
            for sector, distance in codes.sides(found).items():
                assert distance.exact == codes.brute_force(code, sector)
