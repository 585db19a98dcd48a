"""The gauge operators on a cut (Sec. 3.2 of arXiv:2410.11942), with no window.

Let τ generate the bulk terms S_B over Z_d[x, y^±]. An operator v of the half-plane commutes with S_B
exactly if its syndrome under τ has only negative powers of x. Elimination gives generators of all such
syndromes of the plane, and operators u that make them. By topological order, v is a product of
translates of τ and outward translates of u. So the truncations of those generate the gauge operators.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from stabcas.cas import InputError, Matrix, QuadraticForm, Ring, Subgroup, Submodule
from stabcas.cas.modules.submodule import prune
from stabcas.cas.rings.arrays import Array
from stabcas.codes import paulis
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.anyons import BoundaryAnyons
from stabcas.codes.boundary.cut import Cut, Layer
from stabcas.codes.boundary.light import light_generators
from stabcas.codes.boundary.strip import HALF_PLANE, Strip
from stabcas.codes.lattice import LatticeCode

_MIRROR = [[-1, 0], [0, 1]]


class HalfPlane:
    """Layers of code that fill x ≥ 0, and the algebra on their common edge, all in the layers' frame.

    Operators that are called flat are columns over Z_d[y^±] on the qudits of `strip`.
    """

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.layers, self.ring = tuple(layers), layers[0].ring
        forms = [(layer.code.anyons.form, layer.orientation) for layer in layers]
        self.form = sum((form if sign > 0 else -form for form, sign in forms), QuadraticForm([], []))
        """The bulk's anyons, layer after layer, with the spins that they have in the frame."""

    def stacked(self, parts: Sequence[Matrix]) -> Matrix:
        """One matrix of operators for each layer, as operators on all the layers."""
        return paulis.direct_sum(*parts) if len(parts) > 1 else parts[0]

    def translation(self, vector: Sequence[int]) -> Array:
        """How a translation of the frame permutes the bulk's anyons."""
        ring = self.form.group.ring
        blocks = (layer.translation(vector) for layer in self.layers)
        return Matrix.block_diagonal(*(Matrix(ring, block, len(block)) for block in blocks)).to_array()

    @cached_property
    def terms(self) -> Matrix:
        return strips.at_edge(self.stacked([layer.terms for layer in self.layers]))

    @cached_property
    def bulk_group(self) -> Submodule:
        """S_B, the stabilizers that lie in the half-plane."""
        return Submodule(strips.within_half_plane(self.terms), order=HALF_PLANE)

    @cached_property
    def bulk(self) -> Matrix:
        """Generators of S_B: the code's terms, then any products of them that lose their outer parts."""
        further = prune(self.bulk_group.generators, modulo=self.terms, order=HALF_PLANE)
        return Matrix.hstack(self.terms, further)

    def bulk_within(self, width: int) -> Matrix:
        """Generators, up to translation along the edge, of every stabilizer in the layers [0, width)."""
        flat, given = Strip(width).flatten, strips.inside(self.bulk, width)
        further = prune(flat(strips.inside(self.bulk_group.basis, width)), modulo=flat(given))
        return Matrix.hstack(given, Strip(width).unflatten(further, self.ring))

    @cached_property
    def _truncations(self) -> tuple[Matrix, Matrix]:
        """Generators of the primary operators, and further ones that generate all gauge operators."""
        excitations = paulis.syndrome_map(self.bulk)
        outer = strips.within_half_plane(excitations.substitute(_MIRROR)).substitute(_MIRROR)
        makers = Submodule(excitations).divide(outer)[0]
        return strips.truncated(strips.outward(self.terms)), strips.truncated(strips.outward(makers))

    @cached_property
    def strip(self) -> Strip:
        """A strip that holds generators of the gauge operators. Normal forms lie as shallow as any can."""
        primary, further = self._truncations
        return Strip(max(strips.depth(primary), strips.depth(self.bulk_group.reduce(further))))

    @cached_property
    def crossing(self) -> Matrix:
        """Where the layers are the two halves of one code, its terms that cross the cut."""
        return self.terms[:, :0]

    @cached_property
    def constraints(self) -> Matrix:
        """Those of them that are constraints, which no operator may violate."""
        return self.terms[:, :0]

    @cached_property
    def trivial(self) -> Matrix:
        """Flat generators of the operators that count as the identity."""
        return self.strip.flatten(Matrix.hstack(self.bulk_within(self.strip.width), self.constraints))

    @cached_property
    def _unconstrained(self) -> tuple[Matrix, Matrix]:
        """Flat primary and secondary operators, with no regard to constraints."""
        flat, (primary, further) = self.strip.flatten, self._truncations
        bulk = flat(self.bulk_within(self.strip.width))
        primary = light_generators(flat(primary), bulk)
        return primary, light_generators(flat(self.bulk_group.reduce(further)), Matrix.hstack(bulk, primary))

    @cached_property
    def primary_and_secondary(self) -> tuple[Matrix, Matrix]:
        """Flat generators of the truncated stabilizers, and of the gauge operators modulo those."""
        return self._unconstrained

    @cached_property
    def gauge(self) -> Matrix:
        return Matrix.hstack(*self.primary_and_secondary)

    @cached_property
    def gram(self) -> Matrix:
        return paulis.commutators(self.gauge, self.gauge)

    @cached_property
    def anyons(self) -> BoundaryAnyons:
        return BoundaryAnyons(self.gram)

    def arriving_strings(self, width: int) -> Matrix:
        """For each bulk generator, a string that brings it to the edge from beyond the depth `width`."""
        return strips.truncated(self.stacked([layer.crossing_strings(width) for layer in self.layers]))

    @cached_property
    def from_bulk(self) -> Array:
        strings = self.strip.flatten(self.arriving_strings(self.strip.width))
        return self.anyons.types(paulis.commutators(self.gauge, strings))


class _Folded(HalfPlane):
    """The two halves of one code."""

    @cached_property
    def crossing(self) -> Matrix:
        return self._folded(self.layers[1].terms)

    @cached_property
    def strip(self) -> Strip:
        return Strip(max(super().strip.width, strips.depth(self.crossing)))

    def _folded(self, operators: Matrix) -> Matrix:
        whole = strips.outward(strips.at_edge(operators))
        parts = strips.truncated(whole.substitute(_MIRROR).shift([-1, 0])), strips.truncated(whole)
        return Matrix.vstack(*map(Matrix.vstack, *map(paulis.halves, parts)))


class _Constrained(_Folded):
    """The two halves of one code whose constraints run whole through the cut (Sec. 5.7).

    The stabilizers that cross the cut are removed, and so are those that start on `margin` further layers
    of each side. An anyon can reach the cut only if its syndrome fits on the removed ones.
    """

    def __init__(self, layers: Sequence[Layer], margin: int) -> None:
        super().__init__(layers)
        self.margin = margin

    @staticmethod
    def narrowest(layers: Sequence[Layer]) -> _Constrained:
        """With the least margin at which every anyon reaches the cut. Syndromes are finite, so one does."""
        frames = (_Constrained(layers, margin) for margin in itertools.count())
        return next(frame for frame in frames if frame._mended(frame.strip.width) is not None)

    def _at_edge(self, kind: str) -> Matrix:
        parts = [layer.into_frame(getattr(layer.code, kind)) for layer in self.layers]
        return strips.at_edge(self.stacked(parts))

    @cached_property
    def terms(self) -> Matrix:
        return Matrix.hstack(
            self._at_edge("stabilizers").shift([self.margin, 0]), self._at_edge("constraints")
        )

    @cached_property
    def bulk_group(self) -> Submodule:
        return Submodule(self.terms, order=HALF_PLANE)

    @cached_property
    def crossing(self) -> Matrix:
        removed = strips.translates(self._at_edge("stabilizers"), self.margin, (1, 0))
        return Matrix.hstack(super().crossing, removed)

    @cached_property
    def constraints(self) -> Matrix:
        return self._folded(self.layers[1].into_frame(self.layers[1].code.constraints))

    @cached_property
    def _violations(self) -> Submodule:
        """How the unconstrained gauge operators violate the constraints."""
        every = Matrix.hstack(*self._unconstrained)
        return Submodule(paulis.commutators(self.strip.flatten(self.constraints), every))

    @cached_property
    def primary_and_secondary(self) -> tuple[Matrix, Matrix]:
        truncations, violations = self._unconstrained[0], self._violations
        allowed = truncations @ Submodule(violations.generators[:, : truncations.width]).syzygies
        primary = light_generators(allowed, self.trivial)
        every = Matrix.hstack(*self._unconstrained) @ violations.syzygies
        return primary, light_generators(every, Matrix.hstack(self.trivial, primary))

    def _mended(self, width: int) -> Matrix | None:
        strings, flat = super().arriving_strings(width), self.strip.flatten
        mends = self._violations.solve(paulis.commutators(flat(self.constraints), flat(strings)))
        if mends is None:
            return None
        return strings - self.strip.unflatten(Matrix.hstack(*self._unconstrained) @ mends, self.ring)

    def arriving_strings(self, width: int) -> Matrix:
        strings = self._mended(width)
        assert strings is not None
        return strings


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
        return constrained and not isinstance(self.frame, _Folded)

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
            self.frame = _Constrained.narrowest(layers) if left.constraints else _Folded(layers)

    def in_plane(self, operators: Matrix) -> Matrix:
        q, n = self.left.cell_size, operators.height // 2
        left = self._unfolded.out_of_frame(operators[[*range(q), *range(n, n + q)], :])
        right = self.frame.layers[1].out_of_frame(operators[[*range(q, n), *range(n + q, 2 * n)], :])
        if self.one_code:
            return left + right
        return Matrix.vstack(*map(Matrix.vstack, paulis.halves(left), paulis.halves(right)))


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
