"""Runs batches of candidates in worker processes, and outlives those that crash or hang.

No library's pool serves here. loky loses every task when one worker dies, and cannot stop a single one.
pebble rests on multiprocessing, which either forks a host that may have threads or runs the user's script
again in each worker. It also times whole tasks, where the limit is for each candidate of a batch.
"""

import json
import math
import os
import queue
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, TypeAlias

from stabcas.cas import InputError

RowKeys: TypeAlias = dict[str, Any]
"""A row as JSON, which is how it travels between processes."""
GRACE_SECONDS = 10.0
"""How long past its time limit a candidate may run before its worker is killed."""
COMMAND = [sys.executable, "-P", "-m", "stabcas.sweeps.execution.worker"]
_POLL_SECONDS = 0.1
_ATTEMPTS = 3
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Process:
    def __init__(self) -> None:
        self.job: str | None = None
        self.errors = tempfile.TemporaryFile()  # noqa: SIM115
        # In a session of its own it does not hear Ctrl-C, which would cut a search short and spoil its row.
        self.child = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )

    def ask(self, job: str, batch: range) -> Iterator[list[Any]]:
        """The answers until the process ends, with ["silent"] whenever it has said nothing for a moment."""
        assert self.child.stdin and self.child.stdout
        request = json.dumps([None if job == self.job else job, batch.start, batch.stop])
        self.job, rest = job, b""
        with suppress(BrokenPipeError):
            self.child.stdin.write(request.encode() + b"\n")
            self.child.stdin.flush()
        with selectors.DefaultSelector() as selector:
            selector.register(self.child.stdout, selectors.EVENT_READ)
            while True:
                if not selector.select(_POLL_SECONDS):
                    yield ["silent"]
                elif data := os.read(self.child.stdout.fileno(), 1 << 16):
                    *lines, rest = (rest + data).split(b"\n")
                    yield from map(json.loads, lines)
                else:
                    return

    def end(self) -> str:
        """Kills the process if it lives, and says how it ended."""
        self.child.kill()
        with suppress(BrokenPipeError), self.child, self.errors:
            self.errors.seek(max(0, self.errors.seek(0, os.SEEK_END) - 300))
            last_words = self.errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        code = self.child.wait()
        if "Error" in last_words:
            return last_words
        return str(signal.strsignal(-code)).lower() if code < 0 else f"exit code {code}"


class Workers:
    """One process for each thread that calls `run` at the same time."""

    def __init__(self) -> None:
        self._idle: queue.SimpleQueue[_Process] = queue.SimpleQueue()

    def run(
        self, job: str, batch: range, time_limit: float | None, wanted: Callable[[], bool]
    ) -> list[RowKeys]:
        """The rows of the first candidates of a batch: at least one. A failed row lacks its parameters.

        A death may be no fault of the candidate's, so it fails only if it kills a second worker.
        """
        rows: list[RowKeys] = []
        suspect, cause = None, ""
        for _ in range(_ATTEMPTS):
            try:
                process = self._idle.get_nowait()
            except queue.Empty:
                process = _Process()
            try:
                outcome = _follow(process, job, batch[len(rows) :], time_limit, wanted, rows)
            except BaseException:
                process.end()
                raise
            if outcome == "end":
                self._idle.put(process)
                return rows
            cause = process.end()
            if len(rows) == len(batch):
                return rows
            candidate = batch[len(rows)]
            if outcome == "overdue":
                return [*rows, failure(candidate, "the time limit was reached")]
            if outcome == "begin":
                if suspect == candidate:
                    return [*rows, failure(candidate, f"its worker died: {cause}")]
                suspect = candidate
        if not rows:
            raise InputError(f"worker processes keep dying: {cause}")
        return rows

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().end()


def _follow(
    process: _Process,
    job: str,
    batch: range,
    limit: float | None,
    wanted: Callable[[], bool],
    rows: list[RowKeys],
) -> str:
    """Adds the rows that come. Returns "overdue", or else the last thing that the process said."""
    last, deadline = "", math.inf
    for word, *content in process.ask(job, batch):
        if not wanted():
            raise CancelledError
        if word == "refused":
            raise InputError(content[0])
        if word == "silent":
            if time.monotonic() > deadline:
                return "overdue"
            continue
        last, deadline = word, math.inf
        if word == "begin" and limit is not None:
            deadline = time.monotonic() + limit + GRACE_SECONDS
        rows += content
        if word == "end":
            break
    return last


def failure(candidate: int, reason: str) -> RowKeys:
    return {"candidate": candidate, "status": "failed", "reason": reason}
