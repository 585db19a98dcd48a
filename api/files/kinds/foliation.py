"""The kind `foliated`."""

import warnings

from stabcas.cas import InputWarning
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.foliation import FEWEST_LAYERS, foliated_code
from stabcas.files.kinds.complexes import read_factor
from stabcas.files.table import MAX_VARIABLES, Table


def read_foliated(table: Table) -> AnyCode:
    table.allow("code", "layers", "torus")
    whole = read_factor(table, "code")
    layers = table.integer("layers", least=FEWEST_LAYERS) if "layers" in table else None
    if layers is None and whole.ring.dimension == MAX_VARIABLES:
        table.fail(f"a further variable is past the limit of {MAX_VARIABLES}; give a number of layers")
    code = foliated_code(whole, layers)
    if "torus" not in table:
        if whole.torus and not code.torus:
            advice = "infinitely many layers lie on no torus; give layers, or a torus with one more period"
            warnings.warn(InputWarning(advice), stacklevel=1)
        return code
    if not code.ring.dimension:
        table.fail("these layers are finite already, so they take no torus", "torus")
    return code.with_torus(table.torus(code.ring))
