"""The calls to FLINT and PARI that can be long. Run as a script, this is the process that makes them.

It imports nothing of the package, so that it starts quickly, and its values are plain integers and lists.
"""

import fcntl
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module as _library
from typing import Any

Terms = dict[tuple[int, ...], int]
Rows = list[list[int]]
PARI_STACK = 1 << 31
WORD = 1 << 63
"""FLINT has one class for moduli below this, and another for the rest."""


def is_prime(n: int) -> bool:
    return bool(_library("flint").fmpz(n).is_prime())


def smooth_factors(n: int, bits: int) -> list[tuple[int, int]]:
    return [(int(q), int(k)) for q, k in _library("flint").fmpz(n).factor_smooth(bits)]


def prime_factors(n: int) -> list[tuple[int, int]]:
    return [(q, k) for q, k in _pari_rows(_pari().factor(n))]


def multiply_terms(left: Terms, right: Terms) -> Terms:
    lows = [[min(axis) for axis in zip(*terms, strict=True)] for terms in (left, right)]
    context = polynomial_context(("x", len(lows[0])), None)
    first, second = (
        context.from_dict({tuple(a - b for a, b in zip(m, low, strict=True)): c for m, c in terms.items()})
        for terms, low in zip((left, right), lows, strict=True)
    )
    origin = [a + b for a, b in zip(*lows, strict=True)]
    return {
        tuple(int(a) + b for a, b in zip(m, origin, strict=True)): int(c) for m, c in (first * second).terms()
    }


def hermite_transform(rows: Rows) -> tuple[Rows, Rows]:
    form, transform = _library("flint").fmpz_mat(rows).hnf(transform=True)
    return flint_rows(form), flint_rows(transform)


def smith_transforms(rows: Rows) -> tuple[Rows, Rows]:
    pari, entries = _pari(), [entry for row in rows for entry in row]
    left, right, _ = pari.matsnf(pari.matrix(len(rows), len(rows[0]), entries), 1)
    return _pari_rows(left), _pari_rows(right)


def minimal_polynomial(rows: Rows, p: int) -> list[int]:
    return [int(c) for c in flint_matrix(rows, len(rows), p).minpoly().coeffs()]


def univariate_factors(coefficients: list[int], p: int) -> list[tuple[list[int], int]]:
    return [([int(c) for c in f.coeffs()], k) for f, k in univariate(coefficients, p).factor()[1]]


def gcd(left: Terms, right: Terms, variables: int, p: int) -> Terms:
    context = polynomial_context(("x", variables), p)
    return _terms(context.from_dict(left).gcd(context.from_dict(right)))


def factor(terms: Terms, variables: int, p: int) -> list[tuple[Terms, int]]:
    """The monic irreducible factors, with multiplicities."""
    return [
        (_terms(f), int(k)) for f, k in polynomial_context(("x", variables), p).from_dict(terms).factor()[1]
    ]


def eliminate_constants(rows: Rows, width: int, p: int | None, invert: bool) -> tuple[int, int, Rows]:
    """As `eliminate_polynomials`, for integers."""
    matrix = flint_matrix(rows, width, p)
    det = matrix.det() if len(rows) == width else 0
    adjugate = flint_rows(matrix.inv() * det) if invert and rows and det != 0 else []
    return width if det != 0 else matrix.rank(), int(det), adjugate


def eliminate_polynomials(
    rows: list[list[Terms]], variables: int, p: int | None, invert: bool
) -> tuple[int, Terms, list[list[Terms]]]:
    """Modulo p, or over Z: the rank, the determinant, and with `invert` the adjugate, if it is not singular.

    This is Bareiss's elimination. Every entry is at all times a minor, so each division is exact.
    """
    context, height, width = polynomial_context(("x", variables), p), len(rows), len(rows[0])
    work = [[context.from_dict(entry) for entry in row] for row in rows]
    if invert:
        work = [row + [context.constant(int(i == j)) for j in range(height)] for i, row in enumerate(work)]
    rank, sign, minor = 0, 1, context.constant(1)
    for j in range(width):
        if candidates := [i for i in range(rank, height) if not work[i][j].is_zero()]:
            if (chosen := min(candidates, key=lambda i: len(work[i][j]))) != rank:
                work[rank], work[chosen], sign = work[chosen], work[rank], -sign
            pivot = work[rank]
            for i in range(0 if invert else rank, height):
                if i != rank:
                    work[i] = [
                        (a * pivot[j] - b * work[i][j]) / minor for a, b in zip(work[i], pivot, strict=True)
                    ]
            rank, minor = rank + 1, pivot[j]
    if rank < height:
        return rank, {}, []
    return rank, _terms(minor * sign), [[_terms(entry * sign) for entry in row[width:]] for row in work]


def polynomial_context(names: Sequence[str] | tuple[str, int], p: int | None) -> Any:
    """FLINT's polynomials modulo a prime, or over Z. ("x", n) stands for n names."""
    flint = _library("flint")
    if p is None:
        return flint.fmpz_mpoly_ctx.get(names, "lex")
    return (flint.nmod_mpoly_ctx if p < WORD else flint.fmpz_mod_mpoly_ctx).get(
        names, ordering="lex", modulus=p
    )


def _terms(polynomial: Any) -> Terms:
    return {tuple(map(int, m)): int(c) for m, c in polynomial.terms()}


def univariate(coefficients: list[int], p: int) -> Any:
    flint = _library("flint")
    return flint.nmod_poly(coefficients, p) if p < WORD else flint.fmpz_mod_poly_ctx(p)(coefficients)


def flint_matrix(rows: Rows, width: int, p: int | None) -> Any:
    flint, entries = _library("flint"), [entry for row in rows for entry in row]
    if p is None:
        return flint.fmpz_mat(len(rows), width, entries)
    if p < WORD:
        return flint.nmod_mat(len(rows), width, entries, p)
    return flint.fmpz_mod_mat(len(rows), width, entries, flint.fmpz_mod_ctx(p))


def flint_rows(matrix: Any) -> Rows:
    return [[int(entry) for entry in row] for row in matrix.tolist()]


def _pari() -> Any:
    return _library("cypari2").Pari(sizemax=PARI_STACK)


def _pari_rows(matrix: Any) -> Rows:
    return [[int(matrix[i, j]) for j in range(matrix.ncols())] for i in range(matrix.nrows())]


def _serve() -> None:
    """Answers the calls that come on descriptor 0. Descriptor 3 is a pipe that only the caller holds open."""
    # However the caller ends, that pipe closes. On Linux the signal for this ends even a call under way.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(3, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(3, fcntl.F_SETFL, os.O_ASYNC)
    caller = _library("multiprocessing.connection").Connection(0)
    sys.path += sys.argv[1:]
    while True:
        name, arguments = caller.recv()
        try:
            caller.send((globals()[name](*arguments), None))
        except Exception as error:
            caller.send((None, repr(error)))


if __name__ == "__main__":
    _serve()
