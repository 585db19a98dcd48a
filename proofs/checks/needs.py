"""Which codes a result applies to. Each function returns what the code lacks, or None."""

from ..audit import Audit
from ..codes import Finite, Lattice


def lattice(audit: Audit) -> str | None:
    return None if isinstance(audit.code, Lattice) else "a lattice code"


def plane(audit: Audit) -> str | None:
    return None if len(audit.code.ring.variables) == 2 else "a lattice code in two variables"


def prime_plane(audit: Audit) -> str | None:
    is_prime = audit.prime_powers == [(audit.d, audit.d)]
    return plane(audit) or (None if is_prime else "a prime qudit_dimension")


def is_error_model(audit: Audit) -> bool:
    return isinstance(audit.code, Finite) and audit.code.observables is not None


def finite(audit: Audit) -> str | None:
    return "a torus" if isinstance(audit.code, Lattice) and audit.code.torus is None else None


def size(audit: Audit) -> str | None:
    return "a code, and not an error model" if is_error_model(audit) else finite(audit)


def stabilizer_plane(audit: Audit) -> str | None:
    return plane(audit) or ("a stabilizer code" if audit.code.is_subsystem else None)


def gauge(audit: Audit) -> str | None:
    return size(audit) if audit.code.is_subsystem else "a subsystem code"


def gauge_plane(audit: Audit) -> str | None:
    return plane(audit) if audit.code.is_subsystem else "a subsystem code"


def quantum(audit: Audit) -> str | None:
    return size(audit) or (
        "a quantum stabilizer code" if audit.code.classical or audit.code.is_subsystem else None
    )


def sides(audit: Audit) -> str | None:
    return size(audit) or (None if audit.code.is_css else "a CSS code")
