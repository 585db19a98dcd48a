"""What the factors prove about a product: its logical operators, and bounds on its distance.

All of it needs a squarefree d, so that Z_d is a product of fields. Then H(C ⊗ D) = H(C) ⊗ H(D).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from stabcas.cas import Matrix, Ring, time_limit
from stabcas.cas.complexes import Complex, TensorProduct
from stabcas.cas.complexes.product import MAX_TERMS, Block
from stabcas.cas.deadline import time_left
from stabcas.cas.groups.finite import FiniteGroup
from stabcas.cas.modules.submodule import lift
from stabcas.cas.rings.integers import invariant_factors, is_squarefree, prime_powers
from stabcas.codes import Distance, Distances, FiniteCode, find_distance, paulis
from stabcas.codes.base import Structure
from stabcas.codes.interval import Sector


class Factor(Protocol):
    """What the formula needs of a factor: its complex, and its code at each degree."""

    @property
    def complex(self) -> Complex: ...

    def finite_code(self, degree: int) -> FiniteCode: ...


F_co = TypeVar("F_co", bound=Factor, covariant=True)


@dataclass(frozen=True)
class Origin(Generic[F_co]):
    """How a complex is a product. Its degree n is the product's `offset` + n, or `offset` − n if `dual`."""

    left: F_co
    right: F_co
    product: TensorProduct
    """For a concatenated code, the product of the qudits alone."""
    concatenated: bool = False
    offset: int = 0
    dual: bool = False


class Kunneth(Structure):
    """The structure of the code at degree 0 of a complex. Without an `origin`, it proves nothing."""

    def __init__(self, complex_: Complex, origin: Origin[Factor] | None) -> None:
        self.ring, self.n, self.origin = complex_.ring, complex_.rank(0), origin
        self._distances: dict[tuple[int, int, int], Distances] = {}

    @cached_property
    def _product(self) -> Origin[Factor] | None:
        """The origin, if the Künneth formula holds for it with no group to divide by."""
        origin = self.origin
        if not origin or origin.product.action or (origin.concatenated and origin.offset):
            return None
        return origin if is_squarefree(self.ring.modulus) else None

    def _summands(self, origin: Origin[Factor]) -> Iterator[tuple[Block, FiniteCode, FiniteCode]]:
        for block in origin.product.blocks(origin.offset).values():
            yield block, origin.left.finite_code(block.i), origin.right.finite_code(block.j)

    def logical_dimensions(self) -> tuple[int, ...] | None:
        if not (origin := self._product):
            return None
        orders = []
        for _, left, right in self._summands(origin):
            for part in prime_powers(left.qudit_dimension):
                orders += [part.prime] * (_count(left, part.prime) * _count(right, part.prime))
        return invariant_factors(orders)

    def logical_generators(self) -> Matrix | None:
        # A balanced product is about as small as its factors, and Künneth's k₁k₂ operators are redundant.
        return self.logicals() if self._product else None

    def logicals(self) -> Matrix | None:
        """Products of the factors' logical operators, if the Künneth formula says that they generate all."""
        origin, ring = self.origin, self.ring
        if not origin or not (self._product or (origin.product.action and _averages_exist(origin))):
            return None
        sides = [[Matrix.zeros(ring, self.n, 0)] for _ in "xz"]
        for block, left, right in self._summands(origin):
            if not (left.logical_dimensions and right.logical_dimensions):
                continue
            splits = (paulis.css_split(code.logical_generators) or () for code in (left, right))
            for side, u, v in zip(sides, *splits, strict=True):
                if len(u.terms.rows) * len(v.terms.rows) > MAX_TERMS:
                    return None
                side.append(origin.product.vectors(block, u, v))
        x, z = (Matrix.hstack(*side) for side in sides)
        if origin.product.action:
            z = _averaging(origin, ring) @ z
        return Matrix.block_diagonal(*((z, x) if origin.dual else (x, z)))

    def distance_bounds(self, sector: Sector) -> Distance | None:
        """The least, over primes and over the summands H^i ⊗ H^j that are not 0, of these bounds.

        The product of two lightest logical operators is one. Conversely, a logical operator pairs with some
        u ⊗ v of the other type. Contracting it with u gives a logical operator of the right factor, and with
        v one of the left, so it is as heavy as both. If the right factor has no checks of this type, every
        qudit p that the first contraction touches can serve as v, so each of those layers holds a logical
        operator, and the distances multiply. The same holds for the left, and in a concatenated code.
        """
        if sector == "all" or not (origin := self._product):
            return None
        is_x = (sector == "x") != origin.dual
        best, lowers, evidence, premises = Distance(1, self.n), [], [], []
        for block, p, codes, (left, right) in self._factor_distances(origin, is_x):
            kind: Sector = "x" if is_x else "z"
            premises += [(codes[0], kind, left), (codes[1], kind, right)]
            step = -1 if is_x else 1
            unchecked = not (
                origin.left.complex.rank(block.i + step) and origin.right.complex.rank(block.j + step)
            )
            lowers.append(
                left.lower * right.lower if origin.concatenated or unchecked else max(left.lower, right.lower)
            )
            evidence.append({"prime": p, "degree": block.i, "left": _proof(left), "right": _proof(right)})
            if left.witness and right.witness and (left.upper * right.upper < best.upper or not best.witness):
                u, v = (paulis.halves(side.witness)[not is_x] for side in (left, right) if side.witness)
                vector = origin.product.vectors(block, u, v)
                parts = [lift(vector, self.ring), Matrix.zeros(self.ring, vector.height, 1)]
                best = Distance(
                    1, left.upper * right.upper, Matrix.vstack(*parts[:: 1 if sector == "x" else -1])
                )
        proof = {"product": self.description(), "summands": evidence}
        return Distance(min(lowers, default=1), best.upper, best.witness, "product", proof, tuple(premises))

    def size_evidence(self) -> dict[str, object] | None:
        return {"method": "kunneth", "product": self.description()} if self._product else None

    def description(self) -> dict[str, Any] | None:
        """For a checker, how the code is a product that the Künneth formula covers. Values are as in JSON."""
        if not (origin := self._product):
            return None
        factors = {
            side: {"start": factor.complex.start, "maps": [*map(_sparse, factor.complex.maps)]}
            for side, factor in (("left", origin.left), ("right", origin.right))
        }
        return factors | {
            "degree": origin.offset,
            "dual": origin.dual,
            "concatenated": origin.concatenated,
            "cells": list(origin.product.cells or (1, 1)),
        }

    def _factor_distances(
        self, origin: Origin[Factor], is_x: bool
    ) -> Iterator[tuple[Block, int, list[FiniteCode], list[Distance]]]:
        summands = [
            (block, part.prime, codes)
            for block, *codes in self._summands(origin)
            for part in prime_powers(self.ring.modulus)
            if all(_count(code, part.prime) for code in codes)
        ]
        shares = 2 * len(summands) + 1
        for block, p, codes in summands:
            sides = []
            for side, code in enumerate(codes):
                known = self._distances.get(key := (side, block.i, p))
                if not (known and _sector(known, is_x).exact):
                    # Equal shares of the time, with one kept for what comes after the factors.
                    with time_limit(time_left() / shares):
                        known = find_distance(_modulo(code, p))
                assert known
                self._distances[key], shares = known, shares - 1
                sides.append(_sector(known, is_x))
            yield block, p, [_modulo(code, p) for code in codes], sides


def _sector(found: Distances, is_x: bool) -> Distance:
    return (found.x if is_x else found.z) or found.overall


def _count(code: FiniteCode, p: int) -> int:
    """The dimension of the homology modulo p."""
    return sum(dimension % p == 0 for dimension in code.logical_dimensions)


def _modulo(code: FiniteCode, p: int) -> FiniteCode:
    if code.qudit_dimension == p:
        return code
    return FiniteCode(code.stabilizers.over(Ring(p)), symmetries=code.symmetries)


def _sparse(matrix: Matrix) -> dict[str, Any]:
    rows, columns, _, values = matrix.terms
    return {"shape": list(matrix.shape), "entries": np.column_stack([rows, columns, values]).tolist()}


def _proof(distance: Distance) -> dict[str, Any]:
    return {"lower": distance.lower, "method": distance.method, "evidence": dict(distance.evidence)}


def _averages_exist(origin: Origin[Factor]) -> bool:
    """Whether d is squarefree and coprime to the order of the group."""
    product, d = origin.product, origin.left.complex.ring.modulus
    order = product.order
    if order is None:
        joined = {}
        for number, (on_v, on_w) in enumerate(product.action):
            parts = [*on_v.values(), *map(np.argsort, on_w.values())]
            offsets = np.cumsum([0, *map(len, parts)])
            joined[f"g{number}"] = np.concatenate(
                [p + offset for p, offset in zip(parts, offsets, strict=False)]
            )
        order = FiniteGroup.from_permutations(joined).order
    return is_squarefree(d) and all(order % part.prime for part in prime_powers(d))


def _averaging(origin: Origin[Factor], ring: Ring) -> Matrix:
    """Divides each coordinate by the size of its class. A Z operator is an average, where an X is a sum."""
    sizes = np.zeros(origin.product.rank(origin.offset), np.int64)
    for block in origin.product.blocks(origin.offset).values():
        classes = block.place(*np.indices((block.pairs.left, block.pairs.right)).reshape(2, -1))
        sizes += np.bincount(classes, minlength=len(sizes))
    index, inverses = np.arange(len(sizes)), [pow(size, -1, ring.modulus) for size in sizes.tolist()]
    return Matrix.from_terms(ring, (len(sizes), len(sizes)), index, index, None, np.array(inverses, object))
