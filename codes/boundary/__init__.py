"""What lives on a cut through a two-dimensional topological code: gauge operators and their anyons."""

from stabcas.cas.arguments import check_public
from stabcas.codes.boundary.algebra import BoundaryAlgebra, DefectAlgebra
from stabcas.codes.boundary.anyons import BoundaryAnyons
from stabcas.codes.boundary.cut import Cut

__all__ = ["BoundaryAlgebra", "BoundaryAnyons", "Cut", "DefectAlgebra"]

check_public(globals())
