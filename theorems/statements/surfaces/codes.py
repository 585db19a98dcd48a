"""Lists of Paulis, Majorana and qubit codes, and their logical operators."""

from functools import reduce

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Submodule, kernel
from stabcas.codes import FiniteCode, commutators, weights
from stabcas.codes.paulis import syndrome_map
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Majorana, Map
from stabcas.constructions.surfaces.lists import BITS
from stabcas.theorems.statements.searches import bare
from stabcas.theorems.statements.surfaces.cases import (
    PAPER,
    PROTECTS,
    Condition,
    about_surfaces,
    rank,
    surface_of,
)
from stabcas.theorems.strategies.surfaces import commutation_patterns, map_of, refined_maps, surface_codes
from stabcas.theorems.theorem import agree, require, selective_theorem


@selective_theorem(
    commutation_patterns(),
    "the pattern needs two qubits or more",
    lambda pattern: rank(pattern) > 2,
    source=f"{PAPER}, Theorem C.3",
    examples=60,
)
def paulis_for_any_pattern(pattern: Matrix) -> None:
    """Every commutation pattern is that of Paulis on half its rank in qubits, which have its rank."""
    paulis = surfaces.paulis_with_commutation(pattern)
    agree(commutators(paulis, paulis), pattern, "the commutators")
    agree(paulis.height // 2, max(1, rank(pattern) // 2), "the number of qubits")
    agree(rank(paulis), rank(pattern), "the dimension")


@selective_theorem(
    st.integers(3, 40),
    "the list needs two qubits or more",
    lambda length: length > 4,
    source=f"{PAPER}, Theorem 3.4, Lemmas 3.5 and 3.6",
)
def cyclically_anticommuting_lists(length: int) -> None:
    """There is such a list of weight 2 on the fewest qubits that its pattern allows. It generates all Paulis,
    and its only relations are its product and, for an even length, the product of every other entry."""
    paulis, ring = surfaces.anticommuting_list(length), np.roll(np.eye(length, dtype=int), 1, 0)
    pattern = Matrix(BITS, ring + ring.T)
    agree(commutators(paulis, paulis), pattern, "the commutators")
    agree({paulis.height, rank(paulis)}, {rank(pattern)}, "twice the number of qubits")
    require(weights(paulis).max() <= 2, "each weight is at most 2")
    relations = np.array([[1, i % 2 * (1 - length % 2)] for i in range(length)])
    agree(Submodule(kernel(paulis)), Submodule(Matrix(BITS, relations)), "the relations")


@about_surfaces("Lemma 3.2, Theorem 3.3", PROTECTS)
def majorana_code_dimension(code: FiniteCode) -> None:
    """With the signs of Definition 3.1, the Majorana stabilizers fix a space of as many qubits as the genus,
    the twists and checkerboardability say."""
    graph = map_of(code)
    majorana = surfaces.majorana_surface_code(graph)
    agree(majorana.k, code.k, "the number of logical qubits")
    vertices, faces = majorana.stabilizers[: graph.vertices], majorana.stabilizers[graph.vertices :]
    agree(_product(faces), Majorana(), "the product of the faces")
    if (colours := graph.checkerboard()) is not None:
        black = tuple(face for face, colour in zip(faces, colours, strict=True) if colour)
        agree(_product(black), _product(vertices), "the products of the black faces and of the vertices")


def _product(operators: tuple[Majorana, ...]) -> Majorana:
    return reduce(Majorana.__mul__, operators)


@about_surfaces("Appendix E", PROTECTS, surface_codes(), lambda surface: not surface.lists)
def majorana_code_is_the_qubit_code(code: FiniteCode) -> None:
    """On the qubits, each vertex's Majorana stabilizer is the identity, each face's is the face's Pauli, and
    the sectors keep their commutators."""
    graph, layout = map_of(code), surface_of(code).layout
    majorana = surfaces.majorana_surface_code(graph)
    images = Matrix.hstack(*map(majorana.on_qubits, majorana.stabilizers))
    require(not images[:, : graph.vertices], "the vertex stabilizers act trivially")
    agree(images[:, graph.vertices :], layout.face_paulis, "the face stabilizers")
    modes = majorana.labels[: graph.degrees[0]]
    sectors = [Majorana.hermitian(pair) for pair in zip(modes, np.roll(modes, 1), strict=True)]
    paulis = Matrix.hstack(*map(majorana.on_qubits, sectors))
    pattern = [[int(not one.commutes(other)) for other in sectors] for one in sectors]
    agree(commutators(paulis, paulis), Matrix(BITS, pattern), "the commutators at vertex 0")


@about_surfaces("Corollary 3.8, Eq. 20", PROTECTS, examples=100)
def surface_code_dimension(code: FiniteCode) -> None:
    """A surface code has |E| − |V| + M/2 qubits. It encodes 2 − χ, and (M − 2)/2 more if its map, with M
    twists, is not checkerboardable."""
    graph = map_of(code)
    agree(code.n, graph.edges - graph.vertices + len(graph.twists) // 2, "n")
    agree(code.k, code.n - rank(code.stabilizers), "k")


@about_surfaces(
    "Corollary 3.10",
    Condition(
        "some vertex of degree 5 or more has the default list",
        lambda surface: set(np.flatnonzero(surface.map.degrees > 4)) - surface.lists.keys(),
    ),
)
def vertex_splitting(code: FiniteCode) -> None:
    """A code with the default lists is the code of a map of degrees 3 and 4 on the same surface."""
    surface = surface_of(code)
    split = surface_of(smaller := surface.split())
    agree(smaller.group, code.group, "the stabilizer group")
    agree(Map(*split.map.moves).euler_characteristic, surface.map.euler_characteristic, "χ")
    require(set(np.flatnonzero(split.map.degrees > 4)) <= split.lists.keys(), "the degrees are 3 and 4")


@about_surfaces("Sec. 3.4", PROTECTS)
def homological_code_is_medial(code: FiniteCode) -> None:
    """The homological code of a map is the surface code of its medial map."""
    graph = map_of(code)
    agree(
        surfaces.homological_code(graph).group, surfaces.surface_code(graph.medial).group, "the stabilizers"
    )


def _commutant(code: FiniteCode) -> Submodule:
    return Submodule(kernel(syndrome_map(code.stabilizers)))


def _cycles(graph: Map) -> Matrix:
    return kernel(graph.dual.face_edge_matrix)


@about_surfaces("Theorems 4.4, 4.6 and 4.10", PROTECTS)
def decoding_cycles_are_logical(code: FiniteCode) -> None:
    """The cycles of the decoding graph are all that commutes with the stabilizers, and the homologically
    trivial ones are the stabilizers."""
    surface, cycles, faces = surface_of(code), [], []
    for part, sectors in surface.map.decoding_graph:
        place = Matrix.from_terms(BITS, (2 * surface.map.edges, part.edges), sectors, np.arange(part.edges))
        cycles.append(surface.layout.sigma(place @ _cycles(part)))
        faces.append(surface.layout.sigma(place @ part.face_edge_matrix.T))
    agree(Submodule(Matrix.hstack(*cycles)), _commutant(code), "the logical operators")
    agree(
        sum(map(rank, cycles)), sum(rank(_cycles(part)) for part, _ in surface.map.decoding_graph), "the rank"
    )
    agree(Submodule(Matrix.hstack(*faces)), code.group, "the stabilizers")
    agree(Submodule(Matrix.hstack(code.stabilizers, code.logical_generators)), _commutant(code), "the span")


def _trails(graph: Map) -> Matrix:
    """Generators of the sets of edges that end at twists alone."""
    return kernel(graph.dual.face_edge_matrix[np.flatnonzero(graph.degrees % 2 == 0), :])


@about_surfaces("Theorem 4.13", PROTECTS)
def trivial_trails(code: FiniteCode) -> None:
    """A trail's operator commutes with the stabilizers, and is one just if the trail or its complement is
    a defect."""
    surface = surface_of(code)
    graph, trails = surface.map, _trails(surface.map)
    samples = [trails[:, j].terms.rows for j in range(min(trails.width, 6))]
    for trail in [*samples, graph.defect, graph.face_edge_matrix[0, :].terms.columns]:
        operator, rest = surface.trail_operator(trail), np.setdiff1d(np.arange(graph.edges), trail)
        require(not commutators(code.stabilizers, operator), "the operator commutes with the stabilizers")
        trivial = any(graph.checkerboard(edges) is not None for edges in (trail, rest))
        agree(not bare(code).is_logical(operator), trivial, "triviality")


@about_surfaces(
    "Theorem 4.14",
    PROTECTS,
    surface_codes(refined_maps(planar=True), True),
    lambda surface: not surface.map.genus,
)
def planar_trails_are_all_logicals(code: FiniteCode) -> None:
    """In the plane, the trails give every operator that commutes with the stabilizers."""
    surface = surface_of(code)
    agree(Submodule(surface.layout.omega(_trails(surface.map))), _commutant(code), "the logical operators")
