"""The kinds `lifted`, `two-block` and `koszul`."""

from stabcas.cas.complexes.symmetry import as_permutation
from stabcas.cas.errors import brief
from stabcas.cas.groups.finite import parse_presentation
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.constructions.products import FiniteGroup
from stabcas.files.table import Table


def read_group(table: Table) -> FiniteGroup:
    """From a presentation, or from a table of named permutations."""
    wanted = 'a presentation such as "<r, s | r^3, s^2, (r*s)^2>", or a table of permutations'
    if not isinstance(table.value("group", object, wanted), dict):
        with table.at("group"):
            presentation = parse_presentation(table.value("group", str, wanted))
            table.definition["group"] = str(presentation).replace("⟨", "<").replace("⟩", ">")
            return FiniteGroup.parse(table.definition["group"])
    named, points = table.table("group"), None
    for name in named.data:
        if not str(name).isidentifier():
            named.fail("a generator's name is a letter, then letters or digits", name)
        with named.at(name):
            points = len(as_permutation(named.items(name, "integers: where 0, 1, 2, … go"), points))
    with named.at():
        return FiniteGroup.from_permutations(named.data)


def read_lifted(table: Table) -> AnyCode:
    if "group" not in table:
        table.allow("a", "b", "variables", "torus", "group")
        ring = table.ring("x")
        return products.lifted_product(table.matrix("a", ring), table.matrix("b", ring), table.torus(ring))
    table.allow("a", "b", "group")
    group, matrices = read_group(table), []
    for key in "ab":
        rows = table.items(key, "rows")
        for i, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != len(rows[0]):
                table.fail(f"every row must be a list as long as the first, not {brief(row)}", key, i)
        table.definition[key] = [
            [_read_sum(table, group, entry, key, i, j) for j, entry in enumerate(row)]
            for i, row in enumerate(rows)
        ]
        matrices.append(table.definition[key])
    return products.group_lifted_product(group, matrices[0], matrices[1], table.ring().modulus)


def read_two_block(table: Table) -> FiniteCode:
    table.allow("a", "b", "group")
    group = read_group(table)
    for key in "ab":
        table.definition[key] = _read_sum(
            table, group, table.value(key, object, "a sum of group elements"), key
        )
    return products.two_block_code(group, table.definition["a"], table.definition["b"], table.ring().modulus)


def _read_sum(table: Table, group: FiniteGroup, given: object, *place: str | int) -> str:
    """A sum of group elements, or a list of its terms, in plain syntax."""
    terms = []
    for text in given if isinstance(given, list) else [given]:
        if type(text) not in (str, int):
            table.fail(f'a sum of group elements is text such as "1 + s*r^4", not {brief(text)}', *place)
        with table.at(*place):
            terms += group.combination(str(text))
    with table.at(*place):
        return group.spell(terms, table.ring().modulus)


def read_koszul(table: Table) -> LatticeCode:
    table.allow("polynomials", "degree", "variables", "torus")
    ring = table.ring("xyz")
    return products.koszul_code(
        table.polynomials("polynomials", ring), table.integer("degree", 1), table.torus(ring)
    )
