"""The parameters of the toric and the cyclic codes, and the distances that the paper conjectures."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix
from stabcas.codes import FiniteCode, find_distance
from stabcas.constructions import surfaces
from stabcas.theorems.statements.searches import bare, searched_distance
from stabcas.theorems.statements.surfaces.cases import PAPER
from stabcas.theorems.strategies.surfaces import cyclic_parameters, glued_maps, surface_codes, tori
from stabcas.theorems.theorem import agree, require, selective_theorem, theorem

_COPRIME = [(a, b) for b in range(2, 7) for a in range(1, b) if math.gcd(a, b) == 1 and a + b < 9]
_PAIRS = st.tuples(st.integers(0, 20), st.integers(0, 20))
_DETECTS = "the distance is 2 or more"


class Parameters(NamedTuple):
    n: int
    k: int | None
    distance: int


def _parameters(code: FiniteCode) -> Parameters:
    return Parameters(code.n, bare(code).k, searched_distance(code))


@theorem(st.sampled_from(_COPRIME), source=f"{PAPER}, Theorem 3.9", real=_DETECTS)
def cyclic_toric_parameters(case: tuple[int, int]) -> bool:
    """For coprime a < b, the cyclic toric code on n = a² + b² qubits is cyclic. It is [[n, 1, a + b]] if n is
    odd, and [[n, 2, b]] if n is even."""
    (a, b), code = case, surfaces.cyclic_toric_code(*case)
    n, found = a * a + b * b, _parameters(code)
    agree(found, (n, 1, a + b) if n % 2 else (n, 2, b), "n, k and d")
    require(code.is_symmetry(np.roll(np.arange(n), 1)), "a cyclic shift keeps the code")
    return found.distance > 1


@selective_theorem(
    st.tuples(st.integers(2, 6), st.integers(2, 6)),
    "each side is 3 or more",
    lambda sides: min(sides) > 2,
    source=f"{PAPER}, Eqs. 33 and 34",
)
def rotated_toric_parameters(sides: tuple[int, int]) -> None:
    """The m×n rotated toric code has distance min(m, n). It encodes two qubits if both are even, or else
    one."""
    m, n = sides
    agree(
        _parameters(surfaces.rotated_toric_code(sides)),
        (m * n, 1 + (m % 2 == n % 2 == 0), min(sides)),
        "n, k and d",
    )


def _has_even_sums(periods: list[list[int]]) -> bool:
    return not any(sum(period) % 2 for period in periods)


def _shortest_period(periods: list[list[int]]) -> int:
    (a, b), (c, d) = periods
    area = abs(a * d - b * c)
    multiples = (pair for pair in product(range(-area, area + 1), repeat=2) if any(pair))
    return min(max(abs(i * a + j * c), abs(i * b + j * d)) for i, j in multiples)


@selective_theorem(
    tori(7),
    f"both periods have even sums, and {_DETECTS}",
    lambda periods: _has_even_sums(periods) and _shortest_period(periods) > 1,
    source=f"{PAPER}, Eqs. 36–38",
    examples=40,
)
def general_rotated_toric_parameters(periods: list[list[int]]) -> None:
    """The code has a qubit for each unit of area. If both periods have even sums it encodes two, with the
    distance of the shortest period in the maximum norm; otherwise it encodes one."""
    code, ((a, b), (c, d)) = surfaces.rotated_toric_code(periods), periods
    even = _has_even_sums(periods)
    agree((code.n, bare(code).k), (abs(a * d - b * c), 1 + even), "n and k")
    if even:
        agree(searched_distance(code), _shortest_period(periods), "the distance")


@selective_theorem(
    st.tuples(st.integers(2, 5), st.integers(2, 5)),
    "each side is 3 or more",
    lambda sides: min(sides) > 2,
    source=f"{PAPER}, Lemma 5.1",
    examples=10,
)
def disjoint_supports(sides: tuple[int, int]) -> None:
    """Each logical operator of a rotated toric code moves into any one row and column, which bounds the
    distance by the number of either."""
    code, grid = surfaces.rotated_toric_code(sides), np.arange(math.prod(sides)).reshape(sides)
    logicals, lines = code.logical_generators, [grid.tolist(), grid.T.tolist()]
    bound = min(surfaces.disjointness_bound(code, logicals[:, j], lines) for j in range(logicals.width))
    agree(bound, searched_distance(code), "the distance")


@selective_theorem(
    cyclic_parameters(),
    "p or q shares a factor with n",
    lambda case: math.gcd(case[0], case[1] * case[2]) > 1,
    source=f"{PAPER}, Lemma F.2, Theorem F.3",
    examples=40,
)
def cyclic_code_dimension(case: tuple[int, int, int, int]) -> None:
    """The (n, p, q, r) cyclic code encodes gcd(p, n)·gcd(q, n) / gcd(lcm(p, q), n) qubits."""
    (n, p, q, _), code = case, surfaces.cyclic_code(*case)
    formula = math.gcd(p, n) * math.gcd(q, n) // math.gcd(math.lcm(p, q), n)
    agree((bare(code).k, code.k), (formula, formula), "k, by rank and as the code states it")


@selective_theorem(
    _PAIRS, "s and t differ", lambda case: case[0] != case[1], source=f"{PAPER}, Lemma F.10, Theorem F.11"
)
def two_parameter_dimension(case: tuple[int, int]) -> None:
    """The (s, t) cyclic code encodes two qubits if s and t are odd, or else one. Swapping them keeps n, k
    and d."""
    found = _parameters(surfaces.two_parameter_cyclic_code(*case))
    agree(found.k, 1 + case[0] * case[1] % 2, "k")
    agree(found, _parameters(surfaces.two_parameter_cyclic_code(*case[::-1])), "n, k and d")


@selective_theorem(
    _PAIRS,
    "s + t is even, since otherwise none of the three is claimed",
    lambda case: sum(case) % 2 == 0,
    source=f"{PAPER}, Theorem F.13",
    examples=80,
)
def two_parameter_uniform_stabilizers(case: tuple[int, int]) -> None:
    """All-Z is a stabilizer of the (s, t) code just if (s, t) = (3, 1) modulo 4, all-X just if it is (1,
    3), and all-Y just if both are even."""
    code, residues = surfaces.two_parameter_cyclic_code(*case), (case[0] % 4, case[1] % 4)
    uniform = [Matrix(code.ring, [[x]] * code.n + [[z]] * code.n) for x, z in ((0, 1), (1, 0), (1, 1))]
    expected = [residues == (3, 1), residues == (1, 3), case[0] % 2 == case[1] % 2 == 0]
    agree([operator in code.group for operator in uniform], expected, "whether Z, X and Y are stabilizers")


@selective_theorem(
    st.tuples(st.integers(0, 20), st.integers(0, 2)),
    "s is 1 or more, so that the code is not one of the three smallest",
    lambda case: case[0] > 0,
    source=f"{PAPER}, Theorem F.14",
)
def two_parameter_distance(case: tuple[int, int]) -> None:
    """The (s, t) code has distance 2 if t is s or s + 2, and distance 3 if t is s + 1."""
    s, gap = case
    agree(searched_distance(surfaces.two_parameter_cyclic_code(s, s + gap)), 2 + gap % 2, "the distance")


@theorem(
    st.one_of(
        st.sampled_from(_COPRIME[:3]).map(lambda ab: surfaces.cyclic_toric_code(*ab)),
        st.tuples(st.integers(2, 4), st.integers(2, 4)).map(surfaces.rotated_toric_code),
        st.builds(surfaces.rotated_surface_code, st.integers(2, 3), st.integers(2, 3)),
    ),
    wider=surface_codes(glued_maps(3)),
    source=f"{PAPER}, Sec. 6",
    hypotheses=lambda code: bool(code.k),
    real="the outer code has distance 2 or more",
)
def concatenation_with_422(code: FiniteCode) -> bool:
    """Two copies of an [[n, k, d]] code, concatenated with [[4,2,2]], make a [[4n, 2k, 2d]] code."""
    (n, k, distance), larger = _parameters(code), surfaces.concatenated_with_422(code)
    agree(_parameters(larger), (4 * n, 2 * (k or 0), 2 * distance), "n, k and d")
    found = find_distance(larger, threads=1)
    agree(found and found.overall.exact, 2 * distance, "the distance that the construction gives")
    return distance > 1


@theorem(
    st.tuples(st.sampled_from([3, 5, 7]), st.integers(1, 3)),
    source=f"{PAPER}, Sec. 5.4",
    conjecture="s ≤ 7 and t ≤ 3",
    examples=9,
    real=_DETECTS,
)
def stellated_distance(case: tuple[int, int]) -> bool:
    """For odd s, the planar stellated code is [[st(t + 1) + (s − 1)/2, (s − 1)/2, 2t + 1]]."""
    s, t = case
    found = _parameters(surfaces.stellated_code(s, t))
    agree(found, (s * t * (t + 1) + s // 2, s // 2, 2 * t + 1), "n, k and d")
    return found.distance > 1


@theorem(
    st.tuples(st.sampled_from([3, 5, 7]), st.integers(1, 3)),
    source=f"{PAPER}, Sec. 5.4",
    conjecture="s ≤ 7 and t ≤ 3",
    examples=9,
    real=_DETECTS,
)
def high_genus_stellated_distance(case: tuple[int, int]) -> bool:
    """For odd s, the stellated code on a surface of genus (s − 1)/2 is [[st² + s − 2, s − 1, 2t]]."""
    s, t = case
    found = _parameters(surfaces.high_genus_stellated_code(s, t))
    agree(found, (s * t * t + s - 2, s - 1, 2 * t), "n, k and d")
    return found.distance > 1


@theorem(
    st.tuples(st.integers(1, 4), st.sampled_from([3, 5, 7])),
    source=f"{PAPER}, Sec. 5.4",
    conjecture="k ≤ 4 and size ≤ 7",
    examples=12,
    real=_DETECTS,
)
def circle_packing_distance(case: tuple[int, int]) -> bool:
    """The circle-packing code, as reconstructed here, encodes k qubits with the distance that is its size."""
    found = _parameters(surfaces.circle_packing_code(*case))
    agree(found[1:], case, "k and d")
    return found.distance > 1
