"""Chooses a method for each sector of a code and tightens its bounds."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from stabcas.cas import TimeLimitError
from stabcas.codes.distance.interval import Distance, Distances, Sector
from stabcas.codes.distance.plain import logical_within
from stabcas.codes.finite import FiniteCode


def find_distance(
    code: FiniteCode,
    *,
    threads: int | None = None,
    progress: Callable[[Distances], None] | None = None,
    enough: Callable[[Distances], bool] | None = None,
) -> Distances | None:
    """The distance, or None if nothing is encoded. `time_limit` or Ctrl-C returns the bounds reached.

    `progress` hears each tightening. Once `enough` accepts the bounds, the search is cut short.
    """
    if not code.logical_dimensions:
        return None
    sectors: list[Sector] = ["x", "z"] if code.css_checks else ["all"]
    found = {sector: Distance(1, code.n) for sector in sectors}
    with suppress(TimeLimitError, KeyboardInterrupt):
        found = {sector: code.structure.distance_bounds(sector) or found[sector] for sector in sectors}
        while unsettled := [s for s in sectors if not (found[s].exact and found[s].witness)]:
            sector = min(unsettled, key=lambda s: found[s].lower)
            known = found[sector]
            if (witness := logical_within(code, sector, known.lower)) is None:
                found[sector] = Distance(known.lower + 1, known.upper, known.witness, "search")
            else:
                found[sector] = replace(known, upper=known.lower, witness=witness)
            if progress:
                progress(Distances.of_sectors(found, code.classical))
            if enough and enough(Distances.of_sectors(found, code.classical)):
                break
    return Distances.of_sectors(found, code.classical)
