"""Topological order: every operator that commutes with the terms is a product of them."""

from collections.abc import Sequence
from typing import Any

from ..algebra.groebner import Map
from ..algebra.laurent import Ring, Vector
from ..audit import Audit, fact
from ..codes import Lattice, excitation_map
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


def _centre_maps(audit: Audit) -> list[Map]:
    """ε of some stabilizers of a subsystem code. Its kernel holds all that commutes with every stabilizer."""
    code, evidence = lattice(audit), audit.proof("local_centre")
    listed = code.ring.vectors(evidence["stabilizers"], 2 * code.size)
    are_gauge = all(sigma.reaches(operator) for sigma in stabilizer_maps(audit) for operator in listed)
    require(
        are_gauge and not any(map(code.syndrome, listed)), "a stabilizer is not in the gauge group's centre"
    )
    columns = excitation_map(code.ring, listed, code.size)
    return local_maps(audit, code.ring, columns, len(listed), evidence["excitations"])


def _violates_a_stabilizer(audit: Audit, operator: Vector) -> bool:
    code = lattice(audit)
    if not code.is_subsystem:
        return bool(code.syndrome(operator))
    table, bases = [*map(code.syndrome, code.terms)], audit.proof("local_centre")["commutators"]
    for local in local_maps(audit, code.ring, table, len(table), bases):
        centre = [local.ring.apply(code.terms, relation) for relation in local.kernel]
        if local.ring.apply(excitation_map(local.ring, centre, code.size), operator):
            return True
    return False


@fact
def topological(audit: Audit) -> bool:
    if "local_logical" in audit.results:
        return not local_logical(audit)
    commuting = _centre_maps(audit) if audit.code.is_subsystem else excitation_maps(audit)
    maps = zip(stabilizer_maps(audit), commuting, strict=True)
    return all(sigma.reaches(operator) for sigma, epsilon in maps for operator in epsilon.kernel)


@fact
def local_logical(audit: Audit) -> Any:
    code, stated = lattice(audit), audit.results["local_logical"]
    operator = read_operator(Part(stated, "results.local_logical"), code.ring, code.size)
    require(not _violates_a_stabilizer(audit, operator), "the local logical operator violates a term")
    is_stabilizer = all(sigma.reaches(operator) for sigma in stabilizer_maps(audit))
    require(not is_stabilizer, "the local logical operator is a stabilizer")
    return stated


def is_not_topological(audit: Audit) -> bool:
    return not topological(audit)
