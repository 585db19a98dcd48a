"""The logical qudits and the distance of a product, from its factors, for a squarefree d."""

import copy
from typing import NamedTuple

from ..algebra.laurent import Ring
from ..audit import Audit
from ..codes import Finite
from ..kinds.products.chains import Chain, all_pairs, checks, concatenate, dual, shifted, tensor
from ..kinds.products.factors import MAX_DEGREE, read_degree, read_maps
from ..reading import Part, canonical, require
from .distance import sector_bounds
from .size import finite, invariant_factors


class Summand(NamedTuple):
    """H^i ⊗ H^j modulo a prime, where neither is zero. `codes` are the factors at those degrees."""

    prime: int
    degrees: tuple[int, int]
    codes: list[Finite]
    dimension: int


class Product(NamedTuple):
    factors: list[Chain]
    summands: list[Summand]
    is_dual: bool
    is_concatenated: bool


def _product(audit: Audit, code: Finite, part: Part) -> Product:
    """Verifies that the code's generators are those of the product described."""
    if (key := (code, canonical(part.value))) in audit.facts:
        return Product(*audit.facts[key])
    require(all(p == q for p, q in audit.prime_powers), "the Künneth formula needs a squarefree dimension")
    ring, degree = code.ring, read_degree(part, 0)
    is_dual, is_concatenated = (part[name].typed(bool, "true or false") for name in ("dual", "concatenated"))
    left, right = (
        read_maps(part[side]["maps"], ring, part[side]["start"].integer(-MAX_DEGREE, MAX_DEGREE))
        for side in ("left", "right")
    )
    if is_concatenated:
        require(not degree and left.get(0) and right.get(0), "a concatenated code has its qudits at degree 0")
        whole, blocks = concatenate(audit, ring, left, right), [0]
    else:
        p, q = (entry.integer(1) for entry in part["cells"].items(2))
        whole, sides = tensor(
            ring, left, right, lambda i, j: all_pairs(ring, len(left[i]), len(right[j]), (p, q))
        )
        whole, blocks = shifted(whole, degree), sorted(set(sides.get(degree, [])))
    size, terms = checks(dual(whole) if is_dual else whole)
    stated, rebuilt = ({frozenset(v.items()) for v in vectors if v} for vectors in (code.terms, terms))
    require(
        size == code.size and stated == rebuilt, "the code is not the product that the evidence describes"
    )
    summands = []
    for p, _ in audit.prime_powers:
        for i in blocks:
            codes = [_modulo(ring.over(p), left, i), _modulo(ring.over(p), right, degree - i)]
            first, second = (factor.size - len(factor.span(p).rows) for factor in codes)
            summands += [Summand(p, (i, degree - i), codes, first * second)] * bool(first * second)
    audit.facts[key] = product = Product([left, right], summands, is_dual, is_concatenated)
    return product


def _modulo(field: Ring, complex_: Chain, degree: int) -> Finite:
    size, terms = checks(complex_, degree)
    return Finite(field, size, [*map(field.scaled, terms)])


def by_kunneth(audit: Audit, evidence: Part) -> list[int]:
    summands = _product(audit, finite(audit), evidence["product"]).summands
    return invariant_factors(
        [[p] * sum(s.dimension for s in summands if s.prime == p) for p, _ in audit.prime_powers]
    )


def by_factors(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    """In each summand, a logical operator is as heavy as the factors' are.

    Where one factor has no checks of the operator's type, or the code is concatenated, the weights multiply.
    """
    require(sector in ("x", "z"), "the factors bound one type of operator at a time")
    product = _product(audit, code, evidence["product"])
    is_x = (sector == "x") != product.is_dual
    given = {
        (part["prime"].integer(), part["degree"].integer()): part for part in evidence["summands"].items()
    }
    for p, degrees, codes, _ in product.summands:
        require((p, degrees[0]) in given, f"the summand at degree {degrees[0]} modulo {p} has no bound")
        local = copy.copy(audit)
        local.d, local.prime_powers = p, [(p, p)]
        a, b = (
            sector_bounds(local, factor, "x" if is_x else "z", given[p, degrees[0]][side]).lower
            for side, factor in zip(("left", "right"), codes, strict=True)
        )
        audit.steps = local.steps
        checked = all(f.get(n - 1 if is_x else n + 1) for f, n in zip(product.factors, degrees, strict=True))
        bound = max(a, b) if checked and not product.is_concatenated else a * b
        require(lower <= bound, f"the factors give the lower bound {bound}, not {lower}")
