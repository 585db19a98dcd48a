"""What `certify` returns for a family: its report, its JSON and its certificate."""

import json
import warnings
from collections.abc import Callable
from typing import Any

from stabcas import cas
from stabcas.cas import InputWarning
from stabcas.cas.deadline import is_interrupted, time_left
from stabcas.certification import report
from stabcas.certification.certificate import FORMAT, certificate, digest
from stabcas.certification.families import judging
from stabcas.certification.families.cases import MAX_KEPT, Cases
from stabcas.certification.families.classes import NoFiniteProof
from stabcas.certification.families.deriving import derive
from stabcas.certification.families.judging import Outcome
from stabcas.certification.result import Result
from stabcas.codes import Distances
from stabcas.files.families.family import Family
from stabcas.files.families.values import is_open, written
from stabcas.files.loading import describe
from stabcas.results.key import STOPS, Findings, Lines, Verdict, why_stopped
from stabcas.results.table import KEYS
from stabcas.text import shown
from stabcas.text.by_cases import Formula
from stabcas.text.json_text import portable

_MAX_PROOF_BYTES = 64 << 20
"""Once the cases take this much, the others go without their proofs of distance."""


class FamilyResult(Result):
    """If the family is one lattice code on many tori, the results of that code are its attributes."""

    def __init__(self, family: Family, search: Callable[..., Distances | None] | None) -> None:
        if family.filters:
            warnings.warn("filters are for `sweep`, so every case is judged", InputWarning, stacklevel=3)
        self._cases = cases = Cases(family, search)
        self._outcomes: dict[str, Outcome] = {}
        self._formulas: dict[str, Formula] = {}
        self._no_formula = ""
        judging.require_volume(cases)
        first = cases.member(cases.first)
        is_one_code = bool(cases.torus) and not cases.shape
        super().__init__(first.algebra() if is_one_code else Findings(first.findings.code))
        self._judge()
        self._findings.interrupted = is_interrupted()
        for _, findings in cases.kept.values():
            findings.search = None
        cases.search = None

    def _judge(self) -> None:
        """Proofs come first, from the cheapest. Searches for a counterexample share the time that is left."""
        cases, searches = self._cases, {}
        for name in (name for name in KEYS if name in cases.claims):
            try:
                planned = judging.plan(cases, name, cases.claims[name])
            except STOPS as stop:
                self._outcomes[name] = Outcome("undecided", why_stopped(stop))
                continue
            if planned.is_proof:
                self._outcomes[name] = judging.judge(cases, name, cases.claims[name], planned)
            else:
                searches[name] = planned
        sizes = [cases.parameters[name] for name in cases.used(cases.written_torus)]
        if cases.torus and any(map(is_open, sizes)) and cases.member(cases.first).periods:
            try:
                with cas.time_limit(time_left() / (1 + len(searches))):
                    self._formulas = derive(cases)
            except NoFiniteProof as why:
                self._no_formula = str(why)
            except STOPS as stop:
                self._no_formula = why_stopped(stop)
        for done, (name, planned) in enumerate(searches.items()):
            with cas.time_limit(time_left() / (len(searches) - done)):
                self._outcomes[name] = judging.judge(cases, name, cases.claims[name], planned)

    @property
    def claims(self) -> dict[str, Verdict]:
        return {name: self._outcomes[name].verdict for name in self._cases.claims}

    @property
    def counterexamples(self) -> dict[str, dict[str, Any]]:
        found = {name: self._outcomes[name].counterexample for name in self._cases.claims}
        return {name: dict(values) for name, values in found.items() if values is not None}

    @property
    def formulas(self) -> dict[str, Formula]:
        return dict(self._formulas)

    def _stated(self) -> dict[str, Any]:
        formulas = (
            {"formulas": {name: str(a) for name, a in self._formulas.items()}} if self._formulas else {}
        )
        return super()._stated() | formulas | {"counterexamples": portable(self.counterexamples)}

    def to_dict(self) -> dict[str, Any]:
        tried = {name: found.tried for name, found in self._outcomes.items() if found.verdict == "undecided"}
        return super().to_dict() | ({"tried": tried} if tried else {})

    def _report(self) -> tuple[str, Lines]:
        ranges = {name: written(values) for name, values in self._cases.parameters.items()}
        each = (f"{name} = {a if isinstance(a, str) else shown(a)}" for name, a in ranges.items())
        return f"{self._cases.family.name}: for {' and '.join(each) or 'one case'}", self._lines()

    def _lines(self) -> Lines:
        if self._findings.values:
            yield from report.results(self._findings)
        for name, formula in list(self._formulas.items())[:1]:
            first, *rest = formula.words()
            yield from [("formula", f"{name} = {first}"), *(("", line) for line in rest)]
        if self._no_formula:
            yield "formula", f"none was derived: {self._no_formula}"
        if not (self._cases.claims or self._formulas):
            yield (
                "claims",
                "none; add one, as in --claim k=2, or list each case's results with `stabcas sweep`",
            )
        for i, (name, claim) in enumerate(self._cases.claims.items()):
            verdict, reason, *_ = self._outcomes[name]
            is_formula = isinstance(claim, str) and claim[:1] + claim[-1:] == "{}"
            text = f"{verdict:<9}  {name} = {claim[1:-1] if is_formula else shown(claim)}"
            yield "" if i else "claims", f"{text}: {reason}" if reason else text

    def certificate(self) -> dict[str, Any]:
        cases, size = self._cases, 0

        def part(findings: Findings) -> dict[str, Any]:
            nonlocal size
            stated = {key: value for key, value in Result(findings)._stated().items() if key != "claims"}
            whole = certificate(findings, stated, size < _MAX_PROOF_BYTES)
            size += len(json.dumps(whole["evidence"]))
            return {
                "results": stated,
                "evidence": {k: a for k, a in whole["evidence"].items() if k != "digest"},
            }

        # The cases in which an undecided claim was seen to hold prove nothing.
        proved, refuting = (
            {name for name, word in self.claims.items() if word == "proved"},
            self.counterexamples.values(),
        )
        needed = [
            (a, found)
            for a, found in cases.kept.values()
            if proved & found.judgements.keys() or a in refuting
        ]
        members = {json.dumps(member.values): member for member in cases.members.values()}
        for values in [cases.first, *refuting, *(values for values, _ in needed)]:
            members[json.dumps(cases.member(values).values)] = cases.member(values)
        code = {
            "name": cases.family.name,
            "kind": "family",
            "parameters": {name: written(values) for name, values in cases.parameters.items()},
            **({"torus": cases.written_torus} if cases.torus else {}),
            "members": [
                {"values": each.values, "code": describe(each.findings.code)} for each in members.values()
            ],
            "claims": cases.claims,
        }
        evidence = {
            "primes": portable(sorted(cases.primes)),
            "members": [part(member.findings) | member.evidence() for member in members.values()],
            "cases": [{"values": portable(dict(values))} | part(found) for values, found in needed],
        }
        if proved and not cases.is_whole:
            cause = f"a certificate holds at most {MAX_KEPT:,} cases, so `check` will leave claims unchecked"
            warnings.warn(cause, InputWarning, stacklevel=2)
        code, results = portable(code), self._stated()
        return {
            "format": FORMAT,
            "code": code,
            "results": results,
            "evidence": {"digest": digest(code, results)} | evidence,
        }
