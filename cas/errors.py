"""The errors and the warning that the whole package raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The input is at fault. The message gives the cause."""


class LimitError(InputError):
    """The input is past a stated limit of size."""


class TimeLimitError(Exception):
    """The time allowed by `time_limit` ran out."""


class InputWarning(UserWarning):
    """The input has one reading, but it looks like a slip."""


def brief(value: object, length: int = 60) -> str:
    """A user's value as it appears in a message: quoted, escaped and cut short."""
    if isinstance(value, int) and value.bit_length() > 3 * length:
        return f"a number of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= length else text[: length - 3] + "..."


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest choice, or all of them."""
    known = sorted(choices)
    if nearest := get_close_matches(word[:100].lower(), known, n=1):
        return f"did you mean {nearest[0]!r}?"
    return "the choices are " + ", ".join(known) if known else "there are no choices here"
