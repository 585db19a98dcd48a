from collections.abc import Callable, Sequence

from stabcas.cas.modules.buchberger import PackedTerms
from stabcas.cas.rings.arrays import Array

def collected(
    height: int,
    width: int,
    largest: int,
    modulus: int,
    rows: Array,
    columns: Array,
    exponents: Array,
    coefficients: Array,
    check: Callable[[], None],
    /,
) -> tuple[Array, Array, Array, Array] | None: ...

class TooLarge(Exception): ...

class Basis:
    def __init__(
        self,
        prime: int,
        exponent: int,
        size: int,
        top: int,
        variables: int,
        groups: Sequence[Sequence[int]],
        weights: Sequence[Sequence[int]],
        position_before_degree: bool,
        generators: PackedTerms,
        check: Callable[[], None],
        /,
    ) -> None: ...
    def elements(self, first: int, last: int, check: Callable[[], None], /) -> PackedTerms: ...
    def leads(self) -> PackedTerms: ...
    def reduce(self, vectors: PackedTerms, check: Callable[[], None], /) -> PackedTerms: ...
