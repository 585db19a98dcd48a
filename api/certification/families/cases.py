"""The cases of a family, and the verdict on a claim in one of them."""

from __future__ import annotations

import json
import math
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_mat

from stabcas import cas
from stabcas.cas import InputError, InputWarning, Sublattice
from stabcas.cas.deadline import time_left
from stabcas.cas.rings.integers import invariant_factors
from stabcas.certification.stages import settle
from stabcas.codes import Anyons, Distances, LatticeCode
from stabcas.codes.finite import logical_count
from stabcas.codes.lattice import AnyCode
from stabcas.files.claims import read_claims, with_claims
from stabcas.files.document import Document
from stabcas.files.families import template
from stabcas.files.families.family import Family
from stabcas.files.loading import from_keys
from stabcas.files.table import Table
from stabcas.results.anyon_evidence import anyon_evidence
from stabcas.results.anyons import PERIOD_MULTIPLES, PERIODS
from stabcas.results.key import Findings, Judgement
from stabcas.results.order import ALGEBRA
from stabcas.results.size import SIZE
from stabcas.results.table import KEYS
from stabcas.text import shown
from stabcas.text.formula import Expression
from stabcas.text.json_text import portable

Values: TypeAlias = Mapping[str, Any]
BY_ANYONS = ("k", "degeneracy", "logical_dimensions")
MAX_KEPT = 1000
"""How many codes, and how many cases that each need their own evidence, a certificate holds."""


class Fixed(NamedTuple):
    """The lattice with the basis (a, 0) and (b, c). A torus's periods and the anyons' periods span it."""

    a: int
    b: int
    c: int

    def holds(self, other: Fixed) -> bool:
        return (
            other.a % self.a == other.c % self.c == 0 and (other.b - other.c // self.c * self.b) % self.a == 0
        )


class Member:
    """One code of the family, without the torus if that is what varies, and without claims."""

    def __init__(self, values: Values, code: AnyCode) -> None:
        self.values, self.findings = values, Findings(code)
        self.has_algebra = False
        self._dimensions: dict[Fixed, list[int]] = {}

    def algebra(self) -> Findings:
        if not self.has_algebra:
            with cas.time_limit(time_left() / 2):
                settle(self.findings, [ALGEBRA])
            self.has_algebra = True
        return self.findings

    @cached_property
    def periods(self) -> list[int] | None:
        """Translations that fix every anyon, if the anyons give the logical qudits of each torus."""
        code = self.findings.code
        if code.ring.dimension != 2 or code.is_subsystem:
            return None
        periods = self.algebra().known(PERIODS) or self.findings.known(PERIOD_MULTIPLES)
        return [period.value for period in self.anyons.periods] if periods else None

    @cached_property
    def anyons(self) -> Anyons:
        """On a torus, constraints count as stabilizers."""
        code = self.findings.lattice
        return (code.unconstrained if code.constraints.width else code).anyons

    def evidence(self) -> dict[str, object]:
        """What the checker needs beyond the member's own results."""
        if not (self.has_algebra and self.findings.code.constraints.width and self.periods):
            return {}
        return {"unconstrained": portable({"anyons": anyon_evidence(self.anyons), "periods": self.periods})}

    def fixed(self, torus: Sequence[Sequence[int]]) -> Fixed:
        assert self.periods
        a, b, c = self.periods[0], 0, self.periods[1]
        for x, y in torus:
            while y:
                (b, c), (x, y) = (x, y), (b - c // y * x, c % y)
            a = math.gcd(a, x)
        return Fixed(a, b % a, c) if c > 0 else Fixed(a, -b % a, -c)

    def logical_dimensions(self, fixed: Fixed) -> list[int]:
        if fixed not in self._dimensions:
            torus = Sublattice([[fixed.a, 0], [fixed.b, fixed.c]])
            self._dimensions[fixed] = [*self.anyons.torus_logical_dimensions(torus)]
        return self._dimensions[fixed]


class Cases:
    def __init__(self, family: Family, search: Callable[..., Distances | None] | None) -> None:
        assert family.keys is not None
        self.family, self.parameters, self.search = family, family.parameters, search
        self.first = {name: values[0] for name, values in self.parameters.items()}
        self.keys = {key: value for key, value in family.keys.items() if key not in ("claims", "name")}
        self.members: dict[str, Member] = {}
        self.kept: dict[str, tuple[Values, Findings]] = {}
        self.primes: set[int] = set()
        """Those of the periods, so that the checker need not factor."""
        self.is_whole = True
        """Whether every code and every case that was judged has been kept."""
        self.written_torus = self.keys.get("torus")
        self.torus = _torus_formulas(self.written_torus, self.parameters)
        with self.at(self.first):
            self.periods(self.first)
            keys = template.fill(dict(family.keys), self.first)
            if isinstance(keys.get("claims"), dict):
                keys["claims"] = _readable(family.keys["claims"], self.first)
            example = from_keys(keys, family.document, family.name)
        if not isinstance(example, LatticeCode):
            self.torus = None
        self.claims = dict(example.source.claims)
        """Those that depend on no parameter are as `certify` spells them."""
        given = family.keys.get("claims", {})
        self.claims |= {name: given[name] for name in self.claims if self.used(given.get(name))}
        for name in self.claims:
            if lacking := KEYS[name].needs(example):
                raise InputError(f"{family.document.label}: claims {name}: this claim needs {lacking}")
        self.shape = self.used(
            [value for key, value in self.keys.items() if key != "torus" or not self.torus]
        )
        """The parameters that change more than the torus."""

    def used(self, keys: object) -> list[str]:
        found = template.used(keys, self.parameters)
        return [name for name in self.parameters if name in found]

    @contextmanager
    def at(self, values: Values) -> Iterator[None]:
        """Names the case in an error. Terms that cancel are a slip in one code, but expected in a family."""
        try:
            with self.family.document.at(), warnings.catch_warnings(action="ignore", category=InputWarning):
                yield
        except InputError as error:
            error.args = (f"{error} (at {named(values)})",)
            raise

    def periods(self, values: Values) -> list[list[int]]:
        """The torus of a case. One with no volume is refused."""
        rows = [[entry.at(values) for entry in row] for row in self.torus or ()]
        if rows and (not volume(rows) or (self.is_box and min(map(min, rows)) < 0)):
            raise InputError(f"the torus {shown(template.fill(self.written_torus, values))} has no volume")
        return rows

    @property
    def is_box(self) -> bool:
        return isinstance(self.written_torus, list) and not isinstance(self.written_torus[0], list)

    def member(self, values: Values) -> Member:
        shape = {name: values[name] for name in self.shape}
        if not (member := self.members.get(label := json.dumps(shape))):
            code = from_keys(template.fill(self.keys, values), self.family.document, self.family.name)
            member = Member(shape, code.with_torus(None) if self.torus else code)
            if len(self.members) >= MAX_KEPT:
                self.members.popitem()
                self.is_whole = False
            self.members[label] = member
        return member

    def is_direct(self, name: str, values: Values) -> bool:
        """Whether the claim is judged with no evidence of the case's own."""
        return bool(self.torus and (name == "n" or (name in BY_ANYONS and self.member(values).periods)))

    def judge(self, name: str, claim: object, values: Values) -> Judgement:
        with self.at(values):
            if type(number := template.fill(claim, values)) is int and number < 0:
                return Judgement("refuted", f"the formula gives {shown(number)}")
            if self.is_direct(name, values):
                return self._directly(name, self._read({name: claim}, values)[name], values)
            findings = self._findings(values)
            if name not in findings.judgements:
                stage = KEYS[name].stage
                with Document(self.family.document.label).at():
                    settle(findings, [stage] if stage.is_of_lattice else [SIZE, stage])
            judgement = findings.judgements[name]
        if judgement.verdict == "refuted" or len(self.kept) < MAX_KEPT:
            self.kept[json.dumps(values)] = (values, findings)
        else:
            self.is_whole = False
        return judgement

    def _read(self, claims: Mapping[str, object], values: Values) -> dict[str, Any]:
        return read_claims(Table({"claims": _readable(claims, values)}, self.family.document))

    def _directly(self, name: str, claim: Any, values: Values) -> Judgement:
        member, periods = self.member(values), self.periods(values)
        true: object = member.findings.lattice.cell_size * abs(volume(periods))
        if name != "n":
            true = dimensions = member.logical_dimensions(member.fixed(periods))
            if name == "k":
                true = logical_count(dimensions, member.findings.code.qudit_dimension)
            elif name == "degeneracy":
                true = math.prod(dimensions)
            elif math.prod(claim) == math.prod(dimensions):
                claim = [*invariant_factors(claim)]
        return Judgement("proved") if claim == true else Judgement("refuted", f"it is {shown(true)}")

    def _findings(self, values: Values) -> Findings:
        if kept := self.kept.get(json.dumps(values)):
            return kept[1]
        code = self.member(values).findings.code
        code = code.with_torus(self.periods(values)) if self.torus else code
        code = code.with_source(replace(code.source, claims={}))
        return Findings(with_claims(code, self._read(self.claims, values)), self.search)


def _readable(claims: Mapping[str, object], values: Values) -> dict[str, Any]:
    """A formula that gives a negative count is false, and is no bad input. It is refuted before it is
    read."""
    filled: dict[str, Any] = template.fill(dict(claims), values)
    negative = (
        name for name, a in filled.items() if type(a) is int and a < 0 and isinstance(claims[name], str)
    )
    return filled | dict.fromkeys(negative, 0)


def volume(periods: Sequence[Sequence[int]]) -> int:
    return int(fmpz_mat(periods).det())


def named(values: Values) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in values.items())


def _torus_formulas(torus: object, parameters: Mapping[str, Sequence[Any]]) -> list[list[Expression]] | None:
    """The periods as rows, if they are integers that depend on some parameter."""
    names: Collection[str] = template.used(torus, parameters)
    lists = (parameters[name] for name in names if not isinstance(parameters[name], range))
    if not (names and isinstance(torus, list)) or any(type(a) is not int for values in lists for a in values):
        return None
    if not any(isinstance(row, list) for row in torus):
        torus = [[entry if i == j else 0 for j in range(len(torus))] for i, entry in enumerate(torus)]
    rows = []
    for row in torus:
        entries = [*map(template.integer_formula, row)] if isinstance(row, list) else []
        if len(entries) != len(torus) or None in entries:
            return None
        rows.append([entry for entry in entries if entry])
    return rows
