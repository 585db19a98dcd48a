"""The anyons of a two-dimensional topological code: fusion, strings, spins and translations."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from stabcas.cas import (
    AbelianGroup,
    InputError,
    LimitError,
    Matrix,
    QuadraticForm,
    Quotient,
    Subgroup,
    Sublattice,
    Submodule,
    automorphism_order,
    hyperbolic_pairs,
    quotient,
)
from stabcas.cas.deadline import check_time
from stabcas.cas.groups.abelian import Element
from stabcas.cas.groups.periods import Period
from stabcas.cas.modules.submodule import prune
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime
from stabcas.codes.spins import DOWN, LEFT, RIGHT, UP, Hop, t_junction

MAX_STRING_LENGTH = 1_000_000


class Anyons:
    """Valid syndromes modulo those of local operators. Get one from `LatticeCode.anyons`.

    A syndrome is valid if it respects the relations among the terms and violates no constraint. An anyon
    is a tuple of coordinates in `fusion_group`.
    """

    def __init__(self, group: Submodule, local_syndromes: Submodule, stabilizer_count: int) -> None:
        self.ring, self.local_syndromes = group.ring, local_syndromes
        every_syndrome = Quotient(None, local_syndromes)
        # A relation among the terms would rule out infinitely many syndromes.
        none = Matrix.zeros(self.ring, group.generators.width, 0)
        self.relations = none if every_syndrome.is_finite else prune(group.syzygies)
        """Columns that generate the relations among the terms."""
        allowed = Matrix.identity(self.ring, group.generators.width)[:, :stabilizer_count]
        self.conditions = Submodule(self.relations.dagger @ allowed)
        """The map on the stabilizers' syndromes whose syzygies are the valid ones."""
        if self.relations.width or allowed.width < allowed.height:
            self.module = quotient(allowed @ self.conditions.syzygies, local_syndromes)
        else:
            self.module = every_syndrome
        self.fusion_group = self.module.invariant_factors
        self.group = AbelianGroup(self.fusion_group)
        self._hops: dict[tuple[int, int], Hop] = {}

    @property
    def syndromes(self) -> Matrix:
        """A syndrome near the origin for each generator, as columns."""
        return self.module.generators

    def syndrome(self, anyon: Sequence[int]) -> Matrix:
        return self.syndromes @ Matrix(self.ring, self.group.columns([anyon]), 1)

    def types(self, syndromes: Matrix) -> Array:
        """The anyon that each column is, as the columns of an array."""
        return self.module.coordinates(syndromes)

    def translation(self, vector: Sequence[int]) -> Array:
        """The automorphism by which a translation permutes the anyons."""
        x, y = map(self.group.power, self.module.actions, vector)
        return self.group.apply(x, y)

    def fixed(self, *vectors: Sequence[int]) -> Subgroup:
        """The anyons whose type every one of these translations keeps."""
        return self.group.fixed(*map(self.translation, vectors))

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        """For each variable, the shortest translation that fixes every anyon type."""
        cyclic = self.types(self.module.module_generators)
        return tuple(automorphism_order(self.group, action, cyclic=cyclic) for action in self.module.actions)

    def hop(self, step: tuple[int, int]) -> Hop:
        """Operators that move each generator by one cell."""
        if step not in (LEFT, DOWN, RIGHT, UP):
            raise InputError(f"a hop goes one cell along an axis, not by {step}")
        if step not in self._hops:
            types = self.types(self.syndromes.shift([-a for a in step]))
            moved = (self.syndromes @ Matrix(self.ring, types, len(types))).shift(step)
            self._hops[step] = Hop(step, self.local_syndromes.divide(moved - self.syndromes)[0], types)
        return self._hops[step]

    def string(self, anyon: Sequence[int], *legs: Sequence[int]) -> Matrix:
        """An operator that carries `anyon` from the origin along each displacement in turn, x before y.

        Its syndrome is minus `syndrome(anyon)`, plus the same anyon at the far end.
        """
        if sum(abs(a) for leg in legs for a in leg) > MAX_STRING_LENGTH:
            raise LimitError(f"a string is past the limit of {MAX_STRING_LENGTH:,} cells")
        d, place = self.ring.modulus, np.zeros(2, np.int64)
        carried = arrays.residues(self.group.columns([anyon]), d)
        total = Matrix.zeros(self.ring, self.local_syndromes.generators.width, 1)
        for dx, dy in legs:
            for length, step in ((-dx, LEFT), (dx, RIGHT), (-dy, DOWN), (dy, UP)):
                if length <= 0:
                    continue
                hop, path = self.hop(step), []
                for _ in range(length):
                    check_time()
                    path.append(carried)
                    carried = arrays.matmul(hop.types, carried, d)
                places = place + np.outer(np.arange(length), step)
                summed = Matrix.from_terms(self.ring, (length, 1), range(length), [0] * length, places)
                total += hop.operators @ (Matrix(self.ring, np.hstack(path), length) @ summed)
                place = places[-1] + step
        return total

    @cached_property
    def form(self) -> QuadraticForm:
        """The spins and the braiding."""
        junction = t_junction(self.hop(LEFT), self.hop(DOWN), self.hop(RIGHT))
        return QuadraticForm.from_bilinear(self.group, junction, self.ring.modulus)

    @cached_property
    def toric_copies(self) -> int | None:
        """For prime d, the number of Z_d toric codes with these anyons. None if it is no such stack."""
        d, half = self.ring.modulus, self.group.rank // 2
        if not is_prime(d) or self.group.rank % 2:
            return None
        # Over a field, the Gauss sum has norm |A| only for a nondegenerate form, and is then positive
        # only for a hyperbolic one.
        total = self.form.gauss_sum()
        return half if total.norm == self.group.size and not total.phase else None

    def toric_pairs(self) -> tuple[tuple[Element, Element], ...] | None:
        """The anyons (e, m) of each toric code in the stack, or None if the theory is no such stack."""
        return hyperbolic_pairs(self.form)

    def torus_logical_dimensions(self, torus: Sublattice) -> tuple[int, ...]:
        """The logical qudits on a torus of any size, for a code with no constraints.

        The logical operators are closed anyon strings: the first homology of the torus with coefficients
        in the anyons, on which the periods act. Its order is the square of the number that both fix.
        """
        u, v = (self.translation(period) - self.group.identity() for period in torus.periods)
        chains = AbelianGroup(self.fusion_group * 2)
        cycles = chains.kernel(self.group.reduce(np.hstack([u, v])), self.group)
        boundaries = Subgroup(chains, np.vstack([-v, u]))
        return cycles.modulo(boundaries).invariant_factors[::2]
