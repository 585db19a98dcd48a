import pytest
from hypothesis import Phase, find, settings

from stabcas.theorems.strategies import surfaces

QUICK = settings(max_examples=500, derandomize=True, database=None, phases=[Phase.generate])
HARD_CASES = {
    "non-orientable with twists": lambda graph: not graph.orientable and len(graph.twists),
    "orientable of genus 2": lambda graph: graph.orientable and graph.genus >= 2,
    "planar with twists": lambda graph: graph.genus == 0 and len(graph.twists) > 2,
    "no twists and no checkerboard": lambda graph: not len(graph.twists) and not graph.checkerboardable,
    "checkerboardable of degree 6": lambda graph: graph.checkerboardable and graph.degrees.max() >= 6,
    "a loop": lambda graph: (graph.ends[:, 0] == graph.ends[:, 1]).any(),
    "a face of one edge": lambda graph: graph.face_degrees.min() == 1,
}


@pytest.mark.parametrize("case", HARD_CASES)
def test_the_maps_reach_the_hard_cases(case):
    assert HARD_CASES[case](find(surfaces.maps(), HARD_CASES[case], settings=QUICK))


def test_the_codes_reach_lists_that_cannot_be_split():
    def unsplit(code):
        return code.structure.layout.split.map.degrees.max() > 4 and code.k and not code.is_css

    assert find(surfaces.surface_codes(own_lists=True), unsplit, settings=QUICK).structure.lists


def test_a_map_shrinks_to_one_vertex():
    shrinking = settings(QUICK, phases=[Phase.generate, Phase.shrink], max_examples=100)
    assert find(surfaces.glued_maps(), lambda graph: not graph.orientable, settings=shrinking).edges <= 3
