"""Homology over F_2 from a tree and a cotree, and the face-width."""

from typing import NamedTuple

import numpy as np

from stabcas.cas import Matrix, Ring
from stabcas.cas.deadline import check_time
from stabcas.codes.distance.cycles import shortest_cycle
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.maps.map import Map
from stabcas.constructions.surfaces.maps.orbits import first_points, least_in_orbit
from stabcas.constructions.surfaces.maps.symmetry import automorphisms
from stabcas.constructions.surfaces.maps.trees import Tree, spanning_tree


class Homology(NamedTuple):
    """Columns over the edges: a basis of H_1 over F_2, and the dual basis of cycles of the dual map.

    A cycle is trivial exactly if it shares an even number of edges with each cocycle.
    """

    cycles: Matrix
    cocycles: Matrix


def _decomposition(graph: Map, root: int) -> tuple[Tree, Tree, list[int]]:
    """A tree, a tree of the dual that does not cross it, and the 2 − χ edges that are in neither."""
    tree = spanning_tree(graph.neighbours, root)
    cotree = spanning_tree(graph.dual.neighbours, 0, set(tree.edges))
    used = np.isin(np.arange(graph.edges), tree.edges + cotree.edges, kind="table")
    return tree, cotree, np.flatnonzero(~used).tolist()


def homology(graph: Map) -> Homology:
    """A basis of the cycles over F_2, and the dual basis of cocycles, from a tree and a cotree."""
    tree, cotree, rest = _decomposition(graph, 0)
    return Homology(_loops(graph, tree, rest), _loops(graph.dual, cotree, rest))


def _loops(graph: Map, tree: Tree, edges: list[int]) -> Matrix:
    loops = []
    for edge in edges:
        check_time()
        loops.append([edge, *tree.path(*graph.ends[edge].tolist())])
    columns = np.repeat(np.arange(len(loops)), np.array([len(loop) for loop in loops], np.int64))
    return Matrix.from_terms(Ring(2), (graph.edges, len(loops)), [e for loop in loops for e in loop], columns)


def shortest_nontrivial_cycle(graph: Map) -> list[int] | None:
    cycle = shortest_cycle(graph.ends[:, 0], graph.ends[:, 1], homology(graph).cocycles.T)
    return None if cycle is None else [edge for edge, _ in cycle]


def homological_systole(graph: Map) -> int | None:
    """The length of the shortest cycle that bounds no set of faces, or None on the sphere."""
    cycle = shortest_nontrivial_cycle(graph)
    return None if cycle is None else len(cycle)


def face_width(graph: Map) -> int | None:
    """The fewest points in which a non-contractible curve meets the graph, or None on the sphere."""
    if graph.euler_characteristic == 2:
        return None
    radial = graph.face_vertex
    # Cutting along a basis of loops leaves a disc, so a non-contractible cycle meets one of them. It can
    # be moved to pass through the first vertex of that vertex's orbit.
    tree, _, rest = _decomposition(radial, 0)
    roots = {0}
    for vertex in radial.ends[rest].ravel().tolist():
        while vertex not in roots:
            roots.add(vertex)
            vertex = tree.parents[vertex]
    flags = first_points(radial.vertex_of)
    moves = [radial.vertex_of[move[flags]] for move in automorphisms(radial)]
    orbits = least_in_orbit(np.arange(radial.vertices), *moves)
    return min(_shortest_essential_loop(radial, root) for root in set(orbits[list(roots)].tolist())) // 2


def _shortest_essential_loop(graph: Map, root: int) -> int:
    """The length of the shortest non-contractible loop at a vertex.

    It is an edge with two paths of the breadth-first tree. Such a loop bounds a disc exactly if the
    edge's dual hangs off the rest of the tree's complement by a tree, and so goes when leaves are pruned.
    """
    tree, around = spanning_tree(graph.neighbours, root), graph.dual.neighbours
    left = np.ones(graph.edges, bool)
    left[[edge for edge in tree.edges if edge >= 0]] = False
    degrees = np.bincount(graph.dual.ends[left].ravel(), minlength=graph.faces).tolist()
    kept, leaves = left.tolist(), [face for face, degree in enumerate(degrees) if degree == 1]
    for face in polled(leaves):
        for other, edge in around[face]:
            if kept[edge]:
                kept[edge] = False
                degrees[other] -= 1
                if degrees[other] == 1:
                    leaves.append(other)
    return int(np.array(tree.depths)[graph.ends[kept]].sum(axis=1).min()) + 1
