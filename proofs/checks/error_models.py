"""A bound on an error model's distance, from fewer of its detectors."""

from ..algebra.laurent import transpose
from ..audit import Audit
from ..codes import Finite
from ..kinds.error_model import ErrorModel
from ..reading import Invalid, Part, require
from .distance import sector_bounds


def by_fewer_detectors(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    """Faults that flip an observable unseen still do so if some detectors are ignored.

    Those that then flip nothing are dropped, and of those that flip the same things the first is kept.
    """
    if not isinstance(code, ErrorModel):
        raise Invalid("this is no error model")
    covered = set()
    for part in evidence["parts"].items():
        audit.spend(10 * code.size)
        kept = [set(part[key].integers()) for key in ("detectors", "observables")]
        seen = (
            tuple(frozenset(rows.keys() & each) for rows, each in zip(fault, kept, strict=True))
            for fault in code.faults
        )
        faults = [fault for fault in dict.fromkeys(seen) if any(fault)]
        detectors, observables = (
            transpose([dict.fromkeys(fault[i], 1) for fault in faults], len(rows))
            for i, rows in enumerate((code.terms, code.observables))
        )
        bound = sector_bounds(
            audit, ErrorModel(code.ring, len(faults), detectors, observables), sector, part
        ).lower
        require(lower <= bound, f"some of the detectors give the lower bound {bound}, not {lower}")
        covered |= kept[1]
    flipped = {i for i, row in enumerate(code.observables) if row}
    require(flipped <= covered, "an observable has no bound")
