"""What a theorem is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from hypothesis import strategies as st

from stabcas.codes.lattice import AnyCode

T = TypeVar("T")


class Refuted(AssertionError):
    """The two sides of a statement disagree on an input."""


def agree(left: object, right: object, what: str) -> None:
    """Raises `Refuted` unless two independently computed values are equal."""
    if left != right:
        raise Refuted(f"{what}: {left} by one route, and {right} by the other")


def require(holds: object, what: str) -> None:
    """Raises `Refuted`, saying what should have held, unless it does."""
    if not holds:
        raise Refuted(f"it is false that {what}")


@dataclass(frozen=True)
class Theorem(Generic[T]):
    """A statement that can be tried. `check` raises `Refuted` on an input that meets `hypotheses`.

    `on` turns a user's code into a strategy of inputs, or into None if the statement is not about such codes.
    """

    name: str
    statement: str
    source: str
    strategy: st.SearchStrategy[T]
    check: Callable[[T], None]
    hypotheses: Callable[[T], bool]
    on: Callable[[AnyCode], st.SearchStrategy[T] | None]
    examples: int
    """How many inputs a default run tries."""
    conjecture: str | None
    """For a conjecture, the sizes that its strategy reaches, in words."""

    @property
    def topic(self) -> str:
        """The module or folder of statements that holds it."""
        return self.check.__module__.removeprefix("stabcas.theorems.statements.").partition(".")[0]

    def __repr__(self) -> str:
        return f"<theorem {self.name}>"


def theorem(
    strategy: st.SearchStrategy[T],
    *,
    source: str = "",
    hypotheses: Callable[[T], bool] = lambda _: True,
    on: Callable[[Any], st.SearchStrategy[T] | None] = lambda _: None,
    examples: int = 20,
    conjecture: str | None = None,
) -> Callable[[Callable[[T], None]], Theorem[T]]:
    """Makes a theorem of a check. The function's name is its name, and the docstring is its statement."""

    def define(check: Callable[[T], None]) -> Theorem[T]:
        name, statement = check.__name__.replace("_", "-"), " ".join((check.__doc__ or "").split())
        return Theorem(name, statement, source, strategy, check, hypotheses, on, examples, conjecture)

    return define
