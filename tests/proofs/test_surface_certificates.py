import pytest
from hypothesis import given, settings

import stabcas
from stabcas.constructions import surfaces
from stabcas.files.loading import describe
from stabcas.proofs.audit import Audit
from stabcas.proofs.reading import Part
from stabcas.proofs.registry import REGISTRY
from stabcas.theorems.strategies.surfaces import maps, surface_codes
from support.certificates import altered, certificate_of, sealed

seeded = settings(max_examples=25, derandomize=True, database=None, deadline=None)
TETRAHEDRON = [[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]
PENTAGONS = {"face_degree": 5, "vertex_degree": 4, "relators": ["(ρτρλ)⁴", "(r l t)^5"]}
SURFACES = [
    {"faces": [*TETRAHEDRON, [2, 1], [1, 2], [3, 4]], "lists": {"4": ["Y", "X", "Y", "X"]}},
    {"faces": [["b", "a"]] * 5},
    {"faces": [[1, 1, 2, 9, 3], [1], *TETRAHEDRON[1:3], [2, 9, 3, 4]]},
    {"faces": TETRAHEDRON, "qubits": "edges", "qudit_dimension": 6},
    PENTAGONS,
    PENTAGONS | {"qubits": "edges", "qudit_dimension": 4},
    {"face_degree": 5, "vertex_degree": 3},
    {"face_degree": 4, "vertex_degree": 4, "relators": ["(a*b^-1)^2 = b^-1*a"]},
    {"face_degree": 4, "vertex_degree": 4, "relators": ["(lrtr)^4"], "face_paulis": ["X", "Z", "X", "Z"]},
    {
        "face_degree": 4,
        "vertex_degree": 6,
        "relators": ["(l*t*r*t*r)^3", "(t*r*l*r)^4", "(r*l*t)^6"],
        "face_paulis": ["XI", "ZI", "XX", "IZ", "IX", "ZZ"],
    },
    {"family": "triangle", "size": 5, "lists": {"0": ["Z", "Y", "X"]}},
    {"family": "rotated-surface", "rows": 2},
    {"family": "rotated-surface", "rows": 4, "columns": 5},
    {"family": "stellated", "s": 6, "t": 1},
    {"family": "high-genus-stellated", "s": 5, "t": 2},
    *(
        {"family": "circle-packing", "logical_qubits": k, "size": size}
        for k, size in [(1, 3), (2, 5), (5, 3)]
    ),
    {"family": "cyclic-toric", "a": 3, "b": 2},
    {"family": "rotated-toric", "torus": [3, 5]},
    {"family": "rotated-toric", "torus": [[3, 1], [-1, 4]]},
]
FILES = [
    *({"kind": "surface", **keys} for keys in SURFACES),
    {"kind": "cyclic", "s": 3, "t": 6},
    {"kind": "cyclic", "n": 18, "p": 3, "q": 9, "r": 3},
    {"kind": "concatenated-422", "outer": {"kind": "surface", **PENTAGONS}},
    {"kind": "concatenated-422", "outer": {"kind": "surface", "family": "rotated-surface", "rows": 3}},
]


def require_same_generators(code):
    audit = Audit(REGISTRY, Part({"code": describe(code), "results": {}, "evidence": {}}), 0, False, print)
    assert audit.code.terms == [
        {i: c for i, c in enumerate(row) if c} for row in code.checks.to_array().tolist()
    ]


@pytest.mark.parametrize("keys", FILES, ids=lambda keys: keys.get("family", keys["kind"]))
def test_the_checker_rebuilds_each_form_and_verifies_every_result(keys):
    require_same_generators(code := stabcas.load(keys))
    report = stabcas.check(stabcas.certify(code).certificate(), replay=True)
    assert report.valid, str(report)


@seeded
@given(surface_codes(own_lists=True), maps())
def test_the_checker_rebuilds_any_map_from_its_flags(code, graph):
    for built in (code, surfaces.homological_code(graph, 3)):
        require_same_generators(built)
        assert stabcas.check(stabcas.certify(built).certificate(), replay=True).valid


def test_a_family_theorem_needs_no_search():
    report = stabcas.check(certificate_of({"kind": "surface", "family": "cyclic-toric", "a": 7, "b": 8}))
    assert (report.valid, report.verified["distance"], report.rests_on_search) == (True, 15, ())


@pytest.mark.parametrize(
    ("keys", "path", "value"),
    [
        (PENTAGONS, ("code", "relators"), ["(r*t*r*l)^4"]),
        (PENTAGONS, ("code", "relators", 1), "(r*l*t)^4"),
        (PENTAGONS, ("code", "qubits"), "edges"),
        (PENTAGONS, ("results", "genus"), 5),
        (PENTAGONS, ("results", "orientable"), True),
        (PENTAGONS, ("results", "checkerboardable"), True),
        (PENTAGONS, ("results", "twists"), 2),
        (PENTAGONS, ("evidence", "distance", "all", "method"), "cyclic toric codes"),
        (PENTAGONS, ("evidence", "distance", "all", "method"), "concatenation with [[4,2,2]]"),
        (SURFACES[0], ("code", "lists", "4"), ["X", "X", "Y", "Y"]),
        (SURFACES[0], ("code", "faces", 0), [1, 2, 4]),
        (SURFACES[-2], ("code", "torus"), [[3, 1], [0, 5]]),
        ({"family": "triangle", "size": 5}, ("code", "size"), 7),
    ],
    ids=str,
)
def test_a_resealed_change_fails(keys, path, value):
    certificate = certificate_of({"kind": "surface", **keys})
    assert stabcas.check(sealed(altered(certificate, path, value))).status == "invalid"


def test_flags_that_break_an_axiom_fail():
    certificate = certificate_of("triangle")
    changed = altered(certificate, ("code", "tau"), certificate["code"]["lambda"])
    assert "fail at flag 0" in stabcas.check(sealed(changed)).failures["code"]
