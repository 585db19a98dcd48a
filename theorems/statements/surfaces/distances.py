"""The bounds on the distance of a surface code, each against a search that knows nothing of the map."""

import math
from collections.abc import Callable

import numpy as np
from hypothesis import strategies as st
from scipy.sparse import csgraph, csr_matrix

from stabcas.cas.deadline import check_time
from stabcas.codes import FiniteCode, find_distance, weights
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Map, VertexSurface
from stabcas.theorems.statements.searches import bare, searched_distance
from stabcas.theorems.statements.surfaces.cases import PAPER, on_surface, surface_of
from stabcas.theorems.strategies.surfaces import (
    checkerboardable_maps,
    even_maps,
    maps,
    non_checkerboardable_maps,
    odd_tori,
    surface_codes,
    wide_checkerboardable_maps,
    wide_maps,
    wide_non_checkerboardable_maps,
)
from stabcas.theorems.theorem import Theorem, agree, require, theorem


def _about_distances(
    source: str,
    wide: st.SearchStrategy[Map],
    wider: st.SearchStrategy[Map],
    hypotheses: Callable[[VertexSurface], bool],
    real: str = "the distance is 2 or more",
    own_lists: bool = False,
    examples: int = 30,
) -> Callable[[Callable[[FiniteCode], bool]], Theorem[FiniteCode]]:
    return theorem(
        surface_codes(wide, own_lists),
        wider=surface_codes(wider, own_lists),
        source=f"{PAPER}, {source}",
        hypotheses=lambda code: hypotheses(surface_of(code)),
        on=on_surface,
        real=real,
        examples=examples,
    )


def _encodes(surface: VertexSurface) -> bool:
    return bool(surface.logical_dimensions())


def _splits(surface: VertexSurface) -> bool:
    """Whether it encodes something, and no vertex of degree 5 or more has a list of its own."""
    return _encodes(surface) and surface.layout.split.map.degrees.max() <= 4


def _systole_by_covers(graph: Map) -> float:
    """A nontrivial cycle is odd on some cocycle, so it joins the two sheets of its double cover."""
    size, least, (tails, heads) = graph.vertices, math.inf, graph.ends.T
    for cocycle in surfaces.homology(graph).cocycles.to_array().T:
        check_time()
        ends = np.r_[tails, tails + size], np.r_[heads + size * cocycle, heads + size * (1 - cocycle)]
        cover = csr_matrix((np.ones(2 * graph.edges), ends), shape=(2 * size, 2 * size))
        starts = tails[cocycle == 1]
        lengths = csgraph.dijkstra(cover, directed=False, unweighted=True, indices=starts, limit=least)
        least = min(least, lengths[np.arange(len(starts)), starts + size].min())
    return least


def _systole(surface: VertexSurface) -> int:
    """`homological_systole` shares its routine with the distance search, so another confirms it."""
    parts = [part for part, _ in surface.layout.split.map.decoding_graph]
    found = min(surfaces.homological_systole(part) or 0 for part in parts)
    agree(found, min(map(_systole_by_covers, parts)), "the systole")
    return found


@_about_distances(
    "Corollary 4.7",
    wide_checkerboardable_maps(),
    checkerboardable_maps(),
    lambda surface: surface.map.checkerboardable and _splits(surface),
)
def checkerboard_distance(code: FiniteCode) -> bool:
    """Once a checkerboardable map is split to degree 4, the distance is half its decoding graph's systole."""
    distance = searched_distance(code)
    agree(_systole(surface_of(code)), 2 * distance, "twice the distance")
    return distance > 1


@_about_distances(
    "Theorem 4.10",
    wide_non_checkerboardable_maps(),
    non_checkerboardable_maps(),
    lambda surface: not surface.map.checkerboardable and _splits(surface),
)
def doubled_distance(code: FiniteCode) -> bool:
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
    return distance > 1


@_about_distances(
    "Theorem 4.11",
    wide_checkerboardable_maps() | odd_tori(),
    even_maps(),
    lambda surface: _encodes(surface) and not len(surface.map.twists),
    "the face-width is 2 or more",
    own_lists=True,
)
def face_width_bound(code: FiniteCode) -> bool:
    """Without twists, the distance is at least the face-width."""
    width = surfaces.face_width(surface_of(code).map) or 0
    require(width and width <= searched_distance(code), f"the distance is at least {width}")
    return width > 1


@_about_distances(
    "Theorem 4.15", wide_maps(), maps(), _splits, "there is such a path, and the distance is 2 or more"
)
def trail_bound(code: FiniteCode) -> bool:
    """With degrees 3 and 4, a shortest nontrivial path is a logical operator with a qubit at each of its
    vertices."""
    split = surface_of(surface_of(code).split())
    if (trail := split.shortest_trail()) is None:
        return False
    operator, visited = split.trail_operator(trail), len(np.unique(split.map.ends[trail]))
    require(bare(code).is_logical(operator), "the path is a logical operator")
    agree(weights(operator)[0], visited, "its weight")
    distance = searched_distance(code)
    require(distance <= visited, f"the distance is at most {visited}")
    return distance > 1


@_about_distances("Sec. 4", wide_maps(), maps(), _encodes, own_lists=True, examples=60)
def surface_distance(code: FiniteCode) -> bool:
    """With any lists, the distance found from the map's bounds and symmetries is that of the bare
    stabilizers."""
    require(all(map(code.is_symmetry, code.symmetries)), "each symmetry keeps the stabilizer group")
    distance, found = searched_distance(code), find_distance(code, threads=1)
    for bounds in (surface_of(code).decoding_bounds(), code.structure.distance_bounds("all")):
        if bounds and bounds.witness:
            require(bounds.lower <= distance <= bounds.upper, f"{distance} lies in {bounds}")
            require(bare(code).is_logical(bounds.witness), "the witness is a logical operator")
    agree(found and found.overall.exact, distance, "the distance")
    return distance > 1
