import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from stabcas.cas import InputError, LimitError, Sublattice
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Map, map_from_faces, regular_map, regular_maps
from stabcas.constructions.surfaces.families import torus_map
from stabcas.constructions.surfaces.maps.orbits import least_in_orbit
from stabcas.theorems.strategies.surfaces import maps

TETRAHEDRON = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]
K6 = [[0, i, i % 5 + 1] for i in range(1, 6)] + [[i, i % 5 + 1, (i + 2) % 5 + 1] for i in range(1, 6)]
K7 = [[i, (i + step) % 7, (i + 3) % 7] for i in range(7) for step in (1, 2)]
seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)


def shape(graph):
    return graph.vertices, graph.edges, graph.faces, graph.orientable, graph.genus


@pytest.mark.parametrize(
    ("faces", "expected"),
    [
        (TETRAHEDRON, (4, 6, 4, True, 0)),
        ([[*face, face[0]] for face in TETRAHEDRON], (4, 6, 4, True, 0)),
        ([["abcd"[v] for v in face] for face in TETRAHEDRON], (4, 6, 4, True, 0)),
        (K6, (6, 15, 10, False, 1)),
        (K7, (7, 21, 14, True, 1)),
        ([[0, 1]] * 5, (2, 5, 5, True, 0)),
        ([*TETRAHEDRON, [1, 0], [0, 1]], (4, 8, 6, True, 0)),
        ([[0, 0, 1, 2], [0], *TETRAHEDRON[1:]], (4, 7, 5, True, 0)),
    ],
)
def test_faces_give_their_surface(faces, expected):
    assert shape(Map(*map_from_faces(faces).moves)) == expected


@pytest.mark.parametrize(
    ("faces", "message"),
    [
        (TETRAHEDRON[:3], "edge between vertices 1 and 2 borders face 1, .* a face is missing"),
        ([*TETRAHEDRON, [0, 1, 2]], "edge between vertices 0 and 1 borders faces 1, 2, 5"),
        ([*TETRAHEDRON, *([v and v + 3 for v in face] for face in TETRAHEDRON)], "pinched at vertex 0"),
        ([*TETRAHEDRON, *([v + 4 for v in face] for face in TETRAHEDRON)], "from face 1 to face 5"),
        ([[0, 1, 3, 2]] * 4, "cannot say which sides meet"),
        ([[0, 1, 2, 0], *TETRAHEDRON[1:]], "vertex 0 follows itself in face 1"),
        ([], "at least one face"),
    ],
)
def test_faces_that_do_not_close_are_named(faces, message):
    with pytest.raises(InputError, match=message):
        map_from_faces(faces)


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        (([1, 0, 3, 2], [3, 2, 1, 0], [2, 3, 0]), "lambda has 4, rho has 4, tau has 3"),
        (([2, 1, 4, 3], [4, 3, 2, 1], [3, 4, 1, 2]), "lambda takes flag 2 to 4.* numbered from 0"),
        (([1, 0, 3, 2], [3, 2, 1, 0.5], [2, 3, 0, 1]), "rho takes flag 3 to 0.5"),
        (([1, 0, 3, 2], [3, 1, 2, 0], [2, 3, 0, 1]), r"axiom \(i\) fails at flag 1: rho .* fixes it"),
        (([1, 2, 3, 0], [3, 2, 1, 0], [2, 3, 0, 1]), r"axiom \(i\) fails at flag 0: lambda .* 1 to 2"),
        (([1, 0, 3, 2], [3, 2, 1, 0], [1, 0, 3, 2]), r"axiom \(i\) fails at flag 0: .* no second end"),
        (([1, 0, 3, 2, 5, 4], [3, 4, 5, 0, 1, 2], [5, 2, 1, 4, 3, 0]), r"axiom \(ii\) fails at flag 0"),
        ([np.arange(8) ^ i for i in (1, 3, 2)], r"axiom \(iii\) fails at flag 4"),
    ],
)
def test_a_failed_axiom_is_named_with_its_flag(moves, message):
    with pytest.raises(InputError, match=message):
        Map(*moves)


def test_a_networkx_embedding_gives_the_platonic_solids():
    for graph, degrees in [(nx.dodecahedral_graph(), (5, 3)), (nx.octahedral_graph(), (3, 4))]:
        for given_graph in (graph, nx.check_planarity(graph)[1]):
            assert surfaces.isomorphic(surfaces.planar_map(given_graph), regular_map(*degrees))
    with pytest.raises(InputError, match="not planar"):
        surfaces.planar_map(nx.complete_graph(5))


def test_the_systole_and_the_face_width_of_known_maps():
    known = [
        (map_from_faces(TETRAHEDRON), None, None),
        (map_from_faces(K6), 3, 3),
        (map_from_faces(K7).dual, 6, 3),
        (torus_map(Sublattice([7, 4])), 4, 4),
        (torus_map(Sublattice([[3, 4], [-4, 3]])), 7, 4),
    ]
    for graph, systole, width in known:
        assert (surfaces.homological_systole(graph), surfaces.face_width(graph)) == (systole, width)


def test_the_face_width_sees_a_curve_that_separates_the_surface():
    """Two 5×5 tori are joined along one square, so a curve through four vertices parts them."""

    def square(side, x, y):
        points = [((x + i) % 5, (y + j) % 5) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        return [f"{point}{side * (max(point) > 1)}" for point in points]

    cells = [(side, x, y) for side in "ab" for x, y in itertools.product(range(5), repeat=2) if x or y]
    graph = map_from_faces([square(*cell) for cell in cells])
    assert (graph.genus, surfaces.face_width(graph)) == (2, 4)
    assert surfaces.homological_systole(graph.face_vertex) == 10


@seeded
@given(maps())
def test_the_automorphisms_are_all_that_a_plain_search_finds(graph):
    def extends(image):
        images, queue = {0: image}, [0]
        for flag in queue:
            for move in graph.moves:
                if move[flag] not in images:
                    queue.append(move[flag])
                if images.setdefault(move[flag], move[images[flag]]) != move[images[flag]]:
                    return False
        return True

    orbit = least_in_orbit(np.arange(graph.flags), *surfaces.automorphisms(graph)) == 0
    assert orbit.tolist() == [extends(flag) for flag in range(graph.flags)]


@pytest.mark.parametrize(
    ("relators", "error", "message"),
    [
        (["r"], InputError, "collapse the group to order 2, which is no map"),
        (["(rt)^2"], InputError, "faces of degree 5 and vertices of degree 2"),
        (["l*a"], InputError, "all be in l, r and t, or all in a and b"),
        ([], LimitError, "infinite group"),
    ],
)
def test_relators_that_give_no_map_of_the_type_are_refused(relators, error, message):
    with pytest.raises(error, match=message):
        regular_map(5, 4, relators)


def test_greek_letters_name_the_involutions():
    assert (
        regular_map(6, 4, ["(ρλτ)³"])
        == regular_map(6, 4, [r"(\rho\lambda\tau)^3"])
        == regular_map(6, 4, ["(rlt)^3"])
    )


def test_the_square_tilings_of_the_torus_are_listed_by_gaussian_integers():
    """{4,4} has one map for each b ≥ c ≥ 0, with b² + c² squares. It is chiral unless bc(b − c) = 0."""
    pairs = [(b, c) for b in range(1, 8) for c in range(b + 1) if b * b + c * c <= 50]
    expected = sorted((8 * (b * b + c * c), bool(c and b - c)) for b, c in pairs)
    found = regular_maps(4, 4, 400)
    assert sorted((entry.map.flags, entry.chiral) for entry in found) == expected
    for b, c in pairs:
        torus = torus_map(Sublattice([[b, c], [-c, b]]))
        assert sum(surfaces.isomorphic(torus, entry.map) for entry in found) == 1
