"""The distance of a code from its stabilizers alone, for the statements to compare their own with."""

from stabcas.codes import FiniteCode, find_distance, weights
from stabcas.codes.distance.plain import logical_within
from stabcas.codes.interval import Sector
from stabcas.theorems.theorem import Refuted, agree, require

_PLAIN_STEPS = 30_000


def bare(code: FiniteCode) -> FiniteCode:
    """The same stabilizers, with nothing that a construction claims of them."""
    return FiniteCode(code.stabilizers)


def searched_distance(code: FiniteCode, sector: Sector = "all") -> int:
    """The distance of a code that encodes something.

    Constructions get their bounds from the search's routines too. So its witness is verified, and the plain
    search, which shares none of them, looks for a lighter one as far as it can in `_PLAIN_STEPS`.
    """
    plain = bare(code)
    distances = find_distance(plain, threads=1)
    found = distances and {"all": distances.overall, "x": distances.x, "z": distances.z}[sector]
    if not found or found.witness is None:
        raise Refuted("the search found no logical operator")
    require(plain.is_logical(found.witness), "the search's witness is a logical operator")
    agree(int(weights(found.witness)[0]), found.lower, "the weight of the search's witness")
    if limit := min(found.lower - 1, _plain_reach(plain, sector)):
        require(logical_within(plain, sector, limit) is None, f"no logical operator is lighter than {found}")
    return found.lower


def _plain_reach(code: FiniteCode, sector: Sector) -> int:
    """The largest weight that the plain search can afford. Each further letter lies in one check."""
    letters = code.qudit_dimension ** (2 if sector == "all" else 1) - 1
    branches = letters * max(2, int(weights(code.stabilizers).max(initial=0)) - 1)
    reach, steps = 0, code.n * letters
    while steps <= _PLAIN_STEPS:
        reach, steps = reach + 1, steps * branches
    return reach
