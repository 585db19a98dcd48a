"""Each cluster here is the test's own, on the loopback interface."""

import json
import socket
import sys
import threading
from contextlib import contextmanager

import psutil
import pytest

import stabcas
from stabcas.cas import InputError, InputWarning
from stabcas.cli import main
from stabcas.codes.distance import track
from stabcas.files.formats.code_file import to_toml
from stabcas.sweeps.execution import cluster
from support.sweeps import RINGS, SMALL, eventually, has_ended, rows_in

HARD = {"kind": "bicycle", "f": "x^3 + y^10 + y^17", "g": "y^5 + x^3 + x^19", "torus": [21, 18]}
WORKER = """
import asyncio, sys
from distributed import Worker
async def serve():
    async with Worker(sys.argv[1], host="127.0.0.1", nthreads=1, dashboard_address="127.0.0.1:0",
                      local_directory=sys.argv[2], death_timeout=60) as worker:
        await worker.finished()
asyncio.run(serve())
"""


@contextmanager
def running_cluster(folder, count):
    """A scheduler in this process, and workers that stay dead once they are killed."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, scheduler_port=0, scheduler_kwargs={"dashboard": False}, **options
    ) as local:
        command = [sys.executable, "-c", WORKER, local.scheduler_address, folder]
        workers = [psutil.Popen(command) for _ in range(count)]
        try:
            eventually(lambda: len(local.scheduler.workers) == count)
            yield local, workers
        finally:
            for worker in workers:
                if worker.poll() is None:
                    worker.kill()
                worker.wait()


def test_a_sweep_on_dask_gives_the_same_rows_though_a_worker_is_killed(tmp_path):
    family = SMALL | {"parameters": SMALL["parameters"] | {"l": "2..5"}}
    stabcas.sweep(family, output=tmp_path / "plain", workers=1)
    orphans, left = [], []
    with running_cluster(tmp_path, 2) as (local, workers):

        def kill_one(ranking):
            if not orphans and any(ranking.counts.values()):
                victim = eventually(lambda: next((w for w in workers if w.children()), None))
                orphans.extend(victim.children())
                left.append(ranking.candidates - sum(ranking.counts.values()))
                victim.kill()

        stabcas.sweep(family, output=tmp_path / "dask", scheduler=local.scheduler_address, progress=kill_one)
        assert len(local.scheduler.workers) == 1
    assert left[0] > 50 and eventually(lambda: all(map(has_ended, orphans)))
    assert rows_in(tmp_path / "dask") == rows_in(tmp_path / "plain")


def test_an_interrupted_sweep_frees_the_cluster_and_a_lost_scheduler_gets_a_message(tmp_path):
    with running_cluster(tmp_path, 1) as (local, (worker,)):
        searches = []

        def interrupt(_):
            searches.extend(eventually(worker.children))
            raise KeyboardInterrupt

        options = {"scheduler": local.scheduler_address, "time_limit": None}
        assert not stabcas.sweep(HARD, progress=interrupt, **options).complete
        assert eventually(lambda: all(map(has_ended, searches)))
        with pytest.raises(InputError, match="connection to the scheduler was lost"):
            stabcas.sweep(HARD, progress=lambda _: local.close(), **options)


def test_a_sweep_returns_what_it_proved_before_the_scheduler_was_lost(tmp_path):
    family = HARD | {"torus": "{t}", "parameters": {"t": [[3, 3], [21, 18]]}}
    with running_cluster(tmp_path, 1) as (local, _):

        def close(ranking):
            if ranking.best:
                local.close()

        with pytest.warns(InputWarning, match="connection to the scheduler was lost"):
            ranking = stabcas.sweep(
                family, scheduler=local.scheduler_address, time_limit=None, progress=close
            )
    assert ranking.best[0].n == 18 and not ranking.complete


@pytest.mark.slow
def test_a_search_on_dask_gives_the_local_answer_though_a_worker_is_killed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(track, "JOB_EFFORT", track.JOB_EFFORT / 30)
    monkeypatch.setattr(track, "MAX_JOBS", 8)
    keys = {"kind": "bicycle", "f": "x^3 + y^2 + y^7", "g": "y^3 + x + x^2", "torus": [12, 12]}
    (path := tmp_path / "code.toml").write_text(to_toml(keys))
    submit, tasks = cluster.Cluster.submit, []
    with running_cluster(tmp_path, 2) as (local, workers):

        def counted(*arguments):
            if workers[0].poll() is None and any(task.done() for task in tasks):
                workers[0].kill()
            tasks.append(submit(*arguments))
            return tasks[-1]

        monkeypatch.setattr(cluster.Cluster, "submit", counted)
        assert main(["certify", str(path), "--json", "--scheduler", local.scheduler_address]) == 0
        assert workers[0].poll() is not None
        printed = json.loads(capsys.readouterr().out)
        assert printed["distance"] == 18 and printed == stabcas.certify(path, threads=1).to_dict()

        def closing(*arguments):
            task = submit(*arguments)
            if not closer.ident:
                closer.start()
            return task

        closer = threading.Thread(target=local.close)
        monkeypatch.setattr(cluster.Cluster, "submit", closing)
        path.write_text(to_toml(HARD))
        assert main(["certify", str(path), "--scheduler", local.scheduler_address]) == 0
        assert "connection to the scheduler was lost" in capsys.readouterr().err
        closer.join()


@pytest.fixture
def closed_address():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{reserved.getsockname()[1]}"


@pytest.fixture(params=["sweep", "certify"])
def command(request, tmp_path):
    (tmp_path / "family.toml").write_text(to_toml(RINGS))
    return [request.param, str(tmp_path / "family.toml") if request.param == "sweep" else "gross"]


def test_an_unreachable_scheduler_gets_one_message(command, closed_address, monkeypatch, capfd):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    assert main([*command, "--scheduler", closed_address]) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert line.startswith(f"no Dask scheduler answers at '{closed_address}'")


def test_a_missing_extra_gets_the_install_command(command, closed_address, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([*command, "--scheduler", closed_address]) == 2
    assert "pip install 'stabcas[dask]'" in capsys.readouterr().err
