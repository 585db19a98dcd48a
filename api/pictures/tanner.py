"""The Tanner graph of a finite code."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from stabcas.cas import LimitError
from stabcas.cas.rings.arrays import Array
from stabcas.codes import FiniteCode
from stabcas.pictures.canvas import (
    AMBER,
    DARK,
    INK,
    LIGHT,
    MIDDLE,
    Style,
    dots,
    legend,
    new_figure,
    titled,
    write,
)

MAX_TANNER_NODES = 2_000
MAX_TANNER_EDGES = 50_000
_IN_ROWS = 30
# A sort is 1 for X, 2 for Z and 3 for both: its name, marker, fill, line colour and line style.
_STYLES = {
    1: ("X", "s", DARK, DARK, "-"),
    2: ("Z", "s", LIGHT, AMBER, "--"),
    3: ("mixed", "D", MIDDLE, INK, ":"),
}


def tanner(code: FiniteCode) -> Figure:
    """A small code lies in rows, with its qudits numbered. A larger one is laid out by springs."""
    n, m, (rows, checks, _, _) = code.n, code.stabilizers.width, code.stabilizers.terms
    if n + m > MAX_TANNER_NODES or len(rows) > MAX_TANNER_EDGES:
        raise LimitError(
            f"a Tanner graph is past the limit of {MAX_TANNER_NODES:,} nodes or {MAX_TANNER_EDGES:,} edges"
        )
    pairs, pair_of = np.unique(checks * n + rows % n, return_inverse=True)
    edges = np.column_stack([pairs % n, n + pairs // n])
    edge_sorts, check_sorts = np.zeros(len(edges), np.int64), np.zeros(m, np.int64)
    np.bitwise_or.at(edge_sorts, pair_of, 1 + rows // n)
    np.bitwise_or.at(check_sorts, checks, 1 + rows // n)
    small = max(n, m) <= _IN_ROWS
    places = _in_rows(n, check_sorts == 2) if small else _by_springs(n + m, edges)
    width = max(4, 0.3 * max(n, m)) if small else 6.5
    figure = new_figure(width, 2.8 if small else width, titled(code), layout="constrained")
    axes, size = figure.add_subplot(), 14 if small else min(8, 110 / (n + m) ** 0.5)
    axes.set_axis_off()
    axes.margins(0.05, 0.1 if small else 0.05)
    outline: Style = {"edgecolors": INK, "linewidths": 0.6, "zorder": 3}
    dots(axes, places[:n], size, c="white", **outline)
    keys: dict[str, Style] = {"qudit": {"marker": "o", "markerfacecolor": "white"}}
    for sort, (name, marker, fill, ink, dashes) in _STYLES.items():
        if len(chosen := places[n:][check_sorts == sort]):
            dots(axes, chosen, 0.85 * size, marker=marker, c=fill, **outline)
            keys[f"{name} check"] = {"marker": marker, "markerfacecolor": fill}
        if len(lines := places[edges[edge_sorts == sort]]):
            style: Style = {"color": ink, "linestyle": dashes, "linewidth": 1 if small else 0.4}
            axes.add_collection(LineCollection(lines, **style))
            keys["Y" if sort == 3 and code.qudit_dimension == 2 else name] = style | {"linewidth": 1}
    for i in range(n * small):
        write(axes, places[i], str(i), 7, zorder=4)
    legend(figure, keys)
    return figure


def _in_rows(n: int, below: Array) -> Array:
    levels = np.concatenate([np.zeros(n), np.where(below, -1, 1)])
    across = np.zeros(len(levels))
    for level in (-1, 0, 1):
        count = int((levels == level).sum())
        across[levels == level] = (np.arange(count) + 0.5) / max(1, count)
    return np.column_stack([across, levels])


def _by_springs(count: int, edges: Array) -> Array:
    import networkx

    graph = networkx.empty_graph(count)
    graph.add_edges_from(edges.tolist())
    exact = count <= 150 and networkx.is_connected(graph)
    found = networkx.kamada_kawai_layout(graph) if exact else networkx.spring_layout(graph, seed=0)
    return np.array([found[node] for node in range(count)])
