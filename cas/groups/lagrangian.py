"""Lagrangian subgroups of a quadratic form: isotropic subgroups that equal their orthogonal complement."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError
from stabcas.cas.groups.abelian import AbelianGroup, Element, Subgroup
from stabcas.cas.groups.gauss import gauss_sum
from stabcas.cas.groups.isometry import find_boson
from stabcas.cas.groups.quadratic import QuadraticForm
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import prime_powers, valuation


def count_lagrangians(form: QuadraticForm) -> int:
    """The number of Lagrangian subgroups of any form, from its Gauss sums. Nothing is listed.

    >>> toric = QuadraticForm([4, 4], [0, 0], [[0, "1/4"], ["1/4", 0]])
    >>> count_lagrangians(toric), count_lagrangians(toric + -toric)
    (3, 22)
    """
    if not form.is_nondegenerate:
        # A Lagrangian subgroup holds the radical.
        return count_lagrangians(form.condense(form.radical)) if form.is_isotropic(form.radical) else 0
    if math.isqrt(form.group.size) ** 2 != form.group.size:
        return 0
    return math.prod(_count(_Genus.of(form, p, e)) for p, e, _ in prime_powers(form.group.exponent))


class _Genus(NamedTuple):
    """The isometry class of a nondegenerate form on a p-group A of exponent dividing p^e.

    For 0 ≤ j ≤ e: ranks[j] counts the factors Z_{p^j}, and the Gauss sum of p^j·θ is zero if odd[j], and
    has the phase eighths[j] otherwise. Splitting off a plane and `lowered` both keep these phases.
    """

    p: int
    ranks: tuple[int, ...]
    odd: tuple[bool, ...]
    eighths: tuple[int, ...]

    @classmethod
    def of(cls, form: QuadraticForm, p: int, e: int) -> Self:
        levels = [valuation(order, p) for order in form.group.orders]
        top = valuation(form.denominator, p)
        upper = arrays.residues(form.upper, p**top) * (form.denominator // p**top % p**top)
        sums = [gauss_sum(upper, p ** max(0, top - j), form.group.size) for j in range(e + 1)]
        ranks = (0, *(levels.count(j) for j in range(1, e + 1)))
        return cls(p, ranks, tuple(not s.norm for s in sums), tuple(int(8 * s.phase) for s in sums))

    @property
    def e(self) -> int:
        return len(self.ranks) - 1

    def multiples(self, j: int) -> int:
        """The order of p^j·A."""
        return int(self.p ** sum((k - j) * rank for k, rank in enumerate(self.ranks) if k > j))

    def without_plane(self, odd: bool) -> Self:
        """v^⊥/v, for a boson v of order p^e."""
        return self._replace(ranks=(*self.ranks[:-1], self.ranks[-1] - 2), odd=(*self.odd[:-1], odd))

    def lowered(self) -> Self | None:
        """C^⊥/C for C = p^(e−1)·A, if C is isotropic. The factors Z_{p^e} become Z_{p^(e−2)}."""
        if self.e == 2 and self.odd[2]:
            return None
        *ranks, below, middle, top = self.ranks
        odd = (*self.odd[:-3], self.odd[-3] or self.odd[-1], self.odd[-2])
        return self._replace(ranks=(*ranks, (below + top) * (self.e > 2), middle), odd=odd)

    def bosons(self) -> Fraction:
        """The number of elements of spin 0: the mean of the Gauss sums of all multiples of θ."""
        p, e = self.p, self.e
        total = Fraction(1 + (p - 1) * (not self.odd[e]))
        for j in range(e):
            if not self.odd[j]:
                total += (p - 1) * p ** (e - j) * _rational_part(self.eighths[j], self.multiples(j))
        return total * Fraction(self.multiples(0), p ** (e + 1))

    def planes(self) -> Iterator[tuple[Self, Fraction]]:
        """Each class of v^⊥/v, with the number of bosons v of order p^e that give it."""
        e, top, odd = self.e, self.ranks[-1], self.odd
        short = self.multiples(0) // self.p**top
        if lower := self.lowered():
            total = self.bosons() - self.p**top * lower.bosons()
        else:
            total = self.bosons() - Fraction(short, 4 if odd[1] else 2)
        characteristic = Fraction(0)
        if odd[e] and top % 2 == 0:
            # The complement is even exactly if B(v, a) and B(a, a) agree in their last binary place.
            real = 0 if odd[e - 2] else _rational_part(self.eighths[e - 2], 2 ** self.ranks[e - 1])
            sign = 0 if odd[e - 1] else (-1) ** (self.eighths[e - 1] // 2)
            characteristic = Fraction(short, 2**e) * (1 + 2 * real + sign)
        for stays_odd, count in ((odd[e], total - characteristic), (False, characteristic)):
            if count:
                yield self.without_plane(stays_odd), count


def _rational_part(eighths: int, norm: int) -> Fraction:
    """The mean of the Galois conjugates of exp(2πi·eighths/8) / √norm."""
    norm <<= eighths % 2
    root = math.isqrt(norm)
    return Fraction((1, 1, 0, -1, -1, -1, 0, 1)[eighths] * (root * root == norm), root)


def _count(genus: _Genus) -> int:
    """Lowers the exponent one step at a time, keeping a weight for each class that is reached.

    If L has r factors Z_{p^e}, it holds |L|·(1 − p^−r) bosons v of order p^e, and L/v is Lagrangian in
    v^⊥/v with r − 1 such factors. If r = 0, then L holds C = p^(e−1)·A, and L/C is Lagrangian in C^⊥/C.
    """
    if genus.eighths[0]:
        return 0
    p, classes = genus.p, {genus: Fraction(1)}
    for _ in range(genus.e - 1):
        lowered: dict[_Genus, Fraction] = defaultdict(Fraction)
        for r in itertools.count(1):
            split: dict[_Genus, Fraction] = defaultdict(Fraction)
            for form, weight in classes.items():
                check_time()
                if lower := form.lowered():
                    lowered[lower] += weight
                for rest, count in form.planes():
                    split[rest] += weight * count * p**r / (math.isqrt(form.multiples(0)) * (p**r - 1))
            if not (classes := split):
                break
        classes = lowered
    # Over a field this is Theorem 20 of arXiv:2410.11942. An odd form's characteristic element lies in L.
    counts = (w * math.prod(p**i + 1 for i in range(f.ranks[1] // 2 - f.odd[1])) for f, w in classes.items())
    return int(sum(counts))


def require_lagrangian(form: QuadraticForm, generators: Sequence[Sequence[int]]) -> Subgroup:
    """The subgroup that these elements generate. If it is not Lagrangian, the error names what fails."""
    columns = form.group.columns(generators)
    named = [tuple(column) for column in columns.T.tolist()]
    for a in named:
        if spin := form.spin(a):
            raise InputError(f"the anyon {list(a)} has spin {spin}, and only bosons can condense")
    for i, j in np.argwhere(form.braiding_numerators(columns, columns)):
        raise InputError(
            f"the anyons {list(named[i])} and {list(named[j])} have braiding "
            f"{form.braiding(named[i], named[j])}, so they cannot condense together"
        )
    subgroup = Subgroup(form.group, columns)
    for a in form.orthogonal(subgroup).generators:
        if a not in subgroup:
            raise InputError(
                f"the subgroup is not Lagrangian: the anyon {list(a)} lies outside it "
                "and braids trivially with all of it"
            )
    return subgroup


def lagrangian_subgroups(form: QuadraticForm, first: Subgroup | None = None) -> Iterator[Subgroup]:
    """Every Lagrangian subgroup once, lazily. The first of them holds the isotropic subgroup `first`.

    Fix a chain 0 = I_0 < I_1 < … < I_m, of prime steps, up to a Lagrangian subgroup. One that holds I_k
    and not I_(k+1) has the parent (L ∩ I_(k+1)^⊥) + I_(k+1), and the listing walks down that tree.
    """
    if not count_lagrangians(form):
        return
    root = first or form.group.subgroup([])
    while (boson := _further_boson(form, root)) is not None:
        root += form.group.subgroup([boson])
    steps = [
        (tuple(a * rest for a in generator), p)
        for generator, order in zip(root.generators, root.invariant_factors, strict=True)
        for rest, p in _descent(order)
    ]
    stack = [iter([(root, len(steps))])]
    while stack:
        if (node := next(stack[-1], None)) is None:
            stack.pop()
        else:
            yield node[0]
            stack.append(_children(form, node[0], steps[: node[1]]))


def _descent(order: int) -> Iterator[tuple[int, int]]:
    """Divisors of `order` down to 1, each with the prime that was taken out to reach it."""
    for p, e, _ in prime_powers(order):
        for _ in range(e):
            order //= p
            yield order, p


def _torsion(form: QuadraticForm, above: Subgroup, below: Subgroup, p: int) -> Array:
    """As columns, a basis of the elements of order p in above / below."""
    module = above.modulo(below)
    columns = module.generators.to_array().T.tolist()
    pairs = zip(columns, module.invariant_factors, strict=True)
    return form.group.columns([a * (n // p) for a in column] for column, n in pairs if n % p == 0)


def _further_boson(form: QuadraticForm, isotropic: Subgroup) -> Element | None:
    """A boson outside the subgroup that braids trivially with it."""
    group, orthogonal = form.group, form.orthogonal(isotropic)
    for p, _, _ in prime_powers(group.exponent):
        basis = _torsion(form, orthogonal, isotropic, p)
        if p == 2:
            # Among four generators, three have spins in {0, 1/2}, and those span a boson.
            basis = basis[:, :4]
            sums = np.array(list(itertools.product((0, 1), repeat=basis.shape[1]))[1:], np.int64)
            candidates = group.apply(basis, sums.T) if len(sums) else basis
            found = candidates[:, form.spin_numerators(candidates) == 0]
        else:
            small = form.pullback(AbelianGroup([p] * basis.shape[1]), basis)
            vector = find_boson(small.gram, np.diagonal(small.upper), p) if basis.size else None
            found = basis[:, :0] if vector is None else group.apply(basis, vector.reshape(-1, 1))
        if found.size:
            return tuple(found[:, 0].tolist())
    return None


def _children(
    form: QuadraticForm, parent: Subgroup, steps: list[tuple[Element, int]]
) -> Iterator[tuple[Subgroup, int]]:
    """The subgroups (parent ∩ w^⊥) + w, where the boson w braids with step k and with no earlier step."""
    group = form.group
    for k, (v, p) in reversed(list(enumerate(steps))):
        earlier = group.subgroup(element for element, _ in steps[:k])
        basis = _torsion(form, form.orthogonal(earlier), parent, p)
        charges = [int(form.braiding(column, v) * p) for column in basis.T.tolist()]
        if not any(charges):
            continue
        pivot = next(i for i, charge in enumerate(charges) if charge)
        others = charges[:pivot] + charges[pivot + 1 :]
        for number in range(p ** len(others)):
            check_time()
            free = [number // p**i % p for i in range(len(others))]
            rest = (1 - sum(a * b for a, b in zip(free, others, strict=True))) * pow(charges[pivot], -1, p)
            multiples = np.array([*free[:pivot], rest % p, *free[pivot:]], dtype=object).reshape(-1, 1)
            w = group.apply(basis, multiples)[:, 0].tolist()
            if (excess := form.spin(w) * p).denominator == 1:
                boson = group.subgroup([[a - int(excess) * b for a, b in zip(w, v, strict=True)]])
                yield (parent & form.orthogonal(boson)) + boson, k
