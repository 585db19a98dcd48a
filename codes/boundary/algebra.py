"""The algebra on a boundary or a defect line, in the coordinates of the plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stabcas.cas import InputError, Matrix, QuadraticForm, Ring, Subgroup
from stabcas.cas.rings.arrays import Array
from stabcas.codes.boundary.anyons import BoundaryAnyons
from stabcas.codes.boundary.cut import Cut, Layer
from stabcas.codes.boundary.frame import Constrained, Folded, HalfPlane, side_by_side
from stabcas.codes.lattice import LatticeCode


class BoundaryAlgebra:
    """The operators on the half-plane of `cut` that commute with its bulk terms, modulo those terms.

    Operators are columns (X | Z) in the code's own coordinates. Bulk terms repeat along `cut.along` and
    `cut.inward`, and gauge operators along `cut.along` alone.

    >>> from stabcas.cas import Ring
    >>> x, y = Ring(2, "x y").gens
    >>> algebra = BoundaryAlgebra(LatticeCode.bicycle(1 + x, 1 + y))
    >>> algebra.anyons.fusion_group, algebra.secondary.width, algebra.is_isometry
    ((2, 2), 0, True)
    """

    def __init__(self, code: LatticeCode, cut: Cut | None = None) -> None:
        self.code, self.cut = require_plane(code), cut or Cut()
        steps = np.array([self.cut.inward, self.cut.along])
        self.frame = HalfPlane([Layer(code, steps, self.cut.shifts_for(code.cell_size), code.ring)])
        """The same algebra with the half-plane at x ≥ 0, where all the work is done."""

    def in_plane(self, operators: Matrix) -> Matrix:
        """Operators of the frame, in the plane's coordinates."""
        return self.frame.layers[0].out_of_frame(operators)

    def _placed(self, flat: Matrix) -> Matrix:
        return self.in_plane(self.frame.strip.unflatten(flat, self.frame.ring))

    @property
    def bulk_form(self) -> QuadraticForm:
        """The spins of the bulk's anyons, in the coordinates that name what condenses."""
        return self.frame.form

    @property
    def bulk_terms(self) -> Matrix:
        return self.in_plane(self.frame.bulk)

    @property
    def width(self) -> int:
        """Every gauge operator has a representative on this many layers."""
        return self.frame.strip.width

    @property
    def primary(self) -> Matrix:
        """Generators of the truncated stabilizers."""
        return self._placed(self.frame.primary_and_secondary[0])

    @property
    def secondary(self) -> Matrix:
        """Generators of the gauge operators modulo the primary ones."""
        return self._placed(self.frame.primary_and_secondary[1])

    @property
    def gram(self) -> Matrix:
        """The commutators of the primary operators, then the secondary. Its variable is `cut.along`."""
        return self.frame.gram

    @property
    def anyons(self) -> BoundaryAnyons:
        """The boundary anyons, computed from `gram` alone."""
        return self.frame.anyons

    def string(self, anyon: Sequence[int], length: int) -> Matrix:
        """The operator that carries a boundary anyon `length` cells along the cut."""
        return self._placed(self.frame.gauge @ self.anyons.string(anyon, length))

    @property
    def from_bulk(self) -> Array:
        """Column j is the boundary anyon that the bulk's j-th generator becomes at the cut (Theorem 4)."""
        return self.frame.from_bulk

    @property
    def cuts_constraints(self) -> bool:
        """Whether constraints end at the cut. The edge then also has the anyons that violate them."""
        constrained = any(layer.code.constraints for layer in self.frame.layers)
        return constrained and not isinstance(self.frame, Folded)

    @property
    def edge_form(self) -> QuadraticForm:
        """The spins of the boundary anyons that violate no constraint."""
        form = self.anyons.form
        return form.restrict(Subgroup(form.group, self.from_bulk)) if self.cuts_constraints else form

    @property
    def is_isometry(self) -> bool:
        """Whether `from_bulk` keeps every spin, and is a bijection onto the anyons of `edge_form`."""
        bulk, edge = self.bulk_form, self.anyons.form
        sizes = {Subgroup(edge.group, self.from_bulk).size, self.edge_form.group.size, bulk.group.size}
        return len(sizes) == 1 and edge.pullback(bulk.group, self.from_bulk) == bulk


class DefectAlgebra(BoundaryAlgebra):
    """The boundary algebra of two codes folded along a cut: `right` on its half-plane, `left` on the other.

    With `reverse`, the left code is turned upside down. An anyon has the left code's coordinates and then
    the right one's. If the codes differ, the cell holds the left one's qudits and then the right one's.
    """

    def __init__(
        self,
        left: LatticeCode,
        right: LatticeCode | None = None,
        cut: Cut | None = None,
        *,
        reverse: bool = False,
    ) -> None:
        self.left, self.cut, self.reverse = require_plane(left), cut or Cut(), reverse
        self.code = right = left if right is None else require_plane(right)
        self.one_code = (left.stabilizers, left.constraints) == (right.stabilizers, right.constraints)
        ring = Ring(math.lcm(left.qudit_dimension, right.qudit_dimension), right.ring.variables)
        if self.one_code:
            shifts = [self.cut.shifts_for(left.cell_size)] * 2
        else:
            shifts = np.split(self.cut.shifts_for(left.cell_size + right.cell_size), [left.cell_size])
        steps = np.array([self.cut.inward, self.cut.along])
        self._unfolded = Layer(left, steps * [[-1], [1]], 1 - shifts[0], ring)
        first = replace(self._unfolded, steps=-steps) if reverse else self._unfolded
        layers = [first, Layer(right, steps, shifts[1], ring)]
        if reverse or not self.one_code:
            self.frame = HalfPlane(layers)
        else:
            self.frame = Constrained.narrowest(layers) if left.constraints else Folded(layers)

    def in_plane(self, operators: Matrix) -> Matrix:
        left, right = self.frame.on_layers(operators)
        left, right = self._unfolded.out_of_frame(left), self.frame.layers[1].out_of_frame(right)
        return left + right if self.one_code else side_by_side(left, right)


def require_plane(code: object) -> LatticeCode:
    """The code, if it is two-dimensional and topological."""
    if not isinstance(code, LatticeCode):
        raise InputError("boundaries and defects need a lattice code, and this code is finite")
    if code.ring.dimension != 2:
        raise InputError(
            f"boundaries and defects need a two-dimensional code, and this one is {code.ring.dimension}D"
        )
    code.anyons  # noqa: B018 (refuses a code that is not topological)
    return code
