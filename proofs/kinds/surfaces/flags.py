"""A map as three involutions of its flags, from the flags themselves, from polygons or from faces."""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

from ...reading import Invalid, Part, require

MAX_FLAGS = 2_000_000
Side = tuple[Hashable, bool]


def orbits(*moves: Sequence[int]) -> list[int]:
    """The number of each point's orbit. Orbits are in the order of their least points."""
    numbers, count = [-1] * len(moves[0]), 0
    for start in range(len(numbers)):
        if numbers[start] < 0:
            numbers[start], queue = count, [start]
            for point in queue:
                for move in moves:
                    if numbers[move[point]] < 0:
                        numbers[move[point]] = count
                        queue.append(move[point])
            count += 1
    return numbers


class Flags:
    """`rounds` has each vertex's sectors, as the flags h, τρh, (τρ)²h, … from its least flag h."""

    def __init__(self, lam: list[int], rho: list[int], tau: list[int]) -> None:
        self.lam, self.rho, self.tau = lam, rho, tau
        for h in range(len(lam)):
            paired = all(move[h] != h and move[move[h]] == h for move in (lam, rho, tau))
            if not (paired and lam[h] != tau[h] and lam[tau[h]] == tau[lam[h]]):
                raise Invalid(f"the axioms of a rotation system fail at flag {h}")
        require(lam and not any(orbits(lam, rho, tau)), "the map is not connected")
        self.vertex_of, self.edge_of, self.face_of = orbits(rho, tau), orbits(lam, tau), orbits(lam, rho)
        self.rounds, self.borders = _rounds(self.vertex_of, rho, tau), _rounds(self.face_of, lam, rho)
        self.orientable = self._two_coloured(True, True, True)
        self.checkerboardable = self._two_coloured(False, False, True)
        characteristic = len(self.rounds) - len(lam) // 4 + len(self.borders)
        self.genus = (2 - characteristic) // (2 if self.orientable else 1)

    def _two_coloured(self, *changes: bool) -> bool:
        """Whether the flags have two colours that just the chosen involutions change."""
        moves = zip((self.lam, self.rho, self.tau), changes, strict=True)
        return any(orbits(*([2 * h + (c ^ change) for h in move for c in (0, 1)] for move, change in moves)))


def _rounds(cell_of: list[int], first: list[int], second: list[int]) -> list[list[int]]:
    rounds: list[list[int]] = []
    for start, cell in enumerate(cell_of):
        if cell == len(rounds):
            rounds.append([start])
            while (flag := second[first[rounds[-1][-1]]]) != start:
                rounds[-1].append(flag)
    return rounds


def glued(polygons: list[list[Side]], vertices: list[int] | None = None) -> Flags:
    """Sides of one name are glued, head to head. Corner i has the flags 2i and 2i + 1, or, given the
    vertex of each corner, corners are first sorted by that."""
    count = sum(map(len, polygons))
    order = sorted(range(count), key=(vertices or range(count)).__getitem__)
    place = sorted(range(count), key=order.__getitem__)
    lam, tau, start = [0] * (2 * count), [0] * (2 * count), 0
    ends: dict[Hashable, list[tuple[int, int]]] = {}
    for polygon in polygons:
        for i, (name, forwards) in enumerate(polygon):
            leaving, arriving = 2 * place[start + i] + 1, 2 * place[start + (i + 1) % len(polygon)]
            lam[leaving], lam[arriving] = arriving, leaving
            ends.setdefault(name, []).append((leaving, arriving) if forwards else (arriving, leaving))
        start += len(polygon)
    for sides in ends.values():
        require(len(sides) == 2, "the faces do not close into a surface")
        for one, other in zip(*sides, strict=True):
            tau[one], tau[other] = other, one
    return Flags(lam, [h ^ 1 for h in range(2 * count)], tau)


def read_faces(part: Part) -> tuple[Flags, list[Any]]:
    """The map, and the names of its vertices."""
    faces = [face.typed(list, "a list") for face in part.items()]
    if not all(face and set(map(type, face)) <= {int, str} for face in faces):
        part.fail("a face is a list of integers or texts")
    if all(len(face) > 1 and face[0] == face[-1] for face in faces):
        faces = [face[:-1] for face in faces]
    names = list(dict.fromkeys(name for face in faces for name in face))
    names = names if str in map(type, names) else sorted(names)
    number = {name: i for i, name in enumerate(names)}
    flags = from_cycles([[number[name] for name in face] for face in faces])
    require(len(flags.rounds) == len(names), "the surface is pinched at a vertex")
    return flags, names


def from_cycles(faces: list[list[int]]) -> Flags:
    """The faces of two sides between two vertices lie in order between the two other sides, if any."""
    steps = [list(pairwise([*face, face[0]])) for face in faces]
    between: dict[frozenset[int], list[tuple[int, int]]] = {}
    for f, face in enumerate(steps):
        for i, step in enumerate(face):
            between.setdefault(frozenset(step), []).append((f, i))
    names: dict[tuple[int, int], Hashable] = {}
    for pair, sides in between.items():
        others = [side for side in sides if len(faces[side[0]]) != 2 or len(pair) == 1]
        lunes = [side for side in sides if len(faces[side[0]]) == 2 and len(pair) == 2]
        one_way = len(pair) == 2 or any(len(faces[f]) == 1 for f, _ in sides)
        require(len(others) in (0, 2) and one_way, "the faces do not close into a surface in just one way")
        row = others[:1] + lunes + others[1:] if others else lunes[1:] + lunes[:1]
        names |= {side: (pair, i // 2) for i, side in enumerate(row)}
    polygons: list[list[Side]] = [
        [(names[f, i], u < v) for i, (u, v) in enumerate(face)] for f, face in enumerate(steps)
    ]
    return glued(polygons, [vertex for face in faces for vertex in face])
