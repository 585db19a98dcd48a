import numpy as np
import pytest
from scipy import sparse

from stabcas.cas import (
    InputError,
    InputWarning,
    Matrix,
    Ring,
    cokernel,
    howell,
    image,
    kernel,
    quotient,
    solve,
)
from stabcas.cas.rings.inputs import as_matrix

ROWS = [[1, 1, 0], [0, 1, 1]]
H = Matrix(Ring(2), ROWS)
FORMS = [
    list,
    lambda rows: list(np.array(rows, bool)),
    lambda rows: np.array(rows, object),
    lambda rows: np.array(rows, float),
    lambda rows: np.array(rows, np.uint64),
    sparse.csr_matrix,
    lambda rows: sparse.coo_array(np.array(rows, float)),
]


@pytest.mark.parametrize("form", FORMS)
def test_plain_matrices_are_read_modulo_two(form):
    plain = form(ROWS)
    assert Matrix(Ring(2), [[1, 1, 1]]) == kernel(plain).T and howell(plain) == howell(H)
    assert image(plain) == image(H) and cokernel(plain).size == 1
    assert quotient(plain, form([[1], [1]])).invariant_factors == (2,)
    assert H @ solve(plain, np.array([1, 0])) == Matrix(Ring(2), [[1], [0]])


def test_a_plain_matrix_takes_the_ring_of_its_company():
    ring = Ring(5, "x")
    assert solve(Matrix(ring, [[2]]), [[3]]) == Matrix(ring, [[4]])
    assert kernel([[2]], modulo=[[ring("1 + x")]]).ring == ring
    assert as_matrix([[-1, 10**30 + 1]], "h", 7) == Matrix(Ring(7), [[6, 2]])
    assert as_matrix(np.zeros((0, 3)), "h").shape == (0, 3)


@pytest.mark.parametrize("form", [list, np.array, sparse.csr_array])
def test_an_entry_past_one_with_no_modulus_looks_like_a_slip(form):
    with pytest.warns(InputWarning, match="matrix has the entry 2 and is read modulo 2"):
        assert Matrix(Ring(2), [[1, 0]]) == kernel(form([[2, 1]])).T


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (None, "list of rows, not None"),
        ("110", "list of rows"),
        ([1, 0], "list of rows"),
        ([], "list of rows"),
        (np.zeros(3), "has 1"),
        ([[1], [1, 0]], "row 2 has 2 entries"),
        ([[0.5]], "0.5 is not an exact integer"),
        ([[[1]]], "not an exact integer"),
        (np.array([[1e300]]), "not an exact integer"),
        (np.array([[1j]]), "not an integer"),
        (H, "over Z_2, not over Z_3"),
    ],
)
def test_anything_else_is_refused_by_name(value, cause):
    with pytest.raises(InputError, match=f"^checks: .*{cause}"):
        as_matrix(value, "checks", 3)
