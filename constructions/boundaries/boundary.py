"""Gapped boundaries and defects: the list of them, and each one's terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar

from stabcas.cas import InputError, Matrix, Subgroup, count_lagrangians, lagrangian_subgroups
from stabcas.cas.errors import brief
from stabcas.cas.groups.abelian import Element
from stabcas.cas.groups.lagrangian import require_lagrangian
from stabcas.cas.rings.arrays import Array
from stabcas.codes import paulis
from stabcas.codes.boundary import BoundaryAlgebra, DefectAlgebra
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.constructions.boundaries import choices, search, verify
from stabcas.constructions.boundaries.verify import Ends, Verification, Verifier

Choice: TypeAlias = Subgroup | Sequence[Sequence[int]] | str | int
"""What to condense: a subgroup, its generators, a name such as "e", or a place in the list from 1."""


@dataclass(frozen=True)
class Boundary:
    """Terms on a cut, repeated every `period` steps along it, that condense `subgroup`.

    Get one from `Boundaries.build`. Operators are columns (X | Z) in the plane's coordinates.
    """

    family: _Family[Boundary] | _Family[Defect]
    subgroup: Subgroup
    period: int
    framed: Matrix
    """The terms in the algebra's frame."""

    @property
    def algebra(self) -> BoundaryAlgebra:
        return self.family.algebra

    @property
    def condensed(self) -> tuple[Element, ...]:
        """Generators of the subgroup."""
        return tuple(sorted(self.subgroup.generators, reverse=True))

    @cached_property
    def terms(self) -> Matrix:
        return self.algebra.in_plane(self.framed)

    @property
    def step(self) -> tuple[int, int]:
        """The translation by which the terms repeat."""
        a, b = self.algebra.cut.along
        return a * self.period, b * self.period

    @property
    def weights(self) -> list[int]:
        return [int(weight) for weight in paulis.weights(self.framed)]

    @cached_property
    def _verifier(self) -> Verifier:
        return self.family.verifier(strips.depth(self.framed))

    @cached_property
    def _ends(self) -> Ends:
        return self._verifier.ends(self.framed, self.period)

    @cached_property
    def verification(self) -> Verification:
        """Checks that use the terms and the bulk alone."""
        if not self._verifier.commuting(self.framed, self.period):
            return Verification(commuting=False)
        frame, cylinder = self.algebra.frame, None
        if not any(layer.code.constraints for layer in frame.layers):
            near = (self.subgroup, self.period, self.framed)
            cylinder = verify.cylinder_holds(frame, near, *self.family.far_side)
        return Verification(True, self._ends.complete, self._ends.condensed == self.subgroup, cylinder)

    @property
    def verified(self) -> bool:
        return bool(self.verification)

    def string(self, anyon: Sequence[int], length: int = 0) -> Matrix:
        """A bulk string that ends here: it violates no term but bulk terms at its far end (Appendix F.1).

        The far end is at least `length` layers deep. At a defect, the string has a leg on each side.
        """
        frame = self.algebra.frame
        column = frame.form.group.columns([anyon])
        reach = max(length, self._verifier.strip.width) + strips.depth(frame.bulk)
        string = self._ends.mended(frame.arriving_strings(reach) @ Matrix(frame.ring, column, 1))
        if string is None:
            raise InputError(f"the anyon {list(anyon)} is not condensed here, so its string cannot end")
        return self.algebra.in_plane(string)

    def __repr__(self) -> str:
        condensed = brief([list(a) for a in self.condensed])
        return f"<{self.family.noun} condensing {condensed}, with period {self.period}>"


class Defect(Boundary):
    """A boundary of two codes folded together.

    If (a, b) is condensed, a on the left and b on the right vanish together: a passes through as −b.
    """

    family: Defects

    @cached_property
    def permutation(self) -> Array | None:
        """Column j is what the left code's j-th generator becomes on the right. None unless invertible."""
        return self.family.permutation(self.subgroup)

    @property
    def invertible(self) -> bool:
        """Whether every anyon passes through, from either side."""
        return self.permutation is not None

    @cached_property
    def absorbed(self) -> Subgroup:
        """The anyons that can end where a segment of this defect does: a + b for each condensed (a, b)."""
        algebra = self.family.algebra
        if algebra.reverse or not algebra.one_code:
            raise InputError("only a defect within one code, with its orientation kept, can end")
        group, columns = algebra.code.anyons.group, self.subgroup.columns
        return Subgroup(group, columns[: group.rank] + columns[group.rank :])


_Built = TypeVar("_Built", bound=Boundary, covariant=True)


class _Family(Generic[_Built]):
    noun: str
    _kind: type[_Built]

    def __init__(self, algebra: BoundaryAlgebra) -> None:
        self.algebra = algebra
        self._verifiers: dict[int, Verifier] = {}

    @cached_property
    def count(self) -> int:
        """The number of Lagrangian subgroups, by formula."""
        return count_lagrangians(self.algebra.bulk_form)

    @cached_property
    def names(self) -> dict[str, Subgroup]:
        """The subgroups that have names, which lead the list."""
        return choices.named(self.algebra)

    def subgroups(self) -> Iterator[Subgroup]:
        """Every Lagrangian subgroup once, lazily."""
        if self.count:
            leading = dict.fromkeys(self.names.values())
            yield from leading
            first = next(iter(leading), None) or choices.steady(self.algebra.frame)
            yield from (
                each for each in lagrangian_subgroups(self.algebra.bulk_form, first) if each not in leading
            )

    def choose(self, choice: Choice) -> Subgroup:
        """The subgroup that a choice means. One that is not Lagrangian is refused with the reason."""
        if isinstance(choice, str | int):
            return choices.look_up(choice, self.names, self.subgroups(), self.count, self.noun)
        generators = choice.generators if isinstance(choice, Subgroup) else choice
        return require_lagrangian(self.algebra.bulk_form, generators)

    def build(self, choice: Choice = 1) -> _Built:
        """Terms that condense the chosen subgroup, with as short a period and as little weight as found."""
        subgroup = self.choose(choice)
        return self._kind(self, subgroup, *_terms(self.algebra.frame, subgroup))

    def __iter__(self) -> Iterator[_Built]:
        """Builds each in turn."""
        return map(self.build, self.subgroups())

    def verifier(self, depth: int) -> Verifier:
        width = max(depth, self.algebra.width)
        if width not in self._verifiers:
            self._verifiers[width] = Verifier(self.algebra.frame, width)
        return self._verifiers[width]

    @cached_property
    def far_side(self) -> tuple[tuple[Subgroup, int, Matrix], int]:
        """One boundary on the facing side, which closes the cylinders of verification, and its width."""
        frame, subgroup = verify.facing(self.algebra.frame), next(self.subgroups())
        return (subgroup, *_terms(frame, subgroup)), frame.strip.width

    def __repr__(self) -> str:
        return f"<the {self.noun} list of length {brief(self.count)} on {self.algebra.cut}>"


class Boundaries(_Family[Boundary]):
    """The gapped boundaries on one cut."""

    noun, _kind = "boundary", Boundary


class Defects(_Family[Defect]):
    """The defect lines on one cut."""

    noun, _kind = "defect", Defect
    algebra: DefectAlgebra

    def permutation(self, choice: Choice) -> Array | None:
        """That of `Defect`, with nothing built."""
        subgroup = self.choose(choice)
        left, right = (layer.code.anyons.group for layer in self.algebra.frame.layers)
        columns = subgroup.columns
        sources, images = columns[: left.rank], columns[left.rank :]
        if {Subgroup(left, sources).size, Subgroup(right, images).size} != {subgroup.size}:
            return None
        # The subgroup is a copy of the left code's group, so it has the same invariant factors.
        return right.apply(-images, left.inverse(sources))


def _terms(frame: HalfPlane, subgroup: Subgroup) -> tuple[int, Matrix]:
    edge = frame.anyons.form
    condensed = Subgroup(edge.group, edge.group.apply(frame.from_bulk, subgroup.columns))
    if condensed.size**2 != edge.group.size:
        # Constraints can give the edge further anyons, and a Lagrangian part of those condenses too.
        larger = next(lagrangian_subgroups(edge, condensed), None)
        if larger is None:
            raise InputError("the constraints leave anyons on this cut that nothing can gap")
        condensed = larger
    return search.find_terms(frame, condensed)
