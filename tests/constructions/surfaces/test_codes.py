import itertools
from functools import reduce

import numpy as np
import pytest
from hypothesis import given, settings

import stabcas
from published import MODELS, published_model
from stabcas.cas import InputError, Matrix, Ring
from stabcas.codes import FiniteCode, commutators, find_distance, weights
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Majorana, MajoranaCode, map_from_faces, surface_code
from stabcas.theorems.strategies.surfaces import glued_maps, maps, surface_codes
from support import all_vectors, reference_rows, span

seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)
TABLE_3 = {
    (5, 4): {(20, 5, 4, False)},
    (6, 4): {(6, 3, 2, False), (15, 6, 2, False), (24, 9, 3, False), (30, 11, 3, True)},
}
# Row s has the distances for t = s, …, 9.
TABLE_4 = ["2323333333", "232333333", "23233343", "2325333", "232343", "23253", "2325", "232", "23", "2"]


def parameters(code):
    return code.n, code.k, find_distance(code).overall.exact


def test_the_default_list_is_the_composition_of_eq_16():
    def compose(p, q):
        half = len(p) // 2
        return [*p[: half - 1], p[half - 1] | q[0], *q[1:-1], q[-1] | p[half], *p[half + 1 :]]

    for length in range(3, 14):
        n = (length - 1) // 2
        blocks = ["XZXZ"] * (n - 1) + ["XYZ" if length % 2 else "XZXZ"]
        paulis = reduce(
            compose, [[{qubit: letter} for letter in block] for qubit, block in enumerate(blocks)]
        )
        rows = [[int(p.get(j, "I") in letters) for p in paulis] for letters in ("XY", "YZ") for j in range(n)]
        assert surfaces.anticommuting_list(length) == Matrix(Ring(2), rows)


@settings(seeded, max_examples=60)
@given(surface_codes(glued_maps(3, (3, 4, 5, 6)), own_lists=True))
def test_k_and_the_distance_are_those_of_brute_force(code):
    checks, n = code.checks.to_array(), code.n
    group, paulis = span(checks, 2), all_vectors(2, 2 * n)
    commuting = paulis[~(paulis @ np.roll(checks, n, 1).T % 2).any(axis=1)]
    logical = [int((p[:n] | p[n:]).sum()) for p in commuting if tuple(p) not in group]
    found = find_distance(code)
    assert (2**code.k, found and found.overall.exact) == (2**n // len(group), min(logical, default=None))


@seeded
@given(maps())
def test_a_homological_code_has_the_homology_of_its_surface_modulo_any_d(graph):
    for d in (2, 3, 4, 6):
        code = surfaces.homological_code(graph, d)
        assert code.logical_dimensions == FiniteCode(code.stabilizers).logical_dimensions
        assert all(map(code.is_symmetry, code.symmetries))


def test_a_vertex_of_degree_2_is_suppressed_and_a_leaf_is_refused():
    tetrahedron = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]
    longer = map_from_faces([[0, 4, 5, 1, 2], [0, 4, 5, 1, 3], *tetrahedron[2:]])
    assert surface_code(longer).group == surface_code(map_from_faces(tetrahedron)).group
    assert parameters(surface_code(longer)) == (4, 1, 2)
    with pytest.raises(InputError, match=r"vertex 4, at flag \d+, is a leaf"):
        surface_code(map_from_faces([[0, 4, 0, 1, 2], *tetrahedron[1:]]))
    with pytest.raises(InputError, match="holds no qubit"):
        surface_code(map_from_faces([[0, 1, 2]] * 2))


@pytest.mark.parametrize("degrees", TABLE_3)
def test_the_enumeration_finds_table_3(degrees):
    graphs = [entry.map for entry in surfaces.regular_maps(*degrees, 400) if not entry.map.checkerboardable]
    assert TABLE_3[degrees] <= {(*parameters(surface_code(graph)), graph.orientable) for graph in graphs}


def test_table_4_is_reproduced():
    for s, row in enumerate(TABLE_4):
        for t, distance in enumerate(row, s):
            assert parameters(surfaces.two_parameter_cyclic_code(s, t)) == (
                s + t + 4,
                1 + s * t % 2,
                int(distance),
            )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("rotated-surface", (25, 1, 5)),
        ("triangle", (19, 1, 5)),
        ("stellated", (32, 2, 5)),
        ("stellated-torus", (13, 2, 4)),
        ("stellated-genus-2", (23, 4, 4)),
        ("cyclic-toric", (13, 1, 5)),
        ("hyperbolic-20", (20, 5, 4)),
        ("hyperbolic-32", (32, 10, 4)),
    ],
)
def test_the_built_in_codes_have_the_parameters_in_the_figures(name, expected):
    code = stabcas.load(name)
    assert parameters(code) == parameters(FiniteCode(code.stabilizers)) == expected


def test_the_default_lists_give_fig_18b_distance_3():
    assert parameters(surface_code(stabcas.load("hyperbolic-32").structure.map)) == (32, 10, 3)


def test_the_triangulated_torus_of_figs_2_and_4():
    torus = stabcas.cas.Sublattice([[2, 2], [-2, 4]])
    steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    ends = [6 * torus.translation(step) + (i + 3) % 6 for i, step in enumerate(steps)]
    turn = np.roll(np.arange(72).reshape(12, 6), -1, 1).ravel()
    graph = surfaces.oriented_map(turn, np.column_stack(ends).ravel())
    majorana, code = surfaces.majorana_surface_code(graph), surface_code(graph)
    assert (majorana.modes, majorana.k, {len(s.modes) for s in majorana.stabilizers}) == (72, 2, {6})
    assert (parameters(code), set(weights(code.stabilizers))) == ((24, 2, 4), {4})


def test_the_homological_codes_of_fig_7():
    toric = surfaces.rotated_toric_code([2, 2]).structure.map
    assert parameters(surfaces.homological_code(toric)) == (8, 2, 2)
    # Shor's code: a line of the projective plane through three vertices, with each edge tripled.
    lunes = [[((i, j), True), ((i, j + 1), False)] for i in range(3) for j in range(2)]
    shor = surfaces.maps.polygons.glued_map([*lunes, [((i, j), True) for j in (0, 2) for i in range(3)]])
    assert (shor.orientable, parameters(surfaces.homological_code(shor))) == (False, (9, 1, 3))


def test_an_improper_embedding_gives_the_planar_code_of_fig_8():
    """A grid whose left and right sides are one vertex. Its top and bottom faces are joined by a tube."""
    rows = [["side", *(f"{i}{j}" for j in range(3)), "side"] for i in range(3)]
    squares = [[a[j], a[j + 1], b[j + 1], b[j]] for a, b in itertools.pairwise(rows) for j in range(4)]
    graph = map_from_faces([rows[0][:-1], rows[2][:-1], *([*dict.fromkeys(square)] for square in squares)])
    planar = surfaces.improper_medial(graph, 0, [0, 1])
    assert (planar.genus, len(planar.twists), parameters(surface_code(planar))) == (0, 4, (18, 1, 3))


@pytest.mark.parametrize("sides", [(2, 2), (2, 5), (3, 3), (4, 3), (4, 6)])
def test_the_rotated_surface_code_is_css_with_its_sides_as_distances(sides):
    found = find_distance(code := surfaces.rotated_surface_code(*sides))
    assert (code.n, code.k, found.x.exact, found.z.exact) == (sides[0] * sides[1], 1, *sides)


def test_the_smallest_cyclic_toric_code_is_the_five_qubit_code():
    assert parameters(surfaces.cyclic_toric_code(1, 2)) == (5, 1, 3)


def test_the_theorems_settle_large_toric_codes_without_a_search():
    for code, distance in [
        (surfaces.cyclic_toric_code(15, 16), 31),
        (surfaces.rotated_toric_code([21, 25]), 21),
    ]:
        assert code.structure.distance_bounds("all").exact == distance


def test_the_face_width_falls_short_of_the_first_distance_in_table_3():
    surface = stabcas.load("hyperbolic-20").structure
    assert surfaces.homological_systole(surface.map.face_vertex) == 6
    assert (surface.decoding_bounds().lower, surface.distance_bounds("all").lower) == (2, 3)


@pytest.mark.slow
@pytest.mark.parametrize("t", range(1, 7))
def test_the_conjectured_distances_of_sec_5_4(t):
    for s in (3, 5, 7, 9):
        assert parameters(surfaces.stellated_code(s, t))[2] == 2 * t + 1
        assert parameters(surfaces.high_genus_stellated_code(s, t))[2] == 2 * t
    for k in range(1, 7):
        # Each of the 2k + 1 patches has t² qubits, and the k + 2 on the rim have t more.
        assert parameters(surfaces.circle_packing_code(k, 2 * t + 1)) == (
            (2 * k + 1) * t * t + (k + 2) * t + k,
            k,
            2 * t + 1,
        )


def test_the_enumeration_finds_a_better_code_than_table_3():
    codes = [surface_code(entry.map) for entry in surfaces.regular_maps(6, 4, 240) if entry.map.flags == 240]
    assert (30, 11, 4) in map(parameters, codes)


def test_a_large_checkerboardable_code_has_its_exact_distance():
    code = surface_code(surfaces.regular_map(3, 6, ["(l*r*t)^24"]))
    assert (code.n, code.k) == (288, 2)
    assert find_distance(code).overall.method == "cycle"
    assert parameters(surfaces.rotated_toric_code([100, 100])) == (10_000, 2, 100)


def test_operators_of_trails_and_cycles_refuse_open_ends():
    surface = surfaces.rotated_toric_code([3, 3]).structure
    with pytest.raises(InputError, match="end at vertex 0, which is no twist"):
        surface.trail_operator([0])
    with pytest.raises(InputError, match="at vertex 0 do not pair off"):
        surface.cycle_operator([0, 1])
    flipped = commutators(surface.cycle_operator([0, 2]), surface.layout.sector_paulis)
    assert flipped.terms.columns.tolist() == [0, 2]


def test_lemma_5_1_verifies_its_hypotheses():
    code = surfaces.rotated_toric_code([3, 3])
    with pytest.raises(InputError, match="no stabilizer moves the operator"):
        surfaces.disjointness_bound(code, code.logical_generators[:, 0], [[[0], [1], [2], [3]]])
    with pytest.raises(InputError, match="disjoint sets"):
        surfaces.disjointness_bound(code, code.logical_generators[:, 0], [[[0, 1], [1, 2]]])


def test_majorana_products_are_those_of_their_matrices():
    x, z = np.array([[0, 1], [1, 0]]), np.diag([1, -1])
    gammas = [np.kron(x, np.eye(2)), np.kron(1j * x @ z, np.eye(2)), np.kron(z, x), np.kron(z, 1j * x @ z)]

    def matrix(operator):
        return 1j**operator.turns * reduce(np.matmul, [gammas[mode] for mode in operator.modes], np.eye(4))

    operators = [
        Majorana(modes, size) for size in range(5) for modes in itertools.combinations(range(4), size)
    ]
    for one in operators:
        column, phase = one.jordan_wigner(2)
        bits, power = column.to_array().ravel(), np.linalg.matrix_power
        pauli = np.kron(*(power(x, bits[i]) @ power(z, bits[2 + i]) for i in range(2)))
        assert np.allclose(matrix(one), np.exp(2j * np.pi * float(phase)) * pauli)
        for other in operators:
            assert np.allclose(matrix(one * other), matrix(one) @ matrix(other))
            assert one.commutes(other) == (one * other == other * one)


def test_a_majorana_code_has_its_distance_and_checks_its_signs():
    even = MajoranaCode(6, (Majorana.hermitian(range(6)),))
    assert (even.k, even.distance().exact) == (2, 2)
    assert MajoranaCode(4, (Majorana.hermitian([1, 2]),)).distance().exact == 1
    assert (
        surfaces.majorana_surface_code(surfaces.cyclic_toric_code(1, 2).structure.map).distance().exact == 6
    )
    with pytest.raises(stabcas.InconsistentCodeError):
        MajoranaCode(4, (Majorana((0, 1), 1), Majorana((2, 3), 1), Majorana((0, 1, 2, 3))))


def test_the_claims_in_the_reference_files_are_proved():
    codes = [published_model(name) for name in MODELS if name.startswith("hyperbolic")]
    assert {verdict for code in codes for verdict in stabcas.certify(code).claims.values()} == {"proved"}


@pytest.mark.parametrize("row", reference_rows("surfaces", "hyperbolic"), ids=lambda row: str(row["n"]))
def test_the_published_hyperbolic_codes(row):
    code = surfaces.homological_code(surfaces.regular_map(row["f"], row["deg"], [row["relator"]]))
    found = find_distance(code)
    assert (code.n, code.k) == (row["n"], row["k_by_euler_formula"])
    assert (found.z.exact, found.x.exact) == (row["distance"], row["dual_distance"])


@pytest.mark.parametrize("row", reference_rows("surfaces", "twists"), ids=lambda row: str(row["n"]))
def test_the_published_twist_codes(row):
    if "stabilizers" in row:
        code = stabcas.load({"kind": "stabilizer", "paulis": row["stabilizers"]})
    else:
        code = FiniteCode(surfaces.rotated_toric_code([row["a1"], row["a2"]]).stabilizers)
    assert parameters(code) == (row["n"], row["k"], row["d"])


def test_the_rhombic_dodecahedron_is_landahls_code():
    assert parameters(surface_code(surfaces.regular_map(4, 3).face_vertex)) == (14, 3, 3)


def test_the_upper_bounds_of_theorems_4_10_and_4_15_need_their_hypothesis_of_low_degree():
    def code_of(opposite):
        return surface_code(surfaces.oriented_map([1, 2, 3, 4, 5, 0, 7, 8, 9, 10, 11, 6], opposite))

    first = code_of([8, 10, 11, 7, 5, 4, 9, 3, 0, 6, 1, 2])
    ((decoding, _),) = first.structure.map.decoding_graph
    assert (parameters(first), surfaces.homological_systole(decoding)) == ((4, 1, 2), 2)
    second = code_of([11, 2, 1, 5, 8, 3, 10, 9, 4, 7, 6, 0])
    visited = np.unique(second.structure.map.ends[second.structure.shortest_trail()])
    assert (parameters(second), len(visited)) == ((4, 1, 2), 1)


def test_the_rotated_surface_code_has_the_rows_and_columns_that_were_asked_for():
    rows, columns = 3, 5
    hx, hz = surfaces.rotated_surface_code(rows, columns).css_checks
    for check in np.vstack([hx.to_array(), hz.to_array()]).reshape(-1, rows, columns):
        assert np.ptp(np.argwhere(check), axis=0).max() == 1
    down, across = np.arange(rows * columns) % columns == 0, np.arange(rows * columns) < columns
    assert not (hz.to_array() @ down % 2).any()
    assert not (hx.to_array() @ across % 2).any()
