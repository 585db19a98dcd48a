"""The gauge operators on a cut (Sec. 3.2 of arXiv:2410.11942), with no window.

Let τ generate the bulk terms S_B over Z_d[x, y^±]. An operator v of the half-plane commutes with S_B
exactly if its syndrome under τ has only negative powers of x. Elimination gives generators of all such
syndromes of the plane, and operators u that make them. By topological order, v is a product of
translates of τ and outward translates of u. So the truncations of those generate the gauge operators.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cached_property

from stabcas.cas import Matrix, QuadraticForm, Submodule
from stabcas.cas.modules.submodule import prune
from stabcas.cas.rings.arrays import Array
from stabcas.codes import paulis
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.anyons import BoundaryAnyons
from stabcas.codes.boundary.cut import Layer
from stabcas.codes.boundary.light import light_generators
from stabcas.codes.boundary.strip import HALF_PLANE, Strip

_MIRROR = [[-1, 0], [0, 1]]


def side_by_side(first: Matrix, second: Matrix) -> Matrix:
    """Operators that act as `first` on some qudits, and as `second` on those that follow."""
    return Matrix.vstack(*map(Matrix.vstack, paulis.halves(first), paulis.halves(second)))


class HalfPlane:
    """Layers of code that fill x ≥ 0, and the algebra on their common edge, all in the layers' frame.

    Operators that are called flat are columns over Z_d[y^±] on the qudits of `strip`.
    """

    margin = 0
    """Stabilizers that start at a smaller depth than this are no bulk terms."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.layers, self.ring = tuple(layers), layers[0].ring
        self._strings: dict[int, Matrix] = {}
        forms = [(layer.code.anyons.form, layer.orientation) for layer in layers]
        self.form = sum((form if sign > 0 else -form for form, sign in forms), QuadraticForm([], []))
        """The bulk's anyons, layer after layer, with the spins that they have in the frame."""

    def stacked(self, parts: Sequence[Matrix]) -> Matrix:
        """One matrix of operators for each layer, as operators on all the layers."""
        return paulis.direct_sum(*parts) if len(parts) > 1 else parts[0]

    def on_layers(self, operators: Matrix) -> list[Matrix]:
        """The parts of the operators on each layer."""
        n = operators.height // 2
        starts = itertools.accumulate((layer.code.cell_size for layer in self.layers), initial=0)
        return [operators[[*range(a, b), *range(n + a, n + b)], :] for a, b in itertools.pairwise(starts)]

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

    @cached_property
    def _bulk_in_strip(self) -> Matrix:
        return self.strip.flatten(self.bulk_within(self.strip.width))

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
        return Matrix.hstack(self._bulk_in_strip, self.strip.flatten(self.constraints))

    @cached_property
    def _unconstrained(self) -> tuple[Matrix, Matrix]:
        """Flat primary and secondary operators, with no regard to constraints."""
        flat, (primary, further) = self.strip.flatten, self._truncations
        bulk = self._bulk_in_strip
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
        if width not in self._strings:
            crossing = [layer.crossing_strings(width) for layer in self.layers]
            self._strings[width] = strips.truncated(self.stacked(crossing))
        return self._strings[width]

    @cached_property
    def from_bulk(self) -> Array:
        strings = self.strip.flatten(self.arriving_strings(self.strip.width))
        return self.anyons.types(paulis.commutators(self.gauge, strings))


class Folded(HalfPlane):
    """The two halves of one code."""

    @cached_property
    def crossing(self) -> Matrix:
        return self._folded(self.layers[1].terms)

    @cached_property
    def strip(self) -> Strip:
        return Strip(max(super().strip.width, strips.depth(self.crossing)))

    def _folded(self, operators: Matrix) -> Matrix:
        whole = strips.outward(strips.at_edge(operators))
        left = strips.truncated(whole.substitute(_MIRROR).shift([-1, 0]))
        return side_by_side(left, strips.truncated(whole))


class Constrained(Folded):
    """The two halves of one code whose constraints run whole through the cut (Sec. 5.7).

    The stabilizers that cross the cut are removed, and so are those that start on `margin` further layers
    of each side. An anyon can reach the cut only if its syndrome fits on the removed ones.
    """

    def __init__(self, layers: Sequence[Layer], margin: int) -> None:
        super().__init__(layers)
        self.code, self.margin = layers[1].code, margin

    @staticmethod
    def narrowest(layers: Sequence[Layer]) -> Constrained:
        """With the least margin at which every anyon reaches the cut. Syndromes are finite, so one does."""
        frames = (Constrained(layers, margin) for margin in itertools.count())
        return next(frame for frame in frames if frame._mended(frame.strip.width) is not None)

    def _at_edge(self, operators: Matrix) -> Matrix:
        return strips.at_edge(self.stacked([layer.into_frame(operators) for layer in self.layers]))

    @cached_property
    def terms(self) -> Matrix:
        stabilizers = self._at_edge(self.code.stabilizers).shift([self.margin, 0])
        return Matrix.hstack(stabilizers, self._at_edge(self.code.constraints))

    @cached_property
    def bulk_group(self) -> Submodule:
        return Submodule(self.terms, order=HALF_PLANE)

    @cached_property
    def crossing(self) -> Matrix:
        removed = strips.translates(self._at_edge(self.code.stabilizers), self.margin, (1, 0))
        return Matrix.hstack(super().crossing, removed)

    @cached_property
    def constraints(self) -> Matrix:
        return self._folded(self.layers[1].into_frame(self.code.constraints))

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
