"""The kinds `stabilizer` and `css`."""

import re
from typing import Any

from stabcas.cas import Matrix
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode
from stabcas.codes.paulis import halves, weights
from stabcas.files.table import Table, inline_matrix
from stabcas.text import pauli_text


def read_stabilizer(table: Table) -> FiniteCode:
    table.allow("paulis", "matrix", "first_qudit")
    ring = table.ring()
    if table.one_of("paulis", "matrix") == "matrix":
        table.allow("matrix", "paulis")
        matrix = table.matrix("matrix", ring)
        if matrix.width % 2 or not matrix.width:
            table.fail(f"rows [X | Z] have an even, nonzero length, and these have {matrix.width}", "matrix")
        return FiniteCode(matrix.T)
    texts, strings = table.items("paulis", 'strings such as "-XZZX_"'), []
    if not texts:
        table.fail("there must be at least one string, to give the number of qudits", "paulis")
    first_qudit = table.first_qudit
    for i, text in enumerate(texts):
        if not isinstance(text, str):
            table.fail(f"a Pauli string is text in quotes, not {brief(text)}", "paulis", i)
        with table.at("paulis", i):
            strings.append(pauli_text.parse_pauli(text, ring.modulus, first_qudit))
    with table.at("paulis"):
        columns = pauli_text.pauli_columns(strings, ring)
        if "first_qudit" not in table:
            pauli_text.warn_of_idle_zero(strings, "add first_qudit = 1")
    code = FiniteCode(columns, phases=pauli_text.stabilizer_phases(strings, ring.modulus))
    if not all(re.fullmatch(r"[-+]?[IXYZ_]+", text) for text in texts):
        del table.definition["paulis"]
        table.definition.update(describe_finite(code))
    table.definition.pop("first_qudit", None)
    return code


def read_css(table: Table) -> FiniteCode:
    table.allow("hx", "hz")
    ring = table.ring()
    remedy = "; lists of supports go under `checks`, as in checks = { X = [[0, 1]], Z = [[0, 1]] }"
    hx, hz = (table.matrix(key, ring, remedy) if key in table else None for key in ("hx", "hz"))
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
        paulis = [
            pauli_text.dense_pauli(code.stabilizers[:, j], phase) for j, phase in enumerate(code.phases)
        ]
        return {"kind": "stabilizer", "paulis": paulis}
    if code.classical:
        return {"kind": "css", "hz": inline_matrix(z.T)}
    split = int(x.terms.columns.max(initial=-1)) + 1
    if z[:, :split]:
        return {"kind": "stabilizer", "matrix": inline_matrix(code.checks)}
    return {"kind": "css", "hx": inline_matrix(x[:, :split].T), "hz": inline_matrix(z[:, split:].T)}
