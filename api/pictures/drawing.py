"""`draw`: chooses the picture that fits a code, and writes it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from stabcas import cas
from stabcas.cas import InputError
from stabcas.cas.deadline import time_left
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import LatticeCode
from stabcas.codes.base import Periods
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.boundaries import Boundary
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.files.disk import write_atomically
from stabcas.files.document import Document
from stabcas.files.extras import require
from stabcas.files.loading import load
from stabcas.sweeps import Ranking, read_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURES = (
    "terms",
    "string",
    "anyons",
    "degeneracy",
    "boundary",
    "defect",
    "patch",
    "surface",
    "protograph",
    "tanner",
    "front",
)


def is_sweep(path: str | os.PathLike[str]) -> bool:
    """Whether a file's first line is that of a sweep's results."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as stream:
        line = stream.readline(10_000)
    return b"candidate,status," in line or (b'"candidate":' in line and b'"status":' in line)


def draw(
    subject: AnyCode | Boundary | Ranking | str | os.PathLike[str],
    path: str | os.PathLike[str] | None = None,
    *,
    show: str | None = None,
    torus: Periods | None = None,
    anyon: Sequence[int] | None = None,
    length: int | None = None,
    side: str | Sequence[int] = "left",
    condense: Choice = 1,
    time_limit: float | None = 60,
    title: str | None = None,
) -> Figure:
    """A matplotlib figure of `subject`: a code, a built boundary or defect, or a sweep's results.

    With `path`, it is also written as SVG, PNG or PDF. `show` names the picture; by default the subject
    decides. `anyon` and `length` are for "string", `side` and `condense` for "boundary" and "defect", and
    `torus` for "tanner" and as the largest of "degeneracy". `title` replaces the picture's own, and an
    empty one leaves it out. `time_limit` is in seconds, and covers loading.

    >>> draw("x-cube", title="The X-cube model").get_suptitle()
    'The X-cube model'
    """
    suffix = "svg" if path is None else Path(path).name.rpartition(".")[2].lower()
    if suffix not in ("svg", "png", "pdf"):
        raise InputError(f"{path}: a picture's file ends in .svg, .png or .pdf")
    if show is not None and show not in PICTURES:
        raise InputError(f"unknown picture {brief(show)}; {suggestion(show, PICTURES)}")
    require("matplotlib", "'stabcas[plot]'")
    from stabcas.pictures import canvas, subjects

    name = "sweep"
    if isinstance(subject, str | os.PathLike):
        name = Path(subject).stem
        with cas.time_limit(time_limit):
            subject = Ranking(read_rows(subject)) if is_sweep(subject) else load(subject)
            time_limit = time_left()
    label, pictures = subjects.pictures_of(
        subject, subjects.Options(name, torus, anyon, length, side, condense)
    )
    show = show or ("string" if anyon is not None else next(iter(pictures)))
    with Document(label).at(), cas.time_limit(time_limit):
        if show not in pictures:
            raise InputError(f"this has no picture {show!r}; it has {', '.join(pictures)}")
        if torus is not None and not (isinstance(subject, LatticeCode) and show in ("tanner", "degeneracy")):
            raise InputError("a torus is for a lattice code's pictures tanner and degeneracy; give --show")
        figure = pictures[show]()
    if title is not None:
        canvas.retitle(figure, title)
    if path is not None:
        write_atomically(path, canvas.rendered(figure, suffix))
    return figure
