"""JSON as every command writes it."""

import json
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
