"""Point charges, loops and higher excitations in three or more dimensions, and how point charges move."""

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from stabcas.cas import (
    AbelianGroup,
    InputError,
    LimitError,
    Matrix,
    Quotient,
    Ring,
    Submodule,
    annihilator,
    automorphism_order,
    cokernel,
    eliminate,
    quotient,
    torsion,
)
from stabcas.cas.errors import brief
from stabcas.cas.modules.submodule import prune
from stabcas.codes.anyons import MAX_STRING_LENGTH


class Move(NamedTuple):
    """The syndrome of `operator` is a charge moved by `displacement`, minus the charge where it was."""

    displacement: tuple[int, ...]
    operator: Matrix


class Excitations:
    """The excitations of a topological code, as `LatticeCode.excitations` gives them.

    Take a free resolution σ, r₁, r₂, … and its adjoint ε, r₁†, r₂†, …. The p-dimensional excitations are the
    kernel of r†ₚ₊₁ modulo the image of the map before it, which is Ext^(p+1) (arXiv:2204.06023). A point
    charge is thus a syndrome, with one row for each stabilizer, up to the syndromes of local operators.

    >>> x, y, z = Ring(2, "x y z").gens
    >>> excitations = LatticeCode.bicycle(1 + x, 1 + y + z).excitations
    >>> excitations.charge_groups, excitations.mobility
    ((None, ()), {'x': 'all', 'y': 'none', 'z': 'none'})
    """

    def __init__(self, group: Submodule, local_syndromes: Submodule) -> None:
        self.ring, self._group, self._local_syndromes = group.ring, group, local_syndromes

    @cached_property
    def resolution(self) -> tuple[Submodule, ...]:
        """The images of r₁, r₂, …, one fewer than the variables. Each is the kernel of the map before it."""
        maps = [self._group]
        while len(maps) < self.ring.dimension:
            maps.append(Submodule(prune(maps[-1].syzygies)))
        return tuple(maps[1:])

    @cached_property
    def adjoints(self) -> tuple[Submodule, ...]:
        """The images of r₁†, r₂†, …."""
        return tuple(Submodule(relations.generators.dagger) for relations in self.resolution)

    @cached_property
    def modules(self) -> tuple[Quotient, ...]:
        """The p-dimensional excitations, for p from 0 to D − 2."""
        maps = itertools.pairwise([self._local_syndromes, *self.adjoints])
        return tuple(quotient(outgoing.syzygies, incoming) for incoming, outgoing in maps)

    @property
    def charge_groups(self) -> tuple[tuple[int, ...] | None, ...]:
        """The invariant factors of each of `modules`, or None if it is infinite."""
        return tuple(module.invariant_factors if module.is_finite else None for module in self.modules)

    @cached_property
    def mobile_charges(self) -> dict[str, Quotient]:
        """For each variable x, the point charges that move along it: those that some x^n − 1 kills."""
        points = self.modules[0]
        return {name: points if points.is_finite else torsion(points, name) for name in self.ring.variables}

    @property
    def mobility(self) -> dict[str, str]:
        """For each variable, whether "all", "some" or "none" of the nontrivial point charges move along it.

        If there is no such charge, it is "all".
        """
        return {name: self._share(mobile.module_generators) for name, mobile in self.mobile_charges.items()}

    def _share(self, mobile: Matrix) -> str:
        if Submodule(mobile, modulo=self._local_syndromes.span).contains(self.modules[0].module_generators):
            return "all"
        return "none" if self._local_syndromes.contains(mobile) else "some"

    def moves(self, syndrome: Matrix, direction: Sequence[int]) -> bool:
        """Whether a local operator moves `syndrome`, a column, by some multiple of the vector `direction`.

        >>> ring = Ring(2, "x y z")
        >>> excitations = LatticeCode.bicycle(ring("1 + x*y"), ring("1 + y + z")).excitations
        >>> excitations.moves(Matrix(ring, [[1], [0]]), [1, 0, 0])
        False
        """
        return self._orbit(syndrome, direction).is_finite

    def string(self, syndrome: Matrix, direction: Sequence[int]) -> Move | None:
        """The move of `syndrome` by the least multiple of `direction`, or None if it does not move that way.

        >>> ring = Ring(2, "x y z")
        >>> excitations = LatticeCode.bicycle(ring("1 + x*y"), ring("1 + y + z")).excitations
        >>> excitations.string(Matrix(ring, [[1], [0]]), [1, 1, 0]).displacement
        (1, 1, 0)
        """
        if not (orbit := self._orbit(syndrome, direction)).is_finite:
            return None
        steps = automorphism_order(AbelianGroup(orbit.invariant_factors), orbit.actions[0]).value
        displacement = tuple(steps * int(a) for a in direction)
        _require_short(displacement)
        operator = self._local_syndromes.solve(syndrome.shift(displacement) - syndrome)
        assert operator is not None
        return Move(displacement, operator)

    def _orbit(self, syndrome: Matrix, direction: Sequence[int]) -> Quotient:
        """The span of a charge's translates along a direction, as a module over the ring of that one step."""
        self._require(syndrome, direction)
        variables = self.ring.variables
        step = max(variables, key=len) + "_step"
        ring = Ring(self.ring.modulus, [*variables, step])
        definition = Matrix(ring, [[ring.gens[-1] - ring.monomial([*direction, 0])]])
        ideal = Matrix.hstack(annihilator(self.modules[0], syndrome).span.over(ring), definition)
        return cokernel(eliminate(Submodule(ideal), variables).span)

    def _require(self, syndrome: Matrix, direction: Sequence[int]) -> None:
        conditions, size = self.adjoints[0].generators, self.ring.dimension
        if (syndrome.ring, syndrome.shape) != (self.ring, (conditions.width, 1)):
            raise InputError(f"a syndrome here is a {conditions.width}×1 Matrix over {self.ring}")
        if conditions @ syndrome:
            raise InputError("this syndrome is no point charge: it violates a relation among the stabilizers")
        if len(direction) != size or not any(direction):
            raise InputError(f"a direction here is {size} integers, not all zero, and not {brief(direction)}")
        _require_short(direction)


def _require_short(displacement: Sequence[int]) -> None:
    if sum(map(abs, displacement)) > MAX_STRING_LENGTH:
        raise LimitError(f"a move by {brief(displacement)} is past the limit of {MAX_STRING_LENGTH:,} cells")
