import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import stabcas
from stabcas import convert
from stabcas.cas import InputError, Matrix, Polynomial, Ring, Submodule
from stabcas.cas.rings.backends import pari_session

MODULI = [2, 3, 4, 6, 9, 2**61 - 1, 2**89 - 1]
x, y = sympy.symbols("x y")


def polynomials(ring, least=-3):
    exponents = st.tuples(*[st.integers(least, 3)] * ring.dimension)
    terms = st.dictionaries(exponents, st.integers(0, ring.modulus - 1), max_size=4)
    return terms.map(lambda found: Polynomial(ring, found))


@st.composite
def pairs(draw, least=-3):
    ring = Ring(draw(st.sampled_from(MODULI)), draw(st.sampled_from(["x", "x y", "y x t"])))
    return draw(polynomials(ring, least)), draw(polynomials(ring, least))


@st.composite
def matrices(draw, variables=""):
    ring, width = Ring(draw(st.sampled_from(MODULI)), variables), draw(st.integers(1, 3))
    rows = st.lists(polynomials(ring), min_size=width, max_size=width)
    return Matrix(ring, draw(st.lists(rows, min_size=1, max_size=3)))


@given(pairs())
def test_sympy_multiplies_as_we_do(pair):
    f, g = pair
    product = convert.to_sympy(f) * convert.to_sympy(g)
    assert convert.from_sympy(product, f.ring) == convert.from_sympy(product.expand(), f.ring) == f * g


@given(pairs(least=0))
def test_flint_multiplies_as_we_do(pair):
    f, g = pair
    assert convert.from_flint(convert.to_flint(f) * convert.to_flint(g), f.ring) == f * g


@given(pairs())
def test_polynomials_come_back_from_pari(pair):
    f, g = pair
    assert convert.from_pari(convert.to_pari(f), f.ring) == f
    assert convert.from_pari(convert.to_pari(f).lift() * convert.to_pari(g).lift(), f.ring) == f * g


@given(matrices())
def test_each_library_multiplies_matrices_as_we_do(a):
    ring, square = a.ring, a @ a.T
    array = convert.to_numpy(a)
    assert convert.from_numpy(array @ array.T, ring) == square
    assert convert.from_flint(convert.to_flint(a) * convert.to_flint(a).transpose(), ring) == square
    assert convert.from_pari(convert.to_pari(a) * convert.to_pari(a.T)) == square
    if ring.modulus < 10:
        assert convert.from_scipy(convert.to_scipy(a) @ convert.to_scipy(a).T, ring) == square


@given(matrices("x y"))
def test_laurent_matrices_come_back(a):
    assert convert.from_sympy(convert.to_sympy(a), a.ring) == a
    assert convert.from_pari(convert.to_pari(a), a.ring) == a


@pytest.mark.parametrize("kind", [bool, np.uint8, np.int8, np.uint64, np.float16, np.float64, object])
def test_numpy_entries_of_any_type_are_integers(kind):
    array = np.array([[1, 0], [0, 1]], kind)
    assert convert.from_numpy(array, Ring(3)) == Matrix.identity(Ring(3), 2)


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_every_sparse_format_is_read(format):
    array = np.array([[1, 0, -1], [0, 5, 0]])
    assert convert.from_scipy(sparse.coo_array(array).asformat(format), Ring(3)) == Matrix(Ring(3), array)


def test_an_object_with_a_modulus_brings_its_ring():
    ring = Ring(5, "x")
    assert convert.from_flint(flint.nmod_poly([1, 0, 4], 5)) == ring("1 - x^2")
    assert convert.from_flint(flint.fmpz_mod_poly_ctx(5)([1, 0, 4])) == ring("1 - x^2")
    assert convert.from_sympy(sympy.Poly(1 - x**2, x, modulus=5)) == ring("1 - x^2")
    assert convert.from_pari(pari_session()("Mod(1, 5) * (1/x - x^2)")) == ring("x^-1 - x^2")


def test_variables_go_by_name_and_not_by_position():
    ring = Ring(2, "y x")
    assert convert.from_sympy(y**2 + 1 / x, ring).terms.keys() == {(2, 0), (0, -1)}
    assert convert.from_flint(convert.to_flint(Ring(2, "x y")("x*y^2")), ring) == ring("x*y^2")


def test_flint_gets_no_matrix_whose_rank_would_abort():
    assert convert.to_flint(Matrix(Ring(4), [[2, 1], [2, 3]])).rank() == 2
    a = Matrix(Ring(3), [[1, 2], [2, 1]])
    assert convert.to_flint(a).rank() == 1 and Submodule(a).contains(a[:, 0])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: convert.from_numpy([[0.5]], Ring(2)), "0.5 is not an exact integer"),
        (lambda: convert.from_numpy(np.array([[np.nan]]), Ring(2)), "nan is not an exact integer"),
        (lambda: convert.from_numpy([[1], [1, 0]], Ring(2)), "row 2 has 2 entries"),
        (lambda: convert.from_numpy(np.array([["1"]]), Ring(2)), "not an integer"),
        (lambda: convert.from_numpy([[1]]), "give a ring"),
        (lambda: convert.from_numpy([[1]], 2), "ring must be a Ring"),
        (lambda: convert.from_scipy(np.eye(2), Ring(2)), "sparse matrix"),
        (lambda: convert.from_scipy(sparse.csr_array([[1j]]), Ring(2)), "not an integer"),
        (lambda: convert.to_scipy(Matrix(Ring(2, "x"), [["x"]])), "torus first"),
        (lambda: convert.from_sympy("1 + x", Ring(2, "x")), "not an object of type str"),
        (lambda: convert.from_sympy(y, Ring(2, "x")), "'y' is not in"),
        (lambda: convert.from_sympy(sympy.sqrt(x), Ring(2, "x")), "not a Laurent polynomial"),
        (lambda: convert.from_sympy(1 / (1 + x), Ring(2, "x")), "no inverse"),
        (lambda: convert.from_sympy(x / 2, Ring(4, "x")), "no inverse"),
        (lambda: convert.from_flint(flint.nmod_mat(1, 1, [1], 3), Ring(2)), "modulo 3"),
        (lambda: convert.from_flint(flint.fq_default_poly_ctx(2, 2)([1])), "over Z or Z_d"),
        (lambda: convert.to_flint(Ring(2, "x")("x^-1")), "no negative powers"),
        (lambda: convert.from_pari(pari_session()("ffgen(4)")), "t_FFELT"),
        (lambda: convert.from_pari(pari_session()("[Mod(1,2), Mod(1,3); 0, 0]")), "mixes"),
        (lambda: convert.from_pari(pari_session()("1/(1+x)"), Ring(2, "x")), "no inverse"),
        (lambda: convert.to_pari(Ring(2, "sin")("sin")), "keeps the name"),
    ],
)
def test_what_has_no_counterpart_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_pari_is_refused_in_a_thread_where_it_would_crash():
    with ThreadPoolExecutor() as pool, pytest.raises(InputError, match="main thread"):
        pool.submit(convert.to_pari, Ring(2)(1)).result()


@pytest.mark.parametrize(
    ("library", "function", "command"),
    [
        ("stim", convert.to_stim, r"pip install 'stabcas\[stim\]'"),
        ("qldpc.codes", convert.to_qldpc, r"pip install 'stabcas\[qldpc\]'"),
        ("sage", convert.from_sage, "pip install passagemath"),
    ],
)
def test_a_missing_extra_gives_its_install_command(library, function, command, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=command):
        function(stabcas.load("gross"))


def test_importing_the_converters_loads_no_library():
    script = "import sys, stabcas.convert; print({'sympy', 'scipy', 'stim', 'cypari2'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
