"""Orders on the Laurent monomials of a free module."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from stabcas.cas.errors import InputError


@dataclass(frozen=True)
class TermOrder:
    """How a Laurent monomial is spelled in letters with no negative powers, and how spellings compare.

    The letters are the variables, then one letter for each of `groups`: the inverse of the product of
    that group's variables. A variable in no group has no inverse, so a submodule is closed under its
    positive powers alone, as a half-plane is.

    Spellings compare by each row of `weights` (one weight for each letter), then by degree, then in
    reverse lexicographic order; after that the lower position is the greater. With
    `position_before_degree`, positions compare straight after the weights.
    """

    variables: int
    groups: tuple[tuple[int, ...], ...]
    weights: tuple[tuple[int, ...], ...] = ()
    position_before_degree: bool = False

    def __post_init__(self) -> None:
        members = [v for group in self.groups for v in group]
        if (
            len(set(members)) < len(members)
            or not all(self.groups)
            or set(members) - {*range(self.variables)}
        ):
            raise InputError(f"the groups {self.groups} must be disjoint sets of {self.variables} variables")
        if any(len(row) != self.letters or not 0 <= min(row) <= max(row) < 1 << 20 for row in self.weights):
            raise InputError(f"each row of weights needs {self.letters} integers in [0, 2^20)")

    @staticmethod
    def standard(variables: int) -> TermOrder:
        """Degree reverse lexicographic order on Z_d[x, y, …, t] / (x·y·…·t − 1)."""
        return TermOrder(variables, (tuple(range(variables)),) if variables else ())

    @staticmethod
    def eliminating(variables: int, dropped: Sequence[int]) -> TermOrder:
        """The order that compares the part in the `dropped` variables first, and then the rest."""
        kept = tuple(v for v in range(variables) if v not in dropped)
        groups = tuple(group for group in (tuple(dropped), kept) if group)
        letters, first = range(variables + len(groups)), [*dropped, variables] if dropped else []
        # The degree in the first letters, then in all but the last of them, and so on, settles their part.
        weights = (tuple(int(a in first[:end]) for a in letters) for end in range(len(first), 0, -1))
        return TermOrder(variables, groups, tuple(weights))

    @property
    def letters(self) -> int:
        return self.variables + len(self.groups)

    @property
    def uninverted(self) -> list[int]:
        return [v for v in range(self.variables) if not any(v in group for group in self.groups)]

    def spell(self, exponents: Sequence[int]) -> tuple[int, ...]:
        """The shortest spelling of a Laurent monomial."""
        word = list(exponents)
        for group in self.groups:
            word.append(max(0, *(-exponents[v] for v in group)))
            for v in group:
                word[v] += word[-1]
        return tuple(word)

    def laurent(self, word: Sequence[int]) -> tuple[int, ...]:
        """The exponents of the monomial that a word spells."""
        exponents = list(word[: self.variables])
        for group, inverse in zip(self.groups, word[self.variables :], strict=True):
            for v in group:
                exponents[v] -= inverse
        return tuple(exponents)

    def key(self, position: int, word: Sequence[int]) -> tuple[int, ...]:
        """Greater terms have greater keys."""
        weighed = (sum(w * a for w, a in zip(row, word, strict=True)) for row in self.weights)
        early = -position if self.position_before_degree else 0
        return (*weighed, early, sum(word), *(-a for a in reversed(word)), -position)
