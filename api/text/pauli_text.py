"""Pauli strings: dense, as in -XZZX_ or XZ†I, and sparse, as in X0*Z3 or X0^2*Z1^-1."""

import re
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from stabcas.cas import InputError, InputWarning, LimitError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.codes.finite import MAX_QUDITS
from stabcas.codes.paulis import halves, site_powers

_SIGNS = {"": 0, "+": 0, "i": 1, "+i": 1, "-": 2, "-i": 3}
_POWERS = {"I": (0, 0), "_": (0, 0), ".": (0, 0), "X": (1, 0), "Y": (1, 1), "Z": (0, 1)}
_SMALL_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉−", "0123456789-0123456789-")
_FACTOR = re.compile(
    r"(?P<letter>[IXYZ_.])(?:[_ ]?\{?(?P<index>[0-9]{1,9}+)\}?)?"
    r"(?:\^[{(]?(?P<power>[-+]?[0-9]{1,400})[})]?)?(?P<gap>[\s⊗*·]*+)"
)


class PauliString(NamedTuple):
    """exp(2πi·phase) times X^a·Z^b on each listed qudit. A sparse string has no `length`."""

    phase: Fraction
    powers: dict[int, tuple[int, int]]
    length: int | None


def plain_powers(text: str) -> str:
    """The text with each power as in ^-1, and with plain digits."""
    text = re.sub(r"\^\{(?:†|\\dag(?:ger)?)\}|\^?(?:†|\\dag(?:ger)?)", "^-1", text.replace("**", "^"))
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", text).translate(_SMALL_DIGITS)


def parse_pauli(text: str, d: int = 2, first_qudit: int = 0) -> PauliString:
    """One string on qudits of dimension d. A sparse one numbers them from `first_qudit`."""
    plain = plain_powers(text).strip()
    # A lower-case i is a phase unless the letters are in lower case too.
    may_have_i = re.search(r"[A-Z]|[xyz]_?[0-9]", plain)
    sign = re.findall(r"^[-+]?\s*(?:i(?!_?[0-9]))?" if may_have_i else "^[-+]?", plain)[0]
    factors = _factors(text, plain[len(sign) :].strip().upper(), d)
    phase = Fraction(_SIGNS["".join(sign.split())], 4)
    powers: dict[int, tuple[int, int]] = {}
    for place, (letter, index, exponent, _) in enumerate(factors):
        qudit, power = int(index) - first_qudit if index else place, int(exponent or 1) % d
        if qudit < 0:
            raise InputError(f"{brief(text)} has a qudit 0, but the first qudit was given as {first_qudit}")
        if qudit >= MAX_QUDITS:
            raise LimitError(f"qudit {qudit:,} is past the limit of {MAX_QUDITS:,}")
        if letter == "Y" and d != 2:
            raise InputError(
                f"in {brief(text)}, Y has no one meaning for qudits of dimension {d}; write X0*Z0 for XZ"
            )
        if exponent and (not power or (d == 2 and exponent != "1")):
            warnings.warn(
                f"in {brief(text)}, a power was reduced modulo {d}; is the qudit dimension right?",
                InputWarning,
                stacklevel=2,
            )
        (x, z), (a, b) = _POWERS[letter], powers.get(qudit, (0, 0))
        if qudit in powers and (d == 2 or (x and a) or (z and b)):
            raise InputError(f"in {brief(text)}, qudit {index} appears twice")
        powers[qudit] = a + x * power, b + z * power
        if x and (z or b):  # Y = iXZ, and Z·X = exp(2πi/d)·X·Z.
            phase += Fraction(power, 4) if z else Fraction(b * power, d)
    return PauliString(phase % 1, powers, None if factors[0][1] else len(factors))


def _factors(text: str, body: str, d: int) -> list[tuple[str, str, str, str]]:
    """Each factor's letter, index and power, and the gap after it."""
    if not body:
        raise InputError("a Pauli string needs at least one letter")
    if stray := _FACTOR.sub("", body):
        place = _FACTOR.sub("X", body).index(stray[0]) + 1
        raise InputError(
            f"in {brief(text)}, letter {place} is {stray[0]!r}; the letters are X, Y, Z, and I or _, "
            "and a sparse string reads as in X0*Z3^2"
        )
    factors: list[tuple[str, str, str, str]] = _FACTOR.findall(body)
    indexed = {bool(index) for _, index, _, _ in factors}
    if len(indexed) > 1 or (indexed == {False} and re.search("[*·]", body)):
        raise InputError(f"{brief(text)} is no Pauli string; a sparse one reads as in X0*Z3")
    groups = re.split(r"[\s⊗]+", re.sub(r"\^[^A-Z_\s⊗]+", "", body))
    if d != 2 and groups[1:] and {"XZ", "ZX"} & set(groups):
        raise InputError(f"in {brief(text)}, XZ may be on one qudit or on two; number them, as in X0*Z0")
    return factors


def pauli_columns(strings: Sequence[PauliString], ring: Ring) -> Matrix:
    """The strings as columns (X | Z), on as many qudits as the dense ones have or the sparse ones name."""
    # A lone I is how the identity is printed, whatever the number of qudits.
    lengths = [None if string.powers == {0: (0, 0)} else string.length for string in strings]
    sizes = [length or max(string.powers) + 1 for length, string in zip(lengths, strings, strict=True)]
    n = next(filter(None, lengths), max(sizes))
    for i, (length, size) in enumerate(zip(lengths, sizes, strict=True)):
        if size > n or (length and size < n):
            raise InputError(
                f"the strings are ragged: number {i + 1} has {size} qudits, and an earlier one has {n}"
            )
    terms = [
        (index + n * half, j, pair[half])
        for j, string in enumerate(strings)
        for index, pair in string.powers.items()
        for half in (0, 1)
        if pair[half]
    ]
    rows, columns, values = ([term[k] for term in terms] for k in range(3))
    return Matrix.from_terms(ring, (2 * n, len(strings)), rows, columns, None, values)


def stabilizer_phases(strings: Sequence[PauliString], d: int) -> tuple[Fraction, ...] | None:
    """Unsigned strings with X·Z on a qudit are given up to phase, since no sign may make them fix a state."""
    phases = tuple(string.phase for string in strings)
    has_xz = d != 2 and any(all(pair) for string in strings for pair in string.powers.values())
    return None if has_xz and not any(phases) else phases


def warn_of_idle_zero(strings: Sequence[PauliString], remedy: str) -> None:
    if not any(0 in string.powers for string in strings):
        warnings.warn(
            f"no string names qudit 0, so the code has an idle qudit; if they are numbered from 1, {remedy}",
            InputWarning,
            stacklevel=2,
        )


def dense_pauli(operator: Matrix, phase: Fraction | None = None) -> str:
    """A column with powers 0 and 1 as a dense string. With no phase, it is written without a sign."""
    letters = ["_"] * (operator.height // 2)
    for index, (a, b) in site_powers(operator).items():
        letters[index] = "Y" if a and b else "X" if a else "Z"
    sign = "" if phase is None else ("+", "i", "-", "-i")[int(4 * phase - letters.count("Y")) % 4]
    return sign + "".join(letters)


def describe_operators(operators: Matrix) -> list[dict[str, list[str]]]:
    """Each column as a table of `x` and `z` polynomials, as a code file has it."""
    xs, zs = (half.T.tolist() for half in halves(operators))
    return [{"x": [*map(str, x)], "z": [*map(str, z)]} for x, z in zip(xs, zs, strict=True)]
