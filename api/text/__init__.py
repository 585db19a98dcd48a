"""Numbers and users' text as every report prints them."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from stabcas.text.json_text import decimal, portable

_LABEL, _WIDTH = 14, 100


def printable(text: str) -> str:
    """A user's text with control characters escaped, so that a terminal shows it and does not obey it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def number(value: int) -> str:
    digits = decimal(value)
    return digits if len(digits) <= 60 else f"{digits[:12]}…{digits[-4:]} ({len(digits)} digits)"


def plural(count: int, noun: str) -> str:
    return f"{number(count)} {noun}" + "s" * (count != 1)


def labelled(title: str, lines: Iterable[tuple[str, str]]) -> str:
    """A title, then indented lines whose texts start in one column."""
    return "\n".join([printable(title), *aligned(lines)])


def aligned(lines: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Each text beside its label. It wraps at spaces, and in a product too long for a line after a `*`."""
    for label, text in lines:
        yield textwrap.fill(
            " ".join(piece for word in text.split(" ") for piece in _pieces(word)),
            _WIDTH,
            initial_indent=f"  {label:<{_LABEL - 1}} ",
            subsequent_indent=" " * (_LABEL + 2),
            break_long_words=False,
            break_on_hyphens=False,
        )


def _pieces(word: str) -> list[str]:
    """The word in as few pieces as fit a line each, so that no two of them share one."""
    pieces = [""]
    for factor in re.split(r"(?<=\*)", word):
        if pieces[-1] and len(pieces[-1] + factor) > _WIDTH - _LABEL - 2:
            pieces.append("")
        pieces[-1] += factor
    return pieces


def abridged(text: str, length: int = 240) -> str:
    """The start of a long text. It does not end inside a number or a factor, unless it is all one."""
    if len(text) <= length:
        return text
    whole = re.match(r".*[*,+\s]", text[:length], re.DOTALL)
    return (whole[0] if whole else text[:length]) + "…"


def shown(value: Any) -> str:
    return number(value) if type(value) is int else abridged(json.dumps(portable(value)), 120)
