"""Files that could be taken for another code. Each is read as it is meant, or refused with the cause."""

import random
import re
import warnings

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, InputWarning, Matrix, Ring
from stabcas.codes import FiniteCode

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FIVE = stabcas.load({"kind": "stabilizer", "paulis": ["XZZX_", "_XZZX", "X_XZZ", "ZX_XZ"]})
SHIFTS = "[[0, 0, 0, 0, 0], [0, 2, 4, 7, 11], [0, 3, 10, 14, 15]]"


@pytest.fixture
def load(tmp_path):
    def from_text(text, **choices):
        (tmp_path / "code.txt").write_text(text, encoding="utf-8")
        return stabcas.load(tmp_path / "code.txt", **choices)

    return from_text


def parameters(code):
    result = stabcas.certify(code)
    return result.n, result.k, result.distance


def joined(table, between_cells=" ", between_rows="\n", row="{}", cell=str):
    return between_rows.join(row.format(between_cells.join(map(cell, entries))) for entries in table)


def flat(table):
    return ", ".join(str(entry) for row in table for entry in row)


def gap_element(d):
    """Z(d) is the least primitive root, which is d − 1 for 2 and 3, and 2 for 5."""
    names = {pow({2: 1, 3: 2, 5: 2}[d], e, d): f"Z({d})^{e}" for e in range(d - 1)} | {0: f"0*Z({d})"}
    return lambda entry: names[entry].removesuffix("^1")


def matlab_slices(a, d):
    return "\n\n".join(
        f"  Columns {start + 1} through {min(start + 13, len(a[0]))}\n\n"
        + joined([row[start : start + 13] for row in a], "     ", row="     {}")
        for start in range(0, len(a[0]), 13)
    )


def size(a, times):
    return f"{len(a)}{times}{len(a[0])}"


PRINTERS = {
    "numpy": lambda a, d: str(np.array(a)),
    "numpy repr": lambda a, d: repr(np.array(a, np.uint8)),
    "numpy floats": lambda a, d: repr(np.array(a, float)),
    "numpy source": lambda a, d: "np.array([\n" + joined(a, ", ", "\n", "    [{}],") + "\n], dtype=int)",
    "galois": lambda a, d: f"GF({a}, order={d})",
    "tuples": lambda a, d: str([tuple(row) for row in a]),
    "sage": lambda a, d: joined(a, row="[{}]"),
    "sage source": lambda a, d: f"matrix(GF({d}), {a})",
    "sage flat": lambda a, d: f"matrix(GF({d}), {size(a, ', ')}, [{flat(a)}])",
    "sage space": lambda a, d: f"MatrixSpace(GF({d}), {size(a, ', ')})([{flat(a)}])",
    "magma": lambda a, d: f"Matrix(GF({d}), {size(a, ', ')},\n  [" + joined(a, ",", ",\n   ") + "]);",
    "magma space": lambda a, d: f"KMatrixSpace(GF({d}), {size(a, ', ')}) ! [{flat(a)}];",
    "gap": lambda a, d: "[ " + joined(a, ", ", ", \n  ", "[ {} ]") + " ];;",
    "gap field": lambda a, d: "[ " + joined(a, ", ", ", \n  ", "[ {} ]", gap_element(d)) + " ]",
    "gap times one": lambda a, d: f"{a} * One(GF({d}));",
    "gap display": lambda a, d: joined(a, row=" {}", cell=lambda entry: str(entry or ".")),
    "julia": lambda a, d: f"{size(a, '×')} Matrix{{Int64}}:\n" + joined(a, "  ", row=" {}"),
    "julia sparse": lambda a, d: (
        f"{size(a, '×')} SparseMatrixCSC{{Int64, Int64}} with {np.count_nonzero(a)} stored entries:\n"
        + joined(a, "  ", row=" {}", cell=lambda entry: str(entry or "⋅"))
    ),
    "julia typed": lambda a, d: "Int8[" + joined(a, " ", "; ") + "]",
    "oscar": lambda a, d: f"matrix(GF({d}), [" + joined(a, " ", "; ") + "])",
    "matlab": lambda a, d: "[" + joined(a, ",", ";\n     ") + "];",
    "matlab continued": lambda a, d: "[" + joined(a, " ", "; ...\n     ") + "];",
    "matlab display": lambda a, d: f"\n\n  {size(a, '×')} uint8 matrix\n\n" + joined(a, "   ", row="   {}"),
    "matlab slices": lambda a, d: "\n\n" + matlab_slices(a, d),
    "mathematica": lambda a, d: "{" + joined(a, ", ", ", \n ", "{{{}}}") + "}",
    "mathematica form": lambda a, d: "MatrixForm[{" + joined(a, ", ", ", ", "{{{}}}") + "}]",
    "plain": lambda a, d: joined(a),
}
NAMES = ["", "", "H = ", "H := ", "Out[3]= ", "checks: ", "My code ", "Table 2: ", "sage: H\n", "H_2="]
TITLES = [
    "",
    "",
    "Parity checks\n",
    "# saved in 2024\n\n",
    "Code 12, from [1]\n",
    "In[2]:= H\n",
    "2 by hand\n",
]
CHANGES = ["transpose({})", "{}'", "{}.T", "Transpose[{}]", "{} // Transpose", "1 - {}", "{}[1:]", "{} * 2"]


@pytest.mark.parametrize("style", PRINTERS)
def test_a_printed_matrix_is_read_as_itself_or_refused(style, load):
    rng, refused = random.Random(style), []
    for _ in range(30):
        d, height, width = rng.choice([2, 2, 3, 5]), rng.randint(1, 5), rng.choice([1, 2, 3, 4, 7, 14, 45])
        a = [[rng.randrange(d) for _ in range(width)] for _ in range(height)]
        name = rng.choice(NAMES)
        text = rng.choice(TITLES) + name + PRINTERS[style](a, d) + rng.choice(["", "\n", "\n\nThe end\n"])
        try:
            code = load(text, qudit_dimension=d, layout="classical")
        except InputError:
            refused += [text] if width > 3 and name != "Table 2: " else []
        else:
            assert code == FiniteCode.css(None, Matrix(Ring(d), a)), text
    assert not refused, refused[0]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("style", ["numpy repr", "oscar", "mathematica", "julia typed"])
def test_a_matrix_inside_an_expression_is_refused(change, style, load):
    with pytest.raises(InputError, match="may change it"):
        load("H = " + change.format(PRINTERS[style](HAMMING, 2)))


@pytest.mark.parametrize(
    "opening", ["S = matrix(GF(2), [{}])", "S := Matrix(GF(2), 4, 10, [{}]);", "Bool[{}]"]
)
def test_a_wrapper_takes_no_row_with_it(opening, load):
    code = load(opening.format(joined(FIVE.checks.to_array(), " ", "; ")), layout="xz")
    assert parameters(code) == (5, 1, 3)
    assert code.source.reading == "4×10, as [X | Z]; nothing skipped"


@pytest.mark.parametrize("title", ["The five-qubit code: ", "S = ", "Five qubits "])
def test_a_title_takes_no_row_with_it(title, load):
    for between in (" ", ",", ""):
        assert load(title + joined(FIVE.checks.to_array(), between), layout="xz").checks == FIVE.checks
    text = title + "XZZXI\nIXZZX\nXIXZZ\nZXIXZ"
    if title.endswith("s "):
        with pytest.raises(InputError, match="line 1: 'XZZXI' may be a stabilizer"):
            load(text)
    else:
        assert load(text) == FIVE


def test_the_field_of_a_wrapper_is_heeded(load):
    for text in ("matrix(GF(3), [[1, 1, 1]])", "matrix(Zmod(3), [[1, 1, 1]])", "Over GF(3)\n1 1 1"):
        assert load(text).qudit_dimension == 3


def test_two_matrices_in_brackets_are_the_x_and_the_z_checks(load):
    code = load(f"{np.array(HAMMING)}\n\n{np.array(HAMMING)}\n")
    assert parameters(code) == (7, 1, 3)
    assert code.source.reading == "3×7 and 3×7, as X checks and Z checks; nothing skipped"
    for text in (f"G = {HAMMING}\nH = {HAMMING}", f"{HAMMING}\n{np.eye(7, dtype=int)}"):
        with pytest.raises(InputError, match=r"holds 2 matrices.*--layout css"):
            load(text)


@pytest.mark.parametrize("row", ["{}", "[{}]"])
@pytest.mark.parametrize("gap", ["\n\n", "\n# the rest\n", "\n-----\n"])
def test_two_blocks_that_commute_need_the_flag(row, gap, load):
    text = gap.join([joined(HAMMING, row=row)] * 2)
    with pytest.raises(InputError, match=r"line \d: a gap.*--layout css.*--layout classical"):
        load(text)
    assert parameters(load(text, layout="css")) == (7, 1, 3)
    assert load(text, layout="classical").checks.height == 6
    assert load(text, select=2).checks.height == 3


def test_two_blocks_that_do_not_commute_are_one_matrix_with_a_warning(load):
    with pytest.warns(InputWarning, match="read as one matrix"):
        assert load("1 1 0\n1 0 1\n\n0 1 1\n1 0 1").k == 1
    with pytest.warns(InputWarning, match="read as one matrix"):
        assert load(joined(HAMMING).replace("\n", "\n\n", 1)).k == 4


def test_a_heading_tells_generators_from_checks(load, tmp_path):
    text = "5,1,5\n11111\n\n7,3,4\n" + joined(HAMMING, "")
    for select in ("7,3", "5,1"):
        with pytest.raises(InputError, match=rf"says {select},\d.*--layout generator"):
            load(text, select=select)
    code = load(text, select="7,3", layout="generator")
    assert parameters(code) == (7, 3, 4)
    assert code.source.reading == "3×7, as the generators of a classical code; skipped lines 1–2, 4"
    with pytest.raises(InputError, match="says 7,3,4"):
        stabcas.load({"kind": "css", "hz": {"path": tmp_path / "code.txt", "select": 2}})
    magma = "[7, 3, 4] Linear Code over GF(2)\nGenerator matrix:\n" + joined(HAMMING, row="[{}]")
    assert parameters(load(magma)) == (7, 3, 4)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("G =\n" + joined(HAMMING), "--layout generator"),
        ("6,3,3\n110100\n011010\n101001", "--layout generator"),
        ("# [[7,1,3]]\n" + joined(HAMMING), r"says \[\[7,1,3\]\], and was read as a classical code"),
        ("# qudit dimension: 2\n0 2 5", "reduced modulo 2"),
        ('kind = "css"\nhz = [[0, 2, 5]]', "reduced modulo 2"),
        ('kind = "lifted"\na = [[0, 1]]\nb = [[0, 1]]', "`shifts`"),
        ("X0^2*X1", "is the qudit dimension right"),
    ],
)
def test_a_likely_slip_gets_a_warning(text, told, load):
    with pytest.warns(InputWarning) as caught:
        load(text)
    assert any(re.search(told, str(warning.message)) for warning in caught)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X0,X1,X2,X3,X4,Z0,Z1,Z2,Z3,Z4\n", "no rows"),
        ("x1;x2;x3\n", "no rows"),
        ("X0\tX1\tX2\n", "no rows"),
        ("7,2,4\n" + joined(HAMMING), "says 7,2,4"),
        ("8,4,4\n" + joined(HAMMING), "says 8,4,4"),
        ("[[5,1,3]]\nXZZXI\nIXZZX\nXIXZZ", r"says \[\[5,1,3\]\]"),
        ("5,1,3\nXZZXI\nIXZZX\nXIXZZ", "says 5,1,3"),
        ("4×7 Matrix{Int64}:\n" + joined(HAMMING), "says '4×7 Matrix'"),
        ("# shape: (3, 8)\n" + joined(HAMMING), "matrix that follows is 3×7"),
        (f"matrix(GF(2), 4, 7, {HAMMING})", "numbers of rows and of columns"),
        (f"Matrix(GF(2), 7, [{flat(HAMMING)}])", "numbers of rows and of columns"),
        (f"matrix(GF(4), {HAMMING})", "not a prime field"),
        (str(HAMMING)[:-1], "not closed"),
        (str(HAMMING)[24:], "not opened"),
        ("[1 0 1 0\n0 1 1 0", "not closed"),
        ("(1,1)  1\n(2,1)  1", "lists places and values"),
        ("sparse([1, 2, 2], [1, 1, 2], [1, 1, 1])", "not closed"),
        ("1 0 1\n⋮   ⋮\n0 1 1", "printed in part"),
        (str(np.ones((2000, 3), int)), "cut short"),
        ("1 0 1 0 is the first of these four rows\n0 1 1 0", "may hold a row"),
        ("The row 1010 comes first\n0110", "may hold a row"),
        ("Columns 1 through 2\n1 0\nColumns 5 through 6\n1 1", "do not continue"),
        ("XXXX\nZZZZ\nLogicals:\nXXII", "line 3: logical operators"),
        ("XXXX\nZZZZ\nX_L = XXII", "line 3: logical operators"),
        ("1 1 0; 0 1 1", "may hold a row"),
        ("LinearCode<GF(2), 3 | [1, 1, 0], [0, 1, 1]>", "may change it"),
        ("NaN,0,1,1,1", "'NaN' is not an integer"),
        ("X0*X1 X2", "one string or several"),
    ],
)
def test_a_file_that_is_not_accounted_for_is_refused(text, cause, load):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_titles_alone_are_bad_input_and_no_refutation(stabcas_command, tmp_path):
    (tmp_path / "titles.csv").write_text("X0,X1,X2,X3,X4,Z0,Z1,Z2,Z3,Z4\n")
    assert stabcas_command("certify", "titles.csv").status == 2


def test_the_numbering_of_a_small_table_is_no_column(load):
    code = load("   0  1  2\n0  1  1  0\n1  0  1  1")
    assert code.checks[:, 3:] == Matrix(Ring(2), [[1, 1, 0], [0, 1, 1]])
    assert code.source.reading.endswith("skipped line 1")


def test_sparse_strings_on_one_line_stay_apart(load):
    assert load("X0*X1 X2*X3").checks.height == 2


def test_qudits_numbered_from_one_get_a_warning_and_a_flag(stabcas_command, tmp_path):
    (tmp_path / "a.txt").write_text("X1 X2 X3 X4\nZ1 Z2 Z3 Z4\n")
    assert "--first-qudit 1" in stabcas_command("certify", "a.txt").err
    for first, title in ((0, "[[5,3,1]]"), (1, "[[4,2,2]]")):
        run = stabcas_command("certify", "a.txt", "--first-qudit", first)
        assert title in run.out and not run.err
    keys = {"kind": "stabilizer", "paulis": ["X1 X2 X3 X4", "Z1 Z2 Z3 Z4"]}
    with pytest.warns(InputWarning, match="first_qudit = 1"):
        stabcas.load(keys)
    assert stabcas.load(keys | {"first_qudit": 1}).source.definition["paulis"] == ["+XXXX", "+ZZZZ"]
    with pytest.raises(InputError, match="has a qudit 0"):
        stabcas.load(keys | {"first_qudit": 1, "paulis": ["X0"]})


def test_a_table_of_shifts_has_its_own_key(load):
    with pytest.warns(InputWarning) as caught:
        load(f'kind = "lifted"\na = {SHIFTS}\nb = {SHIFTS}\ntorus = [16]')
    assert "`shifts`" in str(caught[0].message)
    with warnings.catch_warnings(action="error"):
        code = load(f'kind = "lifted"\nshifts = {SHIFTS}\ntorus = [16]').on_torus()
        small = stabcas.load({"kind": "lifted", "shifts": [[0, -1, 2]]})
    assert (code.n, code.k) == (544, 80)
    assert small == stabcas.load({"kind": "lifted", "a": [["1", "0", "x^2"]], "b": [["1"], ["0"], ["x^-2"]]})
