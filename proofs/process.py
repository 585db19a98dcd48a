"""Runs a command so that its exit codes 0 and 1, which are verdicts, never come from a failure."""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

CANNOT_PRINT, CRASHED, INTERRUPTED, PIPE_CLOSED = 2, 70, 130, 141


class _Stream:
    """A standard stream that remembers a failure in place of raising it, so that files are still written."""

    def __init__(self, stream: TextIO | None) -> None:
        self.stream = stream
        self.failure: OSError | None = None
        if stream is not None and hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def isatty(self) -> bool:
        return self.stream is not None and self.stream.isatty()

    def write(self, text: str) -> int:
        if text:
            self._attempt(lambda stream: stream.write(text))
        return len(text)

    def flush(self) -> None:
        if self.stream is not None:
            self._attempt(lambda stream: stream.flush())

    def _attempt(self, action: Callable[[TextIO], object]) -> None:
        if self.stream is None:
            self.failure = OSError(0, "it is closed")
        elif self.failure is None:
            try:
                action(self.stream)
            except OSError as error:
                self.failure = error
                # Python flushes once more as it exits, and would change the exit code if that failed.
                with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
                    os.dup2(nowhere.fileno(), self.stream.fileno())


def guarded(command: Callable[[], int]) -> int:
    out, err = _Stream(sys.stdout), _Stream(sys.stderr)
    with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
        try:
            status = command()
        except KeyboardInterrupt:
            status = INTERRUPTED
        except SystemExit:
            out.flush()
            if out.failure is None:
                raise
        except BaseException as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{os.path.basename(place.filename)}, line {place.lineno}"
            print(f"internal error at {where}: {error!a:.300}; please report it, with the input", file=err)
            status = CRASHED
        out.flush()
        if isinstance(out.failure, BrokenPipeError):
            return PIPE_CLOSED
        if out.failure:
            print(f"standard output cannot be written: {str(out.failure.strerror).lower()}", file=err)
            return CANNOT_PRINT
    return status
