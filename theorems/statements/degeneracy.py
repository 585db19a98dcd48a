"""The dimension of the code space on a torus."""

from hypothesis import strategies as st

from stabcas.cas import Matrix, Sublattice, cokernel
from stabcas.codes import LatticeCode
from stabcas.codes.paulis import halves
from stabcas.theorems.statements.bulk import about_anyons
from stabcas.theorems.strategies.algebra import tori
from stabcas.theorems.strategies.lattices import bicycle_codes
from stabcas.theorems.theorem import agree, theorem


def _on_tori(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, Sublattice]]:
    return st.tuples(st.just(code), tori(code.ring.dimension, 6 if code.ring.dimension < 3 else 3))


@about_anyons(_on_tori, source="arXiv:2312.11170, Sec. III A", examples=40)
def fixed_anyons_count_the_code_space(case: tuple[LatticeCode, Sublattice]) -> None:
    """On every torus, twisted or not, the degeneracy is the number of anyons that both periods fix, and
    the logical qudits are the torus's homology with coefficients in the anyons."""
    code, torus = case
    anyons, finite = code.unconstrained.anyons, code.on_torus(torus)
    agree(anyons.fixed(*torus.periods).size, finite.degeneracy, "the degeneracy")
    agree(anyons.torus_logical_dimensions(torus), finite.logical_dimensions, "the logical qudits")


def _is_bicycle(code: LatticeCode) -> bool:
    if not code.ring.dimension or code.terms.shape != (4, 2):
        return False
    return code.terms == LatticeCode.bicycle(code.terms[0, 0], code.terms[1, 0]).terms


@theorem(
    (bicycle_codes() | bicycle_codes(variables="x y z")).flatmap(_on_tori),
    on=lambda code: _on_tori(code) if _is_bicycle(code) else None,
    source="arXiv:2410.11942, Sec. 5.8",
)
def bicycle_quotient_ring(case: tuple[LatticeCode, Sublattice]) -> None:
    """A bicycle code's degeneracy is the square of the size of R / (f, g, the periods minus 1)."""
    code, torus = case
    periods = Matrix(code.ring, [[code.ring.monomial(period) - 1 for period in torus.periods]])
    ideal = Matrix.hstack(halves(code.stabilizers)[0][:, :1].T, periods)
    agree(cokernel(ideal).size ** 2, code.on_torus(torus).degeneracy, "the degeneracy")
