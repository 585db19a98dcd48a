"""The factors of a product as people have them: codes, complexes, or the checks of classical codes."""

from collections.abc import Iterable
from typing import TypeAlias

from stabcas.cas import InputError, Matrix, Polynomial, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.inputs import MatrixLike, as_matrix
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.code_complex import CodeComplex

Built: TypeAlias = AnyCode | CodeComplex
Factor: TypeAlias = Built | MatrixLike


def as_code(factor: Factor, name: str, modulus: int | None = None) -> Built:
    """A matrix is the classical code with those checks, over Z_2 unless it or `modulus` says otherwise."""
    if isinstance(factor, Built):
        return factor
    checks = as_matrix(factor, name, None if isinstance(factor, Matrix) else modulus)
    if not checks.width:
        raise InputError(f"{name}: the checks have no columns, so there are no qudits")
    return LatticeCode.css(checks[:0, :], checks) if checks.ring.dimension else FiniteCode.css(None, checks)


def as_codes(left: Factor, right: Factor, given: int | None = None) -> tuple[Built, Built]:
    """Two factors of one qudit dimension. An array takes the `given` one, or that of the other factor."""
    modulus = next((side.ring.modulus for side in (left, right) if isinstance(side, Built | Matrix)), given)
    if given not in (None, modulus):
        raise InputError(f"qudit_dimension is {brief(given)}, and a factor has dimension {brief(modulus)}")
    first, second = as_code(left, "left", modulus), as_code(right, "right", modulus)
    if first.ring.modulus != second.ring.modulus:
        raise InputError(
            f"the qudit dimensions differ: {brief(first.ring.modulus)} in the left factor and "
            f"{brief(second.ring.modulus)} in the right"
        )
    return first, second


def ring_within(values: Iterable[object]) -> Ring | None:
    """The ring of the first matrix or polynomial in these values, or in the lists among them."""
    for value in values:
        if isinstance(value, Matrix | Polynomial):
            return value.ring
        if isinstance(value, list | tuple) and (ring := ring_within(value)):
            return ring
    return None
