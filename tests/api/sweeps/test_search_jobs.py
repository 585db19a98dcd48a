"""What a cluster needs of a search: that its jobs and their outcomes survive pickling."""

import pickle
from concurrent.futures import Future

import numpy as np
import pytest

import stabcas
from stabcas.cas import Matrix, Ring
from stabcas.codes import FiniteCode, find_distance
from stabcas.codes.distance import track


class Elsewhere:
    calls = 0

    def submit(self, *call):
        self.calls += 1
        function, *arguments = pickle.loads(pickle.dumps(call))
        future = Future()
        future.set_result(pickle.loads(pickle.dumps(function(*arguments))))
        return future


def dense(d, n):
    rng = np.random.default_rng(0)
    return FiniteCode.css(None, Matrix(Ring(d), rng.integers(d, size=(n // 2, n))))


@pytest.mark.parametrize("code", [stabcas.load("gross").on_torus(), dense(2, 60), dense(3, 30), dense(4, 20)])
def test_a_search_whose_jobs_are_pickled_gives_the_same_answer(code, monkeypatch):
    monkeypatch.setattr(track, "JOB_EFFORT", 100)
    monkeypatch.setattr(track, "MAX_JOBS", 4)
    executor = Elsewhere()
    assert find_distance(code, executor=executor) == find_distance(code, threads=1)
    assert executor.calls
