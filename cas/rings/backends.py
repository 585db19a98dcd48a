"""The only door to FLINT and PARI.

FLINT aborts the process if it has to divide modulo a composite, so everything here that divides
goes through `_require_prime`. Calls that can be long, and all of PARI's, are made in a child process.
Both libraries are imported on use.
"""

import signal
import sys
import threading
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError
from stabcas.cas.rings import long_calls
from stabcas.cas.rings.child import in_child

Terms = dict[tuple[int, ...], int]
Rows = list[list[int]]
Univariate: TypeAlias = Any
"""One of FLINT's polynomials over a prime field. FLINT has a class for each size of prime."""
# Up to these sizes a call takes a fraction of a second, and is not worth starting a process for.
_QUICK_BITS = 400
_QUICK_MATRIX_BITS = 100_000
_QUICK_POLYNOMIAL_BITS = 5_000
_PRODUCTS_PER_CHECK = 5_000_000
_pari_thread = threading.main_thread().ident


def _flint() -> Any:
    import flint

    return flint


@lru_cache(maxsize=4096)
def is_prime(n: int) -> bool:
    """Primality, by proof."""
    if n.bit_length() > _QUICK_BITS:
        return is_probable_prime(n) and in_child(long_calls.is_prime, n)
    return n > 1 and long_calls.is_prime(n)


def is_probable_prime(n: int) -> bool:
    """False proves that n is composite."""
    return n > 1 and bool(_flint().fmpz(n).is_probable_prime())


def _require_prime(p: int) -> None:
    if not is_prime(p):
        raise InputError(f"this needs a prime modulus, and {p} is not prime")


def smooth_factors(n: int, bits: int) -> list[tuple[int, int]]:
    """Factors of n > 0 with multiplicity, split about as far as `bits` bits. Some may be composite."""
    if n.bit_length() > _QUICK_BITS:
        return in_child(long_calls.smooth_factors, n, bits)
    return long_calls.smooth_factors(n, bits)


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


def multiply_terms(left: Terms, right: Terms) -> Terms:
    """The product over Z of two nonzero Laurent polynomials in at least one variable."""
    if len(left) * len(right) <= _PRODUCTS_PER_CHECK:
        return long_calls.multiply_terms(left, right)
    return in_child(long_calls.multiply_terms, left, right)


def univariate(coefficients: Sequence[int], p: int) -> Univariate:
    """A FLINT polynomial over the field Z_p, lowest degree first. It may be divided and factored."""
    _require_prime(p)
    return long_calls.univariate(list(coefficients), p)


def univariate_factors(polynomial: Univariate, p: int) -> list[tuple[Univariate, int]]:
    """The monic irreducible factors, with multiplicities."""
    if polynomial.degree() * p.bit_length() <= _QUICK_POLYNOMIAL_BITS:
        return list(polynomial.factor()[1])
    found = in_child(long_calls.univariate_factors, [int(c) for c in polynomial.coeffs()], p)
    return [(univariate(factor, p), multiplicity) for factor, multiplicity in found]


def minimal_polynomial(rows: Rows, p: int) -> Univariate:
    """The minimal polynomial of a square matrix over the field Z_p."""
    _require_prime(p)
    if _is_quick(rows):
        return univariate(long_calls.minimal_polynomial(rows, p), p)
    return univariate(in_child(long_calls.minimal_polynomial, rows, p), p)


def _is_quick(rows: Rows) -> bool:
    bits = max((entry.bit_length() for row in rows for entry in row), default=0)
    return max(len(rows), *map(len, rows), 0) ** 2 * (bits + 16) <= _QUICK_MATRIX_BITS


def matrix_product(left: Rows, right: Rows) -> Rows:
    """The product over Z of two matrices that are not empty."""
    factor, product = _flint().fmpz_mat(right), []
    step = 1 + _PRODUCTS_PER_CHECK // (len(right) * len(right[0]))
    for start in range(0, len(left), step):
        check_time()
        product += long_calls.flint_rows(_flint().fmpz_mat(left[start : start + step]) * factor)
    return product


def hermite_transform(rows: Rows) -> tuple[Rows, Rows]:
    """H and unimodular U over Z with U·rows = H, in row Hermite form."""
    if _is_quick(rows):
        return long_calls.hermite_transform(rows)
    return in_child(long_calls.hermite_transform, rows)


def prime_factors(n: int) -> list[tuple[int, int]]:
    """The whole factorization of n > 1, however long it takes."""
    return in_child(long_calls.prime_factors, n)


def smith_transforms(rows: Rows) -> tuple[Rows, Rows]:
    """Unimodular U and V over Z such that U·rows·V has at most one entry in each row and column."""
    return in_child(long_calls.smith_transforms, rows)


def flint_matrix(rows: Rows, width: int, modulus: int) -> Any:
    """A matrix for a user to keep. For a composite modulus it is over Z, where no call can abort."""
    if is_prime(modulus):
        return long_calls.field_matrix(rows, width, modulus)
    return _flint().fmpz_mat(len(rows), width, [entry for row in rows for entry in row])


def flint_polynomial(terms: Mapping[tuple[int, ...], int], names: Sequence[str], modulus: int) -> Any:
    """Likewise for a polynomial with no negative exponent."""
    flint = _flint()
    if not is_prime(modulus):
        return flint.fmpz_mpoly_ctx.get(names, "lex").from_dict(dict(terms))
    contexts = flint.nmod_mpoly_ctx if modulus < long_calls.WORD else flint.fmpz_mod_mpoly_ctx
    return contexts.get(names, ordering="lex", modulus=modulus).from_dict(dict(terms))


def pari_session() -> Any:
    """PARI itself, to exchange values with a user. They cannot cross to a child process."""
    global _pari_thread
    is_loaded = "cypari2" in sys.modules
    if not is_loaded:
        _pari_thread = threading.main_thread().ident
    # After a fork from another thread, the main thread is not the one that started PARI.
    if threading.get_ident() != _pari_thread:
        raise InputError("PARI's values can be used in the main thread alone, and in forks of that thread")
    numbers = () if is_loaded else (signal.SIGINT, signal.SIGHUP, signal.SIGALRM, signal.SIGQUIT)
    handlers = {number: signal.getsignal(number) for number in numbers}
    import cypari2

    # Loading it took these signals from the program. It keeps those by which it reports its own errors.
    for number, handler in handlers.items():
        if handler is not None:
            signal.signal(number, handler)
    pari = cypari2.Pari(sizemax=long_calls.PARI_STACK)
    pari.default("debugmem", 0)
    return pari
