"""The distances of a subsystem code and of Stim's memory circuits."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from harness import Measurement, run_command

STIM_SECONDS = 60
_NOISES = (
    "after_clifford_depolarization",
    "after_reset_flip_probability",
    "before_measure_flip_probability",
    "before_round_data_depolarization",
)
_STIM_SEARCH = """
import sys, stim
print(len(stim.Circuit.from_file(sys.argv[1]).search_for_undetectable_logical_errors(
    dont_explore_detection_event_sets_with_size_above=4,
    dont_explore_edges_with_degree_above=4,
    dont_explore_edges_increasing_symptom_degree=False,
)))
"""


def write_memory(task: str, distance: int, path: Path) -> None:
    """As many rounds as the code's distance, with every kind of noise that Stim generates."""
    import stim

    noise = dict.fromkeys(_NOISES, 0.001)
    stim.Circuit.generated(task, distance=distance, rounds=distance, **noise).to_file(path)


def bounds(path: Path) -> str:
    import stabcas

    start = time.perf_counter()
    lower, upper = stabcas.certify(path).to_dict()["distance_bounds"]
    found = f"exactly {upper}" if lower == upper else f"{lower}..{upper}"
    return f"{found} in {time.perf_counter() - start:.2f} s"


def stim_search(path: Path) -> str:
    start, command = time.perf_counter(), [sys.executable, "-c", _STIM_SEARCH, path]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=STIM_SECONDS)
    except subprocess.TimeoutExpired:
        return f"no answer in {STIM_SECONDS} s"
    found = f"failed with code {done.returncode}" if done.returncode else f"at most {int(done.stdout)}"
    return f"{found} in {time.perf_counter() - start:.2f} s"


def measure() -> Iterator[Measurement]:
    used = run_command("certify", "bacon-shor", "--torus", "30x30", "--claim", "distance=30")
    yield Measurement("Bacon–Shor on 30 × 30 with its distance, start to exit", str(used))
    if not find_spec("stim"):
        yield Measurement("Stim's memory circuits", "stim is not installed")
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "memory.stim")
        write_memory("surface_code:rotated_memory_z", 11, path)
        yield Measurement("Stim's rotated surface code memory at distance 11, all faults", bounds(path))
        write_memory("color_code:memory_xyz", 7, path)
        yield Measurement("Stim's colour code memory at distance 7", bounds(path))
        work = "The same by Stim's heuristic search, through sets of at most 4 detectors"
        yield Measurement(work, stim_search(path))
