"""A surface code on its map: faces, qubits, twists and the Pauli in each corner of each face."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode
from stabcas.constructions.surfaces import Map, Surface
from stabcas.constructions.surfaces.code import VertexSurface
from stabcas.pictures.canvas import (
    ALARM,
    FAINT,
    INK,
    LIGHT,
    PALE,
    TITLE_INCHES,
    Style,
    dots,
    legend,
    new_figure,
    polygons,
    titled,
    write,
)
from stabcas.pictures.tiling import Tile, lay_out

_INCHES = 5.5
_FACE_COLOURS = (PALE, LIGHT)
_SMALLEST_TEXT = 3.5


def surface(code: FiniteCode, structure: Surface) -> Figure:
    graph, euler = structure.map, structure.map.euler_characteristic
    drawn = _double_cover(graph) if euler == 1 else graph
    outer = int(np.flatnonzero(drawn.face_degrees == drawn.face_degrees.max())[-1]) if euler > 0 else None
    tiles = lay_out(drawn, outer)
    figure = new_figure(_INCHES, _INCHES, f"{titled(code)} {_where(graph)}")
    axes = figure.add_axes((0, 0, 1, _INCHES / (_INCHES + TITLE_INCHES)))
    points = 72 * _INCHES / _frame(axes, tiles, euler)
    colours = _colours(drawn, tiles) if structure.qubits == "vertices" else np.ones(drawn.faces, int)
    _faces(axes, tiles, colours)
    keys = _edges(axes, drawn, tiles, colours if structure.qubits == "vertices" else None, points)
    keys |= _qubits(axes, structure, tiles, points)
    if isinstance(structure, VertexSurface):
        _letters(axes, structure, tiles, points)
    if outer is None:
        keys["a face again"] = {"marker": "s", "markersize": 9, "color": FAINT, "markerfacecolor": "#fdf4e4"}
    legend(figure, keys)
    return figure


def _double_cover(graph: Map) -> Map:
    """The sphere over a projective plane. Flag h lies under h and h + flags."""
    return Map(*(np.concatenate([move + graph.flags, move]) for move in graph.moves))


def _where(graph: Map) -> str:
    flat = "on a torus" if graph.orientable else "on a Klein bottle"
    named = {2: "in the plane", 1: "on the projective plane, shown twice over", 0: flat}
    curved = f"genus {graph.genus}" if graph.orientable else f"{graph.genus} cross-caps"
    return named.get(graph.euler_characteristic, f"in the Poincaré disc, {curved}")


def _xy(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _sides(tile: Tile) -> Array:
    """Each edge as the parabola through its ends and its middle."""
    corners = np.array(tile.triangles)
    a, middle, b = corners[::2, :1], corners[::2, 1:2], corners[1::2, :1]
    m, t = abs(middle - a) / (abs(middle - a) + abs(b - middle)), np.linspace(0, 1, 17 if tile.first else 5)
    return np.asarray(
        a * (t - m) * (t - 1) / m + middle * t * (t - 1) / (m * (m - 1)) + b * t * (t - m) / (1 - m)
    )


def _size(tile: Tile) -> float:
    """The mean length of half an edge."""
    return float(np.mean([abs(vertex - edge) for vertex, edge, _ in tile.triangles]))


def _frame(axes: Axes, tiles: list[Tile], euler: int) -> float:
    """Sets a square window, and gives its width."""
    points = _xy(np.concatenate([_sides(tile).ravel() for tile in tiles if tile.first]))
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    width = float(np.ptp(points, axis=0).max()) * (1.3 if euler == 0 else 1.08)
    if euler < 0:
        centre, width = np.zeros(2), 2.02
        axes.add_patch(Circle((0, 0), 1, fill=False, color=INK, linewidth=0.8, zorder=3))
    axes.set(xlim=centre[0] + np.array([-0.5, 0.5]) * width, ylim=centre[1] + np.array([-0.5, 0.5]) * width)
    axes.set_axis_off()
    return width


def _colours(graph: Map, tiles: list[Tile]) -> Array:
    """A checkerboard, which breaks along seams where the map has none. The outer face has the colour −1."""
    colours = np.full(graph.faces, -1)
    for tile in tiles:
        if tile.first:
            colours[tile.face] = tile.depth % 2
    return colours


def _faces(axes: Axes, tiles: list[Tile], colours: Array) -> None:
    for first in (False, True):
        chosen = [tile for tile in tiles if tile.first == first]
        fills = [_FACE_COLOURS[colours[tile.face]] for tile in chosen]
        outlines = [_xy(_sides(tile).ravel()) for tile in chosen]
        polygons(axes, outlines, facecolors=fills, alpha=1 if first else 0.25, linewidths=0)


def _edges(
    axes: Axes, graph: Map, tiles: list[Tile], colours: Array | None, points: float
) -> dict[str, Style]:
    lines, widths, inks, seams = [], [], [], False
    for tile in sorted(tiles, key=lambda tile: tile.first):
        for flag, side in zip(tile.flags[::2], _sides(tile), strict=True):
            beyond = graph.face_of[graph.tau[flag]]
            seam = bool(tile.first and colours is not None and colours[beyond] == colours[tile.face])
            lines.append(_xy(side))
            widths.append(min(1.0, 0.07 * _size(tile) * points) * (3 if seam else 1))
            inks.append(INK if tile.first else FAINT)
            seams |= seam
    collection = LineCollection(lines, linewidths=widths, colors=inks, capstyle="round")
    axes.add_collection(collection, autolim=False)
    return {"defect": {"linestyle": "-", "linewidth": 3}} if seams else {}


def _flags(graph: Map, tiles: list[Tile]) -> Iterator[tuple[int, tuple[complex, ...], float]]:
    """Each flag of the faces' first copies, with its triangle and the size of its face."""
    for tile in tiles:
        if tile.first:
            size = _size(tile)
            for flag, triangle in zip(tile.flags, tile.triangles, strict=True):
                yield flag % graph.flags, triangle, size


def _qubits(axes: Axes, structure: Surface, tiles: list[Tile], points: float) -> dict[str, Style]:
    graph, on_edges, keys = structure.map, structure.qubits == "edges", {}
    sorts: dict[str, dict[complex, float]] = {"qudit" if on_edges else "qubit": {}, "twist": {}}
    for flag, triangle, size in _flags(graph, tiles):
        degree, place = graph.degrees[graph.vertex_of[flag]], triangle[int(on_edges)]
        if on_edges or degree > 2:
            places = sorts["qudit" if on_edges else "twist" if degree % 2 else "qubit"]
            place = complex(round(place.real, 5), round(place.imag, 5))
            places[place] = min(places.get(place, 7), 0.4 * size * points)
    for name, places in sorts.items():
        marker, fill, scale = ("*", ALARM, 2.6) if name == "twist" else ("o", INK, 1)
        if places:
            sizes = scale * np.array([*places.values()])
            style: Style = {
                "marker": marker,
                "c": fill,
                "edgecolors": "white",
                "linewidths": 0.4,
                "zorder": 4,
            }
            dots(axes, _xy(np.array([*places])), sizes, **style)
            keys[name] = {"marker": marker, "markersize": 4.5 * scale, "color": fill}
    return keys


def _letters(axes: Axes, structure: VertexSurface, tiles: list[Tile], points: float) -> None:
    graph, layout = structure.map, structure.layout
    n, powers = int(layout.first_qubits[-1]), dict[tuple[int, int], int]()
    for row, sector in zip(*(array.tolist() for array in layout.sector_paulis.terms[:2]), strict=True):
        powers[sector, row % n] = powers.get((sector, row % n), 0) + 1 + row // n
    for i, (flag, (vertex, _, centre), size) in enumerate(_flags(graph, tiles)):
        qubits = range(*layout.first_qubits[graph.vertex_of[flag] :][:2])
        text = "".join("IXZY"[powers.get((graph.corners.of_flag[flag], qubit), 0)] for qubit in qubits)
        height = min(10, 0.5 * min(size, abs(centre - vertex)) * points / max(1, len(text)) ** 0.5)
        if i % 2 and height >= _SMALLEST_TEXT:
            place = vertex + 0.45 * (centre - vertex)
            write(axes, (place.real, place.imag), text, height)
