"""The code space of a lattice code on a torus, in any dimension and with no matrix of the torus's size."""

import math
from functools import cached_property
from itertools import pairwise

from stabcas.cas import LimitError, Matrix, Ring, Sublattice, torus_cokernel
from stabcas.cas.modules.torus import InvariantFactors
from stabcas.cas.rings.integers import PrimePower, invariant_factors, prime_powers, valuation
from stabcas.codes.lattice import LatticeCode

MAX_DEGENERACY_BITS = 1_000_000


class CodeSpace:
    """What `code.on_torus(torus)` encodes. The code need not be topological.

    S is the stabilizer group, which is isomorphic to the image of ε. The logical operators are H = S^⊥/S.
    The length of a group at a prime p is the exponent of p in its order.
    """

    def __init__(self, code: LatticeCode, torus: Sublattice) -> None:
        code.require_stabilizer_code("the algebra of a torus")
        self.code, self.torus, self._parts = code, torus, prime_powers(code.qudit_dimension)
        self._cokernel = torus_cokernel(code.excitation_map, torus)
        lengths = {part.prime: self._logical_length(part) for part in self._parts}
        if sum(length * (p - 1).bit_length() for p, length in lengths.items()) > MAX_DEGENERACY_BITS:
            raise LimitError(f"the degeneracy is past the limit of {MAX_DEGENERACY_BITS:,} bits")
        self.degeneracy: int = math.prod(map(pow, lengths, lengths.values()))

    @property
    def is_free(self) -> bool:
        """Whether S is free modulo each prime power. Then so is H, and its order gives its structure."""
        return all(map(self._is_free, self._parts))

    @cached_property
    def logical_dimensions(self) -> tuple[int, ...]:
        counts = {order: count for part in self._parts for order, count in self._counts(part).items()}
        return invariant_factors([order for order, count in counts.items() for _ in range(count)])

    def _is_free(self, part: PrimePower) -> bool:
        return all(valuation(order, part.prime) in (0, part.exponent) for order in self._cokernel.counts)

    def _image_length(self, height: int, cokernel: InvariantFactors, part: PrimePower) -> int:
        missing = sum(count * valuation(order, part.prime) for order, count in cokernel.counts.items())
        return part.exponent * height * self.torus.index - missing

    def _stabilizer_length(self, part: PrimePower) -> int:
        return self._image_length(self.code.terms.width, self._cokernel, part)

    def _logical_length(self, part: PrimePower) -> int:
        return part.exponent * self.code.cell_size * self.torus.index - self._stabilizer_length(part)

    def _counts(self, part: PrimePower) -> dict[int, int]:
        """How many logical qudits have each power of p as their dimension."""
        if self._is_free(part):
            return {part.modulus: self._logical_length(part) // part.exponent}
        p, ring = part.prime, Ring(part.modulus, self.code.ring.variables)
        sigma, epsilon = self.code.terms.over(ring), self.code.excitation_map.over(ring)
        unit, zero = Matrix.identity(ring, sigma.height), Matrix.zeros(ring, sigma.width, sigma.width)
        # The pairs (p^j·u + σv, εu) number |S|²·|p^j·H|, and each logical qudit is two cyclic factors of H.
        lengths = [self._logical_length(part)]
        for j in range(1, part.exponent):
            pairs = Matrix.vstack(Matrix.hstack(unit * p**j, sigma), Matrix.hstack(epsilon, zero))
            whole = self._image_length(pairs.height, torus_cokernel(pairs, self.torus), part)
            lengths.append(whole // 2 - self._stabilizer_length(part))
        at_least = [longer - shorter for longer, shorter in pairwise([*lengths, 0])]
        return {p**j: more - fewer for j, (more, fewer) in enumerate(pairwise([*at_least, 0]), 1)}
