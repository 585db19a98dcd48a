"""Finite codes that lie in the plane, with their checks as tiles: patches and the rotated surface code."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy  # Its parts load on first use, so the other pictures do not wait for them.
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from stabcas.cas import Subgroup
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.codes import Distances, FiniteCode
from stabcas.codes.boundary.cut import SIDES
from stabcas.constructions.boundaries import Layout
from stabcas.constructions.surfaces import rotated_surface_code
from stabcas.cuts import boundaries
from stabcas.pictures.canvas import (
    INK,
    LIGHT,
    MIDDLE,
    PALE,
    Style,
    dots,
    legend,
    lines,
    polygons,
    titled,
    write,
)
from stabcas.pictures.grid import Mark, draw_marks, marks_of, offsets, pauli_label, require_room
from stabcas.pictures.page import Frame, page
from stabcas.text import abridged

_FILLS = {"X": PALE, "Z": LIGHT, "mixed": MIDDLE}
_SMALLEST_TEXT = 3.5
_NEIGHBOURS = 9
_ROW_INCHES = 6.9
_MARGIN, _CAPTION_MARGIN, _CIRCLE = 0.25, 0.55, 0.2


class _Check(NamedTuple):
    marks: list[Mark]
    places: Array
    outline: Array
    is_tile: bool
    """Whether the outline holds no qudits but the check's own."""
    heavy: bool

    @property
    def sort(self) -> str:
        if not any(mark.z for mark in self.marks):
            return "X"
        return "mixed" if any(mark.x for mark in self.marks) else "Z"

    @property
    def centre(self) -> Array:
        return np.asarray(self.outline.mean(axis=0))


def _checks(code: FiniteCode, places: Array, periods: Array, first_heavy: float = np.inf) -> list[_Check]:
    """Each check once. One that wraps around an axis is whole, and sticks out. An open axis has period 0."""
    found: dict[tuple[Mark, ...], _Check] = {}
    middle, wraps, tree = places.mean(axis=0), periods > 0, scipy.spatial.KDTree(places)
    for j in code.stabilizers.nonzero_columns().tolist():
        check_time()
        marks = marks_of(code.stabilizers[:, j])
        own = places[[mark.qudit for mark in marks]]
        turns = np.round((own - own[0])[:, wraps] / periods[wraps])
        own[:, wraps] -= (turns - turns.max(axis=0)) * periods[wraps]
        outline = _outline(own, middle)
        centre = outline.mean(axis=0)
        near = tree.query_ball_point(centre, np.ptp(outline, axis=0).sum())
        others = places[np.setdiff1d(near, [mark.qudit for mark in marks]).astype(int)]
        # A little larger, to count the qudits on its sides.
        holds_others = Path(centre + 1.001 * (outline - centre)).contains_points(others).any()
        found.setdefault(tuple(marks), _Check(marks, own, outline, not holds_others, j >= first_heavy))
    return list(found.values())


def _outline(points: Array, middle: Array) -> Array:
    """The convex hull. Qudits on one line get a half ellipse, away from the middle, and one a circle."""
    if np.linalg.matrix_rank(points - points[0]) == 2:
        return np.asarray(points[scipy.spatial.ConvexHull(points).vertices])
    first, last = (complex(*points[i]) for i in np.lexsort(points.T)[[0, -1]])
    centre, radius, angles = (first + last) / 2, (last - first) / 2, np.linspace(0, np.pi, 25)
    if not radius:
        radius, angles = _CIRCLE, 2 * angles[:-1]
    bulge = 1j * radius * min(1, 0.5 / abs(radius))
    outward = max(bulge, -bulge, key=lambda step: abs(centre + step - complex(*middle)))
    arc = centre + radius * np.cos(angles) + outward * np.sin(angles)
    return np.column_stack([arc.real, arc.imag])


def _are_tiles(checks: Sequence[_Check]) -> bool:
    """Whether they can all be seen at once: none covers the centre of one of its nearest neighbours."""
    if not all(check.is_tile for check in checks):
        return False
    if len(checks) < 2:
        return True
    centres = np.array([check.centre for check in checks])
    _, nearest = scipy.spatial.KDTree(centres).query(centres, min(len(checks), _NEIGHBOURS))
    return all(
        Path(check.outline).contains_points(centres[near]).sum() <= 1
        for check, near in zip(checks, nearest, strict=True)
    )


def _tiles(axes: Axes, checks: Sequence[_Check], points: float, alpha: float = 1) -> None:
    fills, outlines = [_FILLS[check.sort] for check in checks], [check.outline for check in checks]
    widths = [min(0.7, points / 50) * (3 if check.heavy else 1) for check in checks]
    polygons(axes, outlines, facecolors=fills, edgecolors=INK, linewidths=widths, alpha=alpha)


def _lettered_tiles(checks: Sequence[_Check], d: int, axes: Axes, points: float) -> None:
    """One letter stands for a check that is the same Pauli throughout. Otherwise each corner has its own."""
    _tiles(axes, checks, points)
    for check in checks:
        labels = [pauli_label(mark, d).replace("\n", "") for mark in check.marks]
        alike = len(set(labels)) == 1
        size = min(10, points * 0.25) if alike else min(8, points * 0.15)
        if size < _SMALLEST_TEXT:
            continue
        if len(labels) == 1:
            write(axes, check.centre + np.array([0, 0.55 * _CIRCLE]), labels[0], 0.5 * size)
        elif alike:
            write(axes, check.centre, labels[0], size)
        else:
            for label, place in zip(labels, check.places, strict=True):
                write(axes, 0.45 * check.centre + 0.55 * place, label, size)


def _examples(checks: Sequence[_Check], d: int, axes: Axes, points: float) -> None:
    """One check of each shape for which there is room, the defect's and the commonest first."""
    shapes = [np.unique(check.places - check.places.min(axis=0), axis=0).tobytes() for check in checks]
    counts, taken, middle = (
        Counter(shapes),
        dict[bytes, _Check](),
        np.mean([c.centre for c in checks], axis=0),
    )
    order = sorted(
        range(len(checks)),
        key=lambda i: (not checks[i].heavy, -counts[shapes[i]], np.abs(checks[i].centre - middle).sum()),
    )
    for i in order:
        low, high = checks[i].places.min(axis=0), checks[i].places.max(axis=0)
        apart = (((c.places > high).all(axis=0) | (c.places < low).all(axis=0)).any() for c in taken.values())
        if shapes[i] not in taken and all(apart):
            taken[shapes[i]] = checks[i]
    _tiles(axes, list(taken.values()), points, alpha=0.45)
    for check in taken.values():
        spokes = [np.array([check.places.mean(axis=0), place]) for place in check.places]
        lines(axes, spokes, colors=INK, linewidths=min(0.6, points / 50))
        draw_marks(axes, check.marks, check.places, d, 0.36 * points)


def _qudits(axes: Axes, places: Array, points: float) -> None:
    dots(axes, places, min(6, 0.13 * points), c=INK, edgecolors="white", linewidths=points / 120, zorder=3)


def _keys(checks: Sequence[_Check], d: int) -> dict[str, Style]:
    keys: dict[str, Style] = {"qubit" if d == 2 else "qudit": {"marker": "o", "markersize": 4}}
    for sort, fill in _FILLS.items():
        if any(check.sort == sort for check in checks):
            keys[f"{sort} check"] = {
                "marker": "s",
                "markersize": 9,
                "markerfacecolor": fill,
                "markeredgewidth": 0.6,
            }
    if any(check.heavy for check in checks):
        keys["term of the defect"] = {
            "marker": "s",
            "markersize": 8,
            "markerfacecolor": "white",
            "markeredgewidth": 2,
        }
    return keys


def patch(code: FiniteCode, layout: Layout, found: Distances | None) -> Figure:
    """The checks, what each edge condenses, and the lightest known logical operators."""
    require_room(1, 2 * code.n)
    d, q, region = code.qudit_dimension, layout.bulk.cell_size, layout.region
    places = layout.positions[:, 1:] + offsets(q)[layout.positions[:, 0]]
    periods, first_heavy = region.sides[0] * np.array(region.closed), np.inf
    if all(region.closed):
        # The defect lies at x = 0, which goes in the middle.
        places[:, 0], first_heavy = (places[:, 0] + periods[0] // 2) % periods[0], layout.bulk_count
    checks = _checks(code, places, periods, first_heavy)
    corners = np.vstack([places, *(check.outline for check in checks)])
    low, high = corners.min(axis=0), corners.max(axis=0)
    edges, tiled = _edge_captions(layout), _are_tiles(checks)
    margin = _CAPTION_MARGIN if edges else _MARGIN

    def draw_checks(draw: Callable[[Axes, float], None], axes: Axes, points: float) -> None:
        draw(axes, points)
        _qudits(axes, places, points)
        for side, caption in edges.items():
            inward = np.array(SIDES[side])
            place = (low + high) / 2 - inward * ((high - low) / 2 + 0.7 * margin)
            write(axes, place, caption, min(9, 0.3 * points), rotation=90 * inward[0], va="center")

    def draw_logical(marks: list[Mark], axes: Axes, points: float) -> None:
        _tiles(axes, checks if tiled else [], points, alpha=0.25)
        _qudits(axes, places, points)
        draw_marks(axes, marks, places[[mark.qudit for mark in marks]], d, 0.36 * points)

    panels = {}
    sorts = {f"{sort} checks": [check for check in checks if check.sort == sort] for sort in _FILLS}
    for name, chosen in ({"checks": checks} if tiled else sorts).items():
        if not _are_tiles(chosen):
            panels[f"some of the {len(chosen)} {name}"] = partial(draw_checks, partial(_examples, chosen, d))
        elif chosen:
            panels[f"the {name}"] = partial(draw_checks, partial(_lettered_tiles, chosen, d))
    panels |= {caption: partial(draw_logical, marks) for caption, marks in _logicals(found).items()}
    title = titled(code, found)
    if wraps := [
        name for name, closed in zip(layout.bulk.ring.variables, region.closed, strict=True) if closed
    ]:
        title += f", periodic in {' and '.join(wraps)}"
    frames = [Frame(caption, low - margin, high + margin, draw) for caption, draw in panels.items()]
    # A Pauli in each corner needs more room than one letter for the check.
    least = 0.8 if d > 2 else 0.35 if code.is_css else 0.55
    column = _ROW_INCHES / (3 if len(frames) == 3 else 2)
    figure = page(title, frames, np.clip(column / (high - low + 2 * margin)[0], least, 0.9))
    legend(figure, _keys(checks, d))
    return figure


def _logicals(found: Distances | None) -> dict[str, list[Mark]]:
    if not found:
        return {}
    operators, sectors = (
        {},
        {"X logical": found.x, "Z logical": found.z} if found.x else {"logical": found.overall},
    )
    for sort, distance in sectors.items():
        if distance and distance.witness is not None:
            marks, words = (
                marks_of(distance.witness),
                "a shortest" if distance.exact else "the shortest known",
            )
            operators[f"{words} {sort}: weight {len(marks)}"] = marks
    return operators


def _edge_captions(layout: Layout) -> dict[str, str]:
    """By the name of the subgroup if it has one, and otherwise by its generators."""
    names = {group: name for name, group in boundaries(layout.bulk).names.items()} if layout.condensed else {}

    def named(group: Subgroup) -> str:
        generators = ", ".join(f"({','.join(map(str, a))})" for a in sorted(group.generators, reverse=True))
        return names.get(group) or f"⟨{abridged(generators, 40)}⟩"

    return {side: f"condenses {named(group)}" for side, group in layout.condensed.items()}


def rotated_columns(code: FiniteCode) -> int | None:
    """The number of columns, if this is `rotated_surface_code` with its qubits in their order."""
    rows, checks, _, _ = code.stabilizers.terms
    for square in np.flatnonzero(np.bincount(checks) == 4)[:1]:
        first, _, below, _ = np.sort(rows[checks == square]).tolist()
        columns = int(below - first)
        fits = columns <= code.n // 2 and code.n % columns == 0
        if fits and rotated_surface_code(code.n // columns, columns).stabilizers == code.stabilizers:
            return columns
    return None


def rotated_surface(code: FiniteCode, columns: int) -> Figure:
    """Qubit 0 is at the top left, and the others follow row by row."""
    require_room(1, code.n)
    row, column = np.divmod(np.arange(code.n), columns)
    places = np.column_stack([column, -row]).astype(float)
    checks, margin = _checks(code, places, np.zeros(2)), 0.5 + _MARGIN

    def draw(axes: Axes, points: float) -> None:
        _lettered_tiles(checks, 2, axes, points)
        _qudits(axes, places, points)

    figure = page(
        titled(code), [Frame("", places.min(axis=0) - margin, places.max(axis=0) + margin, draw)], 0.62
    )
    legend(figure, _keys(checks, 2))
    return figure
