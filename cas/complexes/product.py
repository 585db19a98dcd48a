"""The summands of a tensor product of complexes, and the limits on its size."""

from typing import NamedTuple

import numpy as np

from stabcas.cas.complexes.pairs import Pairs
from stabcas.cas.rings.arrays import Array

MAX_RANK = 4_000_000
"""Basis elements in one degree of a product."""
MAX_TERMS = 30_000_000
"""Terms in all the maps of a product."""


class Block(NamedTuple):
    """The summand left^i ⊗ right^j, which starts at `offset` in the basis of degree i + j."""

    i: int
    j: int
    offset: int
    pairs: Pairs

    def place(self, v: Array, w: Array) -> Array:
        return np.asarray(self.offset + self.pairs.index(v, w))
