"""`export`: a code in another tool's format."""

import os
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from stabcas.cas import InputError, InputWarning, Matrix, deadline
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import FiniteCode
from stabcas.codes.base import Periods
from stabcas.codes.distance.search import find_distance
from stabcas.codes.interval import Distances
from stabcas.codes.lattice import AnyCode
from stabcas.files import board
from stabcas.files.disk import write_atomically
from stabcas.files.document import Document
from stabcas.files.formats import alist, dense_writers, latex, matrix_market, numpy_files, pauli_list
from stabcas.files.formats.code_file import to_json_file, to_toml
from stabcas.files.formats.stim_circuit import memory_circuit
from stabcas.files.loading import CodeSource, describe, load

FORMATS = {
    "toml": ".toml",
    "json": ".json",
    "mtx": ".mtx",
    "alist": ".alist",
    "npz": ".npz",
    "text": ".txt",
    "csv": ".csv",
    "codetables": ".codetables",
    "paulis": ".paulis",
    "stim": ".stim",
    "latex": ".tex",
    "board": ".json",
}
TIME_LIMIT = 10
_MATRIX_WRITERS: dict[str, Callable[[Matrix, str | None], str | bytes]] = {
    "mtx": matrix_market.write,
    "alist": alist.write,
    "npz": numpy_files.write,
    "text": dense_writers.write_text,
    "csv": dense_writers.write_csv,
    "codetables": dense_writers.write_codetables,
}


def export(
    code: CodeSource,
    *paths: str | os.PathLike[str],
    format: str | None = None,
    torus: Periods | None = None,
    rounds: int = 3,
    noise: float = 0.001,
    authors: Sequence[str] = (),
    time_limit: float | None = TIME_LIMIT,
) -> str | None:
    """Writes `code` to one file, or its X and Z checks to two. With no `paths`, returns the text.

    The `format` follows the suffix, or is TOML. A lattice code goes on `torus`, or on its own, for the
    formats that hold finite codes. `rounds` and `noise` are for the Stim circuit, and `authors` for an entry
    of the board.
    That entry, and the LaTeX of a large code, give what `time_limit` seconds prove of the distance.
    A failure leaves an existing file whole.

    >>> import stabcas
    >>> print(stabcas.export(stabcas.load({"kind": "css", "hx": [[1, 1]], "hz": [[1, 1]]}), format="paulis"))
    +XX
    +ZZ
    <BLANKLINE>
    """
    code = load(code)
    files = [Path(path) for path in paths]
    if len(files) > 2 or len({os.path.realpath(file) for file in files}) < len(files):
        raise InputError("give one file, or two different ones for the X checks and the Z checks")
    formats = [_format(format, file) for file in files or [Path(".toml")]]
    with Document(code.source.path or code.name).at():
        code = code if torus is None else code.with_torus(torus)
        if formats[0] not in ("toml", "json") or files[1:]:
            code.require_stabilizer_code(f"the format {formats[0]}, unlike toml and json,")
        if files[1:]:
            contents = _pair(_finite(code), formats)
        elif formats[0] == "board":
            contents = [_entry(code, [authors] if isinstance(authors, str) else authors, time_limit)]
        elif formats[0] == "latex" and latex.is_large(code):
            distances = _distances(code.on_torus(), time_limit) if code.qudit_count else None
            contents = [latex.summary(code, distances, describe(code))]
        else:
            contents = [_whole(code, formats[0], rounds, noise)]
    if not files:
        if isinstance(contents[0], bytes):
            raise InputError("npz is not text, so it needs a file to go to")
        return contents[0]
    for file in files[1:]:
        if not file.parent.is_dir() or file.is_dir():
            raise InputError(f"{file}: cannot be written: its folder is missing, or it is one")
    for file, content in zip(files, contents, strict=True):
        write_atomically(file, content)
    return None


def _format(name: str | None, path: Path) -> str:
    if name is not None and (name := str(name).lower()) not in FORMATS:
        raise InputError(f"unknown format {brief(name)}; {suggestion(name, FORMATS)}")
    name = name or next((key for key, end in FORMATS.items() if path.name.lower().endswith(end)), None)
    if name is None:
        raise InputError(
            f"{path}: the suffix is none of {' '.join(dict.fromkeys(FORMATS.values()))}; give --format"
        )
    return name


def _finite(code: AnyCode) -> FiniteCode:
    if code.qudit_count is None:
        raise InputError(
            "this format holds a finite code, so the lattice code needs a torus, as in --torus 12x6"
        )
    return code.on_torus()


def _distances(code: FiniteCode, seconds: float | None) -> Distances | None:
    if not code.logical_dimensions:  # Found outside the limit, since k is printed whatever the time.
        return None
    with deadline.time_limit(seconds):
        return find_distance(code)


def _entry(code: AnyCode, authors: Sequence[str], seconds: float | None) -> str:
    board.require_fit(finite := _finite(code), authors)
    _mind_signs(finite)
    distances = _distances(finite, seconds)
    assert distances is not None
    return board.write(finite, distances, authors, describe(code))


def _whole(code: AnyCode, format: str, rounds: int, noise: float) -> str | bytes:
    if format in ("toml", "json"):
        return (to_toml if format == "toml" else to_json_file)(describe(code))
    if format == "latex":
        return latex.arrays(code)
    code = _finite(code)
    if format == "stim":
        return memory_circuit(code, rounds, noise)
    if code.classical and format in ("paulis", "codetables"):
        _warn(
            f"{format} cannot mark a code as classical; it reads back as a quantum code with Z checks alone"
        )
    if format == "paulis":
        return "".join(f"{string}\n" for string in pauli_list.signed_strings(code))
    _mind_signs(code)
    if code.classical and format != "codetables":
        return _MATRIX_WRITERS[format](code.checks[:, code.n :], "classical")
    if format == "npz" and code.css_checks:
        return numpy_files.write_named(dict(zip(("hx", "hz"), code.css_checks, strict=True)))
    return _MATRIX_WRITERS[format](code.checks, "xz")


def _pair(code: FiniteCode, formats: Sequence[str]) -> list[str | bytes]:
    if code.css_checks is None or code.classical:
        raise InputError("only a quantum CSS code splits into X checks and Z checks; give one file")
    for format in set(formats) - _MATRIX_WRITERS.keys():
        raise InputError(f"the format {format} holds a whole code; give one file")
    _mind_signs(code)
    return [_MATRIX_WRITERS[format](h, None) for format, h in zip(formats, code.css_checks, strict=True)]


def _mind_signs(code: FiniteCode) -> None:
    if code.phases and any(pauli_list.signs(code) if code.qudit_dimension == 2 else code.phases):
        _warn("a matrix has no signs, so they are left out; the formats paulis and toml keep them")


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
