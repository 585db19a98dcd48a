"""Anyon condensation as a code switch: short strings of the bosons become stabilizers."""

import itertools
from collections.abc import Sequence

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring, Subgroup, Sublattice, kernel, solve
from stabcas.cas.deadline import check_time
from stabcas.codes import Anyons, LatticeCode, paulis
from stabcas.constructions.switching import switch

MAX_CELL = 2_000
"""Qudits in the unit cell, once it is large enough for translations to keep the bosons."""
MAX_UNKNOWNS = 20_000
"""Coefficients in the correction that makes the short strings commute."""


def condense(code: LatticeCode, bosons: Sequence[Sequence[int]]) -> LatticeCode:
    """A topological code whose anyons are B^⊥/B, for the group B that these anyons of `code` generate.

    The unit cell grows to the least box whose translations keep B. The terms added are the hops of the
    bosons and, completing them, the operators that create a trivial anyon out of bosons. Where the code's
    own qudits do not serve to make them commute, each generator of B gets an ancilla in each cell.

    >>> from stabcas.constructions.models.bulk import toric_code
    >>> condense(toric_code(4), [(2, 2)]).anyons.form.spin_counts()
    {Fraction(0, 1): 2, Fraction(1, 4): 1, Fraction(3, 4): 1}
    """
    anyons = code.anyons
    _require_bosons(anyons, bosons)
    subgroup = anyons.group.subgroup(bosons)
    if subgroup.size == 1:
        return code
    syndromes = Matrix.hstack(*map(anyons.syndrome, subgroup.generators))
    box = [_period(anyons, subgroup, step, MAX_CELL // code.cell_size) for step in ((1, 0), (0, 1))]
    if box != [1, 1]:
        if code.cell_size * box[0] * box[1] > MAX_CELL:
            raise LimitError(f"a cell of {box[0]}×{box[1]} is past the limit of {MAX_CELL:,} qudits")
        syndromes = Sublattice(box).coarse_grain(syndromes)[:, :: box[0] * box[1]]
        code = _coarse_grained(code, box)
    # A column of `patterns` places bosons that fuse to nothing, and that of `hops` creates them.
    patterns = kernel(syndromes, modulo=code.excitation_map)
    hops = code.local_syndromes.divide(syndromes @ patterns)[0]
    clash = paulis.commutators(hops, hops)
    if (dressing := _dressing(syndromes @ patterns, clash, 1)) is not None:
        plain = switch(code, hops - code.terms @ dressing)
        if (
            plain.topological
            and plain.anyons.group.size * subgroup.size == anyons.form.orthogonal(subgroup).size
        ):
            return plain
    # With a charge on an ancilla tied to each boson, the bosons' syndromes are a direct summand of all.
    # What commutes with the switched code then has such a syndrome, so it is a product of its terms.
    count = syndromes.width
    charges = Matrix.identity(code.ring, 2 * count)[:, count:]
    stacked = code.stack(LatticeCode(charges))
    dressing = _dressing(patterns, clash, None)
    assert dressing is not None
    (x, z), tied = paulis.halves(hops), -patterns
    return switch(stacked, Matrix.vstack(x, tied, z, -dressing))


def _require_bosons(anyons: Anyons, bosons: Sequence[Sequence[int]]) -> None:
    for i, boson in enumerate(bosons):
        if spin := anyons.form.spin(boson):
            raise InputError(f"anyon {i + 1}, {list(boson)}, is no boson: its spin is {spin}, not 0")
        for j in range(i):
            if braiding := anyons.form.braiding(bosons[j], boson):
                raise InputError(
                    f"anyons {j + 1} and {i + 1} cannot both condense: their braiding is {braiding}, not 0"
                )


def _period(anyons: Anyons, subgroup: Subgroup, step: tuple[int, int], most: int) -> int:
    moved, translation = subgroup, anyons.translation(step)
    for period in range(1, max(1, most) + 1):
        check_time()
        if (moved := moved.image(translation)) == subgroup:
            return period
    raise LimitError(
        f"no translation within the limit of {MAX_CELL:,} qudits in a cell keeps these bosons; "
        "condense their translates with them"
    )


def _coarse_grained(code: LatticeCode, box: list[int]) -> LatticeCode:
    """The code with this box as its cell, on the same torus if the box tiles it."""
    periods = np.array(code.torus.periods if code.torus else [[1, 1]], object)
    coarse = code.coarse_grain(box)
    return coarse if (periods % box).any() else coarse.with_torus((periods // box).tolist())


def _dressing(charges: Matrix, clash: Matrix, margin: int | None) -> Matrix | None:
    """A matrix P with P†·charges − charges†·P = clash: powers of stabilizers that make the hops commute.

    The equation is linear over Z_d only, so it is solved on a box. The box has this margin, or grows until
    there is a solution. Any solution serves, and the switch checks it.
    """
    ring, rows, count = charges.ring, charges.nonzero_rows(), charges.width
    if not clash:
        return Matrix.zeros(ring, charges.height, count)
    centre = (charges.terms.exponents.min(axis=0) + charges.terms.exponents.max(axis=0)) // 2
    reach = np.abs(clash.terms.exponents).max(axis=0)
    for extra in itertools.count(1) if margin is None else [margin]:
        check_time()
        sides = 2 * (reach + extra) + 1
        if (unknowns := len(rows) * count * int(sides.prod())) > MAX_UNKNOWNS:
            if margin is None:
                raise LimitError(f"making the hops commute is past the limit of {MAX_UNKNOWNS:,} unknowns")
            break
        row, column, *cell = np.indices((len(rows), count, *sides)).reshape(4, -1)
        places = np.column_stack(cell) - sides // 2 + centre
        # Each unknown adds one column to charges†·P, and minus its adjoint as a row.
        units = Matrix.from_terms(ring, (charges.height, unknowns), rows[row], np.arange(unknowns), places)
        i, unknown, exponents, values = (charges.dagger @ units).terms
        j = column[unknown]
        keys = [(j, i, -exponents), (i, j, exponents), clash.terms[:3]]
        equation = np.unique(np.vstack([np.column_stack(key) for key in keys]), axis=0, return_inverse=True)[
            1
        ].ravel()
        system = Matrix.from_terms(
            Ring(ring.modulus),
            (int(equation.max()) + 1, unknowns + 1),
            equation,
            np.concatenate([unknown, unknown, np.full(len(clash.terms.rows), unknowns)]),
            None,
            np.concatenate([values, -values, clash.terms.coefficients]),
        )
        if (found := solve(system[:, :-1], system[:, -1:])) is not None:
            used, _, _, values = found.terms
            return Matrix.from_terms(
                ring, (charges.height, count), rows[row[used]], column[used], places[used], values
            )
    return None
