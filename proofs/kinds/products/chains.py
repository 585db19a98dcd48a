"""Complexes and their products. A complex holds, for each degree, the image of each basis element."""

import itertools
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ...algebra.laurent import POSITION, Ring, Vector, bar, moved, transpose
from ...algebra.packed import Span
from ...audit import Audit
from ...codes import Finite
from ...reading import Unchecked, require

Chain: TypeAlias = dict[int, list[Vector]]
MAX_RANK = 4_000_000


class Basis(NamedTuple):
    """One block of a product: a pair (v, w) for each basis element, and the number of any pair."""

    pairs: list[tuple[int, int]]
    place: Callable[[int, int], int]


def chain(maps: list[list[Vector]], height: int, start: int) -> Chain:
    """From the columns of each map, and the rank of the last degree."""
    return dict(enumerate([*maps, [{} for _ in range(height)]], start))


def shifted(complex_: Chain, by: int) -> Chain:
    return {n - by: columns for n, columns in complex_.items()}


def adjoint(complex_: Chain, degree: int) -> list[Vector]:
    """The adjoint of the map into this degree."""
    return [*map(bar, transpose(complex_.get(degree - 1, []), len(complex_.get(degree, []))))]


def dual(complex_: Chain) -> Chain:
    return {-n: adjoint(complex_, n) for n in complex_}


def checks(complex_: Chain, degree: int = 0) -> tuple[int, list[Vector]]:
    """The number of qudits at a degree, and the X checks and then the Z checks."""
    size = len(complex_.get(degree, []))
    require(size, "the complex has no qudits")
    return size, complex_.get(degree - 1, []) + [moved(z, size) for z in adjoint(complex_, degree + 1)]


def all_pairs(ring: Ring, left: int, right: int, cells: tuple[int, int] = (1, 1)) -> Basis:
    """With `cells`, both factors lie on tori, and the cell of a pair runs fastest."""
    p, q = cells
    if left * right > MAX_RANK:
        raise Unchecked(f"a product of rank {left * right:,} is past the limit of {MAX_RANK:,}")
    require(left % p == right % q == 0, "the cells do not divide a factor")
    ring.spend(10 * left * right)
    grid = itertools.product(range(0, left, p), range(0, right, q), range(p), range(q))
    return Basis(
        [(v + a, w + b) for v, w, a, b in grid],
        lambda v, w: ((v // p * (right // q) + w // q) * p + v % p) * q + w % q,
    )


def tensor(
    ring: Ring, left: Chain, right: Chain, basis: Callable[[int, int], Basis]
) -> tuple[Chain, dict[int, list[int]]]:
    """The product, and for each of its basis elements the degree of the left factor."""
    blocks, offsets, sides = {}, {}, dict[int, list[int]]()
    ring.spend(100 * len(left) * len(right))
    for i, j in itertools.product(sorted(left, reverse=True), right):
        if left[i] and right[j]:
            blocks[i, j], offsets[i, j] = basis(i, j), len(sides.setdefault(i + j, []))
            sides[i + j] += [i] * len(blocks[i, j].pairs)
    product: Chain = {}
    for (i, j), block in blocks.items():
        for v, w in block.pairs:
            ring.spend(5 * (1 + len(left[i][v]) + len(right[j][w])))
            column: Vector = {}
            for t, c in left[i][v].items():
                s = t - (t & POSITION) + offsets[i + 1, j] + blocks[i + 1, j].place(t & POSITION, w)
                column[s] = column.get(s, 0) + c
            for t, c in right[j][w].items():
                s = t - (t & POSITION) + offsets[i, j + 1] + blocks[i, j + 1].place(v, t & POSITION)
                column[s] = column.get(s, 0) + (-c if i % 2 else c)
            product.setdefault(i + j, []).append(ring.scaled(column))
    return product, sides


def concatenate(audit: Audit, ring: Ring, inner: Chain, outer: Chain) -> Chain:
    """The inner checks on each layer, and each inner logical operator in the pattern of each outer check."""
    layers, sides = len(outer[0]), []
    size = len(inner[0]) * layers
    if size > MAX_RANK:
        raise Unchecked(f"a product of rank {size:,} is past the limit of {MAX_RANK:,}")
    for first, second in ((inner, outer), (dual(inner), dual(outer))):
        pairs = [
            (first.get(-1, []), [{w: 1} for w in range(layers)]),
            (_logicals(audit, first), second.get(-1, [])),
        ]
        ring.spend(sum(5 * (len(us) + sum(map(len, us))) * (len(vs) + sum(map(len, vs))) for us, vs in pairs))
        sides.append(
            [
                ring.scaled({i * layers + t: a * b for i, a in u.items() for t, b in v.items()})
                for us, vs in pairs
                for u, v in itertools.product(us, vs)
            ]
        )
    return chain([sides[0], [*map(bar, transpose(sides[1], size))]], len(sides[1]), -1)


def local_kernel(audit: Audit, q: int, columns: list[Vector]) -> list[Vector]:
    """Generators of the relations among the columns, modulo a prime power."""
    count, height = len(columns), max((i + 1 for column in columns for i in column), default=0)
    graph = _span(
        audit, q, count + height, [moved(column, count) | {j: 1} for j, column in enumerate(columns)]
    )
    return [graph.space.unpack(row) for i, row in graph.rows.items() if i < count]


def _span(audit: Audit, q: int, length: int, vectors: list[Vector]) -> Span:
    space = Finite(Ring(q, [], audit.spend), 1, []).space(q, length, len(vectors))
    return Span(space, map(space.pack, vectors))


def _logicals(audit: Audit, complex_: Chain) -> list[Vector]:
    """The rows of the cocycles' Howell form whose leading terms are not those of a coboundary."""
    ring, last, parts = Ring(audit.d, [], audit.spend), len(complex_[0]) - 1, []

    def flipped(vector: Vector) -> Vector:
        # A `Span` leads with the last entry, and a Howell form with the first.
        return {last - i: c for i, c in vector.items()}

    for _, q in audit.prime_powers:
        generators = local_kernel(audit, q, complex_[0]), complex_.get(-1, [])
        cocycles, known = (_span(audit, q, last + 1, [*map(flipped, vectors)]) for vectors in generators)
        space, leads, found = cocycles.space, sorted(cocycles.rows, reverse=True), []
        for lead in (i for i in leads if known.powers.get(i) != cocycles.powers[i]):
            row = cocycles.rows[lead]
            audit.spend(space.cost * len(leads))
            for i in (i for i in leads if i < lead):
                entry = row >> i * space.width & (1 << space.width) - 1
                row = space.add(row, cocycles.rows[i], -(entry // cocycles.powers[i]))
            found.append(ring.scaled(flipped(space.unpack(row)), audit.d // q * pow(audit.d // q, -1, q)))
        parts.append(found)
    ones = dict.fromkeys(range(len(parts)), 1)
    return [ring.apply(column, ones) for column in itertools.zip_longest(*parts, fillvalue=dict[int, int]())]
