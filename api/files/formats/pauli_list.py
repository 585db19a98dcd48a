"""Pauli strings one on each line or in a list."""

import re
from fractions import Fraction

import numpy as np

from stabcas.cas import InputError, Matrix, Ring, kernel, solve
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode
from stabcas.codes.paulis import halves
from stabcas.files.formats.contents import Contents, Entries, Parameters, Reading, dense, skipped_lines
from stabcas.files.formats.statements import stated_dimension, stated_parameters
from stabcas.text import pauli_text

_COMMENT = re.compile("#|%|//")
_LABEL = re.compile(
    r"^[^:=,;]*+:?[:=]|\b\w++\s*+=|^\s*+[0-9]++[.):,;\s]|^\s*+[A-HJ-Wa-hj-w]_?\{?[0-9]++\}?[,;\s]"
)
_WRAPPER = re.compile(r"(?:stim\.)?PauliString|[\[\]{}<>⟨⟩\"'“”‘’(]|\)(?!\s*\^)")
_SINGLE = re.compile(r"[-+]?i?(?:[A-Za-z_.](_? ?[0-9]+)?(?:\^[-+]?[0-9]+)?)?")
_LOGICAL = re.compile(
    r"\blogicals?(?! qu[bd]it)(?![a-z])|\b(?:[XZ]_?\{?(?:L|bar)|L_?[XZ])[0-9_]*\b"
    r"|\\bar|\\overline|[XZ][\u0304\u0305]",
    re.IGNORECASE,
)


def _content(line: str) -> str:
    """The line without its comment, its labels and its brackets."""
    plain = pauli_text.plain_powers(_COMMENT.split(line, 1)[0])
    return _WRAPPER.sub("", _LABEL.sub("", plain.replace("&", ","))).strip(" \t,;")


def is_pauli_line(line: str) -> bool:
    """Whether most of its letters are Paulis. A string with a slip in it is then no title."""
    letters = re.sub(r"[^\w]|[0-9]", "", _content(line))
    is_gaps_matrix = re.search(r"Z\([0-9^]+\)", line)
    return 2 * len(re.findall("[IXYZ_ixyz]", letters)) >= len(letters) > 0 and not is_gaps_matrix


def _strings(line: str) -> list[str]:
    """Separators part whole strings, unless they part the factors of one."""
    content = re.sub(r"(?<![\^\s])\s*+([*·⊗])\s*+|([-+])\s++", r"\1\2", _content(line))
    singles = [_SINGLE.fullmatch(cell) for cell in re.split(r"[\s,;]+", content)]
    if all(single and not single[1] for single in singles):
        if re.search(r"[^-+\s,;]\s*+[,;]\s*+[,;]", content):
            raise InputError("a cell is empty; write I if that is meant")
        return [re.sub("[,;]", " ", content)]
    pieces = [piece.split() for piece in re.split("[,;]", content) if piece.strip()]
    if pieces[1:] and all(singles) and len(singles) == len(pieces) and "[" not in line:
        raise InputError(
            f"{brief(content)} looks like the titles of columns, and there are no rows of integers; "
            "write a product of Paulis as X0*X1, and one string on each line"
        )
    strings: list[str] = []
    for words in pieces:
        alone = {bool(_SINGLE.fullmatch(word)) for word in words}
        if len(alone) > 1:
            raise InputError(f"{brief(' '.join(words))} may be one string or several; part strings by commas")
        strings += [" ".join(words)] if alone == {True} else words
    return strings


def _first_cell(line: str) -> int:
    """The number of cells before the first letter."""
    return re.split("[IXYZixyz]|_(?![0-9{])", line, maxsplit=1)[0].replace("&", ",").count(",")


def read(text: str, reading: Reading) -> Contents:
    dimension, strings, used = stated_dimension(text), list[pauli_text.PauliString](), set[int]()
    d, lines, logical = reading.qudit_dimension or dimension or 2, text.split("\n"), 0
    for number, line in enumerate(lines, 1):
        is_data = bool(_content(line)) if strings else is_pauli_line(line)
        if (strings or is_data) and _LOGICAL.search(line):
            logical = number
        if not is_data:
            continue
        if logical:
            raise InputError(f"line {logical}: logical operators are no stabilizers; leave them out")
        try:
            strings += [pauli_text.parse_pauli(s, d, reading.first_qudit or 0) for s in _strings(line)]
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None
        used.add(number)
    if not strings:
        raise InputError("there is no Pauli string in this file")
    if len(strings) == 1 and re.search(r"[0-9]\t", lines[min(used) - 1].strip()):
        raise InputError(
            f"line {min(used)} looks like the titles of columns, and there are no rows of integers"
        )
    if len({_first_cell(lines[number - 1]) for number in used if "," in _content(lines[number - 1])}) > 1:
        raise InputError("the strings start in different columns; write I in each cell that is empty")
    checks = pauli_text.pauli_columns(strings, Ring(d)).T
    _refuse_strings_in_titles(lines, used, checks.width // 2)
    is_sparse = any(string.length is None for string in strings)
    if reading.first_qudit is None:
        pauli_text.warn_of_idle_zero(strings, "give --first-qudit 1")
    heading = re.search(r"^[ \t]*(([0-9]{1,9}), ?([0-9]{1,9}), ?[0-9]{1,9})[ \t]*$", text, re.MULTILINE)
    return Contents(
        (Entries(checks.shape, checks.terms.rows, checks.terms.columns, checks.terms.coefficients),),
        "xz",
        dimension,
        pauli_text.stabilizer_phases(strings, d),
        parameters=(Parameters(heading[1], int(heading[2]), int(heading[3]), None),)
        if heading
        else stated_parameters(text),
        skipped=skipped_lines(text, used),
        first_qudit=(reading.first_qudit or 0) if is_sparse else None,
    )


def _refuse_strings_in_titles(lines: list[str], used: set[int], n: int) -> None:
    """A title or a label is skipped only if it holds no string, nor a row of numbers."""
    letters = rf"\b(?:[IXYZ_](?:\^-?[0-9]+)?[ ⊗]?){{{max(n, 2)}}}(?<! )\b"
    data = re.compile(
        rf"{letters}|[XYZ]_?[0-9]+[ *]?[XYZ]_?[0-9]|(?:\b[01]\b[ \t,;|]*){{4}}|\b[01]{{5}}", re.I
    )
    for number, line in enumerate(lines, 1):
        plain = pauli_text.plain_powers(_COMMENT.split(line, 1)[0])
        if found := data.search(" ".join(_LABEL.findall(plain)) if number in used else plain):
            raise InputError(
                f"line {number}: {brief(found[0])} may be a stabilizer; put it on a line of its own as a "
                "Pauli string, or start the line with # to skip it"
            )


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


def require_qubits(d: int) -> None:
    if d != 2:
        raise InputError(f"Stim's Paulis act on qubits, and these qudits have dimension {d}")


def signed_strings(code: FiniteCode) -> list[str]:
    """The stabilizers as dense strings. With none, the identity gives the number of qubits."""
    require_qubits(code.qudit_dimension)
    x, z = np.split(dense(code.checks), 2, axis=1)
    letters = np.frombuffer(b"_XZY", np.uint8)[x + 2 * z]
    strings = ["+-"[sign] + row.tobytes().decode() for sign, row in zip(signs(code), letters, strict=True)]
    return strings or ["+" + "_" * code.n]
