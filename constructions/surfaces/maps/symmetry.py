"""Automorphisms and isomorphisms of maps. Each is fixed by the image of one flag."""

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.rings.arrays import Array
from stabcas.constructions.polling import polled
from stabcas.constructions.surfaces.maps.map import Map
from stabcas.constructions.surfaces.maps.orbits import least_in_orbit


def automorphisms(graph: Map, labels: Array | None = None) -> list[Array]:
    """Generators of the permutations of the flags that commute with λ, ρ and τ and keep each label."""
    colours = _colours(graph) if labels is None else _numbered(_colours(graph), labels)
    candidates = np.flatnonzero(colours == np.bincount(colours).argmin())
    search, found = _Search(graph, colours, int(candidates[0]), graph, colours, candidates[1:]), []
    while (move := search.next()) is not None:
        found.append(move)
        least = least_in_orbit(*found)
        search.candidates = search.candidates[least[search.candidates] != least[search.base]]
    return found


def isomorphic(one: Map, other: Map) -> bool:
    """Whether two maps differ only in the numbering of their flags. Mirror images do."""
    if one.flags != other.flags:
        return False
    ours, theirs = _colours(one), _colours(other)
    return _Search(one, ours, 0, other, theirs, np.flatnonzero(theirs == ours[0])).next() is not None


def _colours(graph: Map) -> Array:
    return _numbered(graph.degrees[graph.vertex_of], graph.face_degrees[graph.face_of])


def _numbered(first: Array, second: Array) -> Array:
    return np.unique(first * (int(second.max()) + 1) + second, return_inverse=True)[1]


class _Search:
    """Tries the candidates as images of the flag `base`."""

    def __init__(
        self, source: Map, colours: Array, base: int, target: Map, target_colours: Array, candidates: Array
    ) -> None:
        self.base, self.candidates, self.target, self.target_colours = (
            base,
            candidates,
            target,
            target_colours,
        )
        self.colours = colours.tolist(), target_colours.tolist()
        self.moves = [(a.tolist(), b.tolist()) for a, b in zip(source.moves, target.moves, strict=True)]
        self.reached_by = [(-1, -1)] * source.flags

    def next(self) -> Array | None:
        while len(self.candidates):
            check_time()
            if (images := self._extend(int(self.candidates[0]))) is not None:
                return np.array(images)
        return None

    def _extend(self, image: int) -> list[int] | None:
        """The isomorphism, or else drops every candidate that fails at the same place."""
        (ours, theirs), images, queue = self.colours, [-1] * len(self.reached_by), [self.base]
        images[self.base] = image
        for flag in polled(queue):
            if ours[flag] != theirs[images[flag]]:
                self.candidates = self.candidates[self.target_colours[self._images(flag)] == ours[flag]]
                return None
            for i, (move, target_move) in enumerate(self.moves):
                if images[reached := move[flag]] < 0:
                    images[reached], self.reached_by[reached] = target_move[images[flag]], (flag, i)
                    queue.append(reached)
                elif images[reached] != target_move[images[flag]]:
                    closes = self.target.moves[i][self._images(flag)] == self._images(reached)
                    self.candidates = self.candidates[closes]
                    return None
        return images

    def _images(self, flag: int) -> Array:
        """Where each candidate would take a flag."""
        word, images = [], self.candidates
        while flag != self.base:
            flag, move = self.reached_by[flag]
            word.append(move)
        for move in reversed(word):
            check_time()
            images = self.target.moves[move][images]
        return images
