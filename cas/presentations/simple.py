"""The quotients of a presented group that lie between a small simple group and its automorphism group."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.graphs import reachable
from stabcas.cas.presentations.cayley import generated
from stabcas.cas.presentations.words import Word
from stabcas.cas.rings.arrays import Array

MAX_INDEX = 5_000
"""The non-abelian simple groups below this order are A_7 and the PSL(2, q) of `_FIELDS`."""
_ALTERNATING_7 = 2520
# For each order of PSL(2, q): the characteristic, and the low coefficients of a primitive polynomial.
_FIELDS = {
    60: (5, [2]),
    168: (7, [3]),
    360: (3, [1, 1]),
    504: (2, [1, 1, 0]),
    660: (11, [2]),
    1092: (13, [2]),
    2448: (17, [3]),
    3420: (19, [2]),
    4080: (2, [1, 1, 0, 0]),
}


def _projective_line(p: int, reduction: list[int]) -> list[list[int]]:
    """Generators of PΓL(2, q), which is Aut PSL(2, q), on the points ω^0, …, ω^(q−2), 0 and ∞."""
    units = p ** len(reduction) - 1
    points = [(1, *[0] * (len(reduction) - 1))]
    while len(points) < units:
        *low, top = points[-1]
        points.append(tuple((a + top * b) % p for a, b in zip([0, *low], reduction, strict=True)))
    points.append((0,) * len(reduction))
    zero, infinity = units, units + 1
    return [
        [*(points.index(((first + 1) % p, *rest)) for first, *rest in points), infinity],
        [*((i + 1) % units for i in range(units)), zero, infinity],
        [*(-i % units for i in range(units)), infinity, zero],
        [*(i * p % units for i in range(units)), zero, infinity],
    ]


@cache
def automorphism_group(order: int) -> Array:
    """Every automorphism of the simple group of this order, as a row that permutes a few points."""
    symmetric = [[1, 2, 3, 4, 5, 6, 0], [1, 0, 2, 3, 4, 5, 6]]
    generators = symmetric if order == _ALTERNATING_7 else _projective_line(*_FIELDS[order])
    identity = tuple(range(len(generators[0])))
    elements = reachable(identity, lambda one: sorted(tuple(move[i] for i in one) for move in generators))
    return np.array(list(elements), np.int8)


def almost_simple_quotients(generators: int, relators: Sequence[Word], limit: int) -> Iterator[Array]:
    """Quotients of order up to `limit`, among them all that have one simple non-abelian socle."""
    for order in [*_FIELDS, _ALTERNATING_7]:
        if order <= limit:
            group = automorphism_group(order)
            for images in _homomorphisms(group, group, [], generators, relators):
                table = _table([image.tobytes().ljust(256) for image in images], group[0].tobytes(), limit)
                if table is not None and table.shape[1] % order == 0:
                    yield table


def _table(moves: list[bytes], identity: bytes, limit: int) -> Array | None:
    return generated(identity, lambda element: map(element.translate, moves), limit)


def _homomorphisms(
    group: Array, centralizer: Array, images: list[Array], generators: int, relators: Sequence[Word]
) -> Iterator[list[Array]]:
    """The ways to give the other generators images too, up to conjugation."""
    if len(images) == generators:
        yield images
        return
    candidates = group
    for word in relators:
        if max(word, default=-1) >> 1 == len(images):
            moves = [np.broadcast_to(image, candidates.shape) for image in images] + [candidates]
            letters = [way for move in moves for way in (move, np.argsort(move))]
            points = np.broadcast_to(group[0], candidates.shape)
            for letter in word:
                check_time()
                points = np.take_along_axis(letters[letter], points, 1)
            candidates = candidates[(points == group[0]).all(axis=1)]
    inverses, seen = np.argsort(centralizer), set[bytes]()
    for image in candidates:
        if image.tobytes() not in seen:
            conjugates = np.take_along_axis(centralizer, image[inverses], 1)
            seen.update(map(bytes, conjugates))
            fixing = centralizer[(conjugates == image).all(axis=1)]
            yield from _homomorphisms(group, fixing, [*images, image], generators, relators)
