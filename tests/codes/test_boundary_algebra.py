import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, Matrix, QuadraticForm, Ring, Subgroup, is_isometric
from stabcas.cas.groups.lagrangian import require_lagrangian
from stabcas.codes import LatticeCode, commutators, paulis
from stabcas.codes.boundary import BoundaryAlgebra, BoundaryAnyons, Cut, DefectAlgebra
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.strip import Strip

x, y = Ring(2, "x y").gens
SMOOTH, ROUGH = Cut("right", [1, 0]), Cut("left", [0, 1])


def test_the_fish_code_has_secondary_operators_on_the_upper_half_plane():
    fish = stabcas.load("toric-fish")
    algebra = BoundaryAlgebra(fish, Cut("bottom"))
    assert algebra.secondary.width == 1
    assert algebra.secondary.terms.exponents[:, 1].min() >= 0
    violated = commutators(algebra.bulk_terms, algebra.secondary).terms.exponents
    assert (violated[:, 1] < 0).all()
    assert not BoundaryAlgebra(stabcas.load("toric"), Cut("bottom")).secondary


@pytest.mark.parametrize(
    ("f", "g", "secondary"),
    [
        (y**2 * (x + x**2 + y**3), x**2 * (y + y**2 + x**3), 0),  # Eq. 58
        (x + x**2 + y**3, y + y**2 + x**3, 1),  # Eq. 59
        (x + x**2 + y**2, y + y**2 + x**-3, 0),  # Eq. 62
        (y**2 * (x + x**2 + y**2), x**2 * (y + y**2 + x**-3), 0),  # Eq. 63
        (x + x**2 + y**-3, y + y**2 + x**2, 1),  # Table 2's (2, −3) code
    ],
)
def test_which_bicycle_codes_have_secondary_operators(f, g, secondary):
    code = LatticeCode.bicycle(f, g)
    assert [BoundaryAlgebra(code, cut).secondary.width for cut in (SMOOTH, ROUGH)] == [secondary] * 2


def generators_with_strings_of_length(anyons, length):
    return len(anyons.group.fixed(anyons.translation(length)).invariant_factors)


def test_the_bicycle_codes_have_the_published_string_lengths():
    gross = BoundaryAlgebra(LatticeCode.bicycle(x + x**2 + y**3, y + y**2 + x**3)).anyons
    counts = [generators_with_strings_of_length(gross, n) for n in range(1, 13)]
    assert counts == [0, 0, 8, 0, 0, 12, 0, 0, 8, 0, 0, 16]
    long = BoundaryAlgebra(stabcas.load("bicycle-long-strings")).anyons
    assert [generators_with_strings_of_length(long, n) for n in (1023, 341, 93, 33)] == [20, 0, 0, 0]


def test_a_boundary_tells_a_theory_from_its_mirror_image():
    code = stabcas.load("twisted-z3")
    for cut in (Cut(), Cut("top"), Cut((-2, 3), [1, -1])):
        form = BoundaryAlgebra(code, cut).anyons.form
        assert is_isometric(form, code.anyons.form)
        assert not is_isometric(form, -code.anyons.form)


def test_a_strip_that_is_too_narrow_loses_the_shifted_double_semion():
    frame = BoundaryAlgebra(stabcas.load("double-semion-shifted")).frame

    def fusion_group(width):
        meeting = Strip(width).flatten(strips.translates(frame.bulk, width, (1, 0)))
        gauge = stabcas.cas.kernel(paulis.syndrome_map(meeting))
        return BoundaryAnyons(commutators(gauge, gauge)).fusion_group

    assert frame.strip.width == 4
    assert [fusion_group(width) for width in (3, 4, 5)] == [(), (2, 2), (2, 2)]
    assert frame.anyons.fusion_group == (2, 2)


def test_bulk_terms_include_products_whose_outer_parts_cancel():
    toric = stabcas.load("toric")
    mixed = LatticeCode(toric.stabilizers @ Matrix(toric.ring, [[1, x**-3], [0, 1]]))
    assert BoundaryAlgebra(mixed).width > BoundaryAlgebra(toric).width
    assert BoundaryAlgebra(mixed).bulk_terms.width == 3
    assert BoundaryAlgebra(mixed).gram.shape == BoundaryAlgebra(toric).gram.shape


def test_constraints_run_whole_through_a_defect():
    code = stabcas.load("three-fermion")
    algebra = DefectAlgebra(code)
    assert algebra.anyons.fusion_group == (2, 2, 2, 2)
    assert algebra.is_isometry
    assert not commutators(code.constraints, Matrix.hstack(algebra.primary, algebra.secondary))
    assert BoundaryAlgebra(code).edge_form.spin_counts() == code.anyons.form.spin_counts()


def doubled(order, spin, mutual, second_mutual):
    spins = [spin, spin]
    twice = 2 * stabcas.cas.groups.quadratic.as_turn(spin)
    first, second = (
        QuadraticForm([order] * 2, spins, [[twice, b], [b, twice]]) for b in (mutual, second_mutual)
    )
    return first + second


@pytest.mark.parametrize(
    ("source", "target", "images", "preimages"),
    [
        (  # Eq. 52, left, and the inverse that follows from it
            doubled(4, "1/4", "1/4", "3/4"),
            doubled(4, 0, "1/4", "1/4"),
            [[1, 1, 0, 0], [2, 3, 1, 3], [0, 0, 1, 1], [3, 1, 1, 2]],
            [[1, 3, 3, 2], [0, 1, 1, 2], [3, 2, 0, 3], [1, 2, 1, 1]],
        ),
        (  # Eq. 57
            doubled(2, "1/2", "1/2", "1/2"),
            doubled(2, 0, "1/2", "1/2"),
            [[1, 1, 0, 0], [1, 0, 1, 1], [0, 0, 1, 1], [1, 1, 1, 0]],
            [[0, 1, 1, 0], [1, 1, 1, 0], [1, 0, 0, 1], [1, 0, 1, 1]],
        ),
    ],
)
def test_the_published_maps_between_doubled_theories_are_isometries(source, target, images, preimages):
    forward, backward = np.array(images).T, np.array(preimages).T
    assert Subgroup(target.group, forward).size == target.group.size
    assert target.pullback(source.group, forward) == source
    assert np.array_equal(target.group.apply(forward, backward), target.group.identity())


@pytest.mark.parametrize(("first", "second"), [("six-semion", "toric-z4"), ("three-fermion", "toric")])
def test_those_theories_are_found_on_the_defects(first, second):
    assert is_isometric(*(DefectAlgebra(stabcas.load(name)).anyons.form for name in (first, second)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lefft"], "did you mean 'left'"),
        ([(2, 4)], "no common factor"),
        (["top", [0.5]], "integer"),
        ([(1, 999)], "limit"),
    ],
)
def test_a_bad_cut_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Cut(*arguments)


def test_two_subgroups_of_eq_54_are_not_lagrangian():
    form = doubled(2, 0, "1/2", "1/2") + doubled(2, 0, "1/2", "1/2")
    e1, m1, e2, m2, e3, _, e4, m4 = np.eye(8, dtype=int)
    with pytest.raises(InputError, match="braiding 1/2"):
        require_lagrangian(form, [e1, e2, m1 + e4, e3 + m4])
    with pytest.raises(InputError, match="spin 1/2"):
        require_lagrangian(form, [m1 + e3, e1 + m1, m2 + m4, e2 + e4])
