"""Writes the proof of a lower bound: the tree of the last level, for each piece. See docs/proofs.md."""

from __future__ import annotations

import itertools
import json
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from typing import NamedTuple, TypeAlias

import numpy as np

from stabcas.cas import LimitError, Matrix
from stabcas.cas.deadline import check_time
from stabcas.codes.distance import recording
from stabcas.codes.distance.parts import Executor, JobResult, Level, available_cores, compressed, run_jobs
from stabcas.codes.distance.sectors import Piece, pieces_of
from stabcas.codes.distance.symmetry import find_symmetry
from stabcas.codes.distance.track import Track
from stabcas.codes.distance.windows import Windows
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Distance, Sector

Frame: TypeAlias = tuple[bytes, bytes]
MAGIC = b"stabcas proof 1\n"
SECTORS: dict[str, Sector] = {"x": "x", "z": "z", "all": "all"}
_SEARCHED_METHODS = ("search", "windows", "brouwer-zimmermann", "cycle", "decoding graph", "face-width")
"""The methods whose bounds a checker cannot take from a theorem."""


class FalseBoundError(Exception):
    """There is a logical operator below the bound. The message lists its qudits."""


class TooLargeError(LimitError):
    """The proof needs more room than it was given."""


class Searched(NamedTuple):
    """A lower bound on a sector of a code. With no `symmetries` given, they are found anew."""

    code: FiniteCode
    sector: Sector
    lower: int
    symmetries: list[list[int]] | None = None


def searches(code: FiniteCode, sector: Sector, found: Distance) -> Iterator[Searched]:
    """The bounds that a distance rests on, and that need a tree or a shortest cycle."""
    if found.method in _SEARCHED_METHODS and found.lower > 1:
        yield Searched(code, sector, found.lower, found.evidence.get("symmetries"))
    for premise in found.premises:
        yield from searches(*premise)


def encoded(stream: Iterable[Frame]) -> Generator[bytes, None, None]:
    yield MAGIC
    for kind, data in stream:
        yield kind + len(data).to_bytes(4, "little")
        yield data


def frames(
    bounds: Iterable[Searched],
    skipped: Callable[[str], None],
    *,
    room: int | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
) -> Iterator[Frame]:
    """A whole proof. A tree that cannot be had is left out, and `skipped` hears why.

    Raises `TooLargeError` as soon as it is clear that one tree takes more than `room` bytes.
    """
    prover, written = _Prover(room, threads or available_cores(), executor), set()
    for code, sector, lower, symmetries in bounds:
        for _, group in itertools.groupby(pieces_of(code, sector), lambda piece: piece.part):
            tracks = [Track(piece, 1, leaves_proof=True) for piece in group]
            if all(track.graph for track in tracks):
                continue
            symmetries = find_symmetry(code).automorphisms if symmetries is None else symmetries
            for track in tracks:
                track.symmetries = tuple(tuple(g) for g in symmetries if track.piece.keeps(g))
                if (name := (code, track.piece.problem, track.piece.side, lower)) in written:
                    continue
                written.add(name)
                if isinstance(last := prover.last_level(track, lower), str):
                    skipped(last)
                else:
                    yield from prover.tree(track.piece, last, code.is_error_model)
    yield b"E", b""


class _Prover(NamedTuple):
    room: int | None
    threads: int
    executor: Executor | None

    def last_level(self, track: Track, lower: int) -> Level | str:
        """The level that proves the bound, or why there is none. The levels under it steer its plan."""
        if not track.searchable:
            return "a prime power of the qudit dimension is past the search's limit"
        recordings = recording.current.get()
        known = recordings and recordings.finished.get(track.piece.problem)
        if known and track.bound_after(known.level) >= lower:
            return known.level
        while True:
            level = track.next_level(lower)
            if not recording.is_provable(level):
                return (
                    f"the code is past a proof's limits, such as {recording.MAX_LETTERS:,} letters or checks"
                )
            if track.is_proved_by_windows(lower):
                return Level(track.piece.problem, track.symmetries, "windows", track.last_limit(lower))
            if track.is_better_enumerated(lower) and not track.has_provable_windows(lower):
                return "the checks are too dense for a cluster search"
            if track.bound_after(level) >= lower:
                return level
            for result in self._results(level, list(range(level.jobs)), self.room or 0):
                track.done[result.job] = result._replace(blocks=None)
            track.conclude()

    def tree(self, piece: Piece, level: Level, lists_labels: bool = False) -> Iterator[Frame]:
        """Labels are listed where the trivial words do not span all that is trivial."""
        problem, top = level.problem, list[bytes]()
        statement: dict[str, object] = {
            "modulus": problem.modulus,
            "sites": problem.sites,
            "width": problem.width,
            "side": piece.side,
            "limit": level.limit,
            "checks": _words(problem.checks),
            "trivial": _words(problem.trivial),
            "symmetries": level.symmetries,
        }
        if level.method == "windows":
            windows = Windows(problem, level.symmetries)
            plan = windows.plan(level.limit)
            assert plan
            shape = {"part": plan.part, "middle": plan.middle, "key_bits": plan.key_bits}
            statement |= {"windows": windows.choice(level.limit)} | shape
        else:
            roots, costs, images = level.search.record_top(level.jobs, check_time, top.append)
            statement |= {"costs": costs, "roots": roots, "images": images}
            statement |= {"values": level.lists_values, "jobs": level.jobs}
        if lists_labels:
            statement["labels"] = _words(problem.labels)
        if piece.frames is not None:
            statement["frame"] = piece.frames.T.tolist()
        yield b"S", zlib.compress(json.dumps(statement, separators=(",", ":")).encode())
        if level.method == "windows":
            return
        yield from _job([compressed(block) for block in top])
        recordings = recording.current.get()
        known = recordings and recordings.finished.get(problem)
        stored = known.places if known and known.level == level else {}
        missing = [job for job in range(level.jobs) if job not in stored]
        with closing(self._results(level, missing, self.room or recording.MAX_JOB_BYTES)) as results:
            for job in range(level.jobs):
                yield from _job(known.blocks(job) if known and job in stored else next(results).blocks or [])

    def _results(self, level: Level, jobs: list[int], room: int) -> Generator[JobResult, None, None]:
        size = 0
        with closing(run_jobs(level, jobs, self.threads, self.executor, room, in_order=True)) as results:
            for result in results:
                if result.solution:
                    raise FalseBoundError(sorted({j % level.problem.sites for j, _ in result.solution}))
                if result.digest != level.search.digest:
                    raise RuntimeError(
                        "a worker split the search otherwise; does it run this version of stabcas?"
                    )
                size += sum(map(len, result.blocks or []))
                if room and (result.blocks is None or (self.room and size > self.room)):
                    raise TooLargeError(f"one job of the search takes more than {room >> 20} MB")
                yield result


def _job(blocks: list[bytes]) -> list[Frame]:
    return [*((b"B", block) for block in blocks), (b"J", b"")]


def _words(matrix: Matrix) -> list[list[list[int]]]:
    rows, columns, _, values = matrix.terms
    listed = np.column_stack([columns, values]).tolist()
    cuts = np.searchsorted(rows, np.arange(matrix.height + 1)).tolist()
    return [listed[start:end] for start, end in itertools.pairwise(cuts)]
