"""The process that examines candidates. It can crash or be killed, at the cost of one candidate.

It reads lines of JSON: [job, first, stop], with the job null if it is the last one again. It answers with
["ready"] or ["refused", message]; then ["begin"] before each examination and ["row", row] for each
candidate; then ["end"], when it reaches `stop` or has worked long enough.
"""

import ctypes
import json
import os
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable

BATCH_SECONDS = 0.25
_IDLE_SECONDS = 60
_SET_PARENT_DEATH_SIGNAL = 1


def main() -> None:
    # Notebooks and batch systems interrupt every process of a job. A search cut short would spoil its row.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    if sys.platform == "linux":
        # The thread below cannot run while compiled code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    requests: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    # What a library prints must not come between the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    def say(*message: object, flush: bool = True) -> None:
        print(json.dumps(message), file=answers, flush=flush)

    # An ordinary exit would wait for the listening thread's hold on the input.
    try:
        _serve(requests, say)
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


def _listen(requests: queue.SimpleQueue[str]) -> None:
    """The input closes when the parent ends, however it ends."""
    for line in sys.stdin:
        requests.put(line)
    os._exit(0)


def _serve(requests: queue.SimpleQueue[str], say: Callable[..., None]) -> None:
    from stabcas.cas import InputError
    from stabcas.files.families.values import read_filters
    from stabcas.files.table import Table
    from stabcas.sweeps.examine import examine
    from stabcas.sweeps.execution.job import Job
    from stabcas.sweeps.row import Row
    from stabcas.sweeps.symmetry import Symmetries

    while True:
        try:
            text, first, stop = json.loads(requests.get(timeout=_IDLE_SECONDS))
            if text is not None:
                job = Job.from_text(text)
                family, symmetries = job.family, Symmetries(job.family) if job.skip_equivalent else None
                filters = read_filters(Table(family.filters, family.document))
        except queue.Empty:
            return
        except InputError as error:
            say("refused", str(error))
            return
        say("ready")
        end = time.monotonic() + BATCH_SECONDS
        for candidate in range(first, stop):
            if symmetries and (earlier := symmetries.earlier(candidate)):
                row = Row(candidate, "equivalent", family.values(candidate), same_as=earlier)
            else:
                say("begin")
                row = examine(family, candidate, filters, job.time_limit)
            say("row", row.to_dict(), flush=row.same_as is None)
            if time.monotonic() > end:
                break
        say("end")


if __name__ == "__main__":
    main()
