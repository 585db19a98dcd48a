"""Pauli strings as Stim writes them: dense, as in -XZZX_, or sparse, as in X0*Z3."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.codes.finite import MAX_QUDITS
from stabcas.codes.paulis import halves

_SIGNS = {"": 0, "+": 0, "i": 1, "+i": 1, "-": 2, "-i": 3}
_POWERS = {"I": (0, 0), "_": (0, 0), ".": (0, 0), "X": (1, 0), "Y": (1, 1), "Z": (0, 1)}


class PauliString(NamedTuple):
    """exp(2πi·phase) times X^a·Z^b on each listed qudit. A sparse string has no `length`."""

    phase: Fraction
    powers: dict[int, tuple[int, int]]
    length: int | None


def parse_pauli(text: str, d: int = 2) -> PauliString:
    compact = re.sub(r"[\s⊗]", "", text).replace("−", "-")
    # A lower-case i is a phase unless the letters are in lower case too.
    lower_dense = not re.search(r"[A-Z0-9]", compact)
    sign = re.split(
        r"(?<=^)([-+]?)" if lower_dense else r"(?<=^)([-+]?(?:i(?![0-9]))?)", compact, maxsplit=1
    )[1]
    body = compact[len(sign) :].upper()
    if sparse := bool(re.search("[0-9]", body)):
        if not re.fullmatch(r"[IXYZ][0-9]{1,9}(\*?[IXYZ][0-9]{1,9})*", body):
            raise InputError(f"{brief(text)} is no Pauli string; a sparse one reads as in X0*Z3")
        letters = [(int(index), letter) for letter, index in re.findall(r"([IXYZ])([0-9]+)", body)]
    else:
        letters = list(enumerate(body))
    if not letters:
        raise InputError("a Pauli string needs at least one letter")
    powers, quarters = {}, _SIGNS[sign]
    for index, letter in letters:
        if letter not in _POWERS:
            raise InputError(
                f"in {brief(text)}, letter {index + 1} is {letter!r}; the letters are X, Y, Z, and I or _"
            )
        if letter == "Y" and d != 2:
            raise InputError(
                f"in {brief(text)}, Y has no one meaning for qudits of dimension {d}; give a matrix"
            )
        if index in powers:
            raise InputError(f"in {brief(text)}, qudit {index} appears twice")
        if index >= MAX_QUDITS:
            raise LimitError(f"qudit {index:,} is past the limit of {MAX_QUDITS:,}")
        powers[index] = _POWERS[letter]
        quarters += letter == "Y"  # Y = iXZ
    return PauliString(Fraction(quarters % 4, 4), powers, None if sparse else len(letters))


def pauli_columns(strings: Sequence[PauliString], ring: Ring) -> Matrix:
    """The strings as columns (X | Z), on as many qudits as the dense ones have or the sparse ones name."""
    sizes = [string.length or max(string.powers) + 1 for string in strings]
    n = next((string.length for string in strings if string.length), max(sizes))
    for i, (string, size) in enumerate(zip(strings, sizes, strict=True)):
        if size > n or (string.length and size < n):
            raise InputError(
                f"the strings are ragged: number {i + 1} has {size} qudits, and an earlier one has {n}"
            )
    places = [
        (index + n * half, j)
        for j, string in enumerate(strings)
        for index, pair in string.powers.items()
        for half in (0, 1)
        if pair[half]
    ]
    return Matrix.from_terms(ring, (2 * n, len(strings)), [i for i, _ in places], [j for _, j in places])


def site_powers(operator: Matrix) -> dict[int, tuple[int, int]]:
    """The powers of X and Z on each qudit that a column acts on, in order."""
    n, found = operator.height // 2, dict[int, tuple[int, int]]()
    for row, power in zip(operator.terms.rows.tolist(), operator.terms.coefficients.tolist(), strict=True):
        found[row % n] = (power, 0) if row < n else (found.get(row - n, (0, 0))[0], power)
    return dict(sorted(found.items()))


def dense_pauli(operator: Matrix, phase: Fraction | None = None) -> str:
    """A column with powers 0 and 1 as a dense string. With no phase, it is written without a sign."""
    letters = ["_"] * (operator.height // 2)
    for index, (a, b) in site_powers(operator).items():
        letters[index] = "Y" if a and b else "X" if a else "Z"
    sign = "" if phase is None else ("+", "i", "-", "-i")[int(4 * phase - letters.count("Y")) % 4]
    return sign + "".join(letters)


def sparse_pauli(operator: Matrix) -> str:
    """A column up to phase, as in X0*Y3 for qubits and X0^2*X3*Z3 for qudits."""
    factors = []
    for index, pair in site_powers(operator).items():
        letters = [("Y", 1)] if operator.ring.modulus == 2 and all(pair) else zip("XZ", pair, strict=True)
        factors += [f"{letter}{index}" + (f"^{power}" * (power > 1)) for letter, power in letters if power]
    return "*".join(factors) or "I"


def describe_operators(operators: Matrix) -> list[dict[str, list[str]]]:
    """Each column as a table of `x` and `z` polynomials, as a code file has it."""
    xs, zs = (half.T.tolist() for half in halves(operators))
    return [{"x": [*map(str, x)], "z": [*map(str, z)]} for x, z in zip(xs, zs, strict=True)]
