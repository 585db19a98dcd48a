"""The papers' statements as executable properties. `strategies` holds what feeds them."""

from stabcas.cas.arguments import check_public
from stabcas.theorems.runner import Outcome, all_theorems, try_theorem
from stabcas.theorems.theorem import Refuted, Theorem, agree, require, theorem

__all__ = ["Outcome", "Refuted", "Theorem", "agree", "all_theorems", "require", "theorem", "try_theorem"]

check_public(globals())
