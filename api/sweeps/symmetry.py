"""Finds an earlier candidate that is the same code, without remembering the candidates seen.

A candidate is skipped only when an earlier member of the family is exhibited, so the first of each class
is always kept, whether or not the family is closed under the symmetries.

A code is a list of parts: f and g, or the terms of a lattice code. These moves keep every key of a row:

- A part times a monomial and a unit. For a term, this picks another generator of the same group. For f,
  it moves the first qudit of each cell and applies the Clifford X → X^u, Z → Z^(1/u) to it.
- Reordering the parts. Swapping f and g swaps the cell's qudits, and negates the Z check.
- Permuting and inverting the variables, in the parts and in the torus. This renames the cells.

Two more hold on the torus alone: reducing exponents by the periods, and multiplying all exponents by a
number coprime to the number of cells. They change the code on the plane, so they are used only where
nothing is asked of it: for bicycle codes, which always commute, with no filter on order or anyons.
"""

import itertools
import math
import operator
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from stabcas.cas import InputError, InputWarning, LimitError, Ring, Sublattice
from stabcas.files.families import template
from stabcas.files.families.family import FRAME_KEYS, Family
from stabcas.files.families.values import LATTICE_FILTERS
from stabcas.files.table import Table

# Past these sizes, fewer candidates are skipped. They bound the memory and the work for one candidate.
_TABLE_TERMS = 100_000
_PART_TERMS = 32
_FRAMES = 10_000
_TARGETS = 4
_MOVES = 64
_PERMUTED = 3

Vector: TypeAlias = tuple[int, ...]
Term: TypeAlias = tuple[str, Vector, int]
"""Where in its part the term stands, its exponents, and its coefficient."""
Part: TypeAlias = tuple[Term, ...]
Move: TypeAlias = tuple[tuple[int, int], ...]
"""For each new exponent, the old one that it comes from, and a factor."""


class Frame(NamedTuple):
    ring: Ring
    periods: tuple[Vector, ...]
    """In Hermite form, and empty on the plane."""


class Symmetries:
    """Parts that share no parameter are matched apart, so a table is the size of one part's choices."""

    def __init__(self, family: Family) -> None:
        self.family, keys, names = family, dict(family.keys or {}), family.parameters
        self.frame_keys = {key: keys[key] for key in (*FRAME_KEYS, "variables") if key in keys}
        self.frame_names = template.used(self.frame_keys, names)
        self.parts = _parts(keys) if not template.used(keys.get("variables"), names) else []
        self.on_torus = keys.get("kind") == "bicycle" and not family.filters.keys() & LATTICE_FILTERS
        self.blocks = _blocks([template.used(part, names) - self.frame_names for part in self.parts])
        count = len(self.parts)
        self.orders = list(itertools.permutations(range(count))) if count <= _PERMUTED else [range(count)]
        self.frame = lru_cache(64)(self._frame)
        self.moves = lru_cache(4)(self._moves)
        self.table = lru_cache(2 * _TARGETS * len(self.blocks))(self._table)
        self.block = lru_cache(2048)(self._block)
        self.image = lru_cache(16384)(self._image)
        self.frames: dict[Frame | None, int] = {}
        for offset in itertools.islice(family._offsets(self.frame_names), _FRAMES if self.parts else 0):
            self.frames.setdefault(self._frame(offset), offset)

    def earlier(self, candidate: int) -> int | None:
        """The first candidate found to be equivalent to this one, if it comes before."""
        home = self.family._offset(candidate, self.frame_names)
        if not self.parts or self.frame(home) is None:
            return None
        parts: dict[int, Part] = {}
        for block, (members, names) in enumerate(self.blocks):
            if (found := self.block(home, block, self.family._offset(candidate, names))) is None:
                return None
            parts.update(zip(members, found, strict=True))
        first = candidate
        for move, target in self.moves(home):
            images = [self.image(parts[i], move, target) for i in range(len(parts))]
            for order in self.orders:
                number = target + 1
                for block, (members, _) in enumerate(self.blocks):
                    number += self.table(target, block).get(tuple(images[order[i]] for i in members), first)
                first = min(first, number)
        return first if first < candidate else None

    def _frame(self, offset: int) -> Frame | None:
        table = Table(template.fill(self.frame_keys, self.family.values(offset + 1)), self.family.document)
        with suppress(InputError):
            ring = table.ring(("x", "y"))
            torus = table.torus(ring)
            return Frame(ring, torus.hermite if torus else ())
        return None

    def _moves(self, home: int) -> list[tuple[Move, int]]:
        """The changes of variables that lead to this frame or an earlier one, each with that frame."""
        frame = self.frame(home)
        assert frame is not None
        cells = math.prod(row[i] for i, row in enumerate(frame.periods))
        factors = range(1, min(cells // 2, _MOVES) + 1) if self.on_torus and cells > 1 else [1]
        found: dict[Any, tuple[Move, int]] = {}
        for move in _signed_permutations(frame.ring.dimension):
            periods = [_moved(period, move) for period in frame.periods]
            try:
                image = Frame(frame.ring, Sublattice(periods).hermite if periods else ())
            except LimitError:
                continue
            target = self.frames.get(image, home if image == frame else home + 1)
            if target > home or len({target, *(known for _, known in found.values())}) > _TARGETS:
                continue
            for factor in (factor for factor in factors if math.gcd(factor, cells) == 1):
                scaled = tuple((axis, sign * factor) for axis, sign in move)
                axes = [tuple(c * (axis == i) for axis, c in scaled) for i in range(len(move))]
                effect = tuple(_reduced(axis, image.periods if self.on_torus else ()) for axis in axes)
                found.setdefault((effect, target), (scaled, target))
        return sorted(found.values(), key=lambda entry: abs(entry[0][0][1]))[:_MOVES]

    def _block(self, home: int, block: int, offset: int) -> tuple[Part, ...] | None:
        with suppress(InputError):
            return self._read(home, block, offset)
        return None

    def _read(self, home: int, block: int, offset: int) -> tuple[Part, ...]:
        frame, values = self.frame(home), self.family.values(home + offset + 1)
        assert frame is not None
        periods = frame.periods if self.on_torus else ()
        written = (template.fill(self.parts[i], values) for i in self.blocks[block][0])
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            return tuple(_normal(_terms(part, frame.ring), frame.ring.modulus, periods) for part in written)

    def _table(self, home: int, block: int) -> dict[tuple[Part, ...], int]:
        """For each normal form of a block, the first choice of its parameters that gives it."""
        table: dict[tuple[Part, ...], int] = {}
        work = 0
        for offset in self.family._offsets(self.blocks[block][1]):
            try:
                parts = self._read(home, block, offset)
                table.setdefault(parts, offset)
                work += max(3, sum(map(len, parts)))
            except InputError as error:
                work += _TABLE_TERMS // 10 if isinstance(error, LimitError) else 3
            if work > _TABLE_TERMS:
                break
        return table

    def _image(self, part: Part, move: Move, target: int) -> Part:
        frame = self.frame(target)
        assert frame is not None
        terms = [(place, _moved(exponents, move), c) for place, exponents, c in part]
        return _normal(terms, frame.ring.modulus, frame.periods if self.on_torus else ())


def _parts(keys: dict[str, Any]) -> list[Any]:
    """Each part as a table of lists of polynomials. There are none where the moves are not known to hold."""
    if "claims" in keys or not all(map(str.islower, keys)):
        return []
    if keys.get("kind") == "bicycle":
        return [{"": [keys.get(key)]} for key in ("f", "g")]
    if keys.get("kind") == "lattice" and isinstance(keys.get("stabilizers"), list):
        constraints = keys.get("constraints", [])
        if isinstance(constraints, list):
            return [*keys["stabilizers"], *({"constraint": term} for term in constraints)]
    return []


def _terms(part: Any, ring: Ring, place: str = "") -> list[Term]:
    """A place spells out the shape, so that parts of different shapes never match."""
    if type(part) in (str, int):
        terms = [(place, exponents, c) for exponents, c in ring(part).terms.items()]
    elif isinstance(part, dict):
        shape = sorted((key, len(entry) if isinstance(entry, list) else -1) for key, entry in part.items())
        terms = [term for key in part for term in _terms(part[key], ring, f"{place}{shape}{key}")]
    elif isinstance(part, list):
        terms = [term for i, entry in enumerate(part) for term in _terms(entry, ring, f"{place} {i}")]
    else:
        raise InputError("this is no polynomial")
    if len(terms) > _PART_TERMS:
        raise LimitError("this part has too many terms to compare")
    if not (terms or place):
        raise InputError("a part with no terms does not show its shape")
    return terms


def _blocks(uses: list[set[str]]) -> list[tuple[list[int], set[str]]]:
    """Groups of parts that are tied by shared parameters, each with its parameters."""
    blocks: list[tuple[list[int], set[str]]] = []
    for i, names in enumerate(uses):
        tied = [block for block in blocks if block[1] & names]
        joined = ([j for members, _ in tied for j in members] + [i], names.union(*(b[1] for b in tied)))
        blocks = [block for block in blocks if block not in tied] + [joined]
    return blocks


def _signed_permutations(size: int) -> Iterator[Move]:
    if size > _PERMUTED:
        yield from (tuple((axis, sign) for axis in range(size)) for sign in (1, -1))
        return
    for axes in itertools.permutations(range(size)):
        for signs in itertools.product((1, -1), repeat=size):
            yield tuple(zip(axes, signs, strict=True))


def _moved(vector: Vector, move: Move) -> Vector:
    return tuple(factor * vector[axis] for axis, factor in move)


def _reduced(vector: Iterable[int], periods: tuple[Vector, ...]) -> Vector:
    rest = tuple(vector)
    for axis, period in enumerate(periods):
        if times := rest[axis] // period[axis]:
            rest = tuple([a - times * b for a, b in zip(rest, period, strict=True)])
    return rest


def _normal(terms: list[Term], d: int, periods: tuple[Vector, ...]) -> Part:
    """The least multiple of the part that has a term at the origin, with coefficient 1 if it is a unit."""
    total: dict[tuple[str, Vector], int] = {}
    for place, exponents, c in terms:
        key = (place, _reduced(exponents, periods))
        total[key] = (total.get(key, 0) + c) % d
    terms = [(*key, c) for key, c in total.items() if c]
    forms = []
    for _, origin, lead in terms:
        unit = pow(lead, -1, d) if math.gcd(lead, d) == 1 else 1
        moved = [(p, _reduced(map(operator.sub, m, origin), periods), c * unit % d) for p, m, c in terms]
        forms.append(tuple(sorted(moved)))
    return min(forms, default=())
