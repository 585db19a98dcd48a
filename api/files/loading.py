"""From a path, a built-in name or a table of keys to a code, and back to keys."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import numpy as np

from stabcas.cas import InputError, LimitError, Polynomial
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.base import Source
from stabcas.codes.error_model import ErrorModel
from stabcas.codes.lattice import AnyCode
from stabcas.files import kinds
from stabcas.files.claims import read_claims, with_claims
from stabcas.files.disk import decode, read_bytes
from stabcas.files.document import MAX_DEPTH, Document, parse_document
from stabcas.files.formats import error_model
from stabcas.files.formats.contents import Reading
from stabcas.files.formats.reading import code_of, is_code_file, read_contents
from stabcas.files.kinds.finite import describe_finite
from stabcas.files.kinds.lattice import describe_lattice
from stabcas.files.spelling import respelled
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer

MAX_LINKS = 8
"""How deep code files may name other code files."""

CodeSource: TypeAlias = Annotated[
    AnyCode | str | os.PathLike[str] | Mapping[str, Any] | Sequence[str],
    "a code, a path, a built-in name, a table of keys or a list of Pauli strings "
    "(for matrices, give FiniteCode.css(hx, hz))",
]


def load(
    source: CodeSource,
    hz: str | os.PathLike[str] | None = None,
    *,
    qudit_dimension: int | None = None,
    layout: str | None = None,
    alist_order: str | None = None,
    select: int | str | None = None,
    first_qudit: int | None = None,
    subsystem: bool = False,
) -> AnyCode:
    """The code in a file, or with a built-in name, or with these keys. A file wins over a name.

    `source` may also be a list of Pauli strings, or a code, which is returned as it is. With `hz`, the two
    files hold the X and the Z checks. With `subsystem`, the generators are gauge generators.

    The others settle what a matrix file or a list of strings leaves open, as the flags of the same names do.
    `qudit_dimension` is the file's, or 2. `layout` says what the rows and columns are, and `alist_order`
    which side an alist gives first. `select` picks one of a file's matrices by its number, "n,k" or name.
    `first_qudit` is 1 if sparse Paulis such as X1*Z3 count from 1.

    Raises `InputError`, whose message names the file, the place and the cause.

    >>> code = load(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
    >>> code.n, code.k
    (5, 1)
    """
    reading = Reading(qudit_dimension, layout, alist_order, select, first_qudit, subsystem)
    added = {"subsystem": True} if subsystem else {}
    if isinstance(source, AnyCode):
        code = source
    elif isinstance(source, Mapping):
        code = from_keys(plain(source) | added, Document())
    elif isinstance(source, list | tuple) and all(isinstance(text, str) for text in source):
        keys = {"paulis": list(source), "qudit_dimension": qudit_dimension, "first_qudit": first_qudit}
        code = from_keys({key: value for key, value in keys.items() if value is not None} | added, Document())
        reading = Reading(None, layout, alist_order, select)
    elif not isinstance(source, str | os.PathLike):
        raise InputError(
            "the source must be a code, a path, a built-in name, a table of keys or a list of Pauli strings, "
            f"not {brief(source)}; for matrices, give FiniteCode.css(hx, hz)"
        )
    elif hz is None and (not os.path.exists(source) or os.path.isdir(source)):
        code = _built_in(os.fspath(source))
    else:
        code, is_whole = _from_file(Path(source), None if hz is None else Path(hz), reading)
        if not is_whole:
            return code
    if subsystem and not code.is_subsystem:
        raise InputError(f"{code.name}: this is a stabilizer code already, so --subsystem does not apply")
    if hz is not None or replace(reading, subsystem=False) != Reading():
        raise InputError(
            f"{code.source.path}: this is a whole code; a second file, and the options that say how to read "
            "one, are for matrix files"
        )
    return code


def _from_file(path: Path, hz: Path | None, reading: Reading, links: int = 0) -> tuple[AnyCode, bool]:
    """The code, and whether it came from a code file, which needs neither `hz` nor `reading`."""
    with Document(str(path)).at():
        data = read_bytes(path)
        if not is_code_file(path, data):
            if model := _error_model(path, data):
                return model, True
            return _from_matrices(path, data, hz, reading), False
        text = decode(data)
        keys = parse_document(text) | ({"subsystem": True} if reading.subsystem else {})
        return from_keys(keys, Document(str(path), path.parent, text), path.stem, links), True


def _error_model(path: Path, data: bytes) -> ErrorModel | None:
    try:
        text = decode(data)
    except InputError:
        return None  # It may be a matrix in a binary format.
    if not error_model.is_error_model(path, text):
        return None
    return ErrorModel.of(*error_model.read(path, text)).with_source(Source(path.stem, path=str(path)))


def _from_matrices(path: Path, data: bytes, hz: Path | None, reading: Reading) -> FiniteCode:
    files, name, label = [read_contents(path, data, reading)], path.stem, str(path)
    if hz is not None:
        with Document(str(hz)).at():
            if is_code_file(hz, data := read_bytes(hz)):
                raise InputError("this is a code file, and the second file is for the Z checks")
            files.append(read_contents(hz, data, reading))
        name, label = f"{name}, {hz.stem}", f"{label} and {hz}"
    with Document(label).at():
        if reading.first_qudit is not None and all(file.first_qudit is None for file in files):
            raise InputError("--first-qudit is for sparse Pauli strings such as X1*Z3, and here are none")
        code, how = code_of(files, reading)
    return code.with_source(Source(name, path=label, reading=how))


def from_keys(keys: Mapping[str, Any], document: Document, name: str = "code", links: int = 0) -> AnyCode:
    """The code that some keys define. `links` counts the code files that led here."""
    given = Table(keys, document)
    keys = respelled(given, lambda name: _named_code(name, given, links))
    if keys.get("qudit_dimension") is None and (d := _stated_dimension(keys)) is not None:
        keys = {**keys, "qudit_dimension": d}
    table = Table(keys, document, build=kinds.build)
    if "parameters" in table:
        if isinstance(keys["parameters"], str):
            table.fail("this is a claim, and belongs below the line [claims]", "parameters")
        table.fail("this is a family of codes; give it to `stabcas certify` or `stabcas sweep`", "parameters")
    name, claims = table.value("name", str, "text", name), read_claims(table)
    code = table.code()
    how = "; ".join(dict.fromkeys(given.readings + table.readings)) or None
    return with_claims(code.with_source(Source(name, {}, table.definition, document.label, how)), claims)


def _named_code(name: str, outer: Table, links: int) -> dict[str, Any]:
    """The keys of a code that another names, by a path from its own folder or by a built-in name."""
    paths = (outer.document.folder / spelling for spelling in (name, name.replace("\\", "/")))
    if path := next(filter(os.path.isfile, paths), None):
        if links >= MAX_LINKS:
            raise LimitError(
                f"code files name each other past the limit of {MAX_LINKS} deep; is it a circle?"
            )
        reading = Reading(as_integer(outer.data.get("qudit_dimension")))
        code = _from_file(path, None, reading, links + 1)[0]
    else:
        code = _built_in(name)
    if code.source.reading:
        outer.readings.append(f"{name}: {code.source.reading}")
    keys = {key: value for key, value in describe(code).items() if key != "claims"}
    return keys | {"qudit_dimension": code.qudit_dimension}


def _stated_dimension(keys: object) -> int | None:
    """The qudit dimension that a table gives, or else that all the codes inside it give."""
    if not isinstance(keys, Mapping):
        return None
    if keys.get("qudit_dimension") is not None:
        d = as_integer(keys["qudit_dimension"])
        return d if d is not None and d >= 2 else None
    kind = kinds.KINDS.get(str(keys.get("kind")).lower())
    inner = {_stated_dimension(keys[key]) for key in kind.inner if key in keys} if kind else set()
    return inner.pop() if len(inner) == 1 else None


def plain(value: Any, depth: int = 0) -> Any:
    """Keys from Python as a file would give them: tuples, ranges and arrays become lists."""
    if depth > MAX_DEPTH:
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}")
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, AnyCode):
        return {key: entry for key, entry in describe(value).items() if key != "claims"}
    if isinstance(value, Mapping):
        return {key: plain(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list | tuple | range):
        return [entry if type(entry) is int else plain(entry, depth + 1) for entry in value]
    return str(value) if isinstance(value, Polynomial | os.PathLike) else value


def _built_in(name: str) -> AnyCode:
    from stabcas.constructions.models import bulk, models

    word = name.lower()
    known = bulk.MODELS if word in bulk.MODELS else models()  # The other models are slower to import.
    if word in known:
        return known[word].build().with_source(Source(word, path=word))
    if os.path.isdir(name):
        raise InputError(f"{name}: this is a folder, not a code file")
    nearest = get_close_matches(word[:100], known) or [other for other in known if word in other][:3]
    hint = f"did you mean {' or '.join(map(repr, nearest))}?" if nearest else "`stabcas list` shows them all"
    raise InputError(f"{name}: there is no such file or built-in code; {hint}")


def describe(code: AnyCode) -> dict[str, Any]:
    """The keys of a code file for this code, with nothing left in other files."""
    keys = code.source.definition
    if keys is None:
        if isinstance(code, LatticeCode):
            plain = describe_lattice(code)
        else:
            plain = kinds.surfaces.describe_surface(code) or describe_finite(code)
        keys = {"kind": plain["kind"], "qudit_dimension": code.qudit_dimension} | plain
        keys |= {"claims": dict(code.source.claims)} if code.source.claims else {}
    return {"name": code.name, **keys}
