"""The products of two codes, from the tensor product of their complexes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, count
from typing import TypeAlias

import numpy as np

from stabcas.cas import InputError, Matrix, Ring, Sublattice, Submodule, hermite, kernel
from stabcas.cas.complexes import Complex, TensorProduct
from stabcas.cas.complexes.relations import extend
from stabcas.cas.complexes.symmetry import Symmetry, commute, induced
from stabcas.cas.errors import brief
from stabcas.cas.groups.finite import FiniteGroup
from stabcas.cas.modules.submodule import join
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrix
from stabcas.codes import FiniteCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.code_complex import CodeComplex, acting_on, qudits_of
from stabcas.constructions.products.concatenation import concatenate
from stabcas.constructions.products.factors import Factor, as_codes
from stabcas.constructions.products.kunneth import Kunneth, Origin
from stabcas.constructions.sizes import require_qudits, require_terms

Permutations: TypeAlias = Sequence[int] | Array | Mapping[int, Sequence[int] | Array]
"""The permutation of a factor's qudits, or one for each of some degrees: −1 for X checks, 1 for Z checks."""


def tensor_product(
    left: Factor,
    right: Factor,
    *,
    degree: int = 0,
    variables: Sequence[str] | None = None,
    qudit_dimension: int | None = None,
) -> AnyCode:
    """The code at this `degree` of left ⊗ right.

    Each of `left` and `right` is a CSS code, or the checks of a classical code: a `Matrix`, a numpy or scipy
    array, or a list of rows. An array is read modulo `qudit_dimension`, or that of the other factor, or 2.
    Lattice factors keep separate variables, the left's first. `variables` names them all anew.

    >>> four = FiniteCode.css(Matrix(Ring(2), [[1, 1, 1, 1]]), Matrix(Ring(2), [[1, 1, 1, 1]]))
    >>> code = tensor_product(four, four)
    >>> code.n, code.k
    (18, 4)
    """
    return _product(*_separated(*_factors(left, right, qudit_dimension), variables), degree)


def hypergraph_product(
    left: Factor,
    right: Factor,
    *,
    degree: int = 0,
    variables: Sequence[str] | None = None,
    qudit_dimension: int | None = None,
) -> AnyCode:
    """The Hadamard of `left`, tensor `right`. For two classical codes, it is their hypergraph product.

    A factor may be a matrix of checks. `degree`, `variables` and `qudit_dimension` are as for
    `tensor_product`.

    >>> checks = [[1, 1, 0], [0, 1, 1]]
    >>> code = hypergraph_product(checks, checks)
    >>> code.n, code.k
    (13, 1)
    """
    left, right = _factors(left, right, qudit_dimension)
    return tensor_product(left.hadamard(), right, degree=degree, variables=variables)


def homological_product(
    left: Factor,
    right: Factor,
    *,
    degree: int = 1,
    variables: Sequence[str] | None = None,
    qudit_dimension: int | None = None,
) -> AnyCode:
    """The tensor product of two classical codes `left` and `right`, by default at `degree` 1.

    A factor may be a matrix of checks. `variables` and `qudit_dimension` are as for `tensor_product`.

    >>> cycle = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    >>> homological_product(cycle, cycle).k
    2
    """
    return tensor_product(left, right, degree=degree, variables=variables, qudit_dimension=qudit_dimension)


def balanced_product(
    left: Factor,
    right: Factor,
    generators: Sequence[tuple[Permutations, Permutations]] | None = None,
    *,
    group: FiniteGroup | None = None,
    degree: int = 0,
    metachecks: int | None = None,
) -> AnyCode:
    """The code at this `degree` of left ⊗_G right, where v·g ⊗ w = v ⊗ g·w. The action need not be free.

    `generators` gives, for each generator g, the permutations v ↦ v·g of `left` and w ↦ g·w of `right`.
    They are checked against `group`, if it is given. With no `generators`, the factors are lattice codes,
    and G is the translations along the variables that they share by name. `metachecks` first extends
    both factors by their relations up to that weight.

    >>> code = balanced_product([["1 + x"]], [["1 + x^3"]], degree=1)
    >>> code.on_torus([9]).k
    2
    """
    left, right = _factors(left, right)
    if generators is None:
        if not set(left.ring.variables) & set(right.ring.variables):
            raise InputError(
                "a balanced product needs lattice factors that share a variable, or else the generators "
                "of a finite group that acts on both"
            )
        if metachecks is not None:
            left, right = left.with_metachecks(metachecks), right.with_metachecks(metachecks)
        return _product(left, right, degree)
    if not generators or (group and len(group.generators) != len(generators)):
        wanted = len(group.generators) if group else "at least 1"
        raise InputError(f"the group needs {wanted} pairs of permutations, not {len(generators)}")
    (left, on_left), (right, on_right) = (
        _acted_on(factor, side, [pair[side == "right"] for pair in generators], group, metachecks)
        for side, factor in (("left", left), ("right", right))
    )
    return _product(
        left, right, degree, list(zip(on_left, on_right, strict=True)), group.order if group else None
    )


def concatenated_code(
    left: Factor, right: Factor, *, logicals: tuple[MatrixLike, MatrixLike] | None = None
) -> AnyCode:
    """One copy of `left` for each qudit of `right`, whose checks act on each of the logical qudits.

    `left` is the inner code, and is put on its torus if it has one. Neither need be CSS. `logicals` chooses
    the inner logical X and Z operators, as two matrices whose columns (X | Z) are conjugate in pairs.

    >>> from stabcas.constructions.surfaces import cyclic_toric_code
    >>> five = cyclic_toric_code(1, 2)
    >>> code = concatenated_code(five, five)
    >>> code.n, code.k
    (25, 1)
    """
    left, right = as_codes(left, right)
    if logicals is None and all(isinstance(factor, CodeComplex) or factor.is_css for factor in (left, right)):
        return _concatenated_complexes(left, right)
    inner, outer = (factor.code() if isinstance(factor, CodeComplex) else factor for factor in (left, right))
    with _in_factor("left"):
        block = inner.on_torus()
    if logicals is None:
        logicals = block.logical_basis.x, block.logical_basis.z
    if not (isinstance(logicals, list | tuple) and len(logicals) == 2):
        raise InputError(f"logicals must be a pair of matrices, for X and for Z, not {brief(logicals)}")
    return concatenate(block, outer, *(as_matrix(side, "logicals", block.ring) for side in logicals))


def _concatenated_complexes(left: Factor, right: Factor) -> AnyCode:
    """CSS factors need no conjugate pairs, and their product is a complex again."""
    left, right = _factors(left, right)
    with _in_factor("left"):
        left = left.on_torus()
    outer, ring = right.complex, right.ring
    product = TensorProduct(qudits_of(left.complex.apply(lambda m: m.over(ring))), qudits_of(outer))
    _require_fit(product, 0, right.torus)
    layers, sides = Matrix.identity(ring, outer.rank(0)), []
    for inner, pattern in ((left.complex, outer), (left.complex.dual(), outer.dual())):
        pairs = [(inner.differential(-1), layers), (canonical_logicals(inner), pattern.differential(-1))]
        require_terms(sum(len(a.terms.rows) * len(b.terms.rows) for a, b in pairs))
        sides.append(Matrix.hstack(*(a.over(ring).kron(b) for a, b in pairs)))
    whole, origin = Complex.unchecked([sides[0], sides[1].dagger], -1), Origin(left, right, product, True)
    symmetries = [product.symmetry(s, None) for s in left.symmetries]
    symmetries += [product.symmetry(None, s) for s in right.symmetries]
    code = CodeComplex(whole, right.torus, acting_on(whole, symmetries), origin).code()
    # The inner code's symmetries move its logical operators, so they keep the group but not the checks.
    return replace(code, symmetries=tuple(s[0] for s in symmetries)) if isinstance(code, FiniteCode) else code


def kunneth_logicals(product: AnyCode) -> Matrix | None:
    """Columns (X | Z), each a product of the factors' logical operators, that generate the product's.

    None where the Künneth formula does not apply: d must be squarefree, and coprime to the order of the
    group in a balanced product. A lattice code is put on its torus.
    """
    structure = product.on_torus().structure
    return structure.logicals() if isinstance(structure, Kunneth) else None


def canonical_logicals(complex_: Complex) -> Matrix:
    """Generators of the homology at degree 0 that depend on no choice.

    For each prime power, they are the rows of the cocycles' Howell form whose leading terms are not
    those of a coboundary.
    """
    parts = []
    cocycles, checks = Submodule(kernel(complex_.differential(0))), Submodule(complex_.differential(-1))
    for whole, part in zip(cocycles.bases, checks.bases, strict=True):
        leads, known = (
            list(zip(terms.columns.tolist(), terms.coefficients.tolist(), strict=True))
            for terms in (whole.leads().T.terms, part.leads().T.terms)
        )
        fresh = set(leads) - set(known)
        parts.append(whole.elements()[:, [j for j, lead in enumerate(leads) if lead in fresh][::-1]])
    return join(parts, complex_.ring)


def _factors(left: Factor, right: Factor, modulus: int | None = None) -> tuple[CodeComplex, CodeComplex]:
    left, right = as_codes(left, right, modulus)
    with _in_factor("left"):
        left = CodeComplex.of(left)
    with _in_factor("right"):
        return left, CodeComplex.of(right)


@contextmanager
def _in_factor(side: str, place: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}the {side} factor: {error}") from None


def _separated(
    left: CodeComplex, right: CodeComplex, variables: Sequence[str] | None
) -> tuple[CodeComplex, CodeComplex]:
    """The factors with no variable in common. One of the right's that is taken gets the next free name."""
    split, names = left.ring.dimension, [*left.ring.variables, *right.ring.variables]
    spare = (name for name in chain("xyzwuv", (f"x{i}" for i in count(1))) if name not in names)
    for i in range(split, len(names)):
        names[i] = next(spare) if names[i] in names[:split] else names[i]
    if variables is not None:
        if len(variables) != len(names):
            raise InputError(f"the factors have {len(names)} variables together, not {len(variables)}")
        names = list(Ring(left.ring.modulus, variables).variables)
    return _renamed(left, names[:split]), _renamed(right, names[split:])


def _renamed(factor: CodeComplex, names: list[str]) -> CodeComplex:
    ring = Ring(factor.ring.modulus, names)
    if ring == factor.ring:
        return factor
    return replace(factor, complex=factor.complex.apply(lambda m: m.substitute(np.eye(ring.dimension), ring)))


def _acted_on(
    factor: CodeComplex, side: str, given: list[Permutations], group: FiniteGroup | None, weight: int | None
) -> tuple[CodeComplex, list[Symmetry]]:
    """The finite factor, extended if asked, and the symmetry that each generator is of it."""
    with _in_factor(side):
        factor = factor.on_torus()
    action = []
    for number, moves in enumerate(given):
        with _in_factor(side, f"generator {group.generators[number] if group else number + 1} on "):
            action.append(
                induced(factor.complex, moves if isinstance(moves, Mapping) else {0: moves}, strict=True)
            )
    if weight is not None:
        longer, action = extend(factor.complex, weight, action)
        factor = CodeComplex(longer)
    for n in factor.complex.degrees if group else ():
        # The inverses of an action from the left are one from the right.
        if group and not group.acts_by([s[n] if side == "left" else np.argsort(s[n]) for s in action]):
            rule = "v ↦ v·g, from the right" if side == "left" else "w ↦ g·w, from the left"
            raise InputError(
                f"the permutations of the {side} factor break the group's relations at degree {n}; "
                f"they must act as {rule}"
            )
    return factor, action


def _product(
    left: CodeComplex,
    right: CodeComplex,
    degree: int,
    action: Sequence[tuple[Symmetry, Symmetry]] = (),
    order: int | None = None,
) -> AnyCode:
    """The product over the ring of all the factors' variables, in which equal names are one variable."""
    ring = Ring(left.ring.modulus, dict.fromkeys(left.ring.variables + right.ring.variables))
    first, second = (factor.complex.apply(lambda m: m.over(ring)) for factor in (left, right))
    product = TensorProduct(first, second, action, order)
    torus = _joint_torus(left, right, ring)
    _require_fit(product, degree, torus)
    whole = product.complex
    symmetries = [product.symmetry(s, None) for s in left.symmetries if all(commute(s, g) for g, _ in action)]
    symmetries += [
        product.symmetry(None, s) for s in right.symmetries if all(commute(s, g) for _, g in action)
    ]
    origin = Origin(left, right, product)
    return CodeComplex(whole, torus, tuple(symmetries), origin).shift(degree).code()


def _require_fit(product: TensorProduct, degree: int, torus: Sublattice | None) -> None:
    if not (n := product.rank(degree)):
        raise InputError(
            f"the product has no qudits at degree {brief(degree)}: it runs from degree {product.degrees[0]} "
            f"to {product.degrees[-1]}"
        )
    require_qudits(n, torus)


def _joint_torus(left: CodeComplex, right: CodeComplex, ring: Ring) -> Sublattice | None:
    """The torus that the factors' periods span together, if they span one."""
    periods = [
        [dict(zip(factor.ring.variables, period, strict=True)).get(name, 0) for name in ring.variables]
        for factor in (left, right)
        for period in (factor.torus.periods if factor.torus else ())
    ]
    form = [row for row in hermite(periods).form if any(row)]
    if not periods or len(form) < ring.dimension:
        return None
    return Sublattice(periods if len(periods) == len(form) else form)
