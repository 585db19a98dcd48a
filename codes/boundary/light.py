"""Lighter generators for a group of operators along an edge. This is a heuristic: a local descent."""

import math
from collections import Counter, defaultdict
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from stabcas.cas import Matrix, Submodule
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.integers import prime_powers
from stabcas.codes.boundary.strip import centred

_Pauli: TypeAlias = tuple[int, int]
_Operator: TypeAlias = dict[tuple[int, int], _Pauli]
"""The Pauli at each (qudit, y)."""


def light_generators(columns: Matrix, modulo: Matrix) -> Matrix:
    """Few and light flattened operators that, with `modulo`, span what the columns do with it."""
    light = lighten(columns, modulo)
    needed = irredundant(light, modulo)
    return centred(light if needed.width == light.width else lighten(needed, modulo))


def irredundant(columns: Matrix, modulo: Matrix) -> Matrix:
    """Drops each column, from the last, that the others span with `modulo`.

    A column can go exactly if its coefficients in the relations generate the unit ideal.
    """
    unit, kept = Matrix.identity(columns.ring, 1), np.ones(columns.width, bool)
    relations = Submodule(columns, modulo=modulo).syzygies
    for j in reversed(relations.nonzero_rows().tolist()):
        row = relations[j, :]
        if math.gcd(columns.ring.modulus, *row.terms.coefficients.tolist()) == 1:
            ideal = Submodule(row)
            if (combination := ideal.solve(unit)) is not None:
                kept[j], relations = False, relations - relations @ combination @ row
    return columns[:, np.flatnonzero(kept)]


def lighten(columns: Matrix, modulo: Matrix) -> Matrix:
    """Adds to each column a translate of another one, or of one of `modulo`, while that makes it lighter."""
    descent = _Descent(Matrix.hstack(columns, modulo))
    improved = True
    while improved:
        improved = False
        for i in sorted(range(columns.width), key=lambda i: -len(descent.operators[i])):
            while descent.improve(i):
                improved = True
    kept, n = descent.merged(columns.width), columns.height // 2
    entries = [
        (qudit + half * n, j, y, pauli[half])
        for j, operator in enumerate(kept)
        for (qudit, y), pauli in operator.items()
        for half in (0, 1)
    ]
    if not entries:
        return columns[:, :0]
    return Matrix.from_terms(columns.ring, (2 * n, len(kept)), *zip(*entries, strict=True))


class _Descent:
    def __init__(self, columns: Matrix) -> None:
        self.d, n = columns.ring.modulus, columns.height // 2
        self.operators: list[_Operator] = [{} for _ in range(columns.width)]
        self.on_qudit: dict[int, dict[tuple[int, int], _Pauli]] = defaultdict(dict)
        for row, j, (y,), value in zip(*(array.tolist() for array in columns.terms), strict=True):
            check_time()
            x, z = self.operators[j].get((row % n, y), (0, 0))
            self.operators[j][row % n, y] = self.on_qudit[row % n][j, y] = (
                (x, value) if row >= n else (value, z)
            )

    def improve(self, i: int) -> bool:
        target = self.operators[i]
        shared: Counter[tuple[int, int]] = Counter()
        cancelled: Counter[tuple[int, int, int]] = Counter()
        for (qudit, y), pauli in target.items():
            check_time()
            for (j, place), other in self.on_qudit[qudit].items():
                if j != i:
                    shared[j, y - place] += 1
                    if factor := _cancelling(pauli, other, self.d):
                        cancelled[j, y - place, factor] += 1
        # The gain is exact for a unit factor. Any other may also shrink the operator that is added.
        gains = {move: n + shared[move[:2]] - len(self.operators[move[0]]) for move, n in cancelled.items()}
        hopeful = (move for move, gain in gains.items() if gain >= 0 or math.gcd(move[2], self.d) > 1)
        cost = _cost(target)
        for j, shift, factor in sorted(hopeful, key=gains.__getitem__, reverse=True):
            check_time()
            moved = self._sum(target, self.operators[j], shift, factor)
            if len(moved) <= len(target) and _cost(moved) < cost:
                for qudit, y in target:
                    del self.on_qudit[qudit][i, y]
                for (qudit, y), pauli in moved.items():
                    self.on_qudit[qudit][i, y] = pauli
                self.operators[i] = moved
                return True
        return False

    def _sum(self, target: _Operator, other: _Operator, shift: int, factor: int) -> _Operator:
        total = dict(target)
        for (qudit, y), (x, z) in other.items():
            a, b = total.pop((qudit, y + shift), (0, 0))
            if any(pauli := ((a + factor * x) % self.d, (b + factor * z) % self.d)):
                total[qudit, y + shift] = pauli
        return total

    def merged(self, count: int) -> list[_Operator]:
        """The first operators but the zeros. Two of coprime orders become their sum, if it is no heavier."""
        kept, several_primes = list[_Operator](), len(prime_powers(self.d)) > 1
        for operator in sorted(filter(None, self.operators[:count]), key=len, reverse=True):
            check_time()
            for k, other in enumerate(kept if several_primes else []):
                if math.gcd(self._order(operator), self._order(other)) == 1:
                    shift = min(y for _, y in other) - min(y for _, y in operator)
                    if len(total := self._sum(other, operator, shift, 1)) == len(other):
                        kept[k] = total
                        break
            else:
                kept.append(operator)
        return sorted(kept, key=_cost)

    def _order(self, operator: _Operator) -> int:
        return self.d // math.gcd(self.d, *(a for pauli in operator.values() for a in pauli))


def _cost(operator: _Operator) -> tuple[int, int, int]:
    """The weight, then the number of X and Z factors, then the length."""
    places = [y for _, y in operator] or [0]
    return len(operator), sum(map(all, operator.values())), max(places) - min(places)


@lru_cache(maxsize=1 << 16)
def _cancelling(pauli: _Pauli, other: _Pauli, d: int) -> int:
    """A factor c with pauli + c·other = 0 that one of the two entries gives, or else 0."""
    for a, b in zip(pauli, other, strict=True):
        common = math.gcd(b, d)
        factor = -(a // common) * pow(b // common, -1, d // common) % (d // common)
        if not any((u + factor * v) % d for u, v in zip(pauli, other, strict=True)):
            return factor
    return 0
