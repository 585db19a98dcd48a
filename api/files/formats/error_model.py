"""Stim's detector error models (.dem), and the error models of its circuits (.stim).

The format is specified in doc/file_format_dem_detector_error_model.md of Stim's repository.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.deadline import check_time
from stabcas.cas.errors import brief, suggestion
from stabcas.files.document import MAX_DEPTH
from stabcas.files.extras import require

MAX_FAULTS = 1_000_000
MAX_DETECTORS = 4_000_000
"""Also the limit of observables, and of a circuit's qubits."""
MAX_TARGETS = 20_000_000
"""Of all faults, or of all a circuit's instructions, with every repeat written out."""

_INSTRUCTION = re.compile(
    r"(?P<name>[a-z]\w*+)(?:\[[^\]]*+\])?(?:\((?P<arguments>[^()#]*+)\))?(?P<targets>\s[^#{]*+)?(?P<block>\{)?"
    r"\s*+(?:#.*)?",
    re.ASCII,
)
_NUMBER = re.compile(r"\s*+[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?\s*+")
_SYMPTOMS = r"[dl][0-9]++(?: [dl][0-9]++)*+"
# Each instruction's targets, as a pattern and as an example.
_TARGETS = {
    "error": (rf"(?:{_SYMPTOMS}(?: \^ {_SYMPTOMS})*+)?", "error(0.1) D0 D1 ^ D2 L0"),
    "detector": (r"d[0-9]++(?: d[0-9]++)*+", "detector(1, 2) D0"),
    "logical_observable": (r"l[0-9]++(?: l[0-9]++)*+", "logical_observable L0"),
    "shift_detectors": (r"[0-9]++", "shift_detectors(0, 1) 8"),
    "repeat": (r"[0-9]++", "repeat 10 {"),
}
_MODEL_LINE = re.compile(r"^[ \t]*+error(?:\[[^\]\n]*+\])?\([0-9.]", re.IGNORECASE | re.MULTILINE)
_CIRCUIT_LINE = re.compile(
    r"^[ \t]*+(?:DETECTOR|OBSERVABLE_INCLUDE)\b[^\n#]{0,999}rec\[", re.IGNORECASE | re.MULTILINE
)
_GATE_LINE = re.compile(
    r"^[ \t]*+(?:M[RXYZP]*|R[XYZ]?|H|C[XYZ]|CNOT)(?:\(| +[!0-9XYZ])", re.IGNORECASE | re.MULTILINE
)


class ErrorModel(NamedTuple):
    """Column j of each matrix, over Z_2, is what fault j flips. The faults are in the order of the file."""

    detectors: Matrix
    observables: Matrix
    names: tuple[str, ...]
    """As in "line 12, round 3: D4 D9 L0". Rounds count from 1, and detectors from the start of the file."""


class _Fault(NamedTuple):
    line: int
    detectors: list[int]
    """Counted from the start of the block's round."""
    observables: list[int]


@dataclass
class _Block:
    """The file, or the body of a repeat. The totals are for one round, with inner repeats written out."""

    line: int = 0
    rounds: int = 1
    start: int = 0
    """How far the outer block had shifted its detectors when this one began."""
    parts: list[_Fault | _Block] = field(default_factory=list)
    shift: int = 0
    faults: int = 0
    targets: int = 0
    detectors: int = 0
    observables: int = 0

    def add(self, inner: _Block) -> None:
        if inner.rounds and inner.faults:
            self.parts.append(inner)
        if inner.rounds and inner.detectors:
            last_round = inner.start + (inner.rounds - 1) * inner.shift
            self.detectors = max(self.detectors, last_round + inner.detectors)
        self.observables = max(self.observables, inner.observables)
        self.shift += inner.rounds * inner.shift
        self.faults += inner.rounds * inner.faults
        self.targets += inner.rounds * inner.targets

    def require_limits(self) -> None:
        for count, noun, limit in (
            (self.faults, "faults", MAX_FAULTS),
            (self.targets, "targets", MAX_TARGETS),
            (self.detectors, "detectors", MAX_DETECTORS),
            (self.observables, "observables", MAX_DETECTORS),
        ):
            if count > limit:
                raise LimitError(f"written out, the model has {count:,} {noun}, past the limit of {limit:,}")


def is_error_model(path: Path, text: str) -> bool:
    """Whether a file is an error model or a circuit. A .stim file may also be a list of Pauli strings."""
    if path.suffix.lower() == ".dem" or _is_circuit(path, text):
        return True
    # On a large matrix file, a search for a word is far quicker than one for a pattern.
    return "error" in text.lower() and bool(_MODEL_LINE.search(text))


def _is_circuit(path: Path, text: str) -> bool:
    has_detector = "rec[" in text and _CIRCUIT_LINE.search(text)
    return bool(has_detector or (path.suffix.lower() == ".stim" and _GATE_LINE.search(text)))


def read(path: Path, text: str) -> ErrorModel:
    """The model in a file for which `is_error_model` holds."""
    return read_circuit(text) if _is_circuit(path, text) else read_model(text)


def read_model(text: str) -> ErrorModel:
    r"""From the text of a .dem file. An error of probability 0 is no fault.

    >>> read_model("repeat 2 {\n  error(0.1) D0 D1 ^ D1 D2 L0\n  shift_detectors 1\n}").names
    ('line 2, round 1: D0 D2 L0', 'line 2, round 2: D1 D3 L0')
    """
    return _written_out(_parsed(text), with_places=True)


def _parsed(text: str) -> _Block:
    blocks = [_Block()]
    for number, line in enumerate(text.split("\n"), 1):
        check_time()
        try:
            _read_line(blocks, number, line.strip())
            blocks[-1].require_limits()
        except InputError as error:
            raise type(error)(f"line {number}: {error}") from None
    if blocks[1:]:
        raise InputError(f"line {blocks[-1].line}: this repeat is not closed; the file is cut short")
    return blocks[0]


def _read_line(blocks: list[_Block], number: int, line: str) -> None:
    """`blocks` are those that are open, from the outermost."""
    block, bare = blocks[-1], line.partition("#")[0].strip()
    if not bare:
        return
    if bare == "}":
        if len(blocks) == 1:
            raise InputError("this } closes no repeat")
        blocks[-2].add(block)
        blocks.pop()
        return
    name, arguments, targets = _instruction(line)
    if name == "repeat":
        if len(blocks) > MAX_DEPTH:
            raise LimitError(f"repeats nest past the limit of {MAX_DEPTH}")
        blocks.append(_Block(number, int(targets[0]), block.shift))
    elif name == "shift_detectors":
        block.shift += int(targets[0])
    else:
        detectors = Counter(block.shift + int(target[1:]) for target in targets if target[0] == "d")
        observables = Counter(int(target[1:]) for target in targets if target[0] == "l")
        block.detectors = max(block.detectors, max(detectors, default=-1) + 1)
        block.observables = max(block.observables, max(observables, default=-1) + 1)
        if name == "error" and arguments[0]:
            block.parts.append(fault := _Fault(number, _odd(detectors), _odd(observables)))
            block.faults += 1
            block.targets += len(fault.detectors) + len(fault.observables)


def _odd(counts: Counter[int]) -> list[int]:
    """What is flipped twice is not flipped."""
    return sorted(index for index, count in counts.items() if count % 2)


def _instruction(line: str) -> tuple[str, list[float], list[str]]:
    """The name, the arguments and the targets, in lower case."""
    found = _INSTRUCTION.fullmatch(line.lower())
    if found is None:
        raise InputError(
            f"{brief(line)} is no instruction; one reads as in error(0.1) D0 L0, on a line of its own"
        )
    name, targets = found["name"], (found["targets"] or "").split()
    if name not in _TARGETS:
        raise InputError(f"unknown instruction {brief(name)}; {suggestion(name, _TARGETS)}")
    pattern, example = _TARGETS[name]
    arguments = found["arguments"].split(",") if (found["arguments"] or "").strip() else []
    fits = re.fullmatch(pattern, " ".join(targets)) and all(map(_NUMBER.fullmatch, arguments))
    if not fits or bool(found["block"]) != (name == "repeat") or any(len(target) > 20 for target in targets):
        raise InputError(f"{brief(line)} must read as in {example}")
    numbers = [*map(float, arguments)]
    if name == "error" and not (len(numbers) == 1 and 0 <= numbers[0] <= 1):
        raise InputError(f"an error has one probability from 0 to 1, as in {example}")
    return name, numbers, targets


def _written_out(whole: _Block, with_places: bool) -> ErrorModel:
    if not whole.observables:
        raise InputError(
            "there is no observable, so no fault can be a logical one; name one with L0 in an error model, "
            "or with OBSERVABLE_INCLUDE in a circuit"
        )
    if not whole.faults:
        raise InputError("there is no error of a probability above 0, so there are no faults to count")
    detectors, observables, names = list[list[int]](), list[list[int]](), list[str]()

    def write_out(block: _Block, shift: int, rounds: str) -> None:
        check_time()
        for part in block.parts:
            if isinstance(part, _Block):
                for i in range(part.rounds):
                    write_out(part, shift + part.start + i * part.shift, f"{rounds}, round {i + 1}")
                continue
            detectors.append([shift + index for index in part.detectors])
            observables.append(part.observables)
            flips = " ".join([*(f"D{i}" for i in detectors[-1]), *(f"L{i}" for i in part.observables)])
            names.append(f"line {part.line}{rounds}: {flips or 'nothing'}" if with_places else flips)

    write_out(whole, 0, "")
    return ErrorModel(
        _columns(detectors, whole.detectors), _columns(observables, whole.observables), tuple(names)
    )


def _columns(supports: list[list[int]], height: int) -> Matrix:
    columns = np.repeat(np.arange(len(supports)), [*map(len, supports)])
    return Matrix.from_terms(
        Ring(2), (height, len(supports)), [i for rows in supports for i in rows], columns
    )


def read_circuit(text: str) -> ErrorModel:
    """The error model that Stim derives from a circuit. A fault is named by what it flips."""
    stim = require("stim", "'stabcas[stim]'")
    braces = re.findall("[{}]", re.sub(r"\[[^\[\]\n]*+\]|#.*", "", text))
    if np.cumsum([1 if brace == "{" else -1 for brace in braces]).max(initial=0) > MAX_DEPTH:
        raise LimitError(f"repeats nest past the limit of {MAX_DEPTH}")
    try:
        circuit = stim.Circuit(text + "\n")
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot read this circuit: {_first_line(error)}") from None
    if (count := _target_count(circuit, stim)) > MAX_TARGETS:
        raise LimitError(f"written out, the circuit has {count:,} targets, past the limit of {MAX_TARGETS:,}")
    if max(circuit.num_qubits, circuit.num_observables) > MAX_DETECTORS:
        raise LimitError(f"a qubit's or an observable's number is past the limit of {MAX_DETECTORS:,}")
    try:
        # The approximation changes the probabilities, and not which faults there are.
        model = circuit.detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        if "non-deterministic" not in str(error):
            raise InputError(f"Stim finds no error model for this circuit: {_first_line(error)}") from None
        named = ", ".join([*dict.fromkeys(re.findall(r"^ +([DL][0-9]+)\b", str(error), re.MULTILINE))][:5])
        raise InputError(
            f"a detector or an observable is not deterministic ({named}): its value is random even without "
            "noise, so it cannot tell of a fault; check which measurements it includes"
        ) from None
    try:
        return _written_out(_parsed(str(model)), with_places=False)
    except LimitError as error:  # The lines are Stim's, and not the file's.
        raise LimitError(str(error).partition(": ")[2]) from None


def _target_count(circuit: Any, stim: Any) -> int:
    """An instruction without targets counts as one, and so does a round."""
    return sum(
        step.repeat_count * (1 + _target_count(step.body_copy(), stim))
        if isinstance(step, stim.CircuitRepeatBlock)
        else len(step.targets_copy()) or 1
        for step in circuit
    )


def _first_line(error: Exception) -> str:
    return brief(str(error).strip().partition("\n")[0], 200)
