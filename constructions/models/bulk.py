"""The lattice models of arXiv:2312.11170 and arXiv:2410.11942, and some well-known bicycle codes.

The fish, six-semion and three-fermion codes have the papers' anyons, but are derived here and not copied from
their figures.
"""

from collections.abc import Sequence
from typing import Any

from stabcas.cas import Matrix, Ring
from stabcas.codes import LatticeCode
from stabcas.constructions.models.model import Model


def _columns(ring: Ring, rows: Sequence[Any]) -> Matrix:
    return Matrix(ring, rows).T


def toric_code(d: int = 2) -> LatticeCode:
    """The Z_d toric code, with a qudit on the horizontal and on the vertical edge of each cell."""
    x, y = Ring(d, "x y").gens
    return LatticeCode.bicycle(1 - 1 / x, 1 - 1 / y)


def self_dual_code(f: str, g: str) -> LatticeCode:
    """The qubit code with an X and a Z check (f, g), as the colour code and its modifications have."""
    check = Matrix(Ring(2, "x y"), [[f, g]])
    return LatticeCode.css(check, check)


def bicycle_family(a: int, b: int) -> LatticeCode:
    """The (a, b) code of Table 2 of arXiv:2410.11942."""
    x, y = Ring(2, "x y").gens
    return LatticeCode.bicycle(x + x**2 + y**b, y + y**2 + x**a)


def double_semion(shift: int = 0) -> LatticeCode:
    """On Z_4 qudits. `shift` is the l of Eq. 53 of arXiv:2312.11170."""
    ring = Ring(4, "x y")
    x, y = ring.gens
    s = x**shift
    rows = [
        [1 / x - 1, 1 / y - 1, s * (1 - y), s * (x - 1)],
        [0, 0, 2 + 2 * y, 2 + 2 * x],
        [2 * s, 0, 0, 2 / y],
        [0, 2 * s, 2 / x, 0],
    ]
    return LatticeCode(_columns(ring, rows))


def css_double(code: LatticeCode) -> LatticeCode:
    """The CSS code on twice the qudits whose X checks are σ and whose Z checks are Λσ."""
    return LatticeCode.css(code.terms.T, -code.excitation_map.bar())


def six_semion() -> LatticeCode:
    """Two Z_4 toric codes with the bosons e₁²m₁² and e₁²e₂²m₂² condensed."""
    ring = Ring(4, "x y")
    x, y = ring.gens
    u, v = 1 / x - 1, 1 / y - 1
    hops = [
        [2, 0, 0, 0, 0, 2 / y, 0, 0],
        [0, 2, 0, 0, 2 / x, 0, 0, 0],
        [0, 0, 2, 0, 0, 2 / y, 0, 2 / y],
        [0, 0, 0, 2, 2 / x, 0, 2 / x, 0],
    ]
    loops = [
        [2 * u, 2 * v, 0, 0, 0, 0, 0, 0],
        [u, v, -u, -v, y - 1, 1 - x, 0, 0],
        [u, v, 0, 0, y - 1, 1 - x, 1 - y, x - 1],
    ]
    return LatticeCode(_columns(ring, [*hops, *loops]))


def twisted_z3() -> LatticeCode:
    """The Z_9 toric code with e³m³ condensed. It differs from its mirror image."""
    ring = Ring(9, "x y")
    x, y = ring.gens
    u, v = 1 / x - 1, 1 / y - 1
    return LatticeCode(
        _columns(ring, [[3, 0, 0, 3 / y], [0, 3, -3 / x, 0], [3 * u, 3 * v, 0, 0], [u, v, 1 - y, x - 1]])
    )


def three_fermion() -> LatticeCode:
    """Two toric codes with the loops of e₁m₁ and e₁e₂m₂ held as gauge constraints."""
    star_1, plaquette_1, star_2, plaquette_2 = (
        toric_code().stack(toric_code()).stabilizers[:, j] for j in range(4)
    )
    return LatticeCode(
        Matrix.hstack(star_2 + plaquette_2, star_1 + plaquette_1 + plaquette_2),
        Matrix.hstack(star_1 + plaquette_1, star_2 + plaquette_1 + plaquette_2),
    )


def fish_toric_code() -> LatticeCode:
    """A toric code behind a layer of CNOTs, which gives it secondary boundary operators."""
    ring = Ring(2, "x y")
    x, y = ring.gens
    gate = (1 + x) / y**2
    return toric_code().transform(
        Matrix(ring, [[1, 0, 0, 0], [gate, 1, 0, 0], [0, 0, 1, gate.bar()], [0, 0, 0, 1]])
    )


def _bicycle(f: str, g: str, torus: Sequence[int] | None, d: int = 2, variables: str = "x y") -> LatticeCode:
    ring = Ring(d, variables)
    return LatticeCode.bicycle(ring(f), ring(g), torus)


_DIAGONAL = "x^-1*y^-1 + x*y"

MODELS = {
    "toric": Model("The toric code", toric_code),
    "toric-z2": Model("The toric code on a 3×3 torus", lambda: toric_code().with_torus([3, 3])),
    "toric-z4": Model("The Z_4 toric code on a 3×3 torus", lambda: toric_code(4).with_torus([3, 3])),
    "toric-z1009": Model(
        "A Z_1009 toric code whose anyons have period 1008",
        lambda: _bicycle("1 - 11*x", "1 - 11*y", None, 1009),
    ),
    "toric-fish": Model("A toric code with secondary boundary operators", fish_toric_code),
    "wen-plaquette": Model(
        "Wen's plaquette model, where translation swaps e and m",
        lambda: LatticeCode(Matrix(Ring(2, "x y"), [["1 + x*y"], ["x + y"]])),
    ),
    "color": Model("The honeycomb colour code", lambda: self_dual_code("1 + x^-1 + y", "1 + y^-1 + x")),
    "color-not-topological": Model(
        "A modified colour code with a local logical operator",
        lambda: self_dual_code("1 + x^-1 + y + x^-1*y^-1", "1 + y^-1 + x + x*y"),
    ),
    "color-a": Model(
        "Modified colour code A: four toric codes",
        lambda: self_dual_code(f"1 + x^-1 + y + {_DIAGONAL}", f"1 + y^-1 + x + {_DIAGONAL}"),
    ),
    "color-b": Model(
        "Modified colour code B: eight toric codes",
        lambda: self_dual_code(
            f"1 + x^-1 + y + x^-1*y + {_DIAGONAL}", f"1 + y^-1 + x + x*y^-1 + {_DIAGONAL}"
        ),
    ),
    "color-c": Model(
        "Modified colour code C: four toric codes",
        lambda: self_dual_code("1 + x^-1 + y + y^2", "1 + y^-1 + x + y^-2"),
    ),
    "color-d": Model(
        "Modified colour code D: six toric codes",
        lambda: self_dual_code("1 + x^-1 + y + x*y^3", "1 + y^-1 + x + x^-1*y^-3"),
    ),
    "double-semion": Model("The double semion on Z_4 qudits", double_semion),
    "double-semion-shifted": Model(
        "The double semion, with terms shifted by two cells", lambda: double_semion(2)
    ),
    "double-semion-css": Model("The CSS double of the double semion", lambda: css_double(double_semion())),
    "six-semion": Model("The six-semion code on Z_4 qudits", six_semion),
    "twisted-z3": Model("A twisted Z_3 gauge theory on Z_9 qudits", twisted_z3),
    "three-fermion": Model("The three-fermion code, under gauge constraints", three_fermion),
    "gross": Model(
        "The [[144,12,12]] code of arXiv:2308.07915",
        lambda: _bicycle("x^3 + y + y^2", "y^3 + x + x^2", [12, 6]),
    ),
    "bicycle-288": Model(
        "The [[288,12,18]] code of arXiv:2308.07915",
        lambda: _bicycle("x^3 + y^2 + y^7", "y^3 + x + x^2", [12, 12]),
    ),
    "bicycle-long-strings": Model("The (2,−3) bicycle code, of period 1023", lambda: bicycle_family(2, -3)),
    "haah-cubic": Model(
        "Haah's cubic code on a 4×4×4 torus",
        lambda: _bicycle("1 + x + y + z", "1 + x*y + y*z + x*z", [4, 4, 4], variables="x y z"),
    ),
}
