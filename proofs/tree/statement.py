"""What a tree is about. A *word* is a vector over Z_q with `width` coordinates at each site."""

from collections.abc import Iterable
from functools import cached_property

from ..algebra.laurent import Ring, Vector
from ..algebra.packed import Packed, Span
from ..reading import Part, require

MAX_LETTERS = MAX_CHECKS = 30_000
MAX_LIMIT, MAX_SYMMETRIES, MAX_JOBS, MAX_FINISHED_SIZE = 500, 256, 16_384, 8


def free_of_charge(steps: int) -> None:
    """A proof's work is bounded by its length and its limits, and not by the certificate's budget."""


def mask(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in set(numbers))


class Words:
    """The span of some words."""

    def __init__(self, ring: Ring, length: int, words: list[Vector]) -> None:
        self.ring, self.length, self.words = ring, length, words
        self.listed = {frozenset(ring.scaled(word, sign).items()) for word in words for sign in (1, -1)}

    @cached_property
    def span(self) -> Span:
        space = Packed(self.ring.modulus, self.length, free_of_charge)
        return Span(space, map(space.pack, self.words))

    def __contains__(self, word: Vector) -> bool:
        return frozenset(word.items()) in self.listed or not self.span.remainder(self.span.space.pack(word))


class Statement:
    """Every word on at most `limit` sites that the `checks` send to zero is in the span of `trivial`.

    Any other word that they send to zero is a *solution*. Coordinate j lies at site j mod `sites`. Where
    there are `labels`, the trivial words are instead those that the labels send to zero.
    """

    def __init__(self, part: Part) -> None:
        self.ring = Ring(part["modulus"].integer(2, 1 << 62), [], free_of_charge)
        self.sites, self.width = part["sites"].integer(1, MAX_LETTERS), part["width"].integer(1, 2)
        self.limit = part["limit"].integer(1, MAX_LIMIT)
        length = self.sites * self.width
        self.checks, self.trivial = (
            Words(self.ring, length, self.ring.vectors(part[key], length)) for key in ("checks", "trivial")
        )
        self.symmetries = [entry.permutation(self.sites) for entry in part["symmetries"].items()]
        is_small = len(self.checks.words) <= MAX_CHECKS and len(self.symmetries) <= MAX_SYMMETRIES
        require(is_small, f"it is past the limit of {MAX_CHECKS:,} checks or {MAX_SYMMETRIES} symmetries")
        self.labels = self.ring.vectors(part["labels"], length) if "labels" in part else None
        self.costs = part.get("costs", [0] * self.sites).integers(self.sites)
        self.roots, self.jobs = part.get("roots", []).integers(), part.get("jobs", 1).integer(1, MAX_JOBS)
        self.finished_size = part.get("images", 0).integer(0, MAX_FINISHED_SIZE)

    def require_symmetric(self) -> None:
        """Each symmetry takes solutions to solutions of the same weight and the same cost."""
        for number, images in enumerate(self.symmetries):
            for span in (self.checks, self.trivial):
                moved = (self._moved(word, images) for word in span.words)
                require(all(word in span for word in moved), f"permutation {number} is no symmetry")
            require([self.costs[i] for i in images] == self.costs, f"symmetry {number} changes the costs")

    def _moved(self, word: Vector, images: list[int]) -> Vector:
        return {j - j % self.sites + images[j % self.sites]: a for j, a in word.items()}

    def require_trivial(self, word: Vector) -> None:
        """For a word that the checks send to zero."""
        qudits = sorted({j % self.sites for j in word})
        if self.labels is None:
            is_trivial = word in self.trivial
        else:
            is_trivial = not any(
                sum(label.get(j, 0) * a for j, a in word.items()) % self.ring.modulus for label in self.labels
            )
        require(is_trivial, f"there is a logical operator on the qudits {qudits}")

    @property
    def bound(self) -> int:
        """The least weight that the statement leaves. Weights are even if the checks span the word of
        ones."""
        is_binary = (self.ring.modulus, self.width) == (2, 1)
        if is_binary and self.limit % 2 == 0 and dict.fromkeys(range(self.sites), 1) in self.checks:
            return self.limit + 2
        return self.limit + 1


def first_of_each_orbit(roots: list[int], symmetries: list[list[int]], count: int) -> list[tuple[int, int]]:
    """Each root, with the orbits of the roots before it as a mask. The orbits must cover every letter."""
    found, seen, closed = [], set(), 0
    for root in roots:
        require(0 <= root < count and root not in seen, f"the root {root} begins no new orbit")
        found.append((root, closed))
        seen.add(root)
        orbit = [root]
        for letter in orbit:
            fresh = {images[letter] for images in symmetries} - seen
            seen |= fresh
            orbit += fresh
        closed |= mask(orbit)
    require(len(seen) == count, "an orbit has no root")
    return found
