"""Cochain complexes of free modules, with their symmetries and their tensor and balanced products."""

from stabcas.cas.arguments import check_public
from stabcas.cas.complexes.complex import Complex, TensorProduct

__all__ = ["Complex", "TensorProduct"]

check_public(globals())
