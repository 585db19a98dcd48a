import json
import os
import signal
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest

from stabcas.cas import InputError, Matrix, Ring, time_limit
from stabcas.codes import Distance, FiniteCode, distance_upper_bound, find_distance, weights
from stabcas.codes.base import Structure
from stabcas.codes.distance import search, track
from stabcas.codes.distance.symmetry import exchanged
from stabcas.codes.paulis import direct_sum
from support import random_codes as codes


def medium():
    """[[154,6,16]]."""
    return codes.bicycle(2, "1 + x + x^-1*y^2", "1 + y + y^-4", [[0, 77], [1, 16]])


def hard():
    """[[756,16,≤34]]."""
    return codes.bicycle(2, "x^3 + y^10 + y^17", "y^5 + x^3 + x^19", [21, 18])


def repetition(d, n):
    return Matrix(Ring(d), np.eye(n - 1, n, dtype=int) - np.eye(n - 1, n, 1, dtype=int))


@pytest.fixture
def many_jobs(monkeypatch):
    monkeypatch.setattr(track, "JOB_EFFORT", 20_000)


@pytest.fixture
def blind(monkeypatch):
    """With no sampling, the exhaustive search has to find the witness."""
    monkeypatch.setattr(track.Track, "sample", lambda self, effort, *_: setattr(self, "sampled", 10**18))


@pytest.mark.parametrize("family", codes.FAMILIES)
@pytest.mark.parametrize("d", [2, 3, 4, 5, 6, 9, 12])
def test_the_distance_agrees_with_brute_force(family, d):
    rng = np.random.default_rng(d)
    for _ in range(6):
        n = 2 * int(rng.integers(2, 8 if d == 2 else 5 if d <= 4 else 3))
        code = family(rng, d, n, int(rng.integers(4, 9)))
        if found := find_distance(code):
            codes.assert_witnessed(code, found)
            for sector, distance in codes.sides(found).items():
                assert distance.exact == codes.brute_force(code, sector)


@pytest.mark.parametrize("d", [2, 3, 4, 6, 1009])
def test_single_qudit_cliffords_and_the_sampler_do_not_change_the_distance(d, request):
    rng = np.random.default_rng(d)
    samples = [family(rng, d, 18, 6) for family in [codes.bicycle_code, codes.css_code] * 3]
    expected = [find_distance(code).overall.exact for code in samples if code.logical_dimensions]
    request.getfixturevalue("blind")
    for code, distance in zip((code for code in samples if code.logical_dimensions), expected, strict=True):
        found = find_distance(other := codes.disguised(rng, code))
        codes.assert_witnessed(other, found)
        assert found.overall.exact == distance


def test_the_distance_modulo_4_can_be_less_than_modulo_2():
    def distance(d):
        hx = Matrix(Ring(d), [[1, 2, 2, 2]])
        return find_distance(FiniteCode.css(hx, Matrix(Ring(d), [[0, 1, -1, 0], [0, 0, 1, -1]]))).x.exact

    assert (distance(4), distance(2)) == (1, 3)


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
def test_lengths_around_a_word_boundary(n):
    parity = np.eye(n - 1, n, dtype=int) + np.eye(n, dtype=int)[-1]
    assert find_distance(FiniteCode.css(None, Matrix(Ring(2), parity))).overall.exact == n


def test_redundant_checks_idle_qudits_and_many_logical_qudits():
    hx, hz = codes.gross().css_checks
    redundant = FiniteCode.css(Matrix.vstack(hx, hx[:9, :] + hx[9:18, :], hx * 0), Matrix.vstack(hz, hz))
    assert find_distance(redundant).overall.exact == 12
    assert (
        find_distance(FiniteCode(direct_sum(redundant.stabilizers, Matrix.zeros(Ring(2), 2, 0)))).z.exact == 1
    )
    # The one light operator meets only logical operators past the first 64.
    stabilizers = codes.bicycle(2, "x^3 + y + y^2", "y^3 + x + x^2", [6, 6]).stabilizers
    for _ in range(6):
        stabilizers = direct_sum(codes.gross().stabilizers, stabilizers)
    found = find_distance(code := FiniteCode(stabilizers))
    assert (code.k, found.x.exact, found.z.exact) == (84, 6, 6)


@pytest.mark.parametrize("p", [1009, 1000003, 2**31 + 11, 2**61 - 1])
def test_large_primes_are_not_enumerated(p):
    five = [[1, 0, 0, -1, 0], [0, 1, -1, 0, 0]]
    rows = [np.roll(five, shift, axis=1).ravel().tolist() for shift in range(4)]
    assert find_distance(FiniteCode(Matrix(Ring(p), rows).T)).overall.exact == 3
    vandermonde = Matrix(Ring(p), [[a**i for a in range(1, 13)] for i in range(5)])
    assert find_distance(FiniteCode.css(None, vandermonde)).overall.exact == 6


def test_a_modulus_past_the_kernels_gets_honest_bounds():
    code = FiniteCode.css(None, repetition(2**89 - 1, 5))
    found = find_distance(code)
    codes.assert_witnessed(code, found)
    assert (found.overall.lower, found.overall.upper) == (1, 5)


def test_the_method_suits_the_code():
    rng = np.random.default_rng(0)
    dense = FiniteCode.css(None, Matrix(Ring(2), rng.integers(0, 2, (30, 50))))
    toric = codes.bicycle(3, "1 - x", "1 - y", [5, 5])
    methods = [find_distance(code).overall.method for code in (codes.gross(), dense, toric)]
    assert methods == ["search", "brouwer-zimmermann", "cycle"]


def test_a_code_given_as_matrices_gets_its_symmetries_and_duality_found():
    order = np.random.default_rng(0).permutation(144)
    code = FiniteCode.css(*(checks[:, order] for checks in codes.gross().css_checks))
    found = find_distance(code)
    codes.assert_witnessed(code, found)
    assert found.x.evidence["symmetries"]
    assert all(code.is_symmetry(np.array(g)) for g in found.x.evidence["symmetries"])
    assert exchanged(code.stabilizers, found.z.evidence["duality"]) in code.group
    assert (found.x.exact, found.z.exact) == (12, 12)


def test_a_false_symmetry_is_not_used(blind):
    hz = Matrix.block_diagonal(
        repetition(2, 9), Matrix(Ring(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]])
    )
    hz = Matrix.vstack(hz, hz[:1, :] + hz[2:3, :])
    false = np.roll(np.arange(12), 1)
    found = find_distance(FiniteCode.css(None, hz, symmetries=(false,))).overall
    assert found.exact == 3
    assert false.tolist() not in found.evidence["symmetries"]


class Proved(Structure):
    def __init__(self, **lower):
        self.lower = lower

    def distance_bounds(self, sector):
        return Distance(self.lower[sector], 144, None, "theorem", {"why": sector})


@pytest.mark.parametrize(("x", "z"), [(12, 12), (12, 5), (5, 12), (7, 7)])
def test_a_theorem_keeps_its_name_unless_the_search_passes_it(x, z):
    found = find_distance(replace(codes.gross(), structure=Proved(x=x, z=z)))
    for sector, lower in {"x": x, "z": z}.items():
        side = getattr(found, sector)
        assert side.exact == 12
        assert (side.method, side.evidence.get("why")) == (
            ("theorem", sector) if lower == 12 else ("search", None)
        )


@pytest.mark.parametrize("fixtures", [["many_jobs"], ["many_jobs", "blind"]])
def test_threads_and_processes_give_the_same_witness(fixtures, request):
    for name in fixtures:
        request.getfixturevalue(name)
    results = [find_distance(codes.gross(), threads=threads) for threads in (1, 2, 5)]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        results.append(find_distance(codes.gross(), executor=pool))
    assert results[0].overall.exact == 12
    assert all(result == results[0] for result in results)


class Inline:
    """Runs each job at once, and passes its outcome through `change`."""

    def __init__(self, change=lambda outcome: outcome):
        self.change, self.ran = change, []

    def submit(self, function, job):
        future = Future()
        future.set_result(self.change(function(job)))
        self.ran.append((future.result().digest, job))
        return future


def test_a_job_that_leaves_out_a_part_proves_nothing(many_jobs):
    with pytest.raises(RuntimeError, match="do not cover"):
        find_distance(
            codes.gross(), executor=Inline(lambda outcome: outcome._replace(parts=outcome.parts[1:]))
        )


def test_a_search_resumes_without_repeating_a_finished_job(many_jobs, monkeypatch):
    monkeypatch.setattr(search, "_PROGRESS_SECONDS", -1)
    monkeypatch.setattr(search, "_SAVE_SECONDS", -1)
    states, whole, rest = [], Inline(), Inline()
    expected = find_distance(medium(), executor=whole, save=lambda state: states.append(json.dumps(state)))
    state = json.loads(states[-10])
    level = state["sectors"]["x"]["pieces"][0]["level"]
    assert find_distance(medium(), executor=rest, resume=state) == expected
    assert rest.ran == whole.ran[-(level["plan"][2] - len(level["done"])) :]


def test_the_time_limit_returns_the_bounds_and_an_estimate():
    code, start, heard = hard(), time.monotonic(), []
    with time_limit(1):
        found = find_distance(code, progress=heard.append)
    assert time.monotonic() < start + 20
    codes.assert_witnessed(code, found)
    assert 2 < found.overall.lower < 34 <= found.overall.upper
    assert found.seconds_left > 1
    assert found.status.startswith(f"{found.overall.lower} ≤ distance ≤ {found.overall.upper}; ")
    assert found.status.endswith(f" left if it is {found.overall.upper}")
    assert [h.overall.lower for h in heard] == sorted(h.overall.lower for h in heard)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_returns_the_bounds_and_leaves_no_thread(threads):
    timer, before = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]), threading.active_count()

    def start_timer(found):
        if found.overall.lower >= 22 and timer.ident is None:
            timer.start()

    found = find_distance(hard(), threads=threads, progress=start_timer)
    timer.join()
    assert 22 <= found.overall.lower < 34
    assert threading.active_count() == before


def test_enough_stops_a_hard_search_after_a_counted_effort_and_lets_an_easy_one_finish():
    def enough(found):
        return found.overall.upper < 100

    first, second = (find_distance(hard(), threads=threads, enough=enough, grace=0.1) for threads in (1, 3))
    assert first == second
    assert 10 < first.overall.lower < 30
    assert find_distance(codes.gross(), enough=enough).overall.exact == 12
    assert find_distance(codes.gross(), enough=enough, grace=0).overall.exact is None


def test_the_lighter_side_is_settled_while_the_other_is_hopeless():
    hx, hz = hard().css_checks
    code = FiniteCode.css(
        Matrix.block_diagonal(hx, Matrix.zeros(Ring(2), 0, 41)), Matrix.block_diagonal(hz, repetition(2, 41))
    )
    found = find_distance(code, enough=lambda found: bool(found.overall.exact), grace=0.02)
    assert (found.overall.exact, found.z.exact, found.x.exact) == (1, 1, None)
    assert found.x.lower > 5


def test_a_quick_upper_bound_has_a_witness_and_stops_under_its_threshold():
    code = medium()
    quick, patient = distance_upper_bound(code, below=100), distance_upper_bound(code, effort=0.02)
    assert code.is_logical(quick.witness)
    assert weights(quick.witness).tolist() == [quick.upper]
    assert 16 == patient.upper <= quick.upper < 100
    assert distance_upper_bound(FiniteCode.css(None, Matrix.identity(Ring(2), 3))) is None


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="threads must be at least 1"):
        find_distance(codes.gross(), threads=0)
