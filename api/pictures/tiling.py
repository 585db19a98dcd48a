"""Lays a map out in the plane, on a flat torus or in the Poincaré disc, by a circle packing.

Each flag is a triangle whose corners are a vertex, the middle of an edge and the middle of a face. Each
corner gets a circle, so that those of a triangle touch and the angles at each corner make a full turn. By
Thurston's theorem the radii are unique, so the picture has the map's symmetries.
"""

import cmath
import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from stabcas.cas import InputError, LimitError
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.constructions.surfaces import Map

MAX_DRAWN_FLAGS = 100_000
_FURTHER_TILES = 900
_NEWTON_STEPS = 60
_RIM = 0.985
# The radii at a vertex, an edge and a face of the square lattice.
_SQUARE = (math.sqrt(0.5), 1 - math.sqrt(0.5), math.sqrt(0.5))
Triangle = tuple[complex, complex, complex]


class Tile(NamedTuple):
    """One copy of a face. Its flags go round it, two for each edge. `first` is false for repeats."""

    face: int
    flags: list[int]
    triangles: list[Triangle]
    depth: int
    first: bool


def lay_out(graph: Map, outer: int | None) -> list[Tile]:
    """Every face but `outer` once, and on a closed surface the repeats that surround them."""
    if graph.flags > MAX_DRAWN_FLAGS:
        raise LimitError(f"a picture of a map is past the limit of {MAX_DRAWN_FLAGS:,} flags")
    starts = [0, graph.vertices, graph.vertices + graph.edges]
    corners = np.column_stack([graph.vertex_of, graph.edge_of, graph.face_of]) + starts
    curved = graph.euler_characteristic < 0
    radii = _packing(corners, graph.face_of != outer, curved)[corners]
    return _Developer(graph, radii, curved).tiles(_central_flag(graph, outer), outer)


def _angles(radii: Array, curved: bool) -> Array:
    """The angles of triangles of touching circles, by the half-angle formula."""
    size, whole = (np.sinh(r) if curved else r for r in (radii, radii.sum(axis=1, keepdims=True)))
    return np.asarray(2 * np.arctan(np.sqrt(size.prod(axis=1, keepdims=True) / whole) / size))


def _packing(corners: Array, inner: Array, curved: bool) -> Array:
    """Newton's method on the logarithms of the radii. Those round the outer face stay as they start."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    count, step = int(corners.max()) + 1, 1e-6
    logs = np.zeros(count)
    logs[corners] = np.log(_SQUARE) - curved
    free, corners = np.setdiff1d(np.arange(count), corners[~inner]), corners[inner]
    for _ in range(_NEWTON_STEPS):
        check_time()
        angles = _angles(np.exp(logs[corners]), curved)
        excess = np.bincount(corners.ravel(), angles.ravel(), count)[free] - 2 * np.pi
        if np.abs(excess).max(initial=0) < 1e-9:
            if np.ptp(logs) > 15:
                break
            return np.asarray(np.exp(logs))
        slopes = [
            (_angles(np.exp(logs[corners] + step * unit), curved) - angles) / step for unit in np.eye(3)
        ]
        places = np.tile(corners.ravel(), 3), np.repeat(corners.T, 3)
        jacobian = sparse.csr_array((np.ravel(slopes), places), shape=(count, count))[free][:, free]
        # A flat torus can be scaled, so the matrix needs a nudge to be invertible.
        change = spsolve((jacobian - 1e-8 * sparse.eye_array(len(free))).tocsc(), -excess)
        logs[free] += change / max(1, np.abs(change).max())
    raise InputError("this map has a loop or a leaf that shrinks to a point when drawn; try --show tanner")


def _central_flag(graph: Map, outer: int | None) -> int:
    """A flag as far as can be from the outer face."""
    reached, last = graph.face_of == outer, 0
    while outer is not None and not reached.all():
        last = int(np.argmin(reached))
        reached = reached | reached[graph.lam] | reached[graph.rho] | reached[graph.tau]
    return last


class _Developer:
    """Unrolls the triangles, face by face, nearest first."""

    def __init__(self, graph: Map, radii: Array, curved: bool) -> None:
        self.moves, self.faces = [move.tolist() for move in graph.moves], graph.face_of.tolist()
        self.radii, self.angles, self.curved = radii.tolist(), _angles(radii, curved).tolist(), curved

    def seen_from(self, origin: complex, point: complex) -> complex:
        """The isometry that takes `origin` to 0. Its inverse takes −origin there."""
        return (point - origin) / (1 - origin.conjugate() * point if self.curved else 1)

    def length(self, flag: int, i: int, j: int) -> float:
        distance = self.radii[flag][i] + self.radii[flag][j]
        return math.tanh(distance / 2) if self.curved else float(distance)

    def across(self, flag: int, triangle: Triangle, k: int) -> tuple[int, Triangle]:
        """The neighbour that has another corner k: λ changes the vertex, ρ the edge and τ the face."""
        other, i, j = self.moves[k][flag], (k + 1) % 3, (k + 2) % 3
        kept, old = (self.seen_from(triangle[i], triangle[corner]) for corner in (j, k))
        turn = -math.copysign(self.angles[other][i], (old / kept).imag)
        corners = list(triangle)
        corners[k] = self.seen_from(
            -triangle[i], cmath.rect(self.length(other, i, k), cmath.phase(kept) + turn)
        )
        return other, (corners[0], corners[1], corners[2])

    def tile(self, flag: int, triangle: Triangle, depth: int, first: bool) -> Tile:
        tile = Tile(self.faces[flag], [], [], depth, first)
        while not tile.flags or flag != tile.flags[0]:
            tile.flags.append(flag)
            tile.triangles.append(triangle)
            flag, triangle = self.across(flag, triangle, 1 - len(tile.flags) % 2)
        return tile

    def tiles(self, root: int, outer: int | None) -> list[Tile]:
        start = (
            cmath.rect(self.length(root, 2, 0), self.angles[root][2]),
            complex(self.length(root, 2, 1)),
            0j,
        )
        order, centres, found = itertools.count(), dict[int, list[complex]](), list[Tile]()
        # Repeats wait until every face has been placed: in the disc they would multiply past counting.
        queue, reach = [(False, 0.0, next(order), root, start, 0)], 0.0
        while queue and len(found) < len(centres) + _FURTHER_TILES:
            check_time()
            waited, distance, _, flag, triangle, depth = heapq.heappop(queue)
            face, centre, near = self.faces[flag], triangle[2], 0.1 * self.length(flag, 2, 1)
            if waited and (outer is not None or distance > (_RIM if self.curved else 2.2 * reach)):
                break
            if any(abs(self.seen_from(centre, old)) < near for old in centres.get(face, ())):
                continue
            if face in centres and not waited:
                heapq.heappush(queue, (True, distance, next(order), flag, triangle, depth))
                continue
            found.append(tile := self.tile(flag, triangle, depth, not waited))
            centres.setdefault(face, []).append(centre)
            reach = reach if waited else max(reach, *(abs(corners[0]) for corners in tile.triangles))
            for side in zip(tile.flags[::2], tile.triangles[::2], strict=True):
                beyond, placed = self.across(*side, 2)
                if self.faces[beyond] != outer:
                    key = round(abs(placed[2]), 9)
                    heapq.heappush(queue, (waited, key, next(order), beyond, placed, depth + 1))
        return found
