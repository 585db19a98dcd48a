"""Symmetries of a complex: a permutation of each degree's basis, which together commute with the maps."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from stabcas.cas.complexes.complex import Complex
from stabcas.cas.complexes.complex import Symmetry as Symmetry
from stabcas.cas.errors import InputError, brief
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.matrix import Matrix

_NAMES = {-1: "X check", 0: "qudit", 1: "Z check"}


def as_permutation(images: Sequence[int] | Array, size: int | None = None, what: str = "point") -> Array:
    """The list as an array, if it holds each of 0 … size − 1 once."""
    listed = images.tolist() if isinstance(images, np.ndarray) else list(images)
    size = len(listed) if size is None else size
    if len(listed) != size:
        raise InputError(f"a permutation needs an entry for each {what}: {size}, not {len(listed)}")
    for image in listed:
        if isinstance(image, bool) or not isinstance(image, int | np.integer) or not 0 <= image < size:
            raise InputError(f"a permutation lists the integers from 0 to {size - 1}, not {brief(image)}")
    array = np.array(listed, dtype=np.int64)
    if len(repeated := np.flatnonzero(np.bincount(array, minlength=size) > 1)):
        raise InputError(f"this is no permutation: it lists {repeated[0]} more than once")
    return array


def induced(
    complex_: Complex, given: Mapping[int, Sequence[int] | Array], *, strict: bool = False
) -> Symmetry:
    """The symmetry that has these permutations, one of them at degree 0. The others follow from the maps.

    Equal checks keep their order. With `strict`, equal checks at degree ±1 need their permutation given.
    Raises `InputError` if there is no such symmetry.
    """
    if 0 not in given:
        raise InputError("the permutation of the qudits is missing")
    known = {n: as_permutation(images, complex_.rank(n), _name(n)) for n, images in given.items()}
    for step in (1, -1):
        n = step
        while n * step <= max(complex_.degrees[0] * step, complex_.degrees[-1] * step):
            checks = complex_.differential(n - 1) if step > 0 else complex_.differential(n).T
            rows, moved = _rows(checks), _rows(checks[:, np.argsort(known[n - step])])
            if n not in known:
                known[n] = _matched(rows, moved, _name(n), strict and n == step)
            for i, image in enumerate(known[n].tolist()):
                if moved[i] != rows[image]:
                    raise InputError(
                        f"this is no symmetry of the checks: {_name(n)} {i} is not taken to {_name(n)} "
                        f"{image} (counting from 0)"
                    )
            n += step
    return {n: known.get(n, np.arange(0)) for n in complex_.degrees}


def commute(first: Symmetry, second: Symmetry) -> bool:
    return all(np.array_equal(first[n][second[n]], second[n][first[n]]) for n in first)


def _name(degree: int) -> str:
    return _NAMES.get(degree, f"metacheck at degree {degree}, number")


def _rows(matrix: Matrix) -> list[tuple[tuple[int, ...], ...]]:
    rows, columns, exponents, coefficients = matrix.terms
    terms = list(zip(columns.tolist(), coefficients.tolist(), *exponents.T.tolist(), strict=True))
    cuts = np.searchsorted(rows, np.arange(matrix.height + 1)).tolist()
    return [tuple(terms[a:b]) for a, b in pairwise(cuts)]


def _matched(rows: Sequence[object], moved: Sequence[object], name: str, strict: bool) -> Array:
    places: dict[object, list[int]] = {}
    for i in reversed(range(len(rows))):
        places.setdefault(rows[i], []).append(i)
    images = []
    for i, row in enumerate(moved):
        if not (free := places.get(row)):
            raise InputError(
                f"this is no symmetry of the checks: it takes {name} {i} (counting from 0) to no {name}"
            )
        if strict and len(free) > 1:
            raise InputError(
                f"{name}s {free[-1]} and {free[-2]} (counting from 0) are equal, so the qudits do not say "
                f"how they move; give the permutation of the {name}s too"
            )
        images.append(free.pop())
    return np.array(images, dtype=np.int64)
