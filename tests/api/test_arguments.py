"""Python as people write it: plain values are converted, and a wrong type is refused by name."""

import importlib
import inspect
import pickle
import re

import numpy as np
import pytest
from scipy import sparse

import stabcas
from stabcas import FiniteCode, InputError, LatticeCode, certify, load
from stabcas.cas import InputWarning, Matrix, Ring, Submodule, howell, kernel, smith, torus_cokernel
from stabcas.cas.complexes import Complex
from stabcas.codes import commutators, distance_upper_bound, find_distance, weights
from stabcas.constructions import switch
from stabcas.constructions.boundaries import planar
from stabcas.constructions.products import hypergraph_product
from stabcas.convert import to_stim
from support import ROOT

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
FORMS = [list, np.array, sparse.csr_matrix]
PACKAGES = re.findall(r"^\| `(stabcas[\w.]*)`", (ROOT / "docs" / "api.md").read_text(), re.MULTILINE)
# The checker shares no code with the solver, not even its errors.
UNCHECKED = ("stabcas.check", "stabcas.proofs.")
TAKE_ANYTHING = {"agree left", "agree right", "require holds", "Outcome counterexample"}
NEEDED = {"from_scipy": {"ring": Ring(2)}, "Polynomial": {"ring": Ring(2), "terms": {}}}
FOREIGN_LIBRARIES = {"from_qldpc": "qldpc", "from_sage": "sage.all__sagemath_modules"}


class Wrong:
    def __repr__(self):
        return "Wrong()"


def public_callables():
    found = {}
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            public = getattr(package, name)
            is_error = inspect.isclass(public) and issubclass(public, BaseException)
            if is_error or f"{package.__name__}.{name}".startswith(UNCHECKED):
                continue
            found[name] = public
            for member, value in vars(public).items() if inspect.isclass(public) else ():
                if isinstance(value, staticmethod) and not member.startswith("_"):
                    found[f"{name}.{member}"] = getattr(public, member)
    return found


CALLABLES = public_callables()


@pytest.mark.parametrize("name", CALLABLES)
def test_a_wrong_type_in_any_argument_is_refused_by_name(name):
    if name in FOREIGN_LIBRARIES:
        pytest.importorskip(FOREIGN_LIBRARIES[name])
    function = CALLABLES[name]
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind == parameter.VAR_KEYWORD or f"{name} {parameter.name}" in TAKE_ANYTHING:
            continue
        # Arguments are checked before anything else happens, so the others may mostly be missing.
        args, keywords = [], {parameter.name: Wrong()}
        if parameter.kind == parameter.VAR_POSITIONAL:
            args, keywords = ["toric", Wrong()] if name == "export" else [Wrong()], {}
        with pytest.raises(InputError, match=rf"\b{parameter.name} must be .*Wrong"):
            function(*args, **NEEDED.get(name, {}) | keywords)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: certify("toric", threads="2"), "^threads must be an integer or None, not '2'"),
        (lambda: certify(np.eye(2)), r"give FiniteCode.css\(hx, hz\)\).*, not a numpy array"),
        (lambda: load("toric").on_torus("3x3"), "^periods must be .* list of integers"),
        (lambda: load("toric").on_torus([[3, 0], [0, 2.5]]), "periods must be"),
        (lambda: find_distance("gross"), "code must be a FiniteCode or a LatticeCode, not 'gross'"),
        (lambda: FiniteCode.css(HAMMING, [[0.5]]), "hz: the entry 0.5"),
        (lambda: FiniteCode.css(Matrix(Ring(2), [[1]]), None, qudit_dimension=3), "hx: .* Z_2, .* as 3"),
        (lambda: hypergraph_product(HAMMING, load(FIVE), qudit_dimension=3), "qudit_dimension is 3"),
        (lambda: LatticeCode.bicycle("1 + a", "1 + b"), "letter a is not among .* variables="),
        (lambda: LatticeCode.bicycle("1 + x", "1 +"), "^g: "),
        (lambda: LatticeCode.css([["x", 1]], [["y"]]), "hx has 2 columns and hz has 1"),
        (lambda: load("toric").n, "no torus"),
        (lambda: load("toric").k, "no torus"),
        (lambda: find_distance(load("toric")), "no torus"),
        (lambda: smith(np.ones(3, int)), "list of rows"),
    ],
)
def test_the_message_says_what_is_expected(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_public_function_keeps_its_signature_and_pickles():
    assert list(inspect.signature(kernel).parameters)[:2] == ["matrix", "modulo"]
    for function in (kernel, stabcas.certify, FiniteCode.css, Matrix.from_terms):
        assert pickle.loads(pickle.dumps(function)) is function


def test_numpy_numbers_ranges_and_iterators_serve_as_numbers_and_lists():
    assert load("toric").on_torus(np.array([3, 3])).k == load("toric").on_torus(range(2, 4)).k == 2
    assert Ring(np.int64(3), (name for name in "xy")) == Ring(3, "x y")


@pytest.mark.parametrize("form", FORMS)
def test_plain_matrices_give_the_same_codes(form):
    plain, exact = form(HAMMING), Matrix(Ring(2), HAMMING)
    steane = FiniteCode.css(exact, exact)
    assert FiniteCode.css(plain, plain) == steane == pickle.loads(pickle.dumps(steane))
    assert hypergraph_product(plain, plain) == hypergraph_product(exact, exact)
    assert Submodule(plain) == Submodule(exact) and Complex([plain]) == Complex([exact])
    columns = form(steane.stabilizers.to_array().tolist())
    assert FiniteCode(columns) == steane and FiniteCode.subsystem(columns).k == 1
    assert switch(steane, columns).group == steane.group
    assert not commutators(columns, columns) and weights(columns).tolist() == [4] * 6


def test_the_qudit_dimension_can_be_given():
    checks, exact = [[1, 2, 0], [0, 1, 2]], Matrix(Ring(3), [[1, 2, 0], [0, 1, 2]])
    assert hypergraph_product(checks, checks, qudit_dimension=3) == hypergraph_product(exact, exact)
    assert kernel(checks, modulus=3) == kernel(exact) and howell(checks, modulus=3) == howell(exact)
    assert FiniteCode.css([[1, 1, 1]], checks, qudit_dimension=3) == FiniteCode.css([[1, 1, 1]], exact)


def test_rows_given_for_columns_look_like_a_slip():
    with pytest.warns(InputWarning, match="give the transpose"):
        FiniteCode.subsystem(load(FIVE).checks.to_array())


def test_polynomials_may_be_text():
    gross = LatticeCode.bicycle("x^3+y+y^2", "y^3+x+x^2", [12, 6])
    assert gross.stabilizers == load("gross").stabilizers and (gross.n, gross.k) == (144, 12)
    x, y = Ring(3, "x y").gens
    assert LatticeCode.bicycle("1 - x", 1 - y) == LatticeCode.bicycle("1 - x", "1 - y", qudit_dimension=3)
    assert planar("1 + x", "1 + y", [4, 4]).k == 1 and planar(1 - x, "1 - y", [4, 4]).qudit_dimension == 3
    assert kernel([["1 + y", "1 + x"]]) == kernel(Matrix(Ring(2, "x y"), [["1 + y", "1 + x"]]))
    assert torus_cokernel([["1 + x"]], [3, 5]).counts == {2: 5}


@pytest.mark.parametrize(
    ("f", "options", "variables"),
    [
        ("1 + x", {}, "x y"),
        ("1 + z", {}, "x y z"),
        ("1 + x", {"torus": [2, 2, 2]}, "x y z"),
        ("1 + t", {"torus": [7]}, "t"),
        ("a + b", {"variables": "b a"}, "b a"),
    ],
)
def test_the_variables_follow_the_torus_and_the_text(f, options, variables):
    assert LatticeCode.bicycle(f, 1, **options).ring == Ring(2, variables)


def test_a_lattice_code_with_a_torus_has_a_distance():
    code = load("toric").with_torus([3, 4])
    assert find_distance(code).overall.exact == 3 <= distance_upper_bound(code).upper


def test_pauli_strings_and_claims_are_plain_values():
    assert certify(FIVE, claims={"parameters": "[[5,1,3]]"}).claims == {"parameters": "proved"}


@pytest.mark.parametrize("source", [FIVE, ["XXXX", "ZZZZ"], ["XY"]])
def test_logical_operators_are_the_same_as_strings_as_rows_and_in_stim(source):
    stim, code = pytest.importorskip("stim"), load(source)
    basis = code.logical_basis
    pairs = to_stim(basis)
    assert len(pairs) == code.k
    for i, pair in enumerate(pairs):
        for operator, text, rows in zip(pair, basis.strings()[i], basis.rows(), strict=True):
            assert operator == stim.PauliString(code.n) * stim.PauliString(text)
            assert np.concatenate(operator.to_numpy()).tolist() == rows[i].tolist()
            assert all(map(operator.commutes, to_stim(code))) and code.is_logical(rows[i])
        assert [pair[0].commutes(z) for _, z in pairs] == [j != i for j in range(code.k)]
    with pytest.raises(InputError, match="dimension 4"):
        to_stim(load("toric-z4").on_torus().logical_basis)
