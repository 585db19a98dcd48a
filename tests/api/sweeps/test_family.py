import itertools
import json
import re
import tomllib

import numpy as np
import pytest

import stabcas
from stabcas.cas import InputError, LimitError, Ring
from stabcas.files.families.template import fill
from stabcas.sweeps import export_row, load_family
from stabcas.sweeps.execution.job import Job
from support.sweeps import RINGS, SMALL, examined

RING = Ring(7, "x y")
x, y = RING.gens


@pytest.mark.parametrize("a, b", [(2, 3), (-2, 3), (2, -3), (-1, -1), (0, 1)])
@pytest.mark.parametrize(
    "text, meaning",
    [
        ("x^{a}*y^{b}", lambda a, b: x**a * y**b),
        ("x^-{a}y**{-b}", lambda a, b: x**-a * y**-b),
        ("x^({a}) + y^(-{b})", lambda a, b: x**a + y**-b),
        ("x^{{a}} * y^{-{b}}", lambda a, b: x**a * y**-b),
        ("x^{a}{b}", lambda a, b: x**a * b),
        ("{a}{b}x", lambda a, b: a * b * x),
        ("2{a} - {b}^2*x", lambda a, b: 2 * a - b**2 * x),
        ("x{a} + \\bar{y}^{ b }*x^{2}", lambda a, b: a * x + y**-b * x**2),
    ],
)
def test_an_integer_keeps_its_value_wherever_it_stands(text, meaning, a, b):
    assert RING(fill(text, {"a": a, "b": b})) == meaning(a, b)


def test_text_goes_into_a_formula_as_a_whole_and_elsewhere_letter_for_letter():
    keys = {"f": "y*{p}^2", "paulis": ["X{q}Z"], "hx": "h_{q}.mtx", "name": "{n}", "torus": "{t}"}
    filled = fill(keys, {"p": "1 + x", "q": "YY", "n": 3, "t": [3, 4]})
    assert RING(filled.pop("f")) == y * (1 + x) ** 2
    assert filled == {"paulis": ["XYYZ"], "hx": "h_YY.mtx", "name": "3", "torus": [3, 4]}


def test_a_value_is_neither_evaluated_nor_filled_in_again():
    assert fill(["{a}", "x*{a}"], {"a": "{b}", "b": 1}) == ["{b}", "x*({b})"]
    (row,) = examined(RINGS | {"f": "{p}", "parameters": {"l": 3, "p": ["__import__('os').getpid()"]}})
    assert row.status == "invalid"


def test_candidates_are_nested_loops_with_the_torus_outermost():
    family = load_family(SMALL | {"parameters": {"a": "0..4 step 2", "l": [5, 2], "b": range(2), "s": 1}})
    found = [tuple(family.values(i + 1)[name] for name in "lab") for i in range(len(family))]
    assert found == list(itertools.product([5, 2], [0, 2, 4], [0, 1]))


def test_a_vast_family_is_not_listed():
    family = load_family(SMALL | {"parameters": dict.fromkeys("lsab", "1..1000")})
    assert len(family) == 10**12
    assert family.values(10**12 - 1) == {"l": 1000, "s": 1000, "a": 1000, "b": 999}
    assert Job.from_text(Job.of(family, True, None).to_text()).family.parameters == family.parameters


def test_python_values_are_read_as_a_file_would_give_them():
    given = RINGS | {"f": 1 + x, "torus": ("{l}", np.int64(3)), "parameters": {"l": np.arange(2, 7)}}
    assert examined(given) == examined(RINGS)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"f": "x^{m}"}, "f: unknown parameter 'm'"),
        ({"f": "x^{l/2}"}, "write // to divide"),
        ({"torus": ["l", 3]}, "parameters l: no key uses this parameter; write {l}"),
        ({"parameters": {"l": []}}, "list is empty"),
        ({"parameters": {"l": "5..2"}}, "is empty"),
        *(({"parameters": {"l": bad}}, "interval of integers") for bad in ("1.5..3", "1..3 step 0", {})),
        ({"parameters": {"l": 3, "2a": 1}}, "a parameter's name"),
        ({"parameters": {"l": [object()]}}, "numbers, text, lists and tables"),
        ({"parameters": [1]}, "must be a table"),
        ({"f": "x^{l}", "parameters": {"l": [1, "y"]}}, "l must be an integer, and it takes the value 'y'"),
        ({"filter": {}}, "did you mean 'filters'"),
        ({"filters": {"d": 4}}, "did you mean 'distance'"),
        ({"filters": {"k": ">= 4"}}, 'an interval such as "4.."'),
        ({"filters": {"topological": 1}}, "true or false"),
        ({"filters": {"fusion_group": [0]}}, "positive integers"),
        ({"kind": "bicycel"}, "did you mean 'bicycle'"),
    ],
)
def test_a_bad_family_is_refused_with_its_cause(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_family(RINGS | change)


@pytest.mark.parametrize("parameters", [{"l": f"1..{10**300}"}, {f"a{i}": 1 for i in range(65)}])
def test_a_family_past_a_limit_is_refused(parameters):
    with pytest.raises(LimitError):
        load_family(RINGS | {"parameters": parameters})


def test_a_message_names_the_file_and_the_line(tmp_path):
    (path := tmp_path / "family.toml").write_text('kind = "bicycle"\n[parameters]\nl = "3-6"\n')
    with pytest.raises(InputError, match=r"family\.toml, line 3, parameters l: this must be a list"):
        load_family(path)


def test_finite_kinds_and_the_qudit_dimension_take_parameters():
    paulis = {"kind": "stabilizer", "paulis": ["XXXX", "{p}ZZZ"], "parameters": {"p": ["Z", "X"]}}
    assert [(row.status, row.distance) for row in examined(paulis)] == [("certified", 2), ("invalid", None)]
    css = {"kind": "css", "hx": [[1, 1, 1]], "hz": [[1, 1, "{c}"]], "qudit_dimension": "{d}"}
    rows = examined(css | {"parameters": {"c": "0..2", "d": [3, 4]}})
    assert [row.parameters for row in rows if row.k] == [{"d": 3, "c": 1}, {"d": 4, "c": 2}]


def test_the_fingerprint_follows_content_and_not_layout(tmp_path):
    def fingerprint(text, **filters):
        (tmp_path / "family.toml").write_text(text)
        return Job.of(load_family(tmp_path / "family.toml", filters), True, None).fingerprint

    text = 'kind = "css"\nhz = "h{n}.txt"\n[parameters]\nn = "1..2"\n'
    (tmp_path / "h2.txt").write_text("1 1\n")
    first = fingerprint(text)
    assert fingerprint('# A comment\nname = "new"\n' + text.replace(" = ", "=")) == first
    others = [fingerprint(text.replace("1..2", "1..3")), fingerprint(text, k=1)]
    (tmp_path / "h2.txt").write_text("1 0\n")
    assert len({first, *others, fingerprint(text)}) == 4


@pytest.mark.parametrize(
    "hz, values", [("h{n}", "2..3"), ({"path": "h{n}"}, "2..3"), ("{n}", [{"path": "h2"}, "h3"])]
)
def test_matrix_files_take_parameters_and_enter_the_fingerprint(tmp_path, hz, values):
    (tmp_path / "h2").write_text("1 1\n")
    (tmp_path / "h3").write_text("1 1 0\n0 1 1\n")
    (path := tmp_path / "family.json").write_text(
        json.dumps({"kind": "css", "hz": hz, "parameters": {"n": values}})
    )
    assert [row.distance for row in examined(path)] == [2, 3]
    before = Job.of(load_family(path), True, None).fingerprint
    (tmp_path / "h2").write_text("1 0\n")
    assert Job.of(load_family(path), True, None).fingerprint != before


def test_a_construction_takes_parameters():
    keys = {"kind": "surface", "family": "rotated-surface", "rows": "{r}", "columns": 3}
    assert [(row.n, row.distance) for row in examined(keys | {"parameters": {"r": [3, 5]}})] == [
        (9, 3),
        (15, 3),
    ]


def test_a_family_given_as_one_code_points_to_the_sweep():
    with pytest.raises(InputError, match="stabcas sweep"):
        stabcas.load(RINGS)


def test_a_worker_that_sees_other_files_refuses_the_job(tmp_path):
    (tmp_path / "a.toml").write_text('kind = "css"\nhz = [[1, 1]]')
    text = Job.of(load_family(tmp_path), True, None).to_text()
    (tmp_path / "a.toml").write_text('kind = "css"\nhz = [[1, 1, 1]]')
    with pytest.raises(InputError, match="same path on every machine"):
        Job.from_text(text)


def test_an_exported_candidate_is_the_same_code():
    for candidate in (1, 36, 54):
        code = stabcas.load(tomllib.loads(export_row(SMALL, candidate)))
        assert code == load_family(SMALL).code(candidate)
    with pytest.raises(InputError, match="no candidate 55; the last is 54"):
        export_row(SMALL, 55)
