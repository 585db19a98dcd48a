"""Numbers and users' text as every report prints them."""

import json
import textwrap
from collections.abc import Iterable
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
    body = (
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=f"  {label:<{_LABEL - 1}} ",
            subsequent_indent=" " * (_LABEL + 2),
            break_on_hyphens=False,
        )
        for label, text in lines
    )
    return "\n".join([printable(title), *body])


def abridged(text: str, length: int = 240) -> str:
    return text if len(text) <= length else text[:length] + "…"


def shown(value: Any) -> str:
    return number(value) if type(value) is int else abridged(json.dumps(portable(value)), 120)
