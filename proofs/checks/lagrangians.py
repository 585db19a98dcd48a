"""The numbers of boundaries and defects, from the verified spins. docs/methods.md derives the count."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..algebra.packed import Packed
from ..audit import Audit, fact
from .spins import form


class Block(NamedTuple):
    """An orthogonal summand on Z_{p^level}^rank.

    The Gauss sum of p^j·θ on it has the phase eighths[(level − j) % 2] for j < level.
    """

    level: int
    rank: int
    eighths: tuple[int, int]


def boundaries(audit: Audit) -> int:
    return math.prod(0 if blocks is None else _count(audit, p, blocks) for p, blocks in _splittings(audit))


def defects(audit: Audit) -> int:
    total = 1
    for p, blocks in _splittings(audit):
        mirror = [Block(level, rank, (-even, -odd)) for level, rank, (even, odd) in blocks or []]
        total *= 0 if blocks is None else _count(audit, p, blocks + mirror)
    return total


@fact
def _splittings(audit: Audit) -> list[tuple[int, list[Block] | None]]:
    return [(p, _split(audit, p, q)) for p, q in audit.prime_powers]


def _split(audit: Audit, p: int, q: int) -> list[Block] | None:
    """The blocks of the p-part modulo its radical, or None if the radical holds a fermion."""
    theory, modulus = form(audit), 2 * q if p == 2 else q
    space, cofactor = Packed(modulus, len(theory.spins), audit.spend), audit.d // q
    # On the multiples of the cofactor, θ(a) = aᵀ·rows·a / 2q.
    rows = {
        i: space.pack({j: cofactor * (2 * spin if i == j else b) for j, b in enumerate(braiding)})
        for i, (spin, braiding) in enumerate(zip(theory.spins, theory.braiding, strict=True))
    }

    def entry(i: int, j: int) -> int:
        return rows[i] >> j * space.width & (1 << space.width) - 1

    blocks, scale = [], 1
    for level in range(round(math.log(q, p)), 0, -1):
        while True:
            audit.spend((20 + 2 * space.cost) * len(rows))
            alone = ([i] for i in rows if entry(i, i) // scale % p)
            paired = ([i, j] for i in rows for j in rows if entry(i, j) // scale % p)
            if (pivots := next(alone, None) or next(paired, None)) is None:
                audit.spend(len(rows) ** 2)
                break
            if len(pivots) == 1:
                unit, adjugate = entry(pivots[0], pivots[0]) // scale, [[1]]
            else:
                a, b, _, c = (entry(i, j) // scale for i in pivots for j in pivots)
                unit, adjugate = a * c - b * b, [[c, -b], [-b, a]]
            blocks.append(Block(level, len(pivots), _phases(p, len(pivots), unit)))
            taken, inverse = [rows.pop(i) for i in pivots], pow(unit, -1, modulus)
            for i in rows:
                border = [entry(i, j) // scale for j in pivots]
                for row, weights in zip(taken, adjugate, strict=True):
                    factor = inverse * sum(u * v for u, v in zip(border, weights, strict=True))
                    rows[i] = space.add(rows[i], row, -factor)
        scale *= p
    return None if any(entry(i, i) for i in rows) else blocks


def _phases(p: int, rank: int, determinant: int) -> tuple[int, int]:
    if rank == 2:
        return 0, 4 * (p == 2 and determinant % 8 == 3)
    if p == 2:
        return determinant % 8, 2 - determinant % 4
    return 0, 2 * (p % 4 == 3) + 4 * (pow(2 * determinant, p // 2, p) != 1)


def _count(audit: Audit, p: int, blocks: list[Block]) -> int:
    """Keeps a weight for each class that is reached: the rank of each level, and whether it is odd."""
    e = max((block.level for block in blocks), default=1)
    audit.spend(e * len(blocks))
    ranks = [sum(b.rank for b in blocks if b.level == k) for k in range(e + 1)]
    odd = [p == 2 and any(b.rank == 1 for b in blocks if b.level == k) for k in range(e + 1)]
    phases = [sum(b.eighths[(b.level - j) % 2] for b in blocks if b.level > j) % 8 for j in range(e + 1)]
    if phases[0] or sum(k * rank for k, rank in enumerate(ranks)) % 2:
        return 0
    weights = defaultdict(Fraction, {(tuple(ranks), tuple(odd)): Fraction(1)})
    for _ in range(e - 1):
        current, weights, r = weights, defaultdict(Fraction), 0
        while current:
            previous, current, r = current, defaultdict(Fraction), r + 1
            for (n, o), weight in previous.items():
                audit.spend(e * (100 + sum(n) * e * p.bit_length() // 8))
                if len(n) > 3 or not o[-1]:
                    weights[_lowered(n, o)] += weight
                share = Fraction(p**r, (p**r - 1) * p ** (_length(n, 0) // 2))
                for stays_odd, bosons in _long_bosons(p, n, o, phases):
                    if bosons:
                        current[(*n[:-1], n[-1] - 2), (*o[:-1], stays_odd)] += weight * bosons * share
    audit.spend(sum(n[1] ** 2 * p.bit_length() ** 2 // 1000 for n, _ in weights))
    return int(sum(w * math.prod(1 + p**i for i in range(n[1] // 2 - o[1])) for (n, o), w in weights.items()))


def _length(ranks: tuple[int, ...], j: int) -> int:
    """The logarithm of the order of p^j·A."""
    return sum(k * rank for k, rank in enumerate(ranks[j:]))


def _lowered(ranks: tuple[int, ...], odd: tuple[bool, ...]) -> tuple[tuple[int, ...], tuple[bool, ...]]:
    merged = ranks[-3] + ranks[-1] if len(ranks) > 3 else 0
    return (*ranks[:-3], merged, ranks[-2]), (*odd[:-3], odd[-3] | odd[-1], odd[-2])


def _rational(p: int, eighths: int, length: int) -> Fraction:
    """The rational part of exp(2πi·eighths/8) / √(p^length)."""
    if eighths % 4 == 2 or (length + eighths) % 2:
        return Fraction(0)
    return Fraction(-1 if 2 < eighths < 6 else 1, p ** ((length + 1) // 2))


def _bosons(p: int, ranks: tuple[int, ...], odd: tuple[bool, ...], phases: list[int]) -> Fraction:
    e = len(ranks) - 1
    means = [0 if odd[j] else _rational(p, phases[j] * (j < e), _length(ranks, j)) for j in range(e + 1)]
    total = 1 + (p - 1) * sum(mean * p ** (e - j) for j, mean in enumerate(means))
    return Fraction(total * p ** _length(ranks, 0), p ** (e + 1))


def _long_bosons(
    p: int, ranks: tuple[int, ...], odd: tuple[bool, ...], phases: list[int]
) -> Iterator[tuple[bool, Fraction]]:
    """The bosons v of the greatest order, by whether the highest level of v^⊥/v is odd."""
    e, others = len(ranks) - 1, p ** (_length(ranks, 0) - ranks[-1])
    if e == 2 and odd[2]:
        short = Fraction(others, 2 << odd[1])
    else:
        short = p ** ranks[e] * _bosons(p, *_lowered(ranks, odd), phases)
    special = Fraction(0)
    if odd[e] and ranks[e] % 2 == 0:
        quarter = 0 if odd[e - 2] else _rational(2, phases[e - 2], ranks[e - 1])
        half = 0 if odd[e - 1] else 1 - phases[e - 1] % 4
        special = Fraction(others * (1 + 2 * quarter + half), 1 << e)
    yield odd[e], _bosons(p, ranks, odd, phases) - short - special
    yield False, special
