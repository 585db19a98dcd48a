"""The bounds on one sector while a search runs."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from stabcas.cas import Matrix
from stabcas.codes.distance.problem import Word
from stabcas.codes.distance.sectors import lightest_generator, pieces_of
from stabcas.codes.distance.track import Track
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Distance, Sector

_SAMPLED_WHOLE = 160
"""On this many qudits, even the least effort at sampling takes them all, and so finds a logical operator."""


class Side:
    """`known` holds the lower bound that the code came with, and the lightest witness so far."""

    def __init__(self, code: FiniteCode, sector: Sector) -> None:
        self.code, self.sector = code, sector
        self.known = Distance(1, code.n)
        self.tracks: list[Track] = []
        self.automorphisms: list[list[int]] = []

    def start(self) -> None:
        """Takes the bounds that the construction proves."""
        self.known = self.code.structure.distance_bounds(self.sector) or self.known

    def open(self) -> None:
        """Poses the problems, unless nothing is left to find."""
        if self.known.exact and self.known.witness is not None:
            return
        self.tracks = [Track(piece, self.known.lower) for piece in pieces_of(self.code, self.sector)]
        small = self.code.n <= _SAMPLED_WHOLE and all(track.searchable for track in self.tracks)
        if not small and (generator := lightest_generator(self.code, self.sector)):
            self.offer(generator)

    def use(self, automorphisms: list[list[int]]) -> None:
        self.automorphisms = automorphisms
        for track in self.tracks:
            track.symmetries = tuple(tuple(g) for g in automorphisms if track.piece.keeps(g))

    @property
    def ceiling(self) -> int:
        """The search seeks operators lighter than this: the witness's weight, or n + 1 with no witness."""
        return self.code.n + 1 if self.known.witness is None else self.known.upper

    @property
    def unsettled(self) -> list[Track]:
        return [track for track in self.tracks if track.searchable and track.lower < self.ceiling]

    def support(self, operator: Matrix | None) -> list[int]:
        return [] if operator is None else np.unique(operator.terms.rows % self.code.n).tolist()

    def offer(self, operator: Matrix) -> None:
        """Keeps a logical operator if it is the lightest so far."""
        if (weight := len(self.support(operator))) < self.ceiling:
            self.known = replace(self.known, upper=weight, witness=operator)

    def offer_part(self, operator: Matrix) -> None:
        """Offers the part of any operator that lies in the sector, if that is a logical operator."""
        if self.sector != "all":
            terms = operator.terms.select((operator.terms.rows >= self.code.n) == (self.sector == "z"))
            operator = Matrix.from_terms(operator.ring, operator.shape, *terms)
        if self.code.is_logical(operator):
            self.offer(operator)

    def offer_word(self, track: Track, word: Word | None) -> None:
        if word:
            self.offer(track.piece.operator(word, self.code.ring))

    def sample(self, track: Track, effort: int, enough: int) -> None:
        known = self.support(self.known.witness)
        self.offer_word(track, track.sample(effort, self.ceiling, max(enough, track.lower), known))

    @property
    def distance(self) -> Distance:
        lower = min([self.known.upper, *(track.lower for track in self.tracks)])
        if not self.tracks or lower <= self.known.lower:
            return self.known
        # The bound rests on every piece. Where their methods differ, it takes the name of a search.
        method = max((track.method for track in self.tracks), key=lambda name: (name != "cycle", name))
        evidence = {"symmetries": self.automorphisms} if method != "cycle" else {}
        return replace(self.known, lower=lower, method=method, evidence=evidence, premises=())
