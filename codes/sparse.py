"""Light generators for a span over Z_d. The distance search is far quicker on those."""

from collections.abc import Callable

import numpy as np

from stabcas.cas import Matrix, Submodule
from stabcas.cas.rings.arrays import Array

_ROUNDS, _MOST_ENTRIES = 24, 10_000_000


def lighter(columns: Matrix, weights: Callable[[Matrix], Array]) -> Matrix:
    """Columns with the same span. This is a heuristic, and gives the same result each time.

    A light member of the span is often a row of the reduced echelon form, for a random order of coordinates.
    """
    found, rng = [columns], np.random.default_rng(0)
    for _ in range(_ROUNDS if columns.height * columns.width <= _MOST_ENTRIES else 0):
        order = rng.permutation(columns.height)
        found.append(Submodule(columns[order, :]).basis[np.argsort(order), :])
        candidates = Matrix.hstack(*found)
        found = [_independent(candidates[:, np.argsort(weights(candidates), kind="stable")])]
    # Over a prime power, the pivots may miss a part of the span.
    missed = Submodule(found[0]).reduce(columns).nonzero_columns()
    return Matrix.hstack(found[0], columns[:, missed])


def _independent(columns: Matrix) -> Matrix:
    """Those that the ones before them do not span."""
    pivots = [basis.leads().terms.rows for basis in Submodule(columns.T).bases]
    return columns[:, np.unique(np.concatenate(pivots))]
