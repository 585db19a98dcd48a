"""When the logical qudits of a torus come from the algebra, so that the torus need not be built."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from stabcas.cas import LimitError, TimeLimitError, time_limit
from stabcas.cas.deadline import time_left
from stabcas.codes import LatticeCode
from stabcas.codes.finite import MAX_QUDITS
from stabcas.codes.torus import CodeSpace
from stabcas.results.anyons import FUSION_GROUP
from stabcas.results.key import Findings, Unsettled, shared

T = TypeVar("T")
MAX_BUILT_TORUS = 50_000
"""On more qudits than this, a torus is not built for its logical qudits."""
MAX_REDUCED_TORUS = 2000
"""On more qudits than this, anyons are the cheaper proof of them, and so is the algebra of a small cell."""
_SMALL_CELL, _SHORT_TERM = 8, 2
"""The most qudits in a small cell, and the most steps along an axis that its terms may span."""


def _is_cheaper(code: LatticeCode, n: int) -> bool:
    """A Gröbner basis grows with the cell and the terms' reach, and a row reduction with the torus."""
    low, high = code.terms.extents()
    is_small = code.cell_size <= _SMALL_CELL and (high - low).max(initial=0) <= _SHORT_TERM
    return n > (MAX_REDUCED_TORUS if is_small else MAX_BUILT_TORUS)


def _attempt(findings: Findings, compute: Callable[[], T]) -> T | None:
    """None if the algebra gave up on a torus that can be built, for which half the time is kept."""
    if (findings.code.qudit_count or 0) > MAX_QUDITS:
        return compute()
    with suppress(TimeLimitError, LimitError), time_limit(time_left() / 2):
        return compute()
    return None


@shared
def code_space(findings: Findings) -> CodeSpace | None:
    """None if the degeneracy is to come from the anyons, or from the finite code."""
    code, torus, n = findings.lattice, findings.code.torus, findings.code.qudit_count or 0
    if not torus or code.is_subsystem or FUSION_GROUP in findings or not _is_cheaper(code, n):
        return None
    try:
        space = _attempt(findings, lambda: CodeSpace(code, torus))
    except LimitError as error:
        if FUSION_GROUP.name in findings.undecided:
            raise TimeLimitError from None
        raise LimitError(f"torus: {error}") from None
    # Where the stabilizer group is not free, the logical qudits take far larger bases.
    return space if space and (space.is_free or n > MAX_BUILT_TORUS) else None


@shared
def dimensions(findings: Findings) -> tuple[int, ...] | None:
    """The same for the logical qudits. If they are not settled, the degeneracy still stands."""
    if reason := findings.undecided.get("logical_dimensions"):
        raise Unsettled(reason)
    if not (space := code_space(findings)):
        return None
    try:
        return _attempt(findings, lambda: space.logical_dimensions)
    except LimitError as error:
        raise Unsettled(str(error)) from None


def evidence(findings: Findings) -> dict[str, object]:
    """The periods as given are often much shorter than the rows of their Hermite form."""
    assert findings.code.torus
    return {"method": "staircase", "periods": findings.code.torus.periods}
