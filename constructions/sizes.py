"""Limits that a construction looks at before it builds anything."""

from stabcas.cas import LimitError, Sublattice
from stabcas.cas.complexes.product import MAX_TERMS
from stabcas.cas.errors import brief
from stabcas.codes.finite import MAX_QUDITS

LARGE_CELL = 1_000


def require_qudits(qudits: int, torus: Sublattice | None = None) -> None:
    """Refuses a code with this many qudits, in all or in each cell of a torus.

    A lattice code has results that need no matrix of its torus. So a small cell, which is quickly built, may
    have any torus, and so may a code in the plane, whose anyons give its size.
    """
    if torus and qudits > LARGE_CELL and torus.dimension != 2:
        qudits *= torus.index
    if qudits > MAX_QUDITS:
        count = brief(qudits) if qudits.bit_length() > 64 else f"{qudits:,}"
        raise LimitError(f"the code would have {count} qudits, past the limit of {MAX_QUDITS:,}")


def require_terms(terms: int) -> None:
    if terms > MAX_TERMS:
        raise LimitError(f"the checks would have {terms:,} terms, past the limit of {MAX_TERMS:,}")
