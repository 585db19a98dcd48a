"""A sector of a code, as problems for the C++.

A logical operator is one modulo some prime power of d, and that part of it is no heavier. So a sector's
distance is the least over the prime powers. It does not come down further to the primes: over Z_4, a logical
operator can be lighter than all those of the code modulo 2.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from stabcas.cas import Matrix, Ring
from stabcas.cas.deadline import check_time
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import PrimePower, prime_powers
from stabcas.codes import paulis
from stabcas.codes.distance.cycles import inverses, potentials
from stabcas.codes.distance.problem import Problem, Word
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Sector

_SIDES: tuple[Sector, Sector] = ("x", "z")


class Piece(NamedTuple):
    """A problem whose coordinate j stands for the Pauli `frame[:, j]` at its site, modulo one prime power.

    Where the code is CSS only after single-qudit Cliffords, the rows of `frames` give the Paulis that play X
    and Z on each qudit, and `side` says which of them this piece takes.
    """

    problem: Problem
    frame: Array
    part: PrimePower
    side: Sector = "all"
    frames: Array | None = None

    def operator(self, word: Word, ring: Ring) -> Matrix:
        n, (columns, values) = self.problem.sites, zip(*word, strict=True)
        sites = np.array(columns) % n
        powers = self.frame[:, columns].astype(object) * np.array(values, object) * self.part.idempotent
        return Matrix.from_terms(ring, (2 * n, 1), [sites, n + sites], [0 * sites] * 2, None, powers)

    def keeps(self, permutation: list[int]) -> bool:
        """Whether a symmetry of the code is one of this problem."""
        return self.problem.width == 2 or np.array_equal(self.frame[:, permutation], self.frame)


def sectors_of(code: FiniteCode) -> list[Sector]:
    return ["x", "z"] if code.css_checks else ["all"]


def pieces_of(code: FiniteCode, sector: Sector) -> list[Piece]:
    """The lightest of these problems' solutions is a lightest logical operator of the sector."""
    n, pieces, generators = code.n, [], code.logical_generators
    for part in prime_powers(code.qudit_dimension):
        ring = Ring(part.modulus)
        if code.css_checks and sector != "all":
            side = int(sector == "z")
            checks, trivial = (code.css_checks[i].over(ring) for i in (1 - side, side))
            rows, columns, _, values = generators.terms.select(generators.terms.rows // n != side)
            used, numbers = np.unique(columns, return_inverse=True)
            labels = Matrix.from_terms(ring, (len(used), n), numbers, rows % n, None, values)
            frame = np.eye(2, dtype=np.int64)[:, [side] * n]
            pieces.append(Piece(Problem(n, _nonzero(checks), labels, trivial), frame, part, sector))
            continue
        stabilizers = code.stabilizers.over(ring)
        checks, labels = map(paulis.syndrome_map, (stabilizers, generators.over(ring)))
        if frames := css_frames(stabilizers, part):
            # A stabilizer's commutator with one frame is its coordinate in the other, up to one sign.
            for name, (own, other) in zip(_SIDES, (frames, frames[::-1]), strict=True):
                problem = Problem(n, _along(checks, own), _along(labels, own), _along(checks, other))
                pieces.append(Piece(problem, own, part, name, np.vstack(frames)))
        else:
            frame = np.repeat(np.eye(2, dtype=np.int64), n, axis=1)
            pieces.append(Piece(Problem(n, _nonzero(checks), _nonzero(labels), stabilizers.T), frame, part))
    return [piece for piece in pieces if piece.problem.labels]


def css_frames(stabilizers: Matrix, part: PrimePower) -> tuple[Array, Array] | None:
    """Two Paulis with commutator 1 for each qudit, such that each stabilizer takes powers of the first ones
    alone or of the second ones alone. They exist if the code is CSS up to single-qudit Cliffords.
    """
    q, n, count = part.modulus, stabilizers.height // 2, stabilizers.width
    rows, columns, _, values = stabilizers.terms
    keys, index = np.unique(rows % n * count + columns, return_inverse=True)
    sites, generators, letters = keys // count, keys % count, arrays.zeros((2, len(keys)), q)
    letters[rows // n, index] = values
    leads = np.where(letters[0] % part.prime != 0, letters[0], letters[1])
    if not (leads % part.prime).all():
        return None
    letters = letters * inverses(leads, q) % q
    first = arrays.zeros((2, n), q) + np.array([[1], [0]])
    first[:, sites] = letters[:, np.searchsorted(sites, sites)]
    differs = (letters != first[:, sites]).any(axis=0)
    second = arrays.residues(np.stack([first[0] != 1, first[0] == 1]), q)
    others = np.flatnonzero(differs)
    second[:, sites[others]] = letters[:, others[np.searchsorted(sites[others], sites[others])]]
    commutator = (first[0] * second[1] - first[1] * second[0]) % q
    if (letters != second[:, sites])[:, others].any() or not (commutator % part.prime).all():
        return None
    # The two types are the two units modulo 3, and a qudit has the type of its first Pauli.
    types = potentials(n + count, sites, n + generators, 1 + differs, 3)
    if types is None:
        return None
    second = second * inverses(commutator, q) % q
    return np.where(types[:n] == 1, first, second), np.where(types[:n] == 1, second, -first % q)


def lightest_generator(code: FiniteCode, sector: Sector) -> Matrix | None:
    """The lightest logical operator among the sector's parts of `code.logical_generators`."""
    generators = code.logical_generators
    terms = generators.terms
    if sector != "all":
        terms = terms.select((terms.rows >= code.n) == (sector == "z"))
    candidates = Matrix.from_terms(code.ring, generators.shape, *terms)
    sites = np.sort(terms.columns * code.n + terms.rows % code.n)
    sizes = np.bincount(sites[np.diff(sites, prepend=-1) > 0] // code.n)
    order, start = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :], 0
    while start < len(order):
        check_time()
        batch = candidates[:, order[start : 2 * start + 1]]
        if crossing := paulis.commutators(batch, generators):
            return batch[:, int(crossing.terms.rows[0])]
        start = 2 * start + 1
    return None


def _nonzero(matrix: Matrix) -> Matrix:
    rows = matrix.nonzero_rows()
    return matrix if len(rows) == matrix.height else matrix[rows, :]


def _along(functionals: Matrix, frame: Array) -> Matrix:
    rows, columns, _, values = functionals.terms
    n = frame.shape[1]
    products = values * frame.ravel()[columns]
    return _nonzero(
        Matrix.from_terms(functionals.ring, (functionals.height, n), rows, columns % n, None, products)
    )
