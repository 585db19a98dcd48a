"""Relations of low weight among the columns of a matrix, and the complex that they extend."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import gcd
from operator import add, sub
from typing import TypeAlias

from stabcas.cas.complexes.complex import Complex
from stabcas.cas.complexes.symmetry import Symmetry, induced
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.graphs import reachable
from stabcas.cas.modules.submodule import Submodule, kernel, prune
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime, prime_powers
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Ring

MAX_CLUSTERS = 2_000_000
"""Sets of columns that one search for relations may try."""
MAX_DEPTH = 16
"""Degrees that relations may add to one side of a complex."""

Site: TypeAlias = tuple[int, ...]
"""The number of a row or of a column, then the exponents of its translate."""
Relation: TypeAlias = tuple[tuple[Site, int], ...]


def extend(complex_: Complex, weight: int, action: Sequence[Symmetry] = ()) -> tuple[Complex, list[Symmetry]]:
    """Adds the relations of at most this weight beyond degrees ±1, then theirs, and so on.

    A relation is added unless lighter ones and those already there generate it. The symmetries in `action`
    permute what is added, and come back extended. Relations of one weight may depend on each other, and so
    breed further relations without end. Then, unless there is an action to keep, independent ones are taken.
    """
    if isinstance(weight, bool) or not isinstance(weight, int) or weight < 1:
        raise InputError(f"the weight of relations is an integer from 1 up, not {brief(weight)}")
    try:
        return _extended(complex_, weight, action, independent=False)
    except _Endless:
        if action:
            raise
    return _extended(complex_, weight, action, independent=True)


class _Endless(LimitError):
    """Relations still have relations at the greatest depth."""


def _extended(
    complex_: Complex, weight: int, action: Sequence[Symmetry], *, independent: bool
) -> tuple[Complex, list[Symmetry]]:
    for _ in range(2):
        degree = 1
        while complex_.rank(degree):
            if degree > MAX_DEPTH:
                raise _Endless(
                    f"the relations of weight up to {weight} have relations past the limit of "
                    f"{MAX_DEPTH} degrees; lower the weight"
                )
            known = complex_.differential(degree).dagger
            moves = [symmetry[degree] for symmetry in action]
            found = light_relations(complex_.differential(degree - 1).dagger, weight, known, moves)
            found = prune(found, modulo=known) if independent else found
            complex_ = _with_rows(complex_, degree, found.dagger)
            action = [induced(complex_, {n: p for n, p in s.items() if n <= degree}) for s in action]
            degree += 1
        complex_, action = complex_.dual(), [{-n: p for n, p in s.items()} for s in action]
    return complex_, list(action)


def _with_rows(complex_: Complex, degree: int, rows: Matrix) -> Complex:
    maps = {
        n: complex_.differential(n) for n in range(complex_.start, max(complex_.degrees.stop, degree + 2))
    }
    maps[degree] = Matrix.vstack(maps[degree], rows)
    maps[degree + 1] = Matrix.hstack(
        maps[degree + 1], Matrix.zeros(rows.ring, maps[degree + 1].height, rows.height)
    )
    return Complex.unchecked(maps.values(), complex_.start)


def light_relations(matrix: Matrix, weight: int, known: Matrix, moves: Sequence[Array] = ()) -> Matrix:
    """Columns that, with `known`, generate every v of at most `weight` terms for which matrix·v = 0.

    The permutations in `moves` permute them.
    """
    ring, by_weight = matrix.ring, dict[int, set[Relation]]()
    for relation in _Search(matrix, weight).relations():
        by_weight.setdefault(len(relation), set()).add(_normalized(relation, ring.modulus))
    found = known[:, :0]
    for _, relations in sorted(by_weight.items()):
        candidates = sorted(relations)
        residues = Submodule(Matrix.hstack(known, found)).reduce(_columns(candidates, matrix))
        fresh = [candidates[j] for j in residues.nonzero_columns().tolist()]
        found = Matrix.hstack(found, _columns(_orbits(fresh, moves, ring.modulus), matrix))
    return found


def _columns(relations: Sequence[Relation], matrix: Matrix) -> Matrix:
    terms = [(site[0], j, site[1:], c) for j, relation in enumerate(relations) for site, c in relation]
    if not terms:
        return Matrix.zeros(matrix.ring, matrix.width, 0)
    return Matrix.from_terms(matrix.ring, (matrix.width, len(relations)), *zip(*terms, strict=True))


def _normalized(relation: Relation, d: int) -> Relation:
    """The translate whose least site is at the origin, times a unit that makes its coefficient divide d."""
    (origin, lead), unit = min(relation), 0
    for part in prime_powers(d):
        rest = lead // gcd(lead, d)
        unit += part.idempotent * (pow(rest, -1, part.modulus) if rest % part.prime else 1)
    return tuple(sorted(((site[0], *map(sub, site[1:], origin[1:])), c * unit % d) for site, c in relation))


def _orbits(relations: list[Relation], moves: Sequence[Array], d: int) -> list[Relation]:
    """The orbits of the relations, leaving out each that is a unit times one in an earlier orbit."""

    def images(relation: Relation) -> list[Relation]:
        return [tuple(sorted(((int(p[s[0]]), *s[1:]), c) for s, c in relation)) for p in moves]

    found: list[Relation] = []
    covered: set[Relation] = set()
    for start in relations:
        if start not in covered:
            found += (orbit := list(reachable(start, images)))
            covered.update(_normalized(relation, d) for relation in orbit)
    return found


class _Search:
    """Grows connected sets of columns. A relation on a set that is not connected is a sum of lighter ones."""

    def __init__(self, matrix: Matrix, weight: int) -> None:
        self.weight, self.ring, self.tried = weight, matrix.ring, 0
        self.is_field = is_prime(matrix.ring.modulus)
        self.in_column: list[list[tuple[int, list[int], int]]] = [[] for _ in range(matrix.width)]
        self.in_row: list[list[tuple[int, list[int]]]] = [[] for _ in range(matrix.height)]
        for row, column, exponents, value in zip(*(array.tolist() for array in matrix.terms), strict=True):
            self.in_column[column].append((row, exponents, value))
            self.in_row[row].append((column, exponents))
        self.heaviest = max(map(len, self.in_column), default=0)

    def relations(self) -> Iterator[Relation]:
        for root in range(len(self.in_column)):
            start = frozenset([(root, *[0] * self.ring.dimension)])
            seen, stack = {start}, [start]
            while stack:
                self.tried += 1
                if self.tried > MAX_CLUSTERS:
                    raise LimitError(
                        f"the search for relations of weight up to {self.weight} is past the limit of "
                        f"{MAX_CLUSTERS:,} clusters; lower the weight"
                    )
                check_time()
                cluster = stack.pop()
                found, rows = self._examine(sorted(cluster))
                yield from found
                grown = {cluster | {site} for row in rows for site in self._touching(row) if site[0] >= root}
                stack += grown - seen
                seen |= grown

    def _touching(self, row: Site) -> list[Site]:
        return [(column, *map(sub, row[1:], exponents)) for column, exponents in self.in_row[row[0]]]

    def _examine(self, sites: list[Site]) -> tuple[list[Relation], list[Site]]:
        """The relations on these columns, and rows that any larger relation must touch one of again."""
        entries = [
            ((row, *map(add, site[1:], exponents)), j, value)
            for j, site in enumerate(sites)
            for row, exponents, value in self.in_column[site[0]]
        ]
        counts, room = Counter(row for row, _, _ in entries), self.weight - len(sites)
        # A unit that is alone in its row cancels only against a further column.
        lonely = [row for row, _, value in entries if counts[row] == 1 and gcd(value, self.ring.modulus) == 1]
        if lonely:
            hopeless = len(lonely) > room * self.heaviest
            return [], [] if hopeless else [min(lonely, key=lambda row: len(self.in_row[row[0]]))]
        number = {row: i for i, row in enumerate(counts)}
        local = Matrix.from_terms(
            Ring(self.ring.modulus),
            (len(number), len(sites)),
            [number[row] for row, _, _ in entries],
            [j for _, j, _ in entries],
            None,
            [value for _, _, value in entries],
        )
        found = [
            tuple((site, c) for site, c in zip(sites, vector, strict=True) if c)
            for vector in kernel(local).T.to_array().tolist()
        ]
        # Over a field, a relation on more columns than a dependent set is a sum of lighter ones.
        return found, list(counts) if room and not (found and self.is_field) else []
