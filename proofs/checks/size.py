"""The number of qudits, and the logical qudits of a finite code or of a torus."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Sequence

from ..algebra.laurent import Vector, moved
from ..algebra.packed import Packed, Span
from ..audit import Audit, fact, look_up
from ..codes import Finite, Lattice, Torus, excitation_map
from ..reading import Invalid, Part, require
from . import needs
from .anyons import Anyons, anyons
from .order import lattice


def finite(audit: Audit) -> Finite:
    return audit.code.on_torus if isinstance(audit.code, Lattice) else audit.code


def _torus(audit: Audit) -> Torus:
    if (torus := lattice(audit).torus) is None:
        raise Invalid("this lattice code has no torus")
    return torus


def n(audit: Audit) -> int:
    require(not needs.is_error_model(audit), "an error model has no qudits")
    return audit.code.size * (_torus(audit).index if isinstance(audit.code, Lattice) else 1)


@fact
def logical_dimensions(audit: Audit) -> list[int]:
    evidence = audit.proof("size")
    is_gauge = evidence["method"].text() == "gauge"
    require(
        is_gauge == audit.code.is_subsystem and not needs.size(audit), "this method does not fit the code"
    )
    return look_up(audit.registry.size_methods, evidence["method"].text(), "method")(audit, evidence)


def degeneracy(audit: Audit) -> int:
    audit.spend((len(logical_dimensions(audit)) * (audit.d - 1).bit_length()) ** 2 // 100_000)
    return math.prod(itertools.starmap(pow, Counter(logical_dimensions(audit)).items()))


def k(audit: Audit) -> int | None:
    dimensions = logical_dimensions(audit)
    return len(dimensions) if set(dimensions) <= {audit.d} else None


def invariant_factors(parts: list[list[int]]) -> list[int]:
    """Joins the orders of cyclic groups, given as one list for each prime."""
    columns = itertools.zip_longest(*(sorted(part, reverse=True) for part in parts), fillvalue=1)
    return [math.prod(column) for column in columns][::-1]


def by_rows(audit: Audit, evidence: Part, code: Finite | None = None) -> list[int]:
    """The code space has dimension d^n / |S|.

    Where S has as many elements as its rank modulo p allows, it is free, and so is S^⊥/S. Otherwise
    conjugate pairs of logical operators give a quotient of S^⊥/S, which is all of it if the sizes agree.
    """
    code = code or finite(audit)
    spans = [code.span(q) for _, q in audit.prime_powers]
    if "dimensions" not in evidence:
        ranks = {q: len(code.span(p).rows) for p, q in audit.prime_powers}
        require(all(code.span(q).size == q**r for q, r in ranks.items()), "the logical operators are missing")
        return invariant_factors([[q] * (code.size - r) for q, r in ranks.items()])
    d, dimensions = audit.d, [entry.integer(2) for entry in evidence["dimensions"].items()]
    count = len(dimensions)
    require(
        all(b % a == 0 for a, b in itertools.pairwise([*dimensions, d])),
        "a dimension does not divide the next",
    )
    x, z = (code.ring.vectors(evidence[key], 2 * code.size, count) for key in "xz")
    commutators = excitation_map(code.ring, x + z, code.size)
    for i, operator in enumerate(x + z):
        require(not code.syndrome(operator), "a logical operator violates a stabilizer")
        share = d // dimensions[i % count]
        expected = {i + count: d - share} if i < count else {i - count: share}
        require(code.ring.apply(commutators, operator) == expected, "the logical operators are not in pairs")
    whole = math.prod(dimensions) * math.prod(span.size for span in spans) == d**code.size
    require(whole, "a logical operator is missing")
    return dimensions


def by_anyons(audit: Audit, evidence: Part) -> list[int]:
    """The logical operators are the homology of A → A² → A, a ↦ (−Va, Ua) and (a, b) ↦ Ua + Vb.

    U + 1 and V + 1 are the translations by the periods, and constraints count as stabilizers.
    """
    code = lattice(audit)
    theory = Anyons(audit, evidence["anyons"], len(code.terms)) if code.constraints else anyons(audit)
    return closed_strings(audit, theory, _torus(audit).periods)


def closed_strings(audit: Audit, theory: Anyons, periods: Iterable[Sequence[int]]) -> list[int]:
    rank, ring = theory.rank, theory.integers
    u, v = (less_identity(theory, period) for period in periods)
    units = [moved(theory.embedded({i: 1}), start) for start in (0, rank) for i in range(rank)]
    boundaries = [ring.scaled(b, -1) | moved(a, rank) for a, b in zip(u, v, strict=True)]
    parts = []
    for p, q in audit.prime_powers:
        space, orders = Packed(q, 3 * rank, audit.spend), list[int]()
        inner = Span(space, map(space.pack, boundaries)).size * Span(space, map(space.pack, u + v)).size
        power, sizes = 1, []
        while power <= q:
            # The span of these has size |image|·|power·cycles + boundaries|.
            graph = (ring.scaled(a, power) | moved(b, 2 * rank) for a, b in zip(units, u + v, strict=True))
            sizes.append(Span(space, map(space.pack, [*boundaries, *graph])).size // inner)
            power *= p
        # |p^j·H| / |p^(j+1)·H| is p for each cyclic factor of order above p^j, and these come in pairs.
        for j, (larger, smaller) in enumerate(itertools.pairwise(sizes)):
            count = next(i for i in itertools.count() if smaller * p ** (2 * i) >= larger)
            orders[:count] = [p ** (j + 1)] * count
        parts.append(orders)
    return invariant_factors(parts)


def less_identity(theory: Anyons, period: Sequence[int]) -> list[Vector]:
    """The translation by a vector with no negative entry, less the identity, with its columns embedded."""
    space = theory.space
    total = identity = [space.pack({i: 1}) for i in range(theory.rank)]
    for bit in reversed(range(max(period).bit_length())):
        total = space.product(total, total)
        for matrix, length in zip(theory.translations, period, strict=True):
            total = space.product(total, matrix) if length >> bit & 1 else total
    return [theory.embedded(space.unpack(space.add(a, b, -1))) for a, b in zip(total, identity, strict=True)]
