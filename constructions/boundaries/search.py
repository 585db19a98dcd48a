"""Condensation and completion (Theorems 9 and 10 of arXiv:2410.11942) in the algebra of an edge.

Join to the gauge operators G the half-infinite strings of the anyons in L. They have finite commutators,
since L is isotropic, and the larger algebra has no anyons, since L is Lagrangian. A maximal commuting
subgroup of it that holds a string for each anyon in L meets G in a boundary that condenses L.

An *element* is a member of that larger algebra. A set of elements is *admitted* if each string, times some
gauge operator, commutes with all of it. The *chosen* elements always commute and are admitted. An *end* is
an element that commutes with its own translates because it is cut off below y = 0 without a violation above.

For each period in turn, the search tries four *starts*, from the one that gives the lightest terms to the
one that is surest. It adds ends to the start until all that commutes with the chosen elements commutes.
The terms are then the gauge operators among those. At a dead end it goes on to the next start.
"""

import itertools
import random
from collections.abc import Callable, Iterator

import numpy as np

from stabcas.cas import LimitError, Matrix, Subgroup, Sublattice, Submodule, TermOrder
from stabcas.cas import automorphism_order as order_of
from stabcas.cas.deadline import check_time
from stabcas.codes import paulis
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.codes.boundary.light import light_generators
from stabcas.codes.boundary.strip import Strip, centred

MAX_GENERATORS = 5000
"""The most gauge operators that one period of a boundary may hold."""
_UPWARD = TermOrder(1, ())
_MIXTURES = 24
"""How many seeded random products of ends are tried where no single end is admitted."""
_MIXTURES_OF_A_SIZE = 8
"""After this many, the products have one more factor on average."""


def least_period(frame: HalfPlane, condensed: Subgroup) -> int:
    """The least n for which n steps along the edge map a subgroup of its anyons to itself."""
    anyons = frame.anyons
    if condensed.image(step := anyons.translation(1)) == condensed:
        return 1
    order = order_of(anyons.group, step).value
    for n in range(2, MAX_GENERATORS + 1):
        if order % n == 0 and condensed.image(anyons.translation(n)) == condensed:
            return n
    raise LimitError(f"this subgroup's period along the cut is past the limit of {MAX_GENERATORS:,} cells")


def find_terms(frame: HalfPlane, condensed: Subgroup) -> tuple[int, Matrix]:
    """A period, and light terms in the frame that condense a Lagrangian subgroup of the edge's anyons.

    Multiples of the least period are tried in turn. The last start is the paper's, and cannot fail once a
    period has room for one string's end for each generator of L, with none in reach of another.
    """
    least = least_period(frame, condensed)
    for multiple in itertools.count(1):
        if (size := least * multiple * max(1, frame.gauge.width)) > MAX_GENERATORS:
            raise LimitError(
                f"a boundary of period {least * multiple:,} has {size:,} gauge operators in each period, "
                f"which is past the limit of {MAX_GENERATORS:,}; condense a subgroup with a shorter period"
            )
        edge = _Edge(frame, condensed, least, multiple)
        for start in edge.starts():
            if start is not None and (chosen := edge.completed(start)) is not None:
                return edge.strip.period, edge.terms(chosen)
    raise AssertionError


class _Edge:
    """Elements are columns over one period: coefficients of the gauge operators, then of the strings."""

    def __init__(self, frame: HalfPlane, condensed: Subgroup, least: int, multiple: int) -> None:
        self.frame, self.strip = frame, Strip(frame.strip.width, least * multiple)
        cell, ring, lifts = Sublattice([least]), frame.gram.ring, condensed.columns
        anyons = Matrix(ring, lifts, lifts.shape[1])
        origins = least * np.arange(anyons.width)
        ends = cell.coarse_grain(frame.anyons.syndromes @ anyons)[:, origins]
        overlaps = frame.anyons.overlaps(lifts, least)
        gram = Matrix.vstack(
            Matrix.hstack(cell.coarse_grain(frame.gram), ends), Matrix.hstack(-ends.dagger, overlaps)
        )
        self.gram = Sublattice([multiple]).coarse_grain(gram)
        self.gauge = self._spread(frame.gauge)
        self.trivial = self._spread(frame.trivial)
        self.size = self.gauge.width
        self.elements = Matrix.identity(ring, self.gram.width)
        self.nothing = self.crossing = self.elements[:, :0]
        if frame.crossing:
            flat, period = frame.strip.flatten(frame.crossing), Sublattice([self.strip.period])
            factors = Submodule(frame.gauge, modulo=frame.trivial).divide(flat)[0]
            self.crossing = self.elements[:, : self.size] @ period.coarse_grain(factors)
        self.local = Matrix.hstack(self.crossing, self.elements[:, : self.size])
        self.local_operators = self.gauge @ self.local[: self.size, :]

    def _spread(self, flat: Matrix) -> Matrix:
        return self.strip.spread(self.frame.strip.unflatten(flat, self.frame.ring))

    def commutators(self, left: Matrix, right: Matrix) -> Matrix:
        return left.dagger @ (self.gram @ right)

    def admits(self, chosen: Matrix) -> bool:
        """Whether each string, times some gauge operator, commutes with all that is chosen."""
        rows = chosen.dagger @ self.gram
        return Submodule(rows[:, : self.size]).contains(rows[:, self.size :])

    def starts(self) -> Iterator[Matrix | None]:
        """Sets of chosen elements to complete. None stands for a start that does not exist."""
        yield self._natural()
        yield self._with_light(self.nothing)
        yield self._condensed(lambda chosen: self._ends(self._commutant(chosen)))
        yield self._condensed(lambda _: self.elements[:, self.size :])

    def _natural(self) -> Matrix | None:
        """The code's own terms across the cut, or all gauge operators of one type on each layer."""
        qudits = np.cumsum([layer.code.cell_size for layer in self.frame.layers])
        rows, columns = self.gauge.terms[:2]
        is_z, qudit = np.divmod(rows // (self.strip.width * self.strip.period), qudits[-1])
        starts = [self.crossing]
        for types in itertools.product((0, 1), repeat=len(qudits)):
            wrong = columns[is_z != np.array(types)[np.searchsorted(qudits, qudit, side="right")]]
            starts.append(self.elements[:, np.setdiff1d(np.arange(self.size), wrong)])
        fitting = (s for s in starts if s and self.admits(s) and not self.commutators(s, s))
        return next(fitting, None)

    def _with_light(self, chosen: Matrix) -> Matrix:
        lightest_first = np.argsort(paulis.weights(self.local_operators), kind="stable")
        return self._extended(chosen, self.local[:, lightest_first])

    def _condensed(self, candidates: Callable[[Matrix], Matrix]) -> Matrix | None:
        """Commuting elements that hold a string for each anyon in L, and then light ones."""
        chosen, syndromes = self.nothing, self.gram[: self.size, :]
        pool = candidates(chosen)
        while True:
            reached = Submodule(syndromes @ chosen, modulo=syndromes[:, : self.size])
            if reached.contains(syndromes[:, self.size :]):
                return self._with_light(chosen)
            # New candidates are costly, so they are made only once the old ones are used up.
            for renew in (False, True):
                pool = candidates(chosen) if renew else pool
                new = pool[:, reached.reduce(syndromes @ pool).nonzero_columns()]
                if (larger := self._extended(chosen, new, once=True)).width > chosen.width:
                    break
            else:
                return None
            chosen = larger

    def _extended(self, chosen: Matrix, candidates: Matrix, *, once: bool = False) -> Matrix:
        """Takes each candidate in turn that commutes with all that is taken and keeps L within reach.

        Part of an admitted set is admitted, so candidates are tried in batches that grow while they pass.
        """
        table = self.commutators(candidates, candidates).terms
        starts = np.searchsorted(table.rows, np.arange(candidates.width + 1))
        free = np.ones(candidates.width, bool)
        free[self.commutators(chosen, candidates).nonzero_columns()] = False
        free[table.rows[table.rows == table.columns]] = False
        size = 1
        while free.any():
            check_time()
            batch, left = list[int](), free.copy()
            while len(batch) < size and left[j := int(np.argmax(left))]:
                batch.append(j)
                left[j] = left[table.columns[starts[j] : starts[j + 1]]] = False
            if self.admits(larger := Matrix.hstack(chosen, candidates[:, batch])):
                if once:
                    return larger
                chosen, free, size = larger, left, 2 * size
            elif len(batch) > 1:
                size = len(batch) // 2
            else:
                free[batch[0]], size = False, 1
        return chosen

    def _commutant(self, chosen: Matrix) -> Matrix:
        """Generators of what commutes with the chosen elements, but for those that commute with all that."""
        found = centred(Submodule(chosen.dagger @ self.gram).syzygies)
        return found[:, self.commutators(found, found).nonzero_columns()]

    def _ends(self, generators: Matrix) -> Matrix:
        """Products of the generators at y ≥ 0 that commute with those at y > 0, with short syndromes first.

        Each commutes with its own translates. In an algebra with no anyons some are not central, by
        Riemann–Roch on the projective line: they are the sections of a sheaf of degree zero.
        """
        gram = self.commutators(generators, generators)
        reach = int(gram.terms.exponents.max(initial=0))
        products = Submodule(gram.shift([reach]), order=_UPWARD).cofactors
        ends = generators @ products[:, np.flatnonzero((gram @ products).extents()[1][:, 0] <= 0)]
        sizes = np.bincount((self.gram @ ends).terms.columns, minlength=ends.width)
        return ends[:, np.argsort(sizes, kind="stable")]

    def _mixtures(self, ends: Matrix) -> Iterator[Matrix]:
        yield ends
        rng, d = random.Random(0), ends.ring.modulus
        factors = [[0] * _MIXTURES for _ in range(ends.width)]
        for row, j in itertools.product(factors, range(_MIXTURES)):
            power = rng.randrange(1, d)
            if rng.randrange(ends.width) <= 1 + j // _MIXTURES_OF_A_SIZE:
                row[j] = power
        yield ends @ Matrix(ends.ring, factors, _MIXTURES)

    def completed(self, chosen: Matrix) -> Matrix | None:
        """Grows the chosen elements until their commutant commutes. None at a dead end."""
        while (rest := self._commutant(chosen)).width:
            for candidates in self._mixtures(self._ends(rest)):
                useful = candidates[:, self.commutators(rest, candidates).nonzero_columns()]
                strings = np.zeros(useful.width, bool)
                strings[useful[self.size :, :].nonzero_columns()] = True
                larger = self._extended(chosen, useful[:, np.argsort(~strings, kind="stable")])
                if larger.width > chosen.width:
                    break
            else:
                return None
            chosen = larger
        return chosen

    def terms(self, chosen: Matrix) -> Matrix:
        """Light generators of the gauge operators that commute with the chosen elements."""
        rows = chosen.dagger @ self.gram
        members = np.setdiff1d(np.arange(self.local.width), (rows @ self.local).nonzero_columns())
        generators = Matrix.hstack(
            self.local_operators[:, members], self.gauge @ Submodule(rows[:, : self.size]).syzygies
        )
        light = light_generators(generators, self.trivial)
        return self.strip.unflatten(light.shift(-light.extents()[0]), self.frame.ring)
