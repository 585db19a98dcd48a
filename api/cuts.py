"""The calls behind `stabcas boundaries` and `stabcas defects`, and the certificates of what they build."""

from collections.abc import Sequence
from typing import Any

from stabcas.cas import InputError, Matrix
from stabcas.cas.deadline import check_time
from stabcas.certification.certificate import digest
from stabcas.certification.pipeline import certify
from stabcas.codes import LatticeCode
from stabcas.codes.boundary.algebra import require_plane
from stabcas.constructions import boundaries as built
from stabcas.constructions.boundaries import BoundaryAlgebra, Cut, DefectAlgebra
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.constructions.boundaries.evidence import Evidence, least_evidence, listed_terms
from stabcas.files.document import Document
from stabcas.files.loading import CodeSource, load
from stabcas.results.vectors import graph_bases, vectors
from stabcas.text.json_text import portable
from stabcas.text.pauli_text import describe_operators


class Boundary(built.Boundary):
    """A boundary that can write its certificate."""

    def certificate(self) -> dict[str, Any]:
        """The object that `stabcas boundaries --build -o` writes, and that `stabcas.check` verifies.

        It proves that the terms commute, that they are complete, and that exactly `subgroup` condenses.

        >>> import stabcas
        >>> stabcas.check(boundaries("toric").build("m").certificate()).verified["condensed"]
        [[0, 1]]
        """
        if not self.verified:
            raise InputError(f"these terms fail the checks {', '.join(self.verification.failures)}")
        listed = listed_terms(self)
        return certificate_of(self, listed, least_evidence(self, listed))


class Defect(built.Defect, Boundary):
    """A defect that can write its certificate."""


class Boundaries(built.Boundaries):
    def build(self, choice: Choice = 1) -> Boundary:
        found = super().build(choice)
        return Boundary(self, found.subgroup, found.period, found.framed)


class Defects(built.Defects):
    def build(self, choice: Choice = 1) -> Defect:
        found = super().build(choice)
        return Defect(self, found.subgroup, found.period, found.framed)


def boundaries(
    code: CodeSource, *, side: str | Sequence[int] = "left", shifts: Sequence[int] = ()
) -> Boundaries:
    """The gapped boundaries of a two-dimensional topological `code`, to count, list and build.

    `side` is a side's name or the inward normal n. Qudit i of the cell at r stays if n·r ≥ `shifts`[i].

    >>> found = boundaries("toric")
    >>> found.count, [(boundary.weights, boundary.verified) for boundary in found]
    (2, [([1], True), ([3], True)])
    """
    return Boundaries(BoundaryAlgebra(_plane(code), Cut(side, shifts)))


def defects(
    code: CodeSource,
    other: CodeSource | None = None,
    *,
    side: str | Sequence[int] = "left",
    shifts: Sequence[int] = (),
    reverse: bool = False,
) -> Defects:
    """The defect lines with `code` on the left, and `other` or the same code on the right.

    The right is the half-plane that `boundaries` would keep, for this `side` and these `shifts`. `reverse`
    turns the left upside down.

    >>> [defect.invertible for defect in defects("double-semion")]
    [True, False]
    """
    right = None if other is None else _plane(other)
    return Defects(DefectAlgebra(_plane(code), right, Cut(side, shifts), reverse=reverse))


def certificate_of(boundary: built.Boundary, listed: Matrix, evidence: Evidence) -> dict[str, Any]:
    """The bulk's certificate, with the terms on its edge, their results and their evidence added."""
    algebra, cut = boundary.algebra, boundary.algebra.cut
    whole, terms = _bulk_certificate(algebra.code), algebra.in_plane(listed)
    results, proofs = whole["results"], whole["evidence"]
    code: dict[str, object] = {"name": algebra.code.name, "kind": "boundary"}
    code |= {"qudit_dimension": algebra.code.qudit_dimension, "bulk": whole["code"]}
    if isinstance(algebra, DefectAlgebra):
        code |= {"kind": "defect-line", "reverse": algebra.reverse}
        if not algebra.one_code:
            left = _bulk_certificate(algebra.left)
            code["left"], proofs["left"] = left["code"], left["evidence"]
            keys = ("fusion_group", "spins", "braiding", "syndromes")
            results["left_anyons"] = {key: left["results"][key] for key in keys}
    code |= {"normal": cut.normal, "inward": cut.inward, "shifts": cut.shifts_for(terms.height // 2).tolist()}
    code |= {"margin": algebra.frame.margin, "period": boundary.period, "terms": describe_operators(terms)}
    results |= {"complete": True, "condensed": boundary.condensed}
    proofs["edge"] = {"width": evidence.width, **{key: graph_bases(m) for key, m in evidence.modules.items()}}
    proofs["digest"] = digest(portable(code), portable(results))
    return dict(portable(whole | {"code": code}))


def _bulk_certificate(code: LatticeCode) -> dict[str, Any]:
    """That of the code in the plane, with no claims, and with its anyon generators among the results."""
    result = certify(LatticeCode(code.stabilizers, code.constraints), time_limit=None)
    # `certify` turns a stop into undecided results, which would prove nothing of the edge.
    if result.interrupted:
        raise KeyboardInterrupt
    whole = result.certificate()
    check_time()
    del whole["code"]["name"]
    whole["results"]["syndromes"] = [*map(sorted, vectors(code.anyons.syndromes))]
    return whole


def _plane(code: CodeSource) -> LatticeCode:
    code = load(code)
    with Document(code.source.path or code.name).at():
        return require_plane(code)
