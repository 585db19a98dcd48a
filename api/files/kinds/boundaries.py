"""The kinds `cylinder`, `patch`, `defect`, `klein-bottle`, `interface` and `planar`.

The first three are given by what condenses, or by their `terms`. A definition always has the terms, so
that it fixes the code whatever search found them. That of a Klein bottle or an interface is a `cylinder`
whose terms join its two ends.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from stabcas.cas import Matrix
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.boundary.algebra import require_plane
from stabcas.codes.boundary.cut import SIDES
from stabcas.constructions.boundaries import (
    Layout,
    cylinder,
    defect_torus,
    interface,
    klein_bottle,
    patch,
    planar,
)
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.constructions.boundaries.finite import open_region
from stabcas.constructions.boundaries.region import Region, assemble
from stabcas.files.kinds.lattice import describe_lattice
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer

_CHOICE = 'a name such as "e", a place in the list, or a list of anyons'
_FAR = 1 << 29


def read_planar(table: Table) -> FiniteCode:
    table.allow("f", "g", "variables", "size")
    ring = table.ring(("x", "y"))
    return planar(table.polynomial("f", ring), table.polynomial("g", ring), _size(table))


def read_cylinder(table: Table) -> FiniteCode:
    return _read_open(table, ("left", "right"), cylinder)


def read_patch(table: Table) -> FiniteCode:
    return _read_open(table, tuple(SIDES), patch)


def _read_open(table: Table, sides: Sequence[str], build: Callable[..., FiniteCode]) -> FiniteCode:
    table.allow("bulk", "size", "shifts", "terms", *sides)
    bulk, size, shifts = _bulk(table), _size(table), {}
    if "shifts" in table:
        (given := table.table("shifts")).only(*sides)
        shifts = {side: _integers(given, side, "integers, one for each qudit") for side in given.data}
    if "terms" in table:
        return _from_terms(table, bulk, open_region(bulk, size, sides, shifts), sides)
    choices = {side: _choice(table, side) for side in sides if side in table or build is cylinder}
    return _recorded(table, build(bulk, size, **choices, shifts=shifts), sides)


def read_defect(table: Table) -> FiniteCode:
    keys = ("condensed", "length", "shifts")
    table.allow("bulk", "size", "terms", *keys)
    bulk, size = _bulk(table), _size(table)
    if "terms" in table:
        return _from_terms(table, bulk, open_region(bulk, size, (), None), keys)
    length = table.integer("length", least=1) if "length" in table else None
    shifts = _integers(table, "shifts", "integers, one for each qudit") if "shifts" in table else ()
    return _recorded(
        table, defect_torus(bulk, size, _choice(table, "condensed"), length, shifts=shifts), keys
    )


def read_klein_bottle(table: Table) -> FiniteCode:
    table.allow("bulk", "size", "condensed")
    code = klein_bottle(_bulk(table), _size(table), _choice(table, "condensed"))
    table.definition["kind"] = "cylinder"
    return _recorded(table, code, ["condensed"])


def read_interface(table: Table) -> FiniteCode:
    keys = ("left", "right", "condensed", "back", "width")
    table.allow("size", *keys)
    left, right, size = _plane(table, "left"), _plane(table, "right"), _size(table)
    back = _choice(table, "back") if "back" in table else None
    width = table.integer("width", least=1) if "width" in table else None
    code = interface(left, right, size, _choice(table, "condensed"), back, width=width)
    _record_dimension(table, code.qudit_dimension)
    layout = _layout(code)
    before, columns = layout.region.low[:, 0], layout.region.sides[:, 0]
    shifts = {"left": before.tolist(), "right": (size[0] - before - columns).tolist()}
    table.definition |= {"kind": "cylinder", "bulk": describe_lattice(layout.bulk), "shifts": shifts}
    return _recorded(table, code, keys)


def _bulk(table: Table) -> LatticeCode:
    bulk = _plane(table, "bulk")
    _record_dimension(table, bulk.qudit_dimension)
    if table.definition["bulk"]["kind"] not in ("lattice", "bicycle"):
        table.definition["bulk"] = describe_lattice(bulk.with_torus(None))
    return bulk


def _record_dimension(table: Table, d: int) -> None:
    if "qudit_dimension" in table and table.qudit_dimension != d:
        table.fail(f"the bulk has qudits of dimension {d}", "qudit_dimension")
    table.definition["qudit_dimension"] = d


def _plane(table: Table, key: str) -> LatticeCode:
    inner = table.table(key)
    if "claims" in inner:
        inner.fail("claims are about the whole code, and belong in its own table [claims]", "claims")
    code = inner.code()
    with table.at(key):
        return require_plane(code)


def _numbers(table: Table, values: object, wanted: str, *place: str | int) -> list[int]:
    numbers = [*map(as_integer, values)] if isinstance(values, list) else [None]
    if None in numbers:
        table.fail(f"this must be a list of {wanted}, not {brief(values)}", *place)
    return [number or 0 for number in numbers]


def _integers(table: Table, key: str, wanted: str) -> list[int]:
    table.definition[key] = numbers = _numbers(table, table.items(key, wanted), wanted, key)
    return numbers


def _size(table: Table) -> list[int]:
    size = _integers(table, "size", "two numbers of cells, such as [12, 12]")
    if len(size) != 2 or min(size) < 1:
        table.fail(f"this must be two positive numbers of cells, not {brief(size)}", "size")
    return size


def _choice(table: Table, key: str) -> Choice:
    given = table.value(key, object, _CHOICE)
    if isinstance(given, list):
        return [_numbers(table, anyon, "an anyon's coordinates", key, i) for i, anyon in enumerate(given)]
    place = as_integer(given)
    return str(table.value(key, str, _CHOICE)).lower() if place is None else place


def _from_terms(table: Table, bulk: LatticeCode, region: Region, choices: Sequence[str]) -> FiniteCode:
    for key in choices:
        if key in table:
            table.fail(f"give either {key} or terms, not both", key)
    wanted, q = "[qudit, x, y, power of X, power of Z]", bulk.cell_size
    terms, entries = table.items("terms", "terms"), []
    for j, term in enumerate(terms):
        if not isinstance(term, list):
            table.fail(f"a term is a list of {wanted}, not {brief(term)}", "terms", j)
        for k, factor in enumerate(term):
            numbers = _numbers(table, factor, f"five integers {wanted}", "terms", j, k)
            if len(numbers) != 5:
                table.fail(f"this must be five integers {wanted}, not {brief(factor)}", "terms", j, k)
            i, x, y, a, b = numbers
            if (
                not 0 <= i < q
                or max(abs(x), abs(y)) > _FAR
                or region.numbers(np.array([i]), np.array([[x, y]])) < 0
            ):
                table.fail(f"qudit {i} of the cell ({x}, {y}) lies outside the code", "terms", j, k)
            entries += [(i, j, (x, y), a), (i + q, j, (x, y), b)]
    columns = zip(*entries, strict=True) if entries else ([], [])
    operators = Matrix.from_terms(bulk.ring, (2 * q, len(terms)), *columns)
    return _recorded(table, assemble(bulk, region, region.wrap(operators)), ())


def _layout(code: FiniteCode) -> Layout:
    assert isinstance(code.structure, Layout)
    return code.structure


def _recorded(table: Table, code: FiniteCode, choices: Sequence[str]) -> FiniteCode:
    for key in choices:
        table.definition.pop(key, None)
    operators = _layout(code).terms
    q = operators.height // 2
    terms: list[dict[tuple[int, ...], list[int]]] = [
        defaultdict(lambda: [0, 0]) for _ in range(operators.width)
    ]
    for row, j, cell, value in zip(*(array.tolist() for array in operators.terms), strict=True):
        terms[j][(row % q, *cell)][row // q] = value
    table.definition["terms"] = [
        [[*site, *powers] for site, powers in sorted(term.items())] for term in terms
    ]
    return code
