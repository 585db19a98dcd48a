"""The command's exit codes 0 and 1 are verdicts, and what was proved is reported whatever else fails."""

import json
import os
import subprocess
import sys
from concurrent.futures import BrokenExecutor

import pytest

import stabcas
from stabcas.cas import InputWarning, TimeLimitError, time_limit
from stabcas.cas.deadline import check_time
from stabcas.codes import find_distance
from stabcas.codes.distance import track

COMMAND = [sys.executable, "-m", "stabcas"]


def interrupt(*_):
    raise KeyboardInterrupt


def test_the_certificate_is_written_though_the_pipe_is_closed(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, "certify", "toric-z4", "-o", tmp_path / "c.json"]
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    done = subprocess.run(words, stdout=writer, stderr=writer, env=environment, check=False)
    os.close(writer)
    assert done.returncode == 141
    assert stabcas.check(tmp_path / "c.json").valid


@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
@pytest.mark.parametrize("words", ["certify toric-z4", "list --json", "--version"])
def test_an_output_that_cannot_be_written_gets_one_line_and_exit_2(redirection, words):
    shell = ["sh", "-c", f'"$@" {words} {redirection}', "sh", *COMMAND]
    done = subprocess.run(shell, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith("standard output cannot be written: ")
    assert done.stderr.count("\n") == 1


def test_a_crash_is_no_verdict(stabcas_command, monkeypatch):
    monkeypatch.setattr("stabcas.cli.commands.certify.certify", lambda *_, **__: 1 / 0)
    run = stabcas_command("certify", "toric")
    assert run.status == 70
    assert run.err.startswith("internal error")
    assert run.err.count("\n") == 1


def test_a_result_says_that_it_was_interrupted():
    assert not stabcas.certify("gross").interrupted
    result = stabcas.certify("gross", claims={"distance": 12}, progress=interrupt)
    assert (result.interrupted, result.to_dict()["interrupted"], result.exit_code) == (True, True, 3)
    assert stabcas.check(result.certificate()).valid


def test_work_after_an_interrupted_search_does_not_blame_the_time_limit():
    with time_limit(60):
        assert find_distance(stabcas.load("gross").on_torus(), progress=interrupt).interrupted
        with pytest.raises(KeyboardInterrupt):
            check_time()


def test_the_time_limit_covers_loading(stabcas_command):
    keys = {"kind": "condensed", "code": {"kind": "bicycle", "f": "1-x", "g": "1-y"}, "bosons": [[1, 0]]}
    with pytest.raises(TimeLimitError):
        stabcas.certify(keys, time_limit=0)
    assert stabcas_command("certify", "code.toml", "--time-limit", 0, code=json.dumps(keys)).status == 3


def test_the_results_are_reported_though_the_checkpoint_cannot_be_written(stabcas_command, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    run = stabcas_command("certify", "gross", "--checkpoint", "progress.json", "--json")
    assert (run.status, run.json["distance"]) == (0, 12)
    assert run.err.count("cannot be written") == 1


def test_the_bounds_are_reported_though_the_workers_are_lost(monkeypatch):
    class Lost:
        def submit(self, *_):
            raise BrokenExecutor("the scheduler was lost")

    monkeypatch.setattr(track, "JOB_EFFORT", 100_000)
    with pytest.warns(InputWarning, match="the scheduler was lost"):
        result = stabcas.certify("gross", claims={"k": 12, "distance": 12}, executor=Lost())
    assert result.claims == {"k": "proved", "distance": "undecided"}
    assert 1 < result.distance_bounds[0] < 12
