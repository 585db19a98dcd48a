"""Majorana operators and codes, with their signs (Secs. 3.1 and 3.2 of arXiv:2101.09349)."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from stabcas.cas import InputError, Matrix
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array, ranges
from stabcas.codes import Distance, FiniteCode, find_distance
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.labelled import LabelledMap
from stabcas.constructions.surfaces.lists import BITS
from stabcas.constructions.surfaces.maps.map import Map


@dataclass(frozen=True)
class Majorana:
    """i^turns times the product of the Majoranas γ_j for j in `modes`, which increase.

    >>> Majorana((1,)) * Majorana((0, 2), 1)
    -iγ0γ1γ2
    """

    modes: tuple[int, ...] = ()
    turns: int = 0

    def __post_init__(self) -> None:
        modes = tuple(map(int, self.modes))
        if list(modes) != sorted(set(modes)) or min(modes, default=0) < 0:
            raise InputError(
                f"modes must increase from 0 up, unlike {brief(modes)}; multiply to reorder them"
            )
        object.__setattr__(self, "modes", modes)
        object.__setattr__(self, "turns", self.turns % 4)

    @staticmethod
    def hermitian(modes: Iterable[int]) -> Majorana:
        """The product of 2m Majoranas in increasing order, times i^m (Eq. 9)."""
        ordered = tuple(sorted(modes))
        return Majorana(ordered, len(ordered) // 2)

    def __mul__(self, other: Majorana) -> Majorana:
        """Eq. 7."""
        swaps = sum(len(self.modes) - bisect_right(self.modes, mode) for mode in other.modes)
        return Majorana(tuple(sorted({*self.modes} ^ {*other.modes})), self.turns + other.turns + 2 * swaps)

    def commutes(self, other: Majorana) -> bool:
        return (len(self.modes) * len(other.modes) + len({*self.modes} & {*other.modes})) % 2 == 0

    def jordan_wigner(self, qubits: int) -> tuple[Matrix, Fraction]:
        """Eq. 8, as a column (a | b) and the phase p of exp(2πi·p)·X^a·Z^b."""
        if self.modes and self.modes[-1] >= 2 * qubits:
            raise InputError(f"{qubits} qubits have the modes 0 to {2 * qubits - 1}, not {self.modes[-1]}")
        modes = np.array(self.modes, np.int64)
        # γ_2k is X_k·Z_<k, and γ_2k+1 is i·X_k·Z_≤k. In this order, no Z comes before an X on its qubit.
        ends = np.concatenate([[0] * (len(modes) % 2), (modes + 1) // 2]).astype(np.int64)
        rows = np.concatenate([modes // 2, qubits + ranges(ends[::2], ends[1::2] - ends[::2])])
        column = Matrix.from_terms(BITS, (2 * qubits, 1), rows, np.zeros_like(rows))
        return column, Fraction((self.turns + int((modes % 2).sum())) % 4, 4)

    def __repr__(self) -> str:
        return ("", "i", "-", "-i")[self.turns] + ("".join(f"γ{mode}" for mode in self.modes) or "I")


@dataclass(frozen=True)
class MajoranaCode:
    """Commuting products of even weight, on an even number of modes, that do not generate −I."""

    modes: int
    stabilizers: tuple[Majorana, ...]
    jordan_wigner: FiniteCode = field(init=False, repr=False, compare=False)
    """The same code, with its signs, on half as many qubits."""

    def __post_init__(self) -> None:
        if self.modes % 2 or self.modes < 2:
            raise InputError(f"the number of modes must be even and positive, not {brief(self.modes)}")
        for i, stabilizer in enumerate(self.stabilizers):
            if len(stabilizer.modes) % 2:
                raise InputError(f"stabilizer {i + 1} has odd weight, so it does not keep fermion parity")
        images = [stabilizer.jordan_wigner(self.modes // 2) for stabilizer in polled(self.stabilizers)]
        columns = Matrix.hstack(Matrix.zeros(BITS, self.modes, 0), *(column for column, _ in images))
        object.__setattr__(self, "jordan_wigner", FiniteCode(columns, phases=tuple(p for _, p in images)))

    @property
    def k(self) -> int:
        return len(self.jordan_wigner.logical_dimensions)

    def distance(self) -> Distance | None:
        """The fewest modes, odd or even, in a logical operator. The witness has X on those modes."""
        rows = [i for i, stabilizer in enumerate(self.stabilizers) for _ in stabilizer.modes]
        modes = [mode for stabilizer in self.stabilizers for mode in stabilizer.modes]
        checks = Matrix.from_terms(BITS, (len(self.stabilizers), self.modes), rows, modes)
        found = find_distance(FiniteCode.css(checks, checks))
        return found.x if found else None


@dataclass(frozen=True)
class MajoranaSurfaceCode(MajoranaCode):
    """Its stabilizers are those of the vertices, and then those of the faces."""

    map: Map
    labels: Array = field(repr=False, compare=False)
    """The mode of each half-edge of `Map.corners`. The twists' own modes follow these, in order."""

    @cached_property
    def _half_edges(self) -> Array:
        return np.argsort(self.labels)

    def on_qubits(self, operator: Majorana) -> Matrix:
        """The Pauli, up to phase, that an operator is in `surface_code(map)` (Appendix E)."""
        for vertex, stabilizer in enumerate(self.stabilizers[: self.map.vertices]):
            if not stabilizer.commutes(operator):
                raise InputError(f"the operator does not commute with the stabilizer of vertex {vertex}")
        if operator.modes and operator.modes[-1] >= self.modes:
            raise InputError(f"the modes are 0 to {self.modes - 1}, not {operator.modes[-1]}")
        rows = self._half_edges[[mode for mode in operator.modes if mode < len(self.labels)]]
        return LabelledMap(self.map, {}).mu(Matrix.from_terms(BITS, (len(self.labels), 1), rows, 0 * rows))


def majorana_surface_code(graph: Map) -> MajoranaSurfaceCode:
    """Definition 3.1: a Majorana on each half-edge and twist, and a stabilizer on each vertex and face."""
    flags, starts, _ = graph.corners
    leaving = graph.rho[flags]
    half_edge = np.empty(graph.flags, np.int64)
    half_edge[leaving] = half_edge[graph.tau[leaving]] = np.arange(len(flags))
    opposite = half_edge[graph.lam[leaving]]
    if graph.checkerboardable:
        firsts = np.array(_euler_tour(graph, opposite.tolist()))
    else:
        firsts = np.flatnonzero(np.arange(len(flags)) < opposite)
    labels = np.argsort(np.column_stack([firsts, opposite[firsts]]).ravel())
    at_vertices = [part.tolist() for part in np.split(labels, starts[1:-1])]
    for i, twist in enumerate(graph.twists):
        at_vertices[twist].append(len(labels) + i)
    on_faces: list[list[int]] = [[] for _ in range(graph.faces)]
    for flag in polled(np.flatnonzero(graph.face_of != graph.face_of[graph.tau])):
        on_faces[graph.face_of[flag]].append(labels[half_edge[flag]])
    stabilizers = tuple(map(Majorana.hermitian, polled(at_vertices + on_faces)))
    return MajoranaSurfaceCode(len(labels) + len(graph.twists), stabilizers, graph, labels)


def _euler_tour(graph: Map, opposite: list[int]) -> list[int]:
    """The half-edge by which a closed trail through every edge enters each, by Hierholzer's method."""
    flags, starts, _ = graph.corners
    vertex_of, unused = graph.vertex_of[flags].tolist(), [True] * len(flags)
    exits = [iter(range(starts[v], starts[v + 1])) for v in range(graph.vertices)]
    trail, tour = list[int](), list[int]()
    while len(tour) < graph.edges:
        vertex = vertex_of[opposite[trail[-1]]] if trail else 0
        if (way := next((way for way in exits[vertex] if unused[way]), None)) is None:
            tour.append(trail.pop())
        else:
            unused[way] = unused[opposite[way]] = False
            trail.append(way)
    return tour[::-1]
