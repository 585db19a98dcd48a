import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cli import main
from stabcas.constructions.products import lifted_product
from stabcas.constructions.surfaces import rotated_surface_code
from stabcas.pictures.charts import k_on_boxes
from stabcas.pictures.cubes import qudit_sites
from stabcas.pictures.grid import marks_of, places_of
from stabcas.pictures.protograph import lifted_factors
from stabcas.pictures.tiling import lay_out
from stabcas.sweeps import Ranking, Row

pytest.importorskip("matplotlib")
PATCH = {
    "kind": "patch",
    "bulk": "toric",
    "size": [3, 3],
    "left": "e",
    "right": "e",
    "top": "m",
    "bottom": "m",
}


def texts(figure):
    return [text.get_text() for axes in figure.axes for text in axes.texts]


def test_each_pauli_of_each_term_is_drawn_with_its_power():
    assert sorted(texts(stabcas.draw("gross"))) == ["X"] * 6 + ["Z"] * 6
    assert sorted(texts(stabcas.draw("toric-z4"))) == sorted(["X", "X⁻¹", "Z", "Z⁻¹"] * 2)


def test_the_toric_code_is_a_star_and_a_plaquette():
    code = stabcas.load("toric")
    star, plaquette = (places_of(marks_of(code.terms[:, j]), 2) for j in (0, 1))
    assert star.mean(axis=0).tolist() == [0, 0] and plaquette.mean(axis=0).tolist() == [0.5, 0.5]


def test_a_string_has_a_star_at_each_end():
    (axes,) = stabcas.draw("toric", anyon=[1, 0], length=5).axes
    (stars,) = [drawn.get_offsets() for drawn in axes.collections if drawn.zorder == 6]
    ends = sorted(stars[:, 0])
    paulis = [text.get_position()[0] for text in axes.texts if text.get_text() in "XZ"]
    assert ends[1] - ends[0] == len(paulis) == 5 and all(ends[0] < x < ends[1] for x in paulis)


@pytest.mark.parametrize("show", ["boundary", "defect"])
def test_the_terms_at_a_cut_stand_beside_the_bulk(show):
    built = (stabcas.boundaries if show == "boundary" else stabcas.defects)("toric").build(2)
    for figure in (stabcas.draw("toric", show=show, condense=2), stabcas.draw(built)):
        assert len(figure.axes) == 2 + built.terms.width
        assert len(texts(figure)) == 8 + sum(built.weights)


def panel_texts(figure):
    return [sorted(text.get_text() for text in axes.texts) for axes in figure.axes]


def tiles(axes):
    (drawn,) = [each for each in axes.collections if type(each).__name__ == "PolyCollection"]
    return drawn.get_paths()


def test_a_patch_shows_its_checks_its_edges_and_logical_operators_of_the_least_weight():
    figure = stabcas.draw(stabcas.load(PATCH))
    checks, *logicals = panel_texts(figure)
    assert figure.get_suptitle().endswith("[[13,1,3]]") and logicals == [[*"XXX"], [*"ZZZ"]]
    assert checks[:12] == [*"XXXXXXZZZZZZ"] and len(tiles(figure.axes[0])) == 12
    # A string of Z ends where e condenses, so the two lie along one axis.
    ends = [text.get_position() for text in figure.axes[0].texts if text.get_text() == "condenses e"]
    string = [text.get_position() for text in figure.axes[2].texts]
    assert len(ends) == 2 and np.ptp(ends, axis=0).argmax() == np.ptp(string, axis=0).argmax() == 0


def test_checks_that_overlap_are_shown_by_examples():
    keys = {"kind": "planar", "f": "x*y^2 + x^2*y^2 + 1", "g": "y + y^2 + x", "size": [6, 8]}
    code = stabcas.load(keys)
    figure = stabcas.draw(code)
    assert figure.axes[0].get_title() == f"some of the {code.css_checks[0].height} X checks"
    assert set(panel_texts(figure)[0]) == {"X"} and len(tiles(figure.axes[0])) > 1


@pytest.mark.parametrize("rows, columns", [(2, 2), (3, 6), (6, 3), (4, 4)])
def test_the_rotated_surface_code_is_a_straight_grid_whose_tiles_are_its_checks(rows, columns):
    code = rotated_surface_code(rows, columns)
    (axes,) = stabcas.draw(code).axes
    places = axes.collections[-1].get_offsets().round(9).tolist()
    assert places == [[j, -i] for i in range(rows) for j in range(columns)]
    drawn = [[int(place in tile.vertices.round(9).tolist()) for place in places] for tile in tiles(axes)]
    x, z = np.split(code.checks.to_array(), 2, axis=1)
    assert drawn == (x + z).tolist()
    assert [text.get_text() for text in axes.texts] == ["X" if row.any() else "Z" for row in x]


def test_the_x_cube_model_is_a_cube_and_three_crosses():
    code = stabcas.load("x-cube")
    assert (
        qudit_sites(code).tolist()
        == qudit_sites(stabcas.load("toric-3d")).tolist()
        == (np.eye(3) / 2).tolist()
    )
    figure = stabcas.draw(code)
    assert panel_texts(figure)[:4] == [["X"] * 12, *[["Z"] * 4] * 3]
    places = np.array([text.get_position() for text in figure.axes[0].texts])
    assert np.sort(np.linalg.norm(places[:, None] - places, axis=2))[:, 1].min() > 0.2


def test_haahs_code_has_two_qubits_on_each_corner():
    letters = sorted(stabcas.draw("haah-cubic").axes[0].texts, key=lambda text: text.get_position()[::-1])
    pairs = [a.get_text() + b.get_text() for a, b in zip(letters[::2], letters[1::2], strict=True)]
    assert sorted(pairs) == ["IX"] * 3 + ["XI"] * 3 + ["XX"]


def test_a_term_in_four_variables_loses_no_pauli():
    assert sum(text in ("X", "Z") for text in texts(stabcas.draw("toric-4d"))) == 8 * 6


@pytest.mark.parametrize("d", [2, 3])
def test_a_lifted_product_is_drawn_as_its_protograph(d):
    ring = Ring(d, "x")
    a, b = Matrix(ring, [["1", "x^2", "0"], ["x^-1", "1 + x", "x^3"]]), Matrix(ring, [["x^4", "x^5"]])
    code = lifted_product(a, b, [7])
    assert lifted_factors(code) == (a, b) and lifted_factors(stabcas.load("x-cube")) is None
    figure = stabcas.draw(code)
    assert panel_texts(figure)[:2] == [sorted(["1", "x²", "x⁻¹", "1+x", "x³"]), ["x⁴", "x⁵"]]
    edges = [len(each.get_segments()) for each in figure.axes[2].collections if each.zorder == 1]
    assert sum(edges) == sum(bool(entry) for row in code.terms.tolist() for entry in row)


@pytest.mark.parametrize(
    "name, show", [("toric", "terms"), ("toric", "anyons"), ("rotated-surface", "surface")]
)
def test_a_title_can_be_set_or_left_out(name, show, tmp_path):
    def written(*flags):
        assert main(["draw", name, "--show", show, "-o", str(tmp_path / "a.svg"), *flags]) == 0
        return [node.text or "" for node in ElementTree.parse(tmp_path / "a.svg").iterfind(".//{*}text")]

    own, bare, given = written(), written("--no-title"), written("--title", "<$d$>")
    assert len(own) == len(given) == len(bare) + 1 and set(given) - set(bare) == {"<$d$>"}


@pytest.mark.parametrize("name", ["cyclic-toric", "stellated-torus", "hyperbolic-20", "stellated-genus-2"])
def test_the_faces_of_a_closed_surface_fit_together(name):
    graph = stabcas.load(name).structure.map
    tiles = lay_out(graph, None)
    assert sorted(tile.face for tile in tiles if tile.first) == [*range(graph.faces)]
    # A vertex that is reached by any way round lands on one spot, so copies of it coincide or lie far apart.
    spots = np.array([corners[0] for tile in tiles[:60] for corners in tile.triangles])
    gaps = abs(spots[:, None] - spots)
    assert not ((gaps > 1e-6) & (gaps < 1e-3)).any()
    assert graph.euler_characteristic == 0 or abs(spots).max() < 1


def test_a_regular_map_has_the_edge_length_of_its_tiling():
    vertex, middle, _ = lay_out(stabcas.load("hyperbolic-20").structure.map, None)[0].triangles[0]
    half = 2 * np.arctanh(abs((vertex - middle) / (1 - np.conj(middle) * vertex)))
    assert np.cosh(half) == pytest.approx(np.cos(np.pi / 5) / np.sin(np.pi / 4))


def test_a_surface_shows_the_pauli_in_each_corner():
    code = stabcas.load("cyclic-toric")
    assert sorted(texts(stabcas.draw(code))) == ["X"] * 26 + ["Z"] * 26
    assert "twist" in [text.get_text() for text in stabcas.draw("triangle").legends[0].texts]


def test_a_tanner_graph_has_an_edge_for_each_pauli():
    (axes,) = stabcas.draw("toric-z2", show="tanner").axes
    assert (
        sum(len(drawn.get_segments()) for drawn in axes.collections if hasattr(drawn, "get_segments")) == 72
    )


def test_the_table_has_the_spins_of_the_double_semion():
    assert sorted(texts(stabcas.draw("double-semion", show="anyons"))[:4]) == ["0", "0", "1/4", "3/4"]


@pytest.mark.parametrize("name", ["gross", "wen-plaquette", "color-not-topological"])
def test_the_map_of_k_agrees_with_the_finite_codes(name):
    code = stabcas.load(name)
    assert k_on_boxes(code, (6, 3)).tolist() == [
        [code.on_torus([x, y]).k for x in range(1, 7)] for y in (1, 2, 3)
    ]


@pytest.mark.parametrize("results", ["rows.jsonl", "rows.csv"])
def test_a_sweep_is_drawn_from_its_results(results, tmp_path):
    family = {"kind": "bicycle", "f": "1+x", "g": "1+y", "torus": ["{l}", "{l}"], "parameters": {"l": [2, 3]}}
    stabcas.sweep(family, output=tmp_path / results, workers=1)
    assert main(["draw", str(tmp_path / results), "-o", str(tmp_path / "front.svg")]) == 0
    assert "[[18,2,3]]" in (tmp_path / "front.svg").read_text()


@pytest.mark.parametrize(("suffix", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_a_picture_is_the_same_file_each_time(suffix, start, tmp_path):
    first, second = (tmp_path / f"{name}.{suffix}" for name in "ab")
    assert main(["draw", "toric", "-o", str(first)]) == main(["draw", "toric", "-o", str(second)]) == 0
    assert first.read_bytes() == second.read_bytes() and first.read_bytes().startswith(start)


@pytest.mark.parametrize("show", ["terms", "anyons", "degeneracy", "tanner"])
def test_a_name_stays_text(show, tmp_path):
    name = r"</text><script>$\frac{$ & $x$"
    code = stabcas.load({"kind": "bicycle", "f": "1+x", "g": "1+y", "name": name + "\x1b"})
    stabcas.draw(
        code, tmp_path / "a.svg", show=show, torus=[2, 2] if show in ("degeneracy", "tanner") else None
    )
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert any((node.text or "").startswith(name + r"\x1b") for node in root.iter())
    assert not any(node.tag.endswith("script") for node in root.iter())


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("toric", {"path": "a.jpg"}, "ends in .svg"),
        ("toric", {"show": "term"}, "did you mean 'terms'"),
        ("toric", {"show": "surface"}, "it has terms, string"),
        ("toric", {"show": "tanner"}, "no torus"),
        ("toric", {"title": False}, "title must be a string"),
        ("toric", {"anyon": [1]}, "2 coordinates"),
        ("toric", {"torus": [3, 3]}, "give --show"),
        ("toric", {"show": "degeneracy", "torus": [100, 100]}, "past the limit"),
        ("toric", {"show": "tanner", "torus": [100, 100]}, "past the limit"),
        ("toric", {"show": "string", "length": 10**6}, "past the limit"),
        ("color-not-topological", {"show": "anyons"}, "not topological"),
        ("haah-cubic", {"show": "degeneracy"}, "two variables"),
    ],
)
def test_a_picture_that_cannot_be_drawn_is_refused(name, options, cause):
    with pytest.raises(LimitError if "limit" in cause else InputError, match=cause):
        stabcas.draw(name, **options)


def test_without_matplotlib_the_command_says_what_to_install(monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["draw", "toric", "-o", str(tmp_path / "a.svg")]) == 2
    assert "pip install 'stabcas[plot]'" in capsys.readouterr().err


def test_classical_codes_have_a_chart_of_their_own():
    quantum = Row(1, "certified", {}, 13, 2, [2], [3, 3])
    classical = Row(2, "certified", {}, 9, 2, [2], [9, 9], classical=True)
    figure = stabcas.draw(Ranking([quantum, classical]))
    assert [axes.get_title() for axes in figure.axes] == ["quantum codes", "classical codes"]
    assert texts(figure) == ["[[13,1,3]]", "[9,1,9]"]
