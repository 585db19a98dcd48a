"""What makes codes: named models, condensation, boundaries and defects, products and surfaces."""

from stabcas.cas.arguments import check_public
from stabcas.constructions.condensation import condense
from stabcas.constructions.switching import complete, switch

__all__ = ["complete", "condense", "switch"]

check_public(globals())
