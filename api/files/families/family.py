"""A family: numbered candidates, each made when it is asked for."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
import os
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from stabcas.cas import InputError, LimitError, Polynomial
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.files.claims import INTEGER_CLAIMS
from stabcas.files.disk import decode, read_bytes, read_text
from stabcas.files.document import MAX_DEPTH, Document, parse_document, read_document
from stabcas.files.families import template
from stabcas.files.families.values import is_open, parameter_values, read_filters, written
from stabcas.files.formats.reading import is_code_file
from stabcas.files.kinds import kind_of
from stabcas.files.loading import from_keys
from stabcas.files.table import Table
from stabcas.text.formula import parse_formula, spelled
from stabcas.text.json_text import as_integer

MAX_CANDIDATES = 10**12
MAX_PARAMETERS = 64
MAX_FILES = 100_000
CODE_SUFFIXES = (".toml", ".json")
FRAME_KEYS = ("qudit_dimension", "torus")
"""Parameters in these keys vary slowest, so that candidates on one torus come together."""
_OWN_KEYS = ("parameters", "filters")


@dataclass(frozen=True)
class Family:
    """Candidates numbered from 1, one for each choice of the parameters. Get one from `load_family`.

    A folder has the one parameter `file`.
    """

    name: str
    document: Document
    keys: Mapping[str, Any] | None
    """The code file with its placeholders, or None for a folder."""
    parameters: Mapping[str, Sequence[Any]]
    """From the one that varies slowest to the one that varies fastest."""
    filters: Mapping[str, Any]
    """As they were written."""

    def __len__(self) -> int:
        return math.prod(map(len, self.parameters.values()))

    @cached_property
    def _strides(self) -> dict[str, int]:
        sizes = [len(values) for values in self.parameters.values()]
        return {name: math.prod(sizes[i + 1 :]) for i, name in enumerate(self.parameters)}

    def values(self, candidate: int) -> dict[str, Any]:
        """The parameters of one candidate."""
        if not 1 <= candidate <= len(self):
            raise InputError(
                f"{self.document.label}: there is no candidate {brief(candidate)}; the last is {len(self)}"
            )
        return {
            name: values[(candidate - 1) // self._strides[name] % len(values)]
            for name, values in self.parameters.items()
        }

    def code(self, candidate: int) -> FiniteCode | LatticeCode:
        """The code of one candidate."""
        values = self.values(candidate)
        if self.keys is None:
            # A message names the file alone, so that rows do not depend on where the folder is.
            with Document(values["file"]).at():
                keys, text = _read_member(self.document.folder / values["file"])
            return from_keys(
                keys, Document(values["file"], self.document.folder, text), Path(values["file"]).stem
            )
        return from_keys(template.fill(self.keys, values), self.document, self.name)

    def _offset(self, candidate: int, names: Collection[str]) -> int:
        """What these parameters add to a candidate's number."""
        steps = ((self._strides[name], len(self.parameters[name])) for name in names)
        return sum((candidate - 1) // stride % size * stride for stride, size in steps)

    def _offsets(self, names: Collection[str]) -> Iterator[int]:
        """What these parameters can add to a candidate's number, in rising order."""
        steps = [
            (self._strides[name], len(values)) for name, values in self.parameters.items() if name in names
        ]
        for count in range(math.prod(size for _, size in steps)):
            offset, rest = 0, count
            for stride, size in reversed(steps):
                rest, digit = divmod(rest, size)
                offset += digit * stride
            yield offset

    def _files(self) -> Iterator[str]:
        """The names of the files that candidates read."""
        if self.keys is None:
            for name in self.parameters["file"]:
                yield name
                with suppress(InputError):
                    yield from _paths(_read_member(self.document.folder / name)[0])
            return
        for place, text in sorted(template.texts(self.keys), key=str):
            names = template.used(text, self.parameters)
            # A parameter's value can be a whole table, with paths of its own.
            if place[-1] in template.PATH_KEYS or any(_paths(self.parameters[name]) for name in names):
                for offset in itertools.islice(self._offsets(names), MAX_FILES):
                    yield from _paths(template.fill({place[-1]: text}, self.values(offset + 1)))

    def _digest(self) -> str:
        """Changes with all that rows depend on, and not with comments, layout or the family's name."""
        keys = self.keys and {key: value for key, value in self.keys.items() if key != "name"}
        parameters = list(plain(self.parameters).items())
        digest = hashlib.sha256(json.dumps([keys, parameters, self.filters], sort_keys=True).encode())
        for name in self._files():
            with suppress(InputError):
                if os.path.isfile(path := self.document.folder / name):
                    digest.update(json.dumps(name).encode() + hashlib.sha256(read_bytes(path)).digest())
        return digest.hexdigest()


def _read_member(path: Path) -> tuple[dict[str, Any], str]:
    text = read_text(path)
    return parse_document(text), text


def _paths(keys: Any) -> list[str]:
    found = {text for place, text in template.texts(keys) if place[-1] in template.PATH_KEYS}
    return sorted(found | {text.replace("\\", "/") for text in found})


def plain(value: Any, depth: int = MAX_DEPTH) -> Any:
    """Python's values as a file would hold them."""
    if depth < 0:
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}")
    if isinstance(value, range) and value and value.step > 0:
        return written(value)
    if isinstance(value, Mapping):
        return {str(key): plain(entry, depth - 1) for key, entry in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [plain(entry, depth - 1) for entry in value]
    if value is None or isinstance(value, bool | str) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Polynomial | os.PathLike):
        return str(value)
    raise InputError(f"a family holds numbers, text, lists and tables, not {brief(value)}")


def load_family(
    source: Family | str | os.PathLike[str] | Mapping[str, Any], filters: Mapping[str, Any] | None = None
) -> Family:
    """The family in a file, in a folder of code files, or with these keys.

    `filters` are added to the family's own, and replace those with the same key.
    """
    with Document("the filters").at():
        extra = plain(filters or {})
    read_filters(Table(extra, Document("the filters")))
    if isinstance(source, Family):
        return replace(source, filters={**source.filters, **extra})
    if isinstance(source, Mapping):
        return from_table(source, Document("the family"), "family", extra)
    path = Path(source)
    if os.path.isdir(path):
        return _from_folder(path, extra)
    keys, document = read_document(path)
    return from_table(keys, document, path.stem, extra)


def family_in(source: object, claims: Mapping[str, object] | None = None) -> Family | None:
    """The family that a source of `certify` holds, if any, with further claims. It may be infinite."""
    keys, document, name = source, Document("the family"), "family"
    if isinstance(source, Family):
        if source.keys is None:
            raise InputError(f"{source.document.label}: this is a folder; give it to `stabcas sweep`")
        keys, document, name = {**source.keys, "parameters": source.parameters}, source.document, source.name
    elif isinstance(source, str | os.PathLike) and os.path.isfile(path := Path(source)):
        with Document(str(path)).at():
            if not is_code_file(path, data := read_bytes(path)) or "parameters" not in decode(data):
                return None
        (keys, document), name = read_document(path), path.stem
    if not isinstance(keys, Mapping) or not isinstance(keys.get("parameters"), Mapping):
        return None
    if claims is not None:
        own, added = (Table({"claims": table}, document) for table in (keys.get("claims"), plain(claims)))
        joined = own.value("claims", dict, "a table", {}) | added.value("claims", dict, "a table")
        keys = {**keys, "claims": joined}
    return from_table(keys, document, name, {}, is_sweep=False)


def _from_folder(folder: Path, filters: Mapping[str, Any]) -> Family:
    document = Document(str(folder), folder)
    with document.at():
        try:
            paths = (path for path in folder.iterdir() if path.suffix.lower() in CODE_SUFFIXES)
            names = sorted(path.name for path in paths if path.is_file() and not path.name.startswith("."))
        except OSError as error:
            raise InputError(f"cannot be read: {str(error.strerror).lower()}") from None
        if not names:
            raise InputError("this folder holds no code files, which end in .toml or .json")
        if len(names) > MAX_FILES:
            raise LimitError(f"{len(names):,} code files are past the limit of {MAX_FILES:,}")
    return Family(folder.resolve().name, document, None, {"file": names}, filters)


def from_table(
    given: Mapping[str, Any], document: Document, name: str, filters: Mapping[str, Any], is_sweep: bool = True
) -> Family:
    with document.at():
        table = Table(plain(given), document)
    keys = {key: value for key, value in table.data.items() if key not in _OWN_KEYS}
    for key in keys:
        if (hint := suggestion(key, _OWN_KEYS)).startswith("did"):
            table.fail(f"unknown key {brief(key)}; {hint}", key)
    # Table.table would read qudit_dimension, which may still be a placeholder.
    ranges, own = (Table(table.value(key, dict, "a table", {}), document, (key,)) for key in _OWN_KEYS)
    parameters = _read_parameters(ranges, is_sweep)
    read_filters(own)
    if isinstance(claims := keys.get("claims"), dict):
        keys["claims"] = dict(claims)
        for key in claims.keys() & INTEGER_CLAIMS:
            with table.at("claims", key):
                keys["claims"][key] = _in_braces(claims[key])
    for place, text in template.texts(keys):
        if "{" in text:
            with table.at(*place):
                template.check(text, parameters, place[0] == "torus" or place[-1] in INTEGER_CLAIMS)
    for unused in sorted(parameters.keys() - template.used(keys, parameters)):
        example = f'{unused} = "{{{unused}}}" above [parameters]' if unused in FRAME_KEYS else f"{{{unused}}}"
        table.fail(f"no key uses this parameter; write {example} where its value goes", "parameters", unused)
    for place, text in template.texts(keys):
        is_bare = "{" not in text and parameters.keys() & set(re.findall(template.NAME, text))
        if is_bare and place[0] in (*FRAME_KEYS, "size"):
            table.fail(f"a formula stands in braces here; write {brief('{' + text + '}')}", *place)
    if not template.used(keys.get("kind"), parameters):
        kind_of(table)
    if not template.used(keys.get("name"), parameters):
        name = table.value("name", str, "text", name)
    slow = template.used([keys.get(key) for key in FRAME_KEYS], parameters)
    ordered = dict(sorted(parameters.items(), key=lambda item: item[0] not in slow))
    return Family(name, document, keys, ordered, {**own.data, **filters})


def _in_braces(claim: Any) -> Any:
    """In a claim of integers, a formula needs no braces. One with no parameter is worked out at once."""
    if isinstance(claim, list):
        return [*map(_in_braces, claim)]
    if not isinstance(claim, str) or as_integer(claim) is not None:
        return claim
    if "{" not in claim:
        parse_formula(claim)
        claim = f"{{{spelled(claim)}}}"
    formula = template.integer_formula(claim)
    return formula.at({}) if formula and not any(formula.names()) else claim


def _read_parameters(table: Table, is_sweep: bool) -> dict[str, Sequence[Any]]:
    if len(table.data) > MAX_PARAMETERS:
        table.fail(f"{len(table.data)} parameters are past the limit of {MAX_PARAMETERS}", error=LimitError)
    parameters, count = {}, 1
    for name, given in table.data.items():
        with table.at(name):
            if not re.fullmatch(template.NAME, name):
                raise InputError("a parameter's name is a letter, then letters, digits or _")
            parameters[name] = values = parameter_values(given)
            if is_sweep and is_open(values):
                raise InputError(f"a sweep needs an upper end; `stabcas certify` takes {brief(given)}")
            count *= len(values[: MAX_CANDIDATES + 1])
            if is_sweep and count > MAX_CANDIDATES:
                raise LimitError(f"the family is past the limit of {MAX_CANDIDATES:,} candidates")
    return parameters
