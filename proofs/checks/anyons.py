"""The anyons are the valid syndromes modulo the image of ε. Proves that the given generators are a basis."""

import math
from typing import NamedTuple

from ..algebra.groebner import Map
from ..algebra.laurent import Ring, Vector, bar, moved, term, transpose
from ..algebra.packed import Packed
from ..audit import Audit, fact
from ..reading import Part, Unchecked, require
from .order import excitation_maps, lattice, local_maps, topological

MAX_RANK = 4096
STEPS = {"left": (-1, 0), "down": (0, -1), "right": (1, 0)}


class Hop(NamedTuple):
    """ε(operators) = x^step·syndromes·types − syndromes: each generator moves by one cell."""

    step: tuple[int, int]
    operators: list[Vector]
    types: list[Vector]


class Anyons:
    """The group ∏ Z_{orders[i]}, with `syndromes[i]` as its generators. An anyon is a `Vector` of integers.

    `translations` are the packed matrices of x and y, and the translates of `spanning` span the group.
    The first `free` terms may be violated, and the others are constraints.
    """

    def __init__(self, audit: Audit, evidence: Part, free: int) -> None:
        code, self.d = lattice(audit), audit.d
        require(len(code.ring.variables) == 2 and topological(audit), "this is no topological code in 2D")
        self.orders = [order.integer(2, self.d) for order in evidence["orders"].items()]
        self.rank = rank = len(self.orders)
        if rank > MAX_RANK:
            raise Unchecked(f"{rank:,} anyon generators are past the limit of {MAX_RANK:,}")
        chain = zip(self.orders, [*self.orders[1:], self.d], strict=False)
        require(all(b % a == 0 for a, b in chain), "the orders must each divide the next, and d")
        self.syndromes = code.ring.vectors(evidence["syndromes"], free, rank)
        self.integers, self.space = Ring(self.d, [], audit.spend), Packed(self.d, rank, audit.spend)
        self.hops = {name: self._hop(audit, evidence["hops"][name], step) for name, step in STEPS.items()}
        self.translations = [[*map(self.space.pack, self.hops[name].types)] for name in ("left", "down")]
        for (p, _), epsilon in zip(audit.prime_powers, excitation_maps(audit), strict=True):
            self._require_independent(p, epsilon)
        self.spanning = self._spanning(audit, evidence, free)

    def _hop(self, audit: Audit, evidence: Part, step: tuple[int, int]) -> Hop:
        """Hops also show that translations keep the generators' span, and that the generators are valid.

        If they violated a relation, the violations would equal combinations of their own translates.
        """
        code = lattice(audit)
        operators = code.ring.vectors(evidence["operators"], 2 * code.size, self.rank)
        types = self.integers.vectors(evidence["types"], self.rank, self.rank)
        for start, operator, anyon in zip(self.syndromes, operators, types, strict=True):
            end = moved(code.ring.apply(self.syndromes, anyon), term(0, step))
            require(code.syndrome(operator) == code.ring.add(end, start, -1), f"{evidence.place} is no hop")
        return Hop(step, operators, types)

    def _require_independent(self, p: int, epsilon: Map) -> None:
        """A homomorphism is injective if it is so on the elements of prime order.

        Those are independent if their remainders, divided by each other, keep different leading terms.
        """
        ring, image, leads = epsilon.ring, epsilon.image, dict[int, Vector]()
        for order, syndrome in zip(self.orders, self.syndromes, strict=True):
            require(epsilon.reaches(ring.scaled(syndrome, order)), "an anyon's order is not as stated")
            if order % p:
                continue
            rest = image.remainder(ring.scaled(syndrome, order // p))
            while rest and (t := min(rest, key=image.rank)) in leads:
                # Both coefficients are units times one power of p, since p times each is reducible.
                power = math.gcd(rest[t], ring.modulus)
                factor = rest[t] // power * pow(leads[t][t] // power, -1, p)
                rest = image.remainder(ring.add(rest, leads[t], -factor))
            require(rest, "the anyon generators obey a further relation")
            leads[t] = rest

    def _spanning(self, audit: Audit, evidence: Part, free: int) -> list[Vector]:
        """Every syndrome that obeys the given relations is one of these anyons, so every valid one is."""
        code, found = lattice(audit), []
        relations = code.ring.vectors(evidence["relations"], len(code.terms))
        require(not any(code.ring.apply(code.terms, r) for r in relations), "a relation does not hold")
        conditions = [bar(row) for row in transpose(relations, len(code.terms))[:free]]
        maps = local_maps(audit, code.ring, conditions, len(relations), evidence["conditions"])
        coordinates = evidence["coordinates"].items(len(maps))
        for local, epsilon, listed in zip(maps, excitation_maps(audit), coordinates, strict=True):
            anyons = self.integers.vectors(listed, self.rank, len(local.kernel))
            for syndrome, anyon in zip(local.kernel, anyons, strict=True):
                difference = local.ring.add(syndrome, local.ring.apply(self.syndromes, anyon), -1)
                require(epsilon.reaches(difference), "a valid syndrome is none of the listed anyons")
            found += anyons
        return found

    def embedded(self, anyon: Vector) -> Vector:
        """An anyon's image under an embedding of the group in Z_d^rank. Only the vacuum's is empty."""
        return self.integers.scaled({i: c * (self.d // self.orders[i]) for i, c in anyon.items()})


@fact
def anyons(audit: Audit) -> Anyons:
    code = lattice(audit)
    return Anyons(audit, audit.proof("anyons"), len(code.terms) - code.constraints)


def fusion_group(audit: Audit) -> list[int]:
    return anyons(audit).orders
