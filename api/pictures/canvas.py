"""The figure that every picture is drawn on, its colours, and its files."""

import io
import warnings
from collections.abc import Sequence
from typing import Any, TypeAlias

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from stabcas.cas.rings.arrays import Array
from stabcas.codes import Distances, FiniteCode
from stabcas.text import printable

Style: TypeAlias = dict[str, Any]
"""Keyword arguments for matplotlib."""
DARK, LIGHT, MIDDLE = "#17457a", "#fbd9a0", "#8fc1b5"
"""For X, for Z and for both."""
PALE, AMBER = "#86a9d1", "#b06e08"
"""For X as a fill under text, and for Z as a line."""
INK, FAINT, SHADE, ALARM = "#1a1a1a", "#b8b8b8", "#ececec", "#c8372d"
TITLE_INCHES = 0.45
_TITLE_LENGTH = 90
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# No dates and no random identifiers, so that a picture is the same file each time.
_METADATA: dict[str, Style] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "stabcas", "pdf.fonttype": 42}


def new_figure(width: float, height: float, title: str, **options: Any) -> Figure:
    """A figure of this size in inches, with room for the title added. The title is never mathematics."""
    figure = Figure(figsize=(width, height + TITLE_INCHES), **options)
    figure._repr_svg_ = lambda: rendered(figure, "svg").decode()  # type: ignore[attr-defined]
    top = 1 - 0.1 / (height + TITLE_INCHES)
    figure.suptitle(printable(title), fontsize=11, parse_math=False, usetex=False, y=None if options else top)
    return figure


def short(name: str) -> str:
    return name if len(name) <= _TITLE_LENGTH else name[:_TITLE_LENGTH] + "…"


def titled(code: FiniteCode, found: Distances | None = None) -> str:
    if code.k is None:
        return short(code.name)
    inner = f"{code.n},{code.k}" + (f",{found.overall}" if found else "")
    subscript = "" if code.qudit_dimension == 2 else str(code.qudit_dimension).translate(_SUBSCRIPTS)
    return f"{short(code.name)}: " + (f"[{inner}]" if code.classical else f"[[{inner}]]") + subscript


def retitle(figure: Figure, title: str) -> None:
    """An empty title takes no room."""
    (text,) = figure.texts
    text.set(text=printable(title), visible=bool(title))


def polygons(axes: Axes, outlines: Sequence[Array], **style: Any) -> None:
    axes.add_collection(PolyCollection(outlines, **style), autolim=False)


def lines(axes: Axes, paths: Sequence[Array], **style: Any) -> None:
    axes.add_collection(LineCollection(paths, **style), autolim=False)


def dots(axes: Axes, places: Array, diameter: float | Array, **style: Any) -> None:
    """A marker at each row of `places`. Sizes are in points."""
    axes.scatter(places[:, 0], places[:, 1], s=diameter**2, **style)


def write(axes: Axes, place: Array | tuple[float, float], text: str, size: float, **style: Any) -> None:
    centred: Style = {"ha": "center", "va": "center_baseline", "color": INK, "parse_math": False}
    axes.text(place[0], place[1], text, size=size, **centred | style)


def legend(figure: Figure, entries: dict[str, Style]) -> None:
    """A row of keys under the picture, each given by the style of its marker or line."""
    handles = [Line2D([], [], **{"linestyle": "none", "color": INK, **style}) for style in entries.values()]
    options = {"ncols": len(entries), "frameon": False, "fontsize": 9, "columnspacing": 1.2}
    figure.legend(handles, entries, loc="upper center", bbox_to_anchor=(0.5, 0), handletextpad=0.4, **options)


def rendered(figure: Figure, suffix: str) -> bytes:
    stream = io.BytesIO()
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=suffix, dpi=200, bbox_inches="tight", metadata=_METADATA[suffix])
    return stream.getvalue()
