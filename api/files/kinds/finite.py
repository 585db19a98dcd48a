"""The kinds `stabilizer` and `css`."""

import re
from typing import Any

from stabcas.cas import Matrix
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode
from stabcas.codes.paulis import halves, weights
from stabcas.files.table import Table, inline_matrix
from stabcas.text.pauli_text import dense_pauli, parse_pauli, pauli_columns


def read_stabilizer(table: Table) -> FiniteCode:
    table.allow("paulis", "matrix")
    ring = table.ring()
    if table.one_of("paulis", "matrix") == "matrix":
        matrix = table.matrix("matrix", ring)
        if matrix.width % 2 or not matrix.width:
            table.fail(f"rows [X | Z] have an even, nonzero length, and these have {matrix.width}", "matrix")
        return FiniteCode(matrix.T)
    texts, strings = table.items("paulis", 'strings such as "-XZZX_"'), []
    if not texts:
        table.fail("there must be at least one string, to give the number of qudits", "paulis")
    for i, text in enumerate(texts):
        if not isinstance(text, str):
            table.fail(f"a Pauli string is text in quotes, not {brief(text)}", "paulis", i)
        with table.at("paulis", i):
            strings.append(parse_pauli(text, ring.modulus))
    with table.at("paulis"):
        columns = pauli_columns(strings, ring)
    code = FiniteCode(columns, phases=tuple(string.phase for string in strings))
    if not all(re.fullmatch(r"[-+]?[IXYZ_]+", text) for text in texts):
        table.definition["paulis"] = describe_finite(code)["paulis"]
    return code


def read_css(table: Table) -> FiniteCode:
    table.allow("hx", "hz")
    ring = table.ring()
    hx, hz = (table.matrix(key, ring) if key in table else None for key in ("hx", "hz"))
    n = max((h.width for h in (hx, hz) if h is not None), default=0)
    # An empty list of rows does not say how long they are.
    return FiniteCode.css(
        *(Matrix.zeros(ring, 0, n) if h is not None and h.shape == (0, 0) else h for h in (hx, hz))
    )


def describe_finite(code: FiniteCode) -> dict[str, Any]:
    x, z = halves(code.stabilizers)
    letters = (code.stabilizers.terms.coefficients == 1).all() and (
        code.qudit_dimension == 2 or weights(code.stabilizers).sum() == len(code.stabilizers.terms.rows)
    )
    if code.phases and letters and all(4 * phase % 1 == 0 for phase in code.phases):
        paulis = [dense_pauli(code.stabilizers[:, j], phase) for j, phase in enumerate(code.phases)]
        return {"kind": "stabilizer", "paulis": paulis}
    if code.classical:
        return {"kind": "css", "hz": inline_matrix(z.T)}
    split = int(x.terms.columns.max(initial=-1)) + 1
    if z[:, :split]:
        return {"kind": "stabilizer", "matrix": inline_matrix(code.checks)}
    return {"kind": "css", "hx": inline_matrix(x[:, :split].T), "hz": inline_matrix(z[:, split:].T)}
