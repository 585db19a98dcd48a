import itertools

import numpy as np
import pytest

from stabcas.cas import InputError, Matrix, Ring
from stabcas.codes import FiniteCode, find_distance
from stabcas.codes.distance.cycles import shortest_cycle
from support import random_codes as codes


@pytest.mark.parametrize("d", [2, 3, 4, 6])
def test_the_shortest_cycle_is_the_lightest_flow_with_a_label(d):
    rng = np.random.default_rng(d)
    flows = np.array(list(itertools.product(range(-1, 2), repeat=8)))
    for _ in range(40):
        tails, heads = rng.integers(0, 7, (2, 8))
        labels = rng.integers(0, d, (2, 8)) * (rng.random((2, 8)) < 0.2)
        incidence = np.eye(7, dtype=int)[tails] - np.eye(7, dtype=int)[heads]
        labelled = flows[~(flows @ incidence % d).any(axis=1) & (flows @ labels.T % d).any(axis=1)]
        cycle = shortest_cycle(tails, heads, Matrix(Ring(d), labels))
        assert (cycle and len(cycle)) == min(np.count_nonzero(labelled, axis=1), default=None)
        if cycle:
            edges, signs = map(list, zip(*cycle, strict=True))
            assert not (signs @ incidence[edges] % d).any()
            assert (labels[:, edges] @ signs % d).any()


@pytest.mark.parametrize("d", [2, 5])
def test_a_label_past_the_first_block_counts(d):
    """Each of many squares has a label of its own, and so has one triangle, last."""
    squares = np.arange(4 * 1100).reshape(-1, 4)
    tails = [*squares.ravel(), -1, -2, -3]
    heads = [*np.roll(squares, 1, axis=1).ravel(), -2, -3, -1]
    labels = Matrix.from_terms(Ring(d), (1101, len(tails)), np.arange(1101), 4 * np.arange(1101))
    assert len(shortest_cycle(tails, heads, labels)) == 3


def test_edges_and_labels_must_match():
    with pytest.raises(InputError, match="2 edges need 2 tails"):
        shortest_cycle([0], [1], Matrix(Ring(2), [[1, 1]]))


@pytest.mark.parametrize("d", [2, 3, 4, 15, 1000003, 2**31 + 11])
def test_a_toric_code_is_found_under_single_qudit_cliffords(d):
    code = codes.bicycle(d, "1 - x", "1 - y", [7, 5])
    code = codes.disguised(np.random.default_rng(d), code) if d < 2**31 else code
    found = find_distance(code)
    codes.assert_witnessed(code, found)
    assert (found.overall.exact, found.overall.method) == (5, "cycle")


@pytest.mark.parametrize("d", [2, 5, 9])
def test_loose_ends_rescaling_and_repeated_checks_still_make_a_graph(d):
    rng, ring = np.random.default_rng(d), Ring(d)

    def chain(n):
        units = [rng.choice([1, 2, 4] if d > 2 else [1], (n - 1, 1)) for _ in range(2)]
        return Matrix(
            ring, units[0] * np.eye(n - 1, n, dtype=int) + units[1] * np.eye(n - 1, n, 1, dtype=int)
        )

    a, b, unit = chain(4), chain(6), lambda n: Matrix.identity(ring, n)
    hx = Matrix.hstack(a.kron(unit(6)), unit(3).kron(b.T))
    hz = Matrix.hstack(unit(4).kron(b), -a.T.kron(unit(5)))
    found = find_distance(code := FiniteCode.css(Matrix.vstack(hx, hx[:2, :]), hz))
    codes.assert_witnessed(code, found)
    assert [(side.exact, side.method) for side in (found.x, found.z)] == [(6, "cycle"), (4, "cycle")]


def test_columns_that_no_rescaling_fixes_are_searched():
    """Two triangles of sums, joined by an edge: neither cycle is a codeword, but the whole is."""
    ends = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
    hz = Matrix(Ring(3), [[int(vertex in edge) for edge in ends] for vertex in range(6)])
    found = find_distance(FiniteCode.css(None, hz)).overall
    assert found.exact == 7
    assert found.method != "cycle"


def test_a_surface_code_of_ten_thousand_qubits():
    found = find_distance(codes.bicycle(2, "1 + x", "1 + y", [100, 50]))
    assert (found.x.exact, found.z.exact) == (50, 50)
