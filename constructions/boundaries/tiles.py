"""Planar bicycle codes by the tile rule of Steffan et al. (arXiv:2504.09171)."""

from collections.abc import Sequence

import numpy as np

from stabcas.cas import InputError, Matrix, Polynomial
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.boundary.strip import translates
from stabcas.constructions.boundaries.region import Layout, Region


def planar(f: Polynomial | str, g: Polynomial | str, size: Sequence[int]) -> FiniteCode:
    """The bicycle code of f and g on two layers of size[0] × size[1] qudits.

    Each check fills a tile, the least box around f and g. X tiles may stick out at the bottom and top, and
    Z tiles on the left and right, and are cut off there. Qudits in no X check or no Z check are deleted.
    """
    bulk, region = LatticeCode.bicycle(f, g), Region.box(2, size, (False, False))
    if bulk.ring.dimension != 2 or len(bulk.stabilizers[:, 0].nonzero_rows()) < 2:
        raise InputError("a planar code needs two polynomials that are not zero, in two variables")
    low, high = bulk.stabilizers.extents()
    tiles, reach = bulk.stabilizers.shift(-low), (high - low)[0]
    if (reach >= size).any():
        raise InputError(
            f"a size of {size[0]}×{size[1]} cannot hold a tile of {reach[0] + 1}×{reach[1] + 1} cells"
        )
    checks = []
    for kind, overhang in enumerate(([0, reach[1]], [reach[0], 0])):
        counts = np.array(size) - reach + 2 * np.array(overhang)
        placed = translates(translates(tiles[:, kind], counts[0], (1, 0)), counts[1])
        checks.append(paulis.halves(region.wrap(placed.shift(np.negative(overhang))))[kind])
    live = np.intersect1d(checks[0].nonzero_rows(), checks[1].nonzero_rows())
    if not len(live):
        raise InputError("no qudit lies in both an X check and a Z check")
    stabilizers = Matrix.block_diagonal(*(side[live, :] for side in checks))
    stabilizers = stabilizers[:, stabilizers.nonzero_columns()]
    layout = Layout(bulk, region, tiles[:, :0], region.positions[live], stabilizers.width)
    return FiniteCode(stabilizers, structure=layout)
