"""Small families, and ways to run and to break their sweeps."""

import sys
import time

from stabcas.files.families.values import read_filters
from stabcas.files.table import Table
from stabcas.sweeps import load_family, read_rows
from stabcas.sweeps.examine import examine

SMALL = {
    "kind": "bicycle",
    "f": "1 + x + x^{a}*y^{b}",
    "g": "1 + y + x*y",
    "torus": [[0, 3], ["{l}", "{s}"]],
    "parameters": {"l": [2, 3], "s": "0..2", "a": "-1..1", "b": "-1..1"},
}
RINGS = {"kind": "bicycle", "f": "1 + x", "g": "1 + y", "torus": ["{l}", 3], "parameters": {"l": "2..6"}}


def examined(source, time_limit=None):
    """Every candidate's row, with nothing skipped, from this process."""
    family = load_family(source)
    filters = read_filters(Table(family.filters, family.document))
    return [examine(family, candidate, filters, time_limit) for candidate in range(1, len(family) + 1)]


def rows_in(path):
    return sorted(read_rows(path), key=lambda row: row.candidate)


def worker_that(action):
    """The command of a worker that runs a statement, which sees `candidate`, before each examination."""
    program = f"""
import os, signal, time
from stabcas.sweeps import examine
from stabcas.sweeps.execution import worker
real = examine.examine
def faulty(family, candidate, *rest):
    {action}
    return real(family, candidate, *rest)
examine.examine = faulty
worker.main()
"""
    return [sys.executable, "-c", program]


def eventually(condition, seconds=60):
    """Waits for a condition and returns its value. The limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end
        time.sleep(0.02)
    return value


def has_ended(process):
    import psutil

    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
