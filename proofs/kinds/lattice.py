"""The kinds `lattice` and `bicycle`."""

import re

from ..algebra.laurent import Ring, Vector, bar, moved, stacked
from ..audit import Audit
from ..codes import Lattice, Torus
from ..reading import Part
from . import COMMON_KEYS
from .subsystem import lattice_code

MAX_VARIABLES = 16


def read_ring(audit: Audit, keys: Part) -> Ring:
    listed = keys.get("variables", ["x", "y"])
    names = [name.text() for name in listed.items()]
    if not 0 < len(set(names)) == len(names) <= MAX_VARIABLES or not all(
        re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) for name in names
    ):
        listed.fail(f"these must be 1 to {MAX_VARIABLES} different names")
    return Ring(audit.d, names, audit.spend)


def read_torus(keys: Part, ring: Ring) -> Torus | None:
    return Torus(keys["torus"], len(ring.variables)) if "torus" in keys else None


def read_operator(table: Part, ring: Ring, size: int) -> Vector:
    """A Pauli from the keys `x` and `z`. One that is absent is all zeros."""
    table.only("x", "z")
    x, z = (stacked(map(ring.polynomial, table[key].items(size))) if key in table else {} for key in "xz")
    return x | moved(z, size)


def read_lattice(audit: Audit, keys: Part, evidence: Part) -> Lattice:
    keys.only("stabilizers", "constraints", "variables", "torus", "subsystem", *COMMON_KEYS)
    ring, constraints = read_ring(audit, keys), keys.get("constraints", []).items()
    stabilizers = keys["stabilizers"].items() or keys["stabilizers"].fail("there must be at least one")
    size = max(len(stabilizers[0].get(key, []).items()) for key in "xz") or stabilizers[0].fail("it is empty")
    terms = [read_operator(table, ring, size) for table in stabilizers + constraints]
    return lattice_code(audit, keys, Lattice(ring, size, terms, len(constraints), read_torus(keys, ring)))


def read_bicycle(audit: Audit, keys: Part, evidence: Part) -> Lattice:
    keys.only("f", "g", "variables", "torus", *COMMON_KEYS)
    ring = read_ring(audit, keys)
    f, g = ring.polynomial(keys["f"]), ring.polynomial(keys["g"])
    terms = [stacked([f, g]), stacked([{}, {}, bar(g), ring.scaled(bar(f), -1)])]
    return Lattice(ring, 2, terms, 0, read_torus(keys, ring))
