"""The flags of each family, from its parameters."""

import math

from ...codes import Torus
from ...reading import Part, Unchecked, require
from .flags import MAX_FLAGS, Flags, Side, from_cycles, glued

Lists = dict[int, list[str]]
PARAMETERS = {
    "triangle": ["size"],
    "rotated-surface": ["rows", "columns"],
    "stellated": ["s", "t"],
    "high-genus-stellated": ["s", "t"],
    "circle-packing": ["logical_qubits", "size"],
    "cyclic-toric": ["a", "b"],
    "rotated-toric": ["torus"],
}


def read_family(keys: Part, family: str) -> tuple[Flags, Lists, int]:
    """The map, its lists, and the lower bound on the distance that arXiv:2101.09349 proves for it."""
    if family == "rotated-toric":
        torus = Torus(keys["torus"], 2)
        return _square_lattice(torus), {}, 1 if torus.periods[0][1] else min(torus.sides)  # Eq. 34
    if family == "cyclic-toric":
        a, b = keys["a"].integer(1), keys["b"].integer(1)
        require(math.gcd(a, b) == 1 and a != b, "a and b are not coprime and distinct")
        torus = Torus(Part([[a, b], [-b, a]]), 2)
        return _square_lattice(torus), {}, a + b if (a + b) % 2 else max(a, b)  # Theorem 3.9
    if family == "rotated-surface":
        rows = keys["rows"].integer(2)
        return *_rotated_surface(rows, keys.get("columns", rows).integer(2)), 1
    require("size" not in keys or keys["size"].integer(3) % 2, "the size is even")
    t = keys["size"].integer() // 2 if "size" in keys else keys["t"].integer(1)
    if family == "circle-packing":
        return _circle_packing(keys["logical_qubits"].integer(1), t), {}, 1
    s, closed = 3 if family == "triangle" else keys["s"].integer(3), family == "high-genus-stellated"
    require(s % 2 or not closed, "s is even")
    _require_size(s * t * t)
    rim: list[Side] = [(i % s, i < s) if closed else (i, True) for i in range(2 * s)]
    patches = [[(-1 - i, True), rim[2 * i], rim[2 * i + 1], (-1 - (i + 1) % s, False)] for i in range(s)]
    return _patchwork(patches, t, [] if closed else rim, []), {}, 1


def _require_size(squares: int) -> None:
    if 8 * squares > MAX_FLAGS:
        raise Unchecked(f"the map is past the limit of {MAX_FLAGS:,} flags")


def _square_lattice(torus: Torus) -> Flags:
    """Cell v has the flags 8v to 8v + 7, anticlockwise from the upper side of its edge to the east."""
    _require_size(torus.index)
    steps = [(1, 0), (0, 1), (0, 1), (-1, 0), (-1, 0), (0, -1), (0, -1), (1, 0)]
    lam = [
        8 * torus.cell([x + dx, y + dy]) + opposite
        for x in range(torus.sides[0])
        for y in range(torus.sides[1])
        for (dx, dy), opposite in zip(steps, [3, 6, 5, 0, 7, 2, 1, 4], strict=True)
    ]
    tau = [h - h % 8 + (h + (1 if h % 2 else -1)) % 8 for h in range(len(lam))]
    return Flags(lam, [h ^ 1 for h in range(len(lam))], tau)


def _rotated_surface(m: int, n: int) -> tuple[Flags, Lists]:
    _require_size(m * n)
    number = {(i, j): i * n + j for i in range(m) for j in range(n)}
    faces, letters = [], ""
    for i, j in ((i, j) for i in range(-1, m) for j in range(-1, n)):
        face = [
            number[point] for point in ((i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)) if point in number
        ]
        if len(face) == 4 or (len(face) == 2 and (i + j) % 2 == (j in (-1, n - 1))):
            faces.append(face)
            letters += "XZ"[(i + j) % 2]
    rim = [(0, j) for j in range(n - 1)] + [(i, n - 1) for i in range(m - 1)]
    faces.append([number[point] for point in rim + [(m - 1 - i, n - 1 - j) for i, j in rim]])
    letters += "?"
    corners = [letters[f] for _, f in sorted((v, f) for f, face in enumerate(faces) for v in face)]
    flags, lists = from_cycles(faces), {}
    for vertex, around in enumerate(flags.rounds):
        known = "".join(corners[h // 2] for h in around)
        lists[vertex] = list(known.replace("?", "Y" if len(known) == 3 else "XZ"[known.count("X") - 1]))
    return flags, lists


def _circle_packing(k: int, t: int) -> Flags:
    _require_size((2 * k + 1) * t * t)
    ring = list(range(0, k + 2, 2)) + list(range(1, k + 2, 2))[::-1]
    diagonals = [(a, ring[(i + 1) % len(ring)]) for i, a in enumerate(ring)]
    twists = [(min(a, b, k - 1), k + i) for i, (a, b) in enumerate(diagonals)] + [
        (i, i + 1) for i in range(k - 1)
    ]
    diagonals += [(i + 1, i + 2) for i in range(k - 1)]
    patches: list[list[Side]] = [
        [((u, a), True), ((v, a), False), ((v, b), True), ((u, b), False)]
        for (a, b), (u, v) in zip(diagonals, twists, strict=True)
    ]
    rim = [side for patch in patches[: len(ring)] for side in patch[1:3]]
    return _patchwork(patches, t, rim, [2 * ring.index(1), 2 * ring.index(k)] if k > 1 else [])


def _patchwork(patches: list[list[Side]], t: int, rim: list[Side], skips: list[int]) -> Flags:
    """Each patch as t×t squares, row by row; a lobe on every other edge of the rim; the outer face."""

    def piece(side: Side, i: int) -> Side:
        return (side[0], i if side[1] else t - 1 - i), side[1]

    faces = []
    for p, patch in enumerate(patches):
        for x, y in ((x, y) for y in range(t) for x in range(t)):
            centre, square = (2 * x + 1, 2 * y + 1), list[Side]()
            for side, (dx, dy), along in zip(
                patch, [(0, -1), (1, 0), (0, 1), (-1, 0)], [x, y, t - 1 - x, t - 1 - y], strict=True
            ):
                inside = 0 <= x + dx < t and 0 <= y + dy < t
                square.append(
                    ((p, centre[0] + dx, centre[1] + dy), dx > dy) if inside else piece(side, along)
                )
            faces.append(square)
    outer: list[Side] = []
    for place, side in enumerate(rim):
        for i in range(t):
            name, forwards = piece(side, i)
            if (len(outer) + sum(place >= skip for skip in skips)) % 2 == 0:
                faces.append([(name, forwards), ((name,), not forwards)])
                name = (name,)
            outer.append((name, forwards))
    return glued([*faces, outer] if outer else faces)
