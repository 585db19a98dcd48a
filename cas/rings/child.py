"""Makes a call of `long_calls` in a child process, which is kept for the next call.

PARI takes over the signal handlers of the process that loads it, and crashes in any thread but the one that
started it. Neither it nor FLINT can be stopped at a time limit. A child can be ended at any moment.
"""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, TypeVarTuple

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import LimitError
from stabcas.cas.rings import long_calls

Arguments = TypeVarTuple("Arguments")
Answer = TypeVar("Answer")
_POLL_SECONDS = 0.02


class _Child:
    def __init__(self) -> None:
        from multiprocessing import Pipe

        self.calls, their_calls = Pipe()
        their_lifeline, self.lifeline = Pipe(duplex=False)
        # The libraries may be on a path that this program added. The current folder is never searched.
        paths = [str(path) for path in sys.path if not _is_current_folder(path)]
        inherited = os.environ.get("PYTHONPATH", "").split(os.pathsep)
        python_path = os.pathsep.join(path for path in inherited if not _is_current_folder(path))
        with their_calls, their_lifeline:
            self.pid = os.posix_spawn(
                sys.executable,
                [sys.executable, "-P", long_calls.__file__, *paths],
                {**os.environ, "PYTHONPATH": python_path},
                file_actions=[
                    (os.POSIX_SPAWN_DUP2, their_calls.fileno(), 0),
                    (os.POSIX_SPAWN_DUP2, their_lifeline.fileno(), 3),
                    (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
                    (os.POSIX_SPAWN_DUP2, 1, 2),
                ],
                # In a group of its own, it gets none of the signals that a terminal sends to the program.
                setpgroup=0,
            )

    def has_ended(self) -> bool:
        try:
            return os.waitpid(self.pid, os.WNOHANG)[0] != 0
        except ChildProcessError:
            return True

    def end(self) -> None:
        if not self.has_ended():
            os.kill(self.pid, signal.SIGKILL)
            with suppress(ChildProcessError):
                os.waitpid(self.pid, 0)


def _is_current_folder(path: str) -> bool:
    with suppress(OSError):
        return os.path.samefile(path or os.curdir, os.curdir)
    return False


# A thread takes a child out of this list while it uses it, so no lock is needed. A fork starts its own.
_idle: list[_Child] = []
os.register_at_fork(after_in_child=_idle.clear)


def _take() -> _Child:
    with suppress(IndexError):
        while (child := _idle.pop()).has_ended():
            pass
        return child
    return _Child()


def in_child(call: Callable[[*Arguments], Answer], *arguments: *Arguments) -> Answer:
    """The value of `call`, a function of `long_calls`. A time limit or Ctrl-C stops it."""
    check_time()
    child = _take()
    answer: Answer
    try:
        child.calls.send((call.__name__, arguments))
        while not child.calls.poll(_POLL_SECONDS):
            check_time()
            if child.has_ended():
                raise EOFError
        answer, failure = child.calls.recv()
    except (EOFError, ConnectionError):
        child.end()
        raise LimitError("the process that runs FLINT and PARI ended, perhaps for lack of memory") from None
    except BaseException:
        child.end()
        raise
    _idle.append(child)
    if failure:
        raise LimitError(f"FLINT or PARI could not finish: {failure}")
    return answer
