"""Straight cuts of the plane, and the frame in which a cut's half-plane is x ≥ 0."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.rings.arrays import Array
from stabcas.codes.lattice import LatticeCode

SIDES = {"left": (1, 0), "right": (-1, 0), "bottom": (0, 1), "top": (0, -1)}
"""The inward normal of the boundary on each side of a code."""
MAX_NORMAL = 100
MAX_SHIFT = 1_000_000
MAX_RAGGEDNESS = 100


@dataclass(frozen=True, init=False)
class Cut:
    """The half-plane that keeps qudit i of the cell at r if normal·r ≥ shifts[i].

    A side's name stands for its normal: the boundary on the "left" keeps x ≥ 0. No shifts means zeros.

    >>> Cut("bottom"), Cut((2, 1), [0, 1]).along
    (Cut(normal=(0, 1), shifts=()), (-1, 2))
    """

    normal: tuple[int, int]
    shifts: tuple[int, ...]

    def __init__(self, normal: str | Sequence[int] = "left", shifts: Sequence[int] = ()) -> None:
        if isinstance(normal, str):
            if normal not in SIDES:
                raise InputError(f"unknown side {brief(normal)}; {suggestion(normal, SIDES)}")
            normal = SIDES[normal]
        if len(normal) != 2 or not _are_integers(normal) or math.gcd(*normal) != 1:
            raise InputError(f"a normal is two integers with no common factor, not {brief(list(normal))}")
        if max(map(abs, normal)) > MAX_NORMAL:
            raise LimitError(f"a normal is past the limit of {MAX_NORMAL:,} cells")
        checked_shifts(shifts, len(shifts))
        if max(shifts, default=0) - min(shifts, default=0) > MAX_RAGGEDNESS:
            raise LimitError(f"the difference of two shifts is past the limit of {MAX_RAGGEDNESS} cells")
        object.__setattr__(self, "normal", (int(normal[0]), int(normal[1])))
        object.__setattr__(self, "shifts", tuple(map(int, shifts)))

    @property
    def along(self) -> tuple[int, int]:
        """The shortest translation that keeps the half-plane: the normal, turned a quarter to the left."""
        return -self.normal[1], self.normal[0]

    @property
    def inward(self) -> tuple[int, int]:
        """A translation that goes one layer deeper."""
        a, b = self.normal
        u = pow(a, -1, abs(b)) if b else a
        return u, (1 - a * u) // b if b else 0

    def shifts_for(self, cell_size: int) -> Array:
        return checked_shifts(self.shifts, cell_size)

    def __str__(self) -> str:
        return self.inequality("xy")

    def inequality(self, variables: Sequence[str]) -> str:
        parts = zip(self.normal, variables, strict=True)
        form = "".join(f" {'-+'[a > 0]} {abs(a) if abs(a) > 1 else ''}{name}" for a, name in parts if a)
        bound = list(self.shifts) if len(set(self.shifts)) > 1 else max(self.shifts, default=0)
        return f"{form[1].strip('+')}{form[3:]} ≥ {bound}"


def checked_shifts(shifts: Sequence[int], cell_size: int) -> Array:
    """One shift for each qudit of the cell. No shifts means zeros."""
    if not _are_integers(shifts):
        raise InputError(f"shifts are one integer for each qudit of the cell, not {brief(shifts)}")
    if any(abs(a) > MAX_SHIFT for a in shifts):
        raise LimitError(f"a shift is past the limit of {MAX_SHIFT:,} cells")
    if len(shifts) not in (0, cell_size):
        raise InputError(f"the cut has {len(shifts)} shifts, but the cell has {cell_size} qudits")
    return np.array([*shifts] or [0] * cell_size, np.int64)


def _are_integers(values: Sequence[int]) -> bool:
    return all(isinstance(a, Integral) and not isinstance(a, bool) for a in values)


@dataclass(frozen=True)
class Layer:
    """A code on one side of a cut, in a frame where x is the depth into it and y runs along the cut.

    `steps` are the code's translations that become x and y, and qudit i starts at the depth shifts[i].
    The frame's qudits may have a dimension D that the code's d divides: each then holds the code's qudit
    as X^(D/d) and Z, under the further stabilizer Z^d.
    """

    code: LatticeCode
    steps: Array
    shifts: Array
    ring: Ring

    @property
    def orientation(self) -> int:
        (a, b), (c, d) = self.steps.tolist()
        return int(a * d - b * c)

    @property
    def _inverse(self) -> Array:
        (a, b), (c, d) = self.steps.tolist()
        return np.array([[d, -b], [-c, a]], np.int64) * self.orientation

    def into_frame(self, operators: Matrix) -> Matrix:
        rows, columns, exponents, values = operators.substitute(self._inverse, self.ring).terms
        q, scale = self.code.cell_size, self.ring.modulus // self.code.qudit_dimension
        exponents = exponents - np.outer(self.shifts[rows % q], [1, 0])
        values = np.where(rows < q, values * scale, values)
        return Matrix.from_terms(self.ring, operators.shape, rows, columns, exponents, values)

    def out_of_frame(self, operators: Matrix) -> Matrix:
        """The operators at the code's own coordinates, still on the frame's qudits."""
        rows, columns, exponents, values = operators.terms
        exponents = (exponents + np.outer(self.shifts[rows % self.code.cell_size], [1, 0])) @ self.steps
        return Matrix.from_terms(self.ring, operators.shape, rows, columns, exponents, values)

    @property
    def terms(self) -> Matrix:
        q = self.code.cell_size
        padding = Matrix.identity(self.ring, 2 * q)[:, q:] * self.code.qudit_dimension
        terms = Matrix.hstack(self.into_frame(self.code.terms), padding)
        return terms[:, terms.nonzero_columns()]

    def crossing_strings(self, width: int) -> Matrix:
        """For each anyon generator, a string that carries it out of the half-plane from deep inside.

        On the layers [0, width) it agrees with a string that is infinite both ways, since it takes every
        hop that reaches them. The anyon has its given type as seen from the code's origin.
        """
        anyons, rates = self.code.anyons, self._inverse[:, 0]
        axis = int(np.argmax(np.abs(rates)))
        inward = np.sign(rates[axis]) * np.eye(2, dtype=int)[axis]
        start = int(self.shifts.min()) * self.steps[0]
        ends = []
        for sign in (1, -1):
            hops = anyons.hop(tuple((sign * inward).tolist())).operators
            depths = self.into_frame(hops.shift(start)).terms.exponents[:, 0]
            reach = (width - depths if sign > 0 else depths + 1).max(initial=0)
            ends.append((sign * -(-int(reach) // abs(int(rates[axis]))) * inward).tolist())
        types = anyons.translation((-start).tolist()).T.tolist()
        strings = (anyons.string(anyon, ends[1]) - anyons.string(anyon, ends[0]) for anyon in types)
        return self.into_frame(Matrix.hstack(self.code.terms[:, :0], *strings).shift(start))

    def translation(self, vector: Sequence[int]) -> Array:
        """How a translation of the frame permutes the code's anyons."""
        return self.code.anyons.translation((np.array(vector, dtype=object) @ self.steps).tolist())
