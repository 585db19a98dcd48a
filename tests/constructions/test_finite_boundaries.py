import pytest

import stabcas
from stabcas.cas import InputError, Ring
from stabcas.codes import weights
from stabcas.constructions.boundaries import cylinder, defect_torus, interface, klein_bottle, patch, planar
from stabcas.constructions.models.bulk import toric_code
from support import reference_rows

PLANAR = reference_rows("products", "planar")


def parameters(code):
    result = stabcas.certify(code, time_limit=None)
    return result.n, result.k, result.distance


@pytest.mark.parametrize("d", [2, 3, 4])
@pytest.mark.parametrize(("a", "b"), [(3, 3), (2, 4)])
def test_patches_of_the_toric_code_are_the_surface_codes(d, a, b):
    code = patch(toric_code(d), [a, b])
    assert parameters(code) == (a * b + (a - 1) * (b - 1), 1, a)
    assert code.stabilizers.width == code.n - 1
    assert set(weights(code.stabilizers).tolist()) <= {3, 4}


def test_a_patch_of_wens_model_is_the_rotated_surface_code():
    assert parameters(patch(stabcas.load("wen-plaquette"), [5, 5], 1, 1, 2, 2)) == (25, 1, 5)


def test_the_logical_qubits_of_a_patch_are_one_less_than_half_its_changes_of_boundary():
    for sides in ("eeee", "eeem", "eemm", "emem"):
        left, bottom, right, top = sides
        changes = sum(a != b for a, b in zip(sides, sides[1:] + sides[:1], strict=True))
        assert patch(toric_code(2), [3, 3], left, right, bottom, top).k == max(0, changes // 2 - 1)


def test_corners_are_completed_where_three_colours_meet():
    code = stabcas.load("color")
    colours = [each.subgroup for each in stabcas.boundaries(code) if each.period == 3]
    assert patch(code, [9, 9], colours[0], colours[1], colours[2], colours[1]).k == 1


def test_shifts_choose_smooth_or_rough_edges():
    code = patch(toric_code(2), [3, 3], shifts={"right": [1, 0], "bottom": [1, 0]})
    assert len(code.structure.region.positions) == 13
    assert parameters(code) == (13, 1, 3)


def test_a_cylinder_encodes_the_anyons_common_to_its_ends():
    assert parameters(cylinder(toric_code(2), [4, 3], "m", "m"))[1:] == (1, 3)
    assert cylinder(toric_code(2), [4, 3], "e", "m").k == 0
    assert [cylinder(stabcas.load("gross"), [9, n], "e", "e").k for n in (5, 6, 12)] == [0, 6, 8]


def test_a_cylinders_turn_is_a_symmetry():
    code = cylinder(stabcas.load("color"), [6, 6], 4, 1)
    assert code.is_symmetry(*code.symmetries)


def test_a_twist_line_halves_the_toric_code_and_a_segment_does_not():
    assert defect_torus(toric_code(2), [4, 4], "trivial").group == toric_code(2).on_torus([4, 4]).group
    assert defect_torus(toric_code(2), [4, 4], 6).k == 1
    assert defect_torus(toric_code(2), [6, 8], 6, 4).k == 2
    assert defect_torus(toric_code(2), [6, 8], "e|m", 4).k == 2


@pytest.mark.parametrize("name", ["three-fermion", "double-semion", "wen-plaquette"])
def test_segments_of_other_defects_are_closed_at_both_ends(name):
    code = stabcas.load(name)
    assert defect_torus(code, [8, 12], 2, 6).degeneracy == code.on_torus([8, 12]).degeneracy


@pytest.mark.parametrize(("d", "homology"), [(2, (2, 2)), (3, (3,)), (4, (2, 4)), (6, (2, 6))])
def test_the_toric_code_on_a_klein_bottle_encodes_its_homology(d, homology):
    code = klein_bottle(toric_code(d), [4, 3], [[1, 0, -1, 0], [0, 1, 0, 1]])
    assert (code.logical_dimensions, code.is_css) == (homology, True)


def test_the_double_semion_has_two_states_on_a_klein_bottle():
    code = stabcas.load("double-semion")
    (mirror,) = (defect for defect in stabcas.defects(code, reverse=True) if defect.invertible)
    assert klein_bottle(code, [5, 3], mirror.subgroup).degeneracy == 2


def test_a_trivial_interface_of_a_code_with_itself_is_its_torus():
    code = stabcas.load("color")
    for size in ([6, 3], [7, 3]):
        assert parameters(interface(code, code, size, "trivial", width=3)) == parameters(code.on_torus(size))


def test_an_interface_that_comes_back_through_a_twist_halves_the_toric_code():
    toric, wen = toric_code(2), stabcas.load("wen-plaquette")
    there, other = (each.subgroup for each in stabcas.defects(toric, wen) if each.invertible)
    back = [[*anyon[2:], *anyon[:2]] for anyon in other.generators]
    assert [interface(toric, wen, [8, 4], there, each).k for each in (None, back)] == [2, 1]


def test_the_definition_of_a_wide_interface_gives_the_same_code():
    keys = {"kind": "interface", "left": "toric", "right": "twisted-z3", "size": [210, 1], "condensed": 1}
    code = stabcas.load(keys)
    assert (code.qudit_dimension, code.degeneracy) == (18, 6)
    assert stabcas.load(code.source.definition).stabilizers == code.stabilizers


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: cylinder(stabcas.load("color"), [8, 7], 3, 3),
            "period 3 does not divide the circumference 7; 6 and 9 work",
        ),
        (lambda: defect_torus(stabcas.load("wen-plaquette"), [6, 1], 3), "2 works"),
        (lambda: patch(stabcas.load("bicycle-long-strings"), [6, 6]), "too small"),
        (lambda: cylinder(stabcas.load("gross"), [1, 12], "e", "e"), "too narrow"),
        (lambda: cylinder(stabcas.load("three-fermion"), [6, 6], 1, 1), "constraints"),
        (lambda: patch(stabcas.load("double-semion"), [6, 6]), "left: no boundary here is named 'm'"),
        (lambda: defect_torus(toric_code(2), [6, 6], 6, 6), "from 1 to 5"),
        (lambda: klein_bottle(stabcas.load("gross"), [1, 12], "e|e"), "too few columns"),
        (lambda: klein_bottle(stabcas.load("three-fermion"), [6, 6], 1), "constraints"),
        (lambda: klein_bottle(stabcas.load("wen-plaquette"), [6, 3], 2), "2 and 4 work"),
        (lambda: interface(toric_code(2), toric_code(3), [6, 6], 1, width=6), "width cannot be 6"),
        (lambda: interface(toric_code(2), toric_code(3), [6, 6], 1, 5), "back: the places in this list"),
        (lambda: interface(toric_code(2), toric_code(3), [6], 1), "two positive integers"),
        (lambda: patch(toric_code(2), [10**9, 10**9]), "limit"),
    ],
)
def test_what_cannot_be_built_is_refused_with_the_reason(build, message):
    with pytest.raises(InputError, match=message):
        build()


def planar_of(row):
    ring = Ring(2, "x y")
    return planar(ring(row["f"]), ring(row["g"]), [row["Lx"], row["Ly"]])


def test_the_tile_rule_gives_a_published_planar_code():
    row = {"f": "x*y^2 + x^2*y^2 + 1", "g": "y + y^2 + x", "Lx": 6, "Ly": 8}
    assert parameters(planar_of(row)) == (88, 6, 6)


@pytest.mark.parametrize("row", PLANAR, ids=lambda row: str(row["n"]))
def test_the_published_planar_codes_have_their_sizes(row):
    assert (planar_of(row).n, planar_of(row).k) == (row["n"], row["k"])


@pytest.mark.slow
@pytest.mark.parametrize("row", [row for row in PLANAR if row["d"] <= 12], ids=lambda row: str(row["n"]))
def test_the_published_planar_codes_have_their_distances(row):
    assert parameters(planar_of(row))[2] == row["d"]


@pytest.mark.slow
def test_the_gross_code_on_a_square_torus_is_288_16_12():
    assert parameters(stabcas.load("gross").on_torus([12, 12])) == (288, 16, 12)
