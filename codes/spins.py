"""Topological spins by the T-junction (Sec. IV D of arXiv:2312.11170), with legs of infinite length.

Each leg repeats one hop along its direction. Two legs can then meet only inside the smallest box that
holds every first hop, so the commutators of the infinite legs are those of their parts in that box.
"""

import itertools
from typing import NamedTuple

import numpy as np

from stabcas.cas import LimitError, Matrix
from stabcas.cas.deadline import check_time
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array

MAX_JUNCTION_ENTRIES = 300_000_000
LEFT, DOWN, RIGHT, UP = (-1, 0), (0, -1), (1, 0), (0, 1)


class Hop(NamedTuple):
    """ε(operators) = x^step·syndromes·types − syndromes: each anyon generator moves by one cell.

    Column j of `types` is what generator j has become there, as seen from its new cell.
    """

    step: tuple[int, int]
    operators: Matrix
    types: Array


def t_junction(left: Hop, down: Hop, right: Hop) -> Array:
    """The matrix T over Z_d for which the anyon with coordinates a has spin aᵀ·T·a / d."""
    d, (height, rank) = left.operators.ring.modulus, left.operators.shape
    reach = np.concatenate([hop.operators.terms.exponents for hop in (left, down, right)])
    if not len(reach):
        return arrays.zeros((rank, rank), d)
    low = reach.min(axis=0)
    sides = reach.max(axis=0) - low + 1
    if int(sides[0]) * int(sides[1]) * height * rank > MAX_JUNCTION_ENTRIES:
        raise LimitError(
            f"{rank} anyon generators whose hops span {sides[0]}×{sides[1]} cells are past the limit"
        )
    u1, u2, u3 = (_leg(hop, low, sides) for hop in (left, down, right))
    # [U3, U1] is the transpose of −[U1, U3], and a quadratic form does not see a transpose.
    difference = u2 - u3
    np.add(difference, d, out=difference, where=difference < 0)
    return arrays.residues(_commutators(u1, difference, d) + _commutators(u2, u3, d), d)


def _leg(hop: Hop, low: Array, sides: Array) -> Array:
    """The part of each generator's leg in the box, indexed by (x, y, Pauli row, generator)."""
    d, (rows, columns, exponents, values) = hop.operators.ring.modulus, hop.operators.terms
    leg = np.zeros((*sides.tolist(), *hop.operators.shape), np.int8 if d < 64 else arrays.dtype_for(d))
    leg[exponents[:, 0] - low[0], exponents[:, 1] - low[1], rows, columns] = values
    # leg(a) = hop(a) + x^step·leg(types·a), which is solved one line of the box at a time.
    lines = (leg if hop.step[0] else leg.swapaxes(0, 1))[:: sum(hop.step)]
    types = arrays.exact_floats(hop.types, len(hop.types), d)
    for previous, line in itertools.pairwise(lines):
        check_time()
        used = previous.any(axis=2)
        line[used] = arrays.residues(line[used] + arrays.matmul(previous[used], types, d), d)
    return leg


def _commutators(first: Array, second: Array, d: int) -> Array:
    rank = first.shape[-1]
    (x1, z1), (x2, z2) = (
        [half.reshape(-1, rank) for half in np.split(leg, 2, axis=2)] for leg in (first, second)
    )
    return arrays.residues(_overlap(x1, z2, d) - _overlap(z1, x2, d), d)


def _overlap(first: Array, second: Array, d: int) -> Array:
    check_time()
    shared = np.flatnonzero(first.any(axis=1) & second.any(axis=1))
    return arrays.matmul(first[shared].T, second[shared], d)
