"""Paulis with a given commutation pattern, and the lists at the vertices of a surface code.

Numbers are those of arXiv:2101.09349.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas import InputError, Matrix, Ring
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import brief
from stabcas.codes import commutators
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.maps.map import Map

BITS = Ring(2)


def paulis_with_commutation(pattern: Matrix | ArrayLike) -> Matrix:
    """Columns (X | Z) on the fewest qubits, of which i and j anticommute just where pattern[i, j] is 1.

    They need half the pattern's rank in qubits, and at least one (Theorem C.3).

    >>> paulis_with_commutation([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    [[1, 0, 1],
     [0, 1, 1]]
    """
    given = pattern.to_array() if isinstance(pattern, Matrix) else np.asarray(pattern)
    if given.ndim != 2 or not np.array_equal(given, given.T) or not np.isin(given, (0, 1)).all():
        raise InputError("a commutation pattern is a symmetric matrix of zeros and ones")
    if given.diagonal().any():
        raise InputError(f"Pauli {given.diagonal().argmax()} cannot anticommute with itself")
    rest, xs, zs = given.astype(bool), [], []
    for i in range(len(rest)):
        check_time()
        if rest[i].any():
            # Pauli i gets X and its partner Z on a new qubit, which settles all their commutators.
            x, z = rest[rest[i].argmax()].copy(), rest[i].copy()
            rest[x] ^= z
            rest[z] ^= x
            xs.append(x)
            zs.append(z)
    return Matrix(BITS, np.array(xs + zs) if xs else np.zeros((2, len(rest)), bool))


def qubits_at(degree: int) -> int:
    return (degree - 1) // 2


def chain(degree: int) -> list[tuple[int, ...]]:
    """For each qubit of the default list, the places in the list that hold its X, Z, X, Z or X, Y, Z."""
    return [tuple(sorted({j, j + 1, degree - 2 - j, degree - 1 - j})) for j in range(qubits_at(degree))]


@lru_cache(maxsize=256)
def anticommuting_list(length: int) -> Matrix:
    """The default cyclically anticommuting list, as columns (X | Z) of weight 1 or 2 (Theorem 3.4).

    It is X, Z, X, Z composed by Eq. 16 with further copies of itself and, for an odd length, X, Y, Z last.
    """
    if length < 3:
        raise InputError(f"a cyclically anticommuting list has at least 3 Paulis here, not {length}")
    n, terms = qubits_at(length), []
    for qubit, places in enumerate(chain(length)):
        with_x, with_z = (places[::2], places[1::2]) if len(places) == 4 else (places[:2], places[1:])
        terms += [(qubit, place) for place in with_x] + [(n + qubit, place) for place in with_z]
    return Matrix.from_terms(BITS, (2 * n, length), *np.array(terms).T)


@lru_cache(maxsize=256)
def read_list(paulis: tuple[str, ...], degree: int) -> Matrix:
    """Strings such as "XZ" as columns, if they are a list that a vertex of this degree can have."""
    n = qubits_at(degree)
    if len(paulis) != degree:
        raise InputError(f"the list needs one Pauli for each of {degree} sectors, and has {len(paulis)}")
    for pauli in paulis:
        if len(pauli) != n or set(pauli) - set("IXYZ_"):
            raise InputError(
                f"at degree {degree} each Pauli is {n} of the letters I, X, Y and Z, not {brief(pauli)}"
            )
    letters = np.array([list(pauli) for pauli in paulis], str).T
    columns = Matrix(BITS, np.vstack([np.isin(letters, [*"XY"]), np.isin(letters, [*"YZ"])]))
    places = np.arange(degree)
    ring = Matrix.from_terms(BITS, (degree, degree), places, np.roll(places, 1))
    if wrong := commutators(columns, columns) + ring + ring.T:
        i, j = int(wrong.terms.rows[0]), int(wrong.terms.columns[0])
        need = (
            "neighbours, so they must anticommute"
            if j - i in (1, degree - 1)
            else "apart, so they must commute"
        )
        raise InputError(f"Paulis {i + 1} and {j + 1} of the list, {paulis[i]} and {paulis[j]}, are {need}")
    return columns


def lists_by_faces(graph: Map, paulis: Sequence[str]) -> dict[int, tuple[str, ...]]:
    """One list for all vertices, turned and reflected so that each face has one Pauli at all its corners.

    Vertex 0 has the list as it is given.
    """
    degree = len(paulis)
    if others := graph.degrees[graph.degrees != degree][:1].tolist():
        raise InputError(f"the list has {degree} Paulis, and a vertex has degree {others[0]}")
    read_list(tuple(paulis), degree)
    lam, rho, tau = (move.tolist() for move in graph.moves)
    places = [-1] * graph.flags
    # A flag, its place in the list, and the way along the list that leads across its edge.
    pending = [(0, 0, -1)]
    for flag, place, way in polled(pending):
        if places[flag] >= 0 and paulis[places[flag]] != paulis[place]:
            raise InputError(
                f"no such labelling exists: a face would have both {paulis[places[flag]]} and {paulis[place]}"
            )
        while places[flag] < 0:
            places[flag] = places[rho[flag]] = place
            pending += [(lam[flag], place, way), (lam[rho[flag]], place, -way)]
            flag, place = tau[rho[flag]], (place - way) % degree
    rows = np.array(places)[graph.corners.flags].reshape(-1, degree).tolist()
    return {vertex: tuple(paulis[place] for place in row) for vertex, row in enumerate(polled(rows))}
