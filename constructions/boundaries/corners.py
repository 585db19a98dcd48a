"""Completion where boundaries meet or a defect line ends (Appendix F.2 of arXiv:2410.11942).

The anyons say what the degeneracy must be. So a box around each corner grows, one cell at a time, until
the code has it, and the result does not depend on a window.
"""

from collections.abc import Sequence

import numpy as np

from stabcas.cas import Matrix, Ring, Submodule, kernel
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.boundary.light import lighten
from stabcas.constructions.boundaries.region import Region, stabilizers_on


def commuting_part(candidates: Matrix) -> Matrix:
    """Each column in turn that commutes with those kept before it."""
    rows, columns = paulis.commutators(candidates, candidates).terms[:2]
    kept = np.ones(candidates.width, bool)
    for i, j in zip(rows.tolist(), columns.tolist(), strict=True):
        if i < j and kept[i]:
            kept[j] = False
    return candidates[:, np.flatnonzero(kept)]


def completion(
    bulk: LatticeCode,
    region: Region,
    terms: Matrix,
    corners: Sequence[Sequence[float]],
    reach: Sequence[float],
    degeneracy: int,
) -> Matrix | None:
    """Further terms within `reach` of the corners that bring the code to the degeneracy, or None."""
    stabilizers = stabilizers_on(bulk, region, terms)
    start, radius = stabilizers.width, 0
    while (found := FiniteCode(stabilizers)).degeneracy > degeneracy and radius < max(reach):
        radius += 1
        for corner in corners:
            box = region.near(corner, np.minimum(radius, reach))
            stabilizers = _saturated(
                stabilizers, found.group, box, stabilizers.width - found.stabilizers.width
            )
    return stabilizers[:, start:] if found.degeneracy == degeneracy else None


def _saturated(stabilizers: Matrix, known: Submodule, box: Array, fresh: int) -> Matrix:
    """Adds the lightest operator found in the box that commutes with all and is new, until none is left.

    `known` is the span of all but the last `fresh` stabilizers.
    """
    n, line = stabilizers.height // 2, Ring(stabilizers.ring.modulus, "y")
    rows, first = np.concatenate([box, box + n]), stabilizers.width - fresh
    embedding = Matrix.from_terms(stabilizers.ring, (2 * n, len(rows)), rows, np.arange(len(rows)))
    while True:
        check_time()
        local = stabilizers[rows, :]
        commuting = kernel(paulis.syndrome_map(local[:, local.nonzero_columns()]))
        if paulis.css_split(stabilizers):
            commuting = Matrix.block_diagonal(*paulis.halves(commuting))
        inside, everywhere = (np.bincount(m.terms.columns, minlength=m.width) for m in (local, stabilizers))
        whole = np.flatnonzero(inside == everywhere)
        light = lighten(commuting.over(line), local[:, whole].over(line))
        candidates = embedding @ light.over(stabilizers.ring)
        remainders = known.reduce(candidates).nonzero_columns()
        group = Submodule(stabilizers) if len(remainders) and stabilizers.width > first else known
        new = candidates[:, group.reduce(candidates).nonzero_columns()]
        if not new.width:
            return stabilizers
        stabilizers = Matrix.hstack(stabilizers, new[:, 0])
