"""Paulis on a square lattice, in panels that share one scale.

Qudits 0, 2, … of a cell lie on its horizontal edge and 1, 3, … on its vertical edge. If their number is
odd, the last lies on the cell's vertex.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas import LimitError, Matrix
from stabcas.cas.rings.arrays import Array
from stabcas.codes import LatticeCode
from stabcas.pictures.canvas import (
    DARK,
    FAINT,
    INK,
    LIGHT,
    MIDDLE,
    Style,
    dots,
    write,
)
from stabcas.pictures.page import Frame, page

MAX_PANELS = 64
MAX_DRAWN_QUDITS = 100_000
_CELL_INCHES = 0.62
_MARGIN = 0.35
_SMALLEST_TEXT = 2.5


class Mark(NamedTuple):
    """X^x·Z^z on one qudit of one cell."""

    qudit: int
    cell: tuple[int, ...]
    x: int
    z: int


def marks_of(operator: Matrix) -> list[Mark]:
    q, found = operator.height // 2, dict[tuple[int, tuple[int, ...]], list[int]]()
    for row, _, cell, power in zip(*(array.tolist() for array in operator.terms), strict=True):
        found.setdefault((row % q, tuple(cell)), [0, 0])[row // q] = power
    return [Mark(qudit, cell, x, z) for (qudit, cell), (x, z) in found.items()]


def captioned_terms(code: LatticeCode) -> Iterator[tuple[str, list[Mark]]]:
    count = code.stabilizers.width
    for j in range(code.terms.width):
        yield (
            f"stabilizer {j + 1}" if j < count else f"constraint {j + 1 - count}",
            marks_of(code.terms[:, j]),
        )


def require_room(panels: int, qudits: float) -> None:
    if panels > MAX_PANELS or qudits > MAX_DRAWN_QUDITS:
        raise LimitError(f"a picture is past the limit of {MAX_PANELS} panels or {MAX_DRAWN_QUDITS:,} qudits")


def offsets(cell_size: int) -> Array:
    """Where each qudit lies within its cell."""
    pairs, places = cell_size // 2, np.zeros((cell_size, 2))
    for i in range(2 * pairs):
        places[i, i % 2] = (i // 2 + 1) / (pairs + 1)
    return places


def places_of(marks: Sequence[Mark], cell_size: int) -> Array:
    cells = np.array([(*mark.cell, 0)[:2] for mark in marks]).reshape(-1, 2)
    return np.asarray(cells + offsets(cell_size)[[mark.qudit for mark in marks]])


@dataclass(frozen=True)
class Panel:
    """The window holds the marks and the points `also`. `decorate` gets the axes and the points per cell."""

    caption: str
    marks: Sequence[Mark]
    also: Array | None = None
    decorate: Callable[[Axes, float], None] | None = None

    def window(self, cell_size: int) -> tuple[Array, Array]:
        points = np.vstack([places_of(self.marks, cell_size), *([] if self.also is None else [self.also])])
        points = points if len(points) else np.zeros((1, 2))
        return np.floor(points.min(axis=0)), np.ceil(points.max(axis=0))


def sheet(title: str, panels: Sequence[Panel], cell_size: int, d: int) -> Figure:
    windows = [panel.window(cell_size) for panel in panels]
    require_room(len(panels), cell_size * sum((high - low + 2 * _MARGIN).prod() for low, high in windows))
    spacing = 1 / (cell_size // 2 + 1) if cell_size > 2 else 0.5

    def frame(panel: Panel, low: Array, high: Array) -> Frame:
        def draw(axes: Axes, points: float) -> None:
            _lattice(axes, low, high, cell_size, points)
            if panel.decorate:
                panel.decorate(axes, points)
            draw_marks(axes, panel.marks, places_of(panel.marks, cell_size), d, 8 / 9 * points * spacing)

        return Frame(panel.caption, low - _MARGIN, high + _MARGIN, draw)

    frames = [frame(panel, *window) for panel, window in zip(panels, windows, strict=True)]
    return page(title, frames, _CELL_INCHES * 0.5 / spacing)


def _lattice(axes: Axes, low: Array, high: Array, cell_size: int, points: float) -> None:
    (left, bottom), (right, top) = low - _MARGIN, high + _MARGIN
    xs, ys = (np.arange(a, b + 1) for a, b in zip(low, high, strict=True))
    thin: Style = {"color": FAINT, "linewidth": min(0.7, points / 30), "zorder": 1}
    axes.vlines(xs, bottom, top, **thin)
    axes.hlines(ys, left, right, **thin)
    qudits = (np.stack(np.meshgrid(xs, ys), -1).reshape(-1, 1, 2) + offsets(cell_size)).reshape(-1, 2)
    dots(axes, qudits[(qudits <= high).all(axis=1)], 0.07 * points, color=FAINT, linewidths=0, zorder=2)


def draw_marks(axes: Axes, marks: Sequence[Mark], places: Array, d: int, points: float) -> None:
    """X is a dark disc, Z a light square, a mixed Pauli a hexagon, and I a white disc."""
    styles = {
        (False, False): ("o", "white", 1),
        (True, False): ("o", DARK, 1),
        (False, True): ("s", LIGHT, 0.88),
        (True, True): ("H", MIDDLE, 1.12),
    }
    for sort, (marker, colour, scale) in styles.items():
        chosen = [i for i, mark in enumerate(marks) if (bool(mark.x), bool(mark.z)) == sort]
        edge: Style = {"edgecolors": INK, "linewidths": min(0.6, points / 20)}
        dots(axes, places[chosen], scale * points, marker=marker, c=colour, zorder=4, **edge)
    for mark, place in zip(marks, places, strict=True):
        text = pauli_label(mark, d)
        lines = text.split("\n")
        size = points * min(0.58, 0.76 / len(lines), 1.4 / max(map(len, lines)))
        if size >= _SMALLEST_TEXT:
            colour = "white" if mark.x and not mark.z else INK
            write(axes, place, text, size, va="center", color=colour, linespacing=0.9, zorder=5)


def pauli_label(mark: Mark, d: int) -> str:
    if d == 2 and mark.x and mark.z:
        return "Y"
    powers = ((letter, a if 2 * a <= d else a - d) for letter, a in (("X", mark.x), ("Z", mark.z)) if a)
    return "\n".join(letter if a == 1 else letter + superscript(a) for letter, a in powers) or "I"


def superscript(power: int) -> str:
    return str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
