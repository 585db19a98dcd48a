import pytest

from stabcas.cas import InputError, Ring

RING = Ring(5, "x y")


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("𝑥³ − 2·𝑦⁻¹", "x^3 - 2*y^-1"),
        ("2xy + y(1 + y)", "2*x*y + y + y^2"),
        ("x^2y^{−1}", "x^2*y^-1"),
        ("x̄ȳ + x̄²", "x^-1*y^-1 + x^-2"),
        (r"\(\bar xy~+\quad\overline{xy}\)", "x^-1*y + x^-1*y^-1"),
        (r"\bigl(1 + \mathrm{x}\bigr) \cdot y", "y + x*y"),
        ("$f(x, y) = 1 + x$,", "1 + x"),
        ("A = x^3 + y.", "x^3 + y"),
        ("１＋x＾2－y", "1 + x^2 - y"),
        ("x⁽⁻¹⁾", "x^-1"),
        ("1 + ¯x + x ¯y", "1 + x^-1 + x*y^-1"),
        ("x¯ + x¯y", "x^-1 + x^-1*y"),
        ("¯x + x¯y", "x^-1 + x*y^-1"),
    ],
)
def test_a_pasted_polynomial_is_the_plain_one(pasted, plain):
    assert RING(pasted) == RING(plain)


@pytest.mark.parametrize("variables", ["x1 x2", "x_1 x_2"])
def test_a_subscript_may_be_spelled_in_any_way(variables):
    ring = Ring(2, variables)
    a, b = ring.gens
    assert ring("x₁x₂²") == ring("x_{1}x_{2}^2") == ring("x_1 x2^2") == a * b**2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x¯y", "either neighbour"),
        ("x3 + y", r"a power is written x\^3"),
        ("x = 1", "'=' cannot stand"),
        ("1.5x", "integers"),
        ("f =", "expected a number"),
    ],
)
def test_a_polynomial_with_no_single_reading_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        RING(text)
