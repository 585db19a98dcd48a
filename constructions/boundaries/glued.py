"""Cylinders whose ends are joined by defects: a Klein bottle, and a torus made of two different codes.

Each is checked against the degeneracy that its anyons give: one state for each anyon string that runs
once around, through the defects, and that the circumference fixes.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from stabcas.cas import InputError, Matrix, Subgroup
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.boundary import Cut, DefectAlgebra
from stabcas.codes.boundary.cut import Layer
from stabcas.codes.boundary.frame import side_by_side
from stabcas.constructions.boundaries import finite
from stabcas.constructions.boundaries.boundary import Choice, Defect, Defects
from stabcas.constructions.boundaries.region import Region, assemble
from stabcas.constructions.boundaries.verify import around


def klein_bottle(code: LatticeCode, size: Sequence[int], condensed: Choice) -> FiniteCode:
    """The code on size[0] columns and size[1] rows, wrapped around in y. A defect that reverses orientation
    joins row y of the last column to row −y of the first (Sec. 5.4 of arXiv:2410.11942).

    `condensed` chooses among the defects of `stabcas.defects(code, reverse=True)`.

    >>> from stabcas.constructions.models.bulk import toric_code
    >>> klein_bottle(toric_code(4), [4, 4], [[1, 0, 3, 0], [0, 1, 0, 1]]).logical_dimensions
    (2, 4)
    """
    finite.require_unconstrained(code, "a defect that reverses orientation")
    region = Region.box(code.cell_size, size, (False, True))
    defect = Defects(DefectAlgebra(code, reverse=True)).build(condensed)
    finite.require_divides(defect.period, size[1], "the defect's")
    placed = _placed(defect, size[1], lambda left, right: left.shift([size[0], 0]) + right)
    degeneracy = finite.defect_degeneracy(code, defect.subgroup, np.diag(size).tolist(), closed=True)
    return _checked(code, region, [placed], degeneracy, None)


def interface(
    left: LatticeCode,
    right: LatticeCode,
    size: Sequence[int],
    condensed: Choice,
    back: Choice | None = None,
    *,
    width: int | None = None,
) -> FiniteCode:
    """A torus of size[0] × size[1] cells, with `right` on its first `width` columns and `left` on the others.

    `condensed` chooses the defect at x = 0 among `stabcas.defects(left, right)`, and `back` the one at
    x = width among `stabcas.defects(right, left)`. By default `back` condenses the same pairs of anyons,
    and `width` is half of size[0]. The cell holds the left code's qudits and then the right one's.

    >>> from stabcas.constructions.models.bulk import toric_code
    >>> interface(toric_code(2), toric_code(4), [6, 3], [[1, 0, 2, 0], [0, 1, 0, 1], [0, 0, 0, 2]]).degeneracy
    8
    """
    for code in (left, right):
        finite.require_unconstrained(code, "a defect between two codes")
    Region.box(1, size, (False, True))  # Refuses a bad size.
    width = size[0] // 2 if width is None else width
    if type(width) is not int or not 0 < width < size[0]:
        raise InputError(
            f"each code needs one of the {size[0]} columns, so the width cannot be {brief(width)}"
        )
    margins = np.repeat(
        [[width, 0], [0, size[0] - width], [0, 0], [0, 0]], [left.cell_size, right.cell_size], 1
    )
    region = Region.box(left.cell_size + right.cell_size, size, (False, True), margins)

    first = Defects(DefectAlgebra(left, right)).build(condensed)
    rank, group = left.anyons.group.rank, first.subgroup.group
    if back is None:
        back = [[*anyon[rank:], *anyon[:rank]] for anyon in first.condensed]
    cut = Cut("left", [width] * (first.algebra.bulk_terms.height // 2))
    try:
        second = Defects(DefectAlgebra(right, left, cut)).build(back)
    except InputError as error:
        raise type(error)(f"back: {error}") from None
    period = math.lcm(first.period, second.period)
    finite.require_divides(period, size[1], "the defects'")
    placed = [
        _placed(first, size[1], lambda a, b: side_by_side(a.shift([size[0], 0]), b)),
        _placed(second, size[1], lambda b, a: side_by_side(a, b)),
    ]

    # A string brings (a, b) to the second defect, and the opposites to the first, a whole turn further on.
    b, a = np.split(second.subgroup.columns, [group.rank - rank])
    turned = left.anyons.group.apply(left.anyons.translation([-size[0], 0]), a)
    fixed = group.fixed(first.algebra.frame.translation([0, size[1]]))
    degeneracy = (first.subgroup & Subgroup(group, np.vstack([turned, b])) & fixed).size
    ring, unit = first.terms.ring, np.eye(2, dtype=np.int64)
    layers = (Layer(code, unit, np.zeros(code.cell_size, np.int64), ring).terms for code in (left, right))
    return _checked(LatticeCode(paulis.direct_sum(*layers)), region, placed, degeneracy, period)


def _placed(defect: Defect, rows: int, join: Callable[[Matrix, Matrix], Matrix]) -> tuple[Matrix, Matrix]:
    """The defect's terms all around the cylinder, and the bulk terms that are products of others.

    `join` gets their parts on the left and on the right, each in its own code's coordinates.
    """
    frame = defect.algebra.frame

    def joined(operators: Matrix) -> Matrix:
        return join(*map(Layer.out_of_frame, frame.layers, frame.on_layers(operators)))

    return joined(around(defect.framed, defect.period, rows)), joined(frame.bulk[:, frame.terms.width :])


def _checked(
    bulk: LatticeCode,
    region: Region,
    placed: Sequence[tuple[Matrix, Matrix]],
    degeneracy: int,
    period: int | None,
) -> FiniteCode:
    lines, products = (Matrix.hstack(*parts) for parts in zip(*placed, strict=True))
    terms = finite.with_products(bulk, region, region.wrap(lines), region.translates(products))
    fits = region.translates(lines, (0, 0)).width == lines.width and not paulis.commutators(terms, terms)
    found = assemble(bulk, region, terms, period) if fits else None
    if found is None or found.degeneracy != degeneracy:
        raise InputError("there are too few columns: the terms at their two ends get in each other's way")
    return found
