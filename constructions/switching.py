"""Code switching: add commuting terms to a stabilizer group, and keep what commutes with them."""

from typing import TypeVar

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Submodule, kernel
from stabcas.cas.deadline import check_time
from stabcas.cas.modules.submodule import prune
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike
from stabcas.cas.rings.integers import prime_powers
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.paulis import as_operators

SameCode = TypeVar("SameCode", FiniteCode, LatticeCode, FiniteCode | LatticeCode)
MAX_COMPLETING_TERMS = 1000


def switch(code: SameCode, terms: MatrixLike) -> SameCode:
    """The code after measuring the columns (X | Z) of `terms`, and on a lattice all their translates.

    Its generators are the terms, the old generators that commute with them, and products of the others,
    all up to phase. Terms of X or Z type keep a CSS code CSS. Constraints stay, and must be obeyed.

    >>> ring = Ring(2)
    >>> ghz = switch(FiniteCode.css(Matrix.identity(ring, 3), None), Matrix(ring, [[0, 0, 0, 1, 1, 0]]).T)
    >>> ghz.css_checks[0]
    [[0, 0, 1],
     [1, 1, 0]]
    """
    code.require_stabilizer_code("switching")
    terms = terms if isinstance(terms, Matrix) else as_operators(terms, "terms", code.ring)
    if (terms.ring, terms.height) != (code.ring, code.stabilizers.height):
        raise InputError(
            f"terms of length {terms.height} over {terms.ring} do not fit this code, whose operators have "
            f"length {code.stabilizers.height} over {code.ring}"
        )
    paulis.require_commuting(
        terms, lambda i, j: f"term {i + 1} and its translates" if i == j else f"terms {i + 1} and {j + 1}"
    )
    if broken := paulis.commutators(terms, code.constraints):
        i, j = int(broken.terms.rows[0]), int(broken.terms.columns[0])
        raise InputError(f"term {i + 1} violates constraint {j + 1}, which no operator may do")
    clashes = np.isin(
        np.arange(code.stabilizers.width), paulis.commutators(terms, code.stabilizers).nonzero_columns()
    )
    old, generators = code.stabilizers[:, clashes], Matrix.hstack(terms, code.stabilizers[:, ~clashes])
    products = Matrix.hstack(
        *(part @ kernel(paulis.commutators(terms, part)) for part in _by_type(old, terms))
    )
    if isinstance(code, LatticeCode):
        generators = Matrix.hstack(generators, prune(products, modulo=generators))
        return LatticeCode(generators, code.constraints, code.torus)
    generators = Matrix.hstack(generators, products)
    generators = generators[:, generators.nonzero_columns()]
    classical = code.classical and not paulis.halves(terms)[0]
    return FiniteCode(generators, classical=classical, symmetries=_keeping(code.symmetries, terms))


def _by_type(generators: Matrix, terms: Matrix) -> list[Matrix]:
    """The X-type and the Z-type generators apart, where all is CSS, so that no product mixes them."""
    if not (paulis.css_split(generators) and paulis.css_split(terms)):
        return [generators]
    return [generators[:, half.nonzero_columns()] for half in paulis.halves(generators)]


def _keeping(symmetries: tuple[Array, ...], terms: Matrix) -> tuple[Array, ...]:
    added = Submodule(terms)
    return tuple(p for p in symmetries if added.contains(terms[np.concatenate([p, p + len(p)]), :]))


def complete(code: LatticeCode) -> LatticeCode:
    """Adds local operators that commute with every term, lightest first, until the code is topological.

    The result can depend on that order. Raises `InputError` if an operator is left that does not commute
    with its own translates; a larger unit cell may then help.
    """
    code.require_stabilizer_code("completion")
    for _ in range(MAX_COMPLETING_TERMS):
        check_time()
        if code.topological:
            return code
        free = code.local_syndromes.syzygies
        if code.is_css:
            free = Matrix.block_diagonal(*paulis.halves(free))
        # A multiple can commute with its translates where the operator itself does not.
        scales = [
            p.idempotent * p.prime**k for p in prime_powers(code.qudit_dimension) for k in range(p.exponent)
        ]
        free = Matrix.hstack(free, *(free * scale for scale in scales))
        free = free[:, code.group.reduce(free).nonzero_columns()]
        candidates = (free[:, j] for j in np.argsort(paulis.weights(free), kind="stable").tolist())
        if (term := next((c for c in candidates if not paulis.commutators(c, c)), None)) is None:
            raise InputError(
                "the code cannot be completed in this unit cell: none of the local logical operators found "
                "commutes with its own translates; coarse-grain it first"
            )
        code = LatticeCode(Matrix.hstack(code.stabilizers, term), code.constraints, code.torus)
    raise LimitError(f"completing the code is past the limit of {MAX_COMPLETING_TERMS:,} terms")
