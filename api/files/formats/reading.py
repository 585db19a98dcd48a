"""Tells the formats apart, and settles which code the matrices in some files stand for."""

import re
import warnings
from collections.abc import Sequence
from itertools import groupby, product
from pathlib import Path

import numpy as np

from stabcas.cas import InputError, InputWarning, Matrix, Ring, Submodule, kernel
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import prime_powers
from stabcas.codes import FiniteCode, commutators
from stabcas.files.disk import decode
from stabcas.files.formats import alist, dense_text, matlab, matrix_market, numpy_files, pauli_list, printed
from stabcas.files.formats.contents import Contents, Parameters, Reading
from stabcas.files.formats.latex_text import without_latex

_SNIFFED_LINES = 200
_FIRST_ROWS = 16
_LISTED_GAPS = 6
_QUANTUM = ("xz", "interleaved")
_NAMES = {
    "xz": "[X | Z]",
    "interleaved": "interleaved columns X, Z, X, Z, …",
    "css": "X checks and Z checks",
    "checks": "checks",
    "classical": "the checks of a classical code",
    "generator": "the generators of a classical code",
}
_GENERATOR_FLAG = "if the rows span the code, and are not its checks, give --layout generator"


def is_code_file(path: Path, data: bytes) -> bool:
    """Whether a file is TOML or JSON with keys. Its content counts for more than its suffix."""
    if data.startswith(numpy_files.MAGIC) or _is_pickle(data) or matlab.is_mat_file(data):
        return False
    text = decode(data)
    has_kind = re.search(r"""^[ \t]*+["']?kind["']?[ \t]*=""", text, re.MULTILINE | re.IGNORECASE)
    if has_kind or re.match(r'\s*\{\s*["“}]', text):
        return True
    return path.suffix.lower() in (".toml", ".json") and not re.match(r"\s*\[[\s\[\"]+[-+0-9XYZI_]", text)


def _is_pickle(data: bytes) -> bool:
    return data[:1] == b"\x80" and data[1:2] in (b"\2", b"\3", b"\4", b"\5")


def read_contents(path: Path, data: bytes, reading: Reading) -> Contents:
    if _is_pickle(data):
        raise InputError(
            "this is a pickle, and unpickling could run code; save the matrices with numpy.savez"
        )
    suffix = path.suffix.lower()
    if data.startswith(numpy_files.MAGIC):
        return numpy_files.read(data, reading)
    if matlab.is_mat_file(data):
        return matlab.read(data, reading)
    if suffix in (".npz", ".npy"):
        raise InputError("this does not start as a numpy file does: it is cut short, or in another format")
    text = decode(data)
    if not text.strip():
        raise InputError("the file is empty")
    if suffix in (".mtx", ".mtxe", ".mm") or matrix_market.BANNER.search(text, 0, 10_000):
        return matrix_market.read(text)
    if suffix == ".alist" or alist.is_alist(text):
        return alist.read(text, reading)
    text = without_latex(text)
    head = [line[:1000] for line in text.split("\n", _SNIFFED_LINES)[:_SNIFFED_LINES]]
    if sum(map(pauli_list.is_pauli_line, head)) > sum(map(printed.is_row, head)):
        return pauli_list.read(text, reading)
    return dense_text.read(text, reading)


def ring_of(files: Sequence[Contents], given: int | None) -> Ring:
    """Z_d for the d that was given or that the files state, or else Z_2 if the entries allow it."""
    stated = sorted({file.qudit_dimension for file in files if file.qudit_dimension})
    if len(stated) > 1:
        raise InputError(f"the files disagree: their qudit dimensions are {stated[0]} and {stated[1]}")
    if stated and given not in (None, stated[0]):
        raise InputError(f"the file is for qudit dimension {stated[0]}, but qudit_dimension is {given}")
    ring = Ring(given or (stated[0] if stated else 2))
    for entries in (entries for file in files for entries in file.matrices):
        for k in np.flatnonzero(abs(entries.values) >= ring.modulus)[:1]:
            entry = f"row {entries.rows[k] + 1} has the entry {brief(int(entries.values[k]))}"
            if not stated and given is None:
                raise InputError(
                    f"{entry}, and the file does not say modulo what; give --qudit-dimension, which is 2 "
                    "for qubits"
                )
            _warn(f"{entry}, which was reduced modulo {ring.modulus}")
    prime_powers(ring.modulus)
    return ring


def code_of(files: Sequence[Contents], reading: Reading) -> tuple[FiniteCode, str]:
    """The code in one file, or in a file of X checks and a file of Z checks, and how it was read."""
    ring = ring_of(files, reading.qudit_dimension)
    if len(files) == 2:
        if any(len(file.matrices) > 1 or file.layout in (*_QUANTUM, "generator") for file in files):
            raise InputError("one of these files holds a whole code; a pair is the X checks and the Z checks")
        matrices = _oriented_pair(files, ring)
    else:
        matrices = [oriented(files[0], k, ring) for k in range(len(files[0].matrices))]
    if len(matrices) == 2:
        if reading.layout not in (None, "css"):
            raise InputError("--layout is for a single matrix, and here are X checks and Z checks")
        layout, code = "css", FiniteCode.css(*matrices)
    else:
        (file,), (matrix,) = files, matrices
        if not matrix.width:
            raise InputError("the matrix has no columns, so there are no qudits")
        layout = layout_of(file, reading) or _likely_layout(matrix, file.often_quantum)
        if layout in _QUANTUM:
            code = FiniteCode(as_xz(matrix, layout).T, phases=file.phases)
        else:
            code = FiniteCode.css(None, as_checks(file, matrix, reading))
    for file in files:
        _compare(file.parameters, code)
    return code, account(files, matrices, layout)


def as_checks(file: Contents, matrix: Matrix, reading: Reading) -> Matrix:
    """The checks of one type that a single matrix stands for."""
    layout = layout_of(file, reading)
    if layout == "css":
        raise InputError("--layout css is for two matrices, and here is one")
    if layout == "generator":
        return kernel(matrix).T
    for text, n, k, sort in file.parameters[-1:] if layout is None else ():
        if sort != "quantum" and n == matrix.width and FiniteCode.css(None, matrix).k == n - k:
            if n != 2 * k:
                raise InputError(
                    f"the file says {text}, and as checks the rows give k = {n - k}; {_GENERATOR_FLAG}"
                )
            _warn(f"{text} fits the rows as checks, as they were read, and as generators; {_GENERATOR_FLAG}")
    if file.may_generate and layout is None:
        _warn(f"read as checks, though its name suggests a generator matrix; {_GENERATOR_FLAG}")
    return matrix


def _compare(stated: Sequence[Parameters], code: FiniteCode) -> None:
    """A heading must fit. A title may speak of another code, unless its length and sort are this one's."""
    sort = "classical" if code.classical else "quantum"
    if not code.classical:
        stated = [given for given in stated if given.sort != "classical"]  # It may describe one side.
    if not stated or any((given.n, given.k) == (code.n, code.k) for given in stated):
        return
    given = stated[-1]
    message = f"the file says {given.text}, and was read as a {sort} code with n = {code.n} and k = {code.k}"
    if given.sort is None or (given.sort == sort and given.n == code.n and code.k is not None):
        raise InputError(f"{message}; a row is missing or wrong, or --layout must say what the rows are")
    _warn(message)


def account(files: Sequence[Contents], matrices: Sequence[Matrix], layout: str) -> str:
    """One line on how some files were read, as in "4×10, as [X | Z]; skipped lines 1–2"."""
    shapes = " and ".join(f"{matrix.height}×{matrix.width}" for matrix in matrices)
    parts = [f"{shapes}, as {_NAMES[layout]}"]
    if names := [name for file in files for name in file.names]:
        parts[0] += f", from {' and '.join(map(brief, names))}"
    if files[0].first_qudit is not None:
        parts.append(f"qudits numbered from {files[0].first_qudit}")
    for file, name in zip(
        files, [" of the first file", " of the second"] if files[1:] else [""], strict=True
    ):
        if file.skipped:
            parts.append(f"skipped {'lines' if file.skipped[1:] else 'line'} {_ranges(file.skipped)}{name}")
    return "; ".join(parts if names or any(file.skipped for file in files) else [*parts, "nothing skipped"])


def _ranges(numbers: Sequence[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    listed = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_LISTED_GAPS])
    more = sum(map(len, runs[_LISTED_GAPS:]))
    return f"{listed} and {more} more" if more else listed


def layout_of(file: Contents, reading: Reading) -> str | None:
    if file.layout and reading.layout not in (None, file.layout):
        raise InputError(
            f"the file marks its layout as {file.layout}, so it cannot be read as {reading.layout}"
        )
    return file.layout or reading.layout


def as_xz(matrix: Matrix, layout: str) -> Matrix:
    if layout not in _QUANTUM:
        raise InputError(f"stabilizers have the layout xz or interleaved, not {layout}")
    if matrix.width % 2:
        raise InputError(f"stabilizers have two columns for each qudit, and this matrix has {matrix.width}")
    return matrix if layout == "xz" else Matrix.hstack(matrix[:, ::2], matrix[:, 1::2])


def commuting_layout(matrix: Matrix) -> str | None:
    """The layout in which the rows commute, if any. If both fit, they must give one group."""
    fitting = _commuting_layouts(matrix)
    if len(fitting) == 2:
        first, second = (as_xz(matrix, layout).T for layout in fitting)
        if not (Submodule(first).contains(second) and Submodule(second).contains(first)):
            raise InputError(
                f"the rows commute both as {_NAMES['xz']} and as {_NAMES['interleaved']}, and the two codes "
                "differ; choose with --layout xz, --layout interleaved or --layout classical"
            )
    return fitting[0] if fitting else None


def _commuting_layouts(matrix: Matrix) -> list[str]:
    def commute(operators: Matrix) -> bool:
        # A few rows refute most readings at little cost.
        return not (commutators(operators[:, :_FIRST_ROWS], operators) or commutators(operators, operators))

    return [] if matrix.width % 2 else [layout for layout in _QUANTUM if commute(as_xz(matrix, layout).T)]


def _likely_layout(matrix: Matrix, often_quantum: bool) -> str:
    classical = f"read as the checks of a classical code of length {matrix.width}"
    if not often_quantum:
        if fitting := _commuting_layouts(matrix):
            other = f"the rows also commute as {_NAMES[fitting[0]]}"
            _warn(f"{classical}; {other}: for that quantum code, give --layout {fitting[0]}")
        return "classical"
    if layout := commuting_layout(matrix):
        _warn(f"read as {_NAMES[layout]}, since the rows commute so; --layout chooses the reading")
    elif matrix.width % 2 == 0:
        _warn(f"{classical}, since the rows do not commute as stabilizers; --layout chooses the reading")
    return layout or "classical"


def oriented(file: Contents, index: int, ring: Ring) -> Matrix:
    """A file's matrix. An alist that does not say which way it lies has its longer side for the qudits."""
    matrix = file.matrices[index].over(ring)
    if file.unoriented and matrix != matrix.T:
        choice = "--alist-order columns is MacKay's form, and --alist-order rows is the ldpc package's"
        if matrix.height == matrix.width:
            raise InputError(f"this square alist does not say whether columns or rows come first; {choice}")
        _warn(f"read as {matrix.height} checks on {matrix.width} qudits, not as the transpose; {choice}")
    return matrix


def _oriented_pair(files: Sequence[Contents], ring: Ring) -> list[Matrix]:
    if any(file.unoriented for file in files):
        matrices = [file.matrices[0].over(ring) for file in files]
        choices = [{m, m.T} if file.unoriented else {m} for m, file in zip(matrices, files, strict=True)]
        fitting = [[x, z] for x, z in product(*choices) if x.width == z.width and not x @ z.T]
        if len(fitting) == 1:
            return fitting[0]
    return [oriented(file, 0, ring) for file in files]


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
