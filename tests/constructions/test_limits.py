"""A construction stops when its time is up, and refuses what is too large before it builds."""

from pathlib import Path

import pytest

import stabcas
from stabcas.cas import LimitError, TimeLimitError, time_limit
from stabcas.cas.complexes import TensorProduct
from stabcas.constructions import polling, surfaces
from stabcas.constructions.surfaces import cyclic
from stabcas.constructions.surfaces.families import torus_map
from stabcas.constructions.surfaces.maps.polygons import glued_map
from stabcas.constructions.surfaces.maps.trees import spanning_tree

FILES = Path(__file__).parent / "limits"
CHAIN = {
    "kind": "css",
    "hz": {"shape": [399, 400], "entries": [[i, i + j, 1] for i in range(399) for j in (0, 1)]},
}
LINES = {"kind": "lattice", "variables": ["x"], "stabilizers": [{"z": ["1 + x"] * 40}]}
SIDE = 64


@pytest.mark.parametrize("name", ["slow-condensation.toml", "slow-surface.toml"])
def test_loading_stops_when_the_time_is_up(name):
    with time_limit(0), pytest.raises(TimeLimitError):
        stabcas.load(FILES / name)


def square(i, j):
    return [(i, j), (i, (j + 1) % SIDE), ((i + 1) % SIDE, (j + 1) % SIDE), ((i + 1) % SIDE, j)]


@pytest.mark.parametrize(
    ("work", "passes"),
    [
        (lambda _: surfaces.map_from_faces([square(i, j) for i in range(SIDE) for j in range(SIDE)]), 10),
        (lambda _: glued_map([[(i, True), ((i + 1) % SIDE**2, False)] for i in range(SIDE**2)]), 4),
        (lambda graph: surfaces.automorphisms(graph), 8),
        (lambda graph: surfaces.lists_by_faces(graph, "XZXZ"), 8),
        (lambda graph: spanning_tree(graph.neighbours), 3),
        (lambda _: surfaces.rotated_surface_code(SIDE), 20),
    ],
)
def test_each_pass_over_a_map_looks_at_the_clock_as_it_goes(work, passes, monkeypatch):
    looks = []
    monkeypatch.setattr(polling, "check_time", lambda: looks.append(1))
    work(torus_map(stabcas.cas.Sublattice([SIDE, SIDE])))
    assert len(looks) >= passes * SIDE**2 // polling.STEPS_BETWEEN_CHECKS


@pytest.mark.parametrize(
    ("source", "count"),
    [
        (FILES / "large-koszul.json", "1,608,750 qudits"),
        ({"kind": "koszul", "polynomials": ["(1 + x)^63"] * 16}, "33,554,432 terms"),
        (
            {"kind": "lifted", "a": [["x"] * 40] * 40, "b": [["x"] * 40] * 40, "torus": [400]},
            "1,280,000 qudits",
        ),
        ({"product": "hypergraph", "left": CHAIN, "right": CHAIN, "route": "layers"}, "319,201 qudits"),
        ({"product": "tensor", "left": CHAIN, "right": LINES, "torus": [100]}, "1,600,000 qudits"),
        ({"product": "tensor", "left": CHAIN, "right": LINES | {"torus": [100]}}, "1,600,000 qudits"),
        ({"product": "concatenated", "left": CHAIN, "right": LINES, "torus": [100]}, "1,600,000 qudits"),
    ],
)
def test_a_product_past_a_limit_is_refused_before_any_of_it_is_built(source, count, monkeypatch):
    monkeypatch.delattr(TensorProduct, "complex")
    with pytest.raises(LimitError, match=count):
        stabcas.load(source if isinstance(source, Path) else {"kind": "product"} | source)


def test_a_small_cell_may_have_any_torus():
    keys = {"kind": "koszul", "polynomials": ["1 + x", "1 + y", "1 + z"], "torus": [1000] * 3}
    assert stabcas.load(keys).qudit_count == 3 * 10**9


def test_blocks_of_four_past_the_limit_are_refused_before_they_are_built(monkeypatch):
    outer = surfaces.cyclic_code(250_001, 1, 3, 1)
    monkeypatch.delattr(cyclic, "Matrix")
    with pytest.raises(LimitError, match="1,000,004 qudits"):
        surfaces.concatenated_with_422(outer)
