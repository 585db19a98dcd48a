"""Laurent polynomials over Z_d, and their ring."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from types import MappingProxyType

from stabcas.cas.arguments import checks_itself
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.rings import backends, division
from stabcas.cas.rings.integers import is_prime, is_squarefree, prime_powers

MAX_MODULUS_BITS = 1024
_FLINT_PRODUCT = 2000


@dataclass(frozen=True, init=False)
class Ring:
    """Z_d[x^±, y^±, …]. With no variables it is Z_d, which is never GF(d) unless d is prime.

    >>> x, y = Ring(3, "x y").gens
    >>> print((1 + x) * (1 - y**-1))
    1 + x - y^-1 - x*y^-1
    """

    modulus: int
    variables: tuple[str, ...]

    def __init__(self, modulus: int, variables: str | Iterable[str] = ()) -> None:
        if isinstance(modulus, bool) or not isinstance(modulus, Integral) or modulus < 2:
            raise InputError(f"the modulus must be an integer from 2 up, not {brief(modulus)}")
        if int(modulus).bit_length() > MAX_MODULUS_BITS:
            raise LimitError(f"the modulus is past the limit of {MAX_MODULUS_BITS} bits")
        names = tuple(variables.replace(",", " ").split() if isinstance(variables, str) else variables)
        for name in names:
            if not (isinstance(name, str) and re.fullmatch(r"[^\W\d_]\w*", name, re.ASCII)):
                raise InputError(f"a variable is a letter, then letters, digits or _, not {brief(name)}")
        if len(set(names)) < len(names):
            raise InputError(f"the variables must differ, and these are {', '.join(names)}")
        object.__setattr__(self, "modulus", int(modulus))
        object.__setattr__(self, "variables", names)

    def __call__(self, value: Polynomial | int | str) -> Polynomial:
        """The element that an integer or a text stands for. Text is parsed, never evaluated."""
        if isinstance(value, Polynomial):
            if value.ring != self:
                raise InputError(f"{value} lies in {value.ring}, not in {self}")
            return value
        if isinstance(value, str):
            # A ring reads text, and reading needs the ring's arithmetic, so the two import each other.
            from stabcas.cas.rings.parser import parse

            return parse(value, self)
        if isinstance(value, Integral):
            return self.monomial((0,) * self.dimension, int(value))
        raise InputError(f"a polynomial is given as an integer or as text, not as {brief(value)}")

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables, as polynomials."""
        return tuple(self.monomial([int(v == name) for v in self.variables]) for name in self.variables)

    def monomial(self, exponents: Sequence[int], coefficient: int = 1) -> Polynomial:
        return Polynomial(self, {tuple(exponents): coefficient})

    def __str__(self) -> str:
        inner = ", ".join(f"{name}^±" for name in self.variables)
        return f"Z_{self.modulus}" + (f"[{inner}]" if inner else "")


class Polynomial:
    """An immutable Laurent polynomial. `terms` maps exponents to coefficients in [1, d)."""

    __slots__ = ("_terms", "ring")
    ring: Ring
    _terms: backends.Terms

    @checks_itself
    def __init__(self, ring: Ring, terms: Mapping[tuple[int, ...], int]) -> None:
        if not isinstance(ring, Ring):
            raise InputError(f"ring must be a Ring, not {brief(ring)}")
        if not isinstance(terms, (dict, Mapping)):
            raise InputError(f"terms must be a dictionary from exponents to coefficients, not {brief(terms)}")
        if any(len(exponents) != ring.dimension for exponents in terms):
            raise InputError(f"a monomial of {ring} has {ring.dimension} exponents")
        reduced = {
            tuple(map(operator.index, exponents)): residue
            for exponents, coefficient in terms.items()
            if (residue := operator.index(coefficient) % ring.modulus)
        }
        object.__setattr__(self, "ring", ring)
        object.__setattr__(self, "_terms", reduced)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a polynomial is immutable")

    def __reduce__(self) -> tuple[type[Polynomial], tuple[Ring, backends.Terms]]:
        return Polynomial, (self.ring, self._terms)

    @property
    def terms(self) -> Mapping[tuple[int, ...], int]:
        return MappingProxyType(self._terms)

    @property
    def constant_term(self) -> int:
        return self._terms.get((0,) * self.ring.dimension, 0)

    def bar(self) -> Polynomial:
        """The antipode, which inverts every variable."""
        return Polynomial(self.ring, {tuple(-a for a in m): c for m, c in self._terms.items()})

    def is_unit(self) -> bool:
        """Whether it is a single term modulo each prime factor of d."""
        return all(
            sum(c % part.prime != 0 for c in self._terms.values()) == 1
            for part in prime_powers(self.ring.modulus)
        )

    def inverse(self) -> Polynomial:
        if not self.is_unit():
            raise InputError(f"{brief(str(self))} has no inverse in {self.ring}")
        guess = self.ring(0)
        for part in prime_powers(self.ring.modulus):
            m, c = next((m, c) for m, c in self._terms.items() if c % part.prime)
            guess += self.ring.monomial([-a for a in m], pow(c, -1, part.modulus) * part.idempotent)
        # The error is nilpotent, and each Newton step squares it.
        while error := 1 - guess * self:
            guess += guess * error
        return guess

    def gcd(self, other: Polynomial | int | str) -> Polynomial:
        """The greatest common divisor with `other`. With variables, d must be squarefree.

        Monomials are units, so modulo each prime it is chosen monic, with every least exponent 0.

        >>> Ring(2, "x")("x^-7 - 1").gcd("x + x^2 + x^4")
        1 + x + x^3
        """
        ring, other, total = self.ring, self.ring(other), self.ring(0)
        if not ring.dimension:
            return ring(math.gcd(self.constant_term, other.constant_term, ring.modulus))
        if not is_squarefree(ring.modulus):
            raise InputError(
                f"a gcd needs a squarefree modulus, since factors over {ring} are not unique. For the "
                "ideal of f and g, use image(Matrix(ring, [[f, g]]))"
            )
        for p, _, idempotent in prime_powers(ring.modulus):
            left, right = (
                division.cleared(Polynomial(Ring(p, ring.variables), f.terms)._terms) for f in (self, other)
            )
            total += Polynomial(ring, backends.polynomial_gcd(left, right, ring.dimension, p)) * idempotent
        return total

    def factor(self) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
        """A unit, and the irreducible factors with their multiplicities, chosen as in `gcd`. d must be prime.

        >>> Ring(3, "x y")("x^-1 - x^2*y^3").factor()
        (-x^-1, [(-1 + x*y, 3)])
        """
        ring, terms = self.ring, self._terms
        if not is_prime(ring.modulus):
            raise InputError(
                f"factoring needs a prime modulus, since factors over {ring} are not unique. To reduce f "
                "modulo a prime p, use Polynomial(Ring(p, f.ring.variables), f.terms)"
            )
        if not terms:
            raise InputError("0 has no factorization")
        unit = ring.monomial(division.least_exponents(terms), terms[max(terms)])
        if len(terms) == 1:
            return unit, []
        found = backends.polynomial_factors(division.cleared(terms), ring.modulus)
        found.sort(key=lambda pair: sorted(pair[0].items(), reverse=True))
        return unit, [(Polynomial(ring, factor), multiplicity) for factor, multiplicity in found]

    def __divmod__(self, other: Polynomial | int) -> tuple[Polynomial, Polynomial]:
        """q and r with self = q·other + r, where r is 0 exactly if `other` divides this polynomial.

        If `other` is a monomial times a polynomial of degree n in x alone, with a constant term, then r has
        the powers of x from 0 to n − 1, and is unique. Otherwise it is a remainder in lexicographic order.
        """
        ring, divisor = self.ring, self.ring(other)
        if not divisor:
            raise InputError("cannot divide by 0")
        if divisor.is_unit():
            return self / divisor, ring(0)
        if not division.can_divide_by(divisor._terms, ring.modulus):
            raise InputError(
                f"long division by {brief(divisor)} is not defined in {ring}: its highest or lowest "
                "coefficient is not a unit. Use image(Matrix(ring, [[g]])).divide(Matrix(ring, [[f]]))"
            )
        quotient, remainder = division.divide(self._terms, divisor._terms, ring.modulus)
        return Polynomial(ring, quotient), Polynomial(ring, remainder)

    def __floordiv__(self, other: Polynomial | int) -> Polynomial:
        return divmod(self, other)[0]

    def __mod__(self, other: Polynomial | int) -> Polynomial:
        return divmod(self, other)[1]

    def __add__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial | Integral):
            return NotImplemented
        total = dict(self._terms)
        for m, c in self.ring(other)._terms.items():
            total[m] = total.get(m, 0) + c
        return Polynomial(self.ring, total)

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        if not isinstance(other, Polynomial | Integral):
            return NotImplemented
        left, right = self._terms, self.ring(other)._terms
        if len(left) * len(right) > _FLINT_PRODUCT:
            check_time()
            return Polynomial(self.ring, backends.multiply_terms(left, right))
        total: backends.Terms = {}
        for m, c in left.items():
            for n, b in right.items():
                key = tuple(map(operator.add, m, n))
                total[key] = total.get(key, 0) + c * b
        return Polynomial(self.ring, total)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + -other

    def __rsub__(self, other: int) -> Polynomial:
        return -self + other

    def __truediv__(self, unit: Polynomial | int) -> Polynomial:
        return self * self.ring(unit).inverse()

    def __rtruediv__(self, other: int) -> Polynomial:
        return self.inverse() * other

    def __pow__(self, power: int) -> Polynomial:
        base = self.inverse() if power < 0 else self
        result = self.ring(1)
        for bit in bin(abs(power))[2:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Integral):
            other = self.ring(int(other))
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self.ring == other.ring and self._terms == other._terms

    def __hash__(self) -> int:
        if not any(map(any, self._terms)):
            return hash(self.constant_term)
        return hash(frozenset(self._terms.items()))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def _written(self, times: str, power: str, names: Sequence[str]) -> str:
        d, text = self.ring.modulus, ""
        for m in sorted(self._terms, key=lambda m: (sum(map(abs, m)), [-abs(a) for a in m], m)):
            c = self._terms[m]
            factors = [v if a == 1 else power.format(v, a) for v, a in zip(names, m, strict=True) if a]
            if min(c, d - c) != 1 or not factors:
                factors.insert(0, str(min(c, d - c)))
            text += (" - " if 2 * c > d else " + ") + times.join(factors)
        return text[3:] if text.startswith(" +") else "-" + text[3:] if text else "0"

    def __str__(self) -> str:
        """Text that the ring parses back to this polynomial."""
        return self._written("*", "{}^{}", self.ring.variables)

    __repr__ = __str__

    def latex(self) -> str:
        names = [
            name if len(name) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"
            for name in self.ring.variables
        ]
        return self._written(" ", "{}^{{{}}}", names)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"
