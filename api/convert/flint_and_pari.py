"""The polynomials and matrices of python-flint and of cypari2."""

import math
import re
from collections.abc import Iterator
from typing import Any

from stabcas.cas import InputError, Matrix, Polynomial, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings import backends
from stabcas.convert.common import polynomial, refuse, require_variables, settle_ring


def from_flint(value: Any, ring: Ring | None = None) -> Polynomial | Matrix:
    """From a matrix or a polynomial over Z or Z_d. A univariate one is in the ring's only variable, or x."""
    kind = re.fullmatch("(fmpz|nmod|fmpz_mod)_(mat|poly|mpoly)", type(value).__name__)
    if kind is None:
        refuse(value, "a FLINT matrix or polynomial over Z or Z_d")
    holder = value.context() if kind[2] == "mpoly" else value
    modulus = None if kind[1] == "fmpz" else int(holder.modulus())
    if kind[2] == "mat":
        rows = [[int(entry) for entry in row] for row in value.tolist()]
        return Matrix(settle_ring(ring, modulus), rows, value.ncols())
    if kind[2] == "mpoly":
        return polynomial(value.terms(), holder.names(), settle_ring(ring, modulus, holder.names()))
    ring = settle_ring(ring, modulus, ["x"])
    terms = (([power], coefficient) for power, coefficient in enumerate(value.coeffs()))
    return polynomial(terms, ring.variables if ring.dimension == 1 else ["x"], ring)


def to_flint(value: Polynomial | Matrix) -> Any:
    """A multivariate polynomial or a matrix of constants: modulo a prime d, and otherwise over Z.

    FLINT aborts the process on the rank of a matrix modulo a composite, so no such object is made.
    """
    if isinstance(value, Matrix):
        return backends.flint_matrix(value.to_array().tolist(), value.width, value.ring.modulus)
    if any(a < 0 for exponents in value.terms for a in exponents):
        raise InputError(f"FLINT has no negative powers; multiply {brief(str(value))} by a monomial first")
    return backends.flint_polynomial(value.terms, value.ring.variables, value.ring.modulus)


def from_pari(value: Any, ring: Ring | None = None) -> Polynomial | Matrix:
    """From a matrix, a polynomial or a polynomial over a monomial, with integers or `Mod`s in it."""
    if type(value).__name__ != "Gen":
        refuse(value, "a value of cypari2")
    pari, is_matrix = backends.pari_session(), value.type() == "t_MAT"
    rows = [[value]]
    if is_matrix:
        rows = [[value[i, j] for j in range(value.ncols())] for i in range(value.nrows())]
    moduli = sorted({modulus for row in rows for entry in row for modulus in _moduli(entry)})
    if len(moduli) > 1:
        raise InputError(f"this value mixes the moduli {moduli[0]} and {moduli[1]}")
    names = sorted(str(variable) for variable in pari.variables(value))
    ring = settle_ring(ring, moduli[0] if moduli else None, names)
    require_variables(names, ring)
    read = [[_from_pari(entry, ring) for entry in row] for row in rows]
    return Matrix(ring, read, value.ncols()) if is_matrix else read[0][0]


def _parts(value: Any) -> list[Any]:
    """The coefficients of a polynomial, lowest first, or a numerator and a denominator."""
    if value.type() == "t_POL":
        return list(value.Vecrev())
    if value.type() == "t_RFRAC":
        return [value.numerator(), value.denominator()]
    if value.type() not in ("t_INT", "t_INTMOD", "t_FRAC"):
        raise InputError(f"{brief(str(value))} is a {value.type()}, and no Laurent polynomial over Z or Z_d")
    return []


def _moduli(value: Any) -> Iterator[int]:
    if value.type() == "t_INTMOD":
        yield int(value.mod())
    for part in _parts(value):
        yield from _moduli(part)


def _from_pari(value: Any, ring: Ring) -> Polynomial:
    parts = [_from_pari(part, ring) for part in _parts(value)]
    if value.type() == "t_RFRAC":
        return parts[0] / parts[1]
    if value.type() == "t_POL":
        axis = ring.variables.index(str(value.variable()))
        shifted = (part * ring.gens[axis] ** power for power, part in enumerate(parts) if part)
        return sum(shifted, ring(0))
    return ring(int(value.lift().numerator())) / int(value.lift().denominator())


def to_pari(value: Polynomial | Matrix) -> Any:
    """With coefficients `Mod(c, d)`. Negative powers give a rational function.

    PARI has none of those modulo a composite, so there the coefficients are integers.
    """
    pari, ring = backends.pari_session(), value.ring
    try:
        variables = [pari.Pol([1, 0], name) for name in ring.variables]
    except RuntimeError:
        raise InputError(f"PARI keeps the name of a variable of {ring} for itself") from None
    entries = [entry for row in value.tolist() for entry in row] if isinstance(value, Matrix) else [value]
    divides = any(a < 0 for entry in entries for exponents in entry.terms for a in exponents)
    one = pari(1) if divides and not backends.is_prime(ring.modulus) else pari.Mod(1, ring.modulus)

    def term(exponents: tuple[int, ...], coefficient: int) -> Any:
        return coefficient * math.prod(x**a for x, a in zip(variables, exponents, strict=True) if a)

    made = [one * sum(term(m, c) for m, c in entry.terms.items()) for entry in entries]
    return pari.matrix(*value.shape, made) if isinstance(value, Matrix) else made[0]
