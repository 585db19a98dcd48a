"""Stim's Pauli strings and circuits, and qLDPC's codes."""

from collections.abc import Iterable
from typing import Any

from stabcas.cas import InputError, Ring
from stabcas.cas.rings.integers import is_prime
from stabcas.codes import FiniteCode
from stabcas.codes.lattice import AnyCode
from stabcas.codes.logicals import LogicalBasis
from stabcas.codes.paulis import css_split
from stabcas.convert.arrays import from_numpy
from stabcas.convert.common import refuse
from stabcas.files.extras import require
from stabcas.files.formats.pauli_list import require_qubits, signed_strings
from stabcas.files.formats.stim_circuit import memory_circuit
from stabcas.text.pauli_text import dense_pauli, parse_pauli, pauli_columns


def _finite(code: AnyCode, tool: str = "Stim") -> FiniteCode:
    finite = code.on_torus()
    if not (finite.is_subsystem and tool == "qLDPC"):
        finite.require_stabilizer_code(tool)
    return finite


def from_stim(stabilizers: Iterable[Any]) -> FiniteCode:
    """The code of some `stim.PauliString`s, with their signs. As in Stim, short ones end in identities."""
    stim = require("stim", "'stabcas[stim]'")
    if isinstance(stabilizers, stim.PauliString) or not isinstance(stabilizers, Iterable):
        refuse(stabilizers, "a list of stim.PauliString", "stabilizers")
    given = list(stabilizers)
    for string in given:
        if not isinstance(string, stim.PauliString):
            refuse(string, "a stim.PauliString", "each of stabilizers")
    if not (n := max(map(len, given), default=0)):
        raise InputError("there must be at least one string, on at least one qubit")
    # Stim writes the phase i in lower case, which an upper-case identity tells from a letter.
    strings = [parse_pauli(str(string).replace("_", "I") + "I" * (n - len(string))) for string in given]
    return FiniteCode(pauli_columns(strings, Ring(2)), phases=tuple(string.phase for string in strings))


def to_stim(code: AnyCode | LogicalBasis) -> list[Any]:
    """The stabilizers as `stim.PauliString`s. Those given up to phase get signs that have a code space.

    Given a code's `logical_basis` instead, it returns the pair (X, Z) of each logical qubit.
    """
    stim = require("stim", "'stabcas[stim]'")
    if isinstance(code, LogicalBasis):
        require_qubits(code.x.ring.modulus)
        columns = ((code.x[:, i], code.z[:, i]) for i in range(code.x.width))
        return [(stim.PauliString(dense_pauli(x)), stim.PauliString(dense_pauli(z))) for x, z in columns]
    return [stim.PauliString(string) for string in signed_strings(_finite(code))]


def to_stim_circuit(code: AnyCode, rounds: int = 3, noise: float = 0.001) -> Any:
    """A `stim.Circuit` that measures the checks with noise, with detectors and all 2k observables."""
    return require("stim", "'stabcas[stim]'").Circuit(memory_circuit(_finite(code), rounds, noise))


def from_qldpc(code: Any) -> FiniteCode:
    """From a `CSSCode`, a `QuditCode` or a `ClassicalCode` over a prime field. It may be a subsystem code."""
    codes = require("qldpc.codes", "'stabcas[qldpc]'")
    if isinstance(code, codes.ClassicalCode):
        return FiniteCode.css(None, from_numpy(code.matrix))
    if not isinstance(code, codes.QuditCode):
        refuse(code, "a code of qLDPC", "code")
    if code.is_subsystem_code:
        return FiniteCode.subsystem(from_numpy(code.matrix).T)
    if isinstance(code, codes.CSSCode):
        return FiniteCode.css(from_numpy(code.matrix_x), from_numpy(code.matrix_z))
    return FiniteCode(from_numpy(code.matrix).T)


def to_qldpc(code: AnyCode) -> Any:
    """A `CSSCode`, a `QuditCode` or a `ClassicalCode`, without signs. d must be prime."""
    codes, code = require("qldpc.codes", "'stabcas[qldpc]'"), _finite(code, "qLDPC")
    if not is_prime(d := code.qudit_dimension):
        raise InputError(f"qLDPC's codes lie over fields, and Z_{d} is none: field={d} would be another code")
    if code.classical:
        return codes.ClassicalCode(code.checks[:, code.n :].to_array(), field=d)
    if split := css_split(code.generators):
        return codes.CSSCode(*(half.T.to_array() for half in split), field=d)
    return codes.QuditCode(code.generators.T.to_array(), field=d)
