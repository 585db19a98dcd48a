"""The kinds `lifted`, `two-block` and `koszul`."""

from stabcas.cas import Matrix, Ring
from stabcas.cas.complexes.symmetry import as_permutation
from stabcas.cas.errors import brief
from stabcas.cas.groups.finite import parse_presentation
from stabcas.cas.rings.parser import MAX_DEGREE
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.constructions.products import FiniteGroup
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer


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
        return _read_abelian_lifted(table)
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


def _read_abelian_lifted(table: Table) -> LatticeCode:
    table.allow("a", "shifts", "b", "variables", "torus", "group")
    ring, remedy = table.ring("x"), "; a table of exponents goes under the key `shifts`"
    a = table.matrix("a", ring, remedy) if table.one_of("a", "shifts") == "a" else _read_shifts(table, ring)
    b = table.matrix("b", ring, "; write an exponent e as x^e") if "b" in table else a.dagger
    if "b" not in table:
        table.definition["b"] = [[*map(str, row)] for row in b.tolist()]
    if "a" in table and not (a.terms.exponents.any() or b.terms.exponents.any()):
        table.warn(f"no entry has a variable, so the product is not lifted{remedy}", "a")
    return products.lifted_product(a, b, table.torus(ring))


def _read_shifts(table: Table, ring: Ring) -> Matrix:
    """Exponents of the one variable, with −1 for an empty block. The definition has them as `a`."""
    if ring.dimension != 1:
        table.fail("shifts are exponents of one variable; for several, give polynomials as `a`", "shifts")
    rows = table.items("shifts", "rows of exponents, with -1 for an empty block")
    for i, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(rows[0]):
            table.fail(f"every row must be a list as long as the first, not {brief(row)}", "shifts", i)
        for j, shift in enumerate(map(as_integer, row)):
            if shift is None or not -1 <= shift <= MAX_DEGREE:
                wanted = f"an integer from 0 to {MAX_DEGREE:,}, or -1 for an empty block"
                table.fail(f"a shift is {wanted}, not {brief(row[j])}", "shifts", i, j)
    a = [[ring(0) if int(shift) < 0 else ring.monomial([int(shift)]) for shift in row] for row in rows]
    del table.definition["shifts"]
    table.definition["a"] = [[*map(str, row)] for row in a]
    return Matrix(ring, a)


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
