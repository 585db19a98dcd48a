"""What the commands print. Results go to standard output, and all else to standard error."""

import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from stabcas.text import printable
from stabcas.text.json_text import to_json

_COLOURS = {"proved": 32, "refuted": 31, "undecided": 33}
_QUIET_SECONDS = 1.0


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


def show_json(value: Any) -> None:
    print(to_json(value))


def show(report: str) -> None:
    """Prints a report, with its verdicts in colour on a terminal that wants it."""
    if sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        report = re.sub(
            r"(?<=  )(proved|refuted|undecided)(?=  )",
            lambda word: f"\x1b[{_COLOURS[word[0]]}m{word[0]}\x1b[0m",
            report,
        )
    print(report)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows progress: in place on a terminal, or else as a line now and then.

    A job that ends within a second shows nothing.
    """
    start, live = time.monotonic(), sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    due, shown = start + _QUIET_SECONDS, ""

    def update(text: str) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if now < due or (text == shown and not live):
            return
        line = f"[{now - start:.0f} s] {printable(text)}"
        width = shutil.get_terminal_size().columns - 1
        print(f"\r\x1b[K{line[:width]}" if live else f"{line}\n", end="", file=sys.stderr, flush=True)
        due, shown = now + (0.1 if live else max(1, (now - start) / 10)), text

    try:
        yield update
    finally:
        if live and shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
