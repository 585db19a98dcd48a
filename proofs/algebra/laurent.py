"""Vectors over Z_d[x^±, y^±, …], as dictionaries from terms to nonzero coefficients.

The term x^a·y^b at position i is the integer i + a·2^32 + b·2^64, so to multiply by a monomial is to
add it. A polynomial is a vector with position 0 alone, and with no variables a term is its position.
A matrix is the list of its columns.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from ..reading import Part, brief

Vector: TypeAlias = dict[int, int]
BITS = 32
POSITION = (1 << BITS) - 1
MAX_EXPONENT = 4_000_000
MAX_BRACKETS = 100
MAX_PRODUCTS = 20_000_000


def term(position: int, exponents: Iterable[int]) -> int:
    return position + sum(a << BITS * i for i, a in enumerate(exponents, 1))


def moved(vector: Vector, shift: int) -> Vector:
    """The vector times a monomial, or with its positions raised."""
    return {t + shift: c for t, c in vector.items()}


def bar(vector: Vector) -> Vector:
    """Inverts every variable."""
    return {2 * (t & POSITION) - t: c for t, c in vector.items()}


def stacked(polynomials: Iterable[Vector]) -> Vector:
    return {t + i: c for i, polynomial in enumerate(polynomials) for t, c in polynomial.items()}


def transpose(columns: Sequence[Vector], height: int) -> list[Vector]:
    rows: list[Vector] = [{} for _ in range(height)]
    for j, column in enumerate(columns):
        for t, c in column.items():
            rows[t & POSITION][t - (t & POSITION) + j] = c
    return rows


class Ring:
    """`spend` is told the work of each product beforehand."""

    def __init__(self, modulus: int, variables: Sequence[str], spend: Callable[[int], None]) -> None:
        self.modulus, self.variables, self.spend = modulus, list(variables), spend

    def over(self, modulus: int) -> "Ring":
        return Ring(modulus, self.variables, self.spend)

    def exponents(self, t: int) -> list[int]:
        half, found = 1 << BITS - 1, []
        t >>= BITS
        for _ in self.variables:
            found.append((t + half & POSITION) - half)
            t = t - found[-1] >> BITS
        return found

    def scaled(self, vector: Vector, factor: int = 1) -> Vector:
        return {t: r for t, c in vector.items() if (r := c * factor % self.modulus)}

    def apply(self, columns: Sequence[Vector], vector: Vector) -> Vector:
        """The matrix times the vector."""
        self.spend(sum(len(columns[t & POSITION]) for t in vector))
        total: Vector = {}
        for t, c in vector.items():
            shift = t - (t & POSITION)
            for s, b in columns[t & POSITION].items():
                total[s + shift] = total.get(s + shift, 0) + b * c
        return self.scaled(total)

    def add(self, first: Vector, second: Vector, factor: int = 1) -> Vector:
        return self.apply([first, second], {0: 1, 1: factor})

    def vector(self, part: Part, height: int) -> Vector:
        """From a list of terms [position, exponents..., coefficient]."""
        total: Vector = {}
        for entry in part.items():
            position, *exponents, c = entry.integers(len(self.variables) + 2)
            if not 0 <= position < height:
                entry.fail(f"the position {brief(position)} lies outside a vector of length {height}")
            if any(abs(a) > MAX_EXPONENT for a in exponents):
                entry.fail(f"an exponent is past the limit of {MAX_EXPONENT:,}")
            t = term(position, exponents)
            total[t] = total.get(t, 0) + c
        return self.scaled(total)

    def vectors(self, part: Part, height: int, count: int | None = None) -> list[Vector]:
        return [self.vector(entry, height) for entry in part.items(count)]

    def polynomial(self, part: Part) -> Vector:
        """From an integer, or from text with + - * ^ ** and brackets."""
        return self.scaled({0: part.value}) if type(part.value) is int else _Parser(self, part).whole()


class _Parser:
    """sum = [-] product {(+|-) product};  product = power {* power};  power = atom [^ [-] integer]."""

    def __init__(self, ring: Ring, part: Part) -> None:
        self.ring, self.part, self.products = ring, part, 0
        self.tokens = ["", *re.findall(r"\w+|\S", part.text().replace("**", "^"), re.ASCII)[::-1]]

    def take(self, token: str) -> bool:
        return self.tokens[-1] == token and bool(self.tokens.pop())

    def whole(self) -> Vector:
        total = self.sum(0)
        if self.tokens[-1]:
            self.part.fail(f"{brief(self.tokens[-1])} is out of place in a polynomial")
        return total

    def sum(self, depth: int) -> Vector:
        if depth > MAX_BRACKETS:
            self.part.fail(f"brackets nest past the limit of {MAX_BRACKETS}")
        summands: list[Vector] = []
        while (negated := self.take("-")) or not summands or self.take("+"):
            product = self.power(depth)
            while self.take("*"):
                product = self.times(product, self.power(depth))
            summands.append(self.ring.scaled(product, -1 if negated else 1))
        return self.ring.apply(summands, dict.fromkeys(range(len(summands)), 1))

    def power(self, depth: int) -> Vector:
        if self.take("("):
            base = self.sum(depth + 1)
            if not self.take(")"):
                self.part.fail("a bracket is not closed")
        elif self.tokens[-1] in self.ring.variables:
            base = {1 << BITS * (1 + self.ring.variables.index(self.tokens.pop())): 1}
        else:
            base = self.ring.scaled({0: self.number(None)})
        if not self.take("^"):
            return base
        inverted, power, result = self.take("-"), self.number(MAX_EXPONENT), {0: 1}
        if inverted and power:
            try:
                ((t, c),) = base.items()
                base = {-t: pow(c, -1, self.ring.modulus)}
            except ValueError:
                self.part.fail("only a single invertible term takes a negative power")
        for bit in f"{power:b}":
            result = self.times(result, result)
            result = self.times(result, base) if bit == "1" else result
        return result

    def number(self, most: int | None) -> int:
        return Part(self.tokens.pop(), f"{self.part.place}, where no variable stands").integer(0, most)

    def times(self, first: Vector, second: Vector) -> Vector:
        self.products += len(first) * len(second)
        if self.products > MAX_PRODUCTS:
            self.part.fail(f"expanding this is past the limit of {MAX_PRODUCTS:,} products")
        product = self.ring.apply([first], second)
        if any(abs(a) > MAX_EXPONENT for t in product for a in self.ring.exponents(t)):
            self.part.fail(f"an exponent is past the limit of {MAX_EXPONENT:,}")
        return product
