"""Panels that share one scale, set in rows as wide as a page."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stabcas.cas.rings.arrays import Array
from stabcas.pictures.canvas import TITLE_INCHES, new_figure

_PAGE_INCHES, _LARGEST_INCHES, _GAP_INCHES, _CAPTION_INCHES, _LETTER_INCHES = 7.5, 12, 0.2, 0.3, 0.075


class Frame(NamedTuple):
    """The window from `low` to `high`. `draw` gets its axes, and the points in one unit of length."""

    caption: str
    low: Array
    high: Array
    draw: Callable[[Axes, float], None]


def page(title: str, frames: Sequence[Frame], inches: float) -> Figure:
    """One unit of length takes these `inches`, or less if a frame would be too large."""
    spans = [frame.high - frame.low for frame in frames]
    unit = min(inches, _LARGEST_INCHES / max(span.max() for span in spans))
    slots = [
        max(unit * span[0], _LETTER_INCHES * len(frame.caption))
        for frame, span in zip(frames, spans, strict=True)
    ]
    rows: list[list[int]] = [[]]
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
            (caption, low, high, draw), (w, h) = frames[i], unit * spans[i]
            axes = figure.add_axes(
                np.array([left + (slots[i] - w) / 2, top - _CAPTION_INCHES - h, w, h]) / size
            )
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
            axes.set_axis_off()
            axes.set_title(caption, fontsize=9, pad=4, parse_math=False, usetex=False)
            draw(axes, 72 * unit)
            left += slots[i] + _GAP_INCHES
        top -= height
    return figure
