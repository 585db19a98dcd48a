"""Pauli strings as Stim reads them, one on each line or in a list."""

import re
from fractions import Fraction

import numpy as np

from stabcas.cas import InputError, Matrix, Ring, kernel, solve
from stabcas.codes import FiniteCode
from stabcas.codes.paulis import halves
from stabcas.files.formats.contents import Contents, Entries, Reading, dense, stated_dimension
from stabcas.text.pauli_text import PauliString, parse_pauli, pauli_columns

_WRAPPER = re.compile(r"^\s*\w+\s*[:=]|^\s*[0-9]+[.):,;\s]|(?:stim\.)?PauliString|[\[\]()<>⟨⟩\"'“”‘’]")


def _content(line: str) -> str:
    return _WRAPPER.sub("", line.partition("#")[0]).strip()


def is_pauli_line(line: str) -> bool:
    """Whether most of its letters are Paulis. A string with a slip in it is then no title."""
    letters = re.sub(r"[^\w]|[0-9]", "", _content(line))
    return 2 * len(re.findall("[IXYZ_ixyz]", letters)) >= len(letters) > 0


def _strings(line: str) -> list[str]:
    """Separators part whole strings, unless they part the letters of one."""
    cells = re.split(r"[\s,;]+", line.strip(" \t,;"))
    if all(len(cell.lstrip("+-−")) <= 1 for cell in cells):
        return ["".join(cells)]
    pieces = [piece.strip() for piece in re.split("[,;]", line) if piece.strip()]
    if re.search("[0-9⊗]", line):
        return pieces
    return [word for piece in pieces for word in _words(piece)]


def _words(piece: str) -> list[str]:
    words = re.sub(r"([-+−])\s+", r"\1", piece).split()
    return [piece] if all(len(word.lstrip("+-−")) == 1 for word in words) else words


def read(text: str, reading: Reading) -> Contents:
    dimension, strings = stated_dimension(text), list[PauliString]()
    d = reading.qudit_dimension or dimension or 2
    for number, line in enumerate(text.split("\n"), 1):
        if not _content(line).strip(",; \t") or not (strings or is_pauli_line(line)):
            continue
        try:
            strings += [parse_pauli(string, d) for string in _strings(_content(line))]
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None
    if not strings:
        raise InputError("there is no Pauli string in this file")
    checks = pauli_columns(strings, Ring(d)).T
    entries = Entries(checks.shape, checks.terms.rows, checks.terms.columns, checks.terms.coefficients)
    return Contents((entries,), "xz", dimension, tuple(string.phase for string in strings))


def signs(code: FiniteCode) -> list[int]:
    """For each stabilizer of a qubit code, as a product of X, Y and Z: 1 if it has a minus sign, else 0.

    A code that is given up to phase gets signs with which it has a code space.
    """
    x, z = halves(code.stabilizers)
    count = x.width
    if code.phases is None and code.is_css:
        return [0] * count
    places = [half.terms.columns * code.n + half.terms.rows for half in (x, z)]
    ys = np.bincount(np.intersect1d(*places) // code.n, minlength=count)
    if code.phases is not None:
        return [int(2 * (phase - Fraction(int(y), 4)) % 2) for phase, y in zip(code.phases, ys, strict=True)]
    # The product of the strings in a relation is i for each Y, and −1 for each Z that an X must pass.
    relations, crossings = kernel(code.stabilizers), z.T @ x
    i, j, _, _ = crossings.terms
    passed = Matrix.from_terms(code.ring, crossings.shape, i[i < j], j[i < j]) @ relations
    used = relations.terms
    crossed = np.isin(used.rows * relations.width + used.columns, _places(passed))
    quarters = np.bincount(used.columns, ys[used.rows] + 2 * crossed, relations.width).astype(np.int64)
    flips = solve(relations.T, Matrix(code.ring, quarters[:, None] // 2, 1))
    assert flips is not None  # The sign of a relation is linear in it.
    return [int(flip) for flip in flips.to_array()[:, 0]]


def _places(matrix: Matrix) -> list[int]:
    return list((matrix.terms.rows * matrix.width + matrix.terms.columns).tolist())


def signed_strings(code: FiniteCode) -> list[str]:
    """The stabilizers as dense strings. With none, the identity gives the number of qubits."""
    if code.qudit_dimension != 2:
        raise InputError(
            f"Stim's Paulis act on qubits, and these qudits have dimension {code.qudit_dimension}"
        )
    x, z = np.split(dense(code.checks), 2, axis=1)
    letters = np.frombuffer(b"_XZY", np.uint8)[x + 2 * z]
    strings = ["+-"[sign] + row.tobytes().decode() for sign, row in zip(signs(code), letters, strict=True)]
    return strings or ["+" + "_" * code.n]
