"""What a claim may look like."""

from collections.abc import Callable
from typing import Any, NamedTuple

from stabcas.cas import InputError
from stabcas.cas.groups.quadratic import as_turn
from stabcas.codes.lattice import AnyCode
from stabcas.text.json_text import as_integer


class Form(NamedTuple):
    """`read` gives a claim's value in the form that results have, or raises `TypeError`."""

    wanted: str
    read: Callable[[Any], Any]
    fit: Callable[[Any, AnyCode], Any] = lambda claim, _: claim
    """Finishes reading a claim whose spelling depends on the code, or raises `InputError`."""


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


def or_null(form: Form) -> Form:
    return Form(form.wanted, lambda value: None if value is None else form.read(value))


TRUTH = Form("true or false", lambda value: _typed(value, bool))
COUNT = Form("an integer that is not negative", _count)
COUNTS = Form("a list of integers", _list_of(_count))
INTERVAL = Form("[lower, upper]", _interval)
TURNS = Form('a list of fractions such as "3/4"', _list_of(_turn))
TURN_MATRIX = Form('a matrix of fractions such as "1/2"', _list_of(_list_of(_turn)))
SPIN_COUNTS = Form('a table such as { "0" = 3, "1/2" = 1 }', _spin_counts)
