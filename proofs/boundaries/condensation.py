"""Which anyons condense: those whose strings, times an operator near the cut, violate no term there."""

import itertools
import math
from collections.abc import Iterator, Sequence

from ..algebra.groebner import Divisors
from ..algebra.laurent import POSITION, Vector, moved, term
from ..audit import Audit
from ..checks import spins
from ..checks.anyons import anyons
from ..codes import excitation_map
from ..reading import Part, require
from .completeness import edge_of, prime_powers, strip_of, violation_maps
from .edges import Side, Strip


def syndromes(audit: Audit) -> list[list[list[int]]]:
    """The generators in which anyons are written, each as a list of [term, x, y, power]."""
    ring = audit.code.ring
    listed = (
        [[t & POSITION, *ring.exponents(t), c] for t, c in each.items()] for each in anyons(audit).syndromes
    )
    return [*map(sorted, listed)]


def left_anyons(audit: Audit) -> dict[str, object]:
    left = edge_of(audit).sides[0].audit
    require(left is not audit, "there is no second code")
    theory = {
        "fusion_group": anyons(left).orders,
        "spins": spins.spins(left),
        "braiding": spins.braiding(left),
    }
    return {**theory, "syndromes": syndromes(left)}


def condensed(audit: Audit) -> list[list[int]]:
    """The pairs of an anyon and its string's violations, modulo those of local operators, form a group.

    The anyons that condense are those paired with no violation, and their number is a ratio of orders.
    """
    strip, edge = strip_of(audit), edge_of(audit)
    line, height = edge.line, len(strip.listed + strip.bulk)
    orders = [order for side in edge.sides for order in anyons(side.audit).orders]

    def embedded(anyon: Vector) -> Vector:
        return {height + i: c * (line.modulus // orders[i]) for i, c in anyon.items()}

    stated = [anyon.integers(len(orders)) for anyon in Part(audit.results["condensed"], "condensed").items()]
    named = [embedded(dict(enumerate(anyon))) for anyon in stated]
    excitations, violations, pairs, first = excitation_map(line, strip.listed, strip.size), [], [], 0
    for side in edge.sides:
        for anyon, string in _strings(strip, side):
            violations.append(line.apply(excitations, string))
            pairs.append(violations[-1] | embedded(moved(anyon, first)))
        first += anyons(side.audit).rank
    for (p, _), local in zip(prime_powers(audit), violation_maps(audit), strict=True):
        total, with_named, seen, size = (
            _order(each, local.image, p) for each in (pairs, pairs + named, violations, named)
        )
        require(with_named == total, "the string of a named anyon cannot end on the cut")
        require(total == seen * size, "an anyon outside the named subgroup condenses too")
    return stated


def _strings(strip: Strip, side: Side) -> Iterator[tuple[Vector, Vector]]:
    """Anyons that generate a side's group, as read at the origin, each with a string that goes inward.

    The strings are infinite both ways, and so violate no bulk term. Only their parts in the strip are made.
    """
    edge, theory, ring = strip.edge, anyons(side.audit), side.audit.code.ring
    hop = theory.hops["left" if edge.normal[0] else "down"]
    rate = side.facing * edge.height_of(hop.step)
    depths = [abs(factor.depth) for operator in hop.operators for factor in edge.embedded(side, operator)]
    reach = (max(depths, default=0) + strip.width) // abs(rate) + 1
    ring.spend(100 * reach * theory.rank)
    for j in range(theory.rank):
        carried, anyon, factors = {j: 1}, {j: 1}, []
        for k in range(-reach, reach):
            if k == 0:
                anyon = carried
            operator = moved(ring.apply(hop.operators, carried), term(0, [k * a for a in hop.step]))
            factors += [factor for factor in edge.embedded(side, operator) if 0 <= factor.depth < strip.width]
            carried = theory.integers.apply(hop.types, carried)
        yield anyon, edge.line.scaled(strip.flat(factors), 1 if rate > 0 else -1)


def _order(vectors: Sequence[Vector], modulo: Divisors, p: int) -> int:
    """The order of the group that the vectors generate over the integers, in a quotient modulo a power of p.

    Each multiple enlarges the group by a factor of 1 or p, and by p exactly if its remainder, divided by the
    earlier ones, keeps a new leading term or a new power of p on it.
    """
    ring, leads = modulo.ring, dict[tuple[int, int], Vector]()
    powers = list(itertools.takewhile(ring.modulus.__gt__, (p**k for k in itertools.count())))
    for vector, multiple in itertools.product(vectors, reversed(powers)):
        rest = modulo.remainder(ring.scaled(vector, multiple))
        while rest:
            t = min(rest, key=modulo.rank)
            power = math.gcd(rest[t], ring.modulus)
            pivot = leads.setdefault((t, power), rest)
            if pivot is rest:
                break
            rest = modulo.remainder(
                ring.add(rest, pivot, -(rest[t] // power) * pow(pivot[t] // power, -1, p))
            )
    return int(p ** len(leads))
