"""Products of CSS codes, built from chain complexes and from coupled layers (arXiv:2603.08711)."""

from stabcas.cas.arguments import check_public
from stabcas.cas.groups.finite import FiniteGroup
from stabcas.constructions.products.algebraic import (
    balanced_product,
    concatenated_code,
    homological_product,
    hypergraph_product,
    kunneth_logicals,
    tensor_product,
)
from stabcas.constructions.products.code_complex import CodeComplex
from stabcas.constructions.products.foliation import foliated_code
from stabcas.constructions.products.group_codes import (
    group_lifted_product,
    koszul_code,
    lifted_product,
    two_block_code,
)
from stabcas.constructions.products.layers import CoupledLayers

__all__ = [
    "CodeComplex",
    "CoupledLayers",
    "FiniteGroup",
    "balanced_product",
    "concatenated_code",
    "foliated_code",
    "group_lifted_product",
    "homological_product",
    "hypergraph_product",
    "koszul_code",
    "kunneth_logicals",
    "lifted_product",
    "tensor_product",
    "two_block_code",
]

check_public(globals())
