"""The kind `error-model`. A set of faults is an X-type operator, and detectors are Z checks."""

from ..algebra.laurent import Ring, Vector, moved, transpose
from ..audit import Audit
from ..codes import Finite
from ..reading import Part, require
from . import COMMON_KEYS
from .finite import read_matrix

_MEANING = "this is about the error model alone, and not about any circuit that it was derived from"


class ErrorModel(Finite):
    observables: list[Vector]

    def __init__(self, ring: Ring, size: int, detectors: list[Vector], observables: list[Vector]) -> None:
        super().__init__(ring, size, [moved(row, size) for row in detectors])
        self.observables = [moved(row, size) for row in observables]
        self.faults = list(zip(transpose(detectors, size), transpose(observables, size), strict=True))
        """For each fault, the detectors and the observables that it flips."""

    def is_trivial(self, q: int, operator: Vector) -> bool:
        return not Finite(self.ring, self.size, self.observables).syndrome(operator)

    def labels(self, q: int) -> list[Vector]:
        return self.observables

    def __str__(self) -> str:
        counts = f"{self.size} faults, {len(self.terms)} detectors and {len(self.observables)} observables"
        return f"an error model, with {counts}"


def read_error_model(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only("detectors", "observables", *COMMON_KEYS)
    require(keys is audit.keys and audit.d == 2, "an error model is over Z_2, and is no part of another code")
    ring = Ring(2, [], audit.spend)
    (detectors, width), (observables, size) = (
        read_matrix(keys[key], ring) for key in ("detectors", "observables")
    )
    require(
        size and (width == size or not detectors), "detectors and observables need a column for each fault"
    )
    audit.notes.append(_MEANING)
    return ErrorModel(ring, size, detectors, observables)
