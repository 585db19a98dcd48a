"""The order of an automorphism of a finite abelian group, at a cost that does not grow with it."""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError
from stabcas.cas.groups.abelian import AbelianGroup
from stabcas.cas.modules.submodule import kernel
from stabcas.cas.rings import arrays, backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import partial_factors, prime_powers
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring


class Period(NamedTuple):
    """`value` is a multiple of the order, and is the order itself unless some factors `resisted` factoring.

    The automorphism to the power value / q is not the identity, for each q in `primes` and in `resisted`.
    """

    value: int
    primes: tuple[int, ...]
    resisted: tuple[int, ...]

    @property
    def exact(self) -> bool:
        return not self.resisted


def automorphism_order(group: AbelianGroup, automorphism: Array, *, cyclic: Array | None = None) -> Period:
    """The least n > 0 for which the n-th power is the identity.

    `cyclic` saves time: columns that generate the group under maps that commute with the automorphism.
    """
    primes: Counter[int] = Counter()
    resisted: Counter[int] = Counter()
    for part in prime_powers(group.exponent):
        p = part.prime
        inside = [i for i, order in enumerate(group.orders) if order % p == 0]
        local = AbelianGroup(math.gcd(group.orders[i], part.modulus) for i in inside)
        action = local.reduce(automorphism[np.ix_(inside, inside)])
        found: Counter[int] = Counter()
        minimal = minimal_polynomial(
            arrays.residues(action, p), p, None if cyclic is None else cyclic[inside]
        )
        for factor, multiplicity in backends.univariate_factors(minimal, p):
            proved, unproved = _order_of_root(factor, p)
            found, resisted = found | proved, resisted | unproved
            while p ** found[p] < multiplicity:
                found[p] += 1
        if part.exponent > 1:
            # What acts trivially modulo p has an order that is a power of p.
            rest = local.power(action, _product(found) * _product(resisted))
            while not np.array_equal(rest, local.identity()):
                rest = local.power(rest, p)
                found[p] += 1
        primes |= found
    value = math.lcm(_product(primes), *(q**k for q, k in resisted.items()))
    return Period(value, tuple(sorted(+primes)), tuple(sorted(resisted)))


def _product(factors: Counter[int]) -> int:
    return math.prod(q**k for q, k in factors.items())


def minimal_polynomial(action: Array, p: int, cyclic: Array | None) -> backends.Univariate:
    """Modulo a prime, as a FLINT polynomial. `cyclic` is as in `automorphism_order`."""
    if cyclic is None:
        return backends.minimal_polynomial(action.tolist(), p)
    result = backends.univariate([1], p)
    for start in cyclic.T:
        polynomial = _annihilator(Matrix(Ring(p), action), arrays.residues(start, p))
        result *= polynomial // polynomial.gcd(result)
    return result


def _annihilator(action: Matrix, start: Array) -> backends.Univariate:
    """The polynomial of least degree in `action` that kills `start`."""
    p, size, (rows, columns, _, values) = action.ring.modulus, action.height, action.terms
    orbit = start.reshape(1, size)
    while True:
        known = len(orbit)
        orbit = np.concatenate([orbit, arrays.zeros((min(3 * known + 2, size + 1 - known), size), p)])
        for k in range(known, len(orbit)):
            check_time()
            np.add.at(orbit[k], rows, arrays.residues(values * orbit[k - 1, columns], p))
            orbit[k] %= p
        # Higher powers come first, so the least relation is the one of least degree.
        relations = kernel(Matrix(action.ring, orbit[::-1].T))
        if relations.width:
            return backends.univariate(relations[:, 0].to_array()[::-1, 0].tolist(), p)


def _order_of_root(irreducible: backends.Univariate, p: int) -> tuple[Counter[int], Counter[int]]:
    """The factors of the order of x modulo an irreducible of degree k, which divides p^k − 1."""
    if not int(irreducible.coeffs()[0]):
        raise InputError("this homomorphism is not invertible, so it has no order")
    k, x = irreducible.degree(), backends.univariate([0, 1], p)
    primes: Counter[int] = Counter()
    resisted: Counter[int] = Counter()
    for divisor in (j for j in range(1, k + 1) if k % j == 0):
        proved, unproved = _cyclotomic_factors(divisor, p)
        primes, resisted = primes + proved, resisted + unproved
    order = p**k - 1
    for factors in (resisted, primes):
        for q in list(factors):
            check_time()
            while factors[q] and x.pow_mod(order // q, irreducible) == 1:
                order //= q
                factors[q] -= 1
    return +primes, +resisted


@lru_cache(maxsize=1024)
def _cyclotomic_factors(k: int, p: int) -> tuple[Counter[int], Counter[int]]:
    return partial_factors(backends.cyclotomic_value(k, p))
