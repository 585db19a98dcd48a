"""The distance search, beside itself with its prunings off and the peers that are installed.

benchmarks/peers.py says where the peers are looked for.
"""

import json
import math
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import BICYCLES, Measurement, bicycle_keys, run_command, run_python, timed
from peers import PEERS, DistM4ri, Job

from stabcas.cas import Matrix, Ring, TimeLimitError, kernel, time_limit
from stabcas.codes import FiniteCode, LatticeCode, find_distance
from stabcas.codes.distance.parts import Level
from stabcas.codes.distance.problem import Problem
from stabcas.codes.paulis import syndrome_map

PEER_SECONDS = 20
UNPRUNED_SECONDS = 120


def bicycle(f: str, g: str, width: int, height: int, twist: int = 0, d: int = 2) -> FiniteCode:
    ring = Ring(d, "x y")
    return LatticeCode.bicycle(ring(f), ring(g)).on_torus([[width, twist], [0, height]])


def solve(code: FiniteCode, threads: int = 1) -> tuple[int, float]:
    """The distance and the seconds that it takes, upper bound and logical operators included."""
    start = time.perf_counter()
    found = find_distance(code, threads=threads)
    return found.overall.exact, time.perf_counter() - start


def random_matrix(rng: np.random.Generator, height: int, width: int) -> Matrix:
    return Matrix(Ring(2), rng.integers(0, 2, (height, width)))


def dense_css(n: int, k: int) -> FiniteCode:
    rng = np.random.default_rng(0)
    hz = random_matrix(rng, (n - k) // 2, n)
    words = kernel(hz).T
    return FiniteCode.css(random_matrix(rng, (n - k) // 2, words.height) @ words, hz)


def dense_stabilizer(n: int, k: int) -> FiniteCode:
    rng, stabilizers = np.random.default_rng(0), Matrix.zeros(Ring(2), 2 * n, 0)
    for _ in range(n - k):
        free = kernel(syndrome_map(stabilizers))
        stabilizers = Matrix.hstack(stabilizers, free @ random_matrix(rng, free.width, 1))
    return FiniteCode(stabilizers)


def hypergraph_product(bits: int) -> FiniteCode:
    """Of two random (3, 4)-regular codes, so that it has no symmetry."""
    rng, ring = np.random.default_rng(3), Ring(2)

    def regular() -> Matrix:
        while True:
            ends = rng.permutation(3 * bits) // 4, np.arange(3 * bits) // 3
            checks = Matrix.from_terms(ring, (3 * bits // 4, bits), *ends)
            if (
                len(checks.terms.rows) == 3 * bits
                and find_distance(FiniteCode.css(None, checks)).x.lower >= 8
            ):
                return checks

    a, b = regular(), regular()
    few, many = Matrix.identity(ring, a.height), Matrix.identity(ring, bits)
    return FiniteCode.css(
        Matrix.hstack(a.kron(many), few.kron(b.T)), Matrix.hstack(many.kron(b), a.T.kron(few))
    )


def peer_job(code: FiniteCode) -> Job:
    matrices = [matrix.to_array().tolist() for matrix in code.css_checks or [code.checks]]
    checks = [[[(j, value) for j, value in enumerate(row) if value] for row in rows] for rows in matrices]
    return Job(code.n, checks, PEER_SECONDS, code.qudit_dimension)


def unpruned_search(code: FiniteCode, limit: int) -> bool:
    """Whether a Z logical has weight at most `limit`, by the cluster search with no prunings."""
    checks, labels = code.css_checks[0], code.logical_generators[: code.n, :].T
    level = Level(Problem(code.n, checks, labels, checks[:0, :]), (), "search", limit)
    return level.run(0).solution is not None


def against_no_prunings() -> Iterator[Measurement]:
    """These codes have only even weights. The plain search gets one sector, and only the lower bound."""
    for name in list(BICYCLES)[:-1]:
        code = bicycle(*BICYCLES[name])
        distance, seconds = solve(code)
        start, over = time.perf_counter(), ""
        try:
            with time_limit(UNPRUNED_SECONDS):
                assert not unpruned_search(code, distance - 2)
        except TimeLimitError:
            over = "over "
        work = f"{name}, one thread, against the search with its prunings off"
        yield Measurement(work, compared(seconds, time.perf_counter() - start, over))


def compared(ours: float, theirs: float, over: str) -> str:
    return f"{ours:.3f} s against {over}{theirs:.3g} s: {over}{theirs / ours:,.1f}×"


def whole_commands(folder: Path) -> Iterator[Measurement]:
    for name, distance in (("[[360,12,24]]", 24), ("[[354,4,≤28]]", 28)):
        keys = bicycle_keys(*BICYCLES[name])
        (path := folder / "code.json").write_text(json.dumps({**keys, "claims": {"distance": distance}}))
        used = run_command("certify", path, "--threads", 2, "--time-limit", "inf")
        yield Measurement(f"{name} has distance {distance}: two threads, start to exit", str(used))


def two_threads() -> Measurement:
    one, two = (solve(bicycle(*BICYCLES["[[354,4,≤28]]"]), threads)[1] for threads in (1, 2))
    return Measurement("Two threads against one, on [[354,4,≤28]]", compared(two, one, ""))


def against_peers() -> Iterator[Measurement]:
    """dist-m4ri gets one sector, and the distance as a hint, so that only the lower bound is left to it."""
    alone = {"qLDPC": PEERS["qLDPC"]()}
    both = {"dist-m4ri": DistM4ri(), **alone}
    eight = bicycle("1 + x + y + x^-1*y^-1", "1 + x^-1 + y^-1 + x*y", 2, 26, 8)
    cases = [
        ("Checks of weight 8", eight, both),
        ("No symmetry: a random hypergraph product", hypergraph_product(24), both),
        ("Qutrits", bicycle("2 + x", "1 + y + x^3*y^2", 8, 3, d=3), alone),
        ("Qudits over Z_7", bicycle("4*y + 4*y^3 + 6*y^2", "x + 2*x^2 + 4*y^4", 3, 5, d=7), alone),
        ("A dense random CSS code", dense_css(60, 10), alone),
        ("A dense random stabilizer code", dense_stabilizer(40, 4), alone),
    ]
    for name, code, peers in cases:
        distance, seconds = solve(code)
        for peer, run in peers.items():
            work = f"{name}, [[{code.n},{code.k},{distance}]], one thread, against {peer}"
            if not run.version:
                answer = {"failed": "not installed"}
            elif isinstance(run, DistM4ri):
                answer = run.exclude(peer_job(code), find_distance(code).z.exact - 1)
            else:
                answer = run(peer_job(code))
            if failure := answer.get("failed"):
                yield Measurement(work, f"{seconds:.3f} s; {peer}: {failure}")
                continue
            is_late = answer["seconds"] >= PEER_SECONDS
            note = "" if is_late or answer["lower"] == distance else f"; it says {answer['lower']}"
            yield Measurement(work, compared(seconds, answer["seconds"], "over " if is_late else "") + note)


def long_torus(width: int) -> FiniteCode:
    """The gross code's polynomials. The distance stays 12 as the torus grows in one direction."""
    code = bicycle("x^3 + y + y^2", "y^3 + x + x^2", width, 6)
    _ = code.logical_generators
    return code


def scaling() -> Measurement:
    widths, script = (120, 1200), "import distance; distance.solve(distance.long_torus({}))"
    setup = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r}); "
    memory = [run_python("-c", setup + script.format(width)).megabytes for width in widths]
    times = [min(solve(long_torus(width))[1] for _ in range(3)) for width in widths]
    slower, larger = times[1] / times[0], memory[1] / memory[0]
    measured = f"{slower:.1f}× the time ({times[1]:.2f} s), {larger:.1f}× the memory ({memory[1]:.0f} MB)"
    return Measurement("14,400 qubits against 1,440, at distance 12", measured)


def cycles() -> Measurement:
    side = math.isqrt(5000) + 1
    seconds = timed(lambda: solve(bicycle("1 + x", "1 + y", side, side)))
    return Measurement(f"The toric code on {2 * side**2:,} qubits, built and solved", f"{seconds:.2f} s")


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so those rows come first.
        yield from whole_commands(Path(folder))
        yield scaling()
        yield cycles()
        yield two_threads()
        yield from against_peers()
        yield from against_no_prunings()
