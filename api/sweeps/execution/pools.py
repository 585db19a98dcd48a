"""Where batches run: on this machine's processes, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from stabcas.codes.distance.parts import available_cores
from stabcas.sweeps.execution.cluster import connect
from stabcas.sweeps.execution.job import Job
from stabcas.sweeps.execution.workers import RowKeys, Workers

_ON_DASK_WORKER = Workers()
"""On Dask too a process does the work, so that a candidate that crashes or hangs costs no Dask worker."""


class Pool(NamedTuple):
    submit: Callable[[range], Future[list[RowKeys]]]
    size: Callable[[], int]
    """How many batches can run at once just now."""


@contextmanager
def local_pool(job: Job, count: int | None) -> Iterator[Pool]:
    size = count or available_cores()
    workers, closed = Workers(), threading.Event()
    run = partial(workers.run, job.to_text(), time_limit=job.time_limit, wanted=lambda: not closed.is_set())
    threads = ThreadPoolExecutor(size)
    try:
        yield Pool(partial(threads.submit, run), lambda: size)
    finally:
        closed.set()
        threads.shutdown(cancel_futures=True)
        workers.close()


@contextmanager
def dask_pool(job: Job, address: str) -> Iterator[Pool]:
    with connect(address) as cluster:
        yield Pool(partial(cluster.submit, _run_on_dask, job.to_text(), job.time_limit), cluster.threads)


def _run_on_dask(job: str, time_limit: float | None, batch: range) -> list[RowKeys]:
    from distributed import get_worker

    worker = get_worker()
    key = worker.get_current_task()

    def wanted() -> bool:
        return getattr(worker.state.tasks.get(key), "state", "cancelled") != "cancelled"

    return _ON_DASK_WORKER.run(job, batch, time_limit, wanted)
