"""The rules of a tree whose letters are sites with their values.

A node stands for the solutions that hold its `chosen` letters and no other `closed` one. Every rule keeps one
fact true: if there is a solution within the limit, then the least one lies in a live node that is still owed.
"""

import itertools
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..algebra.laurent import Vector, transpose
from ..reading import require
from .prices import simple_prices
from .statement import MAX_LETTERS, Statement, first_of_each_orbit, mask

MAX_TRIVIAL_WEIGHT, MAX_IMAGES, MAX_PER_SITE = 24, 2048, 8
Cluster: TypeAlias = frozenset[int]


class Node(NamedTuple):
    chosen: Cluster
    closed: int
    syndrome: Vector
    is_live: bool = True
    finished: tuple[Cluster, ...] = ()
    """Each cluster here leads to a branch that comes earlier in the tree."""
    images: tuple[dict[int, list[Cluster]], ...] = ()
    """Their images, by the letters in them. The least solution holds none."""


class Letters:
    """Letter s·per_site + a − 1 is site s with the value a, whose digits in base q are its coordinates."""

    def __init__(self, statement: Statement) -> None:
        ring, sites = statement.ring, statement.sites
        self.statement, self.per_site = statement, ring.modulus**statement.width - 1
        self.count = sites * self.per_site
        require(self.per_site <= MAX_PER_SITE and self.count <= MAX_LETTERS, "there are too many letters")
        self.everything, letters = (1 << self.count) - 1, range(self.count)
        columns = transpose(statement.checks.words, sites * statement.width)
        self.syndromes = [ring.apply(columns, self.word([letter])) for letter in letters]
        self.menders = [list(row) for row in transpose(self.syndromes, len(statement.checks.words))]
        self.degree = max(map(len, self.syndromes))
        self.symmetries = [
            [images[a // self.per_site] * self.per_site + a % self.per_site for a in letters]
            for images in statement.symmetries
        ] + [
            [min(self.spelled(ring.scaled(self.word([a]), unit))) for a in letters]
            for unit in range(2, ring.modulus)
            if math.gcd(unit, ring.modulus) == 1
        ]
        self.stabilizers: list[list[tuple[Cluster, Cluster]]] = [[] for _ in range(sites)]
        """At each site, the light trivial words there, each with all the letters at its sites."""
        for word, factor in itertools.product(statement.trivial.words, range(1, ring.modulus)):
            if len(own := self.spelled(ring.scaled(word, factor))) <= MAX_TRIVIAL_WEIGHT:
                around = frozenset(other for letter in own for other in self.at_site_of(letter))
                for letter in own:
                    self.stabilizers[letter // self.per_site].append((own, around))
        self.improvable = lru_cache(20_000)(self._improvable)
        self.images_of = lru_cache(256)(self._images_of)

    def word(self, letters: Sequence[int] | Cluster) -> Vector:
        q, word = self.statement.ring.modulus, {}
        for site, value in (divmod(letter, self.per_site) for letter in letters):
            word[site + self.statement.sites], word[site] = divmod(value + 1, q)
        return self.statement.ring.scaled(word)

    def spelled(self, word: Vector) -> Cluster:
        q, n = self.statement.ring.modulus, self.statement.sites
        sites = {j % n for j in word}
        return frozenset(s * self.per_site + word.get(s, 0) + q * word.get(s + n, 0) - 1 for s in sites)

    def at_site_of(self, letter: int) -> range:
        return range(letter - letter % self.per_site, letter - letter % self.per_site + self.per_site)

    def roots(self) -> list[Node]:
        closed = 0
        for own, _ in itertools.chain.from_iterable(self.stabilizers):
            closed |= self.improvable(own, frozenset())
        roots = first_of_each_orbit(self.statement.roots, self.symmetries, self.count)
        return [self._child(Node(frozenset(), 0, {}), root, closed | earlier, ()) for root, earlier in roots]

    def branch(self, node: Node, check: int, letters: Sequence[int]) -> list[Node]:
        """A solution mends a violated check. Its child is that of the first listed letter that it holds."""
        require(check in node.syndrome, f"check {check} is not violated")
        closed, finished, children = node.closed, node.finished, []
        for letter in letters:
            require(letter in self.menders[check], f"letter {letter} is not in check {check}")
            require(letter not in node.chosen, f"letter {letter} is chosen already")
            children.append(self._child(node, letter, closed, finished))
            closed |= 1 << letter
            if len(node.chosen) < self.statement.finished_size:
                finished += (node.chosen | {letter},)
        for letter in self.menders[check]:
            require(closed >> letter & 1, f"the branch for letter {letter} of check {check} is missing")
        return children

    def _child(self, node: Node, letter: int, closed: int, finished: tuple[Cluster, ...]) -> Node:
        chosen, site, q = node.chosen | {letter}, letter // self.per_site, self.statement.ring.modulus
        syndrome = dict(node.syndrome)
        for check, a in self.syndromes[letter].items():
            if total := (syndrome.pop(check, 0) + a) % q:
                syndrome[check] = total
        if not node.is_live or closed >> letter & 1:
            return Node(chosen, self.everything, syndrome, is_live=False)
        closed |= (1 << self.per_site) - 1 << site * self.per_site
        for own, around in self.stabilizers[site]:
            closed |= self.improvable(own, chosen & around)
        for images in node.images:
            for image in images.get(letter, ()):
                if len(rest := image - chosen) == 1:
                    closed |= 1 << min(rest)
        if len(chosen) == self.statement.limit:
            closed = self.everything
        return Node(chosen, closed, syndrome, True, finished, node.images)

    def _improvable(self, own: Cluster, held: Cluster) -> int:
        """The letters with which, beside those held, a solution gets better by subtracting a trivial word."""

        def size(letters: Cluster) -> tuple[int, int]:
            return len(letters), sum(self.statement.costs[letter // self.per_site] for letter in letters)

        if 2 * (len(held) + 1) < len(own):
            return 0
        vacant = frozenset(letter for letter in own if held.isdisjoint(self.at_site_of(letter)))
        pairs = ((letter, other) for letter in vacant for other in self.at_site_of(letter))
        # Subtracting empties the sites where the solution has the word's letter, and fills the vacant ones.
        return mask(b for a, b in pairs if size(own & (held | {b})) > size(vacant - {a}))

    def begin_part(self, node: Node) -> Node:
        """From here on, the images of the finished clusters are excluded."""
        images = tuple(map(self.images_of, node.finished if self.symmetries else ()))
        rests = [image - node.chosen for table in images for a in node.chosen for image in table.get(a, ())]
        if not all(rests):
            return node._replace(closed=self.everything, is_live=False)
        closed = mask(min(rest) for rest in rests if len(rest) == 1)
        return node._replace(closed=node.closed | closed, images=images)

    def _images_of(self, cluster: Cluster) -> dict[int, list[Cluster]]:
        queue, seen, table = [cluster], {cluster}, dict[int, list[Cluster]]()
        for image in itertools.islice(queue, MAX_IMAGES):
            for letter in image:
                table.setdefault(letter, []).append(image)
            for symmetry in self.symmetries:
                if (moved := frozenset(symmetry[letter] for letter in image)) not in seen:
                    seen.add(moved)
                    queue.append(moved)
        return table

    def tightened(self, node: Node) -> Node:
        """The node after the dead-end rule and the simple prices."""
        left, closed = self.statement.limit - len(node.chosen), None
        if node.is_live and not node.syndrome:
            self.statement.require_trivial(self.word(node.chosen))
        elif node.is_live and len(node.syndrome) <= self.degree * left:
            choices = [
                [a for a in self.menders[check] if not node.closed >> a & 1] for check in node.syndrome
            ]
            closed = simple_prices(choices, left)
        if closed is None:
            return Node(node.chosen, self.everything, node.syndrome, is_live=False)
        return node._replace(closed=node.closed | closed)

    def ends(self, node: Node) -> bool:
        return not self.tightened(node).is_live
