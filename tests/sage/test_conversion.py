import pytest

import stabcas
from stabcas import convert
from stabcas.cas import InputError, Matrix, Ring

pytestmark = pytest.mark.sage


@pytest.fixture
def sage():
    return pytest.importorskip("sage.all__sagemath_modules")


@pytest.mark.parametrize("d", [2, 4, 6, 7, 2**89 - 1])
@pytest.mark.parametrize("variables", ["x", "x y", "y x t"])
def test_sage_multiplies_as_we_do(d, variables):
    ring = Ring(d, variables)
    if d in (4, 6) and ring.dimension > 1:
        with pytest.raises(InputError, match="composite"):
            convert.to_sage(ring)
        return
    last = ring.gens[-1]
    f, g = ring("1 - x^-2") + 3 * last, last**-1 + ring("x^3")
    a = Matrix(ring, [[f, g, 0], [1, f * f, g]])
    assert convert.from_sage(convert.to_sage(ring)) == ring
    assert convert.from_sage(convert.to_sage(f) * convert.to_sage(g)) == f * g
    assert convert.from_sage(convert.to_sage(a) * convert.to_sage(a).transpose()) == a @ a.T
    assert convert.from_sage(convert.to_sage(Matrix.zeros(ring, 2, 0))) == Matrix.zeros(ring, 2, 0)


def test_sage_finds_the_rank_of_the_gross_code():
    checks = stabcas.load("gross").on_torus().checks
    assert convert.to_sage(checks).rank() == 144 - 12
    assert convert.from_sage(convert.to_sage(checks)) == checks


def test_polynomial_rings_and_integers_are_read(sage):
    y, x = sage.PolynomialRing(sage.ZZ, "y,x").gens()
    assert convert.from_sage(4 * x + y**2, Ring(3, "x y")) == Ring(3, "x y")("x + y^2")
    assert convert.from_sage(sage.PolynomialRing(sage.GF(2), "t").gen() + 1) == Ring(2, "t")("1 + t")
    assert convert.from_sage(sage.matrix(sage.ZZ, [[5, -1]]), Ring(4)) == Matrix(Ring(4), [[1, 3]])


def test_other_rings_are_refused(sage):
    line = sage.PolynomialRing(sage.GF(2), "x")
    for ring in (
        sage.GF(4),
        sage.LaurentPolynomialRing(sage.GF(4), "x"),
        sage.QQ,
        line.quotient(line.gen() ** 3),
    ):
        with pytest.raises(InputError, match="is not Z, Z_d"):
            convert.from_sage(ring.one(), Ring(2, "x"))
