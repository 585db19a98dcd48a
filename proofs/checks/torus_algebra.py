"""The code space of a lattice code on a torus that is never built.

S is the stabilizer group, which is isomorphic to the image of ε. The logical operators are H = S^⊥/S.
The length of a group at a prime p is the exponent of p in its order.
"""

import itertools
import math

from ..algebra.laurent import Vector, moved
from ..algebra.staircase import cokernel_length, cyclic_orders
from ..audit import Audit, fact
from ..reading import Invalid, Part, Unchecked, require
from . import size
from .order import lattice

MAX_DEGENERACY_BITS = 1_000_000


class CodeSpace:
    """`lengths` has the degeneracy's exponent at each prime."""

    def __init__(self, audit: Audit) -> None:
        self.code = code = lattice(audit)
        require(not code.is_subsystem, "this method does not fit a subsystem code")
        if (torus := code.torus) is None:
            raise Invalid("this lattice code has no torus")
        given = [entry.integers(len(torus.sides)) for entry in audit.proof("size")["periods"].items()]
        require(not any(map(torus.cell, given)), "a listed vector is no period of the torus")
        self.periods, self.cells = given + [row for row in torus.periods if row not in given], torus.index
        self.exponents = {p: next(e for e in itertools.count(1) if p**e == q) for p, q in audit.prime_powers}
        self.stabilizers = {
            p: self._image_length(code.excitation_map, len(code.terms), p, e)
            for p, e in self.exponents.items()
        }
        self.lengths = {p: e * size.n(audit) - self.stabilizers[p] for p, e in self.exponents.items()}
        if sum(length * (p - 1).bit_length() for p, length in self.lengths.items()) > MAX_DEGENERACY_BITS:
            raise Unchecked(f"the degeneracy is past the limit of {MAX_DEGENERACY_BITS:,} bits")

    def _image_length(self, columns: list[Vector], height: int, p: int, e: int) -> int:
        missing = cokernel_length(self.code.ring.over(p**e), p, columns, height, self.periods)
        return e * height * self.cells - missing

    def orders(self, p: int) -> list[int]:
        """The logical qudits modulo one prime power. If S is free, so is H."""
        e, epsilon, sigma = self.exponents[p], self.code.excitation_map, self.code.terms
        if e == 1 or self.stabilizers[p] == e * self._image_length(epsilon, len(sigma), p, 1):
            return [p**e] * (self.lengths[p] // e)
        # The pairs (p^j·u + σv, εu) number |S|²·|p^j·H|, and each logical qudit is two cyclic factors of H.
        lengths = [self.lengths[p]]
        for j in range(1, e):
            pairs = [{i: p**j} | moved(column, len(epsilon)) for i, column in enumerate(epsilon)] + sigma
            lengths.append(
                self._image_length(pairs, len(epsilon) + len(sigma), p, e) // 2 - self.stabilizers[p]
            )
        return cyclic_orders(p, [*lengths, 0])


@fact
def code_space(audit: Audit) -> CodeSpace:
    return CodeSpace(audit)


def by_staircase(audit: Audit, evidence: Part) -> list[int]:
    return size.invariant_factors([code_space(audit).orders(p) for p, _ in audit.prime_powers])


def degeneracy(audit: Audit) -> int:
    """By this method it needs less than the logical qudits do, and those may be undecided."""
    if audit.proof("size")["method"].text() != "staircase":
        return size.degeneracy(audit)
    return math.prod(itertools.starmap(pow, code_space(audit).lengths.items()))
