"""The best rows of a sweep and their Pareto front. Neither depends on the order that rows arrive in."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from stabcas.cas import InputError
from stabcas.files.formats.latex import escaped
from stabcas.sweeps.row import STATUSES, Row, bracketed, logical_size
from stabcas.text import printable

_SHOWN_FAULTS = 5


class _Point(NamedTuple):
    classical: bool
    qudit_dimension: int
    n: int
    k: Fraction
    lower: int
    upper: int

    def beats(self, other: "_Point") -> bool:
        """Whether it is proved to be as good in each of n, k and d."""
        as_good = self.n <= other.n and self.k >= other.k and self.lower >= other.upper
        alike = (self.classical, self.qudit_dimension) == (other.classical, other.qudit_dimension)
        return as_good and alike and self != other


def _point(row: Row) -> _Point | None:
    if not (row.distance_bounds and row.n and row.logical_dimensions and row.qudit_dimension):
        return None
    k = logical_size(row.logical_dimensions, row.qudit_dimension)
    return _Point(row.classical, row.qudit_dimension, row.n, k, *row.distance_bounds)


def by_sort(rows: list[Row]) -> dict[str, list[Row]]:
    """The "quantum" and the "classical" rows, where there are any."""
    sorts = {
        "quantum": [row for row in rows if not row.classical],
        "classical": [row for row in rows if row.classical],
    }
    return {sort: chosen for sort, chosen in sorts.items() if chosen}


class Ranking:
    """A summary of rows. Of those with the same [[n,k,d]], it keeps the first candidate alone.

    Classical codes are ranked among themselves, and are listed after all the quantum ones.
    """

    def __init__(self, rows: Iterable[Row] = (), *, candidates: int | None = None) -> None:
        self._candidates = candidates
        self._points: dict[_Point, Row] = {}
        self._counts: Counter[str] = Counter()
        self._filters: Counter[str] = Counter()
        self._verdicts: set[str] = set()
        self._first: dict[str, list[Row]] = {"faults": [], "claims": [], "unranked": []}
        self._failure: str | None = None
        """What stopped the sweep, other than Ctrl-C."""
        for row in rows:
            self._add(row)

    def _add(self, row: Row) -> None:
        self._verdicts.update((row.claims or {}).values())
        if row.claims and set(row.claims.values()) != {"proved"}:
            self._note("claims", row)
        if row.status == "filtered":
            self._filters[row.reason or ""] += 1
        elif row.status in ("invalid", "failed"):
            self._note("faults", row)
        elif point := self._place_for(row):
            self._points[point] = row
        elif row.status == "certified" and not row.distance_bounds:
            self._note("unranked", row)
        # Last, so that Ctrl-C cannot leave a ranking that is complete and lacks a verdict.
        self._counts[row.status] += 1

    def _place_for(self, row: Row) -> _Point | None:
        """The row's point, unless an earlier candidate has it."""
        point = _point(row)
        return point if point and row.candidate <= self._points.get(point, row).candidate else None

    def _note(self, topic: str, row: Row) -> None:
        self._first[topic] = sorted([*self._first[topic], row], key=lambda row: row.candidate)[:_SHOWN_FAULTS]

    @property
    def counts(self) -> Mapping[str, int]:
        """The number of rows with each status."""
        return {status: self._counts[status] for status in STATUSES}

    @property
    def candidates(self) -> int:
        """The size of the family, where it is known, and otherwise the number of rows."""
        return self._candidates or self._counts.total()

    @property
    def complete(self) -> bool:
        """False if the sweep was interrupted, or could not go on."""
        return self._counts.total() == self.candidates

    @property
    def best(self) -> list[Row]:
        """By falling kd²/n. An unsettled distance counts as its lower bound."""
        order = sorted(self._points, key=lambda p: (p.classical, -p.k * p.lower**2 / p.n, -p.upper, p))
        return [self._points[point] for point in order]

    @property
    def front(self) -> list[Row]:
        """By rising n, the rows that no other with the same qudits is proved to match in all of n, k and d.

        So an unsettled row stays until another beats its upper bound.
        """
        kept: list[_Point] = []
        for point in sorted(
            self._points, key=lambda p: (p.classical, p.qudit_dimension, p.n, -p.k, -p.lower, p.upper)
        ):
            if not any(other.beats(point) for other in kept):
                kept.append(point)
        return [self._points[point] for point in kept]

    @property
    def exit_code(self) -> int:
        """1 if a claim is refuted, 2 if all are invalid, 3 if a claim or candidate is open, or else 0."""
        if "refuted" in self._verdicts:
            return 1
        if "undecided" in self._verdicts or not self.complete:
            return 3
        return 2 if self._counts["invalid"] == self._counts.total() > 0 else 0

    def to_dict(self, top: int = 10) -> dict[str, Any]:
        """The object that `stabcas sweep --json` prints."""
        return {
            "candidates": self.candidates,
            "complete": self.complete,
            "counts": self.counts,
            "best": [row.to_dict() for rows in by_sort(self.best).values() for row in rows[:top]],
            "front": [row.to_dict() for row in self.front],
        }

    def report(self, top: int = 10) -> str:
        """The text that `stabcas sweep` prints."""
        sections = [self._tally()]
        fronts = by_sort(self.front)
        for sort, rows in by_sort(self.best).items():
            suffix = ", among classical codes" if sort == "classical" else ""
            sections.append(_table(f"Best by kd²/n{suffix}", rows[:top]))
            sections.append(_table(f"Pareto front of n, k and d{suffix}", fronts[sort]))
        if not (self._points or self._first["unranked"]):
            sections.append(["No candidate is left to rank."])
        if self._counts["unsettled"]:
            sections.append(
                [
                    "An unsettled distance is an interval, lower..upper. It is ranked by its lower bound,",
                    "and stays on the front unless another code beats its upper bound.",
                ]
            )
        titles = {"unranked": "With no torus", "claims": "Claims not proved", "faults": "Invalid or failed"}
        for topic, title in titles.items():
            if rows := self._first[topic]:
                heading = f"{title} (the first {_SHOWN_FAULTS})" if len(rows) == _SHOWN_FAULTS else title
                sections.append([heading, *(f"  {_remark(row, topic)}" for row in rows)])
        return "\n\n".join("\n".join(map(printable, lines)) for lines in sections)

    def latex(self, top: int = 10) -> str:
        r"""The `top` best rows as a LaTeX table that needs no package. Classical codes get a second table.

        >>> row = Row(1, "certified", {"l": 3}, 18, 2, [2, 2], [3, 3], weight=4)
        >>> print(Ranking([row]).latex().splitlines()[4])
        $[[18,2,3]]$ & $1.00$ & $4$ & $3$ \\
        """
        if not self._points:
            raise InputError("no code of this sweep has a distance, so there is no table")
        tables = "\n\\bigskip\n".join(_tabular(rows[:top]) for rows in by_sort(self.best).values())
        return tables if self.complete else f"% {self._tally()[0]}\n{tables}"

    def _tally(self) -> list[str]:
        cause = "Stopped" if self._failure else "Interrupted"
        done = "" if self.complete else f"{cause} after {self._counts.total():,} of "
        causes = ", ".join(f"{count:,} by {key}" for key, count in sorted(self._filters.items()))
        counts = (
            f"{count:,} filtered ({causes})" if status == "filtered" else f"{count:,} {status}"
            for status, count in self.counts.items()
            if count
        )
        total = "1 candidate" if self.candidates == 1 else f"{self.candidates:,} candidates"
        return [f"{done}{total}: {', '.join(counts) or 'none done'}"]

    def __str__(self) -> str:
        return self.report()

    __repr__ = __str__


def _parameters(row: Row) -> str:
    values = row.parameters.items()
    return " ".join(
        f"{name}={json.dumps(value, separators=(',', ':'), ensure_ascii=False)}" for name, value in values
    )


def _remark(row: Row, topic: str) -> str:
    if topic == "claims":
        text = ", ".join(
            f"{key} is {verdict}" for key, verdict in (row.claims or {}).items() if verdict != "proved"
        )
    elif topic == "unranked":
        text = "topological" if row.topological else "not topological"
        if row.fusion_group is not None:
            text += f", with fusion group {row.fusion_group}"
    else:
        text = row.reason or row.status
    values = f" ({_parameters(row)})" if row.parameters else ""
    return f"candidate {row.candidate}{values}: {text}"


def _merit(row: Row) -> str:
    low, high = row.merit_bounds or (0, 0)
    return f"{low:.2f}" if row.distance else f"{low:.2f}..{high:.2f}"


def _table(title: str, rows: list[Row]) -> list[str]:
    lines = [["code", "kd²/n", "weight", "candidate", "parameters"]]
    for row in rows:
        lines.append([bracketed(row), _merit(row), str(row.weight), str(row.candidate), _parameters(row)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = (
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:4], widths[1:4]), line[4]])
        for line in lines
    )
    return [title, *(f"  {line}".rstrip() for line in aligned)]


def _tabular(rows: list[Row]) -> str:
    names = list(dict.fromkeys(name for row in rows for name in row.parameters))
    heads = ["Classical code" if rows[0].classical else "Code", "$kd^2/n$", "Weight"]
    lines = [[*heads, *(rf"\textit{{{escaped(name)}}}" for name in names)]]
    for row in rows:
        code = re.sub(r"_(\d+)", r"_{\1}", bracketed(row))
        numbers = [f"${text}$".replace("..", r"\mbox{--}") for text in (code, _merit(row), row.weight)]
        lines.append([*numbers, *(_latex_value(row.parameters.get(name, "")) for name in names)])
    head, *body = (" & ".join(line) + r" \\" for line in lines)
    opening = rf"\begin{{tabular}}{{lrr{'c' * len(names)}}}"
    return "\n".join([opening, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _latex_value(value: object) -> str:
    if type(value) is int:
        return f"${value}$"
    return rf"\texttt{{{escaped(value if isinstance(value, str) else json.dumps(value))}}}"
