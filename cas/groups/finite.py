"""A finite group that need not be abelian, held as its regular representation."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from stabcas.cas.complexes.symmetry import as_permutation
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, InputWarning, LimitError, brief
from stabcas.cas.presentations import Presentation
from stabcas.cas.presentations.cayley import generated, spanning_steps, with_inverses
from stabcas.cas.presentations.words import parse_word, spell
from stabcas.cas.rings.arrays import Array

MAX_ORDER = 100_000
MAX_LISTED_ENTRIES = 50_000_000
"""The order of a permutation group times the number of points that it moves."""


class FiniteGroup:
    """Elements are numbered from the identity, 0. Row i of `table` is right multiplication by generator i.

    >>> group = FiniteGroup.parse("<r, s | r^3, s^2, (r*s)^2>")
    >>> group.order, group.spell(group.combination("r^4 - 2*s*r*s"), 5)
    (6, 'r + 3*r^2')
    """

    def __init__(self, generators: Sequence[str], table: Array) -> None:
        self.generators, self.table, self.order = tuple(generators), table, table.shape[1]

    @staticmethod
    def parse(text: str) -> FiniteGroup:
        """From a presentation such as "<r, s | r^3, s^2, (r*s)^2>", which must define a finite group."""
        presentation = parse_presentation(text)
        return FiniteGroup(presentation.generators, presentation.regular_representation(MAX_ORDER))

    @staticmethod
    def from_permutations(generators: Mapping[str, Sequence[int] | Array]) -> FiniteGroup:
        """From named permutations of 0 … n − 1. In a*b, a acts first."""
        names = Presentation(tuple(generators), ()).generators
        points = len(generators[names[0]])
        moves = np.array([as_permutation(images, points) for images in generators.values()])
        letters = with_inverses(moves).astype(np.int32)
        limit = min(MAX_ORDER, MAX_LISTED_ENTRIES // max(1, points))
        identity = np.arange(points, dtype=np.int32).tobytes()
        table = generated(
            identity, lambda one: map(bytes, letters.take(np.frombuffer(one, np.int32), 1)), limit
        )
        if table is None:
            raise LimitError(f"these permutations generate a group past the limit of {limit:,} elements")
        return FiniteGroup(names, table[::2].copy())

    @cached_property
    def _letters(self) -> list[list[int]]:
        return [move.tolist() for move in with_inverses(self.table)]

    @cached_property
    def _tree(self) -> dict[int, tuple[int, int]]:
        """Each element but the identity, as a parent times a generator. Parents come first."""
        return {element: (parent, generator) for parent, generator, element in spanning_steps(self.table)}

    def element(self, word: str) -> int:
        element = 0
        for letter in parse_word(word, self.generators):
            element = self._letters[letter][element]
        return element

    def combination(self, text: str) -> list[tuple[int, int]]:
        """The coefficient and the element of each term in a sum such as "1 + r - 2*s*r^-1"."""
        if not text.strip():
            raise InputError("a sum of group elements is empty; write 0 for zero")
        terms = []
        for term in _split(text.replace("−", "-"), "+-"):
            sign, number, word = re.findall(r"(?s)^\s*([-+]?)\s*([0-9]{0,1000})\s*(.*)", term)[0]
            if not (number or word):
                raise InputError(f"in {brief(text)}, a sign has no term after it")
            if number == "1" and word.startswith(("^", "**")):
                word = number + word
            element = self.element(word.removeprefix("*") if number else word) if word else 0
            terms.append((int(sign + (number or "1")), element))
        return terms

    def spell(self, terms: Sequence[tuple[int, int]], modulus: int) -> str:
        """Text that `combination` reads back, with like terms collected modulo `modulus`."""
        totals: dict[int, int] = {}
        for coefficient, element in terms:
            totals[element] = (totals.get(element, 0) + coefficient) % modulus
        if any(not totals[element] and coefficient % modulus for coefficient, element in terms):
            warnings.warn(InputWarning("some of these terms are one group element, and cancel"), stacklevel=1)
        written = []
        for element, coefficient in totals.items():
            word: list[int] = []
            while element:
                element, generator = self._tree[element]
                word.append(2 * generator)
            factors = [str(coefficient)] if coefficient > 1 else []
            if word:
                factors.append(spell(tuple(word[::-1]), self.generators))
            if coefficient:
                written.append("*".join(factors) or "1")
        return " + ".join(written) or "0"

    def orbit_map(self, point: int, moves: Sequence[Sequence[int]]) -> Array:
        """For each element g, point·g along one word for g, where the generators act by `moves`."""
        check_time()
        images = [point] * self.order
        for element, (parent, generator) in self._tree.items():
            images[element] = moves[generator][images[parent]]
        return np.array(images, np.int64)

    def left(self, element: int) -> Array:
        """The permutation g ↦ element·g."""
        return self.orbit_map(element, self._letters[::2])

    def right(self, element: int) -> Array:
        """The permutation g ↦ g·element."""
        return np.asarray(self._inverses[self.left(int(self._inverses[element]))[self._inverses]])

    @cached_property
    def _inverses(self) -> Array:
        return self.orbit_map(0, [np.argsort(self.left(int(row[0]))).tolist() for row in self.table])

    def acts_by(self, moves: Sequence[Array]) -> bool:
        """Whether sending each point to moves[i][point], for generator i, is an action from the right."""
        lists, reached = [move.tolist() for move in moves], np.zeros(len(moves[0]), bool)
        for point in (point for point in range(len(reached)) if not reached[point]):
            images = self.orbit_map(point, lists)
            if any((images[row] != move[images]).any() for row, move in zip(self.table, moves, strict=True)):
                return False
            reached[images] = True
        return True

    def centre(self) -> list[int]:
        """Generators of the elements that commute with all."""
        central = np.all([self.left(int(row[0])) == row for row in self.table], axis=0)
        reached, found = np.arange(self.order) == 0, []
        while len(missing := np.flatnonzero(central & ~reached)):
            found.append(int(missing[0]))
            power = self.left(found[-1])
            for _ in range(self.order.bit_length()):
                reached[power[reached]] = True
                power = power[power]
        return found

    def __repr__(self) -> str:
        return f"<group of order {self.order} generated by {', '.join(self.generators)}>"


def parse_presentation(text: str) -> Presentation:
    names, bar, relators = text.strip().lstrip("<⟨").rstrip(">⟩").partition("|")
    if not bar:
        raise InputError(f'a presentation reads as in "<r, s | r^3, s^2, (r*s)^2>", not as {brief(text)}')
    words = []
    for relation in (part.removeprefix(",") for part in _split(relators, ",")):
        *sides, last = relation.split("=")
        words += [f"{side} = {last}" for side in sides] if len(sides) > 1 else [relation]
    generators = names.replace(",", " ").split()
    if unfit := [name for name in generators if not name.isidentifier()]:
        raise InputError(f"a generator's name is a letter, then letters or digits, not {brief(unfit[0])}")
    return Presentation.parse(generators, filter(str.strip, words))


def _split(text: str, marks: str) -> list[str]:
    """Cuts before each mark that is outside brackets and is not the sign of an exponent."""
    cuts, depth, before = [0], 0, ""
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character in marks and not depth and before and not before.endswith(("^", "**")):
            cuts.append(i)
        before = (before + character.strip())[-2:]
    return [text[a:b] for a, b in zip(cuts, [*cuts[1:], len(text)], strict=True)]
