"""The forms that a claim may have. Each reader returns the claim as a result would be spelled."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..reading import Part, portable


def read_turn(part: Part) -> Fraction:
    if not re.fullmatch("[0-9]{1,400}(/[1-9][0-9]{0,400})?", part.text()):
        part.fail('a fraction of a turn is written as in "3/4"')
    return Fraction(part.text()) % 1


def truth(claim: Part) -> bool:
    return bool(claim.typed(bool, "true or false"))


def count(claim: Part) -> Any:
    # A degeneracy may have more digits than `integer` reads.
    if isinstance(claim.value, str) and re.fullmatch("[1-9][0-9]{16,}", claim.value):
        return claim.value
    return portable(claim.integer(0))


def counts(claim: Part) -> list[int]:
    return [entry.integer(0) for entry in claim.items()]


def interval(claim: Part) -> list[int]:
    low, high = claim.items(2)
    return [low.integer(0), high.integer(low.integer())]


def texts(claim: Part) -> list[str]:
    return [entry.text() for entry in claim.items()] or claim.fail("there must be at least one")


def turns(claim: Part) -> list[str]:
    return [str(read_turn(entry)) for entry in claim.items()]


def turn_matrix(claim: Part) -> list[list[str]]:
    return [turns(row) for row in claim.items()]


def spin_counts(claim: Part) -> dict[str, int]:
    found = {str(read_turn(Part(key, claim.place))): claim[key].integer(0) for key in claim.names()}
    if len(found) < len(claim.names()):
        claim.fail("two of these spins are the same fraction of a turn")
    return {spin: number for spin, number in found.items() if number}


def or_null(read: Callable[[Part], Any]) -> Callable[[Part], Any]:
    return lambda claim: None if claim.value is None else read(claim)
