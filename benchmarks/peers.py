"""Runs a tool that finds distances on one thread: an installation of stabcas, or a peer.

dist-m4ri is looked for on PATH as `dist_m4ri`. qLDPC and Qubitserf are looked for as packages of the
interpreter that the variable PEER_PYTHON names, which is this one by default. This file is also the script
that those interpreters run, so it imports each tool only where it is used.
"""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple, Protocol

Answer = dict[str, Any]
"""`lower`, `upper` (None if there is none) and `seconds`, and perhaps more. `failed` gives a reason."""
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMBA")}
_HEAVIEST_CLUSTER = 98
"""dist-m4ri refuses to search near its compiled limit, which is a weight of 100."""
_SAMPLING_SHARE = 0.05
"""The part of its time that dist-m4ri may spend on the upper bound of one sector."""


class Job(NamedTuple):
    """`checks` holds the X and the Z checks, or one matrix (X | Z). A row lists its (column, value) pairs."""

    n: int
    checks: list[list[list[tuple[int, int]]]]
    seconds: float
    qudit_dimension: int = 2

    @property
    def is_css(self) -> bool:
        return len(self.checks) == 2

    @property
    def width(self) -> int:
        return self.n if self.is_css else 2 * self.n

    def arrays(self) -> list[Any]:
        import numpy as np

        arrays = [np.zeros((len(rows), self.width), int) for rows in self.checks]
        for array, rows in zip(arrays, self.checks, strict=True):
            for i, row in enumerate(rows):
                for j, value in row:
                    array[i, j] = value
        return arrays


class Tool(Protocol):
    version: str | None
    """None if it is not installed."""

    def __call__(self, job: Job) -> Answer: ...


def _commit(file: str) -> str:
    """The commit of the checkout whose sources lie beside `file`, or nothing."""
    git = ["git", "-C", str(Path(file).resolve().parent)]
    with suppress(OSError, subprocess.CalledProcessError):
        if subprocess.check_output([*git, "ls-files"], stderr=subprocess.DEVNULL):
            return (
                "commit " + subprocess.check_output([*git, "rev-parse", "--short", "HEAD"]).decode().strip()
            )
    return ""


def _no_answer(seconds: float, failed: str | None = None) -> Answer:
    return {"lower": 1, "upper": None, "seconds": seconds, "failed": failed}


class Worker:
    """A package in an interpreter of its own, which takes one job after another and so starts only once."""

    def __init__(self, package: str, python: str | None = None) -> None:
        self.command = [*(shlex.split(python) if python else [sys.executable]), __file__, package]
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
            text=True,
        )
        self.version: str | None = self._read()

    def _read(self) -> Any:
        if not (line := self.process.stdout.readline()):
            raise RuntimeError(f"{shlex.join(self.command)} ended with code {self.process.wait()}")
        return json.loads(line)

    def __call__(self, job: Job) -> Answer:
        print(json.dumps(job), file=self.process.stdin, flush=True)
        return self._read()

    def __del__(self) -> None:
        if process := getattr(self, "process", None):
            process.kill()
            process.communicate()


@contextmanager
def _files(job: Job) -> Iterator[list[str]]:
    """The checks as Matrix Market files."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.mtx") for number in range(len(job.checks))]
        for path, rows in zip(paths, job.checks, strict=True):
            terms = [f"{i + 1} {j + 1} {value}\n" for i, row in enumerate(rows) for j, value in row]
            head = f"%%MatrixMarket matrix coordinate integer general\n{len(rows)} {job.width} {len(terms)}\n"
            path.write_text(head + "".join(terms))
        yield list(map(str, paths))


def _bounds(command: Sequence[str], seconds: float) -> Answer:
    """Runs a program whose last line starts with a lower and an upper bound, where 0 stands for none."""
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, env=os.environ | _ONE_THREAD, text=True, start_new_session=True
    ) as process:
        try:
            output = process.communicate(timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            return _no_answer(seconds)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    seconds, words = time.perf_counter() - start, output.strip().rpartition("\n")[2].split()[:2]
    if process.returncode or len(words) < 2 or not all(map(str.isdecimal, words)):
        return _no_answer(seconds, f"exit code {process.returncode}, last words {words}")
    return {"lower": int(words[0]), "upper": int(words[1]) or None, "seconds": seconds}


class Command:
    """Any program. It gets the files of the checks, and prints the two bounds on its last line."""

    def __init__(self, command: str) -> None:
        self.words = shlex.split(command)
        self.version = f"`{command}`" if shutil.which(self.words[0]) else None

    def __call__(self, job: Job) -> Answer:
        with _files(job) as paths:
            return _bounds([*self.words, *paths], job.seconds)


class DistM4ri:
    def __init__(self) -> None:
        self.program = shutil.which("dist_m4ri")
        self.version = self.program and (_commit(self.program) or "version unknown")

    def _sector(self, paths: Sequence[str], seconds: float, *options: str) -> Answer:
        words = ["debug=0", "threads=1", "seed=1", "smax=0", f"finH={paths[0]}", f"finG={paths[1]}"]
        return _bounds([self.program, *words, *options], seconds)

    def exclude(self, job: Job, weight: int) -> Answer:
        """Only the last level of the cluster search, in the sector of the Z operators."""
        with _files(job) as paths:
            return self._sector(paths, job.seconds, "method=2", "noscan=1", f"wmax={weight}", "timeout=3600")

    def __call__(self, job: Job) -> Answer:
        """Random windows in both sectors, and then the cluster search in both, below the lightest found.

        On one thread its own mix of the two, method 3, leaves no thread for the random windows.
        """
        if not job.is_css:
            return _no_answer(0, "it takes only CSS codes")
        upper, lowers, spent = job.n, [], 0.0
        with _files(job) as paths:
            for is_sampling in (True, False):
                for sector in (paths, paths[::-1]):
                    if is_sampling:
                        options = ["method=1", "steps=1000", f"timeout={job.seconds * _SAMPLING_SHARE}"]
                    else:
                        options = ["method=2", f"wmax={min(upper - 1, _HEAVIEST_CLUSTER)}", "timeout=3600"]
                    answer = self._sector(sector, max(job.seconds - spent, 0), *options)
                    if answer.get("failed"):
                        return answer
                    upper, spent = min(upper, answer["upper"] or upper), spent + answer["seconds"]
                    if not is_sampling:
                        lowers.append(answer["lower"])
        return {"lower": min(*lowers, upper), "upper": upper, "seconds": spent}


PEERS: dict[str, Callable[[], Tool]] = {
    "dist-m4ri": DistM4ri,
    "qLDPC": lambda: Worker("qldpc", os.environ.get("PEER_PYTHON")),
    "Qubitserf": lambda: Worker("qubitserf", os.environ.get("PEER_PYTHON")),
}


def _stabcas(job: Job) -> Answer:
    """`reached` pairs each lower bound with the time when it was first heard. A witness is a support."""
    import resource

    from stabcas.cas import Matrix, Ring, time_limit
    from stabcas.codes import FiniteCode, find_distance

    matrices = []
    for rows in job.checks:
        terms = [(i, j, value) for i, row in enumerate(rows) for j, value in row]
        i, j, values = ([term[part] for term in terms] for part in range(3))
        shape = len(rows), job.width
        matrices.append(Matrix.from_terms(Ring(job.qudit_dimension), shape, i, j, coefficients=values))
    code = FiniteCode.css(*matrices) if job.is_css else FiniteCode(matrices[0].T)
    reached, start = dict[int, float](), time.perf_counter()

    def note(found: Any) -> None:
        reached.setdefault(found.overall.lower, time.perf_counter() - start)

    with time_limit(job.seconds):
        found = find_distance(code, threads=1, progress=note)
    seconds = time.perf_counter() - start
    if found is None:
        return _no_answer(seconds, "nothing is encoded")
    note(found)
    peak, known = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, found.overall
    return {
        "lower": known.lower,
        "upper": known.upper,
        "seconds": seconds,
        "reached": sorted(reached.items()),
        "witness": None if known.witness is None else sorted(known.witness.terms.rows.tolist()),
        "megabytes": peak / (1e6 if sys.platform == "darwin" else 1e3),
    }


def _qldpc(job: Job) -> int:
    from qldpc import codes

    kind = codes.CSSCode if job.is_css else codes.QuditCode
    return int(kind(*job.arrays(), field=job.qudit_dimension).get_distance())


def _qubitserf(job: Job) -> int:
    """Its cluster search, which it advises for sparse codes, takes only CSS codes."""
    from qubitserf import distfind

    if job.is_css:
        return distfind.css_distance(*job.arrays(), method="cc", backend="cpu", threads=1)
    # It reads (Z | X), and to exchange X with Z keeps every weight.
    return distfind.stabilizer_distance(*job.arrays(), backend="cpu", threads=1)


def _small_job(d: int) -> Job:
    return Job(4, [[[(0, 1), (1, 1), (2, d - 1), (3, d - 1)]], [[(j, 1) for j in range(4)]]], 60, d)


def _in_child(distance: Callable[[Job], int], job: Job) -> Answer:
    """These peers take no time limit, so a copy of this process runs until an alarm ends it."""
    distance(_small_job(job.qudit_dimension))  # Compiles the kernels for this field, before the clock starts.
    reader, writer = os.pipe()
    start = time.perf_counter()
    if not (child := os.fork()):
        try:
            signal.setitimer(signal.ITIMER_REAL, job.seconds)
            os.write(writer, str(distance(job)).encode())
        except Exception as error:
            os.write(writer, repr(error).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        said = pipe.read()
    seconds, code = time.perf_counter() - start, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if said.isdecimal():
        return {"lower": int(said), "upper": int(said), "seconds": seconds}
    return _no_answer(seconds, None if code == -signal.SIGALRM else said or f"exit code {code}")


def _serve(package: str) -> None:
    """Writes the version, and then an answer for each job, each as a line of JSON."""
    warnings.simplefilter("ignore")
    answers = open(os.dup(1), "w", buffering=1)  # noqa: SIM115
    os.dup2(2, 1)  # What a tool prints must not pass for an answer.
    if not find_spec(package):
        print("null", file=answers)
        return
    module = __import__(package)
    if package == "stabcas":
        _stabcas(_small_job(2))
    print(json.dumps(", ".join(filter(None, [module.__version__, _commit(module.__file__)]))), file=answers)
    distance = {"qldpc": _qldpc, "qubitserf": _qubitserf}.get(package)
    for line in sys.stdin:
        job = Job(*json.loads(line))
        print(json.dumps(_in_child(distance, job) if distance else _stabcas(job)), file=answers)


if __name__ == "__main__":
    _serve(sys.argv[1])
