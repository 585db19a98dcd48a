import cmath
import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabcas.cas import (
    AbelianGroup,
    InputError,
    Matrix,
    QuadraticForm,
    Ring,
    automorphism_order,
    cokernel,
    hyperbolic_pairs,
    is_isometric,
    isometries,
)
from stabcas.theorems.strategies.algebra import polynomials, quadratic_forms, rings


def toric(n):
    return QuadraticForm([n, n], [0, 0], [[0, Fraction(1, n)], [Fraction(1, n), 0]])


THREE_FERMIONS = QuadraticForm([2, 2], ["1/2", "1/2"], [[0, "1/2"], ["1/2", 0]])


@given(quadratic_forms() | quadratic_forms([16, 16]) | quadratic_forms([2, 8, 32]) | quadratic_forms([7, 49]))
def test_the_gauss_sum_is_the_sum_over_the_group(form):
    total = sum(count * cmath.exp(2j * cmath.pi * spin) for spin, count in form.spin_counts().items())
    assert complex(form.gauss_sum()) == pytest.approx(total, abs=1e-6)


@given(quadratic_forms(), st.data())
def test_orthogonal_complements_match_enumeration(form, data):
    group = form.group
    a, b = (tuple(data.draw(st.integers(0, n - 1)) for n in group.orders) for _ in range(2))
    assert (
        form.braiding(a, b)
        == (form.spin([i + j for i, j in zip(a, b, strict=True)]) - form.spin(a) - form.spin(b)) % 1
    )
    perpendicular = form.orthogonal(group.subgroup([a]))
    expected = {c for c in group.elements() if not form.braiding(a, c)}
    assert set(perpendicular.elements()) == expected
    assert perpendicular.size == len(expected)
    assert set((perpendicular & group.subgroup([b])).elements()) == expected & set(
        group.subgroup([b]).elements()
    )


def isometric_by_brute_force(first, second):
    group, elements = first.group, first.all_columns()
    spins = [first.spin(a) for a in group.elements()]
    choices = [
        [a for a, spin in zip(group.elements(), map(second.spin, group.elements()), strict=True)
         if n % group.order_of(a) == 0 and spin == wanted]
        for n, wanted in zip(group.orders, first.spins, strict=True)
    ]  # fmt: skip
    for images in itertools.product(*choices):
        mapped = group.apply(group.columns(images), elements)
        if [Fraction(int(a), second.denominator) for a in second.spin_numerators(mapped)] == spins and len(
            {*map(tuple, mapped.T)}
        ) == group.size:
            return True
    return False


@pytest.mark.parametrize("orders", [[2, 2, 2], [4, 4], [2, 8], [3, 9], [2, 6], [2, 2, 4], [5, 5], [8, 8]])
def test_invariants_decide_isometry_as_brute_force_does(orders):
    rng, group, verdicts = random.Random(1), AbelianGroup(orders), set()
    denominator = 2 * group.exponent
    steps = denominator // np.gcd.outer(orders, orders)
    np.fill_diagonal(steps, [denominator // (n if n % 2 else 2 * n) for n in orders])
    forms = [
        QuadraticForm.from_bilinear(
            group, steps * [[rng.randrange(99) for _ in orders] for _ in orders], denominator
        )
        for _ in range(24)
    ]
    for first, second in itertools.combinations(forms, 2):
        if first.spin_counts() == second.spin_counts() or rng.random() < 0.03:
            verdicts.add(expected := isometric_by_brute_force(first, second))
            assert is_isometric(first, second) == expected
    assert verdicts == {True, False}


def test_two_three_fermion_theories_are_two_toric_codes():
    double = THREE_FERMIONS + THREE_FERMIONS
    assert not is_isometric(THREE_FERMIONS, toric(2))
    assert hyperbolic_pairs(THREE_FERMIONS) is None
    assert (toric(2) + toric(2)).pullback(
        double.group, next(isometries(double, toric(2) + toric(2)))
    ) == double
    assert sum(1 for _ in isometries(double, double)) == 72


@given(st.sampled_from([2, 3, 5, 7]).flatmap(lambda p: quadratic_forms([p] * 4)))
def test_hyperbolic_pairs_exist_exactly_for_toric_codes(form):
    stack = toric(form.group.exponent) + toric(form.group.exponent)
    pairs = hyperbolic_pairs(form)
    assert (pairs is not None) == is_isometric(form, stack)
    if pairs:
        assert form.pullback(stack.group, form.group.columns(itertools.chain(*pairs))) == stack


def test_condensing_a_boson_of_the_z4_toric_code_gives_the_double_semion():
    theory = toric(4).condense(toric(4).group.subgroup([(2, 2)]))
    assert is_isometric(theory, QuadraticForm([2, 2], ["1/4", "3/4"]))


def test_a_spin_that_does_not_fit_the_order_is_refused():
    with pytest.raises(InputError, match="does not fit its order"):
        QuadraticForm([3], ["1/6"])


@given(rings("x"), st.data())
def test_the_order_of_an_automorphism_is_the_first_power_that_is_the_identity(ring, data):
    x = ring.gens[0]
    f = x**2 + x**-2 + data.draw(polynomials(ring, 3, 1))
    g = data.draw(polynomials(ring)) * data.draw(st.integers(0, ring.modulus - 1))
    module = cokernel(Matrix(ring, [[f, g, 0], [0, 0, 1 - x**2]]))
    group, action = AbelianGroup(module.invariant_factors), module.actions[0]
    power, count = action, 1
    while not np.array_equal(power, group.identity()):
        power, count = group.apply(action, power), count + 1
    assert automorphism_order(group, action).value == count
    assert (
        automorphism_order(group, action, cyclic=module.coordinates(module.module_generators)).value == count
    )


def test_an_order_that_resists_factoring_is_given_as_a_multiple():
    module = cokernel(Matrix(Ring(2, "x"), [["1 + x^12 + x^257"]]))
    period = automorphism_order(AbelianGroup(module.invariant_factors), module.actions[0])
    assert (period.value, period.exact) == (2**257 - 1, False)
