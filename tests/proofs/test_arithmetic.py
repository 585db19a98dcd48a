"""The checker's arithmetic and searches, against brute force and against the solver's."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.cas import Ring as SolverRing
from stabcas.proofs.algebra.laurent import Ring, term
from stabcas.proofs.algebra.packed import Packed, Span
from stabcas.proofs.reading import Part
from stabcas.proofs.replay import run, tree
from support import all_vectors, span
from support.certificates import certificate_of, finite_codes, sealed


def free(_):
    pass


@pytest.mark.parametrize("q", [2, 3, 4, 6, 7, 8, 9, 15, 16, 17, 1009, 2**61 - 1])
def test_packed_sums_are_exact_in_every_entry(q):
    values = sorted({*range(min(q, 17)), q // 2, q - 2, q - 1})
    pairs = list(itertools.product(values, repeat=2))
    space = Packed(q, len(pairs), free)
    first, second = (space.pack(dict(enumerate(side))) for side in zip(*pairs, strict=True))
    for factor in values:
        expected = {i: c for i, (a, b) in enumerate(pairs) if (c := (a + factor * b) % q)}
        assert space.unpack(space.add(first, second, factor)) == expected


@given(
    st.sampled_from([2, 3, 4, 8, 9]),
    st.lists(st.lists(st.integers(0, 8), min_size=3, max_size=3), max_size=4),
)
def test_a_span_has_the_members_that_brute_force_finds(q, rows):
    space, members = Packed(q, 3, free), span(np.array(rows).reshape(-1, 3), q)
    found = Span(space, (space.pack(dict(enumerate(row))) for row in rows))
    assert found.size == len(members)
    for vector in all_vectors(q, 3).tolist():
        assert (found.remainder(space.pack(dict(enumerate(vector)))) == 0) == (tuple(vector) in members)


TEXTS = st.recursive(
    st.sampled_from(["x", "y^-2", "x ** 3", "5", "(7*x)^-1", "x^0"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{} + {}", "{}-{}", "{}*{}", "(-{} - {})^2"]), inner, inner
    ),
    max_leaves=8,
)


@pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
@given(TEXTS)
def test_the_two_parsers_agree(text):
    expected = {term(0, m): c for m, c in SolverRing(12, "x y")(text).terms.items()}
    assert Ring(12, "xy", free).polynomial(Part(text)) == expected


def require_sharp(certificate, check=stabcas.proofs.check):
    """The replay confirms each true bound, and refutes the next."""
    certificate["evidence"].pop("proof", None)
    assert check(certificate, replay=True).valid
    size, sides = certificate["results"]["n"], certificate["evidence"].get("distance", {})
    for sector, side in sides.items():
        if side["lower"] < size:
            hints = {"symmetries": side["evidence"].get("symmetries", [])}
            raised = sides | {sector: {"lower": side["lower"] + 1, "method": "search", "evidence": hints}}
            evidence = certificate["evidence"] | {"distance": raised}
            report = check(sealed(certificate | {"evidence": evidence}), replay=True)
            assert "of weight below" in report.failures["distance"]


@given(finite_codes(qudits=7))
def test_the_solver_streams_a_proof_of_each_true_bound_and_refutes_the_next(code):
    require_sharp(stabcas.certify(code).certificate(), stabcas.check)


def forced(method, problem):
    search = getattr(run, method)(problem)
    return search if getattr(search, "sets", True) else run.Clusters(problem)


@pytest.mark.parametrize("method", ["any", "Clusters", "Supports", "InformationSets"])
@settings(max_examples=30)
@given(finite_codes(qudits=7))
def test_each_search_finds_the_solver_s_distance(method, code):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "_PROBES", 1)
        if method != "any":
            patch.setattr(run.Graph, "of", lambda _: None)
            patch.setattr(run, "_trees", lambda problem: [forced(method, problem)])
        require_sharp(stabcas.certify(code).certificate())


@pytest.mark.parametrize(
    ("source", "torus"),
    [
        ("toric", [[5, 1], [0, 4]]),
        ("wen-plaquette", [4, 6]),
        ("toric-z4", [4, 3]),
        ({"kind": "bicycle", "qudit_dimension": 5, "f": "1 - 2*x", "g": "1 + y"}, [4, 4]),
    ],
)
def test_a_code_that_is_a_graph_replays_with_no_search_tree(monkeypatch, source, torus):
    monkeypatch.delattr(run, "explore")
    require_sharp(certificate_of(source, torus=torus))


@pytest.mark.parametrize(
    ("source", "torus"),
    [
        ("gross", [6, 6]),
        ("wen-plaquette", [3, 5]),
        ("double-semion", [3, 3]),
        ("twisted-z3", [2, 2]),
        ({"kind": "bicycle", "qudit_dimension": 3, "f": "1 + x + y", "g": "1 + x^2 + x*y"}, [3, 3]),
    ],
)
def test_other_codes_replay_by_a_search(source, torus):
    require_sharp(certificate_of(source, torus=torus))


def test_a_dense_code_replays_by_information_sets():
    """The [47, 24, 11] quadratic residue code is out of the cluster search's reach."""
    squares = {i * i % 47 for i in range(1, 47)}
    hz = [[int((j - i) % 47 not in squares) for j in range(47)] for i in range(47)]
    certificate = certificate_of({"kind": "css", "hz": hz})
    assert (certificate["results"]["k"], certificate["results"]["distance"]) == (24, 11)
    require_sharp(certificate)


def test_repeated_checks_do_not_hide_a_graph(monkeypatch):
    monkeypatch.delattr(run, "explore")
    hz = [[1, -1, 0], [0, 1, -1], [0, -1, 1], [2, -2, 0]]
    require_sharp(certificate_of({"kind": "css", "qudit_dimension": 5, "hz": hz}))


def test_a_long_replay_says_so_before_it_starts():
    certificate = certificate_of("bicycle-288", distance=False)
    side = {"lower": 18, "method": "search"}
    certificate["evidence"]["distance"] = {"x": side, "z": side}
    certificate["results"]["distance_bounds"] = [18, 288]

    def stop(line):
        raise KeyboardInterrupt(line)

    with pytest.raises(KeyboardInterrupt, match="is long, roughly"):
        stabcas.proofs.check(sealed(certificate), replay=True, progress=stop)
