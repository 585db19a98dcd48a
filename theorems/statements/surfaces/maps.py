"""Checkerboardability, and the medial, decoding and doubled maps."""

import numpy as np

from stabcas.cas import Matrix, kernel, solve
from stabcas.codes import FiniteCode
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Map
from stabcas.constructions.surfaces.lists import BITS
from stabcas.constructions.surfaces.maps.map import restricted
from stabcas.theorems.statements.surfaces.cases import (
    NO_SPHERE,
    PROTECTS,
    Condition,
    about_surfaces,
    rank,
    surface_of,
)
from stabcas.theorems.strategies.surfaces import (
    checkerboardable_maps,
    map_of,
    non_checkerboardable_maps,
    surface_codes,
)
from stabcas.theorems.theorem import agree, require


def _surface(graph: Map) -> tuple[bool, int]:
    """Also checks the axioms, which a derived map is trusted to meet."""
    return Map(*graph.moves).orientable, graph.genus


def _column(bits: object) -> Matrix:
    return Matrix(BITS, np.asarray(bits)[:, None])


@about_surfaces(
    "Lemmas 2.1–2.3",
    Condition(
        "there are two faces or more, and no twist to rule a colouring out",
        lambda surface: surface.map.faces > 1 and not len(surface.map.twists),
    ),
)
def checkerboard_colouring(code: FiniteCode) -> None:
    """The flags have a checkerboard colouring just if xΦ = 1 has a solution, and then it has exactly two."""
    graph = map_of(code)
    colours, boundary, ones = graph.checkerboard(), graph.face_edge_matrix.T, _column([1] * graph.edges)
    agree(colours is not None, solve(boundary, ones) is not None, "checkerboardability")
    if colours is not None:
        agree(boundary @ _column(colours), ones, "the boundary of the black faces")
        agree(rank(kernel(boundary)), 1, "the dimension of the solutions")


@about_surfaces(
    "Lemmas 4.1–4.3",
    Condition(
        "there are two faces or more, and no checkerboard",
        lambda surface: surface.map.faces > 1 and not surface.map.checkerboardable,
    ),
)
def checkerboard_defects(code: FiniteCode) -> None:
    """A defect solves xΦ = 1 + δ, stays one when a face is added to it, and ends just at the twists."""
    graph = map_of(code)
    defect, boundary = np.isin(np.arange(graph.edges), graph.defect), graph.face_edge_matrix.T
    require(solve(boundary, _column(~defect)) is not None, "the other edges bound a set of faces")
    moved = (_column(defect) + boundary[:, 0]).terms.rows
    require(graph.checkerboard(moved) is not None, "the defect moves across a face")
    ends = np.bincount(graph.ends[defect].ravel(), minlength=graph.vertices)
    agree(np.flatnonzero(ends % 2).tolist(), graph.twists.tolist(), "the ends of the defect")


@about_surfaces("Sec. 2.4, Appendix B", NO_SPHERE)
def homology_of_a_map(code: FiniteCode) -> None:
    """The cycles modulo the faces have dimension 2 − χ, and the tree and cotree give dual bases of them."""
    graph = map_of(code)
    (cycles, cocycles), faces = surfaces.homology(graph), graph.face_edge_matrix
    vertices = graph.dual.face_edge_matrix
    agree(cycles.width, graph.edges - rank(faces) - rank(vertices), "the dimension of the homology")
    require(not vertices @ cycles and not faces @ cocycles, "cycles and cocycles have no boundary")
    agree(cocycles.T @ cycles, Matrix.identity(BITS, 2 - graph.euler_characteristic), "the pairing")


@about_surfaces("Lemma G.1", NO_SPHERE)
def medial_keeps_the_surface(code: FiniteCode) -> None:
    """A map, its dual, its medial and its face-vertex map lie on one surface."""
    graph = map_of(code)
    for other in (graph.dual, graph.medial, graph.face_vertex):
        agree(_surface(other), _surface(graph), "orientability and genus")


@about_surfaces(
    "Lemma G.2",
    Condition(
        "the map is checkerboardable, with two vertices or more",
        lambda surface: surface.map.checkerboardable and surface.map.vertices > 1,
    ),
    surface_codes(checkerboardable_maps()),
)
def medial_maps(code: FiniteCode) -> None:
    """A medial map is checkerboardable with degrees 4, and every such map is the medial of another."""
    graph = map_of(code)
    require(graph.medial.checkerboardable and set(graph.medial.degrees) == {4}, "the medial map is such")
    if (colours := (split := map_of(surface_of(code).split())).checkerboard()) is not None and max(
        split.degrees
    ) == 4:
        lam, rho, tau = split.moves
        original = restricted((tau[rho[tau]], lam, rho), colours[split.face_of] == 0)
        require(surfaces.isomorphic(Map(*original.moves).medial, split), "it is the medial map of Eqs. 96–98")


@about_surfaces(
    "Lemma 4.5",
    NO_SPHERE,
    surface_codes(checkerboardable_maps()),
    lambda surface: surface.map.checkerboardable,
)
def decoding_graph_embeds(code: FiniteCode) -> None:
    """The decoding graph of a checkerboardable map has two components, each on the map's own surface."""
    graph = map_of(code)
    agree([_surface(part) for part, _ in graph.decoding_graph], [_surface(graph)] * 2, "the surfaces")


@about_surfaces(
    "Lemmas 4.8 and 4.12, Theorems 4.9 and 4.10",
    PROTECTS,
    surface_codes(non_checkerboardable_maps()),
    lambda surface: not surface.map.checkerboardable,
)
def doubled_map(code: FiniteCode) -> None:
    """The doubled map is checkerboardable, covers the surface twice with a branch point at each twist, and
    has the decoding graph twice over."""
    graph = map_of(code)
    doubled = graph.doubled()
    require(doubled.checkerboardable, "the doubled map is checkerboardable")
    orientable, genus = _surface(doubled)
    require(orientable or not graph.orientable, "the double of an orientable surface is orientable")
    excess = (len(graph.twists) - 2) // 2
    expected = 2 * graph.genus + excess if graph.orientable else (graph.genus + excess) * (2 - orientable)
    agree(genus, expected, "the genus")
    for part, _ in doubled.decoding_graph:
        require(surfaces.isomorphic(part, graph.decoding_graph[0][0]), "a component is the decoding graph")
