"""Finite codes with boundaries and defects. Each is checked against the degeneracy that its anyons give.

Subgroups are read at the origin of the lattice, on every side.
"""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from stabcas.cas import InputError, Matrix, Subgroup, Submodule
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.boundary import BoundaryAlgebra, Cut, DefectAlgebra
from stabcas.codes.boundary.algebra import require_plane
from stabcas.codes.boundary.cut import SIDES, checked_shifts
from stabcas.constructions.boundaries.boundary import Boundaries, Boundary, Choice, Defect, Defects
from stabcas.constructions.boundaries.corners import commuting_part, completion
from stabcas.constructions.boundaries.region import Region, assemble, stabilizers_on

Shifts = Mapping[str, Sequence[int]]
"""For some sides, how many cells of each qudit to leave out there."""


def open_region(
    code: LatticeCode, size: Sequence[int], sides: Sequence[str], shifts: Shifts | None
) -> Region:
    """The region with these sides. It wraps around along an axis that has none."""
    for side in shifts or {}:
        if side not in sides:
            raise InputError(f"unknown side {brief(side)}; {suggestion(side, sides)}")
    margins = [checked_shifts((shifts or {}).get(side, ()), code.cell_size) for side in SIDES]
    return Region.box(code.cell_size, size, ("left" not in sides, "top" not in sides), np.array(margins))


def cylinder(
    code: LatticeCode, size: Sequence[int], left: Choice, right: Choice, *, shifts: Shifts | None = None
) -> FiniteCode:
    """The code on size[0] columns between two boundaries, wrapped around after size[1] rows."""
    region, walls = _walled(code, size, {"left": left, "right": right}, shifts)
    period = math.lcm(*(wall.period for wall in walls))
    require_divides(period, size[1], "the boundaries'")
    terms = Matrix.hstack(*(region.translates(wall.terms, (0, wall.period)) for wall in walls))
    terms = with_products(code, region, region.wrap(terms), region.translates(products_of(*walls)))
    both = walls[0].subgroup & walls[1].subgroup & code.anyons.fixed((0, size[1]))
    found = (
        None if paulis.commutators(terms, terms) else assemble(code, region, terms, period, _condensed(walls))
    )
    if found is None or found.degeneracy != both.size:
        raise InputError(f"a width of {size[0]} is too narrow: the two boundaries get in each other's way")
    return found


def patch(
    code: LatticeCode,
    size: Sequence[int],
    left: Choice = "m",
    right: Choice = "m",
    bottom: Choice = "e",
    top: Choice = "e",
    *,
    shifts: Shifts | None = None,
) -> FiniteCode:
    """The code on a rectangle of cells, with a boundary on each side and its corners completed.

    >>> from stabcas.constructions.models.bulk import toric_code
    >>> surface = patch(toric_code(2), [3, 3])
    >>> surface.n, surface.k
    (13, 1)
    """
    region, walls = _walled(code, size, {"left": left, "bottom": bottom, "right": right, "top": top}, shifts)
    placed = [region.translates(wall.terms, [*map(abs, wall.step)]) for wall in walls]
    # Where two sides' terms clash, the one that stays farther from the ends of its own side is kept.
    clearances = []
    for axis, terms in zip((1, 0, 1, 0), placed, strict=True):
        low, high = (extent[:, axis] for extent in terms.extents())
        clearances.append(np.minimum(low, size[axis] - 1 - high))
    ordered = Matrix.hstack(*placed)[:, np.argsort(-np.concatenate(clearances), kind="stable")]
    terms = with_products(
        code, region, commuting_part(region.wrap(ordered)), region.translates(products_of(*walls))
    )
    corners = list(itertools.product(*((-0.5, side - 0.5) for side in size)))
    degeneracy = disc_degeneracy([wall.subgroup for wall in walls])
    further = completion(code, region, terms, corners, [(side + 1) // 2 for side in size], degeneracy)
    if further is None:
        raise InputError(
            f"a size of {size[0]}×{size[1]} is too small: the boundaries get in each other's way"
        )
    return assemble(code, region, Matrix.hstack(terms, further), None, _condensed(walls))


def disc_degeneracy(subgroups: Sequence[Subgroup]) -> int:
    """For boundaries in this order around a disc.

    A logical operator takes an anyon from each boundary and fuses them to nothing. Those made of strings
    that cut off a corner are trivial. The logical operators number the square of the degeneracy.
    """
    common, pairs = subgroups[0], zip(subgroups, [*subgroups[1:], subgroups[0]], strict=True)
    for subgroup in subgroups:
        common &= subgroup
    operators = math.prod(subgroup.size for subgroup in subgroups) * common.size**2
    return math.isqrt(operators // (common.group.size * math.prod((a & b).size for a, b in pairs)))


def defect_torus(
    code: LatticeCode,
    size: Sequence[int],
    condensed: Choice,
    length: int | None = None,
    *,
    shifts: Sequence[int] = (),
) -> FiniteCode:
    """The code on a torus with a defect on the cut x = 0: a closed line, or a segment on `length` rows."""
    region = open_region(require_plane(code), size, (), None)
    defect = Defects(DefectAlgebra(code, cut=Cut("left", shifts))).build(condensed)
    if length is None:
        require_divides(defect.period, size[1], "the defect's")
    elif type(length) is not int or not 0 < length < size[1]:
        raise InputError(f"a segment's length is from 1 to {size[1] - 1} on this torus, not {brief(length)}")
    reach = (0, 0) if length is None else ((size[0] - 1) / 2, min(length, size[1] - length) / 2)
    framed = region.lift(Matrix.hstack(*defect_terms(defect, region, length, reach)), code.ring)
    terms = region.wrap(defect.algebra.frame.layers[1].out_of_frame(framed))
    return assemble(code, region, terms, defect.period if length is None else None)


def defect_terms(
    defect: Defect, region: Region, length: int | None, reach: Sequence[float]
) -> tuple[Matrix, Matrix]:
    """The terms on the line and those at its ends, on a torus in the frame of the defect's right side."""
    layer, size = defect.algebra.frame.layers[1], region.sides[0].tolist()
    code, line = LatticeCode(layer.terms), layer.into_frame(defect.terms)
    if length is not None and length < (rows := int(line.terms.exponents[:, 1].max(initial=0)) + 1):
        raise InputError(f"a segment of {length} rows is too short: this defect's terms need {rows}")
    rows_used = Region.box(code.cell_size, (size[0], length or size[1]), (True, length is None))
    terms = region.wrap(rows_used.translates(line, (0, defect.period)))
    between = Region.box(code.cell_size, size, (False, True))
    terms = with_products(code, region, terms, between.translates(layer.into_frame(products_of(defect))))
    corners = [] if length is None else [(-0.5, -0.5), (-0.5, length - 0.5)]
    periods = (np.diag(size) @ layer.steps).tolist()
    degeneracy = defect_degeneracy(layer.code, defect.subgroup, periods, closed=length is None)
    ends = (
        None
        if paulis.commutators(terms, terms)
        else completion(code, region, terms, corners, reach, degeneracy)
    )
    if ends is None and length is None:
        raise InputError(f"a torus of {size[0]}×{size[1]} is too small: the defect gets in its own way")
    if ends is None:
        raise InputError(
            f"the ends of a segment of {length} rows get in each other's way; give them more room"
        )
    return terms, ends


def defect_degeneracy(
    code: LatticeCode, subgroup: Subgroup, periods: Sequence[Sequence[int]], *, closed: bool
) -> int:
    """For a torus with a closed defect line along its second period, or a segment of one.

    A closed line leaves the anyons that pass it and come back as themselves both ways round. A segment
    absorbs the anyons N, and leaves |N| states for each anyon that passes it unchanged and is fixed.
    """
    anyons = code.unconstrained.anyons
    group, inner = anyons.group, code.anyons.group.rank
    embedding = anyons.types(code.anyons.syndromes)
    # The anyons that only the constraints see pass through unchanged.
    passing = anyons.form.orthogonal(Subgroup(group, embedding)).columns
    halves = (subgroup.columns[:inner], subgroup.columns[inner:])
    left, right = (
        np.hstack([group.apply(embedding, half), sign * passing])
        for half, sign in zip(halves, (1, -1), strict=True)
    )
    if not closed:
        absorbed = Subgroup(group, left + right)
        return absorbed.size * (anyons.form.orthogonal(absorbed) & anyons.fixed(*periods)).size
    doubled, fixed = (anyons.form + anyons.form).group, anyons.fixed(periods[1]).columns
    around = np.vstack([fixed, -group.apply(anyons.translation(periods[0]), fixed)])
    return (Subgroup(doubled, np.vstack([left, right])) & Subgroup(doubled, around)).size


def _condensed(walls: Sequence[Boundary]) -> dict[str, Subgroup]:
    sides = {normal: side for side, normal in SIDES.items()}
    return {sides[wall.algebra.cut.normal]: wall.subgroup for wall in walls}


def _walled(
    code: LatticeCode, size: Sequence[int], choices: Mapping[str, Choice], shifts: Shifts | None
) -> tuple[Region, list[Boundary]]:
    require_unconstrained(code, "a boundary")
    region, walls = open_region(code, size, list(choices), shifts), []
    for side, choice in choices.items():
        normal = np.array(SIDES[side])
        edges = region.low if normal.sum() > 0 else region.low + region.sides - 1
        try:
            walls.append(
                Boundaries(BoundaryAlgebra(code, Cut(side, (edges @ normal).tolist()))).build(choice)
            )
        except InputError as error:
            raise type(error)(f"{side}: {error}") from None
    return region, walls


def products_of(*walls: Boundary) -> Matrix:
    """Stabilizers that lie within a side although the bulk terms that make them stick out."""
    return Matrix.hstack(*(wall.algebra.bulk_terms[:, wall.algebra.frame.terms.width :] for wall in walls))


def with_products(code: LatticeCode, region: Region, terms: Matrix, products: Matrix) -> Matrix:
    """The terms, and those of the products that the code does not yet have."""
    if candidates := region.wrap(products):
        known = Submodule(stabilizers_on(code, region, terms))
        candidates = candidates[:, known.reduce(candidates).nonzero_columns()]
    return Matrix.hstack(terms, candidates)


def require_unconstrained(code: LatticeCode, what: str) -> None:
    if require_plane(code).constraints:
        raise InputError(f"{what} would cut this code's constraints; list them as stabilizers instead")


def require_divides(period: int, circumference: int, whose: str) -> None:
    if circumference % period:
        below = circumference - circumference % period
        nearest = f"{below} and {below + period} work" if below else f"{period} works"
        raise InputError(
            f"{whose} period {period} does not divide the circumference {circumference}; {nearest}"
        )
