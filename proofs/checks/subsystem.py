"""The logical and the gauge qudits of a subsystem code, and its transparent anyons."""

import cmath
import itertools
import math
from fractions import Fraction

from ..algebra.laurent import Vector, moved
from ..algebra.packed import Packed, Span
from ..audit import Audit
from ..codes import Finite
from ..reading import Part, require
from .anyons import anyons
from .size import finite, invariant_factors
from .spins import form, spin_counts


def _cyclic_orders(p: int, space: Packed, vectors: list[Vector]) -> list[int]:
    """Of a span. |p^j·A| / |p^(j+1)·A| is p for each cyclic factor of order above p^j."""
    packed, orders, sizes = [*map(space.pack, vectors)], list[int](), list[int]()
    while not sizes or sizes[-1] > 1:
        sizes.append(Span(space, packed).size)
        packed = [space.add(0, vector, p) for vector in packed]
    for j, (larger, smaller) in enumerate(itertools.pairwise(sizes)):
        count = round(math.log(larger // smaller, p))
        orders[:count] = [p ** (j + 1)] * count
    return orders


def _paired_orders(code: Finite, p: int, q: int, operators: list[Vector]) -> list[int]:
    """Modulo its centre, a group is the span of its table of commutators. Each qudit gives that two
    factors."""
    group = Finite(code.ring, code.size, operators)
    return _cyclic_orders(
        p, code.space(q, len(operators), len(operators)), [*map(group.syndrome, operators)]
    )[::2]


def by_gauge(audit: Audit, evidence: Part) -> list[int]:
    code = finite(audit)
    require(code.is_subsystem, "this is no subsystem code")
    return invariant_factors([_paired_orders(code, p, q, code.labels(q)) for p, q in audit.prime_powers])


def gauge_dimensions(audit: Audit) -> list[int]:
    code = finite(audit)
    require(code.is_subsystem, "this is no subsystem code")
    return invariant_factors([_paired_orders(code, p, q, code.trivial.terms) for p, q in audit.prime_powers])


def transparent_anyons(audit: Audit) -> list[int]:
    """The kernel of the braiding is the rows of its graph that end before the braiding's entries."""
    theory, parts = anyons(audit), []
    rows = enumerate(form(audit).braiding)
    graph = [theory.embedded({i: 1}) | moved(dict(enumerate(row)), theory.rank) for i, row in rows]
    for p, q in audit.prime_powers:
        space = Packed(q, 2 * theory.rank, audit.spend)
        kernel = [
            space.unpack(row)
            for i, row in Span(space, map(space.pack, graph)).rows.items()
            if i < theory.rank
        ]
        parts.append(_cyclic_orders(p, space, kernel))
    return invariant_factors(parts)


def central_charge(audit: Audit) -> int | None:
    """The Gauss sum is 0, or at least 1 in size and in one of eight directions. So rounding cannot change
    it."""
    counts = spin_counts(audit).items()
    total = sum(count * cmath.exp(2j * math.pi * Fraction(spin)) for spin, count in counts)
    return round(4 * cmath.phase(total) / math.pi) % 8 if abs(total) > 0.5 else None
