"""Stim's Pauli strings and circuits, and qLDPC's codes."""

from collections.abc import Iterable
from typing import Any

from stabcas.cas import InputError, Ring
from stabcas.cas.rings.integers import is_prime
from stabcas.codes import FiniteCode
from stabcas.codes.lattice import AnyCode
from stabcas.convert.arrays import from_numpy
from stabcas.convert.common import refuse
from stabcas.files.extras import require
from stabcas.files.formats.pauli_list import signed_strings
from stabcas.files.formats.stim_circuit import memory_circuit
from stabcas.text.pauli_text import parse_pauli, pauli_columns


def _finite(code: AnyCode) -> FiniteCode:
    return code.on_torus() if isinstance(code, AnyCode) else refuse(code, "a code")


def from_stim(stabilizers: Iterable[Any]) -> FiniteCode:
    """The code of some `stim.PauliString`s, with their signs. As in Stim, short ones end in identities."""
    stim = require("stim", "'stabcas[stim]'")
    if isinstance(stabilizers, stim.PauliString) or not isinstance(stabilizers, Iterable):
        refuse(stabilizers, "a list of stim.PauliString")
    given = list(stabilizers)
    for string in given:
        if not isinstance(string, stim.PauliString):
            refuse(string, "a stim.PauliString")
    if not (n := max(map(len, given), default=0)):
        raise InputError("there must be at least one string, on at least one qubit")
    # Stim writes the phase i in lower case, which an upper-case identity tells from a letter.
    strings = [parse_pauli(str(string).replace("_", "I") + "I" * (n - len(string))) for string in given]
    return FiniteCode(pauli_columns(strings, Ring(2)), phases=tuple(string.phase for string in strings))


def to_stim(code: AnyCode) -> list[Any]:
    """The stabilizers as `stim.PauliString`s. Those given up to phase get signs that have a code space."""
    stim = require("stim", "'stabcas[stim]'")
    return [stim.PauliString(string) for string in signed_strings(_finite(code))]


def to_stim_circuit(code: AnyCode, rounds: int = 3, noise: float = 0.001) -> Any:
    """A `stim.Circuit` that measures the checks with noise, with detectors and all 2k observables."""
    return require("stim", "'stabcas[stim]'").Circuit(memory_circuit(_finite(code), rounds, noise))


def from_qldpc(code: Any) -> FiniteCode:
    """From a `CSSCode`, a `QuditCode` or a `ClassicalCode` over a prime field. Qudits keep their order."""
    codes = require("qldpc.codes", "'stabcas[qldpc]'")
    if isinstance(code, codes.ClassicalCode):
        return FiniteCode.css(None, from_numpy(code.matrix))
    if not isinstance(code, codes.QuditCode):
        refuse(code, "a code of qLDPC")
    if code.is_subsystem_code:
        raise InputError("this is a subsystem code: its checks do not commute, so they are no stabilizers")
    if isinstance(code, codes.CSSCode):
        return FiniteCode.css(from_numpy(code.matrix_x), from_numpy(code.matrix_z))
    return FiniteCode(from_numpy(code.matrix).T)


def to_qldpc(code: AnyCode) -> Any:
    """A `CSSCode`, a `QuditCode` or a `ClassicalCode`, without signs. d must be prime."""
    codes, code = require("qldpc.codes", "'stabcas[qldpc]'"), _finite(code)
    if not is_prime(d := code.qudit_dimension):
        raise InputError(f"qLDPC's codes lie over fields, and Z_{d} is none: field={d} would be another code")
    if code.classical:
        return codes.ClassicalCode(code.checks[:, code.n :].to_array(), field=d)
    if code.css_checks:
        return codes.CSSCode(*(checks.to_array() for checks in code.css_checks), field=d)
    return codes.QuditCode(code.checks.to_array(), field=d)
