"""Verifies strong Gröbner bases over Z_{p^e}[x, y, …, t] / (x·y·…·t − 1), and divides by them."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import le, mul, sub
from typing import NamedTuple

from ..reading import Part, require
from .laurent import POSITION, Ring, Vector, moved, term


class Element(NamedTuple):
    """`word` is the leading term's exponents of x, y, …, t, and then its coefficient, a power of p."""

    lead: int
    word: tuple[int, ...]
    vector: Vector


class Divisors:
    """Vectors to divide by. Positions below `top` outrank the others; then degree, reverse lex, position.

    The variable of `axis`, if there is one, has an inverse letter of its own and is compared last.
    """

    def __init__(self, ring: Ring, vectors: Sequence[Vector], top: int, axis: int | None = None) -> None:
        self.ring, self.top, self.vectors = ring, top, list(vectors)
        axes = range(len(ring.variables))
        self.groups = [list(axes)] if axis is None else [[i for i in axes if i != axis], [axis]]
        self.steps: list[int] = []
        """The monomial of each letter."""
        for group in self.groups:
            variables = [term(0, (int(i == j) for j in axes)) for i in group]
            self.steps += [*variables, -sum(variables)]
        owners = [group for group in self.groups for _ in range(len(group) + 1)]
        words = [(*(int(owner == group) for owner in owners), 1) for group in self.groups]
        self.relations = [Element(0, word, {}) for word in [*words, (0,) * len(owners) + (ring.modulus,)]]
        """The ring's own: x·y·…·t − 1 for each inverse letter, and p^e."""
        self.rank, self.divisor = cache(self._rank), cache(self._divisor)
        self.elements: dict[int, list[Element]] = {}
        for vector in vectors:
            lead = min(vector, key=self.rank, default=0)
            require(vector and ring.modulus % vector[lead] == 0, "a leading coefficient is no power of p")
            element = Element(lead, (*self.spell(lead), vector[lead]), vector)
            self.elements.setdefault(lead & POSITION, []).append(element)

    def spell(self, t: int) -> tuple[int, ...]:
        exponents, word = self.ring.exponents(t), list[int]()
        for group in self.groups:
            inverses = max(0, -min(exponents[i] for i in group))
            word += [*(exponents[i] + inverses for i in group), inverses]
        return tuple(word)

    def _rank(self, t: int) -> tuple[int, ...]:
        """Greater terms have smaller ranks."""
        word, cut = self.spell(t), len(self.groups[0]) + 1
        first, last, position = word[:cut], word[cut:], t & POSITION
        return (position >= self.top, -sum(first), *reversed(first), position, -sum(last), *reversed(last))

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
        """The S-vectors of Buchberger's criterion. The ring's relations take part."""
        for elements in self.elements.values():
            for f, g, both in needed_pairs([*elements, *self.relations], self.ring.spend):
                yield self.ring.add(self._multiple(f, both), self._multiple(g, both), -1)

    def _multiple(self, g: Element, word: tuple[int, ...]) -> Vector:
        shift = sum(map(mul, self.steps, map(sub, word, g.word)))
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


def verified_basis(
    ring: Ring, basis: Part, generators: Sequence[Vector], height: int, top: int, axis: int | None = None
) -> Divisors:
    """Reads a Gröbner basis, whose span must hold the generators. It may hold more."""
    divisors, name = Divisors(ring, ring.vectors(basis, height), top, axis), basis.place
    require(
        not any(map(divisors.remainder, generators)), f"{name} is incomplete: a generator has a remainder"
    )
    require(not any(map(divisors.remainder, divisors.pairs())), f"{name} is not a Groebner basis")
    return divisors


class Map:
    """The image and the kernel of a matrix A over Z_{p^e}, from a Gröbner basis of its graph {(Av, v)}.

    The upper parts of the elements are a Gröbner basis of the image, and the elements with no upper part
    generate the whole kernel.
    """

    def __init__(self, ring: Ring, columns: Sequence[Vector], height: int, basis: Part) -> None:
        self.ring, name = ring, basis.place
        graph = [ring.scaled(column) | {height + j: 1} for j, column in enumerate(columns)]
        vectors = verified_basis(ring, basis, graph, height + len(columns), height).vectors
        uppers = [{t: c for t, c in v.items() if t & POSITION < height} for v in vectors]
        lowers = [{t - height: c for t, c in v.items() if t & POSITION >= height} for v in vectors]
        for i, (upper, lower) in enumerate(zip(uppers, lowers, strict=True)):
            require(ring.apply(columns, lower) == upper, f"{name}[{i}] has the wrong cofactors")
        self.kernel = [lower for upper, lower in zip(uppers, lowers, strict=True) if not upper]
        self.image = Divisors(ring, [upper for upper in uppers if upper], height)

    def reaches(self, vector: Vector) -> bool:
        return not self.image.remainder(vector)
