"""The rules of a tree whose letters are sites, with their values unknown. Its size does not grow with q."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.laurent import Vector, moved, transpose
from ..reading import require
from .prices import simple_prices
from .statement import Statement, first_of_each_orbit


class Support(NamedTuple):
    """The solutions that act on the `chosen` sites and on no other `closed` one.

    On the chosen sites, each is a combination of `rows`. A row is a word followed by its syndrome.
    """

    chosen: frozenset[int]
    closed: int
    rows: list[Vector]
    is_live: bool = True


class Supports:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.ring, self.count = statement, statement.ring, statement.sites
        self.length = statement.sites * statement.width
        columns = transpose(statement.checks.words, self.length)
        self.units = [{j: 1} | moved(column, self.length) for j, column in enumerate(columns)]
        self.menders = [sorted({j % self.count for j in word}) for word in statement.checks.words]

    def roots(self) -> list[Support]:
        roots = first_of_each_orbit(self.statement.roots, self.statement.symmetries, self.count)
        return [self._child(Support(frozenset(), 0, []), root, earlier) for root, earlier in roots]

    def begin_part(self, node: Support) -> Support:
        return node

    def branch(self, node: Support, check: int, sites: Sequence[int]) -> list[Support]:
        """A solution acts on a first listed site, or on none of them. The check is only the solver's
        motive."""
        closed, children = node.closed, []
        for site in sites:
            require(site < self.count and site not in node.chosen, f"site {site} cannot be chosen")
            children.append(self._child(node, site, closed))
            closed |= 1 << site
        return [*children, node._replace(closed=closed)]

    def _child(self, node: Support, site: int, closed: int) -> Support:
        chosen, is_live = node.chosen | {site}, node.is_live and not closed >> site & 1
        closed = (1 << self.count) - 1 if len(chosen) >= self.statement.limit else closed | 1 << site
        return Support(chosen, closed, node.rows + self.units[site :: self.count], is_live)

    def _touched(self, node: Support) -> dict[int, list[int]]:
        """The checks that some row violates, with their open sites."""
        checks = sorted({j - self.length for row in node.rows for j in row if j >= self.length})
        return {
            check: [site for site in self.menders[check] if not node.closed >> site & 1] for check in checks
        }

    def _obeying(self, rows: list[Vector], check: int) -> list[Vector]:
        """Generators of the combinations that satisfy a check. The value of least valuation divides the
        rest."""
        q, j = self.ring.modulus, self.length + check
        kept, others = [row for row in rows if j not in row], [row for row in rows if j in row]
        if others:
            pivot = min(others, key=lambda row: math.gcd(row[j], q))
            power = math.gcd(pivot[j], q)
            inverse = pow(pivot[j] // power, -1, q)
            kept += [
                self.ring.add(row, pivot, -(row[j] // power) * inverse) for row in others if row is not pivot
            ]
            kept.append(self.ring.scaled(pivot, q // power) if power > 1 else {})
        return [row for row in kept if row]

    def _fill(self, rows: list[Vector], sites: frozenset[int]) -> bool:
        return {j % self.count for row in rows for j in row if j < self.length} == sites

    def tightened(self, node: Support) -> Support:
        """A check with no open site must hold on the chosen ones."""
        rows = node.rows
        for check, choices in self._touched(node).items() if node.is_live else ():
            rows = rows if choices else self._obeying(rows, check)
        return node._replace(rows=rows, is_live=node.is_live and self._fill(rows, node.chosen))

    def ends(self, node: Support) -> bool:
        if not (node := self.tightened(node)).is_live:
            return True
        if not (touched := self._touched(node)):
            for row in node.rows:
                self.statement.require_trivial(row)
            return True
        violated = [
            check for check in touched if not self._fill(self._obeying(node.rows, check), node.chosen)
        ]
        left = self.statement.limit - len(node.chosen)
        return simple_prices([touched[check] for check in violated], left) is None
