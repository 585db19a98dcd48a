"""Concatenation of any two stabilizer codes, over any Z_d."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stabcas.cas import InputError, Matrix, time_limit
from stabcas.cas.deadline import time_left
from stabcas.codes import Distance, Distances, FiniteCode, LatticeCode, find_distance, paulis
from stabcas.codes.base import Structure
from stabcas.codes.interval import Sector
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.sizes import require_qudits, require_terms


@dataclass(frozen=True)
class Blocks(Structure):
    """The `structure` of a finite concatenated code. `x` and `z` are the inner logical operators."""

    inner: FiniteCode
    outer: FiniteCode
    x: Matrix
    z: Matrix

    @cached_property
    def _factors_bound(self) -> Distance:
        lower, evidence, premises = 1, dict[str, object](), []
        # Equal shares of the time, with one kept for what comes after the factors.
        for side, code, shares in (("left", self.inner, 3), ("right", self.outer, 2)):
            with time_limit(time_left() / shares):
                found = find_distance(replace(code, classical=False) if code.classical else code)
            assert found is not None
            sectors = _by_sector(found)
            lower *= min(known.lower for known in sectors.values())
            premises += [(code, sector, known) for sector, known in sectors.items()]
            evidence[side] = {
                sector: {"lower": known.lower, "method": known.method, "evidence": dict(known.evidence)}
                for sector, known in sectors.items()
            }
        return Distance(lower, self.inner.n * self.outer.n, None, "concatenation", evidence, tuple(premises))

    def distance_bounds(self, sector: Sector) -> Distance | None:
        """A logical operator is one of some copy of the outer code, and one of the inner code on each block
        where that acts. An inner logical qudit of smaller dimension sees the outer code modulo that
        dimension, whose distance may be less."""
        if not (self.inner.k and self.outer.logical_dimensions):
            return None
        return self._factors_bound


def _by_sector(found: Distances) -> dict[Sector, Distance]:
    return {"x": found.x, "z": found.z} if found.x and found.z else {"all": found.overall}


def concatenate(inner: FiniteCode, outer: AnyCode, x: Matrix, z: Matrix) -> AnyCode:
    """The inner stabilizers on each block. Then, for each i, the outer terms with X and Z as columns i.

    Qudit v of block w is number v·blocks + w.
    """
    ring, blocks = outer.ring, outer.terms.height // 2
    require_qudits(inner.n * blocks, outer.torus)
    require_logical_basis(inner, x, z)
    outer_x, outer_z = paulis.halves(outer.terms)
    pairs = [(inner.stabilizers, Matrix.identity(ring, blocks)), (x, outer_x), (z, outer_z)]
    require_terms(sum(len(a.terms.rows) * len(b.terms.rows) for a, b in pairs))
    on_blocks, encoded_x, encoded_z = (a.over(ring).kron(b) for a, b in pairs)
    stabilizers = Matrix.hstack(on_blocks, encoded_x + encoded_z)
    if isinstance(outer, LatticeCode):
        return LatticeCode(stabilizers, torus=outer.torus)
    symmetries = tuple(np.add.outer(blocks * np.arange(inner.n), move).ravel() for move in outer.symmetries)
    return FiniteCode(stabilizers, symmetries=symmetries, structure=Blocks(inner, outer, x, z))


def require_logical_basis(code: FiniteCode, x: Matrix, z: Matrix) -> None:
    """Refuses all but conjugate pairs of columns, one pair for each logical qudit."""
    if x.shape != z.shape or x.height != 2 * code.n or not x.ring == z.ring == code.ring:
        raise InputError(
            f"there must be as many logical X as logical Z, each on the inner code's {code.n} qudits "
            f"and over {code.ring}"
        )
    both, count, d = Matrix.hstack(x, z), x.width, code.qudit_dimension

    def name(column: int) -> str:
        return f"logical {'XZ'[column // count]} {column % count + 1}"

    if broken := paulis.commutators(both, code.stabilizers):
        i, j = int(broken.terms.rows[0]), int(broken.terms.columns[0])
        raise InputError(f"{name(i)} does not commute with stabilizer {j + 1} of the inner code")
    table = paulis.commutators(both, both).terms
    dimensions = [1] * count
    for i, j, value in zip(
        table.rows.tolist(), table.columns.tolist(), table.coefficients.tolist(), strict=True
    ):
        if abs(i - j) != count:
            raise InputError(f"{name(i)} and {name(j)} are no pair, so they must commute")
        dimensions[min(i, j)] = d // math.gcd(value, d)
    if 1 in dimensions:
        i = dimensions.index(1)
        raise InputError(f"{name(i)} and {name(i + count)} are a pair, so they must not commute")
    if math.prod(dimensions) != code.degeneracy:
        raise InputError(
            f"the logical operators act on qudits of dimensions {dimensions}, and the inner code encodes "
            f"{list(code.logical_dimensions)}; give a pair for each"
        )
