"""A lifted product as its protograph: the Tanner graph of one cell, with a polynomial on each edge."""

import itertools
import re

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas import LimitError, Matrix, Polynomial
from stabcas.cas.rings.arrays import Array
from stabcas.codes import LatticeCode
from stabcas.codes.paulis import css_split
from stabcas.constructions.products import lifted_product
from stabcas.pictures.canvas import AMBER, DARK, FAINT, INK, LIGHT, Style, dots, legend, lines, short, write
from stabcas.pictures.grid import superscript
from stabcas.pictures.page import Frame, page
from stabcas.text import abridged

MAX_PROTOGRAPH_NODES = 1_000
_NODE: Style = {"edgecolors": INK, "linewidths": 0.6, "zorder": 3}
_LABEL: Style = {"bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.6}, "zorder": 4}
_LONGEST_LABEL = 24
_CLEAR = 0.4
"""A label this far from other edges has all the room that it needs."""


def lifted_factors(code: LatticeCode) -> tuple[Matrix, Matrix] | None:
    """The matrices a and b, if the code is `lifted_product(a, b)`, whose X checks are [a ⊗ 1 | 1 ⊗ b]."""
    if not (split := css_split(code.terms)):
        return None
    hx, z_checks = split[0].T, split[1].width
    divisors = ([i for i in range(1, count + 1) if count % i == 0] for count in (hx.height, z_checks))
    for b_rows, b_columns in itertools.product(*divisors):
        a_rows, a_columns = hx.height // b_rows, z_checks // b_columns
        left = a_columns * b_rows
        if left + a_rows * b_columns == code.cell_size:
            a, b = hx[::b_rows, :left:b_rows], hx[:b_rows, left : left + b_columns]
            if lifted_product(a, b).terms == code.terms:
                return a, b
    return None


def protograph(code: LatticeCode, a: Matrix, b: Matrix) -> Figure:
    if code.cell_size + code.terms.width > MAX_PROTOGRAPH_NODES:
        raise LimitError(f"a protograph is past the limit of {MAX_PROTOGRAPH_NODES:,} nodes")
    title = short(code.name) + (f": lifted by a group of order {code.torus.index}" if code.torus else "")
    figure = page(title, [_factor("a", a), _factor("b", b), _product(code, a, b)], 0.45)
    fills = {"qudit": ("o", "white"), "X check": ("s", DARK), "Z check": ("s", LIGHT)}
    fills |= {"row of a factor": ("s", FAINT), "column of a factor": ("o", FAINT)}
    legend(
        figure, {name: {"marker": marker, "markerfacecolor": fill} for name, (marker, fill) in fills.items()}
    )
    return figure


def _label(polynomial: Polynomial) -> str:
    text = re.sub(r"\^(-?\d+)", lambda power: superscript(int(power[1])), str(polynomial))
    return abridged(text.replace("*", "").replace(" ", ""), _LONGEST_LABEL)


def _entries(matrix: Matrix) -> dict[tuple[int, int], str]:
    return {
        (i, j): _label(entry) for i, row in enumerate(matrix.tolist()) for j, entry in enumerate(row) if entry
    }


def _factor(name: str, matrix: Matrix) -> Frame:
    """Rows above columns. Each label lies where its edge is farthest from other edges and labels."""
    entries, width, height = _entries(matrix), max(3, 1.55 * max(matrix.shape)), 3.6
    rows, columns = (
        np.column_stack([(np.arange(count) + 0.5) * width / count, np.full(count, level)])
        for count, level in zip(matrix.shape, (height, 0), strict=True)
    )

    def draw(axes: Axes, points: float) -> None:
        lines(axes, [np.array([rows[i], columns[j]]) for i, j in entries], colors="0.35", linewidths=0.6)
        dots(axes, rows, 0.3 * points, marker="s", c=FAINT, **_NODE)
        dots(axes, columns, 0.32 * points, c=FAINT, **_NODE)
        steps = np.linspace(0.12, 0.88, 39)[:, None]
        spots = np.array([columns[j] + steps * (rows[i] - columns[j]) for i, j in entries])
        placed = np.zeros((0, 2))
        for edge, text in enumerate(entries.values()):
            to_edges = np.abs(np.delete(spots, edge, axis=0) - spots[edge])[..., 0].min(
                axis=0, initial=_CLEAR
            )
            to_labels = np.abs(placed[:, None] - spots[edge]).max(axis=2).min(axis=0, initial=2 * _CLEAR)
            placed = np.vstack([placed, spots[edge, np.argmax(np.minimum(to_edges, to_labels / 2))]])
            write(axes, placed[-1], text, 0.24 * points, **_LABEL)

    return Frame(f"the factor {name}", np.array([0, -0.3]), np.array([width, height + 0.3]), draw)


def _product(code: LatticeCode, a: Matrix, b: Matrix) -> Frame:
    """Each column of nodes is a copy of a, and each row a copy of b."""
    down, across = ((np.arange(m.height), m.height + 0.7 + np.arange(m.width)) for m in (a, b))

    def block(i: int, j: int) -> Array:
        return np.array([(x, -y) for y in down[i] for x in across[j]])

    qudits = np.vstack([block(1, 0), block(0, 1)])
    hx, hz = (half.T for half in css_split(code.terms) or ())
    sorts = [(hx, block(0, 0), 0, DARK, DARK), (hz, block(1, 1), hz.height - 1, LIGHT, AMBER)]

    def draw(axes: Axes, points: float) -> None:
        dots(axes, qudits, 0.32 * points, c="white", **_NODE)
        for matrix, checks, example, fill, ink in sorts:
            entries = np.unique(np.column_stack(matrix.terms[:2]), axis=0).tolist()
            lines(
                axes,
                [_arc(checks[i], qudits[j]) for i, j in entries],
                colors="0.8",
                linewidths=0.35,
                zorder=1,
            )
            own = [j for i, j in entries if i == example]
            lines(axes, [_arc(checks[example], qudits[j]) for j in own], colors=ink, linewidths=1, zorder=2)
            dots(axes, checks, 0.3 * points, marker="s", c=fill, **_NODE)

    low, high = np.array([0, -down[1][-1]]) - 1.2, np.array([across[1][-1], 0]) + 1.2
    return Frame("their product, with two checks picked out", low, high, draw)


def _arc(start: Array, end: Array) -> Array:
    """A bow from a check to a qudit, which passes the nodes between them on the side that faces outwards."""
    t, (dx, dy) = np.linspace(0, 1, 21)[:, None], end - start
    length = np.hypot(dx, dy)
    return np.asarray(
        start + t * (end - start) + 4 * t * (1 - t) * min(0.11, 0.9 / length) * np.array([dy, dx])
    )
