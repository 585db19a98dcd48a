"""A lattice code's terms and strings, and its boundaries and defects."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief
from stabcas.codes import LatticeCode
from stabcas.codes.boundary import Cut, DefectAlgebra
from stabcas.constructions.boundaries import Boundary
from stabcas.pictures.canvas import ALARM, INK, SHADE, dots, legend, polygons, short
from stabcas.pictures.grid import (
    MAX_DRAWN_QUDITS,
    Mark,
    Panel,
    captioned_terms,
    marks_of,
    offsets,
    places_of,
    sheet,
    superscript,
)


def _term_panels(code: LatticeCode, prefix: str = "") -> list[Panel]:
    return [Panel(prefix + caption, marks) for caption, marks in captioned_terms(code)]


def terms(code: LatticeCode) -> Figure:
    return sheet(short(code.name), _term_panels(code), code.cell_size, code.qudit_dimension)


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
        stars.setdefault(tuple(place), []).append(
            f"{j + 1}" if charge == 1 else f"{j + 1}{superscript(charge)}"
        )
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
    legend(figure, {"violated stabilizer, with its number" + (" and charge" if d > 2 else ""): star})
    return figure


def boundary(built: Boundary) -> Figure:
    algebra, terms = built.algebra, built.terms
    code, q, is_defect = algebra.code, terms.height // 2, isinstance(algebra, DefectAlgebra)
    bulk = _term_panels(code, "bulk ")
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
