"""The anyons of an edge, from the Gram matrix of its gauge operators and nothing else."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from stabcas.cas import AbelianGroup, InputError, LimitError, Matrix, QuadraticForm, Submodule, quotient
from stabcas.cas.deadline import check_time
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.codes.anyons import MAX_STRING_LENGTH


class BoundaryAnyons:
    """G*/G: violations of the gauge operators, modulo those that gauge operators make.

    Get one from `BoundaryAlgebra.anyons`. An anyon is a tuple of coordinates in `fusion_group`.
    """

    def __init__(self, gram: Matrix) -> None:
        self.ring, self._local = gram.ring, Submodule(gram)
        valid = Submodule(self._local.syzygies.dagger).syzygies
        self._module = quotient(valid, self._local)
        self.fusion_group = self._module.invariant_factors
        self.group = AbelianGroup(self.fusion_group)
        self.syndromes = self._module.generators
        """For each generator, its commutators with the gauge operators."""
        self._carried = arrays.residues(self.types(self.syndromes.shift([-1])), self.ring.modulus)
        moved = (self.syndromes @ Matrix(self.ring, self._carried, self.group.rank)).shift([1])
        self._hops = self._local.divide(moved - self.syndromes)[0]

    def types(self, syndromes: Matrix) -> Array:
        """The anyon that each column is, as the columns of an array."""
        return self._module.coordinates(syndromes)

    def translation(self, cells: int) -> Array:
        """The automorphism by which a translation along the edge permutes the anyons."""
        return self.group.power(self._module.actions[0], cells)

    def string(self, anyon: Sequence[int], length: int) -> Matrix:
        """The product of gauge operators, as a column of their coefficients, that carries an anyon up."""
        if length < 0:
            raise InputError(f"a string's length is at least 0, not {length}")
        if length > MAX_STRING_LENGTH:
            raise LimitError(f"a string is past the limit of {MAX_STRING_LENGTH:,} cells")
        d = self.ring.modulus
        carried = arrays.residues(self.group.columns([anyon]), d)
        path = arrays.zeros((length, self.group.rank), d)
        for y in range(length):
            check_time()
            path[y], carried = carried[:, 0], arrays.matmul(self._carried, carried, d)
        places, rows = np.nonzero(path)
        shape = (self.group.rank, 1)
        return self._hops @ Matrix.from_terms(self.ring, shape, rows, 0 * rows, places, path[places, rows])

    def _commutators(self, anyons: Array) -> Iterator[tuple[int, Array]]:
        """For each k: these anyons' infinite strings down from k, against each generator's up from 0.

        A string down is seen only through its syndrome, so each is a finite sum. Before the first k the
        strings do not meet. After the last they overlap fully, and the commutator is a braiding.
        """
        d, rank = self.ring.modulus, self.group.rank
        first = (self.syndromes @ Matrix(self.ring, anyons, anyons.shape[1])).dagger @ self._hops
        places, total = first.terms.exponents[:, 0], arrays.zeros((anyons.shape[1], rank), d)
        for k in range(places.min(initial=0), places.max(initial=0) + 1):
            check_time()
            rows, columns, _, values = first.terms.select(np.flatnonzero(places == k))
            total = arrays.matmul(total, self._carried, d)
            total[rows, columns] = (total[rows, columns] + values) % d
            yield k, total

    def overlaps(self, anyons: Array, period: int) -> Matrix:
        """The Gram matrix of the half-infinite strings of these columns, with `period` cells as the unit.

        They must generate an isotropic subgroup that the period keeps, or it would be an infinite series.
        """
        d, count = self.ring.modulus, anyons.shape[1]
        anyons, total = arrays.residues(anyons, d), Matrix.zeros(self.ring, count, count)
        for k, table in self._commutators(anyons):
            if k % period == 0:
                total += Matrix(self.ring, arrays.matmul(table, anyons, d), count).shift([k // period])
        return total

    @cached_property
    def form(self) -> QuadraticForm:
        """The spins [U_down, U_up] / d and their braiding (Theorems 5 and 6 of arXiv:2410.11942)."""
        junction = next(table for k, table in self._commutators(self.group.identity()) if k == 0)
        return QuadraticForm.from_bilinear(self.group, junction, self.ring.modulus)
