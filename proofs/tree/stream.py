"""Reads a proof as a stream of frames, and shares the jobs of each tree among the cores."""

import itertools
import multiprocessing
import os
import signal
import threading
import time
import warnings
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, BinaryIO, TypeAlias

from ..reading import Invalid, Part, Unchecked, load, require
from .letters import Letters
from .statement import Statement
from .supports import Supports
from .walk import walk
from .windows import check_windows

Frame: TypeAlias = tuple[bytes, bytes]
"""A kind, and data compressed by zlib."""
MAGIC = b"stabcas proof 1\n"
STATEMENT, BLOCK, END_OF_JOB, END_OF_PROOF = b"S", b"B", b"J", b"E"
MAX_FRAME_BYTES, MAX_JOB_BYTES = 64 << 20, 256 << 20
_PROGRESS_SECONDS = 2.0
_tree: tuple[Letters | Supports, list[list[Any]]]
"""In a worker process: the rules, and the parts of each job."""


def read_frames(stream: BinaryIO) -> Iterator[Frame]:
    """It stops early at a file that is cut short, and the tree then names what is missing."""
    require(stream.read(len(MAGIC)) == MAGIC, "this is no proof of distance, or one of a later format")
    while len(head := stream.read(5)) == 5:
        length = int.from_bytes(head[1:], "little")
        require(length <= MAX_FRAME_BYTES, f"a frame is past the limit of {MAX_FRAME_BYTES >> 20} MB")
        if len(data := stream.read(length)) == length:
            yield head[:1], data


def _inflated(data: bytes, name: str) -> bytes:
    inflater = zlib.decompressobj()
    try:
        whole = inflater.decompress(data, MAX_FRAME_BYTES)
    except zlib.error:
        raise Invalid(f"{name}: its data is damaged") from None
    require(inflater.eof, f"{name}: its data is cut short, or past the limit of {MAX_FRAME_BYTES >> 20} MB")
    return whole


def statements(frames: Iterator[Frame]) -> Iterator[tuple[str, Part]]:
    """The name and the statement of each tree. The caller reads the tree's jobs before asking for the
    next."""
    for number in itertools.count(1):
        kind, data = next(frames, (b"", b""))
        if kind == END_OF_PROOF:
            require(next(frames, None) is None, "the proof goes on after its end")
            return
        require(kind == STATEMENT, f"the proof is cut short, or has no statement, at tree {number}")
        yield f"tree {number}", load(_inflated(data, f"tree {number}"))[0]


def _job(frames: Iterator[Frame], name: str, nodes: list[Any]) -> list[bytes]:
    blocks, size = list[bytes](), 0
    for kind, data in frames:
        if kind == END_OF_JOB:
            return blocks
        require(kind == BLOCK, f"{name} is left out")
        size += len(data) + 100
        require(size <= MAX_JOB_BYTES, f"{name} is past the limit of {MAX_JOB_BYTES >> 20} MB")
        blocks.append(data)
    node = f", under the node with the letters {sorted(nodes[0].chosen)}" if nodes else ""
    raise Invalid(f"{name}: the proof is cut short{node}")


def _check_job(rules: Letters | Supports, parts: list[Any], blocks: list[bytes], name: str) -> None:
    nodes = [rules.begin_part(node) for node in parts]
    left = walk(rules, nodes, (_inflated(block, name) for block in blocks), name)
    require(not left, f"{name} leaves a node to another job, which only the top may do")


def check_tree(
    statement: Statement, part: Part, frames: Iterator[Frame], name: str, progress: Callable[[str], None]
) -> None:
    """Returns only if the tree that comes next in the stream proves the statement."""
    start = due = time.monotonic()

    def tell(done: int, total: int) -> None:
        nonlocal due
        if (now := time.monotonic()) > due + max(_PROGRESS_SECONDS, (due - start) / 10):
            progress(f"[{now - start:.0f} s] {name}: {done:,} of {total:,} jobs are checked")
            due = now

    statement.require_symmetric()
    if "windows" in part:
        check_windows(statement, part, tell)
        return
    rules = Letters(statement) if part["values"].typed(bool, "true or false") else Supports(statement)
    roots, top = rules.roots(), f"{name}, top"
    parts: list[list[Any]] = [[] for _ in range(statement.jobs)]
    for job, node in walk(rules, roots, (_inflated(block, top) for block in _job(frames, top, roots)), top):
        parts[job].append(node)
    names = [f"{name}, job {job}" for job in range(statement.jobs)]
    jobs = ((job, _job(frames, names[job], parts[job]), names[job]) for job in range(statement.jobs))
    if (workers := min(statement.jobs, _cores())) > 1:
        checked = _in_processes(workers, (rules, parts), jobs)
    else:
        checked = itertools.starmap(_check_job, ((rules, parts[job], *rest) for job, *rest in jobs))
    for done, _ in enumerate(checked, 1):
        tell(done, statement.jobs)


def _cores() -> int:
    """Workers inherit the tree by a fork. Without that, or inside a daemon process, there are none."""
    if "fork" not in multiprocessing.get_all_start_methods() or multiprocessing.current_process().daemon:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_processes(workers: int, tree: object, jobs: Iterable[tuple[int, list[bytes], str]]) -> Iterator[None]:
    pool = ProcessPoolExecutor(
        workers, multiprocessing.get_context("fork"), _start_worker, (tree, os.getpid())
    )
    running: deque[Future[None]] = deque()
    try:
        # The first task forks every worker, before reading the jobs can start a solver's threads.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            pool.submit(int).result()
        for job in jobs:
            running.append(pool.submit(_work, *job))
            if len(running) > workers:
                yield running.popleft().result()
        yield from (future.result() for future in running)
    except BrokenProcessPool:
        raise Unchecked("a worker process was killed while it checked the proof") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(tree: Any, parent: int) -> None:
    def outlive_no_parent() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    global _tree
    _tree = tree
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=outlive_no_parent, daemon=True).start()


def _work(job: int, blocks: list[bytes], name: str) -> None:
    _check_job(_tree[0], _tree[1][job], blocks, name)
