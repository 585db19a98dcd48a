"""From a path, a built-in name or a table of keys to a code, and back to keys."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from stabcas.cas import InputError, LimitError, Polynomial
from stabcas.cas.errors import suggestion
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.base import Periods, Source
from stabcas.codes.lattice import AnyCode
from stabcas.files import kinds
from stabcas.files.claims import read_claims
from stabcas.files.disk import decode, read_bytes
from stabcas.files.document import MAX_DEPTH, Document, parse_document
from stabcas.files.formats.contents import Reading
from stabcas.files.formats.reading import code_of, is_code_file, read_contents
from stabcas.files.kinds.finite import describe_finite
from stabcas.files.kinds.lattice import describe_lattice
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer


def load(
    source: AnyCode | str | os.PathLike[str] | Mapping[str, Any],
    hz: str | os.PathLike[str] | None = None,
    *,
    qudit_dimension: int | None = None,
    layout: str | None = None,
    alist_order: str | None = None,
    select: int | str | None = None,
) -> AnyCode:
    """The code in a file, or with a built-in name, or with these keys. A file wins over a name.

    A code is returned as it is.

    With `hz`, the two files hold the X and the Z checks. The other arguments settle what a matrix file
    leaves open, as the flags of the same names do.

    Raises `InputError`, whose message names the file, the place and the cause.
    """
    reading = Reading(qudit_dimension, layout, alist_order, select)
    if isinstance(source, AnyCode):
        code = source
    elif isinstance(source, Mapping):
        code = from_keys(_plain(source), Document())
    elif hz is None and (not os.path.exists(source) or os.path.isdir(source)):
        code = _built_in(os.fspath(source))
    else:
        path = Path(source)
        with Document(str(path)).at():
            data = read_bytes(path)
            if not is_code_file(path, data):
                return _from_matrices(path, data, None if hz is None else Path(hz), reading)
            text = decode(data)
            code = from_keys(parse_document(text), Document(str(path), path.parent, text), path.stem)
    if hz is not None or reading != Reading():
        raise InputError(
            f"{code.source.path}: this is a whole code; a second file, and the options that say how to read "
            "one, are for matrix files"
        )
    return code


def _from_matrices(path: Path, data: bytes, hz: Path | None, reading: Reading) -> FiniteCode:
    files, name, label = [read_contents(path, data, reading)], path.stem, str(path)
    if hz is not None:
        with Document(str(hz)).at():
            if is_code_file(hz, data := read_bytes(hz)):
                raise InputError("this is a code file, and the second file is for the Z checks")
            files.append(read_contents(hz, data, reading))
        name, label = f"{name}, {hz.stem}", f"{label} and {hz}"
    with Document(label).at():
        return code_of(files, reading).with_source(Source(name, path=label))


def from_keys(keys: Mapping[str, Any], document: Document, name: str = "code") -> AnyCode:
    if keys.get("qudit_dimension") is None and (d := _stated_dimension(keys)) is not None:
        keys = {**keys, "qudit_dimension": d}
    table = Table(keys, document, build=kinds.build)
    if "parameters" in table:
        table.fail("this is a family of codes; give it to `stabcas sweep`", "parameters")
    name, claims = table.value("name", str, "text", name), read_claims(table)
    code = table.code()
    return code.with_source(Source(name, claims, table.definition, document.label))


def _stated_dimension(keys: object) -> int | None:
    """The qudit dimension that a table gives, or else that all the codes inside it give."""
    if not isinstance(keys, Mapping):
        return None
    if keys.get("qudit_dimension") is not None:
        d = as_integer(keys["qudit_dimension"])
        return d if d is not None and d >= 2 else None
    kind = kinds.KINDS.get(str(keys.get("kind")))
    inner = {_stated_dimension(keys[key]) for key in kind.inner if key in keys} if kind else set()
    return inner.pop() if len(inner) == 1 else None


def _plain(value: Any, depth: int = 0) -> Any:
    """Keys from Python as a file would give them: tuples, ranges and arrays become lists."""
    if depth > MAX_DEPTH:
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}")
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list | tuple | range):
        return [entry if type(entry) is int else _plain(entry, depth + 1) for entry in value]
    return str(value) if isinstance(value, Polynomial | os.PathLike) else value


def _built_in(name: str) -> AnyCode:
    from stabcas.constructions.models import bulk, models

    known = bulk.MODELS if name in bulk.MODELS else models()  # The other models are slower to import.
    if name in known:
        return known[name].build().with_source(Source(name, path=name))
    if os.path.isdir(name):
        raise InputError(f"{name}: this is a folder, not a code file")
    hint = suggestion(name, known)
    ending = hint if hint.startswith("did") else "`stabcas list` shows the built-in codes"
    raise InputError(f"{name}: there is no such file or built-in code; {ending}")


def moved_to(code: AnyCode, periods: Periods) -> AnyCode:
    """A lattice code on another torus, with its definition to match."""
    moved, keys = code.with_torus(periods), code.source.definition
    assert moved.torus is not None
    torus = [list(period) for period in moved.torus.periods]
    return moved.with_source(replace(code.source, definition=keys and {**keys, "torus": torus}))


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
