"""Subsystem codes, error models and the pure distance, which share one search."""

import itertools
import math
from collections import Counter

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode, LatticeCode, commutators, find_distance, weights
from stabcas.codes.error_model import ErrorModel
from stabcas.codes.pure import pure
from stabcas.codes.spins import DOWN, LEFT
from stabcas.constructions.models.bulk import toric_code
from stabcas.theorems.strategies.lattices import disguises
from stabcas.theorems.theorem import agree, theorem


def _arrays(d: int, height: int, width: int) -> st.SearchStrategy[Array]:
    """Uniformly random ones. Arrays that shrink entry by entry are mostly zero, and test nothing."""
    return st.integers(0, 2**32).map(lambda seed: np.random.default_rng(seed).integers(0, d, (height, width)))


def _words(rows: Array, d: int = 2) -> Array:
    """Every combination of the rows, once."""
    factors = np.array([*itertools.product(range(d), repeat=len(rows))]).reshape(d ** len(rows), len(rows))
    return np.unique(factors @ rows % d, axis=0)


def _least_weight(rows: Array) -> int:
    return int(_words(rows)[1:].sum(axis=1).min())


def _distance(code: FiniteCode) -> int | None:
    found = find_distance(code)
    return found.overall.exact if found else None


@st.composite
def _low_rank_arrays(draw: st.DrawFn) -> Array:
    height, width, rank = draw(st.integers(5, 7)), draw(st.integers(5, 7)), draw(st.integers(1, 2))
    return np.asarray(draw(_arrays(2, height, rank)) @ draw(_arrays(2, rank, width)) % 2)


def _distance_by_bravyi(table: Array) -> int:
    return min(_least_weight(table), _least_weight(table.T))


@theorem(
    _low_rank_arrays().filter(lambda table: table.any() and _distance_by_bravyi(table) > 1),
    source="arXiv:1008.1029",
    real="the distance is at least 2",
)
def generalized_bacon_shor(table: Array) -> bool:
    """With a qubit at each 1 of a matrix, XX along its rows and ZZ along its columns, k is the rank, and the
    distance is the least weight in its row space or its column space."""
    places = np.argwhere(table)
    unit = np.eye(2 * len(places), dtype=np.int64)
    gauge = [
        unit[half * len(places) + a] + unit[half * len(places) + b]
        for half in (0, 1)
        for a, b in itertools.combinations(range(len(places)), 2)
        if places[a, half] == places[b, half]
    ]
    code = FiniteCode.subsystem(Matrix(Ring(2), np.array(gauge).T))
    agree(2 ** (code.k or 0), len(_words(table)), "the size of the row space")
    agree(_distance(code), _distance_by_bravyi(table), "the distance")
    return _distance_by_bravyi(table) > 1


@st.composite
def _gauge_groups(draw: st.DrawFn) -> Matrix:
    d, n = draw(st.sampled_from([2, 3, 4, 6])), draw(st.integers(3, 4))
    return Matrix(Ring(d), draw(_arrays(d, 2 * n, draw(st.sampled_from([3, 4])))))


@theorem(
    _gauge_groups().filter(lambda gauge: commutators(gauge, gauge)),
    wider=_gauge_groups(),
    source="arXiv:quant-ph/0508131",
    real="there is a gauge qudit",
)
def subsystem_decomposition(gauge: Matrix) -> bool:
    """The gauge group has |S|·g² elements and its commutant |S|·l², for gauge and logical spaces of
    dimensions g and l."""
    d, n, code = gauge.ring.modulus, gauge.height // 2, FiniteCode.subsystem(gauge)
    group = _words(gauge.to_array().T, d)
    x, z = np.vsplit(gauge.to_array(), 2)
    centre = int((~((group[:, :n] @ z - group[:, n:] @ x) % d).any(axis=1)).sum())
    agree(len(_words(code.stabilizers.to_array().T, d)), centre, "the order of the stabilizer group")
    agree(centre * math.prod(code.gauge_dimensions) ** 2, len(group), "the order of the gauge group")
    agree(centre * code.degeneracy**2, d ** (2 * n) // len(group), "the order of its commutant")
    return bool(code.gauge_dimensions)


@st.composite
def _codes_with_an_anyon(draw: st.DrawFn) -> tuple[LatticeCode, tuple[int, ...]]:
    d = draw(st.integers(2, 6))
    anyon = (draw(st.integers(1, d - 1)), draw(st.integers(0, d - 1)))
    return draw(disguises(toric_code(d), depth=2)), anyon


@theorem(_codes_with_an_anyon(), source="arXiv:2211.03798", real="the anyon is not the trivial one")
def gauging_out_an_anyon(given: tuple[LatticeCode, tuple[int, ...]]) -> bool:
    """Once an anyon's hops join the gauge group, the anyons are those that braid trivially with it, and the
    transparent ones are its multiples among them."""
    code, anyon = given
    form, column = code.anyons.form, Matrix(code.ring, [[a] for a in anyon])
    hops = [code.anyons.hop(step).operators @ column for step in (LEFT, DOWN)]
    after = LatticeCode.subsystem(Matrix.hstack(code.stabilizers, *hops)).anyons.form
    d = code.qudit_dimension
    kept = [other for other in itertools.product(range(d), repeat=2) if not form.braiding(anyon, other)]
    multiples = {tuple(k * a % d for a in anyon) for k in range(d)}
    agree(after.spin_counts(), dict(Counter(map(form.spin, kept))), "the spins")
    agree(after.radical.size, len(multiples.intersection(kept)), "the number of transparent anyons")
    return any(anyon)


@st.composite
def _error_models(draw: st.DrawFn) -> tuple[Array, Array]:
    faults = draw(st.integers(9, 12))
    return draw(_arrays(2, faults - 3, faults)), draw(_arrays(2, draw(st.sampled_from([2, 1])), faults))


def _fewest_faults(model: tuple[Array, Array]) -> int | None:
    detectors, observables = model
    sets = _words(np.eye(detectors.shape[1], dtype=np.int64))
    unseen = sets[~(sets @ detectors.T % 2).any(axis=1) & (sets @ observables.T % 2).any(axis=1)]
    return min(unseen.sum(axis=1).tolist(), default=None)


@theorem(
    _error_models().filter(lambda model: (_fewest_faults(model) or 0) > 1),
    wider=_error_models(),
    source="arXiv:2103.02202",
    real="the distance is at least 2",
)
def distance_of_an_error_model(model: tuple[Array, Array]) -> bool:
    """The search finds the fewest faults that flip an observable and no detector, as listing all sets
    does."""
    (detectors, observables), least = model, _fewest_faults(model)
    found = _distance(ErrorModel.of(Matrix(Ring(2), detectors), Matrix(Ring(2), observables)))
    agree(found, least, "the distance")
    return least is not None and least > 1


@st.composite
def _graph_codes(draw: st.DrawFn) -> FiniteCode:
    """The stabilizers of a graph state, or their differences, which encode one qudit."""
    d, n = draw(st.sampled_from([3, 2])), draw(st.integers(6, 7))
    edges = np.triu(draw(_arrays(d, n, n)), 1)
    generators = np.vstack([np.eye(n, dtype=np.int64), edges + edges.T])
    return FiniteCode(Matrix(Ring(d), np.diff(generators) if draw(st.booleans()) else generators))


def _has_no_lone_qudit(code: FiniteCode) -> bool:
    """Whether every Pauli on one qudit violates a stabilizer, which for prime d takes two independent
    rows."""
    x, z = np.vsplit(code.stabilizers.to_array(), 2)
    minors = x[:, :, None] * z[:, None, :] - z[:, :, None] * x[:, None, :]
    return bool((minors % code.qudit_dimension).any(axis=(1, 2)).all())


@theorem(
    _graph_codes().filter(_has_no_lone_qudit),
    wider=_graph_codes(),
    source="arXiv:quant-ph/9608006",
    real="the pure distance is at least 2",
)
def pure_distance(code: FiniteCode) -> bool:
    """The pure distance is the lesser of the distance and the weight of the lightest stabilizer."""
    group = _words(code.stabilizers.to_array().T, code.qudit_dimension)
    lightest = int(weights(Matrix(code.ring, group[1:].T)).min())
    expected = min(lightest, _distance(code) or lightest)
    agree(_distance(pure(code)), expected, "the pure distance")
    return expected > 1
