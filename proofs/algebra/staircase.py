"""The size of a matrix's cokernel on a torus, over Z_{p^e}, from the staircase of a Gröbner basis.

The cofactors that would show a given basis to lie in the span have as many terms as the torus has cells. So
the basis is derived here, from the columns, and is then held to Buchberger's criterion.
"""

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from operator import le

from ..reading import Unchecked
from .groebner import Element, needed_pairs
from .laurent import BITS, POSITION, Ring, Vector, bar, moved, term

MAX_DEGREE = 1 << 30


def _graded(position: int, exponents: Sequence[int]) -> int:
    """A term with minus its degree as a last exponent. Greater terms are then smaller integers."""
    if sum(exponents) >= MAX_DEGREE:
        raise Unchecked(f"a degree is past the limit of {MAX_DEGREE:,}")
    return term(position, [*exponents, -sum(exponents)])


class Basis:
    """A strong Gröbner basis over Z_{p^e}[x, y, …], with no inverses. Its terms are `_graded`."""

    def __init__(self, ring: Ring, height: int) -> None:
        self.ring = ring
        self.elements: list[list[Element]] = [[] for _ in range(height)]
        # The quotient of two terms has one of these bits exactly if it has a negative exponent.
        self._signs = term(0, [1 << BITS - 1] * len(ring.variables))
        self._tried: set[tuple[tuple[int, ...], ...]] = set()

    def remainder(self, vector: Vector) -> Vector:
        work, heap, rest = dict(vector), sorted(vector), {}
        q, signs, spend = self.ring.modulus, self._signs, self.ring.spend
        while heap:
            t = heapq.heappop(heap)
            if c := work[t] % q:
                candidates = self.elements[t & POSITION]
                spend(2 + len(candidates) // 4)
                for lead, word, divisor in candidates:
                    if not (shift := t - lead) & signs and c >= word[-1]:
                        spend(len(divisor))
                        factor, c = divmod(c, word[-1])
                        for s, b in divisor.items():
                            s += shift
                            if s in work:
                                work[s] -= factor * b
                            else:
                                work[s] = -factor * b
                                heapq.heappush(heap, s)
                        if not c:
                            break
                else:
                    rest[t] = c
            del work[t]
        return rest

    def extend(self, vectors: Iterable[Vector]) -> None:
        """Adds vectors to the span. It ends only once every S-vector of the last basis divides to zero."""
        pending = list(vectors)
        while pending:
            while pending:
                if rest := self.remainder(pending.pop()):
                    pending += self._insert(rest)
            pending = list(self._pairs(again=False)) or [*filter(self.remainder, self._pairs(again=True))]
            pending.sort(key=lambda vector: min(vector, default=0))

    def _insert(self, vector: Vector) -> list[Vector]:
        """Returns the elements that the new one displaces, which must be divided again."""
        lead, q = min(vector), self.ring.modulus
        power = math.gcd(vector[lead], q)
        word = (*self.ring.exponents(lead), power)
        new = Element(lead, word, self.ring.scaled(vector, pow(vector[lead] // power, -1, q)))
        old = self.elements[lead & POSITION]
        kept = [g for g in old if not all(map(le, word, g.word))]
        self.elements[lead & POSITION] = sorted([*kept, new], key=lambda g: len(g.vector))
        return [g.vector for g in old if all(map(le, word, g.word))]

    def _pairs(self, again: bool) -> Iterator[Vector]:
        """The S-vectors, with p^e as an element. Unless `again`, leads that have met before are left out."""
        modulus = Element(0, (0,) * len(self.ring.variables) + (self.ring.modulus,), {})
        for position, elements in enumerate(self.elements):
            for f, g, both in needed_pairs([*elements, modulus], self.ring.spend):
                if again or ((position,), f.word, g.word) not in self._tried:
                    self._tried.add(((position,), f.word, g.word))
                    lead = _graded(position, both[:-1])
                    multiples = [moved(h.vector, lead - h.lead) for h in (f, g)]
                    yield self.ring.apply(multiples, {0: both[-1] // f.word[-1], 1: -both[-1] // g.word[-1]})

    def translates(self, exponents: Sequence[int]) -> list[Vector]:
        """Each unit vector times a monomial, up to the span. Squaring the matrix of them doubles the step."""
        _graded(0, exponents)
        columns = [{i: 1} for i in range(len(self.elements))]
        for bit in reversed(range(max(exponents).bit_length())):
            step = _graded(0, [a >> bit & 1 for a in exponents])
            columns = [self.remainder(moved(self.ring.apply(columns, column), step)) for column in columns]
        return columns

    def length(self, p: int) -> int:
        """The l for which the quotient, which must be finite, has p^l elements."""
        total, power = 0, 1
        while power < self.ring.modulus:
            for elements in self.elements:
                total += self._count([g.word[:-1] for g in elements if g.word[-1] <= power])
            power *= p
        return total

    def _count(self, corners: list[tuple[int, ...]]) -> int:
        """The number of monomials that no corner divides. Layers between the corners' heights are alike."""
        self.ring.spend(10 + 5 * len(corners))
        if not corners:
            return 1
        if not all(map(any, corners)):
            return 0
        heights = sorted({0, *(word[-1] for word in corners)})
        return sum(
            (high - low) * self._count([word[:-1] for word in corners if word[-1] <= low])
            for low, high in itertools.pairwise(heights)
        )


def cokernel_length(
    ring: Ring, p: int, columns: Sequence[Vector], height: int, periods: Sequence[Sequence[int]]
) -> int:
    """The l for which the cokernel on a torus has p^l elements.

    The periods must include the rows of the Hermite form, whose relations make every variable a unit.
    """
    total, lengths = 0, dict[object, int]()
    for size, block in _blocks(ring, [*filter(None, map(ring.scaled, columns))], height):
        # The torus is its own mirror image, so a block may be reflected. Lower degrees are much faster.
        mirrors = ([_cleared(ring, column) for column in side] for side in (block, map(bar, block)))
        generators = max(mirrors, key=lambda side: sum(map(sum, side)))
        key = size, frozenset(frozenset(column.items()) for column in generators)
        if key not in lengths:
            basis = Basis(ring, size)
            basis.extend(generators)
            for period in periods:
                ends = (basis.translates([max(0, sign * a) for a in period]) for sign in (1, -1))
                basis.extend(ring.add(first, second, -1) for first, second in zip(*ends, strict=True))
            lengths[key] = basis.length(p)
        total += lengths[key]
    return total


def cyclic_orders(p: int, lengths: Sequence[int]) -> list[int]:
    """The orders of a p-group's cyclic factors, where p^j times the group has p^lengths[j] elements."""
    orders: list[int] = []
    for j, (longer, shorter) in enumerate(itertools.pairwise(lengths), 1):
        orders[: longer - shorter] = [p**j] * (longer - shorter)
    return orders


def _blocks(ring: Ring, columns: Sequence[Vector], height: int) -> Iterator[tuple[int, list[Vector]]]:
    """The matrix as a direct sum: the height and the columns of each set of rows that columns join."""
    ring.spend(height * (height + len(columns)))
    supports = [{t & POSITION for t in column} for column in columns]
    blocks = [{row} for row in range(height)]
    for support in supports:
        joined = support.union(*(rows for rows in blocks if rows & support))
        blocks = [joined, *(rows for rows in blocks if not rows & support)]
    for rows in blocks:
        shift = {row: i - row for i, row in enumerate(sorted(rows))}
        inside = (column for column, support in zip(columns, supports, strict=True) if support <= rows)
        yield len(rows), [{t + shift[t & POSITION]: c for t, c in column.items()} for column in inside]


def _cleared(ring: Ring, column: Vector) -> Vector:
    """The least translate that has no negative power, with its terms graded."""
    corner = term(0, map(min, zip(*map(ring.exponents, column), strict=True)))
    return {_graded(t & POSITION, ring.exponents(t - corner)): c for t, c in column.items()}
