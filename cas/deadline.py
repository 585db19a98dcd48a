"""A time limit that every long computation polls, so that none needs an argument for it."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from stabcas.cas.errors import TimeLimitError

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Inside this block, computations raise `TimeLimitError` after `seconds`. The earliest limit wins."""
    end = math.inf if seconds is None else time.monotonic() + seconds
    token = _deadline.set(min(end, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def time_left() -> float:
    """Seconds until the limit: never negative, and infinite if there is no limit."""
    return max(0.0, _deadline.get() - time.monotonic())


def check_time() -> None:
    if time.monotonic() > _deadline.get():
        raise TimeLimitError
