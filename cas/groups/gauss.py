"""Exact Gauss sums of quadratic forms of any size, by splitting the form into blocks of rank 1 and 2."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import PrimePower, prime_powers, valuation


class GaussSum(NamedTuple):
    """The complex number √norm · exp(2πi · phase). The phase is in eighths, and is 0 if the norm is."""

    norm: int
    phase: Fraction

    def __complex__(self) -> complex:
        return complex(self.norm**0.5 * np.exp(2j * np.pi * float(self.phase)))


def gauss_sum(upper: Array, denominator: int, size: int) -> GaussSum:
    """The sum of exp(2πi · aᵀ·upper·a / denominator) over a group of `size` elements."""
    shrinkage, eighths = 1, 0
    for part in prime_powers(denominator):
        # On the multiples of `rest`, the form is rest · aᵀ·upper·a / p^e.
        rest, modulus = denominator // part.modulus, part.modulus * (2 if part.prime == 2 else 1)
        gram = arrays.residues(arrays.residues(upper + upper.T, modulus) * (rest % modulus), modulus)
        mean = _local_mean(gram, part, modulus)
        if mean is None:
            return GaussSum(0, Fraction(0))
        shrinkage, eighths = shrinkage * mean[0], eighths + mean[1]
    return GaussSum(size * size // shrinkage, Fraction(eighths % 8, 8))


def _local_mean(gram: Array, part: PrimePower, modulus: int) -> tuple[int, int] | None:
    """(s, j) such that exp(2πi · aᵀ·gram·a / (2·p^e)) has mean exp(2πi·j/8) / √s. None if the mean is 0.

    The mean is the same over any free cover of the group, and multiplies over orthogonal blocks.
    """
    p, shrinkage, eighths, power = part.prime, 1, 0, 1
    # Bytes wrap around at a multiple of the modulus, so they need no reduction on the way.
    wraps = 256 % modulus == 0 and modulus < 256
    gram = gram.astype(np.uint8) if wraps else gram
    while len(gram):
        check_time()
        block = _least_block(gram, power * p)
        if block is None:
            power *= p
            if power < part.modulus:
                continue
            # What is left braids trivially, so the form is a character of it.
            return None if p == 2 and (np.diagonal(gram) % modulus).any() else (shrinkage, eighths)
        level = part.modulus // power
        pivot = [[int(gram[i, j]) // power for j in block] for i in block]
        if len(block) == 1:
            unit, adjugate = pivot[0][0], [[1]]
            shrinkage, eighths = shrinkage * level, eighths + _rank_one_phase(unit, p, level)
        else:
            (a, b), (_, c) = pivot
            unit, adjugate = a * c - b * b, [[c, -b], [-b, a]]
            shrinkage, eighths = shrinkage * level**2, eighths + _rank_two_phase(unit, p, level)
        for place, index in enumerate(block):
            gram[[place, index]] = gram[[index, place]]
            gram[:, [place, index]] = gram[:, [index, place]]
        border, gram = gram[: len(block), len(block) :] % modulus, gram[len(block) :, len(block) :]
        inverse = arrays.residues(np.array(adjugate, dtype=object) * pow(unit, -1, modulus), modulus)
        multiples = arrays.matmul(inverse, border // power, modulus).astype(gram.dtype)
        for row, multiple in zip(border, multiples, strict=True):
            touched = np.flatnonzero(row)
            rest = gram[touched] - np.outer(row[touched], multiple)
            gram[touched] = rest if wraps else rest % modulus
    return shrinkage, eighths


def _least_block(gram: Array, bound: int) -> list[int] | None:
    """A diagonal entry that `bound` does not divide, or else the indices i < j of such an entry."""
    if len(found := np.flatnonzero(np.diagonal(gram) % bound)):
        return [int(found[0])]
    for i, row in enumerate(gram):
        if len(found := np.flatnonzero(row % bound)):
            return [i, int(found[0])]
    return None


def _rank_one_phase(unit: int, p: int, level: int) -> int:
    """The phase in eighths of the form unit · a² / (2·level)."""
    odd = valuation(level, p) % 2
    if p == 2:
        return (1 if unit % 4 == 1 else -1) if odd else unit % 8
    return odd * ((0 if pow(2 * unit, (p - 1) // 2, p) == 1 else 4) + (2 if p % 4 == 3 else 0))


def _rank_two_phase(determinant: int, p: int, level: int) -> int:
    """For odd p the diagonal is divisible by p, so the block is hyperbolic. For p = 2 it is even."""
    return 4 if p == 2 and determinant % 8 == 3 and valuation(level, 2) % 2 else 0
