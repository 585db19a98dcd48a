"""A defect line that ends: the terms at its ends, and the strings that end there (Appendix F.2)."""

from collections.abc import Sequence

import numpy as np

from stabcas.cas import InputError, Matrix, Submodule
from stabcas.cas.errors import brief
from stabcas.codes import LatticeCode, paulis
from stabcas.codes.boundary.cut import Layer
from stabcas.constructions.boundaries.boundary import Defect
from stabcas.constructions.boundaries.finite import defect_terms
from stabcas.constructions.boundaries.region import Region, stabilizers_on


def segment_ends(defect: Defect, length: int) -> Matrix:
    """The terms that close a segment of a defect within one code, as operators of the plane.

    The segment holds the defect's terms that lie within the first `length` steps along the cut. The bulk
    terms that commute with those stay.
    """
    segment = _Segment(defect, length)
    return segment.layer.out_of_frame(segment.ends)


def segment_strings(defect: Defect, length: int, anyons: Sequence[Sequence[int]]) -> Matrix:
    """For each anyon, two strings of the plane: one ends on a segment's first end, and one on its last.

    The segment is that of `segment_ends`, and the anyons must be in `defect.absorbed`. Each string leads away
    from the segment along the cut, and violates nothing but bulk terms at its far end, where it leaves
    the anyon.

    >>> import stabcas
    >>> twist = stabcas.defects("toric").build(6)
    >>> twist.absorbed.generators, segment_strings(twist, 4, [[1, 1]]).width
    (((1, 1),), 2)
    """
    for anyon in anyons:
        if anyon not in defect.absorbed:
            raise InputError(f"the anyon {brief(list(anyon))} cannot end on a segment of this defect")
    segment = _Segment(defect, length)
    strings = (segment.string(anyon, *end) for anyon in anyons for end in ((0, -1), (length - 1, 1)))
    return segment.layer.out_of_frame(Matrix.hstack(segment.ends[:, :0], *strings))


class _Segment:
    """The defect on the rows 0 to length − 1, in the frame of its right side."""

    def __init__(self, defect: Defect, length: int) -> None:
        defect.absorbed  # noqa: B018 (refuses a defect that cannot end)
        if type(length) is not int or length < 1:
            raise InputError(f"a segment's length is a positive integer, not {brief(length)}")
        self.layer = layer = defect.algebra.frame.layers[1]
        low, high = layer.terms.extents()
        reach = (high - low).max(axis=0) + 1
        # The ends are found on a torus. No term can go around their boxes, so they serve the plane.
        size = (2 * (defect.algebra.width + 3 * int(reach[0])), 2 * (length + int(reach[1])))
        torus = Region.box(layer.code.cell_size, size, (True, True))
        region = Region(torus.low + np.array([-size[0], length - size[1]]) // 2, torus.sides, torus.closed)
        line, ends = defect_terms(defect, region, length, (size[0] / 2 - reach[0], length / 2))
        self.line, self.ends = region.lift(line, layer.ring), region.lift(ends, layer.ring)
        self.length, self.reach, self.room = length, int(reach.max()), max(size)

    def string(self, anyon: Sequence[int], row: int, direction: int) -> Matrix:
        """A bulk string that starts on the cut at this row, mended in the least box around its start."""
        layer, terms = self.layer, Matrix.hstack(self.line, self.ends)
        spread = self.reach + _extent(_bulk_string(layer, anyon, 0, direction)) + int(np.ptp(layer.shifts))
        code, cells = LatticeCode(layer.terms), terms.terms.exponents
        for radius in range(1, self.room + spread):
            # The region holds each term that meets the box or the segment, and none at the far end.
            low = np.minimum(cells.min(axis=0, initial=0), [-radius, row - radius]) - self.reach
            high = np.maximum(cells.max(axis=0, initial=0), [radius, row + radius]) + self.reach
            far = (high[1] if direction > 0 else low[1]) + direction * spread
            string = _bulk_string(layer, anyon, row, int(far))
            each_qudit = np.ones((code.cell_size, 1), np.int64)
            region = Region(each_qudit * low, each_qudit * (high - low + 1), (False, False))
            stabilizers = stabilizers_on(code, region, region.wrap(terms))
            box = region.near((-0.5, row + direction / 2), np.array([radius, radius]))
            rows = np.concatenate([box, box + len(region.positions)])
            syndromes = paulis.syndrome_map(stabilizers)
            mend = Submodule(syndromes[:, rows]).solve(syndromes @ region.wrap(string))
            if mend is not None:
                inclusion = Matrix.from_terms(mend.ring, (syndromes.width, len(rows)), rows, range(len(rows)))
                return string - region.lift(inclusion @ mend, layer.ring)
        raise InputError(f"a segment of {self.length} rows is too short for this anyon to end on it")


def _bulk_string(layer: Layer, anyon: Sequence[int], start: int, stop: int) -> Matrix:
    """Carries an anyon, as it is read at the code's origin, along the cut from one row to another."""
    anyons, origin = layer.code.anyons, np.array([layer.shifts.min(), start]) @ layer.steps
    here = anyons.group.apply(anyons.translation((-origin).tolist()), anyons.group.columns([anyon]))
    string = anyons.string(here[:, 0].tolist(), ((stop - start) * layer.steps[1]).tolist())
    return layer.into_frame(string.shift(origin))


def _extent(operators: Matrix) -> int:
    return int(np.abs(operators.terms.exponents).max(initial=0))
