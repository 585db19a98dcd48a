"""A TOML or JSON file as plain data, and the places in it that messages point to."""

import json
import re
import tomllib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from stabcas.cas import InputError, InputWarning, LimitError
from stabcas.cas.errors import brief
from stabcas.files.disk import read_text

Place: TypeAlias = tuple[str | int, ...]
MAX_DEPTH = 64
# What a word processor or a web page puts in place of quotes and spaces.
_TYPOGRAPHY = str.maketrans(
    {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "−": "-", "\u200b": ""}
) | dict.fromkeys(map(ord, "\u00a0\u2009\u202f\u3000"), " ")
_BARE_GREEK_KEY = re.compile(r"((?:^|[{,.])[ \t]*+)([Α-ω]\w*+)(?=[ \t]*+=)", re.MULTILINE)
"""TOML wants quotes around it, and people leave them out."""


@dataclass(frozen=True)
class Document:
    """Where some keys came from. Paths in them are relative to `folder`."""

    label: str = "the code"
    folder: Path = Path()
    text: str = ""

    def describe(self, place: Place) -> str:
        """As in "toric.toml, line 7, stabilizers #2 x #1". Entries count from 1."""
        words = " ".join(f"#{step + 1}" if isinstance(step, int) else _key_name(step) for step in place)
        line = self._line(place)
        return ", ".join(filter(None, [self.label, f"line {line}" if line else "", words]))

    def _line(self, place: Place) -> int | None:
        """The line of the place's last key, where following the keys through the text finds it."""
        start = 0
        for key, after in zip(place, (*place[1:], None), strict=False):
            if isinstance(key, int):
                continue
            name = rf"""(?:^|[{{,.\[])[ \t]*["']?({re.escape(key)})["']?[ \t]*([=:.]|\]\]?)"""
            matches = list(re.compile(name, re.MULTILINE | re.IGNORECASE).finditer(self.text, start))
            if not matches:
                return None
            entry = after if isinstance(after, int) else 0
            if matches[0].group(2) == "]]" and entry < len(matches):
                start = matches[entry].start(1)
            else:
                start = matches[0].start(1)
                if entry and any(isinstance(step, str) for step in place[place.index(key) + 1 :]):
                    break  # The entries of an inline list have no headers to count.
        return self.text.count("\n", 0, start) + 1 if place and self.text else None

    @contextmanager
    def at(self, place: Place = ()) -> Iterator[None]:
        """Puts this place in front of the errors and warnings raised inside, unless they have one."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            try:
                yield
            except InputError as error:
                raise self._placed(error, place) from None
        for warning in caught:
            message = warning.message
            warnings.warn(
                self._placed(message, place) if isinstance(message, InputWarning) else message, stacklevel=1
            )

    def _placed(self, fault: Any, place: Place) -> Any:
        if not getattr(fault, "placed", False):
            fault.args, fault.placed = (f"{self.describe(place)}: {fault}",), True
        return fault


def _key_name(key: str) -> str:
    return key if re.fullmatch(r"[\w/-]{1,40}", key) else brief(key)


def read_document(path: Path) -> tuple[dict[str, Any], Document]:
    """The keys of a TOML or JSON file. The content decides which it is."""
    with Document(str(path)).at():
        text = read_text(path)
        return parse_document(text), Document(str(path), path.parent, text)


def parse_document(text: str) -> dict[str, Any]:
    try:
        data = _parsed(text)
    except InputError as error:
        try:
            data = _parsed(_BARE_GREEK_KEY.sub(r'\1"\2"', text.translate(_TYPOGRAPHY)))
        except InputError:
            raise error from None
    level: list[Any] = [data]
    for _ in range(MAX_DEPTH):
        nested = (node.values() if isinstance(node, dict) else node for node in level)
        level = [child for children in nested for child in children if isinstance(child, dict | list)]
    if level:
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}")
    return data


def _parsed(text: str) -> dict[str, Any]:
    is_json = re.match(r"(?:\s*+(?://|#|```).*+)*+\s*+\{", text)
    if re.search(rf"^[ \t\[]*(?:[\w\"'-]++[ \t]*+\.[ \t]*+){{{MAX_DEPTH}}}", text, re.MULTILINE):
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}")
    try:
        return dict(json.loads(text, object_pairs_hook=_without_repeats)) if is_json else tomllib.loads(text)
    except RecursionError:
        raise LimitError(f"tables and lists nest past the limit of {MAX_DEPTH}") from None
    except json.JSONDecodeError as error:
        raise InputError(f"broken JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"broken TOML: {error}{_advice(text, str(error))}") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError("a number in the file is past the limit of 4,300 digits") from None


def _advice(text: str, message: str) -> str:
    found = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(found.group(1)) - 1] if found else ""
    if "\\" in line:
        return "; text with a backslash goes in single quotes"
    if re.search(r"=.*[a-z^]", line) and not re.search("[\"']", line):
        return f"; in {brief(line.strip())}, text and polynomials need quotes"
    return ""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {brief(key)} is given twice")
        table[key] = value
    return table
