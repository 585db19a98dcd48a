"""The kinds `lifted` and `two-block`."""

import re
from functools import cache

from ...algebra.laurent import Ring, Vector
from ...audit import Audit
from ...codes import Finite, Lattice
from ...reading import Part, Unchecked, require
from .. import COMMON_KEYS
from ..lattice import read_ring, read_torus
from ..surfaces.groups import MAX_LETTERS, elements
from .chains import Basis, chain, tensor
from .factors import Factor, over_one_ring, read_rows

MAX_ORDER = 100_000
_PRODUCT = r"\w+(\^-?[0-9]{1,7})?(\*\w+(\^-?[0-9]{1,7})?)*"


class Group:
    """`table[2i]` is right multiplication by generator i, and `table[2i + 1]` by its inverse."""

    def __init__(self, audit: Audit, part: Part) -> None:
        self.audit = audit
        if isinstance(part.value, dict):
            self.names = part.names() or part.fail("there must be a generator")
            points = len(part[self.names[0]].items())
            self.table = self._generated([part[name].permutation(points) for name in self.names])
        else:
            match = re.fullmatch(r"<(\w+(?:, \w+){0,99}) \| ([^|]*)>", part.text()) or part.fail(
                "this is no presentation"
            )
            self.names = match[1].split(", ")
            letters = "".join(map(chr, range(2 * len(self.names))))
            words = [
                "".join(map(chr, self._letters(Part(text, part.place))))
                for text in match[2].split(", ")
                if text
            ]
            inverses = "".join(chr(ord(letter) ^ 1) for letter in letters)
            self.table = list(elements(letters, inverses, list(filter(None, words)), audit.spend).values())
        self.order = len(self.table[0])
        # Elements are numbered breadth first, so each one's parent comes before it.
        self.parents = {0: (0, 0)}
        for g in range(self.order):
            for letter, images in enumerate(self.table):
                self.parents.setdefault(images[g], (g, letter))

    def _generated(self, moves: list[list[int]]) -> list[list[int]]:
        letters = [p for move in moves for p in (move, sorted(range(len(move)), key=move.__getitem__))]
        found = [tuple(range(len(moves[0])))]
        numbers, table = {found[0]: 0}, [list[int]() for _ in letters]
        for element in found:
            self.audit.spend(len(letters) * (5 + len(element)))
            for letter, images in zip(letters, table, strict=True):
                product = tuple(letter[point] for point in element)
                images.append(numbers.setdefault(product, len(found)))
                found += [product] * (images[-1] == len(found))
            if len(found) > MAX_ORDER:
                raise Unchecked(f"the group is past the limit of {MAX_ORDER:,} elements")
        return table

    def _letters(self, part: Part) -> list[int]:
        """A product of powers, or one power of that."""
        if not re.fullmatch(rf"{_PRODUCT}|\({_PRODUCT}\)\^[0-9]{{1,7}}", text := part.text()):
            part.fail("this must be a word such as a*b^-2 or (a*b)^5")
        inner, _, times = text.lstrip("(").partition(")^")
        powers = [
            (name, int(power or 1))
            for name, _, power in (f.partition("^") for f in inner.split("*"))
            if name != "1"
        ]
        if (length := sum(abs(power) for _, power in powers) * int(times or 1)) > MAX_LETTERS:
            part.fail(f"this is past the limit of {MAX_LETTERS:,} letters")
        self.audit.spend(10 * length)
        require(all(name in self.names for name, _ in powers), f"{part.place} has an unknown generator")
        word = [2 * self.names.index(name) + (power < 0) for name, power in powers for _ in range(abs(power))]
        return word * int(times or 1)

    def terms(self, part: Part) -> list[tuple[int, int]]:
        """The coefficient and the element of each term of a sum such as "1 + 2*r*s^2"."""
        found = []
        for text in part.text().split(" + "):
            number, _, word = text.partition("*") if text[:1].isdigit() else ("1", "", text)
            element = 0
            for letter in self._letters(Part(word or "1", part.place)):
                element = self.table[letter][element]
            found.append((Part(number, part.place).integer(), element))
        return found

    def left(self, element: int) -> list[int]:
        """The permutation g ↦ element·g."""
        self.audit.spend(self.order)
        images = [element]
        for g in range(1, self.order):
            images.append(self.table[self.parents[g][1]][images[self.parents[g][0]]])
        return images

    def right(self, element: int) -> list[int]:
        """The permutation g ↦ g·element."""
        images = list(range(self.order))
        while element:
            self.audit.spend(1 + self.order // 4)
            element, letter = self.parents[element]
            images = [images[g] for g in self.table[letter]]
        return images


def read_two_block(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    keys.only("a", "b", "group", *COMMON_KEYS)
    return _over_group(audit, Group(audit, keys["group"]), [[keys["a"]]], [[keys["b"]]])


def read_lifted(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    if "group" in keys:
        keys.only("a", "b", "group", *COMMON_KEYS)
        a, b = (keys[key].items() or keys[key].fail("there must be a row") for key in "ab")
        tables = ([row.items(len(rows[0].items())) for row in rows] for rows in (a, b))
        return _over_group(audit, Group(audit, keys["group"]), *tables)
    keys.only("a", "b", "variables", "torus", *COMMON_KEYS)
    ring = read_ring(audit, Part({"variables": keys.get("variables", ["x"]).value}, keys.place))
    left, right = (chain([rows], width, 0) for rows, width in (read_rows(keys[key], ring) for key in "ab"))
    return Factor(ring, over_one_ring(ring, left, right), read_torus(keys, ring)).shift(1).code(audit)


def _over_group(audit: Audit, group: Group, a: list[list[Part]], b: list[list[Part]]) -> Finite | Lattice:
    """Element g of copy i is number i·order + g. Of the right factor, only the identities are written."""
    ring, order, maps = Ring(audit.d, [], audit.spend), group.order, []
    audit.spend(10 * order * (len(a) + len(a[0])) * (len(b) + len(b[0])))
    for matrix, count in ((a, order), (b, 1)):
        columns: list[Vector] = [{} for _ in range(len(matrix) * order)]
        for i, row in enumerate(matrix):
            for j, c, element in ((j, *found) for j, entry in enumerate(row) for found in group.terms(entry)):
                for g, product in enumerate(group.left(element)[:count]):
                    column = columns[i * order + g]
                    column[j * order + product] = column.get(j * order + product, 0) + c
        maps.append(chain([columns], len(matrix[0]) * order, 0))
    times = cache(group.right)

    def basis(i: int, j: int) -> Basis:
        copies = len(maps[1][j]) // order
        pairs = [(v, k * order) for v in range(len(maps[0][i])) for k in range(copies)]
        return Basis(pairs, lambda v, w: (v - v % order + times(w % order)[v % order]) * copies + w // order)

    return Factor(ring, tensor(ring, maps[0], maps[1], basis)[0]).shift(1).code(audit)
