"""The staircase of a Gröbner basis: the monomials that no leading monomial divides. Nothing here lists it."""

from itertools import pairwise

from stabcas.cas.deadline import check_time
from stabcas.cas.modules.groebner import LocalBasis

Word = tuple[int, ...]
"""A monomial, spelled in the letters of a term order."""
Lead = tuple[Word, int]
"""A leading monomial and its coefficient, which is a power of p."""


def leads_by_position(basis: LocalBasis) -> list[list[Lead]]:
    leads: list[list[Lead]] = [[] for _ in range(basis.size)]
    for position, _, exponents, power in zip(*(array.tolist() for array in basis.leads().terms), strict=True):
        leads[position].append((basis.order.spell(exponents), power))
    return leads


def _corners(leads: list[Lead], basis: LocalBasis, power: int) -> list[Word]:
    """The leading monomials whose coefficient divides `power`, and those of the relations x·y·…·t = 1."""
    order = basis.order
    relations = [
        tuple(int(letter == inverse or letter in group) for letter in range(order.letters))
        for inverse, group in enumerate(order.groups, order.variables)
    ]
    return relations + [word for word, coefficient in leads if coefficient <= power]


def krull_dimension(basis: LocalBasis) -> int:
    """Of the quotient: the most letters all of whose products lie under the staircase, or −1 if it is 0."""
    letters, found = frozenset(range(basis.order.letters)), -1
    for leads in leads_by_position(basis):
        supports = {frozenset(i for i in letters if word[i]) for word in _corners(leads, basis, 1)}
        found = max(found, _most_letters(letters, supports))
    return found


def _most_letters(letters: frozenset[int], supports: set[frozenset[int]]) -> int:
    """The size of the largest set of these letters that holds none of the supports."""
    candidates = {letters}
    while candidates:
        check_time()
        held = {chosen: [support for support in supports if support <= chosen] for chosen in candidates}
        if not all(held.values()):
            return len(candidates.pop())
        candidates = {chosen - {letter} for chosen in held for letter in min(held[chosen], key=len)}
    return -1


def length(basis: LocalBasis) -> int:
    """The n for which the quotient has p^n elements. It must be finite."""
    powers = [basis.part.prime**j for j in range(basis.part.exponent)]
    return sum(
        _count(_corners(leads, basis, power)) for leads in leads_by_position(basis) for power in powers
    )


def _count(corners: list[Word]) -> int:
    """The number of words that no corner divides. Layers between the corners' last exponents are alike."""
    if not corners:
        return 1
    if not all(map(any, corners)):
        return 0
    check_time()
    heights = sorted({0, *(word[-1] for word in corners)})
    return sum(
        (high - low) * _count([word[:-1] for word in corners if word[-1] <= low])
        for low, high in pairwise(heights)
    )
