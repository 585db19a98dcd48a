"""Vectors over Z_q packed into one integer each, so that Python adds whole rows at a time."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import xor

from .laurent import Vector

_BITS = bytes.maketrans(b"01", b"\0\1")


class Packed:
    """Entry i of a vector lies in [0, q) and takes the `width` bits from i·width up."""

    def __init__(self, q: int, length: int, spend: Callable[[int], None]) -> None:
        self.q, self.length, self.spend = q, length, spend
        # For a < q², a // q is a·reciprocal >> precision, and `width` bits hold that product.
        self._precision = (q**3).bit_length()
        self._reciprocal = (1 << self._precision) // q + 1
        self.width = 1 if q == 2 else (q * q * self._reciprocal).bit_length()
        self.cost = 1 + length // 4000 if q == 2 else 3 + length * self.width * (2 + self.width // 60) // 1000
        spend(self.cost * (1 + self.width // 30))
        ones = ((1 << self.width * length) - 1) // ((1 << self.width) - 1)
        self._quotients = ones * ((1 << max(0, self.width - self._precision)) - 1)
        self._carries = ones << q.bit_length()
        self._bias = self._carries - ones

    def pack(self, vector: Vector) -> int:
        return sum(c % self.q << i * self.width for i, c in vector.items())

    def lead(self, vector: int) -> tuple[int, int]:
        """The last nonzero entry's index and value."""
        i = (vector.bit_length() - 1) // self.width
        return i, vector >> i * self.width

    def unpack(self, vector: int) -> Vector:
        entries = {}
        while vector:
            i, entries[i] = self.lead(vector)
            vector ^= entries[i] << i * self.width
        return entries

    def nonzero(self, vector: int) -> int:
        """One bit in each nonzero entry."""
        return vector if self.q == 2 else vector + self._bias & self._carries

    def add(self, first: int, second: int, factor: int = 1) -> int:
        """first + factor·second."""
        if self.q == 2:
            return first ^ second if factor & 1 else first
        total = first + factor % self.q * second
        return total - (total * self._reciprocal >> self._precision & self._quotients) * self.q

    def apply(self, columns: Sequence[int], vector: int) -> int:
        """The matrix times the vector."""
        if self.q == 2:
            self.spend(self.cost * (5 + vector.bit_count() // 2))
            return reduce(xor, itertools.compress(columns, f"{vector:b}"[::-1].encode().translate(_BITS)), 0)
        return self.combine(columns, self.unpack(vector))

    def combine(self, columns: Sequence[int], vector: Vector) -> int:
        """The same for a vector that is not packed."""
        self.spend(self.cost * (1 + len(vector)))
        total = 0
        for i, c in vector.items():
            total = self.add(total, columns[i], c)
        return total

    def product(self, first: Sequence[int], second: Sequence[int]) -> list[int]:
        return [self.apply(first, column) for column in second]


class Span:
    """A span over Z_{p^e}, in Howell form. Each vector is divided by the remainders of those before it.

    `rows[i]` ends at entry i with a power p^k, and p^(e−k) times it lies in the span of the earlier rows.
    So each member is one combination of the rows with factors below p^(e−k), which division finds.
    """

    def __init__(self, space: Packed, vectors: Iterable[int] = ()) -> None:
        self.space = space
        self.rows: dict[int, int] = {}
        self.powers: dict[int, int] = {}
        for vector in vectors:
            self.insert(vector)

    def remainder(self, vector: int) -> int:
        """Zero exactly for a member."""
        space, steps = self.space, 1
        while vector:
            i, c = space.lead(vector)
            if i not in self.rows or c % self.powers[i]:
                break
            vector, steps = space.add(vector, self.rows[i], -c // self.powers[i]), steps + 1
        space.spend(space.cost * steps)
        return vector

    def insert(self, vector: int) -> None:
        space, pending = self.space, [vector]
        while pending:
            if rest := self.remainder(pending.pop()):
                i, c = space.lead(rest)
                self.powers[i] = power = math.gcd(c, space.q)
                pending += [self.rows.get(i, 0), space.add(0, rest, space.q // power) if power > 1 else 0]
                self.rows[i] = rest if c == power else space.add(0, rest, pow(c // power, -1, space.q))

    @property
    def size(self) -> int:
        return int(self.space.q ** len(self.rows)) // math.prod(self.powers.values())
