"""Hypothesis strategies. They construct valid inputs, never filter for them, and shrink."""

from stabcas.cas.arguments import check_public
from stabcas.theorems.strategies.algebra import matrices, polynomials, quadratic_forms, rings, tori
from stabcas.theorems.strategies.boundaries import edges
from stabcas.theorems.strategies.lattices import (
    bicycle_codes,
    clifford_circuits,
    disguises,
    lattice_codes,
    topological_codes,
)
from stabcas.theorems.strategies.products import classical_codes, css_codes, css_lattice_codes, group_actions
from stabcas.theorems.strategies.surfaces import checkerboardable_maps, maps, surface_codes

__all__ = [
    "bicycle_codes",
    "checkerboardable_maps",
    "classical_codes",
    "clifford_circuits",
    "css_codes",
    "css_lattice_codes",
    "disguises",
    "edges",
    "group_actions",
    "lattice_codes",
    "maps",
    "matrices",
    "polynomials",
    "quadratic_forms",
    "rings",
    "surface_codes",
    "topological_codes",
    "tori",
]

check_public(globals())
