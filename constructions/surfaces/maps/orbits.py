"""Orbits and two-colourings of points under permutations.

Importing scipy's `connected_components` takes longer than certifying a small surface code does.
"""

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array


def least_in_orbit(*permutations: Array) -> Array:
    """For each point, the least point that the permutations take it to."""
    least = np.arange(len(permutations[0]))
    sources, targets = np.tile(least, len(permutations)), np.concatenate(permutations)
    while len(sources):
        check_time()
        np.minimum.at(least, np.maximum(sources, targets), np.minimum(sources, targets))
        while not np.array_equal(higher := least[least], least):
            least = higher
        apart = least[sources] != least[targets]
        sources, targets = least[sources[apart]], least[targets[apart]]
    return least


def orbit_numbers(*permutations: Array) -> Array:
    """For each point, the number of its orbit. Orbits are in the order of their least points."""
    least = least_in_orbit(*permutations)
    numbers: Array = np.cumsum(least == np.arange(len(least))) - 1
    return numbers[least]


def first_points(numbers: Array) -> Array:
    """The least point of each numbered orbit."""
    return np.unique(numbers, return_index=True)[1]


def covering(permutation: Array, crosses: Array | bool) -> Array:
    """The permutation on two sheets of points, changing sheet where it `crosses`."""
    size = len(permutation)
    return np.concatenate([permutation + size * crosses, permutation + size * (1 - np.int64(crosses))])


def two_colouring(*moves: tuple[Array, Array | bool]) -> Array | None:
    """Colours 0 and 1 that each permutation changes just where it is told to, with 0 at point 0.

    The permutations must act transitively.
    """
    least = least_in_orbit(*(covering(*move) for move in moves))
    colours: Array = np.minimum(least[: len(least) // 2], 1)
    return colours if least.any() else None
