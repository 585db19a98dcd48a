"""Detector error models. Faults take the place of qubits, detectors of checks, and observables of labels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from stabcas.cas import InputError, Matrix, Ring, Submodule, time_limit
from stabcas.cas.deadline import check_time, time_left
from stabcas.cas.graphs import reachable
from stabcas.codes.base import Structure
from stabcas.codes.distance.search import find_distance
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Distance, Sector

Fault: TypeAlias = frozenset[int]
"""What a fault flips: detectors by their numbers, and observable i as −1 − i."""
_SHARE_OF_TIME = 0.8


@dataclass(frozen=True)
class ErrorModel(FiniteCode):
    """A set of faults is an X-type operator. It is logical if it flips an observable and no detector."""

    faults: tuple[Fault, ...] = field(default=(), repr=False, kw_only=True)
    places: tuple[str, ...] = field(default=(), repr=False, compare=False, kw_only=True)
    """How the file that it came from names each fault."""

    @staticmethod
    def of(detectors: Matrix, observables: Matrix, places: Sequence[str] = ()) -> ErrorModel:
        """Column j of each matrix, over Z_2, is what fault j flips."""
        if detectors.ring != Ring(2) or detectors.width != observables.width or not observables.height:
            raise InputError(
                "an error model is over Z_2, with an observable, and a column for each fault in both"
            )
        flipped: list[list[int]] = [[] for _ in range(detectors.width)]
        for terms, rows in (
            (detectors.terms, detectors.terms.rows),
            (observables.terms, ~observables.terms.rows),
        ):
            for row, fault in zip(rows.tolist(), terms.columns.tolist(), strict=True):
                flipped[fault].append(row)
        faults = tuple(map(frozenset, flipped))
        return _model(faults, tuple(places), _Bases(faults))

    @property
    def detectors(self) -> Matrix:
        return self.stabilizers[self.n :, :].T

    @property
    def observables(self) -> Matrix:
        return self.logical_generators[self.n :, :].T

    @cached_property
    def logical_generators(self) -> Matrix:
        return _as_operators([[~row for row in fault if row < 0] for fault in self.faults])

    @property
    def sectors(self) -> tuple[Sector, ...]:
        return ("x",)

    @cached_property
    def has_distance(self) -> bool:
        return not Submodule(self.detectors.T).contains(self.observables.T)

    @property
    def is_subsystem(self) -> bool:
        return False

    @property
    def is_error_model(self) -> bool:
        return True

    def flipped_by(self, fault: int) -> str:
        """As in "D4 D9 L0"."""
        rows = self.faults[fault]
        return " ".join(
            [*(f"D{i}" for i in sorted(rows) if i >= 0), *(f"L{~i}" for i in sorted(rows)[::-1] if i < 0)]
        )


def _as_operators(rows: list[list[int]]) -> Matrix:
    """For each number that occurs, the Z-type operator on the faults that list it."""
    faults = np.repeat(np.arange(len(rows)), [len(listed) for listed in rows])
    numbers = np.array([number for listed in rows for number in listed], np.int64)
    return Matrix.from_terms(
        Ring(2), (2 * len(rows), int(numbers.max(initial=-1)) + 1), len(rows) + faults, numbers
    )


def _model(faults: tuple[Fault, ...], places: tuple[str, ...], structure: Structure) -> ErrorModel:
    checks = _as_operators([[row for row in fault if row >= 0] for fault in faults])
    return ErrorModel(
        checks, classical=True, gauge=checks[:, :0], structure=structure, faults=faults, places=places
    )


@dataclass(frozen=True)
class _Bases(Structure):
    """Ignoring detectors can only lower the distance. In most circuits, an observable's faults are seen by
    the detectors of one basis, which often form a graph, and the faults of that basis alone then meet the
    bound.
    """

    faults: tuple[Fault, ...]

    def distance_bounds(self, sector: Sector) -> Distance | None:
        parts = self._parts()
        if len(parts) == 1 and all(fault <= parts[0] for fault in self.faults):
            return None
        n, numbers = len(self.faults), {fault: j for j, fault in reversed(list(enumerate(self.faults)))}
        lowers, upper, witness, evidence, premises = [], n, None, [], []
        for place, part in enumerate(parts):
            model = _model(
                tuple(dict.fromkeys(filter(None, (f & part for f in self.faults)))), (), Structure()
            )
            with time_limit(_SHARE_OF_TIME * time_left() / (len(parts) - place)):
                found = find_distance(model)
            if found is None:
                return None
            known = found.overall
            lowers.append(known.lower)
            premises.append((model, sector, known))
            rows = {
                "detectors": sorted(i for i in part if i >= 0),
                "observables": sorted(~i for i in part if i < 0),
            }
            evidence.append(
                rows | {"lower": known.lower, "method": known.method, "evidence": dict(known.evidence)}
            )
            chosen = [model.faults[j] for j in known.witness.terms.rows.tolist()] if known.witness else []
            if chosen and len(chosen) <= upper and all(fault in numbers for fault in chosen):
                upper, column = len(chosen), [0] * len(chosen)
                witness = Matrix.from_terms(Ring(2), (2 * n, 1), [numbers[fault] for fault in chosen], column)
        return Distance(min(lowers), upper, witness, "fewer detectors", {"parts": evidence}, tuple(premises))

    def _parts(self) -> list[frozenset[int]]:
        """The detectors and observables that simple faults link to each observable.

        A fault is simple unless it flips just what two others flip between them, as Y does with X and Z.
        """
        distinct = set(self.faults) - {frozenset()}
        by_greatest, links = defaultdict[int, list[Fault]](list), defaultdict[int, set[int]](set)
        for fault in distinct:
            by_greatest[max(fault)].append(fault)
        for fault in distinct:
            check_time()
            if not any(other < fault and fault - other in distinct for other in by_greatest[max(fault)]):
                for row in fault:
                    links[row] |= fault
        parts: list[frozenset[int]] = []
        for observable in sorted((row for row in links if row < 0), reverse=True):
            if not any(observable in part for part in parts):
                parts.append(frozenset(reachable(observable, links.__getitem__)))
        return parts
