"""Checks of a boundary's terms that trust neither the search nor the edge's gauge operators and anyons."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

from stabcas.cas import AbelianGroup, Matrix, Subgroup, Submodule, quotient
from stabcas.codes import FiniteCode, paulis
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.codes.boundary.light import irredundant
from stabcas.codes.boundary.strip import Strip
from stabcas.constructions.boundaries.region import Region


@dataclass(frozen=True)
class Verification:
    """What held of a boundary's terms. It is true if nothing failed. A check that was not made is None."""

    commuting: bool
    """The terms lie in the half-plane, and commute with each other and with the bulk terms."""
    complete: bool | None = None
    """Every local operator that commutes with them and with the bulk terms is a product of those."""
    condensing: bool | None = None
    """The anyons whose strings can end there are exactly the subgroup."""
    cylinder: bool | None = None
    """A wide cylinder has the degeneracy that its two subgroups give. Not made under constraints."""

    @property
    def failures(self) -> list[str]:
        return [name for name, held in vars(self).items() if held is False]

    def __bool__(self) -> bool:
        return not self.failures


class Verifier:
    """Works on a strip that holds the terms, and finds its commutants as kernels."""

    def __init__(self, frame: HalfPlane, width: int) -> None:
        self.frame, self.strip = frame, Strip(width)
        flat, bulk = self.strip.flatten, frame.bulk
        self.fixed = Matrix.hstack(strips.translates(bulk, width, (1, 0)), frame.constraints)
        self.trivial = Matrix.hstack(frame.bulk_within(width), frame.constraints)
        commuting = Submodule(paulis.syndrome_map(flat(self.fixed))).syzygies
        self.gauge = self.strip.unflatten(irredundant(commuting, flat(self.trivial)), frame.ring)
        self.strings = frame.arriving_strings(width)

    def commuting(self, terms: Matrix, period: int) -> bool:
        strip = Strip(self.strip.width, period)
        flat = strip.flatten(terms)
        others = Matrix.hstack(flat, strip.spread(self.fixed))
        return strip.unflatten(flat, terms.ring) == terms and not paulis.commutators(others, flat)

    def ends(self, terms: Matrix, period: int) -> Ends:
        return Ends(self, terms, period)


class Ends:
    """How gauge operators and arriving strings violate a boundary's terms."""

    def __init__(self, verifier: Verifier, terms: Matrix, period: int) -> None:
        self.verifier, self.strip = verifier, Strip(verifier.strip.width, period)
        self.terms, self.gauge = self.strip.flatten(terms), self.strip.spread(verifier.gauge)
        self.syndromes = paulis.syndrome_map(self.terms)
        self.local = Submodule(self.syndromes @ self.gauge)

    @property
    def complete(self) -> bool:
        group = Submodule(self.terms, modulo=self.strip.spread(self.verifier.trivial))
        return group.contains(self.gauge @ self.local.syzygies)

    @cached_property
    def condensed(self) -> Subgroup:
        """The bulk anyons whose strings, times a gauge operator, violate no term."""
        violations = self.syndromes @ self.strip.flatten(self.verifier.strings)
        classes = quotient(violations, self.local)
        target = AbelianGroup(classes.invariant_factors)
        return self.verifier.frame.form.group.kernel(classes.coordinates(violations), target)

    def mended(self, string: Matrix) -> Matrix | None:
        """An arriving string times the gauge operator that lets it end, if there is one."""
        mend = self.local.solve(self.syndromes @ self.strip.flatten(string))
        return None if mend is None else string - self.strip.unflatten(self.gauge @ mend, string.ring)


def facing(frame: HalfPlane) -> HalfPlane:
    """The other side of the same cut, in the frame that (x, y) → (−1 − x, −y) leads to."""
    return HalfPlane([replace(layer, steps=-layer.steps, shifts=1 - layer.shifts) for layer in frame.layers])


def turned(operators: Matrix, width: int) -> Matrix:
    """Operators of the facing frame, with its edge put at the far side of the layers [0, width)."""
    return operators.substitute([[-1, 0], [0, -1]]).shift([width - 1, 0])


def around(operators: Matrix, period: int, circumference: int) -> Matrix:
    """Every translate by the period, around a cylinder."""
    return strips.translates(operators, circumference // period, (0, period))


def cylinder_holds(
    frame: HalfPlane, near: tuple[Subgroup, int, Matrix], far: tuple[Subgroup, int, Matrix], far_width: int
) -> bool:
    """Whether a cylinder's degeneracy is the number of anyons in both subgroups that its turn fixes.

    Each side is a subgroup, a period and terms, and the far one's terms lie in the facing frame.
    """
    edges = max(frame.strip.width, strips.depth(near[2])) + far_width
    width, circumference = edges + strips.depth(frame.bulk), math.lcm(near[1], far[1])
    terms = Matrix.hstack(
        around(strips.inside(Matrix.hstack(frame.bulk, frame.bulk_group.basis), width), 1, circumference),
        around(near[2], near[1], circumference),
        around(turned(far[2], width), far[1], circumference),
    )
    code = FiniteCode(Region.box(terms.height // 2, (width, circumference), closed=(False, True)).wrap(terms))
    both = near[0] & far[0].image(frame.translation([width, 0]))
    fixed = frame.form.group.fixed(frame.translation([0, circumference]))
    return code.degeneracy == (both & fixed).size
