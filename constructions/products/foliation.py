"""Foliation: a CSS code times the 1D cluster state (Sec. IV of arXiv:2603.08711)."""

import numpy as np

from stabcas.cas import InputError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.algebraic import tensor_product
from stabcas.constructions.products.code_complex import CodeComplex
from stabcas.constructions.products.factors import Factor, as_code
from stabcas.constructions.sizes import require_qudits

FEWEST_LAYERS = 3


def foliated_code(code: Factor, layers: int | None = None) -> AnyCode:
    """The resource state that teleports a CSS `code` from layer to layer by measurements.

    It is a graph state, up to a Hadamard on half of the qudits. With a number of `layers`, it holds the
    code's logical qudits on each end. Without, it is infinite: a lattice code with one more variable,
    whose cell holds two layers.

    >>> four = FiniteCode.css(Matrix(Ring(2), [[1, 1, 1, 1]]), Matrix(Ring(2), [[1, 1, 1, 1]]))
    >>> slab = foliated_code(four, layers=5)
    >>> slab.n, slab.k, foliated_code(four).on_torus([3]).k
    (23, 4, 0)
    """
    whole = CodeComplex.of(as_code(code, "code"))
    d = whole.ring.modulus
    if layers is None:
        return tensor_product(whole, infinite_cluster_chain(d))
    if not isinstance(layers, int | np.integer) or layers < FEWEST_LAYERS:
        raise InputError(f"layers must be an integer from {FEWEST_LAYERS} up, not {brief(layers)}")
    require_qudits(layers * whole.complex.rank(0), whole.torus)
    return tensor_product(whole, open_cluster_chain(layers, d))


def infinite_cluster_chain(d: int) -> LatticeCode:
    """X·X·X⁻¹ centred on each odd site, and Z·Z·Z⁻¹ on each even one, which is first in its cell."""
    ring = Ring(d, "z")
    return LatticeCode.css(Matrix(ring, [["1 - z", "1"]]), Matrix(ring, [["1", "z^-1 - 1"]]))


def open_cluster_chain(sites: int, d: int) -> FiniteCode:
    """The same checks on the sites from 0 up, but for those that stick out."""

    def checks(first: int) -> Matrix:
        centres = np.arange(first, sites - 1, 2)
        rows, columns = np.repeat(np.arange(len(centres)), 3), np.add.outer(centres, [-1, 0, 1])
        return Matrix.from_terms(
            Ring(d), (len(centres), sites), rows, columns, None, np.tile([1, 1, -1], len(centres))
        )

    return FiniteCode.css(checks(1), checks(2))
