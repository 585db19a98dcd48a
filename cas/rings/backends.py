"""The only door to FLINT and PARI.

FLINT aborts the process if it has to divide modulo a composite, so everything here that divides
goes through `_require_prime`. PARI crashes outside the main thread, so other threads reach it
through a child process. Both are imported on use.
"""

import json
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

from stabcas.cas.errors import InputError

Terms = dict[tuple[int, ...], int]
Rows = list[list[int]]
Univariate: TypeAlias = Any
"""One of FLINT's polynomials over a prime field. FLINT has a class for each size of prime."""
_WORD = 1 << 63
_PARI_STACK = 1 << 31


def _flint() -> Any:
    import flint

    return flint


@lru_cache(maxsize=4096)
def is_prime(n: int) -> bool:
    """Primality, by proof."""
    return n > 1 and bool(_flint().fmpz(n).is_prime())


def is_probable_prime(n: int) -> bool:
    """False proves that n is composite."""
    return n > 1 and bool(_flint().fmpz(n).is_probable_prime())


def _require_prime(p: int) -> None:
    if not is_prime(p):
        raise InputError(f"this needs a prime modulus, and {p} is not prime")


def smooth_factors(n: int, bits: int) -> list[tuple[int, int]]:
    """Factors of n > 0 with multiplicity, split about as far as `bits` bits. Some may be composite."""
    return [(int(q), int(k)) for q, k in _flint().fmpz(n).factor_smooth(bits)]


def cyclotomic_value(k: int, n: int) -> int:
    return int(_flint().fmpz_poly.cyclotomic(k)(n))


def square_root(a: int, p: int) -> int | None:
    """The least square root of a modulo the prime p, if there is one."""
    _require_prime(p)
    a %= p
    if a and p > 2 and pow(a, (p - 1) // 2, p) != 1:
        return None
    root = int(_flint().fmpz(a).sqrtmod(p))
    return min(root, p - root)


def multiply_terms(left: Mapping[tuple[int, ...], int], right: Mapping[tuple[int, ...], int]) -> Terms:
    """The product over Z of two nonzero Laurent polynomials in at least one variable."""
    lows = [[min(axis) for axis in zip(*terms, strict=True)] for terms in (left, right)]
    context = _flint().fmpz_mpoly_ctx.get(("x", len(lows[0])), "lex")
    first, second = (
        context.from_dict({tuple(a - b for a, b in zip(m, low, strict=True)): c for m, c in terms.items()})
        for terms, low in zip((left, right), lows, strict=True)
    )
    origin = [a + b for a, b in zip(*lows, strict=True)]
    return {
        tuple(int(a) + b for a, b in zip(m, origin, strict=True)): int(c) for m, c in (first * second).terms()
    }


def univariate(coefficients: Sequence[int], p: int) -> Univariate:
    """A FLINT polynomial over the field Z_p, lowest degree first. It may be divided and factored."""
    _require_prime(p)
    if p < _WORD:
        return _flint().nmod_poly(list(coefficients), p)
    return _flint().fmpz_mod_poly_ctx(p)(list(coefficients))


def minimal_polynomial(rows: Rows, p: int) -> Univariate:
    """The minimal polynomial of a square matrix over the field Z_p, as `univariate` gives it."""
    _require_prime(p)
    matrix = (
        _flint().nmod_mat(rows, p) if p < _WORD else _flint().fmpz_mod_mat(rows, _flint().fmpz_mod_ctx(p))
    )
    return univariate([int(c) for c in matrix.minpoly().coeffs()], p)


def matrix_product(left: Rows, right: Rows) -> Rows:
    """The product over Z of two matrices that are not empty."""
    return _rows(_flint().fmpz_mat(left) * _flint().fmpz_mat(right))


def hermite_transform(rows: Rows) -> tuple[Rows, Rows]:
    """H and unimodular U over Z with U·rows = H, in row Hermite form."""
    form, transform = _flint().fmpz_mat(rows).hnf(transform=True)
    return _rows(form), _rows(transform)


def _rows(matrix: Any) -> Rows:
    return [[int(entry) for entry in row] for row in matrix.tolist()]


def prime_factors(n: int) -> list[tuple[int, int]]:
    """The whole factorization of n > 0, however long it takes."""
    return [(q, k) for q, k in _with_pari("factor", n)]


def smith_transforms(rows: Rows) -> tuple[Rows, Rows]:
    """Unimodular U and V over Z such that U·rows·V has at most one entry in each row and column."""
    left, right = _with_pari("smith", rows)
    return left, right


def flint_matrix(rows: Rows, width: int, modulus: int) -> Any:
    """A matrix for a user to keep. For a composite modulus it is over Z, where no call can abort."""
    flint, shape, entries = _flint(), (len(rows), width), [entry for row in rows for entry in row]
    if not is_prime(modulus):
        return flint.fmpz_mat(*shape, entries)
    if modulus < _WORD:
        return flint.nmod_mat(*shape, entries, modulus)
    return flint.fmpz_mod_mat(*shape, entries, flint.fmpz_mod_ctx(modulus))


def flint_polynomial(terms: Mapping[tuple[int, ...], int], names: Sequence[str], modulus: int) -> Any:
    """Likewise for a polynomial with no negative exponent."""
    flint = _flint()
    if not is_prime(modulus):
        return flint.fmpz_mpoly_ctx.get(names, "lex").from_dict(dict(terms))
    contexts = flint.nmod_mpoly_ctx if modulus < _WORD else flint.fmpz_mod_mpoly_ctx
    return contexts.get(names, ordering="lex", modulus=modulus).from_dict(dict(terms))


def pari_session() -> Any:
    """PARI itself, to exchange values with a user. They cannot cross to a child process."""
    if threading.current_thread() is not threading.main_thread():
        raise InputError("PARI's values can be used in the main thread alone")
    return _pari()


@cache
def _pari() -> Any:
    import cypari2

    pari = cypari2.Pari(sizemax=_PARI_STACK)
    pari.default("debugmem", 0)
    return pari


def _with_pari(job: str, argument: Any) -> Any:
    if threading.current_thread() is not threading.main_thread():
        request = json.dumps([job, argument])
        reply = subprocess.run(
            [sys.executable, "-m", __name__], input=request, capture_output=True, text=True, check=True
        )
        return json.loads(reply.stdout)
    pari = _pari()

    def rows(matrix: Any) -> Rows:
        return [[int(matrix[i, j]) for j in range(matrix.ncols())] for i in range(matrix.nrows())]

    if job == "factor":
        return rows(pari.factor(argument)) if argument > 1 else []
    entries = [entry for row in argument for entry in row]
    left, right, _ = pari.matsnf(pari.matrix(len(argument), len(argument[0]), entries), 1)
    return rows(left), rows(right)


if __name__ == "__main__":
    json.dump(_with_pari(*json.load(sys.stdin)), sys.stdout)
