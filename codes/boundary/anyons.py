"""The anyons of an edge, from the Gram matrix of its gauge operators and nothing else."""

from collections.abc import Sequence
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
        self._carried = self.types(self.syndromes.shift([-1]))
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
        return self._strings(self.group.columns([anyon]), length)

    def _strings(self, anyons: Array, length: int) -> Matrix:
        d, path = self.ring.modulus, arrays.zeros((length, *anyons.shape), self.ring.modulus)
        for y in range(length):
            check_time()
            path[y] = arrays.matmul(self._carried, path[y - 1], d) if y else anyons
        places, rows, columns = found = np.nonzero(path)
        return self._hops @ Matrix.from_terms(self.ring, anyons.shape, rows, columns, places, path[found])

    @cached_property
    def overlaps(self) -> Matrix:
        """At y^k: the commutator of a's infinite string down from k with b's infinite string up from 0.

        The string down is seen only through its syndrome, so each coefficient is a finite sum. Past the
        last one that is kept, the strings overlap fully and the commutator is a braiding.
        """
        exponents = (self.syndromes.dagger @ self._hops).terms.exponents
        low, high = int(exponents.min(initial=0)), int(exponents.max(initial=0))
        series = self.syndromes.dagger @ self._strings(self.group.identity(), high - low + 1)
        kept = series.terms.select(series.terms.exponents[:, 0] <= high)
        return Matrix.from_terms(self.ring, series.shape, *kept)

    @cached_property
    def form(self) -> QuadraticForm:
        """The spins [U_down, U_up] / d and their braiding (Theorems 5 and 6 of arXiv:2410.11942)."""
        junction = self.overlaps.constant_term().to_array()
        return QuadraticForm.from_bilinear(self.group, junction, self.ring.modulus)
