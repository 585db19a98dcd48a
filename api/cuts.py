"""The calls behind `stabcas boundaries` and `stabcas defects`."""

import os
from collections.abc import Sequence
from typing import TypeAlias

from stabcas.codes import LatticeCode
from stabcas.codes.boundary.algebra import require_plane
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.boundaries import Boundaries, BoundaryAlgebra, Cut, DefectAlgebra, Defects
from stabcas.files.document import Document
from stabcas.files.loading import load

_Code: TypeAlias = AnyCode | str | os.PathLike[str]


def boundaries(code: _Code, *, side: str | Sequence[int] = "left", shifts: Sequence[int] = ()) -> Boundaries:
    """The gapped boundaries of a two-dimensional topological code, to count, list and build.

    `side` is a side's name or the inward normal n. Qudit i of the cell at r stays if n·r ≥ shifts[i].

    >>> found = boundaries("toric")
    >>> found.count, [(boundary.weights, boundary.verified) for boundary in found]
    (2, [([1], True), ([3], True)])
    """
    return Boundaries(BoundaryAlgebra(_plane(code), Cut(side, shifts)))


def defects(
    code: _Code,
    other: _Code | None = None,
    *,
    side: str | Sequence[int] = "left",
    shifts: Sequence[int] = (),
    reverse: bool = False,
) -> Defects:
    """The defect lines with `code` on the left, and `other` or the same code on the right.

    The right is the half-plane that `boundaries` would keep. `reverse` turns the left upside down.

    >>> [defect.invertible for defect in defects("double-semion")]
    [True, False]
    """
    right = None if other is None else _plane(other)
    return Defects(DefectAlgebra(_plane(code), right, Cut(side, shifts), reverse=reverse))


def _plane(code: _Code) -> LatticeCode:
    code = load(code)
    with Document(code.source.path or code.name).at():
        return require_plane(code)
