"""Gapped boundaries and defects of two-dimensional topological codes, and finite codes made with them."""

from stabcas.cas.arguments import check_public
from stabcas.codes.boundary import BoundaryAlgebra, Cut, DefectAlgebra
from stabcas.constructions.boundaries.boundary import Boundaries, Boundary, Defect, Defects
from stabcas.constructions.boundaries.finite import cylinder, defect_torus, patch
from stabcas.constructions.boundaries.glued import interface, klein_bottle
from stabcas.constructions.boundaries.region import Layout
from stabcas.constructions.boundaries.segments import segment_ends, segment_strings
from stabcas.constructions.boundaries.tiles import planar
from stabcas.constructions.boundaries.verify import Verification

__all__ = [
    "Boundaries",
    "Boundary",
    "BoundaryAlgebra",
    "Cut",
    "Defect",
    "DefectAlgebra",
    "Defects",
    "Layout",
    "Verification",
    "cylinder",
    "defect_torus",
    "interface",
    "klein_bottle",
    "patch",
    "planar",
    "segment_ends",
    "segment_strings",
]

check_public(globals())
