"""Keeps the steps of a search's levels on disk, so that writing a proof does not search them again."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from stabcas.codes.distance.parts import JobResult, Level
from stabcas.codes.distance.problem import Problem

MAX_LETTERS = MAX_CHECKS = 30_000
MAX_LIMIT, MAX_SYMMETRIES, MAX_JOB_BYTES = 500, 256, 250 << 20


def is_provable(level: Level) -> bool:
    """Whether a level is a cluster search within the limits of a proof."""
    problem = level.problem
    letters = problem.sites * (problem.modulus**problem.width - 1 if level.lists_values else 1)
    is_small = letters <= MAX_LETTERS and problem.checks.height <= MAX_CHECKS and level.limit <= MAX_LIMIT
    return level.method == "search" and is_small and len(level.symmetries) <= MAX_SYMMETRIES


class Recording:
    """The blocks of some jobs of one level, in a temporary file."""

    def __init__(self, level: Level, folder: str | None) -> None:
        self.level = level
        self.file = tempfile.TemporaryFile(dir=folder, buffering=0)  # noqa: SIM115
        self.places: dict[int, list[tuple[int, int]]] = {}

    def add(self, job: int, blocks: list[bytes]) -> None:
        places = []
        for block in blocks:
            places.append((self.file.seek(0, os.SEEK_END), len(block)))
            while block:
                block = block[self.file.write(block) :]
        self.places[job] = places

    def blocks(self, job: int) -> list[bytes]:
        return [os.pread(self.file.fileno(), length, start) for start, length in self.places[job]]


class Recordings:
    """For each problem, the level under way and the highest one that found no solution."""

    def __init__(self, folder: str | None) -> None:
        self.folder = folder
        self.under_way: dict[Problem, Recording] = {}
        self.finished: dict[Problem, Recording] = {}
        self.failure: OSError | None = None

    def room(self, level: Level) -> int:
        """The bytes that a job of this level may record."""
        return MAX_JOB_BYTES if is_provable(level) and not self.failure else 0

    def add(self, level: Level, result: JobResult) -> None:
        """If the disk is full, the search goes on without a record."""
        if result.blocks is None or self.failure:
            return
        try:
            if level.problem not in self.under_way or self.under_way[level.problem].level != level:
                _replace(self.under_way, Recording(level, self.folder))
            self.under_way[level.problem].add(result.job, result.blocks)
        except OSError as error:
            self.failure = error
            self.close()

    def finish(self, level: Level) -> None:
        known, recording = self.finished.get(level.problem), self.under_way.get(level.problem)
        if recording and recording.level == level and not (known and known.level.limit >= level.limit):
            _replace(self.finished, self.under_way.pop(level.problem))

    def close(self) -> None:
        for table in (self.under_way, self.finished):
            while table:
                table.popitem()[1].file.close()


def _replace(table: dict[Problem, Recording], recording: Recording) -> None:
    if old := table.get(recording.level.problem):
        old.file.close()
    table[recording.level.problem] = recording


current: ContextVar[Recordings | None] = ContextVar("recordings", default=None)


@contextmanager
def recording(folder: str | None) -> Iterator[Recordings]:
    """Records every search in the block, those of a product's factors too, in files within `folder`."""
    recordings = Recordings(folder)
    with ExitStack() as stack:
        stack.callback(current.reset, current.set(recordings))
        stack.callback(recordings.close)
        yield recordings
