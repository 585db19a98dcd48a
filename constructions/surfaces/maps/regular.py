"""Regular maps from relators, and their enumeration (Sec. 5.3 of arXiv:2101.09349)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief
from stabcas.cas.presentations import Presentation, finite_quotients
from stabcas.cas.presentations.cayley import missing_relators, standardized
from stabcas.cas.presentations.simple import MAX_INDEX
from stabcas.cas.presentations.words import Word, parse_word, spell
from stabcas.cas.rings.arrays import Array
from stabcas.constructions.surfaces.maps.map import MAX_FLAGS, Map
from stabcas.constructions.surfaces.maps.polygons import oriented_map

MAX_DEGREE = 10_000
LETTERS = ("l", "r", "t", "a", "b")
_GREEK = {"λ": "l", "ρ": "r", "τ": "t", "lambda": "l", "rho": "r", "tau": "t"}
_ALIASES = _GREEK | {"\\" + name: letter for name, letter in _GREEK.items()}
_FIRST_ROTATION = 2 * LETTERS.index("a")


def tiling_group(face_degree: int, vertex_degree: int, oriented: bool) -> Presentation:
    """The symmetries of the regular tiling of the sphere or a plane (Eq. 46), or just its rotations."""
    for name, degree in (("face_degree", face_degree), ("vertex_degree", vertex_degree)):
        if degree < 1:
            raise InputError(f"{name} must be at least 1, not {brief(degree)}")
        if degree > MAX_DEGREE:
            raise LimitError(f"a {name} of {brief(degree)} is past the limit of {MAX_DEGREE:,}")
    if oriented:
        return Presentation.parse("ab", [f"a^{face_degree}", f"b^{vertex_degree}", "(a*b)^2"])
    rotations = [f"(l*r)^{face_degree}", f"(r*t)^{vertex_degree}"]
    return Presentation.parse("lrt", ["l^2", "r^2", "t^2", "(l*t)^2", *rotations])


def read_relator(text: str) -> Word:
    """A word in `LETTERS`."""
    return parse_word(text, LETTERS, _ALIASES)


def regular_map(face_degree: int, vertex_degree: int, relators: Sequence[str] = ()) -> Map:
    """The quotient of a regular tiling by relators.

    They are words in l, r and t or, for an oriented map, which may be chiral, in the rotations a of a
    face and b of a vertex, where (a·b)² = 1.

    >>> regular_map(5, 4, ["(r*t*r*l)^4", "(r*l*t)^5"])
    <map on the non-orientable surface of genus 6: 20 vertices, 40 edges, 16 faces>
    """
    words = [read_relator(text) for text in ([relators] if isinstance(relators, str) else relators)]
    sorts = {letter >= _FIRST_ROTATION for word in words for letter in word}
    if len(sorts) > 1:
        raise InputError("the relators must all be in l, r and t, or all in a and b")
    oriented = True in sorts
    group = tiling_group(face_degree, vertex_degree, oriented).quotient(
        tuple(letter - _FIRST_ROTATION * oriented for letter in word) for word in words
    )
    table = group.regular_representation(MAX_FLAGS // 2)
    try:
        found = map_of_group(table)
    except InputError as error:
        raise InputError(
            f"the relators collapse the group to order {table.shape[1]}, which is no map: {error}"
        ) from None
    degrees = int(found.face_degrees[0]), int(found.degrees[0])
    if degrees != (face_degree, vertex_degree):
        raise InputError(
            f"the relators collapse the map to {found.flags} flags, with faces of degree {degrees[0]} and "
            f"vertices of degree {degrees[1]}; check them, and that the two degrees are not swapped"
        )
    return found


def map_of_group(table: Array) -> Map:
    """From right multiplication by l, r and t, or by a and b."""
    return Map(*table) if len(table) == 3 else oriented_map(table[1], table[1][table[0]])


class RegularMap(NamedTuple):
    """`map` is `regular_map` of the `relators`. A chiral map has all rotations but no reflection."""

    map: Map
    relators: tuple[str, ...]
    chiral: bool


def regular_maps(face_degree: int, vertex_degree: int, max_flags: int) -> list[RegularMap]:
    """Every regular or chiral map of this type with up to `max_flags` flags, by increasing size.

    Each is listed once, and of two mirror images only one.

    >>> [found.map.flags for found in regular_maps(5, 4, 400)]
    [120, 160, 240, 320]
    """
    if max_flags > MAX_INDEX:
        raise LimitError(f"listing maps of {brief(max_flags)} flags is past the limit of {MAX_INDEX:,}")
    found = []
    for chiral in (False, True) if max_flags >= 4 else ():
        group = tiling_group(face_degree, vertex_degree, oriented=chiral)
        for table in finite_quotients(group, max_flags // (1 + chiral)):
            # The mirror image inverts both rotations. A map that is its own was found with its reflections.
            if chiral and standardized(np.argsort(table)).tolist() <= table.tolist():
                continue
            if _type_of(table) == (face_degree, vertex_degree):
                relators = tuple(spell(word, group.generators) for word in _short_relators(table, group))
                found.append(RegularMap(regular_map(face_degree, vertex_degree, relators), relators, chiral))
    return sorted(found, key=lambda entry: entry.map.flags)


def _type_of(table: Array) -> tuple[int, int] | None:
    try:
        graph = map_of_group(table)
    except InputError:
        return None
    return int(graph.face_degrees[0]), int(graph.degrees[0])


def _short_relators(table: Array, group: Presentation) -> list[Word]:
    words = missing_relators(table, group.relators)
    for word in words[:-1]:
        others = [other for other in words if other != word]
        if not missing_relators(table, [*group.relators, *others]):
            words = others
    return [*map(_tidied, words)] if len(table) == 3 else words


def _tidied(word: Word) -> Word:
    """The same relator from an r on, with no inverse and no t before an l, so that powers show."""
    text = "".join(LETTERS[letter >> 1] for letter in word)
    start = max(0, text.find("r"))
    return read_relator((text[start:] + text[:start]).replace("tl", "lt"))
