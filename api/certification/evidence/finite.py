"""The evidence for the logical qudits and the distance."""

from contextlib import suppress
from typing import Any

from stabcas.cas import LimitError, TimeLimitError, time_limit
from stabcas.cas.rings.integers import is_squarefree
from stabcas.certification.evidence.lattice import anyon_evidence
from stabcas.certification.evidence.vectors import vectors
from stabcas.certification.result import Findings
from stabcas.codes import Distance, FiniteCode, LatticeCode
from stabcas.codes.paulis import commutators
from stabcas.constructions.products.kunneth import Kunneth

MAX_REDUCED_TORUS = 2000
"""On more qudits than this, a topological code's anyons are the cheaper proof of its logical qudits."""
_PARTNER_SECONDS = 10


def size(findings: Findings) -> Any:
    code, finite = findings.code, findings.finite
    if "logical_dimensions" not in findings.values:
        return None
    if finite and not (findings.anyons and finite.n > MAX_REDUCED_TORUS):
        product = isinstance(finite.structure, Kunneth) and finite.structure.description()
        return {"method": "kunneth", "product": product} if product else row_evidence(finite)
    assert isinstance(code, LatticeCode)
    own = {"anyons": anyon_evidence(code.unconstrained.anyons)} if code.constraints.width else {}
    return {"method": "anyons", **own}


def row_evidence(code: FiniteCode) -> dict[str, Any]:
    """Where some pivot is no unit, the rank does not give the dimensions, and conjugate pairs do."""
    if is_squarefree(code.qudit_dimension) or all(
        (basis.leads().terms.coefficients == 1).all() for basis in code.group.bases
    ):
        return {"method": "rows"}
    dimensions, x, z = code.logical_basis
    return {"method": "rows", "dimensions": dimensions, "x": vectors(x), "z": vectors(z)}


def distance(findings: Findings) -> Any:
    found, code = findings.distances, findings.finite
    if found is None:
        return None
    sectors = {"x": found.x, "z": found.z} if found.x and found.z else {"all": found.overall}
    if code is None or all(side.lower == 1 and side.witness is None for side in sectors.values()):
        return {}
    return {sector: sector_evidence(code, side) for sector, side in sectors.items()}


def sector_evidence(code: FiniteCode, found: Distance) -> dict[str, Any]:
    """What the checker needs for the bounds on one sector of a code."""
    evidence: dict[str, Any] = {
        "lower": found.lower,
        "method": found.method,
        "evidence": dict(found.evidence),
    }
    if found.witness is not None:
        evidence["witness"] = vectors(found.witness)[0]
        # Without a partner, the checker divides the witness by the stabilizers.
        with suppress(TimeLimitError, LimitError), time_limit(_PARTNER_SECONDS):
            logicals = code.logical_generators
            first = int(commutators(found.witness, logicals).terms.columns[0])
            evidence["partner"] = vectors(logicals[:, first])[0]
    return evidence
