"""Division with remainder of Laurent polynomials, on their terms. FLINT's needs a prime modulus."""

import heapq
from operator import add, neg, sub

from stabcas.cas.deadline import check_time
from stabcas.cas.rings.backends import Terms
from stabcas.cas.rings.integers import prime_powers


def least_exponents(terms: Terms) -> tuple[int, ...]:
    return tuple(map(min, zip(*terms, strict=True)))


def shifted(terms: Terms, by: tuple[int, ...]) -> Terms:
    return {tuple(map(add, m, by)): c for m, c in terms.items()}


def cleared(terms: Terms) -> Terms:
    """The translate in which the least exponent of each variable is 0."""
    return shifted(terms, tuple(map(neg, least_exponents(terms))))


def can_divide_by(terms: Terms, d: int) -> bool:
    """Whether the leading coefficient is a unit, and no prime of d changes the least exponents."""
    residues = ({m: c for m, c in terms.items() if c % part.prime} for part in prime_powers(d))
    return all(
        rest and max(rest) == max(terms) and least_exponents(rest) == least_exponents(terms)
        for rest in residues
    )


def divide(dividend: Terms, divisor: Terms, d: int) -> tuple[Terms, Terms]:
    """The quotient and the remainder. `can_divide_by(divisor, d)` must hold."""
    origin, divisor = least_exponents(divisor), cleared(divisor)
    quotient: Terms = {}
    rest, lead = dict(dividend), max(divisor)
    used = [axis for axis in range(len(origin)) if any(m[axis] for m in divisor)]

    def cancel(pivot: tuple[int, ...], bound: tuple[int, ...], way: int) -> None:
        """Cancels by the divisor's term `pivot` each term from `bound` up (`way` = 1) or down (−1)."""
        unit, heap = pow(divisor[pivot], -1, d), sorted(tuple(-way * a for a in m) for m in rest)
        while heap:
            check_time()
            m = tuple(-way * a for a in heapq.heappop(heap))
            if rest[m] and all(way * m[axis] >= way * bound[axis] for axis in used):
                step, factor = tuple(map(sub, m, pivot)), rest[m] * unit % d
                quotient[step] = quotient.get(step, 0) + factor
                for n, c in shifted(divisor, step).items():
                    if n not in rest:
                        heapq.heappush(heap, tuple(-way * a for a in n))
                    rest[n] = (rest.get(n, 0) - factor * c) % d

    if len(used) == 1:
        # The constant term removes the negative powers, which makes the remainder unique.
        cancel(min(divisor), (-1,) * len(origin), -1)
    floor = least_exponents({m: c for m, c in rest.items() if c} | {(0,) * len(origin): 1})
    cancel(lead, tuple(map(add, lead, floor)), 1)
    return shifted(quotient, tuple(map(neg, origin))), rest
