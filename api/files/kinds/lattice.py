"""The kinds `lattice` and `bicycle`."""

from typing import Any

from stabcas.cas import Matrix, Polynomial, Ring
from stabcas.codes import LatticeCode
from stabcas.files.table import Table
from stabcas.text.pauli_text import describe_operators

_PLANE = ("x", "y")


def read_bicycle(table: Table) -> LatticeCode:
    table.allow("f", "g", "variables", "torus")
    ring = table.ring(_PLANE)
    return LatticeCode.bicycle(table.polynomial("f", ring), table.polynomial("g", ring), table.torus(ring))


def read_lattice(table: Table) -> LatticeCode:
    table.allow("stabilizers", "constraints", "variables", "torus")
    ring = table.ring(_PLANE)
    stabilizers, constraints = table.tables("stabilizers"), table.tables("constraints", [])
    if not stabilizers:
        table.fail("a lattice code needs at least one stabilizer", "stabilizers")
    terms = read_operators([*stabilizers, *constraints], ring)
    return LatticeCode(terms[:, : len(stabilizers)], terms[:, len(stabilizers) :], table.torus(ring))


def read_operators(tables: list[Table], ring: Ring, cell_size: int | None = None) -> Matrix:
    """As columns, the Paulis of tables with the keys `x` and `z`. One that is absent is all zeros."""
    columns: list[list[Polynomial]] = []
    for term in tables:
        term.only("x", "z")
        parts = {key: term.polynomials(key, ring) for key in ("x", "z") if key in term}
        cell_size = cell_size or max(map(len, parts.values()), default=0)
        if not parts or not cell_size:
            term.fail("a term needs x and z, each with one polynomial for every qudit of the cell")
        for key, part in parts.items():
            if len(part) != cell_size:
                term.fail(
                    f"the rows are ragged: {len(part)} polynomials, but the cell has {cell_size} qudits", key
                )
        columns.append([entry for key in ("x", "z") for entry in parts.get(key, [ring(0)] * cell_size)])
    return Matrix(ring, columns, 2 * (cell_size or 0)).T


def describe_lattice(code: LatticeCode) -> dict[str, Any]:
    keys: dict[str, Any] = {"kind": "lattice", "variables": list(code.ring.variables)}
    if code.torus:
        keys["torus"] = [list(period) for period in code.torus.periods]
    keys["stabilizers"] = describe_operators(code.stabilizers)
    if code.constraints.width:
        keys["constraints"] = describe_operators(code.constraints)
    return keys
