"""Lists and intervals: the values that a parameter takes, and those that a filter lets through."""

import math
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import invariant_factors
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer

LATTICE_FILTERS = ("topological", "fusion_group", "anyons")
FILTERS = ("n", "weight", "k", "distance", "merit", *LATTICE_FILTERS)
NO_END = 10**500
"""Where the `range` of an open interval stops. No interval that a file can hold gets that far."""
_END = r"\s*([-+]?[0-9]{1,400}(?:\.[0-9]{1,20})?)?\s*"
_INTERVAL = re.compile(rf"{_END}\.\.{_END}(?:step\s*([0-9]{{1,400}})\s*)?")


def _interval(text: str) -> tuple[Fraction | None, Fraction | None, int | None] | None:
    if not (found := _INTERVAL.fullmatch(text.replace("−", "-"))):
        return None
    low, high = (Fraction(end) if end else None for end in found.groups()[:2])
    if low is not None and high is not None and low > high:
        raise InputError(f"the interval {brief(text)} is empty; its lower end comes first")
    return low, high, int(found[3]) if found[3] else None


def is_open(values: Sequence[Any]) -> bool:
    return isinstance(values, range) and values.stop == NO_END


def written(values: Sequence[Any]) -> str | list[Any]:
    """As `parameter_values` reads it."""
    if not isinstance(values, range):
        return list(values)
    step = f" step {values.step}" if values.step > 1 else ""
    return f"{values[0]}..{'' if is_open(values) else values[-1]}{step}"


def parameter_values(given: Any) -> Sequence[Any]:
    """A list as it is, an interval as a `range`, and a lone integer as a list of one."""
    if type(given) is int:
        return [given]
    if isinstance(given, list):
        if not given:
            raise InputError("this list is empty, so the family has no candidates")
        return given
    low, high, step = (ends := isinstance(given, str) and _interval(given)) or (None, None, None)
    if ends and low is None:
        raise InputError(f'{brief(given)} has no lower end; give one, as in "2..10" or "2.."')
    if low is None or step == 0 or low.denominator != 1 or (high is not None and high.denominator != 1):
        raise InputError(
            'this must be a list such as [1, 2, 4], or an interval of integers such as "0..5" or '
            f'"6..30 step 6", not {brief(given)}'
        )
    return range(int(low), NO_END if high is None else int(high) + 1, step or 1)


@dataclass(frozen=True)
class Allowed:
    """A union of closed intervals."""

    intervals: tuple[tuple[Fraction | float, Fraction | float], ...]

    def __contains__(self, value: Any) -> bool:
        return any(low <= value <= high for low, high in self.intervals)


def _allowed(given: Any) -> Allowed:
    entries = given if isinstance(given, list) else [given]
    intervals: list[tuple[Fraction | float, Fraction | float]] = []
    for entry in entries:
        if (number := as_integer(entry)) is not None:
            intervals.append((number, number))
        elif isinstance(entry, str) and (ends := _interval(entry)) and ends[2] is None:
            intervals.append(
                (-math.inf if ends[0] is None else ends[0], math.inf if ends[1] is None else ends[1])
            )
    if not entries or len(intervals) < len(entries):
        raise InputError(
            'this must be an integer, an interval such as "4..", "..150" or "4..12", or a list of those, '
            f"not {brief(given)}"
        )
    return Allowed(tuple(intervals))


def read_filters(table: Table) -> dict[str, Container[Any]]:
    """For each key, the values that pass."""
    if "d" in table:
        table.fail("unknown filter 'd'; did you mean 'distance'?", "d")
    table.only(*FILTERS)
    filters: dict[str, Container[Any]] = {}
    for key, given in table.data.items():
        if key == "topological":
            filters[key] = [table.value(key, bool, "true or false")]
        elif key == "fusion_group":
            orders = table.items(key, "integers, such as [2, 2]")
            if not all(type(order) is int and order > 0 for order in orders):
                table.fail(f"this must be a list of positive integers, not {brief(given)}", key)
            with table.at(key):
                filters[key] = [tuple(invariant_factors(orders))]
        else:
            with table.at(key):
                filters[key] = _allowed(given)
    return filters
