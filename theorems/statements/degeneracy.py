"""The dimension of the code space on a torus."""

from hypothesis import strategies as st

from stabcas.cas import Matrix, Sublattice, cokernel
from stabcas.codes import LatticeCode
from stabcas.codes.paulis import halves
from stabcas.theorems.strategies.algebra import larger_tori, tori
from stabcas.theorems.strategies.lattices import bicycle_codes, encoding_bicycle_codes, topological_codes
from stabcas.theorems.theorem import agree, theorem

_MOST_QUDITS = 500
_ENCODES = "the torus has two cells or more, and the code encodes something on it"


def _on_tori(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, Sublattice]]:
    return st.tuples(st.just(code), tori(code.ring.dimension, 6 if code.ring.dimension < 3 else 3))


def _on_larger_tori(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, Sublattice]]:
    """The code's own torus comes first, since on most others it may encode nothing."""
    found = larger_tori(code.ring.dimension, 6 if code.ring.dimension < 3 else 3)
    if code.torus and code.torus.index * code.cell_size <= _MOST_QUDITS:
        found = st.just(code.torus) | found
    return st.tuples(st.just(code), found)


def _fixes_an_anyon(case: tuple[LatticeCode, Sublattice]) -> bool:
    return case[0].unconstrained.anyons.fixed(*case[1].periods).size > 1


_topological = topological_codes(constraints=True).map(lambda known: known.code)


@theorem(
    _topological.flatmap(lambda code: _on_larger_tori(code).filter(_fixes_an_anyon)),
    wider=_topological.flatmap(_on_tori),
    on=lambda code: _on_larger_tori(code) if code.has_anyons else None,
    real=_ENCODES,
    source="arXiv:2312.11170, Sec. III A",
    examples=40,
)
def fixed_anyons_count_the_code_space(case: tuple[LatticeCode, Sublattice]) -> bool:
    """On every torus, twisted or not, the degeneracy is the number of anyons that both periods fix, and
    the logical qudits are the torus's homology with coefficients in the anyons."""
    code, torus = case
    anyons, finite = code.unconstrained.anyons, code.on_torus(torus)
    agree(anyons.fixed(*torus.periods).size, finite.degeneracy, "the degeneracy")
    agree(anyons.torus_logical_dimensions(torus), finite.logical_dimensions, "the logical qudits")
    return torus.index > 1 and finite.degeneracy > 1


def _is_bicycle(code: LatticeCode) -> bool:
    if not code.ring.dimension or code.terms.shape != (4, 2):
        return False
    return code.terms == LatticeCode.bicycle(code.terms[0, 0], code.terms[1, 0]).terms


@theorem(
    (encoding_bicycle_codes() | encoding_bicycle_codes("x y z")).flatmap(_on_larger_tori),
    wider=(bicycle_codes() | bicycle_codes(variables="x y z")).flatmap(_on_tori),
    on=lambda code: _on_larger_tori(code) if _is_bicycle(code) else None,
    real=_ENCODES,
    source="arXiv:2410.11942, Sec. 5.8",
)
def bicycle_quotient_ring(case: tuple[LatticeCode, Sublattice]) -> bool:
    """A bicycle code's degeneracy is the square of the size of R / (f, g, the periods minus 1)."""
    code, torus = case
    periods = Matrix(code.ring, [[code.ring.monomial(period) - 1 for period in torus.periods]])
    ideal = Matrix.hstack(halves(code.stabilizers)[0][:, :1].T, periods)
    degeneracy = code.on_torus(torus).degeneracy
    agree(cokernel(ideal).size ** 2, degeneracy, "the degeneracy")
    return torus.index > 1 and degeneracy > 1
