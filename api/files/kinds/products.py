"""The kind `product`."""

import warnings

from stabcas.cas import InputWarning, Ring
from stabcas.cas.complexes.symmetry import as_permutation
from stabcas.cas.rings.arrays import Array
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.constructions.products import CodeComplex, CoupledLayers
from stabcas.constructions.products.algebraic import Permutations
from stabcas.constructions.products.layers import require_switchable
from stabcas.constructions.sizes import require_qudits
from stabcas.files.kinds.complexes import as_factor, describe_complex, describe_plain, read_inner, redefine
from stabcas.files.kinds.concatenation import LOGICAL_KEYS, read_concatenation
from stabcas.files.kinds.group_codes import read_group
from stabcas.files.table import MAX_VARIABLES, Table

_TENSORS = {
    "tensor": products.tensor_product,
    "hypergraph": products.hypergraph_product,
    "homological": products.homological_product,
}
_SIDES = ("left", "right")
_DEGREES = {"x_checks": -1, "qudits": 0, "z_checks": 1}
_KEYS_OF_SOME = {
    "metachecks": (*_TENSORS, "balanced"),
    "variables": tuple(_TENSORS),
    "generators": ("balanced",),
    "group": ("balanced",),
    **dict.fromkeys(LOGICAL_KEYS, ("concatenated",)),
}


def read_product(table: Table) -> AnyCode:
    table.allow("product", *_SIDES, "degree", "torus", "route", *_KEYS_OF_SOME)
    rule = table.choice("product", (*_TENSORS, "concatenated", "balanced"))
    route = table.choice("route", ("algebraic", "layers"), "algebraic")
    for key, rules in _KEYS_OF_SOME.items():
        if key in table and rule not in rules:
            table.fail(f"a {rule} product takes no key {key!r}", key)
    table.ring()
    factors = [read_inner(table, side) for side in _SIDES]
    codes = [code for code, _ in factors]
    chosen = any(key in table for key in LOGICAL_KEYS)
    if rule == "concatenated" and (chosen or not all(code.is_css for code in codes)):
        return read_concatenation(table, *codes)
    left, right = (as_factor(*factor) for factor in factors)
    code = _with_torus(table, _product(table, rule, left, right), left, right)
    if "metachecks" in table:
        _list_metachecks(table, code)
    if route == "layers":
        code = CoupledLayers(code).switched
        if code.ring.dimension:
            redefine(table, describe_plain(code))
    return code


def _product(table: Table, rule: str, left: CodeComplex, right: CodeComplex) -> AnyCode:
    degree = table.integer("degree", int(rule == "homological"))
    if "generators" not in table:
        _require_room(table, rule, left, right, degree)
    if rule == "concatenated":
        code = products.concatenated_code(left, right)
        return CodeComplex.of(code).shift(degree).code() if degree else code
    weight = table.integer("metachecks", least=1) if "metachecks" in table else None
    if rule == "balanced":
        if "group" in table and "generators" not in table:
            table.fail("a group needs [[generators]], to say how each of its generators acts", "group")
        generators = [*map(_read_generator, table.tables("generators"))] if "generators" in table else None
        group = read_group(table) if "group" in table else None
        return products.balanced_product(
            left, right, generators, group=group, degree=degree, metachecks=weight
        )
    if rule == "homological" and "degree" not in table and (left.complex.rank(-1) or right.complex.rank(-1)):
        _warn('a factor has X checks, so it is not classical; for degree 0, use product = "tensor"')
    if (count := left.ring.dimension + right.ring.dimension) > MAX_VARIABLES:
        table.fail(f"the factors have {count} variables together, past the limit of {MAX_VARIABLES}")
    if weight is not None:
        with table.at("metachecks"):
            left, right = left.with_metachecks(weight), right.with_metachecks(weight)
    variables = table.ring(()).variables if "variables" in table else None
    return _TENSORS[rule](left, right, degree=degree, variables=variables)


def _require_room(table: Table, rule: str, left: CodeComplex, right: CodeComplex, degree: int) -> None:
    """The limits that the keys `route` and `torus` bring, since those apply once the product is built."""
    variables = left.ring.variables + right.ring.variables
    if rule == "concatenated":
        variables = right.ring.variables
        qudits = left.complex.rank(0) * (left.torus.index if left.torus else 1) * right.complex.rank(0)
    else:
        first = left.complex.dual() if rule == "hypergraph" else left.complex
        qudits = sum(first.rank(i) * right.complex.rank(degree - i) for i in first.degrees)
    if table.data.get("route") == "layers":
        require_switchable(qudits)
    count = len(set(variables) if rule == "balanced" else variables)
    if count and len(table.items("torus", "periods", [])) == count:
        require_qudits(qudits, table.torus(Ring(2, [f"x{i}" for i in range(count)])))


def _with_torus(table: Table, code: AnyCode, *factors: CodeComplex) -> AnyCode:
    if not code.ring.dimension:
        if "torus" in table:
            table.fail("this product is finite already, so it takes no torus", "torus")
        return code
    if "torus" in table:
        return code.with_torus(table.torus(code.ring))
    tori = [factor.torus for factor in factors if factor.torus and factor.ring == code.ring]
    if table.data["product"] == "balanced" and len({torus.hermite for torus in tori}) > 1:
        table.fail(f"the factors share their variables, and their tori differ: {tori[0]} and {tori[1]}")
    if not code.torus and any(factor.torus for factor in factors[table.data["product"] == "concatenated" :]):
        _warn(
            "only one factor has a torus, so the product has none; give one to the other, or to the product"
        )
    return code


def _warn(message: str) -> None:
    warnings.warn(InputWarning(message), stacklevel=1)


def _read_generator(table: Table) -> tuple[Permutations, Permutations]:
    table.only(*_SIDES)
    found: list[Permutations] = []
    for side in _SIDES:
        if isinstance(table.value(side, object, "a permutation of the factor's qudits"), dict):
            inner = table.table(side)
            inner.only(*_DEGREES)
            keys = [key for key in _DEGREES if key in inner or key == "qudits"]
            found.append({_DEGREES[key]: _read_permutation(inner, key) for key in keys})
        else:
            found.append(_read_permutation(table, side))
    return found[0], found[1]


def _read_permutation(table: Table, key: str) -> Array:
    with table.at(key):
        return as_permutation(table.items(key, "integers: where 0, 1, 2, … go"))


def _list_metachecks(table: Table, code: AnyCode) -> None:
    """Puts the extended factors in the definition, in place of the weight."""
    origin = CodeComplex.of(code).origin
    assert origin is not None
    left = origin.left.hadamard() if table.data["product"] == "hypergraph" else origin.left
    table.definition.update(left=describe_complex(left), right=describe_complex(origin.right))
    del table.definition["metachecks"]
