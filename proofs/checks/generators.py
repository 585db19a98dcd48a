"""A claim of spins or braiding holds if some generators of the stated orders have them."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ..algebra.laurent import Vector
from ..algebra.packed import Packed, Span
from ..audit import Audit, fact
from ..reading import Part, require
from .anyons import anyons
from .forms import read_turn
from .spins import Form, form, linear_values


def _claimed(audit: Audit) -> tuple[list[Fraction] | None, list[list[Fraction]] | None]:
    """The claimed spins and braiding, as numerators over d."""
    claims = audit.keys["claims"]

    def numerators(row: Part) -> list[Fraction]:
        return [read_turn(entry) * audit.d for entry in row.items()]

    spins = numerators(claims["spins"]) if "spins" in claims else None
    return spins, [*map(numerators, claims["braiding"].items())] if "braiding" in claims else None


def _are_independent(audit: Audit, chosen: Sequence[Vector]) -> bool:
    """Whether the anyons are independent, and have the orders of the first generators."""
    theory, size = anyons(audit), 1
    embedded = [theory.embedded(anyon) for anyon in chosen]
    for _, q in audit.prime_powers:
        space = Packed(q, theory.rank, audit.spend)
        size *= Span(space, map(space.pack, embedded)).size
    orders = theory.orders[: len(chosen)]
    return size == math.prod(orders) and not any(map(theory.integers.scaled, embedded, orders))


@fact
def has_claimed_generators(audit: Audit) -> bool:
    theory, (spins, braiding) = anyons(audit), _claimed(audit)
    basis = theory.integers.vectors(audit.proof("claimed_generators"), theory.rank, theory.rank)
    found = form(audit).on(basis)
    return (
        spins in (None, found.spins) and braiding in (None, found.braiding) and _are_independent(audit, basis)
    )


@fact
def claimed_generators_exist(audit: Audit) -> bool:
    """Tries every list of generators, unless a cheaper obstacle refutes the claims."""
    theory, true, (spins, braiding) = anyons(audit), form(audit), _claimed(audit)
    d, orders, rank = audit.d, theory.orders, theory.rank
    rows = [row for row in (spins, *(braiding or [])) if row is not None]
    if any(len(row) != rank or any(a.denominator > 1 for a in row) for row in rows):
        return False
    if braiding is not None and (
        len(braiding) != rank or braiding != [*map(list, zip(*braiding, strict=True))]
    ):
        return False
    all_spins = true.all_spins(orders)
    if spins is not None and not set(spins) <= set(all_spins):
        return False
    if spins is not None and braiding is not None:
        upper = (
            {j: int(a) for j, a in enumerate(row[:i])} | {i: int(spins[i])} for i, row in enumerate(braiding)
        )
        claimed = Form(true.space, [*map(true.space.pack, upper)])
        if claimed.braiding != braiding or Counter(claimed.all_spins(orders)) != Counter(all_spins):
            return False
    audit.spend(len(all_spins) * rank * 10)
    elements = [dict(enumerate(a[::-1])) for a in itertools.product(*map(range, orders[::-1]))]

    def extend(chosen: list[Vector], mutual: list[list[int]]) -> bool:
        j = len(chosen)
        if j == rank:
            return True
        for number, (anyon, spin) in enumerate(zip(elements, all_spins, strict=True)):
            audit.spend(10 + j)
            if spins is not None and spins[j] != spin:
                continue
            if braiding and braiding[j][: j + 1] != [*(row[number] for row in mutual), 2 * spin % d]:
                continue
            audit.spend(200 * rank)
            weights = [sum(row[i] * c for i, c in anyon.items()) for row in true.braiding]
            if _are_independent(audit, [*chosen, anyon]) and extend(
                [*chosen, anyon], [*mutual, linear_values(weights, orders, d)]
            ):
                return True
        return False

    return extend([], [])


def judge(audit: Audit, key: str, claim: object) -> str | None:
    """The verdict on spins or braiding that are not those of the stated generators."""
    if audit.results.get(key, claim) == claim:
        return None
    if "claimed_generators" in audit.evidence:
        require(has_claimed_generators(audit), "the given generators do not fit the claims")
        return "proved"
    if Part(audit.results["claims"], "results.claims").get(key, None).value == "undecided":
        return "undecided"
    return "proved" if claimed_generators_exist(audit) else "refuted"
