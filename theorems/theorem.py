"""What a theorem is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pkgutil import resolve_name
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
    `real` says in words what makes an input a real test of the statement, and `check` then returns whether
    its input was one. Without `real`, every input is.
    """

    name: str
    statement: str
    source: str
    strategy: st.SearchStrategy[T]
    check: Callable[[T], object]
    hypotheses: Callable[[T], bool]
    on: Callable[[AnyCode], st.SearchStrategy[T] | None]
    examples: int
    """How many inputs a default run tries."""
    conjecture: str | None
    """For a conjecture, the sizes that its strategy reaches, in words."""
    real: str | None = None
    wider: st.SearchStrategy[T] | None = None
    """The source of a third of the inputs. It makes the degenerate ones, which `strategy` may then avoid."""

    @property
    def topic(self) -> str:
        """The module or folder of statements that holds it."""
        return self.check.__module__.removeprefix("stabcas.theorems.statements.").partition(".")[0]

    def __reduce__(self) -> tuple[Callable[[str], object], tuple[str]]:
        """Like a function, it is pickled by its name."""
        return resolve_name, (f"{self.check.__module__}:{self.check.__qualname__}",)

    def __deepcopy__(self, copies: object) -> "Theorem[T]":
        return self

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
    real: str | None = None,
    wider: st.SearchStrategy[T] | None = None,
) -> Callable[[Callable[[T], object]], Theorem[T]]:
    """Makes a theorem of a check. The function's name is its name, and the docstring is its statement.

    `strategy` makes the inputs, and a default run tries `examples` of them. Those that fail `hypotheses` are
    passed over. `source` cites the statement, and the others are as in `Theorem`.

    >>> from hypothesis import strategies as st
    >>> from stabcas.theorems import try_theorem
    >>> @theorem(st.integers(0, 9), real="n is 2 or more")
    ... def fermat(n):
    ...     agree(n**11 % 11, n, "the power")
    ...     return n >= 2
    >>> outcome = try_theorem(fermat)
    >>> outcome.examples, outcome.real
    (10, 8)
    """

    def define(check: Callable[[T], object]) -> Theorem[T]:
        name, statement = check.__name__.replace("_", "-"), " ".join((check.__doc__ or "").split())
        return Theorem(
            name, statement, source, strategy, check, hypotheses, on, examples, conjecture, real, wider
        )

    return define


def selective_theorem(
    strategy: st.SearchStrategy[T], real: str, is_real: Callable[[T], object], **options: Any
) -> Callable[[Callable[[T], None]], Theorem[T]]:
    """`theorem`, where a quick look at an input tells whether it is a real test, and a good share are.

    The main strategy keeps the real ones, and the wider one is `strategy` itself.
    """

    def define(check: Callable[[T], None]) -> Theorem[T]:
        @wraps(check)
        def marked(case: T) -> object:
            check(case)
            return is_real(case)

        return theorem(strategy.filter(is_real), real=real, wider=strategy, **options)(marked)

    return define
