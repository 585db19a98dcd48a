"""`draw`: chooses the picture that fits a code, and writes it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

from stabcas import cas
from stabcas.cas import InputError, Sublattice
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import FiniteCode, LatticeCode, find_distance
from stabcas.codes.base import Periods
from stabcas.constructions.boundaries import Boundary, Layout
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.constructions.surfaces import Surface
from stabcas.cuts import boundaries, defects
from stabcas.files.disk import write_atomically
from stabcas.files.document import Document
from stabcas.files.loading import load
from stabcas.pictures import canvas, charts, lattices
from stabcas.pictures.surfaces import surface
from stabcas.pictures.tanner import tanner
from stabcas.sweeps import Ranking, read_rows

PICTURES = (
    "terms",
    "string",
    "anyons",
    "degeneracy",
    "boundary",
    "defect",
    "patch",
    "surface",
    "tanner",
    "front",
)
Subject: TypeAlias = FiniteCode | LatticeCode | Boundary | Ranking
_LARGEST_TORUS = (18, 18)


def is_sweep(path: str | os.PathLike[str]) -> bool:
    """Whether a file's first line is that of a sweep's results."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as stream:
        line = stream.readline(10_000)
    return b"candidate" in line and b"status" in line


def draw(
    subject: Subject | str | os.PathLike[str],
    path: str | os.PathLike[str] | None = None,
    *,
    show: str | None = None,
    torus: Periods | None = None,
    anyon: Sequence[int] | None = None,
    length: int | None = None,
    side: str | Sequence[int] = "left",
    condense: Choice = 1,
    time_limit: float | None = 60,
) -> Any:
    """A matplotlib figure of a code, a built boundary or defect, or a sweep's ranking or results file.

    With `path`, it is also written as SVG, PNG or PDF. `show` names the picture; by default the subject
    decides. `anyon` and `length` are for "string", `side` and `condense` for "boundary" and "defect", and
    `torus` for "tanner" and as the largest of "degeneracy".
    """
    suffix = "svg" if path is None else Path(path).name.rpartition(".")[2].lower()
    if suffix not in canvas.SUFFIXES:
        raise InputError(f"{path}: a picture's file ends in .svg, .png or .pdf")
    if show is not None and show not in PICTURES:
        raise InputError(f"unknown picture {brief(show)}; {suggestion(show, PICTURES)}")
    canvas.library()
    name = "sweep"
    if isinstance(subject, str | os.PathLike):
        name = Path(subject).stem
        subject = Ranking(read_rows(subject)) if is_sweep(subject) else load(subject)
    fitting = _fitting(subject)
    show = show or ("string" if anyon is not None else fitting[0])
    label = subject.source.path or subject.name if isinstance(subject, FiniteCode | LatticeCode) else name
    with Document(label).at(), cas.time_limit(time_limit):
        if show not in fitting:
            raise InputError(f"this has no picture {show!r}; it has {', '.join(fitting)}")
        if torus is not None and not (isinstance(subject, LatticeCode) and show in ("tanner", "degeneracy")):
            raise InputError("a torus is for a lattice code's pictures tanner and degeneracy; give --show")
        if isinstance(subject, Ranking):
            figure = charts.pareto_front(subject, name)
        elif isinstance(subject, Boundary):
            figure = lattices.boundary(subject)
        elif isinstance(subject, FiniteCode):
            figure = _of_finite_code(subject, show)
        elif show in ("boundary", "defect"):
            figure = lattices.boundary(
                (boundaries if show == "boundary" else defects)(subject, side=side).build(condense)
            )
        else:
            figure = (
                lattices.string(subject, anyon, length)
                if show == "string"
                else _of_bulk(subject, show, torus)
            )
    if path is not None:
        write_atomically(path, canvas.rendered(figure, suffix))
    return figure


def _fitting(subject: Subject) -> Sequence[str]:
    """The pictures of a subject, with its default first."""
    if isinstance(subject, LatticeCode):
        return [*PICTURES[:6], "tanner"]
    if isinstance(subject, FiniteCode):
        own = {"patch": Layout, "surface": Surface}
        return [*(name for name, kind in own.items() if isinstance(subject.structure, kind)), "tanner"]
    if isinstance(subject, Boundary | Ranking):
        return ["front"] if isinstance(subject, Ranking) else [subject.family.noun]
    raise InputError(f"an object of type {type(subject).__name__} has no picture")


def _of_finite_code(code: FiniteCode, show: str) -> Any:
    if show == "patch":
        return lattices.patch(code, find_distance(code))
    return surface(code) if show == "surface" else tanner(code)


def _of_bulk(code: LatticeCode, show: str, torus: Periods | None) -> Any:
    if show == "tanner":
        return tanner(code.on_torus(torus).with_source(code.source))
    if show == "degeneracy":
        return charts.degeneracy_map(code, Sublattice(_LARGEST_TORUS if torus is None else torus))
    return charts.anyon_table(code) if show == "anyons" else lattices.terms(code)
