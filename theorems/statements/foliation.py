"""A CSS code times the 1D cluster state is its foliated graph state."""

from hypothesis import strategies as st

from stabcas.cas import Matrix, Submodule
from stabcas.codes import FiniteCode, find_distance, paulis
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.constructions.models.products import repetition_code
from stabcas.theorems.strategies.products import DIMENSIONS, css_codes, css_lattice_codes, encoding_css_codes
from stabcas.theorems.theorem import agree, require, theorem

_SOURCE = "arXiv:2603.08711, Sec. IV"
_MOST_QUDITS = 30


def _shor_like(d: int, inner: int, outer: int) -> FiniteCode:
    """Its checks of both types leave a logical qudit, which those of a random code seldom do."""
    phases = products.CodeComplex.of(repetition_code(outer, d)).hadamard()
    return products.concatenated_code(repetition_code(inner, d), phases).on_torus()


_shor_like_codes = st.builds(_shor_like, st.sampled_from(DIMENSIONS), st.integers(2, 4), st.integers(2, 3))


def _any_css(code: AnyCode) -> st.SearchStrategy[AnyCode] | None:
    both_types = code.is_css and all(paulis.halves(code.terms))
    return st.just(code) if both_types and code.terms.height <= 2 * _MOST_QUDITS else None


def _slabs(code: AnyCode) -> st.SearchStrategy[tuple[FiniteCode, int]] | None:
    small = code.is_css and code.qudit_count and code.qudit_count <= _MOST_QUDITS
    if not (small and code.on_torus().logical_dimensions):
        return None
    return st.tuples(st.just(code.on_torus()), st.integers(3, 6))


@theorem(
    _shor_like_codes | encoding_css_codes(DIMENSIONS),
    wider=css_lattice_codes() | css_codes(),
    on=_any_css,
    source=_SOURCE,
    real="the code has checks of both types",
)
def foliation_is_a_graph_state(code: AnyCode) -> bool:
    """The product of a CSS code with the infinite cluster chain is a graph state, up to Hadamards on one side
    of its graph. The graph has a chain for each qudit, joined to the X checks in the even layers and to the
    Z checks in the odd ones."""
    foliated = products.foliated_code(code)
    ring, complex_ = foliated.ring, products.CodeComplex.of(code).complex
    hx, hz = complex_.differential(-1).over(ring), complex_.differential(0).over(ring)
    qudits, step = Matrix.identity(ring, hx.height), ring.gens[-1]
    even, odd = (qudits.kron(Matrix(ring, site)) for site in ([[1], [0]], [[0], [1]]))
    # The vertices are the Z checks, the qudits in an even and an odd layer, and the X checks. One side of the
    # graph has the odd qudits and the X checks, and `edges` takes each of those to its neighbours.
    vertices = Matrix.identity(ring, hz.height + even.height + hx.width)
    z_checks, chains = vertices[:, : hz.height], vertices[:, hz.height : hz.height + even.height]
    x_checks = vertices[:, hz.height + even.height :]
    one_side, other_side = Matrix.hstack(chains @ odd, x_checks), Matrix.hstack(chains @ even, z_checks)
    edges = Matrix.hstack(chains @ even * (1 - step) + z_checks @ hz, -(chains @ even @ hx))
    state = Matrix.block_diagonal(one_side + edges, other_side - one_side @ edges.dagger @ other_side)
    require(Submodule(state) == foliated.group, "the product is the graph state")
    return bool(hx and hz)


@theorem(
    st.tuples(_shor_like_codes | encoding_css_codes(DIMENSIONS), st.integers(3, 6)),
    wider=st.tuples(css_codes(), st.integers(3, 6)),
    on=_slabs,
    source=_SOURCE,
    real="the code encodes something",
)
def foliation_holds_the_code_on_each_end(case: tuple[FiniteCode, int]) -> bool:
    """Finitely many layers of a CSS code have each of its logical qudits twice, and at least its distance."""
    code, slab = FiniteCode(case[0].stabilizers), FiniteCode(products.foliated_code(*case).stabilizers)
    agree(slab.logical_dimensions, tuple(sorted(2 * code.logical_dimensions)), "the logical qudits")
    before, after = find_distance(code, threads=1), find_distance(slab, threads=1)
    if not (before and after):
        return False
    require(after.overall.upper >= before.overall.lower, "the layers keep the distance")
    return True
