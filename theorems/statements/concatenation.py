"""Concatenation of stabilizer codes that need not be CSS."""

from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, kernel
from stabcas.cas.rings.integers import invariant_factors
from stabcas.codes import FiniteCode, find_distance, paulis
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.theorems.strategies.algebra import matrices
from stabcas.theorems.strategies.products import DIMENSIONS
from stabcas.theorems.theorem import agree, require, theorem

_MOST_QUDITS = 8


@st.composite
def _codes(draw: st.DrawFn, d: int) -> FiniteCode:
    """A code of distance 2 that is not CSS, or one whose stabilizers are drawn one at a time."""
    ring = Ring(d)
    if draw(st.integers(0, 2)) < 2:
        # The first row is X⊗X⊗X⊗Z, and the second Z⊗Z⁻¹⊗Z⊗X.
        return FiniteCode(Matrix(ring, [[1, 1, 1, 0, 0, 0, 0, 1], [0, 0, 0, 1, 1, -1, 1, 0]]).T)
    columns = Matrix.zeros(ring, 2 * draw(st.integers(2, 4)), 0)
    for _ in range(columns.height // 2 - 1):
        free = kernel(paulis.syndrome_map(columns))
        columns = Matrix.hstack(columns, free @ draw(matrices(ring, free.width, 1)))
    return FiniteCode(columns)


_pairs = st.sampled_from(DIMENSIONS).flatmap(lambda d: st.tuples(_codes(d), _codes(d)))


def _as_inner(code: AnyCode) -> st.SearchStrategy[tuple[FiniteCode, FiniteCode]] | None:
    if not code.qudit_count or code.qudit_count > _MOST_QUDITS or not code.on_torus().logical_dimensions:
        return None
    return st.tuples(st.just(FiniteCode(code.on_torus().stabilizers)), _codes(code.qudit_dimension))


@theorem(
    _pairs.filter(lambda pair: not all(code.is_css for code in pair)),
    wider=_pairs,
    on=_as_inner,
    source="arXiv:2603.08711, Sec. II",
    real="a factor is not CSS, and the product encodes something",
)
def concatenation_of_any_codes(case: tuple[FiniteCode, FiniteCode]) -> bool:
    """For each inner logical qudit, a concatenated code has the logical qudits of the outer code modulo that
    qudit's dimension. Its distance is at least the inner distance times the least distance of those codes."""
    inner, outer = case
    _, x, z = inner.logical_basis
    built = products.concatenated_code(inner, outer, logicals=(x, z)).on_torus()
    # Without its structure, the code is eliminated and searched as any other is.
    plain = FiniteCode(built.stabilizers)
    copies = [FiniteCode(outer.stabilizers.over(Ring(m))) for m in inner.logical_dimensions]
    expected = invariant_factors([m for copy in copies for m in copy.logical_dimensions])
    agree((plain.n, plain.logical_dimensions), (inner.n * outer.n, expected), "n and the logical qudits")
    if not (found := find_distance(plain, threads=1)):
        return False
    bound = _least_distance([inner]) * _least_distance(copies)
    require(found.overall.upper >= bound, f"the distance is at least {bound}")
    if known := built.structure.distance_bounds("all"):
        require(known.lower <= found.overall.upper, "the bound that the construction gives holds")
    return not (inner.is_css and outer.is_css)


def _least_distance(codes: list[FiniteCode]) -> int:
    return min(found.overall.lower for code in codes if (found := find_distance(code, threads=1)))
