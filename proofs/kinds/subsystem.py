"""Subsystem codes. Their stabilizers are the centre of the gauge group, and only the gauge is trivial."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from ..algebra.laurent import Ring, Vector
from ..algebra.packed import Span
from ..audit import Audit
from ..codes import Finite, Lattice
from ..reading import Part, require


class Subsystem(Finite):
    """The certificate lists the stabilizers, and they are verified when they are first needed."""

    is_subsystem = True

    def __init__(self, audit: Audit, gauge: Finite) -> None:
        self.audit, self.gauge, self.ring, self.size, self._spans = audit, gauge, gauge.ring, gauge.size, {}

    @property
    def trivial(self) -> Finite:
        return self.gauge

    @property
    def is_css(self) -> bool:
        return self.gauge.is_css

    @cached_property
    def terms(self) -> list[Vector]:  # type: ignore[override]
        """The centre is the kernel of the map that takes a gauge operator to its commutators."""
        gauge = self.gauge
        listed = Finite(
            self.ring, self.size, self.ring.vectors(self.audit.proof("size")["stabilizers"], 2 * self.size)
        )
        require(not any(map(gauge.syndrome, listed.terms)), "a stabilizer does not commute with the gauge")
        for _, q in self.audit.prime_powers:
            require(
                all(gauge.is_trivial(q, each) for each in listed.terms),
                "a stabilizer is not in the gauge group",
            )
            space = gauge.space(q, len(gauge.terms), len(gauge.terms))
            image = Span(space, (space.pack(gauge.syndrome(each)) for each in gauge.terms))
            require(listed.span(q).size * image.size == gauge.span(q).size, "a stabilizer is missing")
        return listed.terms

    def require_commuting(self) -> None:
        """Gauge generators need not."""

    def __str__(self) -> str:
        qudits = f"{self.size} qudits over Z_{self.ring.modulus}"
        return f"a subsystem code, with {len(self.gauge.terms)} gauge generators on {qudits}"


class SubsystemLattice(Lattice):
    """Its `terms` are the gauge generators."""

    is_subsystem = True
    wrap: Callable[[Finite], Finite]

    @cached_property
    def on_torus(self) -> Finite:
        return self.wrap(Lattice(self.ring, self.size, self.terms, 0, self.torus).on_torus)

    def require_commuting(self) -> None:
        """Gauge generators need not."""

    def __str__(self) -> str:
        return "a subsystem code, with " + super().__str__().replace("commuting term", "gauge generator")


def is_subsystem(audit: Audit, keys: Part) -> bool:
    if given := keys.get("subsystem", False).typed(bool, "true or false"):
        require(keys is audit.keys, f"{keys.place}: a subsystem code is no part of another code")
    return bool(given)


def finite_code(audit: Audit, keys: Part, ring: Ring, size: int, terms: list[Vector]) -> Finite:
    code = Finite(ring, size, terms)
    return Subsystem(audit, code) if is_subsystem(audit, keys) else code


def lattice_code(audit: Audit, keys: Part, code: Lattice) -> Lattice:
    if not is_subsystem(audit, keys):
        return code
    require(not code.constraints, "a subsystem code has no constraints")
    gauged = SubsystemLattice(code.ring, code.size, code.terms, 0, code.torus)
    gauged.wrap = lambda gauge: Subsystem(audit, gauge)
    return gauged
