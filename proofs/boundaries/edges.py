"""The kinds `boundary` and `defect-line`: a bulk that ends at a cut, and terms that repeat along it.

A defect is folded, so that both its sides lie at depths from 0 up. Results such as `spins` are the bulk's.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.laurent import MAX_EXPONENT, POSITION, Ring, Vector, term
from ..audit import MAX_PRIME_BITS, Audit
from ..codes import Code, Lattice, excitation_map
from ..kinds.lattice import read_operator
from ..reading import Invalid, Part, Unchecked, brief, require

MAX_NORMAL = 100
MAX_SHIFT = 1_000_000
MAX_STRIP_QUDITS = 20_000
_MEANING = "complete and condensed are results of the terms; topological and the anyons are the bulk's"
_KEYS = ("kind", "name", "qudit_dimension", "bulk", "normal", "inward", "shifts", "margin", "period", "terms")


class Factor(NamedTuple):
    """A power of X or Z on one qudit. `row` is its place in the column (X | Z) of the folded cell."""

    row: int
    depth: int
    along: int
    power: int


class Side(NamedTuple):
    """The code that `audit` is about, on one side of the cut. Its qudits start at `first` in the folded cell.

    `facing` is −1 on the left of a defect, and `upright` is −1 where that side is upside down.
    """

    audit: Audit
    shifts: list[int]
    first: int = 0
    facing: int = 1
    upright: int = 1


class Edge(Lattice):
    """The `listed` terms every `period` steps along the cut, and the `bulk` ones from the depth `margin`."""

    def __init__(self, audit: Audit, keys: Part, *, folded: bool) -> None:
        require(keys is audit.keys, f"{keys.place}: a boundary or a defect is no part of another code")
        for key in ("complete", "condensed", "syndromes", *(["left_anyons"] if "left" in keys else [])):
            require(key in audit.results, f"the result {brief(key)} is missing")
        right = audit.build(_in_plane(keys["bulk"]), Part({}))
        assert isinstance(right, Lattice)
        super().__init__(right.ring, right.size, right.terms, right.constraints)
        self.normal = [a.integer(-MAX_NORMAL, MAX_NORMAL) for a in keys["normal"].items(2)]
        self.inward = [a.integer(-MAX_NORMAL, MAX_NORMAL) for a in keys["inward"].items(2)]
        require(self.height_of(self.inward) == 1, "the step `inward` must go one layer deeper")
        self.margin, self.period = keys.get("margin", 0).integer(0), keys["period"].integer(1)

        left = _audit_of_left(audit) if "left" in keys else audit
        codes = [right if left is audit else left.code, right] if folded else [right]
        self.cell = sum(code.size for code in codes)
        # Two codes have their own qudits in the cell of the plane, and the two halves of one code share them.
        size = right.size if left is audit else self.cell
        shifts = [a.integer(-MAX_SHIFT, MAX_SHIFT) for a in keys["shifts"].items(size)]
        self.sides = [Side(audit, shifts[-right.size :], self.cell - right.size)]
        if folded:
            upright = -1 if keys.get("reverse", False).typed(bool, "true or false") else 1
            self.sides.insert(0, Side(left, shifts[: codes[0].size], 0, -1, upright))
        self.line = Ring(math.lcm(left.d, audit.d), ["y"], audit.spend)
        self.bulk = [each for pair in zip(self.sides, codes, strict=True) for each in self._at_edge(*pair)]
        audit.notes.append(_MEANING if left is audit else f"{_MEANING}; left_anyons are the left code's")
        self.listed = [self._listed(listed, size) for listed in keys["terms"].items()]
        self.depth = 1 + max((f.depth for factors in self.bulk + self.listed for f in factors), default=0)

    def _at_edge(self, side: Side, code: Code) -> Iterator[list[Factor]]:
        """A side's terms, each moved to start at depth 0, and then Z^d on each qudit unless that is 1."""
        padding = [self.line.scaled({code.size + i: side.audit.d}) for i in range(code.size)]
        for operator in filter(None, code.terms + padding):
            factors = list(self.embedded(side, operator))
            least = min(factor.depth for factor in factors)
            yield [factor._replace(depth=factor.depth - least) for factor in factors]

    def _listed(self, listed: Part, size: int) -> list[Factor]:
        """A term is written in the plane. A factor belongs to the side on which its depth is at least 0."""
        operator, found = read_operator(listed, self.ring.over(self.line.modulus), size), []
        for side in self.sides:
            first = side.first if size == self.cell else 0
            found += [
                f for f in self._factors(side._replace(upright=1), operator, size, first) if f.depth >= 0
            ]
        require(len(found) == len(operator), f"{listed.place} acts beyond the cut")
        return found

    def height_of(self, cell: list[int] | tuple[int, int]) -> int:
        return self.normal[0] * cell[0] + self.normal[1] * cell[1]

    def embedded(self, side: Side, operator: Vector) -> Iterator[Factor]:
        """An operator of a side's own code. A qudit of dimension D holds one of d as X^(D/d) and Z."""
        for factor in self._factors(side, operator, len(side.shifts), 0):
            scale = self.line.modulus // side.audit.d if factor.row < self.cell else 1
            yield factor._replace(power=factor.power * scale)

    def _factors(self, side: Side, operator: Vector, size: int, first: int) -> Iterator[Factor]:
        """Those on a side's qudits, in a cell of `size` where they start at `first`."""
        for t, power in operator.items():
            (half, i), (x, y) = divmod(t & POSITION, size), self.ring.exponents(t)
            i -= first
            if 0 <= i < len(side.shifts):
                height, along = (
                    self.height_of((x, y)) - side.shifts[i],
                    self.inward[0] * y - self.inward[1] * x,
                )
                depth = height if side.facing > 0 else -1 - height
                yield Factor(half * self.cell + side.first + i, depth, side.upright * along, power)

    def require_commuting(self) -> None:
        strip = Strip(self, self.depth)
        excitations = excitation_map(self.line, strip.listed + strip.bulk, strip.size)
        for i, operator in enumerate(strip.listed):
            for t in self.line.apply(excitations, operator):
                other = f"term {(t & POSITION) + 1}" if t & POSITION < len(self.listed) else "a bulk term"
                raise Invalid(f"term {i + 1} does not commute with a translate of {other}")

    def __str__(self) -> str:
        noun = "a boundary" if len(self.sides) == 1 else "a defect"
        terms = f"terms over Z_{brief(self.line.modulus)} commute with each other and with the bulk"
        return f"{noun} whose {terms}, which has {super().__str__()}"


class Strip:
    """The layers [0, 2·width), as columns over Z_D[y^±] with one period of the edge as the unit.

    The first `width` layers are the inner ones. They hold the listed terms, and every bulk term that meets
    them lies in the strip.
    """

    def __init__(self, edge: Edge, width: int) -> None:
        require(width >= edge.depth, f"a width of {width} does not hold the terms")
        self.edge, self.width, self.size = edge, width, edge.cell * 2 * width * edge.period
        if self.size > MAX_STRIP_QUDITS:
            raise Unchecked(f"a strip of {brief(self.size)} qudits is past the limit of {MAX_STRIP_QUDITS:,}")
        self.listed = [self.flat(factors) for factors in edge.listed]
        self.bulk = [
            self.flat(factors, depth, along)
            for factors in edge.bulk
            for depth in range(edge.margin, 2 * width - max(factor.depth for factor in factors))
            for along in range(edge.period)
        ]

    def flat(self, factors: list[Factor], deeper: int = 0, further: int = 0) -> Vector:
        """The part of a translate that lies in the strip."""
        line, period, total = self.edge.line, self.edge.period, dict[int, int]()
        line.spend(10 * (1 + len(factors)))
        for row, depth, along, power in factors:
            if 0 <= depth + deeper < 2 * self.width:
                if abs(along) > MAX_EXPONENT:
                    raise Unchecked(f"a place along the cut is past the limit of {MAX_EXPONENT:,}")
                turns, place = divmod(along + further, period)
                t = term((row * 2 * self.width + depth + deeper) * period + place, [turns])
                total[t] = total.get(t, 0) + power
        return line.scaled(total)

    def depth_of(self, t: int) -> int:
        return (t & POSITION) // self.edge.period % (2 * self.width)


def _in_plane(keys: Part) -> Part:
    if (
        keys["kind"].text() not in ("lattice", "bicycle")
        or len(keys.get("variables", ["x", "y"]).items()) != 2
    ):
        keys.fail("this must be a lattice code in two variables")
    return keys


def _audit_of_left(audit: Audit) -> Audit:
    """A second code has its own qudit dimension and its own evidence, and is checked as if it stood alone."""
    inner = Audit(audit.registry, Part({"code": {}, "results": {}, "evidence": {}}), 0, False, audit.progress)
    inner.keys, inner.evidence = _in_plane(audit.keys["left"]), audit.proof("left")
    inner.d = inner.keys.get("qudit_dimension", 2).integer(2, 1 << MAX_PRIME_BITS)
    inner.steps, inner.probable_primes = audit.steps, audit.probable_primes
    return inner


def read_boundary(audit: Audit, keys: Part, evidence: Part) -> Edge:
    keys.only(*_KEYS)
    return Edge(audit, keys, folded=False)


def read_defect_line(audit: Audit, keys: Part, evidence: Part) -> Edge:
    keys.only(*_KEYS, "left", "reverse")
    return Edge(audit, keys, folded=True)
