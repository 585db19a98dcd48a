"""The terms of a code in three or more variables, on cubes in perspective."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas.rings.arrays import Array
from stabcas.codes import LatticeCode
from stabcas.pictures.canvas import FAINT, INK, dots, lines, polygons, short, write
from stabcas.pictures.grid import Mark, captioned_terms, draw_marks, require_room
from stabcas.pictures.page import Frame, page

_TURN, _TILT = np.radians([18, 14])
_VIEW = np.array(
    [
        [np.cos(_TURN), np.sin(_TURN), 0],
        [-np.sin(_TURN) * np.sin(_TILT), np.cos(_TURN) * np.sin(_TILT), np.cos(_TILT)],
        [np.sin(_TURN) * np.cos(_TILT), -np.cos(_TURN) * np.cos(_TILT), np.sin(_TILT)],
    ]
)
"""The directions to the right, up, and towards the eye. So x runs to the right, y away and z up."""
_EYE_DISTANCE = 7
"""In sides of the box."""
_MARK_CELLS, _MARGIN_CELLS = 0.2, 0.13
_ROW_INCHES, _CELL_INCHES = 6.4, (0.8, 1.3)
_WALL_SHADES = ("#f1f1f1", "#f8f8f8", "#e8e8e8")


def cubes(code: LatticeCode) -> Figure:
    """Past three variables, a term gets a panel for each value of the others."""
    require_room(code.terms.width, code.cell_size)
    sites, further, qudits = qudit_sites(code), code.ring.variables[3:], 0
    frames: list[Frame] = []
    for caption, marks in captioned_terms(code):
        for layer in sorted({mark.cell[3:] for mark in marks}):
            where = "".join(f", {name} = {a}" for name, a in zip(further, layer, strict=True))
            box, inside = _Box(_places(marks, sites)), [mark for mark in marks if mark.cell[3:] == layer]
            qudits += code.cell_size * (box.high - box.low + 1).prod()
            require_room(len(frames) + 1, qudits)
            frames.append(_term(caption + where, inside, box, sites, code.qudit_dimension))
    frames.append(_key(sites, code.ring.variables))
    one_row = _ROW_INCHES / sum(frame.high[0] - frame.low[0] for frame in frames)
    return page(short(code.name), frames, np.clip(one_row, *_CELL_INCHES))


def qudit_sites(code: LatticeCode) -> Array:
    """Where each qudit of the cell lies, to half a cell, so that the terms are as compact as they can be.

    This puts the X-cube model's qubits on the edges, and both of Haah's on the vertex.
    """
    q, (rows, columns, cells, _) = code.cell_size, code.terms.terms
    # By least squares, a cell plus its qudit's site is the centre of the term.
    system = np.hstack([np.eye(q)[rows % q], -np.eye(code.terms.width)[columns]])
    sites = np.linalg.lstsq(system, -cells[:, :3].astype(float))[0][:q]
    # A quarter is rounded down.
    return np.asarray(np.floor(2 * (sites - sites.min(axis=0)) + 0.49) / 2)


def _places(marks: Sequence[Mark], sites: Array) -> Array:
    return np.array([mark.cell[:3] + sites[mark.qudit] for mark in marks])


class _Box:
    """The least box around some points that is at least one cell long on each axis."""

    def __init__(self, points: Array) -> None:
        low, high = points.min(axis=0), points.max(axis=0)
        lacking = np.maximum(0, 1 - (high - low))
        # A face of a cell is drawn on that cell, and a cross at a vertex in a cube around the vertex.
        self.low = low - np.where((low % 1).any() & (lacking == 1), 0.5, 0)
        self.high = np.maximum(high, self.low + 1)

    def seen(self, points: Array) -> Array:
        """Where points lie on the paper."""
        turned = (points - (self.low + self.high) / 2) @ _VIEW.T
        return np.asarray(
            turned[..., :2] / (1 - turned[..., 2:] / (_EYE_DISTANCE * (self.high - self.low).max()))
        )

    def window(self, margin: float) -> tuple[Array, Array]:
        corners = self.seen(np.array([*itertools.product(*zip(self.low, self.high, strict=True))]))
        return corners.min(axis=0) - margin, corners.max(axis=0) + margin

    def lines_through(self, values: Sequence[Array]) -> Iterator[Array]:
        """The lines along each axis, from wall to wall, at these values of the other two coordinates."""
        for axis in range(3):
            for start in itertools.product(*values[:axis], [self.low[axis]], *values[axis + 1 :]):
                line = np.array([start, start])
                line[1, axis] = self.high[axis]
                yield line

    def draw(self, axes: Axes) -> None:
        """The three far walls are shaded, and the edges between them are dashed."""
        far, near = np.where(_VIEW[2] > 0, [self.low, self.high], [self.high, self.low])
        steps = np.diag(near - far)
        walls = [
            far + np.array([0 * u, u, u + v, v]) for u, v in (steps[[1, 2]], steps[[0, 2]], steps[[0, 1]])
        ]
        polygons(axes, [*self.seen(np.array(walls))], facecolors=_WALL_SHADES, zorder=0)
        whole = [np.arange(np.ceil(a), np.floor(b) + 1) for a, b in zip(self.low, self.high, strict=True)]
        lines(axes, [*map(self.seen, self.lines_through(whole))], colors=FAINT, linewidths=0.5, zorder=1)
        edges = list(self.lines_through([*np.column_stack([self.low, self.high])]))
        dashes = ["--" if (line == far).all(axis=1).any() else "-" for line in edges]
        lines(axes, [*self.seen(np.array(edges))], colors="0.4", linewidths=0.7, linestyles=dashes, zorder=1)


def _neighbours(sites: Array, qudit: int) -> list[int]:
    """The qudits that share a site with this one, itself included."""
    return [int(i) for i in np.flatnonzero(((sites - sites[qudit]) % 1 == 0).all(axis=1))]


def _side_by_side(box: _Box, places: Array, qudits: Sequence[int], sites: Array) -> Array:
    """Places on the paper, where the qudits of one site form a row."""
    seen = box.seen(places)
    for place, qudit in zip(seen, qudits, strict=True):
        row = _neighbours(sites, qudit)
        place[0] += _MARK_CELLS * (row.index(qudit) - (len(row) - 1) / 2)
    return seen


def _term(caption: str, marks: list[Mark], box: _Box, sites: Array, d: int) -> Frame:
    """An edge that holds a qudit of the term is heavy. Idle qudits on a site of the term are marked I."""
    shown = {(mark.qudit, mark.cell[:3]): mark for mark in marks}
    for mark, place in zip(marks, _places(marks, sites), strict=True):
        for qudit in _neighbours(sites, mark.qudit):
            cell = tuple(int(a) for a in place - sites[qudit])
            shown.setdefault((qudit, cell), Mark(qudit, cell, 0, 0))
    marks = list(shown.values())
    places = _places(marks, sites)
    ends = (np.array([np.floor(at), np.ceil(at)]) for at in places if np.count_nonzero(at % 1) == 1)
    edges = [box.seen(np.clip(edge, box.low, box.high)) for edge in ends]
    # A qudit off the box's edges would seem to float. It is tied to a cube's centre, or else to the floor.
    loose = places[((places == box.low) | (places == box.high)).sum(axis=1) < 2]
    is_cube = (box.high - box.low == 1).all()
    ties = [box.seen(np.array([at, box.low + 0.5 if is_cube else [*at[:2], box.low[2]]])) for at in loose]

    def draw(axes: Axes, points: float) -> None:
        box.draw(axes)
        lines(axes, ties, colors="0.3", linewidths=0.7, linestyles=":", zorder=1.5)
        lines(axes, edges, colors=INK, linewidths=min(1.6, points / 30), capstyle="round", zorder=2)
        draw_marks(
            axes,
            marks,
            _side_by_side(box, places, [mark.qudit for mark in marks], sites),
            d,
            _MARK_CELLS * points,
        )

    return Frame(caption, *box.window(_margin(sites)), draw)


def _margin(sites: Array) -> float:
    return _MARGIN_CELLS + _MARK_CELLS / 2 * max(len(_neighbours(sites, i)) - 1 for i in range(len(sites)))


def _key(sites: Array, variables: Sequence[str]) -> Frame:
    """The numbers of the qudits of one cell, and the axes."""
    box = _Box(np.vstack([sites, np.zeros(3)]))

    def draw(axes: Axes, points: float) -> None:
        box.draw(axes)
        places = _side_by_side(box, sites, range(len(sites)), sites)
        dots(axes, places, _MARK_CELLS * points, c="white", edgecolors=INK, linewidths=0.6, zorder=4)
        for qudit, place in enumerate(places):
            write(axes, place, str(qudit), 0.55 * _MARK_CELLS * points, zorder=5)
        for step, name in zip(np.eye(3), variables, strict=False):
            origin, tip = box.seen(np.array([0 * step, step]))
            arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", tuple(tip), tuple(origin), arrowprops=arrow, zorder=3)
            write(axes, tip + np.array([0.09, -0.07]), name, 9, style="italic")

    return Frame("a cell's qudits", *box.window(_margin(sites)), draw)
