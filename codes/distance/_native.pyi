from collections.abc import Callable, Sequence
from typing import TypeAlias

from stabcas.cas.rings.arrays import Array

_Packed: TypeAlias = tuple[int, Array, Array, Array]
_Word: TypeAlias = list[tuple[int, int]]
_Check: TypeAlias = Callable[[], None]
_Write: TypeAlias = Callable[[bytes], None]
_Symmetries: TypeAlias = Sequence[Sequence[int]]

class Search:
    @property
    def parts(self) -> int: ...
    @property
    def digest(self) -> int: ...
    def run(
        self, parts: Sequence[int], budget: int, check: _Check, write: _Write | None, /
    ) -> tuple[_Word | None, bool, int, int]: ...
    def record_top(self, jobs: int, check: _Check, write: _Write, /) -> tuple[list[int], list[int], int]: ...

class InformationSets:
    def effort(self, limit: int, /) -> float: ...
    def enumeration(self, limit: int, pieces: int, check: _Check, /) -> Search: ...

class Problem:
    def __init__(
        self,
        prime: int,
        modulus: int,
        sites: int,
        width: int,
        checks: _Packed,
        labels: _Packed,
        trivial: _Packed,
        /,
    ) -> None: ...
    def sample(
        self, seed: int, effort: int, below: int, enough: int, known: Sequence[int], check: _Check, /
    ) -> _Word | None: ...
    def sample_folded(
        self, symmetries: _Symmetries, seed: int, effort: int, below: int, enough: int, check: _Check, /
    ) -> _Word | None: ...
    def windows(
        self,
        columns: Sequence[Sequence[tuple[int, int, int, list[int]]]],
        limit: int,
        key_bits: int,
        part: int,
        middle: int,
        check: _Check,
        /,
    ) -> Search: ...
    def information_sets(self, check: _Check, /) -> InformationSets: ...
    def clusters(
        self,
        symmetries: _Symmetries,
        limit: int,
        pieces: int,
        images: bool,
        relaxation: bool,
        vector_bits: int,
        check: _Check,
        /,
    ) -> Search: ...
    def supports(self, symmetries: _Symmetries, limit: int, pieces: int, /) -> Search: ...

def shortest_cycle(
    modulus: int,
    vertices: int,
    tails: Sequence[int],
    heads: Sequence[int],
    labels: _Packed,
    exact: bool,
    check: _Check,
    /,
) -> _Word | None: ...
def isomorphisms(
    rows: _Packed, columns: int, cut: int, dual: bool, own: bool, budget: int, check: _Check, /
) -> tuple[list[int] | None, list[list[int]]]: ...
