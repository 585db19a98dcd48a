"""An entry in a table of built-in codes."""

from collections.abc import Callable
from typing import NamedTuple

from stabcas.codes.lattice import AnyCode


class Model(NamedTuple):
    summary: str
    build: Callable[[], AnyCode]
