"""Paulis on a square lattice, in panels that share one scale.

Qudits 0, 2, … of a cell lie on its horizontal edge and 1, 3, … on its vertical edge. If their number is
odd, the last lies on the cell's vertex.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from stabcas.cas import LimitError, Matrix
from stabcas.cas.rings.arrays import Array
from stabcas.pictures.canvas import (
    DARK,
    FAINT,
    INK,
    LIGHT,
    MIDDLE,
    TITLE_INCHES,
    Style,
    dots,
    new_figure,
    write,
)

MAX_PANELS = 64
MAX_DRAWN_QUDITS = 100_000
_CELL_INCHES, _PAGE_INCHES, _GAP_INCHES, _CAPTION_INCHES = 0.62, 7.5, 0.2, 0.3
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
    qudits: Array | None = None
    """The places of the qudits, if the lattice does not have them all."""

    def window(self, cell_size: int) -> tuple[Array, Array]:
        points = np.vstack([places_of(self.marks, cell_size), *([] if self.also is None else [self.also])])
        points = points if len(points) else np.zeros((1, 2))
        return np.floor(points.min(axis=0)), np.ceil(points.max(axis=0))


def sheet(title: str, panels: Sequence[Panel], cell_size: int, d: int) -> Figure:
    """The panels in rows, as wide as a page."""
    windows = [panel.window(cell_size) for panel in panels]
    spans = [high - low + 2 * _MARGIN for low, high in windows]
    if len(panels) > MAX_PANELS or cell_size * sum(span.prod() for span in spans) > MAX_DRAWN_QUDITS:
        raise LimitError(f"a picture is past the limit of {MAX_PANELS} panels or {MAX_DRAWN_QUDITS:,} qudits")
    spacing = 1 / (cell_size // 2 + 1) if cell_size > 2 else 0.5
    unit = min(_CELL_INCHES * 0.5 / spacing, 1.6 * _PAGE_INCHES / max(span.max() for span in spans))
    rows: list[list[int]] = [[]]
    slots = [
        max(unit * span[0], 0.075 * len(panel.caption)) for panel, span in zip(panels, spans, strict=True)
    ]
    for i, slot in enumerate(slots):
        if rows[-1] and sum(slots[j] + _GAP_INCHES for j in rows[-1]) + slot > _PAGE_INCHES:
            rows.append([])
        rows[-1].append(i)
    widths = [sum(slots[i] + _GAP_INCHES for i in row) for row in rows]
    heights = [max(unit * spans[i][1] for i in row) + _CAPTION_INCHES + 0.1 for row in rows]
    figure, top = new_figure(max(widths), sum(heights), title), sum(heights)
    size = np.tile([max(widths), sum(heights) + TITLE_INCHES], 2)
    for row, width, height in zip(rows, widths, heights, strict=True):
        left = (max(widths) - width + _GAP_INCHES) / 2
        for i in row:
            w, h = unit * spans[i]
            axes = figure.add_axes(
                np.array([left + (slots[i] - w) / 2, top - _CAPTION_INCHES - h, w, h]) / size
            )
            _lattice(axes, panels[i], *windows[i], cell_size, 72 * unit)
            draw_marks(axes, panels[i].marks, places_of(panels[i].marks, cell_size), d, 64 * unit * spacing)
            left += slots[i] + _GAP_INCHES
        top -= height
    return figure


def _lattice(axes: Axes, panel: Panel, low: Array, high: Array, cell_size: int, points: float) -> None:
    (left, bottom), (right, top) = low - _MARGIN, high + _MARGIN
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    axes.set_title(panel.caption, fontsize=9, pad=4, parse_math=False, usetex=False)
    xs, ys = (np.arange(a, b + 1) for a, b in zip(low, high, strict=True))
    thin: Style = {"color": FAINT, "linewidth": min(0.7, points / 30), "zorder": 1}
    axes.vlines(xs, bottom, top, **thin)
    axes.hlines(ys, left, right, **thin)
    qudits = panel.qudits
    if qudits is None:
        qudits = (np.stack(np.meshgrid(xs, ys), -1).reshape(-1, 1, 2) + offsets(cell_size)).reshape(-1, 2)
        qudits = qudits[(qudits <= high).all(axis=1)]
    dot = (0.07 if panel.qudits is None else 0.15) * points
    dots(axes, qudits, dot, color=FAINT if panel.qudits is None else "0.45", linewidths=0, zorder=2)
    if panel.decorate:
        panel.decorate(axes, points)


def draw_marks(axes: Axes, marks: Sequence[Mark], places: Array, d: int, points: float) -> None:
    """X is a dark disc, Z a light square, and a mixed Pauli a hexagon."""
    styles = {
        (True, False): ("o", DARK, 1),
        (False, True): ("s", LIGHT, 0.88),
        (True, True): ("H", MIDDLE, 1.12),
    }
    for sort, (marker, colour, scale) in styles.items():
        chosen = [i for i, mark in enumerate(marks) if (bool(mark.x), bool(mark.z)) == sort]
        edge: Style = {"edgecolors": INK, "linewidths": min(0.6, points / 20)}
        dots(axes, places[chosen], scale * points, marker=marker, c=colour, zorder=4, **edge)
    for mark, place in zip(marks, places, strict=True):
        text = _pauli(mark, d)
        lines = text.split("\n")
        size = points * min(0.58, 0.76 / len(lines), 1.4 / max(map(len, lines)))
        if size >= _SMALLEST_TEXT:
            colour = INK if mark.z else "white"
            write(axes, place, text, size, va="center", color=colour, linespacing=0.9, zorder=5)


def _pauli(mark: Mark, d: int) -> str:
    if d == 2 and mark.x and mark.z:
        return "Y"
    powers = ((letter, a if 2 * a <= d else a - d) for letter, a in (("X", mark.x), ("Z", mark.z)) if a)
    return "\n".join(letter + superscript(a) * (a != 1) for letter, a in powers)


def superscript(power: int) -> str:
    return str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def polygons(axes: Axes, outlines: Sequence[Array], **style: Any) -> None:
    axes.add_collection(PolyCollection(outlines, **style), autolim=False)
