"""Tries a theorem on generated inputs, and shrinks a counterexample."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity

from stabcas.cas import InputError, LimitError, TimeLimitError, time_limit
from stabcas.cas.deadline import check_time, has_run_out, interrupt, is_interrupted
from stabcas.cas.errors import brief, suggestion
from stabcas.codes.lattice import AnyCode
from stabcas.theorems import statements
from stabcas.theorems.theorem import Refuted, Theorem

SECONDS_FOR_AN_INPUT = 60.0
SECONDS_FOR_SHRINKING = 30.0


@dataclass(frozen=True)
class Outcome:
    """`examples` counts the inputs that met the hypotheses and were checked to the end."""

    theorem: Theorem[Any]
    examples: int = 0
    unfinished: int = 0
    """Inputs that met a limit of time or size. They count neither way."""
    failure: str | None = None
    counterexample: Any = None
    trivial: int = 0
    """Those of the examples that were no real test of the theorem."""

    @property
    def real(self) -> int:
        """The number of examples that were real tests."""
        return self.examples - self.trivial

    @property
    def holds(self) -> bool:
        """Some input was a real test, and none failed."""
        return self.real > 0 and self.failure is None


class _StopShrinking(BaseException):
    """Hypothesis lets this through, since it is no `Exception`."""


@cache
def all_theorems() -> tuple[Theorem[Any], ...]:
    """The built-in theorems, then the conjectures."""
    modules = [
        import_module(found.name) for found in walk_packages(statements.__path__, f"{statements.__name__}.")
    ]
    found = {
        id(value): value
        for module in modules
        for value in vars(module).values()
        if isinstance(value, Theorem)
    }
    return tuple(sorted(found.values(), key=lambda theorem: theorem.conjecture is not None))


def select(names: Iterable[str]) -> list[Theorem[Any]]:
    """The built-in theorems with these names or topics."""
    known, chosen = all_theorems(), dict[str, Theorem[Any]]()
    for name in names:
        matches = [theorem for theorem in known if name.replace("_", "-") in (theorem.name, theorem.topic)]
        if not matches:
            hint = suggestion(name, {word for theorem in known for word in (theorem.name, theorem.topic)})
            ending = hint if hint.startswith("did") else "`stabcas theorems --list` shows them"
            raise InputError(f"there is no theorem or topic {brief(name)}; {ending}")
        chosen |= {theorem.name: theorem for theorem in matches}
    return list(chosen.values())


@contextmanager
def _interruptible() -> Iterator[None]:
    """Raises a Ctrl-C that the block swallowed, in place of whatever the block made of it."""
    with time_limit(None):
        try:
            yield
        finally:
            if is_interrupted():
                raise KeyboardInterrupt


@contextmanager
def _hearing_callbacks() -> Iterator[None]:
    """Python drops a Ctrl-C that falls in a callback of the garbage collector, and Hypothesis has one."""
    previous = sys.unraisablehook

    def hear(dropped: "sys.UnraisableHookArgs") -> None:
        if dropped.exc_type is KeyboardInterrupt:
            interrupt()
        else:
            previous(dropped)

    if threading.current_thread() is threading.main_thread():
        sys.unraisablehook = hear
    try:
        yield
    finally:
        if sys.unraisablehook is hear:
            sys.unraisablehook = previous


def _examine(theorem: Theorem[Any], case: object) -> bool | None:
    """Checks one input. Returns whether it was a real test, or None if it does not meet the hypotheses.

    A distance search that Ctrl-C or the time limit cuts short returns its bounds so far. Neither a pass nor
    a failure that may rest on those leaves this function.
    """
    with _interruptible(), time_limit(SECONDS_FOR_AN_INPUT):
        try:
            meets = theorem.hypotheses(case)
            real = meets and theorem.check(case)
        except Exception as error:
            # A product gives each factor's search a share of the time, which may run out before the whole.
            if has_run_out():
                raise TimeLimitError from error
            raise
        check_time()
    return (theorem.real is None or bool(real)) if meets else None


@_interruptible()
@_hearing_callbacks()
def try_theorem(
    theorem: Theorem[Any],
    examples: int | None = None,
    seed: int = 0,
    *,
    on: AnyCode | None = None,
    shrink: bool = True,
    progress: Callable[[int], None] | None = None,
) -> Outcome:
    """Tries up to `examples` inputs: generated ones, or ones made from the code `on`.

    The same seed gives the same inputs. An error in the check is a failure too. Ctrl-C raises
    `KeyboardInterrupt`, wherever it falls.
    """
    outcome, give_up = Outcome(theorem), math.inf
    total = theorem.examples if examples is None else examples
    if on is not None:
        shares = [(theorem.on(on) if on.gauge is None else None, total)]
    elif theorem.wider is None:
        shares = [(theorem.strategy, total)]
    else:
        shares = [(theorem.strategy, total - total // 3), (theorem.wider, total // 3)]

    def attempt(case: object) -> None:
        nonlocal outcome, give_up
        if time.monotonic() > give_up:
            raise _StopShrinking
        try:
            real = _examine(theorem, case)
        except (LimitError, TimeLimitError, MemoryError):
            outcome = replace(outcome, unfinished=outcome.unfinished + 1)
            return
        except Exception as error:
            failure = str(error) if isinstance(error, Refuted) else f"{type(error).__name__}: {error}"
            count = outcome.examples + (outcome.failure is None)
            outcome = replace(outcome, examples=count, failure=failure, counterexample=case)
            give_up = min(give_up, time.monotonic() + SECONDS_FOR_SHRINKING * shrink)
            raise
        if outcome.failure is None and real is not None:
            outcome = replace(outcome, examples=outcome.examples + 1, trivial=outcome.trivial + int(not real))
            if progress:
                progress(outcome.examples)

    settings = hypothesis.settings(
        database=None,
        derandomize=False,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    try:
        for strategy, share in shares:
            if strategy is not None and share:
                test = hypothesis.given(strategy)(attempt)
                hypothesis.seed(seed)(hypothesis.settings(settings, max_examples=share)(test))()
    except (Exception, _StopShrinking):
        if outcome.failure is None:
            raise
    return outcome
