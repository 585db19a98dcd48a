"""One candidate, from its keys to its row. The cheapest filters come first, and the exact search last."""

import math
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from stabcas import cas
from stabcas.cas import InputError, InputWarning, TimeLimitError
from stabcas.cas.deadline import time_left
from stabcas.certification.stages import settle
from stabcas.codes import Distance, Distances, FiniteCode, distance_upper_bound, find_distance, weights
from stabcas.codes.lattice import AnyCode
from stabcas.files.document import Document
from stabcas.files.families.family import Family
from stabcas.files.families.values import LATTICE_FILTERS
from stabcas.results.anyons import FUSION_GROUP
from stabcas.results.distances import BOUNDS
from stabcas.results.key import Findings
from stabcas.results.order import TOPOLOGICAL
from stabcas.results.size import LOGICAL_DIMENSIONS, N, finite
from stabcas.sweeps.row import Row, Status, logical_size

_FINITE_FILTERS = ("n", "k", "distance", "merit")


def _search(code: FiniteCode, keeps_progress: bool = False, **options: Any) -> Distances | None:
    return find_distance(code, threads=1, **options)


class _Filtered(Exception):
    """Holds the key whose filter the candidate fails."""


def examine(family: Family, candidate: int, filters: Mapping[str, Any], time_limit: float | None) -> Row:
    """Whatever goes wrong with the candidate is told in its row."""
    examination, reason = _Examination(filters), None
    try:
        with warnings.catch_warnings(), cas.time_limit(time_limit):
            # Terms that cancel are a slip in one code file, but are to be expected in a family.
            warnings.simplefilter("ignore", InputWarning)
            status = examination.run(Findings(family.code(candidate), _search))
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

    def run(self, findings: Findings) -> Status:
        findings.code.require_stabilizer_code("a sweep")
        self.found["qudit_dimension"] = findings.code.qudit_dimension
        code = self.sized(findings)
        if code is None or self.filters.keys() & LATTICE_FILTERS:
            self.order(findings)
        bounds = self.judge(findings)
        if code is None:
            return "certified"
        distance = Distance(bounds[0], bounds[1]) if bounds else Distance(1, code.n)
        if (least := self.least_passing(distance)) and least > distance.lower:
            distance = _both(distance, distance_upper_bound(code, below=least))
        if not self.decided(distance):
            found = find_distance(
                code, threads=1, enough=lambda so_far: self.decided(so_far.overall), grace=0
            )
            distance = _both(distance, found.overall if found else None)
        if not self.least_passing(distance):
            # Which of the two fails first depends on how far the search got, so the row does not say.
            raise _Filtered(" or ".join(key for key in ("distance", "merit") if key in self.filters))
        self.found["distance_bounds"] = [distance.lower, distance.upper]
        return "certified" if distance.exact else "unsettled"

    def judge(self, findings: Findings) -> list[int] | None:
        """Judges the claims, if there are any. Returns the bounds on the distance that this gave."""
        if findings.claims:
            with (
                Document(findings.code.source.path or findings.code.name).at(),
                cas.time_limit(time_left() / 2),
            ):
                settle(findings)
            self.found["claims"] = {name: found.verdict for name, found in findings.judgements.items()}
        return findings.known(BOUNDS)

    def sized(self, findings: Findings) -> FiniteCode | None:
        """The finite code, if there is one, once it has passed the filters on n, weight and k."""
        if findings.get(N) is None:
            for key in _FINITE_FILTERS:
                self.require(key, None)
            self.weigh(findings.code)
            return None
        self.found["n"] = findings[N]
        self.require("n", findings[N])
        code = finite(findings)
        assert code, "no anyons have been found yet, so the torus is built"
        self.found["classical"] = code.classical
        if "weight" in self.filters:
            self.weigh(code)
        self.found["logical_dimensions"] = dimensions = findings[LOGICAL_DIMENSIONS]
        if not dimensions:
            self.judge(findings)  # The user set no such filter, so it must not hide a wrong claim.
            raise _Filtered("k")
        self.k = logical_size(dimensions, code.qudit_dimension)
        self.require("k", self.k)
        if "weight" not in self.filters:
            self.weigh(code)
        return code

    def weigh(self, code: AnyCode) -> None:
        self.found["weight"] = int(weights(code.terms).max(initial=0))
        self.require("weight", self.found["weight"])

    def order(self, findings: Findings) -> None:
        """Topological order, and the anyons if they are asked for or are all there is to report."""
        self.found["topological"] = findings.get(TOPOLOGICAL)
        self.require("topological", self.found["topological"])
        if self.filters.keys() & {"fusion_group", "anyons"} or N not in findings:
            self.found["fusion_group"] = group = findings.get(FUSION_GROUP)
            self.require("fusion_group", None if group is None else tuple(group))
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
