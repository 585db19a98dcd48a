"""The qubit surface code and the homological code of a map. Numbers are those of arXiv:2101.09349."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from stabcas.cas import InputError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.codes import Distance, FiniteCode
from stabcas.codes.base import Structure
from stabcas.codes.interval import Sector
from stabcas.codes.paulis import css_split, halves
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces import bounds
from stabcas.constructions.surfaces.labelled import LabelledMap
from stabcas.constructions.surfaces.lists import read_list
from stabcas.constructions.surfaces.maps.homology import homology
from stabcas.constructions.surfaces.maps.map import Map
from stabcas.constructions.surfaces.maps.orbits import first_points, orbit_numbers
from stabcas.constructions.surfaces.maps.symmetry import automorphisms


@dataclass(frozen=True)
class Surface(Structure):
    """The `structure` of a code that was built from a map."""

    map: Map
    lists: Mapping[int, tuple[str, ...]]
    """The vertices' lists, where they are not the default."""

    @property
    def qubits(self) -> Literal["vertices", "edges"]:
        return "edges"

    @property
    def sites(self) -> Array:
        """The vertex or the edge of each qubit."""
        return np.arange(self.map.edges)

    def results(self) -> Mapping[str, int | bool]:
        return {"genus": self.map.genus, "orientable": self.map.orientable}


@dataclass(frozen=True)
class EdgeSurface(Surface):
    qudit_dimension: int

    def logical_dimensions(self) -> tuple[int, ...]:
        """H_1 with coefficients in Z_d. Over Z, one generator of a non-orientable surface has order 2."""
        d, rank = self.qudit_dimension, 2 - self.map.euler_characteristic
        first = d if self.map.orientable else math.gcd(2, d)
        return tuple(order for order in [first, *[d] * rank][:rank] if order > 1)

    def logical_generators(self) -> Matrix | None:
        if self.qudit_dimension > 2:
            return None
        cycles, cocycles = homology(self.map)
        return Matrix.block_diagonal(cocycles, cycles)


@dataclass(frozen=True)
class VertexSurface(Surface):
    """The `structure` of a code with qubits on the vertices. Operators are columns (X | Z), up to phase."""

    family: Mapping[str, object] | None = None
    """The name and the parameters of a family whose distance is `proved`."""
    proved: tuple[int, str] | None = None
    """A lower bound on the distance from a theorem about a family, and the theorem's name."""

    @cached_property
    def layout(self) -> LabelledMap:
        return LabelledMap(self.map, self.lists)

    @property
    def qubits(self) -> Literal["vertices"]:
        return "vertices"

    @property
    def sites(self) -> Array:
        return np.repeat(np.arange(self.map.vertices), np.diff(self.layout.first_qubits))

    @cached_property
    def generator_faces(self) -> Array:
        """The face of each generator.

        A map that is not checkerboardable has an outer face if it is planar or one face is longer than all
        others: the last of the longest. That is left out. It is the product of the others, and it would
        make the code neither sparse nor CSS.
        """
        lengths = self.map.face_degrees
        longest = np.flatnonzero(lengths == lengths.max())
        outer = not self.map.checkerboardable and (len(longest) == 1 or self.map.genus == 0)
        return np.delete(np.arange(len(lengths)), longest[-1:] if outer else longest[:0])

    @cached_property
    def stabilizers(self) -> Matrix:
        return self.layout.face_paulis[:, self.generator_faces]

    def logical_dimensions(self) -> tuple[int, ...]:
        """Corollary 3.8."""
        twists = 0 if self.map.checkerboardable else (len(self.map.twists) - 2) // 2
        return (2,) * (2 - self.map.euler_characteristic + twists)

    def logical_generators(self) -> Matrix:
        """The homology of the decoding graph (Theorems 4.6 and 4.10)."""
        split = self.layout.split
        found = split.sigma(split.logical_cycles)
        return found if css_split(self.stabilizers) is None else _pure(found)

    def distance_bounds(self, sector: Sector) -> Distance | None:
        split = self.layout.split
        # Then the code is CSS up to single-qubit Cliffords, and the search itself finds a shortest cycle.
        exact = self.map.checkerboardable and split.map.degrees.max() == 4
        return None if exact or sector != "all" else bounds.all_bounds(split, self.proved)

    def split(self) -> FiniteCode:
        """The same code on a map of degrees 3 and 4, but for the vertices with lists of their own."""
        return code_of(VertexSurface(self.layout.split.map, self.layout.split.lists))

    def doubled(self) -> FiniteCode:
        """The checkerboardable [[2n, 2k]] code of the doubled split map (Sec. 4.3)."""
        return surface_code(self.layout.split.map.doubled())

    def decoding_bounds(self) -> Distance | None:
        """What the decoding graph of the split map proves, or None if nothing is encoded."""
        return bounds.decoding_bounds(self.layout.split)

    def shortest_trail(self) -> list[int] | None:
        """The edges of a nontrivial cycle, or path between twists, that has the fewest vertices."""
        return bounds.shortest_trail(self.layout)

    def trail_operator(self, edges: Collection[int]) -> Matrix:
        """ω of Sec. 4.5, for edges that make up cycles, and paths between twists."""
        chosen = bounds.indicator(edges, self.map.edges)
        ends = self.layout.parities(self.layout.halves @ chosen).terms.rows
        for vertex in np.setdiff1d(ends, self.map.twists)[:1]:
            raise InputError(f"the edges end at vertex {vertex}, which is no twist")
        return self.layout.omega(chosen)

    def cycle_operator(self, sectors: Collection[int]) -> Matrix:
        """σ of Sec. 4.2: the Pauli that anticommutes with just these sectors of `Map.corners`."""
        chosen = bounds.indicator(sectors, 2 * self.map.edges)
        vertices = self.map.vertex_of[self.map.corners.flags[rows := chosen.terms.rows]]
        nodes = 2 * vertices + rows % 2 * (1 - self.map.degrees[vertices] % 2)
        for node in np.flatnonzero(np.bincount(nodes) % 2)[:1]:
            raise InputError(
                f"the sectors at vertex {node // 2} do not pair off into paths from face to face"
            )
        return self.layout.sigma(chosen)

    def results(self) -> Mapping[str, int | bool]:
        graph = self.map
        return {**super().results(), "checkerboardable": graph.checkerboardable, "twists": len(graph.twists)}


def _pure(operators: Matrix) -> Matrix:
    """The X parts and the Z parts that are not the identity."""
    return Matrix.block_diagonal(*(half[:, half.nonzero_columns()] for half in halves(operators)))


def surface_code(graph: Map, lists: Mapping[int, Sequence[str]] | None = None) -> FiniteCode:
    """The code with qubits on the vertices and a stabilizer on each face (Definition 3.3).

    A vertex of degree 2m + 1 or 2m + 2 has m qubits. `lists` gives a vertex its own cyclically
    anticommuting list, one string for each of its sectors, from its least flag h on through τρh.

    >>> from stabcas.constructions.surfaces import map_from_faces
    >>> code = surface_code(map_from_faces([[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]))
    >>> code.n, code.k
    (4, 1)
    """
    for leaf in np.flatnonzero(graph.degrees == 1)[:1].tolist():
        raise InputError(leaf_message(f"{leaf}, at flag {first_points(graph.vertex_of)[leaf]},"))
    if graph.degrees.max() == 2:
        raise InputError("every vertex has degree 2, so the graph is one cycle and holds no qubit")
    own = {vertex: tuple(paulis) for vertex, paulis in (lists or {}).items()}
    for vertex, paulis in polled(own.items()):
        if vertex not in range(graph.vertices):
            raise InputError(f"the vertices are 0 to {graph.vertices - 1}, and {brief(vertex)} is not one")
        try:
            require_list(graph, vertex, paulis)
        except InputError as error:
            raise InputError(f"at vertex {vertex}: {error}") from None
    return code_of(VertexSurface(graph, own))


def leaf_message(vertex: str) -> str:
    return f"vertex {vertex} is a leaf, and a surface code has none; remove it with its edge"


def require_list(graph: Map, vertex: int, paulis: tuple[str, ...]) -> None:
    if graph.degrees[vertex] < 3:
        raise InputError(f"a vertex of degree {graph.degrees[vertex]} has no qubit, and so no list")
    read_list(paulis, int(graph.degrees[vertex]))


def code_of(surface: VertexSurface) -> FiniteCode:
    graph, layout, sites = surface.map, surface.layout, surface.sites
    flags, within = first_points(graph.vertex_of)[sites], np.arange(len(sites)) - layout.first_qubits[sites]
    moves = (
        layout.first_qubits[graph.vertex_of[move[flags]]] + within
        for move in automorphisms(graph, layout.flag_labels)
    )
    return FiniteCode(surface.stabilizers, symmetries=_moving(moves), structure=surface)


def _moving(permutations: Iterable[Array]) -> tuple[Array, ...]:
    return tuple(move for move in permutations if (move != np.arange(len(move))).any())


def homological_code(graph: Map, qudit_dimension: int = 2) -> FiniteCode:
    """The code with a qudit on each edge, an X check at each vertex and a Z check on each face (Eq. 21).

    An edge points away from the end that has its least flag. For qubits, this is the surface code of
    the medial map.
    """
    ring, least = Ring(qudit_dimension), first_points(graph.edge_of)
    signs = np.full(graph.flags, -1)
    signs[least] = signs[graph.tau[least]] = 1

    def boundary(cell_of: Array, step: Array) -> Matrix:
        """Each cell's edges, met by going round it in the direction of its least flag."""
        rounds = orbit_numbers(step)
        flags = np.flatnonzero(np.isin(rounds, rounds[first_points(cell_of)]))
        shape = (cell_of.max() + 1, graph.edges)
        return Matrix.from_terms(ring, shape, cell_of[flags], graph.edge_of[flags], None, signs[flags])

    hx = boundary(graph.vertex_of, graph.tau[graph.rho])
    hz = boundary(graph.face_of, graph.rho[graph.lam])
    moves = automorphisms(graph, signs + 1 if qudit_dimension > 2 else None)
    symmetries = _moving(graph.edge_of[move[least]] for move in moves)
    return FiniteCode.css(hx, hz, symmetries=symmetries, structure=EdgeSurface(graph, {}, qudit_dimension))


def improper_medial(graph: Map, vertex: int, faces: Iterable[int]) -> Map:
    """The planar map of an improper embedding (Sec. 3.4).

    On the sphere, join `faces` by tubes into one face that is no disc. In the medial graph, delete that
    face, the face round `vertex`, and the edges between the two. The ends of those become twists.
    """
    if graph.genus:
        raise InputError(f"cut along its tubes, the graph must lie on the sphere, but it is a {graph}")
    at_vertex, edges = np.flatnonzero(graph.vertex_of == vertex), []
    for face in dict.fromkeys(faces):
        shared = at_vertex[graph.face_of[at_vertex] == face]
        if len(shared) != 2:
            raise InputError(f"face {face} must have one corner at vertex {vertex}, not {len(shared) // 2}")
        edges.append(graph.medial.edge_of[shared[0]])
    return graph.medial.without_edges(edges)
