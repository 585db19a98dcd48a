"""JSON as every command writes it."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

_EXACT = 1 << 53


def decimal(number: int) -> str:
    """`str` alone refuses long integers."""
    return format(Decimal(number), "f")


def portable(value: object) -> Any:
    """The value with each integer beyond 2^53 as a decimal string, which every JSON reader keeps whole."""
    if isinstance(value, Mapping):
        return {key: portable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return list(value) if set(map(type, value)) <= {str} else [portable(entry) for entry in value]
    return decimal(value) if isinstance(value, int) and abs(value) > _EXACT else value


def to_json(value: object) -> str:
    return json.dumps(portable(value))


def as_integer(value: object) -> int | None:
    """An integer, also when it is written as 3.0 or, as large ones are in JSON, in quotes."""
    if type(value) is int or (isinstance(value, float) and value.is_integer() and abs(value) <= 1 << 53):
        return int(value)
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,1000000}\s*", value):
        return int(Decimal(value))  # int() alone refuses long numerals.
    return None
