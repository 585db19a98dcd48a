"""The code space on a torus, from the algebra alone."""

from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, Sublattice
from stabcas.codes import LatticeCode
from stabcas.codes.torus import CodeSpace
from stabcas.theorems.strategies.algebra import larger_tori, polynomials
from stabcas.theorems.strategies.lattices import disguises
from stabcas.theorems.theorem import agree, theorem


@st.composite
def encoding_codes(draw: st.DrawFn) -> LatticeCode:
    """Bicycle codes in one to three variables, in disguise. Their polynomials vanish at 1, so every torus
    encodes something. A check may be scaled by a divisor of d, so that the stabilizer group is not free."""
    d = draw(st.sampled_from([4, 2, 3, 6, 8, 9, 12]))
    ring = Ring(d, draw(st.sampled_from(["x y z", "x y", "x"])))
    f, g = (draw(polynomials(ring, 2, 1)) + variable for variable in (ring.gens[0], ring.gens[-1]))
    code = LatticeCode.bicycle(f - sum(f.terms.values()), g - sum(g.terms.values()))
    scale = draw(st.sampled_from([m for m in range(1, d) if d % m == 0]))
    return draw(disguises(LatticeCode(code.terms @ Matrix(ring, [[1, 0], [0, scale]])), 1))


def _on_tori(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, Sublattice]]:
    return st.tuples(st.just(code), larger_tori(code.ring.dimension, 6 if code.ring.dimension < 3 else 3))


@theorem(
    encoding_codes().flatmap(_on_tori),
    on=lambda code: _on_tori(code) if code.ring.dimension and not code.is_subsystem else None,
    source="arXiv:1204.1063",
    real="the torus has several cells, and encodes something",
)
def staircases_count_the_code_space(case: tuple[LatticeCode, Sublattice]) -> bool:
    """In any dimension, topological or not, cokernels modulo the torus's ideal give the degeneracy and the
    logical qudits that row reduction finds on the torus itself."""
    code, torus = case
    space, finite = CodeSpace(code, torus), code.on_torus(torus)
    agree(space.degeneracy, finite.degeneracy, "the degeneracy")
    agree(space.logical_dimensions, finite.logical_dimensions, "the logical qudits")
    return torus.index > 1 and finite.degeneracy > 1
