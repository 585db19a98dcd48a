"""What every benchmark uses: a row of the table, and two ways to time."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """`met` is None where the target could not be judged, as when a peer is not installed."""

    work: str
    target: str
    measured: str
    met: bool | None


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def timed(function: Callable[[], object], repeats: int = 1) -> float:
    """The least wall-clock time of a call, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def run_python(*words: object) -> Usage:
    """Runs a new interpreter from start to exit, which must be with code 0."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{words} ended with code {os.waitstatus_to_exitcode(status)}")
    return Usage(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def run_command(*words: object) -> Usage:
    """Runs `stabcas WORDS` from start to exit."""
    return run_python("-m", "stabcas", *words)
