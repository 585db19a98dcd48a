"""The bounds on the distance of a surface code, each against a search that knows nothing of the map."""

import numpy as np

from stabcas.codes import FiniteCode, find_distance, weights
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import VertexSurface
from stabcas.theorems.statements.surfaces.cases import about_surfaces, bare, searched_distance, surface_of
from stabcas.theorems.strategies.surfaces import (
    checkerboardable_maps,
    even_maps,
    non_checkerboardable_maps,
    surface_codes,
)
from stabcas.theorems.theorem import agree, require


def _encodes(surface: VertexSurface) -> bool:
    return bool(surface.logical_dimensions())


def _splits(surface: VertexSurface) -> bool:
    """Whether it encodes something, and no vertex of degree 5 or more has a list of its own."""
    return _encodes(surface) and surface.layout.split.map.degrees.max() <= 4


def _systole(surface: VertexSurface) -> int:
    return min(surfaces.homological_systole(part) or 0 for part, _ in surface.layout.split.map.decoding_graph)


@about_surfaces(
    "Corollary 4.7",
    surface_codes(checkerboardable_maps()),
    lambda surface: surface.map.checkerboardable and _splits(surface),
)
def checkerboard_distance(code: FiniteCode) -> None:
    """Once a checkerboardable map is split to degree 4, the distance is half its decoding graph's systole."""
    agree(_systole(surface_of(code)), 2 * searched_distance(code), "twice the distance")


@about_surfaces(
    "Theorem 4.10",
    surface_codes(non_checkerboardable_maps()),
    lambda surface: not surface.map.checkerboardable and _splits(surface),
)
def doubled_distance(code: FiniteCode) -> None:
    """With degrees 3 and 4, the distance is between a quarter and a half of the decoding graph's systole. The
    doubled code is [[2n, 2k]], with a distance from d to 2d."""
    surface, distance = surface_of(code), searched_distance(code)
    require(
        2 * distance <= _systole(surface) <= 4 * distance,
        f"the systole lies between 2 and 4 times {distance}",
    )
    doubled = bare(surface.doubled())
    agree((doubled.n, doubled.logical_dimensions), (2 * code.n, 2 * code.logical_dimensions), "n and k")
    require(distance <= searched_distance(doubled) <= 2 * distance, "the doubled distance is from d to 2d")


@about_surfaces(
    "Theorem 4.11",
    surface_codes(even_maps(), own_lists=True),
    lambda surface: _encodes(surface) and not len(surface.map.twists),
)
def face_width_bound(code: FiniteCode) -> None:
    """Without twists, the distance is at least the face-width."""
    width = surfaces.face_width(surface_of(code).map)
    require(width and width <= searched_distance(code), f"the distance is at least {width}")


@about_surfaces("Theorem 4.15", surface_codes(), _splits)
def trail_bound(code: FiniteCode) -> None:
    """With degrees 3 and 4, a shortest nontrivial path is a logical operator with a qubit at each of its
    vertices."""
    split = surface_of(surface_of(code).split())
    if (trail := split.shortest_trail()) is not None:
        operator, visited = split.trail_operator(trail), len(np.unique(split.map.ends[trail]))
        require(bare(code).is_logical(operator), "the path is a logical operator")
        agree(weights(operator)[0], visited, "its weight")
        require(searched_distance(code) <= visited, f"the distance is at most {visited}")


@about_surfaces("Sec. 4", None, _encodes, examples=80)
def surface_distance(code: FiniteCode) -> None:
    """With any lists, the distance found from the map's bounds and symmetries is that of the bare
    stabilizers."""
    require(all(map(code.is_symmetry, code.symmetries)), "each symmetry keeps the stabilizer group")
    distance, found = searched_distance(code), find_distance(code, threads=1)
    for bounds in (surface_of(code).decoding_bounds(), code.structure.distance_bounds("all")):
        if bounds and bounds.witness:
            require(bounds.lower <= distance <= bounds.upper, f"{distance} lies in {bounds}")
            require(bare(code).is_logical(bounds.witness), "the witness is a logical operator")
    agree(found and found.overall.exact, distance, "the distance")
