"""What the converters share: settling the ring, and moving terms into it."""

from collections.abc import Iterable, Sequence
from typing import NoReturn, SupportsInt

from stabcas.cas import InputError, Polynomial, Ring
from stabcas.cas.errors import brief


def settle_ring(ring: Ring | None, modulus: int | None, variables: Sequence[str] = ()) -> Ring:
    """The ring that was given, which must fit the object's own modulus, or else the object's own."""
    if ring is None:
        if not modulus:
            raise InputError('this object has no modulus; give a ring, such as Ring(2) or Ring(3, "x y")')
        return Ring(modulus, variables)
    if modulus and modulus != ring.modulus:
        raise InputError(f"this object is modulo {modulus}, so it does not lie in {ring}")
    return ring


def polynomial(
    terms: Iterable[tuple[Iterable[SupportsInt], SupportsInt]], names: Sequence[str], ring: Ring
) -> Polynomial:
    """From pairs of exponents and an integer. Variables go by name."""
    found = {}
    for exponents, coefficient in terms:
        powers = {name: int(a) for name, a in zip(names, exponents, strict=True) if a}
        require_variables(powers, ring)
        found[tuple(powers.get(name, 0) for name in ring.variables)] = int(coefficient)
    return Polynomial(ring, found)


def require_variables(names: Iterable[str], ring: Ring) -> None:
    for name in sorted(set(names) - set(ring.variables)):
        raise InputError(f"the variable {brief(name)} is not in {ring}")


def refuse(value: object, wanted: str, name: str = "value") -> NoReturn:
    raise InputError(f"{name} must be {wanted}, not an object of type {type(value).__name__}")
