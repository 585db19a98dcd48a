"""What is known of a distance."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from stabcas.cas import Matrix

Sector: TypeAlias = Literal["x", "z", "all"]
"""Which logical operators count: those of X type or of Z type in a CSS code, or all of them."""


def duration(seconds: float) -> str:
    """In the largest unit of which there are at least two."""
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{float(f'{seconds / length:.2g}'):g} {unit}"
    return f"{max(seconds, 1):.0f} s"


@dataclass(frozen=True)
class Distance:
    """lower ≤ distance ≤ upper, both proved.

    `witness` is a logical operator of weight `upper`, as a column (X | Z). It is None only while `upper`
    is the number of qudits. `method` names what the lower bound rests on, and `evidence` is what a
    checker needs for that method, with values as in JSON. `premises` are the bounds on other codes that a
    theorem starts from, each with its `FiniteCode` and sector.
    """

    lower: int
    upper: int
    witness: Matrix | None = field(default=None, repr=False)
    method: str = "trivial"
    evidence: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    premises: tuple[tuple[Any, Sector, Distance], ...] = field(default=(), repr=False, compare=False)

    @property
    def exact(self) -> int | None:
        """The distance, if the bounds meet."""
        return self.upper if self.lower == self.upper else None

    def __str__(self) -> str:
        return str(self.upper) if self.exact else f"{self.lower}..{self.upper}"


class LevelProgress(NamedTuple):
    """The search for operators of weight up to `limit` has done so many of its jobs."""

    limit: int
    done: int
    jobs: int


@dataclass(frozen=True)
class Distances:
    """A code's distance and, for a CSS code, the least weights of X-type and Z-type logical operators.

    While a search is unfinished, `seconds_left` estimates the rest of it, if the upper bound is the distance,
    and `level` says how far its present step has come. `interrupted` says that Ctrl-C ended it.
    """

    overall: Distance
    x: Distance | None = None
    z: Distance | None = None
    seconds_left: float | None = field(default=None, repr=False, compare=False, kw_only=True)
    level: LevelProgress | None = field(default=None, repr=False, compare=False, kw_only=True)
    interrupted: bool = field(default=False, repr=False, compare=False, kw_only=True)

    @property
    def status(self) -> str:
        """A line on a search under way."""
        named = [("distance", self.overall), ("distance_x", self.x), ("distance_z", self.z)]
        name, known = next(((name, d) for name, d in named if d and not d.exact), named[0])
        known = known or self.overall
        line = f"{known.lower} ≤ {name} ≤ {known.upper}"
        if self.level and self.level.jobs > 1:
            line += f"; weight {self.level.limit} is {self.level.done / self.level.jobs:.0%} searched"
        if self.seconds_left:
            line += f"; about {duration(self.seconds_left)} left if it is {known.upper}"
        return line

    @staticmethod
    def of_sectors(found: Mapping[Sector, Distance], classical: bool = False) -> Distances:
        """From a single sector, or from "x" and "z". The X or the Z part of a logical operator is one."""
        if len(found) == 1:
            return Distances(*found.values())
        x, z = found["x"], found["z"]
        weaker = min(x, z, key=lambda side: side.lower)
        lighter = min(x, z, key=lambda side: (side.upper, side.witness is None))
        return Distances(
            x if classical else replace(weaker, upper=lighter.upper, witness=lighter.witness), x, z
        )
