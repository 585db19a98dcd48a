"""Excitations in three dimensions."""

from typing import Any

from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring
from stabcas.cas.rings.integers import invariant_factors
from stabcas.codes import LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.theorems.strategies.lattices import disguises, entangling_circuits
from stabcas.theorems.theorem import agree, require, theorem

_SOURCE = "arXiv:2204.06023"
_MODULI = st.sampled_from([2, 3, 4, 6, 9])


@st.composite
def _layers(draw: st.DrawFn, d: int) -> LatticeCode:
    """A code that is topological by construction, since its polynomials are a regular sequence."""
    ring = Ring(d, "x y z")
    x, y, z = draw(st.permutations(ring.gens))
    a, b, c = (draw(st.integers(0, d - 1)) for _ in range(3))
    if draw(st.booleans()):
        return LatticeCode.bicycle(y - 1 - a * x - b * z, z - 1 - c * x)
    # A toric code whose point charges form Z_m[x]/(f), for a divisor m of d.
    f, g, h = draw(st.sampled_from([1 - x, 1 + a * x + x**2])), 1 - y, 1 - z
    m = draw(st.sampled_from([m for m in range(d, 1, -1) if d % m == 0]))
    faces = Matrix(ring, [[g, -f, 0], [0, h, -g], [-h, 0, f], [m, 0, 0], [0, m, 0], [0, 0, m]]).bar()
    return LatticeCode.css(Matrix(ring, [[f, g, h]]) * (d // m), faces[: 3 if m == d else 6, :])


@st.composite
def spatial_codes(draw: st.DrawFn) -> LatticeCode:
    """One or two toric or fracton codes in three variables, side by side."""
    layers = _layers(draw(_MODULI))
    return draw(layers).stack(draw(layers)) if draw(st.booleans()) else draw(layers)


def _applies(code: AnyCode) -> bool:
    return (
        isinstance(code, LatticeCode)
        and code.ring.dimension > 2
        and not (code.constraints.width or code.is_subsystem)
        and code.topological
    )


def _disguised(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    entangled = entangling_circuits(code.ring, code.cell_size).map(code.transform)
    return st.tuples(st.just(code), entangled.flatmap(lambda other: disguises(other, 1)))


def _is_excited(code: LatticeCode) -> bool:
    return any(group != () for group in code.excitations.charge_groups)


@theorem(
    spatial_codes().flatmap(_disguised),
    on=lambda code: _disguised(code) if _applies(code) else None,
    source=_SOURCE,
    real="there are excitations, and the terms change",
)
def excitations_ignore_circuits(case: tuple[LatticeCode, LatticeCode]) -> bool:
    """A Clifford circuit and a change of generators keep the charge groups and the mobility."""
    code, disguised = case
    agree(code.excitations.charge_groups, disguised.excitations.charge_groups, "the charge groups")
    agree(code.excitations.mobility, disguised.excitations.mobility, "the mobility")
    return _is_excited(code) and code.terms != disguised.terms


def _sum(first: Any, second: Any) -> tuple[int, ...] | None:
    return None if first is None or second is None else invariant_factors(first + second)


@theorem(
    _MODULI.flatmap(lambda d: st.tuples(_layers(d), _layers(d))),
    on=lambda code: _disguised(code) if _applies(code) else None,
    source=_SOURCE,
    real="both codes have excitations",
)
def excitations_add_under_stacking(case: tuple[LatticeCode, LatticeCode]) -> bool:
    """A stack's charge groups are the direct sums. All of its point charges move, or none, exactly if that is
    so in each layer that has any."""
    first, second, stack = (code.excitations for code in (*case, case[0].stack(case[1])))
    agree(
        stack.charge_groups, tuple(map(_sum, first.charge_groups, second.charge_groups)), "the charge groups"
    )
    for name, share in stack.mobility.items():
        shares = {layer.mobility[name] for layer in (first, second) if layer.charge_groups[0] != ()} or {
            "all"
        }
        agree(share, shares.pop() if len(shares) == 1 else "some", f"the mobility along {name}")
    return all(map(_is_excited, case))


@theorem(
    spatial_codes().flatmap(disguises),
    on=lambda code: st.just(code) if _applies(code) else None,
    source="arXiv:1204.1063",
    real="some point charge moves along an axis",
)
def mobile_charges_have_strings(code: LatticeCode) -> bool:
    """The charges that saturation finds to move are those that do by their annihilators, and each has a
    string operator that carries it."""
    theory, strings = code.excitations, 0
    points = theory.modules[0].module_generators
    for name, mobile in theory.mobile_charges.items():
        direction = [int(other == name) for other in code.ring.variables]
        all_move = all(theory.moves(points[:, j], direction) for j in range(points.width))
        agree(theory.mobility[name] == "all", all_move, f"whether all move along {name}")
        for j in range(mobile.module_generators.width):
            charge = mobile.module_generators[:, j]
            move = theory.string(charge, direction)
            carried = move and code.excitation_map @ move.operator == charge.shift(move.displacement) - charge
            require(carried, f"a string carries {charge} along {name}")
            strings += 1
    return strings > 0
