"""The kinds `cylinder`, `patch`, `defect` and `planar`: lattice codes on a finite region."""

import itertools
import math
from collections.abc import Iterable, Sequence

from ..algebra.laurent import POSITION, Ring, Vector, bar, moved, stacked
from ..audit import Audit
from ..codes import Finite, Lattice, excitation_map
from ..reading import Part, Unchecked, brief, require
from . import COMMON_KEYS
from .lattice import read_ring

MAX_QUDITS = 200_000
_SIDES = ("left", "right", "bottom", "top")
_UNTIED = "nothing is verified of where the listed terms lie, or of what they condense"
_NO_BULK = (
    "this code holds NO term of the bulk, and is not shown to be a piece of it: `terms` alone define it"
)
Factor = tuple[int, int, int, int, int]
"""A qudit of the cell, the cell's x and y, 0 for X or 1 for Z, and the power."""


class Region:
    """Qudit i lies on the cells of boxes[i], and an axis with a period wraps around."""

    def __init__(self, ring: Ring, boxes: list[list[range]], periods: Sequence[int] = (0, 0)) -> None:
        count = sum(math.prod(max(0, axis.stop - axis.start) for axis in box) for box in boxes)
        if count > MAX_QUDITS:
            raise Unchecked(f"{brief(count)} qudits are past the limit of {MAX_QUDITS:,}")
        sites = ((i, x, y) for i, box in enumerate(boxes) for x, y in itertools.product(*box))
        self.numbers = {site: number for number, site in enumerate(sites)}
        self.ring, self.boxes, self.periods = Ring(ring.modulus, [], ring.spend), boxes, periods

    def place(self, factors: Sequence[Factor], dx: int = 0, dy: int = 0) -> tuple[Vector, bool]:
        """The part of a translate that lies in the region, and whether that is all of it."""
        self.ring.spend(10 * (1 + len(factors)))
        (width, height), whole, total = self.periods, True, dict[int, int]()
        for i, x, y, half, power in factors:
            site = i, (x + dx) % width if width else x + dx, (y + dy) % height if height else y + dy
            if site in self.numbers:
                row = self.numbers[site] + half * len(self.numbers)
                total[row] = total.get(row, 0) + power
            else:
                whole = False
        return self.ring.scaled(total), whole

    def translates(self, factors: Sequence[Factor]) -> list[Vector]:
        """Those that lie whole in the region, by x and then by y."""
        i, *cell, _, _ = factors[0]
        moves = (
            range(period) if period else range(axis.start - a, axis.stop - a)
            for axis, a, period in zip(self.boxes[i], cell, self.periods, strict=True)
        )
        placed = (self.place(factors, dx, dy) for dx, dy in itertools.product(*moves))
        return [operator for operator, whole in placed if whole]


def _factors(ring: Ring, operator: Vector, cell_size: int) -> list[Factor]:
    found = []
    for t, power in operator.items():
        (half, i), (x, y) = divmod(t & POSITION, cell_size), ring.exponents(t)
        found.append((i, x, y, half, power))
    return found


def _restricted(operators: Iterable[Vector], n: int, kept: Sequence[int]) -> list[Vector]:
    """The operators that act on the kept qudits, with those numbered afresh."""
    rows = {old + half * n: new + half * len(kept) for new, old in enumerate(kept) for half in (0, 1)}
    cut = ({rows[t]: c for t, c in operator.items() if t in rows} for operator in operators)
    return [operator for operator in cut if operator]


def _size(keys: Part) -> list[int]:
    return [side.integer(1, 1 << 30) for side in keys["size"].items(2)]


def read_cylinder(audit: Audit, keys: Part, evidence: Part) -> Finite:
    return _read(audit, keys, evidence, _SIDES[:2])


def read_patch(audit: Audit, keys: Part, evidence: Part) -> Finite:
    return _read(audit, keys, evidence, _SIDES)


def read_defect(audit: Audit, keys: Part, evidence: Part) -> Finite:
    return _read(audit, keys, evidence, ())


def _read(audit: Audit, keys: Part, evidence: Part, sides: Sequence[str]) -> Finite:
    """The listed terms and each bulk term that commutes with them, less the qudits that are frozen."""
    keys.only("bulk", "size", "terms", *["shifts"] * bool(sides), *COMMON_KEYS)
    bulk, (width, height) = audit.build(keys["bulk"], evidence), _size(keys)
    if not isinstance(bulk, Lattice) or len(bulk.ring.variables) != 2:
        keys["bulk"].fail("this must be a lattice code in two variables")
    (shifts := keys.get("shifts", {})).only(*sides)
    margins = [(shifts.get(side, []).integers() or [0] * bulk.size) for side in _SIDES]
    if any(len(margin) != bulk.size for margin in margins):
        shifts.fail("each side needs one shift for every qudit of the cell")
    boxes = [[range(a, width - b), range(c, height - d)] for a, b, c, d in zip(*margins, strict=True)]
    require(all(axis for box in boxes for axis in box), "the shifts leave no room for a qudit of the cell")
    region = Region(bulk.ring, boxes, (width * ("left" not in sides), height * ("top" not in sides)))
    ring, n, terms = region.ring, len(region.numbers), []
    for listed in keys["terms"].items():
        sites = [site.integers(5) for site in listed.items()]
        term, whole = region.place([(i, x, y, half, ab[half]) for i, x, y, *ab in sites for half in (0, 1)])
        require(whole, f"{listed.place} acts outside the region")
        terms.append(term)
    Finite(ring, n, terms).require_commuting()
    excitations = excitation_map(ring, terms, n)
    candidates = [
        t for term in bulk.terms if term for t in region.translates(_factors(bulk.ring, term, bulk.size))
    ]
    own, terms = [t for t in candidates if t and not ring.apply(excitations, t)], [*filter(None, terms)]
    dropped, qudits = sum(map(bool, candidates)) - len(own), n
    while 0 < len(frozen := _frozen(audit, own + terms, n)) < n:
        kept = [qudit for qudit in range(n) if qudit not in frozen]
        own, terms, n = _restricted(own, n, kept), _restricted(terms, n, kept), len(kept)
    audit.notes.append(
        f"generators that are the bulk's: {len(own)}; only listed: {len(terms)}; bulk terms left out, as "
        f"they do not commute with those listed: {dropped}; qudits removed as frozen: {qudits - n}"
    )
    audit.notes.append(_UNTIED if own else _NO_BULK)
    return Finite(ring, n, own + terms)


def _frozen(audit: Audit, operators: list[Vector], n: int) -> set[int]:
    """Commuting Paulis on one qudit fix its state if they generate a group of order d."""
    audit.spend(n + 3 * sum(map(len, operators)))
    alone: dict[int, set[tuple[int, int]]] = {}
    for operator in operators:
        if len(support := {t % n for t in operator}) == 1:
            (i,) = support
            alone.setdefault(i, {(audit.d, 0), (0, audit.d)}).add(
                (operator.get(i, 0), operator.get(i + n, 0))
            )
    audit.spend(sum(len(pairs) ** 2 for pairs in alone.values()))
    minors = {i: [a * z - b * x for a, b in pairs for x, z in pairs] for i, pairs in alone.items()}
    return {i for i, values in minors.items() if math.gcd(*values) == audit.d}


def read_planar(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only("f", "g", "variables", "size", *COMMON_KEYS)
    ring, size = read_ring(audit, keys), _size(keys)
    f, g = ring.polynomial(keys["f"]), ring.polynomial(keys["g"])
    if len(ring.variables) != 2 or not (f and g):
        keys.fail("this needs two polynomials that are not zero, in two variables")
    region, checks = Region(ring, [[*map(range, size)]] * 2), []
    for sticking_out, tile in (
        (1, stacked([f, g])),
        (0, moved(stacked([bar(g), ring.scaled(bar(f), -1)]), 2)),
    ):
        factors, moves = _factors(ring, tile, 2), []
        for axis, side in enumerate(size):
            low, high = (end(factor[1 + axis] for factor in factors) for end in (min, max))
            require(high - low < side, "the size cannot hold a tile")
            moves.append(range(-high, side - low) if axis == sticking_out else range(-low, side - high))
        checks.append([region.place(factors, dx, dy)[0] for dx, dy in itertools.product(*moves)])
    n = len(region.numbers)
    in_x, in_z = ({t % n for check in kind for t in check} for kind in checks)
    require(in_x & in_z, "no qudit lies in both an X check and a Z check")
    terms = _restricted(checks[0] + checks[1], n, sorted(in_x & in_z))
    audit.notes.append(
        f"generators that are the bulk's, whole or cut off at the edge: {len(terms)}; only listed: 0"
    )
    return Finite(region.ring, len(in_x & in_z), terms)
