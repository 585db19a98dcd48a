"""What every benchmark uses: a row of the table, and two ways to time."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

# The published parameters are kept with the tests.
sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from published import MODELS, published_model, published_rows  # noqa: F401


class Measurement(NamedTuple):
    work: str
    measured: str


class Usage(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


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
