"""Every operator of the half-plane that commutes with all terms is a product of them.

Take one that commutes with the bulk terms. Its deepest `width` layers, taken alone, commute with the bulk
terms that start on them. If bulk terms cancel the last layer of every such operator of the inner layers, then
their translates cancel one layer after another, until it lies in the inner layers. The rest is algebra in one
variable.
"""

from collections.abc import Sequence

from ..algebra.groebner import Map
from ..algebra.laurent import Vector
from ..audit import Audit, fact
from ..codes import excitation_map
from ..reading import Invalid, require
from .edges import Edge, Strip


def edge_of(audit: Audit) -> Edge:
    if not isinstance(audit.code, Edge):
        raise Invalid("this is no boundary or defect")
    return audit.code


def prime_powers(audit: Audit) -> list[tuple[int, int]]:
    """Each (p, p^e) of the dimension that the sides have in common, by increasing p."""
    return sorted(
        dict(sorted(each for side in edge_of(audit).sides for each in side.audit.prime_powers)).items()
    )


def _maps(audit: Audit, columns: Sequence[Vector], height: int, name: str) -> list[Map]:
    line, parts = edge_of(audit).line, prime_powers(audit)
    bases = audit.proof("edge")[name].items(len(parts))
    return [Map(line.over(q), columns, height, basis) for (_, q), basis in zip(parts, bases, strict=True)]


def _inner(strip: Strip) -> list[Vector]:
    """X and Z on each qudit of the inner layers."""
    return [{t: 1} for t in range(2 * strip.size) if strip.depth_of(t) < strip.width]


def _syndrome_maps(audit: Audit, strip: Strip, terms: list[Vector], name: str) -> list[Map]:
    line = strip.edge.line
    excitations = excitation_map(line, terms, strip.size)
    return _maps(audit, [line.apply(excitations, pauli) for pauli in _inner(strip)], len(terms), name)


@fact
def strip_of(audit: Audit) -> Strip:
    """A strip whose inner layers hold, up to bulk terms, every operator that commutes with the bulk terms."""
    strip = Strip(edge_of(audit), audit.proof("edge")["width"].integer())

    def deep_part(operator: Vector) -> Vector:
        return {t: c for t, c in operator.items() if strip.depth_of(t) >= strip.width - 1}

    inner, deep = _inner(strip), _maps(audit, [*map(deep_part, strip.bulk)], 2 * strip.size, "deep_parts")
    for gauge, cancelling in zip(_syndrome_maps(audit, strip, strip.bulk, "gauge"), deep, strict=True):
        last_layers = (deep_part(gauge.ring.apply(inner, operator)) for operator in gauge.kernel)
        require(
            all(map(cancelling.reaches, last_layers)), "the strip is not shown to hold the gauge operators"
        )
    return strip


@fact
def violation_maps(audit: Audit) -> list[Map]:
    """From the inner layers' operators to their commutators with the listed and then the bulk terms."""
    strip = strip_of(audit)
    return _syndrome_maps(audit, strip, strip.listed + strip.bulk, "violations")


def complete(audit: Audit) -> bool:
    strip = strip_of(audit)
    inner, products = _inner(strip), _maps(audit, strip.listed + strip.bulk, 2 * strip.size, "products")
    for violations, group in zip(violation_maps(audit), products, strict=True):
        commuting = (group.ring.apply(inner, operator) for operator in violations.kernel)
        require(all(map(group.reaches, commuting)), "an operator commutes with all terms, and is no product")
    return True
