import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from stabcas.cas import InputError, QuadraticForm, count_lagrangians, lagrangian_subgroups
from stabcas.cas.groups.lagrangian import require_lagrangian


def plane(n, spin=0):
    return QuadraticForm([n, n], [spin, spin], [[2 * spin, Fraction(1, n)], [Fraction(1, n), 2 * spin]])


def stack(forms):
    return sum(forms, QuadraticForm([], []))


def random_form(rng, orders, limit):
    form = stack([])
    while True:
        n = rng.choice(orders)
        unit = rng.choice([a for a in range(1, 2 * n) if math.gcd(a, n) == 1 and a * n % 2 == 0])
        cyclic = QuadraticForm([n], [Fraction(unit, 2 * n)])
        block = rng.choice([cyclic, cyclic, cyclic, cyclic + -cyclic, plane(n), plane(n, Fraction(1, n))])
        if form.group.size * block.group.size > limit:
            return form
        form += block


def by_growing(form):
    """Every Lagrangian subgroup as a set of elements, by adding one boson at a time."""
    columns = form.all_columns()
    bosons = np.flatnonzero(form.spin_numerators(columns) == 0)
    trivial = form.braiding_numerators(columns, columns) == 0
    orders = np.array(form.group.orders).reshape(-1, 1, 1)
    sums = np.ravel_multi_index(tuple((columns[:, :, None] + columns[:, None, :]) % orders), orders.ravel())
    queue, seen, found = [frozenset([0])], set(), 0
    for subgroup in queue:
        orthogonal = trivial[list(subgroup)].all(axis=0)
        found += orthogonal.sum() == len(subgroup)
        for boson in bosons[orthogonal[bosons]]:
            larger, coset = set(subgroup), sums[list(subgroup), boson]
            while coset[0] not in larger:
                larger.update(coset.tolist())
                coset = sums[coset, boson]
            if (larger := frozenset(larger)) not in seen and larger != subgroup:
                seen.add(larger)
                queue.append(larger)
    return found


@pytest.mark.parametrize("orders", [[2], [2, 4], [2, 4, 8], [4, 8, 16], [3, 9], [3, 9, 27], [2, 3, 5, 6]])
def test_the_count_and_the_listing_agree_with_brute_force(orders):
    rng, positive = random.Random(str(orders)), 0
    while positive < 4:
        form = random_form(rng, orders, 64 if orders == [2] else 730)
        if form.group.rank and math.isqrt(form.group.size) ** 2 == form.group.size:
            listed = list(lagrangian_subgroups(form))
            assert count_lagrangians(form) == len(set(listed)) == len(listed) == by_growing(form)
            assert all(require_lagrangian(form, subgroup.generators) == subgroup for subgroup in listed)
            positive += bool(listed)


@pytest.mark.parametrize("orders", [[2, 4], [4, 8], [2, 8, 16], [4, 16, 32], [3, 27, 81]])
def test_the_count_agrees_with_the_listing_on_larger_groups(orders):
    rng, compared = random.Random(str(orders)), 0
    while compared < 4:
        form = random_form(rng, orders, max(orders) ** 2 << rng.randrange(7))
        if 1 < (count := count_lagrangians(form)) < 40:
            assert len(set(lagrangian_subgroups(form))) == count
            compared += 1


def test_stacks_of_toric_codes_have_the_published_counts():
    counts = [count_lagrangians(stack([plane(2)] * n)) for n in (0, 1, 2, 3, 4, 5, 8, 10)]
    assert counts == [1, 2, 6, 30, 270, 4590, 1_270_075_950, 167_448_083_323_950]


def test_a_gauge_theory_has_one_boundary_for_each_subgroup_and_cocycle():
    orders = (2, 2, 8)
    subgroups = QuadraticForm(orders, [0] * 3).group.subgroups()
    pairs = (itertools.combinations(subgroup.invariant_factors, 2) for subgroup in subgroups)
    expected = sum(math.prod(math.gcd(*pair) for pair in each) for each in pairs)
    assert count_lagrangians(stack(map(plane, orders))) == expected


def test_the_first_of_a_huge_listing_come_at_once():
    form = stack([plane(2)] * 10)
    assert len(set(itertools.islice(lagrangian_subgroups(form), 12))) == 12


def test_a_transparent_fermion_leaves_no_lagrangian_subgroup():
    assert count_lagrangians(plane(2) + QuadraticForm([2], ["1/2"])) == 0
    assert len(list(lagrangian_subgroups(plane(2) + QuadraticForm([2], [0])))) == 2


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        ([[1, 1]], r"\[1, 1\] has spin 1/4"),
        ([[1, 0], [0, 2]], r"\[1, 0\] and \[0, 2\] have braiding 1/2"),
        ([[2, 0]], "lies outside it"),
    ],
)
def test_a_subgroup_that_is_not_lagrangian_is_refused_with_a_witness(generators, message):
    with pytest.raises(InputError, match=message):
        require_lagrangian(plane(4), generators)
