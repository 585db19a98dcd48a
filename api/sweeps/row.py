"""What a sweep reports of one candidate."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from stabcas.codes.finite import logical_count
from stabcas.results.forms import COUNT
from stabcas.results.table import CLAIMS
from stabcas.text.json_text import portable

Status: TypeAlias = Literal["certified", "unsettled", "filtered", "equivalent", "invalid", "failed"]
STATUSES: tuple[Status, ...] = get_args(Status)
KEYS = (
    *("candidate", "status", "n", "k", "distance", "distance_bounds", "merit", "weight", "qudit_dimension"),
    *("logical_dimensions", "topological", "fusion_group", "claims", "same_as", "reason", "classical"),
    "parameters",
)
_READERS = dict.fromkeys(("candidate", "n", "weight", "qudit_dimension", "same_as"), COUNT.read) | {
    key: CLAIMS[key].read for key in ("logical_dimensions", "distance_bounds", "topological", "fusion_group")
}
_TYPES = {"status": str, "reason": str, "claims": dict, "parameters": dict, "classical": bool}


def logical_size(dimensions: Sequence[int], d: int) -> Fraction:
    """k, or where the logical qudits are not all of dimension d, log_d of the degeneracy to nine places."""
    if set(dimensions) <= {d}:
        return Fraction(len(dimensions))
    return round(Fraction(math.fsum(map(math.log, dimensions)) / math.log(d)), 9)


@dataclass(frozen=True)
class Row:
    """One candidate's results. What does not apply, or was not reached, is None.

    `distance` and `merit`, which is kd²/n, are None unless `distance_bounds` meet. The distance of a
    `classical` code counts X errors alone.
    """

    candidate: int
    status: Status
    parameters: Mapping[str, Any] = field(default_factory=dict)
    n: int | None = None
    qudit_dimension: int | None = None
    logical_dimensions: list[int] | None = None
    distance_bounds: list[int] | None = None
    weight: int | None = None
    topological: bool | None = None
    fusion_group: list[int] | None = None
    claims: Mapping[str, str] | None = None
    same_as: int | None = None
    reason: str | None = None
    classical: bool = False

    @property
    def k(self) -> int | None:
        if self.logical_dimensions is None or self.qudit_dimension is None:
            return None
        return logical_count(tuple(self.logical_dimensions), self.qudit_dimension)

    @property
    def distance(self) -> int | None:
        bounds = self.distance_bounds
        return bounds[0] if bounds and bounds[0] == bounds[1] else None

    @property
    def merit(self) -> float | None:
        bounds = self.merit_bounds
        return bounds[0] if bounds and self.distance else None

    @property
    def merit_bounds(self) -> list[float] | None:
        """kd²/n at the two bounds of the distance."""
        if not (self.distance_bounds and self.n and self.logical_dimensions and self.qudit_dimension):
            return None
        k = logical_size(self.logical_dimensions, self.qudit_dimension)
        return [float(k * bound**2 / self.n) for bound in self.distance_bounds]

    def to_dict(self) -> dict[str, Any]:
        """The row as in a results file, without the keys that are None, and with `classical` only if true."""
        keys = {key: getattr(self, key) for key in KEYS} | {"classical": self.classical or None}
        return dict(portable({key: value for key, value in keys.items() if value is not None}))


def bracketed(row: Row) -> str:
    """[[n,k,d]] of a row that has a distance, or [n,k,d] if it is classical. Past qubits, _d follows."""
    assert row.distance_bounds and row.logical_dimensions and row.qudit_dimension
    k = row.k or f"{float(logical_size(row.logical_dimensions, row.qudit_dimension)):.4g}"
    text = f"{row.n},{k},{row.distance or '..'.join(map(str, row.distance_bounds))}"
    text = f"[{text}]" if row.classical else f"[[{text}]]"
    return text if row.qudit_dimension == 2 else f"{text}_{row.qudit_dimension}"


def row_from(keys: Mapping[str, Any]) -> Row:
    """The inverse of `Row.to_dict`. Raises `TypeError` for what is no row."""
    given = {key: keys[key] for key in _TYPES if keys.get(key) is not None}
    if not all(isinstance(value, _TYPES[key]) for key, value in given.items()):
        raise TypeError
    row = Row(
        **given, **{key: read(keys[key]) for key, read in _READERS.items() if keys.get(key) is not None}
    )
    sizes = [row.qudit_dimension or 2, *(row.logical_dimensions or [])]
    if (
        row.status not in STATUSES
        or min(sizes) < 2
        or not all(type(v) is str for v in (row.claims or {}).values())
    ):
        raise TypeError
    if row.distance_bounds and not (row.n and row.distance_bounds[1] <= row.n < 1 << 53 and row.merit_bounds):
        raise TypeError
    return row
