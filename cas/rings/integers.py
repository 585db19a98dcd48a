"""Factoring with a fixed effort, and the Chinese remainder split of Z_d."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import LimitError, brief
from stabcas.cas.rings import backends

# The effort is counted in bits and not in seconds, so that every machine gives the same answer.
SIEVE_BITS = 170
PROOF_BITS = 1024
_TRIAL_BOUND = 1000


class PrimePower(NamedTuple):
    """A factor Z_{p^e} of Z_d. `idempotent` is 1 in this factor and 0 in the others."""

    prime: int
    exponent: int
    idempotent: int

    @property
    def modulus(self) -> int:
        return int(self.prime**self.exponent)


def partial_factors(n: int) -> tuple[Counter[int], Counter[int]]:
    """Writes n > 0 as a product of proved primes and of factors that resisted, with multiplicities."""
    primes: Counter[int] = Counter()
    resisted: Counter[int] = Counter()
    for q in range(2, _TRIAL_BOUND):
        if q * q > n:
            primes.update([n] if n > 1 else [])
            return primes, resisted
        while n % q == 0:
            primes[q] += 1
            n //= q
    for factor, power in backends.smooth_factors(n, 32 if n.bit_length() <= PROOF_BITS else 16):
        check_time()
        if factor.bit_length() <= PROOF_BITS and backends.is_prime(factor):
            primes[factor] += power
        elif factor.bit_length() <= SIEVE_BITS:
            for q, k in backends.prime_factors(factor):
                primes[q] += k * power
        else:
            resisted[factor] += power
    return primes, resisted


@lru_cache(maxsize=1024)
def prime_powers(d: int) -> tuple[PrimePower, ...]:
    """The factors of Z_d, by increasing prime. There are none for d = 1."""
    primes, resisted = partial_factors(d)
    if resisted:
        raise LimitError(f"cannot factor {brief(d)}: it has a composite factor of over {SIEVE_BITS} bits")
    parts = []
    for p, e in sorted(primes.items()):
        rest = d // p**e
        parts.append(PrimePower(p, e, rest * pow(rest, -1, p**e) % d))
    return tuple(parts)


def is_prime(d: int) -> bool:
    return [part.exponent for part in prime_powers(d)] == [1]


def is_squarefree(d: int) -> bool:
    return all(part.exponent == 1 for part in prime_powers(d))


def valuation(n: int, p: int) -> int:
    """The number of times that p divides n, for n ≠ 0."""
    count = 0
    while n % p == 0:
        n //= p
        count += 1
    return count


def invariant_factors(orders: list[int] | tuple[int, ...]) -> tuple[int, ...]:
    """The invariant factors, each dividing the next, of a product of cyclic groups of these orders."""
    powers: dict[int, list[int]] = {}
    for order, count in Counter(orders).items():
        for part in prime_powers(order):
            powers.setdefault(part.prime, []).extend([part.modulus] * count)
    factors = [1] * max(map(len, powers.values()), default=0)
    for column in powers.values():
        for i, power in enumerate(sorted(column, reverse=True)):
            factors[i] *= power
    return tuple(reversed(factors))
