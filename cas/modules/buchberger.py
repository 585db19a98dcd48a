"""Buchberger's algorithm over Z_{p^e}[x^±, y^±, …], plainly. It serves moduli past the C++ kernel's.

Monomials are kept as Laurent exponents, which reduces every product by the relations x·y·…·t = 1
for free. A leading coefficient is a power p^k. Besides its pairs with other elements, an element has
a pair with each relation of the ring: p^(e−k) times itself, and its multiple whose lead holds x·y·…·t.
"""

import heapq
import itertools
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from stabcas.cas.modules.order import TermOrder
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import valuation

PackedTerms: TypeAlias = tuple[int, Array, Array, Array, Array]
"""The number of vectors, then each term's vector, position, exponents and coefficient, grouped by vector."""
_Monomial: TypeAlias = tuple[int, tuple[int, ...]]
_Vector: TypeAlias = dict[_Monomial, int]
_Check: TypeAlias = Callable[[], None]


class _Element(NamedTuple):
    lead: _Monomial
    word: tuple[int, ...]
    power: int
    terms: _Vector


class Basis:
    """A strong Gröbner basis, with the interface of `kernels._algebra.Basis`."""

    def __init__(
        self,
        prime: int,
        exponent: int,
        size: int,
        top: int,
        variables: int,
        groups: Sequence[Sequence[int]],
        weights: Sequence[Sequence[int]],
        position_before_degree: bool,
        generators: PackedTerms,
        check: _Check,
    ) -> None:
        self.prime, self.modulus, self.top = prime, int(prime**exponent), top
        self.order = TermOrder(
            variables, tuple(map(tuple, groups)), tuple(map(tuple, weights)), position_before_degree
        )
        self.rank = cache(self._rank)
        self.active: list[list[_Element]] = [[] for _ in range(size)]
        self.pending: list[tuple[tuple[int, ...], int, _Vector]] = []
        self.ticket = itertools.count()
        for vector in self._unpack(generators):
            self._insert(self._normal_form(vector, check))
        while self.pending:
            self._insert(self._normal_form(heapq.heappop(self.pending)[2], check))

    def _rank(self, monomial: _Monomial) -> tuple[int, ...]:
        """Greater monomials have smaller ranks, so a heap yields the leading one."""
        key = self.order.key(monomial[0], self.order.spell(monomial[1]))
        return (monomial[0] >= self.top, *(-a for a in key))

    def _normal_form(self, vector: _Vector, check: _Check) -> _Vector:
        work, result = dict(vector), {}
        heap = sorted((self.rank(m), m) for m in work)
        while heap:
            check()
            m = heapq.heappop(heap)[1]
            word = self.order.spell(m[1])
            work[m] %= self.modulus
            divisors = [g for g in self.active[m[0]] if all(map(operator.le, g.word, word))]
            g = min(divisors, key=lambda g: g.power, default=None)
            if g and work[m] >= g.power:
                for term, c in self._multiple(g, word, -(work[m] // g.power)).items():
                    if term not in work:
                        heapq.heappush(heap, (self.rank(term), term))
                    work[term] = work.get(term, 0) + c
            if remainder := work.pop(m):
                result[m] = remainder
        return result

    def _multiple(self, g: _Element, word: Sequence[int], factor: int) -> _Vector:
        """g times `factor` and the monomial that takes its lead to `word`."""
        shift = self.order.laurent(list(map(operator.sub, word, g.word)))
        return {(i, tuple(map(operator.add, m, shift))): c * factor for (i, m), c in g.terms.items()}

    def _insert(self, vector: _Vector) -> None:
        if not vector:
            return
        lead = min(vector, key=self.rank)
        power = self.prime ** valuation(vector[lead], self.prime)
        unit = pow(vector[lead] // power, -1, self.modulus)
        f = _Element(
            lead, self.order.spell(lead[1]), power, {m: c * unit % self.modulus for m, c in vector.items()}
        )

        def add_pair(word: Sequence[int], pair: _Vector) -> None:
            priority = (lead[0] >= self.top, *self.order.key(lead[0], word))
            heapq.heappush(self.pending, (priority, next(self.ticket), pair))

        if power > 1:
            add_pair(f.word, self._multiple(f, f.word, self.modulus // power))
        for inverse, group in enumerate(self.order.groups, self.order.variables):
            word = [max(a, i == inverse or i in group) for i, a in enumerate(f.word)]
            add_pair(word, self._multiple(f, word, 1))
        for g in self.active[lead[0]]:
            word, common = list(map(max, f.word, g.word)), max(power, g.power)
            pair = self._multiple(f, word, common // power)
            for m, c in self._multiple(g, word, common // g.power).items():
                pair[m] = pair.get(m, 0) - c
            add_pair(word, pair)
        kept = [g for g in self.active[lead[0]] if power > g.power or any(map(operator.gt, f.word, g.word))]
        self.active[lead[0]] = [*kept, f]

    def _sorted(self, first: int = 0, last: int | None = None) -> list[_Element]:
        chosen = itertools.chain.from_iterable(self.active[first:last])
        return sorted(chosen, key=lambda g: self.rank(g.lead), reverse=True)

    def elements(self, first: int, last: int, check: _Check) -> PackedTerms:
        return self._pack(
            {g.lead: g.power} | self._normal_form({m: c for m, c in g.terms.items() if m != g.lead}, check)
            for g in self._sorted(first, last)
        )

    def leads(self) -> PackedTerms:
        return self._pack({g.lead: g.power} for g in self._sorted())

    def reduce(self, vectors: PackedTerms, check: _Check) -> PackedTerms:
        return self._pack(self._normal_form(vector, check) for vector in self._unpack(vectors))

    @staticmethod
    def _unpack(packed: PackedTerms) -> list[_Vector]:
        vectors: list[_Vector] = [{} for _ in range(packed[0])]
        for v, position, exponents, c in zip(*(array.tolist() for array in packed[1:]), strict=True):
            vectors[v][position, tuple(exponents)] = c
        return vectors

    @staticmethod
    def _pack(vectors: Iterable[_Vector]) -> PackedTerms:
        listed = list(vectors)
        terms = [(v, i, m, c) for v, vector in enumerate(listed) for (i, m), c in vector.items()]
        owners, positions, exponents = (np.array([term[k] for term in terms], np.int64) for k in range(3))
        return len(listed), owners, positions, exponents, np.array([term[3] for term in terms], object)
