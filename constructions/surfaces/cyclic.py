"""The cyclic codes of Appendix F of arXiv:2101.09349, and the concatenation of its Sec. 6."""

import math
from dataclasses import dataclass

import numpy as np

from stabcas.cas import InputError, Matrix
from stabcas.codes import Distance, FiniteCode, find_distance
from stabcas.codes.base import Structure
from stabcas.codes.interval import Sector
from stabcas.constructions.sizes import require_qudits
from stabcas.constructions.surfaces.families import require_least
from stabcas.constructions.surfaces.lists import BITS


@dataclass(frozen=True)
class _Cyclic(Structure):
    n: int
    p: int
    q: int

    def logical_dimensions(self) -> tuple[int, ...]:
        """Theorem F.3, whose quotient of three divisors is this one."""
        return (2,) * math.gcd(self.n, self.p, self.q)


def cyclic_code(n: int, p: int, q: int, r: int) -> FiniteCode:
    """The n shifts of the string with Z on qubits 0 and q, and X on qubits r and p + r."""
    require_least(p=(p, 1), q=(q, 1), r=(r, 1), n=(n, max(q, p + r) + 1))
    if q in (r, p + r):
        raise InputError(f"r, q and p + r must be distinct, and are {r}, {q} and {p + r}")
    require_qudits(n)
    shifts = np.arange(n)
    rows = np.add.outer(shifts, [r, p + r, 0, q]) % n + [0, 0, n, n]
    stabilizers = Matrix.from_terms(BITS, (2 * n, n), rows, np.repeat(shifts, 4))
    return FiniteCode(stabilizers, symmetries=(np.roll(shifts, -1),), structure=_Cyclic(n, p, q))


def two_parameter_cyclic_code(s: int, t: int) -> FiniteCode:
    """The shifts of Z X I^s X Z I^t (Table 4)."""
    require_least(s=(s, 0), t=(t, 0))
    return cyclic_code(s + t + 4, s + 1, s + 3, 1)


def _encoded(operators: Matrix, x: tuple[int, int], z: tuple[int, int]) -> Matrix:
    """Each X and Z on qubit i as XX and ZZ on these two qubits of block i."""
    n, (rows, columns, _, _) = operators.height // 2, operators.terms
    places = 4 * rows[:, None] + np.where(rows[:, None] < n, x, z)
    return Matrix.from_terms(BITS, (8 * n, operators.width), places, np.repeat(columns, 2))


def _both_copies(operators: Matrix) -> Matrix:
    return Matrix.hstack(_encoded(operators, (0, 1), (0, 2)), _encoded(operators, (0, 2), (0, 1)))


@dataclass(frozen=True)
class Concatenation(Structure):
    outer: FiniteCode

    def logical_dimensions(self) -> tuple[int, ...]:
        return self.outer.logical_dimensions * 2

    def logical_generators(self) -> Matrix:
        return _both_copies(self.outer.logical_generators)

    def distance_bounds(self, sector: Sector) -> Distance | None:
        """A block that acts at all has weight 2 or more, and one Pauli on both its qubits has just 2."""
        found = find_distance(self.outer)
        known = found and {"all": found.overall, "x": found.x, "z": found.z}[sector]
        if not known:
            return None
        witness = known.witness and _encoded(known.witness, (1, 2), (1, 2))
        upper = 2 * known.upper if witness else 4 * self.outer.n
        evidence = {"method": known.method, "evidence": known.evidence}
        return Distance(
            2 * known.lower,
            upper,
            witness,
            "concatenation with [[4,2,2]]",
            evidence,
            ((self.outer, sector, known),),
        )


def concatenated_with_422(code: FiniteCode) -> FiniteCode:
    """Two copies of a qubit code, with qubit i of both in block i of the [[4,2,2]] code: [[4n, 2k, 2d]]."""
    if not isinstance(code, FiniteCode) or code.qudit_dimension != 2 or code.classical:
        raise InputError("only a finite quantum code on qubits can be concatenated with [[4,2,2]]")
    require_qudits(4 * code.n)
    blocks = Matrix.from_terms(
        BITS, (8 * code.n, 2 * code.n), np.arange(8 * code.n), np.arange(8 * code.n) // 4
    )
    symmetries = tuple(np.add.outer(4 * move, np.arange(4)).ravel() for move in code.symmetries)
    stabilizers = Matrix.hstack(blocks, _both_copies(code.stabilizers))
    return FiniteCode(stabilizers, symmetries=symmetries, structure=Concatenation(code))
