"""Maps on every closed surface, and their codes."""

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Sublattice
from stabcas.codes import FiniteCode
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Map
from stabcas.constructions.surfaces.families import torus_map
from stabcas.constructions.surfaces.lists import BITS
from stabcas.constructions.surfaces.maps.polygons import Side, glued_map

# Polygons whose sides are letters. A capital runs backwards.
_SPHERE = ["a", "A"]
_SURFACES = [_SPHERE, ["abAB"], ["aa"], ["abaB"], ["aabbcc"], ["abABcdCD"]]


@st.composite
def glued_maps(draw: st.DrawFn, max_vertices: int = 5, degrees: tuple[int, ...] = (3, 4, 5, 6, 7, 8)) -> Map:
    """Vertices of these degrees, joined at will: loops, multiple edges, one-edge faces and any genus."""
    chosen = draw(st.lists(st.sampled_from(degrees), min_size=1, max_size=max_vertices))
    if sum(chosen) % 2:
        chosen.append(min(degree for degree in degrees if degree % 2))
    starts, pairs, free = np.cumsum([0, *chosen]).tolist(), [], list[int]()
    # Each vertex first takes an edge to an earlier one, so the graph is connected.
    for start, degree in zip(starts, chosen, strict=False):
        ends = list(range(start, start + degree))
        if free:
            pairs.append((free.pop(draw(st.integers(0, len(free) - 1))), ends.pop()))
        free += ends
    rest, twisting = draw(st.permutations(free)), draw(st.booleans())
    lam, rho = np.empty((2, 2 * starts[-1]), np.int64)
    for one, other in [*pairs, *zip(rest[::2], rest[1::2], strict=True)]:
        here = np.array([2 * one, 2 * one + 1])
        there = 2 * other + np.array([0, 1] if twisting and draw(st.booleans()) else [1, 0])
        lam[here], lam[there] = there, here
    for start, degree in zip(starts, chosen, strict=False):
        flags = np.roll(np.arange(2 * start, 2 * (start + degree)), -1).reshape(-1, 2)
        rho[flags] = flags[:, ::-1]
    return Map(lam, rho, np.arange(len(lam)) ^ 1)


@st.composite
def refined_maps(draw: st.DrawFn, max_steps: int = 4, planar: bool = False) -> Map:
    """A surface of low genus, cut up by a star in one face after another. Degrees are 3 or more."""
    words = _SPHERE if planar else draw(st.sampled_from(_SURFACES))
    faces: list[list[Side]] = [
        [((c.lower(), i), c.islower()) for c in word for i in _thirds(c)] for word in words
    ]
    for step in range(draw(st.integers(1, max_steps))):
        long = [face for face in faces if len(face) > 2]
        faces.remove(face := draw(st.sampled_from(long)))
        cuts = sorted(draw(st.sets(st.integers(0, len(face) - 1), min_size=3, max_size=6)))
        for cut, end in zip(cuts, [*cuts[1:], cuts[0] + len(face)], strict=True):
            faces.append([((step, cut), True), *(face + face)[cut:end], ((step, end % len(face)), False)])
    return glued_map(faces).suppressed


def _thirds(letter: str) -> range:
    return range(3)[:: 1 if letter.islower() else -1]


@st.composite
def tori(draw: st.DrawFn, max_side: int = 5) -> list[list[int]]:
    """The periods of a torus, twisted or not."""
    m, n = draw(st.integers(1, max_side)), draw(st.integers(1, max_side))
    return [[m, draw(st.integers(0, n - 1))], [0, n]]


def _torus_map(periods: list[list[int]] | list[int]) -> Map:
    return torus_map(Sublattice(periods))


@st.composite
def _scarred(draw: st.DrawFn) -> Map:
    """A square lattice with one edge removed or contracted, which keeps the distance large."""
    graph = _torus_map([draw(st.integers(3, 5)), draw(st.integers(3, 4))])
    edges = [draw(st.integers(0, graph.edges - 1))]
    return graph.without_edges(edges) if draw(st.booleans()) else graph.dual.without_edges(edges).dual


def maps() -> st.SearchStrategy[Map]:
    """Any map whose degrees are at least 3."""
    return st.one_of(glued_maps(), refined_maps(), _scarred(), even_maps())


def even_maps() -> st.SearchStrategy[Map]:
    """Maps without twists. Some are checkerboardable, and some are not."""
    return st.one_of(glued_maps(degrees=(4, 6, 8)), tori().map(_torus_map), checkerboardable_maps())


def non_checkerboardable_maps() -> st.SearchStrategy[Map]:
    """Maps with twists, and tori with a period of odd length."""
    odd = tori().map(lambda periods: [[periods[0][0] | 1, periods[0][1] & ~1], periods[1]])
    return st.one_of(glued_maps(degrees=(3, 5, 7)), odd.map(_torus_map), _scarred())


def checkerboardable_maps() -> st.SearchStrategy[Map]:
    """Medial maps, whose degrees are 4, and doubled maps, which have higher degrees."""
    return st.one_of(
        st.one_of(glued_maps(3), refined_maps(2)).map(lambda graph: graph.medial),
        glued_maps(3).map(lambda graph: graph if graph.checkerboardable else graph.doubled()),
    )


@st.composite
def _widened(draw: st.DrawFn, width: int) -> Map:
    """Medial maps of medial maps, until the face-width is at least this. It doubles in about two steps."""
    graph = draw((glued_maps(2, (3, 4)) | refined_maps(1)).filter(lambda graph: graph.genus)).medial
    while (surfaces.face_width(graph) or width) < width:
        graph = graph.medial
    return graph


@st.composite
def _wide_with_scar(draw: st.DrawFn, contracted: bool) -> Map:
    """Contracting an edge leaves a vertex of degree 6, and removing one leaves two twists."""
    graph = draw(_widened(3))
    edges = [draw(st.sampled_from(np.flatnonzero(graph.ends[:, 0] != graph.ends[:, 1]).tolist()))]
    return graph.dual.without_edges(edges).dual if contracted else graph.without_edges(edges)


def wide_checkerboardable_maps() -> st.SearchStrategy[Map]:
    """Checkerboardable maps of face-width 2 or more, on surfaces of several genera."""
    return st.one_of(_widened(2), _widened(3), _wide_with_scar(True))


def odd_tori() -> st.SearchStrategy[Map]:
    """Square lattices of face-width 2 or more, with neither twists nor a checkerboard."""
    periods = st.tuples(st.sampled_from([3, 5]), st.sampled_from([0, 2]), st.integers(3, 5))
    return periods.map(lambda drawn: _torus_map([[drawn[0], drawn[1]], [0, drawn[2]]]))


def wide_non_checkerboardable_maps() -> st.SearchStrategy[Map]:
    """Maps that are not checkerboardable, and whose codes have distance 2 or more."""
    return st.one_of(
        odd_tori(), _scarred().filter(lambda graph: not graph.checkerboardable), _wide_with_scar(False)
    )


def wide_maps() -> st.SearchStrategy[Map]:
    """Maps whose codes have distance 2 or more."""
    return wide_checkerboardable_maps() | wide_non_checkerboardable_maps()


@st.composite
def anticommuting_lists(draw: st.DrawFn, length: int) -> tuple[str, ...]:
    """Any extremal cyclically anticommuting list: the default one under some Clifford transvections."""
    columns = surfaces.anticommuting_list(length).to_array()
    n = len(columns) // 2
    for axis in draw(st.lists(st.lists(st.integers(0, 1), min_size=2 * n, max_size=2 * n), max_size=4)):
        columns = (columns + np.outer(axis, np.roll(axis, n) @ columns)) % 2
    return tuple("".join("IXZY"[letter] for letter in row) for row in (columns[:n] + 2 * columns[n:]).T)


@st.composite
def surface_codes(
    draw: st.DrawFn, graphs: st.SearchStrategy[Map] | None = None, own_lists: bool = False
) -> FiniteCode:
    """The codes of maps. With `own_lists`, some vertices do not have the default list."""
    graph = draw(maps() if graphs is None else graphs)
    vertices = draw(st.sets(st.integers(0, graph.vertices - 1), max_size=3)) if own_lists else set()
    lists = {vertex: draw(anticommuting_lists(int(graph.degrees[vertex]))) for vertex in sorted(vertices)}
    return surfaces.surface_code(graph, lists)


def map_of(code: FiniteCode) -> Map:
    if not isinstance(code.structure, surfaces.Surface):
        raise TypeError("this code was not built from a map")
    return code.structure.map


@st.composite
def commutation_patterns(draw: st.DrawFn, max_size: int = 8) -> Matrix:
    """Symmetric matrices over Z_2 with a zero diagonal."""
    size = draw(st.integers(1, max_size))
    bits = draw(st.lists(st.integers(0, 1), min_size=size * size, max_size=size * size))
    upper = np.triu(np.reshape(bits, (size, size)), 1)
    return Matrix(BITS, upper + upper.T)


@st.composite
def cyclic_parameters(draw: st.DrawFn, max_size: int = 30) -> tuple[int, int, int, int]:
    """Consistent (n, p, q, r): those with q = p + 2r modulo n, with the factor that makes k large."""
    p, r, factor = draw(st.integers(1, 6)), draw(st.integers(1, 6)), draw(st.integers(1, 3))
    n = draw(st.integers(p + r + 1, max(p + r + 1, max_size)))
    n += n == p + 2 * r
    return factor * n, factor * p, factor * ((p + 2 * r) % n), factor * r
