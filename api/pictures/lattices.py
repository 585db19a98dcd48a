"""A lattice code's terms and strings, its boundaries and defects, and the patches cut from it."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief
from stabcas.codes import Distances, FiniteCode, LatticeCode
from stabcas.codes.boundary import Cut, DefectAlgebra
from stabcas.constructions.boundaries import Boundary, Layout
from stabcas.pictures.canvas import ALARM, INK, SHADE, Style, dots, legend, short
from stabcas.pictures.grid import (
    MAX_DRAWN_QUDITS,
    Mark,
    Panel,
    marks_of,
    offsets,
    places_of,
    polygons,
    sheet,
    superscript,
)
from stabcas.text.pauli_text import site_powers


def _term_panels(code: LatticeCode, prefix: str = "") -> Iterator[Panel]:
    """A term in three or more dimensions gets a panel for each plane that it touches."""
    count, further = code.stabilizers.width, code.ring.variables[2:]
    for j in range(code.terms.width):
        marks = marks_of(code.terms[:, j])
        caption = prefix + (f"stabilizer {j + 1}" if j < count else f"constraint {j + 1 - count}")
        for plane in sorted({mark.cell[2:] for mark in marks}) or [(0,) * len(further)]:
            where = "".join(f", {name} = {a}" for name, a in zip(further, plane, strict=True))
            inside = [mark for mark in marks if mark.cell[2:] == plane]
            yield Panel(caption + where, inside, places_of(marks, code.cell_size))


def terms(code: LatticeCode) -> Figure:
    return sheet(short(code.name), list(_term_panels(code)), code.cell_size, code.qudit_dimension)


def string(code: LatticeCode, anyon: Sequence[int] | None, length: int | None) -> Figure:
    """A string along x. A violated stabilizer is starred near its middle, where there is no qudit."""
    anyons, q, d = code.anyons, code.cell_size, code.qudit_dimension
    if not (rank := anyons.group.rank):
        raise InputError("this code has no anyon but the trivial one")
    anyon = [1] + [0] * (rank - 1) if anyon is None else list(anyon)
    if len(anyon) != rank:
        raise InputError(f"an anyon of this code has {rank} coordinates, not {brief(anyon)}")
    low, high = anyons.syndrome(anyon).extents()
    reach = int((high - low)[0, 0] + np.ptp(code.terms.terms.exponents[:, 0]))
    length = length or 2 * reach + 3
    if 3 * q * abs(length) > MAX_DRAWN_QUDITS:
        raise LimitError(f"a picture is past the limit of {MAX_DRAWN_QUDITS:,} qudits")
    operator = anyons.string(anyon, (length, 0))
    stars: dict[tuple[float, ...], list[str]] = {}
    for j, _, cell, power in zip(*(code.excitation_map @ operator).terms, strict=True):
        middle = places_of(marks_of(code.terms[:, int(j)]), q).mean(axis=0)
        free = [np.floor(middle) + 0.5] + [np.round(middle)] * (q % 2 == 0)
        place = min(free, key=lambda point: float(np.abs(point - middle).sum())) + cell
        charge = int(power if 2 * power <= d else power - d)
        stars.setdefault(tuple(place), []).append(f"{j + 1}" + superscript(charge) * (charge != 1))
    places = np.array([*stars]).reshape(-1, 2)

    def decorate(axes: Axes, points: float) -> None:
        dots(axes, places, 0.5 * points, marker="*", c=ALARM, edgecolors=INK, lw=0.4, zorder=6)
        for (x, y), names in stars.items():
            size = max(1, points * (0.17 if len(names) == 1 else 0.13))
            axes.text(x - 0.3, y + 0.3, "\n".join(names), ha="center", va="center", size=size, zorder=6)

    around = np.vstack([places - 0.4, places + 0.4])
    caption = f"the anyon {anyon}, of spin {anyons.form.spin(anyon)}"
    figure = sheet(short(code.name), [Panel(caption, marks_of(operator), around, decorate)], q, d)
    star = {"marker": "*", "markersize": 11, "markerfacecolor": ALARM, "markeredgewidth": 0.4}
    legend(figure, {"violated stabilizer, with its number" + " and charge" * (d > 2): star})
    return figure


def boundary(built: Boundary) -> Figure:
    algebra, terms = built.algebra, built.terms
    code, q, is_defect = algebra.code, terms.height // 2, isinstance(algebra, DefectAlgebra)
    bulk = list(_term_panels(code, "bulk "))
    if isinstance(algebra, DefectAlgebra) and not algebra.one_code:
        raise InputError("a defect between two different codes has no one lattice to be drawn on")
    noun = "defect" if is_defect else "boundary"
    panels = [
        _at_cut(f"{noun} term {j + 1}", marks_of(terms[:, j]), algebra.cut, q, is_defect)
        for j in range(terms.width)
    ]
    title = f"{short(code.name)}: {noun} terms, repeated by {built.step}"
    return sheet(title, [*bulk, *panels], q, code.qudit_dimension)


def _at_cut(caption: str, marks: list[Mark], cut: Cut, cell_size: int, is_defect: bool) -> Panel:
    """The line lies just outside the outermost qudits that stay. Beyond a boundary, all is shaded."""
    normal, along = np.array(cut.normal), np.array(cut.along)
    level = (cut.shifts_for(cell_size) + offsets(cell_size) @ normal).min() - 0.25
    places = places_of(marks, cell_size)
    middle = places.mean(axis=0)
    foot = middle - normal * (middle @ normal - level) / (normal @ normal)
    far = 2 * np.ptp(np.vstack([places, foot])) + 10
    line = foot + np.outer([-far, far], along)

    def decorate(axes: Axes, points: float) -> None:
        axes.plot(*line.T, color=INK, linewidth=1.2, linestyle="--" if is_defect else "-", zorder=3)
        if not is_defect:
            polygons(axes, [np.vstack([line, line[::-1] - far * normal])], facecolors=SHADE, zorder=2.5)

    return Panel(caption, marks, np.array([foot, middle - 0.3, middle + 0.3]), decorate)


def patch(code: FiniteCode, layout: Layout, found: Distances | None) -> Figure:
    """The qudits of a patch, cylinder or torus with a defect, and its lightest known logical operators."""
    q, positions = layout.bulk.cell_size, layout.positions
    places = positions[:, 1:] + offsets(q)[positions[:, 0]]
    touched = np.unique(code.stabilizers[:, layout.bulk_count :].terms.rows % code.n)

    def decorate(axes: Axes, points: float) -> None:
        ring: Style = {"facecolors": "white", "edgecolors": INK, "linewidths": min(0.7, points / 30)}
        dots(axes, places[touched], 0.19 * points, zorder=3, **ring)

    panels = []
    sides = {} if not found else {"X ": found.x, "Z ": found.z} if found.x else {"": found.overall}
    for sort, distance in sides.items():
        if distance and distance.witness is not None:
            powers = site_powers(distance.witness)
            marks = [Mark(int(positions[i, 0]), tuple(positions[i, 1:]), *pair) for i, pair in powers.items()]
            words = "a shortest" if distance.exact else "the shortest known"
            panels.append(
                Panel(f"{words} {sort}logical: weight {len(marks)}", marks, places, decorate, places)
            )
    wraps = [
        name for name, closed in zip(layout.bulk.ring.variables, layout.region.closed, strict=True) if closed
    ]
    title = titled(code, found) + f", periodic in {' and '.join(wraps)}" * bool(wraps)
    figure = sheet(title, panels or [Panel("", [], places, decorate, places)], q, code.qudit_dimension)
    keys: dict[str, Style] = {"qudit": {"marker": "o", "markersize": 4, "color": "0.45"}}
    if len(touched):
        keys["in a boundary or defect term"] = {"marker": "o", "markersize": 5, "markerfacecolor": "white"}
    legend(figure, keys)
    return figure


def titled(code: FiniteCode, found: Distances | None = None) -> str:
    if code.k is None:
        return short(code.name)
    inner = f"{code.n},{code.k}" + (f",{found.overall}" if found else "")
    return f"{short(code.name)}: " + (f"[{inner}]" if code.classical else f"[[{inner}]]")
