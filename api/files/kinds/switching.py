"""The kinds `switched` and `condensed`."""

from fractions import Fraction

from stabcas.cas import Matrix
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.condensation import condense
from stabcas.constructions.switching import complete, switch
from stabcas.files.kinds.complexes import describe_plain, read_inner, redefine
from stabcas.files.kinds.lattice import read_operators
from stabcas.files.table import Table
from stabcas.text.pauli_text import PauliString, parse_pauli, pauli_columns


def read_switched(table: Table) -> AnyCode:
    code = read_inner(table, "code")[0]
    if isinstance(code, FiniteCode):
        table.allow("code", "terms")
        terms = read_finite_operators(table, "terms", code)
    else:
        table.allow("code", "terms", "complete", "torus")
        terms = read_operators(table.tables("terms"), code.ring, code.cell_size)
    with table.at("terms"):
        code = switch(code, terms)
    if isinstance(code, LatticeCode):
        code = complete(code) if table.value("complete", bool, "true or false", False) else code
        code = code.with_torus(table.torus(code.ring) or code.torus)
    redefine(table, describe_plain(code))
    return code


def read_finite_operators(table: Table, key: str, code: FiniteCode) -> Matrix:
    """Pauli strings, or rows [X | Z]."""
    given = table.value(key, object, "a list of Pauli strings, or a matrix with rows [X | Z]")
    if not (isinstance(given, list) and all(isinstance(text, str) for text in given)):
        return table.matrix(key, code.ring).T
    strings = []
    for i, text in enumerate(given):
        with table.at(key, i):
            strings.append(parse_pauli(text, code.qudit_dimension))
        if strings[-1].length not in (None, code.n) or max(strings[-1].powers, default=0) >= code.n:
            table.fail(f"{brief(text)} does not fit the code's {code.n} qudits", key, i)
    return pauli_columns([*strings, PauliString(Fraction(0), {}, code.n)], code.ring)[:, :-1]


def read_condensed(table: Table) -> LatticeCode:
    table.allow("code", "bosons", "torus")
    code = read_inner(table, "code")[0]
    if not isinstance(code, LatticeCode):
        table.fail("anyons condense in a lattice code, and this one is finite", "code")
    bosons = table.items("bosons", "anyons in the coordinates of fusion_group, such as [[2, 2]]")
    for i, boson in enumerate(bosons):
        if not (isinstance(boson, list) and set(map(type, boson)) <= {int}):
            table.fail(f"an anyon is a list of integers, not {brief(boson)}", "bosons", i)
    with table.at("bosons"):
        code = condense(code, bosons)
    code = code.with_torus(table.torus(code.ring) or code.torus)
    redefine(table, describe_plain(code))
    return code
