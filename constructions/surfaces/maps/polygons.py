"""Maps from the other ways to write them: faces, polygons with named sides, and oriented rotations."""

from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.maps.map import Map, derived, permutations, require_pairing, require_size
from stabcas.constructions.surfaces.maps.orbits import first_points, orbit_numbers

Side: TypeAlias = tuple[Hashable, bool]
"""The name of an edge, and whether a polygon runs along it forwards."""


def oriented_map(nu: ArrayLike, epsilon: ArrayLike) -> Map:
    """From permutations of the half-edges: `nu` turns round a vertex, and `epsilon` swaps an edge's ends.

    Half-edge h has the flags 2h and 2h + 1 (Definition A.1 and Eq. 2 of arXiv:2101.09349).

    >>> oriented_map([1, 2, 3, 0], [2, 3, 0, 1])
    <map on the torus: 1 vertex, 2 edges, 1 face>
    """
    turn, swap = permutations("half-edge", {"nu": nu, "epsilon": epsilon}).values()
    require_pairing(swap, "epsilon", "half-edge", "axiom (i) fails")
    if twice := np.flatnonzero(np.bincount(turn) > 1)[:1].tolist():
        raise InputError(f"nu is no permutation: it takes two half-edges to {twice[0]}")
    if apart := np.flatnonzero(orbit_numbers(turn, swap))[:1].tolist():
        raise InputError(
            f"axiom (ii) fails at half-edge {apart[0]}: nu and epsilon do not reach it from half-edge 0, "
            "so the graph is not connected"
        )
    lam = np.column_stack([2 * swap + 1, 2 * swap]).ravel()
    rho = np.column_stack([2 * turn + 1, 2 * np.argsort(turn)]).ravel()
    return derived(lam, rho, np.arange(len(lam)) ^ 1)


def planar_map(embedding: Any) -> Map:
    """From a networkx `PlanarEmbedding`, or a planar graph, for which networkx finds one.

    Vertices keep the order of its nodes.
    """
    import networkx as nx

    if not isinstance(embedding, nx.Graph):
        raise InputError(f"embedding must be a graph of networkx, not {brief(embedding)}")
    if not isinstance(embedding, nx.PlanarEmbedding):
        if embedding.is_multigraph() or nx.number_of_selfloops(embedding):
            raise InputError("networkx embeds no loops or multiple edges; give the rotation system")
        planar, embedding = nx.check_planarity(embedding)
        if not planar:
            raise InputError("the graph is not planar; give its faces or its rotation system")
    if not len(embedding) or not nx.is_connected(embedding):
        raise InputError("the graph must be connected")
    number = {(u, v): 0 for u in embedding for v in embedding.neighbors_cw_order(u)}
    number = {half_edge: i for i, half_edge in enumerate(number)}
    if lone := [(u, v) for u, v in number if (v, u) not in number]:
        raise InputError(f"the embedding has the half-edge {brief(lone[0])}, but not its reverse")
    return oriented_map(
        [number[u, embedding[u][v]["cw"]] for u, v in number], [number[v, u] for u, v in number]
    )


def glued_map(polygons: Sequence[Sequence[Side]]) -> Map:
    """From polygons among whose sides each name stands twice. Corner i has the flags 2i and 2i + 1."""
    return derived(*_glued(polygons))


def _glued(polygons: Sequence[Sequence[Side]]) -> tuple[Array, Array, Array]:
    starts = [0, *accumulate(map(len, polygons))]
    following = np.arange(1, starts[-1] + 1)
    following[np.array(starts[1:]) - 1] = starts[:-1]
    # Side i leaves corner i at its odd flag, and meets the next corner at its even flag.
    leaving, arriving = 2 * np.arange(starts[-1]) + 1, 2 * following
    lam, tau = np.empty((2, 2 * starts[-1]), np.int64)
    lam[leaving], lam[arriving] = arriving, leaving
    sides = [side for polygon in polled(polygons) for side in polygon]
    first: dict[Hashable, int] = {}
    pairs = np.argsort([first.setdefault(name, i) for i, (name, _) in enumerate(polled(sides))]).reshape(
        -1, 2
    )
    tails = np.where([forwards for _, forwards in polled(sides)], leaving, arriving)
    for flags in (tails, lam[tails]):
        tau[flags[pairs]] = flags[pairs[:, ::-1]]
    return lam, np.arange(len(lam)) ^ 1, tau


def vertex_names(faces: Sequence[Sequence[Hashable]]) -> list[Hashable]:
    """The vertices of `map_from_faces` in order: sorted if they are integers, or else as first named."""
    names = list(dict.fromkeys(name for face in polled(faces) for name in face))
    numbers = [name for name in names if isinstance(name, int | np.integer)]
    return [*sorted(numbers, key=int)] if len(numbers) == len(names) else names


def map_from_faces(faces: Sequence[Sequence[Hashable]]) -> Map:
    """From every face as a cycle of vertices, in either direction. In the plane, the outer face is one.

    Two vertices may share several edges if faces of two sides lie between those. A vertex's least flag
    is in the first face that names it, on the edge from the vertex before.

    >>> map_from_faces([[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]])
    <map on the sphere: 4 vertices, 6 edges, 4 faces>
    """
    if not len(faces) or not all(map(len, faces)):
        raise InputError("there must be at least one face, and each face needs at least one vertex")
    require_size(2 * sum(map(len, faces)))
    if all(len(face) > 1 and face[0] == face[-1] for face in faces):
        faces = [face[:-1] for face in faces]
    names = vertex_names(faces)
    number = {name: i for i, name in enumerate(names)}
    cycles = [[number[name] for name in face] for face in polled(faces)]
    lam, rho, tau = _glued(_named_sides(cycles, names))
    vertex = np.repeat([v for cycle in cycles for v in cycle], 2)
    face = np.repeat(np.arange(len(cycles)), [2 * len(cycle) for cycle in cycles])
    fans = first_points(orbit_numbers(rho, tau))
    for pinched in np.flatnonzero(np.bincount(vertex[fans]) > 1)[:1].tolist():
        one, other = face[fans[vertex[fans] == pinched]][:2] + 1
        raise InputError(
            f"the surface is pinched at vertex {brief(names[pinched])}: going round it from face {one} "
            f"never reaches its corner in face {other}"
        )
    for flag in np.flatnonzero(orbit_numbers(lam, rho, tau))[:1].tolist():
        raise InputError(f"the surface is not connected: no edges lead from face 1 to face {face[flag] + 1}")
    order = np.argsort(vertex, kind="stable")
    place = np.argsort(order)
    return derived(*(place[move[order]] for move in (lam, rho, tau)))


def _named_sides(cycles: list[list[int]], names: list[Hashable]) -> list[list[Side]]:
    """Names the edge of each side. The faces of two sides between two vertices lie one after another."""
    between: dict[tuple[int, int], list[tuple[int, int]]] = {}
    polygons: list[list[Side]] = []
    for f, cycle in enumerate(polled(cycles)):
        steps = list(pairwise([*cycle, cycle[0]]))
        polygons.append([(None, u < v) for u, v in steps])
        for i, (u, v) in enumerate(steps):
            between.setdefault((min(u, v), max(u, v)), []).append((f, i))
    for (u, v), sides in polled(between.items()):
        inner = [(f, i) for f, i in sides if len(cycles[f]) == 2 and u != v]
        outer = [(f, i) for f, i in sides if len(cycles[f]) != 2 or u == v]
        # A loop can be glued in two ways, which agree only if it bounds a face alone.
        ambiguous = u == v and all(len(cycles[f]) > 1 for f, _ in sides)
        if len(outer) not in (0, 2) or ambiguous:
            raise InputError(_unglued(names[u], names[v], [f + 1 for f, _ in sides]))
        chain = [outer[0], *inner, outer[1]] if outer else [*inner[1:], inner[0]]
        for place, (f, i) in enumerate(chain):
            polygons[f][i] = ((u, v, place // 2), polygons[f][i][1])
    return polygons


def _unglued(u: Hashable, v: Hashable, faces: list[int]) -> str:
    edge = f"the edge between vertices {brief(u)} and {brief(v)}"
    where = f"face{'s' * (len(faces) > 1)} {', '.join(map(str, faces[:8]))}{', …' * (len(faces) > 8)}"
    by_flags = "give the map by lambda, rho and tau"
    if u == v:
        return (
            f"vertex {brief(u)} follows itself in {where}; name it once or, since a cycle of vertices "
            f"cannot say how a loop is glued, {by_flags}"
        )
    if len(faces) % 2 == 0:
        return (
            f"{edge} borders {where}, and an edge has two sides; if these are several edges, cycles of "
            f"vertices cannot say which sides meet, so {by_flags}"
        )
    hint = "; a face is missing there, such as the outer face of a planar graph" if len(faces) == 1 else ""
    return f"the faces do not close into a surface: {edge} borders {where}, and needs two sides{hint}"
