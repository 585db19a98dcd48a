"""The cluster search with no prunings, for any d: the plain version that the C++ is tested against."""

import itertools

from stabcas.cas import Matrix
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Sector
from stabcas.codes.paulis import syndrome_map


def logical_within(code: FiniteCode, sector: Sector, limit: int) -> Matrix | None:
    """A logical operator of the sector with weight at most `limit`, if there is one.

    No proper part of a lightest one commutes with the checks. So it grows from its first qudit, each
    step adding a qudit of some check that is still violated.
    """
    d, n, count = code.qudit_dimension, code.n, code.stabilizers.width
    table = syndrome_map(Matrix.hstack(code.stabilizers, code.logical_generators)).to_array()
    powers = itertools.product(range(1 if sector == "z" else d), range(1 if sector == "x" else d))
    letters = [pair for pair in powers if any(pair)]
    touches = (table[:, :n] != 0) * (sector != "z") | (table[:, n:] != 0) * (sector != "x")

    def grow(chosen: dict[int, tuple[int, int]], syndrome: Array, choices: list[int]) -> Matrix | None:
        check_time()
        for q, (a, b) in itertools.product(choices, letters):
            larger, after = chosen | {q: (a, b)}, (syndrome + a * table[:, q] + b * table[:, n + q]) % d
            violated = after[:count].nonzero()[0]
            if not len(violated) and after.any():
                column = [[larger.get(i, (0, 0))[half]] for half in (0, 1) for i in range(n)]
                return Matrix(code.ring, column)
            if len(violated) and len(larger) < limit:
                root = min(larger)
                menders = [
                    i for i in touches[violated[0]].nonzero()[0].tolist() if i > root and i not in larger
                ]
                if (found := grow(larger, after, menders)) is not None:
                    return found
        return None

    return grow({}, 0 * table[:, 0], list(range(n)))
