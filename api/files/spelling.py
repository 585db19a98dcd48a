"""Turns the keys of a code file, as people write them, into the plain ones that the kinds read."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from stabcas.cas.errors import brief
from stabcas.cas.presentations.words import split_relations
from stabcas.cas.rings.parser import latin_name, letters_of
from stabcas.files import board
from stabcas.files.kinds import KINDS
from stabcas.files.table import Table

_TERM_KEYS = ("stabilizers", "constraints", "terms", "generators")
_POLYNOMIAL_KEYS = ("f", "g", "a", "b", "polynomials", "maps", "stabilizers", "constraints", "where")
_KIND_OF_KEY = {"hx": "css", "hz": "css", "paulis": "stabilizer"}


def respelled(given: Table, named_code: Callable[[str], Mapping[str, Any]]) -> dict[str, Any]:
    """The keys of a code's table. `named_code` gives the keys for a built-in name or a path."""
    keys = _in_lower_case(given, given.data)
    table = given.with_data(keys)
    if "kind" not in keys and "checks" in keys:
        return board.read(table)
    for key in keys.keys() & _KIND_OF_KEY:
        keys.setdefault("kind", _KIND_OF_KEY[key])
    if isinstance(keys.get("claims"), dict):
        keys["claims"] = _in_lower_case(table, keys["claims"], "claims")
    for key, respell in _RESPELLINGS.items():
        if key in table:
            keys[key] = respell(keys[key])
    for key in _TERM_KEYS:
        if isinstance(keys.get(key), list):
            keys[key] = [
                _in_lower_case(table, term, key, i) if isinstance(term, dict) else term
                for i, term in enumerate(keys[key])
            ]
    if "variables" not in table and (letter := _only_letter(keys)):
        keys["variables"] = [letter]
    kind = KINDS.get(str(keys.get("kind")).lower())
    for key in kind.inner if kind else ():
        if isinstance(keys.get(key), str):
            with table.at(key):
                keys[key] = named_code(keys[key])
        elif isinstance(keys.get(key), dict):
            keys[key] = respelled(table.with_data(keys[key], key), named_code)
        elif key in table:
            wanted = "a built-in name, a path, or a table such as { hz = [[1, 1, 0], [0, 1, 1]] }"
            table.fail(f"this must be a code: {wanted}", key)
    return keys


def _in_lower_case(table: Table, data: Mapping[str, Any], *place: str | int) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in data.items():
        plain = re.sub("^h_([xz])$", r"h\1", str(key).lower())
        if plain in keys:
            table.fail(f"the key {brief(plain)} is given twice, in two spellings", *place, str(key))
        keys[plain] = value
    return keys


def _each_text(respell: Callable[[str], list[str]]) -> Callable[[object], object]:
    """Respells a text, or the texts in a list. Anything else is left for the kind to refuse."""

    def respell_all(value: object) -> object:
        entries = [value] if isinstance(value, str) else value
        if not isinstance(entries, list):
            return value
        return [part for entry in entries for part in (respell(entry) if isinstance(entry, str) else [entry])]

    return respell_all


_RESPELLINGS: dict[str, Callable[[object], object]] = {
    "variables": _each_text(lambda names: [*map(latin_name, names.replace(",", " ").split() or [names])]),
    "relators": _each_text(split_relations),
    "operations": _each_text(lambda name: [name.lower()]),
    "torus": lambda periods: [periods] if type(periods) is int else periods,
}


def _only_letter(keys: Mapping[str, Any]) -> str | None:
    """The variable of a code that has one period, and polynomials in one letter."""
    if not (isinstance(keys.get("torus"), list) and len(keys["torus"]) == 1):
        return None
    names = [latin_name(str(name)) for name in keys["where"]] if isinstance(keys.get("where"), dict) else []
    texts = (text for key in _POLYNOMIAL_KEYS for text in _texts(keys.get(key)))
    letters = {letter for text in texts for letter in letters_of(text, names)}
    return letters.pop() if len(letters) == 1 else None


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for entry in value.values() if isinstance(value, dict) else value:
            yield from _texts(entry)
