"""A map with a list of Paulis at each vertex, and the Paulis that its paths stand for.

Numbers are those of arXiv:2101.09349.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stabcas.cas import Matrix
from stabcas.cas.rings.arrays import Array, ranges
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.lists import BITS, anticommuting_list, chain, read_list
from stabcas.constructions.surfaces.maps.homology import homology
from stabcas.constructions.surfaces.maps.map import Map, derived


@dataclass(frozen=True)
class LabelledMap:
    """Vertices without an entry in `lists` have the default list. Those of degree 2 have no qubit.

    Sectors and half-edges are numbered as in `Map.corners`, and qubits vertex by vertex.
    """

    map: Map
    lists: Mapping[int, tuple[str, ...]]

    @cached_property
    def first_qubits(self) -> Array:
        """Of each vertex, and then the number of qubits."""
        return np.concatenate([[0], np.cumsum((self.map.degrees - 1) // 2)])

    @cached_property
    def _sorts(self) -> dict[tuple[int, tuple[str, ...] | None], list[int]]:
        """The vertices with each degree and list."""
        found: dict[tuple[int, tuple[str, ...] | None], list[int]] = {}
        for vertex, degree in enumerate(polled(self.map.degrees.tolist())):
            if degree > 2:
                found.setdefault((degree, self.lists.get(vertex)), []).append(vertex)
        return found

    @cached_property
    def sector_paulis(self) -> Matrix:
        """One column (X | Z) for each sector."""
        n, starts, rows, columns = int(self.first_qubits[-1]), self.map.corners.starts, [], []
        for (degree, paulis), vertices in polled(self._sorts.items()):
            local = anticommuting_list(degree) if paulis is None else read_list(paulis, degree)
            half, qubit = np.divmod(local.terms.rows, local.height // 2)
            rows.append(np.add.outer(self.first_qubits[vertices], half * n + qubit).ravel())
            columns.append(np.add.outer(starts[vertices], local.terms.columns).ravel())
        return Matrix.from_terms(BITS, (2 * n, starts[-1]), np.concatenate(rows), np.concatenate(columns))

    @cached_property
    def face_paulis(self) -> Matrix:
        """The stabilizer of each face: the product of its sectors' Paulis (Definition 3.3)."""
        rows, sectors, _, _ = self.sector_paulis.terms
        faces = self.map.face_of[self.map.corners.flags[sectors]]
        return Matrix.from_terms(BITS, (self.sector_paulis.height, self.map.faces), rows, faces)

    @cached_property
    def flag_labels(self) -> Array:
        """Numbers that are equal for two flags just if their sectors have the same local Pauli."""
        labels, known = np.zeros(self.map.flags // 2, np.int64), dict[object, int]()
        for (degree, paulis), vertices in polled(self._sorts.items()):
            local = anticommuting_list(degree) if paulis is None else read_list(paulis, degree)
            columns, rows, _, _ = local.T.terms
            parts = np.split(rows, np.searchsorted(columns, np.arange(1, degree)))
            numbers = [known.setdefault(part.tobytes(), len(known)) for part in parts]
            labels[np.add.outer(self.map.corners.starts[vertices], np.arange(degree))] = numbers
        return labels[self.map.corners.of_flag]

    @cached_property
    def split(self) -> LabelledMap:
        """The same code, with each default list on vertices of degrees 3 and 4 (Corollary 3.10)."""
        degrees, (flags, starts, _) = self.map.degrees.tolist(), self.map.corners
        if all(degree in (3, 4) or vertex in self.lists for vertex, degree in enumerate(degrees)):
            return self
        # New corner i lies in the old sector sectors[i], and has the flags 2i and 2i + 1.
        sectors, following, lists, count = list[int](), list[int](), {}, 0
        inner = []
        for vertex, degree in enumerate(polled(degrees)):
            whole = degree == 2 or vertex in self.lists
            if vertex in self.lists:
                lists[count] = self.lists[vertex]
            for link, places in enumerate([tuple(range(degree))] if whole else chain(degree)):
                first, last = len(sectors), len(sectors) + len(places) - 1
                sectors += [starts[vertex] + place for place in places]
                following += [*range(first + 1, last + 1), first]
                count += degree > 2
                if link:
                    # The edge to the qubit before leaves that one between its second and third corners.
                    inner += [(2 * (first - 3) + 1, 2 * first), (2 * (first - 2), 2 * last + 1)]
        tau, lam, image = np.full((3, 2 * len(sectors)), -1)
        tau[1::2], tau[2 * np.array(following)] = 2 * np.array(following), np.arange(1, len(tau), 2)
        pairs = np.array(inner, np.int64).reshape(-1, 2)
        lam[pairs] = pairs[:, ::-1]
        old = np.column_stack([flags[sectors], self.map.rho[flags[sectors]]]).ravel()
        outer = np.flatnonzero(lam < 0)
        image[old[outer]] = outer
        lam[outer] = image[self.map.lam[old[outer]]]
        return LabelledMap(derived(lam, np.arange(len(lam)) ^ 1, tau).suppressed, lists)

    @cached_property
    def logical_cycles(self) -> Matrix:
        """Columns over the sectors: a basis of the homology of the decoding graph."""
        parts = []
        for part, sectors in self.map.decoding_graph:
            cycles = homology(part).cycles
            shape = (2 * self.map.edges, cycles.width)
            parts.append(Matrix.from_terms(BITS, shape, sectors[cycles.terms.rows], cycles.terms.columns))
        return Matrix.hstack(*parts)

    def omega(self, edges: Matrix) -> Matrix:
        """The Pauli of each column of edges, which must be cycles and paths between twists (Sec. 4.5)."""
        return self.mu(self.halves @ edges)

    def sigma(self, sectors: Matrix) -> Matrix:
        """For each column, the Pauli that anticommutes with just these sectors' Paulis (Sec. 4.2).

        A column must be a sum of paths of the decoding graph from face to face.
        """
        return self.mu(self.majoranas(sectors))

    def majoranas(self, sectors: Matrix) -> Matrix:
        """The half-edges whose Majoranas make `sigma`. A twist's own Majorana makes their number even."""
        return _runs(sectors, 0)

    def mu(self, half_edges: Matrix) -> Matrix:
        """The Pauli of each product of Majoranas that commutes with the vertex stabilizers (Eq. 77).

        Where a column has an odd number of a twist's half-edges, it has the twist's own Majorana too.
        """
        starts = self.map.corners.starts
        # The vertex stabilizer trades a twist's own Majorana for all its half-edges.
        vertices, columns, _, _ = self.parities(half_edges).terms
        degrees = self.map.degrees[vertices]
        rest = Matrix.from_terms(
            BITS, half_edges.shape, ranges(starts[vertices], degrees), np.repeat(columns, degrees)
        )
        return self.sector_paulis @ _runs(half_edges + rest, 1)

    def parities(self, half_edges: Matrix) -> Matrix:
        """For each vertex and column, the number of half-edges modulo 2."""
        rows, columns, _, _ = half_edges.terms
        vertices = self.map.vertex_of[self.map.corners.flags[rows]]
        return Matrix.from_terms(BITS, (self.map.vertices, half_edges.width), vertices, columns)

    @cached_property
    def halves(self) -> Matrix:
        """Takes a set of edges to the set of their half-edges."""
        edges = self.map.edge_of[self.map.rho[self.map.corners.flags]]
        return Matrix.from_terms(BITS, (len(edges), self.map.edges), np.arange(len(edges)), edges)


def _runs(marks: Matrix, shift: int) -> Matrix:
    """Pairs off each column's rows in order, and fills from each pair's first to before its second."""
    columns, rows, _, _ = marks.T.terms
    lengths = rows[1::2] - rows[::2]
    filled = ranges(rows[::2] + shift, lengths)
    return Matrix.from_terms(BITS, marks.shape, filled, np.repeat(columns[::2], lengths))
