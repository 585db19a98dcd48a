"""Excitations in three or more dimensions: the homology of a free resolution's adjoint, and what moves."""

import math
from typing import Any, NamedTuple

from ..algebra.groebner import Divisors, verified_basis
from ..algebra.laurent import POSITION, Ring, Vector, bar, moved, term, transpose
from ..algebra.staircase import cyclic_orders
from ..audit import Audit, fact
from ..codes import Lattice
from ..reading import Part, require
from . import claims, forms
from .order import excitation_maps, lattice, local_maps, stabilizer_maps, topological
from .size import invariant_factors


class Homology(NamedTuple):
    """Modulo a power of p, Gröbner bases of a kernel and of an image inside it."""

    p: int
    cycles: Divisors
    boundaries: Divisors

    def is_finite(self) -> bool:
        """Whether each leading term of a cycle, times a high power of any letter, leads a boundary."""
        for position, elements in self.cycles.elements.items():
            leads = [g.word for g in [*self.boundaries.elements.get(position, []), *self.cycles.relations]]
            self.cycles.ring.spend(10 * len(elements) * len(leads))
            for f in elements:
                excesses = [{i for i, a in enumerate(word) if a > f.word[i]} for word in leads]
                if not all(any(e <= {letter} for e in excesses) for letter in range(len(f.word) - 1)):
                    return False
        return True

    def orders(self) -> list[int]:
        """The cyclic factors, if it is finite."""
        lengths = [self._length(1)]
        while lengths[-1]:
            lengths.append(self._length(self.p ** len(lengths)))
        return cyclic_orders(self.p, lengths)

    def _length(self, factor: int) -> int:
        """The l for which `factor` times the group has p^l elements.

        Remainders are kept, one for each leading term and power of p in its coefficient, until their span is
        closed under translation and under p. Each element is then one sum of them, with factors below p.
        """
        ring, image, kept = self.cycles.ring, self.boundaries, dict[tuple[int, int], Vector]()
        pending = [ring.scaled(cycle, factor) for cycle in self.cycles.vectors]
        while pending:
            if not (rest := image.remainder(pending.pop())):
                continue
            ring.spend(5 * len(rest))
            t = min(rest, key=image.rank)
            power = math.gcd(rest[t], ring.modulus)
            if other := kept.get((t, power)):
                pending.append(ring.add(rest, other, -rest[t] // power * pow(other[t] // power, -1, self.p)))
            else:
                kept[t, power] = rest
                pending += [ring.scaled(rest, self.p), *(moved(rest, step) for step in image.steps)]
        return len(kept)


def needs_space(audit: Audit) -> str | None:
    if not isinstance(audit.code, Lattice) or len(audit.code.ring.variables) < 3:
        return "a lattice code in three or more variables"
    is_gauged = audit.code.constraints or audit.code.is_subsystem
    return "a stabilizer code with no constraints" if is_gauged else None


@fact
def homologies(audit: Audit) -> list[list[Homology]]:
    """The excitations of each dimension, modulo each prime power."""
    require(not needs_space(audit), f"this needs {needs_space(audit)}")
    require(topological(audit), "the code is not topological")
    code, found = lattice(audit), []
    ring, columns, maps, incoming = code.ring, code.terms, stabilizer_maps(audit), excitation_maps(audit)
    for entry in audit.proof("resolution").items(len(ring.variables) - 1):
        height, kernels = len(columns), [local.kernel for local in maps]
        relations = ring.vectors(entry["relations"], height)
        require(
            not any(ring.apply(columns, r) for r in relations), f"{entry.place}: a relation does not hold"
        )
        columns, maps = relations, local_maps(audit, ring, relations, height, entry["basis"])
        is_exact = all(local.reaches(r) for local, kernel in zip(maps, kernels, strict=True) for r in kernel)
        require(is_exact, f"{entry.place}: a relation is missing")
        adjoint = [bar(row) for row in transpose(relations, height)]
        outgoing = local_maps(audit, ring, adjoint, len(relations), entry["adjoint"])
        parts = zip(audit.prime_powers, outgoing, incoming, strict=True)
        found.append([Homology(p, Divisors(a.ring, a.kernel, height), b.image) for (p, _), a, b in parts])
        incoming = outgoing
    return found


@fact
def charge_groups(audit: Audit) -> list[list[int] | None]:
    return [
        invariant_factors([part.orders() for part in parts]) if all(map(Homology.is_finite, parts)) else None
        for parts in homologies(audit)
    ]


@fact
def mobility(audit: Audit) -> dict[str, str]:
    points, names = homologies(audit)[0], lattice(audit).ring.variables
    if all(map(Homology.is_finite, points)):
        return dict.fromkeys(names, "all")
    found = {}
    for axis, entry in enumerate(audit.proof("mobility").items(len(names))):
        every, some = True, False
        for charges, part in zip(points, entry["parts"].items(len(points)), strict=True):
            mobile = _mobile_syndromes(lattice(audit), charges, axis, entry["polynomial"], part)
            every &= not any(map(mobile.remainder, charges.cycles.vectors))
            some |= any(map(charges.boundaries.remainder, mobile.vectors))
        found[names[axis]] = "all" if every else "some" if some else "none"
    return found


def _mobile_syndromes(
    code: Lattice, charges: Homology, axis: int, polynomial: Part, evidence: Part
) -> Divisors:
    """A basis of the syndromes that a regular polynomial takes into the image of ε.

    A polynomial is regular if it is in the axis's variable alone, and is not zero modulo p.
    """
    ring, height, p = charges.cycles.ring, len(code.terms), charges.p
    f = ring.vector(polynomial, 1)
    is_regular = any(c % p for c in f.values()) and not any(_across(ring, t, axis) for t in f)
    require(is_regular, f"{polynomial.place} is zero modulo a prime, or holds another variable")
    mobile = verified_basis(ring, evidence["basis"], charges.boundaries.vectors, height, height, axis)
    products = (ring.apply([syndrome], f) for syndrome in mobile.vectors)
    require(not any(map(charges.boundaries.remainder, products)), f"{evidence.place}: a charge does not move")
    # If a regular polynomial takes a further syndrome into this span, then so does h.
    h = {0: 1}
    for factor in {_regular_factor(mobile, syndrome, axis, p) for syndrome in mobile.vectors}:
        h = ring.apply([h], dict(factor))
    graph = [moved(h, i) | {height + i: 1} for i in range(height)] + mobile.vectors
    for vector in verified_basis(ring, evidence["colon"], graph, 2 * height, height).vectors:
        if all(t & POSITION >= height for t in vector):
            require(not mobile.remainder(moved(vector, -height)), f"{evidence.place}: a further charge moves")
    return mobile


def _across(ring: Ring, t: int, axis: int) -> int:
    """A term without its power of one variable."""
    return term(t & POSITION, (0 if i == axis else a for i, a in enumerate(ring.exponents(t))))


def _regular_factor(basis: Divisors, vector: Vector, axis: int, p: int) -> frozenset[tuple[int, int]]:
    """The leading coefficient, a polynomial in one variable, without its powers of p and of that variable."""
    lead = _across(basis.ring, min(vector, key=basis.rank), axis)
    coefficient = {t: c for t, c in vector.items() if _across(basis.ring, t, axis) == lead}
    power = math.gcd(basis.ring.modulus, *coefficient.values())
    regular = {t: c // power % p for t, c in coefficient.items() if c // power % p}
    return frozenset(moved(regular, -min(regular)).items())


def read_groups(claim: Part) -> list[list[int] | None]:
    return [None if group.value in (None, "infinite") else forms.counts(group) for group in claim.items()]


def judge_groups(audit: Audit, key: str, claimed: list[Any]) -> str | None:
    Part(claimed, f"code.claims.{key}").items(len(audit.code.ring.variables) - 1)
    if key not in audit.results:
        return None
    pairs = zip(claimed, charge_groups(audit), strict=True)
    holds = all(a == b if a is None or b is None else claims.is_isomorphic(audit, a, b) for a, b in pairs)
    return "proved" if holds else "refuted"


def read_mobility(claim: Part) -> dict[str, str]:
    words = {name: claim[name].text() for name in claim.names()}
    if not set(words.values()) <= {"all", "some", "none"}:
        claim.fail('each word must be "all", "some" or "none"')
    return words


def judge_mobility(audit: Audit, key: str, claimed: dict[str, str]) -> str | None:
    """Where there is no nontrivial point charge, it is as true that none moves as that all do."""
    if set(claimed) != set(audit.code.ring.variables):
        Part(claimed, f"code.claims.{key}").fail("this must have one word for each variable")
    if key in audit.results and charge_groups(audit)[0] == []:
        return "refuted" if "some" in claimed.values() else "proved"
    return None
