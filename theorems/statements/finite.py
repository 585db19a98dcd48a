"""Any finite stabilizer code, CSS or not."""

import math

import numpy as np
from hypothesis import strategies as st

from stabcas import cas
from stabcas.cas import Matrix
from stabcas.codes import FiniteCode, LatticeCode, commutators
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import syndrome_map
from stabcas.theorems.strategies.algebra import larger_tori, tori
from stabcas.theorems.strategies.lattices import disguises, encoding_bicycle_codes, lattice_codes
from stabcas.theorems.theorem import agree, require, theorem

_MOST_QUDITS = 500


def _itself(code: AnyCode) -> st.SearchStrategy[FiniteCode] | None:
    return st.just(code.on_torus()) if code.qudit_count and code.qudit_count <= _MOST_QUDITS else None


_about_finite_codes = theorem(
    st.builds(LatticeCode.on_torus, encoding_bicycle_codes().flatmap(disguises), larger_tori(side=3)).filter(
        lambda code: code.stabilizers
    ),
    wider=st.builds(LatticeCode.on_torus, lattice_codes(), tori(side=2)),
    on=_itself,
    real="the code has a stabilizer, and encodes something",
    source="arXiv:1101.1519",
)


@_about_finite_codes
def code_space_dimension(code: FiniteCode) -> bool:
    """The degeneracy times the order of the stabilizer group is d^n."""
    d = code.qudit_dimension
    diagonal = np.diagonal(cas.smith(code.stabilizers).form.to_array()).tolist()
    agree(code.degeneracy * math.prod(d // math.gcd(a, d) for a in diagonal), d**code.n, "d^n")
    return bool(code.stabilizers) and code.degeneracy > 1


@_about_finite_codes
def logicals_span_the_commutant(code: FiniteCode) -> bool:
    """The logical operators and the stabilizers generate all that commutes with the stabilizers, and only
    stabilizers commute with all of that."""
    whole = Matrix.hstack(code.stabilizers, code.logical_generators)
    require(cas.image(whole) == cas.image(cas.kernel(syndrome_map(code.stabilizers))), "none is missing")
    require(code.group.contains(whole @ cas.kernel(commutators(whole, whole))), "the centre is the group")
    return bool(code.stabilizers) and code.degeneracy > 1
