"""The distance of a concatenated code, from its factors."""

from ..audit import Audit
from ..codes import Finite
from ..kinds.products.concatenation import Blocks
from ..reading import Invalid, Part, require
from .distance import sector_bounds


def by_blocks(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    """A logical operator is one of a copy of the outer code, and an inner one on each of its blocks."""
    if not isinstance(code, Blocks):
        raise Invalid("this code is no concatenation whose inner logical qudits all have the full dimension")
    bound = 1
    for side, factor in zip(("left", "right"), code.factors, strict=True):
        sectors = ["all"] if "all" in evidence[side] else ["x", "z"]
        bound *= min(sector_bounds(audit, factor, name, evidence[side][name]).lower for name in sectors)
    require(lower <= bound, f"the factors give the lower bound {bound}, not {lower}")
