"""Strategies for classical and CSS codes, and for pairs of them that a finite group acts on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, kernel
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.paulis import css_split
from stabcas.constructions.models.products import repetition_code
from stabcas.constructions.products import FiniteGroup, balanced_product, hypergraph_product
from stabcas.theorems.strategies.algebra import full_matrices, matrices, polynomials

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


def _systematic(draw: st.DrawFn, ring: Ring, height: int, width: int) -> Matrix:
    """Checks (1 | A) with a row of ones in A, so that every qudit is checked modulo every prime."""
    rest = Matrix.vstack(
        Matrix(ring, [[1] * (width - height)]), draw(matrices(ring, height - 1, width - height))
    )
    return Matrix.hstack(Matrix.identity(ring, height), rest)


@st.composite
def detecting_classical_codes(draw: st.DrawFn, moduli: Sequence[int]) -> FiniteCode:
    """Classical codes of distance 2 or more. Their checks are independent, but for those of a ring."""
    d, n = draw(st.sampled_from(moduli)), draw(st.integers(2, 5))
    if draw(st.booleans()):
        return repetition_code(min(n, 4), d, periodic=draw(st.booleans()))
    return FiniteCode.css(None, _systematic(draw, Ring(d), draw(st.integers(1, n - 1)), n))


@st.composite
def detecting_css_codes(draw: st.DrawFn, moduli: Sequence[int]) -> FiniteCode:
    """Codes with independent checks and X and Z distances of 2 or more: [[4,2,2]], and surface codes."""
    d = draw(st.sampled_from(moduli))
    if draw(st.booleans()):
        patch = hypergraph_product(repetition_code(2, d), repetition_code(draw(st.integers(2, 3)), d))
        checks = [half.T for half in css_split(patch.stabilizers) or ()]
    else:
        checks = [Matrix(Ring(d), [[1, 1, 1, 1]]), Matrix(Ring(d), [[1, -1, 1, -1]])]
    order = draw(st.permutations(range(checks[0].width)))
    hx, hz = draw(st.permutations(checks))
    return FiniteCode.css(hx[:, order], hz[:, order])


@st.composite
def encoding_css_codes(draw: st.DrawFn, moduli: Sequence[int]) -> FiniteCode:
    """Codes that encode something and have checks of both types, often redundant."""
    ring, n = Ring(draw(st.sampled_from(moduli))), draw(st.integers(3, 5))
    hz = _systematic(draw, ring, draw(st.integers(1, n - 2)), n)
    # The rows (−Aᵀ | 1) are a basis of what commutes with the checks (1 | A).
    free = n - hz.height
    commuting = Matrix.hstack(-hz[:, hz.height :].T, Matrix.identity(ring, free))
    hx = draw(full_matrices(ring, draw(st.integers(1, free - 1)), free)) @ commuting
    hx, hz = draw(st.permutations([_with_redundancy(draw, hx), _with_redundancy(draw, hz)]))
    return FiniteCode.css(hx, hz)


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


def group_actions(
    moduli: Sequence[int] = DIMENSIONS, groups: Sequence[str] = GROUPS
) -> st.SearchStrategy[GroupAction]:
    """Actions by symmetries of the checks, free or not, of groups that need not be abelian."""
    return _actions(moduli, groups, False)


def encoding_group_actions(
    moduli: Sequence[int] = DIMENSIONS, groups: Sequence[str] = GROUPS
) -> st.SearchStrategy[GroupAction]:
    """Those in which each code has checks, and a logical operator that covers a free orbit of qudits."""
    return _actions(moduli, groups, True)


@st.composite
def _actions(draw: st.DrawFn, moduli: Sequence[int], groups: Sequence[str], encoding: bool) -> GroupAction:
    ring, text = Ring(draw(st.sampled_from(moduli))), draw(st.sampled_from(groups))
    group = FiniteGroup.parse(text)
    (left, on_left), (right, on_right) = (_symmetric_code(draw, ring, group, encoding) for _ in range(2))
    generators = [
        (
            {n: p[g].tolist() for n, p in on_left.items()},
            {n: np.argsort(p[g]).tolist() for n, p in on_right.items()},
        )
        for g in range(len(group.table))
    ]
    return GroupAction(left, right, text, generators)


def _symmetric_code(
    draw: st.DrawFn, ring: Ring, group: FiniteGroup, encoding: bool
) -> tuple[FiniteCode, dict[int, Array]]:
    """A code, and at each degree a row for each generator with its action from the right."""
    orbits = [
        _cosets(group, draw(st.integers(0, group.order - 1)) * draw(st.booleans()))
        for _ in range(draw(st.integers(1, 2)))
    ]
    if encoding:
        orbits[0] = group.table
    qudits = _side_by_side(orbits, group)
    # The operators that are to commute with every check.
    kept = Matrix(ring, [[int(encoding and qudit < group.order) for qudit in range(qudits.shape[1])]])
    span, sides = kernel(kept), list[tuple[Matrix, Array]]()
    for _ in "xz":
        rows, moves = [span[:, :0].T], []
        for _ in range(draw(st.integers(int(encoding and not sides), 2))):
            check = span @ draw(matrices(ring, span.width, 1))
            if encoding and span.width and not check:
                check = span[:, 0]
            seed = check.to_array().ravel()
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
        span = kernel(Matrix.vstack(sides[0][0], kept))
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
