"""The pure distance: the distance of a code in which only the identity is trivial."""

from ..audit import Audit, fact
from ..codes import Finite
from ..reading import require
from . import needs
from .claims import undecided
from .distance import Bounds, by_sectors, judge_bounds
from .size import finite


class _Pure(Finite):
    @property
    def trivial(self) -> Finite:
        return Finite(self.ring, self.size, [])


@fact
def _bounds(audit: Audit) -> Bounds:
    require(not needs.quantum(audit), "this is no quantum stabilizer code")
    code, evidence = finite(audit), audit.proof("pure_distance")
    if not evidence.names():
        return Bounds(1, code.size)
    return by_sectors(audit, _Pure(code.ring, code.size, code.terms), evidence)["distance"]


def pure_distance(audit: Audit) -> int | None:
    lower, upper, _ = _bounds(audit)
    require(
        lower == upper or "pure_distance" in undecided(audit), f"the evidence gives only {lower} to {upper}"
    )
    return upper if lower == upper else None


def judge(audit: Audit, key: str, claimed: int | str) -> str | None:
    return judge_bounds(_bounds(audit), claimed, key) if key in audit.results else None
