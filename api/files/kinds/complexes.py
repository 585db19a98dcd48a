"""The kind `complex`, and what every kind that holds other codes needs."""

import warnings
from dataclasses import replace
from typing import Any

from stabcas.cas import InputWarning, Matrix
from stabcas.cas.complexes import Complex
from stabcas.cas.errors import brief, suggestion
from stabcas.codes import LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products import CodeComplex
from stabcas.files.kinds.finite import describe_finite
from stabcas.files.kinds.lattice import describe_lattice
from stabcas.files.table import Table, inline_matrix

_ORDERED_KINDS = (
    "css",
    "stabilizer",
    "lattice",
    "bicycle",
    "product",
    "complex",
    "lifted",
    "two-block",
    "koszul",
    "foliated",
)
_OPERATIONS = {
    "hadamard": CodeComplex.hadamard,
    "transpose": CodeComplex.transpose,
    "gauge": CodeComplex.gauge,
    "ungauge": CodeComplex.ungauge,
    "wrap": CodeComplex.on_torus,
}


def read_complex(table: Table) -> AnyCode:
    if table.one_of("maps", "code") == "code":
        table.allow("code", "torus", "degree", "metachecks", "operations")
        whole = read_factor(table, "code")
    else:
        table.allow("maps", "variables", "torus", "degree", "metachecks", "operations")
        whole = _read_maps(table)
    if "torus" in table:
        if not whole.ring.dimension:
            table.fail("only a complex with variables takes a torus", "torus")
        whole = replace(whole, torus=table.torus(whole.ring))
    whole = whole.shift(table.integer("degree", 0))
    if "metachecks" in table:
        with table.at("metachecks"):
            whole = whole.with_metachecks(table.integer("metachecks", least=1))
    for i, name in enumerate(table.items("operations", 'words such as "hadamard"', [])):
        if not isinstance(name, str) or name not in _OPERATIONS:
            table.fail(
                f"unknown operation {brief(name)}; {suggestion(str(name), _OPERATIONS)}", "operations", i
            )
        with table.at("operations", i):
            whole = _OPERATIONS[name](whole)
    if "metachecks" in table:
        redefine(table, describe_complex(whole))
    return whole.code()


def _read_maps(table: Table) -> CodeComplex:
    ring = table.ring(() if "variables" in table else None)
    numbered: Any = dict(enumerate(table.items("maps", "matrices")))
    listed = table.with_data(numbered, "maps")
    maps = [listed.matrix(i, ring) for i in numbered]
    table.definition["maps"] = list(listed.definition.values())
    with table.at("maps"):
        return CodeComplex(Complex(maps))


def read_inner(table: Table, key: str) -> tuple[AnyCode, Table]:
    """The code in an inner table, and that table."""
    inner = table.table(key)
    inner.value("name", str, "text", "")
    if inner.qudit_dimension != table.qudit_dimension:
        inner.fail(
            f"the qudit dimensions differ: {brief(inner.qudit_dimension)} here, and "
            f"{brief(table.qudit_dimension)} for the whole code; give qudit_dimension once, at the top, "
            "or the same in every inner code",
            "qudit_dimension",
        )
    if "claims" in inner:
        with inner.at("claims"):
            warnings.warn(InputWarning("only the claims of the whole file are judged"), stacklevel=1)
    return inner.code(), inner


def read_factor(table: Table, key: str) -> CodeComplex:
    return as_factor(*read_inner(table, key))


def as_factor(code: AnyCode, inner: Table) -> CodeComplex:
    with inner.at():
        whole = CodeComplex.of(code)
    # A product depends on the list of its factors' checks. A switch fixes only their group, and a surface
    # does not fix their order.
    if inner.definition.get("route") == "layers" or inner.definition["kind"] not in _ORDERED_KINDS:
        redefine(inner, describe_complex(whole))
    return whole


def redefine(table: Table, keys: dict[str, Any]) -> None:
    """Where generators come from a search that a checker does not repeat, the definition lists them."""
    kept = {key: table.definition[key] for key in ("name", "qudit_dimension", "claims") if key in table}
    table.definition.clear()
    table.definition.update(keys | kept)


def describe_plain(code: AnyCode) -> dict[str, Any]:
    return describe_lattice(code) if isinstance(code, LatticeCode) else describe_finite(code)


def describe_complex(whole: CodeComplex) -> dict[str, Any]:
    keys = {"kind": "complex", "maps": [*map(_rows, whole.complex.maps)], "degree": -whole.complex.start}
    if whole.ring.dimension:
        keys["variables"] = list(whole.ring.variables)
    if whole.torus:
        keys["torus"] = [list(period) for period in whole.torus.periods]
    return keys


def _rows(matrix: Matrix) -> Any:
    if matrix.terms.exponents.any():
        return [[*map(str, row)] for row in matrix.tolist()]
    return inline_matrix(matrix)
