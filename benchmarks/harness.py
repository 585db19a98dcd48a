"""What every benchmark uses: a row of the table, ways to time, and some codes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, NamedTuple

# The published parameters are kept with the tests.
sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from published import MODELS, published_model, published_rows  # noqa: F401

# f, g, and the periods (width, twist) and (0, height).
BICYCLES = {
    "[[288,12,18]]": ("x^3 + y^2 + y^7", "y^3 + x + x^2", 12, 12, 0),
    "[[224,6,20]]": ("1 + x + x^-3*y^2", "1 + y + x^-3*y^-1", 4, 28, -6),
    "[[270,8,20]]": ("1 + x + x^-1*y^3", "1 + y + x^3*y^-1", 3, 45, -12),
    "[[280,6,22]]": ("1 + x + x*y^3", "1 + y + x^2*y^-2", 5, 28, 12),
    "[[360,12,24]]": ("x^9 + y + y^2", "y^3 + x^25 + x^26", 30, 6, 0),
    "[[354,4,≤28]]": ("1 + x + x^-2*y^2", "1 + y + x^-1*y^-2", 1, 177, -53),
}


class Measurement(NamedTuple):
    work: str
    measured: str


class Usage(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def bicycle_keys(f: str, g: str, width: int, height: int, twist: int) -> dict[str, object]:
    return {"kind": "bicycle", "f": f, "g": g, "torus": [[width, twist], [0, height]]}


def timed(function: Callable[[], object], repeats: int = 1) -> float:
    """The least wall-clock time of a call, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def run_python(*words: object, output: IO[bytes] | int = subprocess.DEVNULL) -> Usage:
    """Runs a new interpreter from start to exit, which must be with code 0."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, words)], stdout=output) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{words} ended with code {os.waitstatus_to_exitcode(status)}")
    return Usage(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def run_command(*words: object) -> Usage:
    """Runs `stabcas WORDS` from start to exit."""
    return run_python("-m", "stabcas", *words)


def check_proof(certificate: Path, proof: Path | None = None) -> Usage:
    """Runs `stabcas check`, which must find the certificate valid with no search left to trust."""
    words = ["check", certificate, *(["--proof", proof] if proof else []), "--json"]
    with tempfile.TemporaryFile() as output:
        usage = run_python("-m", "stabcas", *words, output=output)
        output.seek(0)
        if trusted := json.load(output)["rests_on_search"]:
            raise RuntimeError(f"{certificate} has no proof of {trusted}")
    return usage
