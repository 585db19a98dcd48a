"""Topological order: every operator that commutes with the terms is a product of them."""

from collections.abc import Sequence
from typing import Any

from ..algebra.groebner import Map
from ..algebra.laurent import Ring, Vector
from ..audit import Audit, fact
from ..codes import Lattice
from ..kinds.lattice import read_operator
from ..reading import Invalid, Part, require


def lattice(audit: Audit) -> Lattice:
    if not isinstance(audit.code, Lattice):
        raise Invalid("this is no lattice code")
    return audit.code


def local_maps(audit: Audit, ring: Ring, columns: Sequence[Vector], height: int, bases: Part) -> list[Map]:
    """A matrix modulo each prime power, with its image and kernel."""
    parts = zip(audit.prime_powers, bases.items(len(audit.prime_powers)), strict=True)
    return [Map(ring.over(q), columns, height, basis) for (_, q), basis in parts]


@fact
def stabilizer_maps(audit: Audit) -> list[Map]:
    """σ. Its image is the stabilizer group."""
    code = lattice(audit)
    return local_maps(audit, code.ring, code.terms, 2 * code.size, audit.proof("stabilizers"))


@fact
def excitation_maps(audit: Audit) -> list[Map]:
    """ε. Its kernel is the operators that commute with every term."""
    code = lattice(audit)
    return local_maps(audit, code.ring, code.excitation_map, len(code.terms), audit.proof("excitations"))


@fact
def topological(audit: Audit) -> bool:
    if "local_logical" in audit.results:
        return not local_logical(audit)
    maps = zip(stabilizer_maps(audit), excitation_maps(audit), strict=True)
    return all(sigma.reaches(operator) for sigma, epsilon in maps for operator in epsilon.kernel)


@fact
def local_logical(audit: Audit) -> Any:
    code, stated = lattice(audit), audit.results["local_logical"]
    operator = read_operator(Part(stated, "results.local_logical"), code.ring, code.size)
    require(not code.syndrome(operator), "the local logical operator violates a term")
    is_stabilizer = all(sigma.reaches(operator) for sigma in stabilizer_maps(audit))
    require(not is_stabilizer, "the local logical operator is a stabilizer")
    return stated


def is_not_topological(audit: Audit) -> bool:
    return not topological(audit)
