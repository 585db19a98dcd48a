"""Isometries between quadratic forms, and the splitting of a form over Z_p into hyperbolic planes."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.groups.abelian import Element, Subgroup
from stabcas.cas.groups.gauss import GaussSum, gauss_sum
from stabcas.cas.groups.quadratic import QuadraticForm
from stabcas.cas.rings import arrays, backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime, is_squarefree, prime_powers


def is_isometric(first: QuadraticForm, second: QuadraticForm) -> bool:
    """Whether some isomorphism of the groups carries one form to the other.

    The group and the Gauss sums of θ's multiples classify nondegenerate forms (Wall; Kawauchi and Kojima;
    Deloup and Massuyeau) and, with the radical, forms of squarefree exponent. Others are searched.
    """
    if _invariants(first) != _invariants(second):
        return False
    if first.is_nondegenerate or is_squarefree(first.group.exponent):
        return True
    return next(isometries(first, second), None) is not None


def _invariants(form: QuadraticForm) -> tuple[tuple[int, ...], tuple[int, ...], int, list[GaussSum]]:
    levels = [p**k for p, e, _ in prime_powers(form.denominator) for k in range(1, e + 1)]
    sums = [gauss_sum(form.upper, level, form.group.size) for level in levels]
    return form.group.invariant_factors, form.radical.invariant_factors, form.denominator, sums


def isometries(first: QuadraticForm, second: QuadraticForm) -> Iterator[Array]:
    """Every isometry from `first` onto `second`, lazily. Column j is the image of the j-th generator."""
    if _invariants(first) == _invariants(second):
        yield from bases(second, first.group.orders, np.diagonal(first.upper), first.gram)


def bases(
    form: QuadraticForm, orders: Sequence[int], spins: Array | None, gram: Array | None
) -> Iterator[Array]:
    """Every list of independent elements with these orders and, where given, these spins and braiding.

    Spins and braiding are numerators over the form's denominator.
    """
    group, elements = form.group, form.all_columns()
    all_spins = form.spin_numerators(elements)

    def extend(images: Array) -> Iterator[Array]:
        j = images.shape[1]
        if j == len(orders):
            yield images
            return
        fits = ~group.reduce(elements * orders[j]).any(axis=0)
        if spins is not None:
            fits &= all_spins == spins[j]
        if gram is not None:
            fits &= 2 * all_spins % form.denominator == gram[j, j]
            fits &= (form.braiding_numerators(images, elements) == gram[:j, j : j + 1]).all(axis=0)
        for candidate in elements[:, fits].T:
            check_time()
            larger = np.column_stack([images, candidate])
            if Subgroup(group, larger).size == math.prod(orders[: j + 1]):
                yield from extend(larger)

    return extend(elements[:, :0])


def hyperbolic_pairs(form: QuadraticForm) -> tuple[tuple[Element, Element], ...] | None:
    """Pairs of bosons (e, m) with braiding 1/p that are orthogonal to each other and generate the group.

    None if there are none: the form is not a sum of Z_p toric codes. This is Sec. V C of arXiv:2312.11170.
    """
    p, rank = form.group.exponent, form.group.rank
    if not rank:
        return ()
    if not is_prime(p) or set(form.group.orders) != {p} or form.denominator != p:
        return None
    basis, gram, spins = form.group.identity(), form.gram, np.diagonal(form.upper)
    pairs = []
    while len(gram):
        check_time()
        e = find_boson(gram, spins, p)
        if e is None or not len(partners := np.flatnonzero(with_e := _times(gram, e, p))):
            return None
        j = partners[0]
        scale = pow(int(with_e[j]), -1, p)
        m = -e * (int(spins[j]) * scale * scale % p) % p
        m[j] = (m[j] + scale) % p
        with_m = _times(gram, m, p)
        pairs.append((tuple(_times(basis, e, p).tolist()), tuple(_times(basis, m, p).tolist())))
        # Each other basis vector v becomes v − B(v, m)·e − B(v, e)·m, which is orthogonal to both.
        kept = np.delete(np.arange(len(gram)), [j, next(i for i in np.flatnonzero(e) if i != j)])
        a, b = with_m[kept], with_e[kept]
        basis = (basis[:, kept] - np.outer(pairs[-1][0], a) - np.outer(pairs[-1][1], b)) % p
        gram = (gram[np.ix_(kept, kept)] - np.outer(a, b) - np.outer(b, a)) % p
        spins = (spins[kept] - a * b) % p
    return tuple(pairs)


def _times(matrix: Array, vector: Array, p: int) -> Array:
    used = np.flatnonzero(vector)
    return arrays.matmul(matrix[:, used], vector[used].reshape(-1, 1), p)[:, 0]


def find_boson(gram: Array, spins: Array, p: int) -> Array | None:
    """A nonzero vector of spin 0. Any three coordinates hold one (Chevalley–Warning)."""
    vector = arrays.zeros(len(gram), p)
    if len(zero := np.flatnonzero(spins == 0)):
        vector[zero[0]] = 1
        return vector
    size = min(3, len(gram))
    theta, b = spins[:size].tolist(), gram[:size, :size].tolist()
    # On each line of the other coordinates, the spin is a quadratic in the first one.
    lines = itertools.chain([(1, 0)] * (size > 1), ((t, 1) for t in range(p * (size > 2))))
    for s, t in lines:
        linear = b[0][1] * s + b[0][size - 1] * t
        constant = theta[1] * s * s + b[1][size - 1] * s * t + theta[size - 1] * t * t
        if p == 2:
            roots = [r for r in (0, 1) if (theta[0] * r + linear * r + constant) % 2 == 0]
        else:
            root = backends.square_root(linear * linear - 4 * theta[0] * constant, p)
            roots = [] if root is None else [(root - linear) * pow(2 * theta[0], -1, p) % p]
        if roots:
            vector[:size] = [roots[0], s, t][:size]
            return vector
    return None
