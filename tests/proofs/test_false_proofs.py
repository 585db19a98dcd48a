"""Proofs that a code has no operator of a weight that it does have. None passes, and every check is
needed."""

import ast
import itertools
import sys
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import stabcas
from stabcas.cas import Matrix
from stabcas.codes.distance import proof
from stabcas.codes.distance.parts import Level
from stabcas.codes.distance.sectors import pieces_of
from stabcas.proofs.reading import Invalid
from stabcas.proofs.tree import bounds, letters, prices, statement, stream, supports, walk, windows
from support import proofs
from support.proofs import (
    BRANCH,
    END,
    PART,
    PRICED_BRANCH,
    PRICED_END,
    block,
    checked,
    claiming,
    tree,
    written,
)

MODULES = [bounds, letters, prices, statement, stream, supports, walk, windows]
HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
# Each of these has an X-type logical operator of weight 2, but for Steane's code, which has one of weight 3.
PARITY = {"kind": "css", "hz": [[1, 1, 1, 1]]}
PARITY_Z5 = PARITY | {"qudit_dimension": 5}
REPEATED = {"kind": "css", "hz": [[1, 1, 1, 1]] * 300}
FOUR = {"kind": "css", "hx": [[1, 1, 1, 1]], "hz": [[1, 1, 1, 1]]}
PAIRS = {"kind": "css", "hz": np.kron(np.eye(4, dtype=int), [1, 1]).tolist()}
LOPSIDED = {"kind": "css", "hz": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1]]}
LONG = {"kind": "css", "hz": np.eye(100, dtype=int)[:99].tolist()}
STEANE = {"kind": "css", "hx": HAMMING, "hz": HAMMING}
TURN = {"symmetries": [[1, 2, 3, 0]], "roots": [0]}
ALL_PERMUTATIONS = {"symmetries": [[1, 2, 3, 0], [1, 0, 2, 3]], "roots": [0], "images": 6}


def by_hand(keys, top, *jobs, **changes):
    return keys, 3, written(tree(proofs.statement(keys, 2, **changes), top, *jobs))


def by_windows(keys, listed, lower=3, **changes):
    shape = {"windows": listed, "part": 0, "middle": 1, "key_bits": 0} | changes
    return keys, lower, written(tree(proofs.statement(keys, lower - 1, **shape), None)[:1])


def by_the_solver(keys, lower, limit, symmetries=(), fault=lambda problem: problem, proved=None):
    """The real search, on a problem with a planted fault."""
    piece = pieces_of(stabcas.load(proved or keys), "x")[0]
    level = Level(fault(piece.problem), symmetries, "search", limit)
    return keys, lower, written(proof._Prover(None, 1, None).tree(piece, level))


def with_a_false_stabilizer(problem):
    ones = Matrix(problem.checks.ring, [[1] * problem.sites])
    return replace(problem, trivial=Matrix.vstack(problem.trivial, ones), labels=problem.labels[:0, :])


def damaged(change):
    keys, lower, data = by_the_solver(STEANE, 3, 2)
    return keys, lower, change(data)


def frames_changed(change):
    return (
        PARITY,
        3,
        written(change(tree(proofs.statement(PARITY, 2, **TURN), block([PART, 0]), block([END])))),
    )


PAIR_SYMMETRIES = {"symmetries": [[1, 0, *range(2, 8)], [*range(2, 8), 0, 1]], "roots": [0]}
# A proof of a false bound, with one planted fault, and the cause that is named.
FAULTS = {
    "windows that hold too much": (lambda: by_windows(LOPSIDED, [[2, 3]]), "hold too much of the orbit"),
    "a window that a word avoids": (lambda: by_windows(LOPSIDED, [[]]), "outside a window are dependent"),
    "windows with a false symmetry": (lambda: by_windows(LOPSIDED, [[3]], **TURN), "no symmetry"),
    "a word in the middle of a window": (
        lambda: by_windows(PARITY, [[0, 1, 2]], **TURN),
        "a logical operator",
    ),
    "a word with fewer ones than the middle": (
        lambda: by_windows(LOPSIDED, [[3]], middle=3, key_bits=2),
        "a logical operator",
    ),
    "a word in both parts of a window": (
        lambda: by_windows(STEANE, [[*range(7)]], 4, part=1, key_bits=2),
        "a logical operator",
    ),
    "windows over Z_5": (lambda: by_windows(PARITY_Z5, [[0, 1, 2]]), "do not fit"),
    "too many windows": (lambda: by_windows(PARITY, [[0, 1, 2]] * 9), "past the limits"),
    "windows with too much work": (lambda: by_windows(LONG, [[*range(100)]], part=2), "more steps than"),
    "a node ended without cause": (lambda: by_hand(PARITY, block([END]), **TURN), "no rule ends it"),
    "a price too high": (
        lambda: by_hand(PARITY, block([PRICED_END], prices=[[255, 0]]), **TURN),
        "node 1: its prices do not close letter",
    ),
    "a set of the right parity": (
        lambda: by_hand(PAIRS, block([PRICED_END], prices=[[64] * 4 + [0] * 4]), **PAIR_SYMMETRIES),
        "node 1: the set of check 1 has the right parity",
    ),
    "an overflowing lane": (
        lambda: by_hand(REPEATED, block([PRICED_END], prices=[[255] * 300 + [0] * 300]), **TURN),
        "its prices do not close letter",
    ),
    "a letter closed without cause": (
        lambda: by_hand(PARITY, block([PRICED_BRANCH, 0, 0], prices=[[0, 0]], masks=b"\x0f"), **TURN),
        "its prices do not close letter 1",
    ),
    "a branch missing": (
        lambda: by_hand(PARITY, block([BRANCH, 0, 0]), **TURN),
        "node 1 with the letters [0]: the branch for letter 1 of check 0 is missing",
    ),
    "a false stabilizer": (
        lambda: by_the_solver(STEANE, 4, 3, fault=with_a_false_stabilizer),
        "another code",
    ),
    "a false symmetry": (
        lambda: by_the_solver(LOPSIDED, 3, 2, ((1, 2, 3, 0),)),
        "permutation 0 is no symmetry",
    ),
    "two branches that each excuse the other": (
        lambda: by_hand(
            PARITY, block([BRANCH, 0, 3, 1, 2, 3], *[[PART, 0]] * 3), block(*[[END]] * 3), **ALL_PERMUTATIONS
        ),
        "job 0, node 1 with the letters [0, 1]: there is a logical operator on the qudits [0, 1]",
    ),
    "a branch that its own letter excuses": (
        lambda: by_hand(
            PARITY,
            block([BRANCH, 0, 4, 0, 1, 2, 3], *[[PART, 0]] * 4),
            block(*[[END]] * 4),
            **ALL_PERMUTATIONS,
        ),
        "letter 0 is chosen already",
    ),
    "ties broken two ways": (
        lambda: by_hand(FOUR, block([END]), costs=[1, 0, 0, 0], **TURN),
        "symmetry 0 changes the costs",
    ),
    "a part left out": (
        lambda: by_hand(PARITY, block([PART, 0]), None, **TURN),
        "job 0: the node with the letters [0] is left out",
    ),
    "a part put off for ever": (
        lambda: by_hand(PARITY, block([PART, 0]), block([PART, 0]), **TURN),
        "leaves a node to another job",
    ),
    "an orbit left out": (lambda: by_hand(PARITY, None, roots=[]), "an orbit has no root"),
    "prices on a solution": (
        lambda: by_hand(
            PARITY,
            block([BRANCH, 0, 3, 1, 2, 3], *[[PRICED_END]] * 3, prices=[[0, 0]] * 3),
            **TURN,
        ),
        "it has prices and no violated check",
    ),
    "a branch on a check that holds": (
        lambda: by_hand(PAIRS, block([BRANCH, 1, 2, 2, 3], [END], [END]), **PAIR_SYMMETRIES),
        "check 1 is not violated",
    ),
    "another code": (
        lambda: by_the_solver(
            LOPSIDED, 3, 2, proved={"kind": "css", "hz": [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]}
        ),
        "another code",
    ),
}
# Proofs that are damaged, or past a limit.
REFUSED = {
    "a lower weight": (lambda: by_the_solver(STEANE, 4, 2), "weight below 3, but the bound is 4"),
    "the other side": (lambda: by_hand(PARITY, block([END]), side="z", **TURN), "another code"),
    "a frame that is no basis": (lambda: by_hand(PARITY, None, frame=[[1, 0, 1, 0]] * 4), "commutator 1"),
    "a solution among sites": (
        lambda: by_hand(PARITY_Z5, block([BRANCH, 0, 1, 1], [END]), values=False, **TURN),
        "there is a logical operator on the qudits [0, 1]",
    ),
    "sites ended without cause": (
        lambda: by_hand(PARITY_Z5, block([END]), values=False, **TURN),
        "no rule ends",
    ),
    "a site chosen twice": (
        lambda: by_hand(PARITY_Z5, block([BRANCH, 0, 1, 0]), values=False, **TURN),
        "site 0 cannot be chosen",
    ),
    "prices modulo 5": (
        lambda: by_hand(PARITY_Z5, block([PRICED_END], prices=[[255, 0, 0]]), **TURN),
        "prices only modulo 2",
    ),
    "a letter of another check": (
        lambda: by_hand(PAIRS, block([BRANCH, 0, 1, 5]), **PAIR_SYMMETRIES),
        "letter 5 is not in check 0",
    ),
    "a root twice": (lambda: by_hand(PARITY, None, roots=[0, 0]), "the root 0 begins no new orbit"),
    "an unknown step": (lambda: by_hand(PARITY, block([9, 0]), **TURN), "its step is unknown"),
    "an unknown job": (lambda: by_hand(PARITY, block([PART, 1]), **TURN), "its step is unknown"),
    "a step cut short": (lambda: by_hand(PARITY, block([BRANCH, 0, 3, 1]), **TURN), "its step is cut short"),
    "a step of no node": (lambda: by_hand(PARITY, block([PART, 0], [END]), **TURN), "is of no owed node"),
    "a block cut short": (lambda: by_hand(PARITY, block([END])[:-1], **TURN), "a block is cut short"),
    "prices left out": (lambda: by_hand(PARITY, block([PRICED_END]), **TURN), "node 1 has no prices"),
    "too many letters": (lambda: by_hand(PARITY | {"qudit_dimension": 11}, None), "too many letters"),
    "too many symmetries": (lambda: by_hand(PARITY, None, symmetries=[[0, 1, 2, 3]] * 257), "past the limit"),
    "too many sites": (lambda: by_hand(PARITY, None, sites=10**9), "sites: 1000000000 is past the limit"),
    "too deep": (
        lambda: by_hand(
            PARITY_Z5, block(*[[BRANCH, 0, 1, site] for site in (1, 2, 3)]), values=False, **TURN
        ),
        "deeper than the limit",
    ),
    "too many owed": (
        lambda: by_hand(PARITY, block(*[[BRANCH, 0, 60000, *[1, 2, 3] * 20000]]), **TURN),
        "nodes are owed",
    ),
    "no proof at all": (lambda: damaged(lambda data: b"%PDF" + data), "this is no proof"),
    "cut short in a tree": (
        lambda: damaged(lambda data: data[:-12]),
        "the proof is cut short, under the node",
    ),
    "cut short after a tree": (lambda: damaged(lambda data: data[:-5]), "the proof is cut short"),
    "longer than its end": (lambda: damaged(lambda data: data + data[-5:]), "goes on after its end"),
    "a huge frame": (lambda: damaged(lambda data: data[:17] + b"\xff" * 4), "a frame is past the limit"),
    "a job left out": (lambda: frames_changed(lambda frames: frames[:3]), "job 0 is left out"),
    "a huge job": (
        lambda: frames_changed(lambda frames: frames[:3] + frames[3:4] * 20_000),
        "past the limit",
    ),
    "damaged data": (
        lambda: frames_changed(lambda frames: [frames[0], (b"B", b"junk"), frames[2]]),
        "damaged",
    ),
    "data that inflates without end": (
        lambda: frames_changed(lambda frames: [frames[0], (b"B", zlib.compress(bytes(3 << 20))), frames[2]]),
        "past the limit",
    ),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(stream, "MAX_FRAME_BYTES", 2 << 20)
    monkeypatch.setattr(stream, "MAX_JOB_BYTES", 2 << 20)
    monkeypatch.setattr(walk, "MAX_OWED", 50_000)
    monkeypatch.setattr(windows, "MAX_STEPS", 1000)


def report_on(case, folder):
    keys, lower, data = case()
    return checked(claiming(keys, lower), data, folder)


@pytest.mark.parametrize("name", [*FAULTS, *REFUSED])
def test_a_false_or_damaged_proof_is_invalid_and_the_cause_is_named(name, tmp_path):
    case, cause = (FAULTS | REFUSED)[name]
    report = report_on(case, tmp_path)
    assert (report.status, report.exit_code) == ("invalid", 1)
    assert cause in report.failures["distance_x"]
    assert "distance_bounds" not in report.verified


@pytest.mark.parametrize("name", FAULTS)
def test_each_planted_fault_is_of_a_false_bound(name):
    keys, lower, _ = FAULTS[name][0]()
    assert stabcas.certify(keys).distance_x < lower


def places_of_checks():
    for module in MODULES:
        for node in ast.walk(ast.parse(Path(module.__file__).read_text())):
            is_check = isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "require",
                "require_none",
            )
            if is_check:
                yield module.__name__, node.lineno


def test_every_check_is_the_one_that_stops_some_proof_above(tmp_path, monkeypatch):
    """So deleting any one of them fails the first test."""
    fired, original = set(), Invalid.__init__

    def note_the_place(error, *arguments):
        callers = sys._getframe(1), sys._getframe(2)
        fired.update((frame.f_globals["__name__"], frame.f_lineno) for frame in callers)
        original(error, *arguments)

    monkeypatch.setattr(Invalid, "__init__", note_the_place)
    for case, _ in (FAULTS | REFUSED).values():
        report_on(case, tmp_path)
    assert set(places_of_checks()) - fired == set()


def plain_closures(claim, price, sets, menders, count):
    """The letters that the prices close, by the formula itself."""
    costs, bound = [prices.UNIT] * count, 0
    for t, members, chosen in zip(price, menders, sets, strict=True):
        bound += t * (1 - len(chosen))
        for letter in members:
            costs[letter] += t if letter in chosen else -t
    bound += sum(min(cost, 0) for letter, cost in enumerate(costs) if not claim.before >> letter & 1)
    return statement.mask(
        a for a, cost in enumerate(costs) if bound + max(cost, 0) > prices.UNIT * claim.left
    )


@pytest.mark.parametrize(
    ("checks", "degree", "highest"), [(3, 4, 40), (12, 11, 30), (30, 3, 255), (3000, 11, 255)]
)
def test_the_lanes_close_just_the_letters_that_the_formula_closes(checks, degree, highest):
    rng, count = np.random.default_rng(checks), 14
    menders = [sorted(rng.choice(count, degree, replace=False).tolist()) for _ in range(checks)]
    claims, rows = [], []
    for i in range(12):
        sets = [{a for a in members if rng.random() < i / 30} for members in menders]
        price = [highest if i % 2 else int(rng.integers(highest + 1)) for _ in menders]
        syndrome = {check: 1 for check, chosen in enumerate(sets) if len(chosen) % 2 == 0}
        claim = prices.Claim(f"node {i}", syndrome, int(rng.integers(4)), int(rng.integers(1 << count)), 0)
        claims.append(claim._replace(after=plain_closures(claim, price, sets, menders, count)))
        bits = (
            statement.mask(j for j, a in enumerate(members[start : start + 8]) if a in chosen)
            for members, chosen in zip(menders, sets, strict=True)
            for start in range(0, degree, 8)
        )
        rows.append([*price, *bits])
    data = bytes(itertools.chain(*zip(*rows, strict=True)))
    prices.require_priced(claims, data, menders, count)
    for i, claim in enumerate(claims):
        if still_open := [a for a in range(count) if not (claim.before | claim.after) >> a & 1]:
            greedy = claim._replace(after=claim.after | 1 << still_open[0])
            with pytest.raises(Invalid, match=f"node {i}: its prices do not close letter {still_open[0]}$"):
                prices.require_priced([*claims[:i], greedy, *claims[i + 1 :]], data, menders, count)
