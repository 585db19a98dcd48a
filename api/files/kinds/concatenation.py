"""A concatenated product whose factors need not be CSS."""

from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products import concatenated_code
from stabcas.files.kinds.switching import read_finite_operators
from stabcas.files.table import Table, inline_matrix

LOGICAL_KEYS = ("logical_x", "logical_z")


def read_concatenation(table: Table, left: AnyCode, right: AnyCode) -> AnyCode:
    """The code depends on the inner logical operators, so the definition lists them."""
    for key, default in (("degree", 0), ("route", "algebraic")):
        if table.definition.pop(key, default) != default:
            table.fail(f"the key {key!r} needs CSS factors, and no logical_x or logical_z", key)
    with table.at("left"):
        inner = left.on_torus()
    if "torus" in table:
        if not right.ring.dimension:
            table.fail("this product is finite already, so it takes no torus", "torus")
        right = right.with_torus(table.torus(right.ring))
    if any(key in table for key in LOGICAL_KEYS):
        x, z = (read_finite_operators(table, key, inner) for key in LOGICAL_KEYS)
    else:
        _, x, z = inner.logical_basis
    table.definition.update(logical_x=inline_matrix(x.T), logical_z=inline_matrix(z.T))
    return concatenated_code(inner, right, logicals=(x, z))
