"""Strategies for classical and CSS codes, and for pairs of them that a finite group acts on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, kernel
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.constructions.products import FiniteGroup, balanced_product
from stabcas.theorems.strategies.algebra import matrices, polynomials

DIMENSIONS = (2, 3, 4, 6)
SQUAREFREE = (2, 3, 5, 6)
GROUPS = ("<r | r^2>", "<r | r^3>", "<r, s | r^3, s^2, (r*s)^2>", "<r | r^4>", "<r, s | r^2, s^2, (r*s)^2>")


def _with_redundancy(draw: st.DrawFn, checks: Matrix) -> Matrix:
    """The checks, and perhaps a combination of them, which may repeat one or be zero."""
    return Matrix.vstack(checks, draw(matrices(checks.ring, draw(st.integers(0, 1)), checks.height)) @ checks)


@st.composite
def classical_codes(draw: st.DrawFn, moduli: Sequence[int] = DIMENSIONS, length: int = 4) -> FiniteCode:
    """Codes with Z checks alone, often redundant. Half are chains or rings, whose distance is large."""
    ring, n = Ring(draw(st.sampled_from(moduli))), draw(st.integers(1, length))
    if draw(st.booleans()):
        checks = draw(matrices(ring, draw(st.integers(0, n)), n))
    else:
        unit, height = Matrix.identity(ring, n), n - draw(st.integers(0, 1))
        checks = (unit - unit[np.roll(np.arange(n), -1), :])[:height, :]
    return FiniteCode.css(None, _with_redundancy(draw, checks))


@st.composite
def css_codes(draw: st.DrawFn, moduli: Sequence[int] = DIMENSIONS, length: int = 4) -> FiniteCode:
    """Finite CSS codes, often with redundant checks. Either type of check may be absent."""
    hz = draw(classical_codes(moduli, length)).stabilizers.T
    hz = hz[:, hz.width // 2 :]
    commuting = kernel(hz).T
    hx = _with_redundancy(
        draw, draw(matrices(hz.ring, draw(st.integers(0, 2)), commuting.height)) @ commuting
    )
    return FiniteCode.css(hz, hx) if draw(st.booleans()) else FiniteCode.css(hx, hz)


@st.composite
def css_lattice_codes(
    draw: st.DrawFn, moduli: Sequence[int] = DIMENSIONS, variables: str = "x y"
) -> LatticeCode:
    """Bicycle codes, and codes with one or two checks of one type, which then have a local relation."""
    ring = Ring(draw(st.sampled_from(moduli)), variables)
    f, g = (
        1 - v + draw(polynomials(ring, 1, 0)) * ring.gens[0] * ring.gens[-1]
        for v in (ring.gens[0], ring.gens[-1])
    )
    if draw(st.booleans()):
        return LatticeCode.bicycle(f, g)
    checks = Matrix(ring, [[f], [g]])[: draw(st.integers(1, 2)), :]
    hx, hz = draw(st.permutations([checks, checks[:0, :]]))
    return LatticeCode.css(hx, hz)


class GroupAction(NamedTuple):
    """Two CSS codes and, for each generator of `group`, the permutations of each at degrees −1, 0 and 1."""

    left: FiniteCode
    right: FiniteCode
    group: str
    generators: list[tuple[dict[int, list[int]], dict[int, list[int]]]]

    def product(self) -> FiniteCode | LatticeCode:
        return balanced_product(self.left, self.right, self.generators, group=FiniteGroup.parse(self.group))


@st.composite
def group_actions(
    draw: st.DrawFn, moduli: Sequence[int] = DIMENSIONS, groups: Sequence[str] = GROUPS
) -> GroupAction:
    """Actions by symmetries of the checks, free or not, of groups that need not be abelian."""
    ring, text = Ring(draw(st.sampled_from(moduli))), draw(st.sampled_from(groups))
    group = FiniteGroup.parse(text)
    (left, on_left), (right, on_right) = (_symmetric_code(draw, ring, group) for _ in range(2))
    generators = [
        (
            {n: p[g].tolist() for n, p in on_left.items()},
            {n: np.argsort(p[g]).tolist() for n, p in on_right.items()},
        )
        for g in range(len(group.table))
    ]
    return GroupAction(left, right, text, generators)


def _symmetric_code(draw: st.DrawFn, ring: Ring, group: FiniteGroup) -> tuple[FiniteCode, dict[int, Array]]:
    """A code, and at each degree a row for each generator with its action from the right."""
    orbits = [
        _cosets(group, draw(st.integers(0, group.order - 1)) * draw(st.booleans()))
        for _ in range(draw(st.integers(1, 2)))
    ]
    qudits = _side_by_side(orbits, group)
    span, sides = Matrix.identity(ring, qudits.shape[1]), []
    for _ in "xz":
        rows, moves = [span[:, :0].T], []
        for _ in range(draw(st.integers(0, 2))):
            seed = (span @ draw(matrices(ring, span.width, 1))).to_array().ravel()
            translates = np.zeros((group.order, len(seed)), seed.dtype)
            for qudit, entry in enumerate(seed):
                translates[np.arange(group.order), group.orbit_map(qudit, qudits.tolist())] = entry
            # Either a check for each group element, or each distinct check once.
            labels = (
                np.arange(group.order)
                if draw(st.booleans())
                else np.unique(translates, axis=0, return_inverse=True)[1].ravel()
            )
            first = np.unique(labels, return_index=True)[1]
            rows.append(Matrix(ring, translates[first]))
            moves.append(labels[group.table[:, first]])
        sides.append((Matrix.vstack(*rows), _side_by_side(moves, group)))
        span = kernel(sides[0][0])
    (hx, on_x), (hz, on_z) = sides[:: draw(st.sampled_from([1, -1]))]
    return FiniteCode.css(hx, hz), {-1: on_x, 0: qudits, 1: on_z}


def _cosets(group: FiniteGroup, element: int) -> Array:
    """The action on the cosets ⟨element⟩·g."""
    least, step = np.arange(group.order), group.left(element)
    for _ in range(group.order):
        least = np.minimum(least, least[step])
    first, labels = np.unique(least, return_inverse=True)
    return np.asarray(labels[group.table[:, first]])


def _side_by_side(actions: list[Array], group: FiniteGroup) -> Array:
    joined = group.table[:, :0]
    for action in actions:
        joined = np.hstack([joined, action + joined.shape[1]])
    return joined
