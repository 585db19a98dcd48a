"""A Dask cluster as an executor, with one clear message for each way that it can fail."""

import logging
import math
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any

from stabcas.cas import InputError, InputWarning
from stabcas.cas.errors import brief

CONNECT_SECONDS = 5.0
_CENSUS_SECONDS = 2.0


class ClusterError(InputError, BrokenExecutor):
    """The cluster failed while at work. What it had finished still holds."""


class LostTaskError(ClusterError):
    """Dask gave up on a task, because worker after worker died while holding it."""


class Cluster(Executor):
    """Dask runs a task again if its worker dies."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._threads, self._counted = 0, -math.inf
        self._running: dict[Future[Any], Any] = {}

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._require_connection()
        self._running[future] = task = self._client.submit(function, *arguments, pure=False, **keywords)
        future.add_done_callback(self._release)
        task.add_done_callback(lambda done: self._settle(future, done))
        return future

    def _release(self, future: Future[Any]) -> None:
        self._running.pop(future).release()

    def _settle(self, future: Future[Any], task: Any) -> None:
        from distributed import KilledWorker

        if future.done():
            return
        with suppress(InvalidStateError):
            try:
                future.set_result(task.result())
            except InputError as error:
                future.set_exception(error)
            except KilledWorker:
                future.set_exception(LostTaskError(f"{self._address}: one worker after another died"))
            except BaseException as error:
                future.set_exception(self._lost() if task.cancelled() else self._unfit(error))

    def threads(self) -> int:
        """How many tasks the workers can run at once."""
        self._require_connection()
        if time.monotonic() > self._counted + _CENSUS_SECONDS:
            try:
                self._threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()
            except OSError:
                raise self._lost() from None
        return self._threads

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> ClusterError:
        return ClusterError(f"{self._address}: the connection to the scheduler was lost")

    def _unfit(self, error: BaseException) -> ClusterError:
        return ClusterError(
            f"{self._address}: the cluster could not run a task: {brief(error, 200)}; the scheduler and "
            "each worker need the same versions of Python, Dask and stabcas as this machine"
        )


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """The cluster whose scheduler listens at `address`, such as tcp://HOST:8786, as an executor."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask; install it with: pip install 'stabcas[dask]'") from None
    if not (isinstance(address, str) and address.strip()):
        # Given no address, Dask would start a cluster of its own.
        raise InputError(f"a scheduler's address is text such as tcp://HOST:8786, not {brief(address)}")
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, OverflowError):
            raise InputError(
                f"no Dask scheduler answers at {brief(address)}; give the address that `dask scheduler` "
                "prints, such as tcp://HOST:8786"
            ) from None
        try:
            cluster = Cluster(client, address)
            if not cluster.threads():
                warnings.warn(f"{address} has no workers yet; waiting for one", InputWarning, stacklevel=1)
            yield cluster
        finally:
            with suppress(OSError):
                client.close()
    finally:
        log.setLevel(level)
