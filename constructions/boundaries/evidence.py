"""The modules whose Gröbner bases show that a boundary is complete, and what it condenses."""

import itertools
from typing import NamedTuple

import numpy as np

from stabcas.cas import Matrix, Submodule
from stabcas.codes import paulis
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.codes.boundary.strip import HALF_PLANE, Strip
from stabcas.constructions.boundaries.boundary import Boundary


class Evidence(NamedTuple):
    """On the layers [0, 2·width), of which the first `width` are the inner ones."""

    width: int
    modules: dict[str, Submodule]
    suffices: bool
    """Whether they prove completeness."""


def listed_terms(boundary: Boundary) -> Matrix:
    """In the frame, all that generates the boundary's group beside the codes' own terms from the margin on.

    After the boundary's terms come the constraints near the cut, and the stabilizers that lie in the
    half-plane although the terms that make them do not.
    """
    frame = boundary.algebra.frame
    plain, rest, further = Submodule(_own_terms(frame), order=HALF_PLANE), frame.bulk, frame.constraints
    while rest := rest[:, plain.reduce(rest).nonzero_columns()]:
        further, rest = Matrix.hstack(further, rest), rest.shift([1, 0])
    return Matrix.hstack(boundary.framed, strips.translates(further, boundary.period))


def least_evidence(boundary: Boundary, listed: Matrix) -> Evidence:
    """That of the narrowest strip that suffices. The boundary must be complete, or none does."""
    frame = boundary.algebra.frame
    least = max(strips.depth(listed), strips.depth(HalfPlane(frame.layers).terms), frame.strip.width + 1)
    tried = (evidence(boundary, listed, width) for width in itertools.count(least))
    return next(each for each in tried if each.suffices)


def evidence(boundary: Boundary, listed: Matrix, width: int) -> Evidence:
    strip = Strip(2 * width, boundary.period)
    bulk = strip.spread(strips.inside(_own_terms(boundary.algebra.frame), strip.width))
    terms = Matrix.hstack(strip.flatten(listed), bulk)
    depths, unit = (
        np.arange(bulk.height) // strip.period % strip.width,
        Matrix.identity(bulk.ring, bulk.height),
    )
    inner, deep = unit[:, np.flatnonzero(depths < width)], unit[:, np.flatnonzero(depths >= width - 1)]
    deep_part = deep @ deep.T
    gauge, violations = (Submodule(paulis.syndrome_map(each) @ inner) for each in (bulk, terms))
    deep_parts, products = Submodule(deep_part @ bulk), Submodule(terms)
    suffices = deep_part @ inner @ gauge.syzygies in deep_parts and inner @ violations.syzygies in products
    modules = {"gauge": gauge, "deep_parts": deep_parts, "violations": violations, "products": products}
    return Evidence(width, modules, suffices)


def _own_terms(frame: HalfPlane) -> Matrix:
    return HalfPlane(frame.layers).terms.shift([frame.margin, 0])
