import json

import pytest

import stabcas
from stabcas.cli import main
from stabcas.constructions import surfaces
from stabcas.files.loading import describe

TETRAHEDRON = {"kind": "surface", "faces": [[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]}
CUBE = {"kind": "surface", "face_degree": 4, "vertex_degree": 3}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kind": "surface"}, "give the map in exactly one way"),
        (TETRAHEDRON | CUBE, "give the map in exactly one way"),
        ({"kind": "surface", "lambda": [1, 0, 3, 2], "rho": [3, 2, 1, 0]}, "the key 'tau' is missing"),
        (TETRAHEDRON | {"faces": [[1, 2, 3], 4]}, "a face is a list of vertices"),
        (
            TETRAHEDRON | {"faces": [[1, 2, 3], ["1", 2, 3]]},
            "vertex 1 is written both with quotes and without",
        ),
        (TETRAHEDRON | {"faces": [[1, "x", 1, 2, 3], *TETRAHEDRON["faces"][1:]]}, "vertex 'x' is a leaf"),
        (TETRAHEDRON | {"qubits": "edge"}, "did you mean 'edges'"),
        (TETRAHEDRON | {"qudit_dimension": 3}, 'only qubits = "edges" takes other dimensions'),
        (TETRAHEDRON | {"lists": {"0": ["X", "Y", "Z"]}}, "there is no vertex '0'"),
        (TETRAHEDRON | {"lists": {"1": ["X", "Y"]}}, "each of 3 sectors, and has 2"),
        (
            TETRAHEDRON | {"lists": {"1": ["X", "Y", "X"]}},
            "Paulis 1 and 3 of the list, X and X, are neighbours",
        ),
        (TETRAHEDRON | {"lists": {"1": ["X", "Y", "ZZ"]}}, "each Pauli is 1 of the letters"),
        (TETRAHEDRON | {"face_paulis": ["X", "Y", "Z"]}, "a face would have both"),
        (TETRAHEDRON | {"qubits": "edges", "lists": {}}, "have no lists"),
        (CUBE | {"relators": ["l*x"]}, "relators.*character 3: unknown generator 'x'"),
        (CUBE | {"face_degree": 10**9}, "past the limit of 10,000"),
        ({"kind": "surface", "family": "triangel"}, "did you mean 'triangle'"),
        ({"kind": "surface", "family": "triangle", "size": 4}, "size must be odd"),
        ({"kind": "surface", "family": "triangle", "size": 10**9 + 1}, "past the limit of 2,000,000"),
        ({"kind": "surface", "family": "cyclic-toric", "a": 2, "b": 4}, "coprime"),
        ({"kind": "cyclic", "n": 9, "p": 1, "q": 5, "r": 1}, "do not commute"),
        ({"kind": "cyclic", "n": 3, "p": 1, "q": 3, "r": 1}, "n must be at least 4"),
        (
            {"kind": "concatenated-422", "outer": {"kind": "css", "hz": [[1, 1]]}},
            "outer: only a finite quantum",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_its_cause(keys, message):
    with pytest.raises(stabcas.InputError, match=message):
        stabcas.load(keys)


def test_a_list_starts_in_the_first_face_that_names_its_vertex():
    surface = stabcas.load(TETRAHEDRON | {"lists": {"2": ["z", "x", "y"]}}).structure
    # Face 1 goes on from vertex 2 to vertex 3, and across that edge lies face 4.
    faces = surface.layout.face_paulis.to_array()[[1, 5]].T.tolist()
    assert faces == [[0, 1], [1, 1], [0, 0], [1, 0]]


@pytest.mark.parametrize("name", ["rotated-surface", "cyclic-toric", "hyperbolic-32"])
def test_a_built_code_is_described_by_its_map(name):
    code = stabcas.load(name)
    again = stabcas.load(describe(code))
    assert (again, again.structure.map) == (code, code.structure.map)


def test_the_regular_command_writes_files_that_give_its_codes(tmp_path, capsys):
    assert main(["regular", "6", "4", "--max-flags", "200", "--json", "--folder", str(tmp_path)]) == 0
    rows = json.loads(capsys.readouterr().out)["codes"]
    assert len(rows) == len(list(tmp_path.iterdir())) > 3
    for row in rows:
        result = stabcas.certify(tmp_path / f"{row['code']['name']}.toml")
        assert (result.n, result.k, result.distance) == (row["flags"] // 8, row["k"], row["distance"])


def test_the_regular_command_refuses_a_size_past_its_limit(capsys):
    assert main(["regular", "5", "4", "--max-flags", "100000"]) == 2
    assert "past the limit of 5,000" in capsys.readouterr().err


@pytest.mark.parametrize("max_flags", ["120", "400"])
def test_the_regular_command_tells_ctrl_c_from_the_time_limit(max_flags, monkeypatch, capsys):
    assert main(["regular", "5", "4", "--time-limit", "1e-9"]) == 3
    assert "time limit" in capsys.readouterr().err

    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(surfaces.VertexSurface, "distance_bounds", press)
    assert main(["regular", "5", "4", "--max-flags", max_flags]) == 130
    assert "time limit" not in capsys.readouterr().err
