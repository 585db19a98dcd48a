"""Exact algebra over Z_d[x^±, y^±, …], for every d ≥ 2. It knows nothing of Paulis or of files."""

from stabcas.cas.arguments import check_public
from stabcas.cas.complexes.resolution import ext, free_resolution
from stabcas.cas.deadline import time_limit
from stabcas.cas.errors import InputError, InputWarning, LimitError, TimeLimitError
from stabcas.cas.groups.abelian import AbelianGroup, Subgroup
from stabcas.cas.groups.isometry import hyperbolic_pairs, is_isometric, isometries
from stabcas.cas.groups.lagrangian import count_lagrangians, lagrangian_subgroups
from stabcas.cas.groups.periods import automorphism_order
from stabcas.cas.groups.quadratic import QuadraticForm
from stabcas.cas.modules.howell import hermite, howell
from stabcas.cas.modules.ideals import annihilator, colon, eliminate, saturation
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.modules.quotient import Quotient, cokernel, quotient
from stabcas.cas.modules.smith import smith
from stabcas.cas.modules.submodule import Submodule, image, kernel, solve
from stabcas.cas.modules.torsion import killing_polynomial, torsion
from stabcas.cas.modules.torus import torus_cokernel
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Polynomial, Ring
from stabcas.cas.rings.sublattice import Sublattice

__all__ = [
    "AbelianGroup",
    "InputError",
    "InputWarning",
    "LimitError",
    "Matrix",
    "Polynomial",
    "QuadraticForm",
    "Quotient",
    "Ring",
    "Subgroup",
    "Sublattice",
    "Submodule",
    "TermOrder",
    "TimeLimitError",
    "annihilator",
    "automorphism_order",
    "cokernel",
    "colon",
    "count_lagrangians",
    "eliminate",
    "ext",
    "free_resolution",
    "hermite",
    "howell",
    "hyperbolic_pairs",
    "image",
    "is_isometric",
    "isometries",
    "kernel",
    "killing_polynomial",
    "lagrangian_subgroups",
    "quotient",
    "saturation",
    "smith",
    "solve",
    "time_limit",
    "torsion",
    "torus_cokernel",
]

check_public(globals())
