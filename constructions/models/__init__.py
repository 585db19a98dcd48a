"""The built-in codes, by name."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from stabcas.codes import FiniteCode, LatticeCode

# Each of these modules has a table MODELS.
_TOPICS = [
    "bulk",
    "products",
    "surfaces",
]


class Model(NamedTuple):
    summary: str
    build: Callable[[], FiniteCode | LatticeCode]


def models() -> dict[str, Model]:
    return {
        name: model
        for topic in _TOPICS
        for name, model in import_module(f"{__name__}.{topic}").MODELS.items()
    }
