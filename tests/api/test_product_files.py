"""Product code files: the published rows, the keys, their certificates, and what is refused."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.cas import InputError, InputWarning, Ring
from stabcas.cli import main
from stabcas.codes import find_distance
from stabcas.constructions.products import CodeComplex
from stabcas.files.kinds.complexes import describe_complex
from stabcas.files.loading import describe
from stabcas.theorems.strategies.products import group_actions
from support import reference_rows
from support.certificates import altered, certificate_of, sealed

CHAIN = {"kind": "css", "hz": [[1, -1, 0], [0, 1, -1]]}
CYCLE = {"kind": "css", "hz": [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]}
FOUR = {"kind": "css", "hx": [[1, 1, 1, 1]], "hz": [[1, -1, 1, -1]]}
TORIC = {"kind": "bicycle", "f": "1 - x", "g": "1 - y"}
LINE = {"kind": "lattice", "variables": ["x"], "stabilizers": [{"z": ["1 - x"]}]}
PLANE = {"kind": "lattice", "stabilizers": [{"z": ["1 - x"]}, {"z": ["1 - y"]}]}
TURN = {"left": [1, 2, 0], "right": [1, 2, 0]}
D6 = "<r, s | r^3, s^2, (r*s)^2>"
TETRAHEDRON = {"kind": "surface", "qubits": "edges", "faces": [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]]}


def product(rule, left, right, **keys):
    return {"kind": "product", "product": rule, "left": left, "right": right, **keys}


def changed(code, *operations, **keys):
    return {"kind": "complex", "code": code, "operations": list(operations), **keys}


def hypergraph_row(row):
    if "H" in row:
        checks = [[*map(int, text)] for text in row["H"]]
    else:
        first, terms = np.zeros(row["length"], int), Ring(row["q"], "x")(row["h"]).terms
        first[[power for (power,) in terms]] = list(terms.values())
        checks = [
            np.roll(first, i).tolist() for i in range(row["length"] - (not row["periodic"]) * max(terms)[0])
        ]
    factor = {"kind": "css", "hz": checks}
    return product("hypergraph", factor, factor, qudit_dimension=row["q"])


def homological_row(row):
    keys, *rest = ({"kind": "css", "hz": np.transpose(matrix).tolist()} for matrix in row["factors"])
    for factor in rest:
        keys = product("tensor", keys, factor)
    return keys | {"degree": row["qubit_degree"]}


FORMS = {
    "hypergraph": hypergraph_row,
    "homological": homological_row,
    "lifted": lambda row: {"kind": "lifted", "a": row["A"], "b": row["B"], "torus": [row["l"]]},
    "two_block_nonabelian": lambda row: (
        {"kind": "two-block"} | {key: row[key] for key in ("group", "a", "b")}
    ),
    "koszul": lambda row: {
        "kind": "koszul",
        "polynomials": row["polys"],
        "variables": row["variables"],
        "torus": row["orders"],
        "degree": row["qubit_degree"],
    },
}
ROWS = [(form, row) for form in FORMS for row in reference_rows("products", form)]


def is_quick(form, row):
    return form in ("hypergraph", "homological") or row["n"] < 200


def finite(form, row):
    code = stabcas.load(FORMS[form](row))
    return code.on_torus() if isinstance(code, stabcas.LatticeCode) else code


@pytest.mark.parametrize(("form", "row"), ROWS, ids=[f"{form}-{row['n']}" for form, row in ROWS])
def test_published_sizes(form, row):
    code = finite(form, row)
    assert (code.n, code.k) == (row["n"], row["k"])


@pytest.mark.parametrize(
    ("form", "row"),
    [
        pytest.param(
            form, row, id=f"{form}-{row['n']}", marks=[] if is_quick(form, row) else [pytest.mark.slow]
        )
        for form, row in ROWS
        if row["d"]
    ],
)
def test_published_distances(form, row):
    code = finite(form, row)
    with stabcas.cas.time_limit(None if is_quick(form, row) else 5):
        found = find_distance(code, threads=1).overall
    assert code.is_logical(found.witness)
    if "discrepancy" in row:
        assert (found.exact, row["d"]) == (4, 5)
    elif is_quick(form, row):
        assert found.exact == row["d"]
    else:
        assert found.lower <= row["d"] <= found.upper


def test_published_fracton_degeneracies():
    haah, cube, chamon = reference_rows("products", "fracton")
    cases = [("haah-balanced", [int(size)] * 3, k) for size, k in haah["k_by_rank_by_L"].items()]
    cases += [("x-cube", row["L"], row["k"]) for row in cube["k_by_rank"]]
    cases += [("chamon", row["p"], row["k"]) for row in chamon["k_by_rank"]]
    assert [stabcas.load(name).on_torus(torus).k for name, torus, _ in cases] == [k for *_, k in cases]
    assert all(stabcas.load("chamon").on_torus(row["p"]).n == row["n"] for row in chamon["k_by_rank"])


@pytest.mark.slow
def test_the_published_range_of_haahs_code_meets_ours():
    row = reference_rows("products", "fracton")[0]["published_instance"]
    result = stabcas.certify("haah-balanced", torus=[row["L"]] * 3, time_limit=5)
    assert (result.n, result.k) == (row["n"], row["k"])
    assert result.distance_bounds[0] <= row["d"] <= result.distance_bounds[1]


@pytest.mark.parametrize("name", ["x-cube", "chamon"])
def test_the_fracton_models_are_topological(name):
    assert stabcas.load(name).topological


SHIFTS = [{"left": {"qudits": [1, 0], "z_checks": [1, 0]}, "right": {"qudits": [1, 0], "z_checks": [1, 0]}}]
PAIR = {"kind": "css", "hz": [[1, 1], [1, 1]]}
FILES = {
    "hypergraph": (product("hypergraph", CHAIN, CYCLE), 15, 1),
    "homological": (product("homological", CYCLE, CYCLE), 18, 2),
    "classical": (product("tensor", CHAIN, CHAIN), 9, 1),
    "nested": (product("homological", product("tensor", CYCLE, CYCLE), CYCLE), 81, 3),
    "with metachecks": (product("tensor", product("homological", CYCLE, CYCLE), CYCLE, degree=1), 81, 3),
    "hadamard of a product": (product("hypergraph", product("tensor", FOUR, FOUR), CHAIN), 70, 4),
    "concatenated": (product("concatenated", FOUR, FOUR), 16, 4),
    "concatenated and gauged": (product("concatenated", FOUR, CYCLE, degree=1), 9, 2),
    "concatenated factor": (product("tensor", product("concatenated", FOUR, FOUR), CHAIN), 60, 4),
    "concatenated lattice": (product("concatenated", FOUR, TORIC, torus=[2, 2]), 32, 4),
    "inner torus": (product("concatenated", TORIC | {"torus": [2, 2], "name": "inner"}, FOUR), 32, 4),
    "mixed": (product("tensor", TORIC | {"torus": [2, 2]}, FOUR), 40, 4),
    "lines": (product("hypergraph", LINE | {"torus": [2]}, LINE | {"torus": [3]}), 12, 2),
    "twisted": (product("hypergraph", LINE, LINE, variables=["u", "v"], torus=[[2, 1], [-1, 2]]), 10, 2),
    "translations": (product("balanced", TORIC | {"torus": [2, 2]}, LINE | {"torus": [2]}), 12, 3),
    "cyclic group": (product("balanced", CYCLE, CYCLE, generators=[TURN], degree=1, group="<r | r^3>"), 6, 2),
    "equal checks": (product("balanced", PAIR, PAIR, generators=SHIFTS, degree=1), 4, None),
    "layers": (product("hypergraph", CYCLE, CYCLE, route="layers"), 18, 1),
    "layers as a factor": (
        product("tensor", product("hypergraph", CHAIN, CHAIN, route="layers"), CHAIN),
        51,
        1,
    ),
    "lattice layers": (product("hypergraph", PLANE, LINE, route="layers", torus=[2, 2, 2]), 24, 3),
    "local terms": (product("hypergraph", PLANE, LINE, metachecks=4, torus=[2, 2, 2]), 24, 3),
    "gauged": (changed(PLANE, "gauge", "wrap", metachecks=4, torus=[3, 3]), 18, 2),
    "transposed": (changed(CYCLE, "transpose"), 3, 1),
    "maps": ({"kind": "complex", "maps": [[[1], [1], [1], [1]], [[1, -1, 1, -1]]], "degree": 1}, 4, 2),
    "surface": (product("tensor", TETRAHEDRON, CYCLE), 30, 1),
    "koszul": ({"kind": "koszul", "polynomials": ["1 - x", "1 - y", "1 - z"], "torus": [2, 2, 2]}, 24, 3),
    "lifted": ({"kind": "lifted", "a": [["1", "-x"]], "b": [["1 - x"]], "torus": [3]}, 9, 1),
    "two-block": ({"kind": "two-block", "group": D6, "a": "1 - r", "b": ["1", "-s*r"]}, 12, None),
    "over permutations": (
        {
            "kind": "lifted",
            "group": {"r": [1, 2, 0], "s": [0, 2, 1]},
            "a": [["1", "r - s"]],
            "b": [["1 - r*s"]],
        },
        18,
        None,
    ),
    "switched": ({"kind": "switched", "code": FOUR, "terms": ["ZZ__"]}, 4, None),
}


@pytest.mark.parametrize("d", [2, 3, 4, 6])
@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_code_and_the_checker_rebuilds_it(name, d):
    keys, n, k = FILES[name]
    code = stabcas.load(keys | {"qudit_dimension": d})
    result = stabcas.certify(code, threads=1)
    assert (result.n, result.k) == (n, result.k if k is None else k)
    assert stabcas.load(json.loads(json.dumps(describe(code)))).group == code.group
    report = stabcas.check(result.certificate(), replay=n < 60)
    assert report, str(report)


@pytest.mark.parametrize("name", ["shor", "toric-4d", "dihedral-product", "toric-times-422"])
def test_a_built_in_product_has_a_certificate(name):
    assert stabcas.check(certificate_of(name), replay=True)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(group_actions(), st.sampled_from(["algebraic", "layers"]))
def test_the_checker_agrees_on_balanced_products_free_or_not(case, route):
    names = {-1: "x_checks", 0: "qudits", 1: "z_checks"}
    generators = [
        {
            side: {names[n]: p for n, p in moves.items()}
            for side, moves in zip(("left", "right"), pair, strict=True)
        }
        for pair in case.generators
    ]
    left, right = (describe_complex(CodeComplex.of(code)) for code in (case.left, case.right))
    keys = product("balanced", left, right, generators=generators, group=case.group, route=route)
    report = stabcas.check(certificate_of(keys | {"qudit_dimension": case.left.qudit_dimension}, threads=1))
    assert report, str(report)


def test_a_condensed_code_has_a_certificate():
    keys = {"kind": "condensed", "qudit_dimension": 4, "code": TORIC, "bosons": [[2, 2]]}
    assert stabcas.check(certificate := certificate_of(keys))
    assert certificate["results"]["spin_counts"] == {"0": 2, "1/4": 1, "3/4": 1}


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("code", "left", "hz", 0, 2), 1, "not the product"),
        (("code", "product"), "tensor", "not the product"),
        (("results", "k"), 2, "this is 1, not 2"),
        (("evidence", "size", "product", "dual"), True, "not the product"),
        (("evidence", "size", "product", "degree"), 1, "not the product"),
        (("evidence", "distance", "x", "evidence", "summands"), [], "has no bound"),
        (
            ("evidence", "distance", "x", "evidence", "summands", 0, "right", "lower"),
            2,
            "lower bound 2, not 3",
        ),
    ],
)
def test_a_tampered_certificate_fails(path, value, cause):
    report = stabcas.check(sealed(altered(certificate_of(FILES["hypergraph"][0]), path, value)))
    assert not report
    assert cause in str(report)


def test_a_false_bound_on_a_factor_fails_on_replay():
    weak = {"kind": "css", "hz": [[1, 1, 0]]}
    certificate = certificate_of(product("hypergraph", CHAIN, weak))
    path = ("evidence", "distance", "x", "evidence", "summands", 0, "right")
    lying = altered(certificate, path, {"lower": 2, "method": "search"})
    assert stabcas.check(lying).rests_on_search
    assert not stabcas.check(lying, replay=True)


def test_the_checker_refuses_an_action_that_is_no_symmetry():
    certificate = certificate_of(FILES["cyclic group"][0])
    assert "no symmetry" in str(
        stabcas.check(sealed(altered(certificate, ("code", "left", "hz", 0), [1, 1, 1])))
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            product("tensor", {"kind": "stabilizer", "paulis": ["XX", "YY"]}, CHAIN),
            "left: .*not CSS: generator 2",
        ),
        (
            product("tensor", CHAIN, CHAIN | {"qudit_dimension": 3}),
            "right qudit_dimension: .*dimensions differ",
        ),
        ({"kind": "complex", "maps": [[[1], [0]], [[1, 1]]]}, "maps: maps 1 and 2 do not compose to zero"),
        ({"kind": "complex", "maps": [[[1], [0, 1]]]}, "maps #1: the rows are ragged"),
        (
            product("balanced", CHAIN, CYCLE, generators=[TURN]),
            "generator 1 on the left factor: .*no symmetry",
        ),
        (
            product("balanced", CYCLE, CYCLE, generators=[TURN], group="<r | r^2>"),
            "break the group's relations",
        ),
        (product("balanced", CYCLE, CYCLE, generators=[TURN], group=D6), "needs 2 pairs"),
        (product("balanced", PAIR, PAIR, generators=[{"left": [1, 0], "right": [1, 0]}]), "are equal"),
        (
            product("balanced", CYCLE, CYCLE, generators=[TURN | {"left": [0, 0, 1]}]),
            "lists 0 more than once",
        ),
        (product("balanced", CYCLE, CYCLE, generators=[TURN | {"left": [1, 0]}]), "each qudit: 3, not 2"),
        (product("balanced", CYCLE, CYCLE), "share a variable, or else the generators"),
        (product("balanced", LINE | {"torus": [2]}, LINE | {"torus": [3]}), "their tori differ"),
        ({"kind": "two-block", "group": "<r, s | r^3>", "a": "1", "b": "1"}, "group: .*infinite"),
        (
            {
                "kind": "two-block",
                "group": {"r": [*range(1, 9), 0], "s": [1, 0, *range(2, 9)]},
                "a": "1",
                "b": "1",
            },
            "past the limit",
        ),
        ({"kind": "two-block", "group": D6, "a": "1 + t", "b": "1"}, "a: .*unknown generator 't'"),
        ({"kind": "two-block", "group": D6, "a": "1 +", "b": "1"}, "a sign has no term"),
        (product("tensor", CHAIN, CHAIN, degree=5), "no qudits at degree 5: it runs from degree 0 to 2"),
        (product("tensor", CHAIN, CHAIN, torus=[3]), "finite already"),
        (product("tensor", LINE, LINE, variables=["x"]), "2 variables together, not 1"),
        (product("concatenated", TORIC, FOUR), "the left factor: this lattice code has no torus"),
        (product("tensr", CHAIN, CHAIN), "did you mean 'tensor'"),
        (changed(CHAIN, "gague"), "did you mean 'gauge'"),
        ({"kind": "switched", "code": FOUR, "terms": ["X___", "Z___"]}, "terms 1 and 2 do not commute"),
        ({"kind": "condensed", "code": TORIC, "bosons": [[1, 1]]}, "bosons: .*no boson"),
    ],
)
def test_bad_input_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        stabcas.load(keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (product("homological", FOUR, FOUR), "not classical"),
        (product("tensor", LINE | {"torus": [3]}, LINE), "only one factor has a torus"),
        (product("tensor", CHAIN | {"claims": {"k": 5}}, CHAIN), "only the claims of the whole file"),
        ({"kind": "two-block", "group": D6, "a": "1 + r + r^4", "b": "1"}, "cancel"),
    ],
)
def test_a_likely_slip_gets_a_warning(keys, message):
    with pytest.warns(InputWarning, match=message):
        stabcas.load(keys)


def test_the_routes_command_shows_the_extra_terms(capsys):
    assert main(["routes", "toric-4d", "--on-torus", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["product"]["k"], found["layers"]["k"], found["extra_weights"]) == (6, 4, [4, 4])
    assert main(["routes", "gross"]) == 2
    assert "no layers to couple" in capsys.readouterr().err


def test_a_product_takes_the_dimension_that_all_its_factors_give():
    cycle = CYCLE | {"qudit_dimension": 3}
    for keys, k in [
        (product("hypergraph", cycle, cycle), 2),
        (product("tensor", product("homological", cycle, cycle), cycle), 3),
    ]:
        result = stabcas.certify(stabcas.load(keys))
        assert (result.logical_dimensions, result.distance) == ([3] * k, 3)
        assert stabcas.check(result.certificate())


def test_keys_from_python_may_hold_tuples_arrays_and_polynomials():
    cycle = {"kind": "css", "hz": np.array(CYCLE["hz"])}
    toric = TORIC | {"f": Ring(2, "x y")("1 + x"), "torus": (np.int64(3), 3)}
    for keys in (product("hypergraph", cycle, cycle), toric):
        result = stabcas.certify(stabcas.load(keys))
        assert (result.n, result.k, result.distance) == (18, 2, 3)
        assert stabcas.check(result.certificate())


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("hypergraph", "torus", []),
        ("transposed", "torus", []),
        ("concatenated and gauged", "route", "layers"),
        ("translations", "generators", []),
    ],
)
def test_the_checker_refuses_a_key_that_defines_nothing_as_the_solver_does(name, key, value):
    keys = FILES[name][0]
    with pytest.raises(stabcas.InputError):
        stabcas.load(keys | {key: value})
    assert not stabcas.check(sealed(altered(certificate_of(keys), ("code", key), value))).valid
