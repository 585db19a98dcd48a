"""What the statements on surfaces share: how they take a user's code, and the routes that use no map."""

from collections.abc import Callable

from hypothesis import strategies as st

from stabcas.cas import Matrix, Submodule, TimeLimitError
from stabcas.codes import FiniteCode, find_distance
from stabcas.codes.distance.plain import logical_within
from stabcas.constructions.surfaces import VertexSurface
from stabcas.theorems.strategies.surfaces import surface_codes
from stabcas.theorems.theorem import Theorem, theorem

PAPER = "arXiv:2101.09349"
_PLAIN_QUBITS = 24
_MAX_QUBITS = 2000


def surface_of(code: FiniteCode) -> VertexSurface:
    if not isinstance(code.structure, VertexSurface):
        raise TypeError("this code has no qubits on the vertices of a map")
    return code.structure


def about_surfaces(
    source: str,
    codes: st.SearchStrategy[FiniteCode] | None = None,
    hypotheses: Callable[[VertexSurface], object] = lambda _: True,
    examples: int = 40,
) -> Callable[[Callable[[FiniteCode], object]], Theorem[FiniteCode]]:
    """`theorem` for a statement about one surface code, be it a generated one or a user's."""

    def on(code: FiniteCode) -> st.SearchStrategy[FiniteCode] | None:
        fits = isinstance(code.structure, VertexSurface) and code.n <= _MAX_QUBITS
        return st.just(code) if fits else None

    return theorem(
        surface_codes(own_lists=True) if codes is None else codes,
        source=f"{PAPER}, {source}",
        hypotheses=lambda code: bool(hypotheses(surface_of(code))),
        on=on,
        examples=examples,
    )


def rank(columns: Matrix) -> int:
    return Submodule(columns).bases[0].leads().width


def bare(code: FiniteCode) -> FiniteCode:
    """The same stabilizers, with nothing that a construction claims of them."""
    return FiniteCode(code.stabilizers)


def searched_distance(code: FiniteCode) -> int:
    """The distance of a code that encodes something, from its stabilizers alone."""
    plain = bare(code)
    if plain.n <= _PLAIN_QUBITS:
        for limit in range(1, 4):
            if logical_within(plain, "all", limit) is not None:
                return limit
    found = find_distance(plain, threads=1)
    if found is None or found.overall.exact is None:
        raise TimeLimitError
    return found.overall.exact
