"""The maps and codes that arXiv:2101.09349 gives by parameters."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from stabcas.cas import InputError, Sublattice
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.code import VertexSurface, code_of, surface_code
from stabcas.constructions.surfaces.maps.map import Map, derived, require_size
from stabcas.constructions.surfaces.maps.polygons import Side, glued_map, map_from_faces


def require_least(**values: tuple[int, int]) -> None:
    for name, (value, least) in values.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}, not {brief(value)}")


def torus_map(periods: Sublattice) -> Map:
    """The square lattice modulo two periods. Sector s of vertex v has the flags 8v + 2s and 8v + 2s + 1.

    The sectors run anticlockwise from the north-east, so the default lists give the stabilizer XZZX.
    """
    if periods.dimension != 2:
        raise InputError(f"a torus has two periods, not {periods.dimension}")
    require_size(8 * periods.index)
    vertices, lam = 8 * np.arange(periods.index), np.empty(8 * periods.index, np.int64)
    for step, sides in (((1, 0), ((0, 3), (7, 4))), ((0, 1), ((2, 5), (1, 6)))):
        neighbours = 8 * periods.translation(step)
        for here, there in sides:
            lam[vertices + here], lam[neighbours + there] = neighbours + there, vertices + here
    return derived(lam, np.arange(len(lam)) ^ 1, np.add.outer(vertices, [7, 2, 1, 4, 3, 6, 5, 0]).ravel())


def rotated_toric_code(periods: Sublattice | Sequence[int] | Sequence[Sequence[int]]) -> FiniteCode:
    """XZZX on a torus: an m×n box (Sec. 5.1), or any two period vectors (Sec. 5.2)."""
    lattice = Sublattice(periods)
    graph, proved = torus_map(lattice), None
    if not lattice.hermite[0][1] and min(lattice.sides) > 1:
        proved = min(lattice.sides), "rotated toric codes"
    family = {"family": "rotated-toric", "torus": [list(period) for period in lattice.periods]}
    return code_of(VertexSurface(graph, {}, family, proved))


def cyclic_toric_code(a: int, b: int) -> FiniteCode:
    """The periods (a, b) and (−b, a). Shifting the qubits' numbers by one keeps the code (Theorem 3.9)."""
    require_least(a=(a, 1), b=(b, 1))
    if math.gcd(a, b) > 1 or a == b:
        raise InputError(f"a and b must be coprime and distinct, and are {brief(a)} and {brief(b)}")
    distance = a + b if (a + b) % 2 else max(a, b)
    graph = torus_map(Sublattice([[a, b], [-b, a]]))
    return code_of(
        VertexSurface(graph, {}, {"family": "cyclic-toric", "a": a, "b": b}, (distance, "cyclic toric codes"))
    )


def rotated_surface_code(rows: int, columns: int | None = None) -> FiniteCode:
    """The CSS code of Fig. 5(b), with its qubits row by row. The first square is an X check."""
    m, n = rows, rows if columns is None else columns
    require_least(rows=(m, 2), columns=(n, 2))
    require_size(8 * m * n)
    faces, letters = [], []
    # A square that sticks out is a check of weight 2: X at the top and bottom, Z at the sides.
    for i in range(-1, m):
        for j in polled(range(-1, n)):
            square = [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)]
            face, letter = [a * n + b for a, b in square if 0 <= a < m and 0 <= b < n], "XZ"[(i + j) % 2]
            if len(face) == 4 or (len(face) == 2 and (letter == "X") == (i in (-1, m - 1))):
                faces.append(face)
                letters.append(letter)
    rim = [*range(n - 1), *range(n - 1, m * n - 1, n), *range(m * n - 1, (m - 1) * n, -1)]
    rim += range((m - 1) * n, 0, -n)
    graph = map_from_faces([*faces, rim])
    # Flags are numbered by vertex and then by face. The outer face takes the letter that completes a list.
    named = sorted((vertex, f) for f, face in enumerate(polled([*faces, rim])) for vertex in face)
    found = ["?" if f == len(faces) else letters[f] for _, f in named]
    flags, starts, _ = graph.corners
    lists = {}
    for vertex, corners in enumerate(polled(np.split(flags // 2, starts[1:-1]))):
        text = "".join(found[corner] for corner in corners)
        lists[vertex] = tuple(text.replace("?", "Y" if len(text) == 3 else min("XZ", key=text.count)))
    return surface_code(graph, lists)


def stellated_code(s: int, t: int) -> FiniteCode:
    """s patches of t×t squares round a centre in the plane (Fig. 5). Its distance is conjectured: 2t + 1."""
    require_least(s=(s, 3), t=(t, 1))
    require_size(8 * s * t * (t + 1))
    rim: list[Side] = [(("rim", i), True) for i in range(2 * s)]
    return surface_code(_patchwork(_star(rim), t, rim))


def triangle_code(size: int) -> FiniteCode:
    """The stellated code with three patches, whose sides have `size` qubits."""
    return stellated_code(3, _half(size))


def high_genus_stellated_code(s: int, t: int) -> FiniteCode:
    """The s patches in a 2s-gon with opposite sides identified (Sec. 5.4), of conjectured distance 2t."""
    require_least(s=(s, 3), t=(t, 1))
    if s % 2 == 0:
        raise InputError(f"s must be odd, not {brief(s)}")
    require_size(8 * s * t * t)
    return surface_code(_patchwork(_star([(("rim", i % s), i < s) for i in range(2 * s)]), t))


def circle_packing_code(logical_qubits: int, size: int) -> FiniteCode:
    """A reconstruction of Fig. 19 from the text of Sec. 5.4, of conjectured distance `size`.

    The centres of the circles make a strip of k triangles. Each triangle holds a twist, and each of the
    2k + 1 edges is the diagonal of a patch whose other two corners are twists.
    """
    require_least(logical_qubits=(logical_qubits, 1))
    k, t = logical_qubits, _half(size)
    require_size(8 * (2 * k + 1) * t * (t + 1))
    # Triangle i has the circles i, i + 1 and i + 2. A side is named by its twist and its circle.
    circles = [*range(0, k + 2, 2), *range(k + 1 - k % 2, 0, -2)]
    outer = [
        (a, b, min(a, b, k - 1), k + i)
        for i, (a, b) in enumerate(zip(circles, [*circles[1:], 0], strict=True))
    ]
    inner = [(i + 1, i + 2, i, i + 1) for i in range(k - 1)]
    patches: list[list[Side]] = [
        [((one, a), True), ((other, a), False), ((other, b), True), ((one, b), False)]
        for a, b, one, other in polled(outer + inner)
    ]
    rim = [side for patch in patches[: k + 2] for side in patch[1:3]]
    # Circles 1 and k lie on three patches, so their degree is even with two lobes or none.
    stays = {2 * circles.index(1), 2 * circles.index(k)} if k > 1 else ()
    return surface_code(_patchwork(patches, t, rim, stays))


def _half(size: int) -> int:
    if size < 3 or size % 2 == 0:
        raise InputError(f"size must be odd and at least 3, not {brief(size)}")
    return size // 2


def _star(rim: Sequence[Side]) -> list[list[Side]]:
    s = len(rim) // 2
    return [
        [(("spoke", i), True), *rim[2 * i : 2 * i + 2], (("spoke", (i + 1) % s), False)]
        for i in polled(range(s))
    ]


def _patchwork(
    patches: Sequence[Sequence[Side]], t: int, rim: Sequence[Side] = (), stays: Collection[int] = ()
) -> Map:
    """Cuts each quadrilateral into t×t squares. A rim bounds the outer face.

    Every other edge of the rim gets a lobe, a face of two sides. The alternation skips a beat at the start
    of the sides in `stays`.
    """

    def pieces(side: Side) -> list[Side]:
        name, forwards = side
        return [((name, i), forwards) for i in range(t)[:: 1 if forwards else -1]]

    faces: list[list[Side]] = []
    for p, patch in enumerate(polled(patches)):
        bottom, right, top, left = map(pieces, patch)
        faces += [
            [
                bottom[i] if j == 0 else (("across", p, i, j), True),
                right[j] if i == t - 1 else (("up", p, i + 1, j), True),
                top[t - 1 - i] if j == t - 1 else (("across", p, i, j + 1), False),
                left[t - 1 - j] if i == 0 else (("up", p, i, j), False),
            ]
            for j in polled(range(t))
            for i in range(t)
        ]
    outer, lobe = [], False
    for place, side in enumerate(polled(rim)):
        lobe ^= place in stays
        for name, forwards in pieces(side):
            if lobe := not lobe:
                faces.append([(name, forwards), (("lobe", name), not forwards)])
            outer.append((("lobe", name) if lobe else name, forwards))
    return glued_map([*faces, outer] if rim else faces)
