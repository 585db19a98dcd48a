"""One candidate, from its keys to its row. The cheapest filters come first, and the exact search last."""

import math
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, InputWarning, TimeLimitError
from stabcas.cas.deadline import time_left
from stabcas.certification.pipeline import certify
from stabcas.codes import Distance, FiniteCode, LatticeCode, distance_upper_bound, find_distance, weights
from stabcas.sweeps.family import Family
from stabcas.sweeps.row import Row, Status, logical_size
from stabcas.sweeps.values import LATTICE_FILTERS

_FINITE_FILTERS = ("n", "k", "distance", "merit")


class _Filtered(Exception):
    """Holds the key whose filter the candidate fails."""


def examine(family: Family, candidate: int, filters: Mapping[str, Any], time_limit: float | None) -> Row:
    """Whatever goes wrong with the candidate is told in its row."""
    examination, reason = _Examination(filters), None
    try:
        with warnings.catch_warnings(), cas.time_limit(time_limit):
            # Terms that cancel are a slip in one code file, but are to be expected in a family.
            warnings.simplefilter("ignore", InputWarning)
            status = examination.run(family.code(candidate))
    except _Filtered as key:
        status, reason = "filtered", str(key)
    except InputError as error:
        status, reason = "invalid", str(error)
    except TimeLimitError:
        status, reason = "failed", "the time limit was reached"
    except MemoryError:
        status, reason = "failed", "this needs more memory than the machine has"
    return Row(candidate, status, family.values(candidate), reason=reason, **examination.found)


class _Examination:
    def __init__(self, filters: Mapping[str, Any]) -> None:
        self.filters = filters
        self.found: dict[str, Any] = {}
        self.k = Fraction(0)

    def require(self, key: str, value: Any) -> None:
        """A code that has no such value fails the filter."""
        if key in self.filters and (value is None or value not in self.filters[key]):
            raise _Filtered(key)

    def run(self, code: FiniteCode | LatticeCode) -> Status:
        self.found["qudit_dimension"] = code.qudit_dimension
        finite = self.sized(code)
        if finite is None or self.filters.keys() & LATTICE_FILTERS:
            self.order(code)
        bounds = self.judge(code)
        if finite is None:
            return "certified"
        distance = Distance(bounds[0], bounds[1]) if bounds else Distance(1, finite.n)
        if (least := self.least_passing(distance)) and least > distance.lower:
            distance = _both(distance, distance_upper_bound(finite, below=least))
        if not self.decided(distance):
            found = find_distance(
                finite, threads=1, enough=lambda so_far: self.decided(so_far.overall), grace=0
            )
            distance = _both(distance, found.overall if found else None)
        if not self.least_passing(distance):
            # Which of the two fails first depends on how far the search got, so the row does not say.
            raise _Filtered(" or ".join(key for key in ("distance", "merit") if key in self.filters))
        self.found["distance_bounds"] = [distance.lower, distance.upper]
        return "certified" if distance.exact else "unsettled"

    def judge(self, code: FiniteCode | LatticeCode) -> list[int] | None:
        """Judges the claims, if there are any. Returns the bounds on the distance that this gave."""
        if not code.source.claims:
            return None
        result = certify(code, time_limit=time_left() / 2, threads=1)
        self.found["claims"] = result.claims
        bounds: list[int] | None = result.distance_bounds
        return bounds

    def sized(self, code: FiniteCode | LatticeCode) -> FiniteCode | None:
        """The finite code, if there is one, once it has passed the filters on n, weight and k."""
        if isinstance(code, FiniteCode):
            self.found["n"] = code.n
        elif code.torus:
            self.found["n"] = code.cell_size * code.torus.index
        else:
            for key in _FINITE_FILTERS:
                self.require(key, None)
            self.weigh(code)
            return None
        self.require("n", self.found["n"])
        finite = code if isinstance(code, FiniteCode) else code.on_torus()
        if "weight" in self.filters:
            self.weigh(finite)
        self.found["logical_dimensions"] = dimensions = list(finite.logical_dimensions)
        if not dimensions:
            self.judge(code)  # The user set no such filter, so it must not hide a wrong claim.
            raise _Filtered("k")
        self.k = logical_size(dimensions, code.qudit_dimension)
        self.require("k", self.k)
        if "weight" not in self.filters:
            self.weigh(finite)
        return finite

    def weigh(self, code: FiniteCode | LatticeCode) -> None:
        self.found["weight"] = int(weights(code.terms).max(initial=0))
        self.require("weight", self.found["weight"])

    def order(self, code: FiniteCode | LatticeCode) -> None:
        """Topological order, and the anyons if they are asked for or are all there is to report."""
        wanted = self.filters.keys() & {"fusion_group", "anyons"} or "n" not in self.found
        if isinstance(code, LatticeCode):
            self.found["topological"] = code.topological
        self.require("topological", self.found.get("topological"))
        group = None
        if isinstance(code, LatticeCode) and code.ring.dimension == 2 and code.topological and wanted:
            group = tuple(code.anyons.fusion_group)
            self.found["fusion_group"] = list(group)
        self.require("fusion_group", group)
        self.require("anyons", None if group is None else math.prod(group))

    def least_passing(self, distance: Distance) -> int | None:
        """The least value between the bounds that passes the filters on d and on kd²/n."""
        allowed, merit = self.filters.get("distance"), self.filters.get("merit")
        rate = self.k / self.found["n"]
        for d in range(distance.lower, distance.upper + 1):
            if (allowed is None or d in allowed) and (merit is None or rate * d * d in merit):
                return d
        return None

    def decided(self, distance: Distance) -> bool:
        return bool(distance.exact or not self.least_passing(distance))


def _both(first: Distance, second: Distance | None) -> Distance:
    second = second or first
    return Distance(max(first.lower, second.lower), min(first.upper, second.upper))
