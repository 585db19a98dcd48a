"""Codes as papers and other tools give them. The checker, which knows none of these forms, accepts each."""

import io
import json
import random
import re
import shutil
import subprocess
import warnings
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.io import savemat

import stabcas
from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.codes.paulis import sparse_pauli
from stabcas.constructions.models import models
from stabcas.text.pauli_text import parse_pauli, pauli_columns

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
SUPPORTS = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
SHIFTS = {"kind": "lifted", "shifts": [[0] * 5, [0, 2, 4, 7, 11], [0, 3, 10, 14, 15]], "torus": [16]}
QUTRITS = 'kind = "stabilizer"\nqudit_dimension = 3\npaulis = '
SQUARES = 'kind = "surface"\nqubits = "Edges"\nface_degree = 4\nvertex_degree = 4\nrelators = '
ARRAY = r"\begin{pmatrix} 1 & 1 & 1 & 1 \end{pmatrix}"


def mat(compressed=False, **variables):
    savemat(stream := io.BytesIO(), variables, do_compression=compressed)
    return stream.getvalue()


FORMS = {
    "supports": (
        json.dumps({"code_type": "CSS", "n": 7, "k": 1, "checks": {"X": SUPPORTS, "Z": SUPPORTS}}),
        7,
        1,
        3,
    ),
    "supports from 1": ('{"first_qudit": 1, "checks": {"x": [[1, 2, 3, 4]], "z": [[1, 2, 3, 4]]}}', 4, 2, 2),
    "no kind": (json.dumps({"hx": HAMMING, "hz": HAMMING}), 7, 1, 3),
    "capitals": (f'Kind = "CSS"\nHx = {HAMMING}\nH_Z = {HAMMING}\n[Claims]\nK = 1', 7, 1, 3),
    "mat": (mat(Hx=np.array(HAMMING, float), Hz=np.array(HAMMING, bool), n=7, note="Steane"), 7, 1, 3),
    "sparse mat": (mat(True, checks=sparse.csc_array(np.array(HAMMING, float)), k=4), 7, 4, 3),
    "gap display": (" 1 . 1 . 1 . 1\n . 1 1 . . 1 1\n . . . 1 1 1 1\n", 7, 4, 3),
    "gap list": ("H := [[1,1,0],[0,1,1]];", 3, 1, 3),
    "octave": (
        "# name: Hx\n# rows: 1\n# columns: 4\n1 1 1 1\n\n# name: Hz\n# type: matrix\n1 1 1 1",
        4,
        2,
        2,
    ),
    "tableau": ("\\begin{array}{cccc}\n  X & X & X & X \\\\\n  Z & Z & Z & Z\n\\end{array}\n", 4, 2, 2),
    "named tableau": (
        r"\begin{tabular}{c|cccc} $M_1$ & X & X & X & X \\ \hline $M_2$ & Z & Z & Z & Z \end{tabular}",
        4,
        2,
        2,
    ),
    "tensors": ("\\begin{align}\nS_1 &= X \\otimes X \\\\\nS_{2} &= Z \\otimes Z\n\\end{align}", 2, 0, None),
    "two arrays": (rf"\[ H_X = {ARRAY}, \qquad \mathbf{{H}}_{{Z}} = {ARRAY} \]", 4, 2, 2),
    "barred array": (
        r"\left(\begin{array}{cccc|cccc} 1&1&1&1&0&0&0&0 \\ 0&0&0&0&1&1&1&1 \\ \end{array}\right)",
        4,
        2,
        2,
    ),
    "commented array": ("\\left[\\begin{array}{ccc} 1&1&0 \\\\ % a\n0&1&1 \\end{array}\\right].", 3, 1, 3),
    "subscripts": ("X_0 X_1 X_{2} X₃\nZ_0 Z_1 Z_2 Z_3", 4, 2, 2),
    "powers": (
        "# qudit dimension: 3\nX0*Z1*Z2^2*X3^2\nX1*Z2*Z3^2*X4^2\nX2*Z3*Z4^2*X0^2\nX3*Z4*Z0^2*X1^2",
        5,
        1,
        3,
    ),
    "spaced powers": ("Field: Z(3)\nX Z Z^-1 X^-1 I\nI X Z Z⁻¹ X^{-1}\nX†IXZZ†, Z^-1X^-1IXZ", 5, 1, 3),
    "daggers": (QUTRITS + '["XZZ†X†I", "IXZZ†X†", "X†IXZZ†", "Z†X†IXZ"]', 5, 1, 3),
    "both on a qudit": ('kind = "stabilizer"\nqudit_dimension = 4\npaulis = ["X0*Z0*X1"]', 2, 1, 1),
    "numbered from 1": ('kind = "stabilizer"\nfirst_qudit = 1\npaulis = ["X1X2X3X4", "Z1Z2Z3Z4"]', 4, 2, 2),
    "ring of QDistRnd": ("%%MatrixMarket matrix array integer general\n% Field: Z(3)\n1 3\n1\n2\n1", 3, 2, 2),
    "greek": (
        'kind = "bicycle"\nvariables = ["π"]\nf = "1+π+π^2"\ng = \'1+\\pi^2+π^7\'\ntorus = [15]',
        30,
        4,
        6,
    ),
    "one letter": (
        'kind = "bicycle"\nf = "1 + x^2 + x^8 + x^15"\ng = "1 + x^2 + x^12 + x^17"\ntorus = [24]',
        48,
        6,
        8,
    ),
    "one greek letter": (
        'kind = "Bicycle"\nf = "a(ω) = 1 + ω"\ng = "1 + w"\ntorus = 5\nwhere = { w = "ω^2" }',
        10,
        2,
        3,
    ),
    "where": (
        'kind = "bicycle"\nf = "x + z^4"\ng = "x + y^2 + z^2"\ntorus = [3, 5]\nwhere = { z = "xy" }',
        30,
        4,
        5,
    ),
    "greek where": (
        'kind = "lattice"\ntorus = [4, 4]\nwhere = { π = "xy", p = "1 + π" }\n'
        'stabilizers = [{ X = ["p"], Z = ["x+y"] }]',
        16,
        2,
        4,
    ),
    "shifts": ('kind = "lifted"\nshifts = [[0, 1]]\ntorus = [3]', 15, 3, 2),
    "relators": (SQUARES + '["(a*b^-1)^4, (a^-1*b)^4"]', 32, 2, 4),
    "chained relators": (SQUARES + '"(a*b^-1)^4 = (a^-1*b)^4 = 1"', 32, 2, 4),
    "paths": (
        'kind = "product"\nproduct = "Hypergraph"\nleft = "in/three.toml"\nright = "in/h.txt"',
        13,
        1,
        3,
    ),
    "built-in name": ('kind = "complex"\ncode = "Toric-Z2"\noperations = ["Hadamard"]', 18, 2, 3),
    "bulk in a file": (
        'kind = "cylinder"\nbulk = "in/toric.toml"\nsize = [3, 3]\nleft = "e"\nright = "e"',
        None,
        1,
        None,
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_its_code_and_a_valid_certificate(form, stabcas_command, tmp_path):
    content, n, k, distance = FORMS[form]
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "h.txt").write_text("1 1 0\n0 1 1\n")
    (tmp_path / "in" / "three.toml").write_text('hz = "h.txt"\n[claims]\nk = 1')
    (tmp_path / "in" / "toric.toml").write_text('kind = "bicycle"\nf = "1 + x"\ng = "1 + y"')
    (tmp_path / "code").write_bytes(content.encode() if isinstance(content, str) else content)
    run = stabcas_command("certify", "code", "--json", "-o", "proof.json")
    assert (run.status, run.err) == (0, "")
    assert run.json["k"] == k and (n is None or (run.json["n"], run.json["distance"]) == (n, distance))
    assert stabcas_command("check", "proof.json").status == 0


def test_published_codes_in_their_papers_forms(tmp_path):
    coprime = {
        "kind": "bicycle",
        "variables": ["π"],
        "f": "1 + π + π^58",
        "g": "1 + π^13 + π^41",
        "torus": [63],
    }
    result = stabcas.certify(stabcas.load(coprime))
    assert (result.n, result.k, result.distance) == (126, 12, 10)
    for name in "xz":
        (tmp_path / f"h{name}.mat").write_bytes(mat(a=np.array(HAMMING, np.uint8)))
    code = stabcas.load(tmp_path / "hx.mat", tmp_path / "hz.mat")
    assert (code.n, code.k, code.source.reading) == (
        7,
        1,
        "3×7 and 3×7, as X checks and Z checks, from 'a' and 'a'",
    )


@given(st.sampled_from([2, 3, 4, 6, 101]), st.lists(st.integers(0, 100), min_size=8, max_size=8))
def test_a_printed_pauli_reads_back(d, powers):
    operator, frame = Matrix(Ring(d), [powers]).T, parse_pauli("IIII")
    with warnings.catch_warnings(action="error"):
        assert pauli_columns([parse_pauli(sparse_pauli(operator), d), frame], Ring(d))[:, 0] == operator


def test_the_order_of_x_and_z_on_a_qudit_is_a_phase():
    with pytest.raises(stabcas.InconsistentCodeError):
        stabcas.load(["X0*Z0", "Z0*X0"], qudit_dimension=3)
    assert stabcas.load(["X1*Z1", "X2"], qudit_dimension=3, first_qudit=1).k == 0


def test_a_code_may_stand_for_a_key():
    chain = stabcas.load({"hz": [[1, 1, 0], [0, 1, 1]], "claims": {"k": 1}})
    assert stabcas.load({"kind": "product", "product": "hypergraph", "left": chain, "right": chain}).n == 13


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('kind = "css"\nhx = [[1]]\nHx = [[1]]', "given twice"),
        ('kind = "css"\nhz = [[1]]\nwhere = { z = "1" }', "there are none"),
        ('kind = "bicycle"\nf = "x"\ng = "y"\nwhere = { y = "x" }', "y is a variable already"),
        (
            'kind = "bicycle"\nf = "u"\ng = "y"\nwhere = { u = "v", v = "x" }',
            "where u: .*unknown variable 'v'",
        ),
        ('kind = "bicycle"\nvariables = ["p", "i"]\nf = "1 + π"\ng = "1"', "unknown variable 'π'"),
        ('kind = "bicycle"\nf = "1 + x"\ng = "1 + y"\ntorus = [5]', "torus"),
        ('kind = "complex"\ncode = "code.toml"', "is it a circle"),
        ('kind = "patch"\nbulk = "torric"\nsize = [3, 3]', "did you mean 'toric' or '[^']*' or '[^']*'.$"),
        ('kind = "lifted"\nshifts = [[0, -2]]', "shifts #1 #2: a shift is"),
        (QUTRITS + '["XZ ⊗ X"]', "one qudit or on two"),
        ('{"n": 2, "checks": {"X": [[1, 2]], "Z": []}}', "no qubit 2; if they count from 1"),
        ('{"n": 2, "checks": {"X": [[1, 1]], "Z": []}}', "different qubits"),
        (r"\begin{array}{cccc} X & & X & X \\ Z & & Z & Z \end{array}", "a cell is empty"),
        ("X,X,,\n,,X,X", "different columns"),
        (r"\begin{array}{cc} X & X \\ \hline \bar{Z} & Z & Z \end{array}", "logical operators"),
        (ARRAY + "^T", "may change it"),
        (rf"\left( {ARRAY} | {ARRAY} \right)", "may change it"),
        (r"\begin{pmatrix} 1 & 0 \\ \vdots & \vdots \\ 0 & 1 \end{pmatrix}", "printed in part"),
        (mat(a=np.eye(2), b=np.eye(2)), "--select NAME,NAME"),
        (mat(h=np.eye(2) * 1j), "complex"),
        (mat(code={"hx": np.eye(2)}), "not in a struct"),
        (mat(h=np.eye(2))[:-1], "cut short"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "'-v7'"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_form_with_no_single_meaning_is_refused(content, cause, tmp_path):
    path = tmp_path / ("code.toml" if "circle" in cause else "code")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(LimitError if "circle" in cause else InputError, match=cause):
        stabcas.load(path)


@pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
@pytest.mark.parametrize("compressed", [False, True])
def test_a_damaged_mat_file_is_read_or_refused(compressed, tmp_path):
    data, rng = mat(compressed, hx=np.ones((1, 4)), hz=sparse.csc_array(np.ones((1, 4)))), random.Random(0)
    for place in range(128, len(data)):
        (tmp_path / "a.mat").write_bytes(data[:place] + rng.randbytes(1) + data[place + 1 :])
        with suppress(InputError):
            assert stabcas.load(tmp_path / "a.mat").n


@pytest.mark.parametrize("source", [["XZZXI", "-IXZZX"], {"hx": HAMMING, "hz": HAMMING[:2]}, {"hz": HAMMING}])
def test_the_latex_of_a_small_code_reads_back(source, tmp_path):
    code = stabcas.load(source)
    stabcas.export(code, tmp_path / "a.tex")
    assert stabcas.load(tmp_path / "a.tex").checks == code.checks


def test_the_latex_of_a_large_code_is_its_definition_and_parameters():
    text = stabcas.export(stabcas.load(SHIFTS), format="latex", time_limit=0)
    lower, upper = map(
        int, re.search(r"\[\[544, 80, d\]\]\$ code on qubits, where \$(\d+) .le d .le (\d+)", text).groups()
    )
    assert lower <= 12 <= upper and "1 & x^{2} & x^{4} & x^{7} & x^{11}" in text
    text = stabcas.export(stabcas.load("toric").on_torus([5, 5]), format="latex")
    assert "$[[50, 2, 5]]$" in text and r"a $25 \times 50$ matrix" in text


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    group = {
        "kind": "two-block",
        "group": "<r, s | r^9, s^2, (r*s)^2>",
        "a": "1 + r",
        "b": "1 + s*r^4",
        "name": "π & 50%",
    }
    patch = {
        "kind": "patch",
        "bulk": "toric",
        "size": [5, 5],
        "left": "e",
        "right": "e",
        "top": "m",
        "bottom": "m",
    }
    codes = [*models(), SHIFTS, group, patch, stabcas.load("double-semion").on_torus([4, 4])]
    body = "\n".join(stabcas.export(stabcas.load(code), format="latex", time_limit=0.2) for code in codes)
    (tmp_path / "a.tex").write_text(
        f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, input=b""
    )
    assert run.returncode == 0, run.stdout[-1000:]
