"""From a path, a built-in name or a table of keys to a code, and back to keys."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stabcas.cas import InputError
from stabcas.cas.errors import suggestion
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.base import Source
from stabcas.files import kinds
from stabcas.files.document import Document, read_document
from stabcas.files.keys import read_claims
from stabcas.files.kinds.finite import describe_finite
from stabcas.files.kinds.lattice import describe_lattice
from stabcas.files.table import Table


def load(source: str | os.PathLike[str] | Mapping[str, Any]) -> FiniteCode | LatticeCode:
    """The code in a file, or with a built-in name, or with these keys. A file wins over a name.

    Raises `InputError`, whose message names the file, the place and the cause.
    """
    if isinstance(source, Mapping):
        return from_keys(source, Document())
    path = Path(source)
    if not os.path.exists(path) or os.path.isdir(path):
        return _built_in(os.fspath(source))
    keys, document = read_document(path)
    return from_keys(keys, document, path.stem)


def from_keys(keys: Mapping[str, Any], document: Document, name: str = "code") -> FiniteCode | LatticeCode:
    table = Table(keys, document)
    name, claims = table.value("name", str, "text", name), read_claims(table)
    code = kinds.build(table)
    return code.with_source(Source(name, claims, table.definition, document.label))


def _built_in(name: str) -> FiniteCode | LatticeCode:
    from stabcas.constructions.models import models

    known = models()
    if name in known:
        return known[name].build().with_source(Source(name, path=name))
    if os.path.isdir(name):
        raise InputError(f"{name}: this is a folder, not a code file")
    hint = suggestion(name, known)
    ending = hint if hint.startswith("did") else "`stabcas list` shows the built-in codes"
    raise InputError(f"{name}: there is no such file or built-in code; {ending}")


def describe(code: FiniteCode | LatticeCode) -> dict[str, Any]:
    """The keys of a code file for this code, with nothing left in other files."""
    keys = code.source.definition
    if keys is None:
        plain = describe_lattice(code) if isinstance(code, LatticeCode) else describe_finite(code)
        keys = {"kind": plain["kind"], "qudit_dimension": code.qudit_dimension} | plain
        keys |= {"claims": dict(code.source.claims)} if code.source.claims else {}
    return {"name": code.name, **keys}
