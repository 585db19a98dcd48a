"""The result keys, and what a claim about each may look like."""

from collections.abc import Callable
from typing import Any, NamedTuple

from stabcas.cas import InputError
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.groups.quadratic import as_turn
from stabcas.files.table import Table, as_integer


class Shape(NamedTuple):
    """`read` gives a claim's value in the form that results have, or raises `TypeError`."""

    wanted: str
    read: Callable[[Any], Any]


def _typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _count(value: Any) -> int:
    number = as_integer(value)
    if number is None or number < 0:
        raise TypeError
    return number


def _turn(value: Any) -> str:
    return str(as_turn(value if type(value) is int else _typed(value, str)))


def _list_of(read: Callable[[Any], Any]) -> Callable[[Any], list[Any]]:
    return lambda value: [read(entry) for entry in _typed(value, list)]


def _interval(value: Any) -> list[int]:
    bounds = _list_of(_count)(value)
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise TypeError
    return bounds


def _spin_counts(value: Any) -> dict[str, int]:
    counts = {_turn(spin): _count(count) for spin, count in _typed(value, dict).items()}
    if len(counts) < len(value):
        raise InputError("two of these spins are the same fraction of a turn")
    return {spin: count for spin, count in counts.items() if count}


def _or_null(shape: Shape) -> Shape:
    return Shape(shape.wanted, lambda value: None if value is None else shape.read(value))


TRUTH = Shape("true or false", lambda value: _typed(value, bool))
COUNT = Shape("an integer that is not negative", _count)
COUNTS = Shape("a list of integers", _list_of(_count))

CLAIMS = {
    "topological": TRUTH,
    "fusion_group": COUNTS,
    "spins": Shape('a list of fractions such as "3/4"', _list_of(_turn)),
    "braiding": Shape('a matrix of fractions such as "1/2"', _list_of(_list_of(_turn))),
    "spin_counts": Shape('a table such as { "0" = 3, "1/2" = 1 }', _spin_counts),
    "periods": COUNTS,
    "toric_copies": COUNT,
    "boundaries": COUNT,
    "defects": COUNT,
    "n": COUNT,
    "degeneracy": COUNT,
    "logical_dimensions": COUNTS,
    "k": _or_null(COUNT),
    "distance": _or_null(COUNT),
    "distance_bounds": _or_null(Shape("[lower, upper]", _interval)),
    "distance_x": _or_null(COUNT),
    "distance_z": _or_null(COUNT),
    "genus": COUNT,
    "orientable": TRUTH,
    "checkerboardable": TRUTH,
    "twists": COUNT,
}


def read_claims(table: Table) -> dict[str, Any]:
    """The claims of a code's table, with values in the form that results have."""
    if "claims" not in table:
        return {}
    claims, found = table.table("claims"), {}
    for key, value in claims.data.items():
        if key not in CLAIMS:
            hint = "did you mean 'distance'?" if key == "d" else suggestion(key, CLAIMS)
            if key in ("torus", "qudit_dimension", "variables", "name", "kind"):
                hint = f"{key} belongs above the line [claims]"
            claims.fail(f"unknown claim {brief(key)}; {hint}", key)
        with claims.at(key):
            try:
                found[key] = claims.definition[key] = CLAIMS[key].read(value)
            except TypeError:
                raise InputError(f"this must be {CLAIMS[key].wanted}, not {brief(value)}") from None
    return found
