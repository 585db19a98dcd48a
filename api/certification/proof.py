"""Puts the proof of a result's lower bounds in its certificate, or in a file of its own."""

import base64
import os
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import closing

from stabcas.cas import InputError, InputWarning, LimitError, TimeLimitError
from stabcas.codes.distance import recording
from stabcas.codes.distance.parts import Executor
from stabcas.codes.distance.proof import Searched, TooLargeError, encoded, frames
from stabcas.files.disk import write_atomically
from stabcas.results.key import Findings
from stabcas.results.table import KEYS

MAX_INLINE_BYTES = 4_000_000
"""As the certificate holds it, in base64."""


def _searches(findings: Findings) -> Iterator[Searched]:
    for key in KEYS.values():
        if key in findings:
            yield from key.searches(findings)


def _warn(cause: object, remedy: str = "`check --replay` proves it without one") -> None:
    warnings.warn(f"the proof of the lower bound is missing: {cause}; {remedy}", InputWarning, stacklevel=4)


def inline_proof(findings: Findings) -> str | None:
    """None if no bound needs a tree, or if the proof does not fit."""
    room, data, skipped = MAX_INLINE_BYTES // 4 * 3, bytearray(), list[str]()
    try:
        with closing(encoded(frames(_searches(findings), skipped.append, room=room, threads=1))) as chunks:
            for chunk in chunks:
                data += chunk
                if len(data) > room:
                    raise TooLargeError
    except TooLargeError:
        cause = f"it takes more than the {MAX_INLINE_BYTES // 10**6} MB that a certificate holds"
        _warn(cause, "write it to a file of its own with --proof FILE")
        return None
    except (TimeLimitError, LimitError) as error:
        _warn(str(error) or "writing it took too long")
        return None
    for cause in dict.fromkeys(skipped):
        _warn(cause)
    return None if data == b"".join(encoded(frames([], _warn))) else base64.b64encode(data).decode()


def write_proof(
    findings: Findings, path: str | os.PathLike[str], threads: int | None, executor: Executor | None
) -> None:
    """A proof that cannot be written costs a warning, and none of the results."""
    recordings = recording.current.get()
    try:
        if recordings and recordings.failure:
            raise recordings.failure
        stream = frames(_searches(findings), _warn, threads=threads, executor=executor)
        write_atomically(path, encoded(stream))
    except TimeLimitError:
        _warn("the time limit was reached", "raise --time-limit, or use `check --replay`")
    except KeyboardInterrupt:
        findings.interrupted = True
        _warn("writing it was interrupted")
    except OSError as error:
        _warn(f"{os.fspath(path)}: cannot be written: {str(error.strerror).lower()}")
    except (InputError, BrokenExecutor) as error:
        _warn(error)
