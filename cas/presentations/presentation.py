"""A group given by generators and relators, and its multiplication table by coset enumeration."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.kernels import _cosets
from stabcas.cas.presentations.words import MAX_LETTERS, Word, parse_word, spell

MAX_ORDER = 1_000_000
MAX_ENTRIES = 16_000_000
"""Entries of a coset table while it is filled: it passes through more rows than the group has elements."""
MAX_STEPS = 300_000_000
"""Letters that one enumeration may trace."""
MAX_GENERATORS = 100


@dataclass(frozen=True)
class Presentation:
    """The group ⟨generators | relators⟩.

    >>> Presentation.parse(["a", "b"], ["a^3", "b^2", "(a*b)^5"]).regular_representation().shape
    (2, 60)
    """

    generators: tuple[str, ...]
    relators: tuple[Word, ...]

    def __post_init__(self) -> None:
        if not self.generators or len(set(self.generators)) < len(self.generators):
            raise InputError(f"the generators must be distinct names, and were {brief(self.generators)}")
        if len(self.generators) > MAX_GENERATORS:
            raise LimitError(f"{len(self.generators):,} generators are past the limit of {MAX_GENERATORS}")
        if sum(map(len, self.relators)) > MAX_LETTERS:
            raise LimitError(f"the relators together are past the limit of {MAX_LETTERS:,} letters")
        if any(not 0 <= letter < 2 * len(self.generators) for word in self.relators for letter in word):
            raise InputError("a relator has a letter that is neither a generator nor an inverse")

    @staticmethod
    def parse(generators: Sequence[str], relators: Iterable[str]) -> "Presentation":
        """From words such as "(a*b^-1)^3", "[a, b]" or "a*b = b*a^2"."""
        group = Presentation(tuple(generators), ())
        for text in relators:
            group = group.quotient([group.word(text)])
        return group

    def word(self, text: str) -> Word:
        return parse_word(text, self.generators)

    def quotient(self, relators: Iterable[Word]) -> "Presentation":
        return Presentation(self.generators, (*self.relators, *relators))

    def regular_representation(self, limit: int = MAX_ORDER) -> NDArray[np.int64]:
        """Row i is right multiplication by generator i, as a permutation of the elements.

        The identity is 0, and the others are numbered as a breadth-first search meets them, trying
        each generator and then its inverse. So the answer depends on the group and its generators
        alone. Raises `LimitError` if the group is not shown to have at most `limit` elements.
        """
        columns, inverses, relators = self._columns
        most_rows = MAX_ENTRIES // len(inverses)
        # Each strategy has groups that only it closes quickly, so both get room in growing turns.
        for share in (256, 16, 1):
            for trace in (False, True):
                flat = _cosets.enumerate(
                    inverses, relators, trace, most_rows // share, MAX_STEPS // share, check_time
                )
                if len(flat) > limit * len(inverses):
                    order = len(flat) // len(inverses)
                    raise LimitError(f"the group has {order:,} elements, past the limit of {limit:,}")
                if len(flat):
                    return flat.reshape(-1, len(inverses)).T[columns[::2]].astype(np.int64)
        raise LimitError(
            f"the relators define an infinite group, or one too large to enumerate within the limits of "
            f"{most_rows:,} cosets and {MAX_STEPS:,} steps; check them, or add a relator"
        )

    @cached_property
    def _columns(self) -> tuple[list[int], list[int], list[list[int]]]:
        """Each letter's column of the coset table, each column's inverse, and the relators in columns.

        An involution shares one column with its inverse, which also enforces its relator.
        """
        involutions = {word[0] >> 1 for word in self.relators if len(word) == 2 and word[0] == word[1]}
        columns: list[int] = []
        inverses: list[int] = []
        for generator in range(len(self.generators)):
            first, last = len(inverses), len(inverses) + (generator not in involutions)
            columns += [first, last]
            inverses += range(last, first - 1, -1)
        return columns, inverses, [[columns[letter] for letter in word] for word in self.relators]

    def __str__(self) -> str:
        relators = ", ".join(spell(word, self.generators) for word in self.relators)
        return f"⟨{', '.join(self.generators)} | {relators}⟩"
