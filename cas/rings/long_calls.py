"""The calls to FLINT and PARI that can be long. Run as a script, this is the process that makes them.

It imports nothing of the package, so that it starts quickly, and its values are plain integers and lists.
"""

import fcntl
import os
import signal
import sys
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
    context = _library("flint").fmpz_mpoly_ctx.get(("x", len(lows[0])), "lex")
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
    return [int(c) for c in field_matrix(rows, len(rows), p).minpoly().coeffs()]


def univariate_factors(coefficients: list[int], p: int) -> list[tuple[list[int], int]]:
    return [([int(c) for c in f.coeffs()], k) for f, k in univariate(coefficients, p).factor()[1]]


def univariate(coefficients: list[int], p: int) -> Any:
    flint = _library("flint")
    return flint.nmod_poly(coefficients, p) if p < WORD else flint.fmpz_mod_poly_ctx(p)(coefficients)


def field_matrix(rows: Rows, width: int, p: int) -> Any:
    flint, entries = _library("flint"), [entry for row in rows for entry in row]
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
