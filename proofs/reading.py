"""A certificate is input from a stranger, so every part of it is read through `Part`."""

from __future__ import annotations

import json
import os
import re
from decimal import Decimal
from typing import Any, NoReturn

MAX_BYTES = 256 << 20
MAX_NESTING = 100
MAX_DIGITS = 20_000


class Invalid(Exception):
    """A statement is false, or its evidence does not prove it."""


class Malformed(Exception):
    """The text is no certificate, or is past a limit of the format."""


class Unchecked(Exception):
    """Checking a statement is past a limit of the checker. The certificate is then not valid."""


def require(fact: object, otherwise: str) -> None:
    if not fact:
        raise Invalid(otherwise)


def portable(value: Any) -> Any:
    """The value as a certificate writes it: integers beyond 2^53 are decimal strings."""
    if isinstance(value, dict):
        return {key: portable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [portable(entry) for entry in value]
    return format(Decimal(value), "f") if isinstance(value, int) and abs(value) > 1 << 53 else value


def canonical(value: Any) -> str:
    """Values are compared by this text, since Python holds that true = 1 = 1.0."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def brief(value: Any, length: int = 70) -> str:
    text = json.dumps(portable(value))
    return text if len(text) <= length else text[: length - 3] + "..."


class Part:
    """A JSON value and its place in the certificate. A key whose value is null counts as absent.

    `fetched` is shared by all parts of one certificate. It holds the place of each key that has been read.
    """

    def __init__(self, value: Any, place: str = "", fetched: set[str] | None = None) -> None:
        self.value, self.place = value, place
        self.fetched = set() if fetched is None else fetched

    def fail(self, cause: str) -> NoReturn:
        raise Malformed(f"{self.place or 'the certificate'}: {cause}")

    def typed(self, kind: type, wanted: str) -> Any:
        if type(self.value) is not kind:
            self.fail(f"this must be {wanted}, not {brief(self.value)}")
        return self.value

    def names(self) -> list[str]:
        return list(self.typed(dict, "an object"))

    def only(self, *keys: str) -> None:
        for key in self.names():
            if key not in keys:
                self.fail(f"unknown key {brief(key)}")

    def __contains__(self, key: str) -> bool:
        return self.typed(dict, "an object").get(key) is not None

    def get(self, key: str, default: Any) -> Part:
        place = f"{self.place}.{key}".lstrip(".")
        self.fetched.add(place)
        return Part(self.value[key] if key in self else default, place, self.fetched)

    def __getitem__(self, key: str) -> Part:
        return self.get(key, None) if key in self else self.fail(f"the key {brief(key)} is missing")

    def text(self) -> str:
        return str(self.typed(str, "text"))

    def items(self, count: int | None = None) -> list[Part]:
        if count not in (None, len(entries := self.typed(list, "a list"))):
            self.fail(f"this must have {count} entries, not {len(entries)}")
        return [Part(entry, f"{self.place}[{i}]", self.fetched) for i, entry in enumerate(entries)]

    def integer(self, least: int | None = None, most: int | None = None) -> int:
        if isinstance(self.value, str) and re.fullmatch("-?[0-9]+", self.value):
            if len(self.value) > MAX_DIGITS:
                self.fail(f"a number is past the limit of {MAX_DIGITS:,} digits")
            number = int(Decimal(self.value))  # int() alone refuses long numerals.
        else:
            number = self.typed(int, "an integer")
        if least is not None and number < least:
            self.fail(f"{brief(number)} is below the limit of {brief(least)}")
        if most is not None and number > most:
            self.fail(f"{brief(number)} is past the limit of {brief(most)}")
        return number

    def integers(self, count: int | None = None) -> list[int]:
        entries = self.typed(list, "a list")
        if count in (None, len(entries)) and set(map(type, entries)) <= {int}:
            return list(entries)
        return [entry.integer() for entry in self.items(count)]

    def as_read(self, unread: list[str]) -> Any:
        """The value without the keys that nothing has read, whose places go into `unread`."""
        if isinstance(self.value, list) and dict in map(type, self.value):
            return [entry.as_read(unread) for entry in self.items()]
        if not isinstance(self.value, dict):
            return self.value
        kept = {}
        for key in self.value:
            if f"{self.place}.{key}" in self.fetched:
                kept[key] = self.get(key, None).as_read(unread)
            elif key in self and key not in ("name", "claims"):
                unread.append(f"{self.place}.{key}")
        return kept

    def permutation(self, size: int) -> list[int]:
        images = self.integers(size)
        require(sorted(images) == list(range(size)), f"{self.place} is no permutation")
        return images


def is_path(source: object) -> bool:
    return isinstance(source, os.PathLike) or (
        isinstance(source, str) and not re.match(r"[\s\ufeff]*[{\[]", source)
    )


def load(source: Any) -> tuple[Part, int]:
    """The certificate in a file, in JSON text or in a dictionary, and the length of its text."""
    try:
        if is_path(source):
            with open(source, "rb") as stream:
                source = stream.read(MAX_BYTES + 1) if os.path.getsize(source) <= MAX_BYTES else None
        elif not isinstance(source, str | bytes):
            source = json.dumps(source)
        if source is None or len(source) > MAX_BYTES:
            raise Malformed(f"the certificate is past the limit of {MAX_BYTES >> 20} MB")
        text = source.lstrip("\ufeff") if isinstance(source, str) else source
        value = json.loads(text, object_pairs_hook=_object)
    except OSError as error:
        raise Malformed(f"cannot be read: {str(error.strerror).lower()}") from None
    except json.JSONDecodeError as error:
        raise Malformed(f"line {error.lineno}: this is not JSON, or is cut short: {error.msg}") from None
    except (ValueError, TypeError) as error:
        raise Malformed(f"this is not JSON: {str(error).split(';')[0]}") from None
    except RecursionError:
        raise Malformed(f"the nesting is past the limit of {MAX_NESTING}") from None
    level = [value] if isinstance(value, dict | list) else []
    for _ in range(MAX_NESTING):
        inner = (outer.values() if isinstance(outer, dict) else outer for outer in level)
        level = [entry for entries in inner for entry in entries if type(entry) in (dict, list)]
    if level:
        raise Malformed(f"the nesting is past the limit of {MAX_NESTING}")
    return Part(value), len(source)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key could show a reader one value and the checker another."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise Malformed(f"the key {brief(key)} appears twice in one object")
        found[key] = value
    return found
