"""What the statements on surfaces share: how they take a user's code, and which codes really test them."""

from collections.abc import Callable
from typing import NamedTuple

from hypothesis import strategies as st

from stabcas.cas import Matrix, Submodule
from stabcas.codes import FiniteCode
from stabcas.constructions.surfaces import VertexSurface
from stabcas.theorems.strategies.surfaces import surface_codes
from stabcas.theorems.theorem import Theorem, selective_theorem

PAPER = "arXiv:2101.09349"
_CODES = surface_codes(own_lists=True)
_MAX_QUBITS = 2000


def surface_of(code: FiniteCode) -> VertexSurface:
    if not isinstance(code.structure, VertexSurface):
        raise TypeError("this code has no qubits on the vertices of a map")
    return code.structure


def on_surface(code: FiniteCode) -> st.SearchStrategy[FiniteCode] | None:
    """A user's code as the one input, if it has qubits on the vertices of a map."""
    return st.just(code) if isinstance(code.structure, VertexSurface) and code.n <= _MAX_QUBITS else None


class Condition(NamedTuple):
    """What makes a surface a real test, in words and as a predicate."""

    words: str
    holds: Callable[[VertexSurface], object]


PROTECTS = Condition(
    "the code has a stabilizer, and encodes something",
    lambda surface: surface.map.faces > 1 and surface.logical_dimensions(),
)
NO_SPHERE = Condition("the surface is not the sphere", lambda surface: surface.map.genus)


def about_surfaces(
    source: str,
    real: Condition,
    codes: st.SearchStrategy[FiniteCode] = _CODES,
    hypotheses: Callable[[VertexSurface], object] = lambda _: True,
    examples: int = 40,
) -> Callable[[Callable[[FiniteCode], None]], Theorem[FiniteCode]]:
    """`theorem` for a statement about one surface code, be it a generated one or a user's."""
    return selective_theorem(
        codes,
        real.words,
        lambda code: hypotheses(surface_of(code)) and real.holds(surface_of(code)),
        source=f"{PAPER}, {source}",
        hypotheses=lambda code: bool(hypotheses(surface_of(code))),
        on=on_surface,
        examples=examples,
    )


def rank(columns: Matrix) -> int:
    return Submodule(columns).bases[0].leads().width
