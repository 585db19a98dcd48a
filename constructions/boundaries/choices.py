"""Lagrangian subgroups that have a name or a short period. The list of boundaries starts with them."""

import itertools
import random
from collections.abc import Iterator, Mapping

import numpy as np

from stabcas.cas import (
    AbelianGroup,
    InputError,
    LimitError,
    Matrix,
    QuadraticForm,
    Subgroup,
    automorphism_order,
)
from stabcas.cas.errors import brief
from stabcas.cas.rings import backends
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import prime_powers
from stabcas.codes import LatticeCode, paulis
from stabcas.codes.boundary import BoundaryAlgebra, DefectAlgebra
from stabcas.codes.boundary.frame import HalfPlane

MAX_PLACE = 10_000
_MAX_STEADY_PERIOD = 64
_TRIES = 512


def named(algebra: BoundaryAlgebra) -> dict[str, Subgroup]:
    """For CSS codes, "e" and "m", or pairs such as "e|m". For a defect within one code, "trivial"."""
    form, found = algebra.bulk_form, {}
    if isinstance(algebra, DefectAlgebra) and algebra.one_code:
        unit = algebra.code.anyons.group.identity()
        found["trivial"] = Subgroup(form.group, np.vstack([unit, -unit]))
    sectors = [_sectors(layer.code) for layer in algebra.frame.layers]
    for names in itertools.product(*sectors):
        blocks = (sector[name] for sector, name in zip(sectors, names, strict=True))
        columns = Matrix.block_diagonal(*(Matrix(form.group.ring, block, block.shape[1]) for block in blocks))
        found["|".join(names)] = Subgroup(form.group, columns.to_array())
    return {
        name: each
        for name, each in found.items()
        if form.is_isotropic(each) and form.orthogonal(each) == each
    }


def _sectors(code: LatticeCode) -> dict[str, Array]:
    """The anyons that violate only X-type terms, and those that violate only Z-type terms."""
    if not code.is_css:
        return {}
    syndromes, found = code.anyons.syndromes, {}
    for name, half in zip("em", paulis.halves(code.terms), strict=True):
        kept = syndromes.terms.select(np.isin(syndromes.terms.rows, half.nonzero_columns()))
        found[name] = code.anyons.types(Matrix.from_terms(code.ring, syndromes.shape, *kept))
    return found


def look_up(
    choice: str | int, names: Mapping[str, Subgroup], listing: Iterator[Subgroup], count: int, noun: str
) -> Subgroup:
    if not count:
        raise InputError(f"there is no {noun} to build: the anyons have no Lagrangian subgroup")
    if isinstance(choice, str):
        if choice not in names:
            known = f"use {' or '.join(map(repr, names))}" if names else "only those of CSS codes have names"
            raise InputError(
                f"no {noun} here is named {brief(choice)}; {known}, or give generators or a place in the list"
            )
        return names[choice]
    if isinstance(choice, bool) or not 1 <= choice <= count:
        raise InputError(f"the places in this list go from 1 to {brief(count)}, and {brief(choice)} is none")
    if choice > MAX_PLACE:
        raise LimitError(f"a place in the list is past the limit of {MAX_PLACE:,}; give generators instead")
    return next(itertools.islice(listing, choice - 1, None))


def steady(frame: HalfPlane) -> Subgroup:
    """An isotropic subgroup that a short translation along the cut maps to itself, Lagrangian if found.

    This is a heuristic. It only decides which subgroup leads the list.
    """
    form, group = frame.form, frame.form.group
    order = automorphism_order(group, frame.translation([0, 1])).value
    for period in (n for n in range(1, min(order, _MAX_STEADY_PERIOD + 1)) if order % n == 0):
        step, found = frame.translation([0, period]), group.subgroup([])
        while (orbit := _isotropic_orbit(form, found, step)) is not None:
            found += orbit
        if found.size**2 == group.size:
            return found
    return group.subgroup([])


def _isotropic_orbit(form: QuadraticForm, kept: Subgroup, step: Array) -> Subgroup | None:
    """Lifts of a simple isotropic submodule of kept^⊥/kept. It lies in the kernel of p and of f(step),
    for a prime p and an irreducible factor f of the step's minimal polynomial."""
    group, rng = form.group, random.Random(0)
    module = form.orthogonal(kept).modulo(kept)
    rest, lifts = AbelianGroup(module.invariant_factors), module.generators.to_array()
    action = module.coordinates(Matrix(group.ring, group.apply(step, lifts), rest.rank))
    for p, _, _ in prime_powers(rest.exponent):
        inside = [i for i, order in enumerate(rest.orders) if order % p == 0]
        for f, _ in backends.minimal_polynomial(action[np.ix_(inside, inside)].tolist(), p).factor()[1]:
            value = 0 * action
            for coefficient in reversed(f.coeffs()):
                value = rest.reduce(rest.apply(value, action) + int(coefficient) * rest.identity())
            killed = rest.kernel(np.vstack([value, p * rest.identity()]), AbelianGroup(rest.orders * 2))
            basis = group.apply(lifts, killed.columns)
            factors = [[rng.randrange(p) for _ in range(_TRIES)] for _ in basis.T]
            orbits = [np.hstack([basis, group.apply(basis, np.array(factors, dtype=object))])]
            for _ in range(1, f.degree()):
                orbits.append(group.apply(step, orbits[-1]))
            spins = [form.spin_numerators(group.reduce(orbits[0] + later)) for later in (0, *orbits[1:])]
            for j in np.flatnonzero(~np.any(spins, axis=0)):
                orbit = Subgroup(group, np.column_stack([each[:, j] for each in orbits]))
                if not orbit <= kept:
                    return orbit
    return None
