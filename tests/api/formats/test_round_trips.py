import warnings

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import io, sparse

import stabcas
from stabcas.cas import InputError, InputWarning, Matrix, Ring, kernel
from stabcas.cli import main
from stabcas.codes import FiniteCode
from stabcas.constructions.models import models
from stabcas.files.formats.latex import escaped

pytestmark = pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
MATRIX_FORMATS = ["mtx", "alist", "npz", "txt", "csv"]
HOSTILE = "<b>&$x_1$ \\input{a} %#\x1b[2J\n=SUM(1,2)"


@st.composite
def matrices(draw):
    d, width = draw(st.sampled_from([2, 2, 2, 3, 4, 6, 11, 2**61 - 1])), draw(st.integers(1, 6))
    row = st.lists(st.sampled_from([0, 0, 1, 1, 2, 3, -1]), min_size=width, max_size=width)
    return Matrix(Ring(d), draw(st.lists(row, max_size=6)), width)


@st.composite
def codes(draw):
    h, sort = draw(matrices()), draw(st.sampled_from(["classical", "css", "mixed"]))
    if sort == "classical":
        return FiniteCode.css(None, h)
    hz = kernel(h).T[: draw(st.integers(0, 4)), :]
    if sort == "css":
        return FiniteCode.css(h, hz)
    return FiniteCode(Matrix.vstack(Matrix.hstack(h, h), Matrix.hstack(hz * 0, hz)).T)


def essence(code):
    return code.classical, code.stabilizers[:, code.stabilizers.nonzero_columns()]


@pytest.mark.parametrize("suffix", [*MATRIX_FORMATS, "codetables", "paulis", "toml", "json"])
@given(code=codes())
@example(code=FiniteCode.css(None, Matrix(Ring(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1]])))
@example(code=FiniteCode.css(None, Matrix(Ring(11), [[10], [10]])))
@example(code=FiniteCode.css(None, Matrix(Ring(3), [[2, 2], [1, 1], [0, 1]])))
def test_a_code_reads_back_the_same(suffix, code, tmp_path_factory):
    path, d = tmp_path_factory.getbasetemp() / f"code.{suffix}", code.qudit_dimension
    no_room = {
        "alist": d != 2 or not (code.classical or code.checks),
        "paulis": d != 2,
        "codetables": d in (4, 6),
    }
    if no_room.get(suffix):
        with pytest.raises(InputError):
            stabcas.export(code, path)
        return
    stabcas.export(code, path)
    expected = FiniteCode(code.stabilizers) if suffix in ("paulis", "codetables") else code
    found = stabcas.load(path)
    assert found.classical == expected.classical
    assert essence(found) == essence(expected) or (suffix == "npz" and found.css_checks == code.css_checks)


@pytest.mark.parametrize("suffix", MATRIX_FORMATS)
@given(code=codes())
def test_a_pair_reads_back_the_same(suffix, code, tmp_path_factory):
    paths = [tmp_path_factory.getbasetemp() / f"{name}.{suffix}" for name in ("hx", "hz")]
    if code.classical or not code.is_css or (suffix == "alist" and code.qudit_dimension != 2):
        with pytest.raises(InputError):
            stabcas.export(code, *paths)
    else:
        stabcas.export(code, *paths)
        assert stabcas.load(*paths).css_checks == code.css_checks


@pytest.mark.parametrize("name", models())
def test_a_built_in_code_reads_back_from_its_code_file(name, tmp_path):
    code = stabcas.load(name)
    stabcas.export(code, tmp_path / "code.toml")
    found = stabcas.load(tmp_path / "code.toml")
    assert (found.name, found.terms) == (name, code.terms)


def test_signs_are_kept_or_their_loss_is_told(tmp_path):
    code = stabcas.load({"kind": "stabilizer", "paulis": ["XX", "ZZ", "-YY"]})
    for suffix in ("paulis", "toml", "json"):
        stabcas.export(code, tmp_path / f"a.{suffix}")
        assert stabcas.load(tmp_path / f"a.{suffix}") == code
    with pytest.warns(InputWarning, match="no signs"):
        stabcas.export(code, tmp_path / "a.mtx")


def test_scipy_and_numpy_read_what_we_write(tmp_path):
    hx, hz = (h.to_array() for h in stabcas.load("gross").on_torus().css_checks)
    stabcas.export("gross", tmp_path / "x.mtx", tmp_path / "z.npz")
    stabcas.export("gross", tmp_path / "x.txt", tmp_path / "z.csv")
    for name in ("all.mtx", "all.npz"):
        stabcas.export("gross", tmp_path / name)
    assert (io.mmread(tmp_path / "x.mtx") == hx).all() and (np.loadtxt(tmp_path / "x.txt") == hx).all()
    assert (sparse.load_npz(tmp_path / "z.npz") == hz).all()
    assert (np.loadtxt(tmp_path / "z.csv", delimiter=",") == hz).all()
    assert (io.mmread(tmp_path / "all.mtx") == np.vstack([hx, 1j * hz])).all()
    assert (np.load(tmp_path / "all.npz")["hz"] == hz).all()


ARRAYS = [[[1, 0, 2], [0, 1, 1]], [[1, 2], [2, 0]], [[0, 1, -2], [-1, 0, 1], [2, -1, 0]]]


@pytest.mark.parametrize("array", ARRAYS)
@pytest.mark.parametrize("kind", [int, float])
def test_we_read_what_scipy_and_numpy_write(array, kind, tmp_path):
    a = np.array(array, kind)
    io.mmwrite(tmp_path / "dense.mtx", a)
    io.mmwrite(tmp_path / "sparse.mtx", sparse.coo_array(a))
    for format in ("csr", "csc", "coo", "bsr", "dia"):
        sparse.save_npz(tmp_path / f"{format}.npz", sparse.coo_array(a).asformat(format))
    np.save(tmp_path / "a.npy", np.asfortranarray(a))
    np.savez(tmp_path / "one.npz", a)
    np.savetxt(tmp_path / "a.txt", a, header="checks")
    np.savetxt(tmp_path / "a.csv", a, delimiter=",")
    (tmp_path / "str.txt").write_text(str(a))
    (tmp_path / "repr.txt").write_text(repr(a))
    (tmp_path / "list.json").write_text(str(a.tolist()))
    for path in tmp_path.iterdir():
        code = stabcas.load(path, qudit_dimension=5, layout="classical")
        assert code == FiniteCode.css(None, Matrix(Ring(5), array)), path.name


def test_a_wrapped_array_and_a_pattern_are_read(tmp_path):
    a = np.eye(3, 50, dtype=np.uint8) + np.eye(3, 50, 45, dtype=np.uint8)
    (tmp_path / "a.txt").write_text(repr(a))
    io.mmwrite(tmp_path / "a.mtx", sparse.coo_array(a), field="pattern")
    for path in tmp_path.iterdir():
        assert stabcas.load(path, layout="classical").checks[:, 50:] == Matrix(Ring(2), a)


def test_a_failed_export_leaves_the_files_whole(tmp_path, capsys):
    old = tmp_path / "old.alist"
    old.write_text("precious")
    assert main(["export", "toric-z4", "-o", str(old)]) == 2
    assert main(["export", "gross", "-o", str(old), "-o", str(tmp_path / "no" / "z.alist")]) == 2
    assert main(["export", "toric", "-o", str(old)]) == 2
    assert "--torus" in capsys.readouterr().err
    assert old.read_text() == "precious" and len([*tmp_path.iterdir()]) == 1


def test_a_name_stays_text():
    code = stabcas.load({"kind": "css", "hx": [[1, 1]], "hz": [[1, 1]], "name": HOSTILE})
    assert escaped("a_b\\c%\n") == r"a\_b\textbackslash{}c\% "
    for format in ("latex", "toml", "json", "csv", "mtx"):
        assert "\x1b" not in stabcas.export(code, format=format)
    assert "\\input" not in stabcas.export(code, format="latex")
    assert "SUM" not in stabcas.export(code, format="csv")
    html = stabcas.certify(code)._repr_html_()
    assert "&lt;b&gt;&amp;" in html and "\x1b" not in html


def test_codes_display_as_mathematics():
    assert "y + y^{2} + x^{3} & x + x^{2} + y^{3}" in stabcas.load("gross")._repr_latex_()
    assert r"{c|c}" in stabcas.load("wen-plaquette")._repr_latex_()
    assert stabcas.load("gross").on_torus()._repr_latex_() is None


def test_an_exported_file_needs_no_warning(tmp_path):
    for suffix in [*MATRIX_FORMATS, "codetables", "paulis"]:
        with warnings.catch_warnings(action="error"):
            stabcas.export("gross", tmp_path / f"a.{suffix}")
            assert stabcas.load(tmp_path / f"a.{suffix}").k == 12


@pytest.mark.parametrize("names", [["x.mtx", "z.alist"], ["a.paulis"], ["a.npz"]])
def test_a_certificate_holds_the_matrices_of_its_files(names, tmp_path):
    paths, certificate = [tmp_path / name for name in names], str(tmp_path / "proof.json")
    stabcas.export("toric-z2", *paths)
    assert main(["certify", *map(str, paths), "-o", certificate]) == 0
    for path in paths:
        path.unlink()
    assert main(["check", certificate]) == 0
