"""Spins and braiding, from three strings of infinite length that leave the origin."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ..algebra.laurent import POSITION, Vector, term, transpose
from ..algebra.packed import Packed
from ..audit import Audit, fact
from ..reading import Unchecked, require
from .anyons import Hop, anyons
from .order import lattice, topological

MAX_LISTED = 1 << 22


class Form:
    """The anyon a has spin aᵀ·table·a / d. `spins` and `braiding` are the generators' numerators."""

    def __init__(self, space: Packed, table: list[int]) -> None:
        self.space, self.table, size = space, table, range(len(table))
        space.spend(len(table) ** 2)
        rows = [space.unpack(row) for row in table]
        self.spins = [rows[i].get(i, 0) for i in size]
        self.braiding = [[(rows[i].get(j, 0) + rows[j].get(i, 0)) % space.q for j in size] for i in size]

    def on(self, basis: Sequence[Vector]) -> Form:
        """The form with other anyons as its generators."""
        space = Packed(self.space.q, max(len(basis), len(self.table)), self.space.spend)
        rows = [space.pack(row) for row in transpose(basis, len(self.table))]
        return Form(space, space.product(space.product(rows, self.table), [*map(space.pack, basis)]))

    def turns(self, numerators: Sequence[Sequence[int]]) -> list[list[str]]:
        turn = cache(lambda a: str(Fraction(a, self.space.q)))
        return [[*map(turn, row)] for row in numerators]

    def all_spins(self, orders: Sequence[int]) -> list[int]:
        """Every anyon's numerator, the first coordinate fastest: θ(a + kb) = θ(a) + k·B(a, b) + k²·θ(b)."""
        if math.prod(orders) > MAX_LISTED:
            raise Unchecked(f"listing the anyons is past the limit of {MAX_LISTED:,}")
        found, d = [0], self.space.q
        for j, (order, spin) in enumerate(zip(orders, self.spins, strict=True)):
            mutual = linear_values(self.braiding[j][:j], orders, d)
            found = [
                (a + k * b + k * k * spin) % d
                for k in range(order)
                for a, b in zip(found, mutual, strict=True)
            ]
        return found


def linear_values(weights: Sequence[int], orders: Sequence[int], d: int) -> list[int]:
    """Σ weights[i]·a[i] for every a, the first coordinate fastest."""
    found = [0]
    for weight, order in zip(weights, orders, strict=False):
        found = [(b + k * weight) % d for k in range(order) for b in found]
    return found


@fact
def form(audit: Audit) -> Form:
    """θ = [U1, U2] + [U2, U3] + [U3, U1], for the strings to the left, down and to the right.

    Each string repeats one hop along its direction. So two of them meet only in the least box that holds
    every first hop, and nothing is lost by cutting them there.
    """
    theory, code = anyons(audit), lattice(audit)
    space, hops = theory.space, theory.hops.values()
    points = [code.ring.exponents(t) for hop in hops for operator in hop.operators for t in operator]
    box = [range(min(axis), max(axis) + 1) for axis in zip(*points or [[0, 0]], strict=True)]
    audit.spend(50 * len(box[0]) * len(box[1]) * code.size)
    u1, u2, u3 = (_string(space, hop, box, 2 * code.size) for hop in hops)
    table = [0] * theory.rank
    for first, second in ((u1, u2), (u2, u3), (u3, u1)):
        for t, powers in first.items():
            sign = 1 if t & POSITION < code.size else -1
            if conjugate := second.get(t + sign * code.size):
                entries = space.unpack(powers)
                audit.spend(space.cost * len(entries))
                for i, c in entries.items():
                    table[i] = space.add(table[i], conjugate, sign * c)
    return Form(space, table)


def _string(space: Packed, hop: Hop, box: list[range], height: int) -> dict[int, int]:
    """For each term in the box, its coefficient in every generator's string, as a packed row.

    string(a) = hop(a) + x^step·string(types·a), which is unrolled from the start of the box.
    """
    string: dict[int, int] = {}
    for j, operator in enumerate(hop.operators):
        for t, c in operator.items():
            string[t] = string.get(t, 0) + space.pack({j: c})
    types, step = [space.pack(row) for row in transpose(hop.types, space.length)], term(0, hop.step)
    for x in box[0][:: sum(hop.step)]:
        for y in box[1][:: sum(hop.step)]:
            for t in range(term(0, (x, y)), term(height, (x, y))):
                if string.get(t - step):
                    string[t] = space.add(string.get(t, 0), space.apply(types, string[t - step]))
    return string


def spins(audit: Audit) -> list[str]:
    return form(audit).turns([form(audit).spins])[0]


def braiding(audit: Audit) -> list[list[str]]:
    return form(audit).turns(form(audit).braiding)


@fact
def spin_counts(audit: Audit) -> dict[str, int]:
    counts = Counter(form(audit).all_spins(anyons(audit).orders))
    return {str(Fraction(a, audit.d)): counts[a] for a in sorted(counts)}


def toric_copies(audit: Audit) -> int:
    """Bosons e1, m1, e2, m2, … that braid as in toric codes are independent, and so are a basis."""
    theory = anyons(audit)
    require(audit.prime_powers == [(audit.d, audit.d)], "d is not prime")
    require(theory.rank % 2 == 0, "the rank of the anyons is odd")
    size = range(theory.rank)
    pairs = form(audit).on(theory.integers.vectors(audit.proof("toric_pairs"), theory.rank, theory.rank))
    standard = not any(pairs.spins) and pairs.braiding == [[int(i ^ 1 == j) for j in size] for i in size]
    require(standard, "the pairs of anyons are not those of toric codes")
    return theory.rank // 2


def is_no_toric_stack(audit: Audit) -> bool:
    """Of the quadratic forms on Z_p^2m, only the sum of m toric codes has this many bosons."""
    if not topological(audit):
        return True
    p, (m, odd) = audit.d, divmod(anyons(audit).rank, 2)
    return bool(odd or spin_counts(audit)["0"] * p != p ** (2 * m) + (p - 1) * p**m)
