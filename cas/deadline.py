"""A time limit that every long computation polls, so that none needs an argument for it."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from stabcas.cas.errors import TimeLimitError


@dataclass
class _Limit:
    end: float
    outermost: _Limit | None
    interrupted: bool = False
    inner_ran_out: bool = False


_limit: ContextVar[_Limit | None] = ContextVar("limit", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Inside this block, computations raise `TimeLimitError` after `seconds`. The earliest limit wins."""
    end = math.inf if seconds is None else time.monotonic() + seconds
    outer = _limit.get()
    token = _limit.set(_Limit(min(end, outer.end), outer.outermost or outer) if outer else _Limit(end, None))
    try:
        yield
    finally:
        if outer and has_run_out():
            outer.inner_ran_out = True
        _limit.reset(token)


def has_run_out() -> bool:
    """Whether the time is up, or was up in some block within this one. Its result may be partial."""
    limit = _limit.get()
    return bool(limit and (limit.inner_ran_out or not time_left()))


def interrupt() -> None:
    """Ends every enclosing limit. Code that turns Ctrl-C into a partial answer calls this, so that the
    stages after it stop too."""
    if limit := _limit.get():
        (limit.outermost or limit).interrupted = True


def is_interrupted() -> bool:
    limit = _limit.get()
    return bool(limit and (limit.outermost or limit).interrupted)


def time_left() -> float:
    """Seconds until the limit: never negative, and infinite if there is no limit."""
    if not (limit := _limit.get()):
        return math.inf
    return 0.0 if is_interrupted() else max(0.0, limit.end - time.monotonic())


def check_time() -> None:
    """After a Ctrl-C that was turned into a partial answer, this raises `KeyboardInterrupt` again."""
    if not time_left():
        raise KeyboardInterrupt if is_interrupted() else TimeLimitError
