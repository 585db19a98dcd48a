"""Any finite stabilizer code, CSS or not."""

import math

import numpy as np
from hypothesis import strategies as st

from stabcas import cas
from stabcas.cas import Matrix
from stabcas.codes import FiniteCode, LatticeCode, commutators
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import syndrome_map
from stabcas.theorems.strategies.algebra import tori
from stabcas.theorems.strategies.lattices import lattice_codes
from stabcas.theorems.theorem import agree, require, theorem

_SOURCE = "arXiv:1101.1519"
_MOST_QUDITS = 500
_finite_codes = st.builds(LatticeCode.on_torus, lattice_codes(), tori(side=2))


def _itself(code: AnyCode) -> st.SearchStrategy[FiniteCode] | None:
    return st.just(code.on_torus()) if code.qudit_count and code.qudit_count <= _MOST_QUDITS else None


@theorem(_finite_codes, on=_itself, source=_SOURCE)
def code_space_dimension(code: FiniteCode) -> None:
    """The degeneracy times the order of the stabilizer group is d^n."""
    d = code.qudit_dimension
    diagonal = np.diagonal(cas.smith(code.stabilizers).form.to_array()).tolist()
    agree(code.degeneracy * math.prod(d // math.gcd(a, d) for a in diagonal), d**code.n, "d^n")


@theorem(_finite_codes, on=_itself, source=_SOURCE)
def logicals_span_the_commutant(code: FiniteCode) -> None:
    """The logical operators and the stabilizers generate all that commutes with the stabilizers, and only
    stabilizers commute with all of that."""
    whole = Matrix.hstack(code.stabilizers, code.logical_generators)
    require(cas.image(whole) == cas.image(cas.kernel(syndrome_map(code.stabilizers))), "none is missing")
    require(code.group.contains(whole @ cas.kernel(commutators(whole, whole))), "the centre is the group")
