"""The record that declares a result, and the findings that its functions share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Generic, Literal, NamedTuple, Self, TypeAlias, TypeVar, cast, overload

from stabcas.cas import LimitError, TimeLimitError
from stabcas.cas.deadline import interrupt, is_interrupted
from stabcas.codes import Distances, LatticeCode
from stabcas.codes.distance.proof import Searched
from stabcas.codes.lattice import AnyCode
from stabcas.results.forms import Form
from stabcas.text import shown

T = TypeVar("T")
Verdict: TypeAlias = Literal["proved", "refuted", "undecided"]
Lines: TypeAlias = Iterable[tuple[str, str]]
"""Lines of the report, each a label and a text."""
STOPS = (TimeLimitError, KeyboardInterrupt, LimitError)


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str = ""


class Absent(Exception):
    """The code has no such value. The message says why, and refutes any claim of one."""


class Unsettled(Exception):
    """The value is not known. The message says why."""


class NotAsked(Unsettled):
    """The value was not sought, which is worth saying only if it is claimed."""


class Stage(NamedTuple):
    """Results that are computed together, and that the time limit cuts off together."""

    name: str
    share: Callable[[AnyCode], float] = lambda _: 1.0
    """The part of the time left that it may take."""
    is_essential: bool = False
    """Whether a limit of size refuses the whole input, and not just this stage's results."""
    is_of_lattice: bool = False
    """Whether its results are about the infinite lattice, and so do not follow the code onto a torus."""


@dataclass(frozen=True)
class Key(Generic[T]):
    """One result. As an attribute of a class that has `_findings`, it gives the value, or None."""

    name: str
    stage: Stage
    needs: Callable[[AnyCode], str | None]
    """What a code lacks for the result to apply, or None if it applies."""
    compute: Callable[[Findings], T]
    """The value as in JSON. It may raise `Absent` or `Unsettled`."""
    claim: Form | None = None
    """What a claim of it looks like. None if it cannot be claimed."""
    judge: Callable[[Findings, Key[T], Any], Judgement | None] | None = None
    """The verdict on a claim, or None to let equality decide."""
    show: Callable[[Findings], Lines] = lambda _: ()
    evidence: Mapping[str, Callable[[Findings], object]] = field(default_factory=dict)
    """Its parts of a certificate's evidence, by name. A part that is None is left out."""
    searches: Callable[[Findings], Iterable[Searched]] = lambda _: ()
    """The lower bounds in its evidence that need a proof of distance."""
    optional: bool = False
    """Whether it may be missing without being listed as undecided, unless it is claimed."""
    parts: Callable[[Any, AnyCode], list[tuple[Key[Any], object]]] | None = None
    """For a claim that stands for several, those claims."""

    @overload
    def __get__(self, owner: None, kind: type) -> Self: ...
    @overload
    def __get__(self, owner: object, kind: type) -> T | None: ...
    def __get__(self, owner: Any, kind: type) -> Self | T | None:
        return self if owner is None else owner._findings.known(self)

    def verdict(self, findings: Findings, claim: object) -> Judgement:
        if self.judge and (found := self.judge(findings, self, claim)):
            return found
        if self.name in findings.absent:
            return Judgement("refuted", findings.absent[self.name])
        if self not in findings:
            return Judgement("undecided")
        value = findings[self]
        return Judgement("proved") if claim == value else Judgement("refuted", f"it is {shown(value)}")


@dataclass
class Findings:
    """What is known of one code. `findings[key]` computes a result the first time that it is asked for."""

    code: AnyCode
    search: Callable[..., Distances | None] | None = None
    """Called as `find_distance` is, and told whether it `keeps_progress`. None if no search is wanted."""
    values: dict[str, object] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)
    undecided: dict[str, str] = field(default_factory=dict)
    """The keys that apply but were not settled, each with the reason."""
    judgements: dict[str, Judgement] = field(default_factory=dict)
    simple_claims: list[tuple[str, Any]] = field(default_factory=list)
    """The claims, with each that stands for several replaced by those."""
    interrupted: bool = False
    checkpoint: str | None = None
    """The file that holds the search's progress."""
    shared: dict[str, object] = field(default_factory=dict)

    @property
    def claims(self) -> Mapping[str, Any]:
        return self.code.source.claims

    @property
    def lattice(self) -> LatticeCode:
        """The code, for a result that needs a lattice code."""
        return cast(LatticeCode, self.code)

    def __getitem__(self, key: Key[T]) -> T:
        if key.name not in self.values:
            if lacking := key.needs(self.code):
                raise Absent(f"this needs {lacking}")
            self.values[key.name] = key.compute(self)
        return cast(T, self.values[key.name])

    def __contains__(self, key: Key[Any]) -> bool:
        return key.name in self.values

    def get(self, key: Key[T]) -> T | None:
        with suppress(Absent):
            return self[key]
        return None

    def known(self, key: Key[T]) -> T | None:
        """The value if it has been found. Nothing is computed."""
        return cast("T | None", self.values.get(key.name))


def shared(compute: Callable[[Findings], T]) -> Callable[[Findings], T]:
    """Computes something once, for all the results that need it."""
    name = f"{compute.__module__}.{compute.__name__}"

    @wraps(compute)
    def once(findings: Findings) -> T:
        if name not in findings.shared:
            findings.shared[name] = compute(findings)
        return cast(T, findings.shared[name])

    return once


def why_stopped(stop: BaseException | None = None) -> str:
    """The reason for one of `STOPS`. Ctrl-C also ends the stages that are still to come."""
    if isinstance(stop, LimitError):
        return str(stop)
    if isinstance(stop, KeyboardInterrupt):
        interrupt()
    return "interrupted" if is_interrupted() else "the time limit was reached"
