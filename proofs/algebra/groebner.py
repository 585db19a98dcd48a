"""Verifies strong Gröbner bases over Z_{p^e}[x, y, …, t] / (x·y·…·t − 1), and divides by them."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import le, sub
from typing import NamedTuple

from ..reading import Part, require
from .laurent import POSITION, Ring, Vector, moved, term


class Element(NamedTuple):
    """`word` is the leading term's exponents of x, y, …, t, and then its coefficient, a power of p."""

    lead: int
    word: tuple[int, ...]
    vector: Vector


class Divisors:
    """Vectors to divide by. Positions below `top` outrank the others; then degree, reverse lex, position."""

    def __init__(self, ring: Ring, vectors: Sequence[Vector], top: int) -> None:
        self.ring, self.top = ring, top
        self.rank, self.divisor = cache(self._rank), cache(self._divisor)
        self.elements: dict[int, list[Element]] = {}
        for vector in vectors:
            lead = min(vector, key=self.rank, default=0)
            require(vector and ring.modulus % vector[lead] == 0, "a leading coefficient is no power of p")
            element = Element(lead, (*self.spell(lead), vector[lead]), vector)
            self.elements.setdefault(lead & POSITION, []).append(element)

    def spell(self, t: int) -> tuple[int, ...]:
        exponents = self.ring.exponents(t)
        inverses = max(0, -min(exponents))
        return (*(a + inverses for a in exponents), inverses)

    def _rank(self, t: int) -> tuple[int, ...]:
        """Greater terms have smaller ranks."""
        word = self.spell(t)
        return (t & POSITION >= self.top, -sum(word), *reversed(word), t & POSITION)

    def _divisor(self, t: int) -> Element | None:
        word, candidates = self.spell(t), self.elements.get(t & POSITION, [])
        self.ring.spend(100 + 5 * len(candidates))
        fitting = (g for g in candidates if all(map(le, g.word, word)))
        return min(fitting, key=lambda g: (g.word[-1], len(g.vector)), default=None)

    def remainder(self, vector: Vector) -> Vector:
        work, rest, q = dict(vector), {}, self.ring.modulus
        heap = sorted((self.rank(t), t) for t in work)
        while heap:
            t = heapq.heappop(heap)[1]
            if (c := work[t] % q) and (g := self.divisor(t)) and (factor := c // g.word[-1]):
                self.ring.spend(10 + len(g.vector))
                shift = t - g.lead
                for s, b in g.vector.items():
                    s += shift
                    if s in work:
                        work[s] -= factor * b
                    else:
                        work[s] = -factor * b
                        heapq.heappush(heap, (self.rank(s), s))
            if c := work.pop(t) % q:
                rest[t] = c
        return rest

    def pairs(self) -> Iterator[Vector]:
        """The S-vectors of Buchberger's criterion. The ring's relations x·y·…·t − 1 and p^e take part."""
        letters = len(self.ring.variables) + 1
        relations = [
            Element(0, (1,) * letters + (1,), {}),
            Element(0, (0,) * letters + (self.ring.modulus,), {}),
        ]
        for elements in self.elements.values():
            for f, g, both in needed_pairs([*elements, *relations], self.ring.spend):
                yield self.ring.add(self._multiple(f, both), self._multiple(g, both), -1)

    def _multiple(self, g: Element, word: tuple[int, ...]) -> Vector:
        *powers, inverses = map(sub, word[:-1], g.word)
        shift = term(0, (a - inverses for a in powers))
        return self.ring.scaled(moved(g.vector, shift), word[-1] // g.word[-1])


def needed_pairs(
    members: Sequence[Element], spend: Callable[[int], None]
) -> Iterator[tuple[Element, Element, tuple[int, ...]]]:
    """The pairs in one position that Buchberger's criterion needs, each with its leading terms' lcm."""
    for f, g in itertools.combinations(members, 2):
        both = _lcm(f, g)
        spend(20 + len(members))
        # The chain criterion: this pair is a combination of two with smaller multiples.
        if not any(all(map(le, h.word, both)) and _lcm(f, h) != both != _lcm(g, h) for h in members):
            yield f, g, both


def _lcm(f: Element, g: Element) -> tuple[int, ...]:
    return (*map(max, f.word[:-1], g.word), math.lcm(f.word[-1], g.word[-1]))


class Map:
    """The image and the kernel of a matrix A over Z_{p^e}, from a Gröbner basis of its graph {(Av, v)}.

    The upper parts of the elements are a Gröbner basis of the image, and the elements with no upper part
    generate the whole kernel.
    """

    def __init__(self, ring: Ring, columns: Sequence[Vector], height: int, basis: Part) -> None:
        self.ring, name = ring, basis.place
        graph = [ring.scaled(column) | {height + j: 1} for j, column in enumerate(columns)]
        vectors = ring.vectors(basis, height + len(columns))
        uppers = [{t: c for t, c in v.items() if t & POSITION < height} for v in vectors]
        lowers = [{t - height: c for t, c in v.items() if t & POSITION >= height} for v in vectors]
        for i, (upper, lower) in enumerate(zip(uppers, lowers, strict=True)):
            require(ring.apply(columns, lower) == upper, f"{name}[{i}] has the wrong cofactors")
        divisors = Divisors(ring, vectors, height)
        require(not any(map(divisors.remainder, graph)), f"{name} is incomplete: a generator has a remainder")
        require(not any(map(divisors.remainder, divisors.pairs())), f"{name} is not a Groebner basis")
        self.kernel = [lower for upper, lower in zip(uppers, lowers, strict=True) if not upper]
        self.image = Divisors(ring, [upper for upper in uppers if upper], height)

    def reaches(self, vector: Vector) -> bool:
        return not self.image.remainder(vector)
