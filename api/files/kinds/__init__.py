"""The kinds of code file. A kind is a function from a `Table` to a code, imported on use."""

from importlib import import_module

from stabcas.cas.errors import brief, suggestion
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.files.table import Table

KINDS = {
    "lattice": "lattice:read_lattice",
    "bicycle": "lattice:read_bicycle",
    "stabilizer": "finite:read_stabilizer",
    "css": "finite:read_css",
    "cylinder": "boundaries:read_cylinder",
    "patch": "boundaries:read_patch",
    "defect": "boundaries:read_defect",
    "planar": "boundaries:read_planar",
    "product": "products:read_product",
    "complex": "complexes:read_complex",
    "lifted": "group_codes:read_lifted",
    "two-block": "group_codes:read_two_block",
    "koszul": "group_codes:read_koszul",
    "switched": "switching:read_switched",
    "condensed": "switching:read_condensed",
    "surface": "surfaces:read_surface",
    "cyclic": "surfaces:read_cyclic",
    "concatenated-422": "surfaces:read_concatenated",
}


def build(table: Table) -> FiniteCode | LatticeCode:
    """The code that a table defines."""
    if "kind" not in table:
        for key in table.data:
            if "'kind'" in suggestion(str(key), ["kind"]):
                table.fail(f"unknown key {brief(key)}; did you mean 'kind'?", str(key))
    module, function = KINDS[table.choice("kind", KINDS)].split(":")
    with table.at():
        code: FiniteCode | LatticeCode = getattr(import_module(f"{__name__}.{module}"), function)(table)
    return code
