"""Permutations of the qudits that a search may use. None is used before it has been verified."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stabcas.cas import Matrix, Ring
from stabcas.cas.deadline import check_time
from stabcas.cas.graphs import reachable
from stabcas.cas.rings.arrays import WORD_MODULUS
from stabcas.codes.distance import _native
from stabcas.codes.distance.problem import packed
from stabcas.codes.finite import FiniteCode
from stabcas.codes.paulis import css_split

_EFFORT_PER_ENTRY, _MOST_EFFORT = 4000, 500_000_000


class Symmetry(NamedTuple):
    """`automorphisms` keep the stabilizer group, and `duality` exchanges the X checks with the Z checks."""

    automorphisms: list[list[int]]
    duality: list[int] | None


def find_symmetry(code: FiniteCode) -> Symmetry:
    """The code's own symmetries or, if it has none, those of its Tanner graph that a fixed effort finds."""
    if len(code.sectors) == 1 and code.is_css:
        return Symmetry([], None)  # An error model: its labels are not determined by its checks.
    identity = np.arange(code.n)
    moving = (g for g in code.symmetries if not np.array_equal(g, identity))
    given = [np.asarray(g).tolist() for g in moving if code.is_symmetry(g)]
    d, split = code.qudit_dimension, css_split(code.generators)
    checks = split and (split[0].T, split[1].T)
    dual = checks is not None and checks[0].height == checks[1].height
    if d >= WORD_MODULUS or (given and not dual):
        return Symmetry(given, None)
    if checks:
        table, cut = Matrix.vstack(*checks), checks[0].height
    else:
        rows, columns, _, values = code.generators.terms
        letters, shape = values * np.where(rows < code.n, 1, d), (code.generators.width, code.n)
        table, cut = Matrix.from_terms(Ring(d * d), shape, columns, rows % code.n, None, letters), 0
    effort = min(_EFFORT_PER_ENTRY * (len(table.terms.rows) + code.n), _MOST_EFFORT)
    duality, found = _native.isomorphisms(packed(table), code.n, cut, dual, not given, effort, check_time)
    return Symmetry(given or found, duality)


def orbits(symmetries: Sequence[Sequence[int]], sites: int) -> list[list[int]]:
    found, seen = list[list[int]](), set[int]()
    for site in (site for site in range(sites) if site not in seen):
        found.append(sorted(reachable(site, lambda a: [images[a] for images in symmetries])))
        seen.update(found[-1])
    return found


def exchanged(operator: Matrix, duality: list[int]) -> Matrix:
    """The operator with X and Z exchanged, and qudit i moved to duality[i]."""
    rows, columns, _, values = operator.terms
    places = np.concatenate([np.add(duality, len(duality)), duality])
    return Matrix.from_terms(operator.ring, operator.shape, places[rows], columns, None, values)
