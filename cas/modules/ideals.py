"""Colons, saturations, annihilators and elimination. An ideal is a submodule with one row."""

from collections.abc import Iterable, Sequence

import numpy as np

from stabcas.cas.errors import InputError, brief
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.modules.quotient import Quotient
from stabcas.cas.modules.submodule import Submodule, kernel, prune
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Polynomial, Ring


def colon(submodule: Submodule, ideal: Submodule | Polynomial) -> Submodule:
    """The vectors v for which ideal·v lies in the submodule. A polynomial stands for its multiples.

    >>> ring = Ring(4, "x")
    >>> colon(image(Matrix(ring, [["2 + 2*x"]])), ring("1 + x")).basis
    [[2]]
    """
    ring, span = submodule.ring, submodule.span
    row = ideal.span if isinstance(ideal, Submodule) else Matrix(ring, [[ideal]])
    if row.height != 1:
        raise InputError(f"an ideal is the span of one row, and this submodule has {row.height}")
    multiples = row.T.kron(Matrix.identity(ring, span.height))
    return Submodule(kernel(multiples, modulo=Matrix.identity(ring, row.width).kron(span)))


def saturation(submodule: Submodule, ideal: Submodule | Polynomial) -> Submodule:
    """The vectors that some power of the ideal, or of the polynomial, takes into the submodule.

    >>> x, y = Ring(3, "x y").gens
    >>> saturation(image(Matrix(x.ring, [[(1 - x)**5 * (1 + y)]])), 1 - x).generators
    [[1 + y]]
    """
    while not (larger := colon(submodule, ideal)) <= submodule:
        submodule = larger
    return submodule


def annihilator(module: Quotient, vectors: Matrix | None = None) -> Submodule:
    """The ideal that kills the module, or that kills the classes of the columns of `vectors`.

    >>> annihilator(cokernel(Matrix(Ring(4, "x"), [["1 + x", 0], [0, 2]]))).generators
    [[2 + 2*x]]
    """
    vectors = module.module_generators if vectors is None else vectors
    ideal = Matrix.identity(module.ring, 1)
    for j in range(vectors.width):
        ideal = prune(ideal @ kernel(vectors[:, j] @ ideal, modulo=module.denominator.span))
    return Submodule(ideal)


def eliminate(submodule: Submodule, variables: str | Iterable[str]) -> Submodule:
    """The members in which these variables do not occur, as a submodule over the ring of the others.

    >>> eliminate(image(Matrix(Ring(5, "x y"), [["y - x^2", "x^3 - 2"]])), "x").generators
    [[y^-1 + y^2]]
    """
    ring = submodule.ring
    dropped = axes(ring, Ring(ring.modulus, variables).variables)
    basis = Submodule(submodule.span, order=TermOrder.eliminating(ring.dimension, dropped)).basis
    mixed = basis.terms.columns[basis.terms.exponents[:, dropped].any(axis=1)]
    smaller = Ring(ring.modulus, [name for axis, name in enumerate(ring.variables) if axis not in dropped])
    return Submodule(prune(basis[:, np.setdiff1d(np.arange(basis.width), mixed)].over(smaller)))


def axes(ring: Ring, names: Sequence[str]) -> list[int]:
    """The place of each named variable among the ring's."""
    for name in names:
        if name not in ring.variables:
            raise InputError(f"{brief(name)} is not a variable of {ring}")
    return [ring.variables.index(name) for name in names]
