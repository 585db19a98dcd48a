"""The table of spins and braiding, the map of k over tori, and a sweep's Pareto front."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas import InputError, LimitError, Sublattice
from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.codes import LatticeCode
from stabcas.pictures.canvas import DARK, FAINT, INK, legend, new_figure, short, write
from stabcas.sweeps import Ranking
from stabcas.sweeps.ranking import by_sort
from stabcas.sweeps.row import Row, bracketed, logical_size

MAX_TABLE_SIDE = 64
_LISTED_ANYONS = 16


def _cells(axes: Axes, shades: Array, texts: Sequence[Sequence[str]], size: float, left: float = 0) -> None:
    """Row i and column j is centred on (left + j, i). Shades run from 0 to 1."""
    xs, ys = left + np.arange(shades.shape[1] + 1) - 0.5, np.arange(len(shades) + 1) - 0.5
    axes.pcolormesh(xs, ys, shades, cmap="Blues", vmin=0, vmax=1.05, edgecolors="white", linewidth=0.6)
    for i, row in enumerate(texts):
        for j, text in enumerate(row):
            if text:
                colour = "white" if shades[i, j] > 0.6 else INK
                fitting = size * min(1, 3.5 / len(text))
                write(axes, (left + j, i), text, fitting, color=colour)
    axes.set_aspect("equal")
    axes.tick_params(length=0, labelsize=8)
    axes.spines[:].set_visible(False)


def anyon_table(code: LatticeCode) -> Figure:
    """Of every anyon if there are at most 16, and otherwise of the generators."""
    form, group = code.anyons.form, code.anyons.group
    if group.rank > MAX_TABLE_SIDE:
        raise LimitError(f"a table is past the limit of {MAX_TABLE_SIDE} generators")
    if group.size <= _LISTED_ANYONS:
        anyons = list(group.elements())
        names = [",".join(map(str, anyon)) or "0" for anyon in anyons]
    else:
        anyons = [tuple(row) for row in np.eye(group.rank, dtype=int).tolist()]
        names = [f"$a_{{{i + 1}}}$" for i in range(group.rank)]
    count, columns = len(anyons), group.columns(anyons)
    what = "anyons" if count == group.size else "generators"
    side = min(9, 1.6 + 0.33 * count)
    title = f"{short(code.name)}: the {what}, in turns"
    figure = new_figure(side + 0.6, side, title, layout="constrained")
    axes = figure.add_subplot()
    for left, table in (
        (-1.5, form.spin_numerators(columns)[:, None]),
        (0, form.braiding_numerators(columns, columns)),
    ):
        turns = [[Fraction(a, form.denominator) for a in row] for row in table.tolist()]
        texts = [[str(turn) for turn in row] for row in turns]
        _cells(axes, 0.06 + 0.94 * np.array(turns, float), texts, min(8, 220 / count), left)
    axes.set_xticks(
        [-1.5, *range(count)], ["spin", *names], rotation=90 * (len(names[-1]) > 3 and what == "anyons")
    )
    axes.set_yticks(range(count), names)
    axes.set(xlim=(-2, count - 0.5), ylim=(count - 0.5, -0.5), xlabel="braiding")
    axes.xaxis.tick_top()
    axes.tick_params(length=0)
    return figure


def k_on_boxes(code: LatticeCode, sides: Sequence[int]) -> Array:
    """log_d of the degeneracy on each box up to these sides, indexed by its y and x less 1."""
    plain, table = code.unconstrained, np.zeros(tuple(sides)[::-1])
    for y, x in np.ndindex(table.shape):
        check_time()
        torus = Sublattice([x + 1, y + 1])
        if plain.topological:
            dimensions = plain.anyons.torus_logical_dimensions(torus)
        else:
            dimensions = plain.on_torus(torus).logical_dimensions
        table[y, x] = logical_size(dimensions, code.qudit_dimension)
    return table


def degeneracy_map(code: LatticeCode, largest: Sublattice) -> Figure:
    if code.ring.dimension != 2 or largest.dimension != 2 or any(largest.periods[i][1 - i] for i in (0, 1)):
        raise InputError(
            "a map of k needs a code in two variables, and a box such as 18x18 as its largest torus"
        )
    if max(largest.sides) > MAX_TABLE_SIDE:
        raise LimitError(f"a map of k is past the limit of {MAX_TABLE_SIDE} cells on a side")
    table, (width, height) = k_on_boxes(code, largest.sides), largest.sides
    cell = min(0.27, 9 / max(width, height))
    title = f"{short(code.name)}: k on each torus" + (", blank where 0" if (table == 0).any() else "")
    figure = new_figure(1 + cell * width, 0.8 + cell * height, title, layout="constrained")
    axes = figure.add_subplot()
    texts = [[f"{round(k, 1):g}" if k else "" for k in row] for row in table.tolist()]
    _cells(axes, 0.04 + 0.9 * table / max(1, table.max()), texts, 30 * cell)
    for axis, side, name in zip((axes.xaxis, axes.yaxis), largest.sides, code.ring.variables, strict=True):
        step = math.ceil(side / 32)
        axis.set_ticks(range(step - 1, side, step), map(str, range(step, side + 1, step)))
        axis.set_label_text(f"period in {name}", parse_math=False, usetex=False)
    return figure


def pareto_front(ranking: Ranking, name: str) -> Figure:
    """kd²/n against n. An unsettled distance is a bar from its lower bound to its upper.

    Classical codes have a chart of their own.
    """
    if not (fronts := by_sort(ranking.front)):
        raise InputError("no code of this sweep has a distance, so there is no front")
    figure = new_figure(6.2, 3.9 * len(fronts), short(name), layout="constrained")
    for place, (sort, rows) in enumerate(by_sort(ranking.best).items(), 1):
        axes = figure.add_subplot(len(fronts), 1, place, xlabel="$n$", ylabel="$kd^2/n$")
        if "classical" in fronts:
            axes.set_title(f"{sort} codes", fontsize=10)
        _front(axes, rows, fronts[sort])
    keys = {"on the Pareto front of n, k and d": {"marker": "o", "markerfacecolor": DARK}}
    if len(ranking.best) > len(ranking.front):
        keys["others"] = {"marker": "o", "markerfacecolor": "white"}
    legend(figure, keys)
    return figure


def _front(axes: Axes, ranked: list[Row], front: list[Row]) -> None:
    leading = {row.candidate for row in front}
    others = [row for row in ranked if row.candidate not in leading]
    for rows, fill, edge in ((others, "white", "0.5"), (front, DARK, INK)):
        sizes, low, high = np.array([_point(row) for row in rows]).reshape(-1, 3).T
        axes.vlines(sizes, low, high, color=edge, linewidth=1, zorder=2)
        axes.scatter(sizes, low, s=24, c=fill, edgecolors=edge, linewidths=0.7, zorder=3)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color=FAINT, linewidth=0.3)
    axes.margins(0.1)
    axes.set_ylim(bottom=0)
    axes.locator_params("x", integer=True)
    spans, taken = np.array([np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())]), list[Array]()
    for row in sorted(front, key=lambda row: -_point(row)[1]):
        place = np.array(_point(row)[:2])
        # The better code keeps its label where two would overlap.
        if all((abs(place - other) / spans > [0.13, 0.045]).any() for other in taken):
            taken.append(place)
            axes.annotate(
                bracketed(row), tuple(place), (0, 5), textcoords="offset points", ha="center", size=7
            )


def _point(row: Row) -> tuple[float, float, float]:
    low, high = row.merit_bounds or (0, 0)
    return row.n or 0, low, high
