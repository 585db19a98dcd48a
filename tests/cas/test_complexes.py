import itertools

import numpy as np
import pytest

from stabcas.cas import InputError, LimitError, Matrix, Ring, Sublattice, Submodule, kernel
from stabcas.cas.complexes import Complex
from stabcas.cas.complexes.pairs import BalancedPairs
from stabcas.cas.complexes.relations import extend, light_relations
from stabcas.cas.groups.finite import FiniteGroup
from support import all_vectors


def line(variable, ring):
    return Complex([Matrix(ring, [[f"1 - {variable}"]])])


@pytest.mark.parametrize("d", [2, 3, 4, 6])
def test_the_torus_of_three_circles_has_binomial_homology(d):
    circle = line("x", Ring(d, "x")).apply(Sublattice([3]).wrap)
    torus = circle.tensor(circle).tensor(circle)
    assert Complex(torus.maps) == torus
    assert [torus.homology(n).invariant_factors for n in range(-1, 5)] == [
        (d,) * k for k in (0, 1, 3, 3, 1, 0)
    ]


def test_the_plane_has_homology_only_at_the_top():
    ring = Ring(6, "x y")
    plane = line("x", ring).tensor(line("y", ring))
    assert [plane.homology(n).invariant_factors for n in plane.degrees] == [(), (), (6,)]


def test_dual_and_shift_move_the_degrees():
    ring = Ring(3, "x y")
    plane = line("x", ring).tensor(line("y", ring))
    assert plane.dual().dual() == plane == plane.shift(2).shift(-2)
    assert plane.dual().degrees == range(-2, 1)
    assert plane.dual().differential(-1) == plane.differential(0).dagger
    assert plane.shift(-1).dual() == plane.dual().shift(1)
    assert plane.tensor(plane.shift(1)) == plane.tensor(plane).shift(1)


def test_maps_that_do_not_compose_to_zero_are_refused():
    ring = Ring(3)
    with pytest.raises(InputError, match=r"maps 1 and 2 do not compose to zero: .* is -1"):
        Complex([Matrix(ring, [[1], [1]]), Matrix(ring, [[1, 1]])])
    with pytest.raises(InputError, match="needs as many columns"):
        Complex([Matrix(ring, [[1], [1]]), Matrix(ring, [[1]])])


@pytest.mark.parametrize("seed", range(12))
def test_balanced_pairs_are_the_orbits_of_pairs(seed):
    random = np.random.default_rng(seed)
    left, right = random.integers(1, 8, 2).tolist()
    generators = [(random.permutation(left), random.permutation(right)) for _ in range(1 + seed % 2)]
    pairs, classes = BalancedPairs(left, right, generators), {p: {p} for p in np.ndindex(left, right)}
    for (on_v, on_w), (v, w) in itertools.product(generators, np.ndindex(left, right)):
        joined = classes[on_v[v], w] | classes[v, on_w[w]]
        classes.update(dict.fromkeys(joined, joined))
    names = {pair: min(members, key=lambda p: p[::-1]) for pair, members in classes.items()}
    listed = sorted(set(names.values()))
    assert list(zip(*pairs.representatives, strict=True)) == listed
    assert pairs.index(*np.array(list(names)).T).tolist() == [*map(listed.index, names.values())]


@pytest.mark.parametrize(("d", "seed"), list(itertools.product([2, 3, 4, 6], range(4))))
def test_light_relations_generate_all_that_brute_force_finds(d, seed):
    random, ring = np.random.default_rng(seed), Ring(d)
    table = random.integers(0, d, (3, 5)) * random.integers(0, 2, (3, 5))
    vectors = all_vectors(d, 5)
    relations = vectors[~(vectors @ table.T % d).any(axis=1)]
    for weight in range(1, 5):
        found = light_relations(Matrix(ring, table), weight, Matrix.zeros(ring, 5, 0))
        assert Submodule(found) == Submodule(
            Matrix(ring, relations[(relations != 0).sum(axis=1) <= weight]).T
        )
        assert np.bincount(found.terms.columns).max(initial=0) <= weight


@pytest.mark.parametrize("d", [2, 3])
def test_the_edges_of_the_cubic_lattice_extend_to_its_cell_complex(d):
    edges = Complex([Matrix(Ring(d, "x y z"), [["1 - x"], ["1 - y"], ["1 - z"]])])
    for weight, ranks in ((3, [1, 3]), (4, [1, 3, 3]), (6, [1, 3, 3, 1])):
        longer = extend(edges, weight)[0]
        assert [longer.rank(n) for n in longer.degrees] == ranks
        assert Complex(longer.maps) == longer
    assert Submodule(kernel(longer.differential(1))) == Submodule(longer.differential(0))


def test_relations_that_never_end_are_refused():
    with pytest.raises(LimitError, match="past the limit of 16 degrees"):
        extend(Complex([Matrix(Ring(4), [[2]])]), 1)


def test_a_presentation_and_permutations_give_one_group():
    presented = FiniteGroup.parse("⟨r, s | r^4 = s^2 = (r*s)^2 = 1⟩")
    permuted = FiniteGroup.from_permutations({"r": [1, 2, 3, 0], "s": [0, 3, 2, 1]})
    assert np.array_equal(presented.table, permuted.table)
    r, s = presented.element("r"), presented.element("s")
    assert (
        presented.left(r)[s] == presented.right(s)[r] == presented.element("r*s") != presented.element("s*r")
    )
    assert presented.centre() == [presented.element("r^2")]
    assert presented.acts_by([np.array([1, 2, 3, 0]), np.array([0, 3, 2, 1])])
    assert not presented.acts_by([np.array([1, 2, 0]), np.array([0, 2, 1])])
