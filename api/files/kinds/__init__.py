"""The kinds of code file. `KINDS` declares each one, and everything else reads that table."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from stabcas.cas.errors import brief, suggestion
from stabcas.codes.lattice import AnyCode
from stabcas.files.kinds import finite, lattice
from stabcas.files.samples import ALL_SAMPLES, kind_hint
from stabcas.files.table import Table


class _OnFirstUse:
    """A module of this folder that is imported when a file needs it, since its constructions load slowly."""

    def __init__(self, module: str) -> None:
        self._module = f"{__name__}.{module}"

    def __getattr__(self, name: str) -> object:
        return getattr(import_module(self._module), name)


if TYPE_CHECKING:
    from stabcas.files.kinds import (
        boundaries,
        complexes,
        foliation,
        group_codes,
        products,
        surfaces,
        switching,
    )
else:
    boundaries, complexes, foliation, group_codes, products, surfaces, switching = map(
        _OnFirstUse,
        ["boundaries", "complexes", "foliation", "group_codes", "products", "surfaces", "switching"],
    )


class Kind(NamedTuple):
    """How a kind is read, and which of its keys hold other codes."""

    read: Callable[[Table], AnyCode]
    inner: tuple[str, ...] = ()


KINDS = {
    "lattice": Kind(lattice.read_lattice),
    "bicycle": Kind(lattice.read_bicycle),
    "stabilizer": Kind(finite.read_stabilizer),
    "css": Kind(finite.read_css),
    "error-model": Kind(finite.read_error_model),
    "cylinder": Kind(lambda table: boundaries.read_cylinder(table), ("bulk",)),
    "patch": Kind(lambda table: boundaries.read_patch(table), ("bulk",)),
    "defect": Kind(lambda table: boundaries.read_defect(table), ("bulk",)),
    "klein-bottle": Kind(lambda table: boundaries.read_klein_bottle(table), ("bulk",)),
    "interface": Kind(lambda table: boundaries.read_interface(table), ("left", "right")),
    "planar": Kind(lambda table: boundaries.read_planar(table)),
    "product": Kind(lambda table: products.read_product(table), ("left", "right")),
    "complex": Kind(lambda table: complexes.read_complex(table), ("code",)),
    "foliated": Kind(lambda table: foliation.read_foliated(table), ("code",)),
    "lifted": Kind(lambda table: group_codes.read_lifted(table)),
    "two-block": Kind(lambda table: group_codes.read_two_block(table)),
    "koszul": Kind(lambda table: group_codes.read_koszul(table)),
    "switched": Kind(lambda table: switching.read_switched(table), ("code",)),
    "condensed": Kind(lambda table: switching.read_condensed(table), ("code",)),
    "surface": Kind(lambda table: surfaces.read_surface(table)),
    "cyclic": Kind(lambda table: surfaces.read_cyclic(table)),
    "concatenated-422": Kind(lambda table: surfaces.read_concatenated(table), ("outer",)),
}


def kind_of(table: Table) -> Kind:
    """The kind that a table names."""
    if "kind" not in table:
        for key in table.data:
            if "'kind'" in suggestion(str(key), ["kind"]):
                table.fail(f"unknown key {brief(key)}; did you mean 'kind'?", str(key))
    word = table.value("kind", str, f"one of {', '.join(KINDS)} ({ALL_SAMPLES})")
    if word.lower() not in KINDS:
        table.fail(f"unknown kind {brief(word)}; {kind_hint(word, list(KINDS))}", "kind")
    return KINDS[table.choice("kind", KINDS)]


def build(table: Table) -> AnyCode:
    """The code that a table defines. A reader gets the codes inside its table from `Table.code`."""
    kind = kind_of(table)
    with table.at():
        return kind.read(table)
