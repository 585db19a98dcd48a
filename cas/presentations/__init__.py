"""Finitely presented groups: words, coset enumeration and normal subgroups of low index."""

from stabcas.cas.arguments import check_public
from stabcas.cas.presentations.normal import finite_quotients
from stabcas.cas.presentations.presentation import Presentation

__all__ = ["Presentation", "finite_quotients"]

check_public(globals())
