"""The logical qudits of a torus that is never built, in the solver and in the checker."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.cas import LimitError, Matrix, Ring, TimeLimitError
from stabcas.codes import LatticeCode
from stabcas.codes.torus import CodeSpace
from stabcas.results import torus_algebra
from stabcas.theorems.statements.torus_algebra import encoding_codes
from stabcas.theorems.strategies import tori
from support.certificates import altered, sealed, without_claims

SIZE = ("degeneracy", "logical_dimensions", "k")


def on(name, torus, distance=False, **options):
    code = stabcas.load(without_claims(name)) if isinstance(name, str) else name
    return stabcas.certify(code, torus=torus, distance=distance, **options)


def never_built(monkeypatch):
    monkeypatch.setattr(LatticeCode, "on_torus", lambda *_: pytest.fail("the torus was built"))


def mixed_code():
    """Over Z_4, where a line of cells holds a Z_2 and a Z_4 qudit."""
    ring = Ring(4, "x y z")
    return LatticeCode.css(Matrix(ring, [["1 - x", 0], [0, "1 - x"], [0, 2]]), Matrix.zeros(ring, 0, 2))


@pytest.mark.parametrize(
    ("name", "side", "k"),
    [
        *(("haah-cubic", side, 4 * side - 2) for side in (16, 64, 128)),
        ("haah-cubic", 63, 242),
        ("haah-cubic", 127, 2),
        ("haah-cubic", 200, 30),
        ("x-cube", 64, 6 * 64 - 3),
        ("x-cube", 1000, 6 * 1000 - 3),
        ("toric-3d", 101, 3),
        ("rbh", 20, 0),
    ],
)
def test_published_counts_need_no_torus(name, side, k, monkeypatch):
    never_built(monkeypatch)
    result = on(name, [side] * 3)
    report = stabcas.check(result.certificate())
    assert (result.k, report.valid, report.verified["k"]) == (k, True, k)


@settings(max_examples=30)
@given(st.data())
def test_the_checker_counts_what_row_reduction_finds(data):
    code = data.draw(encoding_codes())
    torus = data.draw(tori(code.ring.dimension, 3))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(torus_algebra, "code_space", lambda _: CodeSpace(code, torus))
        certificate = on(code, torus).certificate()
    report = stabcas.check(certificate)
    assert certificate["evidence"]["size"]["method"] == "staircase"
    assert report.valid, report
    assert tuple(report.verified["logical_dimensions"]) == code.on_torus(torus).logical_dimensions


@pytest.mark.parametrize(
    ("name", "torus", "method"),
    [
        ("haah-cubic", [10, 10, 10], "rows"),
        ("haah-cubic", [[30, 1, -2], [3, 31, 0], [-5, 2, 29]], "staircase"),
        ("color-not-topological", [300, 300], "staircase"),
        ("color", [300, 300], "anyons"),
        (mixed_code(), [143, 7, 1], "rows"),
        (mixed_code(), [30, 30, 30], "staircase"),
    ],
)
def test_each_torus_takes_the_cheaper_route(name, torus, method):
    certificate = on(name, torus).certificate()
    assert certificate["evidence"]["size"]["method"] == method
    assert stabcas.check(certificate).valid


def test_the_qudits_of_a_group_that_is_not_free_are_told_apart():
    result, lines = on(mixed_code(), [40, 30, 30]), 30 * 30
    assert (result.logical_dimensions, result.k) == ([2] * lines + [4] * lines, None)
    lie = altered(result.certificate(), ("results", "logical_dimensions"), [4] * (3 * lines // 2))
    assert list(stabcas.check(sealed(lie)).failures) == ["logical_dimensions"]


@pytest.mark.parametrize("stop", [TimeLimitError(), LimitError("a basis is too large")])
def test_the_degeneracy_stands_where_the_qudits_are_not_settled(stop, monkeypatch):
    def give_up(*_):
        raise stop

    monkeypatch.setattr(CodeSpace, "_counts", give_up)
    result = on(mixed_code(), [200, 60, 50], claims={"degeneracy": 8**3000, "k": 3})
    assert result.claims == {"degeneracy": "proved", "k": "undecided"}
    assert "encodes       degeneracy" in str(result)
    assert stabcas.check(result.certificate()).valid
    assert not stabcas.check(sealed(altered(result.certificate(), ("results", "degeneracy"), 32))).valid


def test_a_torus_is_built_where_the_algebra_gives_up(monkeypatch):
    def give_up(*_):
        raise TimeLimitError

    monkeypatch.setattr(CodeSpace, "__init__", give_up)
    result = on("x-cube", [9, 9, 9])
    assert (result.k, result.certificate()["evidence"]["size"]["method"]) == (51, "rows")


def test_a_search_still_builds_its_torus():
    result = on("toric-3d", [2, 2, 200], distance=True)
    certificate = result.certificate()
    assert (result.k, result.distance, certificate["evidence"]["size"]["method"]) == (3, 2, "staircase")
    assert stabcas.check(certificate).valid


def test_a_torus_too_large_to_search_keeps_its_count():
    result = on("x-cube", [100] * 3, distance=True)
    assert (result.k, result.distance_bounds) == (597, [1, 3 * 10**6])
    assert stabcas.check(result.certificate()).valid


def test_false_counts_and_false_periods_fail():
    certificate = on("haah-cubic", [30] * 3).certificate()
    k = certificate["results"]["k"]
    for key, lie in zip(SIZE, (2 ** (k + 1), [2] * (k - 1), k + 2), strict=True):
        assert list(stabcas.check(sealed(altered(certificate, ("results", key), lie))).failures) == [key]
    # A shorter period would give the count of a smaller torus, and no period at all changes nothing.
    periods = ("evidence", "size", "periods")
    assert "no period" in stabcas.check(altered(certificate, periods, [[15, 0, 0]])).failures["k"]
    assert stabcas.check(altered(certificate, periods, [])).valid
    assert stabcas.check(altered(certificate, periods, [[30 << 40, 0, 0]])).status == "incomplete"


def test_too_many_logical_qudits_are_refused():
    chains = LatticeCode(Matrix(Ring(2, "x y z"), [["1 + x"], [0]]))
    with pytest.raises(LimitError, match="torus: the degeneracy is past the limit of 1,000,000 bits"):
        on(chains, [10**6] * 3)
    lie = altered(on(chains, [20] * 3).certificate(), ("code", "torus"), [10**6] * 3)
    report = stabcas.check(sealed(altered(lie, ("evidence", "size", "periods"), [])))
    assert "1,000,000 bits" in report.unchecked["k"]
