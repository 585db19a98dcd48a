"""Writes the keys of a code file as TOML or as JSON, laid out as a person would.

A matrix gets a line for each row. tomli-w would give one to each entry, and tomlkit one to the whole matrix.
"""

import json
import re
from collections.abc import Iterator, Mapping

from stabcas.text.json_text import decimal, portable

_WIDTH = 100
_LONGEST_NUMERAL_BITS = 4096


def to_toml(keys: Mapping[str, object]) -> str:
    """TOML has no null, so a key whose value is None is left as a comment.

    >>> print(to_toml({"kind": "css", "claims": {"k": 1}, "hz": [[1, 1, 0], [0, 1, 1]]}), end="")
    kind = "css"
    hz = [[1, 1, 0], [0, 1, 1]]
    <BLANKLINE>
    [claims]
    k = 1
    """
    return "\n".join(_table(keys, ())).lstrip("\n") + "\n"


def to_json_file(keys: Mapping[str, object]) -> str:
    """One key on each line."""
    lines = (f"  {json.dumps(key)}: {json.dumps(portable(value))}" for key, value in keys.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _table(keys: Mapping[str, object], path: tuple[str, ...]) -> Iterator[str]:
    sections = {key: tables for key, value in keys.items() if (tables := _tables(value))}
    for key, value in keys.items():
        if value is None:
            yield f"# {_key(key)} is null"
        elif key not in sections:
            yield _assignment(key, value)
    for key in sorted(sections, key=lambda key: key == "claims"):
        header = ".".join(map(_key, (*path, key)))
        for inner in sections[key]:
            yield f"\n[{header}]" if inner is keys[key] else f"\n[[{header}]]"
            yield from _table(inner, (*path, key))


def _tables(value: object) -> list[Mapping[str, object]]:
    """The tables that a value consists of, each of which gets a header."""
    entries = list(value) if isinstance(value, list | tuple) else [value]
    tables = [entry for entry in entries if isinstance(entry, Mapping)]
    return tables if len(tables) == len(entries) else []


def _assignment(key: str, value: object) -> str:
    if not isinstance(value, list | tuple):
        return f"{_key(key)} = {_value(value)}"
    entries = [_value(entry) for entry in value]
    line = f"{_key(key)} = [{', '.join(entries)}]"
    if len(line) <= _WIDTH or all(isinstance(entry, int) for entry in value):
        return line
    return f"{_key(key)} = [\n" + "".join(f"    {entry},\n" for entry in entries) + "]"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z_][\w-]*", key, re.ASCII) else _value(key)


def _value(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value) if value.bit_length() <= _LONGEST_NUMERAL_BITS else f'"{decimal(value)}"'
    if isinstance(value, float):
        return repr(value)
    if isinstance(value, str):
        return '"' + "".join(map(_escaped, value)) + '"'
    if isinstance(value, Mapping):
        pairs = (f"{_key(key)} = {_value(entry)}" for key, entry in value.items() if entry is not None)
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    raise TypeError(f"a code file cannot hold a {type(value).__name__}")


def _escaped(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    if 0xD800 <= ord(character) < 0xE000:
        return "\ufffd"  # An undecodable byte of a file name is no character.
    return character if character.isprintable() else f"\\U{ord(character):08X}"
