"""The parameters, codes and tori of a family, and the verdict on a claim in one case."""

import ast
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ..audit import Audit, Bound, Prover, look_up
from ..checks import claims, forms, size
from ..checks.anyons import Anyons, anyons
from ..codes import Lattice
from ..reading import Part, Unchecked, brief, canonical, portable, require
from ..tree.bounds import settle
from .formulas import BRACES, parse, value

Values: TypeAlias = Mapping[str, Any]
NO_END = 10**500
BY_ANYONS = ("k", "degeneracy", "logical_dimensions")
_INTEGER = "(-?[0-9]{1,400})"


def _read_values(part: Part) -> Sequence[Any]:
    if isinstance(part.value, list):
        return [_read_value(entry) for entry in part.items()] or part.fail("there must be at least one")
    found = re.fullmatch(rf"{_INTEGER}\.\.{_INTEGER}?(?: step ([1-9][0-9]{{0,399}}))?", part.text())
    if not found:
        part.fail('this must be a list, or an interval such as "2..", "2..9" or "2..9 step 3"')
    return range(int(found[1]), int(found[2]) + 1 if found[2] else NO_END, int(found[3] or 1)) or part.fail(
        "it is empty"
    )


def _read_value(part: Part) -> Any:
    is_long_number = isinstance(part.value, str) and re.fullmatch("-?[1-9][0-9]{15,}", part.value)
    return part.integer() if is_long_number else part.value


class Cases:
    """`shape` names the parameters that choose a member. The others may only change the torus and claims."""

    def __init__(self, audit: Audit, prover: Prover | None) -> None:
        self.audit, self.prover, keys = audit, prover, audit.keys
        keys.only("name", "kind", "parameters", "torus", "members", "claims")
        self.parameters = {
            name: _read_values(keys["parameters"][name]) for name in keys["parameters"].names()
        }
        self.first = {name: values[0] for name, values in self.parameters.items()}
        listed = keys["members"].items() or keys["members"].fail("there must be at least one")
        self.shape = listed[0]["values"].names()
        self._members: dict[str, tuple[Part, Part]] = {}
        for member, part in zip(listed, audit.evidence["members"].items(len(listed)), strict=True):
            label = self._label(self.read_case(member["values"], self.shape), self.shape)
            require(label not in self._members, "a member is listed twice")
            self._members[label] = (member["code"], part)
        names, parts = list(self.parameters), audit.evidence["cases"].items()
        self._cases = {self._label(self.read_case(part["values"], names), names): part for part in parts}
        self.torus = [self._read_period(i, row) for i, row in enumerate(keys.get("torus", []).items())]
        self.is_box = any(not isinstance(row, list) for row in keys.get("torus", []).value)
        self.bounds: list[Bound] = []
        self._audits: dict[object, Audit] = {}
        self._unconstrained: dict[Audit, tuple[Anyons, list[int]]] = {}
        self._dimensions: dict[object, list[int]] = {}

    def _read_period(self, place: int, row: Part) -> list[ast.expr]:
        def entry(part: Part) -> ast.expr:
            whole = isinstance(part.value, str) and BRACES.fullmatch(part.value.strip())
            return parse(whole[1]) if whole else ast.Constant(part.integer())

        count = len(self.audit.keys["torus"].items())
        if isinstance(row.value, list):
            return [*map(entry, row.items(count))]
        return [entry(row) if i == place else ast.Constant(0) for i in range(count)]

    def read_case(self, part: Part, names: Sequence[str]) -> Values:
        require(
            sorted(part.names()) == sorted(names), f"{part.place} must give the parameters {brief(names)}"
        )
        values = {name: _read_value(part.get(name, None)) for name in names}
        for name, a in values.items():
            allowed = look_up(self.parameters, name, "parameter")
            is_inside = type(a) is int and a in allowed if isinstance(allowed, range) else a in allowed
            require(is_inside, f"{part.place} is outside the family")
        return values

    @staticmethod
    def _label(values: Values, names: Sequence[str]) -> str:
        return canonical(portable([values[name] for name in names]))

    def formulas(self, claim: Any) -> list[ast.expr]:
        """Those in the braces of a claim."""
        if isinstance(claim, dict | list):
            return [
                a
                for entry in (claim.values() if isinstance(claim, dict) else claim)
                for a in self.formulas(entry)
            ]
        return [*map(parse, BRACES.findall(claim))] if isinstance(claim, str) else []

    def filled(self, claim: Any, values: Values) -> Any:
        def inside(found: re.Match[str]) -> Any:
            name = found[1].strip()
            return values[name] if name in values else value(parse(name), values, self.audit.spend)

        if isinstance(claim, dict):
            return {key: self.filled(entry, values) for key, entry in claim.items()}
        if not isinstance(claim, str):
            return [self.filled(entry, values) for entry in claim] if isinstance(claim, list) else claim
        if whole := BRACES.fullmatch(claim.strip()):
            return inside(whole)
        return BRACES.sub(lambda found: str(portable(inside(found))), claim)

    def periods(self, values: Values) -> list[list[int]]:
        rows = [[value(entry, values, self.audit.spend) for entry in row] for row in self.torus]
        is_positive = not self.is_box or all(row[i] > 0 for i, row in enumerate(rows))
        require(is_positive and self.volume(rows), f"the torus has no volume at {brief(values)}")
        return rows

    def volume(self, rows: list[list[int]]) -> int:
        self.audit.spend(len(rows) ** 2)
        if not rows:
            return 1
        minors = ((j, a, [row[:j] + row[j + 1 :] for row in rows[1:]]) for j, a in enumerate(rows[0]) if a)
        return sum((-1) ** j * a * self.volume(minor) for j, a, minor in minors)

    def member(self, values: Values) -> Audit:
        if (label := self._label(values, self.shape)) not in self._members:
            raise Unchecked(f"the certificate has no code for {brief(values)}")
        if label not in self._audits:
            self._audits[label] = audit = self._verified(*self._members[label])
            is_bare = isinstance(audit.code, Lattice) and audit.code.torus is None
            fits = is_bare and len(audit.code.ring.variables) == len(self.torus)
            require(fits or not self.torus, "a member does not fit the torus")
        return self._audits[label]

    def _verified(self, keys: Part, part: Part) -> Audit:
        """The audit of one code, once all its stated results are verified."""
        outer, stated = (
            self.audit,
            {"code": keys.value, "results": part["results"].value, "evidence": part["evidence"].value},
        )
        audit = Audit(outer.registry, Part(stated, part.place), 0, outer.replay, outer.progress, outer)
        audit.keys = keys
        require(audit.code.size, "a member has no qudits")
        for key, given in audit.results.items():
            true = portable(look_up(outer.registry.results, key, "result").prove(audit))
            require(
                canonical(true) == canonical(given),
                f"{part.place}: {key} is {brief(true)}, not {brief(given)}",
            )
        settle(audit, None, self.prover)
        self.bounds += [bound for bound in audit.bounds if bound.open]
        return audit

    def anyon_periods(self, values: Values) -> list[int] | None:
        """Translations that fix every anyon, if the anyons give the logical qudits of each torus."""
        found = self._theory(values)
        return found[1] if found else None

    def _theory(self, values: Values) -> tuple[Anyons, list[int]] | None:
        member = self.member(values)
        if not (self.torus and isinstance(member.code, Lattice)) or member.code.is_subsystem:
            return None
        if not member.code.constraints:
            stated = member.results.get("periods") or member.results.get("period_multiples")
            return (anyons(member), Part(stated).integers(2)) if stated else None
        # On a torus, constraints count as stabilizers, so these anyons are not the member's own.
        part = self._members[self._label(values, self.shape)][1]
        if "unconstrained" in part and member not in self._unconstrained:
            theory = Anyons(member, part["unconstrained"]["anyons"], len(member.code.terms))
            x, y = (entry.integer(1) for entry in part["unconstrained"]["periods"].items(2))
            moves = size.less_identity(theory, (x, 0)) + size.less_identity(theory, (0, y))
            require(not any(moves), "a translation by a period changes some anyon")
            self._unconstrained[member] = (theory, [x, y])
        return self._unconstrained.get(member)

    def is_direct(self, key: str, values: Values) -> bool:
        return bool(self.torus and (key == "n" or (key in BY_ANYONS and self.anyon_periods(values))))

    def verdict(self, key: str, claim: Any, values: Values) -> str:
        filled = self.filled(claim, values)
        if type(filled) is int and filled < 0:
            return "refuted"  # No result is a negative number.
        if key == "parameters" and isinstance(filled, str):
            filled = "".join(filled.replace("≤", "<=").replace("≥", ">=").split())
            filled = filled.removesuffix(f"_{self.member(values).d}")
        part = Part(portable(filled), f"code.claims.{key}")
        if not self.is_direct(key, values):
            return claims.verdict(self._case(values), key, part)
        member, rows = self.member(values), self.periods(values)
        if key == "logical_dimensions":
            holds = claims.is_isomorphic(member, forms.counts(part), self._logical_dimensions(values, rows))
        elif key == "n":
            holds = forms.count(part) == portable(member.code.size * abs(self.volume(rows)))
        else:
            dimensions = self._logical_dimensions(values, rows)
            k = len(dimensions) if set(dimensions) <= {member.d} else None
            holds = forms.or_null(forms.count)(part) == portable(k if key == "k" else math.prod(dimensions))
        return "proved" if holds else "refuted"

    def _logical_dimensions(self, values: Values, rows: list[list[int]]) -> list[int]:
        """They depend only on the lattice that the torus spans with the anyons' periods."""
        member, found = self.member(values), self._theory(values)
        assert found, "the claim is judged directly"
        (theory, (a, c)), b = found, 0
        for x, y in rows:
            while y:
                (b, c), (x, y) = (x, y), (b - c // y * x, c % y)
            a = math.gcd(a, x)
        basis = ((a, 0), (b % a, c) if c > 0 else (-b % a, -c))
        if (member, basis) not in self._dimensions:
            self._dimensions[member, basis] = size.closed_strings(member, theory, basis)
        return self._dimensions[member, basis]

    def _case(self, values: Values) -> Audit:
        if (label := self._label(values, list(self.parameters))) not in self._cases:
            raise Unchecked(f"the certificate has no evidence for {brief(values)}")
        if (label,) not in self._audits:
            keys = self.member(values).keys
            added = {"claims": portable(self.filled(self.audit.keys.get("claims", {}).value, values))}
            added |= {"torus": portable(self.periods(values))} if self.torus else {}
            self._audits[label,] = self._verified(
                Part(keys.value | added, keys.place, keys.fetched), self._cases[label]
            )
        return self._audits[label,]
