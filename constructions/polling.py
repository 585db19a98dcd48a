"""Loops whose steps are too short to look at the clock in each."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from stabcas.cas.deadline import check_time

T = TypeVar("T")
STEPS_BETWEEN_CHECKS = 1024


def polled(items: Iterable[T]) -> Iterator[T]:
    """The items, for as long as the time limit allows. A list may grow meanwhile, as a queue does."""
    for count, item in enumerate(items):
        if not count % STEPS_BETWEEN_CHECKS:
            check_time()
        yield item
