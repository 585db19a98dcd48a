import io
import json
import pickle
import warnings
import zipfile

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, InputWarning, LimitError, Matrix, Ring
from stabcas.cli import main
from stabcas.codes import FiniteCode
from stabcas.files.loading import describe
from support import REFERENCE, needs_reference, reference_rows

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FIVE = stabcas.load({"kind": "stabilizer", "paulis": ["XZZX_", "_XZZX", "X_XZZ", "ZX_XZ"]})
BANNER = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.fixture
def load(tmp_path):
    def from_content(content, name="code.txt", **choices):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return stabcas.load(tmp_path / name, **choices)

    return from_content


def rows(table, separator=" ", cell="{}", line="{}\n"):
    return "".join(line.format(separator.join(map(cell.format, row)), i) for i, row in enumerate(table))


def market(table, remark=""):
    entries = [(i + 1, j + 1, table[i][j]) for i, j in zip(*np.nonzero(table), strict=True)]
    return f"{BANNER}{remark}{len(table)} {len(table[0])} {len(entries)}\n{rows(entries)}"


def archive(**arrays):
    np.savez(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        rows(HAMMING, ""),
        rows(HAMMING, "\t"),
        rows(HAMMING, ";", "{},0"),
        rows(HAMMING, ", ", "{}.0", "{},,\n"),
        rows(HAMMING, ",", '"{}"', ",{}\n,,,,,,,\n"),
        rows(HAMMING, "\u00a0"),
        rows(HAMMING, " & ", line="{} \\\\\n").join(["\\begin{pmatrix}\n", "\\end{pmatrix}"]),
        rows(HAMMING, " ", line="{}; ").join(["H = [", "];"]),
        rows(HAMMING).join(["H = [", "]"]),
        rows(HAMMING, " | ", line="| {} |\n"),
        rows(HAMMING, ",", line="check {1},{0}\n"),
        rows([[bool(entry) for entry in row] for row in HAMMING], ","),
        "Hamming code, [7,4,3]\n\n" + rows(HAMMING) + "\nsaved in 2024\n",
        "[7,4,3]\n" + rows(HAMMING),
        "3 7\n" + rows(HAMMING),
        "sep=;\nq1;q2;q3;q4;q5;q6;q7\n" + rows(HAMMING, ";"),
        "0,1,2,3,4,5,6\n" + rows(HAMMING, ","),
        ",0,1,2,3,4,5,6\n" + rows(HAMMING, ",", line="{1},{0}\n"),
        "\ufeff" + rows(HAMMING).replace("\n", "\r\n"),
        rows(HAMMING).encode("utf-16"),
        ("Prüfmatrix – 1\n" + rows(HAMMING)).encode("cp1252"),
        "title\n" + market(HAMMING, "%% a remark\n\n").replace(" ", "\t").replace("\n", "\r\n\r\n"),
        market(HAMMING).replace(" 1\n", " 1.0\n").encode("utf-16"),
        "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n2 3 0\n1 2 3\n"
        "1 3 5 7\n2 3 6 7\n4 5 6 7",
    ],
)
def test_a_matrix_as_people_save_it_is_the_clean_one(content, load):
    assert load(content) == FiniteCode.css(None, Matrix(Ring(2), HAMMING))


@pytest.mark.parametrize(
    "content",
    [
        "XZZX_\n_XZZX\nX_XZZ\nZX_XZ",
        "The five-qubit code\n\n+xzzxi # first\nixzzx\nxixzz\nzxixz\n",
        "XZZXI, IXZZX, XIXZZ, ZXIXZ",
        "XZZXI IXZZX XIXZZ ZXIXZ",
        "X Z Z X I\nI X Z Z X\nX I X Z Z\n+ Z X I X Z",
        "X;Z;Z;X;I\nI;X;Z;Z;X\n;;;;\nX;I;X;Z;Z\nZ;X;I;X;Z",
        "S1 = XZZXI\nS2 = IXZZX\ng_3: XIXZZ\n4. ZXIXZ",
        '[stim.PauliString("+XZZX_"), stim.PauliString("+_XZZX"),\n "X_XZZ", "ZX_XZ"]',
        "X0*Z1*Z2*X3\nX1 Z2 Z3 X4\nX0*X2*Z3*Z4\nZ0*X1*X3*Z4",
    ],
)
def test_pauli_strings_as_people_type_them_are_the_clean_ones(content, load):
    assert load(content) == FIVE


def test_each_mark_of_a_stabilizer_matrix_is_heeded(load):
    table = FIVE.checks.to_array()
    barred = [[*row[:5], "|", *row[5:]] for row in table]
    woven = table[:, [0, 5, 1, 6, 2, 7, 3, 8, 4, 9]]
    prose = "Bounds on [[5,1]]_2\n[1]:  [[5, 1, 3]] quantum code over GF(2^2)\n stabilizer matrix:\n"
    for content in [
        prose + rows(barred, line="  [{}]\n").replace(" | ", "|") + "\nlast modified: 2006-04-03\n",
        rows(barred, ""),
        rows(barred, ","),
        "5,1,3\n" + rows(table, ""),
        "Z4,Z3,Z2,Z1,Z0,X4,X3,X2,X1,X0\nbit,bit\n" + rows(table[:, ::-1], ","),
        "X1,Z1,X2,Z2,X3,Z3,X4,Z4,X5,Z5\n" + rows(woven, ","),
    ]:
        assert load(content).checks == FIVE.checks
    for content, told in [(market(table), r"\[X \| Z\]"), (market(woven), "interleaved")]:
        with pytest.warns(InputWarning, match=f"read as {told}"):
            assert load(content).checks == FIVE.checks
    with pytest.warns(InputWarning, match="--layout xz"):
        assert load(rows(table)).classical
    assert load(rows(woven), layout="interleaved").checks == FIVE.checks


def test_the_field_of_codetables_is_the_square_of_the_dimension(load):
    assert load("quantum code over GF(3^2)\n[1 2|0 0]").qudit_dimension == 3
    assert load("quantum code over GF(4)\n[1 1|0 0]").qudit_dimension == 2


def test_two_readings_that_differ_need_a_flag(load):
    content = market([[1, 1, 0, 0], [1, 1, 1, 1]])
    with pytest.raises(InputError, match="--layout xz, --layout interleaved"):
        load(content)
    assert load(content, layout="xz") != load(content, layout="interleaved")
    ring = "3 3\n2 2\n2 2 2\n2 2 2\n1 2\n2 3\n1 3\n1 3\n1 2\n2 3\n"
    with pytest.raises(InputError, match="--alist-order"):
        load(ring)
    by_rows, by_columns = (load(ring, alist_order=order).checks[:, 3:] for order in ("rows", "columns"))
    assert by_rows == by_columns.T == Matrix(Ring(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1]])


def test_one_of_many_matrices_is_selected(load):
    content = "2,0,2\n1100\n0011\n\n4,2,2\n11110000\n00001111\n"
    assert load(content, select=2) == load(content, select="4,2") == load(content, select="[[4,2,2]]")
    assert load(content, select="2").n == 4
    for select in (None, 3, 0, -1, "5,1", "x"):
        with pytest.raises(InputError, match="holds 2 matrices"):
            load(content, select=select)


def test_one_file_may_hold_both_sides(load):
    h = np.array(HAMMING)
    steane = FiniteCode.css(Matrix(Ring(2), h), Matrix(Ring(2), h[:2]))
    assert load(archive(H_Z=h[:2], Hx=h, lx=h), "a.npz") == steane
    assert load(f"Hz:\n{rows(h[:2])}\nHx:\n{rows(h)}") == steane
    assert load(f"# X checks\n{rows(h)}# Z checks\n{rows(h[:2])}") == steane
    assert load(f"hx = {h.tolist()}\nhz = {h[:2].tolist()}") == steane


def test_a_code_file_finds_its_matrices_beside_it_and_inlines_them(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "h.mtx").write_text(market(HAMMING))
    (tmp_path / "steane.toml").write_text("kind = 'css'\nhx = 'data/h.mtx'\nhz = { path = 'data\\h.mtx' }")
    code = stabcas.load(tmp_path / "steane.toml")
    assert describe(code) == {"name": "steane", "kind": "css", "hx": HAMMING, "hz": HAMMING}


def test_a_linked_file_must_agree_with_the_code_file(tmp_path, load):
    (tmp_path / "h.mtx").write_text(market([[1, 1, 1]], "% Field: GF(3)\n"))
    with pytest.raises(InputError, match=r"line 2, hz: h.mtx: .* dimension 3, but qudit_dimension is 2"):
        load('kind = "css"\nhz = "h.mtx"')
    with pytest.raises(InputError, match=r"line 2, hz: gone.mtx: cannot be read"):
        load('kind = "css"\nhz = "gone.mtx"')
    assert load('kind = "css"\nqudit_dimension = 3\nhz = "h.mtx"').k == 2


def lying_npy(shape):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"descr": "<i8", "fortran_order": False, "shape": shape})
    return stream.getvalue() + bytes(8)


def zipped(name, data):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as file:
        file.writestr(name, data)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Dear reader", "neither a code file"),
        ("1 0 1\n0 1", "line 2: the rows are ragged"),
        ("1 O 1 1\n0 1 1 0\n1 1 0 0", "line 1: 'O' is not an integer"),
        ("1011\n0110\n11l0", "line 3: 'l' is not an integer"),
        ("#N/A,1,1\n0,1,1", "line 1: '#N/A' is not an integer"),
        ("X0,X1,Z0\n1,1,0", "line 1: the titles"),
        ("X0,Z0,Remarks\n1,1,fine", "line 2: 'fine' is not an integer"),
        ("1 0.5 1", "line 1: '0.5' is not an integer"),
        ("1,,1\n1,1,0", "line 1: cell 2 is empty"),
        ("[[1 0 ... 0 1]\n [0 1 ... 1 0]]", "'...' is not an integer"),
        ("3 4\n1 1 0 0\n0 1 1 0", "promises 3 rows"),
        ("5,1,3\n1001001100", r"\[\[5,1\]\] code has 4 rows"),
        ("[1 0 1|0]", "middle"),
        ("1 2 0", "entry 2.*--qudit-dimension"),
        ("quantum code over GF(2^4)\n[1|0]", r"GF\(4\) is not a prime field"),
        ("XZQXI\nIXZZX", "line 1: .*'Q'"),
        ("XZZXI\nIXZ", "ragged"),
        (BANNER, "ends before"),
        (BANNER + "% Field: GF(4)\n1 1 1\n1 1 1", r"GF\(4\) is not a prime field"),
        (BANNER + "% Field: GF(2^3) PrimitiveP(x): x^3+x+1\n1 1 0", r"GF\(2\^3\) is not a prime field"),
        (BANNER + "2 2 2\n1 1 1", "promises 2 entries, and the file has 1"),
        (BANNER + "2 2 999999999999999\n1 1 1", "promises 999999999999999 entries"),
        (BANNER + "2 2 2\n1 1 1\n2 2", "line 4: an entry has 3 numbers"),
        (BANNER + "2 2 1\n\n0 1 1", "line 4: .*indices start at 1"),
        (BANNER + "2 2 2\n1 1 1\n1 1 1", "lines 3 and 4 both give"),
        (BANNER + "9999999999 9999999999 0", "past the limit"),
        (BANNER.replace("coordinate", "array") + "1000000 1000000\n1", "promises 1000000000000 entries"),
        (BANNER.replace("integer", "integre") + "1 1 0", "did you mean 'integer'"),
        ("3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n", "cut short"),
        ("3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n1 3", "do not give the same entries"),
        (archive(hx=np.array([None]), hz=np.eye(2)), "pickled"),
        (pickle.dumps([[1]]), "this is a pickle"),
        (archive(hx=np.eye(2))[:100], "cut short or damaged"),
        (archive(a=np.eye(2), b=np.eye(2)), "--select NAME"),
        (archive(h=np.ones((2, 2, 2))), "has 3"),
        (archive(format=b"csr", shape=[2, 2], data=[1], indices=[7], indptr=[0, 1, 1]), "damaged"),
        (lying_npy((1000, 1000)), "header promises 8,000,000 bytes"),
        (zipped("hx.npy", lying_npy((10**6, 10**6))), "past the limit"),
        (zipped("xl/workbook.xml", "<a/>"), "save a spreadsheet as CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_bad_file_gets_one_message_with_its_cause(content, cause, load):
    with pytest.raises(LimitError if "limit" in cause else InputError, match=f"code.txt: .*{cause}"):
        load(content)


def test_flags_for_matrix_files_are_not_ignored_elsewhere(capsys):
    assert main(["certify", "gross", "--qudit-dimension", "3"]) == 2
    assert "for matrix files" in capsys.readouterr().err


ENTRIES = [entry for entry in reference_rows("files/manifest", "entries") if "n" in entry]


@needs_reference
@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["files"][0])
def test_a_published_file_gives_its_parameters(entry, capsys):
    paths = [str(REFERENCE / "files" / name) for name in entry["files"]]
    assert main(["certify", *paths, "--json", *["--no-distance"] * ("d" not in entry)]) == 0
    found = json.loads(capsys.readouterr().out)
    found["d"] = found.get("distance")
    assert [found[key] for key in "nkd" if key in entry] == [entry[key] for key in "nkd" if key in entry]


@needs_reference
@pytest.mark.parametrize("step", [19, pytest.param(1, marks=pytest.mark.slow)])
def test_the_codes_of_codetables_give_the_parameters_in_their_headings(step):
    path = REFERENCE / "files" / "codetables_QECC_n20.txt"
    for heading in [line for line in path.read_text().split() if "," in line][::step]:
        n, k, d = map(int, heading.split(","))
        with warnings.catch_warnings(action="error"):
            result = stabcas.certify(stabcas.load(path, select=heading))
        assert (result.n, result.k, result.distance) == (n, k, d if k else None)


def test_json_under_a_comment_is_refused_as_json(load):
    with pytest.raises(InputError, match="broken JSON at line 1"):
        load('// a remark\n{"kind": "css", "hz": [[1]]}', "code.json")
