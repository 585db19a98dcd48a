"""Which codes a result applies to. Each function returns what the code lacks, or None."""

from ..audit import Audit
from ..codes import Lattice


def lattice(audit: Audit) -> str | None:
    return None if isinstance(audit.code, Lattice) else "a lattice code"


def plane(audit: Audit) -> str | None:
    return None if len(audit.code.ring.variables) == 2 else "a lattice code in two variables"


def prime_plane(audit: Audit) -> str | None:
    is_prime = audit.prime_powers == [(audit.d, audit.d)]
    return plane(audit) or (None if is_prime else "a prime qudit_dimension")


def size(audit: Audit) -> str | None:
    return "a torus" if isinstance(audit.code, Lattice) and audit.code.torus is None else None


def sides(audit: Audit) -> str | None:
    return size(audit) or (None if audit.code.is_css else "a CSS code")
