"""What the searches are asked."""

from typing import NamedTuple

from ..algebra.laurent import Ring, Vector


class Problem(NamedTuple):
    """Is there an operator on at most `limit` qudits whose syndrome is zero and whose label is not?

    `checks[i]` holds the syndromes of the one or two Paulis that generate qudit i's part of the sector, and
    `labels[i]` their commutators with the `logicals` logical operators. The ring is Z_{p^e}. Symmetries
    move any solution to one that holds the first qudit of some orbit, and no qudit of an earlier orbit.
    """

    ring: Ring
    checks: list[list[Vector]]
    labels: list[list[Vector]]
    logicals: int
    orbits: list[list[int]]
    limit: int
