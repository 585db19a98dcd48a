"""Charge groups and mobility: their values, their claims, their strings and their certificates."""

import pytest
from hypothesis import given, settings

import stabcas
from stabcas.cas import InputError, LimitError, Matrix, Ring, TimeLimitError, cokernel, ext
from stabcas.codes import Excitations, LatticeCode, excitations
from stabcas.results import excitations as results
from stabcas.theorems.statements.excitations import spatial_codes
from stabcas.theorems.strategies import disguises
from support.certificates import altered, sealed, without_claims


def certified(code, **options):
    code = stabcas.load(without_claims(code)) if isinstance(code, str) else code
    return stabcas.certify(code, distance=False, **options)


def bicycle(f, g, d=2):
    ring = Ring(d, "x y z")
    return LatticeCode.bicycle(ring(f), ring(g))


def toric(d):
    ring = Ring(d, "x y z")
    f, g, h = (1 - variable for variable in ring.gens)
    faces = Matrix(ring, [[g, -f, 0], [0, h, -g], [-h, 0, f]])
    return LatticeCode.css(Matrix(ring, [[f, g, h]]), faces.bar())


def failures(certificate, path, value):
    return stabcas.check(sealed(altered(certificate, path, value))).failures


@pytest.mark.parametrize(
    ("code", "groups", "mobility", "words"),
    [
        ("toric-3d", [[2], [2]], "all all all", "one point charge and one loop"),
        (toric(12), [[12], [12]], "all all all", "every point charge moves along x, y and z"),
        ("toric-4d", [[], [2, 2], []], "all all all all", "no point charge, two loops and no membrane"),
        ("rbh", [[], []], "all all all", "no point charge and no loop"),
        ("x-cube", [None, []], "some some some", "only some point charges move along x, y and z"),
        ("haah-cubic", [None, []], "none none none", "fractons: no charge moves along any axis"),
        ("chamon", [None, []], "none none none", "infinitely many point charges"),
        (bicycle("1 + x", "1 + y"), [None, []], "all all none", "along x and y; none moves along z"),
        # (1 + 2z)² = 1, so two steps along x are free. Over Z_6 they are so modulo 2 alone.
        (bicycle("x - 1 - 2*z", "y - 1 - z", 4), [None, []], "all none none", "none moves along y or z"),
        (bicycle("x - 1 - 2*z", "y - 1 - z", 6), [None, []], "some none none", "only some"),
    ],
)
def test_known_excitations_are_found_reported_and_checked(code, groups, mobility, words):
    result = certified(code)
    assert (result.charge_groups, list(result.mobility.values())) == (groups, mobility.split())
    assert words in str(result)
    report = stabcas.check(result.certificate())
    assert (report.valid, report.verified["charge_groups"]) == (True, groups)


@settings(max_examples=15)
@given(spatial_codes().flatmap(disguises))
def test_the_groups_are_ext_and_the_checker_agrees(code):
    result, paulis = certified(code), cokernel(code.terms.bar())
    modules = [ext(paulis, degree) for degree in (1, 2)]
    assert result.charge_groups == [list(m.invariant_factors) if m.is_finite else None for m in modules]
    report = stabcas.check(result.certificate())
    assert (report.valid, report.verified["mobility"]) == (True, result.mobility)


@pytest.mark.parametrize(
    ("code", "key", "claim", "verdict"),
    [
        (toric(6), "charge_groups", [[2, 3], [6]], "proved"),
        (toric(4), "charge_groups", [[2, 2], [4]], "refuted"),
        (toric(2), "charge_groups", [[0], [2]], "refuted"),
        (toric(2), "charge_groups", ["infinite", [2]], "refuted"),
        ("x-cube", "charge_groups", ["infinite", []], "proved"),
        ("x-cube", "charge_groups", [None, []], "proved"),
        ("x-cube", "charge_groups", [[], []], "refuted"),
        (bicycle("1 + x", "1 + y"), "mobility", ["all", "all", "none"], "proved"),
        (bicycle("1 + x", "1 + y"), "mobility", {"z": "none", "x": "all", "y": "all"}, "proved"),
        (bicycle("1 + x", "1 + y"), "mobility", ["none", "all", "all"], "refuted"),
        ("rbh", "mobility", ["all", "none", "all"], "proved"),
        ("rbh", "mobility", ["all", "some", "all"], "refuted"),
        (bicycle("1 + x", "1 + x"), "charge_groups", [[], []], "refuted"),
        (bicycle("1 + x", "1 + x"), "mobility", ["all"] * 3, "refuted"),
    ],
)
def test_both_sides_judge_a_claim_alike(code, key, claim, verdict):
    result = certified(code, claims={key: claim})
    assert result.claims == stabcas.check(result.certificate()).verified["claims"] == {key: verdict}


@pytest.mark.parametrize(
    ("code", "claims", "message"),
    [
        ("x-cube", {"charge_groups": [[2]]}, "must have 2 groups"),
        ("x-cube", {"charge_groups": [2, 2]}, "must be a list of groups"),
        ("x-cube", {"mobility": "some"}, "for each variable"),
        ("x-cube", {"mobility": ["some", "some", ["few"]]}, "for each variable"),
        ("x-cube", {"mobility": {"x": "some", "y": "some", "w": "some"}}, "each of the variables x, y, z"),
        (LatticeCode.subsystem(toric(2).terms), {"mobility": ["all"] * 3}, "a stabilizer code"),
        ("toric", {"mobility": ["all", "all"]}, "three or more variables"),
        (
            LatticeCode(toric(2).terms[:, :1], toric(2).terms[:, 1:]),
            {"mobility": ["all"] * 3},
            "no constraints",
        ),
    ],
)
def test_a_claim_that_does_not_fit_is_refused(code, claims, message):
    with pytest.raises(InputError, match=message):
        certified(code, claims=claims)


def test_a_hard_code_loses_only_its_excitations(monkeypatch):
    def give_up(*_):
        raise TimeLimitError

    monkeypatch.setattr(excitations, "torsion", give_up)
    result = stabcas.certify("x-cube")
    assert (result.undecided, result.charge_groups, result.distance) == (["mobility"], [None, []], 3)
    assert stabcas.check(result.certificate()).valid


def test_a_certificate_without_excitations_is_valid():
    certificate = certified("x-cube").certificate()
    for part, key in [("results", "charge_groups"), ("evidence", "resolution")]:
        del certificate[part][key], certificate[part]["mobility"]
    assert stabcas.check(sealed(certificate)).valid


@pytest.mark.parametrize("code", [toric(4), "x-cube", "haah-cubic"])
def test_false_results_fail(code):
    certificate = certified(code).certificate()
    stated = certificate["results"]
    for p in (0, 1):
        for lie in (None, [], [2], [2, 2], [4]):
            if lie != stated["charge_groups"][p]:
                assert list(failures(certificate, ("results", "charge_groups", p), lie)) == ["charge_groups"]
    for lie in {"all", "some", "none"} - {stated["mobility"]["y"]}:
        assert list(failures(certificate, ("results", "mobility", "y"), lie)) == ["mobility"]


def test_a_resolution_that_leaves_out_a_relation_fails(monkeypatch):
    monkeypatch.setattr(excitations, "prune", lambda relations: relations[:, :0])
    assert (
        "a relation is missing"
        in stabcas.check(certified("toric-3d").certificate()).failures["charge_groups"]
    )


def test_a_relation_that_does_not_hold_fails():
    path = ("evidence", "resolution", 0, "relations")
    found = failures(certified("toric-3d").certificate(), path, [[[0, 0, 0, 0, 1]]])
    assert "does not hold" in found["charge_groups"]


@pytest.mark.parametrize("code", ["x-cube", bicycle("x - 1 - 2*z", "y - 1 - z", 4)])
def test_a_solver_that_hides_mobile_charges_fails(code, monkeypatch):
    def none(points, _):
        return stabcas.cas.Quotient(points.module_generators[:, :0], points.denominator)

    monkeypatch.setattr(excitations, "torsion", none)
    result = certified(code)
    assert result.mobility["x"] == "none"
    assert "a further charge moves" in stabcas.check(result.certificate()).failures["mobility"]


@pytest.mark.parametrize(
    ("polynomial", "cause"),
    [("1 + x", "does not move"), ("2", "zero modulo a prime"), ("1 + x + y + z", "another variable")],
)
def test_a_solver_that_invents_mobile_charges_fails(polynomial, cause, monkeypatch):
    code = bicycle("1 + x + y + z", "1 + x*y + y*z + x*z", 4)
    monkeypatch.setattr(excitations, "torsion", lambda points, _: points)
    monkeypatch.setattr(results, "killing_polynomial", lambda *_: code.ring(polynomial))
    assert cause in stabcas.check(certified(code).certificate()).failures["mobility"]


@pytest.mark.parametrize(
    ("f", "direction", "displacement"),
    [
        ("1 + x + x^2", [1, 0, 0], (3, 0, 0)),
        ("1 + x + x^2", [-2, 0, 0], (-6, 0, 0)),
        ("1 + x + x^2", [3, 0, 0], (3, 0, 0)),
        ("1 + x + x^2", [1, 1, 0], None),
        ("x + y^2", [1, -2, 0], (1, -2, 0)),
        ("x + y^2", [1, 0, 0], None),
        ("1", [0, 5, 0], (0, 5, 0)),
    ],
)
def test_a_string_makes_the_shortest_move(f, direction, displacement):
    code = bicycle(f, "1 + y + z")
    charge = Matrix(code.ring, [[0], [1]])
    move = code.excitations.string(charge, direction)
    assert code.excitations.moves(charge, direction) == (displacement is not None)
    assert (move and move.displacement) == displacement
    assert not move or code.excitation_map @ move.operator == charge.shift(displacement) - charge


def test_bad_syndromes_directions_and_codes_are_refused():
    code = toric(2)
    theory, unit = code.excitations, Matrix.identity(code.ring, 4)
    assert isinstance(theory, Excitations)
    with pytest.raises(InputError, match="no point charge"):
        theory.moves(unit[:, 1], [1, 0, 0])
    with pytest.raises(InputError, match="4×1 Matrix"):
        theory.moves(unit, [1, 0, 0])
    for direction in ([0, 0, 0], [1, 0], [0.5, 0, 0], "x"):
        with pytest.raises(InputError, match="integers"):
            theory.moves(unit[:, 0], direction)
    far = bicycle("1 + x^3 + x^31", "1 + y")
    with pytest.raises(LimitError, match="1,000,000 cells"):
        far.excitations.string(Matrix(far.ring, [[1], [0]]), [1, 0, 0])
    for other, message in (
        (stabcas.load("toric"), "three or more"),
        (bicycle("1 + x", "1 + x"), "not topological"),
    ):
        with pytest.raises(InputError, match=message):
            _ = other.excitations
