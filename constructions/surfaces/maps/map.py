"""The general rotation system, and the maps derived from it. Sections are those of arXiv:2101.09349."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.maps.orbits import covering, first_points, orbit_numbers, two_colouring
from stabcas.constructions.surfaces.maps.trees import Neighbours, spanning_tree

MAX_FLAGS = 2_000_000
"""Of a map that is given. A derived map may have a few times as many."""


class Corners(NamedTuple):
    """The sectors, vertex by vertex. Those of vertex v are `starts[v]` to `starts[v + 1]`.

    They start at the vertex's least flag h, and go on through τρh, (τρ)²h, and so on: these are `flags`.
    Half-edge i holds ρ·flags[i], and lies between sector i and the next.
    """

    flags: Array
    starts: Array
    of_flag: Array


@dataclass(frozen=True, init=False, eq=False)
class Map:
    """A connected graph on a closed surface, as three involutions of its flags (Definition 2.1).

    A flag is one side of one end of an edge. `lam` moves it along the edge, `rho` round the corner of
    its face, and `tau` across the edge. Vertices, edges and faces are the orbits of ⟨ρ, τ⟩, ⟨λ, τ⟩ and
    ⟨λ, ρ⟩, numbered in the order of their least flags. Loops, multiple edges, leaves and one-edge faces
    are all allowed.

    >>> Map([1, 0, 3, 2], [3, 2, 1, 0], [2, 3, 0, 1])
    <map on the projective plane: 1 vertex, 1 edge, 1 face>
    """

    lam: Array
    rho: Array
    tau: Array

    def __init__(self, lam: ArrayLike, rho: ArrayLike, tau: ArrayLike) -> None:
        moves = permutations("flag", {"lambda": lam, "rho": rho, "tau": tau})
        for name, move in moves.items():
            require_pairing(move, name, "flag", "axiom (i) fails")
        self._hold(*moves.values())
        if flags := np.flatnonzero(self.lam == self.tau)[:1].tolist():
            raise InputError(
                f"axiom (i) fails at flag {flags[0]}: lambda and tau both take it to {self.lam[flags[0]]}, "
                "so its edge has no second end"
            )
        one_way, other_way = self.lam[self.tau], self.tau[self.lam]
        if flags := np.flatnonzero(one_way != other_way)[:1].tolist():
            raise InputError(
                f"axiom (ii) fails at flag {flags[0]}: lambda and tau must commute, but tau then lambda "
                f"gives {one_way[flags[0]]}, and lambda then tau gives {other_way[flags[0]]}"
            )
        if flags := np.flatnonzero(orbit_numbers(*self.moves))[:1].tolist():
            raise InputError(
                f"axiom (iii) fails at flag {flags[0]}: lambda, rho and tau do not reach it from flag 0, "
                "so the graph is not connected"
            )

    def _hold(self, *moves: Array) -> Map:
        for name, move in zip(("lam", "rho", "tau"), moves, strict=True):
            move.flags.writeable = False
            object.__setattr__(self, name, move)
        return self

    @property
    def moves(self) -> tuple[Array, Array, Array]:
        return self.lam, self.rho, self.tau

    @property
    def flags(self) -> int:
        return len(self.lam)

    @cached_property
    def vertex_of(self) -> Array:
        """For each flag, its vertex."""
        return orbit_numbers(self.rho, self.tau)

    @cached_property
    def edge_of(self) -> Array:
        return orbit_numbers(self.lam, self.tau)

    @cached_property
    def face_of(self) -> Array:
        return orbit_numbers(self.lam, self.rho)

    @cached_property
    def degrees(self) -> Array:
        return np.bincount(self.vertex_of) // 2

    @cached_property
    def face_degrees(self) -> Array:
        return np.bincount(self.face_of) // 2

    @property
    def vertices(self) -> int:
        return len(self.degrees)

    @property
    def edges(self) -> int:
        return self.flags // 4

    @property
    def faces(self) -> int:
        return len(self.face_degrees)

    @property
    def twists(self) -> Array:
        """The vertices of odd degree."""
        return np.flatnonzero(self.degrees % 2)

    @cached_property
    def ends(self) -> Array:
        """One row for each edge: the vertex of its least flag, and its other vertex."""
        least = first_points(self.edge_of)
        return np.column_stack([self.vertex_of[least], self.vertex_of[self.lam[least]]])

    @cached_property
    def neighbours(self) -> Neighbours:
        """For each vertex, the other end and the number of each of its edges."""
        found: Neighbours = [[] for _ in range(self.vertices)]
        for edge, (u, v) in enumerate(polled(self.ends.tolist())):
            found[u].append((v, edge))
            found[v].append((u, edge))
        return found

    @cached_property
    def corners(self) -> Corners:
        step, flags = self.tau[self.rho].tolist(), []
        for flag, degree in polled(
            zip(first_points(self.vertex_of).tolist(), self.degrees.tolist(), strict=True)
        ):
            for _ in range(degree):
                flags.append(flag)
                flag = step[flag]
        of_flag = np.empty(self.flags, np.int64)
        of_flag[flags] = of_flag[self.rho[flags]] = np.arange(len(flags))
        return Corners(np.array(flags), np.concatenate([[0], np.cumsum(self.degrees)]), of_flag)

    @property
    def euler_characteristic(self) -> int:
        return self.vertices - self.edges + self.faces

    @cached_property
    def orientable(self) -> bool:
        return two_colouring(*((move, True) for move in self.moves)) is not None

    @property
    def genus(self) -> int:
        """The number of handles or, if the surface is not orientable, of cross-caps."""
        return (2 - self.euler_characteristic) // (2 if self.orientable else 1)

    @cached_property
    def face_edge_matrix(self) -> Matrix:
        """Φ of Sec. 2.3, over Z_2. An edge with one face on both sides has a zero column."""
        edges = np.repeat(np.arange(self.edges), 2)
        return Matrix.from_terms(Ring(2), (self.faces, self.edges), self.dual.ends, edges)

    def checkerboard(self, defect: Iterable[int] = ()) -> Array | None:
        """A colour 0 or 1 for each face that changes across every edge outside the defect, and no other."""
        colours = two_colouring((self.lam, False), (self.rho, False), (self.tau, ~self._on_edges(defect)))
        return None if colours is None else colours[first_points(self.face_of)]

    @cached_property
    def checkerboardable(self) -> bool:
        return self.checkerboard() is not None

    @cached_property
    def defect(self) -> Array:
        """Edges with which as its defect the map is checkerboardable: none, if none are needed (Sec. 4.1)."""
        colours = np.array(spanning_tree(self.dual.neighbours).depths)[self.dual.ends] % 2
        return np.flatnonzero(colours[:, 0] == colours[:, 1])

    @cached_property
    def dual(self) -> Map:
        """Its vertices, edges and faces have the numbers of this map's faces, edges and vertices."""
        return derived(self.tau, self.rho, self.lam)

    @cached_property
    def medial(self) -> Map:
        """Definition 3.4. Its vertex i lies on edge i, and its first faces lie round the vertices."""
        return derived(
            covering(self.rho, False),
            np.concatenate([self.tau, self.lam + self.flags]),
            covering(np.arange(self.flags), True),
        )

    @property
    def face_vertex(self) -> Map:
        """Definition 4.4: a vertex for each vertex and face, and an edge for each sector."""
        return self.medial.dual

    def doubled(self, defect: Iterable[int] | None = None) -> Map:
        """Two copies, cut along a defect and glued across it (Definition 4.3). It is checkerboardable."""
        if self.checkerboardable:
            raise InputError("the map is checkerboardable already, so its double is two separate copies")
        edges = list(self.defect if defect is None else defect)
        if self.checkerboard(edges) is None:
            raise InputError(f"the map is not checkerboardable with the defect {brief(edges)}")
        return derived(
            covering(self.lam, False), covering(self.rho, False), covering(self.tau, self._on_edges(edges))
        )

    @cached_property
    def decoding_graph(self) -> tuple[tuple[Map, Array], ...]:
        """Each component of the decoding graph, with the sector that each of its edges lies in.

        There are two if the map is checkerboardable, embedded in its surface (Lemma 4.5). Otherwise there
        is one, embedded in the doubled surface (Theorem 4.10). Each of their faces is a stabilizer.
        """
        flags = np.arange(self.flags)
        moves = (
            covering(flags, True),
            np.concatenate([self.tau[self.rho[self.tau]], self.lam + self.flags]),
            covering(self.rho, False),
        )
        component, sectors = orbit_numbers(*moves), np.tile(self.corners.of_flag, 2)
        kept = [component == i for i in range(component.max() + 1)]
        parts = [(restricted(moves, chosen), sectors[chosen]) for chosen in kept]
        return tuple((part, of_flag[first_points(part.edge_of)]) for part, of_flag in parts)

    def without_edges(self, edges: Iterable[int]) -> Map:
        """The faces on the two sides of each of these edges become one."""
        gone = self._on_edges(edges)
        smaller = restricted((self.lam, _skipping(self.rho, self.tau, gone), self.tau), ~gone)
        if gone.all() or orbit_numbers(*smaller.moves).any() or smaller.genus != self.genus:
            raise InputError("without these edges, the graph no longer cuts the surface into discs")
        return smaller

    @cached_property
    def suppressed(self) -> Map:
        """Without the vertices of degree 2, whose two edges become one."""
        gone = self.degrees[self.vertex_of] == 2
        if gone.all():
            raise InputError("every vertex has degree 2, so the graph is one cycle and holds no qubit")
        return restricted((_skipping(self.lam, self.rho, gone), self.rho, self.tau), ~gone)

    def _on_edges(self, edges: Iterable[int]) -> Array:
        """For each flag, whether it is on one of these edges."""
        chosen = np.zeros(self.edges, bool)
        for edge in edges:
            if not (isinstance(edge, Integral) and 0 <= int(edge) < self.edges):
                raise InputError(f"the edges are 0 to {self.edges - 1}, and {brief(edge)} is not one")
            chosen[edge] = True
        return chosen[self.edge_of]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Map) and all(map(np.array_equal, self.moves, other.moves))

    def __hash__(self) -> int:
        return hash(tuple(move.tobytes() for move in self.moves))

    def __repr__(self) -> str:
        names = {(True, 0): "sphere", (True, 1): "torus", (False, 1): "projective plane"}
        general = f"{'' if self.orientable else 'non-'}orientable surface of genus {self.genus}"
        counts = [(self.vertices, "vertex", "vertices"), (self.edges, "edge", "edges")]
        words = (
            f"{n} {one if n == 1 else many}" for n, one, many in [*counts, (self.faces, "face", "faces")]
        )
        return f"<map on the {names.get((self.orientable, self.genus), general)}: {', '.join(words)}>"


def derived(lam: Array, rho: Array, tau: Array) -> Map:
    """A map whose axioms hold by construction."""
    return Map.__new__(Map)._hold(lam, rho, tau)


def restricted(moves: Iterable[Array], kept: Array) -> Map:
    """The map on those flags that are kept, which the moves must not leave."""
    numbers = np.cumsum(kept) - 1
    return derived(*(numbers[move[kept]] for move in moves))


def _skipping(move: Array, through: Array, gone: Array) -> Array:
    """`move`, continued by `through` and `move` for as long as it lands on a flag that is gone."""
    onward = np.where(gone, move[through], np.arange(len(move)))
    for _ in range(len(move).bit_length()):
        onward = onward[onward]
    return onward[move]


def require_size(flags: int) -> None:
    if flags > MAX_FLAGS:
        raise LimitError(f"a map with {brief(flags)} flags is past the limit of {MAX_FLAGS:,}")


def permutations(noun: str, given: dict[str, Any]) -> dict[str, Array]:
    """Named lists that must all have one length n, and entries from 0 to n − 1."""
    lengths = {name: len(entries) for name, entries in given.items()}
    size = max(lengths.values())
    if not size or min(lengths.values()) < size:
        found = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(f"each permutation needs one entry for every {noun}, but {found}")
    require_size(size)
    for name, entries in given.items():
        values = entries.tolist() if isinstance(entries, np.ndarray) else entries
        for point, value in enumerate(polled(values)):
            if not ((type(value) is int or isinstance(value, np.integer)) and 0 <= value < size):
                hint = f"; {noun}s are numbered from 0" if value == size and 0 not in values else ""
                raise InputError(
                    f"{name} takes {noun} {point} to {brief(value)}, which is not in 0 to {size - 1}{hint}"
                )
    return {name: np.array(entries, np.int64) for name, entries in given.items()}


def require_pairing(move: Array, name: str, noun: str, failure: str) -> None:
    """Refuses what is not an involution without fixed points."""
    points = np.arange(len(move))
    for point in np.flatnonzero((move == points) | (move[move] != points))[:1].tolist():
        image = move[point]
        cause = "fixes it" if image == point else f"takes it to {image}, and {image} to {move[image]}"
        raise InputError(f"{failure} at {noun} {point}: {name} must swap {noun}s in pairs, but it {cause}")
